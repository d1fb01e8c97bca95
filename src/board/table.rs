//! A struct that must be written as a table. Serde would also fill it from a list, by position.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::MapAccessDeserializer;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

struct Table<Keys>(PhantomData<Keys>);

impl<'de, Keys: Deserialize<'de>> Visitor<'de> for Table<Keys> {
    type Value = Keys;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a table, with a key for each entry")
    }

    fn visit_map<Map: MapAccess<'de>>(self, map: Map) -> Result<Keys, Map::Error> {
        Keys::deserialize(MapAccessDeserializer::new(map))
    }
}

/// For `deserialize_with`.
pub fn read<'de, Source: Deserializer<'de>, Keys: Deserialize<'de>>(
    source: Source,
) -> Result<Keys, Source::Error> {
    source.deserialize_map(Table(PhantomData))
}
