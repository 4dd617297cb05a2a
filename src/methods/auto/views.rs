//! Three ways to look at a network, each of which proposes partitions.

use super::blend::blend;
use super::observed::Observed;
use crate::embedding::Points;
use crate::embedding::k_means;
use crate::embedding::{embed, on_principal_axes};
use crate::error::Result;
use crate::methods::leiden::leiden;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::partition::{Level, Objective, Partition};
use crate::progress::Stage;

const MOST_NEIGHBOURS: usize = 30;
/// A graph of nearest neighbours falls apart even where the points are even, so it is cut coarsely.
const NEIGHBOUR_RESOLUTION: f64 = 0.5;
/// At this resolution, a group that is random inside stays whole.
const INNER_RESOLUTION: f64 = 0.5;
pub(super) const PASSES: usize = 4;

pub(super) enum View<'a> {
    Links(&'a Graph),
    /// The attributes, blended or not: on all their axes, and on the main ones.
    Space {
        full: Points,
        main: Points,
    },
}

impl<'a> View<'a> {
    pub fn all(observed: &Observed<'a>, seed: u64, stage: Stage) -> Result<Vec<Self>> {
        let (mut views, mut random) = (Vec::new(), seeded(seed));
        if observed.has_links() {
            views.push(Self::Links(observed.links.graph));
        }
        if observed.has_attributes() {
            let own = embed(&observed.attributes(), &mut random, stage)?;
            stage.report(0.4)?;
            let blended = observed.has_links().then(|| blend(observed, &own, stage)).transpose()?;
            views.extend([own].into_iter().chain(blended).map(|full| Self::Space {
                main: on_principal_axes(&observed.attributes(), &full, &mut random),
                full,
            }));
        }
        Ok(views)
    }

    /// The broad groups that show in this view, however many they are.
    pub fn outline(&self, seed: u64, stage: Stage) -> Result<Partition> {
        match self {
            Self::Links(graph) => cut(graph, 1.0, seed, stage),
            Self::Space { main, .. } => {
                let (sample, chosen) = main.sample(seed);
                let count = MOST_NEIGHBOURS.min((sample.len() / 2).isqrt());
                let neighbours = sample.neighbour_graph(count, stage)?;
                let groups = cut(&neighbours, NEIGHBOUR_RESOLUTION, seed, stage)?;
                let members = groups.members();
                let centres = sample.linear_combinations(groups.count, |group| {
                    let share = 1.0 / members[group].len() as f32;
                    members[group].iter().map(move |&point| (point, share))
                });
                let mut labels = main.nearest_of(&centres);
                chosen
                    .iter()
                    .zip(groups.labels)
                    .for_each(|(&node, own)| labels[node as usize] = own);
                Ok(Partition::renumbered(labels))
            }
        }
    }

    /// About `count` groups.
    pub fn pieces(&self, count: usize, seed: u64, stage: Stage) -> Result<Partition> {
        match self {
            Self::Links(graph) => {
                let mut resolution = 1.0;
                loop {
                    let groups = cut(graph, resolution, seed, stage)?;
                    let large = groups.sizes().iter().filter(|&&size| size > 1).count();
                    if large >= count || resolution > count as f64 {
                        return Ok(groups);
                    }
                    resolution *= (count as f64 / large.max(1) as f64).max(1.5);
                }
            }
            Self::Space { full, .. } => {
                let centres =
                    k_means::best_fit(&full.sample(seed).0, count, 1, seed, stage)?.centres;
                Ok(Partition::renumbered(full.nearest_of(&centres)))
            }
        }
    }
}

fn cut(graph: &Graph, resolution: f64, seed: u64, stage: Stage) -> Result<Partition> {
    Ok(leiden(&Level::of(graph, Objective { resolution }), PASSES, seed, stage.silent())?.0)
}

/// Cuts each group as if it were the whole network, and only where it nearly falls apart.
pub(super) fn cut_within(
    graph: &Graph,
    groups: &Partition,
    seed: u64,
    stage: Stage,
) -> Result<Partition> {
    let label = |node: u32| groups.labels[node as usize] as usize;
    let inner = graph.filter_edges(|a, b| label(a) == label(b));
    let mut totals = vec![0.0; groups.count];
    inner.nodes().for_each(|node| totals[label(node)] += inner.strength(node));
    // Scaled so that chance is that of each group's own edges.
    let scaled =
        |node: u32| inner.strength(node) / totals[label(node)].sqrt().max(f64::MIN_POSITIVE);
    let volumes: Vec<f64> = inner.nodes().map(scaled).collect();
    let resolution = INNER_RESOLUTION * volumes.iter().sum::<f64>();
    let level = Level::with_volumes(&inner, volumes, Objective { resolution });
    Ok(leiden(&level, 2, seed, stage.silent())?.0)
}
