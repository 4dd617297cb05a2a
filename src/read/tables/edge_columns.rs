//! Decides which columns of an edge table hold the ends and the weight.

use super::ends::{has_row_numbers, likeliest_ends, starts_with_unknown_header};
use super::{Table, column_role, header, titles};
use crate::read::columns::cell;
use crate::read::draft::Draft;
use crate::wording::{examples, quoted};

/// Whole numbers above this are times, not weights.
const TIMESTAMP_THRESHOLD: u64 = 100_000_000;

pub(super) struct EdgeColumns {
    pub has_header: bool,
    /// Whether the first column only numbers the rows.
    has_row_numbers: bool,
    pub titles: Vec<String>,
    pub ends: [usize; 2],
    pub weight: Option<usize>,
}

impl EdgeColumns {
    pub fn of(table: &Table, draft: &mut Draft) -> Self {
        let name = table.text.name;
        let first_row = table.row(0);
        let names_a_column = |role| {
            let chosen = draft.choices.peek(role, name).filter(|value| !cell::is_number(value));
            chosen.is_some_and(|value| {
                first_row.cells().any(|title| title.eq_ignore_ascii_case(value))
            })
        };
        let named_ends = header::endpoints(first_row);
        let chosen_header = draft.choices.has_header(name);
        let has_header = chosen_header.unwrap_or_else(|| {
            named_ends.is_some()
                || ["source", "target", "weight"].into_iter().any(names_a_column)
                || header::has_row_numbers(first_row)
                || header::is_id(first_row.cell(0))
                || starts_with_unknown_header(table)
        });
        let titles = titles(table, has_header);
        let [source, target, weight] =
            ["source", "target", "weight"].map(|role| draft.choices.column(role, name, &titles));
        let named_ends = named_ends.filter(|_| has_header).map(<[usize; 2]>::from);
        let default_ends = named_ends.unwrap_or_else(|| likeliest_ends(table, has_header));
        let other_than = |taken: usize, side: usize| {
            if default_ends[side] == taken { default_ends[1 - side] } else { default_ends[side] }
        };
        let ends = match (source.flatten(), target.flatten()) {
            (Some(source), Some(target)) => [source, target],
            (Some(source), None) => [source, other_than(source, 1)],
            (None, Some(target)) => [other_than(target, 0), target],
            (None, None) => default_ends,
        };
        let mut columns = Self {
            has_header,
            has_row_numbers: has_row_numbers(table),
            titles,
            ends,
            weight: None,
        };
        if named_ends.is_none() && source.is_none() && (has_header || ends != [0, 1]) {
            let end_titles = examples(
                ends.iter().filter_map(|&end| columns.titles.get(end)).map(|title| &**title),
            );
            let header = match has_header && chosen_header.is_none() {
                true => format!("line {} was taken for a header, and ", first_row.line()),
                false => String::new(),
            };
            draft.note(format!("{header}the ends were taken from {end_titles}."));
        }
        columns.weight = weight.unwrap_or_else(|| columns.likeliest_weight(table, draft));
        draft.file().has_header = Some(has_header);
        let roles =
            [("source", Some(ends[0])), ("target", Some(ends[1])), ("weight", columns.weight)];
        draft.file().parts =
            roles.map(|(role, column)| column_role(role, column, &columns.titles)).to_vec();
        columns
    }

    /// Yields the columns that hold no end, weight or row number.
    pub fn other_columns(&self) -> impl Iterator<Item = usize> {
        (self.has_row_numbers.into()..self.titles.len())
            .filter(|column| !self.ends.contains(column) && Some(*column) != self.weight)
    }

    fn likeliest_weight(&self, table: &Table, draft: &mut Draft) -> Option<usize> {
        let first_row = table.row(0);
        let body = table.rows().skip(self.has_header.into());
        let is_timestamp =
            |cell: &str| cell.parse::<u64>().is_ok_and(|number| number > TIMESTAMP_THRESHOLD);
        let cells = |column: usize| body.clone().map(move |row| row.cell(column));
        if !self.has_header {
            // A weight may be left off, even in the first row.
            let next = self.ends[0].max(self.ends[1]) + 1;
            return (cells(next).any(cell::is_number) && !cells(next).all(is_timestamp))
                .then_some(next);
        }
        let is_numeric =
            |column| cells(column).all(|cell| cell::is_number(cell) || cell::is_missing(cell));
        let named = header::weight(first_row).filter(|column| !self.ends.contains(column));
        // A column titled "value" may hold words, so only "weight" is trusted without a number in
        // it.
        let is_titled_weight =
            |column: &usize| first_row.cell(*column).eq_ignore_ascii_case("weight");
        if let Some(column) =
            named.filter(|column| is_titled_weight(column) || cells(*column).any(cell::is_number))
        {
            return Some(column);
        }
        let mut other_columns = self.other_columns();
        let (Some(only), None) = (other_columns.next(), other_columns.next()) else { return None };
        let is_year = |cell: &str| cell.parse().is_ok_and(|year: u32| (1500..2200).contains(&year));
        let is_amount = is_numeric(only)
            && only > self.ends[0].max(self.ends[1])
            && !header::is_non_weight(&self.titles[only])
            && !cells(only).all(|cell| is_timestamp(cell) || is_year(cell))
            && !cells(only).any(|cell| cell.parse() == Ok(0.0));
        is_amount.then_some(only).inspect(|&only| {
            draft.note(format!("the column {} was taken for weights.", quoted(&self.titles[only])));
        })
    }
}
