//! Traces whose calls open, and the stepper, whose redexes are clicked.

use std::sync::Arc;

use super::{Fold, ReplyHtml, SHOW_ALL};
use crate::lang::term::Path;
use crate::reduce::trace::{Stage, Trace};
use crate::render::answer::{Redexes, StepperScreen};
use crate::render::export::{escaped, rule_label};
use crate::render::lines::{Line, Medium, in_ems};
use crate::render::markup::{Glyph, Markup, RedexMarks};
use crate::render::notation::Printer;
use crate::render::wording::counted;

/// The average characters that the heading of a step takes.
const HEADING: usize = 18;

/// The lines of a choice in the stepper's menu.
const LINES_OF_A_CHOICE: usize = 2;

/// A redex, and the rules that apply or are blocked there.
struct RedexButton<'r> {
    paths: &'r [Path],
    title: String,
}

impl ReplyHtml<'_> {
    pub(super) fn trace(&mut self, trace: &Trace) -> String {
        let start = self.formula(HEADING, |printer| printer.first_term(trace));
        let stages = self.stages(&Arc::new(trace.clone()), &trace.stages);
        let note = match trace.moves.len() {
            0 => "This is a normal form.".into(),
            steps => format!("{} in all.", counted(steps, "step")),
        };
        format!("<div class=\"steps\">{}{stages}</div>{}", step("", &start), self.note(&note))
    }

    pub fn stages(&mut self, trace: &Arc<Trace>, stages: &[Stage]) -> String {
        let stage = |stage: &Stage| {
            let term = self.formula(HEADING, |printer| printer.arrival(trace, stage));
            self.stage(trace, stage, &term)
        };
        stages.iter().map(stage).collect()
    }

    fn stage(&mut self, trace: &Arc<Trace>, stage: &Stage, term: &str) -> String {
        let line = step(&self.html.written(|printer| printer.heading(stage)), term);
        if !stage.inner.is_empty() {
            let fold = self.fold(Fold::Stage(trace.clone(), stage.clone()));
            return format!("<details {fold}><summary>{line}</summary></details>");
        }
        match trace.last(stage).chain.clone().filter(|chain| !chain.links.is_empty()) {
            None => line,
            Some(chain) => {
                let words = "The type has changed; it is below the one before.";
                let summary = step("", &format!("<span class=\"faint\">{words}</span>"));
                let fold = self.fold(Fold::Chain(chain));
                format!("{line}<details {fold}><summary>{summary}</summary></details>")
            }
        }
    }

    pub(super) fn position(&mut self, position: &StepperScreen) -> String {
        let StepperScreen { taken, ty, next, .. } = position;
        let heading = self.html.written(|printer| printer.progress(position));
        let (trace, sites) = (Arc::new(taken.clone()), sites(next));
        let (last, earlier) = taken.stages.split_last().unzip();
        let earlier = self.stages(&trace, earlier.unwrap_or_default());
        let term = self.notation.indented(|printer| {
            printer.marked(&next.term, sites.iter().map(|site| site.paths));
            ty.iter().for_each(|ty| printer.has_type(ty));
            last.into_iter().for_each(|last| printer.aside(taken, last));
        });
        let term = self.with_sites(&term, &sites);
        let current = match last {
            Some(last) => self.stage(&trace, last, &term),
            None => step("", &term),
        };
        let menu = self.menu(next, &sites);
        format!(
            "<div class=\"steps\" data-current><p class=\"progress\">{heading}</p>\
             {earlier}{current}{menu}</div>"
        )
    }

    /// Each stretch of text belongs to the smallest redex that holds it.
    fn with_sites(&mut self, term: &Markup, sites: &[RedexButton]) -> String {
        self.is_shortened |= term.shortened.is_some();
        let lines = Medium::Paper.lines(term, self.room(HEADING));
        let holders =
            |marks: RedexMarks| (0..sites.len()).filter(move |site| marks >> site & 1 == 1);
        let mut sizes = vec![0_usize; sites.len()];
        let glyphs = lines.iter().flat_map(|line| &line.glyphs);
        glyphs.flat_map(|glyph| holders(glyph.marks)).for_each(|site| sizes[site] += 1);
        let mut stretch = |glyphs: &[Glyph]| {
            let bare = glyphs.iter().map(|glyph| Glyph { marks: 0, ..glyph.clone() }).collect();
            let text = self.html.line(&Line { glyphs: bare, ..Line::default() });
            let holders: Vec<usize> = holders(glyphs[0].marks).collect();
            let Some(&site) = holders.iter().min_by_key(|site| sizes[**site]) else { return text };
            let holders: Vec<String> = holders.iter().map(usize::to_string).collect();
            let (holders, title) = (holders.join(" "), escaped(&sites[site].title));
            format!(
                "<span data-site=\"{site}\" data-in=\"{holders}\" title=\"{title}\">{text}</span>"
            )
        };
        let line = |line: &Line| {
            let stretches = line.glyphs.chunk_by(|one, other| one.marks == other.marks);
            let (text, indent): (String, _) =
                (stretches.map(&mut stretch).collect(), in_ems(line.indent));
            format!("<span style=\"margin-left:{indent}em\">{text}</span>")
        };
        lines.iter().map(line).collect::<Vec<_>>().join("<br>")
    }

    fn menu(&mut self, next: &Redexes, sites: &[RedexButton]) -> String {
        let site = |redex: &[Path]| {
            let site = sites.iter().position(|site| site.paths == redex);
            site.map(|site| format!(" data-site=\"{site}\"")).unwrap_or_default()
        };
        let most = self.renderer.style.show.unwrap_or(usize::MAX);
        let mut menu = String::new();
        for (number, choice) in (1..).zip(&next.choices).take(most) {
            let changed = [choice.reduct(&next.term)];
            let content = |printer: &mut Printer| {
                printer.marked(&choice.term, [&changed[..]]);
                printer.probability(choice.probability.as_ref());
            };
            let room = self.room(HEADING);
            let result = self.notation.fitted(Medium::Paper, room, LINES_OF_A_CHOICE, content);
            let result = self.html.lines(&Medium::Paper.lines(&result, room));
            let name =
                choice.unfolds.as_ref().map(|name| format!(" <i>{}</i>", escaped(name.as_str())));
            let label = rule_label(&choice.rule) + &name.unwrap_or_default();
            let line =
                step(&format!("<b>{number}</b> <span class=\"rule\">{label}</span> →"), &result);
            menu +=
                &format!("<button data-send=\"{number}\"{}>{line}</button>", site(&choice.redex));
        }
        for blocked in next.blocked.iter().take(most) {
            let reason = self.html.written(|printer| {
                printer.rule(&blocked.rule);
                printer.words(" is blocked: ");
                printer.text(&blocked.reason);
            });
            let site = site(&blocked.redex);
            menu += &format!("<p class=\"blocked\" tabindex=\"0\"{site}>{reason}</p>");
        }
        if next.choices.len().max(next.blocked.len()) > most {
            menu += &self.note(&format!("More steps are not shown; {SHOW_ALL}"));
        }
        if next.choices.is_empty() {
            menu += "<p class=\"good\">No step is possible: this is a normal form.</p>";
        }
        format!("<div class=\"menu\">{menu}</div>")
    }
}

/// As many as can be marked. The outcomes of a measurement, and rules that compete, share theirs.
fn sites(next: &Redexes) -> Vec<RedexButton<'_>> {
    let possible = next.choices.iter().map(|it| (&it.redex, it.rule.id.to_string()));
    let blocked = next.blocked.iter().map(|it| (&it.redex, format!("{} (blocked)", it.rule.id)));
    let mut sites: Vec<RedexButton> = Vec::new();
    for (paths, title) in possible.chain(blocked) {
        match sites.iter().position(|site| site.paths == paths) {
            Some(known) if sites[known].title.split(", ").any(|own| own == title) => {}
            Some(known) => sites[known].title += &format!(", {title}"),
            None if sites.len() < RedexMarks::BITS as usize => {
                sites.push(RedexButton { paths, title })
            }
            None => {}
        }
    }
    sites
}

fn step(heading: &str, term: &str) -> String {
    format!("<span class=\"step\"><span>{heading}</span><span>{term}</span></span>")
}
