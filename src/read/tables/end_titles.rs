//! What the titles of an edge table say of its ends: where they are, whether the links have a
//! direction, and whether the ends are two kinds of thing.

use super::ends::leading_columns;
use super::{Table, header};
use crate::read::columns::cell;
use crate::read::titles::{
    canonical, has_word, head_word, is_actor, is_event, is_foreign_id, is_time, words,
};

/// The words for the source and for the target of a link that has a direction.
const DIRECTED_ENDS: [(&str, &str); 14] = [
    ("sender writer author", "recipient receiver addressee"),
    ("ego", "alter"),
    ("citing citer", "cited"),
    ("follower", "followee followed following user"),
    ("nominator respondent chooser rater", "nominee nominated chosen friend ratee"),
    ("caller", "callee called receiver"),
    ("employee subordinate", "manager supervisor boss"),
    ("mentor advisor adviser", "mentee advisee"),
    ("payer lender giver donor", "payee borrower receiver recipient"),
    ("exporter", "importer"),
    ("winner", "loser"),
    ("predator", "prey"),
    ("regulator tf", "target"),
    ("retweeter mentioner replier", "retweeted mentioned replied"),
];
/// The marks that tell two titles apart, as in "Interactor A" and "Interactor B".
const PAIR_MARKS: [[&str; 2]; 4] = [["a", "b"], ["1", "2"], ["i", "j"], ["u", "v"]];
/// Paired titles with one of these words describe the ends, and do not name them.
const ATTRIBUTE_WORDS: &str =
    "age category class gender kind lat lon score sex synonym type weight";
/// These say how one node stands to another of its own kind.
const RELATIVE_WORDS: &str = "child coauthor colleague contact followed follower friend manager \
    mentor neighbor neighbour opponent other parent partner peer reference related reply spouse \
    supervisor target to";
/// The ends are sought among this many first columns.
const MAX_COLUMNS: usize = 40;

/// Returns the columns of the source and the target, if the first row is a header that tells.
pub(super) fn find(table: &Table) -> Option<[usize; 2]> {
    let first_row = table.row(0);
    // After two other columns, "from" and "to" may be the years of a link.
    let is_period =
        |ends: &[usize; 2]| ends.iter().all(|&column| column > 1 && table.holds_times(column));
    let named = header::endpoints(first_row).map(<[usize; 2]>::from);
    if named.is_some_and(|ends| !is_period(&ends)) || first_row.cells().any(cell::is_number) {
        return named;
    }
    let titles: Vec<&str> = first_row.cells().take(MAX_COLUMNS).collect();
    // In a table without a header, "user1" or "Author A" is followed by more of its kind.
    let is_title = |&column: &usize| {
        let title = titles[column];
        let is_alike = |cell: &&str| match (&words(title)[..], &words(cell)[..]) {
            ([_], _) => title.len() == 1 && cell.len() == 1 && !cell::is_number(cell),
            ([own, ..], [other, _, ..]) => own == other && !is_foreign_id(title),
            _ => false,
        };
        let cells = table.filled(column);
        2 * cells.into_iter().filter(is_alike).count() < table.sample().count().max(1)
            && !table.sample().any(|row| row.cells().any(|cell| cell == title))
    };
    let found = by_direction(&titles)
        .or_else(|| by_marks(table, &titles))
        .or_else(|| by_kinds(table, &titles));
    found.filter(|ends| ends.iter().all(is_title))
}

fn by_direction(titles: &[&str]) -> Option<[usize; 2]> {
    // "sender" is the end, and "sender age" describes it.
    let shortest = |lexicon: &str| {
        let fitting = (0..titles.len()).filter(|&column| has_word(titles[column], lexicon));
        let fitting = fitting.filter(|&column| words(titles[column]).len() <= 3);
        fitting.min_by_key(|&column| words(titles[column]).len())
    };
    let ends = |(source, target): &(&str, &str)| Some([shortest(source)?, shortest(target)?]);
    DIRECTED_ENDS.iter().filter_map(ends).find(|[source, target]| source != target)
}

