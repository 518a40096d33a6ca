//! What `:explore` shows: an outline whose entries open. It knows no screen and no key.

mod letters;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::base::limit::Budget;
use crate::kernel::CheckedChain;
use crate::lang::diagnostic::{Diagnostic, Text, text};
use crate::lang::proof::{Derivation, Judgement, Justification};
use crate::lang::rule::{DEF, Rule};
use crate::reduce::trace::{Granularity, Heading, Trace, redex_in};
use crate::render::outline::{TonedLine, Topic};
use crate::render::{Renderer, Style, Tone};
use crate::syntax::scope::Scope;
use crate::typing::{self, Env, TypeSystem, View};

/// The entries that one search looks through, and that one request opens.
const MOST_ENTRIES: usize = 10_000;
/// The entries that are open at the start.
const FIRST_ENTRIES: usize = 300;

/// The last tree, chain or trace.
pub enum Explorable {
    /// As it was found, with the derivations of its names; and how it was shown.
    Tree(Derivation, View),
    Chain(CheckedChain),
    Trace(Trace),
}

/// An entry is known by its position, which never changes. The entry 0 is the first at the top.
#[derive(Clone)]
pub struct Explorer {
    scope: Scope,
    budget: Budget,
    style: Style,
    entries: Vec<OutlineEntry>,
    top: Vec<usize>,
}

#[derive(Clone)]
struct OutlineEntry {
    topic: Topic,
    parent: Option<usize>,
    depth: usize,
    /// None until they are asked for, since a tree with its names unfolded may be vast.
    children: Option<Vec<usize>>,
    is_open: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FoldState {
    Leaf,
    Closed,
    Open,
}

impl std::fmt::Debug for Explorer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Explorer").finish_non_exhaustive()
    }
}

impl Explorer {
    pub fn new(
        subject: &Explorable,
        scope: Scope,
        budget: Budget,
        style: Style,
    ) -> Result<Explorer, Diagnostic> {
        let mut explorer = Explorer { scope, budget, style, entries: Vec::new(), top: Vec::new() };
        let topics = match subject {
            Explorable::Tree(tree, view) => {
                let (system, env) = explorer.typing()?;
                let shown = system.present(tree, View { expand: true, ..*view }, env)?;
                vec![Topic::Inference((*shown).clone())]
            }
            Explorable::Chain(chain) => links(chain),
            Explorable::Trace(trace) => stages(trace, &explorer.budget)?,
        };
        explorer.top = explorer.add(topics, None);
        if let Explorable::Tree(_, view) = subject {
            explorer.open_first_levels(view.expand);
        }
        Ok(explorer)
    }

    /// Subtyping starts closed, and so does a name that is not at the root.
    fn open_first_levels(&mut self, opens_names: bool) {
        let starts_open = |node: &Derivation| {
            node.conclusion().typing().is_some() && (opens_names || !node.is_by(&DEF))
        };
        let mut next = 0;
        while next < self.entries.len() && self.entries.len() < FIRST_ENTRIES {
            let topic = &self.entries[next].topic;
            if next == 0 || matches!(topic, Topic::Inference(node) if starts_open(node)) {
                self.open(next);
            }
            next += 1;
        }
    }

    fn typing(&self) -> Result<(&'static dyn TypeSystem, Env<'_>), Diagnostic> {
        let system = typing::type_system(self.scope.calculus());
        let system = system.ok_or_else(|| Diagnostic::input("this calculus has no types"))?;
        Ok((system, Env { scope: &self.scope, budget: &self.budget }))
    }

    fn add(&mut self, topics: Vec<Topic>, parent: Option<usize>) -> Vec<usize> {
        let (first, depth) = (self.entries.len(), parent.map_or(0, |up| self.depth(up) + 1));
        let entry = |topic| OutlineEntry { topic, parent, depth, children: None, is_open: false };
        self.entries.extend(topics.into_iter().map(entry));
        (first..self.entries.len()).collect()
    }

    fn children(&mut self, entry: usize) -> Vec<usize> {
        if let Some(known) = &self.entries[entry].children {
            return known.clone();
        }
        let topics = match &self.entries[entry].topic {
            Topic::Inference(node) => match (node.conclusion(), node.justification()) {
                (Judgement::Subtyping(lower, upper), Justification::Folded(_)) => {
                    let chain = self.typing().and_then(|(it, env)| it.chain(lower, upper, env));
                    chain.as_ref().map(links).unwrap_or_default()
                }
                _ => node.premises().iter().cloned().map(Topic::Inference).collect(),
            },
            Topic::Stage(trace, stage) => {
                stage.inner.iter().map(|inner| Topic::Stage(trace.clone(), inner.clone())).collect()
            }
            Topic::Type(_) | Topic::Link(..) | Topic::Term(_) => Vec::new(),
        };
        let children = self.add(topics, Some(entry));
        self.entries[entry].children.insert(children).clone()
    }

    /// The entries that no closed one hides, from the top down.
    pub fn visible(&self) -> Vec<usize> {
        let (mut visible, mut pending) = (Vec::new(), Vec::from_iter(self.top.iter().rev()));
        while let Some(&entry) = pending.pop() {
            visible.push(entry);
            let OutlineEntry { children, is_open, .. } = &self.entries[entry];
            pending.extend(children.iter().flatten().rev().filter(|_| *is_open));
        }
        visible
    }

    /// These entries and all beneath them, open or not, as far as the limit allows.
    fn beneath(&mut self, mut pending: Vec<usize>) -> Vec<usize> {
        let mut all = Vec::new();
        pending.reverse();
        while let Some(entry) = pending.pop().filter(|_| all.len() < MOST_ENTRIES) {
            all.push(entry);
            pending.extend(self.children(entry).into_iter().rev());
        }
        all
    }

