//! Small pieces of English for notes and errors.

/// Writes a count with thousands separators, as in "26,749".
pub(crate) fn with_commas(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", with_commas(count / 1000), count % 1000)
    }
}

/// Writes a count and a noun that agrees with it, as in "1 edge" and "26,749 edges".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let grouped = with_commas(count);
    match noun.strip_suffix('y') {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{grouped} {stem}ies"),
        None => format!("{grouped} {noun}s"),
    }
}

/// Writes a number with `digits` significant digits, or more if its whole part is longer.
pub(crate) fn short_number(number: f64, digits: usize) -> String {
    let short: f64 = format!("{number:.0$e}", digits - 1).parse().unwrap_or(number);
    match number.abs() {
        size if size >= 1e15 || 0.0 < size && size < 1e-6 => {
            format!("{short:e}")
        }
        _ if short.fract() == 0.0 => format!("{}", number.round() + 0.0),
        _ => format!("{short}"),
    }
}

pub(crate) fn truncated(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Puts the user's text in quotes, cut short if it would swamp the message.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", truncated(text, 40))
}

/// Quotes the first few of `texts`, with commas between them.
pub(crate) fn examples<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    texts.into_iter().take(3).map(quoted).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_and_nouns_agree() {
        assert_eq!(counted(1, "community"), "1 community");
        assert_eq!(counted(0, "community"), "0 communities");
        assert_eq!(counted(1_234_567, "edge"), "1,234,567 edges");
    }

    #[test]
    fn numbers_keep_their_whole_part_and_a_few_digits() {
        let short =
            [52.0, 36.54, 2014.4, 0.012_345, -1.5e300].map(|number| short_number(number, 3));
        assert_eq!(short, ["52", "36.5", "2014", "0.0123", "-1.5e300"]);
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(quoted(&"é".repeat(41)), format!("\"{}…\"", "é".repeat(40)));
    }
}
