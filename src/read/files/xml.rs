//! Walks an XML file. Names are matched without their namespace, and no entity is ever defined.

use std::borrow::Cow;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::text::Text;
use crate::error::{Error, Result};
use crate::read::limits;
use crate::wording::quoted;

pub(in crate::read) struct Element<'a> {
    pub name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    text: &'a Text<'a>,
    offset: usize,
}

impl Element<'_> {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    pub fn line(&self) -> usize {
        self.text.line_at(self.offset)
    }

    pub fn node_id(&self) -> Result<&str> {
        let id = self.get("id").filter(|id| !id.trim().is_empty());
        id.ok_or_else(|| self.text.error(self.line(), "this node has no id."))
    }

    pub fn ends(&self) -> [&str; 2] {
        ["source", "target"].map(|end| self.get(end).unwrap_or(""))
    }
}

pub(in crate::read) trait Visitor {
    fn open(&mut self, element: &Element) -> Result<()>;
    /// Is called at an end tag. `content` is the text since the last tag.
    fn close(&mut self, name: &str, content: &str) -> Result<()>;
    /// Is called with the text that an element starts with, if it has any.
    fn text(&mut self, _parent: &str, _content: &str) -> Result<()> {
        Ok(())
    }
}

pub(in crate::read) fn walk(text: &Text, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = Reader::from_str(&text.content);
    reader.config_mut().expand_empty_elements = true;
    let mut content = String::new();
    let mut depth = 0;
    let mut just_opened = String::new();
    loop {
        let offset = reader.buffer_position() as usize;
        let invalid = |cause: &dyn std::fmt::Display| {
            text.error(text.line_at(offset), format!("this is not valid XML: {cause}."))
        };
        let event = reader.read_event().map_err(|cause| invalid(&cause))?;
        if matches!(event, Event::Start(_) | Event::End(_)) {
            if !just_opened.is_empty() && !content.trim().is_empty() {
                visitor.text(&just_opened, &content)?;
            }
            just_opened.clear();
        }
        match event {
            Event::Start(start) => {
                depth += 1;
                limits::NESTING.check(depth, text.name)?;
                let attributes = attributes(&start).map_err(|cause| invalid(&cause))?;
                visitor.open(&Element {
                    name: start.local_name().into_inner(),
                    attributes,
                    text,
                    offset,
                })?;
                just_opened.push_str(start.local_name().into_inner());
                content.clear();
            }
            Event::End(end) => {
                depth -= 1;
                visitor.close(end.local_name().into_inner(), &content)?;
                content.clear();
            }
            Event::Text(part) => content.push_str(&part),
            Event::CData(part) => content.push_str(&part),
            Event::GeneralRef(name) => match name
                .resolve_char_ref()
                .map_err(|cause| invalid(&cause))?
            {
                Some(character) => content.push(character),
                None => content.push_str(resolve_predefined_entity(&name).ok_or_else(|| {
                    invalid(&format!("the entity {} is not known", quoted(&name)))
                })?),
            },
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                let cause = "this defines XML entities, which are refused. Remove its DOCTYPE.";
                return Err(text.error(text.line_at(offset), cause));
            }
            Event::Eof if depth > 0 => {
                return Err(Error::in_file(text.name, "the file is cut short."));
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

fn attributes<'a>(start: &'a BytesStart) -> quick_xml::Result<Vec<(&'a str, Cow<'a, str>)>> {
    let mut attributes = start.attributes();
    // The check for duplicate attributes takes quadratic time.
    attributes.with_checks(false);
    attributes
        .map(|attribute| {
            let attribute = attribute?;
            Ok((
                attribute.key.local_name().into_inner(),
                attribute.normalized_value(XmlVersion::Explicit1_0)?,
            ))
        })
        .collect()
}

/// XML Schema's booleans may be 1 and 0.
pub(in crate::read) fn as_boolean(value: &str) -> &str {
    match value.trim() {
        "1" => "true",
        "0" => "false",
        other => other,
    }
}
