//! The members by whom a community is known, and the names that they give it.

use super::keep_best;
use super::name_parts::readable;
use crate::network::{Graph, Network, NodeSet};
use crate::wording::with_commas;

/// A name has two or three leaders. The others stand by for communities that share those.
const MAX_LEADERS: usize = 6;
/// A name has a third leader if it then has at most this many characters, which fit a card's line.
const MAX_LENGTH_OF_THREE: usize = 36;
/// The index of the events' mode.
const EVENTS: usize = 1;

pub(super) struct Leaders {
    /// The leaders' distinct names, the foremost first.
    names: Vec<String>,
    member_count: usize,
    /// The leaders' mode, if the network has two.
    mode: Option<usize>,
}

impl Leaders {
    /// With two modes the leaders are events, unless those have codes and the actors have names.
    pub fn of(network: &Network, members: &NodeSet) -> Self {
        let [actors, events] = foremost(network, members).map(|nodes| {
            let mut names = Vec::new();
            for (_, node) in nodes {
                let name = readable(network.name_of(node as usize));
                if !names.contains(&name) {
                    names.push(name);
                }
            }
            names
        });
        let by_events = !events.is_empty() && (are_words(&events) || !are_words(&actors));
        Self {
            names: if by_events { events } else { actors },
            member_count: members.members().len(),
            mode: network.modes.as_ref().map(|_| by_events.into()),
        }
    }

    /// Whether the leaders have real names, and not numbers or codes.
    pub fn have_names(&self) -> bool {
        are_words(&self.names)
    }

    /// Whether the leaders are events with real names, which say more than any column does.
    pub fn are_named_events(&self) -> bool {
        self.mode == Some(EVENTS) && self.have_names()
    }

    /// A community that is known by its actors is not named by a column of its events.
    pub fn excluded_mode(&self) -> Option<usize> {
        self.mode.filter(|&mode| mode != EVENTS).and(Some(EVENTS))
    }

    /// Each leader's name, as it stands inside a sentence.
    pub fn each(&self) -> impl Iterator<Item = String> {
        self.names.iter().map(|name| in_sentence(name))
    }

    /// Lists names for the community: by its first two or three leaders, and then by later ones.
    /// Each comes with its leaders in sorted order, since another order makes no new name.
    pub fn names(&self) -> impl Iterator<Item = (String, String)> {
        let name = |ranks: &[usize]| {
            let mut names: Vec<&str> = ranks.iter().map(|&rank| &*self.names[rank]).collect();
            names.sort_unstable();
            (self.list(ranks), names.join("\n"))
        };
        let count = self.names.len();
        let is_pair_first = count < 3
            || self.mode == Some(EVENTS)
            || is_number(&self.names[0]) && self.member_count > 3
            || self.list(&[0, 1, 2]).chars().count() > MAX_LENGTH_OF_THREE;
        let pair = is_pair_first.then(|| name(&[0, 1][..count.min(2)]));
        let triples = (2..count)
            .flat_map(move |third| (1..third).map(move |second| name(&[0, second, third])));
        pair.into_iter().chain(triples).chain((1..count).map(move |second| name(&[0, second])))
    }

    /// Writes "Ann, Bo" or, since a number tells a reader little, "Nodes 66, 12 and 49 more".
    fn list(&self, ranks: &[usize]) -> String {
        let names = || ranks.iter().map(|&rank| &*self.names[rank]);
        let separator = if names().any(|name| name.contains(", ")) { "; " } else { ", " };
        if !names().all(is_number) {
            return names().map(in_sentence).collect::<Vec<_>>().join(separator);
        }
        let noun = if ranks.len() == 1 { "Node" } else { "Nodes" };
        let numbers = names().collect::<Vec<_>>().join(separator);
        match self.member_count - ranks.len() {
            0 => format!("{noun} {numbers}"),
            more => format!("{noun} {numbers} and {} more", with_commas(more)),
        }
    }
}

fn is_number(name: &str) -> bool {
    !name.contains(char::is_alphabetic)
}

fn in_sentence(name: &str) -> String {
    if is_number(name) { format!("node {name}") } else { name.to_owned() }
}

/// Whether one of the first two names is free of digits, unlike "E7" and "vote 1-131".
fn are_words(names: &[String]) -> bool {
    names.iter().take(2).any(|name| !name.contains(|letter: char| letter.is_ascii_digit()))
}

/// A member's centrality, negated, and its degree. Of equals, the member with fewer links to
/// outsiders says more of the community.
type Rank = (f64, usize);

/// Returns the foremost actors and events. Centrality is the geometric mean of the number and the
/// weight of a member's links inside (Opsahl, Agneessens and Skvoretz 2010), less that of its
/// negative links. So neither one heavy link nor many slight ones make a leader.
fn foremost(network: &Network, members: &NodeSet) -> [Vec<(Rank, u32)>; 2] {
    let graph = &network.graph;
    let mut best: [Vec<(Rank, u32)>; 2] = Default::default();
    for node in graph.prefetched(members.members()) {
        let is_event = network.modes.as_ref().is_some_and(|modes| modes.is_event[node as usize]);
        let best = &mut best[usize::from(is_event)];
        // Most members could not lead even if all their links lay inside, and need no count.
        let upper_bound = (graph.degree(node) as f64 * graph.strength(node)).sqrt();
        if best.get(MAX_LEADERS - 1).is_some_and(|((last, _), _)| upper_bound < -last) {
            continue;
        }
        let centrality = |graph: &Graph| {
            let (count, weight) = members.links_from(graph, node);
            (f64::from(count) * weight).sqrt()
        };
        let negated = network.negative.as_ref().map_or(0.0, centrality) - centrality(graph);
        keep_best(best, MAX_LEADERS, ((negated, graph.degree(node)), node), |entry| entry.0);
    }
    best
}
