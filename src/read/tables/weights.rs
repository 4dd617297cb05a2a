//! Tells which column of an edge table can hold its weights.

use super::Table;
use crate::read::columns::cell;
use crate::read::titles::{has_word, is_distance, is_foreign_id, is_one_of, is_time, words};

/// Words for a weight, the surest first. STRING's combined score sums up its other scores.
const WEIGHT_WORDS: [&str; 4] = [
    "weight strength combined",
    "cor corr correlation pearson spearman rho pcc similarity jaccard cosine",
    "score confidence count freq frequency amount volume intensity rating tie",
    "calls emails messages interactions meetings contacts letters mentions flow",
];
/// These name a weight only as a whole title.
const SHORT_TITLES: &str = "n r sim times w wt";
/// These name a column of yes or no that says whether there is a link at all.
const TIE_WORDS: &str = "adjacent connected edge exists knows link linked present tie tied";
/// A small p-value is a strong link, and a code is no amount.
const NON_WEIGHT_WORDS: &str = "code evalue fdr id key kind layer p padj pval pvalue q qval qvalue \
    rank significance type";

/// Returns the one of `columns` whose title most surely names a weight.
pub(super) fn by_title(table: &Table, columns: &[usize]) -> Option<usize> {
    let rank = |column: usize| {
        let title = table.row(0).cell(column);
        let is_other_weight = || {
            is_distance(title)
                || is_one_of(title, SHORT_TITLES)
                || words(title).len() > 1 && is_one_of(words(title)[0], "n num number")
                || has_word(title, TIE_WORDS) && are_ties(table, column, true)
        };
        let rank = WEIGHT_WORDS.iter().position(|lexicon| has_word(title, lexicon));
        let rank = rank.or_else(|| is_other_weight().then_some(WEIGHT_WORDS.len()))?;
        // BioGRID has a score for only some of its links, and those cannot weigh the rest.
        let is_filled = 10 * table.filled(column).len() >= 9 * table.sample().count();
        (is_possible(table, column) && (is_filled || are_ties(table, column, true)))
            .then_some((rank, column))
    };
    columns.iter().filter_map(|&column| rank(column)).min().map(|(_, column)| column)
}

/// Whether a column under a header holds amounts or ties, and no codes, times or p-values.
pub(in crate::read) fn is_possible(table: &Table, column: usize) -> bool {
    let title = table.row(0).cell(column);
    let is_amount = |cell: &str| cell::is_number(cell) || cell::is_blank(cell);
    let has_amounts = || table.rows().skip(1).all(|row| is_amount(row.cell(column)));
    !has_word(title, NON_WEIGHT_WORDS)
        && !is_foreign_id(title)
        && !is_time(title)
        && !table.holds_times(column)
        && (has_amounts() || are_ties(table, column, true))
}

/// Whether the column only says yes or no, and has both.
pub(super) fn are_ties(table: &Table, column: usize, has_header: bool) -> bool {
    let mut seen = [false; 2];
    for cell in table.rows().skip(has_header.into()).map(|row| row.cell(column)) {
        match cell::flag(cell) {
            Some(flag) => seen[usize::from(flag)] = true,
            // Beside ticks a blank is a no, but beside ones it is a weight that was left off.
            None if cell::is_blank(cell) => {}
            None => return false,
        }
    }
    let has_ticks = || table.holds_only(column, |cell| !cell::is_number(cell));
    seen[1] && (seen[0] || has_ticks())
}
