//! The crate's bindings for the page: the only code that knows about the browser. It converts
//! values and checks that they fit the open network, and decides nothing.

mod detect;
mod layout;
mod network;
mod progress;
mod queries;
mod run;
mod typed_arrays;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock, OnceLock};

use js_sys::Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use tsify::Tsify;
use wasm_bindgen::prelude::*;
// Linking it exports `initThreadPool`.
use wasm_bindgen_rayon as _;

use crate::params::Param;
use crate::{Export, Generator};

fn to_js(value: &impl Serialize) -> Result<JsValue, JsError> {
    Ok(value.serialize(&serde_wasm_bindgen::Serializer::json_compatible())?)
}

fn from_js<T: DeserializeOwned>(value: impl Into<JsValue>) -> Result<T, JsError> {
    Ok(serde_wasm_bindgen::from_value(value.into())?)
}

fn pairs(settings: Array) -> Result<Vec<(String, String)>, JsError> {
    from_js(settings)
}

/// Reports a panic or a lack of memory, on any thread, to the page. The page must then start a new
/// engine, because a thread that waits for the failed one would wait for ever.
#[wasm_bindgen(js_name = reportFailures)]
pub fn report_failures(channel: String) {
    static CHANNEL: OnceLock<String> = OnceLock::new();
    fn report(message: &str) {
        let to = web_sys::BroadcastChannel::new(CHANNEL.get().map_or("", String::as_str));
        let _ = to.and_then(|to| to.post_message(&message.into()));
    }
    CHANNEL.get_or_init(|| channel);
    std::panic::set_hook(Box::new(|panic| {
        web_sys::console::error_1(&panic.to_string().into());
        report(&panic.to_string());
    }));
    std::alloc::set_alloc_error_hook(|_| report("out of memory"));
}

#[derive(Serialize, Tsify)]
struct GeneratorView {
    id: &'static str,
    summary: &'static str,
    params: Vec<Param>,
}

impl GeneratorView {
    fn of(Generator { id, summary, params, .. }: Generator) -> Self {
        Self { id, summary, params }
    }
}

#[wasm_bindgen(unchecked_return_type = "MethodInfo[]")]
pub fn methods() -> Result<JsValue, JsError> {
    to_js(&crate::methods())
}

#[wasm_bindgen(unchecked_return_type = "GeneratorView[]")]
pub fn generators() -> Result<JsValue, JsError> {
    to_js(&Generator::all().into_iter().map(GeneratorView::of).collect::<Vec<_>>())
}

#[wasm_bindgen(js_name = exportFormats, unchecked_return_type = "Export[]")]
pub fn export_formats() -> Result<JsValue, JsError> {
    to_js(&Export::ALL)
}

/// Generates a network. Returns each file's name and text.
#[wasm_bindgen(unchecked_return_type = "[string, string][]")]
pub fn generate(
    model: &str,
    #[wasm_bindgen(unchecked_param_type = "[string, string][]")] settings: Array,
    seed: u32,
) -> Result<JsValue, JsError> {
    let mut generator = Generator::new(model)?.seed(seed);
    for (name, value) in pairs(settings)? {
        generator = generator.set(&name, &value)?;
    }
    to_js(&generator.files()?)
}

/// A zip archive of the files.
#[wasm_bindgen]
pub fn zip(names: Vec<String>, contents: Vec<js_sys::Uint8Array>) -> Vec<u8> {
    let contents: Vec<Vec<u8>> = contents.iter().map(js_sys::Uint8Array::to_vec).collect();
    crate::write::zip_archive(
        &names.into_iter().zip(contents.iter().map(Vec::as_slice)).collect::<Vec<_>>(),
    )
}

/// A table of the page as CSV. The first row is the header.
#[wasm_bindgen]
pub fn csv(
    #[wasm_bindgen(unchecked_param_type = "string[][]")] rows: Array,
) -> Result<Vec<u8>, JsError> {
    Ok(crate::write::csv::bytes(&crate::write::tables::of_rows(&from_js::<Vec<_>>(rows)?)))
}

#[wasm_bindgen(js_name = newSeed)]
pub fn new_seed() -> Result<u32, JsError> {
    Ok(crate::analysis::random_seed()?)
}

/// The page sets this through shared memory, because a busy worker receives no messages.
static CANCELLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// The address of the byte that stops a run or the layout when it is 1. The page also clears it.
#[wasm_bindgen(js_name = cancelFlag)]
pub fn cancel_flag() -> usize {
    CANCELLED.as_ptr() as usize
}
