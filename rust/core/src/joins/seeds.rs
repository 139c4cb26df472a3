//! The literals from which a join can start when they become true.
//!
//! Those of the conjunction itself bind their variables directly. One within a nested condition
//! does so through the static conditions around it. "Every instance of `?s` is upgraded" can only
//! begin to hold when some `upgraded(?i)` does, with `instance-of(?i, ?s)`, and that gives `?s`.

use std::rc::Rc;

use super::conjunction::{Condition, Conjunction, Part, Pattern, Slot};
use super::join::{JoinOrder, Unifier};
use crate::support::sorted_set;
use crate::task::{PredicateId, State};

pub(super) struct Seed {
    pub predicate: PredicateId,
    pub positive: bool,
    /// What is joined, and the literal's place among its conditions.
    pub conjunction: Rc<Conjunction>,
    pub condition: usize,
    pub order: Option<(Unifier, JoinOrder)>,
}

#[derive(Default)]
pub(super) struct Seeds {
    pub all: Vec<Seed>,
    /// The predicates of the nested literals that bind none of the conjunction's variables.
    pub unanchored: Vec<PredicateId>,
}

impl Seeds {
    pub fn new(conjunction: &Rc<Conjunction>, state: &State) -> Self {
        let mut seeds = Self::default();
        for (condition, &Pattern { predicate, .. }, positive) in conjunction.fluent_literals(state)
        {
            let conjunction = Rc::clone(conjunction);
            seeds.all.push(Seed { predicate, positive, conjunction, condition, order: None });
        }
        seeds.add_nested(conjunction, conjunction, &Conjunction::default(), true, state);
        seeds
    }

    /// Adds the literals below `inner`, which lies within `whole` and has the static conditions
    /// `around` it. With `supports`, it is its becoming true that helps the whole.
    fn add_nested(
        &mut self,
        whole: &Conjunction,
        inner: &Conjunction,
        around: &Conjunction,
        supports: bool,
        state: &State,
    ) {
        for condition in inner.conditions.iter().filter(|c| c.is_fluent(state)) {
            let Part::AnyOf(cases) = &condition.part else { continue };
            for case in cases {
                let (mut path, supports) = (around.clone(), supports == condition.positive);
                path.variables.extend(case.variables.iter().cloned());
                let is_link = |c: &&Condition| c.positive && !c.is_fluent(state);
                let links = case.conditions.iter().filter(is_link).filter_map(Condition::pattern);
                path.conditions.extend(links.map(|link| Condition::atom(link.clone(), true)));
                for (_, pattern, positive) in case.fluent_literals(state) {
                    self.add(whole, &path, (pattern, positive == supports));
                }
                self.add_nested(whole, case, &path, supports, state);
            }
        }
    }

    fn add(&mut self, whole: &Conjunction, path: &Conjunction, (atom, positive): (&Pattern, bool)) {
        let patterns = path.conditions.iter().filter_map(Condition::pattern).chain([atom]);
        let slots = sorted_set(patterns.clone().flat_map(|pattern| pattern.slots.clone()));
        if slots.iter().all(|&slot| whole.range(slot).is_none()) {
            return self.unanchored.push(atom.predicate);
        }
        // The nested condition is still tested as a whole, which overwrites its own slots.
        let spare = |slot: Slot| slot + usize::from(path.range(slot).is_some());
        let mut joined = whole.clone();
        let used = path.variables.iter().filter(|(slot, _)| slots.contains(slot));
        joined.variables.extend(used.map(|(slot, range)| (spare(*slot), Rc::clone(range))));
        joined.conditions.extend(patterns.map(|Pattern { predicate, slots }| {
            let slots = slots.iter().copied().map(spare).collect();
            Condition::atom(Pattern { predicate: *predicate, slots }, true)
        }));
        let (predicate, condition) = (atom.predicate, joined.conditions.len() - 1);
        self.all.push(Seed {
            predicate,
            positive,
            conjunction: joined.into(),
            condition,
            order: None,
        });
    }
}
