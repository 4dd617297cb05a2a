//! Reads GML, in which each key has a value or a bracketed list of more keys.

use std::borrow::Cow;

use super::words::boolean;
use super::{GraphFile, entities};
use crate::error::{Error, Result};
use crate::read::files::text::Text;
use crate::read::limits;
use crate::wording::quoted;

/// NetworkX writes a list as a repeated key, and this before a sole item.
const LIST_START: &str = "_networkx_list_start";
/// Gephi writes the values of these keys without quotes, even if they hold spaces.
const ID_KEYS: [&str; 3] = ["id", "source", "target"];

enum Token<'a> {
    Open,
    Close,
    Word(&'a str),
    Quoted(&'a str),
}

struct Tokens<'a> {
    text: &'a Text<'a>,
    rest: &'a str,
    is_legacy: bool,
    is_from_gephi: bool,
}

type Pairs<'a> = Vec<(&'a str, Cow<'a, str>)>;

impl<'a> Tokens<'a> {
    fn line(&self) -> usize {
        self.text.line_at(self.text.content.len() - self.rest.len())
    }

    fn next(&mut self) -> Result<Option<Token<'a>>> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let rest = self.rest;
        let (token, length) = match rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                // Some programs escape a quote, and others end a path with a backslash.
                let is_end = |&offset: &usize| {
                    !rest[..offset].ends_with('\\') || rest[offset + 1..].starts_with('\n')
                };
                let end = rest[1..].match_indices('"').map(|(offset, _)| offset + 1).find(is_end);
                let end = end.ok_or_else(|| {
                    self.text.error(self.line(), "a quote opens here and is never closed.")
                })?;
                (Token::Quoted(&rest[1..end]), end + 1)
            }
            Some(_) => {
                let end = rest.find(|character: char| {
                    character.is_whitespace() || "[]\"".contains(character)
                });
                (Token::Word(&rest[..end.unwrap_or(rest.len())]), end.unwrap_or(rest.len()))
            }
        };
        self.rest = &rest[length..];
        Ok(Some(token))
    }

    /// Takes the rest of the line as the value of `key`, if it is an id with spaces and no quotes.
    fn take_spaced_id(&mut self, key: &str) -> Option<&'a str> {
        let before = &self.text.content[..self.text.content.len() - self.rest.len() - key.len()];
        let begins_line = || before.trim_end_matches([' ', '\t']).ends_with('\n');
        (!self.is_legacy && ID_KEYS.contains(&key) && begins_line()).then_some(())?;
        let line = self.rest.lines().next()?;
        let words: Vec<&str> = line.split_whitespace().collect();
        let is_key =
            |word: &&str| ID_KEYS.contains(word) || ["label", "value", "weight"].contains(word);
        // In `id 1 age 30`, more keys and values follow a number.
        let has_pairs = words.len() % 2 == 1 && words[0].parse::<i64>().is_ok();
        let is_plain =
            !line.contains(['"', '[', ']', '#']) && !words.iter().any(is_key) && !has_pairs;
        (words.len() > 1 && !words[0].starts_with('"') && (is_plain || self.is_from_gephi)).then(
            || {
                self.rest = &self.rest[line.len()..];
                line.trim()
            },
        )
    }

    /// Reads a list to its end, and returns its plain values. `read_nested` must read each list
    /// within it.
    fn read_list(
        &mut self,
        depth: usize,
        read_nested: &mut dyn FnMut(&mut Self, &'a str) -> Result<()>,
    ) -> Result<Pairs<'a>> {
        limits::NESTING.check(depth, self.text.name)?;
        let mut pairs = Vec::new();
        loop {
            let key = match self.next()? {
                Some(Token::Word(key)) => key,
                None if depth == 0 => return Ok(pairs),
                None => return Err(Error::in_file(self.text.name, "the file is cut short.")),
                Some(Token::Close) if depth > 0 => return Ok(pairs),
                _ => {
                    return Err(self
                        .text
                        .error(self.line(), "this is not valid GML: a key is missing."));
                }
            };
            if let Some(id) = self.take_spaced_id(key) {
                pairs.push((key, id.into()));
                continue;
            }
            match self.next()? {
                Some(Token::Open) => read_nested(self, key)?,
                Some(Token::Word(value)) => pairs.push((key, value.into())),
                Some(Token::Quoted(value)) => pairs.push((key, unescaped(value, self.is_legacy))),
                _ => {
                    return Err(self
                        .text
                        .error(self.line(), format!("{} has no value.", quoted(key))));
                }
            }
        }
    }

    /// Reads a list's plain values, and skips the lists within it, which describe its drawing.
    fn read_flat_list(&mut self, depth: usize) -> Result<Pairs<'a>> {
        self.read_list(depth, &mut |tokens, _| tokens.read_flat_list(depth + 1).map(drop))
    }
}

fn unescaped(value: &str, is_legacy: bool) -> Cow<'_, str> {
    let plain = match value.contains('&') {
        false => value.into(),
        // Version 1 knew only XML's entities, and left a string alone if it had any other &.
        true if is_legacy => quick_xml::escape::unescape(value).unwrap_or(value.into()),
        true => entities::decode(value).into(),
    };
    if plain.contains("\\\"") { plain.replace("\\\"", "\"").into() } else { plain }
}

pub(super) fn read(text: &Text, graph: &mut GraphFile) -> Result<()> {
    let mut graph_count = 0;
    let is_from_gephi = text.lines().take(3).any(|(_, line)| line == r#"Creator "Gephi""#);
    let mut tokens =
        Tokens { text, rest: &text.content, is_legacy: graph.is_legacy, is_from_gephi };
    tokens.read_list(0, &mut |tokens, key| {
        graph_count += usize::from(key.eq_ignore_ascii_case("graph"));
        if graph_count != 1 || !key.eq_ignore_ascii_case("graph") {
            return tokens.read_flat_list(1).map(drop);
        }
        let graph_attributes =
            tokens.read_list(1, &mut |tokens, key| read_element(tokens, key, graph))?;
        let is_set = |flag: &str| {
            graph_attributes.iter().any(|(key, value)| *key == flag && boolean(value) == Some(true))
        };
        (graph.directed, graph.is_multigraph) = (Some(is_set("directed")), is_set("multigraph"));
        Ok(())
    })?;
    graph.prefers_labels = true;
    graph.notes.extend(
        (graph_count > 1).then(|| format!("only the first of its {graph_count} graphs was read.")),
    );
    Ok(())
}

fn read_element(tokens: &mut Tokens, element: &str, graph: &mut GraphFile) -> Result<()> {
    let start = Tokens { ..*tokens };
    let pairs = tokens.read_flat_list(2)?;
    let get = |wanted: &str| {
        pairs.iter().find(|(key, _)| *key == wanted).map_or("", |(_, value)| &**value)
    };
    let pairs_except = |keys: &'static [&str]| {
        pairs.iter().filter(|(key, value)| !keys.contains(key) && *value != LIST_START)
    };
    match element {
        "node" if get("id").trim().is_empty() => {
            Err(start.text.error(start.line(), "this node has no id."))
        }
        "node" => {
            let node = graph.declare_node(get("id"))?;
            pairs_except(&["id"]).try_for_each(|(key, value)| graph.set_on_node(node, key, value))
        }
        "edge" => match graph.add_edge(["source", "target"].map(get), || start.line())? {
            Some(edge) => {
                graph.set_direction(edge, boolean(get("directed")));
                pairs_except(&["id", "source", "target", "directed"])
                    .try_for_each(|(key, value)| graph.set_on_edge(edge, key, value))
            }
            None => Ok(()),
        },
        _ => Ok(()),
    }
}