/// Finds two titles that differ only in a mark. BioGRID has many such pairs, and a gene's symbol is
/// the one that people know.
fn by_marks(table: &Table, titles: &[&str]) -> Option<[usize; 2]> {
    let title_words: Vec<Vec<String>> =
        titles.iter().map(|title| words(title).into_iter().map(canonical).collect()).collect();
    let with_mark = |column: usize, old: &str, new: &str| {
        let mut other = title_words[column].clone();
        *other.iter_mut().rfind(|word| *word == old)? = new.to_owned();
        title_words.iter().position(|known| *known == other)
    };
    let pair = |column: usize| {
        let twin = PAIR_MARKS.iter().find_map(|[own, other]| with_mark(column, own, other))?;
        // "V1, V2, V3" may be an edge table, but "id, friend 1, friend 2, friend 3" is none.
        let is_series = column > leading_columns(table) && with_mark(column, "1", "3").is_some();
        let is_attribute = has_word(titles[column], ATTRIBUTE_WORDS) || is_time(titles[column]);
        let is_filled = |end: usize| 10 * table.filled(end).len() >= 9 * table.sample().count();
        (!is_series && !is_attribute && is_filled(column) && is_filled(twin))
            .then_some([column, twin])
    };
    let pairs: Vec<[usize; 2]> = (0..titles.len()).filter_map(pair).collect();
    let value_count = |&[a, b]: &[usize; 2]| table.values(a).union(&table.values(b)).count();
    // Two columns further left may be the ends themselves, as in "buyer, seller, city 1, city 2".
    let first = leading_columns(table);
    let rival_count = table.values(first).intersection(&table.values(first + 1)).count();
    let most = pairs.iter().map(value_count).max()?.max(2 * rival_count);
    let is_symbol = |ends: &&[usize; 2]| has_word(titles[ends[0]], "symbol");
    let is_fine = |ends: &&[usize; 2]| ends[0] <= first || 3 * value_count(ends) > 2 * most;
    pairs.iter().find(is_symbol).or_else(|| pairs.iter().find(is_fine)).copied()
}

/// Finds an actor and an event or a fellow actor, with no third kind of thing before them.
fn by_kinds(table: &Table, titles: &[&str]) -> Option<[usize; 2]> {
    let first = leading_columns(table);
    let head = head_word(titles.get(first)?);
    let is_other = |&column: &usize| !has_word(titles[column], &canonical(head));
    let second = (first + 1..titles.len()).find(is_other)?;
    let mut orders = [[first, second], [second, first]].into_iter();
    let has_relative = is_actor(head)
        && !has_word(head, "name")
        && has_word(head_word(titles[second]), RELATIVE_WORDS);
    orders.find(|ends| has_relative || are_actor_and_event(ends.map(|end| titles[end])))
}

fn are_actor_and_event([actor, event]: [&str; 2]) -> bool {
    is_actor(head_word(actor)) && is_event(head_word(event))
}

pub(super) fn are_two_kinds([a, b]: [&str; 2]) -> bool {
    let is_relative = |title| has_word(title, RELATIVE_WORDS);
    (are_actor_and_event([a, b]) || are_actor_and_event([b, a]))
        && !are_directed([a, b])
        && !is_relative(a)
        && !is_relative(b)
}

/// Whether the titles are the keys of two different tables, as far as one can tell without knowing
/// their words.
pub(in crate::read) fn may_be_two_kinds(titles: [&str; 2]) -> bool {
    let is_key = |title: &str| {
        let [word, _] = words(title)[..] else { return false };
        let is_end = header::names_end(word, 0) || header::names_end(word, 1);
        is_foreign_id(title)
            && word.len() > 2
            && !is_end
            && !has_word(word, RELATIVE_WORDS)
            && !has_word(word, "start end")
    };
    let [a, b] = titles.map(head_word);
    let is_one_kind =
        a.eq_ignore_ascii_case(b) || are_directed(titles) || is_actor(a) && is_actor(b);
    titles.into_iter().all(is_key) && !is_one_kind
}

pub(super) fn are_directed([a, b]: [&str; 2]) -> bool {
    let fits = |a, b, (source, target): &(&str, &str)| has_word(a, source) && has_word(b, target);
    DIRECTED_ENDS.iter().any(|ends| fits(a, b, ends) || fits(b, a, ends))
        || [a, b].into_iter().any(|title| has_word(title, "nominee nominated follows cites"))
}
