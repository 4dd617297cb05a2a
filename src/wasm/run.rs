//! A result, as the worker takes it apart for the page.

use wasm_bindgen::prelude::*;

use super::network::OpenNetwork;
use super::run_view::RunView;
use super::to_js;
use crate::project::{self, SavedResult};
use crate::{Dataset, Report};

/// A finished run.
#[wasm_bindgen]
pub struct Run {
    report: Report,
    saved: SavedResult,
    /// 0 for a result that was restored.
    threads: usize,
}

impl Run {
    pub(super) fn new(dataset: &Dataset, report: Report, threads: usize) -> Self {
        Self { saved: SavedResult::of(dataset, &report), report, threads }
    }
}

#[wasm_bindgen]
impl Run {
    /// `of` must be the network that it ran on.
    #[wasm_bindgen(unchecked_return_type = "RunView")]
    pub fn view(&self, of: &OpenNetwork) -> Result<JsValue, JsError> {
        to_js(&RunView::of(&of.dataset.network, &self.report, self.threads))
    }

    pub fn json(&self) -> String {
        self.report.to_json()
    }

    /// All that is needed to have this result again, for exports and for the browser's store.
    pub fn saved(&self) -> Vec<u8> {
        project::json(&self.saved)
    }
}
