use super::*;
use crate::cover::Cover;
use crate::testing::{generated, nearest_neighbour_accuracy, on_threads};

fn settled_positions(graph: &Graph) -> Vec<Point> {
    let mut layout = Layout::new(graph);
    while !layout.is_settled() {
        layout.step(graph, crate::Progress::default().stage()).unwrap();
    }
    layout.positions().to_vec()
}

fn distance(a: Point, b: Point) -> f32 {
    length([a[0] - b[0], a[1] - b[1]])
}

#[test]
fn the_tree_is_within_a_few_percent_of_the_sum_over_all_pairs() {
    let mut random = seeded(3);
    let mut points: Vec<Point> =
        (0..700).map(|_| [(); 2].map(|()| random.random_range(-300.0..300.0))).collect();
    points.extend([[5.0, 5.0]; 30]);
    let masses: Vec<f32> = points.iter().map(|_| random.random_range(1.0..9.0)).collect();
    let mut repulsion = Repulsion::default();
    repulsion.compute(&points, &masses, crate::Progress::default().stage()).unwrap();

    let (mut error, mut total) = (0.0, 0.0);
    for (node, &here) in points.iter().enumerate() {
        let others = || points.iter().zip(&masses).filter(|&(&there, _)| there != here);
        let exact = [0, 1].map(|axis| {
            let force = |(&there, mass): (&Point, _)| {
                mass * (here[axis] - there[axis]) / distance(here, there).powi(2)
            };
            others().map(force).sum::<f32>()
        });
        error += distance(exact, repulsion.force_on(node));
        total += length(exact);
    }
    assert!(error < 0.03 * total, "{error} of {total}");
}

#[test]
fn a_nodes_nearest_neighbour_is_in_its_community() {
    let data = generated("planted", "overlap=0 link_noise=0.1", 1);
    let share = nearest_neighbour_accuracy(
        &settled_positions(&data.network.graph),
        &data.truth.unwrap().cover,
    );
    assert!(share >= 0.98, "{share}");
}

#[test]
fn islands_and_lone_nodes_stay_near_a_dense_largest_component() {
    let mut pairs: Vec<_> = (0..40).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    pairs.extend([(40, 41), (41, 42), (43, 44)]);
    let points = settled_positions(&Graph::unweighted(50, pairs));
    let radius = |points: &[Point]| points.iter().map(|&point| length(point)).fold(0.0, f32::max);
    // Plain gravity would leave them 28 times as far out.
    assert!(radius(&points[40..]) < 3.0 * radius(&points[..40]), "{points:?}");
}

#[test]
fn positions_are_the_same_on_any_number_of_threads() {
    let graph = generated("planted", "nodes=600", 2).network.graph;
    assert_eq!(
        on_threads(1, || settled_positions(&graph)),
        on_threads(3, || settled_positions(&graph))
    );
}

#[test]
fn tiny_and_edgeless_graphs_get_finite_positions() {
    for (nodes, pairs) in [(0, vec![]), (1, vec![]), (2, vec![(0, 1)]), (9, vec![])] {
        let points = settled_positions(&Graph::unweighted(nodes, pairs));
        assert!(
            points.len() == nodes
                && points.as_flattened().iter().all(|coordinate| coordinate.is_finite())
        );
    }
}

#[test]
fn a_large_network_has_its_communities_together_before_the_first_step() {
    let data = generated("planted", "nodes=21000 communities=70 overlap=0 degree=12", 1);
    let graph = &data.network.graph;
    let communities = data.truth.unwrap().cover.primary_communities();
    let mut layout = Layout::new(graph);
    while !matches!(layout.phase, Phase::Fine) {
        layout.step(graph, crate::Progress::default().stage()).unwrap();
    }
    let sample =
        Cover::of_partition(&communities[..1500].iter().flatten().copied().collect::<Vec<_>>());
    let share = nearest_neighbour_accuracy(&layout.positions()[..1500], &sample);
    assert!(share > 0.8 && layout.steps < STEPS, "{share}");
}
