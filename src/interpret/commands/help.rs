//! `:help`, `:list`, `:rules` and `:rule`.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::{Arguments, COMMANDS, Command, switches, topics, words};
use crate::interpret::diagnostics::Fallible;
use crate::interpret::env::StatementEnv;
use crate::interpret::execution::Execution;
use crate::interpret::journal::{Namespace, Record};
use crate::interpret::workspace::Workspace;
use crate::lang::calculus::Calculus;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::rule::Rule;
use crate::lang::term::{Name, Span};
use crate::render::answer::{Answer, Block, RuleList};
use crate::render::quoted;
use crate::syntax::scope::{Meaning, Scope};

pub fn rules(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let (order, typing) =
        env.typing_rules().into_iter().partition(|rule| rule.id.starts_with("sub_"));
    let of_types = [("Typing", typing), ("Subtyping", order)];
    let of_types = of_types.map(|(kind, rules)| RuleList { kind, group: None, rules });
    let of_steps = (env.rules().groups().into_iter()).map(|(group, rules)| RuleList {
        kind: "Reduction",
        group: Some(group.name()),
        rules,
    });
    let mut lists: Vec<_> =
        of_types.into_iter().chain(of_steps).filter(|list| !list.rules.is_empty()).collect();

    let names = |list: &RuleList| [Some(list.kind), list.group].into_iter().flatten();
    let known: IndexSet<String> = lists.iter().flat_map(names).map(str::to_lowercase).collect();
    let wanted = env.text(arguments.operand).to_lowercase();
    lists.retain(|list| wanted.is_empty() || names(list).any(|it| it.to_lowercase() == wanted));
    if lists.is_empty() {
        let calculus = env.calculus().name();
        return Err(Diagnostic::input(text!["`", calculus, "` has no such group of rules"])
            .label(arguments.operand, "")
            .suggesting(&wanted, known.iter().map(String::as_str))
            .help(text!["its groups are ", quoted(&known), "; `:rule NAME` shows one rule"])
            .into());
    }
    execution.say(Answer::Rules(lists));
    Ok(())
}

pub fn rule(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let (name, env) = (execution.env.text(arguments.operand), &execution.env);
    let rule = any_rule(env, arguments.operand);
    let switch = env.calculus().switch(rule.as_ref().map_or(name, |rule| &rule.id));
    let gap = rule.is_ok().then_some(Block::Gap);
    match (rule, switch) {
        (Ok(rule), _) => execution.say(Answer::Card(rule)),
        (Err(unknown), None) => return Err(unknown.into()),
        (Err(_), Some(_)) => {}
    }
    if let Some(switch) = switch {
        execution.page(gap.into_iter().chain(switches::witness(execution, switch)));
    }
    Ok(())
}

pub fn any_rule(env: &StatementEnv, span: Span) -> Result<Rule, Diagnostic> {
    env.rule_among([env.typing_rules(), env.rules().rules()].concat(), "rule", span)
}

pub fn help(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let env = &execution.env;
    let topic = env.text(arguments.operand);
    let page = (topic.is_empty().then(overview))
        .or_else(|| Command::named(topic.trim_start_matches(':')).map(about_command))
        .or_else(|| topics::page(topic, env.calculus()))
        .or_else(|| about_name(&execution.state.workspaces.current, topic))
        .or_else(|| Calculus::named(topic).map(about_calculus));
    // A word may also be the name of something else, as `type` and `measure` are.
    let word = Some(words::page(topic, env.calculus())).filter(|blocks| !blocks.is_empty());
    let other = page.map(Answer::Page).or(any_rule(env, arguments.operand).ok().map(Answer::Card));
    let word =
        word.or_else(|| words::foreign_page(topic, env.calculus()).filter(|_| other.is_none()));
    if word.is_none() && other.is_none() {
        let commands = COMMANDS.iter().map(|command| command.name);
        let known = commands.chain(topics::topic_names()).chain(words::spellings(env.calculus()));
        return Err(Diagnostic::input(text!["there is no help on `", topic.to_owned(), "`"])
            .label(arguments.operand, "")
            .suggesting(topic, known)
            .help("`:help` lists the commands and topics")
            .into());
    }
    let gap = matches!(other, Some(Answer::Card(_))).then_some(Block::Gap);
    let word = word.map(|blocks| Answer::Page(blocks.into_iter().chain(gap).collect()));
    word.into_iter().chain(other).for_each(|answer| execution.say(answer));
    Ok(())
}

fn overview() -> Vec<Block> {
    let rows = COMMANDS.iter().map(|command| (text![command.usage()], text![command.summary]));
    vec![
        Block::Paragraph("Type a term to see its value and its type, or a command:".into()),
        Block::Table(rows.collect()),
        Block::Paragraph(text![
            "`:help` also takes a command, a word of the language, a rule, a calculus, a defined \
             name, or one of ",
            quoted(topics::topic_names()),
            "."
        ]),
    ]
}

