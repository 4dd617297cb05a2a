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

const DISTANCE_WORDS: &[&str] =
    &["cost", "dissimilarity", "dist", "distance", "km", "length", "miles"];
const ACTOR_WORDS: &[&str] = &[
    "actor",
    "author",
    "customer",
    "director",
    "employee",
    "legislator",
    "man",
    "member",
    "men",
    "name",
    "participant",
    "people",
    "person",
    "player",
    "senator",
    "student",
    "user",
    "voter",
    "woman",
    "women",
];
const EVENT_WORDS: &[&str] = &[
    "affiliation",
    "article",
    "bill",
    "board",
    "book",
    "class",
    "club",
    "committee",
    "companies",
    "company",
    "course",
    "document",
    "event",
    "film",
    "firm",
    "forum",
    "group",
    "item",
    "meeting",
    "movie",
    "organisation",
    "organization",
    "paper",
    "product",
    "project",
    "publication",
    "repository",
    "scene",
    "team",
    "thread",
    "vote",
];

/// Whether one of the title's words, or its singular, is among `lexicon`.
fn has_word(title: &str, lexicon: &[&str]) -> bool {
    let is_known =
        |word: String| lexicon.contains(&&*word) || lexicon.contains(&word.trim_end_matches('s'));
    words(title).into_iter().map(canonical).any(is_known)
}

/// Whether the title names a weight that is small for a strong link.
pub(super) fn is_distance(title: &str) -> bool {
    has_word(title, DISTANCE_WORDS)
}

/// Whether the title names the kind of node that takes part in events.
pub(super) fn is_actor(title: &str) -> bool {
    has_word(title, ACTOR_WORDS)
}

/// Whether the title names something that actors take part in, such as a board or a paper.
pub(super) fn is_event(title: &str) -> bool {
    has_word(title, EVENT_WORDS)
}
