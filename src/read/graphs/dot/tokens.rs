//! Splits DOT into ids and symbols, without its comments.

use std::borrow::Cow;

use crate::error::{Error, Result};
use crate::read::files::text::Text;

const SYMBOLS: [&str; 10] = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":"];

#[derive(Clone, Copy)]
pub(super) struct Tokens<'a> {
    text: &'a Text<'a>,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a Text<'a>) -> Self {
        let mut tokens = Self { text, rest: &text.content };
        tokens.advance(0);
        tokens
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn error(&self, cause: &str) -> Error {
        let line = self.text.line_at(self.text.content.trim_end().len().min(self.offset()));
        let cause = if self.is_at_end() { "the file is cut short" } else { cause };
        self.text.error(line, format!("this is not valid DOT: {cause}."))
    }

    fn offset(&self) -> usize {
        self.text.content.len() - self.rest.len()
    }

    /// Moves on by `length` bytes, and then to the start of the next token.
    fn advance(&mut self, length: usize) {
        self.rest = self.rest[length..].trim_start();
        while let Some((start, end)) = [("//", "\n"), ("#", "\n"), ("/*", "*/")]
            .into_iter()
            .find(|(start, _)| self.rest.starts_with(start))
        {
            self.rest =
                self.rest[start.len()..].split_once(end).map_or("", |(_, rest)| rest.trim_start());
        }
    }

    pub fn is_at(&self, symbol: &str) -> bool {
        self.rest.starts_with(symbol)
    }

    /// Takes the symbol if it comes next.
    pub fn take(&mut self, symbol: &str) -> bool {
        self.is_at(symbol).then(|| self.advance(symbol.len())).is_some()
    }

    /// Takes the keyword, in any case, if it comes next.
    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        self.word().eq_ignore_ascii_case(keyword).then(|| self.advance(keyword.len())).is_some()
    }

    /// The unquoted id that comes next, which is empty if there is none.
    fn word(&self) -> &'a str {
        let rest = self.rest;
        let is_end = |&(offset, character): &(usize, char)| {
            character.is_whitespace()
                || !character.is_alphanumeric()
                    && SYMBOLS
                        .iter()
                        .chain(&["\"", "<", "//", "/*"])
                        .any(|end| rest[offset..].starts_with(end))
        };
        &rest[..rest.char_indices().find(is_end).map_or(rest.len(), |(offset, _)| offset)]
    }

    pub fn id(&mut self) -> Result<Cow<'a, str>> {
        if self.is_at("\"") {
            let mut id = self.quoted()?;
            while self.take("+") {
                id += &self.quoted()?;
            }
            return Ok(id.into());
        }
        let (id, length) = match self.word() {
            "" if self.is_at("<") => self.html()?,
            "" => return Err(self.error("a name is missing")),
            word => (word, word.len()),
        };
        self.advance(length);
        Ok(id.into())
    }

    /// A backslash escapes a quote or a line break. Any other stays, for the drawing to interpret.
    fn quoted(&mut self) -> Result<String> {
        let mut id = String::new();
        let mut characters = self.rest.strip_prefix('"').unwrap_or("").char_indices();
        while let Some((offset, character)) = characters.next() {
            match character {
                '"' => {
                    self.advance(offset + 2);
                    return Ok(id);
                }
                '\\' => match characters.next() {
                    Some((_, '"')) => id.push('"'),
                    Some((_, '\n')) | None => {}
                    Some((_, other)) => id.extend(['\\', other]),
                },
                _ => id.push(character),
            }
        }
        Err(self.error("a quote is never closed"))
    }

    /// Returns the text within angle brackets, which may be nested, and its length with them.
    fn html(&self) -> Result<(&'a str, usize)> {
        let mut depth = 0;
        let end = self.rest.bytes().position(|byte| {
            depth += isize::from(byte == b'<') - isize::from(byte == b'>');
            depth == 0
        });
        end.map(|end| (&self.rest[1..end], end + 1))
            .ok_or_else(|| self.error("a < is never closed"))
    }
}
