//! Social circles: where friends of friends are friends, groups overlap and lie inside each other.

use crate::error::Result;
use crate::methods::leiden::leiden;
use crate::network::Graph;
use crate::network::triangles::{clustering, shared_neighbours};
use crate::numeric::Tally;
use crate::numeric::sorted::intersection;
use crate::partition::{Level, Objective};
use crate::progress::Stage;

/// The least share of two-step paths that close into triangles.
const CLOSE_KNIT: f64 = 0.3;
/// The least share of nodes that are too loosely linked to stay in their group.
const FRINGE: f64 = 0.03;
/// Low, so that a circle is cut only where it nearly falls apart.
const PART_RESOLUTION: f64 = 0.5;
const SMALLEST_CIRCLE: usize = 3;
const SMALLEST_INNER_CIRCLE: usize = 4;
/// An inner circle is dropped if its Jaccard index with another circle is this high.
const ALIKE: f64 = 0.8;

/// The links that it takes to stay in a circle and to join it, over those of the mean member.
#[derive(Clone, Copy)]
struct Bar {
    stay: f64,
    join: f64,
}

const CIRCLE: Bar = Bar { stay: 0.25, join: 0.75 };
const PART: Bar = Bar { stay: 0.5, join: 0.75 };
const CORE: Bar = Bar { stay: 1.0, join: f64::INFINITY };

/// A circle for each of `groups`, and then the inner ones. `None` unless the network is full of
/// triangles and its groups have a fringe: evenly dense groups are full of triangles too.
pub(super) fn circles(
    graph: &Graph,
    groups: &[Vec<u32>],
    seed: u64,
    stage: Stage,
) -> Result<Option<Vec<Vec<u32>>>> {
    let mut circles = Circles { graph, links_to: Tally::new(graph.node_count()) };
    let outer: Vec<_> = groups.iter().map(|group| circles.redrawn(group, CIRCLE)).collect();
    let loose = groups.iter().zip(&outer).map(|(group, circle)| {
        let linked = group.iter().filter(|&&node| graph.degree(node) > 0).count();
        linked.saturating_sub(intersection(group, circle).count())
    });
    let has_fringe = loose.sum::<usize>() as f64 >= FRINGE * graph.node_count() as f64;
    (has_fringe && circles.are_close_knit())
        .then(|| circles.with_inner(outer, seed, stage))
        .transpose()
}

struct Circles<'a> {
    graph: &'a Graph,
    links_to: Tally,
}

impl<'a> Circles<'a> {
    fn are_close_knit(&self) -> bool {
        clustering(self.graph, &shared_neighbours(self.graph), self.graph.nodes()) >= CLOSE_KNIT
    }

    /// The group without its loose members, and with the outsiders who are as good as members.
    fn redrawn(&mut self, members: &[u32], Bar { stay, join }: Bar) -> Vec<u32> {
        let Self { graph, links_to } = self;
        members
            .iter()
            .flat_map(|&node| graph.neighbours(node))
            .for_each(|&to| links_to.add(to, 1.0));
        let mean =
            members.iter().map(|&node| links_to.get(node)).sum::<f64>() / members.len() as f64;
        let belongs = |&(node, links): &(u32, f64)| match members.binary_search(&node) {
            Ok(_) => links >= stay * mean,
            Err(_) => links >= (join * mean).max(2.0),
        };
        let mut circle: Vec<u32> = links_to.drain().filter(belongs).map(|(node, _)| node).collect();
        circle.sort_unstable();
        // A group that only attributes hold together stays as it is.
        if mean < 1.0 { members.to_vec() } else { circle }
    }

    /// `circles`, with those too small emptied, and then the parts and the core of each.
    fn with_inner(
        &mut self,
        mut circles: Vec<Vec<u32>>,
        seed: u64,
        stage: Stage,
    ) -> Result<Vec<Vec<u32>>> {
        circles.iter_mut().filter(|circle| circle.len() < SMALLEST_CIRCLE).for_each(Vec::clear);
        let mut inner = Vec::new();
        for circle in circles.iter().filter(|circle| circle.len() > SMALLEST_INNER_CIRCLE) {
            let among = self.graph.induced_subgraph(circle);
            let level = Level::of(&among, Objective { resolution: PART_RESOLUTION });
            for places in leiden(&level, 2, seed, stage.silent())?.0.members().iter() {
                let part: Vec<u32> = places.iter().map(|&at| circle[at as usize]).collect();
                inner.extend((part.len() >= SMALLEST_CIRCLE).then(|| self.redrawn(&part, PART)));
            }
            inner.push(self.redrawn(circle, CORE));
        }
        let mut circles_of = vec![Vec::new(); self.graph.node_count()];
        let (outer_count, mut kept) = (circles.len(), Vec::<Vec<u32>>::new());
        for circle in circles.into_iter().chain(inner) {
            let is_new = || {
                let mut near: Vec<usize> =
                    circle.iter().flat_map(|&node| &circles_of[node as usize]).copied().collect();
                near.sort_unstable();
                near.dedup();
                near.iter().all(|&other| jaccard(&circle, &kept[other]) < ALIKE)
            };
            if kept.len() < outer_count || circle.len() >= SMALLEST_INNER_CIRCLE && is_new() {
                circle.iter().for_each(|&node| circles_of[node as usize].push(kept.len()));
                kept.push(circle);
            }
        }
        Ok(kept)
    }
}

fn jaccard(a: &[u32], b: &[u32]) -> f64 {
    let shared = intersection(a, b).count();
    shared as f64 / (a.len() + b.len() - shared) as f64
}
