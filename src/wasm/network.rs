//! A network that the page has opened.

use js_sys::{Array, Uint8Array};
use serde::Serialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::run::Run;
use super::{from_js, to_js};
use crate::analysis::Centrality;
use crate::analysis::edit::Edit;
use crate::api::Content;
use crate::dataset::Choice;
use crate::project::{self, SavedResult};
use crate::read::{File, Sources};
use crate::scope::Scoped;
use crate::view::arrangement::Arrangement;
use crate::view::links::Links;
use crate::view::nodes::Names;
use crate::view::run::LevelView;
use crate::{Dataset, Error, Export, Input, Report, Scope};

/// Errors in a stored result give this as the name of its file.
const STORED_RESULT: &str = "The stored result";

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
        Ok(self.saved_run.take().map(|report| Run::restored(&self.dataset, &report)).transpose()?)
    }

    /// The JSON of a project's runs. It is empty if there are none.
    #[wasm_bindgen(js_name = savedRuns)]
    pub fn saved_runs(&self) -> Vec<u8> {
        self.dataset.saved_runs().to_vec()
    }

    /// x and y for each node, if a project holds them.
    #[wasm_bindgen(js_name = savedPositions)]
    pub fn saved_positions(&self) -> Option<Vec<f32>> {
        self.dataset.saved_positions().map(|positions| positions.as_flattened().to_vec())
    }

    /// Restores a result from the bytes of `Run.saved`.
    pub fn restore(&self, saved: &[u8]) -> Result<Run, JsError> {
        Ok(Run::restored(&self.dataset, &self.report_of(saved)?)?)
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
        Ok(Run::restored(&self.dataset, &report)?)
    }

    /// Restores a result, and makes another of it by an edit.
    pub fn edit(
        &self,
        saved: &[u8],
        #[wasm_bindgen(unchecked_param_type = "Edit")] edit: JsValue,
    ) -> Result<Run, JsError> {
        let edit: Edit = from_js(edit)?;
        if let Edit::Move { nodes, .. } = &edit {
            self.nodes(nodes)?;
        }
        let saved = SavedResult::parse(saved, STORED_RESULT)?;
        let report = saved.restore(&self.dataset, STORED_RESULT)?;
        Ok(Run::restored(&self.dataset, &edit.apply(&report, &saved.request()?, &self.dataset)?)?)
    }

    /// Describes one level of a result, perhaps only `within` a group of a broader level.
    #[wasm_bindgen(unchecked_return_type = "LevelView")]
    pub fn level(
        &self,
        saved: &[u8],
        level: usize,
        #[wasm_bindgen(unchecked_param_type = "[number, number] | undefined")] within: JsValue,
    ) -> Result<JsValue, JsError> {
        to_js(&LevelView::of(&self.dataset, &self.report_of(saved)?, level, from_js(within)?)?)
    }

    fn report_of(&self, saved: &[u8]) -> Result<Report, Error> {
        SavedResult::parse(saved, STORED_RESULT)?.restore(&self.dataset, STORED_RESULT)
    }

    /// `saved` is from `Run.saved`. Only a project needs the files again, and its `runs`.
    #[allow(clippy::too_many_arguments, reason = "each array crosses from JavaScript on its own")]
    pub fn export(
        &self,
        format: &str,
        saved: &[u8],
        positions: &[f32],
        colours: &[u32],
        runs: &[u8],
        names: Vec<String>,
        contents: Vec<Uint8Array>,
    ) -> Result<Vec<u8>, JsError> {
        let (dataset, report) = (&self.dataset, &self.report_of(saved)?);
        let input = &Input(sources(&names, &contents, dataset.reading.choices.clone()));
        let positions = &|| Ok(positions.as_chunks().0.to_vec());
        Ok(Export::named(format)?.write(&Content {
            input,
            dataset,
            report,
            runs,
            positions,
            colours,
        })?)
    }

    #[wasm_bindgen(unchecked_return_type = "Summary")]
    pub fn summary(&self) -> Result<JsValue, JsError> {
        to_js(&self.dataset.summary())
    }

    #[wasm_bindgen(unchecked_return_type = "Links")]
    pub fn links(&self) -> Result<JsValue, JsError> {
        to_js(&Links::of(&Scoped::whole(&self.dataset), &Scope::default())?)
    }

    /// For each node, 1 if it is of the second mode. With one mode it is empty.
    #[wasm_bindgen(js_name = isEvent)]
    pub fn is_event(&self) -> Vec<u8> {
        self.dataset
            .network
            .modes
            .iter()
            .flat_map(|modes| &modes.is_event)
            .map(|&flag| flag.into())
            .collect()
    }

    #[wasm_bindgen(unchecked_return_type = "[Centrality, string][]")]
    pub fn centralities(&self) -> Result<JsValue, JsError> {
        to_js(&Centrality::of(&self.dataset))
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
