//! A result in the three forms that the page keeps: its view, its JSON and its stored form.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::to_js;
use crate::project::SavedResult;
use crate::view::run::RunView;
use crate::write::json::to_json_unless;
use crate::{Dataset, Error, Report};

/// A finished run.
#[wasm_bindgen]
pub struct Run {
    json: Vec<u8>,
    saved: Vec<u8>,
    view: RunView,
}

impl Run {
    pub(super) fn new(
        dataset: &Dataset,
        report: &Report,
        threads: usize,
        cancelled: &AtomicBool,
    ) -> Result<Self, Error> {
        let go_on = || if cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) };
        let json = || to_json_unless(cancelled, report);
        let saved =
            || go_on().and_then(|()| to_json_unless(cancelled, &SavedResult::of(dataset, report)));
        let view = || go_on().and_then(|()| RunView::of(dataset, report, threads));
        let (json, (saved, view)) = rayon::join(json, || rayon::join(saved, view));
        let mut run = Self { json: json?, saved: saved?, view: view? };
        run.json.push(b'\n');
        go_on().map(|()| run)
    }

    /// A result that was restored or edited, and so used no threads.
    pub(super) fn restored(dataset: &Dataset, report: &Report) -> Result<Self, Error> {
        Self::new(dataset, report, 0, &AtomicBool::new(false))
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
        self.json[..].into()
    }

    /// The stored form, from which the result is restored for exports and after a reload.
    #[wasm_bindgen(unchecked_return_type = "Uint8Array<ArrayBuffer>")]
    pub fn saved(&self) -> Uint8Array {
        self.saved[..].into()
    }
}
