//! The registry. A method is declared once, and the page's form, `--set`, the URL and
//! `coterie methods` are all made from that declaration.

mod auto;
mod bigclam;
mod cesna;
mod dendrogram;
mod kernels;
mod kgcd;
mod late_fusion;
mod leiden;
mod locality;
mod louvain;
mod senc;
mod siwo;
mod sizes;

use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::cover::Detection;
use crate::error::{Error, Result};
use crate::network::{Network, triangles};
use crate::params::{self, Param, Settings};
use crate::progress::Stage;
use crate::wording::counted;
use sizes::Remedies;

const ONLY_LINKS_USED: &str = "No attributes are shared, so only the links were used.";

/// Lists every method. The first is the default.
pub fn methods() -> Vec<MethodInfo> {
    vec![
        MethodInfo::of::<auto::Automatic>(),
        MethodInfo::of::<cesna::Cesna>(),
        MethodInfo::of::<bigclam::BigClam>(),
        MethodInfo::of::<kernels::Kernels>(),
        MethodInfo::of::<senc::Senc>(),
        MethodInfo::of::<late_fusion::LateFusion>(),
        MethodInfo::of::<kgcd::Kgcd>(),
        MethodInfo::of::<leiden::Leiden>(),
        MethodInfo::of::<louvain::Louvain>(),
        MethodInfo::of::<siwo::Siwo>(),
    ]
}

/// A method is its struct of parameters. Each field's doc comment is its help, and its `schemars`
/// attribute gives its title, its range and whether it is advanced.
trait Method: Default + Serialize + DeserializeOwned + JsonSchema {
    const ABOUT: About;

    /// Finds the communities. The caller has checked that the parameters are within their ranges,
    /// and that the network has what `ABOUT.needs` lists.
    fn run(&self, network: &Network, seed: u64, stage: Stage) -> Result<Detection>;
}

#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct About {
    pub id: &'static str,
    pub title: &'static str,
    /// The summary says in a plain sentence when to use the method.
    pub summary: &'static str,
    pub reference: &'static str,
    pub needs: &'static [Need],
    pub uses_weights: bool,
    /// If this is false, the method sees the positive links, as one mode.
    pub uses_signs_and_modes: bool,
    pub uses_direction: bool,
    #[serde(skip)]
    pub remedies: Remedies,
    #[serde(skip)]
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub captions: Captions,
    /// The page's peak memory for each node, edge and attribute entry, as `npm run bench` finds it.
    #[serde(skip)]
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code))]
    pub bytes_per_item: u32,
}

impl About {
    /// Writes a note for each thing that the network has and the method does not use.
    fn omissions(self, network: &Network) -> Vec<String> {
        let Network { graph, negative, modes, arcs, .. } = network;
        let mut omissions = Vec::new();
        let mut omit = |what: &str| omissions.push(format!("{} {what}.", self.title));
        if graph.is_weighted() && !self.uses_weights {
            omit("does not use the edges' weights");
        }
        if !self.uses_signs_and_modes {
            if let Some(negative) = negative {
                let links = counted(negative.edge_count(), "negative link");
                omit(&format!("leaves out {links}. To use the signs, choose the method leiden"));
            }
            if modes.is_some() {
                omit("treats the two modes as one. To tell them apart, choose the method leiden");
            }
        }
        if arcs.is_some() && !self.uses_direction {
            omit("does not use the links' direction. To use it, choose the method leiden");
        }
        omissions
    }
}

/// What the page calls the parts of a method's result.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Captions {
    pub objective: &'static str,
    /// The name of one iteration, which adds one value to the objective's curve.
    pub step: &'static str,
    /// The caption of a community's terms. It is empty if the method gives none.
    pub terms: &'static str,
}

/// What a method cannot run without.
#[derive(Debug, Clone, Copy, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Need {
    Links,
    Attributes,
    Triangles,
}

