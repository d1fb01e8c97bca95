//! Ranges of addresses, written `"$8000-$FFFF"`.

use std::ops::RangeInclusive;

use serde::{Deserialize, Deserializer};

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String", bound = "Address: TryFrom<u32>")]
pub struct Region<Address = u16>(pub RangeInclusive<Address>);

impl<Address: TryFrom<u32>> TryFrom<String> for Region<Address> {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let number = |part: &str| u32::from_str_radix(part.trim().strip_prefix('$')?, 16).ok();
        let (first, last) = text
            .split_once('-')
            .and_then(|(first, last)| number(first).zip(number(last)))
            .ok_or_else(|| format!("`{text}` is not a range such as \"$8000-$FFFF\""))?;
        if first > last {
            return Err(format!("`{text}` ends before it begins"));
        }
        match (Address::try_from(first), Address::try_from(last)) {
            (Ok(start), Ok(end)) if last < 1 << 24 => Ok(Self(start..=end)),
            _ => Err(format!("`{text}` runs past the end of memory")),
        }
    }
}

/// For `deserialize_with`.
pub fn read<'de, Source: Deserializer<'de>>(
    source: Source,
) -> Result<RangeInclusive<u16>, Source::Error> {
    Region::deserialize(source).map(|region| region.0)
}

/// The same for a key that may be left out.
pub fn read_some<'de, Source: Deserializer<'de>>(
    source: Source,
) -> Result<Option<RangeInclusive<u16>>, Source::Error> {
    read(source).map(Some)
}

pub fn overlap(left: &RangeInclusive<u16>, right: &RangeInclusive<u16>) -> bool {
    left.start() <= right.end() && right.start() <= left.end()
}

pub fn encloses(outer: &RangeInclusive<u16>, inner: &RangeInclusive<u16>) -> bool {
    outer.contains(inner.start()) && outer.contains(inner.end())
}

/// What is left of `whole`, lowest first.
pub fn subtract(
    whole: RangeInclusive<u16>,
    cuts: impl IntoIterator<Item = RangeInclusive<u16>>,
) -> Vec<RangeInclusive<u16>> {
    cuts.into_iter().fold(vec![whole], |parts, cut| {
        let pieces = |part: RangeInclusive<u16>| {
            let (start, end) = part.into_inner();
            let below = cut.start().checked_sub(1).map(|last| start..=end.min(last));
            let above = cut.end().checked_add(1).map(|first| start.max(first)..=end);
            below.into_iter().chain(above)
        };
        let pieces = parts.into_iter().flat_map(pieces);
        pieces.filter(|piece| !piece.is_empty()).collect()
    })
}
