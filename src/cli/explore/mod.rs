//! `:explore` on the whole terminal: its keys and its mouse.

mod view;

use std::io;
use std::time::Duration;

use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::crossterm::event::{
    self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent,
    MouseEventKind,
};
use ratatui::crossterm::{cursor, execute, terminal};
use ratatui::layout::Rect;

use crate::interpret::{Explorer, FoldState};
use view::{Footer, SidePanel, Viewer};

/// The line editor may hold the signal for a resize, so the size is also looked at this often.
const TICK: Duration = Duration::from_millis(250);

/// The terminal, for as long as the explorer has it. Dropping it gives it back, on a panic too.
struct FullScreen;

impl FullScreen {
    fn enter() -> io::Result<FullScreen> {
        terminal::enable_raw_mode()?;
        let entered = FullScreen;
        execute!(io::stdout(), terminal::EnterAlternateScreen, event::EnableMouseCapture)?;
        Ok(entered)
    }
}

impl Drop for FullScreen {
    fn drop(&mut self) {
        let leave = terminal::LeaveAlternateScreen;
        let _ = execute!(io::stdout(), event::DisableMouseCapture, leave, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

pub fn run(explorer: Explorer, is_coloured: bool) -> io::Result<()> {
    let _screen = FullScreen::enter()?;
    let mut terminal = Terminal::new(CrosstermBackend::new(io::stdout()))?;
    let mut viewer = Viewer::new(explorer, is_coloured);
    loop {
        let drawn = terminal.draw(|frame| viewer.draw(frame))?.area.as_size();
        let mut has_changed = false;
        // Keys that are waiting are all taken before the next picture.
        while !has_changed || event::poll(Duration::ZERO)? {
            if !event::poll(TICK)? {
                has_changed = terminal.size()? != drawn;
                continue;
            }
            match event::read()? {
                Event::Key(key) if key.kind == KeyEventKind::Release => continue,
                Event::Key(key) if viewer.is_left_by(key) => return Ok(()),
                Event::Key(key) => viewer.press(key.code),
                Event::Mouse(mouse) if mouse.kind == MouseEventKind::Moved => continue,
                Event::Mouse(mouse) => viewer.point(mouse),
                // Even at the size that it had, the terminal may have lost some of the picture.
                Event::Resize(columns, rows) => terminal.resize(Rect::new(0, 0, columns, rows))?,
                _ => {}
            }
            has_changed = true;
        }
    }
}

impl Viewer {
    fn is_left_by(&self, key: KeyEvent) -> bool {
        match key.code {
            KeyCode::Char('c' | 'd') => key.modifiers.contains(KeyModifiers::CONTROL),
            KeyCode::Char('q') => !matches!(self.footer, Footer::Search(_)),
            _ => false,
        }
    }

    fn press(&mut self, key: KeyCode) {
        let (selected, page) = (self.selected, self.page());
        if let Footer::Search(words) = std::mem::take(&mut self.footer) {
            return self.type_search(words, key);
        }
        if self.panel == SidePanel::Keys {
            self.panel = SidePanel::Card;
            return;
        }
        match (key, self.explorer.fold(selected)) {
            (KeyCode::Up | KeyCode::Char('k'), _) => self.go(-1),
            (KeyCode::Down | KeyCode::Char('j'), _) => self.go(1),
            (KeyCode::PageUp, _) => self.go(-page),
            (KeyCode::PageDown, _) => self.go(page),
            (KeyCode::Home | KeyCode::Char('g'), _) => self.go(isize::MIN),
            (KeyCode::End | KeyCode::Char('G'), _) => self.go(isize::MAX),
            (KeyCode::Right | KeyCode::Char('l'), FoldState::Closed) => {
                self.explorer.open(selected)
            }
            (KeyCode::Right | KeyCode::Char('l'), FoldState::Open) => self.go(1),
            (KeyCode::Left | KeyCode::Char('h'), FoldState::Open) => self.explorer.close(selected),
            (KeyCode::Left | KeyCode::Char('h'), _) => {
                self.selected = self.explorer.parent(selected).unwrap_or(selected);
            }
            (KeyCode::Enter | KeyCode::Char(' '), _) => self.toggle(selected),
            (KeyCode::Char('*'), _) => self.explorer.open_all(selected),
            (KeyCode::Char('/'), _) => self.footer = Footer::Search(String::new()),
            (KeyCode::Char('n'), _) => self.search(false),
            (KeyCode::Char('N'), _) => self.search(true),
            (KeyCode::Tab, _) => self.panel = self.panel.next(),
            (KeyCode::Char('?'), _) => self.panel = SidePanel::Keys,
            _ => {}
        }
    }

    fn type_search(&mut self, mut words: String, key: KeyCode) {
        match key {
            KeyCode::Esc => return,
            KeyCode::Backspace if words.is_empty() => return,
            KeyCode::Enter => {
                if !words.is_empty() {
                    self.sought = words;
                }
                return self.search(false);
            }
            KeyCode::Backspace => _ = words.pop(),
            KeyCode::Char(character) if !character.is_control() => words.push(character),
            _ => {}
        }
        self.footer = Footer::Search(words);
    }

    fn search(&mut self, is_backward: bool) {
        if self.sought.is_empty() {
            return;
        }
        match self.explorer.search(&self.sought, self.selected, is_backward) {
            Ok(found) => self.selected = found,
            Err(message) => self.footer = Footer::Message(message),
        }
    }

    /// A click selects an entry. On its marker, or on the entry that is selected, it folds too.
    fn point(&mut self, mouse: MouseEvent) {
        match (mouse.kind, self.entry_at(mouse.row)) {
            (MouseEventKind::ScrollUp, _) => self.go(-1),
            (MouseEventKind::ScrollDown, _) => self.go(1),
            (MouseEventKind::Down(MouseButton::Left), Some((entry, margin))) => {
                if entry == self.selected || mouse.column < margin {
                    self.toggle(entry);
                }
                self.selected = entry;
            }
            _ => {}
        }
    }

    fn toggle(&mut self, entry: usize) {
        match self.explorer.fold(entry) {
            FoldState::Open => self.explorer.close(entry),
            FoldState::Closed | FoldState::Leaf => self.explorer.open(entry),
        }
    }

    fn go(&mut self, distance: isize) {
        let visible = self.explorer.visible();
        let at = visible.iter().position(|entry| *entry == self.selected).unwrap_or(0);
        self.selected = visible[at.saturating_add_signed(distance).min(visible.len() - 1)];
    }
}
