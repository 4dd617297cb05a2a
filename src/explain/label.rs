//! A short name for each community.

use rustc_hash::FxHashSet;

use super::Explanation;
use super::facts::{Fact, Statistic};
use crate::network::Network;
use crate::wording::truncated;

/// An attribute other than the most telling one needs this effect to name a community by itself.
const STRONG_EFFECT: f64 = 0.5;
const LONGEST_PART: usize = 40;

/// Each takes the first of its possible names that no larger community has taken.
pub(super) fn name_each(network: &Network, explanations: &mut [Explanation]) {
    let mut taken = FxHashSet::default();
    for Explanation { label, attributes, central, .. } in explanations {
        let by_hub = std::iter::once_with(|| {
            let hub = truncated(network.name_of(central[0] as usize), LONGEST_PART);
            attributes
                .first()
                .map_or(format!("Around {hub}"), |first| format!("{}, around {hub}", name(first)))
        });
        let numbered = by_hub.flat_map(|name| {
            std::iter::once(name.clone()).chain((2..).map(move |copy| format!("{name} ({copy})")))
        });
        let mut names = by_attributes(attributes).into_iter().chain(numbered);
        *label = names.find(|name| taken.insert(name.clone())).unwrap_or_default();
    }
}

fn name(contrast: &Fact) -> String {
    let [column, value] =
        [&contrast.column, &contrast.value].map(|part| truncated(part, LONGEST_PART));
    match contrast.kind {
        Statistic::Share => format!("{column}: {value}"),
        Statistic::Median => format!("{value} {column}"),
    }
}

/// The most telling attribute; others that mark out most members; and then pairs.
fn by_attributes(contrasts: &[Fact]) -> Vec<String> {
    let [first, others @ ..] = contrasts else { return Vec::new() };
    let marking = others.iter().filter(|each| each.effect >= STRONG_EFFECT);
    let paired = others.iter().map(|other| {
        let is_same_column = other.column == first.column;
        let second =
            if is_same_column { truncated(&other.value, LONGEST_PART) } else { name(other) };
        format!("{} + {second}", name(first))
    });
    std::iter::once(first).chain(marking).map(name).chain(paired).collect()
}
