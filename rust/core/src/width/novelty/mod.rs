//! Novelty tables: whether a state makes some tuple of at most k literals true for the first time.
//!
//! The root makes all of its own tuples true, so a new tuple has at least one literal that a flip
//! made true: a *gained* literal. The tables record only those, and the root literals that were
//! *lost* with them. They never look at the rest of the state, and their size and the time to
//! clear them follow what a search has touched.

mod bit_sets;
mod pairs;
mod tuples;

pub(super) use bit_sets::BitNovelty;

use rustc_hash::FxHashSet;

use pairs::PairTable;
use tuples::TupleTable;

use crate::support::{Monitor, Result};
use crate::task::{AtomId, State, fingerprint};

/// The width at which every new state is novel.
pub(super) const UNBOUNDED: usize = usize::MAX;

/// A successor, as the `changes` to a parent that was recorded before.
#[derive(Clone, Copy)]
pub(super) struct Offspring<'a> {
    /// It is at the parent, which has these `flips`.
    pub state: &'a State,
    pub flips: &'a [AtomId],
    pub changes: &'a [AtomId],
}

/// What one search has seen, in the form that suits its width.
#[derive(Default)]
pub(super) struct Novelty {
    pub width: usize,
    /// Width 1. By atom, whether it has been flipped; and those that have.
    is_seen: Vec<bool>,
    seen: Vec<AtomId>,
    pairs: PairTable,
    /// Greater widths, where most states come many times: their fingerprints, and the parent's.
    states: FxHashSet<u128>,
    parent: u128,
    tuples: TupleTable,
}

impl Novelty {
    /// Only a search of [`UNBOUNDED`] width may start elsewhere than at the root.
    pub fn restart(&mut self, width: usize, start: &[AtomId]) {
        self.seen.drain(..).for_each(|atom| self.is_seen[atom.index()] = false);
        self.pairs.clear();
        if self.width > 2 || width > 2 {
            self.states = [fingerprint(start)].into_iter().collect();
            self.tuples = TupleTable::new(width);
        }
        self.width = width;
    }

    /// Announces the parent of the next successors.
    pub fn begin_parent(&mut self, flips: &[AtomId]) {
        match self.width {
            0 | 1 => {}
            2 => self.pairs.begin_parent(flips),
            _ => self.parent = fingerprint(flips),
        }
    }

    fn is_new(&self, atom: AtomId, state: &State) -> bool {
        self.is_seen.get(atom.index()) != Some(&true)
            && !state.is_flipped(atom)
            && state.counts_when_flipped(atom)
    }

    /// At width 1: whether the successor that `changes` lead to would be novel now.
    pub fn has_new_literal(&self, state: &State, changes: &[AtomId]) -> bool {
        changes.iter().any(|&atom| self.is_new(atom, state))
    }

    /// Records a successor, and tells whether it is novel.
    #[inline(always)]
    pub fn insert(&mut self, child: Offspring, monitor: &Monitor) -> Result<bool> {
        let Offspring { state, changes, .. } = child;
        match self.width {
            0 | 1 => Ok(self.insert_literals(state, changes)),
            2 => self.pairs.insert(child, monitor),
            _ => {
                monitor.spend(4 + changes.len())?;
                let own = self.parent ^ fingerprint(changes);
                let is_novel = !self.states.contains(&own)
                    && (self.width == UNBOUNDED || self.tuples.insert(child, monitor)?);
                Ok(is_novel && self.states.insert(own))
            }
        }
    }

    fn insert_literals(&mut self, state: &State, changes: &[AtomId]) -> bool {
        self.is_seen.resize(state.atom_count(), false);
        let known = self.seen.len();
        for &atom in changes {
            if self.is_new(atom, state) {
                self.is_seen[atom.index()] = true;
                self.seen.push(atom);
            }
        }
        self.seen.len() > known
    }
}

#[cfg(test)]
mod tests;
