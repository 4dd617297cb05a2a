//! Positions by ForceAtlas2: Jacomy, Venturini, Heymann and Bastian (2014).
//!
//! Nodes repel in proportion to their degrees, edges pull like springs, and each node's speed
//! adapts to how much it swings. Departures: gravity grows with distance, and is set for islands
//! and lone nodes so that they settle just outside the largest component; and the steps cool to a
//! halt. A large network is laid out in [levels](coarse).

mod coarse;
mod repulsion;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use rand::RngExt;
use rayon::prelude::*;

use crate::embedding::similarity_graph;
use crate::error::Result;
use crate::network::{Graph, Network};
use crate::numeric::seeded;
use crate::parallel::sum_in_chunks;
use crate::progress::Stage;
use coarse::Coarse;
pub(crate) use repulsion::Repulsion;

pub(crate) type Point = [f32; 2];

const STEPS: u32 = 700;
/// The last steps, over which the speed falls to nothing.
const COOLING_STEPS: u32 = 150;
/// A larger network starts from a coarser one, and takes the fewer steps the larger it is.
const MOST_NODES_AT_RANDOM: usize = 20_000;
const FEWEST_STEPS: u32 = 60;
const REPULSION: f32 = 10.0;
const GRAVITY: f32 = 0.05;
/// Stronger than a spring, it would crush the islands.
const MOST_GRAVITY: f32 = 1.0;
/// Where islands settle, in root-mean-square radii of the largest component.
const SHORE: f32 = 1.7;
/// How much swinging is borne for the sake of speed: the paper's τ.
const SWING_TOLERANCE: f64 = 1.0;
/// A few heavy edges must not fold their ends into one dot, nor light ones let theirs drift off.
const SPRING_RANGE: (f32, f32) = (0.2, 5.0);
const NODES_IN_A_JOB: usize = 256;

/// A layout that settles step by step, the same on any number of threads.
pub(crate) struct Layout {
    positions: Vec<Point>,
    masses: Vec<f32>,
    is_mainland: Vec<bool>,
    mean_weight: f64,
    forces: Vec<Point>,
    earlier_forces: Vec<Point>,
    repulsion: Repulsion,
    strongest_spring: f32,
    speed: f64,
    steps: u32,
    steps_left: u32,
    start: Start,
}

/// Coarser levels take their steps among the layout's own, so that no step keeps the page waiting.
enum Start {
    ToBeCoarsened,
    Coarse(Box<Coarse>),
    Made,
}

/// What the layout of a network with no links follows instead.
pub(crate) fn substitute_graph(network: &Network, stage: Stage) -> Result<Option<Graph>> {
    (network.graph.edge_count() == 0).then(|| similarity_graph(network, stage)).transpose()
}

/// Where the page's layout ends.
pub(crate) fn compute(network: &Network, stage: Stage) -> Result<Vec<Point>> {
    let stand_in = substitute_graph(network, stage)?;
    let graph = stand_in.as_ref().unwrap_or(&network.graph);
    let mut layout = Layout::new(graph);
    while !layout.is_settled() {
        stage.report(1.0 - f64::from(layout.steps_left) / f64::from(layout.steps))?;
        layout.step(graph);
    }
    Ok(layout.positions().to_vec())
}

pub(crate) fn length([x, y]: Point) -> f32 {
    (x * x + y * y).sqrt()
}

impl Layout {
    pub fn new(graph: &Graph) -> Self {
        let masses: Vec<f32> = graph.nodes().map(|node| graph.degree(node) as f32 + 1.0).collect();
        let total_weight: f64 = graph.nodes().map(|node| graph.strength(node)).sum();
        Self::with(
            graph,
            masses,
            total_weight / (2 * graph.edge_count()).max(1) as f64,
            SPRING_RANGE.1,
        )
    }

    fn with(graph: &Graph, masses: Vec<f32>, mean_weight: f64, strongest_spring: f32) -> Self {
        let (mut random, reach) = (seeded(1), (REPULSION * masses.iter().sum::<f32>()).sqrt());
        let mut coordinate = || reach * random.random_range(-1.0..1.0);
        let mut is_mainland = vec![false; graph.node_count()];
        let components = graph.components();
        for &node in components.iter().max_by_key(|nodes| nodes.len()).unwrap_or_default() {
            is_mainland[node as usize] = true;
        }
        let is_large = graph.node_count() > MOST_NODES_AT_RANDOM;
        Self {
            positions: graph.nodes().map(|_| [coordinate(), coordinate()]).collect(),
            masses,
            is_mainland,
            mean_weight,
            strongest_spring,
            forces: vec![[0.0; 2]; graph.node_count()],
            earlier_forces: vec![[0.0; 2]; graph.node_count()],
            repulsion: Repulsion::default(),
            speed: 1.0,
            steps: STEPS,
            steps_left: STEPS,
            start: if is_large { Start::ToBeCoarsened } else { Start::Made },
        }
    }

