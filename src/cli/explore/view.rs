//! The explorer's picture: the outline, the card under it, and a line of keys.

use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::symbols::border;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

use crate::interpret::{Explorer, FoldState};
use crate::lang::diagnostic::Text;
use crate::render::Tone;
use crate::render::outline::{TonedLine, TonedText};

/// The rows that one entry may take.
const ROWS_OF_AN_ENTRY: usize = 3;
/// The columns of the cursor and of the marker that shows whether an entry is open.
const MARKERS: usize = 4;
const INDENT: usize = 2;

const KEYS: [(&str, &str); 10] = [
    ("Up, Down, k, j", "move; so do the wheel, Page Up, Page Down, Home and End"),
    ("Right, l", "opens a name, a subtyping premise or a call"),
    ("Left, h", "closes the line, or goes to the one that it is under"),
    ("Enter, Space", "opens or closes the line"),
    ("a click", "selects a line; on its marker, or again, it folds"),
    ("*", "opens everything under the line"),
    ("/", "searches rules and names, or else formulas, open or not"),
    ("n, N", "finds the next match, or the one before"),
    ("Tab", "enlarges the card, hides it, and brings it back"),
    ("q, Ctrl-C", "leaves"),
];

pub struct Viewer {
    pub explorer: Explorer,
    pub selected: usize,
    pub panel: SidePanel,
    pub footer: Footer,
    /// What `n` looks for.
    pub sought: String,
    is_coloured: bool,
    /// The position of the topmost entry on the screen, among those that are visible.
    first: usize,
    /// For each row of the last picture: its entry, and the column at which its text starts.
    rows: Vec<(usize, u16)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum SidePanel {
    Card,
    LargeCard,
    Hidden,
    Keys,
}

impl SidePanel {
    pub fn next(self) -> SidePanel {
        match self {
            SidePanel::Card => SidePanel::LargeCard,
            SidePanel::LargeCard => SidePanel::Hidden,
            SidePanel::Hidden | SidePanel::Keys => SidePanel::Card,
        }
    }
}

#[derive(Default)]
pub enum Footer {
    #[default]
    Keys,
    /// What has been typed after `/`.
    Search(String),
    Message(Text),
}

impl Viewer {
    pub fn new(explorer: Explorer, is_coloured: bool) -> Viewer {
        let (footer, sought, rows) = Default::default();
        let panel = SidePanel::Card;
        Viewer { explorer, selected: 0, panel, footer, sought, is_coloured, first: 0, rows }
    }

    pub fn entry_at(&self, row: u16) -> Option<(usize, u16)> {
        self.rows.get(usize::from(row)).copied()
    }

    /// The entries by which a page moves.
    pub fn page(&self) -> isize {
        self.rows.chunk_by(|one, other| one.0 == other.0).skip(1).count().max(1) as isize
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        let height = frame.area().height;
        let below = match self.panel {
            SidePanel::Card => height * 2 / 5,
            SidePanel::LargeCard | SidePanel::Keys => height.saturating_sub(4),
            SidePanel::Hidden => 0,
        };
        let heights = [Constraint::Fill(1), Constraint::Length(below), Constraint::Length(1)];
        let [outline, panel, footer] = Layout::vertical(heights).areas(frame.area());
        let visible = self.explorer.visible();
        let at = visible.iter().position(|entry| *entry == self.selected).unwrap_or(0);
        frame.render_widget(Paragraph::new(self.outline(&visible, at, outline)), outline);
        frame.render_widget(self.panel(panel), panel);
        let place = Line::from(format!(" {}/{}", at + 1, visible.len())).dim();
        let widths = [Constraint::Fill(1), Constraint::Length(place.width() as u16)];
        let [left, right] = Layout::horizontal(widths).areas(footer);
        frame.render_widget(self.footer(left), left);
        frame.render_widget(place, right);
    }

