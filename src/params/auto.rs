//! Numbers that may be `auto`.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use super::{AUTO, Setting};

/// A number that the user may leave to the method.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Auto<T> {
    Choose,
    Given(T),
}

impl<T> Auto<T> {
    /// Returns `value` if the user left the choice to the method.
    pub fn chosen(self, value: Setting) -> Option<Setting> {
        self.given().is_none().then_some(value)
    }

    pub fn given(self) -> Option<T> {
        match self {
            Self::Choose => None,
            Self::Given(value) => Some(value),
        }
    }
}

impl<T: Serialize> Serialize for Auto<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Choose => AUTO.serialize(serializer),
            Self::Given(value) => value.serialize(serializer),
        }
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Auto<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            word if word == AUTO => Ok(Self::Choose),
            value => T::deserialize(value).map(Self::Given).map_err(serde::de::Error::custom),
        }
    }
}

impl<T: JsonSchema> JsonSchema for Auto<T> {
    fn schema_name() -> Cow<'static, str> {
        format!("Auto{}", T::schema_name()).into()
    }

    fn json_schema(generator: &mut SchemaGenerator) -> Schema {
        let mut schema = T::json_schema(generator);
        schema.insert(AUTO.into(), true.into());
        schema
    }
}
