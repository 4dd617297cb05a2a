//! Running a method on the open network: for its result, for playback, or with links removed.

use js_sys::Function;
use serde::Deserialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::network::OpenNetwork;
use super::run::Run;
use super::{CANCELLED, from_js, progress, to_js};
use crate::analysis::periods::Cutting;
use crate::analysis::{self, edge_deletion};
use crate::view::playback;
use crate::{Progress, Request, Scope};

#[wasm_bindgen(typescript_custom_section)]
const LISTENER: &str =
    "export type Listener = (step: string, done: number, threads: number) => void;";

#[derive(Deserialize, Tsify)]
struct RunRequest {
    id: String,
    /// Only the parameters that the user has set, as typed.
    #[tsify(type = "Record<string, string>")]
    values: indexmap::IndexMap<String, String>,
    seed: u32,
    /// How many reruns to judge stability by; 0 for none.
    reruns: u32,
    #[serde(default)]
    scope: Scope,
    #[serde(default)]
    by: Option<Cutting>,
}

/// Runs `work` on the page's request. Returns its result, and the number of threads that it used.
fn run_request<T: Send>(
    request: JsValue,
    listener: Function,
    work: impl FnOnce(&Request, &Progress) -> crate::error::Result<T> + Send,
) -> Result<(T, usize), JsError> {
    let RunRequest { id, values, seed, reruns, scope, by } = from_js(request)?;
    let with_defaults = Request::new(&id)?.seed(seed).stability(reruns).scope(scope);
    let with_defaults = Request { cutting: by, ..with_defaults };
    let request =
        values.iter().try_fold(with_defaults, |all, (name, value)| all.set(name, value))?;
    let (result, threads) =
        progress::with_progress(listener, CANCELLED.clone(), |progress| work(&request, progress));
    Ok((result?, threads))
}

#[wasm_bindgen]
impl OpenNetwork {
    pub fn detect(
        &self,
        #[wasm_bindgen(unchecked_param_type = "RunRequest")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Listener")] listener: Function,
    ) -> Result<Run, JsError> {
        let dataset = &self.dataset;
        let (report, threads) =
            run_request(request, listener, |request, progress| dataset.detect(request, progress))?;
        Ok(Run::new(dataset, &report, threads, &CANCELLED)?)
    }

    /// About how many bytes a run of this method comes to, with the network.
    #[wasm_bindgen(js_name = memoryNeeded)]
    pub fn memory_needed(&self, method: &str) -> Result<f64, JsError> {
        Ok(analysis::memory_needed(&self.dataset, &Request::new(method)?))
    }

    /// The run's steps, for playback. `colours` has the palette index of each community of the result.
    #[wasm_bindgen(unchecked_return_type = "PlaybackStep[]")]
    pub fn play(
        &self,
        #[wasm_bindgen(unchecked_param_type = "RunRequest")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Listener")] listener: Function,
        colours: &[u32],
    ) -> Result<JsValue, JsError> {
        let dataset = &self.dataset;
        to_js(
            &run_request(request, listener, |request, progress| {
                playback::play(dataset, request, colours, progress)
            })?
            .0,
        )
    }

    /// The mean F1 with this share of the links removed.
    #[wasm_bindgen(js_name = f1AfterEdgeDeletion)]
    pub fn f1_after_edge_deletion(
        &self,
        #[wasm_bindgen(unchecked_param_type = "RunRequest")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Listener")] listener: Function,
        share: f64,
    ) -> Result<f64, JsError> {
        let dataset = &self.dataset;
        Ok(run_request(request, listener, |request, progress| {
            edge_deletion::mean_f1(dataset, request, share, progress)
        })?
        .0)
    }
}
