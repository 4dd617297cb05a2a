//! Runs work on other threads, while the caller's thread handles signals and reports progress.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use coterie::Progress;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How long the caller's thread sleeps without the GIL between two looks.
const INTERVAL: Duration = Duration::from_millis(50);

/// Calls `watcher` with the step and the share done until `work` ends. Ctrl+C, or an exception from
/// `watcher`, cancels the work and returns at once. With 0 `threads`, each core has one.
pub fn run<T: Send + 'static>(
    python: Python,
    threads: usize,
    watcher: Option<&Bound<PyAny>>,
    work: impl FnOnce(&Progress) -> Result<T, coterie::Error> + Send + 'static,
) -> PyResult<T> {
    let latest = Arc::new(Mutex::new(("Reading the data", 0.0)));
    let heard = latest.clone();
    let progress = Arc::new(Progress::new(move |step, done| {
        *heard.lock().unwrap_or_else(PoisonError::into_inner) = (step, done);
    }));
    // A pool for each call, because the threads of a lasting one would be missing after a fork.
    // Without a handler, a panic in it would abort the interpreter.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).panic_handler(drop).build();
    let pool = pool.map_err(|cause| PyRuntimeError::new_err(cause.to_string()))?;
    let (sender, mut receiver) = channel();
    let shared = progress.clone();
    pool.spawn(move || _ = sender.send(work(&shared)));
    loop {
        let state = *latest.lock().unwrap_or_else(PoisonError::into_inner);
        let looked = python.check_signals().and_then(|()| match watcher {
            Some(watcher) => watcher.call1(state).map(drop),
            None => Ok(()),
        });
        looked.inspect_err(|_| progress.cancel())?;
        let receiver = &mut receiver;
        match python.detach(move || receiver.recv_timeout(INTERVAL)) {
            Ok(outcome) => return outcome.map_err(crate::raised),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("Coterie failed. Please report this."));
            }
        }
    }
}
