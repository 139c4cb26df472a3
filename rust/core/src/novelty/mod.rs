//! Novelty tables: whether a state makes some tuple of at most k literals true for the first time.
//!
//! The root makes all of its own tuples true, so a new tuple has at least one literal that a flip
//! made true: a *gained* literal. The tables record only those, and the root literals that were
//! *lost* with them. They never look at the rest of the state, and their size and the time to
//! clear them follow what a search has touched.

mod literals;
mod pairs;
mod tuples;

pub(crate) use literals::LiteralTable;
pub(crate) use pairs::PairTable;
pub(crate) use tuples::TupleTable;

use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};

pub(crate) trait NoveltyTable {
    /// Announces the parent of the next successors.
    fn begin_parent(&mut self, _flips: &[AtomId]) {}

    /// Whether the successor that `changes` lead to would be novel now. Only width 1 can say no.
    fn may_be_novel(&self, _state: &State, _changes: &[AtomId]) -> bool {
        true
    }

    /// Records the successor that `changes` lead to, and tells whether it is novel. `state` is at
    /// its parent, which has these `flips` and was recorded before.
    fn insert(
        &mut self,
        state: &State,
        flips: &[AtomId],
        changes: &[AtomId],
        monitor: &Monitor,
    ) -> Result<bool, Stop>;
}

#[cfg(test)]
mod tests;
