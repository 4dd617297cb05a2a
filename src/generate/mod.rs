//! Synthetic networks with known communities, written as the tables that a user would have.

mod forest_fire;
mod lfr;
mod planted;

use std::fmt::Write;

use rustc_hash::FxHashSet;
use schemars::JsonSchema;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Error, Result};
use crate::numeric::{Random, seeded};
use crate::params::{self, Param, Settings};

const MAX_NODES: u32 = 5_000_000;
/// This is added to the seed, so that a method with the same seed does not shuffle the nodes just
/// as the model did.
const SEED_OFFSET: u64 = 1 << 32;
/// Rejection sampling gives up after about this many draws for each edge that it needs.
const MAX_DRAWS_PER_EDGE: usize = 10;
const MAX_EDGES: f64 = 50e6;

/// Like a method, a model is its struct of parameters.
trait Model: Default + Serialize + DeserializeOwned + JsonSchema {
    const ID: &'static str;
    const SUMMARY: &'static str;

    fn draw(&self, random: &mut Random) -> Result<SyntheticNetwork>;
}

/// A network drawn from a model. Its nodes are numbered from 0.
struct SyntheticNetwork {
    edges: Vec<(u32, u32)>,
    columns: Vec<String>,
    /// For each node, its cells joined by commas.
    rows: Vec<String>,
    /// The `(node, community)` pairs. There are none if the model plants no communities.
    truth: Vec<(u32, u32)>,
}

/// A random model of a network, with its parameters and a seed. It displays as its help.
///
/// ```
/// let files = coterie::Generator::new("planted")?.files()?;
/// let mut input = coterie::Input::new();
/// for (name, text) in files {
///     input = input.file(name, text.into_bytes());
/// }
/// let report = input.read()?.detect(&Default::default(), &Default::default())?;
///
/// assert!(report.score("f1") > Some(0.9));
/// # Ok::<(), coterie::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Generator {
    pub(crate) id: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) params: Vec<Param>,
    settings: Settings,
    seed: u32,
    draw: fn(&Settings, &mut Random) -> Result<SyntheticNetwork>,
}

impl Generator {
    /// Every model, with its defaults.
    pub fn all() -> Vec<Self> {
        vec![
            Self::of::<planted::Planted>(),
            Self::of::<lfr::Lfr>(),
            Self::of::<forest_fire::ForestFire>(),
        ]
    }

    fn of<M: Model>() -> Self {
        let params = params::declared_by::<M>();
        let draw = |settings: &Settings, random: &mut Random| {
            params::into_struct::<M>(settings)?.draw(random)
        };
        Self {
            id: M::ID,
            summary: M::SUMMARY,
            settings: Settings::defaults(&params),
            params,
            seed: 1,
            draw,
        }
    }

    /// The model of this name, with its defaults and the seed 1.
    ///
    /// # Errors
    /// [`Error::Setting`] if there is no such model.
    pub fn new(model: &str) -> Result<Self> {
        Self::all().into_iter().find(|generator| generator.id == model).ok_or_else(|| {
            let known =
                Self::all().iter().map(|generator| generator.id).collect::<Vec<_>>().join(", ");
            Error::Setting(format!("There is no model \"{model}\". The models are {known}."))
        })
    }

    /// Sets a parameter, as `--set name=value` does.
    ///
    /// # Errors
    /// [`Error::Setting`] if the model has no such parameter, or the value is out of its range.
    pub fn set(mut self, name: &str, value: &str) -> Result<Self> {
        self.settings.set(self.id, &self.params, name, value)?;
        Ok(self)
    }

    /// Sets the seed of every random choice.
    #[must_use]
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// The names and contents of `edges.csv`, `nodes.csv` and, if communities are planted,
    /// `truth.csv`.
    ///
    /// # Errors
    /// [`Error::Setting`] if the parameters do not go together.
    pub fn files(&self) -> Result<Vec<(&'static str, String)>> {
        let SyntheticNetwork { edges, columns, rows, truth } =
            (self.draw)(&self.settings, &mut seeded(SEED_OFFSET + u64::from(self.seed)))?;
        let mut files = vec![
            ("edges.csv", table("source,target", edges)),
            ("nodes.csv", table(&format!("id,{}", columns.join(",")), (0..).zip(rows))),
        ];
        if !truth.is_empty() {
            files.push(("truth.csv", table("id,community", truth)));
        }
        Ok(files)
    }
}

fn table(header: &str, rows: impl IntoIterator<Item = (u32, impl std::fmt::Display)>) -> String {
    let mut text = format!("{header}\n");
    rows.into_iter().for_each(|(first, rest)| _ = writeln!(text, "{first},{rest}"));
    text
}

/// Draws edges within communities, and then the share `noise` of them from anywhere. The argument
/// of `draw` says whether an edge is noise. A duplicate is replaced by an edge of the same kind, so
/// that the share holds.
fn distinct_edges(
    nodes: u32,
    degree: f64,
    noise: f64,
    mut draw: impl FnMut(bool) -> (u32, u32),
) -> Result<Vec<(u32, u32)>> {
    let total = (f64::from(nodes) * degree / 2.0).round();
    if total > MAX_EDGES {
        return Err(Error::Setting(format!("That makes {total} edges; the most is {MAX_EDGES}.")));
    }
    let mut seen = FxHashSet::default();
    let mut edges = Vec::new();
    for (is_noise, wanted) in
        [(false, (total * (1.0 - noise)).round() as usize), (true, total as usize)]
    {
        let missing = wanted - edges.len();
        let pairs = (0..MAX_DRAWS_PER_EDGE * (missing + 10))
            .map(|_| draw(is_noise))
            .map(|(a, b)| (a.min(b), a.max(b)));
        edges.extend(pairs.filter(|&(a, b)| a != b && seen.insert((a, b))).take(missing));
        if edges.len() < wanted {
            let message = "The communities are too small to hold so many links. Lower degree, or \
                           make them larger.";
            return Err(Error::Setting(message.into()));
        }
    }
    Ok(edges)
}
