//! Infers a column's type from its cells, and converts them to values.

use rustc_hash::FxHashSet;

use super::cell::{self, DecimalMark};
use super::date::DateOrder;
use super::{Kind, list, spelling};
use crate::dataset::Cells;
use crate::network::{Column, Terms, Values, is_label};
use crate::read::titles;
use crate::wording::{counted, examples, quoted};

/// A column holds numbers, or dates, if at least this share of its cells parse as such.
const MIN_PARSED_SHARE: f64 = 0.9;
/// A column with at least this many cells may have one that does not parse, whatever its share.
const MIN_CELLS_FOR_EXCEPTION: usize = 6;
/// Values of more words than this, on average, are prose.
const MAX_WORDS_PER_TERM: f64 = 4.0;
/// A column of distinct values is taken for names only if it has at least this many cells.
const MIN_NAMES: usize = 8;

/// Builds a column of the chosen or the inferred kind. `cells` are in the order of the nodes.
pub(in crate::read) fn column(
    name: &str,
    cells: &Cells,
    chosen_kind: Option<Kind>,
    node_count: usize,
    notes: &mut Vec<String>,
) -> Column {
    let texts: Vec<_> = cells.iter().map(|(_, cell)| cell::normalised(cell)).collect();
    let nodes = cells.iter().map(|(node, _)| node);
    let mut cells: Vec<(u32, &str)> = nodes.zip(texts.iter().map(|text| &**text)).collect();
    // A "title" that many nodes share is a job title, and not a label.
    let is_shared =
        || 2 * cells.iter().map(|&(_, text)| text).collect::<FxHashSet<_>>().len() < cells.len();
    let is_label = is_label(name) && !(name.eq_ignore_ascii_case("title") && is_shared());
    let is_name = chosen_kind.map_or(is_label, |kind| kind == Kind::Name);
    let missing_cells: Vec<_> =
        cells.extract_if(.., |(_, cell)| !is_name && cell::is_missing(cell)).collect();
    let mut filled =
        FilledCells { location: format!("Column {}", quoted(name)), cells, node_count, notes };
    let kind =
        chosen_kind.unwrap_or_else(|| if is_name { Kind::Name } else { filled.infer_kind(name) });
    let values = filled.values(kind, chosen_kind.is_some());
    // Among words, NA may be North America.
    if let Some((_, mark)) = missing_cells.first().filter(|_| !matches!(values, Values::Number(_)))
    {
        filled.note(format!(
            "{} such as {} counted as missing",
            counted(missing_cells.len(), "cell"),
            quoted(mark)
        ));
    }
    Column {
        is_date: matches!(kind, Kind::Date | Kind::MonthFirstDate),
        ..Column::new(name.into(), values)
    }
}

/// The cells of a column that are not missing.
struct FilledCells<'a> {
    location: String,
    cells: Vec<(u32, &'a str)>,
    node_count: usize,
    notes: &'a mut Vec<String>,
}