impl Need {
    fn require(self, method: &str, network: &Network) -> Result<()> {
        self.unmet_by(network)
            .map_or(Ok(()), |lack| Err(Error::Unsuitable(format!("{method} needs {lack}."))))
    }

    /// Says what is lacking and what to try, if the network does not meet the need.
    fn unmet_by(self, network: &Network) -> Option<&'static str> {
        match self {
            Self::Links | Self::Triangles if has_only_negative_links(network) => Some(
                "positive links, and all of these are negative: they tell who is apart, but not \
                 who belongs together. If the sign means nothing here, use --negative keep",
            ),
            Self::Links => (network.graph.edge_count() == 0).then_some(
                "links, and this network has none. Add a table with the columns source and target",
            ),
            Self::Attributes => {
                let has_attributes = network.binary_features().len() > 0
                    || !network.standardised_numbers().is_empty()
                    || network
                        .hierarchy
                        .as_ref()
                        .is_some_and(|hierarchy| !hierarchy.node_concepts.items().is_empty());
                (!has_attributes).then_some(
                    "attributes that tell some nodes from others, and there \
                                       are none. Add a node table, or try leiden or bigclam",
                )
            }
            Self::Triangles => (!triangles::has_any(&network.graph))
                .then_some("triangles, and this network has none. Try leiden or cesna"),
        }
    }
}

fn has_only_negative_links(network: &Network) -> bool {
    network.graph.edge_count() == 0 && network.negative.is_some()
}

/// A method and its parameters. It serialises to an entry of `coterie methods --json`, and
/// displays as that command's text.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct MethodInfo {
    #[serde(flatten)]
    pub(crate) about: About,
    pub(crate) params: Vec<Param>,
    #[serde(skip)]
    run: fn(&Settings, &Network, u64, Stage) -> Result<Detection>,
}

impl MethodInfo {
    fn of<M: Method>() -> Self {
        let run = |settings: &Settings, network: &Network, seed: u64, stage: Stage| {
            params::into_struct::<M>(settings)?.run(network, seed, stage)
        };
        Self { about: M::ABOUT, params: params::declared_by::<M>(), run }
    }

    /// What [`Request::new`] calls this method.
    pub fn id(&self) -> &'static str {
        self.about.id
    }

    pub(crate) fn detect(
        &self,
        settings: &Settings,
        network: &Network,
        seed: u64,
        stage: Stage,
    ) -> Result<Detection> {
        let about = self.about;
        about.needs.iter().try_for_each(|need| need.require(about.title, network))?;
        if has_only_negative_links(network) && Need::Attributes.unmet_by(network).is_some() {
            // A method that can do with either links or attributes has neither.
            Need::Links.require(about.title, network)?;
        }
        stage.report(0.0)?;
        let mut detection = (self.run)(settings, network, seed, stage)?;
        stage.check_cancelled()?;
        detection.notes.splice(..0, about.remedies.warning(&network.graph, &detection.cover));
        detection.notes.extend(about.omissions(network));
        Ok(detection)
    }
}

pub(crate) fn find(id: &str) -> Result<MethodInfo> {
    methods().into_iter().find(|method| method.id().eq_ignore_ascii_case(id)).ok_or_else(|| {
        let known: Vec<_> = methods().iter().map(MethodInfo::id).collect();
        Error::Setting(format!(
            "There is no method \"{id}\". The methods are {}.",
            known.join(", ")
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::params::ParamKind;

    #[test]
    fn every_parameter_is_described_and_accepts_its_default() {
        for param in methods().iter().flat_map(|method| &method.params) {
            assert!(!param.title.is_empty() && param.help.ends_with('.'), "{param:?}");
            assert_eq!(param.parse(&param.default.to_string()).unwrap(), param.default);
            if let ParamKind::Number { min, max, .. } = param.accepts {
                assert!(f64::MIN < min && max < f64::MAX, "{} has no range", param.name);
            }
        }
    }
}
