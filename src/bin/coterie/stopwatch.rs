//! Times the steps of a run, for `--timings`.

use std::fmt;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use indexmap::IndexMap;

/// Each step with the moment at which it began. A step may come up several times.
#[derive(Default)]
pub struct Stopwatch(Mutex<Vec<(&'static str, Instant)>>);

impl Stopwatch {
    /// Ends the present step, unless it is this one.
    pub fn begin(&self, step: &'static str) {
        let mut steps = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if steps.last().is_none_or(|last| last.0 != step) {
            steps.push((step, Instant::now()));
        }
    }
}

/// Lists each step's seconds until now, one a line.
impl fmt::Display for Stopwatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let steps = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let ends = steps.iter().skip(1).map(|step| step.1).chain([Instant::now()]);
        let mut totals = IndexMap::<_, f64>::new();
        for (&(step, start), end) in steps.iter().zip(ends) {
            *totals.entry(step).or_default() += (end - start).as_secs_f64();
        }
        totals.iter().try_for_each(|(step, seconds)| writeln!(out, "{seconds:8.3} s  {step}"))
    }
}
