//! The communities' colours. The page and the Python package read the same file.

pub(super) type Colour = [u8; 3];

/// The colour of an unassigned node.
pub(super) const GREY: Colour = [0xb9, 0xbe, 0xc4];
/// The colour of a node outside the scope.
pub(super) const PALE_GREY: Colour = [0xe6, 0xe8, 0xea];

/// Returns a function that gives the colour with an index. The colours repeat after the last.
pub(super) fn palette() -> impl Fn(u32) -> Colour {
    let codes: Vec<&str> =
        serde_json::from_str(include_str!("palette.json")).expect("the palette lists colours");
    move |index| {
        let code = u32::from_str_radix(&codes[index as usize % codes.len()][1..], 16);
        code.map_or(GREY, |code| [16, 8, 0].map(|shift| (code >> shift) as u8))
    }
}
