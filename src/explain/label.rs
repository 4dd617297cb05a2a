//! A short name for each community.

use rustc_hash::FxHashSet;

use super::Explanation;
use super::facts::{Fact, Statistic};
use crate::network::Network;
use crate::wording::truncated;

/// A fact other than the strongest needs this effect size to label a community by itself.
const STRONG_EFFECT: f64 = 0.5;
/// A column, a value or a node's name is cut to this many characters in a label.
const MAX_PART_LENGTH: usize = 40;

/// Gives each community the first of its candidate labels that no larger community has taken.
pub(super) fn assign_labels(network: &Network, explanations: &mut [Explanation]) {
    let mut taken = FxHashSet::default();
    let name_of = |&node: &u32| truncated(network.name_of(node as usize), MAX_PART_LENGTH);
    for Explanation { label, attributes, central, central_events, .. } in explanations {
        let preferred = match &central_events[..] {
            [] => labels_from_facts(attributes),
            events => labels_from_events(&events.iter().map(name_of).collect::<Vec<_>>()),
        };
        let by_hub = std::iter::once_with(|| {
            let hub = name_of(&central[0]);
            preferred
                .first()
                .map_or(format!("Around {hub}"), |first| format!("{first}, around {hub}"))
        });
        let numbered = by_hub.flat_map(|name| {
            std::iter::once(name.clone()).chain((2..).map(move |copy| format!("{name} ({copy})")))
        });
        let mut candidates = preferred.iter().cloned().chain(numbered);
        *label = candidates.find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
}

/// Lists candidate labels: the two most central events, and then more of them.
fn labels_from_events(names: &[String]) -> Vec<String> {
    (names.len().min(2)..=names.len()).map(|count| names[..count].join(", ")).collect()
}

fn fact_label(fact: &Fact) -> String {
    let [column, value] = [&fact.column, &fact.value].map(|part| truncated(part, MAX_PART_LENGTH));
    match fact.kind {
        Statistic::Share => format!("{column}: {value}"),
        Statistic::Median => format!("{value} {column}"),
    }
}

/// Lists candidate labels: the strongest fact, other strong facts, and then pairs of facts.
fn labels_from_facts(facts: &[Fact]) -> Vec<String> {
    let [first, others @ ..] = facts else { return Vec::new() };
    let strong = others.iter().filter(|fact| fact.effect >= STRONG_EFFECT);
    let paired = others.iter().map(|other| {
        let is_same_column = other.column == first.column;
        let second = if is_same_column {
            truncated(&other.value, MAX_PART_LENGTH)
        } else {
            fact_label(other)
        };
        format!("{} + {second}", fact_label(first))
    });
    std::iter::once(first).chain(strong).map(fact_label).chain(paired).collect()
}
