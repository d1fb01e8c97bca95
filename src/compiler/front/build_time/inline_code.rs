//! Checks that machine code within a colon definition keeps no state across Forth code.
//!
//! At the prompt it lies between the code of the words around it. At build time it becomes a
//! subroutine, with a return address on the CPU's stack, and the code around it may use any register.

use std::collections::{BTreeMap, BTreeSet};

use crate::compiler::ir::{Byte, Origin, TableId};
use crate::isa::Mnemonic::{self, *};
use crate::isa::{self, Cpu, Decoded, Disassembler, Mode, Widths};

/// The page of the 6502's stack.
const STACK_PAGE: u32 = 0x100;

pub struct InlineCode<'a> {
    pub cpu: Cpu,
    pub table: TableId,
    pub bytes: &'a [Byte],
    /// The offsets at which the assembler has started an instruction.
    pub starts: &'a BTreeSet<usize>,
    /// Whether Forth code lies between it and earlier machine code of its definition.
    pub resumes: bool,
    pub ends_word: bool,
}

/// How things stand at an instruction.
#[derive(Clone, Copy)]
struct State {
    offset: usize,
    widths: Widths,
    /// The bytes that the code has on the CPU's stack.
    pushed: i32,
    least_pushed: i32,
    /// What `pushed` was when the stack pointer was last read.
    pushed_when_read: Option<i32>,
    x_is_stack_pointer: bool,
    /// It has set the stack pointer to something that it did not read here.
    has_other_stack: bool,
    has_set_a: bool,
    has_set_y: bool,
    has_set_carry: bool,
    is_decimal: bool,
}

#[derive(Default)]
struct Findings {
    pushes: bool,
    pulls: bool,
    /// Paths meet with different depths, as in a loop that pushes, so the count is not to be trusted.
    is_irregular: bool,
    by_count: Option<&'static str>,
    leaves_caller: bool,
    /// It returns to an address that it has pushed.
    jumps_by_return: bool,
}

const LEAVES_BYTES: &str = "leaves bytes on the CPU's stack";
const TAKES_BYTES: &str = "uses bytes on the CPU's stack that it has not pushed";

