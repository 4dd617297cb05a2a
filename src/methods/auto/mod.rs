//! Auto: our own method, and the default.
//!
//! The links are weighed ([`weights`]), and each source is grouped and tested against chance by
//! itself ([`sources`]). One model of both ([`model`]) then sharpens the groups of the links, unless
//! the attributes have earned the lead ([`search`], [`basis`]). Last come the broader and finer groups
//! ([`levels`]), and the nodes that belong to two ([`overlap`], [`circles`]).

mod basis;
mod circles;
mod dependence;
mod inference;
mod levels;
mod membership;
mod model;
mod overlap;
mod params;
mod resolution;
mod search;
mod significance;
mod sources;
mod spaces;
mod verdict;
mod weights;

pub(super) use params::Automatic;

use super::locality::in_locality_order;
use super::{About, Captions, Method, Need, Remedies};
use crate::cover::{Cover, Detection, Structure};
use crate::embedding::encode;
use crate::error::{Error, Result};
use crate::network::{Graph, Network};
use crate::numeric::seeded;
use crate::params::{Setting, Settings};
use crate::partition::{NestedPartitions, Partition};
use crate::progress::Stage;
use crate::wording::counted;
use basis::Found;
use inference::Inference;
use model::{Fit, Links, Observed, Table};
use params::Overlap;
use search::{Search, non_singleton_count};
use sources::{AttributeSource, LinkSource};
use verdict::Choices;
use weights::Weighing;

impl Method for Automatic {
    const ABOUT: About = About {
        id: "auto",
        title: "Auto",
        summary: "Start here. It weighs links against attributes, chooses the number of groups \
                  and whether they overlap, and says how far to trust them.",
        reference: "Coterie's own method: a Bayesian block model of links and attributes.",
        needs: &[],
        uses_weights: true,
        uses_signs_and_modes: true,
        uses_direction: true,
        remedies: Remedies::RESOLUTION,
        bytes_per_item: 190,
        captions: Captions { objective: "Evidence (nats)", step: "Partitions tried", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let detect = |network: &Network, start: Option<&Partition>, stage: Stage| {
            self.detect(network, start, seed, stage)
        };
        if self.tempering().links == 0.0 {
            return detect(network, None, stage);
        }
        in_locality_order(network, seed, stage, detect)
    }
}

impl Automatic {
    /// `start` is a rough partition of the links, if one is at hand.
    fn detect(
        &self,
        network: &Network,
        start: Option<&Partition>,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let tempering = self.tempering();
        let (has_links, mut table) = self.usable_sources(network)?;
        let no_links =
            Network::of_links(Graph::unweighted(network.node_count(), Vec::new()), None, None);
        let part = |name, from, to| stage.substage(name, from, to);

        let linking = part("Following the links", 0.0, 0.4);
        let weighing = has_links
            .then(|| weights::weigh_links(network, start, &mut seeded(seed), linking))
            .transpose()?;
        stage.check_cancelled()?;
        let links = Links::of(weighing.as_ref().map_or(&no_links, |weighing| &weighing.network));
        // Each source has serial steps, during which the other keeps the threads busy.
        let clustering = part("Clustering the attributes", 0.4, 0.55);
        let (by_links, by_attributes) = rayon::join(
            || {
                let source = |weighing: &Weighing| {
                    LinkSource::of(&links, weighing.groups.clone(), seed, linking)
                };
                let source = weighing.as_ref().map(source).transpose()?;
                if !table.is_empty() {
                    // The links are done, so the bar moves on to the attributes, which run silently.
                    clustering.report(0.0)?;
                }
                Result::Ok(source)
            },
            || {
                let stage = if has_links { clustering.silent() } else { clustering };
                let source = || AttributeSource::of(&table, &links.network.graph, seed, stage);
                (!table.is_empty()).then(source).transpose()
            },
        );
        let (by_links, by_attributes) = (by_links?, by_attributes?);
        if let Some(source) = &by_attributes {
            let power = if has_links { tempering.attributes } else { 1.0 };
            table.set_powers(source.powers.iter().map(|own| power * own));
        }

        let link_power = if table.is_empty() { 1.0 } else { tempering.links };
        let observed = Observed { links: &links, link_power, table: &table };
        let inference =
            Inference::new(observed, seeded(seed), part("Finding communities", 0.55, 0.85));
        let mut search = Search { inference, seed };
        let mut found = match (&by_links, &by_attributes) {
            (Some(links), Some(attributes)) => {
                Found::from_both(&mut search, links, attributes, self.balance > 0.5)?
            }
            (Some(links), None) => Found::from_links(&mut search, links)?,
            (None, attributes) => Found::from_attributes(
                &mut search,
                attributes.as_ref().expect("there is a source"),
            )?,
        };
        let mut groups = membership::placed(&found);
        let asked = self.count(non_singleton_count(&groups));
        if let Some(count) = asked {
            found.fit = search.with_count(&found.fit, found.origin, count)?;
            groups = membership::placed(&found);
        }

        let nesting = part("Looking for levels and overlap", 0.85, 1.0);
        nesting.report(0.0)?;
        let mut detection = self.describe(network, &found, groups, asked, seed, nesting)?;
        detection.notes.extend(weighing.as_ref().and_then(|weighing| weighing.note.clone()));
        Ok(Detection { objective: search.inference.trace, ..detection })
    }

