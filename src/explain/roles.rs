//! Each member's place in its community: why it is there, and whether it is central.

use std::cmp::Reverse;

use super::contrast::{Attributes, Contrast};
use crate::network::Graph;
use crate::numeric::sorted::common;
use crate::wording::counted;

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
        members: &[u32],
        graph: &Graph,
        attributes: &Attributes,
        contrasts: &[Contrast],
    ) -> Self {
        let bit = |(at, each): (usize, &Contrast)| u8::from(attributes.holds_for(each, node)) << at;
        Self {
            links: graph.degree(node) as u32,
            links_inside: common(graph.neighbours(node), members).count() as u32,
            marks: contrasts.iter().enumerate().map(bit).sum(),
        }
    }

    /// "9 of its 12 links lead here; office = Hartford; high age". `marks` are the community's.
    pub fn in_words(self, marks: &[String]) -> String {
        let by_links = (self.links > 0).then(|| {
            let verb = if self.links_inside == 1 { "leads" } else { "lead" };
            format!(
                "{} of its {} {verb} here",
                self.links_inside,
                counted(self.links as usize, "link")
            )
        });
        let held = marks.iter().enumerate().filter(|(at, _)| self.marks >> at & 1 == 1);
        let parts: Vec<&str> =
            by_links.as_deref().into_iter().chain(held.map(|(_, mark)| &**mark)).collect();
        if parts.is_empty() {
            "no link or telling attribute shows why".into()
        } else {
            parts.join("; ")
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
