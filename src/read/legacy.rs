//! Opens the files of stored work of version 1, whose result rests on how they were read then.

use super::choices::LEGACY_READING;
use super::{Sources, dataset, read_once};
use crate::dataset::{Choice, Dataset, Doubt, DoubtOption};
use crate::error::Result;

const MESSAGE: &str = "This work was saved by an earlier Coterie, which read its files in another \
                       way. They were read as then, so that the saved result still fits.";

pub(super) fn is_chosen(sources: &Sources) -> bool {
    let last = sources.choices.iter().rfind(|choice| choice.what == "reading");
    last.is_some_and(|choice| choice.value == LEGACY_READING)
}

/// Gives the current reading if it yields the same network. Otherwise it gives the earlier one, and
/// offers the current.
pub(super) fn read(sources: Sources) -> Result<Dataset> {
    let choices =
        vec![Choice { what: "reading".into(), of: String::new(), value: "current".into() }];
    let current = dataset(sources.with_choices(&choices));
    // Files that were added since may be of a format that only the current reading knows.
    let Ok(mut legacy) = read_once(sources) else { return current };
    let Ok(current) = current else { return Ok(legacy) };
    if current.network.fingerprint() == legacy.network.fingerprint() {
        return Ok(current);
    }
    let option = DoubtOption {
        title: "Read them as today, and run again".into(),
        choices,
        nodes: current.network.node_count(),
        edges: current.network.pair_count(),
    };
    legacy.reading.doubts.push(Doubt { message: MESSAGE.into(), options: vec![option] });
    Ok(legacy)
}
