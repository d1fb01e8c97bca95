//! Davex's routines that format and print.

use super::texts::{self, code};
use super::{Call, Outcome};

const MONTHS: [&str; 13] = [
    "???", "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];
/// The columns of an access byte, and the bit that each shows.
const ACCESS_COLUMNS: [(char, u8); 6] =
    [('r', 0), ('w', 1), ('n', 6), ('d', 7), ('I', 2), ('B', 5)];

impl Call<'_> {
    pub fn print(&mut self, text: &str) -> Outcome {
        text.bytes().for_each(|byte| self.show(byte | 0x80));
        Ok(())
    }

    pub fn print_inline_text(&mut self) -> Outcome {
        while let byte @ 1.. = self.inline_byte()? {
            self.show(byte | 0x80);
        }
        Ok(())
    }

    pub fn print_counted(&mut self) -> Outcome {
        for byte in self.read_counted(self.ay())? {
            self.show(byte | 0x80);
        }
        Ok(())
    }

    pub fn print_file_type(&mut self) -> Outcome {
        self.print(&format!("{:3}", texts::file_type(self.a())))
    }

    pub fn print_access(&mut self) -> Outcome {
        let column = |(letter, bit): (char, u8)| match self.a() >> bit & 1 {
            0 => ' ',
            _ => letter,
        };
        self.print(&String::from_iter(ACCESS_COLUMNS.map(column)))
    }

    pub fn print_number(&mut self, width: usize) -> Outcome {
        let number = self.take_number();
        self.print(&format!("{number:width$}"))
    }

    pub fn print_number_in_field(&mut self) -> Outcome {
        let (digits, width) = (
            self.take_number().to_string(),
            usize::from(self.given.y) + 1,
        );
        if width > 8 || digits.len() > width {
            return Err(self.mistake("asks for a field that the number does not fit"));
        }
        self.print(&format!("{digits:>width$}"))
    }

    pub fn print_slot_and_drive(&mut self) -> Outcome {
        self.print(&format!(".{}{}", self.a() >> 4 & 7, (self.a() >> 7) + 1))
    }

    pub fn print_date(&mut self) -> Outcome {
        let date = self.ay();
        if date == 0 {
            return self.print("<no date>  ");
        }
        let month = MONTHS.get(usize::from(date >> 5 & 15));
        let month = month.unwrap_or(&MONTHS[0]);
        let year = match date >> 9 {
            year @ ..=99 => format!("{year:02}"),
            _ => "??".into(),
        };
        self.print(&format!("{:2}-{month}-{year}  ", date & 31))
    }

    pub fn print_time(&mut self) -> Outcome {
        let (hour, minute) = (self.given.a, self.given.y);
        if self.ay() == 0 {
            return self.print(&" ".repeat(8));
        }
        let half = if hour < 12 { "AM" } else { "PM" };
        self.print(&format!("{:2}:{minute:02} {half}", (hour + 11) % 12 + 1))
    }

    pub fn print_error(&mut self) -> Outcome {
        let kind = match self.a() {
            code::ABORTED => "",
            0x80.. => "error: ",
            _ => "ProDOS error: ",
        };
        self.print(&format!("\r*** {kind}{}\r", texts::error(self.a())))
    }
}
