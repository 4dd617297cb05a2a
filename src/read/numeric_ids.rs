//! Finds nodes whose ids are plain numbers, as those of most large networks are. A table indexed by
//! the number is several times as quick as a hash map that has outgrown the cache.

const PAGE_SIZE: usize = 4096;
const MAX_DIGITS: usize = 7;

/// A table in pages, which are allocated on demand. An entry is a node plus 1, or 0 if empty.
#[derive(Default)]
pub(super) struct NumericIdMap(Vec<Vec<u32>>);

/// Parses `id` if it is a small number in canonical form: digits only, with no leading zero.
pub(super) fn parse_numeric_id(id: &str) -> Option<usize> {
    let is_canonical =
        (1..=MAX_DIGITS).contains(&id.len()) && (id.len() == 1 || !id.starts_with('0'));
    id.bytes().try_fold(is_canonical.then_some(0)?, |value, byte| {
        byte.is_ascii_digit().then(|| 10 * value + usize::from(byte - b'0'))
    })
}

impl NumericIdMap {
    pub fn get(&self, number: usize) -> Option<u32> {
        self.0.get(number / PAGE_SIZE)?.get(number % PAGE_SIZE)?.checked_sub(1)
    }

    pub fn insert(&mut self, number: usize, node: u32) {
        self.0.resize_with(self.0.len().max(number / PAGE_SIZE + 1), Vec::new);
        let page = &mut self.0[number / PAGE_SIZE];
        page.resize(PAGE_SIZE, 0);
        page[number % PAGE_SIZE] = node + 1;
    }

    /// Yields each id with its node, in ascending order of number.
    pub fn iter(&self) -> impl Iterator<Item = (usize, u32)> {
        self.0.iter().enumerate().flat_map(|(page_index, page)| {
            let entries = (page_index * PAGE_SIZE..).zip(page).filter(|(_, entry)| **entry > 0);
            entries.map(|(number, entry)| (number, entry - 1))
        })
    }
}
