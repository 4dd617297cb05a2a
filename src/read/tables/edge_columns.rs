//! Decides which columns of an edge table hold the ends and the weight.

use super::ends::{
    has_row_numbers, is_record_id, leading_columns, likeliest_ends, starts_with_unknown_header,
};
use super::{Table, column_role, end_attributes, end_titles, header, titles, weights};
use crate::read::columns::cell;
use crate::read::draft::Draft;
use crate::read::titles::is_time;
use crate::wording::{examples, quoted};

/// Whole numbers above this are times, not weights.
const TIMESTAMP_THRESHOLD: u64 = 100_000_000;
/// Any further keys of a record stay as columns of the links.
const MAX_RECORD_IDS: usize = 4;

pub(super) struct EdgeColumns {
    pub has_header: bool,
    pub is_legacy: bool,
    /// The columns that only number the rows, or serve another program.
    pub unused: Vec<usize>,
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
        // Work of version 1 knew fewer titles.
        let is_legacy = draft.choices.is_legacy();
        let titled_ends = match is_legacy {
            true => named_ends.map(<[usize; 2]>::from),
            // A lone row such as `a,b` is a link, though it could be a pair of titles.
            false => end_titles::find(table).filter(|_| table.len() > 1),
        };
        let chosen_header = draft.choices.has_header(name);
        let has_header = chosen_header.unwrap_or_else(|| {
            named_ends.is_some()
                || titled_ends.is_some()
                || !is_legacy && first_row.width() > 2 && is_record_id(table, 0)
                || ["source", "target", "weight"].into_iter().any(names_a_column)
                || header::has_row_numbers(first_row)
                || header::is_id(first_row.cell(0))
                || starts_with_unknown_header(table)
        });
        let titles = titles(table, has_header);
        let [source, target, weight] =
            ["source", "target", "weight"].map(|role| draft.choices.column(role, name, &titles));
        let titled_ends = titled_ends.filter(|_| has_header);
        let named_ends = named_ends.filter(|&ends| titled_ends == Some(ends.into()));
        let reads_titles = has_header && !is_legacy;
        let default_ends = titled_ends.unwrap_or_else(|| {
            let leading = if reads_titles { leading_columns(table) } else { 0 };
            likeliest_ends(table, has_header, leading)
        });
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
            is_legacy,
            unused: has_row_numbers(table).then_some(0).into_iter().collect(),
            titles,
            ends,
            weight: None,
        };
        if reads_titles {
            let record_ids = columns.other_columns().filter(|&column| is_record_id(table, column));
            let record_ids: Vec<usize> = record_ids.take(MAX_RECORD_IDS).collect();
            // In a log of links, a form's time stamp is the time of the link.
            let metadata =
                table.metadata.iter().filter(|&&column| !is_time(first_row.cell(column)));
            columns.unused.extend(record_ids.iter().chain(metadata));
        }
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
        (0..self.titles.len()).filter(|column| {
            !self.ends.contains(column)
                && !self.unused.contains(column)
                && Some(*column) != self.weight
        })
    }

    pub fn title(&self, column: usize) -> &str {
        self.titles.get(column).map_or("", |title| title)
    }

    /// The titles of the two ends, if they have any.
    pub fn end_titles(&self) -> Option<[&str; 2]> {
        self.has_header.then(|| self.ends.map(|end| self.title(end)))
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
            let are_years = || !self.is_legacy && cells(next).all(cell::is_year);
            return (cells(next).any(cell::is_number)
                && !cells(next).all(is_timestamp)
                && !are_years())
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
        let is_amount = |&only: &usize| {
            self.other_columns().count() == 1
                && is_numeric(only)
                && only > self.ends[0].max(self.ends[1])
                && !header::is_non_weight(&self.titles[only])
                && !cells(only).all(|cell| is_timestamp(cell) || cell::is_year(cell))
                && !cells(only).any(|cell| cell.parse() == Ok(0.0))
        };
        let sole_amount = || self.other_columns().next().filter(is_amount);
        let guess = match self.is_legacy {
            true => sole_amount(),
            false => {
                let is_of_link = |&column: &usize| {
                    end_attributes::by_title(&self.titles[column], self).is_none()
                };
                let columns: Vec<usize> = self.other_columns().filter(is_of_link).collect();
                weights::by_title(table, &columns)
                    .or_else(|| sole_amount().filter(|&only| weights::is_possible(table, only)))
            }
        };
        guess.inspect(|&column| {
            draft.note(format!(
                "the column {} was taken for weights.",
                quoted(&self.titles[column])
            ));
        })
    }
}
