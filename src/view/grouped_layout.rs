//! A layout that draws communities apart.
//!
//! In a plane, nodes that repel by 1 / distance and are pulled to a point by a spring fill a disc
//! evenly, at a density set by the spring. So all nodes are pulled weakly to the origin, and
//! members more strongly to the middle of their communities. Links bend the discs into shape and
//! bring linked communities together. The communities are placed first, as single heavy nodes.

use rand::RngExt;
use rayon::prelude::*;

use super::Shares;
use crate::layout::{Point, Repulsion, length};
use crate::network::Graph;
use crate::numeric::{Lists, seeded};

/// All pulls are in units of the pull to the origin.
const TO_COMMUNITY: f32 = 1.3;
const ALONG_LINKS: f32 = 2.2;
/// A link between communities has this share of the pull.
const ACROSS: f32 = 0.12;
/// Links start so much stronger, which folds each community up and lets it unfold untangled.
const FIRST_TENSION: f32 = 8.0;
/// Unassigned nodes spread thinly between the communities, and would take most of the room.
const UNASSIGNED_MASS: f32 = 0.3;
const MOMENTUM: f32 = 0.8;
const PACE: f32 = 0.5;
const STEPS: (usize, usize) = (50, 300);
const NODE_STEPS: usize = 6_000_000;
const NODES_IN_A_JOB: usize = 256;

#[derive(Clone, Copy)]
struct Anchor {
    home: u32,
    /// The pull of a link is its weight times this at both ends, so hubs do not crush their groups.
    slack: f32,
}

/// It settles step by step, the same on any number of threads.
pub(crate) struct GroupedLayout {
    positions: Vec<Point>,
    velocities: Vec<Point>,
    masses: Vec<f32>,
    anchors: Vec<Anchor>,
    /// For each node, `(community, share of its pull)`.
    pulls: Lists<(u32, f32)>,
    community_count: usize,
    repulsion: Repulsion,
    steps: usize,
    step: usize,
}

impl GroupedLayout {
    /// With `start`, the communities stay about where their members stand now.
    pub fn new(graph: &Graph, shares: &Shares, start: Option<&[Point]>) -> Self {
        let mean_degree = (2 * graph.edge_count()).max(1) as f32 / graph.node_count() as f32;
        // The area that the page draws the node with.
        let mass = |node: u32| {
            let radius = 0.65 + 0.35 * (graph.degree(node) as f32 / mean_degree).sqrt();
            let is_member = !shares.span(node as usize).is_empty();
            radius * radius * if is_member { 1.0 } else { UNASSIGNED_MASS }
        };
        let mut layout = Self::at_random(graph, graph.nodes().map(mass).collect(), shares);
        match start {
            Some(start) => layout.take_shape_of(start),
            None => layout.gather(graph, shares),
        }
        layout
    }

    fn at_random(graph: &Graph, masses: Vec<f32>, shares: &Shares) -> Self {
        let (mut random, reach) = (seeded(1), masses.iter().sum::<f32>().sqrt());
        let anchor = |(node, home): (u32, u32)| {
            let strength = graph.strength(node).max(1e-30);
            Anchor { home, slack: (f64::from(masses[node as usize]) / strength).sqrt() as f32 }
        };
        // Squared, so that a node stays near its strongest community.
        let pulls = |node: usize| {
            let total: f32 = shares.of_node(node).map(|(_, share)| share * share).sum();
            shares.of_node(node).map(move |(at, share)| (at, share * share / total))
        };
        let mut place = || [(); 2].map(|()| reach * random.random_range(-0.8..0.8));
        Self {
            positions: graph.nodes().map(|_| place()).collect(),
            velocities: vec![[0.0; 2]; masses.len()],
            anchors: graph.nodes().zip(shares.primary_communities()).map(anchor).collect(),
            pulls: (0..masses.len()).map(pulls).collect(),
            community_count: shares.count,
            repulsion: Repulsion::default(),
            steps: (NODE_STEPS / masses.len().max(1)).clamp(STEPS.0, STEPS.1),
            step: 0,
            masses,
        }
    }

