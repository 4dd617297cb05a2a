//! Finds the column of a survey that names the respondent, and those that name other people.

use std::borrow::Cow;
use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use crate::read::columns::cell;
use crate::read::columns::spelling::folded;
use crate::read::tables::{Row, Table, header, names};
use crate::read::titles::{has_word, is_one_of, words};

const NOMINATION_WORDS: &str = "advice adviser advisor alter boss classmate colleague dislike enemy \
    friend manager mentor nom nomination nominee parent partner peer supervisor who whom";
const ORDINALS: &str = "another best first second third fourth fifth next st nd rd th";
/// The respondent is sought among this many first columns.
const MAX_RESPONDENT_COLUMNS: usize = 40;
const MAX_SAMPLED_CELLS: usize = 200;
/// No survey has more rows or more columns, and a larger table is not searched for one.
const MAX_ROWS: usize = 100_000;
const MAX_COLUMNS: usize = 1000;

/// The column of a name, and that of the surname if it stands apart.
#[derive(Clone, Copy)]
pub(super) struct Respondent(pub usize, pub Option<usize>);

impl Respondent {
    pub fn name<'a>(self, row: Row<'a>) -> Cow<'a, str> {
        match self.1 {
            Some(surname) => {
                format!("{} {}", row.cell(self.0), row.cell(surname)).trim().to_owned().into()
            }
            None if row.cell(self.0).contains('\n') => row.cell(self.0).replace('\n', " ").into(),
            None => row.cell(self.0).into(),
        }
    }

    pub fn has_column(self, column: usize) -> bool {
        self.0 == column || self.1 == Some(column)
    }
}

pub(super) struct Survey {
    pub respondent: Respondent,
    pub nominees: Vec<usize>,
    /// Whether commas separate names, which they do unless the respondents' names hold some.
    pub at_commas: bool,
    /// How many sampled nominations name another respondent.
    matches: usize,
}

/// Returns a title without its last number or ordinal, so that "Friend 1" and "Friend 2" are one
/// question.
pub(super) fn question(title: &str) -> String {
    let mut words = words(title);
    words.retain(|word| !is_one_of(word, ORDINALS));
    if let Some(index) = words.iter().rposition(|word| word.starts_with(char::is_numeric)) {
        words.remove(index);
    }
    words.join(" ")
}

pub(super) fn is_asking(title: &str) -> bool {
    has_word(title, NOMINATION_WORDS) && !has_word(title, "count many n num number")
}

impl Survey {
    /// Takes for the respondent the column whose names the other columns mention most.
    pub fn find(table: &Table, chosen: Option<usize>) -> Option<Self> {
        let first_row = table.row(0);
        ((table.len() <= MAX_ROWS || chosen.is_some()) && first_row.width() <= MAX_COLUMNS)
            .then_some(())?;
        let questions: Vec<String> = first_row.cells().map(question).collect();
        let is_repeated = |own: &String| {
            own.len() > 1 && questions.iter().filter(|other| *other == own).count() > 1
        };
        let is_series: Vec<bool> = questions.iter().map(is_repeated).collect();
        let may_name = |column: &usize| {
            let is_plain_number = || {
                !is_asking(first_row.cell(*column)) && table.holds_only(*column, cell::is_number)
            };
            !table.metadata.contains(column) && !is_plain_number()
        };
        let answers: Vec<usize> = (0..first_row.width()).filter(may_name).collect();
        let of = |respondent| Self::of(table, respondent, &answers, &questions, &is_series);
        if let Some(column) = chosen {
            return of(Respondent(column, None));
        }
        let is_key = |&column: &usize| {
            let filled = table.filled(column).len();
            !is_series[column]
                && 2 * filled > table.sample().count()
                && 4 * table.values(column).len() >= 3 * filled
                && !table.holds_only(column, cell::is_time)
        };
        let keys = (0..first_row.width().min(MAX_RESPONDENT_COLUMNS)).filter(is_key);
        let titled = |lexicon| first_row.cells().position(|title| is_one_of(title, lexicon));
        let full_name = titled("firstname recipientfirstname yourfirstname")
            .zip(titled("lastname recipientlastname surname yourlastname"))
            .map(|(first, last)| Respondent(first, Some(last)));
        let surveys = keys.map(|column| Respondent(column, None)).chain(full_name).filter_map(of);
        surveys.min_by_key(|survey| {
            let column = survey.respondent.0;
            let is_bookkeeping =
                table.metadata.contains(&column) || header::is_row_number(first_row.cell(column));
            (Reverse(survey.matches), is_bookkeeping)
        })
    }

    fn of(
        table: &Table,
        respondent: Respondent,
        answers: &[usize],
        questions: &[String],
        is_series: &[bool],
    ) -> Option<Self> {
        let key = |name: &str| folded(&cell::id_key(name)).into_owned();
        let known: FxHashSet<String> =
            table.rows().skip(1).map(|row| key(&respondent.name(row))).collect();
        // If a title is a respondent, the first row is no header.
        let first_row = table.row(0);
        first_row
            .cells()
            .all(|title| title.is_empty() || !known.contains(&key(title)))
            .then_some(())?;
        let at_commas = !known.iter().any(|name| name.contains(','));
        let mut survey = Self { respondent, nominees: Vec::new(), at_commas, matches: 0 };
        let answers = answers.iter().copied().filter(|&column| !respondent.has_column(column));
        for column in answers.clone() {
            let (mut mentions, mut matches, mut cell_count) = (Vec::new(), 0, 0);
            for row in
                table.sample().filter(|row| !row.cell(column).is_empty()).take(MAX_SAMPLED_CELLS)
            {
                let own = key(&respondent.name(row));
                let names = names::split(row.cell(column), at_commas);
                matches += names
                    .iter()
                    .map(|name| key(name))
                    .filter(|name| *name != own && known.contains(name))
                    .count();
                mentions.extend(names);
                cell_count += 1;
            }
            let title = first_row.cell(column);
            let has_several = is_series[column] || mentions.len() > cell_count;
            let is_nominee = match mentions.iter().all(|name| cell::is_number(name)) {
                // Numbers match by chance, and "friends" may be how many there are.
                true => {
                    is_asking(title)
                        && (has_several || !title.ends_with('s'))
                        && 2 * matches > mentions.len()
                }
                // A form's series of questions asks for names in any language.
                false
                    if is_asking(title)
                        || is_series[column] && table.holds_only(0, cell::is_time) =>
                {
                    let distinct: FxHashSet<_> = mentions.iter().collect();
                    5 * matches > mentions.len()
                        || has_several && 3 * distinct.len() > cell_count.max(9)
                }
                false => 2 * matches > mentions.len(),
            };
            if is_nominee {
                survey.nominees.push(column);
                survey.matches += matches;
            }
        }
        // Few name a fifth friend, so that column follows the others of its question.
        let asked: Vec<&String> =
            survey.nominees.iter().map(|&column| &questions[column]).collect();
        let follows = |&column: &usize| {
            survey.nominees.contains(&column)
                || is_series[column] && asked.contains(&&questions[column])
        };
        survey.nominees = answers.filter(follows).collect();
        (!survey.nominees.is_empty()).then_some(survey)
    }
}
