//! Traces, redexes, the stepper's screen and reduction graphs.

use std::ops::Range;

use super::{Row, Screen};
use crate::lang::diagnostic::text;
use crate::lang::rule::Rule;
use crate::lang::term::{Kind, Path, Term, Type};
use crate::reduce::rewrite::Graph;
use crate::render::answer::{Move, Redexes, Trace};
use crate::render::lines::Line;
use crate::render::markup::{Marks, Markup, Tone};
use crate::render::notation::Notation;
use crate::render::{sign, wording};

/// The lines that a choice may take for its whole result. Past them it shows only what changes.
const LINES_OF_A_CHOICE: usize = 2;

/// A place to mark under a term, with what is written in the mark.
struct Site<'r> {
    redex: &'r [Path],
    label: String,
    tone: Tone,
}

const OTHER_SPLITS: &str = "A long sum is shown split only as it is written. Any other split is a \
                            step too, and `assert t --> r` accepts it.";

impl Screen<'_> {
    pub(super) fn trace(&mut self, trace: &Trace) {
        let column = self.column_after(&trace.moves);
        let next = trace.moves.first().map(|first| first.redex.as_slice());
        self.hang(
            self.row().skip(column),
            &self.notation.indented(|it| it.marked(&trace.start, next)),
        );
        self.moves(&trace.moves, column, trace.moves.len());
        if trace.moves.is_empty() {
            self.note("This is a normal form.");
        }
    }

    pub(super) fn redexes(&mut self, redexes: &Redexes) {
        self.moves_and_choices(&[], None, redexes);
        if redexes.has_other_splits {
            self.note(OTHER_SPLITS);
        }
    }

    pub(super) fn position(&mut self, moves: &[Move], ty: Option<&Type>, next: &Redexes) {
        // The stepper lists its choices again at every step, so it lists only those it can mark.
        self.style.show = self.style.show.map(|rows| rows.min(Marks::BITS as usize));
        if !moves.is_empty() {
            // It parts this screen from the one before.
            self.print(&self.row());
        }
        self.moves_and_choices(moves, ty, next);
    }

    fn moves_and_choices(&mut self, moves: &[Move], ty: Option<&Type>, next: &Redexes) {
        let column = self.column_after(moves);
        self.moves(moves, column, moves.len().saturating_sub(1));
        let last = moves.last();
        let margin = last.map_or_else(|| self.row(), |last| self.arrow(&last.rule, column));
        let sites = self.sites(next);
        let term = self.notation.indented(|printer| {
            printer.marked(&next.term, sites.iter().map(|site| site.redex));
            ty.into_iter().for_each(|ty| printer.has_type(ty));
            printer.probability(last.and_then(|last| last.probability.as_ref()));
        });
        self.hang_with(margin, &term, |screen, line, column| {
            screen.underline(line, column, &sites)
        });
        last.into_iter().for_each(|last| self.change_of_type(last, column));
        self.choices(next);
    }

    /// The first `count` of the moves, each with the redex of the next marked.
    fn moves(&mut self, moves: &[Move], column: usize, count: usize) {
        for (position, step) in moves.iter().enumerate().take(count) {
            let next = moves.get(position + 1).map(|next| next.redex.as_slice());
            let term = self.notation.indented(|printer| printer.reduct(step, next));
            self.hang(self.arrow(&step.rule, column), &term);
            self.change_of_type(step, column);
        }
    }

    fn change_of_type(&mut self, step: &Move, column: usize) {
        if let Some(chain) = step.chain.as_ref().filter(|chain| !chain.links.is_empty()) {
            let indent = column.min(self.style.width / 4);
            let words = text!["The type has changed; it is below the one before:"];
            self.hang(self.row().skip(indent), &self.toned(Tone::Faint, &words));
            self.chain(chain, indent);
        }
    }

    /// The column at which terms start, after the longest label that leaves them room.
    fn column_after(&self, moves: &[Move]) -> usize {
        let widths = moves.iter().map(|step| self.arrow(&step.rule, 0).width);
        widths.filter(|width| width * 2 <= self.style.width).max().unwrap_or(0)
    }

    /// `βb →`, ending just before the column.
    fn arrow(&self, rule: &Rule, column: usize) -> Row {
        let label = self.cell(|printer| printer.arrow(rule));
        self.row().skip(column.saturating_sub(label.width + 2)).then(&label).skip(2)
    }

    /// One for each redex: the outcomes of a measurement, and rules that compete, share theirs.
    fn sites<'r>(&self, next: &'r Redexes) -> Vec<Site<'r>> {
        let (mut sites, mut first) = (Vec::new(), 1);
        for run in self.first_rows(&next.choices).0.chunk_by(|one, other| one.redex == other.redex)
        {
            let last = first + run.len() - 1;
            let label = if last == first { first.to_string() } else { format!("{first}-{last}") };
            let tone = if first == 1 { Tone::Goal } else { Tone::Faint };
            sites.push(Site { redex: &run[0].redex, label, tone });
            first = last + 1;
        }
        sites.extend(next.blocked.iter().enumerate().map(|(position, blocked)| Site {
            redex: &blocked.redex,
            label: letter(position),
            tone: Tone::Bad,
        }));
        sites.truncate(Marks::BITS as usize);
        sites
    }

    /// Under a line, a numbered bracket for each stretch of a redex. Those that overlap stack up.
    fn underline(&mut self, line: &Line, column: usize, sites: &[Site]) {
        let mut brackets: Vec<(Range<usize>, &Site)> = Vec::new();
        for (bit, site) in sites.iter().enumerate() {
            let mut start = column + line.indent;
            for run in line.glyphs.chunk_by(|one, other| (one.marks ^ other.marks) >> bit & 1 == 0)
            {
                let end = start + run.iter().map(|it| self.medium.width(&it.atom)).sum::<usize>();
                if run[0].marks >> bit & 1 == 1 {
                    brackets.push((start..end, site));
                }
                start = end;
            }
        }
        brackets.sort_by_key(|(range, _)| (range.end, range.len()));
        let mut rows: Vec<Row> = Vec::new();
        for (range, site) in brackets {
            let bracket = self.bracket(range.len(), site);
            let start = range.start.min(self.style.width.saturating_sub(bracket.width));
            match rows.iter_mut().find(|row| row.width < start) {
                Some(row) => *row = row.clone().pad_to(start).then(&bracket),
                None => rows.push(self.row().skip(start).then(&bracket)),
            }
        }
        rows.iter().for_each(|row| self.print(row));
    }

    fn bracket(&self, width: usize, Site { label, tone, .. }: &Site) -> Row {
        let spare = width.saturating_sub(label.len());
        let ends = usize::from(spare >= 2);
        let left = spare / 2 - ends;
        (self.row().draw(*tone, ("└", "\\"), ends).draw(*tone, ("─", "_"), left))
            .put(*tone, label)
            .draw(*tone, ("─", "_"), spare - left - 2 * ends)
            .draw(*tone, ("┘", "/"), ends)
    }

    fn choices(&mut self, next: &Redexes) {
        let (shown, omitted) = self.first_rows(&next.choices);
        let (column, digits) = (self.column_after(shown), shown.len().to_string().len());
        for (position, choice) in shown.iter().enumerate() {
            let tone = if position == 0 { Tone::Goal } else { Tone::Plain };
            let number = self.row().put(tone, &format!("{:>1$}", position + 1, digits + 2));
            let margin = number.skip(2).then(&self.arrow(&choice.rule, column));
            let result = self.choice(&next.term, choice, margin.width);
            self.hang(margin, &result);
        }
        self.left_out(omitted, "step");
        let (shown, omitted) = self.first_rows(&next.blocked);
        for (position, blocked) in shown.iter().enumerate() {
            let mark = self.row().put(Tone::Bad, &format!("{:>1$}", letter(position), digits + 2));
            let reason = text![&blocked.rule, " is blocked: ", blocked.reason.clone()];
            self.hang(mark.skip(2), &self.toned(Tone::Plain, &reason));
        }
        self.left_out(omitted, "blocked step");
        if next.choices.is_empty() {
            self.paragraph(Tone::Good, &text!["No step is possible: this is a normal form."]);
        }
    }

    /// The whole result where it is short, and else only the part that changes.
    fn choice(&self, before: &Term, choice: &Move, margin: usize) -> Markup {
        let room = self.style.width.saturating_sub(margin);
        let glimpse = Notation { room: Some(LINES_OF_A_CHOICE * room * 2), ..self.notation };
        let glimpse = glimpse.write(|printer| printer.term(&choice.term));
        let is_long = self.medium.line(glimpse).width > LINES_OF_A_CHOICE * room;
        let part = is_long.then(|| reduct(before, choice)).flatten();
        self.notation.indented(|printer| {
            if let Some(part) = part {
                printer.put_in(Tone::Faint, sign::ELLIPSIS);
                printer.space();
                printer.term(part);
                printer.space();
                printer.put_in(Tone::Faint, sign::ELLIPSIS);
            } else {
                printer.term(&choice.term);
            }
            printer.probability(choice.probability.as_ref());
        })
    }

    pub(super) fn graph(&mut self, graph: &Graph) {
        let column = graph.vertices.len().to_string().len() + 3;
        let name = |row: Row, vertex: usize| row.put(Tone::Heading, &format!("[{}]", vertex + 1));
        for (position, vertex) in graph.vertices.iter().enumerate() {
            let term = self.notation.indented(|printer| printer.vertex(vertex));
            self.hang(name(self.row(), position).pad_to(column), &term);
            let edges = vertex.edges.as_deref().unwrap_or_default();
            for (place, edge) in edges.iter().enumerate() {
                let fork = if place + 1 == edges.len() {
                    ("└→ ", "`-> ")
                } else {
                    ("├→ ", "+-> ")
                };
                let margin = self.row().skip(column).draw(Tone::Faint, fork, 1);
                let width = margin.width + column;
                let label = self.notation.indented(|printer| printer.edge(edge));
                self.hang(name(margin, edge.target).pad_to(width), &label);
            }
        }
        self.note(&wording::graph_summary(graph));
        if graph.has_other_splits {
            self.note(OTHER_SPLITS);
        }
    }
}

/// What a step has put in the place of its redex; joined summands stand where the first stood.
fn reduct<'m>(before: &Term, choice: &'m Move) -> Option<&'m Term> {
    let (path, others) = choice.redex.split_first()?;
    // A join drops the ascriptions on its way, so the place would be a guess.
    path.iter().try_fold(before, |term, position| match term.kind() {
        Kind::Ascribed(..) if !others.is_empty() => None,
        _ => term.at(&[*position]),
    })?;
    // The `+` above each of the others has gone, and with it one turn of the way down.
    let is_gone = |turn: usize| {
        others.iter().any(|other| other.len() == turn + 1 && other[..turn] == path[..turn])
    };
    let turns = path.iter().enumerate().filter(|(turn, _)| !is_gone(*turn));
    let path: Path = turns.map(|(_, position)| *position).collect();
    choice.term.at(&path).filter(|part| part.loose() == 0 && !path.is_empty())
}

/// Blocked steps have letters, since no number picks them.
fn letter(position: usize) -> String {
    ('a'..='z').nth(position).unwrap_or('-').into()
}
