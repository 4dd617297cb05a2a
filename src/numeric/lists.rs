//! Many short lists in two allocations: compressed sparse rows.

use std::ops::{Index, Range};

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Lists<T> {
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T> Lists<T> {
    /// List `i` has the items from `starts[i]` up to `starts[i + 1]`.
    pub fn from_starts(starts: Vec<usize>, items: Vec<T>) -> Self {
        Self { starts, items }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items of all lists, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Returns the range of [`Self::items`] that `list` takes up.
    pub fn span(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }

    /// The items of several neighbouring lists, end to end.
    pub fn items_in(&self, lists: Range<usize>) -> &[T] {
        &self.items[self.starts[lists.start]..self.starts[lists.end]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|span| &self.items[span[0]..span[1]])
    }

    /// Cuts `values`, which has one value for each item, into a slice for each list.
    pub fn split<'a, V>(&self, mut values: &'a mut [V]) -> Vec<&'a mut [V]> {
        self.iter().filter_map(|list| values.split_off_mut(..list.len())).collect()
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    /// Joins `parts` with no spare capacity, since the result can be a method's largest table.
    pub fn concat(parts: Vec<Self>) -> Self {
        let mut joined = Self::default();
        joined.items.reserve_exact(parts.iter().map(|part| part.items.len()).sum());
        for Self { starts, items } in parts {
            joined.starts.extend(starts[1..].iter().map(|start| joined.items.len() + start));
            joined.items.extend(items);
        }
        joined
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order within each.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut lists = Self::default();
        lists.regroup(count, pairs);
        lists
    }

    /// Like [`Self::grouped`], but reuses the memory of `self`.
    pub fn regroup(&mut self, count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) {
        let Self { starts, items } = self;
        // This is a counting sort. The start of a list is kept at `list + 1`, where filling
        // advances it to the start of the next list.
        starts.clear();
        starts.resize(count + 2, 0);
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        for list in 2..count + 2 {
            starts[list] += starts[list - 1];
        }
        items.resize(starts[count + 1], T::default());
        pairs.for_each(|(list, item)| {
            items[starts[list + 1]] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
    }
}

impl Lists<u32> {
    /// For each number below `count`, the lists that hold it, in ascending order.
    pub fn transposed(&self, count: usize) -> Self {
        let pairs = self
            .iter()
            .enumerate()
            .flat_map(|(list, items)| items.iter().map(move |&item| (item as usize, list as u32)));
        Self::grouped(count, pairs)
    }

    /// Lists, for each label below `count`, the indices at which it occurs in `labels`.
    pub fn of_labels(count: usize, labels: &[u32]) -> Self {
        Self::grouped(count, labels.iter().zip(0..).map(|(&label, index)| (label as usize, index)))
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.span(list)]
    }
}

impl<T, List: IntoIterator<Item = T>> FromIterator<List> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = List>>(lists: I) -> Self {
        let mut joined = Self::default();
        lists.into_iter().for_each(|list| joined.push(list));
        joined
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transposing_swaps_lists_and_items() {
        let lists: Lists<u32> = [vec![2, 0], vec![], vec![2]].into_iter().collect();
        let expected: Lists<u32> = [vec![0], vec![], vec![0, 2], vec![]].into_iter().collect();
        assert_eq!(lists.transposed(4), expected);
    }
}
