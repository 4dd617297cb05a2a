use super::*;
use crate::Progress;
use crate::network::Graph;
use crate::numeric::seeded;
use crate::testing::{assert_close, random_weighted_graph};

const OBJECTIVES: [Objective; 2] = [Objective { resolution: 1.0 }, Objective { resolution: 2.5 }];

fn after_local_moving(graph: &Graph, objective: Objective) -> Partition {
    let level = Level::of(graph, objective);
    let start = Partition::singletons(graph.node_count());
    move_nodes(&level, start, VisitOrder::Shuffled, &mut seeded(1), Progress::default().stage())
        .unwrap()
}

#[test]
fn a_gain_is_the_change_in_modularity_on_any_level() {
    let graph = random_weighted_graph(60, 150, 1);
    let total_weight = graph.nodes().map(|node| graph.strength(node)).sum::<f64>() / 2.0;
    for objective in OBJECTIVES {
        let groups = after_local_moving(&graph, objective);
        let level = Level::of(&graph, objective).aggregate(&groups);
        for (other, weight) in level.graph.links(0) {
            let join = |&label: &u32| if label == other { 0 } else { label };
            let joined = Partition::renumbered(groups.labels.iter().map(join).collect());
            let change = Level::of(&graph, objective).modularity(&joined)
                - Level::of(&graph, objective).modularity(&groups);
            let gain =
                level.modularity_gain(weight, level.volumes[0], level.volumes[other as usize]);
            assert_close(gain / total_weight, change, 1e-12);
        }
    }
}

#[test]
fn refined_parts_lie_within_their_groups() {
    let graph = random_weighted_graph(300, 900, 5);
    let groups = after_local_moving(&graph, OBJECTIVES[0]);
    let level = Level::of(&graph, OBJECTIVES[0]);
    let parts = refine(&level, &groups, &mut seeded(2), Progress::default().stage()).unwrap();
    assert!((groups.count..200).contains(&parts.count));
    assert_eq!(parts.clone().compose(&groups.projected_onto(&parts)), groups);
}
