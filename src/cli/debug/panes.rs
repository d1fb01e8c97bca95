//! The debugger's screen. It needs 80 columns and 24 rows, and makes use of more.

use std::iter::repeat;

use ratatui::Frame;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::{Color, Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Paragraph};

use crate::source::Position;
use crate::workbench::debug::Debugger;

pub const FUNCTION_KEYS: [(u8, &str); 7] = [
    (1, "help"),
    (4, "back"),
    (5, "continue"),
    (6, "stepi"),
    (7, "step"),
    (8, "next"),
    (9, "out"),
];
const PROMPT: &str = "(debug) ";
/// Columns for the marks and the line number.
const GUTTER: usize = 6;
const USUAL_WORD: usize = 6;
const TAB: &str = "    ";

/// What the screen shows besides the machine.
#[derive(Default)]
pub struct Dialogue {
    pub line: String,
    pub messages: Vec<String>,
    /// A long answer, which covers the panes.
    pub page: Vec<String>,
    pub scrolled: usize,
    /// Whether the running program waits for a key.
    pub waiting: bool,
    pub colour: bool,
}

struct Painter<'a, 'b> {
    frame: &'a mut Frame<'b>,
    debugger: &'a Debugger,
    dialogue: &'a Dialogue,
}

pub fn draw(frame: &mut Frame, debugger: &Debugger, dialogue: &Dialogue) {
    let rows = Layout::vertical([Fill(1), Length(1), Length(1), Length(1)]);
    let [panes, registers, prompt, keys] = rows.areas(frame.area());
    let mut painter = Painter {
        frame,
        debugger,
        dialogue,
    };
    if dialogue.page.is_empty() {
        painter.machine(panes);
    } else {
        let lines = dialogue.page[dialogue.scrolled..]
            .iter()
            .map(String::as_str);
        painter.pane(panes, "Up and Down scroll; Enter closes", lines);
    }
    let status = Paragraph::new(debugger.registers()).reversed();
    painter.frame.render_widget(status, registers);
    painter.prompt(prompt, keys);
}

impl Painter<'_, '_> {
    fn machine(&mut self, area: Rect) {
        let [top, middle, bottom] = Layout::vertical([Fill(3), Fill(2), Fill(2)]).areas(area);
        let [source, code] = Layout::horizontal([Fill(3), Fill(2)]).spacing(1).areas(top);
        let stacks = Layout::horizontal([Length(14), Fill(1), Length(39)]).spacing(1);
        let [data, returns, memory] = stacks.areas(middle);
        let [console, messages] = Layout::horizontal([Fill(1), Fill(1)])
            .spacing(1)
            .areas(bottom);
        self.source(source);
        self.disassembly(code);
        self.data_stack(data);
        let entries = self.debugger.return_stack().into_iter();
        self.pane(returns, "Return stack", entries.map(|(_, entry)| entry));
        self.pane(
            memory,
            "Memory",
            self.debugger.memory(memory.height.saturating_mul(8), 8),
        );
        self.log(console, "Console", &console_lines(self.debugger.console()));
        self.log(messages, "Debugger", &self.dialogue.messages);
    }

    fn tint(&self, colour: Color) -> Style {
        match self.dialogue.colour {
            true => Style::new().fg(colour),
            false => Style::new(),
        }
    }

