//! Derives the descriptions of parameters from a struct, and fills that struct from their values.

use indexmap::IndexMap;
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{AUTO, Alternative, Param, ParamKind, Setting, Settings};
use crate::error::{Error, Result};

/// Describes each field of `P` as a parameter, from its JSON schema and its default.
pub(crate) fn declared_by<P: Default + Serialize + JsonSchema>() -> Vec<Param> {
    let inlined = SchemaSettings::default().with(|settings| settings.inline_subschemas = true);
    let schema = inlined.into_generator().into_root_schema_for::<P>().to_value();
    let defaults: IndexMap<String, Setting> =
        convert(&P::default()).expect("every parameter is a number, a flag or a word");
    let describe = |(name, default): (String, _)| {
        Param::from_schema(&name, &schema["properties"][&name], default)
    };
    defaults.into_iter().map(describe).collect()
}

pub(crate) fn into_struct<P: DeserializeOwned>(settings: &Settings) -> Result<P> {
    convert(settings).map_err(|cause| Error::Setting(cause.to_string()))
}

fn convert<To: DeserializeOwned>(from: &impl Serialize) -> serde_json::Result<To> {
    serde_json::from_value(serde_json::to_value(from)?)
}

impl Param {
    fn from_schema(name: &str, schema: &Value, default: Setting) -> Self {
        let text = |value: &Value| value.as_str().unwrap_or_default().replace('\n', " ");
        let choice = |option: &Value| Alternative {
            value: text(&option["const"]),
            title: text(&option["description"]),
        };
        let accepts = match schema["oneOf"].as_array() {
            Some(options) => ParamKind::Choice { options: options.iter().map(choice).collect() },
            None if schema["type"] == "boolean" => ParamKind::Flag,
            None if schema["type"] == "string" => ParamKind::Topics,
            None => ParamKind::Number {
                min: schema["minimum"].as_f64().unwrap_or(f64::MIN),
                max: schema["maximum"].as_f64().unwrap_or(f64::MAX),
                whole: schema["type"] == "integer",
                auto: schema[AUTO] == true,
            },
        };
        Self {
            name: name.into(),
            title: text(&schema["title"]),
            help: text(&schema["description"]),
            default,
            advanced: schema["advanced"] == true,
            accepts,
        }
    }
}
