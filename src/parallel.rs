//! Parallel loops whose result does not depend on the number of threads.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::error::Result;
use crate::numeric::Lists;
use crate::progress::Stage;

/// Runs `work` on each of `jobs`, which the threads take in turn. A job must be worth a lock.
/// Rayon's own loops are compiled anew for each closure, which lengthens the page's download.
pub(crate) fn par_for_each<T>(jobs: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    fn on_threads(count: usize, work: &(dyn Fn() + Sync)) {
        (0..count).into_par_iter().with_max_len(1).for_each(|_| work());
    }
    let threads = rayon::current_num_threads().min(jobs.size_hint().1.unwrap_or(usize::MAX));
    let jobs = Mutex::new(jobs);
    let next = || jobs.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_threads(threads, &|| std::iter::from_fn(next).for_each(&work));
}

/// Like [`par_for_each`], but starts no further job once the run is cancelled.
pub(crate) fn for_each_unless_cancelled<T>(
    jobs: impl Iterator<Item = T> + Send,
    stage: Stage,
    work: impl Fn(T) + Sync,
) -> Result<()> {
    par_for_each(stage.until_cancelled(jobs), work);
    stage.check_cancelled()
}

/// Maps each of `items` in a job of its own.
pub(crate) fn map_unless_cancelled<T: Sync, R: Default + Send>(
    items: &[T],
    stage: Stage,
    map: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    map_in_chunks(items.len(), 1, stage, |index| map(&items[index]))
}

/// Maps each of `0..count`, in jobs of `chunk_size`.
pub(crate) fn map_in_chunks<R: Default + Send>(
    count: usize,
    chunk_size: usize,
    stage: Stage,
    map: impl Fn(usize) -> R + Sync,
) -> Result<Vec<R>> {
    let mut results = Vec::from_iter((0..count).map(|_| R::default()));
    let jobs = results.chunks_mut(chunk_size).enumerate();
    for_each_unless_cancelled(jobs, stage, |(job, slots)| {
        slots.iter_mut().zip(job * chunk_size..).for_each(|(slot, index)| *slot = map(index));
    })?;
    Ok(results)
}

/// Adds up `chunk_sum` over fixed ranges of `0..count`. Rayon's own `sum` would round
/// differently each time it split the work differently.
pub(crate) fn sum_in_chunks(count: usize, chunk_sum: impl Fn(Range<usize>) -> f64 + Sync) -> f64 {
    fn sum(count: usize, chunk_sum: &(dyn Fn(Range<usize>) -> f64 + Sync)) -> f64 {
        const CHUNK_SIZE: usize = 128;
        let sums: Vec<f64> = (0..count.div_ceil(CHUNK_SIZE))
            .into_par_iter()
            .map(|chunk| chunk_sum(chunk * CHUNK_SIZE..count.min((chunk + 1) * CHUNK_SIZE)))
            .collect();
        sums.iter().sum()
    }
    sum(count, &chunk_sum)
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
    let firsts = Vec::from_iter((0..count).step_by(CHUNK_SIZE));
    let chunks = map_unless_cancelled(&firsts, stage, |&first| {
        let fill_chunk = |(scratch, list): &mut (Scratch, Vec<T>)| {
            let mut lists = Lists::default();
            for index in first..count.min(first + CHUNK_SIZE) {
                fill(index, scratch, list);
                lists.push(list.drain(..));
            }
            lists
        };
        scratch.with(|| (new_scratch(), Vec::new()), fill_chunk)
    })?;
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

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;
    use crate::Progress;
    use crate::testing::on_threads;

    #[test]
    fn every_job_runs_once_and_keeps_its_place() {
        let items = Vec::from_iter(0..500);
        for threads in [1, 3] {
            let doubled = on_threads(threads, || {
                map_unless_cancelled(&items, Progress::default().stage(), |item| 2 * item).unwrap()
            });
            assert_eq!(doubled, Vec::from_iter((0..1000).step_by(2)));
            let indices = on_threads(threads, || {
                map_in_chunks(500, 64, Progress::default().stage(), |index| index).unwrap()
            });
            assert_eq!(indices, items);
        }
    }

    #[test]
    fn each_thread_ends_its_job_and_takes_no_other_once_cancelled() {
        let (progress, done) = (Progress::default(), AtomicUsize::new(0));
        let outcome = on_threads(3, || {
            for_each_unless_cancelled(0..500, progress.stage(), |_| {
                progress.cancel();
                done.fetch_add(1, Relaxed);
            })
        });
        assert!(outcome.is_err() && (1..=3).contains(&done.into_inner()));
    }
}