    /// Returns whether there are links to use, and the attributes to use.
    fn usable_sources(&self, network: &Network) -> Result<(bool, Table)> {
        let tempering = self.tempering();
        if tempering.attributes == 0.0 {
            Need::Links.require("With balance 0, Auto", network)?;
        } else if tempering.links == 0.0 {
            Need::Attributes.require("With balance 1, Auto", network)?;
        }
        let columns = if tempering.attributes > 0.0 { &network.columns[..] } else { &[] };
        let table = Table::of(encode(columns, network.node_count()));
        let has_links = tempering.links > 0.0 && network.graph.edge_count() > 0;
        if !has_links && table.is_empty() {
            let lack = "Auto needs links, or attributes that some nodes share, and there are \
                        neither. Add a table with the columns source and target.";
            return Err(Error::Unsuitable(lack.into()));
        }
        Ok((has_links, table))
    }

    /// Adds the levels, the overlap and the verdict to `groups`, of which `asked` were wanted.
    fn describe(
        &self,
        network: &Network,
        found: &Found,
        groups: Partition,
        asked: Option<usize>,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let links = found.fit.observed.links;
        let nested = match found.structure {
            Structure::None => NestedPartitions { partitions: vec![groups], shown: 0 },
            _ => levels::levels_around(links, groups, seed, stage)?,
        };
        let min_size = (self.min_size.smallest as usize).max(2);
        let levels = nested.with_min_size(&links.network.graph, min_size).into_levels();
        stage.check_cancelled()?;
        let (cover, overlap) =
            self.with_overlap(&found.fit, &levels.covers[levels.shown], seed, stage)?;

        let count = cover.communities().len();
        let choices = Choices {
            count,
            is_count_given: self.communities.given().is_some() && asked == Some(count),
            overlap: [self.overlap, overlap],
            balance: self.balance,
        };
        let verdict = choices.verdict(network, found);
        let shortfall = asked.filter(|&asked| asked > count).map(|asked| {
            let asked = counted(asked, "community");
            match min_size {
                2 => format!("The network cannot be cut into {asked}."),
                _ => format!("Auto did not find {asked} of {min_size} members or more."),
            }
        });
        let overlap = if overlap == Overlap::Off { "off" } else { "on" };
        let overlap = (self.overlap == Overlap::Auto).then(|| Setting::Text(overlap.into()));
        Ok(Detection {
            cover,
            levels,
            chosen: Settings::of([("overlap", overlap)]),
            notes: shortfall.into_iter().chain(verdict.warning.clone()).collect(),
            verdict: Some(verdict),
            ..Detection::default()
        })
    }

    /// Returns the communities, and the kind of overlap that they have.
    fn with_overlap(
        &self,
        fit: &Fit,
        level: &Cover,
        seed: u64,
        stage: Stage,
    ) -> Result<(Cover, Overlap)> {
        let groups: Vec<&[u32]> =
            level.communities().iter().map(|group| &group.members[..]).collect();
        let mut communities: Vec<Vec<u32>> = groups.iter().map(|group| group.to_vec()).collect();
        let mut overlap = self.overlap;
        if overlap == Overlap::Circles {
            communities =
                circles::circles(&fit.observed.links.network.graph, &groups, seed, stage)?;
        } else if overlap != Overlap::Off {
            let secondary = overlap::secondary_members(fit, &groups, stage)?;
            let is_on = overlap == Overlap::On || overlap::is_widespread(fit, &secondary);
            overlap = if is_on { Overlap::On } else { Overlap::Off };
            let further = secondary.into_iter().filter(|_| is_on);
            communities
                .iter_mut()
                .zip(further)
                .for_each(|(members, further)| members.extend(further));
        }
        Ok((membership::cover(fit, &groups, communities), overlap))
    }
}
