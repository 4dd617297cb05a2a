//! Parses dates as decimal years: 2 July 2023 is 2023.5. A time of day is ignored.

pub(crate) const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// Whether the day or the month comes first, where both are numbers before the year.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    pub fn parse(self, cell: &str) -> Option<f64> {
        let date = without_time(cell);
        let mut parts = date.split(['-', '/', '.', ' ', ',']).filter(|part| !part.is_empty());
        let [a, b, c] = [parts.next()?, parts.next()?, parts.next()?];
        let (year, month, day) = match (parse_month_name(a), parse_month_name(b)) {
            _ if parts.next().is_some() => return None,
            (Some(month), _) => (c, month, b),
            (_, Some(month)) if a.len() == 4 => (a, month, c),
            (_, Some(month)) => (c, month, a),
            _ if a.len() == 4 => (a, parse_digits(b)?, c),
            // 1.2.10 is as likely to be a version number as a date.
            _ if c.len() != 4 && !date.contains('/') => return None,
            _ if self == Self::DayFirst => (c, parse_digits(b)?, a),
            _ => (c, parse_digits(a)?, b),
        };
        let year = match (year.len(), parse_digits(year)?) {
            (4, year) => year,
            // Two-digit years lie between 1930 and 2029, as in spreadsheets.
            (2, year) => year + if year < 30 { 2000 } else { 1900 },
            _ => return None,
        };
        decimal_year(year, month, parse_digits(day)?)
    }
}

fn without_time(cell: &str) -> &str {
    let before_colon = cell.split_once(':').map(|(start, _)| start);
    before_colon.and_then(|start| start.rsplit_once(['T', 't', ' '])).map_or(cell, |(date, _)| date)
}

fn parse_digits(part: &str) -> Option<usize> {
    part.bytes().all(|byte| byte.is_ascii_digit()).then(|| part.parse().ok())?
}

fn parse_month_name(part: &str) -> Option<usize> {
    let has_prefix = |month: &&str| {
        month.get(..part.len()).is_some_and(|start| start.eq_ignore_ascii_case(part))
    };
    MONTHS.iter().position(has_prefix).filter(|_| part.len() >= 3).map(|index| index + 1)
}

fn month_lengths(year: usize) -> [usize; 12] {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    [31, 28 + usize::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// A day within its year. Months and days count from 1.
pub(crate) struct CalendarDate {
    pub month: usize,
    pub day: usize,
    pub days_before: usize,
}

/// Undoes [`decimal_year`].
pub(crate) fn calendar_date(decimal: f64) -> CalendarDate {
    let lengths = month_lengths(decimal as usize);
    let days_before = (decimal.fract() * lengths.iter().sum::<usize>() as f64).round() as usize;
    let (mut month, mut day) = (1, days_before + 1);
    while month < 12 && day > lengths[month - 1] {
        day -= lengths[month - 1];
        month += 1;
    }
    CalendarDate { month, day, days_before }
}

fn decimal_year(year: usize, month: usize, day: usize) -> Option<f64> {
    let month_lengths = month_lengths(year);
    (1..=*month_lengths.get(month.checked_sub(1)?)?).contains(&day).then(|| {
        let days_before = month_lengths[..month - 1].iter().sum::<usize>() + day - 1;
        year as f64 + days_before as f64 / month_lengths.iter().sum::<usize>() as f64
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_the_same_day() {
        let middle_of_2024 = Some(2024.5);
        for cell in [
            "2024-07-02",
            "2024/7/2",
            "2024-07-02T10:30:00+02:00",
            "2.7.2024",
            "02/07/24 9:15 PM",
            "2 Jul 2024",
            "02-Jul-24",
            "July 2, 2024",
        ] {
            assert_eq!(DateOrder::DayFirst.parse(cell), middle_of_2024, "{cell}");
        }
        assert_eq!(DateOrder::MonthFirst.parse("7/2/2024"), middle_of_2024);
        for cell in ["1.2.10", "2023-02-29", "13/13/2024", "2024", "10.0.0.1"] {
            assert_eq!(DateOrder::DayFirst.parse(cell), None, "{cell}");
        }
    }
}
