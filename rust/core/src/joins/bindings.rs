//! The results of a join, handed out in an order that does not depend on how it was ordered.

use std::ops::Range;

use crate::support::{Monitor, Result};
use crate::task::ObjectId;

/// So many are sorted at a time. The search often stops at one of the first.
const BATCH: usize = 256;

/// Bindings of `width` slots from the `first`, laid end to end.
#[derive(Default)]
pub(crate) struct Bindings {
    first: usize,
    width: usize,
    /// 1 if each binding has a rank before it, by which they are sorted first, and else 0.
    ranks: usize,
    objects: Vec<ObjectId>,
    /// Where each starts in `objects`. Those before `sorted` are in their final order.
    starts: Vec<usize>,
    taken: usize,
    sorted: usize,
    /// Later places, descending, that have only lesser bindings before them.
    partitions: Vec<usize>,
}

impl Bindings {
    /// Starts afresh, to collect these slots.
    pub fn reset(&mut self, slots: Range<usize>) {
        (self.first, self.width, self.taken, self.sorted) = (slots.start, slots.len(), 0, 0);
        self.ranks = 0;
        self.objects.clear();
        self.starts.clear();
        self.partitions.clear();
    }

    #[inline]
    pub fn push(&mut self, binding: &[ObjectId]) {
        self.starts.push(self.objects.len());
        self.objects.extend(binding[self.first..][..self.width].iter().copied());
    }

    /// Like [`Self::reset`], for bindings that come with a rank.
    pub fn reset_ranked(&mut self, slots: Range<usize>) {
        self.reset(slots);
        (self.width, self.ranks) = (self.width + 1, 1);
    }

    pub fn push_ranked(&mut self, rank: u32, binding: &[ObjectId]) {
        self.starts.push(self.objects.len());
        self.objects.push(rank);
        self.objects.extend(binding[self.first..][..self.width - 1].iter().copied());
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Drops some of the bindings, before any is taken.
    pub fn retain(&mut self, keep: impl Fn(&[ObjectId]) -> bool) {
        self.starts.retain(|&start| keep(&self.objects[start..][self.ranks..self.width]));
    }

    /// The next distinct binding in lexicographic order.
    #[inline]
    pub fn next(&mut self, monitor: &Monitor) -> Result<Option<&[ObjectId]>> {
        while self.taken < self.starts.len() {
            if self.taken == self.sorted && self.starts.len() > 1 {
                self.sort_batch(monitor)?;
            }
            self.taken += 1;
            let row = |place: usize| self.objects[self.starts[place]..][..self.width].iter();
            if self.taken == 1 || row(self.taken - 1).ne(row(self.taken - 2)) {
                return Ok(Some(
                    &self.objects[self.starts[self.taken - 1]..][self.ranks..self.width],
                ));
            }
        }
        Ok(None)
    }

    fn sort_batch(&mut self, monitor: &Monitor) -> Result<()> {
        let row = |start: &usize| &self.objects[*start..][..self.width];
        let mut end = self.partitions.pop().unwrap_or(self.starts.len());
        loop {
            let unsorted = &mut self.starts[self.sorted..end];
            monitor.spend(unsorted.len())?;
            if unsorted.len() <= BATCH {
                unsorted.sort_unstable_by_key(row);
                break;
            }
            if unsorted.is_sorted_by_key(row) {
                break;
            }
            let lesser = if self.sorted == 0 { BATCH } else { unsorted.len() / 2 };
            unsorted.select_nth_unstable_by_key(lesser, row);
            self.partitions.push(end);
            end = self.sorted + lesser;
        }
        self.sorted = end;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::support::Limits;

    #[test]
    fn bindings_come_out_sorted_and_distinct_across_batches() {
        let monitor = Monitor::new(Limits::default());
        let mut bindings = Bindings::default();
        for count in [0, 1, 2, BATCH, BATCH + 1, 40 * BATCH] {
            let rows: Vec<_> = (0..count as u32).map(|n| vec![n * 7919 % 61, n * n % 53]).collect();
            bindings.reset(0..2);
            rows.iter().for_each(|row| bindings.push(row));
            let found: Vec<_> =
                std::iter::from_fn(|| bindings.next(&monitor).unwrap().map(<[_]>::to_vec))
                    .collect();
            assert_eq!(found, Vec::from_iter(BTreeSet::from_iter(rows)));
        }
    }
}