    /// Lays out the graph of the communities, and moves each member to its own.
    fn gather(&mut self, graph: &Graph, shares: &Shares) {
        let between = shares.links_between(graph);
        let masses = self.middles().1.into_iter().map(|mass| mass.max(1.0)).collect();
        let no_groups = Shares::of_lists(0, &(0..shares.count).map(|_| []).collect());
        let mut coarse = Self::at_random(&between, masses, &no_groups);
        while !coarse.is_settled() {
            coarse.step(&between);
        }
        let whole = self.masses.iter().sum::<f32>();
        for (at, Anchor { home, .. }) in self.positions.iter_mut().zip(&self.anchors) {
            let Some(&middle) = coarse.positions.get(*home as usize) else { continue };
            let spread = 0.5 * (coarse.masses[*home as usize] / whole).sqrt();
            *at = std::array::from_fn(|axis| middle[axis] + spread * at[axis]);
        }
    }

    fn take_shape_of(&mut self, start: &[Point]) {
        let whole = self.masses.iter().sum::<f32>();
        for (at, shape) in self.positions.iter_mut().zip(standardised(start)) {
            // A trace of the random place parts nodes that stand on one spot.
            *at = std::array::from_fn(|axis| shape[axis] * (whole / 2.0).sqrt() + 1e-3 * at[axis]);
        }
    }

    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    pub fn is_settled(&self) -> bool {
        self.step >= self.steps
    }

    /// Each community's centre of mass, and its mass.
    fn middles(&self) -> (Vec<Point>, Vec<f32>) {
        let mut middles = vec![[0.0; 2]; self.community_count];
        let mut masses = vec![0.0; self.community_count];
        for ((pulls, at), mass) in self.pulls.iter().zip(&self.positions).zip(&self.masses) {
            for &(community, pull) in pulls.iter().filter(|own| own.1 > 0.0) {
                let (middle, sum) =
                    (&mut middles[community as usize], &mut masses[community as usize]);
                *sum += mass * pull;
                *middle = std::array::from_fn(|axis| {
                    middle[axis] + (at[axis] - middle[axis]) * mass * pull / *sum
                });
            }
        }
        (middles, masses)
    }

    /// `graph` must be the one that the layout was made for.
    pub fn step(&mut self, graph: &Graph) {
        let done = self.step as f32 / self.steps as f32;
        let tension = ALONG_LINKS * (1.0 + (FIRST_TENSION - 1.0) * (1.0 - 2.5 * done).max(0.0));
        let pace = PACE * (4.0 * (1.0 - done)).min(1.0);
        let fastest = 0.5 + 0.05 * (1.0 - done) * self.masses.iter().sum::<f32>().sqrt();
        let middles = self.middles().0;
        self.repulsion.compute(&self.positions, &self.masses);
        let velocities = self.velocities.par_iter_mut().enumerate().with_min_len(NODES_IN_A_JOB);
        velocities.for_each(|(node, velocity)| {
            let (here, own) = (self.positions[node], self.anchors[node]);
            let (mut force, mut stiffness) = (self.repulsion.on(node), 0.0);
            let mut pull = |to: Point, spring: f32| {
                force = std::array::from_fn(|axis| force[axis] + spring * (to[axis] - here[axis]));
                stiffness += spring;
            };
            pull([0.0; 2], 1.0);
            for &(community, share) in &self.pulls[node] {
                pull(middles[community as usize], TO_COMMUNITY * share);
            }
            let tension = tension * own.slack / self.masses[node];
            for (other, weight) in graph.links(node as u32) {
                let Anchor { home, slack } = self.anchors[other as usize];
                let share = if home == own.home { 1.0 } else { ACROSS };
                let spring = share * (f64::from(tension) * weight * f64::from(slack)) as f32;
                pull(self.positions[other as usize], spring);
            }
            let next: Point = std::array::from_fn(|axis| {
                MOMENTUM * velocity[axis] + pace * force[axis] / stiffness
            });
            *velocity = next.map(|speed| speed * (fastest / length(next)).min(1.0));
        });
        for (at, velocity) in self.positions.iter_mut().zip(&self.velocities) {
            *at = std::array::from_fn(|axis| at[axis] + velocity[axis]);
        }
        self.step += 1;
    }
}

