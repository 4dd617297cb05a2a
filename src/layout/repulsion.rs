//! Repulsion between all nodes, by Barnes and Hut's approximation.
//!
//! The nodes are sorted along a Z-order curve, so that every cell of the quadtree is a run of them.
//! Eight neighbours on the curve then walk the tree together, in SIMD lanes.

use rayon::prelude::*;

use super::Point;
use crate::error::Result;
use crate::numeric::simd::{LANES, f32x4, splat};
use crate::parallel::for_each_unless_cancelled;
use crate::progress::Stage;

/// Barnes and Hut's θ: a cell counts as one body when its size over its distance is at most this.
const THETA: f32 = 1.0;
const MAX_LEAF_SIZE: usize = 6;
const VECTORS_PER_PACKET: usize = 2;
/// This many bodies walk the tree together.
const PACKET_SIZE: usize = VECTORS_PER_PACKET * LANES;
const BODIES_PER_JOB: usize = 16 * PACKET_SIZE;
/// Keeps the force finite between nodes on one spot, and zero between a node and itself.
const SOFTENING: f32 = 0.01;

#[derive(Clone, Copy, Default)]
struct Body {
    position: Point,
    mass: f32,
}

/// Cells are stored depth first, so a cell's first child follows it.
#[derive(Clone, Copy, Default)]
struct Cell {
    centre_of_mass: Body,
    /// The squared distance within which the cell must be opened.
    opening_radius_squared: f32,
    /// The next cell that is not inside this one.
    skip_to: u32,
    /// The start and end of a leaf's range of bodies. The range is empty for other cells.
    leaf: (u32, u32),
}

#[derive(Clone, Copy)]
struct Bounds([Point; 2]);

impl Bounds {
    const EMPTY: Self = Self([[f32::MAX; 2], [f32::MIN; 2]]);

    fn union(self, Self([low, high]): Self) -> Self {
        let [self_low, self_high] = self.0;
        Self([
            [self_low[0].min(low[0]), self_low[1].min(low[1])],
            [self_high[0].max(high[0]), self_high[1].max(high[1])],
        ])
    }

    fn size(self) -> f32 {
        let [low, high] = self.0;
        (high[0] - low[0]).max(high[1] - low[1])
    }
}

#[derive(Default)]
pub(crate) struct Repulsion {
    /// The `(Morton code, node)` pairs, in ascending order.
    order: Vec<(u32, u32)>,
    rank_of: Vec<u32>,
    bodies: Vec<Body>,
    cells: Vec<Cell>,
    /// The repulsion on each body, in the order of the curve.
    forces: Vec<Point>,
}

impl Repulsion {
    /// Returns the repulsion on `node` as of the last `compute`: the sum over the other nodes of
    /// mass / distance, directed away from each.
    pub fn force_on(&self, node: usize) -> Point {
        self.forces[self.rank_of[node] as usize]
    }

    pub fn compute(&mut self, positions: &[Point], masses: &[f32], stage: Stage) -> Result<()> {
        stage.check_cancelled()?;
        self.sort(positions, masses);
        stage.check_cancelled()?;
        self.cells.clear();
        if !positions.is_empty() {
            self.add_cell(0, positions.len());
        }
        self.forces.resize(positions.len(), [0.0; 2]);
        let jobs = self.forces.chunks_mut(BODIES_PER_JOB).zip(self.bodies.chunks(BODIES_PER_JOB));
        for_each_unless_cancelled(jobs, stage, |(forces, bodies)| {
            for (forces, packet) in forces.chunks_mut(PACKET_SIZE).zip(bodies.chunks(PACKET_SIZE)) {
                walk(&self.cells, &self.bodies, packet, forces);
            }
        })
    }

    fn sort(&mut self, positions: &[Point], masses: &[f32]) {
        let bounds = positions
            .iter()
            .fold(Bounds::EMPTY, |bounds, &position| bounds.union(Bounds([position; 2])));
        let scale = f32::from(u16::MAX) / bounds.size().max(f32::EPSILON);
        let bits = |position: Point, axis: usize| {
            spread_bits(((position[axis] - bounds.0[0][axis]) * scale) as u16)
        };
        self.order.clear();
        self.order.extend(
            positions.iter().map(|&position| bits(position, 0) | bits(position, 1) << 1).zip(0..),
        );
        self.order.par_sort_unstable();
        self.rank_of.resize(positions.len(), 0);
        self.bodies.clear();
        let body = |&(_, node): &(u32, u32)| Body {
            position: positions[node as usize],
            mass: masses[node as usize],
        };
        let ranks = self.order.iter().zip(0..);
        rayon::join(
            || self.bodies.extend(self.order.iter().map(body)),
            || ranks.for_each(|(&(_, node), rank)| self.rank_of[node as usize] = rank),
        );
    }

