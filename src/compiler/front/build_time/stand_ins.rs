//! What some words of the library do while the user's files are read, where their Forth would work
//! on the target's headers, input or buffers. A build that lacks such a word has no stand-in for it.

use super::{Action, BuildTimeWord, forgetting, headers};
use crate::compiler::front::Front;
use crate::compiler::front::fault::{Fault, Outcome};
use crate::compiler::ir::{Byte, Cell, Known, Origin};

/// Of each buffer that stands in for one outside data space.
const BUFFER_SIZE: usize = 258;

const STAND_INS: &[(&str, Action)] = &[
    ("cs-pick", |f| {
        let at = f.pop_structure_index()?;
        f.push_all(&[f.stack[at], f.stack[at + 1]])
    }),
    ("cs-roll", |f| {
        let at = f.pop_structure_index()?;
        f.stack[at..].rotate_left(2);
        Ok(())
    }),
    ("clear-stack", |f| {
        f.stack.clear();
        Ok(())
    }),
    ("rdrop", |f| f.pop_return().map(drop)),
    // The input.
    ("skip-delimiters", |f| {
        let ends = f.pop_delimiter()?;
        f.skip_while(ends);
        Ok(())
    }),
    ("input-place", |f| {
        f.push_all(&[
            f.input().serial.into(),
            (f.input().position.line as u16).into(),
        ])
    }),
    ("seek-input", |f| {
        let [serial, line] = f.take()?;
        let found = serial.value == f.input().serial && f.seek_line(line.value)?;
        f.push(Cell::flag(found))
    }),
    ("input!", |f| {
        let address = f.stack[f.below_top(1)?];
        let text = f.pop_string()?;
        let [_, offset] = f.take()?;
        (f.input_mut().text, f.input_mut().address) = (text, Some(address));
        f.set_variable(f.to_in, offset.value);
        Ok(())
    }),
    // Strings, which have no order among other addresses yet.
    ("no-pieces", |f| f.push_string(&[])),
    ("add-piece", |f| {
        let (piece, earlier) = (f.pop_string()?, f.pop_string()?);
        f.push_string(&[earlier, piece].concat())
    }),
    ("overlap?", |f| {
        let [a, a_length, b, b_length] = f.take()?;
        let is_together = a.origin == b.origin || a.known().and(b.known()).is_some();
        let starts_within =
            |x: Cell, y: Cell, length: Cell| x.value.wrapping_sub(y.value) < length.value;
        let overlap = starts_within(a, b, b_length) || starts_within(b, a, a_length);
        f.push(Cell::flag(is_together && overlap))
    }),
    ("transient", |f| {
        let length = f.pop_number()?;
        let buffer = f
            .program
            .memory
            .add_buffer(vec![Byte::Unset; length.into()]);
        f.push(buffer)
    }),
    ("move-dictionary-end", Front::move_heap_edge),
    ("no-storage", no_storage),
    ("transfer", no_storage),
    ("?level", no_storage),
    ("start-definition", |_| {
        Err(Fault::target_only("it lays down the target's own code"))
    }),
    ("quit", |_| {
        Err(Fault::target_only("there is no prompt to go to"))
    }),
];

/// For a system whose buffers move with `here`, or are its operating system's.
const BUFFERS: &[(&str, Action)] = &[
    ("word-buffer", |f| f.push_buffer(0)),
    ("hold-end", |f| f.push_buffer(BUFFER_SIZE)),
    ("scratch-line", |f| f.push_buffer(0)),
];

fn no_storage(_: &mut Front) -> Outcome {
    Err(Fault::target_only("it needs the board's storage"))
}

impl Front {
    pub(in crate::compiler::front) fn install_stand_ins(&mut self) {
        for &(name, run) in [STAND_INS, BUFFERS, headers::STAND_INS].concat().iter() {
            let Some(word) = self.program.resolve_source_name(name) else {
                continue;
            };
            let address = self.program[word].literal().map(|cell| cell.origin);
            if !matches!(address, Some(Origin::Data(_))) && !self.is_drivers_own(word) {
                self.actions.insert(word, BuildTimeWord::new(name, run));
            }
        }
        if let Some(word) = self.first_definition(Known::UnlinkFrom) {
            self.actions.insert(word, forgetting::UNLINK_HEADERS);
        }
    }

    fn push_buffer(&mut self, offset: usize) -> Outcome {
        let memory = &mut self.program.memory;
        let fresh = || memory.add_buffer([Byte::Unset; BUFFER_SIZE]);
        let buffer = *self.buffer.get_or_insert_with(fresh);
        self.push(buffer.plus(offset as u16))
    }

    /// Takes u, and gives the index in the stack of the control structure that is u below the top.
    fn pop_structure_index(&mut self) -> Outcome<usize> {
        let depth = usize::from(self.pop_number()?);
        self.below_top(2 * depth + 1)
    }

    /// The library finds the heap by `dictionary-end`, which thereby leads to all that it holds.
    fn move_heap_edge(&mut self) -> Outcome {
        let bytes = self.pop_number()? as i16;
        let start = self.program.memory.move_heap_edge(bytes.into());
        let start = start.ok_or_else(|| self.no_room(-isize::from(bytes)))?;
        let slack = self.program.value(Known::DictionarySlack);
        let end = start.plus(slack.map_or(0, |slack| slack.value.wrapping_neg()));
        Ok(self.program.preset(Known::DictionaryEnd, 0, end)?)
    }
}
