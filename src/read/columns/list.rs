//! Splits a cell of several values: `a;b`, `a|b`, `['a', 'b']`, and in some columns `a, b`.

use rustc_hash::FxHashSet;

use super::cell::is_missing;

const SEPARATORS: [char; 2] = [';', '|'];

/// Returns the text inside the brackets of a list from Python, JSON, R or a database.
fn bracketed(cell: &str) -> Option<&str> {
    let between = |open: &str, close: char| cell.strip_prefix(open)?.strip_suffix(close);
    let is_tuple = |inner: &&str| inner.is_empty() || inner.starts_with(['\'', '"']);
    let inner = between("[", ']')
        .or_else(|| between("{", '}'))
        .or_else(|| between("c(", ')'))
        .or_else(|| between("(", ')').filter(is_tuple));
    // "[1] and [2]" is no list.
    inner.filter(|inner| is_tuple(inner) || !inner.contains([']', '}']))
}

pub(in crate::read) fn is_list(cell: &str) -> bool {
    cell.contains(SEPARATORS) || bracketed(cell).is_some()
}

pub(in crate::read) fn items(cell: &str) -> impl Iterator<Item = &str> + Clone {
    split(cell, &SEPARATORS)
}

/// Like [`items`], but commas separate items too.
pub(in crate::read) fn comma_items(cell: &str) -> impl Iterator<Item = &str> + Clone {
    split(cell, &[';', '|', ','])
}

fn split<'a>(cell: &'a str, separators: &'static [char]) -> impl Iterator<Item = &'a str> + Clone {
    let inner = bracketed(cell);
    let (mut rest, separators) = inner.map_or((cell, separators), |inner| (inner, &[',', ';']));
    let next = move || {
        rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty())?;
        let quote =
            rest.chars().next().filter(|mark| inner.is_some() && ['\'', '"'].contains(mark));
        // NumPy writes no comma between its items.
        let closing_quote = quote.and_then(|quote| {
            let mut ends = rest[1..].match_indices(quote).map(|(offset, _)| offset + 1);
            ends.find(|&end| !rest[..end].ends_with('\\'))
        });
        let item;
        (item, rest) = match closing_quote {
            Some(end) => (&rest[1..end], &rest[end + 1..]),
            None => rest.split_once(separators).unwrap_or((rest, "")),
        };
        Some(item.trim())
    };
    std::iter::from_fn(next).filter(|item| !is_missing(item))
}

/// Whether commas separate values. A tag appears both first and later in cells, whereas the parts
/// of "Paris, France" keep their positions.
pub(super) fn has_comma_lists(cells: &FxHashSet<&str>) -> bool {
    let (mut first_items, mut later_items) = (FxHashSet::default(), FxHashSet::default());
    for items in cells.iter().map(|cell| comma_items(cell)) {
        first_items.extend(items.clone().take(1));
        later_items.extend(items.skip(1));
    }
    let in_both = first_items.intersection(&later_items).count();
    !cells.iter().any(|cell| is_list(cell)) && in_both > 0 && 4 * in_both >= first_items.len()
}

/// Splits an item into a tag and its count: `Paris:3` is Paris three times.
pub(super) fn with_count(item: &str) -> Option<(&str, u32)> {
    let (tag, count) = item.rsplit_once(':')?;
    let count = count.trim().parse().ok().filter(|count| (1..=1000).contains(count))?;
    tag.contains(char::is_alphabetic).then_some((tag.trim(), count))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_style_gives_the_same_items() {
        for cell in [
            "a b;c",
            "a b | c;",
            "['a b', 'c']",
            "[\"a b\",\"c\"]",
            "[a b, c]",
            "['a b' 'c']",
            "{'a b', 'c'}",
            "('a b', 'c',)",
            "c(\"a b\", \"c\")",
        ] {
            assert_eq!(items(cell).collect::<Vec<_>>(), ["a b", "c"], "{cell}");
        }
        assert_eq!(items("['a, b', \"it's\"]").collect::<Vec<_>>(), ["a, b", "it's"]);
        assert_eq!(items("[]").count(), 0);
    }

    #[test]
    fn commas_separate_tags_but_not_places() {
        let has = |cells: &[&str]| has_comma_lists(&cells.iter().copied().collect());
        assert!(has(&["go, jazz", "jazz", "chess, go"]));
        assert!(!has(&["Paris, France", "Lyon, France", "Oslo, Norway"]));
    }
}
