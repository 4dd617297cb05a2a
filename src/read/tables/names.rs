//! Splits a cell that lists people.

use crate::read::columns::{cell, list};
use crate::read::titles::is_one_of;

/// What stands in a list of people and names nobody.
const NOBODY: &str = "anonymous etal noauthoridavailable noauthornameavailable nobody noone others";

/// Splits at semicolons, bars, line breaks and "and", and at commas if `at_commas`. Initials stay
/// with their surname, as in "Lee, A., Roe, B.".
pub(super) fn split(cell: &str, at_commas: bool) -> Vec<&str> {
    let parts = cell.lines().flat_map(list::items);
    let parts = parts.flat_map(|part| part.split(" and ")).flat_map(|part| part.split(" & "));
    let mut names = Vec::new();
    for part in parts {
        let (mut start, mut end) = (0, 0);
        for piece in part.split(',') {
            let ends_in_initials = || {
                part[start..end]
                    .split([' ', ','])
                    .rfind(|word| !word.is_empty())
                    .is_some_and(is_initials)
            };
            let belongs =
                is_one_of(piece, "jr sr ii iii") || is_initials(piece) && !ends_in_initials();
            if at_commas && end > 0 && !belongs {
                names.push(&part[start..end]);
                start = end;
            }
            end = (end + piece.len() + 1).min(part.len());
        }
        names.push(&part[start..]);
    }
    let names =
        names.into_iter().map(|name| name.trim_matches([' ', ',']).trim_end_matches(" et al."));
    names.filter(|name| !cell::is_blank(name) && !is_one_of(name, NOBODY)).collect()
}

fn is_initials(text: &str) -> bool {
    let mut runs = text.split(['.', '-', ' ']).filter(|run| !run.is_empty()).peekable();
    let is_initial = |run: &str| run.chars().count() <= 3 && run.chars().all(char::is_uppercase);
    runs.peek().is_some() && runs.all(is_initial)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn initials_stay_with_their_surname() {
        assert_eq!(
            split("Lee, A.-B., Roe, C., Jr., Ek, D.", true),
            ["Lee, A.-B.", "Roe, C., Jr.", "Ek, D."]
        );
        assert_eq!(split("Lee A., Roe C. and Ek D.", true), ["Lee A.", "Roe C.", "Ek D."]);
        assert_eq!(split("Lee, Ann; Roe, Cy; et al.", false), ["Lee, Ann", "Roe, Cy"]);
        assert_eq!(split("AB, CD, Émile,", true), ["AB", "CD", "Émile"]);
    }
}
