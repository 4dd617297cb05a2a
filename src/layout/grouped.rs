//! A layout that draws communities apart.
//!
//! In a plane, nodes that repel by 1 / distance and are pulled to a point by a spring fill a disc
//! evenly, at a density set by the spring. So all nodes are pulled weakly to the origin, and
//! members more strongly to their communities' centroids. Links bend the discs into shape and
//! bring linked communities together. The communities are placed first, as single heavy nodes.

use std::hint::select_unpredictable;

use rand::RngExt;

use super::{Memberships, Point, Repulsion, length};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Lists, seeded};
use crate::parallel::for_each_unless_cancelled;
use crate::progress::Stage;

/// The spring to a community's centroid, in units of the spring to the origin.
const COMMUNITY_SPRING: f32 = 1.3;
/// The spring along a node's links, in units of the spring to the origin.
const LINK_SPRING: f32 = 2.2;
/// A link between communities has this share of the spring of a link within one.
const INTER_COMMUNITY_SHARE: f32 = 0.12;
/// Links start this many times stronger, which folds each community up so that it unfolds
/// untangled.
const INITIAL_TENSION: f32 = 8.0;
/// The relative mass of an unassigned node. Such nodes spread thinly between the communities, and
/// at full mass would take most of the area.
const UNASSIGNED_MASS: f32 = 0.3;
const MOMENTUM: f32 = 0.8;
const STEP_SIZE: f32 = 0.5;
const MIN_STEPS: usize = 50;
const MAX_STEPS: usize = 300;
/// The budget of steps times nodes, so that a larger graph takes fewer steps.
const NODE_STEP_BUDGET: usize = 6_000_000;
const NODES_PER_JOB: usize = 256;

/// A force-directed layout that settles step by step, and is the same on any number of threads.
pub(crate) struct GroupedLayout {
    positions: Vec<Point>,
    velocities: Vec<Point>,
    next_velocities: Vec<Point>,
    masses: Vec<f32>,
    /// The spring of each link per unit of mass, in the order of [`Graph::span`].
    springs: Vec<f32>,
    /// For each node, its communities, each with its share of the node's community spring.
    pulls: Lists<(u32, f32)>,
    community_count: usize,
    repulsion: Repulsion,
    steps: usize,
    step: usize,
}

impl GroupedLayout {
    /// Starts a layout. Given `start`, the communities stay about where their members are in it.
    pub fn new(
        graph: &Graph,
        groups: &Memberships,
        start: Option<&[Point]>,
        stage: Stage,
    ) -> Result<Self> {
        // A node's mass is the area that the page draws it with.
        let mass = |node: u32| {
            let radius = drawn_radius(graph, node);
            let is_member = !groups.span(node as usize).is_empty();
            radius * radius * if is_member { 1.0 } else { UNASSIGNED_MASS }
        };
        let mut layout =
            Self::with_random_positions(graph, graph.nodes().map(mass).collect(), groups, stage)?;
        match start {
            Some(start) => layout.start_from(start),
            None => layout.start_from_coarse_layout(graph, groups, stage)?,
        }
        Ok(layout)
    }

    fn with_random_positions(
        graph: &Graph,
        masses: Vec<f32>,
        groups: &Memberships,
        stage: Stage,
    ) -> Result<Self> {
        let mut random = seeded(1);
        let radius = masses.iter().sum::<f32>().sqrt();
        // Both ends scale a link's spring, so that hubs do not crush their communities.
        let end = |(node, community): (u32, u32)| {
            (
                community,
                (f64::from(masses[node as usize]) / graph.strength(node).max(1e-30)).sqrt() as f32,
            )
        };
        let ends = Vec::from_iter(graph.nodes().zip(groups.primary_communities()).map(end));
        let spring = |node: u32, (other, weight): (u32, f64)| {
            let [near, far] = [node, other].map(|node| ends[node as usize]);
            let share = select_unpredictable(near.0 == far.0, 1.0, INTER_COMMUNITY_SHARE);
            share * (weight * f64::from(near.1) * f64::from(far.1)) as f32 / masses[node as usize]
        };
        let springs =
            graph.map_links(stage, |node| graph.links(node).map(move |link| spring(node, link)))?;
        // The shares are squared, so that a node stays near its primary community.
        let pulls = |node: usize| {
            let total: f32 = groups.of_node(node).map(|(_, share)| share * share).sum();
            groups.of_node(node).map(move |(community, share)| (community, share * share / total))
        };
        let mut random_position = || [(); 2].map(|()| radius * random.random_range(-0.8..0.8));
        Ok(Self {
            positions: graph.nodes().map(|_| random_position()).collect(),
            velocities: vec![[0.0; 2]; masses.len()],
            next_velocities: vec![[0.0; 2]; masses.len()],
            springs,
            pulls: (0..masses.len()).map(pulls).collect(),
            community_count: groups.count,
            repulsion: Repulsion::default(),
            steps: (NODE_STEP_BUDGET / masses.len().max(1)).clamp(MIN_STEPS, MAX_STEPS),
            step: 0,
            masses,
        })
    }

