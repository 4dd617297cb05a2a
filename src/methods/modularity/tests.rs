use super::*;
use crate::Progress;
use crate::methods::leiden::leiden;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::testing::{assert_close, random_weighted_graph};

const OBJECTIVES: [Objective; 2] = [Objective { resolution: 1.0 }, Objective { resolution: 2.5 }];

fn moved(graph: &Graph, objective: Objective) -> Partition {
    let (level, alone) = (Level::of(graph, objective), Partition::singletons(graph.node_count()));
    move_nodes(&level, alone, Visits::Shuffled, &mut seeded(1), Progress::default().whole())
        .unwrap()
}

#[test]
fn a_gain_is_the_change_in_modularity_on_any_level() {
    let graph = random_weighted_graph(60, 150, 1);
    let total_weight = graph.nodes().map(|node| graph.strength(node)).sum::<f64>() / 2.0;
    for objective in OBJECTIVES {
        let groups = moved(&graph, objective);
        let level = Level::of(&graph, objective).merged(&groups);
        for (other, weight) in level.graph.links(0) {
            let join = |&label: &u32| if label == other { 0 } else { label };
            let joined = Partition::renumbered(groups.labels.iter().map(join).collect());
            let change = Level::of(&graph, objective).modularity(&joined)
                - Level::of(&graph, objective).modularity(&groups);
            let gain = level.gain(weight, level.volumes[0], level.volumes[other as usize]);
            assert_close(gain / total_weight, change, 1e-12);
        }
    }
}

#[test]
fn leiden_ends_with_connected_groups_and_never_loses_modularity() {
    for seed in 0..12 {
        let graph = random_weighted_graph(400, 500 + 50 * seed as usize, seed);
        let objective = OBJECTIVES[seed as usize % 2];
        let (groups, values) =
            leiden(&Level::of(&graph, objective), 10, seed, Progress::default().whole()).unwrap();
        assert!(values.is_sorted_by(|a, b| *a <= b + 1e-12), "{values:?}");
        assert!(values[0] > Level::of(&graph, objective).modularity(&moved(&graph, objective)));
        for members in groups.members().iter() {
            let mut reached = vec![members[0]];
            for at in 0..members.len() {
                let node = *reached.get(at).expect("the group is connected");
                let is_new = |other: &&u32| members.contains(other) && !reached.contains(other);
                let new: Vec<u32> = graph.neighbours(node).iter().filter(is_new).copied().collect();
                reached.extend(new);
            }
        }
    }
}

#[test]
fn refined_parts_lie_within_their_groups() {
    let graph = random_weighted_graph(300, 900, 5);
    let groups = moved(&graph, OBJECTIVES[0]);
    let level = Level::of(&graph, OBJECTIVES[0]);
    let parts = refine(&level, &groups, &mut seeded(2), Progress::default().whole()).unwrap();
    assert!((groups.count..200).contains(&parts.count));
    assert_eq!(parts.clone().followed_by(&groups.of_parts(&parts)), groups);
}

#[test]
fn leiden_reaches_the_optimum_of_small_graphs() {
    // Every partition of 7 nodes, as strings in which no label skips ahead.
    let grow = |all: Vec<Vec<u32>>, _| {
        let longer = |labels: Vec<u32>| {
            (0..=labels.iter().max().unwrap() + 1).map(move |next| [&labels[..], &[next]].concat())
        };
        all.into_iter().flat_map(longer).collect()
    };
    let partitions: Vec<Vec<u32>> = (1..7).fold(vec![vec![0]], grow);
    let is_optimal = |&seed: &u64| {
        let graph = random_weighted_graph(7, 10, seed);
        let level = Level::of(&graph, OBJECTIVES[0]);
        let best = partitions
            .iter()
            .map(|labels| level.modularity(&Partition::renumbered(labels.clone())))
            .fold(0.0, f64::max);
        let (_, values) = leiden(&level, 10, 1, Progress::default().whole()).unwrap();
        values[values.len() - 1] > best - 1e-12
    };
    assert!((0..40).filter(is_optimal).count() >= 36);
}
