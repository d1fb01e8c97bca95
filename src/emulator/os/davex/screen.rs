//! The Monitor's 80-column screen, shown on the host as text and ANSI sequences.

use super::memory_map::{CURSOR_COLUMN, CURSOR_ROW, WIDE_CURSOR_COLUMN};
use super::{Call, Outcome};

const COLUMNS: u8 = 80;
const LAST_ROW: u8 = 23;
const FORM_FEED: u8 = 0x8C;

#[derive(Clone, Default)]
pub struct Screen {
    column: u8,
    row: u8,
    is_blank: bool,
}

impl Call<'_> {
    /// As COUT does: a character with bit 7 clear shows in inverse.
    pub fn show(&mut self, character: u8) {
        self.follow_cursor();
        let Screen {
            column,
            row,
            is_blank,
        } = self.state.screen;
        let below = LAST_ROW.min(row + 1);
        let ascii = character & 0x7F;
        let advanced = match column + 1 {
            COLUMNS.. => (0, below),
            next => (next, row),
        };
        let (text, (column, row)): (Vec<u8>, _) = match character {
            0x8D => (vec![ascii], (0, below)),
            0x8A => (vec![ascii], (column, below)),
            0x88 => (vec![ascii], (column.saturating_sub(1), row)),
            FORM_FEED if is_blank => (Vec::new(), (0, 0)),
            FORM_FEED => (b"\x1b[2J\x1b[H".into(), (0, 0)),
            0x80..0xA0 => (vec![ascii], (column, row)),
            0xA0.. => (vec![ascii], advanced),
            _ => {
                let shape = if ascii < b' ' { ascii + b'@' } else { ascii };
                ([b"\x1b[7m", &[shape][..], b"\x1b[m"].concat(), advanced)
            }
        };
        self.send(&text);
        self.state.screen = Screen {
            column,
            row,
            is_blank: character == FORM_FEED,
        };
        self.place_cursor();
    }

    fn send(&mut self, text: &[u8]) {
        text.iter().for_each(|&byte| self.console.write(byte));
    }

    /// An unenhanced IIe keeps the column in its 80-column location alone.
    pub fn place_cursor(&mut self) {
        let Screen { column, row, .. } = self.state.screen;
        self.machine.poke(CURSOR_COLUMN, 0);
        self.machine.poke(WIDE_CURSOR_COLUMN, column);
        self.machine.poke(CURSOR_ROW, row);
    }

    /// Acts on a column that the command has stored.
    fn follow_cursor(&mut self) {
        let column = match self.machine.peek(CURSOR_COLUMN) {
            0 => self.machine.peek(WIDE_CURSOR_COLUMN),
            stored => stored,
        };
        let column = column.min(COLUMNS - 1);
        if column != self.state.screen.column {
            self.send(format!("\x1b[{}G", column + 1).as_bytes());
            self.state.screen.column = column;
            self.state.screen.is_blank = false;
        }
    }

    pub fn monitor_character(&mut self) -> Outcome {
        self.out.a = self.given.a;
        self.keep_index_registers();
        self.show(self.a());
        Ok(())
    }

    pub fn monitor_print(&mut self, text: &str) -> Outcome {
        self.keep_index_registers();
        self.print(text)
    }

    pub fn monitor_home(&mut self) -> Outcome {
        self.show(FORM_FEED);
        Ok(())
    }

    pub fn monitor_set_row(&mut self) -> Outcome {
        if self.a() > LAST_ROW {
            return Err(self.mistake("names a row below the screen"));
        }
        self.keep_index_registers();
        self.follow_cursor();
        self.send(format!("\x1b[{}d", self.a() + 1).as_bytes());
        self.state.screen.row = self.a();
        self.state.screen.is_blank = false;
        self.place_cursor();
        Ok(())
    }
}
