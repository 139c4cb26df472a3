//! A one-word summary of a set of literals, by predicate and sign, to rule schemas out quickly.

use crate::task::{AtomId, PredicateId, State};

/// Predicates share bits when there are more than 32, so two filters may meet by chance.
#[derive(Clone, Copy)]
pub(super) struct LiteralFilter(u64);

impl LiteralFilter {
    pub const EMPTY: Self = Self(0);

    pub fn with(self, predicate: PredicateId, positive: bool) -> Self {
        Self(self.0 | 1 << (predicate.0 % 32 * 2 + u32::from(positive)))
    }

    /// The literals that these atoms have in `state`.
    pub fn of(atoms: &[AtomId], state: &State) -> Self {
        atoms
            .iter()
            .fold(Self::EMPTY, |all, &atom| all.with(state.predicate(atom), state.holds(atom)))
    }

    pub fn either_way(self, predicate: PredicateId) -> Self {
        self.with(predicate, true).with(predicate, false)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}
