//! What a learned sketch may name.

use crate::task::PredicateId;

/// These have the same numbers in all training tasks.
#[derive(Clone, Debug)]
pub struct Symbols {
    /// For each of the first predicates, whether it has a name.
    pub predicates: Vec<bool>,
    /// The first so many objects.
    pub constants: usize,
}

impl Symbols {
    pub(super) fn has(&self, predicate: PredicateId) -> bool {
        self.predicates.get(predicate.index()) == Some(&true)
    }
}
