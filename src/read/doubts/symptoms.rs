//! The signs by which a misread table shows in the network that it gives.

use crate::dataset::{Choice, Dataset, FileSummary, IdMatches};
use crate::network::{Graph, Network};
use crate::read::choices::applies_to;
use crate::read::columns::cell;
use crate::read::tables::may_be_two_kinds;
use crate::wording::{counted, quoted, with_commas};

/// A smaller network may be complete, or all stars, because someone drew it so.
const MIN_NODES: usize = 6;
/// From this many nodes on, a complete graph is worth a doubt even if there is no other reading.
const MIN_NODES_IF_COMPLETE: usize = 12;
/// The same holds from this many nodes on for a table without links.
const MIN_NODES_IF_UNLINKED: usize = 100;
const MAX_SAMPLED_NODES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// The entries of a matrix became nodes.
    FlagsAsNodes,
    /// Times or measurements became nodes.
    TimesAsNodes,
    /// Each row has a node of its own, as if it were a record's id.
    Stars,
    NoLinks,
    Complete,
    /// The ends are the keys of two tables, and their numbers collide.
    SharedNumbers,
    PoorJoin,
}

pub(super) struct Symptom {
    pub kind: Kind,
    /// The index of the table at fault.
    pub file: usize,
    pub message: String,
    /// Whether sound data may show it too, so that it counts only if another reading is sound.
    pub is_mild: bool,
}

impl Kind {
    /// A user who made one of these choices has settled the matter.
    fn settled_by(self) -> &'static [&'static str] {
        match self {
            Self::FlagsAsNodes | Self::TimesAsNodes | Self::Stars => &["source", "target", "id"],
            Self::NoLinks => &["role", "id", "source", "target", "weight", "negative"],
            Self::Complete => &["weight"],
            Self::SharedNumbers => &["modes"],
            Self::PoorJoin => &["id"],
        }
    }
}

impl Symptom {
    /// Returns the first symptom. Each test stops at the first nodes of a sound network.
    pub fn find(dataset: &Dataset, choices: &[Choice]) -> Option<Self> {
        let files = &dataset.reading.files;
        let of_file = |(index, file): (usize, &FileSummary)| {
            let is_settled = |kind: Kind| {
                choices.iter().any(|choice| {
                    kind.settled_by().contains(&&*choice.what) && applies_to(choice, &file.name)
                })
            };
            let (kind, finding, is_mild) = match file.read_as? {
                "edges" | "lists" => of_links(dataset, file),
                "nodes" | "long" => of_attributes(dataset, file),
                _ => None,
            }?;
            let message = format!("In {}, {finding}.", file.name);
            (!is_settled(kind)).then_some(Self { kind, file: index, message, is_mild })
        };
        files.iter().enumerate().filter_map(of_file).min_by_key(|symptom| symptom.is_mild)
    }
}

type Finding = (Kind, String, bool);

fn of_links(dataset: &Dataset, file: &FileSummary) -> Option<Finding> {
    let network = &dataset.network;
    let (graph, node_count) = (&network.graph, network.node_count());
    let width = file.preview.iter().map(Vec::len).max().unwrap_or(0);
    let id = |node: u32| &*network.ids[node as usize];
    if width > 2 && file.preview.len() > 3 && has_flags_as_nodes(network) {
        return Some((Kind::FlagsAsNodes, "the links lead to nodes named 0 and 1".into(), false));
    } else if node_count < MIN_NODES {
        return None;
    } else if graph.edge_count() == 0 && network.negative.is_none() {
        return Some(no_links(node_count));
    }
    let has_named_ends = file.has_header == Some(true)
        && file.parts.iter().take(2).all(|part| part.column.eq_ignore_ascii_case(part.part));
    let titles = [0, 1].map(|side| file.parts.get(side).map_or("", |part| &part.column));
    let is_star_edge = |(a, b)| graph.degree(a) == 1 || graph.degree(b) == 1;
    if let Some(example) = time_among_ids(network) {
        let finding = format!("ids such as {} look like times or measurements", quoted(example));
        // People may attend days, but hardly seconds.
        Some((Kind::TimesAsNodes, finding, !example.contains(':')))
    } else if is_complete(network) {
        let finding = "every pair of nodes has the same link, so the links show no groups";
        Some((Kind::Complete, finding.into(), node_count < MIN_NODES_IF_COMPLETE))
    } else if width > 2
        && !has_named_ends
        && network.modes.is_none()
        && graph.edges().all(is_star_edge)
    {
        Some((Kind::Stars, "every link has an end that no other link has".into(), true))
    } else if network.modes.is_none() && may_be_two_kinds(titles) && cell::is_number(id(0)) {
        let [a, b] = titles.map(quoted);
        Some((
            Kind::SharedNumbers,
            format!("the same number under {a} and {b} was taken for one node"),
            true,
        ))
    } else {
        None
    }
}

