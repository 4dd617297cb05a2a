//! Parallel loops whose result does not depend on the number of threads.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::error::Result;
use crate::numeric::Lists;
use crate::progress::Stage;

/// Adds up `part` over fixed ranges of `0..count`. Rayon's own `sum` would round differently
/// each time it split the work differently.
pub(crate) fn sum_in_chunks(count: usize, part: impl Fn(Range<usize>) -> f64 + Sync) -> f64 {
    const CHUNK: usize = 128;
    let parts: Vec<f64> = (0..count.div_ceil(CHUNK))
        .into_par_iter()
        .map(|chunk| part(chunk * CHUNK..count.min((chunk + 1) * CHUNK)))
        .collect();
    parts.iter().sum()
}

/// A list for each of `0..count`, filled in parallel with the help of scratch space from `make`.
pub(crate) fn par_lists<T: Send + Copy, Scratch: Send>(
    count: usize,
    stage: Stage,
    make: impl Fn() -> Scratch + Sync,
    fill: impl Fn(usize, &mut Scratch, &mut Vec<T>) + Sync,
) -> Result<Lists<T>> {
    const CHUNK: usize = 32;
    let scratch = PerThread::new();
    let fill_chunk = |first: usize, (scratch, list): &mut (Scratch, Vec<T>)| {
        let mut lists = Lists::default();
        for index in first..count.min(first + CHUNK) {
            fill(index, scratch, list);
            lists.push(list.drain(..));
        }
        stage.check_cancelled().map(|()| lists)
    };
    let chunks: Vec<Lists<T>> = (0..count)
        .into_par_iter()
        .step_by(CHUNK)
        .map(|first| scratch.with(|| (make(), Vec::new()), |own| fill_chunk(first, own)))
        .collect::<Result<_>>()?;
    Ok(Lists::concat(chunks))
}

/// Scratch space for each thread, made on first use. WebAssembly's allocator has one global lock,
/// so a parallel loop that allocates is slower than a serial one.
pub(crate) struct PerThread<T>(Vec<OwnCacheLine<Mutex<Option<T>>>>);

#[repr(align(128))]
struct OwnCacheLine<T>(T);

impl<T> PerThread<T> {
    pub fn new() -> Self {
        Self((0..=rayon::current_num_threads()).map(|_| OwnCacheLine(Mutex::new(None))).collect())
    }

    /// `work` must start no parallel loop: the thread could then pick up a job that needs this
    /// slot.
    pub fn with<R>(&self, make: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        work(self.slot().get_or_insert_with(make))
    }

    fn slot(&self) -> MutexGuard<'_, Option<T>> {
        let outside_pool = self.0.len() - 1;
        let thread = rayon::current_thread_index().unwrap_or(outside_pool).min(outside_pool);
        self.0[thread].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
