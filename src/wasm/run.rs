//! A result in the three forms that the page keeps: its view, its JSON and its stored form.

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::to_js;
use crate::project::{self, SavedResult};
use crate::view::run::RunView;
use crate::{Dataset, Error, Report};

/// A finished run.
#[wasm_bindgen]
pub struct Run {
    json: String,
    saved: Vec<u8>,
    view: RunView,
}

impl Run {
    /// `threads` is 0 for a result that was restored.
    pub(super) fn new(dataset: &Dataset, report: &Report, threads: usize) -> Result<Self, Error> {
        let saved = || project::to_json(&SavedResult::of(dataset, report));
        let view = || RunView::of(dataset, report, threads);
        let (json, (saved, view)) = rayon::join(|| report.to_json(), || rayon::join(saved, view));
        Ok(Self { json, saved, view: view? })
    }
}

#[wasm_bindgen]
impl Run {
    #[wasm_bindgen(unchecked_return_type = "RunView")]
    pub fn view(&self) -> Result<JsValue, JsError> {
        to_js(&self.view)
    }

    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn json(&self) -> Uint8Array {
        self.json.as_bytes().into()
    }

    /// The stored form, from which the result is restored for exports and after a reload.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn saved(&self) -> Uint8Array {
        self.saved[..].into()
    }
}
