//! Auto: our own method, and the default.
//!
//! The links, the attributes and a blend of the two each propose groups ([`views`]). One model
//! of links and attributes together ([`model`]) improves the proposals and chooses among them
//! ([`search`]). The result is set beside chance ([`judge`]); where the model sees too little,
//! the attributes' main axes may still show groups ([`trends`]). Last, the groups may overlap if
//! the data shows that they do ([`overlap`], [`circles`]).

mod blend;
mod chance;
mod circles;
mod conflict;
mod judge;
mod model;
mod observed;
mod overlap;
mod params;
mod search;
mod settle;
#[cfg(test)]
mod tests;
mod trends;
mod verdict;
mod views;

pub(super) use params::Automatic;

use super::locality::LocalityOrder;
use super::{About, Captions, Method, Need};
use crate::cover::{Cover, Detection};
use crate::error::{Error, Result};
use crate::network::{Graph, Network};
use crate::numeric::seeded;
use crate::params::{Setting, Settings};
use crate::partition::Partition;
use crate::progress::Stage;
use crate::wording::counted;
use judge::Finding;
use model::Fit;
use observed::Observed;
use params::Overlap;
use search::Search;
use verdict::{Choices, Shape};

impl Method for Automatic {
    const ABOUT: About = About {
        id: "auto",
        title: "Auto",
        summary: "Start here. It weighs links against attributes, chooses the number of groups \
                  and whether they overlap, and says how far to trust them.",
        reference: "Coterie's own method: see docs/methods/auto.md.",
        needs: &[],
        uses_weights: true,
        uses_signs_modes_and_direction: false,
        bytes_per_item: 190,
        captions: Captions { objective: "Evidence (nats)", step: "Partitions tried", terms: "" },
    };

    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection> {
        let detect = |network: &Network, outline: Option<&Partition>, stage: Stage| {
            self.detect(network, outline, seed, stage)
        };
        if self.trust().links == 0.0 {
            return detect(network, None, stage);
        }
        LocalityOrder { passes: views::PASSES, progress_share: 0.35 }
            .run(network, seed, stage, detect)
    }
}

impl Automatic {
    /// `outline` is that of the links, if it is made already.
    fn detect(
        &self,
        network: &Network,
        outline: Option<&Partition>,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let no_links = Graph::unweighted(network.node_count(), Vec::new());
        let observed = self.observe(network, &no_links)?;
        let mut search =
            Search::new(&observed, outline, seed, stage.substage("Finding communities", 0.0, 0.9))?;
        let mut found = search.run()?;
        let links_alone = Observed::of(&network.graph, &[], observed.trust);
        let is_conflict = conflict::links_disagree(&found, seed, stage.silent())?;
        if is_conflict {
            search = Search::new(
                &links_alone,
                outline,
                seed,
                stage.substage("Following the links", 0.9, 0.95),
            )?;
            found = search.run()?;
        }
        stage.substage("Comparing with chance", 0.95, 1.0).report(0.0)?;
        let (finding, structure) = judge::judge(&mut search, found)?;
        let asked = self.count(finding.group_count());
        let attributes_alone;
        let fit = match (finding, asked) {
            (Finding::Modelled(fit), None) => fit,
            (Finding::Modelled(fit), Some(count)) => search.with_count(fit, count)?,
            (Finding::Faint(trends), _) => {
                attributes_alone = Observed::of(&no_links, &network.columns, observed.trust);
                let groups = trends.groups(asked.unwrap_or(trends.group_count), seed, stage)?;
                Fit::new(&attributes_alone, groups, None, &mut seeded(seed), stage)?
            }
        };
        stage.substage("Looking for overlap", 0.97, 1.0).report(0.0)?;
        let (cover, shape) = self.cover(&fit, asked.is_some(), seed, stage)?;

        let count = cover.communities().len();
        let is_count_given = asked == Some(count);
        let choices = Choices {
            count,
            is_count_given,
            is_nested: search.is_nested,
            is_conflict,
            shape,
            structure,
        };
        let verdict = choices.verdict(network, &fit);
        let shortfall = asked.filter(|&asked| asked > count).map(|asked| {
            format!("The network cannot be cut into {}.", counted(asked, "community"))
        });
        let overlap = if shape == Shape::Separate { "off" } else { "on" };
        let overlap = (self.overlap == Overlap::Auto).then(|| Setting::Text(overlap.into()));
        Ok(Detection {
            cover,
            chosen: Settings::of([("overlap", overlap)]),
            notes: shortfall.into_iter().chain(verdict.warning.clone()).collect(),
            verdict: Some(verdict),
            objective: search.settler.trace,
            ..Detection::default()
        })
    }

    fn observe<'a>(&self, network: &'a Network, no_links: &'a Graph) -> Result<Observed<'a>> {
        let trust = self.trust();
        let graph = if trust.links > 0.0 { &network.graph } else { no_links };
        let columns = if trust.attributes > 0.0 { &network.columns[..] } else { &[] };
        let mut observed = Observed::of(graph, columns, trust);
        if trust.attributes == 0.0 {
            Need::Links.require("With balance 0, Auto", network)?;
        } else if trust.links == 0.0 {
            Need::Attributes.require("With balance 1, Auto", network)?;
        }
        match (observed.has_links(), observed.has_attributes()) {
            (true, true) => {}
            (true, false) => observed.trust.links = 1.0,
            (false, true) => observed.trust.attributes = 1.0,
            (false, false) => {
                let lack = "Auto needs links, or attributes that some nodes share, and there are \
                            neither. Add a table with the columns source and target.";
                return Err(Error::Unsuitable(lack.into()));
            }
        }
        Ok(observed)
    }

    fn cover(
        &self,
        fit: &Fit,
        keeps_count: bool,
        seed: u64,
        stage: Stage,
    ) -> Result<(Cover, Shape)> {
        let (graph, groups) = (fit.observed.links.graph, overlap::members(fit, !keeps_count));
        let (communities, shape) = if self.overlap == Overlap::Off {
            (groups.clone(), Shape::SeparateAsAsked)
        } else if !keeps_count && let Some(circles) = circles::circles(graph, &groups, seed, stage)?
        {
            (circles, Shape::Circles)
        } else {
            let guests = overlap::guests(fit, &groups);
            let with_guests =
                || groups.iter().zip(&guests).map(|(a, b)| [&a[..], b].concat()).collect();
            match self.overlap {
                Overlap::On => (with_guests(), Shape::OverlappingAsAsked),
                _ if overlap::are_many(fit, &guests) => (with_guests(), Shape::Overlapping),
                _ => (groups.clone(), Shape::Separate),
            }
        };
        Ok((overlap::cover(fit, &groups, communities), shape))
    }
}
