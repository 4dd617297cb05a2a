//! Finds nodes by name or attribute: `ada`, `office = Oslo, age > 30`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::dataset::Dataset;
use crate::network::Values;

/// The longer operators come first, so that `>=` is not read as `>`.
const OPERATORS: [&str; 7] = ["!=", ">=", "<=", "=", ":", ">", "<"];

/// Converts text to lower case and removes its accents. `buffer` is reused, since every cell passes
/// through it.
pub(super) fn normalise_into<'a>(text: &str, buffer: &'a mut String) -> &'a str {
    buffer.clear();
    if text.is_ascii() {
        buffer.push_str(text);
        buffer.make_ascii_lowercase();
    } else {
        buffer.extend(
            text.nfd()
                .filter(|&character| !is_combining_mark(character))
                .flat_map(char::to_lowercase),
        );
    }
    buffer
}

fn normalise(text: &str) -> String {
    normalise_into(text.trim(), &mut String::new()).to_owned()
}

/// Finds the nodes that meet all the comma-separated conditions. An exact match of the name comes
/// first, and the other nodes follow in descending order of degree.
pub(crate) fn find(dataset: &Dataset, query: &str) -> Vec<u32> {
    let network = &dataset.network;
    let mut found: Vec<u32> = network.graph.nodes().collect();
    for condition in query.split(',').map(normalise).filter(|condition| !condition.is_empty()) {
        let mut is_match = vec![false; network.node_count()];
        let mark_match = |node: u32| is_match[node as usize] = true;
        let comparison_on = |name: &str| {
            let rest = condition.strip_prefix(&normalise(name))?.trim_start();
            let operator = OPERATORS.into_iter().find(|operator| rest.starts_with(operator))?;
            Some((operator, rest[operator.len()..].trim_start()))
        };
        let ids = (0..).zip(network.ids.iter().map(String::as_str));
        let columns = &dataset.table.columns;
        let comparison = if let Some((column, comparison)) =
            columns.iter().find_map(|column| Some((column, comparison_on(&column.name)?)))
        {
            let values = column.network_column.map(|index| &network.columns[index].values);
            match_column(column.cells.iter(), values, comparison, mark_match);
            Some(comparison)
        } else if let Some(comparison) =
            comparison_on("id").or_else(|| comparison_on(&dataset.table.id_title))
        {
            match_column(ids, None, comparison, mark_match);
            Some(comparison)
        } else if let Some(comparison) = comparison_on("links") {
            let degrees = network.graph.nodes().map(|node| Some(network.graph.degree(node) as f64));
            match_column(
                std::iter::empty(),
                Some(&Values::Number(degrees.collect())),
                comparison,
                mark_match,
            );
            Some(comparison)
        } else {
            let cells = columns.iter().flat_map(|column| column.cells.iter());
            matching(ids.chain(cells), |cell| cell.contains(&condition)).for_each(mark_match);
            None
        };
        let is_negated = matches!(comparison, Some(("!=", _)));
        found.retain(|&node| is_match[node as usize] != is_negated);
    }
    let name = normalise(query);
    let mut scratch = String::new();
    found.sort_by_cached_key(|&node| {
        let name_differs = normalise_into(network.name_of(node as usize), &mut scratch) != name;
        (name_differs, std::cmp::Reverse(network.graph.degree(node)))
    });
    found
}

fn matching<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    test: impl Fn(&str) -> bool,
) -> impl Iterator<Item = u32> {
    let mut scratch = String::new();
    cells
        .filter(move |(_, cell)| test(normalise_into(cell.trim(), &mut scratch)))
        .map(|(node, _)| node)
}

/// Marks the nodes whose cell passes the comparison. For `!=` it marks those that are equal, and
/// the caller negates the result.
fn match_column<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    values: Option<&Values>,
    (operator, value): (&str, &str),
    mark_match: impl FnMut(u32),
) {
    let compares = |number: f64, bound: f64| match operator {
        ">=" => number >= bound,
        "<=" => number <= bound,
        ">" => number > bound,
        "<" => number < bound,
        _ => number == bound,
    };
    match (operator, values, value.parse::<f64>()) {
        (":", ..) => matching(cells, |cell| cell.contains(value)).for_each(mark_match),
        (_, Some(Values::Number(numbers)), Ok(bound)) => (0..)
            .zip(numbers)
            .filter(|(_, number)| number.is_some_and(|number| compares(number, bound)))
            .map(|(node, _)| node)
            .for_each(mark_match),
        ("=" | "!=", Some(Values::Tags(terms)), _) => {
            let vocabulary = (0..).zip(terms.vocabulary.iter().map(String::as_str));
            let matching_terms = matching(vocabulary, |term| term == value);
            matching_terms
                .flat_map(|term| &terms.holders[term as usize])
                .copied()
                .for_each(mark_match);
        }
        ("=" | "!=", ..) => matching(cells, |cell| cell == value).for_each(mark_match),
        (.., Ok(bound)) => {
            matching(cells, |cell| cell.parse().is_ok_and(|number| compares(number, bound)))
                .for_each(mark_match);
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
