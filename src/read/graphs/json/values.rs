//! Turns JSON's values into cells.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::error::Result;

pub(super) const ID_KEYS: [&str; 2] = ["id", "key"];

pub(super) type Record = Map<String, Value>;

/// Replaces NaN and Infinity, which Python writes but JSON lacks, with null.
pub(super) fn without_nan(content: &str) -> Cow<'_, str> {
    if !content.contains("NaN") && !content.contains("Infinity") {
        return content.into();
    }
    let mut replaced = String::new();
    let mut in_string = false;
    for part in content.split_inclusive('"') {
        match in_string {
            true => replaced.push_str(part),
            false => replaced.push_str(
                &["NaN", "-Infinity", "Infinity"]
                    .iter()
                    .fold(part.to_owned(), |part, word| part.replace(word, "null")),
            ),
        }
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
        in_string ^= backslashes % 2 == 0;
    }
    replaced.into()
}

pub(super) fn parse_shallow<'a, T: Deserialize<'a>>(raw: &'a RawValue) -> Option<T> {
    serde_json::from_str(raw.get()).ok()
}

/// Returns a value as the text of a cell. An object that stands for a node gives its id.
pub(super) fn cell_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::String(text) => text.into(),
        Value::Null => "".into(),
        Value::Object(node) => ID_KEYS
            .iter()
            .chain(&["name"])
            .find_map(|key| node.get(*key))
            .map_or("".into(), cell_text),
        other => other.to_string().into(),
    }
}

/// Interprets `directed`, or graphology's `options`, where each edge of a mixed graph has a
/// direction unless it says otherwise.
pub(super) fn direction(value: &Value) -> Option<bool> {
    let by_type = || value["type"].as_str().map(|kind| kind != "undirected");
    value.as_bool().or(value["directed"].as_bool()).or_else(by_type)
}

/// Returns the line on which `raw` starts. It must be a slice of `content`.
pub(super) fn line_of(raw: &RawValue, content: &str) -> usize {
    1 + content[..raw.get().as_ptr().addr() - content.as_ptr().addr()].matches('\n').count()
}

/// Calls `set` with each title and cell. A list gives several cells, and an object several titles.
pub(super) fn for_each_cell(
    record: &Record,
    set: &mut dyn FnMut(&str, &str) -> Result<()>,
) -> Result<()> {
    record.iter().try_for_each(|(name, value)| match value {
        Value::Array(items) => items.iter().try_for_each(|item| set(name, &cell_text(item))),
        Value::Object(inner) => inner
            .iter()
            .try_for_each(|(key, value)| set(&format!("{name}.{key}"), &cell_text(value))),
        _ => set(name, &cell_text(value)),
    })
}