    /// Scrolls no further than it must to show the whole of the selected entry.
    fn outline(&mut self, visible: &[usize], at: usize, area: Rect) -> Vec<Line<'static>> {
        let (width, height) = (usize::from(area.width), usize::from(area.height));
        // Deep in a tree everything moves to the left, so that there is still room for formulas.
        let levels = (width / 4 / INDENT).max(1);
        let shift = self.explorer.depth(self.selected).saturating_sub(levels / 2) / levels * levels;
        let margin =
            |entry| self.explorer.depth(entry).saturating_sub(shift).min(2 * levels) * INDENT;
        let lines = |entry| {
            let room = width.saturating_sub(margin(entry) + MARKERS);
            self.explorer.lines(entry, room, ROWS_OF_AN_ENTRY.min(height))
        };
        let mut used = 0;
        let fitting = visible[..=at].iter().rev().take_while(|entry| {
            used += lines(**entry).len();
            used <= height
        });
        let first = self.first.clamp(at + 1 - fitting.count().max(1), at);

        let (mut drawn, mut rows) = (Vec::new(), Vec::new());
        for &entry in &visible[first..] {
            for (row, line) in lines(entry).into_iter().enumerate() {
                let mut line = self.painted(line);
                line.spans.insert(0, self.markers(entry, margin(entry), row == 0));
                drawn.push(line);
                rows.push((entry, (margin(entry) + MARKERS) as u16));
            }
            if drawn.len() >= height {
                break;
            }
        }
        rows.truncate(height);
        (self.first, self.rows) = (first, rows);
        drawn
    }

    fn markers(&self, entry: usize, margin: usize, is_first_row: bool) -> Span<'static> {
        let is_selected = entry == self.selected;
        let fold = match self.explorer.fold(entry) {
            FoldState::Closed if is_first_row => self.either("▸", "+"),
            FoldState::Open if is_first_row => self.either("▾", "-"),
            _ => " ",
        };
        let cursor = if is_selected && is_first_row { ">" } else { " " };
        let span = Span::raw(format!("{cursor} {:margin$}{fold} ", ""));
        if is_selected { span.reversed() } else { span }
    }

    fn panel(&self, area: Rect) -> Paragraph<'static> {
        let (mut title, lines): (String, Vec<Line>) = if self.panel == SidePanel::Keys {
            let row =
                |(keys, effect)| Line::from_iter([format!("{keys:16}").bold(), Span::raw(effect)]);
            ("keys; any key goes back".into(), KEYS.map(row).into())
        } else {
            let (title, lines) = self.explorer.card(self.selected, area.width.into());
            (title, lines.into_iter().map(|line| self.painted(line)).collect())
        };
        if lines.len() >= area.height.into() && self.panel == SidePanel::Card {
            title += " (Tab shows more)";
        }
        let stroke = border::Set { horizontal_top: self.either("─", "-"), ..border::PLAIN };
        let block = Block::new().borders(Borders::TOP).border_set(stroke);
        Paragraph::new(lines).block(block.title(format!("{title} ").bold()))
    }

    fn footer(&self, area: Rect) -> Line<'static> {
        match &self.footer {
            Footer::Keys => {
                Line::from("q leaves   ? keys   arrows move and fold   / searches   Tab card").dim()
            }
            Footer::Search(words) => Line::from_iter([format!("/{words}").into(), " ".reversed()]),
            Footer::Message(text) => {
                let lines = self.explorer.prose(Tone::Bad, text, area.width.into());
                self.painted(lines.into_iter().next().unwrap_or_default())
            }
        }
    }

    fn painted(&self, line: TonedLine) -> Line<'static> {
        let span = |TonedText { text, tone, is_marked }| {
            let style = if self.is_coloured { style(tone) } else { Style::new() };
            Span::styled(text, if is_marked { style.underlined() } else { style })
        };
        line.into_iter().map(span).collect()
    }

    fn either(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.explorer.is_ascii() { ascii } else { unicode }
    }
}

/// The colours of [`crate::render::paint`].
fn style(tone: Tone) -> Style {
    let coloured = |colour| Style::new().fg(colour);
    match tone {
        Tone::Plain => Style::new(),
        Tone::Keyword => coloured(Color::Magenta),
        Tone::Type => coloured(Color::Cyan),
        Tone::Scalar => coloured(Color::Yellow),
        Tone::Ket => coloured(Color::Green),
        Tone::Rule => coloured(Color::LightBlue).bold(),
        Tone::Code | Tone::Heading => Style::new().bold(),
        Tone::Faint => Style::new().dim(),
        Tone::Good => coloured(Color::Green).bold(),
        Tone::Goal => coloured(Color::Yellow).bold(),
        Tone::Bad => coloured(Color::Red).bold(),
    }
}
