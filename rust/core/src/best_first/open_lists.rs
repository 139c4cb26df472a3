//! Several queues of unbuilt successors that take turns (Röger and Helmert 2010).
//!
//! A large task has thousands of successors a state, so an entry stands for a run of them: a parent
//! and a cursor into its operators. All queues share those runs, and an operator that one queue has
//! handed out is struck off for the others.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::ops::Range;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ground::{OperatorId, StateNumber};
use crate::support::{Random, Result, Stop};

const TAKEN: OperatorId = OperatorId::MAX;

/// Among equal keys, the earlier parent comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    key: u64,
    parent: StateNumber,
    next: u32,
    end: u32,
}

enum Queue {
    /// The least key comes first.
    Ordered(BinaryHeap<Reverse<Entry>>),
    /// Each key is as likely to come as any other, however many entries have it. That leads out of
    /// regions where the heuristic is wrong (Xie, Müller, Holte and Imai 2014).
    Sampled(IndexMap<u64, Vec<Entry>, FxBuildHasher>, Random),
}

impl Queue {
    fn is_empty(&self) -> bool {
        match self {
            Self::Ordered(heap) => heap.is_empty(),
            Self::Sampled(buckets, _) => buckets.is_empty(),
        }
    }

    /// A parent, and the place of one of its operators.
    fn pop(&mut self) -> Option<(StateNumber, u32)> {
        let advance = |entry: &mut Entry| {
            entry.next += 1;
            ((entry.parent, entry.next - 1), entry.next == entry.end)
        };
        match self {
            Self::Ordered(heap) => {
                let mut first = heap.peek_mut()?;
                let (taken, is_spent) = advance(&mut first.0);
                if is_spent {
                    PeekMut::pop(first);
                }
                Some(taken)
            }
            Self::Sampled(buckets, random) => {
                let bucket = random.below(buckets.len());
                let place = random.below(buckets[bucket].len());
                let (taken, is_spent) = advance(&mut buckets[bucket][place]);
                if is_spent {
                    buckets[bucket].swap_remove(place);
                }
                if buckets[bucket].is_empty() {
                    buckets.swap_remove_index(bucket);
                }
                Some(taken)
            }
        }
    }
}

pub(super) struct OpenLists {
    operators: Vec<OperatorId>,
    queues: Vec<Queue>,
    /// The queue with the fewest turns goes next.
    turns: Vec<i64>,
}

impl OpenLists {
    /// So many ordered queues, and after them one that samples.
    pub fn new(ordered: usize, random: Random) -> Self {
        let mut queues: Vec<_> = (0..ordered).map(|_| Queue::Ordered(BinaryHeap::new())).collect();
        queues.push(Queue::Sampled(IndexMap::default(), random));
        Self { operators: Vec::new(), turns: vec![0; queues.len()], queues }
    }

    /// Keeps a state's operators, and gives their run.
    pub fn store(&mut self, operators: &[OperatorId]) -> Result<Range<u32>> {
        let start = self.operators.len() as u32;
        self.operators.extend(operators);
        Ok(start..u32::try_from(self.operators.len()).map_err(|_| Stop::OutOfMemory)?)
    }

    pub fn push(&mut self, queue: usize, key: u64, parent: StateNumber, run: Range<u32>) {
        let entry = Entry { key, parent, next: run.start, end: run.end };
        match &mut self.queues[queue] {
            _ if run.is_empty() => {}
            Queue::Ordered(heap) => heap.push(Reverse(entry)),
            Queue::Sampled(buckets, _) => buckets.entry(key).or_default().push(entry),
        }
    }

    pub fn grant_turns(&mut self, queue: usize, turns: i64) {
        self.turns[queue] -= turns;
    }

    pub fn pop(&mut self) -> Option<(StateNumber, OperatorId)> {
        loop {
            let filled = (0..self.queues.len()).filter(|&queue| !self.queues[queue].is_empty());
            let queue = filled.min_by_key(|&queue| self.turns[queue])?;
            self.turns[queue] += 1;
            let (parent, place) = self.queues[queue].pop()?;
            let operator = std::mem::replace(&mut self.operators[place as usize], TAKEN);
            if operator != TAKEN {
                return Some((parent, operator));
            }
        }
    }
}
