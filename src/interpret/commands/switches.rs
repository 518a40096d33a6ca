//! `:disable` and `:enable`, and what `:rule` says of a repair or a side condition.

use indexmap::IndexSet;

use super::Arguments;
use super::help::any_rule;
use crate::base::source::Source;
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::{Execution, InterpreterState, Snapshot};
use crate::interpret::journal::Record;
use crate::interpret::settings::Layout;
use crate::lang::diagnostic::{Diagnostic, text};
use crate::lang::rule::DEF;
use crate::lang::switch::Switch;
use crate::lang::term::Span;
use crate::render::answer::Block;
use crate::render::quoted;

pub fn disable(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    if arguments.operand.is_empty() {
        execution.page(listing(&execution.env));
        return Ok(());
    }
    switch(execution, arguments.operand, false)
}

pub fn enable(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    switch(execution, arguments.operand, true)
}

/// One wrong name changes nothing.
fn switch(execution: &mut Execution, names: Span, is_on: bool) -> Fallible {
    let env = &execution.env;
    let mut ids = IndexSet::new();
    for name in env.items(names) {
        ids.extend(named(env, name, is_on)?);
    }
    ids.retain(|id| env.scope.switches().is_on(id) != is_on);
    if ids.is_empty() {
        execution.remark(if is_on { "That is on already." } else { "That is off already." });
        return Ok(());
    }
    let text = format!(":{} {}", execution.kind, Vec::from_iter(ids.clone()).join(" "));
    execution.state.workspaces.current.journal.push(Record::command(text));
    let state = if is_on { "Switched on: " } else { "Switched off: " };
    execution.remark(text![state, quoted(&ids), "."]);
    execution.change_rules(|scope| ids.iter().for_each(|id| scope.switch(id, is_on)))
}

/// The ids that one word stands for: a rule, a switch, or a group of either.
fn named(env: &StatementEnv, span: Span, is_on: bool) -> Result<Vec<String>, Diagnostic> {
    let name = env.text(span);
    if name == "all" && is_on {
        return Ok(env.scope.switches().off().map(str::to_owned).collect());
    }
    let names = env.switchable();
    match (any_rule(env, span), names.iter().find(|(own, _)| own == name)) {
        (Ok(rule), _) if rule == DEF => {
            Err(Diagnostic::input("`def` only unfolds a name, so it cannot be switched off")
                .label(span, ""))
        }
        (Ok(rule), _) => Ok(vec![rule.id.to_string()]),
        (_, Some((_, ids))) => Ok(ids.clone()),
        (Err(mut unknown), None) => {
            unknown.help.clear();
            Err(unknown
                .suggesting(name, names.iter().map(|(own, _)| own.as_str()))
                .help("`:rules` lists the rules, and `:disable` alone the other switches"))
        }
    }
}

fn listing(env: &StatementEnv) -> Vec<Block> {
    let (switches, mut page) = (env.scope.switches(), Vec::new());
    if let Some(group) = env.calculus().switch_group() {
        let row = |own: &Switch| match switches.is_on(own.id) {
            true => (text!["`", own.id, "`"], text![own.on]),
            false => (text!["`", own.id, "` (off)"], text![own.off]),
        };
        page.push(Block::Heading(text![group.title, " (`:disable ", group.name, "` for all)"]));
        page.push(Block::Table(group.switches.iter().map(row).collect()));
    }
    let state = match switches.are_all_on() {
        true => text!["Nothing is switched off."],
        false => text!["Switched off: ", quoted(switches.off()), "."],
    };
    page.push(Block::Paragraph(text![state, " `:disable` takes any rule that `:rules` lists."]));
    page
}

/// What `:rule` adds to a card, or shows in its place: the witness with the switch on and off.
pub fn witness(execution: &Execution, switch: &Switch) -> Vec<Block> {
    let mut page = vec![Block::Heading("Witness".into()), Block::Code(switch.witness.into())];
    for (is_on, state, meaning) in [(true, "on", switch.on), (false, "off", switch.off)] {
        let is_now = execution.env.scope.switches().is_on(switch.id) == is_on;
        let now = if is_now { ", as it is now" } else { "" };
        page.push(Block::Heading(text!["With `", switch.id, "` ", state, now]));
        page.push(Block::Paragraph(meaning.into()));
        page.push(Block::Code(shown(execution.state, switch, is_on)));
    }
    page
}

/// It runs on the prelude alone, and leaves no trace.
fn shown(outer: &InterpreterState, switch: &Switch, is_on: bool) -> String {
    let mut state = Snapshot::of(outer).interpreter(outer.budget.monitor.clone());
    state.workspaces = outer.workspaces.for_lesson(outer.calculus());
    state.workspaces.current.scope.switch(switch.id, is_on);
    (state.settings, state.hidden) = (outer.shown_settings(), outer.hidden.clone());
    state.only_checks = outer.only_checks;
    let (witness, mut output) = (Source::new("witness", switch.witness), String::new());
    state.run(witness, Layout::Script, &mut |reply| output += &reply.excerpt());
    output
}
