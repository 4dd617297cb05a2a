//! One community in the user's terms.

use std::sync::Arc;

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use crate::cover::{self, Term};
use crate::explain::{self, Explanation, Fact, Reason};
use crate::network::Network;

/// One community of a [`Report`](crate::Report).
#[derive(Debug, Clone, Serialize)]
pub struct Community {
    pub(crate) label: String,
    /// Whether the user has renamed the community.
    #[serde(skip)]
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub(crate) is_named: bool,
    /// The shown level shares this list, which may have a million entries.
    #[serde(serialize_with = "as_list")]
    pub(crate) members: Arc<[String]>,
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
    pub by_member: Vec<Reason>,
    /// The community's facts, without their figures.
    pub conditions: Vec<String>,
}

impl Serialize for Reasons {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.by_member.len()))?;
        let mut text = String::new();
        for reason in &self.by_member {
            reason.write_sentence(&self.conditions, &mut text);
            list.serialize_element(&text)?;
        }
        list.end()
    }
}

pub(super) fn as_list<S: Serializer>(ids: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    ids.serialize(serializer)
}

impl Community {
    pub(super) fn new(
        network: &Network,
        community: &cover::Community,
        members: Arc<[String]>,
        explanation: Explanation,
    ) -> Self {
        let member = |node: u32| Member {
            id: network.ids[node as usize].clone(),
            name: network.name_of(node as usize).to_owned(),
        };
        let bridge = |explain::Bridge { node, to, links }| Bridge {
            member: member(node),
            to: to + 1,
            links,
        };
        let conditions = explanation.attributes.iter().map(Fact::condition).collect();
        Self {
            label: explanation.label,
            is_named: false,
            members,
            strengths: community
                .strengths
                .iter()
                .map(|&strength| super::round_to_four_decimals(strength.into()))
                .collect(),
            leaders: network.ids_of(&community.leaders),
            within: explanation.within.map(|index| index + 1),
            attributes: explanation.attributes,
            weights: community.terms.clone(),
            central: explanation.central.into_iter().map(member).collect(),
            bridges: explanation.bridges.into_iter().map(bridge).collect(),
            reasons: Reasons { by_member: explanation.reasons, conditions },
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
