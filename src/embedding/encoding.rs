//! Sorts a table's columns into binary features and standardised numbers.

use crate::network::{BinaryFeatures, Column, Terms, Values, has_many_values, standardised};

/// Outliers are drawn in to this many standard deviations.
const FARTHEST: f32 = 4.0;

/// The binary features, and each numeric column of more than two values, with NaN where missing.
pub(crate) fn encode(columns: &[Column], node_count: usize) -> (BinaryFeatures, Vec<Vec<f32>>) {
    let mut columns: Vec<&Column> = columns.iter().collect();
    columns.sort_by_key(|column| &column.name);
    let (mut worded, mut numbers, mut flags) = (Vec::new(), Vec::new(), Vec::new());
    for column in columns {
        match &column.values {
            Values::Number(values) if has_many_values(values) => {
                numbers.extend(winsorised(values));
            }
            Values::Number(values) => flags.push((&column.name, values)),
            _ => worded.push(column),
        }
    }
    let flags = flags_as_terms(&flags);
    (BinaryFeatures::of(worded.into_iter().chain(&flags), node_count), numbers)
}

/// Columns of two values are categories, unless they are many and seldom raised, or very many.
/// Those are a list of tags, written out wide.
fn flags_as_terms(flags: &[(&String, &Vec<Option<f64>>)]) -> Vec<Column> {
    const MANY: usize = 24;
    const VERY_MANY: usize = 256;
    const SELDOM: f64 = 0.05;
    fn sides(values: &[Option<f64>]) -> impl Iterator<Item = (u32, bool)> {
        let lowest = values.iter().flatten().copied().fold(f64::MAX, f64::min);
        (0..).zip(values).filter_map(move |(node, value)| Some((node, (*value)? > lowest)))
    }
    let cells = flags.iter().flat_map(|(_, values)| sides(values));
    let (raised, all) =
        cells.fold((0.0, 0.0), |sums, side| (sums.0 + f64::from(side.1), sums.1 + 1.0));
    if flags.len() > if raised < SELDOM * all { MANY } else { VERY_MANY } {
        let raised = flags.iter().flat_map(|(name, values)| {
            sides(values).filter(|side| side.1).map(|(node, _)| (node, name.as_str()))
        });
        let tags = Values::Tags(Terms::from_pairs(raised));
        return vec![Column::new(flags[0].0.clone(), tags)];
    }
    let category = |&(name, values): &(&String, &Vec<Option<f64>>)| {
        let pairs = sides(values).map(|(node, is_high)| (node, if is_high { "1" } else { "0" }));
        Column::new(name.clone(), Values::Category(Terms::from_pairs(pairs)))
    };
    flags.iter().map(category).collect()
}

/// Standardised, with outliers drawn in until they no longer set the scale.
fn winsorised(values: &[Option<f64>]) -> Option<Vec<f32>> {
    let mut scores = standardised(values)?;
    for _ in 0..3 {
        let drawn_in = |score: &f32| f64::from(score.clamp(-FARTHEST, FARTHEST));
        let values: Vec<_> =
            scores.iter().map(|score| (!score.is_nan()).then(|| drawn_in(score))).collect();
        scores = standardised(&values)?;
    }
    Some(scores)
}
