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

// A lexicon is one string of words, which takes far less room in the wasm than a list of strings.
const DISTANCE_WORDS: &str = "cost dissimilarity dist distance km length miles";
const ACTOR_WORDS: &str = "actor artist attendee author character customer developer director \
    donor drug employee gene individual inventor legislator man member men name participant \
    patient people person player pollinator pupil reader researcher senator species student user \
    voter woman women";
const EVENT_WORDS: &str = "activity affiliation article association band bill board book \
    business chapter class club committee companies company conference course disease document \
    episode event film firm forum group hashtag institution item meeting movie org organisation \
    organization paper patent pathway plant product project publication repo repository scene \
    site society song tag team thread topic venue vote";
const TIME_WORDS: &str = "began begin created date datetime day end ended hour month period \
    season since start started time timestamp until valid wave week when year";
/// These words say how a thing is named, and not what it is.
const NAMING_WORDS: &str = "code id key name no nr number title";

/// Whether the whole title is in the lexicon.
pub(super) fn is_one_of(title: &str, lexicon: &str) -> bool {
    let title = canonical(title);
    lexicon.split(' ').any(|known| known == title)
}

/// Whether one of the title's words, or its singular, is in the lexicon.
pub(super) fn has_word(title: &str, lexicon: &str) -> bool {
    let is_known = |word: String| {
        lexicon.split(' ').any(|known| known == word || known == word.trim_end_matches('s'))
    };
    words(title).into_iter().map(canonical).any(is_known)
}

/// Returns the word that says what a column holds: "director" in `director_id`, and "leader" in
/// "Team leader".
pub(super) fn head_word(title: &str) -> &str {
    words(title).into_iter().rfind(|word| !has_word(word, NAMING_WORDS)).unwrap_or(title)
}

pub(super) fn is_time(title: &str) -> bool {
    has_word(title, TIME_WORDS) && !is_one_of(title, "times hours days")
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