    pub fn parent(&self, entry: usize) -> Option<usize> {
        self.entries[entry].parent
    }

    pub fn depth(&self, entry: usize) -> usize {
        self.entries[entry].depth
    }

    pub fn fold(&self, entry: usize) -> FoldState {
        let OutlineEntry { topic, children, is_open, .. } = &self.entries[entry];
        let has_children = match (children, topic) {
            (Some(children), _) => !children.is_empty(),
            (None, Topic::Inference(node)) => {
                !node.premises().is_empty()
                    || matches!(node.justification(), Justification::Folded(_))
            }
            (None, Topic::Stage(_, stage)) => !stage.inner.is_empty(),
            (None, _) => false,
        };
        match (has_children, is_open) {
            (false, _) => FoldState::Leaf,
            (true, false) => FoldState::Closed,
            (true, true) => FoldState::Open,
        }
    }

    pub fn open(&mut self, entry: usize) {
        self.children(entry);
        self.entries[entry].is_open = true;
    }

    pub fn open_all(&mut self, entry: usize) {
        self.beneath(vec![entry]).into_iter().for_each(|entry| self.open(entry));
    }

    pub fn close(&mut self, entry: usize) {
        self.entries[entry].is_open = false;
    }

    /// The next entry whose label holds the words, or where there is none, whose formula does. The
    /// entries above it are opened. Words in lower case match either case.
    pub fn search(&mut self, words: &str, from: usize, is_backward: bool) -> Result<usize, Text> {
        let mut all = self.beneath(self.top.clone());
        if is_backward {
            all.reverse();
        }
        let start = all.iter().position(|entry| *entry == from).map_or(0, |at| at + 1);
        all.rotate_left(start);
        let holds = |text: &String| text.contains(words) || text.to_lowercase().contains(words);
        let found = [true, false].into_iter().find_map(|is_label| {
            let texts =
                |entry: usize| self.renderer(0).searched(&self.entries[entry].topic, is_label);
            all.iter().copied().find(|entry| texts(*entry).iter().any(holds))
        });
        let found = found.ok_or_else(|| match all.len() {
            MOST_ENTRIES => text!["It is not in the first ", MOST_ENTRIES, " lines."],
            _ => text!["No line holds that."],
        })?;
        let mut above = self.parent(found);
        while let Some(entry) = above {
            self.open(entry);
            above = self.parent(entry);
        }
        Ok(found)
    }

    pub fn lines(&self, entry: usize, width: usize, rows: usize) -> Vec<TonedLine> {
        self.renderer(width).topic(&self.entries[entry].topic, rows)
    }

    pub fn prose(&self, tone: Tone, text: &Text, width: usize) -> Vec<TonedLine> {
        self.renderer(width).prose(tone, text)
    }

    /// A title, and the card of the entry's rule as it is used there; or what else there is to say.
    pub fn card(&self, entry: usize, width: usize) -> (String, Vec<TonedLine>) {
        let in_use = |rule: &Rule, legend: letters::Legend| {
            (rule.id.to_string(), self.renderer(width).card_in_use(rule, &legend))
        };
        let saying = |title: &str, text| (title.into(), self.prose(Tone::Plain, &text, width));
        match &self.entries[entry].topic {
            Topic::Inference(node) => match node.justification() {
                Justification::Rule(rule) | Justification::Folded(rule) => {
                    in_use(rule, letters::of_inference(rule, node))
                }
                Justification::Open => saying("goal", text!["This is still to be proved."]),
                Justification::Failed(reason) => saying("fails", reason.clone()),
            },
            Topic::Link(from, link) => in_use(&link.rule, letters::of_link(from, link)),
            Topic::Type(ty) => saying("start", text!["The chain starts from ", ty]),
            Topic::Term(term) => saying("start", text!["The reduction starts from ", term]),
            Topic::Stage(trace, stage) => {
                let (before, made) = (trace.before(stage.moves.start), trace.last(stage));
                let part = Vec::from_iter(trace.changed(stage));
                let [from, to] = [before, &made.term].map(|term| redex_in(term, &part));
                let steps = text!["In ", stage.moves.len(), " steps, ", &from, " becomes ", &to];
                match &stage.heading {
                    Heading::Rule(rule) => {
                        in_use(rule, letters::of_step(rule, before, &made.redex))
                    }
                    Heading::Call(_) => saying("call", steps),
                    Heading::Between(_) => saying("between calls", steps),
                }
            }
        }
    }

    pub fn is_ascii(&self) -> bool {
        self.style.ascii
    }

    fn renderer(&self, width: usize) -> Renderer<'_> {
        Renderer { scope: &self.scope, style: Style { width, ..self.style } }
    }
}

fn links(chain: &CheckedChain) -> Vec<Topic> {
    let froms = std::iter::once(&chain.start).chain(chain.links.iter().map(|link| &link.ty));
    let links = froms.zip(&chain.links).map(|(from, link)| Topic::Link(from.clone(), link.clone()));
    std::iter::once(Topic::Type(chain.start.clone())).chain(links).collect()
}

/// A trace of single rules is grouped into calls, and keeps its order.
fn stages(trace: &Trace, budget: &Budget) -> Result<Vec<Topic>, Diagnostic> {
    let trace = Arc::new(match trace.granularity {
        Granularity::Calls => trace.clone(),
        Granularity::Rules | Granularity::Hiding => trace.by_calls_as_taken(budget)?,
    });
    let stages = match &trace.stages[..] {
        [only] if matches!(only.heading, Heading::Between(_)) => &only.inner,
        all => all,
    };
    let stages = stages.iter().map(|stage| Topic::Stage(trace.clone(), stage.clone()));
    Ok(std::iter::once(Topic::Term(trace.start.clone())).chain(stages).collect())
}
