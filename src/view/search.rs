//! Finds nodes by name or attribute: `ada`, `office = Oslo, age > 30`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::dataset::{Dataset, TableColumn};
use crate::network::Values;

/// The longer first, so that `>=` is not read as `>`.
const OPERATORS: [&str; 6] = [">=", "<=", "=", ":", ">", "<"];

/// In lower case and without accents. `into` is reused, since every cell passes through it.
pub(super) fn folded<'a>(text: &str, into: &'a mut String) -> &'a str {
    into.clear();
    if text.is_ascii() {
        into.push_str(text);
        into.make_ascii_lowercase();
    } else {
        into.extend(
            text.nfd().filter(|&each| !is_combining_mark(each)).flat_map(char::to_lowercase),
        );
    }
    into
}

fn fold(text: &str) -> String {
    folded(text.trim(), &mut String::new()).to_owned()
}

/// The nodes that meet every condition, with commas between those. An exact name comes first, and
/// then those with the most links.
pub(crate) fn find(dataset: &Dataset, query: &str) -> Vec<u32> {
    let network = &dataset.network;
    let mut found: Vec<u32> = network.graph.nodes().collect();
    for condition in query.split(',').map(fold).filter(|each| !each.is_empty()) {
        let mut meets = vec![false; network.node_count()];
        let mut mark = |node: u32| meets[node as usize] = true;
        match on_column(dataset, &condition) {
            Some((column, operator, value)) => in_column(dataset, column, operator, value, mark),
            None => {
                let ids = (0..).zip(network.ids.iter().map(String::as_str));
                let cells = dataset.table.columns.iter().flat_map(|column| column.cells.iter());
                matching(ids.chain(cells), |cell| cell.contains(&condition)).for_each(&mut mark);
            }
        }
        found.retain(|&node| meets[node as usize]);
    }
    let (name, mut scratch) = (fold(query), String::new());
    found.sort_by_cached_key(|&node| {
        let is_other = folded(network.name_of(node as usize), &mut scratch) != name;
        (is_other, std::cmp::Reverse(network.graph.degree(node)))
    });
    found
}

fn on_column<'a>(
    dataset: &'a Dataset,
    condition: &'a str,
) -> Option<(&'a TableColumn, &'static str, &'a str)> {
    dataset.table.columns.iter().find_map(|column| {
        let rest = condition.strip_prefix(&fold(&column.name))?.trim_start();
        let operator = OPERATORS.into_iter().find(|each| rest.starts_with(each))?;
        Some((column, operator, rest[operator.len()..].trim_start()))
    })
}

fn matching<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    test: impl Fn(&str) -> bool,
) -> impl Iterator<Item = u32> {
    let mut scratch = String::new();
    cells.filter(move |(_, cell)| test(folded(cell.trim(), &mut scratch))).map(|(node, _)| node)
}

fn in_column(
    dataset: &Dataset,
    column: &TableColumn,
    operator: &str,
    value: &str,
    mark: impl FnMut(u32),
) {
    let values = column.used_as.map(|at| &dataset.network.columns[at].values);
    let compares = |number: f64, bound: f64| match operator {
        ">=" => number >= bound,
        "<=" => number <= bound,
        ">" => number > bound,
        "<" => number < bound,
        _ => number == bound,
    };
    let cells = column.cells.iter();
    match (operator, values, value.parse::<f64>()) {
        (":", ..) => matching(cells, |cell| cell.contains(value)).for_each(mark),
        (_, Some(Values::Number(numbers)), Ok(bound)) => (0..)
            .zip(numbers)
            .filter(|(_, number)| number.is_some_and(|number| compares(number, bound)))
            .map(|(node, _)| node)
            .for_each(mark),
        ("=", Some(Values::Tags(terms)), _) => {
            let named = (0..).zip(terms.vocabulary.iter().map(String::as_str));
            let held = matching(named, |term| term == value);
            held.flat_map(|term| &terms.holders[term as usize]).copied().for_each(mark);
        }
        ("=", ..) => matching(cells, |cell| cell == value).for_each(mark),
        (.., Ok(bound)) => {
            matching(cells, |cell| cell.parse().is_ok_and(|own| compares(own, bound)))
                .for_each(mark);
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::firm;

    #[test]
    fn names_cells_and_conditions_are_found() {
        let data = firm();
        for (query, expected) in [
            ("CLEO", "Cléo"),
            ("ada", "Ada Dada"),
            ("lim", "Ben Dada"),
            ("office = oslo, age >= 30", "Ada Cléo"),
            ("age<30", "Eve"),
            ("age = 34.0", "Ada"),
            ("likes = go", "Ada"),
            ("likes: go", "Ben Ada"),
            ("office = Os", ""),
            ("age > many", ""),
        ] {
            let found = data.network.ids_of(&find(&data, query));
            assert_eq!(found.join(" "), expected, "{query}");
        }
    }
}
