//! Many short lists in one allocation.

use std::ops::Index;

use super::monitor::{Result, Stop};

/// The lists are laid end to end, and numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Lists<T> {
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.items.clear();
    }

    /// Adds a list, and gives its number.
    pub fn push(&mut self, items: impl IntoIterator<Item = T>) -> Result<u32> {
        self.push_with(|all| all.extend(items))
    }

    /// The same for the items that `append` adds to those of all lists.
    pub fn push_with(&mut self, append: impl FnOnce(&mut Vec<T>)) -> Result<u32> {
        append(&mut self.items);
        self.starts.push(u32::try_from(self.items.len()).map_err(|_| Stop::OutOfMemory)?);
        Ok(self.len() as u32 - 1)
    }

    /// Where a list stands among the [`Self::items`].
    pub fn range(&self, list: u32) -> std::ops::Range<usize> {
        self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize
    }

    pub fn iter(&self) -> impl Iterator<Item = &[T]> + Clone {
        self.starts.windows(2).map(|ends| &self.items[ends[0] as usize..ends[1] as usize])
    }

    /// `count` lists, from pairs of a list's number and an item. The items keep their order.
    pub fn grouped(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 2];
        pairs.clone().for_each(|(list, _)| starts[list + 2] += 1);
        (2..starts.len()).for_each(|list| starts[list] += starts[list - 1]);
        let filler = pairs.clone().next().map(|pair| pair.1);
        let mut items = filler.map_or(Vec::new(), |item| vec![item; starts[count + 1] as usize]);
        pairs.for_each(|(list, item)| {
            items[starts[list + 1] as usize] = item;
            starts[list + 1] += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// For each of `count` keys, the numbers of the lists that have an item with that key.
    pub fn inverted(&self, count: usize, key: impl Fn(T) -> usize + Copy) -> Lists<u32> {
        let lists = (0..).zip(self.iter());
        Lists::grouped(count, lists.flat_map(|(n, list)| list.iter().map(move |&i| (key(i), n))))
    }
}

impl<T: Copy> Index<u32> for Lists<T> {
    type Output = [T];

    fn index(&self, list: u32) -> &[T] {
        &self.items[self.range(list)]
    }
}

/// The items in order, each once.
pub(crate) fn sorted_set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut set = Vec::from_iter(items);
    set.sort_unstable();
    set.dedup();
    set
}
