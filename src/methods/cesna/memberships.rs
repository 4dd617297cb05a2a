//! The matrix F. Its rows are sparse; with few communities they are also kept dense, for SIMD.

use bytemuck::{cast_slice, cast_slice_mut};

use super::folds::Entry;
use crate::network::Graph;
use crate::numeric::simd::{LANES, f32x4, splat, sum_lanes};

/// With at most this many communities, the rows of F are also stored densely.
pub(super) const MAX_DENSE_COMMUNITIES: usize = 32;
const MAX_MEMBERSHIPS: usize = 64;
/// A node may have this many memberships beyond its degree, for the sake of its attributes. Links
/// alone support at most one for each neighbour.
const EXTRA_MEMBERSHIPS: usize = 4;

/// Calls `$function::<WIDTH>`, so that a dense row stays in registers.
macro_rules! with_width {
    ($width:expr, $function:ident $arguments:tt) => {
        match $width {
            1 => $function::<1> $arguments,
            2 => $function::<2> $arguments,
            3 => $function::<3> $arguments,
            4 => $function::<4> $arguments,
            6 => $function::<6> $arguments,
            _ => $function::<8> $arguments,
        }
    };
}

/// How many SIMD vectors hold a value for each community.
fn width(communities: usize) -> usize {
    match communities.div_ceil(LANES) {
        odd @ (5 | 7) => odd + 1,
        vectors => vectors.max(1),
    }
}

/// A value for each community.
pub(super) struct DenseRow(Vec<f32x4>);

impl DenseRow {
    pub fn zeros(communities: usize) -> Self {
        Self(vec![f32x4::ZERO; width(communities)])
    }

    pub fn values(&self) -> &[f32] {
        cast_slice(&self.0)
    }

    pub fn values_mut(&mut self) -> &mut [f32] {
        cast_slice_mut(&mut self.0)
    }

    pub fn write(&mut self, entries: &[Entry]) {
        let values = self.values_mut();
        entries.iter().for_each(|&(community, value)| values[community as usize] = value);
    }

    /// Undoes [`Self::write`].
    pub fn erase(&mut self, entries: &[Entry]) {
        let values = self.values_mut();
        entries.iter().for_each(|&(community, _)| values[community as usize] = 0.0);
    }
}

/// Each community's sums Σ slope·F and Σ curvature·F² over a set of nodes.
pub(super) struct Moments {
    first: DenseRow,
    second: DenseRow,
    is_in_support: Vec<bool>,
    /// The communities whose sums may not be zero.
    pub support: Vec<u32>,
}

impl Moments {
    pub fn zeros(communities: usize) -> Self {
        Self {
            first: DenseRow::zeros(communities),
            second: DenseRow::zeros(communities),
            is_in_support: vec![false; communities],
            support: Vec::with_capacity(communities),
        }
    }

    pub fn add_to_support(&mut self, community: u32) {
        if !std::mem::replace(&mut self.is_in_support[community as usize], true) {
            self.support.push(community);
        }
    }

    /// Returns the community's Σ slope·F and Σ curvature·F².
    pub fn get(&self, community: u32) -> (f32, f32) {
        (self.first.values()[community as usize], self.second.values()[community as usize])
    }

    fn clear(&mut self) {
        for community in self.support.drain(..).map(|community| community as usize) {
            self.first.values_mut()[community] = 0.0;
            self.second.values_mut()[community] = 0.0;
            self.is_in_support[community] = false;
        }
    }
}

pub(super) struct Memberships {
    communities: usize,
    /// Each node has a fixed capacity here, so that its row changes without allocating.
    entries: Vec<Entry>,
    offsets: Vec<usize>,
    lengths: Vec<u8>,
    /// The dense copy of the rows. It is empty above `MAX_DENSE_COMMUNITIES`.
    dense: Vec<f32x4>,
}

impl Memberships {
    pub fn zeros(graph: &Graph, communities: usize) -> Self {
        let mut offsets = vec![0];
        for node in graph.nodes() {
            let capacity =
                (graph.degree(node) + EXTRA_MEMBERSHIPS).min(MAX_MEMBERSHIPS).min(communities);
            offsets.push(offsets[node as usize] + capacity);
        }
        let dense_rows = if communities <= MAX_DENSE_COMMUNITIES { graph.node_count() } else { 0 };
        Self {
            communities,
            entries: vec![(0, 0.0); offsets[graph.node_count()]],
            offsets,
            lengths: vec![0; graph.node_count()],
            dense: vec![f32x4::ZERO; dense_rows * width(communities)],
        }
    }

