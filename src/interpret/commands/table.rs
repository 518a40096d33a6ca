//! Every command, in the order that `:help` lists them.

use super::{
    Arguments, Command, Execution, Fallible, Flag, Operand, checking, circuit, explore, export,
    files, help, marginal, matrix, reload, results, set, steps, switches, theorems, typing,
};
use crate::interpret::dialogues::{prover, stepper, tutorial};
use crate::lang::calculus::Feature;

const PLAIN: Command = Command {
    name: "",
    aliases: &[],
    operand: "",
    takes: Operand::Code,
    flags: &[],
    needs: None,
    summary: "",
    detail: "",
    run: |_, _| Ok(()),
    check: |_, _| Ok(()),
};

pub static COMMANDS: &[Command] = &[
    Command {
        name: "type",
        aliases: &["t"],
        operand: "t",
        summary: "the type of a term",
        detail: "The term is not reduced. `:type t : T` checks it against a type, and \
                 `:type x : U |- t` types it in a context.",
        run: typing::type_of,
        check: typing::type_of,
        ..PLAIN
    },
    Command {
        name: "tree",
        operand: "JUDGEMENT",
        flags: &[Flag::Full, Flag::Expand, Flag::Depth, Flag::Flat],
        summary: "its derivation, or the attempt that fails",
        detail: "A judgement is `t`, `t : T` or `x : U, y : V |- t : T`. A tree wider than the \
                 terminal is cut into named parts; `:set tree outline` indents it instead.",
        run: typing::tree,
        check: checking::tree,
        ..PLAIN
    },
    Command {
        name: "sub",
        operand: "A <: C",
        summary: "a chain from one type to the other, link by link",
        detail: "In Lambda-SX the order is subtyping. In the polymorphic calculi it is what \
                 `forall_i` and `forall_e` lead to, and in `vectorial` the paper's order on types.",
        run: typing::subtype,
        check: checking::subtyping,
        ..PLAIN
    },
    Command {
        name: "prove",
        operand: "JUDGEMENT",
        summary: "builds a derivation by hand, a rule at a time",
        detail: "The goal is a judgement or `A <: C`. Name a rule for the open goal; the kernel \
                 checks the finished tree. `:export FILE.lk` saves the proof as a script.",
        run: prover::start,
        check: prover::start,
        ..PLAIN
    },
    Command {
        name: "redexes",
        operand: "t",
        summary: "every possible next step, with its rule",
        detail: "The first is the default. A measurement has one line for each outcome. A sum is split \
                 where it is written; `assert t --> r` takes any other grouping too.",
        run: steps::redexes,
        check: checking::type_term,
        ..PLAIN
    },
    Command {
        name: "step",
        operand: "t",
        flags: &[Flag::Quiz],
        summary: "reduces by hand, with the type after each step",
        detail: "Enter takes the default step, and a number picks a redex or an outcome. `over` \
                 takes a whole call, and `help` lists the other replies.",
        run: stepper::start,
        check: checking::step,
        ..PLAIN
    },
    Command {
        name: "trace",
        operand: "t",
        flags: &[Flag::Calls, Flag::Into, Flag::Types],
        summary: "the whole reduction, rule by rule or call by call",
        detail: "The outcome of a measurement is drawn at random. `def` unfolds a name. \
                 `:set hide vector` leaves out the rules of that group.",
        run: steps::trace,
        check: |execution, arguments| steps::read_trace(&execution.env, arguments).map(drop),
        ..PLAIN
    },
    Command {
        name: "graph",
        operand: "t",
        summary: "every reduction path, with equal terms merged",
        detail: "`:set graph N` bounds the number of terms.",
        run: steps::graph,
        check: checking::type_term,
        ..PLAIN
    },
    Command {
        name: "explore",
        summary: "opens the last tree, chain or trace on the whole screen",
        detail: "A name opens into its derivation, a subtyping premise into its chain, and a call \
                 into its steps. There, `?` lists the keys and `q` leaves.",
        run: explore::explore,
        ..PLAIN
    },
    Command {
        name: "dist",
        operand: "t",
        flags: &[Flag::Qubits],
        summary: "every outcome with its exact probability",
        detail: "The probabilities are those of the default strategy, and may hold unknowns.",
        run: marginal::distribution,
        check: |execution, arguments| marginal::read(&execution.env, arguments).map(drop),
        ..PLAIN
    },
    Command {
        name: "sample",
        operand: "N t",
        summary: "a histogram of N runs, beside the exact probabilities",
        detail: "The runs are drawn from the exact distribution, so the outcomes must be few enough \
                 for `:dist`. `:set seed N` makes it repeatable.",
        run: results::sample,
        check: checking::sample,
        ..PLAIN
    },
    Command {
        name: "state",
        operand: "t",
        needs: Some(Feature::Qubits),
        summary: "the amplitudes in the computational basis",
        detail: "The first qubit is leftmost. Where the term measures, one outcome is drawn.",
        run: results::state,
        check: checking::type_term,
        ..PLAIN
    },
    Command {
        name: "matrix",
        operand: "f",
        needs: Some(Feature::Matrices),
        summary: "the matrix of a function, and whether it is unitary",
        detail: "In Lambda-SX the columns are the images of the computational basis. In \
                 `vectorial` and `vectorial-star` they are read from the type of an encoding.",
        run: matrix::matrix,
        check: checking::type_query,
        ..PLAIN
    },
    Command {
        name: "circuit",
        operand: "G",
        needs: Some(Feature::Qubits),
        summary: "draws a gate as wires and boxes",
        detail: "What is made of other gates, as with `circuit` or `>>`, is taken apart. `:export` then \
                 writes `.qasm`, `.tex`, `.typ` or `.svg`.",
        run: circuit::circuit,
        check: checking::type_query,
        ..PLAIN
    },
    Command {
        name: "weight",
        operand: "t",
        needs: Some(Feature::Weights),
        summary: "the weight of the type and of the normal form",
        detail: "A unit type or base term weighs 1. Weights add over sums and multiply over \
                 scalars and applications.",
        run: typing::weight,
        check: checking::type_query,
        ..PLAIN
    },
    Command {
        name: "translate",
        operand: "t",
        needs: Some(Feature::Translation),
        summary: "Additive to `fpairs` and back; Scalar to `lambda2`",
        detail: "The kernel of the target calculus checks the result.",
        run: typing::translate,
        check: checking::type_query,
        ..PLAIN
    },
    Command {
        name: "test",
        operand: "[THEOREM] [N]",
        flags: &[Flag::All, Flag::Published],
        summary: "tries the calculus's theorems on N random terms",
        detail: "It obeys the rules that you have changed. A counterexample is shrunk, and shown \
                 with its steps, which `:export` can write.",
        run: theorems::test,
        check: |execution, arguments| Ok(theorems::plan(&execution.env, arguments).map(drop)?),
        ..PLAIN
    },
    Command {
        name: "calculus",
        operand: "[NAME]",
        takes: Operand::Calculus,
        summary: "lists the calculi, or switches to one",
        detail: "Each calculus keeps its own definitions and has its own prelude.",
        run: set::calculus,
        check: set::calculus,
        ..PLAIN
    },
    Command {
        name: "rules",
        operand: "[GROUP]",
        summary: "the rules of this calculus, or one group of them",
        detail: "A group is `typing`, `subtyping`, `reduction`, or one such as `vector` that the \
                 list names. A dagger marks a rule that the paper lacks.",
        run: help::rules,
        check: help::rules,
        ..PLAIN
    },
    Command {
        name: "rule",
        operand: "NAME",
        takes: Operand::Rule,
        summary: "one rule's figure, meaning and example",
        detail: "The name is the rule's id or its label.",
        run: help::rule,
        check: help::rule,
        ..PLAIN
    },
    Command {
        name: "disable",
        operand: "[RULE…]",
        takes: Operand::Rule,
        summary: "switches rules, repairs or side conditions off",
        detail: "It takes ids, labels and groups. `:disable repairs` gives Lambda-SX as published. \
                 Alone, it lists the switches. `:help rule` shows how to add a rule of your own.",
        run: switches::disable,
        check: switches::disable,
        ..PLAIN
    },
    Command {
        name: "enable",
        operand: "RULE…|all",
        takes: Operand::Rule,
        summary: "switches them on again",
        detail: "Each calculus keeps its own switches, and `:save` writes them.",
        run: switches::enable,
        check: switches::enable,
        ..PLAIN
    },
    Command {
        name: "list",
        operand: "[NAME]",
        summary: "what is defined, or one definition",
        detail: "The comment above a definition is its help text.",
        run: help::list,
        check: help::list,
        ..PLAIN
    },
    Command {
        name: "load",
        aliases: &["l"],
        operand: "FILE",
        takes: Operand::File,
        summary: "runs a file",
        detail: "Within a file, the path is first tried from that file's folder. \
                 `:load FILE.qasm as NAME` defines `NAME` and `NAME_run` from OpenQASM.",
        run: files::load,
        check: files::load,
        ..PLAIN
    },
    Command {
        name: "reload",
        aliases: &["r"],
        summary: "runs the loaded files again, in place of their definitions",
        detail: "What you declared at the prompt is declared again too, in its turn.",
        run: reload::reload,
        ..PLAIN
    },
    Command {
        name: "edit",
        operand: "[FILE]",
        takes: Operand::File,
        summary: "opens a file in your editor, and then reloads",
        detail: "Alone, it opens the file that was loaded last. `EDITOR` names the editor.",
        run: reload::edit,
        ..PLAIN
    },
    Command {
        name: "reset",
        summary: "forgets your definitions and the loaded files",
        detail: "The calculus, the settings and the limits stay.",
        run: reload::reset,
        check: reload::reset,
        ..PLAIN
    },
    Command {
        name: "save",
        operand: "FILE",
        takes: Operand::File,
        flags: &[Flag::Force],
        summary: "writes your definitions, of every calculus, to a file",
        detail: "`:load` reads them back. It replaces an earlier saved file, unless a line of \
                 that would be lost.",
        run: files::save,
        ..PLAIN
    },
    Command {
        name: "export",
        operand: "FILE",
        takes: Operand::File,
        flags: &[Flag::Slides, Flag::Fragment, Flag::Force],
        summary: "writes what was last shown to a file, or as slides",
        detail: "That is a tree, a chain, a trace, a graph, a rule, the rules, a matrix, a state, \
                 a distribution or a circuit. The extension picks the format: `.tex`, `.typ`, \
                 `.html`, `.dot` or `.json`; `.qasm` or `.svg` for a circuit; or `.lk`, for the \
                 script of a finished proof.",
        run: export::export,
        ..PLAIN
    },
    Command {
        name: "set",
        operand: "[NAME VALUE]",
        takes: Operand::Setting,
        summary: "lists the settings and limits, or changes one",
        detail: "A change lasts until you quit.",
        run: set::set,
        check: set::set,
        ..PLAIN
    },
    Command {
        name: "tutorial",
        operand: "[LESSON]",
        takes: Operand::File,
        summary: "lessons with exercises",
        detail: "Alone, it goes on where you left off. `:tutorial list` shows the lessons; a \
                 number starts one, and so does the name of a lesson file.",
        run: tutorial::start,
        check: checking::tutorial,
        ..PLAIN
    },
    Command {
        name: "help",
        aliases: &["h", "?"],
        operand: "[TOPIC]",
        takes: Operand::Topic,
        summary: "this list, or more on one topic",
        detail: "A topic is a command, a word such as `lift`, a rule, a calculus or a defined name.",
        run: help::help,
        check: help::help,
        ..PLAIN
    },
    Command {
        name: "quit",
        aliases: &["q", "exit"],
        summary: "leaves",
        detail: "So does Ctrl-D at an empty prompt.",
        run: quit,
        check: quit,
        ..PLAIN
    },
];

fn quit(execution: &mut Execution, _: &Arguments) -> Fallible {
    execution.state.has_quit = true;
    Ok(())
}
