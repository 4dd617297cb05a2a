//! The character entities of GML's strings, which are HTML's.

/// The names of the characters from U+00A0 to U+00FF, in order. GML's specification asks for these.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc \
    Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc \
    euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";
const OTHER_NAMES: &str = "amp lt gt quot apos OElig oelig Scaron scaron Zcaron zcaron Yuml ndash \
    mdash lsquo rsquo ldquo rdquo hellip euro trade NewLine Tab";
const OTHER_CHARACTERS: &str = "&<>\"'ŒœŠšŽžŸ–—‘’“”…€™\n\t";
/// No entity is longer than this, so the search for its end can stop there.
const MAX_LENGTH: usize = 10;

fn character(name: &str) -> Option<char> {
    if let Some(digits) = name.strip_prefix('#') {
        let hexadecimal = digits.strip_prefix(['x', 'X']);
        let code = hexadecimal.map_or(digits.parse(), |digits| u32::from_str_radix(digits, 16));
        return char::from_u32(code.ok().filter(|&code| code != 0)?);
    }
    let others = OTHER_NAMES.split(' ').zip(OTHER_CHARACTERS.chars());
    let mut named = others.chain(LATIN_1.split(' ').zip('\u{a0}'..));
    named.find(|&(known, _)| known == name).map(|(_, character)| character)
}

/// Replaces the entities that are known. Any other `&` stays, as in "R&D".
pub(super) fn decode(text: &str) -> String {
    let mut parts = text.split('&');
    let mut decoded = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let entity = part.split_once(';').filter(|(name, _)| name.len() <= MAX_LENGTH);
        let known = entity.and_then(|(name, rest)| Some((character(name)?, rest)));
        let (character, rest) = known.unwrap_or(('&', part));
        decoded.push(character);
        decoded.push_str(rest);
    }
    decoded
}
