//! Names from a fixed set, as people write them: `"65c02"`, `"65C02"`, `6502`.

use serde::de::{DeserializeOwned, Error, IntoDeserializer};
use serde::{Deserialize, Deserializer};
use toml::Value;

pub struct Keyword<Name>(pub Name);

impl<'de, Name: DeserializeOwned> Deserialize<'de> for Keyword<Name> {
    fn deserialize<Source: Deserializer<'de>>(source: Source) -> Result<Self, Source::Error> {
        let text = match Value::deserialize(source)? {
            Value::String(text) => text.to_lowercase(),
            Value::Integer(number) => number.to_string(),
            other => {
                let kind = other.type_str();
                return Err(Error::custom(format!("expected a name, not this {kind}")));
            }
        };
        Name::deserialize(text.into_deserializer()).map(Self)
    }
}

/// For `deserialize_with`.
pub fn read<'de, Source: Deserializer<'de>, Name: DeserializeOwned>(
    source: Source,
) -> Result<Name, Source::Error> {
    Keyword::deserialize(source).map(|keyword| keyword.0)
}
