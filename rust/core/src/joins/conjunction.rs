//! Conditions in the form that joins run on: conjunctions of literals over slots.

use std::cmp::Ordering;

use super::database::Range;
use crate::support::sorted_set;
use crate::task::{ObjectId, PredicateId, State, Tuple};

/// A place in a binding. Constants get slots too, which hold them from the start, so that
/// reading a term needs no branch.
pub(crate) type Slot = usize;

#[derive(Clone)]
pub(crate) struct Pattern {
    pub predicate: PredicateId,
    pub slots: Vec<Slot>,
}

impl Pattern {
    pub fn arguments(&self, binding: &[ObjectId]) -> impl Tuple {
        self.slots.iter().map(|&slot| binding[slot])
    }
}

#[derive(Clone)]
pub(crate) enum Part {
    Atom(Pattern),
    Compare(Slot, Ordering, Slot),
    AnyOf(Vec<Conjunction>),
}

#[derive(Clone)]
pub(crate) struct Condition {
    pub part: Part,
    pub positive: bool,
    /// The slots that must be bound before it can be tested.
    pub inputs: Vec<Slot>,
}

impl Condition {
    pub fn atom(pattern: Pattern, positive: bool) -> Self {
        Self { inputs: sorted_set(pattern.slots.clone()), part: Part::Atom(pattern), positive }
    }

    pub fn pattern(&self) -> Option<&Pattern> {
        if let Part::Atom(pattern) = &self.part { Some(pattern) } else { None }
    }

    /// Whether it reads an atom that can change.
    pub fn is_fluent(&self, state: &State) -> bool {
        match &self.part {
            Part::Atom(pattern) => state.is_fluent(pattern.predicate),
            Part::Compare(..) => false,
            Part::AnyOf(cases) => {
                cases.iter().flat_map(|case| &case.conditions).any(|c| c.is_fluent(state))
            }
        }
    }

    fn survives_relaxation(&self, state: &State) -> bool {
        self.positive && matches!(self.part, Part::Atom(_)) || !self.is_fluent(state)
    }
}

/// There are objects for `variables`, each within its range, that meet every condition.
#[derive(Clone, Default)]
pub(crate) struct Conjunction {
    pub variables: Vec<(Slot, Range)>,
    pub conditions: Vec<Condition>,
}

impl Conjunction {
    /// The slots that it reads and does not bind.
    pub fn inputs(&self) -> impl Iterator<Item = Slot> {
        let slots = self.conditions.iter().flat_map(|c| c.inputs.iter().copied());
        slots.filter(|&slot| self.range(slot).is_none())
    }

    pub fn range(&self, slot: Slot) -> Option<&Range> {
        let mut variables = self.variables.iter();
        variables.find(|(own, _)| *own == slot).map(|(_, range)| range)
    }

    /// Its own literals that can change, each with its place among the conditions and its sign.
    pub fn fluent_literals<'a>(
        &'a self,
        state: &'a State,
    ) -> impl Iterator<Item = (usize, &'a Pattern, bool)> {
        self.conditions.iter().enumerate().filter_map(|(place, condition)| match &condition.part {
            Part::Atom(pattern) if state.is_fluent(pattern.predicate) => {
                Some((place, pattern, condition.positive))
            }
            _ => None,
        })
    }

    /// The same without what can change but is no positive literal. If it holds in a state, this
    /// holds in every state with more atoms.
    pub fn relaxed(&self, state: &State) -> Self {
        let mut relaxed = self.clone();
        relaxed.conditions.retain(|condition| condition.survives_relaxation(state));
        relaxed
    }

    /// Relaxations of which one must hold for it to hold. Up to about `most` of them, they tell
    /// apart the cases of the disjunctions that `splits` picks. That is tighter than
    /// [`Self::relaxed`], and lets a join start from within a case.
    pub fn relaxed_cases(
        &self,
        most: usize,
        splits: &impl Fn(&Condition) -> bool,
        state: &State,
    ) -> Vec<Self> {
        let mut cases = vec![self.relaxed(state)];
        for condition in self.conditions.iter().filter(|c| c.positive && splits(c)) {
            let Part::AnyOf(alternatives) = &condition.part else { continue };
            let inner: Vec<_> =
                alternatives.iter().flat_map(|a| a.relaxed_cases(most, splits, state)).collect();
            let both = |outer: &Self, inner: &Self| Self {
                variables: [&outer.variables[..], &inner.variables].concat(),
                conditions: [&outer.conditions[..], &inner.conditions].concat(),
            };
            if cases.len() * inner.len() <= most {
                cases = cases
                    .iter()
                    .flat_map(|outer| inner.iter().map(|case| both(outer, case)))
                    .collect();
            }
        }
        cases
    }

    /// Adds the predicates that it reads to `read`: only those within nested conditions, or all.
    pub fn predicates(&self, nested_only: bool, read: &mut Vec<PredicateId>) {
        for condition in &self.conditions {
            match &condition.part {
                Part::Atom(pattern) if !nested_only => read.push(pattern.predicate),
                Part::AnyOf(cases) => cases.iter().for_each(|case| case.predicates(false, read)),
                _ => {}
            }
        }
    }
}