fn about_command(command: &Command) -> Vec<Block> {
    let flags =
        command.flags.iter().map(|flag| (text!["`", flag.row().0, "`"], text![flag.row().1]));
    let aliases = command.aliases.iter().map(|alias| (text!["`:", *alias, "`"], text!["the same"]));
    let rows = [(text![command.usage()], text![command.summary])].into_iter();
    vec![
        Block::Table(rows.chain(flags).chain(aliases).collect()),
        Block::Paragraph(command.detail.into()),
    ]
}

fn about_calculus(calculus: Calculus) -> Vec<Block> {
    let source = calculus.source().map(|source| text![" From ", source, "."]);
    let switch = text![" `:calculus ", calculus.name(), "` switches to it."];
    vec![Block::Paragraph(text![calculus.summary(), ".", source.unwrap_or_default(), switch])]
}

/// The declarations that a name stands for just now: at most a term and a type.
fn about_name(workspace: &Workspace, name: &str) -> Option<Vec<Block>> {
    let name = Name::from(name);
    let newest = |namespace| workspace.journal.newest(namespace, &name);
    let mut page = Vec::new();
    for record in [Namespace::Terms, Namespace::Types].into_iter().filter_map(newest) {
        if !record.comment.is_empty() {
            page.push(Block::Paragraph(record.description().into()));
        }
        page.push(Block::Code(record.text.clone()));
    }
    let hidden = primed(workspace, &name).map(|about| text![&name, " is ", about, "."]);
    page.extend(hidden.map(Block::Paragraph));
    (!page.is_empty()).then_some(page)
}

/// What a name stands for that nobody declared, since it was given to something hidden.
fn primed(Workspace { scope, journal, .. }: &Workspace, name: &Name) -> Option<Text> {
    let is_undeclared = |namespace| journal.newest(namespace, name).is_none();
    match (scope.meaning(name).filter(|_| is_undeclared(Namespace::Terms)), scope.named_type(name))
    {
        (Some(Meaning::Variable(ty)), _) => Some(text!["a hidden variable of type ", ty]),
        (Some(Meaning::Scalar(_)), _) => Some(text!["a hidden unknown"]),
        (_, Some(ty)) if is_undeclared(Namespace::Types) && ty.has_free_variables() => {
            Some(text!["a hidden type variable"])
        }
        _ => None,
    }
}

pub fn list(execution: &mut Execution, arguments: &Arguments) -> Fallible {
    let workspace = &execution.state.workspaces.current;
    let name = execution.env.text(arguments.operand);
    let page = if name.is_empty() { Some(listing(workspace)) } else { about_name(workspace, name) };
    let page = page.ok_or_else(|| {
        let known = workspace.scope.term_suggestions().chain(workspace.scope.type_suggestions());
        Diagnostic::input(text!["`", name.to_owned(), "` is not defined"])
            .label(arguments.operand, "")
            .suggesting(name, known)
    })?;
    execution.page(page);
    Ok(())
}

fn listing(workspace: &Workspace) -> Vec<Block> {
    let Workspace { scope, journal, .. } = workspace;
    let rows = |record: &Record| {
        let is_visible = |name: &&Name| {
            journal.newest(record.namespace, name).is_some_and(|it| std::ptr::eq(it, record))
        };
        let names = record.names.iter().filter(is_visible);
        names.map(|name| (text![name], describe(scope, name, record))).collect::<Vec<_>>()
    };
    let built_in: Vec<_> = journal.built_in().flat_map(rows).collect();
    let names: BTreeSet<_> = scope.names().collect();
    let hidden = names.into_iter().filter_map(|name| Some((text![name], primed(workspace, name)?)));
    let own = journal.own().flat_map(rows).chain(hidden).collect();
    let sections = [("Prelude", built_in), ("Your definitions", own)].into_iter();
    let sections = sections.filter(|(_, rows)| !rows.is_empty());
    let mut page: Vec<_> = sections
        .flat_map(|(title, rows)| [Block::Heading(title.into()), Block::Table(rows)])
        .collect();
    page.push(Block::Paragraph(match page.is_empty() {
        true => "Nothing is defined.".into(),
        false => "`:list NAME` shows a definition and its comment.".into(),
    }));
    page
}

fn describe(scope: &Scope, name: &Name, record: &Record) -> Text {
    match (record.namespace, scope.meaning(name)) {
        (Namespace::Types, _) if scope.basis(name).is_some() => text!["a basis"],
        (Namespace::Types, _) | (_, None) => text!["a type"],
        (_, Some(Meaning::Term(definition))) => match scope.derivation(definition) {
            Some(checked) => text![": ", &checked.typing().ty],
            None => text![record.description()],
        },
        (_, Some(Meaning::Scalar(scalar)))
            if scalar.as_unknown().is_some_and(|own| **own.name() == *name.as_str()) =>
        {
            text!["an unknown"]
        }
        (_, Some(Meaning::Family(family))) => text!["with parameters: `", family.heading(), "`"],
        (_, Some(Meaning::Scalar(scalar))) => text!["= ", scalar],
        (_, Some(Meaning::Variable(ty))) => text![": ", ty, ", assumed"],
    }
}
