//! The entry points, and the routines that are too small for a file of their own.

use super::DavexFault;
use super::call::{Call, Outcome};
use super::memory_map::{ALIASES, HISTORY, MLI, POLL_COUNT, TYPE_CODES, TYPE_NAMES};
use super::texts::code;
use crate::emulator::flag;

const VERSION: u16 = 0x1400;

impl<'a> Call<'a> {
    pub fn routine(address: u16) -> Option<fn(&mut Call<'a>) -> Outcome> {
        Some(match address {
            0xB000 => Self::parameter_by_letter,
            0xB003 => Self::parameter_by_number,
            0xB006 => Self::print_inline_text,
            0xB009 => Self::print_file_type,
            0xB00C => Self::print_access,
            0xB00F => |call| call.print(&call.ay().to_string()),
            0xB012 => |call| call.print_number(0),
            0xB015 => |call| call.print_number(8),
            0xB018 => Self::print_counted,
            0xB01B => Self::build_local_path,
            0xB01E => Self::print_slot_and_drive,
            0xB024 => Self::redirect,
            0xB027 => Self::percent,
            0xB02A => |call| call.ask_yes_or_no(None),
            0xB02D => Self::read_line,
            0xB030 => |call| call.print("\x07"),
            0xB033 => Self::lower_case,
            0xB036 => |call| call.print(if call.ay() == 1 { "" } else { "s" }),
            0xB039 => Self::check_wait,
            0xB03C => Self::print_date,
            0xB03F => Self::print_time,
            0xB042 => |call| Err(DavexFault::Aborted(call.a()).into()),
            0xB045 => Self::print_error,
            0xB048 => |_| Err(DavexFault::Failed.into()),
            0xB04B => Self::print_number_in_field,
            0xB04E => Self::open_directory,
            0xB051 => Self::close_directory,
            0xB054 => Self::read_directory,
            0xB057 => Self::edit_path,
            0xB05A => Self::manage_memory,
            0xB05D => Self::poll,
            0xB060 => |call| call.print(&format!("v{}.{}", call.a() >> 4, call.a() & 15)),
            0xB063 => Self::push_level,
            0xB066 => Self::open_text,
            0xB069 => Self::read_text,
            0xB06C => Self::read_key,
            0xB06F => Self::mark_dirty,
            0xB072 => Self::count_parameters,
            0xB075 => |call| call.ask_yes_or_no(Some(call.a() & 0x7F)),
            0xB078 => Self::open_subdirectory,
            0xB07B => Self::describe_shell,
            MLI => Self::call_prodos,
            0xFB5B => Self::monitor_set_row,
            0xFC58 => Self::monitor_home,
            0xFD8E => |call| call.monitor_print("\r"),
            0xFDDA => |call| call.monitor_print(&format!("{:02X}", call.a())),
            0xFDED => Self::monitor_character,
            _ => return None,
        })
    }

    fn redirect(&mut self) -> Outcome {
        let change = self.a() as i8;
        let davex = &mut *self.davex;
        davex.suspensions = davex.suspensions.saturating_add_signed(change);
        let output = davex.output_redirected && davex.suspensions == 0;
        let input = self.reads_exec_file();
        self.load_a(u8::from(output) << 7 | u8::from(input) << 6);
        self.set_flag(flag::OVERFLOW, input);
        Ok(())
    }

    fn percent(&mut self) -> Outcome {
        let Call { given, .. } = *self;
        let whole = u32::from(given.a) << 16 | u32::from(given.x) << 8 | u32::from(given.y);
        let part = self.take_number();
        let rounded_up = (100 * part + whole.saturating_sub(1)).checked_div(whole);
        self.set_a(rounded_up.and_then(|n| n.try_into().ok()).unwrap_or(0));
        Ok(())
    }

    fn lower_case(&mut self) -> Outcome {
        self.keep_index_registers();
        self.set_a((self.a() & 0x7F).to_ascii_lowercase() | 0x80);
        Ok(())
    }

    fn poll(&mut self) -> Outcome {
        self.out = self.given;
        let count = self.machine.peek_word(POLL_COUNT);
        self.machine.poke_word(POLL_COUNT, count.wrapping_add(1));
        Ok(())
    }

    fn mark_dirty(&mut self) -> Outcome {
        self.davex.dirty = true;
        Ok(())
    }

    fn describe_shell(&mut self) -> Outcome {
        let (value, pages) = match self.given.x {
            0 => (VERSION, 0),
            1 => (ALIASES, 3),
            2 => (HISTORY, 1),
            3 => (TYPE_CODES, self.out.x),
            4 => (TYPE_NAMES, self.out.x),
            _ => {
                self.set_flag(flag::CARRY, true);
                return Ok(());
            }
        };
        self.set_ay(value);
        self.out.x = pages;
        self.report(Ok(()));
        Ok(())
    }

    fn manage_memory(&mut self) -> Outcome {
        let (pages, free) = (self.a(), self.davex.free_pages.clone());
        self.report(Ok(()));
        match self.given.x {
            0xC4 => self.set_a(free.start),
            0xCA => self.set_a(free.len() as u8),
            0xC8 if usize::from(pages) >= free.len() => self.report(Err(code::OUT_OF_MEMORY)),
            0xC8 => {
                self.set_a(free.start);
                self.davex.free_pages.start += pages;
            }
            0xCB => self.davex.free_pages.end = pages,
            0xCC => self.davex.free_pages = super::memory_map::FIRST_FREE_PAGE..0xB0,
            _ => return Err(self.mistake("has an unknown request in X")),
        }
        Ok(())
    }
}