impl InlineCode<'_> {
    /// Fails with what the code does that a subroutine cannot.
    pub fn check(&self) -> Result<(), &'static str> {
        match self.walk()? {
            Findings {
                is_irregular: false,
                by_count,
                ..
            } => by_count.map_or(Ok(()), Err),
            Findings {
                pushes: true,
                pulls: false,
                ..
            } => Err(LEAVES_BYTES),
            Findings {
                pushes: false,
                pulls: true,
                ..
            } => Err(TAKES_BYTES),
            _ => Ok(()),
        }
    }

    /// Whether, as a word of its own, it drops its return address and returns by the next.
    pub fn leaves_caller(&self) -> bool {
        self.walk()
            .is_ok_and(|findings| findings.leaves_caller && !findings.is_irregular)
    }

    pub fn jumps_indirectly(&self) -> bool {
        let codes = self
            .starts
            .iter()
            .filter_map(|&start| self.bytes.get(start));
        let codes = BTreeSet::from_iter(codes.map(|byte| byte.value()));
        let mut opcodes = isa::opcodes(self.cpu).filter(|opcode| codes.contains(&opcode.code));
        opcodes.any(|opcode| opcode.mnemonic.jumps_indirectly(opcode.mode))
            || self.walk().is_ok_and(|findings| findings.jumps_by_return)
    }

    fn walk(&self) -> Result<Findings, &'static str> {
        let values = Vec::from_iter(self.bytes.iter().map(|byte| byte.value()));
        let mut pending = vec![State {
            offset: 0,
            widths: Widths::usual(self.cpu),
            pushed: 0,
            least_pushed: 0,
            pushed_when_read: None,
            x_is_stack_pointer: false,
            has_other_stack: false,
            has_set_a: !self.resumes,
            // The 65816 has the top cell in Y.
            has_set_y: !self.resumes || self.cpu == Cpu::W65816,
            has_set_carry: !self.resumes,
            is_decimal: false,
        }];
        let (mut depths, mut findings) = (BTreeMap::new(), Findings::default());
        while let Some(mut state) = pending.pop() {
            if let Some(earlier) = depths.insert(state.offset, state.pushed) {
                findings.is_irregular |= earlier != state.pushed;
                continue;
            }
            let rest = Disassembler::new(self.cpu, &values[state.offset..], state.offset as u32);
            match rest.with_widths(state.widths).next() {
                Some(decoded) => {
                    state.step(&decoded, &mut findings)?;
                    let next = self.successors(&decoded)?.into_iter();
                    pending.extend(next.map(|offset| State { offset, ..state }));
                }
                None if state.has_other_stack => return Err("moves the CPU's stack pointer"),
                None if !self.ends_word && state.is_decimal => {
                    return Err("leaves the CPU in decimal mode for Forth code");
                }
                None if state.pushed > 0 => {
                    findings.by_count = Some(LEAVES_BYTES);
                    findings.jumps_by_return |= state.pushed >= 2;
                }
                None => findings.leaves_caller |= state.has_dropped_return_address(),
            }
        }
        Ok(findings)
    }

    fn successors(&self, decoded: &Decoded) -> Result<Vec<usize>, &'static str> {
        let (at, end) = (decoded.address as usize, self.bytes.len());
        let next = at + decoded.bytes.len();
        let Some(opcode) = decoded.opcode else {
            return Ok(Vec::new());
        };
        let relative = [Mode::Relative, Mode::RelativeLong, Mode::ZeroPageRelative];
        let operand = self.bytes.get(at + 1).map(|byte| byte.cell());
        let own = operand.filter(|cell| cell.origin == Origin::Table(self.table));
        let targets = match (opcode.mnemonic, decoded.target(), own) {
            (Jmp, Some(_), Some(own)) => vec![own.offset() as usize],
            (Jmp | Jml | Rts | Rtl | Rti, ..) if self.ends_word => Vec::new(),
            (Jmp | Jml | Rts | Rtl | Rti, ..) => {
                return Err("returns or jumps away, and so must end its word");
            }
            // Data for the routine may follow the call.
            (Jsr | Jsl | Brk | Cop, ..) if !self.starts.is_empty() => {
                vec![self.starts.range(next..).next().copied().unwrap_or(end)]
            }
            (Bra | Brl, Some(target), _) => vec![target as usize],
            (mnemonic, Some(target), _) if relative.contains(&opcode.mode) && mnemonic != Per => {
                vec![target as usize, next]
            }
            _ => vec![next],
        };
        match targets.iter().all(|&target| target <= end) {
            true => Ok(targets),
            false => Err("branches across Forth code"),
        }
    }
}

