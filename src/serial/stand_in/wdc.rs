//! The binary monitor of WDC's W65C02SXB.

use super::{Ram, StandIn};
use crate::serial::upload::wdc::{
    IDENTIFY, IDENTITY_SIZE, READ, READY, REGISTERS, RUN, SXB, SYNC, WRITE,
};

#[derive(Default)]
pub struct Wdc {
    /// The bytes of the command in hand.
    command: Vec<u8>,
}

impl StandIn for Wdc {
    fn receive(&mut self, byte: u8, ram: &mut Ram, answer: &mut Vec<u8>) -> Option<u16> {
        self.command.push(byte);
        let mut start = None;
        match self.command[..] {
            [first] if first == SYNC[0] => return None,
            [_, second] if second == SYNC[1] => {
                answer.push(READY);
                return None;
            }
            [_, _, IDENTIFY] => {
                let mut identity = [0; IDENTITY_SIZE];
                identity[4] = SXB;
                answer.extend(identity);
            }
            [_, _, RUN] => {
                let pc = [6, 7].map(|at| ram.read(usize::from(REGISTERS) + at));
                start = Some(u16::from_le_bytes(pc));
            }
            [
                _,
                _,
                kind @ (READ | WRITE),
                a0,
                a1,
                a2,
                n0,
                n1,
                ref data @ ..,
            ] => {
                let address = u32::from_le_bytes([a0, a1, a2, 0]) as usize;
                let addresses = address..address + usize::from(u16::from_le_bytes([n0, n1]));
                if kind == READ {
                    answer.extend(addresses.map(|at| ram.read(at)));
                } else if data.len() < addresses.len() {
                    return None;
                } else {
                    addresses.zip(data).for_each(|(at, &it)| ram.write(at, it));
                }
            }
            [_, _, READ | WRITE, ..] => return None,
            _ => {}
        }
        self.command.clear();
        start
    }
}