    /// Lays out the graph of the communities, and moves each member to its primary community.
    fn start_from_coarse_layout(
        &mut self,
        graph: &Graph,
        groups: &Memberships,
        stage: Stage,
    ) -> Result<()> {
        let community_graph = groups.links_between(graph, stage)?;
        let masses = self.centroids().1.into_iter().map(|mass| mass.max(1.0)).collect();
        let no_groups = Memberships::of_lists(0, &(0..groups.count).map(|_| []).collect());
        let mut coarse = Self::with_random_positions(&community_graph, masses, &no_groups, stage)?;
        while !coarse.is_settled() {
            coarse.step(&community_graph, stage)?;
        }
        let total_mass = self.masses.iter().sum::<f32>();
        for (position, primary_community) in
            self.positions.iter_mut().zip(groups.primary_communities())
        {
            let Some(&centroid) = coarse.positions.get(primary_community as usize) else {
                continue;
            };
            let spread = 0.5 * (coarse.masses[primary_community as usize] / total_mass).sqrt();
            *position = std::array::from_fn(|axis| centroid[axis] + spread * position[axis]);
        }
        Ok(())
    }

    fn start_from(&mut self, start: &[Point]) {
        let total_mass = self.masses.iter().sum::<f32>();
        for (position, target) in self.positions.iter_mut().zip(standardised(start)) {
            // A trace of the random position separates nodes that coincide.
            *position = std::array::from_fn(|axis| {
                target[axis] * (total_mass / 2.0).sqrt() + 1e-3 * position[axis]
            });
        }
    }

    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    pub fn is_settled(&self) -> bool {
        self.step >= self.steps
    }

    /// Returns each community's centre of mass, and its mass.
    fn centroids(&self) -> (Vec<Point>, Vec<f32>) {
        let mut centroids = vec![[0.0; 2]; self.community_count];
        let mut masses = vec![0.0; self.community_count];
        for ((pulls, position), mass) in self.pulls.iter().zip(&self.positions).zip(&self.masses) {
            for &(community, pull) in pulls.iter().filter(|&&(_, pull)| pull > 0.0) {
                let centroid = &mut centroids[community as usize];
                let sum = &mut masses[community as usize];
                *sum += mass * pull;
                *centroid = std::array::from_fn(|axis| {
                    centroid[axis] + (position[axis] - centroid[axis]) * mass * pull / *sum
                });
            }
        }
        (centroids, masses)
    }

    /// Moves every node once, or none if it is cancelled. `graph` must be the one that the layout
    /// was made for.
    pub fn step(&mut self, graph: &Graph, stage: Stage) -> Result<()> {
        let progress = self.step as f32 / self.steps as f32;
        let tension =
            LINK_SPRING * (1.0 + (INITIAL_TENSION - 1.0) * (1.0 - 2.5 * progress).max(0.0));
        let step_size = STEP_SIZE * (4.0 * (1.0 - progress)).min(1.0);
        let max_speed = 0.5 + 0.05 * (1.0 - progress) * self.masses.iter().sum::<f32>().sqrt();
        let centroids = self.centroids().0;
        self.repulsion.compute(&self.positions, &self.masses, stage)?;
        let next_velocity = |node: usize| {
            let position = self.positions[node];
            let mut force = self.repulsion.force_on(node);
            let mut stiffness = 0.0;
            let mut pull = |target: Point, spring: f32| {
                force = std::array::from_fn(|axis| {
                    force[axis] + spring * (target[axis] - position[axis])
                });
                stiffness += spring;
            };
            pull([0.0; 2], 1.0);
            for &(community, share) in &self.pulls[node] {
                pull(centroids[community as usize], COMMUNITY_SPRING * share);
            }
            let springs = &self.springs[graph.span(node as u32)];
            for (&other, spring) in graph.neighbours(node as u32).iter().zip(springs) {
                pull(self.positions[other as usize], tension * spring);
            }
            let next: Point = std::array::from_fn(|axis| {
                MOMENTUM * self.velocities[node][axis] + step_size * force[axis] / stiffness
            });
            next.map(|speed| speed * (max_speed / length(next)).min(1.0))
        };
        let jobs = self.next_velocities.chunks_mut(NODES_PER_JOB).zip(graph.chunks(NODES_PER_JOB));
        for_each_unless_cancelled(jobs, stage, |(velocities, nodes)| {
            velocities.iter_mut().zip(nodes).for_each(|(next, node)| *next = next_velocity(node));
        })?;
        std::mem::swap(&mut self.velocities, &mut self.next_velocities);
        for (position, velocity) in self.positions.iter_mut().zip(&self.velocities) {
            *position = std::array::from_fn(|axis| position[axis] + velocity[axis]);
        }
        self.step += 1;
        Ok(())
    }
}

