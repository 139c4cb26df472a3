//! Orders the loops of a join, greedily: next comes the one expected to branch least.
//!
//! The order changes only the time that a join takes, since its results are sorted afterwards.

use std::cmp::Ordering;
use std::rc::Rc;

use super::conjunction::{Condition, Conjunction, Part, Pattern, Slot};
use super::database::Database;
use super::join::{JoinOrder, Loop, Source, Test, Tests, Unifier};
use crate::support::Result;

/// Puts a loop that shares no variable with the earlier ones after those that do.
const CROSS_PRODUCT_PENALTY: f64 = 1e6;
/// With fewer variables, all their bindings are few enough to go through.
const MANY_CHOICES: usize = 4;

pub(crate) struct Orderer<'a, 'm> {
    conjunction: &'a Conjunction,
    /// The variables whose values the caller needs. Of the others, one value is enough.
    visible: &'a [Slot],
    unbound: Vec<Slot>,
    pending: Vec<&'a Condition>,
    database: &'a mut Database<'m>,
}

impl<'a, 'm> Orderer<'a, 'm> {
    pub fn new(
        conjunction: &'a Conjunction,
        visible: &'a [Slot],
        database: &'a mut Database<'m>,
    ) -> Self {
        Self {
            conjunction,
            visible,
            unbound: conjunction.variables.iter().map(|(slot, _)| *slot).collect(),
            pending: conjunction.conditions.iter().collect(),
            database,
        }
    }

    /// The join that starts from an atom that meets a condition, and how that atom binds.
    #[cold]
    pub fn start_from(mut self, condition: &Condition) -> Result<(Unifier, JoinOrder)> {
        let Part::Atom(pattern) = &condition.part else { unreachable!("seeds are atoms") };
        Ok((self.assume(condition, pattern), self.finish()?))
    }

    /// Takes a condition as met by an atom, which binds its variables through the unifier.
    fn assume(&mut self, condition: &Condition, pattern: &Pattern) -> Unifier {
        self.pending.retain(|&other| !std::ptr::eq(other, condition));
        let mut unifier = Unifier::default();
        for (position, &slot) in pattern.slots.iter().enumerate() {
            match self.conjunction.range(slot).filter(|_| self.unbound.contains(&slot)) {
                None => unifier.key.push((position, slot)),
                Some(_) if pattern.slots[..position].contains(&slot) => {
                    unifier.repeats.push((position, slot));
                }
                Some(range) => unifier.outputs.push((position, slot, Rc::clone(range))),
            }
        }
        self.unbound.retain(|slot| !pattern.slots.contains(slot));
        unifier
    }

    pub fn finish(mut self) -> Result<JoinOrder> {
        let mut order = JoinOrder { tests: self.take_ready_tests()?, loops: Vec::new() };
        while !self.unbound.is_empty() {
            self.database.monitor.spend(self.pending.len() * self.unbound.len())?;
            let is_once = self.is_choice_of_many();
            let (source, least) = self.take_source();
            let tests = self.take_ready_tests()?;
            order.loops.push(Loop { source, tests, least, is_once });
        }
        Ok(order)
    }

    /// Whether all that is left is to choose many objects in ascending order, which the caller does
    /// not look at. To find the least of those choices would take going through them all.
    fn is_choice_of_many(&self) -> bool {
        let is_ascent = |c: &&Condition| matches!(c.part, Part::Compare(_, Ordering::Less, _));
        self.unbound.len() >= MANY_CHOICES
            && self.pending.iter().any(is_ascent)
            && self.unbound.iter().all(|slot| !self.visible.contains(slot))
    }

    fn take_source(&mut self) -> (Source, Option<Slot>) {
        let mut best: Option<(f64, &Condition, &Pattern)> = None;
        for place in 0..self.pending.len() {
            let condition = self.pending[place];
            if let (Part::Atom(pattern), true) = (&condition.part, condition.positive) {
                let cost = self.branching(condition, pattern);
                if best.is_none_or(|(least, ..)| cost < least) {
                    best = Some((cost, condition, pattern));
                }
            }
        }
        let Some((_, condition, pattern)) = best else {
            return self.take_smallest_range();
        };
        let least = self.lone_witness(&condition.inputs);
        let key_positions = self.key_positions(pattern);
        let source = Source::Atoms {
            predicate: pattern.predicate,
            arity: pattern.slots.len(),
            index: self.database.index(pattern.predicate, &key_positions),
            unifier: self.assume(condition, pattern),
        };
        (source, least)
    }

    fn take_smallest_range(&mut self) -> (Source, Option<Slot>) {
        let variables = self.conjunction.variables.iter();
        let (slot, range) = variables
            .filter(|(slot, _)| self.unbound.contains(slot))
            .min_by_key(|(_, range)| range.count_ones(..))
            .expect("a variable is unbound");
        let least = self.lone_witness(&[*slot]);
        self.unbound.retain(|other| other != slot);
        (Source::Objects(*slot, Rc::clone(range)), least)
    }

    fn key_positions(&self, pattern: &Pattern) -> Vec<usize> {
        let positions = 0..pattern.slots.len();
        positions.filter(|&p| !self.unbound.contains(&pattern.slots[p])).collect()
    }

    fn branching(&mut self, condition: &Condition, pattern: &Pattern) -> f64 {
        let key_positions = self.key_positions(pattern);
        let estimate = self.database.estimate(pattern.predicate, &key_positions);
        if self.lone_witness(&condition.inputs).is_some() {
            estimate.min(1.0)
        } else if key_positions.is_empty() && estimate > 2.0 {
            estimate * CROSS_PRODUCT_PENALTY
        } else {
            estimate
        }
    }

    /// The one unbound variable among `slots`, if its value matters neither to the caller nor to
    /// any later loop.
    fn lone_witness(&self, slots: &[Slot]) -> Option<Slot> {
        let unbound = |slots: &[Slot]| slots.iter().filter(|s| self.unbound.contains(s)).count();
        let slot = *slots.iter().find(|slot| self.unbound.contains(slot))?;
        let is_alone = |c: &&Condition| !c.inputs.contains(&slot) || unbound(&c.inputs) == 1;
        (unbound(slots) == 1 && !self.visible.contains(&slot) && self.pending.iter().all(is_alone))
            .then_some(slot)
    }

    fn take_ready_tests(&mut self) -> Result<Tests> {
        let is_ready = |c: &mut &Condition| !c.inputs.iter().any(|s| self.unbound.contains(s));
        let mut ready: Vec<_> = self.pending.extract_if(.., is_ready).collect();
        ready.sort_by_key(|condition| match condition.part {
            Part::Compare(..) => 0,
            Part::Atom(_) => 1,
            Part::AnyOf(_) => 2,
        });
        ready.into_iter().map(|c| Ok((self.test(&c.part)?, c.positive))).collect()
    }

    fn test(&mut self, part: &Part) -> Result<Test> {
        self.database.monitor.spend(1)?;
        Ok(match part {
            Part::Atom(pattern) => Test::Atom(pattern.clone()),
            &Part::Compare(a, order, b) => Test::Compare(a, order, b),
            Part::AnyOf(cases) => {
                let order = |case| Orderer::new(case, &[], self.database).finish();
                Test::AnyOf(cases.iter().map(order).collect::<Result<_>>()?)
            }
        })
    }
}
