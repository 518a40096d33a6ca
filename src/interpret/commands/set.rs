//! `:set` and `:calculus`.

use std::num::NonZeroUsize;

use super::Arguments;
use crate::base::limit::Limit;
use crate::base::rng::SeededRng;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::execution::{Execution, InterpreterState};
use crate::interpret::journal::Record;
use crate::interpret::settings::{Colour, Settings};
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::term::Span;
use crate::render::answer::{Answer, Block};

const STRATEGY: &str = "strategy";
const HIDE: &str = "hide";
const HIDE_TAKES: &str = "reduction rules or their groups, to take silently; or `none`";

struct Setting {
    name: &'static str,
    takes: &'static str,
    shows: fn(&Settings) -> String,
    /// None where the value is not one that it takes.
    change: fn(&mut InterpreterState, &str) -> Option<()>,
}

static SETTINGS: [Setting; 6] = [
    Setting {
        name: "tree",
        takes: "`textbook` or `outline`",
        shows: |settings| if settings.outline { "outline" } else { "textbook" }.into(),
        change: |own, value| {
            either(value, "outline", "textbook").map(|on| own.settings.outline = on)
        },
    },
    Setting {
        name: "ascii",
        takes: "`on` or `off`",
        shows: |settings| if settings.ascii { "on" } else { "off" }.into(),
        change: |own, value| either(value, "on", "off").map(|on| own.settings.ascii = on),
    },
    Setting {
        name: "color",
        takes: "`auto`, `always` or `never`",
        shows: |settings| format!("{:?}", settings.colour).to_lowercase(),
        change: |own, value| {
            let colour = [Colour::Auto, Colour::Always, Colour::Never]
                .into_iter()
                .find(|colour| format!("{colour:?}").eq_ignore_ascii_case(value));
            colour.map(|colour| own.settings.colour = colour)
        },
    },
    Setting {
        name: "width",
        takes: "a number of columns, or `auto`",
        shows: |settings| settings.width.map_or("auto".into(), |width| width.to_string()),
        change: |own, value| {
            own.settings.width =
                if value == "auto" { None } else { Some(count::<u16>(value)?.into()) };
            Some(())
        },
    },
    Setting {
        name: "show",
        takes: "the summands or rows shown of a result, or `all`",
        shows: |settings| settings.show.map_or("all".into(), |show| show.to_string()),
        change: |own, value| {
            own.settings.show =
                if value == "all" { None } else { Some(count::<NonZeroUsize>(value)?.get()) };
            Some(())
        },
    },
    Setting {
        name: "seed",
        takes: "a number that makes measurements repeatable",
        shows: |_| "N".into(),
        change: |own, value| count(value).map(|seed| own.rng = SeededRng::new(seed)),
    },
];

fn either(value: &str, yes: &str, no: &str) -> Option<bool> {
    (value == yes || value == no).then_some(value == yes)
}

fn count<N: std::str::FromStr>(value: &str) -> Option<N> {
    value.replace('_', "").parse().ok()
}

pub fn setting_names() -> impl Iterator<Item = &'static str> {
    let names = SETTINGS.iter().map(|setting| setting.name);
    names.chain([HIDE, STRATEGY]).chain(Limit::ALL.map(Limit::name))
}

pub fn set(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (name_span, value_span) = execution.env.split_word(arguments.operand);
    let (name, value) = (execution.env.text(name_span), execution.env.text(value_span));
    match name {
        HIDE => return hide(execution, name_span, value_span),
        STRATEGY => return strategy(execution, name_span, value_span),
        "" => {
            execution.say(listing(execution.state));
            return Ok(());
        }
        _ => {}
    }
    let state = &mut *execution.state;
    let (changed, takes) = if let Some(setting) = SETTINGS.iter().find(|it| it.name == name) {
        ((setting.change)(state, value), text![setting.takes])
    } else if let Some(limit) = Limit::ALL.into_iter().find(|limit| limit.name() == name) {
        let changed = count(value).map(|bound| state.budget.limits.set(limit, bound));
        (changed, text!["a number of ", limit.counts()])
    } else {
        return Err(Diagnostic::input(text!["there is no setting `", name.to_owned(), "`"])
            .label(name_span, "")
            .suggesting(name, setting_names())
            .help("`:set` lists the settings")
            .into());
    };
    let place = if value.is_empty() { name_span } else { value_span };
    let message = text!["`:set ", name.to_owned(), "` takes ", takes];
    Ok(changed.ok_or_else(|| Diagnostic::input(message).label(place, ""))?)
}

