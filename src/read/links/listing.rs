//! What the way that pairs are listed says of their direction.

use rayon::prelude::*;

use crate::dataset::LinkRows;
use crate::network::Graph;

/// If fewer of the pairs than this are listed both ways, those are taken for slips.
const MIN_RECIPROCITY: f64 = 0.05;

#[derive(Default)]
pub(super) struct Listing {
    pair_count: usize,
    /// How many pairs are listed in both directions.
    reciprocal_count: usize,
    /// Whether every row has a mirror image, with the same weight and the same cells.
    pub is_symmetric: bool,
}

impl Listing {
    /// Rows that have only their ends are sorted in place, which takes no further memory.
    pub fn of(rows: &mut LinkRows) -> Self {
        let mut listing = Self { is_symmetric: rows.len() > 0, ..Self::default() };
        let is_upward = |&(source, target): &(u32, u32)| source < target;
        if rows.weights.is_empty() && rows.columns.is_empty() {
            rows.ends.par_sort_unstable_by_key(pair_key);
            for same_pair in rows.ends.chunk_by(|a, b| pair_key(a) == pair_key(b)) {
                let upward = same_pair.iter().filter(|ends| is_upward(ends)).count();
                listing.add_pair(upward, same_pair.len());
                listing.is_symmetric &= 2 * upward == same_pair.len();
            }
            return listing;
        }
        let count_upward =
            |some: &[u32]| some.iter().filter(|&&row| is_upward(&rows.ends[row as usize])).count();
        for same_pair in rows.sorted_rows().chunk_by(|&a, &b| rows.pair(a) == rows.pair(b)) {
            listing.add_pair(count_upward(same_pair), same_pair.len());
            let mut equal_rows = same_pair.chunk_by(|&a, &b| rows.are_alike(a, b));
            listing.is_symmetric &= equal_rows.all(|equal| 2 * count_upward(equal) == equal.len());
        }
        listing
    }

    fn add_pair(&mut self, upward_rows: usize, rows: usize) {
        self.pair_count += 1;
        self.reciprocal_count += usize::from(0 < upward_rows && upward_rows < rows);
    }

    /// A list without direction names each pair one way, or else every pair both ways.
    pub fn suggests_direction(&self) -> bool {
        !self.is_symmetric
            && self.reciprocal_count as f64 >= MIN_RECIPROCITY * self.pair_count as f64
    }
}

fn pair_key(&(a, b): &(u32, u32)) -> u64 {
    u64::from(a.min(b)) << 32 | u64::from(a.max(b))
}

/// Gives the graph of [`LinkRows::graphs`] for rows that have only their ends and have been sorted
/// by [`Listing::of`], without a copy of them.
pub(super) fn counted_graph(
    node_count: usize,
    mut ends: Vec<(u32, u32)>,
    listing: &Listing,
) -> Graph {
    let mut repeats = Vec::new();
    if listing.pair_count < ends.len() {
        let same_pairs = ends.chunk_by(|a, b| pair_key(a) == pair_key(b));
        let counted = same_pairs.filter(|rows| !matches!(rows, [a, b] if a != b));
        repeats.extend(counted.flat_map(|rows| &rows[1..]));
        ends.dedup_by_key(|ends| pair_key(ends));
    }
    let mut graph = Graph::from_sorted_pairs(node_count, &ends);
    graph.count_repeats(&repeats);
    graph
}
