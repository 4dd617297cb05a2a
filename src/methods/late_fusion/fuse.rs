//! The final step, on cells: the nodes that share both a group by links and a group by attributes.
//!
//! D is constant between two cells, and a cell's nodes are alike to every other node, so a graph
//! of cells has the same modularity as D. Nodes that are alone in a partition add nothing to its
//! term of D, so they count as being in no group of it.

use std::collections::BTreeMap;

use super::params::{Fusion, LateFusion};
use crate::cover::Detection;
use crate::error::Result;
use crate::measure::modularity_by_volumes;
use crate::network::Graph;
use crate::numeric::{Lists, Tally};
use crate::partition::{Level, Objective, Partition};
use crate::progress::{Stage, Step};

/// Cells are coarsened until their graph has at most this many edges. Every two cells of a group
/// are linked, so many cells make a large graph.
const MAX_CELL_EDGES: usize = 3_000_000;

/// A node's group by links and its group by attributes, or `None` where it is alone. An index into
/// this pair is called a side.
type CellKey = [Option<u32>; 2];

struct Cells {
    partition: Partition,
    keys: Vec<CellKey>,
    sizes: Vec<f64>,
}

pub(super) fn fuse(
    params: &LateFusion,
    partitions: [&Partition; 2],
    seed: u64,
    Detection { notes, objective, .. }: &mut Detection,
    stage: Stage,
) -> Result<Partition> {
    let alpha = params.alpha;
    if params.fusion == Fusion::Threshold || alpha == 0.0 || alpha == 1.0 {
        let fused = if alpha == 0.5 {
            // In the paper, a node that one partition leaves alone is alone. Where most are, folding
            // them in would grow the few groups over the whole network, so they keep their cells.
            let is_alone = |key: CellKey| params.smallest == 1 && key.contains(&None);
            let key_of = |key: CellKey| if is_alone(key) { [None; 2] } else { key };
            Cells::of(keys(partitions).into_iter().map(key_of).collect()).partition
        } else {
            partitions[usize::from(alpha < 0.5)].clone()
        };
        stage.check_cancelled()?;
        objective.push(fused_modularity(partitions, alpha, &fused));
        return Ok(fused);
    }
    let mut cells = Cells::of(keys(partitions));
    stage.check_cancelled()?;
    if cells.edge_count() > MAX_CELL_EDGES {
        cells = cells.coarsened(usize::from(alpha >= 0.5));
        notes.push(
            "The two partitions cut each other very finely, so the smallest pieces follow \
                    the weightier one alone."
                .into(),
        );
    }
    stage.record(|| {
        Step::of_partition(
            "Nodes that are together both times will stay together.",
            &cells.partition.labels,
        )
    });
    let (graph, volumes) = cells.graph([alpha, 1.0 - alpha]);
    let (groups, modularities) = params.structure.split_level(
        &Level::with_volumes(&graph, volumes, Objective::default()),
        seed,
        stage,
    )?;
    let fused = cells.partition.compose(&groups);
    // The graph of cells lacks the pairs inside each cell, which add the same at every level.
    let inside_cells =
        fused_modularity(partitions, alpha, &fused) - modularities.last().unwrap_or(&0.0);
    objective.extend(modularities.iter().map(|between_cells| between_cells + inside_cells));
    Ok(fused)
}

/// The modularity of `groups` in the graph D, from counts of pairs.
fn fused_modularity(partitions: [&Partition; 2], alpha: f64, groups: &Partition) -> f64 {
    let (mut inside, mut degrees) = (0.0, vec![0.0; groups.labels.len()]);
    for (side, weight) in partitions.into_iter().zip([alpha, 1.0 - alpha]) {
        let mut shared = Tally::new(groups.count);
        for members in side.members().iter() {
            for &node in members {
                degrees[node as usize] += weight * (members.len() - 1) as f64;
                shared.add(groups.labels[node as usize], 1.0);
            }
            inside += weight * shared.drain().map(|(_, size)| size * (size - 1.0)).sum::<f64>();
        }
    }
    modularity_by_volumes(inside, &degrees, &groups.labels, 1.0)
}

fn keys(partitions: [&Partition; 2]) -> Vec<CellKey> {
    let members = partitions.map(Partition::members);
    let group = |side: usize, node: usize| {
        Some(partitions[side].labels[node]).filter(|&label| members[side][label as usize].len() > 1)
    };
    (0..partitions[0].labels.len()).map(|node| [group(0, node), group(1, node)]).collect()
}

impl Cells {
    /// A node in no group at all is a cell of its own.
    fn of(node_keys: Vec<CellKey>) -> Self {
        let mut first_node_by_key: BTreeMap<CellKey, u32> = BTreeMap::new();
        let representative = |(&key, node): (&CellKey, u32)| {
            if key == [None; 2] { node } else { *first_node_by_key.entry(key).or_insert(node) }
        };
        let partition =
            Partition::renumbered(node_keys.iter().zip(0..).map(representative).collect());
        let members = partition.members();
        let keys = members.iter().map(|nodes| node_keys[nodes[0] as usize]).collect();
        Self { keys, sizes: members.iter().map(|nodes| nodes.len() as f64).collect(), partition }
    }

    /// Lists the cells in each group of one side.
    fn by_group(&self, side: usize) -> Lists<u32> {
        let pairs = self
            .keys
            .iter()
            .zip(0..)
            .filter_map(move |(key, cell)| Some((key[side]? as usize, cell)));
        Lists::grouped(self.partition.labels.len(), pairs)
    }

    fn edge_count(&self) -> usize {
        let edges_on_side = |side: usize| {
            self.by_group(side).iter().map(|cells| (cells.len() as f64).powi(2) / 2.0).sum::<f64>()
        };
        (edges_on_side(0) + edges_on_side(1)) as usize
    }

    /// Takes ever larger cells out of their groups on the `lighter` side, until the graph is small
    /// enough. That ends, since without that side there are no edges.
    fn coarsened(&self, lighter: usize) -> Self {
        let mut min_size = 2.0;
        loop {
            let key = |&cell: &u32| {
                let mut key = self.keys[cell as usize];
                key[lighter] = key[lighter].filter(|_| self.sizes[cell as usize] >= min_size);
                key
            };
            let cells = Self::of(self.partition.labels.iter().map(key).collect());
            if cells.edge_count() <= MAX_CELL_EDGES {
                return cells;
            }
            min_size *= 2.0;
        }
    }

    /// Returns the graph of cells, and each cell's total degree in D.
    fn graph(&self, side_weights: [f64; 2]) -> (Graph, Vec<f64>) {
        let mut edges = Vec::new();
        let mut volumes = vec![0.0; self.keys.len()];
        let size = |cell: u32| self.sizes[cell as usize];
        for (side, side_weight) in side_weights.into_iter().enumerate() {
            for cells in self.by_group(side).iter() {
                let group_size: f64 = cells.iter().map(|&cell| size(cell)).sum();
                for (index, &cell) in cells.iter().enumerate() {
                    volumes[cell as usize] += side_weight * size(cell) * (group_size - 1.0);
                    edges.extend(
                        cells[..index]
                            .iter()
                            .map(|&other| (cell, other, side_weight * size(cell) * size(other))),
                    );
                }
            }
        }
        (Graph::weighted(self.keys.len(), edges), volumes)
    }
}
