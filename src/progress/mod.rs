//! Watching and cancelling long work.

mod step;

use std::iter::TakeWhile;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use step::Step;

use crate::error::{Error, Result};

type Observer = dyn Fn(&'static str, f64) + Send + Sync;

/// A handle on one run: it hears how far the run has come, and can stop it from another thread.
///
/// ```
/// use coterie::{Error, Input, Progress, Request};
///
/// let dataset = Input::new().file("edges.csv", "a,b\nb,c\n".as_bytes()).read()?;
/// let progress = Progress::new(|step, done| eprintln!("{step}: {:.0}%", 100.0 * done));
/// progress.cancel();
///
/// assert!(matches!(dataset.detect(&Request::default(), &progress), Err(Error::Cancelled)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
pub struct Progress {
    observer: Option<Box<Observer>>,
    cancelled: Arc<AtomicBool>,
    /// One bit for each pool thread that has done some of the work.
    busy_threads: [AtomicU64; 4],
}

impl Progress {
    /// Calls `observer`, from any thread, with the current step's name and the share of the run
    /// done.
    pub fn new(observer: impl Fn(&'static str, f64) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Box::new(observer)), ..Self::default() }
    }

    /// Makes the run end soon with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// How many threads have worked on the run so far.
    pub fn threads_used(&self) -> usize {
        let seen: u32 = self.busy_threads.iter().map(|bits| bits.load(Relaxed).count_ones()).sum();
        seen.max(1) as usize
    }

    #[cfg(target_arch = "wasm32")]
    pub(crate) fn cancelled_by(self, cancelled: Arc<AtomicBool>) -> Self {
        Self { cancelled, ..self }
    }

    pub(crate) fn stage(&self) -> Stage<'_> {
        Stage { progress: self, name: Some("Starting"), start: 0.0, width: 1.0, steps: None }
    }

    /// Runs `work`, and returns its result with the steps that it recorded for playback.
    #[cfg(any(target_arch = "wasm32", test))]
    pub(crate) fn recording<T>(&self, work: impl FnOnce(Stage) -> T) -> (T, Vec<Step>) {
        let steps = Mutex::default();
        let result = work(Stage { steps: Some(&steps), ..self.stage() });
        (result, steps.into_inner().unwrap_or_else(PoisonError::into_inner))
    }
}

/// Runs `work`, which can fail only by being cancelled, where nothing can cancel it.
pub(crate) fn uncancellable<T>(work: impl FnOnce(Stage) -> Result<T>) -> T {
    work(Progress::default().stage()).expect("nothing can cancel it")
}

/// A stretch of the progress bar, which a step fills without knowing what comes before or after it.
#[derive(Clone, Copy)]
pub(crate) struct Stage<'a> {
    progress: &'a Progress,
    /// A stage without a name reports nothing to the observer.
    name: Option<&'static str>,
    start: f64,
    width: f64,
    steps: Option<&'a Mutex<Vec<Step>>>,
}

impl Stage<'_> {
    /// Returns the stretch between the shares `from` and `to` of this stage, under a new name.
    pub fn substage(self, name: &'static str, from: f64, to: f64) -> Self {
        Self { name: self.name.and(Some(name)), ..self.slice(from, to) }
    }

    /// Returns the stretch between the shares `from` and `to` of this stage, under the same name.
    pub fn slice(self, from: f64, to: f64) -> Self {
        Self { start: self.start + from * self.width, width: (to - from) * self.width, ..self }
    }

    /// Returns a stage that can only be cancelled, for tasks that run side by side. Their caller
    /// moves the bar and records the steps.
    pub fn silent(self) -> Self {
        Self { name: None, steps: None, ..self }
    }

    /// Calls `step` only if the run is being recorded for playback.
    pub fn record(self, step: impl FnOnce() -> Step) {
        if let Some(steps) = self.steps {
            let step = step();
            steps.lock().unwrap_or_else(PoisonError::into_inner).push(step);
        }
    }

    pub fn report(self, share_done: f64) -> Result<()> {
        if let (Some(observer), Some(name)) = (&self.progress.observer, self.name) {
            observer(name, self.start + share_done.clamp(0.0, 1.0) * self.width);
        }
        self.check_cancelled()
    }

    /// Ends `items` early once the run is cancelled, so the caller must check that afterwards.
    pub fn until_cancelled<I: Iterator>(
        self,
        items: I,
    ) -> TakeWhile<I, impl FnMut(&I::Item) -> bool + Clone> {
        items.take_while(move |_| self.check_cancelled().is_ok())
    }

    /// Fails once the run is cancelled. It is cheap enough for every chunk of a parallel loop.
    pub fn check_cancelled(self) -> Result<()> {
        if let Some(thread) = rayon::current_thread_index()
            && let Some(bits) = self.progress.busy_threads.get(thread / 64)
            && bits.load(Relaxed) & (1 << (thread % 64)) == 0
        {
            bits.fetch_or(1 << (thread % 64), Relaxed);
        }
        if self.progress.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}
