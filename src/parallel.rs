//! Parallel loops whose result does not depend on the number of threads.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::error::Result;
use crate::numeric::Lists;
use crate::progress::Stage;

/// Adds up `chunk_sum` over fixed ranges of `0..count`. Rayon's own `sum` would round
/// differently each time it split the work differently.
pub(crate) fn sum_in_chunks(count: usize, chunk_sum: impl Fn(Range<usize>) -> f64 + Sync) -> f64 {
    const CHUNK_SIZE: usize = 128;
    let sums: Vec<f64> = (0..count.div_ceil(CHUNK_SIZE))
        .into_par_iter()
        .map(|chunk| chunk_sum(chunk * CHUNK_SIZE..count.min((chunk + 1) * CHUNK_SIZE)))
        .collect();
    sums.iter().sum()
}

/// Fills a list for each of `0..count` in parallel, with scratch space from `new_scratch`.
pub(crate) fn par_lists<T: Send + Copy, Scratch: Send>(
    count: usize,
    stage: Stage,
    new_scratch: impl Fn() -> Scratch + Sync,
    fill: impl Fn(usize, &mut Scratch, &mut Vec<T>) + Sync,
) -> Result<Lists<T>> {
    const CHUNK_SIZE: usize = 32;
    let scratch = PerThread::new();
    let fill_chunk = |first: usize, (scratch, list): &mut (Scratch, Vec<T>)| {
        let mut lists = Lists::default();
        for index in first..count.min(first + CHUNK_SIZE) {
            fill(index, scratch, list);
            lists.push(list.drain(..));
        }
        stage.check_cancelled().map(|()| lists)
    };
    let chunks: Vec<Lists<T>> = (0..count)
        .into_par_iter()
        .step_by(CHUNK_SIZE)
        .map(|first| {
            scratch.with(|| (new_scratch(), Vec::new()), |buffers| fill_chunk(first, buffers))
        })
        .collect::<Result<_>>()?;
    Ok(Lists::concat(chunks))
}

/// Scratch space for each thread, made on first use. WebAssembly's allocator has one global lock,
/// so a parallel loop that allocates is slower than a serial one.
pub(crate) struct PerThread<T>(Vec<CachePadded<Mutex<Option<T>>>>);

#[repr(align(128))]
struct CachePadded<T>(T);

impl<T> PerThread<T> {
    pub fn new() -> Self {
        Self((0..=rayon::current_num_threads()).map(|_| CachePadded(Mutex::new(None))).collect())
    }

    /// Runs `work` on this thread's scratch space. `work` must start no parallel loop: the thread
    /// could then pick up a job that needs the same slot.
    pub fn with<R>(&self, init: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        work(self.slot().get_or_insert_with(init))
    }

    /// Yields the scratch spaces that have been made.
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().flat_map(|slot| slot.0.get_mut().unwrap_or_else(PoisonError::into_inner))
    }

    fn slot(&self) -> MutexGuard<'_, Option<T>> {
        let outside_pool = self.0.len() - 1;
        let thread = rayon::current_thread_index().unwrap_or(outside_pool).min(outside_pool);
        self.0[thread].0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
