//! Each member's role in its community: why it is there, and whether it is central.

use std::fmt::Write;

use super::facts::{Attributes, Fact};
use super::keep_best;
use crate::network::{Graph, Network, NodeSet};
use crate::wording::with_commas;

/// A community names at most this many central members, and as many bridges.
pub(super) const MAX_NAMED_MEMBERS: usize = 3;

/// What ties one member to its community.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Reason {
    /// The member's positive links.
    pub links: u32,
    pub links_inside: u32,
    has_negative_links: bool,
    /// Bit i is set if the community's i-th fact holds for the member.
    pub fact_mask: u8,
}

impl Reason {
    pub(super) fn of(
        node: u32,
        members: &NodeSet,
        Network { graph, negative, .. }: &Network,
        attributes: &Attributes,
        facts: &[Fact],
    ) -> Self {
        let bit =
            |(index, fact): (usize, &Fact)| u8::from(attributes.holds_for(fact, node)) << index;
        Self {
            has_negative_links: negative.as_ref().is_some_and(|graph| graph.degree(node) > 0),
            fact_mask: facts.iter().enumerate().map(bit).sum(),
            ..Self::of_links(node, members, graph)
        }
    }

    pub(super) fn of_links(node: u32, members: &NodeSet, graph: &Graph) -> Self {
        let (links, links_inside) = (graph.degree(node) as u32, members.links_from(graph, node).0);
        Self { links, links_inside, ..Self::default() }
    }

    /// Writes a sentence such as "9 of its 12 links lead here; office = Hartford; high age", given
    /// the `conditions` of the community's facts. It overwrites `text`, since a new string for each
    /// of a million members would be slow.
    pub fn write_sentence(self, conditions: &[String], text: &mut String) {
        text.clear();
        if self.links > 0 {
            let _ = match self.links {
                ..1000 => write!(text, "{} of its {}", self.links_inside, self.links),
                _ => write!(
                    text,
                    "{} of its {}",
                    with_commas(self.links_inside as usize),
                    with_commas(self.links as usize)
                ),
            };
            text.push_str(if self.has_negative_links { " positive" } else { "" });
            text.push_str(if self.links == 1 { " link" } else { " links" });
            text.push_str(if self.links_inside == 1 { " leads here" } else { " lead here" });
        }
        let holds = |(index, _): &(usize, &String)| self.fact_mask >> index & 1 == 1;
        for (_, condition) in conditions.iter().enumerate().filter(holds) {
            text.push_str(if text.is_empty() { "" } else { "; " });
            text.push_str(condition);
        }
        if text.is_empty() {
            text.push_str("no link or telling attribute shows why");
        }
    }
}

/// Returns the members with the most positive links inside, less negative ones. With two modes
/// they are actors, if any member is.
pub(super) fn central(network: &Network, members: &NodeSet, reasons: &[Reason]) -> Vec<u32> {
    let (mut actors, mut events) = (Vec::new(), Vec::new());
    for (&node, reason) in members.members().iter().zip(reasons) {
        let enemies =
            network.negative.as_ref().map_or(0, |graph| members.links_from(graph, node).0);
        let rank = enemies as i32 - reason.links_inside as i32;
        let (best, tie_break) =
            if network.modes.as_ref().is_some_and(|modes| modes.is_event[node as usize]) {
                // Of equals, the event with fewer outsiders in it says more of the community.
                (&mut events, reason.links)
            } else {
                // Of equals, the member for whom more facts hold is the more typical.
                (&mut actors, reason.fact_mask.count_zeros())
            };
        keep_best(best, MAX_NAMED_MEMBERS, (rank, tie_break, node), |&entry| entry);
    }
    if actors.is_empty() { events } else { actors }.iter().map(|&(.., node)| node).collect()
}
