//! What the title of a column says, whatever the format of its file.

pub(super) const WEIGHTS: &[&str] = &["weight", "weights", "strength", "value", "count"];

/// Drops case, spaces and punctuation, so that "Source ID" and "source_id" are one name.
pub(super) fn canonical(name: &str) -> String {
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// Whether the name says that the column holds some other system's ids.
pub(super) fn is_foreign_id(name: &str) -> bool {
    let last_word = name.rsplit(['_', ' ', '-', '.']).next().unwrap_or(name);
    last_word.eq_ignore_ascii_case("id") || name.ends_with("Id") || name.ends_with("ID")
}

/// Splits a title at anything but letters and digits, before a capital, and before a digit.
pub(super) fn words(title: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for mut run in title.split(|character: char| !character.is_alphanumeric()) {
        while let Some(first) = run.chars().next() {
            let mut previous = first;
            let starts_word = |character: char| {
                let last = std::mem::replace(&mut previous, character);
                last.is_lowercase() && character.is_uppercase()
                    || last.is_alphabetic() && character.is_ascii_digit()
            };
            let word;
            (word, run) = run.split_at(run.find(starts_word).unwrap_or(run.len()));
            words.push(word);
        }
    }
    words
}
