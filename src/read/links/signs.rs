//! Gives links their signs, from their weights or from a column such as ally/enemy.

use super::note_count;
use crate::dataset::{LinkColumn, LinkRows};
use crate::read::choices::{Choices, NONE, index_of_name};
use crate::read::titles::canonical;
use crate::wording::{examples, quoted};

/// A column that has one of these values gives signs. Its other values are positive.
const NEGATIVE_WORDS: &[&str] = &[
    "adversary",
    "against",
    "antagonistic",
    "conflict",
    "dislike",
    "dislikes",
    "distrust",
    "distrusts",
    "enemies",
    "enemy",
    "enmity",
    "foe",
    "foes",
    "hate",
    "hates",
    "hostile",
    "inhibition",
    "inhibits",
    "nay",
    "neg",
    "negative",
    "opponent",
    "oppose",
    "opposes",
    "repression",
    "represses",
    "rival",
    "rivalry",
    "rivals",
    "war",
];
/// In such a column, these values stand for no link.
const NEUTRAL_WORDS: &[&str] = &["absent", "abstain", "abstained", "neutral", "notvoting"];
const MINUS_SIGNS: &[&str] = &["-", "−", "–", "-1", "−1", "-1.0"];
const PLUS_SIGNS: &[&str] = &["+", "+1", "1", "1.0"];
/// A column with more values than this is no list of kinds of relation.
const MAX_KINDS: usize = 12;

/// Applies any column of signs, and then the user's choice of what to do with negative links.
/// Returns how many rows were negative before that choice.
pub(super) fn apply(rows: &mut LinkRows, choices: &Choices, notes: &mut Vec<String>) -> usize {
    let names = || rows.columns.iter().map(|column| &*column.typed.name);
    let chosen = choices.find("sign", |choice| {
        let index = index_of_name(&choice.value, names());
        (index.is_some() || choice.value == NONE).then_some(index)
    });
    // Weights that have signs of their own are not overruled by a guess.
    let has_negative_weights = rows.weights.iter().any(|&weight| weight < 0.0);
    let guess = || rows.columns.iter().position(gives_signs).filter(|_| !has_negative_weights);
    if let Some(column) = chosen.unwrap_or_else(guess) {
        apply_column(rows, column, notes);
    }

    let count = rows.weights.iter().filter(|&&weight| weight < 0.0).count();
    let default = if choices.is_legacy() { "keep" } else { "repel" };
    let rule = choices.for_file("negative", "").unwrap_or(default);
    note_count(notes, count, "edge", |edges| match rule {
        "drop" => format!("Dropped {edges} of negative weight."),
        "keep" => format!("Kept {edges} of negative weight, as if positive."),
        _ => format!("Found {edges} of negative weight. Such links push their ends apart."),
    });
    match rule {
        "drop" if count > 0 => {
            rows.retain(&rows.weights.iter().map(|&weight| weight >= 0.0).collect::<Vec<_>>())
        }
        "keep" => rows.weights.iter_mut().for_each(|weight| *weight = weight.abs()),
        _ => {}
    }
    count
}

fn sign_of(cell: &str) -> f64 {
    let word = canonical(cell);
    if MINUS_SIGNS.contains(&cell) || NEGATIVE_WORDS.contains(&&*word) {
        -1.0
    } else if cell == "0" || NEUTRAL_WORDS.contains(&&*word) {
        0.0
    } else {
        1.0
    }
}

fn gives_signs(column: &LinkColumn) -> bool {
    let cells = || column.entries.iter().map(|(_, cell)| cell);
    let has_words = || cells().any(|cell| NEGATIVE_WORDS.contains(&&*canonical(cell)));
    // A dash alone often marks a missing value, so signs must come in both kinds and with no other.
    let has_only_signs = || {
        [MINUS_SIGNS, PLUS_SIGNS].iter().all(|signs| cells().any(|cell| signs.contains(&cell)))
            && cells().all(|cell| sign_of(cell) <= 0.0 || PLUS_SIGNS.contains(&cell))
    };
    column.entries.len() <= MAX_KINDS && (has_words() || has_only_signs())
}

fn apply_column(rows: &mut LinkRows, column: usize, notes: &mut Vec<String>) {
    let LinkColumn { codes, entries, typed, .. } = &rows.columns[column];
    let signs: Vec<f64> =
        std::iter::once(1.0).chain(entries.iter().map(|(_, cell)| sign_of(cell))).collect();
    let negative =
        examples(entries.iter().map(|(_, cell)| cell).filter(|cell| sign_of(cell) < 0.0));
    let name = quoted(&typed.name);
    notes.push(match negative.is_empty() {
        true => {
            format!("No value in {name} is known to be negative, as -1, \"enemy\" and \"nay\" are.")
        }
        false => {
            format!("The signs of the links were taken from {name}, where {negative} is negative.")
        }
    });
    let signed =
        codes.iter().enumerate().map(|(row, &code)| signs[code as usize] * rows.weight(row).abs());
    let is_kept: Vec<bool> = codes.iter().map(|&code| signs[code as usize] != 0.0).collect();
    rows.weights = signed.collect();
    let neutral_count = is_kept.iter().filter(|&&is_kept| !is_kept).count();
    note_count(notes, neutral_count, "neutral edge", |edges| format!("Dropped {edges}."));
    rows.retain(&is_kept);
}
