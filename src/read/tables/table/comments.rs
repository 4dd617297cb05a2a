//! Lines of a table that are no rows.

use std::borrow::Cow;

use super::WHITE_SPACE;
use crate::read::tables::header;

/// The content with comments blanked, so that line numbers hold.
pub(super) fn prepared(content: &str, separator: u8, most_rows: usize) -> Cow<'_, str> {
    let has_tabs_to_fold = separator == WHITE_SPACE && content.contains('\t');
    if !has_tabs_to_fold && !content.contains('#') && !content.contains('%') {
        return content.into();
    }
    let (mut kept, mut rows, mut in_quotes) = (String::new(), 0, false);
    let mut lines = content.lines().peekable();
    while let Some(line) = lines.next() {
        if let Some(header) = lines
            .peek()
            .filter(|_| rows == 0)
            .and_then(|next| commented_header(line, next, separator))
        {
            kept.push_str(header);
            rows += 1;
        } else if in_quotes || !is_comment(line, separator) {
            kept.push_str(line);
            in_quotes ^= has_open_quote(line);
            rows += usize::from(!in_quotes && !line.is_empty());
        }
        kept.push('\n');
        if rows > most_rows {
            break;
        }
    }
    if has_tabs_to_fold { kept.replace('\t', " ").into() } else { kept.into() }
}

/// `# index, name` right above `0,Ada`.
fn commented_header<'a>(line: &'a str, next: &str, separator: u8) -> Option<&'a str> {
    let (header, separator) = (line.strip_prefix("# ")?, char::from(separator));
    let first = header.split_once(separator).filter(|_| separator != ' ')?.0;
    let is_over_data = next.starts_with(|letter: char| letter.is_ascii_digit())
        && next.split(separator).count() >= header.split(separator).count();
    (is_over_data && (first == "index" || header::is_id(first) || header::names_end(first, 0)))
        .then_some(header)
}

/// `#rust,#wasm` is an edge between hashtags, so a comment needs a space after its mark, or
/// no separator.
fn is_comment(line: &str, separator: u8) -> bool {
    line.trim_start().strip_prefix(['#', '%']).is_some_and(|rest| {
        rest.starts_with([' ', '#', '%']) || !rest.contains([char::from(separator), '\t'])
    })
}

pub(super) fn has_open_quote(text: &str) -> bool {
    text.bytes().filter(|&byte| byte == b'"').count() % 2 == 1
}