impl<'a> FilledCells<'a> {
    fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells.iter().map(|&(_, cell)| cell)
    }

    fn note(&mut self, note: String) {
        self.notes.push(format!("{}: {note}.", self.location));
    }

    fn infer_kind(&self, name: &str) -> Kind {
        let most_cells_satisfy = |predicate: &dyn Fn(&str) -> bool| {
            let known = self.texts().filter(|cell| !cell::is_number_placeholder(cell));
            let count = known.clone().count();
            let max_exceptions = ((1.0 - MIN_PARSED_SHARE) * count as f64 + 1e-9) as usize;
            let max_exceptions = max_exceptions.max((count >= MIN_CELLS_FOR_EXCEPTION).into());
            count > 0 && known.filter(|cell| !predicate(cell)).nth(max_exceptions).is_none()
        };
        let is_code = titles::is_foreign_id(name) || self.texts().any(cell::has_leading_zero);
        if !is_code && most_cells_satisfy(&cell::is_number) {
            return Kind::Number;
        }
        if [DateOrder::DayFirst, DateOrder::MonthFirst]
            .iter()
            .any(|order| most_cells_satisfy(&|cell| order.parse(cell).is_some()))
        {
            return Kind::Date;
        }
        let distinct: FxHashSet<&str> = self.texts().collect();
        let all_differ = distinct.len() == self.cells.len();
        let has_commas = list::has_comma_lists(&distinct);
        let items = self.texts().flat_map(list::items);
        let word_count: usize = items.clone().map(|item| item.split_whitespace().count()).sum();
        let item_count = match has_commas {
            true => self.texts().flat_map(list::comma_items).count(),
            false => items.count(),
        };
        if all_differ && titles::is_foreign_id(name) {
            Kind::Name
        } else if word_count as f64 > MAX_WORDS_PER_TERM * item_count as f64
            && 2 * distinct.len() > self.cells.len()
        {
            Kind::Text
        } else if has_commas || self.texts().any(list::is_list) {
            Kind::Tags
        } else if all_differ && self.cells.len() >= MIN_NAMES {
            Kind::Name
        } else {
            Kind::Category
        }
    }

    fn values(&mut self, kind: Kind, is_chosen: bool) -> Values {
        match kind {
            Kind::Number => {
                let texts: Vec<&str> = self.texts().collect();
                let mark =
                    DecimalMark::of_column(texts.iter().copied(), &self.location, self.notes);
                self.numbers("numbers", |cell| mark.parse(cell))
            }
            Kind::Date | Kind::MonthFirstDate => {
                let order = if kind == Kind::Date {
                    self.date_order(is_chosen)
                } else {
                    DateOrder::MonthFirst
                };
                self.numbers("dates", |cell| order.parse(cell))
            }
            Kind::Tags => Values::Tags(self.note_lookalikes(self.tags())),
            Kind::Category => {
                let pairs =
                    self.cells.iter().map(|&(node, cell)| (node, cell::canonical_boolean(cell)));
                Values::Category(self.note_lookalikes(Terms::from_pairs(pairs)))
            }
            Kind::Text => Values::Text(self.per_node(str::to_owned)),
            Kind::Name | Kind::Ignore | Kind::Truth | Kind::Mode => {
                Values::Name(self.per_node(str::to_owned))
            }
        }
    }

    fn date_order(&mut self, is_chosen: bool) -> DateOrder {
        let [day_first_count, month_first_count] = [DateOrder::DayFirst, DateOrder::MonthFirst]
            .map(|order| self.texts().filter_map(|cell| order.parse(cell)).count());
        let is_ambiguous =
            |cell: &&str| DateOrder::DayFirst.parse(cell) != DateOrder::MonthFirst.parse(cell);
        let example = self
            .texts()
            .find(is_ambiguous)
            .filter(|_| day_first_count == month_first_count && !is_chosen);
        if let Some(example) = example {
            self.note(format!(
                "in {example}, the day was taken to come first. If the month does, choose the \
                 type month-first-date"
            ));
        }
        if month_first_count > day_first_count {
            DateOrder::MonthFirst
        } else {
            DateOrder::DayFirst
        }
    }

    fn numbers(&mut self, plural: &str, parse: impl Fn(&str) -> Option<f64>) -> Values {
        let numbers = self.per_node(parse);
        let unparsed = self.cells.iter().filter(|(node, _)| numbers[*node as usize].is_none());
        let unparsed: Vec<&str> = unparsed.map(|&(_, cell)| cell).collect();
        if !unparsed.is_empty() {
            let (count, unparsed) = (counted(unparsed.len(), "other cell"), examples(unparsed));
            self.note(format!("it holds {plural}, so {count} counted as missing ({unparsed})"));
        }
        Values::Number(numbers)
    }

    fn tags(&self) -> Terms {
        let mut items = Vec::new();
        let has_lists = self.texts().any(list::is_list);
        for &(node, cell) in &self.cells {
            match has_lists {
                true => items.extend(list::items(cell).map(|item| (node, item))),
                false => items.extend(list::comma_items(cell).map(|item| (node, item))),
            }
        }
        let with_count =
            |&(node, item)| list::with_count(item).map(|(tag, count)| (node, tag, count));
        let counted_tags: Option<Vec<_>> = items.iter().map(with_count).collect();
        counted_tags.map_or_else(|| Terms::from_pairs(items.iter().copied()), Terms::from_counts)
    }

    fn note_lookalikes(&mut self, terms: Terms) -> Terms {
        if let Some(pair) = spelling::lookalikes(terms.vocabulary.iter().map(String::as_str)) {
            self.note(format!("{pair} {} values", spelling::KEPT_APART));
        }
        terms
    }

    /// Returns one value for each node, with the default where it has no cell.
    fn per_node<T: Clone + Default>(&self, value: impl Fn(&str) -> T) -> Vec<T> {
        let mut values = vec![T::default(); self.node_count];
        self.cells.iter().for_each(|&(node, cell)| values[node as usize] = value(cell));
        values
    }
}