    fn pane<'t>(
        &mut self,
        area: Rect,
        title: &str,
        lines: impl IntoIterator<Item = impl Into<Line<'t>>>,
    ) {
        let title = Span::styled(format!(" {title} "), self.tint(Color::Cyan).bold());
        let rule = self.tint(Color::DarkGray);
        let block = Block::new()
            .borders(Borders::TOP)
            .border_style(rule)
            .title(title);
        let lines: Vec<Line> = lines.into_iter().map(Into::into).collect();
        self.frame
            .render_widget(Paragraph::new(lines).block(block), area);
    }

    /// The last lines that fit, long ones folded.
    fn log(&mut self, area: Rect, title: &str, lines: &[String]) {
        let (width, height) = (usize::from(area.width).max(1), inner_height(area));
        let mut rows: Vec<String> = Vec::new();
        for line in &lines[lines.len().saturating_sub(height)..] {
            let characters: Vec<char> = line.chars().collect();
            rows.extend(characters.chunks(width).map(String::from_iter));
            rows.extend(line.is_empty().then(String::new));
        }
        self.pane(
            area,
            title,
            rows.split_off(rows.len().saturating_sub(height)),
        );
    }

    fn source(&mut self, area: Rect) {
        let Some(at) = self.debugger.position() else {
            return self.pane(area, "Source", ["no source"]);
        };
        let height = inner_height(area) as u32;
        let first = at.line.saturating_sub(height / 2).max(1);
        // Shifts the text left if the word that runs would be off the pane.
        let room = usize::from(area.width).saturating_sub(GUTTER + USUAL_WORD);
        let shift = (at.column as usize).saturating_sub(room.max(1));
        let line = |number| self.source_line(&at, number, shift);
        let lines: Vec<Line> = (first..first + height).filter_map(line).collect();
        self.pane(area, at.file.name(), lines);
    }

    fn source_line(&self, at: &Position, number: u32, shift: usize) -> Option<Line<'static>> {
        let text = at.file.line(number)?;
        let marked = self
            .debugger
            .has_breakpoint_on(&Position::new(&at.file, number, 1));
        let (is_current, column) = (number == at.line, at.column as usize - 1);
        let start = (shift..=text.len()).find(|&at| text.is_char_boundary(at));
        let text = &text[start.unwrap_or(text.len())..];
        let split = text.split_at_checked(column.saturating_sub(shift));
        let (before, rest) = split.filter(|_| is_current).unwrap_or((text, ""));
        let (word, after) = rest.split_at(rest.find([' ', '\t']).unwrap_or(rest.len()));
        let style = if is_current {
            self.tint(Color::Yellow).bold()
        } else {
            Style::new()
        };
        Some(Line::from_iter([
            Span::styled(if marked { "*" } else { " " }, self.tint(Color::Red)),
            Span::styled(
                format!("{}{number:3} ", if is_current { '>' } else { ' ' }),
                style,
            ),
            Span::styled(before.replace('\t', TAB), style),
            Span::styled(word.to_owned(), style.reversed()),
            Span::styled(after.replace('\t', TAB), style),
        ]))
    }

    fn disassembly(&mut self, area: Rect) {
        let upcoming = self.debugger.upcoming(inner_height(area));
        let start = upcoming.first().map(|&(address, _)| address);
        let styles = [self.tint(Color::Yellow).bold()]
            .into_iter()
            .chain(repeat(Style::new()));
        let lines = upcoming
            .into_iter()
            .zip(styles)
            .map(|((_, text), style)| Line::styled(text, style));
        let title = match start.and_then(|start| self.debugger.session().code().describe(start)) {
            Some(place) => format!("Disassembly: {place}"),
            None => "Disassembly".into(),
        };
        self.pane(area, &title, lines);
    }

    /// Top first.
    fn data_stack(&mut self, area: Rect) {
        let Some(cells) = self.debugger.data_stack() else {
            return self.pane(area, "Data stack", ["none here"]);
        };
        let lines = cells
            .iter()
            .rev()
            .map(|&cell| format!("{:6}  ${cell:04X}", cell as i16));
        self.pane(area, &format!("Data stack {}", cells.len()), lines);
    }

    fn prompt(&mut self, area: Rect, keys: Rect) {
        if self.debugger.is_running() {
            let state = if self.dialogue.waiting {
                "waiting for a key"
            } else {
                "running"
            };
            self.frame.render_widget(Line::from(state).bold(), area);
            return self
                .frame
                .render_widget(Line::from("keys go to the program; Esc pauses"), keys);
        }
        let line = Line::from(format!("{PROMPT}{}", self.dialogue.line));
        let column = (line.width() as u16).min(area.width.saturating_sub(1));
        self.frame.set_cursor_position((area.x + column, area.y));
        self.frame.render_widget(line, area);
        let functions = FUNCTION_KEYS
            .iter()
            .map(|(number, command)| (format!("F{number}"), *command));
        let bindings = functions.chain([("^D".into(), "quit")]);
        let style = self.tint(Color::Cyan).bold();
        let spans = bindings
            .flat_map(|(key, command)| [Span::styled(key, style), format!(" {command}  ").into()]);
        self.frame.render_widget(Line::from_iter(spans), keys);
    }
}

fn inner_height(area: Rect) -> usize {
    area.height.saturating_sub(1).into()
}

/// Acts on line ends and backspaces, and leaves out other control characters.
fn console_lines(output: &[u8]) -> Vec<String> {
    let text = String::from_utf8_lossy(output);
    let line = |raw: &str| {
        let mut line = String::new();
        for character in raw.chars() {
            match character {
                '\u{8}' => drop(line.pop()),
                '\t' => line += TAB,
                _ => line.extend((!character.is_control()).then_some(character)),
            }
        }
        line
    };
    text.split('\n').map(line).collect()
}
