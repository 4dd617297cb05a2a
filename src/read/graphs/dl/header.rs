//! Parses what stands before `DATA:` in a DL file.

use crate::error::Result;
use crate::read::files::text::Text;
use crate::read::graphs::words::{Words, count};
use crate::read::limits;
use crate::wording::quoted;

const KEYWORD_SEPARATORS: &str = ",=:";

#[derive(Clone, Copy, PartialEq, Default)]
pub(super) enum Layout {
    #[default]
    FullMatrix,
    UpperHalf,
    LowerHalf,
    EdgeList,
    NodeList,
    /// A line for each row in turn, with the number of its neighbours and then those.
    CountedNodeList,
}

/// The rows or the columns.
#[derive(Default)]
pub(super) struct Axis<'a> {
    pub size: Option<usize>,
    pub labels: Vec<&'a str>,
    /// Whether the labels stand among the data.
    pub is_embedded: bool,
}

#[derive(Default)]
pub(super) struct Header<'a> {
    pub layout: Layout,
    pub axes: [Axis<'a>; 2],
    /// Whether the file counts its rows and its columns separately.
    pub is_rectangular: bool,
    /// Whether the format is one of the lists whose rows and columns are different nodes.
    pub is_two_mode_list: bool,
    pub lacks_diagonal: bool,
    pub matrix_count: Option<usize>,
    pub matrix_labels: Vec<&'a str>,
    /// The rest of the file.
    pub data: &'a str,
}

impl<'a> Header<'a> {
    pub fn parse(text: &'a Text) -> Result<Self> {
        let mut header = Self::default();
        let mut words = Words::new(&text.content, KEYWORD_SEPARATORS);
        // The axes that the next labels belong to. There are none for the matrices' labels.
        let mut sides = 0..2;
        loop {
            let word = words.next();
            let offset = text.content.len() - words.rest.len();
            let error = |cause: String| text.error(text.line_at(offset), cause);
            let word = word.ok_or_else(|| error("the line DATA: is missing.".into()))?;
            match &*word.to_lowercase() {
                "dl" => {}
                "data" => break,
                key @ ("n" | "nr" | "nc" | "nm") => {
                    let size = words.next().and_then(count).filter(|&size| size > 0);
                    let size =
                        size.ok_or_else(|| error(format!("{word} needs a number above 0.")))?;
                    header.set_size(key, size, text.name)?;
                }
                "format" => {}
                "diagonal" => {
                    header.lacks_diagonal =
                        words.next().is_some_and(|word| word.starts_with(['a', 'A']));
                }
                "row" => sides = 0..1,
                "col" | "column" => sides = 1..2,
                "matrix" | "level" => sides = 0..0,
                "labels" | "label" => {
                    header.read_labels(&mut words, std::mem::replace(&mut sides, 0..2));
                }
                "embedded" => header.axes.iter_mut().for_each(|axis| axis.is_embedded = true),
                name => {
                    header.layout = layout(name).ok_or_else(|| {
                        error(format!(
                            "{} is not a word of DL that Coterie reads. It reads the formats \
                             fullmatrix, upperhalf, lowerhalf, edgelist and nodelist.",
                            quoted(word)
                        ))
                    })?;
                    header.is_two_mode_list = name.ends_with('2');
                }
            }
        }
        header.data = after_colon(words.rest);
        Ok(header)
    }

    fn set_size(&mut self, key: &str, size: usize, file: &str) -> Result<()> {
        match key {
            "nm" => self.matrix_count = Some(size),
            "n" => self.axes.iter_mut().for_each(|axis| axis.size = Some(size)),
            _ => {
                (self.axes[usize::from(key == "nc")].size, self.is_rectangular) = (Some(size), true)
            }
        }
        if key == "nm" { limits::COLUMNS } else { limits::NODES }.check(size, file)
    }

    fn read_labels(&mut self, words: &mut Words<'a>, sides: std::ops::Range<usize>) {
        let mut ahead = *words;
        if ahead.next().is_some_and(|word| word.eq_ignore_ascii_case("embedded")) {
            *words = ahead;
            return self.axes[sides].iter_mut().for_each(|axis| axis.is_embedded = true);
        }
        let start = after_colon(words.rest);
        let mut list = Words::new(start, ",");
        let mut labels: Vec<&str> =
            std::iter::from_fn(|| if starts_phrase(list.rest) { None } else { list.next() })
                .collect();
        // People leave out the quotes around "Ada Lind" where commas or lines part the labels.
        let items = start[..start.len() - list.rest.len()].split([',', '\n']);
        let items = items.map(|item| item.trim().trim_matches('"')).filter(|item| !item.is_empty());
        let size = if sides.is_empty() { self.matrix_count } else { self.axes[sides.start].size };
        if size.is_some_and(|size| labels.len() > size && items.clone().count() == size) {
            labels = items.collect();
        }
        words.rest = list.rest;
        match sides.is_empty() {
            true => self.matrix_labels = labels,
            false => self.axes[sides].iter_mut().for_each(|axis| axis.labels.clone_from(&labels)),
        }
    }
}

fn after_colon(rest: &str) -> &str {
    rest.trim_start().strip_prefix(':').unwrap_or(rest)
}

fn layout(name: &str) -> Option<Layout> {
    Some(match name {
        "fullmatrix" | "full" | "fm" => Layout::FullMatrix,
        "upperhalf" | "uh" => Layout::UpperHalf,
        "lowerhalf" | "lh" => Layout::LowerHalf,
        "edgelist" | "edgelist1" | "edgelist2" | "el1" | "el2" => Layout::EdgeList,
        "nodelist" | "nodelist1" | "nodelist2" | "nl1" | "nl2" => Layout::NodeList,
        "nodelist1b" => Layout::CountedNodeList,
        _ => return None,
    })
}

/// Whether a list of labels ends here. A node may be called Data or Row, so a keyword counts only
/// with what must follow it.
fn starts_phrase(rest: &str) -> bool {
    let mut words = Words::new(rest, KEYWORD_SEPARATORS);
    let first = words.next().unwrap_or("").to_lowercase();
    let has_mark = words.rest.trim_start().starts_with([':', '=']);
    let second = words.next().unwrap_or("").to_lowercase();
    match &*first {
        "data" | "n" | "nr" | "nc" | "nm" => has_mark,
        "labels" | "label" => has_mark || second == "embedded",
        "format" => layout(&second).is_some() || has_mark,
        "diagonal" => ["absent", "present"].contains(&&*second),
        "row" | "col" | "column" | "matrix" | "level" => ["labels", "label"].contains(&&*second),
        _ => false,
    }
}