    /// Adds the cell of the bodies `start..end`, and all cells inside it.
    fn add_cell(&mut self, start: usize, end: usize) -> (Body, Bounds) {
        let index = self.cells.len();
        self.cells.push(Cell::default());
        let mut moment = [0.0; 2];
        let mut mass = 0.0;
        let mut bounds = Bounds::EMPTY;
        let mut include = |(body, extent): (Body, Bounds)| {
            moment = std::array::from_fn(|axis| moment[axis] + body.mass * body.position[axis]);
            mass += body.mass;
            bounds = bounds.union(extent);
        };
        let is_leaf = end - start <= MAX_LEAF_SIZE;
        if is_leaf {
            self.bodies[start..end]
                .iter()
                .for_each(|&body| include((body, Bounds([body.position; 2]))));
        }
        let mut from = if is_leaf { end } else { start };
        while from < end {
            let to = self.end_of_quadrant(start, from, end);
            include(self.add_cell(from, to));
            from = to;
        }
        let centre_of_mass = Body { position: moment.map(|sum| sum / mass), mass };
        let opening_radius = bounds.size() / THETA;
        let leaf = if is_leaf { (start as u32, end as u32) } else { (0, 0) };
        self.cells[index] = Cell {
            centre_of_mass,
            opening_radius_squared: opening_radius * opening_radius,
            skip_to: self.cells.len() as u32,
            leaf,
        };
        (centre_of_mass, bounds)
    }

    /// Returns the end of the child that begins at `from`, in the cell of the bodies `start..end`.
    fn end_of_quadrant(&self, start: usize, from: usize, end: usize) -> usize {
        let Some(highest_differing_bit) =
            (self.order[start].0 ^ self.order[end - 1].0).checked_ilog2()
        else {
            // These bodies all have the same Morton code, so the cell is cut in half.
            return end.min(from + (end - start).div_ceil(2));
        };
        let quadrant = |code: u32| code >> (highest_differing_bit & !1);
        let child_quadrant = quadrant(self.order[from].0);
        from + self.order[from..end].partition_point(|&(code, _)| quadrant(code) == child_quadrant)
    }
}

/// Puts a zero bit after each bit.
fn spread_bits(value: u16) -> u32 {
    let masks = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
    masks.iter().fold(u32::from(value), |bits, (shift, mask)| (bits | bits << shift) & mask)
}

/// Walks the tree once for all the bodies of `packet`, and writes their repulsion to `forces`.
fn walk(cells: &[Cell], bodies: &[Body], packet: &[Body], forces: &mut [Point]) {
    let lanes = |axis: usize| -> [f32x4; VECTORS_PER_PACKET] {
        let body = |lane: usize| packet[lane.min(packet.len() - 1)].position[axis];
        bytemuck::cast(std::array::from_fn::<f32, PACKET_SIZE, _>(body))
    };
    let (xs, ys) = (lanes(0), lanes(1));
    let offsets = |body: Body| -> [[f32x4; 3]; VECTORS_PER_PACKET] {
        std::array::from_fn(|vector| {
            let dx = xs[vector] - splat(body.position[0]);
            let dy = ys[vector] - splat(body.position[1]);
            [dx, dy, dx * dx + dy * dy + splat(SOFTENING)]
        })
    };
    let mut sums = [[f32x4::ZERO; VECTORS_PER_PACKET]; 2];
    let mut add = |mass: f32, offsets: [[f32x4; 3]; VECTORS_PER_PACKET]| {
        for (vector, [dx, dy, squared_distance]) in offsets.into_iter().enumerate() {
            let factor = splat(mass) / squared_distance;
            sums[0][vector] += dx * factor;
            sums[1][vector] += dy * factor;
        }
    };
    let mut next = 0;
    while let Some(cell) = cells.get(next) {
        let to_cell = offsets(cell.centre_of_mass);
        if to_cell[0][2].fast_min(to_cell[1][2]).simd_lt(splat(cell.opening_radius_squared)).any() {
            let leaf = &bodies[cell.leaf.0 as usize..cell.leaf.1 as usize];
            leaf.iter().for_each(|&body| add(body.mass, offsets(body)));
            next += 1;
        } else {
            add(cell.centre_of_mass.mass, to_cell);
            next = cell.skip_to as usize;
        }
    }
    let [forces_x, forces_y]: [[f32; PACKET_SIZE]; 2] = bytemuck::cast(sums);
    forces
        .iter_mut()
        .enumerate()
        .for_each(|(lane, force)| *force = [forces_x[lane], forces_y[lane]]);
}
