//! A hash of a network's content, which ties a result to the network that it was found in.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::{Network, Terms, Values};
use crate::numeric::CompactSort;

impl Network {
    /// Hashes the ids, the modes, the links with their weights, and the attributes. Networks that were read
    /// from the same data have the same fingerprint, whatever the order of its rows and columns.
    /// It differs between platforms, so it must never be stored.
    pub fn fingerprint(&self) -> u64 {
        let hasher = &mut FxHasher::default();
        self.ids.hash(hasher);
        self.modes.hash(hasher);
        for graph in self.graphs() {
            graph.nodes().for_each(|node| graph.degree(node).hash(hasher));
            let (neighbours, weights) = graph.adjacency_arrays();
            neighbours.hash(hasher);
            weights.map(bytemuck::cast_slice::<f64, u64>).hash(hasher);
        }

        let mut columns: Vec<_> = self.columns.iter().collect();
        columns.compact_sort_by_key(|column| &column.name);
        for column in columns {
            (&column.name, column.kind()).hash(hasher);
            match &column.values {
                Values::Number(numbers) => {
                    numbers.iter().for_each(|number| number.map(f64::to_bits).hash(hasher));
                }
                Values::Category(terms) | Values::Tags(terms) => {
                    let Terms { vocabulary, holders, counts } = terms;
                    (vocabulary, counts).hash(hasher);
                    holders.iter().for_each(|nodes| nodes.hash(hasher));
                }
                Values::Text(texts) | Values::Name(texts) => texts.hash(hasher),
            }
        }
        hasher.finish()
    }
}
