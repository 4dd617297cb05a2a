//! Interprets one cell: as a missing value, an id or a number.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::date::DateOrder;

const MISSING_MARKERS: [&str; 12] = [
    "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "nat", "null", "\\n", "#null!", "#value!",
    "#div/0!",
];
/// These mark a missing number, but in a column of words they may well be values.
const NUMBER_PLACEHOLDERS: [&str; 8] = ["-", "--", "–", "?", ".", "none", "missing", "unknown"];
/// Unix times in seconds, from 1990 to 2036.
const UNIX_TIMES: std::ops::Range<u64> = 631_000_000..2_100_000_000;
const UNITS: [char; 5] = ['%', '$', '€', '£', '¥'];

pub(in crate::read) fn is_missing(cell: &str) -> bool {
    // The first byte rules out nearly every cell.
    cell.bytes().next().is_none_or(|first| {
        matches!(first, b'n' | b'N' | b'#' | b'<' | b'\\')
            && MISSING_MARKERS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
    })
}

pub(in crate::read) fn is_number_placeholder(cell: &str) -> bool {
    NUMBER_PLACEHOLDERS.iter().any(|mark| cell.eq_ignore_ascii_case(mark))
}

/// Whether the cell is digits with a leading zero, as postcodes may be and amounts are not.
pub(in crate::read) fn has_leading_zero(cell: &str) -> bool {
    cell.len() > 2 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// Gives `true` and `false` in lower case, however they are written. Other cells are unchanged.
pub(in crate::read) fn canonical_boolean(cell: &str) -> &str {
    ["true", "false"].into_iter().find(|word| cell.eq_ignore_ascii_case(word)).unwrap_or(cell)
}

/// Gives text that looks the same one spelling: Unicode NFC, with no-break spaces made plain.
pub(in crate::read) fn normalised(cell: &str) -> Cow<'_, str> {
    let plain =
        |character: char| if matches!(character, '\u{a0}' | '\u{202f}') { ' ' } else { character };
    if cell.is_ascii() { cell.into() } else { cell.nfc().map(plain).collect() }
}

/// Whether the cell is empty, or says in some way that there is nothing to say.
pub(in crate::read) fn is_blank(cell: &str) -> bool {
    is_missing(cell) || is_number_placeholder(cell)
}

/// Interprets a tick, a yes or a no.
pub(in crate::read) fn flag(cell: &str) -> Option<bool> {
    let is_among = |words: &str| words.split(' ').any(|word| cell.eq_ignore_ascii_case(word));
    let is_set = is_among("1 1.0 x y yes true ✓ ✔");
    (is_set || is_among("0 0.0 n no false")).then_some(is_set)
}

pub(in crate::read) fn is_year(cell: &str) -> bool {
    cell.parse().is_ok_and(|year: u32| (1500..2200).contains(&year))
}

/// Whether the cell is a date, a time of day, or a Unix time in seconds or milliseconds.
pub(in crate::read) fn is_time(cell: &str) -> bool {
    let is_clock = || {
        let is_part = |part: &str| part.len() <= 2 && part.parse::<u8>().is_ok();
        cell.contains(':') && cell.len() > 3 && cell.split(':').all(is_part)
    };
    let is_unix = |time| UNIX_TIMES.contains(&time) || UNIX_TIMES.contains(&(time / 1000));
    cell.parse().is_ok_and(is_unix)
        || is_clock()
        || DateOrder::DayFirst.parse(cell).or_else(|| DateOrder::MonthFirst.parse(cell)).is_some()
}

/// Returns the key by which ids are matched. Spreadsheets and data frames turn 7 into 7.0.
pub(in crate::read) fn id_key(id: &str) -> Cow<'_, str> {
    let is_integer =
        |digits: &&str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    normalised(id.strip_suffix(".0").filter(is_integer).unwrap_or(id))
}

/// Whether the cell is a number, with either a decimal point or a decimal comma.
pub(in crate::read) fn is_number(cell: &str) -> bool {
    parse_number(cell).is_some()
}

/// Parses a number with a decimal point or, failing that, a decimal comma.
pub(in crate::read) fn parse_number(cell: &str) -> Option<f64> {
    DecimalMark::Point.parse(cell).or_else(|| DecimalMark::Comma.parse(cell))
}

/// The decimal mark of a column. The other mark, or a space, may then group thousands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::read) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// Returns the mark under which most cells are numbers. In a tie, a comma groups thousands, and
    /// a note says so, with `location` naming the column.
    pub fn of_column<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        location: &str,
        notes: &mut Vec<String>,
    ) -> Self {
        let Some(example) = cells.clone().find(|cell| cell.contains(',') && is_number(cell)) else {
            return Self::Point;
        };
        let count_parsed =
            |mark: Self| cells.clone().filter(|cell| mark.parse(cell).is_some()).count();
        let (point_count, comma_count) = (count_parsed(Self::Point), count_parsed(Self::Comma));
        if point_count == comma_count {
            notes.push(format!(
                "{location}: the comma in {example} was taken to group thousands. If it is a \
                 decimal comma, write a point."
            ));
        }
        if comma_count > point_count { Self::Comma } else { Self::Point }
    }

    pub fn parse(self, cell: &str) -> Option<f64> {
        let (mark, grouping) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let cell = cell.trim_matches(UNITS).trim();
        let parse_finite = |text: &str| {
            text.parse().ok().filter(|number: &f64| number.is_finite()).map(|number| number + 0.0)
        };
        if self == Self::Point && cell.is_ascii() && !cell.contains([grouping, ' ', '\'']) {
            return parse_finite(cell);
        }
        let cell = cell.replace('−', "-");
        let (integer_part, fraction) = cell.split_once(mark).unwrap_or((&cell, ""));
        let groups: Vec<&str> =
            integer_part.split([grouping, ' ', '\'', '\u{a0}', '\u{202f}']).collect();
        let first_group = groups[0].trim_start_matches(['-', '+']);
        let is_well_grouped = groups.len() == 1
            || ((1..=3).contains(&first_group.len())
                && !first_group.starts_with('0')
                && groups[1..].iter().all(|group| group.len() == 3));
        let point = if fraction.is_empty() { "" } else { "." };
        parse_finite(&format!("{}{point}{fraction}", groups.concat())).filter(|_| is_well_grouped)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(cells: &[&str]) -> (Vec<Option<f64>>, usize) {
        let mut notes = Vec::new();
        let mark = DecimalMark::of_column(cells.iter().copied(), "here", &mut notes);
        (cells.iter().map(|cell| mark.parse(cell)).collect(), notes.len())
    }

    #[test]
    fn a_column_settles_its_own_decimal_mark() {
        assert_eq!(numbers(&["0,5", "1,250"]), (vec![Some(0.5), Some(1.25)], 0));
        assert_eq!(numbers(&["1.234,5", "−2"]), (vec![Some(1234.5), Some(-2.0)], 0));
        assert_eq!(numbers(&["1,234.5", "2e3"]), (vec![Some(1234.5), Some(2000.0)], 0));
    }

    #[test]
    fn an_ambiguous_comma_is_noted() {
        assert_eq!(numbers(&["1,250", "7"]), (vec![Some(1250.0), Some(7.0)], 1));
    }

    #[test]
    fn lookalikes_are_not_numbers() {
        for cell in ["inf", "1,2,3", "12 34", "1.2.2024", "", "-"] {
            assert!(!is_number(cell), "{cell}");
        }
    }
}
