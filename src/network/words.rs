//! Free text to terms: Unicode words, without stop words, and stemmed.

use rayon::prelude::*;
use rust_stemmers::{Algorithm, Stemmer};
use rustc_hash::{FxHashMap, FxHashSet};
use unicode_segmentation::UnicodeSegmentation;

use super::Terms;

const LANGUAGES: [(&str, Algorithm); 14] = [
    ("en", Algorithm::English),
    ("da", Algorithm::Danish),
    ("de", Algorithm::German),
    ("es", Algorithm::Spanish),
    ("fi", Algorithm::Finnish),
    ("fr", Algorithm::French),
    ("hu", Algorithm::Hungarian),
    ("it", Algorithm::Italian),
    ("nl", Algorithm::Dutch),
    ("no", Algorithm::Norwegian),
    ("pt", Algorithm::Portuguese),
    ("ro", Algorithm::Romanian),
    ("ru", Algorithm::Russian),
    ("sv", Algorithm::Swedish),
];
/// Prose is well above this share of stop words. Text that is not counts as English.
const LEAST_STOP_WORD_SHARE: f64 = 0.15;
const SAMPLE_WORDS: usize = 5000;

/// Each term is a stem, spelled as the commonest word that has it.
pub(crate) fn terms(texts: &[String]) -> Terms {
    let lowered: Vec<String> =
        texts.par_iter().map(|text| text.to_lowercase().replace('’', "'")).collect();
    let tokens: Vec<Vec<&str>> =
        lowered.par_iter().map(|text| text.unicode_words().collect()).collect();
    let (stop_words, stemmer) = language_of(tokens.iter().flatten().copied());
    let is_content = |word: &&str| {
        word.len() > 1 && word.contains(char::is_alphabetic) && !stop_words.contains(word)
    };

    let mut all: Vec<&str> = tokens.iter().flatten().copied().filter(is_content).collect();
    all.par_sort_unstable();
    let mut words: Vec<_> =
        all.chunk_by(|a, b| a == b).map(|same| (stemmer.stem(same[0]), same)).collect();
    words.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.len().cmp(&a.1.len())));
    let shown_as: FxHashMap<&str, &str> = words
        .chunk_by(|a, b| a.0 == b.0)
        .flat_map(|family| family.iter().map(|word| (word.1[0], family[0].1[0])))
        .collect();
    let shown_as = &shown_as;
    Terms::from_pairs(tokens.iter().zip(0..).flat_map(|(words, node)| {
        words.iter().filter_map(move |word| Some((node, *shown_as.get(word)?)))
    }))
}

/// The language whose stop words are commonest.
fn language_of<'a>(words: impl Iterator<Item = &'a str>) -> (FxHashSet<&'static str>, Stemmer) {
    let sample: Vec<&str> = words.take(SAMPLE_WORDS).collect();
    let stop_words =
        |code: &str| -> FxHashSet<_> { stop_words::get(code).iter().copied().collect() };
    let (mut best, mut most) =
        (LANGUAGES[0], (LEAST_STOP_WORD_SHARE * sample.len() as f64) as usize);
    for language in LANGUAGES {
        let known = stop_words(language.0);
        let hits = sample.iter().filter(|word| known.contains(*word)).count();
        if hits > most {
            (best, most) = (language, hits);
        }
    }
    (stop_words(best.0), Stemmer::create(best.1))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(texts: &[&str]) -> Terms {
        terms(&texts.iter().map(|&text| text.to_owned()).collect::<Vec<_>>())
    }

    #[test]
    fn a_stem_is_shown_as_its_commonest_word() {
        let found =
            of(&["The networks are learning.", "Learned, and LEARNING: a network’s 42 networks"]);
        assert_eq!(found.vocabulary, ["learning", "networks"]);
        assert_eq!(found.counts, [1, 2, 1, 2]);
    }

    #[test]
    fn the_language_is_told_by_its_stop_words() {
        assert_eq!(
            of(&["Die Häuser und das Haus", "in den Häusern der Stadt"]).vocabulary,
            ["haus", "stadt"]
        );
    }
}
