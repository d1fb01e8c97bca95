//! The entry points, and the routines that are too small for a file of their own.

use super::DavexFault;
use super::memory_map::{
    ALIASES, FILE_BUFFER, HISTORY, NUMBER, POLL_COUNT, TYPE_CODES, TYPE_NAMES, entry,
};
use super::texts::code;
use super::{Call, Outcome};
use crate::emulator::flag;
use crate::emulator::os::prodos::{MLI, address};

const VERSION: u16 = 0x1400;
const MONITOR_CROUT: u16 = 0xFD8E;
const MONITOR_PRBYTE: u16 = 0xFDDA;

type Routine = fn(&mut Call) -> Outcome;

#[rustfmt::skip]
const ROUTINES: &[(u16, Routine)] = &[
    (entry("xgetparm_ch"), |call| call.parameter_by_letter()),
    (entry("xgetparm_n"), |call| call.parameter_by_number()),
    (entry("xmess"), |call| call.print_inline_text()),
    (entry("xprint_ftype"), |call| call.print_file_type()),
    (entry("xprint_access"), |call| call.print_access()),
    (entry("xprdec_2"), |call| call.print(&call.ay().to_string())),
    (entry("xprdec_3"), |call| call.print_number(0)),
    (entry("xprdec_pad"), |call| call.print_number(8)),
    (entry("xprint_path"), |call| call.print_counted()),
    (entry("xbuild_local"), |call| call.build_local_path()),
    (entry("xprint_sd"), |call| call.print_slot_and_drive()),
    (entry("xredirect"), |call| call.redirect()),
    (entry("xpercent"), |call| call.percent()),
    (entry("xyesno"), |call| call.ask_yes_or_no(None)),
    (entry("xgetln"), |call| call.read_line()),
    (entry("xbell"), |call| call.print("\x07")),
    (entry("xdowncase"), |call| call.lower_case()),
    (entry("xplural"), |call| call.print(if call.ay() == 1 { "" } else { "s" })),
    (entry("xcheck_wait"), |call| call.check_wait()),
    (entry("xpr_date_ay"), |call| call.print_date()),
    (entry("xpr_time_ay"), |call| call.print_time()),
    (entry("xprodos_err"), |call| Err(DavexFault::Aborted(call.a()).into())),
    (entry("xprodos_er"), |call| call.print_error()),
    (entry("xerr"), |_| Err(DavexFault::Failed.into())),
    (entry("xprdec_pady"), |call| call.print_number_in_field()),
    (entry("xdir_setup"), |call| call.open_directory()),
    (entry("xdir_finish"), |call| call.close_directory()),
    (entry("xread1dir"), |call| call.read_directory()),
    (entry("xpmgr"), |call| call.edit_path()),
    (entry("xmmgr"), |call| call.manage_memory()),
    (entry("xpoll_io"), |call| call.poll()),
    (entry("xprint_ver"), |call| call.print(&format!("v{}.{}", call.a() >> 4, call.a() & 15))),
    (entry("xpush_level"), |call| call.push_level()),
    (entry("xfman_open"), |call| call.open_text()),
    (entry("xfman_read"), |call| call.read_text()),
    (entry("xrdkey"), |call| call.read_key()),
    (entry("xdirty"), |call| call.mark_dirty()),
    (entry("xgetnump"), |call| call.count_parameters()),
    (entry("xyesno2"), |call| call.ask_yes_or_no(Some(call.a() & 0x7F))),
    (entry("xdir_setup2"), |call| call.open_subdirectory()),
    (entry("xshell_info"), |call| call.describe_shell()),
    (MLI, |call| call.call_prodos()),
    (address("monitor-tabv"), |call| call.monitor_set_row()),
    (address("monitor-home"), |call| call.monitor_home()),
    (MONITOR_CROUT, |call| call.monitor_print("\r")),
    (MONITOR_PRBYTE, |call| call.monitor_print(&format!("{:02X}", call.a()))),
    (address("monitor-cout"), |call| call.monitor_character()),
];

pub fn routine_at(address: u16) -> Option<Routine> {
    let found = ROUTINES.iter().find(|(entry, _)| *entry == address);
    found.map(|&(_, routine)| routine)
}

impl Call<'_> {
    /// Takes `xnum`, which no call leaves as it was.
    pub fn take_number(&mut self) -> u32 {
        let [low, middle, high] = [0, 1, 2].map(|offset| self.machine.peek(NUMBER + offset));
        (NUMBER..NUMBER + 3).for_each(|address| self.spoil(address));
        u32::from_le_bytes([low, middle, high, 0])
    }

    fn open_text(&mut self) -> Outcome {
        let path = self.read_counted(self.ay())?;
        let reference = self.open_file(&path, FILE_BUFFER)?;
        self.set_a(reference.map_err(DavexFault::Aborted)?);
        self.report(Ok(()));
        Ok(())
    }

    fn read_text(&mut self) -> Outcome {
        let reference = self.a();
        let file = self.state.prodos.files.get(reference);
        let read = file.and_then(|file| file.read(1));
        let status = read.map(|bytes| self.set_a(bytes[0] | 0x80));
        self.report(status);
        Ok(())
    }

    fn redirect(&mut self) -> Outcome {
        let change = self.a() as i8;
        let davex = &mut *self.state;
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
        self.state.dirty = true;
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
        let (pages, free) = (self.a(), self.state.free_pages.clone());
        self.report(Ok(()));
        match self.given.x {
            0xC4 => self.set_a(free.start),
            0xCA => self.set_a(free.len() as u8),
            0xC8 if usize::from(pages) >= free.len() => self.report(Err(code::OUT_OF_MEMORY)),
            0xC8 => {
                self.set_a(free.start);
                self.state.free_pages.start += pages;
            }
            0xCB => self.state.free_pages.end = pages,
            0xCC => self.state.free_pages = super::memory_map::FIRST_FREE_PAGE..0xB0,
            _ => return Err(self.mistake("has an unknown request in X")),
        }
        Ok(())
    }
}
