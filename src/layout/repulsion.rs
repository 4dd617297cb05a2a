//! Repulsion between all nodes, by Barnes and Hut's approximation.
//!
//! The nodes are sorted along a Z-order curve, so that every cell of the quadtree is a run of them.
//! Eight neighbours on the curve then walk the tree together, in SIMD lanes.

use rayon::prelude::*;

use super::Point;
use crate::numeric::simd::{LANES, f32x4, splat};

/// A cell counts as one body from farther away than its size over this.
const THETA: f32 = 1.0;
const LARGEST_LEAF: usize = 6;
const VECTORS: usize = 2;
const PACKET: usize = VECTORS * LANES;
/// Keeps the force finite between nodes on one spot, and zero between a node and itself.
const SOFTENING: f32 = 0.01;

#[derive(Clone, Copy, Default)]
struct Body {
    at: Point,
    mass: f32,
}

/// Cells are stored depth first, so a cell's first child follows it.
#[derive(Clone, Copy, Default)]
struct Cell {
    whole: Body,
    /// The squared distance within which the cell must be opened.
    near: f32,
    /// The next cell that is not inside this one.
    after: u32,
    /// The bodies of a leaf; empty for other cells.
    leaf: (u32, u32),
}

#[derive(Clone, Copy)]
struct Bounds([Point; 2]);

impl Bounds {
    const EMPTY: Self = Self([[f32::MAX; 2], [f32::MIN; 2]]);

    fn with(self, Self([low, high]): Self) -> Self {
        let [own_low, own_high] = self.0;
        Self([
            [own_low[0].min(low[0]), own_low[1].min(low[1])],
            [own_high[0].max(high[0]), own_high[1].max(high[1])],
        ])
    }

    fn size(self) -> f32 {
        let [low, high] = self.0;
        (high[0] - low[0]).max(high[1] - low[1])
    }
}

#[derive(Default)]
pub(crate) struct Repulsion {
    /// `(place on the curve, node)`, in order.
    order: Vec<(u32, u32)>,
    rank_of: Vec<u32>,
    bodies: Vec<Body>,
    cells: Vec<Cell>,
    /// In the order of the curve.
    pushes: Vec<Point>,
}

impl Repulsion {
    /// Σ mass / distance over the other nodes, directed away from each, as of the last `compute`.
    pub fn on(&self, node: usize) -> Point {
        self.pushes[self.rank_of[node] as usize]
    }

    pub fn compute(&mut self, positions: &[Point], masses: &[f32]) {
        self.sort(positions, masses);
        self.cells.clear();
        if !positions.is_empty() {
            self.add_cell(0, positions.len());
        }
        self.pushes.resize(positions.len(), [0.0; 2]);
        let packets = self.pushes.par_chunks_mut(PACKET).zip(self.bodies.par_chunks(PACKET));
        packets.with_min_len(8).for_each(|(pushes, packet)| {
            walk(&self.cells, &self.bodies, packet, pushes);
        });
    }

    fn sort(&mut self, positions: &[Point], masses: &[f32]) {
        let bounds = positions.iter().fold(Bounds::EMPTY, |all, &at| all.with(Bounds([at; 2])));
        let scale = f32::from(u16::MAX) / bounds.size().max(f32::EPSILON);
        let bits =
            |at: Point, axis: usize| spread_bits(((at[axis] - bounds.0[0][axis]) * scale) as u16);
        self.order.clear();
        self.order.extend(positions.iter().map(|&at| bits(at, 0) | bits(at, 1) << 1).zip(0..));
        self.order.par_sort_unstable();
        self.rank_of.resize(positions.len(), 0);
        self.bodies.clear();
        for (&(_, node), rank) in self.order.iter().zip(0..) {
            self.rank_of[node as usize] = rank;
            self.bodies.push(Body { at: positions[node as usize], mass: masses[node as usize] });
        }
    }

