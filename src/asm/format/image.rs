//! Bytes at addresses.

use std::ops::{Range, RangeInclusive};

use crate::source::Diagnostic;

const MEMORY_SIZE: usize = 0x1_0000;
const RESET_VECTOR: u16 = 0xFFFC;
/// What an erased ROM holds.
const ERASED: u8 = 0xFF;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub address: u16,
    pub bytes: Vec<u8>,
}

impl Segment {
    /// Fails if the bytes would run past $FFFF.
    pub fn new(address: usize, bytes: &[u8]) -> Result<Self, Diagnostic> {
        match u16::try_from(address) {
            Ok(start) if address + bytes.len() <= MEMORY_SIZE => Ok(Self {
                address: start,
                bytes: bytes.into(),
            }),
            _ => Err(Diagnostic::new(format!(
                "the data at ${address:04X} goes past $FFFF"
            ))),
        }
    }

    pub fn range(&self) -> Range<usize> {
        self.address.into()..usize::from(self.address) + self.bytes.len()
    }

    /// Sorts segments and merges those that touch. Where they overlap, the later one wins.
    pub fn join(pieces: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut memory = vec![None; MEMORY_SIZE];
        for piece in pieces {
            let cells = memory[piece.address.into()..].iter_mut();
            cells
                .zip(piece.bytes)
                .for_each(|(cell, byte)| *cell = Some(byte));
        }
        let mut segments = Vec::new();
        let mut address = 0;
        for run in memory.chunk_by(|left, right| left.is_some() == right.is_some()) {
            if run[0].is_some() {
                let bytes = run.iter().flatten().copied().collect();
                segments.push(Self {
                    address: address as u16,
                    bytes,
                });
            }
            address += run.len();
        }
        segments
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    pub segments: Vec<Segment>,
    /// Where execution begins.
    pub start: u16,
    /// The addresses of the ROM chip, all of which a raw file covers.
    pub span: Option<RangeInclusive<u16>>,
    /// What a raw file holds between the segments.
    pub fill: u8,
}

impl Image {
    /// With no `start`, it begins where its reset vector points, or else at its lowest address.
    pub fn new(pieces: Vec<Segment>, start: Option<u16>) -> Self {
        let mut image = Self {
            segments: Segment::join(pieces),
            start: 0,
            span: None,
            fill: ERASED,
        };
        image.start = start.unwrap_or_else(|| image.implied_start());
        image
    }

    /// The start address for a file that states none.
    pub(super) fn implied_start(&self) -> u16 {
        match (self.byte(RESET_VECTOR), self.byte(RESET_VECTOR + 1)) {
            (Some(low), Some(high)) => u16::from_le_bytes([low, high]),
            _ => self
                .segments
                .iter()
                .map(|segment| segment.address)
                .min()
                .unwrap_or(0),
        }
    }

    pub fn byte(&self, address: u16) -> Option<u8> {
        self.segments.iter().rev().find_map(|segment| {
            let offset = address.checked_sub(segment.address)?;
            segment.bytes.get(usize::from(offset)).copied()
        })
    }

    /// The addresses that a raw file covers: the span, and every segment.
    pub fn extent(&self) -> Range<usize> {
        let span = self
            .span
            .iter()
            .map(|span| usize::from(*span.start())..usize::from(*span.end()) + 1);
        let parts = self.segments.iter().map(Segment::range).chain(span);
        let cover = |all: Range<usize>, part: Range<usize>| {
            all.start.min(part.start)..all.end.max(part.end)
        };
        parts
            .filter(|part| !part.is_empty())
            .reduce(cover)
            .unwrap_or_default()
    }

    /// The data in pieces of at most `size` bytes, each with its address.
    pub fn chunks(&self, size: usize) -> impl Iterator<Item = (u16, &[u8])> {
        self.segments.iter().flat_map(move |segment| {
            let addresses = segment.range().step_by(size).map(|address| address as u16);
            addresses.zip(segment.bytes.chunks(size))
        })
    }
}