impl State {
    fn step(&mut self, decoded: &Decoded, findings: &mut Findings) -> Result<(), &'static str> {
        let Some(opcode) = decoded.opcode else {
            return Ok(());
        };
        let (mnemonic, mode, operand) = (opcode.mnemonic, opcode.mode, decoded.operand());
        self.follow_registers(mnemonic, mode)?;
        let change = pushed_by(mnemonic, self.widths);
        self.pushed += change;
        self.least_pushed = self.least_pushed.min(self.pushed);
        findings.leaves_caller |= mnemonic == Rts && self.has_dropped_return_address();
        findings.jumps_by_return |= mnemonic == Rts && self.pushed >= 2;
        findings.pushes |= change > 0;
        findings.pulls |= change < 0;
        let is_beyond =
            |depth: u32, pushed: Option<i32>| pushed.is_some_and(|it| depth as i32 > it);
        let looks_beyond = match mode {
            Mode::StackRelative | Mode::StackRelativeIndirectY => {
                is_beyond(operand, Some(self.pushed))
            }
            Mode::AbsoluteX if self.x_is_stack_pointer && decoded.cpu == Cpu::W65816 => {
                is_beyond(operand, self.pushed_when_read)
            }
            Mode::AbsoluteX if self.x_is_stack_pointer && operand & !0xff == STACK_PAGE => {
                is_beyond(operand - STACK_PAGE, self.pushed_when_read)
            }
            _ => false,
        };
        if (looks_beyond || self.pushed < 0) && !self.has_other_stack {
            findings.by_count = Some(TAKES_BYTES);
        }
        match (mnemonic, self.pushed_when_read) {
            (Tsx | Tsc, _) => self.pushed_when_read = Some(self.pushed),
            (Inx, Some(pushed)) if self.x_is_stack_pointer => {
                self.pushed_when_read = Some(pushed - 1)
            }
            (Dex, Some(pushed)) if self.x_is_stack_pointer => {
                self.pushed_when_read = Some(pushed + 1)
            }
            (Txs, Some(pushed)) if self.x_is_stack_pointer => self.pushed = pushed,
            // It has worked out a pointer from the one that it read.
            (Txs | Tcs, Some(_)) => {
                (findings.is_irregular, findings.pushes, findings.pulls) = (true, true, true);
            }
            (Txs | Tcs, None) => self.has_other_stack = true,
            _ => {}
        }
        let keeps_x = matches!(mnemonic, Inx | Dex) || !mnemonic.writes_x();
        self.x_is_stack_pointer = mnemonic == Tsx || self.x_is_stack_pointer && keeps_x;
        self.widths.track(mnemonic, operand as u8);
        Ok(())
    }

    fn has_dropped_return_address(&self) -> bool {
        self.pushed <= -2 && self.pushed == self.least_pushed && !self.has_other_stack
    }

    /// Pushing a register, only to pull it back, is no use of it.
    fn follow_registers(&mut self, mnemonic: Mnemonic, mode: Mode) -> Result<(), &'static str> {
        let reads_a = mode == Mode::Accumulator
            || matches!(
                mnemonic,
                Adc | And | Cmp | Eor | Ora | Sbc | Sta | Tax | Tay | Trb | Tsb
            );
        let reads_y = matches!(mode, Mode::AbsoluteY | Mode::ZeroPageY | Mode::IndirectY)
            || matches!(mnemonic, Cpy | Dey | Iny | Sty | Tya);
        if reads_a && !self.has_set_a || reads_y && !self.has_set_y {
            return Err("expects a register to keep its value across Forth code");
        }
        if matches!(mnemonic, Adc | Sbc | Bcc | Bcs) && !self.has_set_carry {
            return Err("expects the carry to keep its value across Forth code");
        }
        let calls = matches!(mnemonic, Jsr | Jsl);
        self.has_set_a |= calls || matches!(mnemonic, Lda | Pla | Tdc | Tsc | Txa | Tya);
        self.has_set_y |= calls || mnemonic.writes_y();
        let restores_flags = calls || matches!(mnemonic, Plp | Rep);
        self.has_set_carry |= restores_flags
            || matches!(
                mnemonic,
                Clc | Sec | Sep | Cmp | Cpx | Cpy | Asl | Lsr | Rol | Ror
            );
        self.is_decimal = mnemonic == Sed || self.is_decimal && mnemonic != Cld && !restores_flags;
        Ok(())
    }
}

/// Negative for a pull.
fn pushed_by(mnemonic: Mnemonic, widths: Widths) -> i32 {
    let bytes = match mnemonic {
        Pha | Pla => 1 + i32::from(widths.accumulator),
        Phx | Phy | Plx | Ply => 1 + i32::from(widths.index),
        Php | Plp | Phb | Plb | Phk => 1,
        Pea | Pei | Per | Phd | Pld => 2,
        _ => 0,
    };
    match mnemonic {
        Pla | Plx | Ply | Plp | Plb | Pld => -bytes,
        _ => bytes,
    }
}