/// About the origin, at a mean squared distance of 1.
pub(super) fn standardised(points: &[Point]) -> Vec<Point> {
    let mean = |of: &dyn Fn(Point) -> f32| {
        (points.iter().map(|&at| f64::from(of(at))).sum::<f64>() / points.len() as f64) as f32
    };
    let middle = [mean(&|[x, _]| x), mean(&|[_, y]| y)];
    let offset = |[x, y]: Point| [x - middle[0], y - middle[1]];
    let spread = mean(&|at| length(offset(at)) * length(offset(at))).sqrt().max(f32::MIN_POSITIVE);
    points.iter().map(|&at| offset(at).map(|along| along / spread)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cover, generated, on_threads, share_beside_own_group};

    fn settled(graph: &Graph, shares: &Shares, start: Option<&[Point]>) -> Vec<Point> {
        let mut layout = GroupedLayout::new(graph, shares, start);
        while !layout.is_settled() {
            layout.step(graph);
        }
        layout.positions
    }

    #[test]
    fn communities_that_the_links_hardly_show_are_drawn_apart() {
        let data = generated("planted", "communities=12 overlap=0 link_noise=0.8", 1);
        let (graph, truth) = (&data.network.graph, &data.truth.as_ref().unwrap().cover);
        let by_links = crate::layout::compute(&data.network, crate::Progress::default().stage());
        let by_links = by_links.unwrap();
        assert!(share_beside_own_group(&by_links, truth) < 0.5);
        for start in [None, Some(&by_links[..])] {
            let points = settled(graph, &Shares::of(truth), start);
            assert!(share_beside_own_group(&points, truth) > 0.98);
        }
    }

    #[test]
    fn a_shared_node_stands_between_its_communities() {
        let groups = cover(21, &[&Vec::from_iter(0..11), &Vec::from_iter(10..21)]);
        let points = settled(&Graph::unweighted(21, Vec::new()), &Shares::of(&groups), None);
        let middle =
            |nodes: &[Point]| [0, 1].map(|axis| nodes.iter().map(|at| at[axis] / 10.0).sum());
        let away = |[x, y]: Point| length([x - points[10][0], y - points[10][1]]);
        let (a, b): (Point, Point) = (middle(&points[..10]), middle(&points[11..]));
        assert!(away(a).max(away(b)) < 0.75 * length([a[0] - b[0], a[1] - b[1]]), "{points:?}");
    }

    #[test]
    fn positions_are_the_same_on_any_number_of_threads() {
        let data = generated("planted", "nodes=600", 2);
        let lay =
            || settled(&data.network.graph, &Shares::of(&data.truth.as_ref().unwrap().cover), None);
        assert_eq!(on_threads(1, lay), on_threads(3, lay));
    }

    #[test]
    fn odd_graphs_get_finite_positions() {
        let graph = Graph::weighted(5, vec![(0, 1, 1e300), (1, 2, 1e-300)]);
        for groups in [cover(5, &[]), cover(5, &[&[0, 1, 2, 3, 4]]), cover(5, &[&[0, 1], &[1]])] {
            for start in [None, Some(&[[7.0; 2]; 5][..])] {
                let points = settled(&graph, &Shares::of(&groups), start);
                assert!(points.as_flattened().iter().all(|at| at.is_finite()), "{points:?}");
            }
        }
    }
}
