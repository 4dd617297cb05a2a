//! Finds nodes by name or attribute: `ada`, `office = Oslo, age > 30`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::dataset::Dataset;
use crate::network::Values;

/// The longer first, so that `>=` is not read as `>`.
const OPERATORS: [&str; 7] = ["!=", ">=", "<=", "=", ":", ">", "<"];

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
        let mark = |node: u32| meets[node as usize] = true;
        let on = |name: &str| {
            let rest = condition.strip_prefix(&fold(name))?.trim_start();
            let operator = OPERATORS.into_iter().find(|each| rest.starts_with(each))?;
            Some((operator, rest[operator.len()..].trim_start()))
        };
        let ids = (0..).zip(network.ids.iter().map(String::as_str));
        let columns = &dataset.table.columns;
        let test = if let Some((column, test)) =
            columns.iter().find_map(|each| Some((each, on(&each.name)?)))
        {
            let values = column.network_column.map(|at| &network.columns[at].values);
            in_column(column.cells.iter(), values, test, mark);
            Some(test)
        } else if let Some(test) = on("id").or_else(|| on(&dataset.table.id_title)) {
            in_column(ids, None, test, mark);
            Some(test)
        } else if let Some(test) = on("links") {
            let degrees = network.graph.nodes().map(|node| Some(network.graph.degree(node) as f64));
            in_column(std::iter::empty(), Some(&Values::Number(degrees.collect())), test, mark);
            Some(test)
        } else {
            let cells = columns.iter().flat_map(|column| column.cells.iter());
            matching(ids.chain(cells), |cell| cell.contains(&condition)).for_each(mark);
            None
        };
        let is_negated = matches!(test, Some(("!=", _)));
        found.retain(|&node| meets[node as usize] != is_negated);
    }
    let (name, mut scratch) = (fold(query), String::new());
    found.sort_by_cached_key(|&node| {
        let is_other = folded(network.name_of(node as usize), &mut scratch) != name;
        (is_other, std::cmp::Reverse(network.graph.degree(node)))
    });
    found
}

fn matching<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    test: impl Fn(&str) -> bool,
) -> impl Iterator<Item = u32> {
    let mut scratch = String::new();
    cells.filter(move |(_, cell)| test(folded(cell.trim(), &mut scratch))).map(|(node, _)| node)
}

/// For `!=` it marks the nodes that are equal.
fn in_column<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    values: Option<&Values>,
    (operator, value): (&str, &str),
    mark: impl FnMut(u32),
) {
    let compares = |number: f64, bound: f64| match operator {
        ">=" => number >= bound,
        "<=" => number <= bound,
        ">" => number > bound,
        "<" => number < bound,
        _ => number == bound,
    };
    match (operator, values, value.parse::<f64>()) {
        (":", ..) => matching(cells, |cell| cell.contains(value)).for_each(mark),
        (_, Some(Values::Number(numbers)), Ok(bound)) => (0..)
            .zip(numbers)
            .filter(|(_, number)| number.is_some_and(|number| compares(number, bound)))
            .map(|(node, _)| node)
            .for_each(mark),
        ("=" | "!=", Some(Values::Tags(terms)), _) => {
            let named = (0..).zip(terms.vocabulary.iter().map(String::as_str));
            let held = matching(named, |term| term == value);
            held.flat_map(|term| &terms.holders[term as usize]).copied().for_each(mark);
        }
        ("=" | "!=", ..) => matching(cells, |cell| cell == value).for_each(mark),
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
            ("id = ada", "Ada"),
            ("links > 2, office != Oslo", "Ben Dada"),
        ] {
            let found = data.network.ids_of(&find(&data, query));
            assert_eq!(found.join(" "), expected, "{query}");
        }
    }
}
