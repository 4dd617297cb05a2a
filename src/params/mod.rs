//! Parameters: described from a struct, checked once, and handed back as that struct.

mod auto;
mod declared;

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub(crate) use auto::Auto;
pub(crate) use declared::{declared_by, into_struct};

use crate::error::{Error, Result};

pub(crate) const AUTO: &str = "auto";

/// A parameter's value.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(untagged)]
pub(crate) enum Setting {
    Integer(u32),
    Float(f64),
    Boolean(bool),
    Text(String),
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(out),
            Self::Float(number) => number.fmt(out),
            Self::Boolean(flag) => flag.fmt(out),
            Self::Text(word) => word.fmt(out),
        }
    }
}

/// Values by name, in the order of their declaration.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Settings(
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, Setting>"))]
    pub  IndexMap<String, Setting>,
);

impl Settings {
    pub fn defaults(params: &[Param]) -> Self {
        Self(params.iter().map(|param| (param.name.clone(), param.default.clone())).collect())
    }

    /// Parses `text` and stores it as the value of `name`, which must be one of `params`. Errors
    /// name `owner`, the method or generator that has these parameters.
    pub fn set(&mut self, owner: &str, params: &[Param], name: &str, text: &str) -> Result<()> {
        let Some(param) = params.iter().find(|param| param.name == name) else {
            let known: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
            let known = known.join(", ");
            return Err(Error::Setting(format!(
                "{owner} has no parameter \"{name}\". It has {known}."
            )));
        };
        self.0.insert(param.name.clone(), param.parse(text)?);
        Ok(())
    }

    /// Collects the named values, and skips those that are `None`.
    pub fn of<const N: usize>(values: [(&str, Option<Setting>); N]) -> Self {
        Self(
            values
                .into_iter()
                .filter_map(|(name, value)| Some((name.to_owned(), value?)))
                .collect(),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Param {
    pub name: String,
    pub title: String,
    pub help: String,
    pub default: Setting,
    /// Whether the page puts the parameter in a collapsed section.
    pub advanced: bool,
    pub accepts: ParamKind,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum ParamKind {
    Number {
        min: f64,
        max: f64,
        whole: bool,
        auto: bool,
    },
    Choice {
        options: Vec<Alternative>,
    },
    Flag,
    /// Names of concepts, with `;` between them.
    Topics,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Alternative {
    pub value: String,
    pub title: String,
}

impl fmt::Display for ParamKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number { min, max, whole, auto } => {
                let noun = if *whole { "a whole number" } else { "a number" };
                write!(out, "{noun} from {min} to {max}{}", if *auto { ", or auto" } else { "" })
            }
            Self::Flag => "true or false".fmt(out),
            Self::Topics => "concepts with ; between them, or auto".fmt(out),
            Self::Choice { options } => {
                let values: Vec<&str> =
                    options.iter().map(|option| option.value.as_str()).collect();
                values.join(" or ").fmt(out)
            }
        }
    }
}

impl Param {
    pub fn parse(&self, text: &str) -> Result<Setting> {
        let word = text.trim().to_lowercase();
        let setting = match self.accepts {
            ParamKind::Number { auto: true, .. } if word == AUTO => Some(Setting::Text(word)),
            ParamKind::Number { min, max, whole, .. } => {
                match word.parse::<f64>().ok().filter(|number| (min..=max).contains(number)) {
                    Some(number) if !whole => Some(Setting::Float(number + 0.0)),
                    Some(number) if number.fract() == 0.0 => Some(Setting::Integer(number as u32)),
                    _ => None,
                }
            }
            ParamKind::Flag => match word.as_str() {
                "true" | "on" | "yes" | "1" => Some(Setting::Boolean(true)),
                "false" | "off" | "no" | "0" => Some(Setting::Boolean(false)),
                _ => None,
            },
            ParamKind::Topics => (!word.is_empty()).then(|| Setting::Text(text.trim().to_owned())),
            ParamKind::Choice { ref options } => {
                options.iter().any(|option| option.value == word).then_some(Setting::Text(word))
            }
        };
        let Self { name, accepts, .. } = self;
        setting.ok_or_else(|| Error::Setting(format!("{name} must be {accepts}, not \"{text}\".")))
    }
}
