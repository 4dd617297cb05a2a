//! Positions by ForceAtlas2: Jacomy, Venturini, Heymann and Bastian (2014).
//!
//! Nodes repel in proportion to their degrees, edges pull like springs, and each node's speed
//! adapts to how much it swings. Departures: gravity grows with distance, and is set for the small
//! components (islands) so that they settle just outside the largest one; and the steps cool to a
//! halt. A large network is laid out in [levels](coarse).

mod coarse;
mod grouped;
mod memberships;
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
use coarse::CoarseLevel;
#[cfg(any(target_arch = "wasm32", test))]
pub(crate) use grouped::standardised;
pub(crate) use grouped::{GroupedLayout, drawn_radius};
pub(crate) use memberships::Memberships;
use repulsion::Repulsion;

pub(crate) type Point = [f32; 2];

const STEPS: u32 = 700;
/// The speed falls to zero over this many final steps.
const COOLING_STEPS: u32 = 150;
/// A network with more nodes than this starts from the layout of a coarser one, not at random. The
/// larger it is, the fewer steps it then takes.
const MAX_SINGLE_LEVEL_NODES: usize = 20_000;
const MIN_STEPS: u32 = 60;
const REPULSION: f32 = 10.0;
const GRAVITY: f32 = 0.05;
/// Gravity that is stronger than a spring would crush the islands.
const MAX_GRAVITY: f32 = 1.0;
/// Islands settle this far from the centre, in root-mean-square radii of the largest component.
const ISLAND_DISTANCE: f32 = 1.7;
/// The paper's τ sets how much swinging is tolerated for the sake of speed.
const SWING_TOLERANCE: f64 = 1.0;
/// A few heavy edges must not fold their ends into one dot.
const MAX_STIFFNESS: f32 = 5.0;
/// Light edges must not let their ends drift off.
const MIN_STIFFNESS: f32 = 0.2;
const NODES_PER_JOB: usize = 256;

/// A layout that settles step by step, the same on any number of threads.
pub(crate) struct Layout {
    positions: Vec<Point>,
    masses: Vec<f32>,
    /// It is filled in the first fine step, where the search can be cancelled.
    in_largest_component: Vec<bool>,
    mean_weight: f64,
    forces: Vec<Point>,
    previous_forces: Vec<Point>,
    repulsion: Repulsion,
    max_stiffness: f32,
    speed: f64,
    steps: u32,
    steps_left: u32,
    phase: Phase,
}

/// Coarser levels take their steps among the layout's own, so that no step keeps the page waiting.
enum Phase {
    Coarsening,
    Coarse(Box<CoarseLevel>),
    Fine,
}

/// Returns a similarity graph to lay out if the network has no links, and otherwise `None`.
pub(crate) fn substitute_graph(network: &Network, stage: Stage) -> Result<Option<Graph>> {
    (network.graph.edge_count() == 0).then(|| similarity_graph(network, stage)).transpose()
}

/// Runs the layout until it settles, which gives the same positions as on the page.
pub(crate) fn compute(network: &Network, stage: Stage) -> Result<Vec<Point>> {
    let substitute = substitute_graph(network, stage)?;
    let graph = substitute.as_ref().unwrap_or(&network.graph);
    let mut layout = Layout::new(graph);
    while !layout.is_settled() {
        stage.report(1.0 - f64::from(layout.steps_left) / f64::from(layout.steps))?;
        layout.step(graph, stage)?;
    }
    Ok(layout.positions().to_vec())
}

/// Runs the layout that draws the communities apart until it settles.
pub(crate) fn compute_grouped(
    network: &Network,
    memberships: &Memberships,
    stage: Stage,
) -> Result<Vec<Point>> {
    let substitute = substitute_graph(network, stage)?;
    let graph = substitute.as_ref().unwrap_or(&network.graph);
    let mut layout = GroupedLayout::new(graph, memberships, None, stage)?;
    while !layout.is_settled() {
        layout.step(graph, stage)?;
    }
    Ok(layout.positions().to_vec())
}

pub(crate) fn length([x, y]: Point) -> f32 {
    (x * x + y * y).sqrt()
}

fn in_largest_component(graph: &Graph, stage: Stage) -> Result<Vec<bool>> {
    let mut is_in = vec![false; graph.node_count()];
    let components = graph.components(stage)?;
    let largest = components.iter().max_by_key(|nodes| nodes.len()).unwrap_or_default();
    largest.iter().for_each(|&node| is_in[node as usize] = true);
    Ok(is_in)
}

impl Layout {
    pub fn new(graph: &Graph) -> Self {
        let masses: Vec<f32> = graph.nodes().map(|node| graph.degree(node) as f32 + 1.0).collect();
        let total_weight: f64 = graph.nodes().map(|node| graph.strength(node)).sum();
        let mean_weight = total_weight / (2 * graph.edge_count()).max(1) as f64;
        Self::with_masses(graph, masses, mean_weight, MAX_STIFFNESS)
    }

    fn with_masses(graph: &Graph, masses: Vec<f32>, mean_weight: f64, max_stiffness: f32) -> Self {
        let mut random = seeded(1);
        let radius = (REPULSION * masses.iter().sum::<f32>()).sqrt();
        let mut coordinate = || radius * random.random_range(-1.0..1.0);
        let is_large = graph.node_count() > MAX_SINGLE_LEVEL_NODES;
        Self {
            positions: graph.nodes().map(|_| [coordinate(), coordinate()]).collect(),
            masses,
            in_largest_component: Vec::new(),
            mean_weight,
            max_stiffness,
            forces: vec![[0.0; 2]; graph.node_count()],
            previous_forces: vec![[0.0; 2]; graph.node_count()],
            repulsion: Repulsion::default(),
            speed: 1.0,
            steps: STEPS,
            steps_left: STEPS,
            phase: if is_large { Phase::Coarsening } else { Phase::Fine },
        }
    }