    pub fn positions(&self) -> Cow<'_, [Point]> {
        match &self.start {
            Start::Coarse(coarse) => coarse.scattered().into(),
            _ => self.positions[..].into(),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.steps_left == 0
    }

    /// `graph` must be the one that the layout was made for.
    pub fn step(&mut self, graph: &Graph) {
        match &mut self.start {
            Start::ToBeCoarsened => {
                self.start =
                    Coarse::of(self, graph).map(Box::new).map_or(Start::Made, Start::Coarse);
            }
            Start::Coarse(coarse) => {
                if coarse.step() {
                    let fewer = STEPS as usize * MOST_NODES_AT_RANDOM / graph.node_count();
                    self.steps = (fewer as u32).max(FEWEST_STEPS);
                    (self.positions, self.steps_left) = (coarse.scattered(), self.steps);
                    self.start = Start::Made;
                }
            }
            Start::Made => self.follow_forces(graph),
        }
    }

    fn follow_forces(&mut self, graph: &Graph) {
        std::mem::swap(&mut self.forces, &mut self.earlier_forces);
        self.repulsion.compute(&self.positions, &self.masses);
        self.sum_forces(graph);
        self.adapt_speed();
        self.move_nodes();
        self.steps_left = self.steps_left.saturating_sub(1);
    }

    fn sum_forces(&mut self, graph: &Graph) {
        let (centre, island_gravity) = self.gravity_for_islands();
        let forces = self.forces.par_iter_mut().enumerate().with_min_len(NODES_IN_A_JOB);
        forces.for_each(|(node, force)| {
            let (here, push) = (self.positions[node], self.repulsion.on(node));
            let (towards, gravity) =
                if self.is_mainland[node] { ([0.0; 2], GRAVITY) } else { (centre, island_gravity) };
            let mut sum: Point = std::array::from_fn(|axis| {
                self.masses[node]
                    * (REPULSION * push[axis] + gravity * (towards[axis] - here[axis]))
            });
            for (other, weight) in graph.links(node as u32) {
                let spring = ((weight / self.mean_weight) as f32)
                    .clamp(SPRING_RANGE.0, self.strongest_spring);
                let there = self.positions[other as usize];
                sum = std::array::from_fn(|axis| sum[axis] + spring * (there[axis] - here[axis]));
            }
            *force = sum;
        });
    }

    /// The middle of the largest component, and the gravity that balances repulsion at its shore.
    fn gravity_for_islands(&self) -> (Point, f32) {
        let mainland = || self.positions.iter().zip(&self.is_mainland).filter(|(_, is)| **is);
        let count = mainland().count().max(1) as f64;
        let mean = |of: &dyn Fn(Point) -> f32| {
            (mainland().map(|(&point, _)| f64::from(of(point))).sum::<f64>() / count) as f32
        };
        let centre = [mean(&|[x, _]| x), mean(&|[_, y]| y)];
        let square =
            |[x, y]: Point| (x - centre[0]) * (x - centre[0]) + (y - centre[1]) * (y - centre[1]);
        let push = REPULSION * self.masses.iter().sum::<f32>();
        (centre, (push / (SHORE * SHORE * mean(&square))).clamp(GRAVITY, MOST_GRAVITY))
    }

    /// The paper's global speed: τ times traction over swinging, rising by at most half a step.
    fn adapt_speed(&mut self) {
        let total = |sign: f32| {
            sum_in_chunks(self.masses.len(), |nodes| {
                nodes
                    .map(|node| f64::from(self.masses[node] * self.change_of_force(node, sign)))
                    .sum()
            })
        };
        let (swinging, traction) = (total(-1.0), total(1.0) / 2.0);
        if swinging > 0.0 {
            self.speed = (SWING_TOLERANCE * traction / swinging).min(1.5 * self.speed);
        }
    }

    /// With `sign` −1 the node's swinging; with 1, twice its traction.
    fn change_of_force(&self, node: usize, sign: f32) -> f32 {
        let (now, before) = (self.forces[node], self.earlier_forces[node]);
        length([now[0] + sign * before[0], now[1] + sign * before[1]])
    }

    fn move_nodes(&mut self) {
        let heat = (self.steps_left as f32 / COOLING_STEPS.min(self.steps / 3) as f32).min(1.0);
        let speed = self.speed as f32;
        for node in 0..self.positions.len() {
            let swinging = self.masses[node] * self.change_of_force(node, -1.0);
            let factor = heat * speed / (1.0 + (speed * swinging).sqrt());
            let (position, force) = (self.positions[node], self.forces[node]);
            self.positions[node] =
                std::array::from_fn(|axis| position[axis] + factor * force[axis]);
        }
    }
}
