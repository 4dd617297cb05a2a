//! Running a method on the open network: for its result, for playback, or with links removed.

use js_sys::Function;
use serde::Deserialize;
use tsify::Tsify;
use wasm_bindgen::prelude::*;

use super::network::OpenNetwork;
use super::run::Run;
use super::{CANCELLED, from_js, relay, to_js};
use crate::view::{playback, thinning};
use crate::{Progress, Request};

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
    /// For stability; 0 asks for none.
    reruns: u32,
}

/// Returns the number of threads that `work` used too.
fn watched<T: Send>(
    request: JsValue,
    listener: Function,
    work: impl FnOnce(&Request, &Progress) -> crate::error::Result<T> + Send,
) -> Result<(T, usize), JsError> {
    let RunRequest { id, values, seed, reruns } = from_js(request)?;
    let bare = Request::new(&id)?.seed(seed).stability(reruns);
    let request = values.iter().try_fold(bare, |all, (name, value)| all.set(name, value))?;
    let (result, threads) =
        relay::with_progress(listener, CANCELLED.clone(), |progress| work(&request, progress));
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
            watched(request, listener, |request, progress| dataset.detect(request, progress))?;
        Ok(Run::new(dataset, &report, threads))
    }

    /// About how many bytes a run of this method comes to, with the network.
    #[wasm_bindgen(js_name = memoryNeeded)]
    pub fn memory_needed(&self, method: &str) -> Result<f64, JsError> {
        let network = &self.dataset.network;
        let entries = network.binary_features().of_node.items().len();
        let items = network.node_count() + network.graph.edge_count() + entries;
        Ok(items as f64 * f64::from(Request::new(method)?.method.about.bytes_per_item))
    }

    /// `colours` are those of the result.
    #[wasm_bindgen(unchecked_return_type = "PlayedStep[]")]
    pub fn play(
        &self,
        #[wasm_bindgen(unchecked_param_type = "RunRequest")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Listener")] listener: Function,
        colours: &[u32],
    ) -> Result<JsValue, JsError> {
        let network = &self.dataset.network;
        to_js(
            &watched(request, listener, |request, progress| {
                playback::play(network, request, colours, progress)
            })?
            .0,
        )
    }

    /// The mean F1 with this share of the links removed.
    pub fn thinned(
        &self,
        #[wasm_bindgen(unchecked_param_type = "RunRequest")] request: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Listener")] listener: Function,
        share: f64,
    ) -> Result<f64, JsError> {
        let dataset = &self.dataset;
        Ok(watched(request, listener, |request, progress| {
            thinning::f1_without_links(dataset, request, share, progress)
        })?
        .0)
    }
}
