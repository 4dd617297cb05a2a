//! Judges a reading by what comes out of it. If that shows a [`Symptom`], the files are read again
//! in other ways: a plainly better one is taken, and the rest are put to the user as a [`Doubt`].

mod alternatives;
mod symptoms;

use super::Sources;
use super::choices::applies_to;
use super::columns::spelling;
use super::files::is_packed;
use crate::cover::Cover;
use crate::dataset::{Choice, Dataset, Doubt, DoubtOption, FileSummary};
use crate::error::{Error, Result};
use crate::network::Values;
use alternatives::{Alternative, choice};
use symptoms::Symptom;

/// Further readings may take this many bytes in all, but there is always one.
const RETRY_BYTES: usize = 32_000_000;
const MAX_RETRIES: usize = 8;
/// About the bytes that a node or a link takes in a table. A packed file's own size says little.
const BYTES_PER_ITEM: usize = 16;

/// A dataset, and any communities that were read with it.
pub(super) type Reading = (Dataset, Cover);

pub(super) struct Failure {
    pub error: Error,
    /// The files that had been begun, of which the last may be at fault.
    pub files: Vec<FileSummary>,
}

type Attempt<'a> = &'a dyn Fn(Sources) -> std::result::Result<Reading, Failure>;

struct Search<'a> {
    sources: &'a Sources<'a>,
    attempt: Attempt<'a>,
    /// The choices that were made on the user's behalf.
    taken: Vec<Choice>,
    retries: usize,
}

pub(super) fn best_reading(sources: &Sources, attempt: Attempt) -> Result<Reading> {
    let bytes = sources.files.iter().map(|file| file.bytes.len()).sum();
    let mut search = Search { sources, attempt, taken: Vec::new(), retries: retries_for(bytes) };
    let mut reading = search.read(&[]).or_else(|failure| search.recover(failure))?;
    let network = &reading.0.network;
    let items = network.node_count() + network.graph.edge_count();
    search.retries = search.retries.min(retries_for(BYTES_PER_ITEM * items));
    if let Some(symptom) = Symptom::find(&reading.0, &sources.choices) {
        reading = search.treat(reading, &symptom);
    }
    search.offer_to_merge_spellings(&mut reading.0);
    reading.0.reading.choices.retain(|choice| sources.choices.contains(choice));
    Ok(reading)
}

fn retries_for(bytes: usize) -> usize {
    (RETRY_BYTES / bytes.max(1)).clamp(1, MAX_RETRIES)
}

/// Says what was wrong and what was done. An alternative's title begins with a verb.
fn remedy(fault: &str, title: &str) -> String {
    let (verb, rest) = title.split_once(' ').unwrap_or((title, ""));
    format!("{fault} So Coterie chose to {} {rest}.", verb.to_lowercase())
}

fn option(title: String, choices: Vec<Choice>, dataset: &Dataset) -> DoubtOption {
    let network = &dataset.network;
    DoubtOption { title, choices, nodes: network.node_count(), edges: network.pair_count() }
}

impl Search<'_> {
    fn read(&self, more: &[Choice]) -> std::result::Result<Reading, Failure> {
        (self.attempt)(self.sources.with_choices(&[&self.taken, more].concat()))
    }

    /// Returns the alternatives that leave the user's choices alone, as many as may still be tried.
    fn allowed(&mut self, mut alternatives: Vec<Alternative>) -> Vec<Alternative> {
        let is_open = |new: &Choice| {
            !self.sources.choices.iter().any(|own| own.what == new.what && applies_to(own, &new.of))
        };
        alternatives.retain(|alternative| alternative.choices.iter().all(is_open));
        alternatives.truncate(self.retries);
        self.retries -= alternatives.len();
        alternatives
    }

    /// After an error in a table whose role was only guessed, reads on without it if it merely lay
    /// beside the links, or else with two other columns that are plainly its ends.
    fn recover(&mut self, mut failure: Failure) -> Result<Reading> {
        let first_error = failure.error.clone();
        let mut doubts = Vec::new();
        loop {
            let is_at_fault = |file: &FileSummary| {
                file.is_guess
                    && matches!(&failure.error, Error::Input { file: name, .. } if *name == file.name)
            };
            let Some((file, earlier)) =
                failure.files.split_last().filter(|(file, _)| is_at_fault(file))
            else {
                return Err(first_error);
            };
            let is_beside_links =
                is_packed(&file.name) && earlier.iter().any(|file| file.has_links);
            let mut candidates = match is_beside_links {
                true => vec![alternatives::without(file)],
                false if earlier.is_empty() => alternatives::other_ends(self.sources, file),
                false => Vec::new(),
            };
            candidates.retain(|candidate| is_beside_links || candidate.is_evident);
            let Some(Alternative { title, choices, .. }) = self.allowed(candidates).pop() else {
                return Err(first_error);
            };
            let message = remedy(&failure.error.to_string(), &title);
            doubts.push(Doubt { message, options: Vec::new() });
            self.taken.extend(choices);
            match self.read(&[]) {
                Ok(mut reading) => {
                    reading.0.reading.doubts.extend(doubts);
                    return Ok(reading);
                }
                Err(next) => failure = next,
            }
        }
    }

    /// Returns a plainly better reading, or else the same one with a doubt.
    fn treat(&mut self, mut reading: Reading, symptom: &Symptom) -> Reading {
        let file = &reading.0.reading.files[symptom.file];
        let candidates = alternatives::of(symptom.kind, self.sources, file);
        let mut options = Vec::new();
        for Alternative { title, choices, is_evident } in self.allowed(candidates) {
            let Ok(mut other) = self.read(&choices) else { continue };
            let is_sound = other.0.network.pair_count() > 0
                && other.0.unused_choices.len() <= reading.0.unused_choices.len()
                && Symptom::find(&other.0, &self.sources.choices).is_none_or(|left| left.is_mild);
            if is_sound && is_evident {
                other.0.notes.insert(0, remedy(&symptom.message, &title));
                other.0.reading.doubts.append(&mut reading.0.reading.doubts);
                self.taken.extend(choices);
                return other;
            }
            options.extend(is_sound.then(|| option(title, choices, &other.0)));
        }
        if !symptom.is_mild || !options.is_empty() {
            reading.0.reading.doubts.push(Doubt { message: symptom.message.clone(), options });
        }
        reading
    }

    /// "Ada" and "ada" may be two people, so they are merged only on request.
    fn offer_to_merge_spellings(&self, dataset: &mut Dataset) {
        let is_chosen = self.sources.choices.iter().any(|choice| choice.what == "spellings");
        // The readers have looked for lookalikes already, so a sound reading costs nothing more.
        if is_chosen || !dataset.notes.iter().any(|note| note.contains(spelling::KEPT_APART)) {
            return;
        }
        let network = &dataset.network;
        let categories = network.columns.iter().filter_map(|column| match &column.values {
            Values::Category(terms) => Some(&terms.vocabulary),
            _ => None,
        });
        let pair_in = |values: &Vec<String>| {
            spelling::first_pair(values.iter().map(String::as_str), spelling::folded)
        };
        let Some(pair) = [&network.ids].into_iter().chain(categories).find_map(pair_in) else {
            return;
        };
        let choices = vec![choice("spellings", "", "merge")];
        let Ok((merged, _)) = self.read(&choices) else { return };
        if merged.network.fingerprint() != network.fingerprint() {
            let message = format!(
                "{pair} differ only in capitals, wide letters or a final full stop, and were kept apart."
            );
            let options = vec![option("Merge such spellings".into(), choices, &merged)];
            dataset.reading.doubts.push(Doubt { message, options });
        }
    }
}
