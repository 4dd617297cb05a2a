//! Finds the nodes that belong to a second group as well as their own.

use super::model::{Fit, NODE_ERROR_RATE};
use crate::error::Result;
use crate::network::Graph;
use crate::numeric::{Tally, x_ln_x};
use crate::parallel::{PerThread, map_unless_cancelled};
use crate::progress::Stage;

/// A secondary member has at least this share of the links that the mean member has inside, and of
/// those that it has in its own group. It is a half, less an allowance for the noise in a count.
const MIN_LINK_SHARE: f64 = 0.4;
/// Without links, a node joins a second group if its own has less than this probability: odds of 3
/// to 1, below which Kass and Raftery (1995) find evidence barely worth a mention.
const MIN_SURE_PROBABILITY: f64 = 0.75;

/// For each of `groups`, the other nodes that belong there as well.
pub(super) fn secondary_members(
    fit: &Fit,
    groups: &[&[u32]],
    stage: Stage,
) -> Result<Vec<Vec<u32>>> {
    let (links, labels) = (fit.observed.links, &fit.groups.labels);
    if fit.link_log_ratio() == 0.0 {
        let mut torn = vec![Vec::new(); fit.groups.count];
        for (posterior, node) in fit.posteriors.iter().zip(0..) {
            let is_torn = posterior.probability() < MIN_SURE_PROBABILITY;
            if let Some(other) = posterior.alternative.filter(|_| is_torn) {
                torn[other as usize].extend(fit.observed.table.describes(node).then_some(node));
            }
        }
        let of_group =
            |members: &&[u32]| std::mem::take(&mut torn[labels[members[0] as usize] as usize]);
        return Ok(groups.iter().map(of_group).collect());
    }
    let graph = &links.network.graph;
    let group_of = |node: u32| labels[node as usize];
    let home_weight = |node: u32| graph.links_to(node, |other| group_of(other) == group_of(node)).1;
    let test = BinomialTest {
        graph,
        scale: links.scale(),
        volume: graph.nodes().map(|node| graph.strength(node)).sum(),
        // Every group is a chance to pass by luck (Bonferroni).
        min_log_ratio: libm::log(fit.effective_count() as f64 / NODE_ERROR_RATE),
    };
    let tallies = PerThread::new();
    let of_group = |members: &&[u32]| {
        let find = |tally: &mut Tally| test.well_linked_outsiders(members, tally);
        let outsiders = tallies.with(|| Tally::new(labels.len()), find).into_iter();
        let torn = outsiders
            .filter(|&(node, count)| count >= MIN_LINK_SHARE * test.scale * home_weight(node));
        torn.map(|(node, _)| node).collect()
    };
    map_unless_cancelled(groups, stage, of_group)
}

/// Whether groups overlap by themselves: more nodes have a second group than the test could pass by
/// chance, by two standard deviations. Where attributes say more than links, links into a group are
/// not membership of it.
pub(super) fn is_widespread(fit: &Fit, secondary_members: &[Vec<u32>]) -> bool {
    let count: usize = secondary_members.iter().map(Vec::len).sum();
    let by_chance = NODE_ERROR_RATE * fit.posteriors.len() as f64;
    fit.link_log_ratio() > fit.attribute_log_ratio()
        && count as f64 > by_chance + 2.0 * by_chance.sqrt()
}

struct BinomialTest<'a> {
    graph: &'a Graph,
    /// Turns weights into counts of links.
    scale: f64,
    volume: f64,
    min_log_ratio: f64,
}

impl BinomialTest<'_> {
    /// The outsiders who send a far larger share of their links into a group than other outsiders do,
    /// each with its number of such links.
    fn well_linked_outsiders(&self, members: &[u32], tally: &mut Tally) -> Vec<(u32, f64)> {
        let Self { graph, scale, .. } = *self;
        let degree = |node: u32| scale * graph.strength(node);
        let links = members.iter().flat_map(|&node| graph.links(node));
        links.for_each(|(other, weight)| tally.add(other, scale * weight));
        let mean = members.iter().map(|&node| tally.get(node)).sum::<f64>() / members.len() as f64;
        members.iter().for_each(|&node| tally.add(node, -tally.get(node)));
        let mut outsiders = Vec::from_iter(tally.drain().filter(|&(_, count)| count != 0.0));
        let inward: f64 = outsiders.iter().map(|&(_, count)| count).sum();
        let outside = scale * self.volume - members.iter().map(|&node| degree(node)).sum::<f64>();
        outsiders.retain(|&(_, count)| count >= (MIN_LINK_SHARE * mean).max(2.0));
        // Those who fail raise the usual share, which more may then fail to pass.
        loop {
            let before = outsiders.len();
            let usual = (inward + 1.0 - outsiders.iter().map(|&(_, count)| count).sum::<f64>())
                / (outside + 2.0 - outsiders.iter().map(|&(node, _)| degree(node)).sum::<f64>());
            outsiders.retain(|&(node, count)| {
                let (degree, rest) = (degree(node), degree(node) - count);
                let log_ratio = x_ln_x(count) + x_ln_x(rest)
                    - x_ln_x(degree)
                    - count * libm::log(usual)
                    - rest * libm::log1p(-usual);
                count > usual * degree && log_ratio >= self.min_log_ratio
            });
            if outsiders.len() == before {
                return outsiders;
            }
        }
    }
}