    /// The node's non-zero strengths.
    pub fn row(&self, node: u32) -> &[Entry] {
        &self.entries[self.offsets[node as usize]..][..self.lengths[node as usize].into()]
    }

    /// How many more communities the node may join.
    pub fn spare_capacity(&self, node: u32) -> usize {
        self.offsets[node as usize + 1] - self.offsets[node as usize] - self.row(node).len()
    }

    pub fn set_row(&mut self, node: u32, row: &[Entry]) {
        let node = node as usize;
        self.entries[self.offsets[node]..self.offsets[node + 1]][..row.len()].copy_from_slice(row);
        self.lengths[node] = row.len() as u8;
        if let Some(dense) = self.dense.chunks_exact_mut(width(self.communities)).nth(node) {
            dense.fill(f32x4::ZERO);
            let values: &mut [f32] = cast_slice_mut(dense);
            row.iter().for_each(|&(community, strength)| values[community as usize] = strength);
        }
    }

    /// Adds a membership, if the node has room for it.
    pub fn join(&mut self, node: u32, community: u32, strength: f32) {
        if self.spare_capacity(node) > 0 {
            let mut row = [(community, strength); MAX_MEMBERSHIPS];
            let length = self.row(node).len();
            row[..length].copy_from_slice(self.row(node));
            self.set_row(node, &row[..=length]);
        }
    }

    /// Writes `offset + Fᵥ·other` for each node v.
    pub fn dot_products(&self, nodes: &[u32], other: &DenseRow, offset: f32, out: &mut [f32]) {
        if !self.dense.is_empty() {
            return with_width!(
                other.0.len(),
                dense_dot_products(&self.dense, nodes, &other.0, offset, out)
            );
        }
        let other = other.values();
        for (&node, out) in nodes.iter().zip(out) {
            let products = self
                .row(node)
                .iter()
                .map(|&(community, strength)| strength * other[community as usize]);
            *out = offset + products.sum::<f32>();
        }
    }

    /// Sets `out` to the sums over `nodes`, each of which has a slope and a curvature.
    pub fn moments(&self, nodes: &[u32], slopes: &[f32], curvatures: &[f32], out: &mut Moments) {
        out.clear();
        let terms = nodes
            .iter()
            .zip(slopes)
            .zip(curvatures)
            .map(|((&node, &slope), &curvature)| (node, slope, curvature));
        if !self.dense.is_empty() {
            (0..self.communities as u32).for_each(|community| out.add_to_support(community));
            return with_width!(out.first.0.len(), dense_moments(&self.dense, terms, out));
        }
        for (node, slope, curvature) in terms {
            for &(community, strength) in self.row(node) {
                out.add_to_support(community);
                out.first.values_mut()[community as usize] += slope * strength;
                out.second.values_mut()[community as usize] += curvature * strength * strength;
            }
        }
    }
}

fn dense_dot_products<const WIDTH: usize>(
    dense: &[f32x4],
    nodes: &[u32],
    other: &[f32x4],
    offset: f32,
    out: &mut [f32],
) {
    let rows = dense.as_chunks::<WIDTH>().0;
    let other: [f32x4; WIDTH] = std::array::from_fn(|index| other[index]);
    for (&node, out) in nodes.iter().zip(out) {
        let row = &rows[node as usize];
        let products =
            (1..WIDTH).fold(row[0] * other[0], |sum, index| sum + row[index] * other[index]);
        *out = offset + sum_lanes(products);
    }
}

fn dense_moments<const WIDTH: usize>(
    dense: &[f32x4],
    terms: impl Iterator<Item = (u32, f32, f32)>,
    out: &mut Moments,
) {
    let rows = dense.as_chunks::<WIDTH>().0;
    let (mut first, mut second) = ([f32x4::ZERO; WIDTH], [f32x4::ZERO; WIDTH]);
    for (node, slope, curvature) in terms {
        let row = &rows[node as usize];
        for index in 0..WIDTH {
            first[index] += splat(slope) * row[index];
            second[index] += splat(curvature) * row[index] * row[index];
        }
    }
    out.first.0.copy_from_slice(&first);
    out.second.0.copy_from_slice(&second);
}
