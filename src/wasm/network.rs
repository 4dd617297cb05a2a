//! A network that the page has opened.

use js_sys::{Array, Uint8Array, Uint32Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::arrangement::Arrangement;
use super::run::Run;
use super::{from_js, to_js};
use crate::layout::stand_in_links;
use crate::network::Graph;
use crate::project::{self, SavedResult};
use crate::view::U32s;
use crate::write::Work;
use crate::{Dataset, Error, Export, Input, Progress, Report};

fn input(names: &[String], contents: &[Uint8Array]) -> Input<'static> {
    let files = names.iter().zip(contents);
    files.fold(Input::new(), |input, (name, bytes)| input.file(name, bytes.to_vec()))
}

/// Why files were not opened.
#[derive(Serialize, Tsify)]
struct Refusal {
    message: String,
    /// The file at fault, if one is.
    file: Option<String>,
    /// Whether more files could make a network of these.
    is_incomplete: bool,
}

impl Refusal {
    fn of(error: &Error) -> Self {
        let file = if let Error::Input { file, .. } = error { Some(file.clone()) } else { None };
        Self {
            message: error.to_string(),
            file,
            is_incomplete: matches!(error, Error::Unsuitable(_)),
        }
    }
}

/// What to call the nodes, end to end.
#[derive(Serialize, Tsify)]
struct Names {
    text: String,
    /// Where each name ends, in JavaScript's units.
    ends: U32s,
}

/// A network that has been read, with its layout.
#[wasm_bindgen]
pub struct OpenNetwork {
    pub(super) dataset: Dataset,
    pub(super) arrangement: Option<Arrangement>,
    /// What the layout follows, if the network has no links.
    pub(super) likeness: Option<Graph>,
    saved_run: Option<Report>,
}

#[wasm_bindgen]
impl OpenNetwork {
    /// Throws a `Refusal`.
    #[wasm_bindgen(constructor)]
    pub fn new(
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        #[wasm_bindgen(unchecked_param_type = "Choice[]")] choices: Array,
    ) -> Result<Self, JsValue> {
        let choices = serde_wasm_bindgen::from_value(choices.into())?;
        Self::read(Input { choices, ..input(&names, &contents) })
            .map_err(|error| to_js(&Refusal::of(&error)).unwrap_or_else(JsValue::from))
    }

    fn read(input: Input) -> Result<Self, Error> {
        let dataset = input.read_despite_idle_choices()?;
        drop(input);
        let likeness = stand_in_links(&dataset.network, Progress::default().whole())?;
        // A damaged project must fail now, while the earlier network is still open.
        dataset.saved_request()?;
        Ok(Self { saved_run: dataset.saved_report()?, dataset, arrangement: None, likeness })
    }

    /// The result that a project holds. It is given once.
    #[wasm_bindgen(js_name = takeSavedRun)]
    pub fn take_saved_run(&mut self) -> Option<Run> {
        self.saved_run.take().map(|report| Run::new(&self.dataset, &report, 0))
    }

    /// x and y for each node, if a project holds them.
    #[wasm_bindgen(js_name = savedPositions)]
    pub fn saved_positions(&self) -> Option<Vec<f32>> {
        self.dataset.saved_positions().map(Vec::into_flattened)
    }

    /// From `Run.saved`.
    pub fn restore(&self, saved: &[u8]) -> Result<Run, JsError> {
        Ok(Run::new(&self.dataset, &self.report_of(saved)?, 0))
    }

    /// `saved`, with other names. Each has the places of its grouping and of its community.
    pub fn rename(
        &self,
        saved: &[u8],
        #[wasm_bindgen(unchecked_param_type = "[number, number, string][]")] names: Array,
    ) -> Result<Run, JsError> {
        let mut report = self.report_of(saved)?;
        for (part, community, name) in from_js::<Vec<(usize, usize, String)>>(names)? {
            let grouping =
                std::iter::once(&mut report.found).chain(report.parts.values_mut()).nth(part);
            let named = grouping.and_then(|grouping| grouping.communities.get_mut(community));
            let named = named.ok_or_else(|| JsError::new("There is no such community."))?;
            (named.label, named.is_named) = (name, true);
        }
        Ok(Run::new(&self.dataset, &report, 0))
    }

    fn report_of(&self, saved: &[u8]) -> Result<Report, Error> {
        const NAME: &str = "The stored result";
        project::parse::<SavedResult>(saved, NAME)?.restore(&self.dataset, NAME)
    }

    /// `saved` is from `Run.saved`. Only a project needs the files again.
    pub fn export(
        &self,
        format: &str,
        saved: &[u8],
        positions: &[f32],
        colours: &[u32],
        names: Vec<String>,
        contents: Vec<Uint8Array>,
    ) -> Result<Vec<u8>, JsError> {
        let (dataset, report) = (&self.dataset, &self.report_of(saved)?);
        let input = &Input { choices: dataset.reading.choices.clone(), ..input(&names, &contents) };
        let positions = &|| Ok(positions.as_chunks().0.to_vec());
        Ok(Export::named(format)?.of(&Work { input, dataset, report, positions, colours })?)
    }

    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> Result<JsValue, JsError> {
        to_js(&self.dataset.summary())
    }

    #[wasm_bindgen(js_name = hasLinksOrAttributes)]
    pub fn has_links_or_attributes(&self) -> bool {
        self.likeness.as_ref().is_none_or(|graph| graph.edge_count() > 0)
    }

    /// The two ends of each edge.
    pub fn edges(&self) -> Uint32Array {
        let ends: Vec<u32> =
            self.dataset.network.graph.edges().flat_map(<[u32; 2]>::from).collect();
        ends[..].into()
    }

    pub fn degrees(&self) -> Vec<u32> {
        let graph = &self.dataset.network.graph;
        graph.nodes().map(|node| graph.degree(node) as u32).collect()
    }

    #[wasm_bindgen(unchecked_return_type = "Names")]
    pub fn names(&self) -> Result<JsValue, JsError> {
        let network = &self.dataset.network;
        let names = (0..network.node_count()).map(|node| network.name_of(node));
        let ends = names.clone().scan(0, |end, name| {
            *end += name.encode_utf16().count() as u32;
            Some(*end)
        });
        to_js(&Names { ends: ends.collect(), text: names.collect() })
    }
}