/// Each calculus keeps its own, and saves it with its definitions.
fn strategy(execution: &mut Execution, name: Span, value: Span) -> Fallible {
    let (calculus, wanted) = (execution.env.calculus(), execution.env.text(value));
    let strategy = calculus.strategies().iter().find(|own| own.name() == wanted);
    let strategy = *strategy.ok_or_else(|| {
        let takes = text!["`:set strategy` takes ", strategies(calculus)];
        Diagnostic::input(text!["in `", calculus.name(), "`, ", takes])
            .label(if value.is_empty() { name } else { value }, "")
    })?;
    if strategy != execution.env.scope.strategy() {
        let line = format!(":set {STRATEGY} {}", strategy.name());
        execution.state.workspaces.current.journal.push(Record::command(line));
    }
    execution.change_rules(|scope| scope.set_strategy(strategy))
}

fn strategies(calculus: Calculus) -> String {
    let names: Vec<_> =
        calculus.strategies().iter().map(|own| format!("`{}`", own.name())).collect();
    names.split_last().map(|(last, rest)| rest.join(", ") + " or " + last).unwrap_or_default()
}

fn hide(execution: &mut Execution, name: Span, list: Span) -> Fallible {
    let env = &execution.env;
    let groups: Vec<&str> = env.rules().groups().iter().map(|(group, _)| group.name()).collect();
    let help = text!["the groups are `", groups.join("`, `"), "`; `:rules` lists their rules"];
    let named = |span: Span| match (env.text(span), env.reduction_rule(span)) {
        (group, _) if groups.contains(&group) => Ok(group.to_owned()),
        (_, Ok(rule)) => Ok(rule.id.to_string()),
        (word, Err(_)) => {
            let rules = env.rules().rules();
            Err(Diagnostic::input(text!["`", word.to_owned(), "` is no reduction rule or group"])
                .label(span, "")
                .suggesting(word, groups.iter().copied().chain(rules.iter().map(|it| &*it.id)))
                .help(help.clone()))
        }
    };
    execution.state.hidden = match env.text(list) {
        "" => {
            let message = text!["`:set hide` takes ", HIDE_TAKES];
            return Err(Diagnostic::input(message).label(name, "").help(help).into());
        }
        "none" | "off" => Vec::new(),
        _ => env.items(list).into_iter().map(named).collect::<Result<_, _>>()?,
    };
    Ok(())
}

fn listing(state: &InterpreterState) -> Answer {
    let row = |name: &str, value: String, what: &'static str| {
        (text![format!("`{name} {value}`")], text![what])
    };
    let settings =
        SETTINGS.iter().map(|own| row(own.name, (own.shows)(&state.settings), own.takes));
    let hidden = if state.hidden.is_empty() { "none".into() } else { state.hidden.join(" ") };
    let strategy = (
        text!["`", STRATEGY, " ", state.scope().strategy().name(), "`"],
        text!["the default step: ", strategies(state.calculus())],
    );
    let bound = |limit| state.budget.limits.get(limit).to_string();
    let limits = Limit::ALL.map(|limit| row(limit.name(), bound(limit), limit.counts()));
    Answer::Page(vec![
        Block::Heading("Settings".into()),
        Block::Table(settings.chain([row(HIDE, hidden, HIDE_TAKES), strategy]).collect()),
        Block::Heading("Limits".into()),
        Block::Table(limits.into()),
    ])
}

pub fn calculus(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let name = execution.env.text(arguments.operand);
    if name.is_empty() {
        let row = |calculus: Calculus| -> (Text, Text) {
            let mark = if calculus == execution.env.calculus() { " (in use)" } else { "" };
            (text!["`", calculus.name(), "`"], text![calculus.summary(), mark])
        };
        execution.page([Block::Table(Calculus::ALL.map(row).into())]);
        return Ok(());
    }
    let calculus = Calculus::named(name).ok_or_else(|| {
        Diagnostic::input(text!["there is no calculus `", name.to_owned(), "`"])
            .label(arguments.operand, "")
            .suggesting(name, Calculus::ALL.map(Calculus::name))
            .help("`:calculus` lists them")
    })?;
    execution.state.close_dialogue(execution.listener);
    execution.state.switch_to(calculus);
    Ok(())
}