fn of_attributes(dataset: &Dataset, file: &FileSummary) -> Option<Finding> {
    let network = &dataset.network;
    let Some(IdMatches { matched, of }) = file.ids else {
        let is_alone = !dataset.reading.files.iter().any(|file| file.has_links);
        return (is_alone && network.node_count() >= MIN_NODES)
            .then(|| no_links(network.node_count()));
    };
    // A table may describe a few of the nodes, or many more than have links.
    let linked = || network.graph.nodes().filter(|&node| network.graph.degree(node) > 0).count();
    (of >= 3 && 4 * matched < of && 4 * matched < linked()).then(|| {
        let finding =
            format!("only {} of {} are in the links", with_commas(matched), counted(of, "id"));
        (Kind::PoorJoin, finding, false)
    })
}

/// Whether most links join 0 or 1 to a name, or to each other. Among numbers, 0 may well be the hub.
fn has_flags_as_nodes(Network { ids, graph, .. }: &Network) -> bool {
    let is_flag = |node: &u32| ["0", "1"].contains(&&*ids[*node as usize]);
    let flags = graph.nodes().take(2).filter(is_flag);
    let neighbours = flags.clone().flat_map(|flag| graph.neighbours(flag));
    let count =
        neighbours.filter(|node| is_flag(node) || !cell::is_number(&ids[**node as usize])).count();
    let has_both = flags.count() == 2;
    has_both && (ids.len() == 2 || count > 2 && 4 * count > 3 * graph.edge_count())
}

fn no_links(node_count: usize) -> Finding {
    let finding = format!("{} were found, and no links", counted(node_count, "node"));
    (Kind::NoLinks, finding, node_count < MIN_NODES_IF_UNLINKED)
}

/// Returns an id that is a time or a fraction, if many are, and they link only to other ids.
fn time_among_ids(network: &Network) -> Option<&str> {
    let id = |node: u32| &*network.ids[node as usize];
    let is_time = |node: &u32| {
        cell::is_time(id(*node))
            || id(*node).parse().is_ok_and(|number: f64| number.fract().abs() > 0.0)
    };
    let sample = network.graph.nodes().step_by(network.node_count().div_ceil(MAX_SAMPLED_NODES));
    let times: Vec<u32> = sample.clone().filter(is_time).collect();
    let is_apart = |&node: &u32| !network.graph.neighbours(node).iter().take(3).any(is_time);
    (4 * times.len() > sample.count() && times.iter().all(is_apart)).then(|| id(times[0]))
}

fn is_complete(Network { graph, negative, modes, .. }: &Network) -> bool {
    let node_count = graph.node_count() as u64;
    let possible = modes.as_ref().map_or(node_count * (node_count - 1) / 2, |modes| {
        let events = modes.is_event.iter().filter(|&&is_event| is_event).count() as u64;
        // One club with all its members is a star.
        if events.min(node_count - events) > 1 { events * (node_count - events) } else { 0 }
    });
    negative.is_none() && graph.edge_count() as u64 == possible && has_equal_weights(graph)
}

fn has_equal_weights(graph: &Graph) -> bool {
    let mut weights = graph.weighted_edges().map(|(_, _, weight)| weight);
    weights.next().is_some_and(|first| weights.all(|weight| weight == first))
}
