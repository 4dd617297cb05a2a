//! Builds a graph on all threads, straight into its final arrays.
//!
//! Touching new memory is much of the cost of a large graph, so nothing is built twice.

use std::ops::Range;

use super::Graph;
use crate::error::Result;
use crate::numeric::Lists;
use crate::parallel::for_each_unless_cancelled;
use crate::progress::{Stage, uncancellable};

const NODES_PER_FILTER_JOB: usize = 1024;

/// The room for the rows of one chunk of nodes.
pub(crate) struct Rows<'a> {
    neighbours: &'a mut [u32],
    /// It is empty for a graph without weights.
    weights: &'a mut [f64],
    /// Where each row ends in `neighbours`.
    ends: &'a mut [usize],
    row_count: usize,
    link_count: usize,
}

impl Rows<'_> {
    /// Writes the `(neighbour, weight)` pairs of the next node.
    #[inline]
    pub fn push(&mut self, links: impl Iterator<Item = (u32, f64)>) {
        let mut end = self.link_count;
        for (neighbour, weight) in links {
            self.neighbours[end] = neighbour;
            if let Some(place) = self.weights.get_mut(end) {
                *place = weight;
            }
            end += 1;
        }
        self.ends[self.row_count] = end;
        (self.row_count, self.link_count) = (self.row_count + 1, end);
    }
}

impl Graph {
    /// Keeps the edges that pass the symmetric test `keep`, and drops all weights.
    pub fn filter_edges_unweighted(&self, keep: impl Fn(u32, u32) -> bool + Sync) -> Self {
        self.filtered(false, &keep)
    }

    /// Keeps the edges that pass the symmetric test `keep`, with their weights.
    pub fn filter_edges(&self, keep: impl Fn(u32, u32) -> bool + Sync) -> Self {
        self.filtered(self.is_weighted(), &keep)
    }

    fn filtered(&self, is_weighted: bool, keep: &(dyn Fn(u32, u32) -> bool + Sync)) -> Self {
        let degrees = |nodes: Range<usize>| nodes.map(|node| self.degree(node as u32)).sum();
        let room = Vec::from_iter(self.chunks(NODES_PER_FILTER_JOB).map(degrees));
        let fill = |nodes: Range<usize>, rows: &mut Rows| {
            for node in nodes.map(|node| node as u32) {
                rows.push(self.links(node).filter(|link| keep(node, link.0)));
            }
        };
        let count = self.node_count();
        uncancellable(|stage| {
            Self::from_chunks(count, NODES_PER_FILTER_JOB, &room, is_weighted, stage, &fill)
        })
    }

    /// `fill` writes the rows of each range of `chunk_size` nodes. `room` bounds each chunk's links.
    pub fn from_chunks(
        node_count: usize,
        chunk_size: usize,
        room: &[usize],
        is_weighted: bool,
        stage: Stage,
        fill: &(dyn Fn(Range<usize>, &mut Rows) + Sync),
    ) -> Result<Self> {
        let mut starts = vec![0; node_count + 1];
        let mut neighbours = vec![0; room.iter().sum()];
        let mut weights = vec![0.0; if is_weighted { neighbours.len() } else { 0 }];
        let mut free = (&mut neighbours[..], &mut weights[..]);
        let chunks = starts[1..].chunks_mut(chunk_size).zip(room).map(|(ends, &room)| Rows {
            neighbours: free.0.split_off_mut(..room).unwrap_or_default(),
            weights: free.1.split_off_mut(..room).unwrap_or_default(),
            ends,
            row_count: 0,
            link_count: 0,
        });
        for_each_unless_cancelled(chunks.enumerate(), stage, |(index, mut rows)| {
            fill(index * chunk_size..index * chunk_size + rows.ends.len(), &mut rows);
        })?;
        // The chunks move up, to close the gaps that their unused room has left.
        let (mut from, mut to) = (0, 0);
        for (ends, room) in starts[1..].chunks_mut(chunk_size).zip(room) {
            let used = from..from + ends[ends.len() - 1];
            if from > to {
                neighbours.copy_within(used.clone(), to);
                is_weighted.then(|| weights.copy_within(used.clone(), to));
            }
            ends.iter_mut().for_each(|end| *end += to);
            (from, to) = (from + room, to + used.len());
        }
        neighbours.truncate(to);
        weights.truncate(to);
        neighbours.shrink_to_fit();
        weights.shrink_to_fit();
        Ok(Self::from_parts(Lists::from_starts(starts, neighbours), is_weighted.then_some(weights)))
    }
}
