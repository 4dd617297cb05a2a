//! Carries progress to a JavaScript function, which only the thread that owns it may call.

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, mpsc};

use js_sys::Function;
use wasm_bindgen::JsValue;

use crate::Progress;

thread_local! {
    static LISTENER: RefCell<Option<Function>> = const { RefCell::new(None) };
}

fn tell_listener(step: &str, share_done: f64, threads: usize) {
    LISTENER.with_borrow(|listener| {
        if let Some(listener) = listener {
            // A listener that throws is no reason to stop the run.
            let _ =
                listener.call3(&JsValue::NULL, &step.into(), &share_done.into(), &threads.into());
        }
    });
}

/// Runs `work`, and returns its result and the number of threads that it used.
pub(super) fn with_progress<T: Send>(
    listener: Function,
    cancelled: Arc<AtomicBool>,
    work: impl FnOnce(&Progress) -> T + Send,
) -> (T, usize) {
    LISTENER.set(Some(listener));
    if rayon::current_num_threads() == 1 {
        let progress = Progress::new(|step, done| tell_listener(step, done, 1));
        return (work(&progress.cancelled_by(cancelled)), 1);
    }
    // The pool works, while this thread only passes on what it hears. `None` marks the end.
    let (sender, updates) = mpsc::channel();
    let end = sender.clone();
    let progress = Progress::new(move |step, done| _ = sender.send(Some((step, done))));
    let progress = progress.cancelled_by(cancelled);
    let mut result = None;
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| {
            result = Some(work(&progress));
            _ = end.send(None);
        });
        while let Ok(Some((step, done))) = updates.recv() {
            tell_listener(step, done, progress.threads_used());
        }
    });
    (result.expect("the scope waits for its job"), progress.threads_used())
}
