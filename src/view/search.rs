//! The search box's results, in the order that it offers them.

use std::cmp::Reverse;

use crate::dataset::Dataset;
use crate::scope::{self, normalise, normalise_into};

/// Finds the nodes that meet the query. An exact match of the name comes first, and the other nodes
/// follow in descending order of degree.
pub(crate) fn find(dataset: &Dataset, query: &str) -> Vec<u32> {
    let network = &dataset.network;
    let is_found = scope::search(dataset, query);
    let mut found: Vec<u32> =
        network.graph.nodes().filter(|&node| is_found[node as usize]).collect();
    let name = normalise(query);
    let mut buffer = String::new();
    found.sort_by_cached_key(|&node| {
        let name_differs = normalise_into(network.name_of(node as usize), &mut buffer) != name;
        (name_differs, Reverse(network.graph.degree(node)))
    });
    found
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
            ("id = eve | FAY", "Eve Fay"),
            ("id = \"Eve\", office = \"Oslo, Norway\" | Oslo", "Eve"),
            ("links > 2, office != Oslo", "Ben Dada"),
        ] {
            let found = data.network.ids_of(&find(&data, query));
            assert_eq!(found.join(" "), expected, "{query}");
        }
    }
}
