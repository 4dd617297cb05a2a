//! A network that the page has opened.

use js_sys::{Array, Uint8Array, Uint32Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::run::Run;
use super::{from_js, to_js};
use crate::api::Content;
use crate::dataset::Choice;
use crate::project::{self, SavedResult};
use crate::read::{File, Sources};
use crate::view::arrangement::Arrangement;
use crate::view::nodes::Names;
use crate::{Dataset, Error, Export, Input, Report};

fn sources(names: &[String], contents: &[Uint8Array], choices: Vec<Choice>) -> Sources<'static> {
    let files = names.iter().zip(contents).map(|(name, bytes)| File::new(name, bytes.to_vec()));
    Sources { files: files.collect(), choices, ..Sources::default() }
}

/// Why files were not opened.
#[derive(Serialize, Tsify)]
struct ReadError {
    message: String,
    /// The file at fault, if one is.
    file: Option<String>,
    /// Whether more files could make a network of these.
    is_incomplete: bool,
}

impl ReadError {
    fn of(error: &Error) -> Self {
        let file = if let Error::Input { file, .. } = error { Some(file.clone()) } else { None };
        Self {
            message: error.to_string(),
            file,
            is_incomplete: matches!(error, Error::Unsuitable(_)),
        }
    }
}

/// A network that has been read, with its layout.
#[wasm_bindgen]
pub struct OpenNetwork {
    pub(super) dataset: Dataset,
    pub(super) arrangement: Arrangement,
    saved_run: Option<Report>,
}

#[wasm_bindgen]
impl OpenNetwork {
    /// Throws a `ReadError`.
    #[wasm_bindgen(constructor)]
    pub fn new(
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        #[wasm_bindgen(unchecked_param_type = "Choice[]")] choices: Array,
    ) -> Result<Self, JsValue> {
        let choices = serde_wasm_bindgen::from_value(choices.into())?;
        Self::read(sources(&names, &contents, choices))
            .map_err(|error| to_js(&ReadError::of(&error)).unwrap_or_else(JsValue::from))
    }

    /// Unused choices are allowed here: in the page, one choice may leave an earlier one with nothing
    /// to apply to.
    fn read(sources: Sources) -> Result<Self, Error> {
        let dataset = project::read(&sources)?;
        drop(sources);
        let arrangement = Arrangement::new(&dataset.network)?;
        // A damaged project must fail now, while the earlier network is still open.
        dataset.saved_request()?;
        Ok(Self { saved_run: dataset.saved_report()?, dataset, arrangement })
    }

    /// The result that a project holds. Only the first call returns it.
    #[wasm_bindgen(js_name = takeSavedRun)]
    pub fn take_saved_run(&mut self) -> Result<Option<Run>, JsError> {
        Ok(self.saved_run.take().map(|report| Run::new(&self.dataset, &report, 0)).transpose()?)
    }

    /// x and y for each node, if a project holds them.
    #[wasm_bindgen(js_name = savedPositions)]
    pub fn saved_positions(&self) -> Option<Vec<f32>> {
        self.dataset.saved_positions().map(|positions| positions.as_flattened().to_vec())
    }

    /// Restores a result from the bytes of `Run.saved`.
    pub fn restore(&self, saved: &[u8]) -> Result<Run, JsError> {
        Ok(Run::new(&self.dataset, &self.report_of(saved)?, 0)?)
    }

    /// Restores a result, and renames communities. Each name comes with the index of its grouping
    /// and that of its community.
    pub fn rename(
        &self,
        saved: &[u8],
        #[wasm_bindgen(unchecked_param_type = "[number, number, string][]")] names: Array,
    ) -> Result<Run, JsError> {
        let mut report = self.report_of(saved)?;
        for (grouping, community, name) in from_js::<Vec<(usize, usize, String)>>(names)? {
            report.rename(grouping, community, name)?;
        }
        Ok(Run::new(&self.dataset, &report, 0)?)
    }

    fn report_of(&self, saved: &[u8]) -> Result<Report, Error> {
        const NAME: &str = "The stored result";
        SavedResult::parse(saved, NAME)?.restore(&self.dataset, NAME)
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
        let input = &Input(sources(&names, &contents, dataset.reading.choices.clone()));
        let positions = &|| Ok(positions.as_chunks().0.to_vec());
        Ok(Export::named(format)?.write(&Content { input, dataset, report, positions, colours })?)
    }

    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> Result<JsValue, JsError> {
        to_js(&self.dataset.summary())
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
        to_js(&Names::of(&self.dataset.network))
    }
}