    /// Adds the cell of the bodies `start..end`, and all cells inside it.
    fn add_cell(&mut self, start: usize, end: usize) -> (Body, Bounds) {
        let index = self.cells.len();
        self.cells.push(Cell::default());
        let (mut moment, mut mass, mut bounds) = ([0.0; 2], 0.0, Bounds::EMPTY);
        let mut include = |(body, extent): (Body, Bounds)| {
            moment = std::array::from_fn(|axis| moment[axis] + body.mass * body.at[axis]);
            mass += body.mass;
            bounds = bounds.with(extent);
        };
        let is_leaf = end - start <= LARGEST_LEAF;
        if is_leaf {
            self.bodies[start..end].iter().for_each(|&body| include((body, Bounds([body.at; 2]))));
        }
        let mut from = if is_leaf { end } else { start };
        while from < end {
            let to = self.end_of_quadrant(start, from, end);
            include(self.add_cell(from, to));
            from = to;
        }
        let whole = Body { at: moment.map(|sum| sum / mass), mass };
        let reach = bounds.size() / THETA;
        let leaf = if is_leaf { (start as u32, end as u32) } else { (0, 0) };
        self.cells[index] =
            Cell { whole, near: reach * reach, after: self.cells.len() as u32, leaf };
        (whole, bounds)
    }

    /// Where the child that begins at `from` ends, in the cell `start..end`.
    fn end_of_quadrant(&self, start: usize, from: usize, end: usize) -> usize {
        let Some(highest_difference) =
            (self.order[start].0 ^ self.order[end - 1].0).checked_ilog2()
        else {
            // The curve is too coarse to tell these apart.
            return end.min(from + (end - start).div_ceil(2));
        };
        let quadrant = |place: u32| place >> (highest_difference & !1);
        let own = quadrant(self.order[from].0);
        from + self.order[from..end].partition_point(|&(place, _)| quadrant(place) == own)
    }
}

/// Puts a zero bit after each bit.
fn spread_bits(value: u16) -> u32 {
    let masks = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    masks.iter().fold(u32::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}

fn walk(cells: &[Cell], bodies: &[Body], packet: &[Body], pushes: &mut [Point]) {
    let lanes = |axis: usize| -> [f32x4; VECTORS] {
        let body = |lane: usize| packet[lane.min(packet.len() - 1)].at[axis];
        bytemuck::cast(std::array::from_fn::<f32, PACKET, _>(body))
    };
    let (xs, ys) = (lanes(0), lanes(1));
    let offsets = |body: Body| -> [[f32x4; 3]; VECTORS] {
        std::array::from_fn(|at| {
            let (dx, dy) = (xs[at] - splat(body.at[0]), ys[at] - splat(body.at[1]));
            [dx, dy, dx * dx + dy * dy + splat(SOFTENING)]
        })
    };
    let mut sums = [[f32x4::ZERO; VECTORS]; 2];
    let mut add = |mass: f32, offsets: [[f32x4; 3]; VECTORS]| {
        for (at, [dx, dy, square]) in offsets.into_iter().enumerate() {
            let factor = splat(mass) / square;
            sums[0][at] += dx * factor;
            sums[1][at] += dy * factor;
        }
    };
    let mut next = 0;
    while let Some(cell) = cells.get(next) {
        let apart = offsets(cell.whole);
        if apart[0][2].fast_min(apart[1][2]).simd_lt(splat(cell.near)).any() {
            let leaf = &bodies[cell.leaf.0 as usize..cell.leaf.1 as usize];
            leaf.iter().for_each(|&body| add(body.mass, offsets(body)));
            next += 1;
        } else {
            add(cell.whole.mass, apart);
            next = cell.after as usize;
        }
    }
    let [along_x, along_y]: [[f32; PACKET]; 2] = bytemuck::cast(sums);
    pushes.iter_mut().enumerate().for_each(|(lane, push)| *push = [along_x[lane], along_y[lane]]);
}
