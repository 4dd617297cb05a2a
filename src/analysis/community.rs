//! One community in the user's terms.

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use crate::cover::{self, Term};
use crate::explain::{self, Explanation, Fact, Reason};
use crate::network::Network;

/// One community of a [`Report`](crate::Report).
#[derive(Debug, Clone, Serialize)]
pub struct Community {
    pub(crate) label: String,
    /// Whether the label is the user's own.
    #[serde(skip)]
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub(crate) is_named: bool,
    pub(crate) members: Vec<String>,
    pub(crate) strengths: Vec<f64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) leaders: Vec<String>,
    /// The number, from 1, of a larger community that holds nearly all of this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) within: Option<u32>,
    pub(crate) attributes: Vec<Fact>,
    pub(crate) weights: Vec<Term>,
    pub(crate) central: Vec<Member>,
    pub(crate) bridges: Vec<Bridge>,
    pub(crate) reasons: Reasons,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) stability: Option<f64>,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Member {
    pub id: String,
    pub name: String,
}

#[derive(Debug, Clone, Serialize)]
pub(crate) struct Bridge {
    #[serde(flatten)]
    pub member: Member,
    /// The other community's number, from 1.
    pub to: u32,
    pub links: u32,
}

/// Why each member is there. The sentences are made only as they are written out.
#[derive(Debug, Clone)]
pub(crate) struct Reasons {
    pub of_members: Vec<Reason>,
    /// The community's facts, without their figures.
    pub marks: Vec<String>,
}

impl Serialize for Reasons {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let (mut list, mut text) = (out.serialize_seq(Some(self.of_members.len()))?, String::new());
        for reason in &self.of_members {
            reason.write_sentence(&self.marks, &mut text);
            list.serialize_element(&text)?;
        }
        list.end()
    }
}

impl Community {
    pub(super) fn new(network: &Network, found: &cover::Community, explained: Explanation) -> Self {
        let member = |node: u32| Member {
            id: network.ids[node as usize].clone(),
            name: network.name_of(node as usize).to_owned(),
        };
        let bridge = |explain::Bridge { node, to, links }| Bridge {
            member: member(node),
            to: to + 1,
            links,
        };
        let marks = explained.attributes.iter().map(Fact::condition).collect();
        Self {
            label: explained.label,
            is_named: false,
            members: network.ids_of(&found.members),
            strengths: found
                .strengths
                .iter()
                .map(|&each| super::to_four_places(each.into()))
                .collect(),
            leaders: network.ids_of(&found.leaders),
            within: explained.within.map(|at| at + 1),
            attributes: explained.attributes,
            weights: found.terms.clone(),
            central: explained.central.into_iter().map(member).collect(),
            bridges: explained.bridges.into_iter().map(bridge).collect(),
            reasons: Reasons { of_members: explained.reasons, marks },
            stability: None,
        }
    }

    /// A short name, from what sets the community apart.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The user's ids of the members.
    pub fn members(&self) -> &[String] {
        &self.members
    }

    /// How strongly each of [`Self::members`] belongs, on the method's own scale.
    pub fn strengths(&self) -> &[f64] {
        &self.strengths
    }

    /// What sets the members apart from the other nodes, the largest effect first.
    pub fn facts(&self) -> &[Fact] {
        &self.attributes
    }
}
