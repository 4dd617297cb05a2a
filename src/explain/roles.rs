//! Each member's place in its community: why it is there, and whether it is central.

use std::cmp::Reverse;
use std::fmt::Write;

use super::facts::{Attributes, Fact};
use crate::network::{Graph, NodeSet};
use crate::wording::with_commas;

pub(super) const MOST_NAMED: usize = 3;

/// What ties one member to its community.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Reason {
    pub links: u32,
    pub links_inside: u32,
    /// Bit i is set if the community's i-th telling attribute holds for the member.
    pub marks: u8,
}

impl Reason {
    pub(super) fn of(
        node: u32,
        members: &NodeSet,
        graph: &Graph,
        attributes: &Attributes,
        contrasts: &[Fact],
    ) -> Self {
        let bit = |(at, each): (usize, &Fact)| u8::from(attributes.holds_for(each, node)) << at;
        Self {
            links: graph.degree(node) as u32,
            links_inside: members.links_from(graph, node).0,
            marks: contrasts.iter().enumerate().map(bit).sum(),
        }
    }

    /// "9 of its 12 links lead here; office = Hartford; high age". `marks` are the community's.
    /// It replaces `text`, since a new string for each of a million members would be slow.
    pub fn write_sentence(self, marks: &[String], text: &mut String) {
        text.clear();
        if self.links > 0 {
            let _ = match self.links {
                ..1000 => write!(text, "{} of its {}", self.links_inside, self.links),
                _ => write!(
                    text,
                    "{} of its {}",
                    self.links_inside,
                    with_commas(self.links as usize)
                ),
            };
            text.push_str(if self.links == 1 { " link" } else { " links" });
            text.push_str(if self.links_inside == 1 { " leads here" } else { " lead here" });
        }
        for (_, mark) in marks.iter().enumerate().filter(|(at, _)| self.marks >> at & 1 == 1) {
            text.push_str(if text.is_empty() { "" } else { "; " });
            text.push_str(mark);
        }
        if text.is_empty() {
            text.push_str("no link or telling attribute shows why");
        }
    }
}

/// Those with the most links inside and, of equals, the most telling attributes.
pub(super) fn central(members: &[u32], reasons: &[Reason]) -> Vec<u32> {
    let rank = |(&node, reason): (&u32, &Reason)| {
        (Reverse((reason.links_inside, reason.marks.count_ones())), node)
    };
    let mut ranked: Vec<_> = members.iter().zip(reasons).map(rank).collect();
    ranked.sort_unstable();
    ranked.iter().take(MOST_NAMED).map(|&(_, node)| node).collect()
}
