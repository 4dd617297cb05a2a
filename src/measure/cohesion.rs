//! How well communities hold together, by their links and by their attributes. Lower is better.

use crate::cover::{Community, Cover};
use crate::error::Result;
use crate::network::{BinaryFeatures, Graph, NodeSet};
use crate::numeric::{Tally, x_ln_x};
use crate::parallel::{PerThread, map_unless_cancelled};
use crate::progress::Stage;

/// Returns the mean over communities of the cut's weight divided by the smaller side's volume.
pub(super) fn conductance(graph: &Graph, cover: &Cover, stage: Stage) -> Result<f64> {
    let strengths: Vec<f64> = graph.nodes().map(|node| graph.strength(node)).collect();
    let total: f64 = strengths.iter().sum();
    let conductance_of = |members: &[u32], set: &mut NodeSet| {
        set.fill(members);
        let volume: f64 = members.iter().map(|&node| strengths[node as usize]).sum();
        // The cut is the strength less the weight that stays inside. That avoids scanning a hub's
        // links for each of the many small communities that it may be in.
        let leaving = |node: u32| strengths[node as usize] - set.links_from(graph, node).1;
        let cut: f64 = graph.prefetched(members).map(leaving).sum();
        if cut > 0.0 { cut / volume.min(total - volume).max(cut) } else { 0.0 }
    };
    let sets = PerThread::new();
    let new_set = || NodeSet::new(graph.node_count());
    let values = map_unless_cancelled(cover.communities(), stage, |community| {
        sets.with(new_set, |set| conductance_of(&community.members, set))
    })?;
    Ok(values.iter().sum::<f64>() / values.len().max(1) as f64)
}

/// The entropy of a feature within a community, in bits: the mean over features, and over
/// communities by their sizes.
pub(super) fn attribute_entropy(
    features: &BinaryFeatures,
    cover: &Cover,
    stage: Stage,
) -> Result<f64> {
    let weighted_entropy = |Community { members, .. }: &Community, counts: &mut Tally| {
        let size = members.len() as f64;
        let member_features =
            members.iter().flat_map(|&node| &features.node_features[node as usize]);
        member_features.for_each(|&feature| counts.add(feature, 1.0));
        let entropies =
            counts.drain().map(|(_, count)| -x_ln_x(count / size) - x_ln_x(1.0 - count / size));
        size * entropies.sum::<f64>()
    };
    let tallies = PerThread::new();
    let values = map_unless_cancelled(cover.communities(), stage, |community| {
        tallies.with(|| Tally::new(features.len()), |counts| weighted_entropy(community, counts))
    })?;
    let total_size: usize = cover.communities().iter().map(|each| each.members.len()).sum();
    let cells = (total_size as f64 * features.len() as f64).max(1.0);
    Ok(values.iter().sum::<f64>() / cells / std::f64::consts::LN_2)
}

/// The share of the variance of standardised `columns` that lies within groups. Each node counts in
/// its strongest community, and unassigned nodes form one group.
pub(super) fn within_inertia(columns: &[Vec<f32>], cover: &Cover) -> f64 {
    let group = |primary: Option<u32>| primary.map_or(0, |community| community as usize + 1);
    let groups: Vec<usize> = cover.primary_communities().into_iter().map(group).collect();
    let (mut between, mut total) = (0.0, 0.0);
    for column in columns {
        let mut sums = vec![(0.0, 0.0); cover.communities().len() + 1];
        for (&value, &group) in column.iter().zip(&groups) {
            let value = f64::from(value);
            sums[group] = (sums[group].0 + value, sums[group].1 + 1.0);
            total += value * value;
        }
        between +=
            sums.iter().map(|&(sum, size): &(f64, f64)| sum * sum / size.max(1.0)).sum::<f64>();
    }
    (1.0 - between / total).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, cover, network};

    #[test]
    fn worked_example() {
        let edges = "0,1\n1,2\n2,0\n2,3\n3,4\n";
        let data = network(edges, "id,age,team\n0,1,a\n1,2,a\n2,3,b\n3,6,b\n4,8,b\n");
        let found = cover(5, &[&[0, 1, 2], &[3, 4]]);
        // One edge leaves each, and the smaller side's volume is 3.
        assert_close(
            conductance(&data.graph, &found, crate::Progress::default().stage()).unwrap(),
            1.0 / 3.0,
            1e-12,
        );
        // Squares about the groups' means, 2 + 2, over those about the mean of all, 34.
        assert_close(within_inertia(&data.standardised_numbers(), &found), 4.0 / 34.0, 1e-6);
        // Both teams split 1 to 2 among three of the five members.
        let teams = network(edges, "id,team\n0,a\n1,a\n2,b\n3,b\n4,b\n");
        let bits = libm::log2(3.0) - 2.0 / 3.0;
        assert_close(
            attribute_entropy(teams.binary_features(), &found, crate::Progress::default().stage())
                .unwrap(),
            0.6 * bits,
            1e-12,
        );
    }
}
