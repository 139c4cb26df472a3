//! The states that a ground search has expanded, and the way to each.

use crate::bits::Word;
use crate::ground::{OperatorId, Registry, StateNumber};
use crate::lists::Lists;
use crate::monitor::Stop;

/// How a search that takes turns with others stands after a step.
pub(super) enum Status<Plan> {
    Searching,
    Solved(Plan),
    /// It has nothing left to try.
    Exhausted,
}

pub(super) struct SearchTree {
    pub states: Registry,
    parents: Vec<StateNumber>,
    /// The operators from each state's parent. There is one, but for a lookahead.
    steps: Lists<OperatorId>,
}

impl SearchTree {
    pub fn new(words: usize) -> Self {
        Self { states: Registry::new(words), parents: Vec::new(), steps: Lists::default() }
    }

    /// The state's number, if it is new. The first state is the root, whatever its parent.
    #[inline]
    pub fn insert(
        &mut self,
        state: &[Word],
        parent: StateNumber,
        steps: &[OperatorId],
    ) -> Result<Option<StateNumber>, Stop> {
        let (number, is_new) = self.states.insert(state)?;
        if is_new {
            self.parents.push(parent);
            self.steps.push(steps.iter().copied())?;
        }
        Ok(is_new.then_some(number))
    }

    pub fn path(&self, mut state: StateNumber) -> Vec<OperatorId> {
        let mut path = Vec::new();
        while state != 0 {
            path.extend(self.steps[state].iter().rev());
            state = self.parents[state as usize];
        }
        path.reverse();
        path
    }
}