/// The radius of a node's disc, in units of that of a node of mean degree.
pub(crate) fn drawn_radius(graph: &Graph, node: u32) -> f32 {
    let mean_degree = (2 * graph.edge_count()).max(1) as f32 / graph.node_count() as f32;
    0.65 + 0.35 * (graph.degree(node) as f32 / mean_degree).sqrt()
}

/// Centres the points on the origin, and scales them to a mean squared distance of 1.
pub(crate) fn standardised(points: &[Point]) -> Vec<Point> {
    let mean = |measure: &dyn Fn(Point) -> f32| {
        (points.iter().map(|&position| f64::from(measure(position))).sum::<f64>()
            / points.len() as f64) as f32
    };
    let centroid = [mean(&|[x, _]| x), mean(&|[_, y]| y)];
    let offset = |[x, y]: Point| [x - centroid[0], y - centroid[1]];
    let spread = mean(&|position| length(offset(position)) * length(offset(position)))
        .sqrt()
        .max(f32::MIN_POSITIVE);
    points.iter().map(|&position| offset(position).map(|coordinate| coordinate / spread)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{cover, generated, nearest_neighbour_accuracy, on_threads};

    fn settled(graph: &Graph, groups: &Memberships, start: Option<&[Point]>) -> Vec<Point> {
        let progress = crate::Progress::default();
        let mut layout = GroupedLayout::new(graph, groups, start, progress.stage()).unwrap();
        while !layout.is_settled() {
            layout.step(graph, progress.stage()).unwrap();
        }
        layout.positions
    }

    #[test]
    fn communities_that_the_links_hardly_show_are_drawn_apart() {
        let data = generated("planted", "communities=12 overlap=0 link_noise=0.8", 1);
        let (graph, truth) = (&data.network.graph, &data.truth.as_ref().unwrap().cover);
        let by_links = crate::layout::compute(&data.network, crate::Progress::default().stage());
        let by_links = by_links.unwrap();
        assert!(nearest_neighbour_accuracy(&by_links, truth) < 0.5);
        for start in [None, Some(&by_links[..])] {
            let points = settled(graph, &Memberships::of(truth), start);
            assert!(nearest_neighbour_accuracy(&points, truth) > 0.98);
        }
    }

    #[test]
    fn a_shared_node_stands_between_its_communities() {
        let groups = cover(21, &[&Vec::from_iter(0..11), &Vec::from_iter(10..21)]);
        let points = settled(&Graph::unweighted(21, Vec::new()), &Memberships::of(&groups), None);
        let centroid =
            |nodes: &[Point]| [0, 1].map(|axis| nodes.iter().map(|point| point[axis] / 10.0).sum());
        let distance_to_shared = |[x, y]: Point| length([x - points[10][0], y - points[10][1]]);
        let (a, b): (Point, Point) = (centroid(&points[..10]), centroid(&points[11..]));
        assert!(
            distance_to_shared(a).max(distance_to_shared(b))
                < 0.75 * length([a[0] - b[0], a[1] - b[1]]),
            "{points:?}"
        );
    }

    #[test]
    fn positions_are_the_same_on_any_number_of_threads() {
        let data = generated("planted", "nodes=600", 2);
        let lay_out = || {
            settled(
                &data.network.graph,
                &Memberships::of(&data.truth.as_ref().unwrap().cover),
                None,
            )
        };
        assert_eq!(on_threads(1, lay_out), on_threads(3, lay_out));
    }

    #[test]
    fn odd_graphs_get_finite_positions() {
        let graph = Graph::weighted(5, vec![(0, 1, 1e300), (1, 2, 1e-300)]);
        for groups in [cover(5, &[]), cover(5, &[&[0, 1, 2, 3, 4]]), cover(5, &[&[0, 1], &[1]])] {
            for start in [None, Some(&[[7.0; 2]; 5][..])] {
                let points = settled(&graph, &Memberships::of(&groups), start);
                assert!(
                    points.as_flattened().iter().all(|coordinate| coordinate.is_finite()),
                    "{points:?}"
                );
            }
        }
    }
}
