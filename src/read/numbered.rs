//! Nodes by ids that are plain numbers, as those of most large networks are. A table by number is
//! several times as quick as a hash map that has outgrown the cache.

const PAGE: usize = 4096;
const MOST_DIGITS: usize = 7;

/// Pages are made as they are needed. An entry is a node, from 1.
#[derive(Default)]
pub(super) struct Numbered(Vec<Vec<u32>>);

/// If `id` is the one way to write a small number.
pub(super) fn number(id: &str) -> Option<usize> {
    let is_plain = (1..=MOST_DIGITS).contains(&id.len()) && (id.len() == 1 || !id.starts_with('0'));
    id.bytes().try_fold(is_plain.then_some(0)?, |sum, byte| {
        byte.is_ascii_digit().then(|| 10 * sum + usize::from(byte - b'0'))
    })
}

impl Numbered {
    pub fn get(&self, number: usize) -> Option<u32> {
        self.0.get(number / PAGE)?.get(number % PAGE)?.checked_sub(1)
    }

    pub fn insert(&mut self, number: usize, node: u32) {
        self.0.resize_with(self.0.len().max(number / PAGE + 1), Vec::new);
        let page = &mut self.0[number / PAGE];
        page.resize(PAGE, 0);
        page[number % PAGE] = node + 1;
    }

    /// Each id with its node, by rising number.
    pub fn iter(&self) -> impl Iterator<Item = (String, u32)> {
        self.0.iter().enumerate().flat_map(|(at, page)| {
            let entries = (at * PAGE..).zip(page).filter(|(_, entry)| **entry > 0);
            entries.map(|(number, entry)| (number.to_string(), entry - 1))
        })
    }
}