    pub fn positions(&self) -> Cow<'_, [Point]> {
        match &self.phase {
            Phase::Coarse(coarse) => coarse.fine_positions().into(),
            _ => self.positions[..].into(),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.steps_left == 0
    }

    /// A step that is cancelled changes nothing. `graph` must be the one that the layout was made for.
    pub fn step(&mut self, graph: &Graph, stage: Stage) -> Result<()> {
        match &mut self.phase {
            Phase::Coarsening => {
                self.phase = CoarseLevel::of(self, graph, stage)?
                    .map(Box::new)
                    .map_or(Phase::Fine, Phase::Coarse);
            }
            Phase::Coarse(coarse) => {
                if coarse.step(stage)? {
                    let scaled_steps = STEPS as usize * MAX_SINGLE_LEVEL_NODES / graph.node_count();
                    self.steps = (scaled_steps as u32).max(MIN_STEPS);
                    self.positions = coarse.fine_positions();
                    self.steps_left = self.steps;
                    self.phase = Phase::Fine;
                }
            }
            Phase::Fine => {
                if self.in_largest_component.is_empty() {
                    self.in_largest_component = in_largest_component(graph, stage)?;
                }
                self.repulsion.compute(&self.positions, &self.masses, stage)?;
                self.follow_forces(graph);
            }
        }
        Ok(())
    }

    fn follow_forces(&mut self, graph: &Graph) {
        std::mem::swap(&mut self.forces, &mut self.previous_forces);
        self.sum_forces(graph);
        self.adapt_speed();
        self.move_nodes();
        self.steps_left = self.steps_left.saturating_sub(1);
    }

    fn sum_forces(&mut self, graph: &Graph) {
        let (centre, island_gravity) = self.gravity_for_islands();
        let forces = self.forces.par_iter_mut().enumerate().with_min_len(NODES_PER_JOB);
        forces.for_each(|(node, force)| {
            let position = self.positions[node];
            let repulsion = self.repulsion.force_on(node);
            let (attractor, gravity) = if self.in_largest_component[node] {
                ([0.0; 2], GRAVITY)
            } else {
                (centre, island_gravity)
            };
            let mut sum: Point = std::array::from_fn(|axis| {
                self.masses[node]
                    * (REPULSION * repulsion[axis] + gravity * (attractor[axis] - position[axis]))
            });
            for (other, weight) in graph.links(node as u32) {
                let stiffness =
                    ((weight / self.mean_weight) as f32).clamp(MIN_STIFFNESS, self.max_stiffness);
                let other_position = self.positions[other as usize];
                sum = std::array::from_fn(|axis| {
                    sum[axis] + stiffness * (other_position[axis] - position[axis])
                });
            }
            *force = sum;
        });
    }

    /// Returns the centre of the largest component, and the gravity that balances repulsion at
    /// `ISLAND_DISTANCE` from it.
    fn gravity_for_islands(&self) -> (Point, f32) {
        let largest_component =
            || self.positions.iter().zip(&self.in_largest_component).filter(|(_, is_in)| **is_in);
        let count = largest_component().count().max(1) as f64;
        let mean = |value: &dyn Fn(Point) -> f32| {
            (largest_component().map(|(&point, _)| f64::from(value(point))).sum::<f64>() / count)
                as f32
        };
        let centre = [mean(&|[x, _]| x), mean(&|[_, y]| y)];
        let squared_distance =
            |[x, y]: Point| (x - centre[0]) * (x - centre[0]) + (y - centre[1]) * (y - centre[1]);
        let repulsion = REPULSION * self.masses.iter().sum::<f32>();
        let gravity = repulsion / (ISLAND_DISTANCE * ISLAND_DISTANCE * mean(&squared_distance));
        (centre, gravity.clamp(GRAVITY, MAX_GRAVITY))
    }

    /// Sets the paper's global speed to τ · traction / swinging, but raises it by at most 50%.
    fn adapt_speed(&mut self) {
        let total = |sign: f32| {
            sum_in_chunks(self.masses.len(), |nodes| {
                nodes
                    .map(|node| f64::from(self.masses[node] * self.combined_force(node, sign)))
                    .sum()
            })
        };
        let swinging = total(-1.0);
        let traction = total(1.0) / 2.0;
        if swinging > 0.0 {
            self.speed = (SWING_TOLERANCE * traction / swinging).min(1.5 * self.speed);
        }
    }

    /// Returns the node's swinging if `sign` is −1, and twice its traction if `sign` is 1.
    fn combined_force(&self, node: usize, sign: f32) -> f32 {
        let now = self.forces[node];
        let before = self.previous_forces[node];
        length([now[0] + sign * before[0], now[1] + sign * before[1]])
    }

    fn move_nodes(&mut self) {
        let temperature =
            (self.steps_left as f32 / COOLING_STEPS.min(self.steps / 3) as f32).min(1.0);
        let speed = self.speed as f32;
        for node in 0..self.positions.len() {
            let swinging = self.masses[node] * self.combined_force(node, -1.0);
            let factor = temperature * speed / (1.0 + (speed * swinging).sqrt());
            let position = self.positions[node];
            let force = self.forces[node];
            self.positions[node] =
                std::array::from_fn(|axis| position[axis] + factor * force[axis]);
        }
    }
}
