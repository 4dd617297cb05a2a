//! Recognises the comment lines of a table.

use std::borrow::Cow;

use super::WHITE_SPACE;
use crate::read::tables::header;

/// A sample looks this many bytes further than its number of lines, past comments and the lines of
/// quoted cells.
const SAMPLE_ALLOWANCE: usize = 4 << 20;

/// Returns the content with its comments blanked, so that line numbers stay right. Where white
/// space separates the cells, tabs become spaces.
pub(super) fn without_comments(content: &str, separator: u8, max_rows: usize) -> Cow<'_, str> {
    // A sample need not search all of a long text.
    let later = content.bytes().enumerate().skip(SAMPLE_ALLOWANCE);
    let mut line_ends = later.filter(|&(_, byte)| byte == b'\n');
    let end = (max_rows < usize::MAX).then(|| line_ends.nth(max_rows)).flatten();
    let content = end.map_or(content, |(end, _)| &content[..=end]);
    let has_tabs_to_replace = separator == WHITE_SPACE && content.contains('\t');
    if !has_tabs_to_replace
        && rayon::join(|| content.contains('#'), || content.contains('%')) == (false, false)
    {
        return content.into();
    }
    let mut kept = String::new();
    let mut rows = 0;
    let mut in_quotes = false;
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
        if rows > max_rows {
            break;
        }
    }
    if has_tabs_to_replace { kept.replace('\t', " ").into() } else { kept.into() }
}

/// Returns a header that is written as a comment, such as `# index, name` right above `0,Ada`.
fn commented_header<'a>(line: &'a str, next: &str, separator: u8) -> Option<&'a str> {
    let header = line.strip_prefix("# ")?;
    let separator = char::from(separator);
    let first_title = header.split_once(separator).filter(|_| separator != ' ')?.0;
    let is_over_data = next.starts_with(|character: char| character.is_ascii_digit())
        && next.split(separator).count() >= header.split(separator).count();
    (is_over_data
        && (first_title == "index"
            || header::is_id(first_title)
            || header::names_end(first_title, 0)))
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
