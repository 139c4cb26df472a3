//! The queue with which the heuristics explore the relaxation.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::relaxation::Proposition;

/// Costs below this have a bucket each, which is quicker than the heap but must be gone through.
const BUCKETS: usize = 256;

/// Propositions by cost: buckets for the usual low costs, and a heap for the rest.
#[derive(Clone)]
pub(super) struct CostQueue {
    buckets: Vec<Vec<Proposition>>,
    least: usize,
    waiting: usize,
    dear: BinaryHeap<Reverse<(u32, Proposition)>>,
}

impl CostQueue {
    pub fn new() -> Self {
        Self { buckets: vec![Vec::new(); BUCKETS], least: 0, waiting: 0, dear: BinaryHeap::new() }
    }

    pub fn clear(&mut self) {
        while self.waiting > 0 {
            self.waiting -= self.buckets[self.least].drain(..).len();
            self.least += 1;
        }
        self.least = 0;
        self.dear.clear();
    }

    #[inline(always)]
    pub fn push(&mut self, cost: u32, proposition: Proposition) {
        match self.buckets.get_mut(cost as usize) {
            Some(bucket) => {
                bucket.push(proposition);
                self.waiting += 1;
            }
            None => self.dear.push(Reverse((cost, proposition))),
        }
    }

    /// Sets `batch` to some of the cheapest, and gives their cost.
    pub fn pop(&mut self, batch: &mut Vec<Proposition>) -> Option<u32> {
        batch.clear();
        if self.waiting == 0 {
            let Reverse((cost, proposition)) = self.dear.pop()?;
            batch.push(proposition);
            return Some(cost);
        }
        while self.buckets[self.least].is_empty() {
            self.least += 1;
        }
        std::mem::swap(batch, &mut self.buckets[self.least]);
        self.waiting -= batch.len();
        Some(self.least as u32)
    }
}
