//! Chooses nodes and links by a [query](super::query).

use super::query::{Comparison, Condition, Matches, conditions, intersect};
use crate::dataset::{Dataset, DirectedDegree, LinkColumn, LinkRows};

/// For each node, whether it meets every condition.
pub(super) fn nodes(dataset: &Dataset, query: &str) -> Matches {
    let mut is_chosen = vec![true; dataset.network.node_count()];
    for condition in conditions(query) {
        let matches = compare_nodes(dataset, &condition).unwrap_or_else(|| {
            let names = dataset.table.columns.iter().map(|column| &*column.name);
            let error = condition.unknown_column(["id", "links"].into_iter().chain(names));
            error.map_or_else(|| Ok(nodes_with_text(dataset, &condition)), Err)
        });
        intersect(&mut is_chosen, &matches?);
    }
    Ok(is_chosen)
}

/// Like [`nodes`], but for a query that is still being typed, which is never an error.
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) fn search(dataset: &Dataset, query: &str) -> Vec<bool> {
    let node_count = dataset.network.node_count();
    let mut is_found = vec![true; node_count];
    for condition in conditions(query) {
        let matches = compare_nodes(dataset, &condition)
            .unwrap_or_else(|| Ok(nodes_with_text(dataset, &condition)));
        intersect(&mut is_found, &matches.unwrap_or_else(|_| vec![false; node_count]));
    }
    is_found
}

fn ids(dataset: &Dataset) -> impl Iterator<Item = (u32, &str)> {
    (0..).zip(dataset.network.ids.iter().map(String::as_str))
}

fn nodes_with_text(dataset: &Dataset, condition: &Condition) -> Vec<bool> {
    let cells = dataset.table.columns.iter().flat_map(|column| column.cells.iter());
    condition.found_in(dataset.network.node_count(), ids(dataset).chain(cells))
}

/// Returns `None` if the condition names no column. The user's columns hide the built-in ones.
fn compare_nodes(dataset: &Dataset, condition: &Condition) -> Option<Matches> {
    let Dataset { network, table, .. } = dataset;
    let count = network.node_count();
    let by_column = table.columns.iter().find_map(|column| {
        let typed = column.network_column.map(|index| &network.columns[index]);
        Some(condition.on(&column.name)?.test(count, column.cells.iter(), typed))
    });
    let by_id = || {
        Some(condition.on("id").or_else(|| condition.on(&table.id_title))?.test(
            count,
            ids(dataset),
            None,
        ))
    };
    let by_degree = || {
        let degrees = network.graph.nodes().map(|node| Some(network.neighbours(node).len() as f64));
        Some(condition.on("links")?.test_numbers(degrees))
    };
    let by_directed_degree = |name: &str, degree: fn(&DirectedDegree) -> u32| {
        let comparison = condition.on(name)?;
        let degrees = dataset.directed_degrees()?;
        Some(comparison.test_numbers(degrees.iter().map(|both| Some(degree(both).into()))))
    };
    by_column
        .or_else(by_id)
        .or_else(by_degree)
        .or_else(|| by_directed_degree("in", |degree| degree.incoming))
        .or_else(|| by_directed_degree("out", |degree| degree.outgoing))
}

/// Keeps the rows that meet every condition. Those on the weight come last, because where rows are
/// counted, a pair's weight depends on which of its rows remain.
pub(super) fn retain_links(
    dataset: &Dataset,
    rows: &mut LinkRows,
    query: &str,
) -> Result<(), String> {
    let distance_title = dataset.links.distance_title.as_deref();
    let conditions: Vec<_> = conditions(query).collect();
    let mut on_weights = Vec::new();
    for condition in &conditions {
        let on_weight = || condition.on("weight").or_else(|| condition.on(distance_title?));
        match (compare_links(dataset, rows, condition), on_weight()) {
            (Some(matches), _) => rows.retain(&matches?),
            (None, Some(comparison)) => on_weights.push(comparison),
            (None, None) => rows.retain(&links_with_text(dataset, rows, condition)?),
        }
    }
    for comparison in on_weights {
        let matches = if rows.weights.is_empty() {
            let (graph, _) = rows.graphs(dataset.network.node_count(), false);
            comparison.test_numbers(rows.ends.iter().map(|&(a, b)| graph.weight(a, b)))
        } else {
            comparison.test_numbers(rows.weights.iter().copied().map(Some))
        };
        rows.retain(&matches?);
    }
    Ok(())
}

fn compare_links(dataset: &Dataset, rows: &LinkRows, condition: &Condition) -> Option<Matches> {
    let by_column = rows.columns.iter().find_map(|column| {
        let LinkColumn { entries, typed, entry_count, .. } = column;
        let by_entry = condition.on(&typed.name)?.test(*entry_count, entries.iter(), Some(typed));
        Some(by_entry.map(|by_entry| by_row(column, &by_entry)))
    });
    let by_end = |comparison: Comparison, is_source: bool| {
        let by_node = comparison.test(dataset.network.node_count(), ids(dataset), None)?;
        let passes = |&(source, target): &(u32, u32)| {
            let [source, target] = [by_node[source as usize], by_node[target as usize]];
            match dataset.links.is_directed {
                true => {
                    if is_source {
                        source
                    } else {
                        target
                    }
                }
                // Without direction either end may be meant, so `!=` must hold for both.
                false if comparison.is_negated() => source && target,
                false => source || target,
            }
        };
        Ok(rows.ends.iter().map(passes).collect())
    };
    by_column
        .or_else(|| Some(by_end(condition.on("source")?, true)))
        .or_else(|| Some(by_end(condition.on("target")?, false)))
}

fn links_with_text(dataset: &Dataset, rows: &LinkRows, condition: &Condition) -> Matches {
    let names = rows.columns.iter().map(|column| &*column.typed.name);
    if let Some(error) =
        condition.unknown_column(["source", "target", "weight"].into_iter().chain(names))
    {
        return Err(error);
    }
    let by_node = condition.found_in(dataset.network.node_count(), ids(dataset));
    let mut matches: Vec<bool> =
        rows.ends.iter().map(|&(a, b)| by_node[a as usize] || by_node[b as usize]).collect();
    for column in &rows.columns {
        let by_entry = condition.found_in(column.entry_count, column.entries.iter());
        matches.iter_mut().zip(by_row(column, &by_entry)).for_each(|(flag, found)| *flag |= found);
    }
    Ok(matches)
}

fn by_row(column: &LinkColumn, by_entry: &[bool]) -> Vec<bool> {
    column.codes.iter().map(|&code| by_entry[code as usize]).collect()
}
