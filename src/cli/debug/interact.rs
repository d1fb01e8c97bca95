//! The debugger's keys. While the program runs they go to it; otherwise they make a command.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::panes::{self, Dialogue};
use crate::cli::failure::Outcome;
use crate::cli::render;
use crate::cli::terminal::RawMode;
use crate::source::Diagnostic;
use crate::workbench::debug::{Debugger, Progress, Reply};

const FRAME_TIME: Duration = Duration::from_millis(50);
/// Spares the PC's CPU while a program with a timer waits for a key.
const IDLE_REST: Duration = Duration::from_millis(1);
/// An answer of more lines than this takes the whole screen until the next key.
const SHORT_ANSWER: usize = 4;
const PAGE_STEP: usize = 10;

struct Interaction<'a> {
    debugger: &'a mut Debugger,
    dialogue: Dialogue,
    history: Vec<String>,
    /// How far back in `history` the arrow keys have gone.
    recalled: usize,
    done: bool,
}

pub fn run(debugger: &mut Debugger) -> Outcome {
    let _raw_mode = RawMode::full_screen()?;
    // The panes show the source line and the instruction.
    debugger.is_brief = true;
    let mut interaction = Interaction {
        debugger,
        dialogue: Dialogue {
            messages: vec!["`step` starts; `help` lists the commands".into()],
            colour: render::colour_suits(&io::stdout()),
            ..Dialogue::default()
        },
        history: Vec::new(),
        recalled: 0,
        done: false,
    };
    let failed = |error| Diagnostic::new(format!("cannot use the terminal: {error}"));
    Ok(interaction.converse().map_err(failed)?)
}

impl Interaction<'_> {
    fn converse(&mut self) -> io::Result<()> {
        let mut terminal = Terminal::new(CrosstermBackend::new(io::stdout()))?;
        while !self.done {
            self.run_for_a_frame();
            terminal.draw(|frame| panes::draw(frame, self.debugger, &self.dialogue))?;
            let mut idle = !self.debugger.is_running() || self.dialogue.waiting;
            while !self.done && (std::mem::take(&mut idle) || event::poll(Duration::ZERO)?) {
                if let Event::Key(key) = event::read()?
                    && key.kind != KeyEventKind::Release
                {
                    self.press(key);
                }
            }
        }
        Ok(())
    }

    fn run_for_a_frame(&mut self) {
        let started = Instant::now();
        self.dialogue.waiting = false;
        while self.debugger.is_running() && !self.dialogue.waiting && started.elapsed() < FRAME_TIME
        {
            match self.debugger.advance() {
                Progress::Running => {}
                Progress::NeedsInput => self.dialogue.waiting = true,
                Progress::Idling => std::thread::sleep(IDLE_REST),
                Progress::Stopped(lines) => self.report_stop(lines),
            }
            self.debugger.take_output();
        }
    }

    fn report_stop(&mut self, lines: Vec<String>) {
        self.dialogue.messages.extend(lines);
    }

    fn press(&mut self, key: KeyEvent) {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        match key.code {
            KeyCode::Char('d') if control => self.done = true,
            _ if self.debugger.is_running() => self.press_while_running(key.code, control),
            KeyCode::Down | KeyCode::PageDown | KeyCode::Up | KeyCode::PageUp
                if !self.dialogue.page.is_empty() =>
            {
                self.scroll(key.code);
            }
            _ => {
                let closes_page = !std::mem::take(&mut self.dialogue.page).is_empty();
                if !(closes_page && key.code == KeyCode::Enter) {
                    self.edit(key.code, control);
                }
            }
        }
    }

    fn press_while_running(&mut self, key: KeyCode, control: bool) {
        let keys = match (key, control) {
            (KeyCode::Esc, _) | (KeyCode::Char('c'), true) => {
                let lines = self.debugger.stop(Some("paused".into()));
                return self.report_stop(lines);
            }
            (KeyCode::Char(letter), true) => vec![letter as u8 & 0x1F],
            (KeyCode::Char(character), false) => character.to_string().into(),
            (KeyCode::Enter, _) => vec![b'\r'],
            (KeyCode::Tab, _) => vec![b'\t'],
            (KeyCode::Backspace, _) => vec![8],
            _ => return,
        };
        self.debugger.receive(Some(keys));
    }

    fn scroll(&mut self, key: KeyCode) {
        let Dialogue { page, scrolled, .. } = &mut self.dialogue;
        let step = if matches!(key, KeyCode::Up | KeyCode::Down) {
            1
        } else {
            PAGE_STEP
        };
        *scrolled = match key {
            KeyCode::Up | KeyCode::PageUp => scrolled.saturating_sub(step),
            _ => (*scrolled + step).min(page.len() - 1),
        };
    }

    fn edit(&mut self, key: KeyCode, control: bool) {
        let line = &mut self.dialogue.line;
        match (key, control) {
            (KeyCode::Esc, _) | (KeyCode::Char('c' | 'u'), true) => line.clear(),
            (KeyCode::Backspace, _) | (KeyCode::Char('h'), true) => drop(line.pop()),
            (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => self.submit(),
            (KeyCode::Char(character), false) => line.push(character),
            (KeyCode::Up, _) => self.recall(self.recalled + 1),
            (KeyCode::Down, _) => self.recall(self.recalled.saturating_sub(1)),
            (KeyCode::F(number), _) => {
                let binding = panes::FUNCTION_KEYS.iter().find(|key| key.0 == number);
                if let Some((_, command)) = binding {
                    self.execute(command);
                }
            }
            _ => {}
        }
    }

    fn recall(&mut self, back: usize) {
        self.recalled = back.min(self.history.len());
        let line = self.history.get(self.history.len() - self.recalled);
        self.dialogue.line = line.cloned().unwrap_or_default();
    }

    /// An empty line repeats the last command.
    fn submit(&mut self) {
        let line = std::mem::take(&mut self.dialogue.line);
        if !line.trim().is_empty() {
            self.history.push(line);
        }
        self.recalled = 0;
        if let Some(line) = self.history.last().cloned() {
            self.execute(&line);
        }
    }

    fn execute(&mut self, command: &str) {
        self.dialogue.messages.push(format!("> {command}"));
        match self.debugger.execute(command) {
            Ok(Reply::Lines(lines)) if lines.len() > SHORT_ANSWER => {
                (self.dialogue.page, self.dialogue.scrolled) = (lines, 0);
            }
            Ok(Reply::Lines(lines)) => self.report_stop(lines),
            // A short step is over before the next key is read, which so goes to the debugger.
            Ok(Reply::Running) => self.run_for_a_frame(),
            Ok(Reply::Quit) => self.done = true,
            Err(message) => self.dialogue.messages.push(message),
        }
    }
}
