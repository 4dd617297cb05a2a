//! Users' text in XML.

use std::fmt::{self, Display, Write};

pub(super) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// Displays text so that it is safe as content and between double quotes. A character that XML
/// cannot hold becomes U+FFFD.
pub(super) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", u32::from(character)),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

pub(super) fn document(write: impl FnOnce(&mut String) -> fmt::Result) -> Vec<u8> {
    let mut text = String::from(DECLARATION);
    write(&mut text).expect("writing to memory cannot fail");
    text.into_bytes()
}
