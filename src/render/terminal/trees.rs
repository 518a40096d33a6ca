//! Derivations and chains.

use super::{ROOM_OF_A_STEP, Row, SHOW_ALL, Screen};
use crate::lang::diagnostic::Text;
use crate::lang::proof::{Chain, Derivation, Justification};
use crate::render::answer::TreeOptions;
use crate::render::markup::Tone;
use crate::render::notation::Printer;
use crate::render::sign;
use crate::render::tree::{self, Area, Judgements, LayoutNode, Levels, Top, TreeLayout};
use crate::render::wording;

/// The judgements of a tree for each row that `:set show` allows to a table.
const JUDGEMENTS_IN_A_ROW: usize = ROOM_OF_A_STEP / 2;

/// The rows of a tall screen.
const TALLEST_PART: usize = 40;

/// What is drawn on each row, from the bottom up: a column, and what starts there.
type Canvas = Vec<Vec<(usize, Row)>>;

impl Screen<'_> {
    pub(super) fn tree(&mut self, tree: &Derivation, options: TreeOptions) {
        let most = self.style.show.map(|rows| rows.saturating_mul(JUDGEMENTS_IN_A_ROW));
        let levels = Levels::of(tree, most, options.height);
        // A tree that is cut short is a sketch anyway, so its formulas get a few lines each.
        let share = if levels.is_too_large { 16 } else { 2 };
        self.notation.room = self.notation.room.map(|room| room / share);
        let failures = if self.style.outline || options.is_flat {
            self.outline(&levels)
        } else {
            let (medium, width) = (self.medium, self.style.width);
            let area = Area { medium, width, rows: TALLEST_PART, names_contexts: true };
            self.figure(TreeLayout::new(&levels, self.notation, area))
        };
        for reason in &failures {
            self.blank_line();
            let mark = self.cell(|printer| printer.put_in(Tone::Bad, sign::FAILED)).skip(1);
            self.hang(mark, &self.toned(Tone::Plain, reason));
        }
        if levels.is_too_large {
            let shown = levels.nodes.len();
            self.note(&format!(
                "Only the {shown} judgements nearest the root are shown; {SHOW_ALL}"
            ));
        }
    }

    fn figure(&mut self, layout: TreeLayout) -> Vec<Text> {
        self.shortened = layout.shortened;
        for definition in &layout.legend {
            self.hang(self.row(), definition);
        }
        for (part, node) in layout.trees() {
            self.blank_line();
            let mut canvas: Canvas = vec![Vec::new(); node.shape.height()];
            if !layout.parts.is_empty() {
                self.print(&self.cell(|printer| tree::heading(printer, part)));
            }
            self.draw(node, 0, &mut canvas);
            for pieces in canvas.iter().rev() {
                let row =
                    pieces.iter().fold(self.row(), |row, (at, piece)| row.pad_to(*at).then(piece));
                self.print(&row);
            }
        }
        layout.failures
    }

    fn draw(&self, node: &LayoutNode, left: usize, canvas: &mut [Vec<(usize, Row)>]) {
        let (bar, mut rows) = (&node.shape.bar, canvas.iter_mut());
        for (line, row) in node.conclusion.iter().rev().zip(&mut rows) {
            row.push((left + node.shape.conclusion.start, self.row().line(line)));
        }
        let stroke = |tone, stroke| self.row().draw(tone, stroke, bar.len()).skip(1);
        let top = match &node.top {
            Top::Nothing => return,
            Top::Bar(label) => stroke(Tone::Faint, ("─", "-")).line(label),
            Top::Dots(label) => {
                let tone = label.glyphs.first().map_or(Tone::Plain, |glyph| glyph.tone);
                stroke(tone, ("┄", ".")).line(label)
            }
            Top::Caption(caption) => self.row().skip((bar.len() - caption.width) / 2).line(caption),
        };
        rows.next().into_iter().for_each(|row| row.push((left + bar.start, top.clone())));
        let above = rows.into_slice();
        for (premise, offset) in node.premises.iter().zip(&node.shape.premises) {
            self.draw(premise, left + offset, above);
        }
    }

    /// The conclusion first, and under it each premise, set in.
    fn outline(&mut self, levels: &Levels) -> Vec<Text> {
        let mut judgements = Judgements::new(self.notation);
        judgements.name_terms(&levels.nodes);
        judgements.legend().iter().for_each(|definition| self.hang(self.row(), definition));
        let (mut failures, mut pending) = (Vec::new(), vec![(levels.nodes[0], 0, true)]);
        // For each level above the current node, whether more premises follow there.
        let mut goes_on: Vec<bool> = Vec::new();
        while let Some((node, depth, is_last)) = pending.pop() {
            goes_on.truncate(depth);
            goes_on.push(!is_last);
            let has_more = !node.premises().is_empty() && depth + 1 < levels.count;
            let is_cut = !node.premises().is_empty() && !has_more;
            let label = self.cell(|printer| {
                tree::label(printer, node.justification());
                if is_cut {
                    printer.space();
                    printer.put_in(Tone::Faint, sign::ELIDED);
                }
            });
            let first = self.guides(&goes_on, true).then(&label).skip(2);
            let rest = self.guides(&goes_on, false).draw(Tone::Faint, ("│", "|"), has_more.into());
            let judgement = judgements.write(node.conclusion());
            self.shortened = self.shortened.max(judgement.shortened);
            let mut column = first.width;
            let mut margin = Some(first);
            if column * 3 > self.style.width * 2 {
                margin.take().iter().for_each(|row| self.print(row));
                column = rest.width + 2;
            }
            for line in self.medium.lines(&judgement, self.style.width.saturating_sub(column)) {
                let margin = margin.take().unwrap_or_else(|| rest.clone().pad_to(column));
                self.print(&margin.line(&line));
            }
            if let Justification::Failed(reason) = node.justification() {
                failures.push(reason.clone());
            }
            let premises = node.premises().iter().rev().enumerate().filter(|_| has_more);
            pending.extend(premises.map(|(from_end, premise)| (premise, depth + 1, from_end == 0)));
        }
        failures
    }

    /// The lines to the left of an outline's node. Past a third of the width, only the nearest.
    fn guides(&self, goes_on: &[bool], branches: bool) -> Row {
        let skipped = goes_on.len().saturating_sub(self.style.width / 6 + 1) + 1;
        let levels = goes_on.iter().enumerate().skip(skipped);
        levels.fold(self.row(), |row, (level, more)| {
            let stroke = match (branches && level + 1 == goes_on.len(), more) {
                _ if level == skipped && skipped > 1 => ("⋮ ", ": "),
                (true, true) => ("├ ", "+ "),
                (true, false) => ("└ ", "` "),
                (false, true) => ("│ ", "| "),
                (false, false) => ("  ", "  "),
            };
            row.draw(Tone::Faint, stroke, 1)
        })
    }

    /// Each type on a line, and beside it the rule that leads there; under it where none has room.
    pub(super) fn chain(&mut self, chain: &Chain, indent: usize) {
        let margin =
            |relation| self.row().skip(indent).then(&self.cell(|it| it.put(relation))).skip(1);
        let rows: Vec<_> = (chain.links.iter())
            .map(|link| {
                let reason = self.notation.write(|printer| printer.justification(link));
                (margin(wording::relation(link.relation)), &link.ty, reason)
            })
            .collect();
        let start = margin(sign::SUBTYPE).width;
        let written =
            |screen: &Self, ty| screen.notation.write(|printer: &mut Printer| printer.ty(ty));
        let width = |markup| self.medium.line(markup).width;
        let column =
            start + rows.iter().map(|row| width(written(self, row.1))).max().unwrap_or(0) + 4;
        let reasons = rows.iter().map(|row| width(row.2.clone())).max().unwrap_or(0);
        let is_beside = column + reasons <= self.style.width;

        self.hang(self.row().skip(start), &written(self, &chain.start));
        for (margin, ty, reason) in rows {
            if is_beside {
                let row = margin.line(&self.medium.line(written(self, ty)));
                self.print(&row.pad_to(column).line(&self.medium.line(reason)));
            } else {
                self.hang(margin, &written(self, ty));
                self.hang(self.row().skip(start + 4).put(Tone::Faint, "by "), &reason);
            }
        }
        if chain.links.is_empty() {
            self.note("The two types are the same.");
        }
    }
}
