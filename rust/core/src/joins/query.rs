//! Finds the bindings of a conjunction: all of them, or those that some changes have enabled.

use std::rc::Rc;

use super::bindings::Bindings;
use super::conjunction::{Condition, Conjunction, Part, Pattern, Slot};
use super::database::Database;
use super::join::{Join, JoinOrder, Unifier};
use super::ordering::Orderer;
use crate::monitor::{Monitor, Stop};
use crate::state::AtomId;
use crate::task::{ObjectId, PredicateId};

/// A fluent literal of the conjunction, from which a join can start when it becomes true.
struct Seed {
    predicate: PredicateId,
    positive: bool,
    condition: usize,
    order: Option<(Unifier, JoinOrder)>,
}

/// A conjunction with its joins, each ordered on first use.
pub(crate) struct Query {
    conjunction: Rc<Conjunction>,
    visible: Vec<Slot>,
    /// The predicates of nested conditions, from which no join can start.
    nested: Vec<PredicateId>,
    full: Option<JoinOrder>,
    seeds: Vec<Seed>,
    epoch: u32,
}

impl Query {
    /// Of the bindings that agree on the `visible` slots, the query finds at least the least.
    pub fn new(conjunction: &Rc<Conjunction>, visible: Vec<Slot>, database: &Database) -> Self {
        let mut nested = Vec::new();
        conjunction.predicates(true, &mut nested);
        let seed = |(condition, pattern, positive): (_, &Pattern, _)| Seed {
            predicate: pattern.predicate,
            positive,
            condition,
            order: None,
        };
        let seeds = conjunction.fluent_literals(&database.state).map(seed).collect();
        Self {
            conjunction: Rc::clone(conjunction),
            visible,
            nested,
            full: None,
            seeds,
            epoch: database.epoch,
        }
    }

    /// The same query for one object of a variable, which the caller binds.
    pub fn given(&self, slot: Slot, database: &Database) -> Self {
        let mut conjunction = Conjunction::clone(&self.conjunction);
        conjunction.variables.retain(|(other, _)| *other != slot);
        Self::new(&Rc::new(conjunction), self.visible.clone(), database)
    }

    /// The same query with one more visible slot.
    pub fn showing(&self, slot: Slot, database: &Database) -> Self {
        Self::new(&self.conjunction, [&self.visible[..], &[slot]].concat(), database)
    }

    /// Calls `visit` with each binding until it returns true, and tells whether it did.
    #[inline]
    pub fn run(
        &mut self,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        mut visit: impl FnMut(&[ObjectId]) -> bool,
    ) -> Result<bool, Stop> {
        let order = self.full_order(database, monitor)?;
        Join { database, monitor }.run(order, binding, &mut visit)
    }

    #[inline]
    fn drop_outdated_orders(&mut self, database: &Database) {
        if self.epoch != database.epoch {
            self.epoch = database.epoch;
            self.full = None;
            self.seeds.iter_mut().for_each(|seed| seed.order = None);
        }
    }

    #[inline]
    fn full_order(
        &mut self,
        database: &mut Database,
        monitor: &Monitor,
    ) -> Result<&JoinOrder, Stop> {
        self.drop_outdated_orders(database);
        match &mut self.full {
            Some(order) => Ok(order),
            empty => {
                let orderer = Orderer::new(&self.conjunction, &self.visible, database, monitor);
                Ok(empty.insert(orderer.finish()?))
            }
        }
    }

    /// The predicates from whose atoms a join can start.
    pub fn seed_predicates(&self) -> impl Iterator<Item = PredicateId> {
        self.seeds.iter().map(|seed| seed.predicate)
    }

    /// Adds to `objects` those of these `slots` in each binding, and gives how many there are.
    pub fn collect(
        &mut self,
        slots: &[Slot],
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        objects: &mut Vec<ObjectId>,
    ) -> Result<usize, Stop> {
        let mut count = 0;
        self.run(binding, database, monitor, |binding| {
            objects.extend(slots.iter().map(|&slot| binding[slot]));
            count += 1;
            false
        })?;
        Ok(count)
    }

    pub fn is_satisfiable(
        &mut self,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let order = self.full_order(database, monitor)?;
        Join { database, monitor }.is_satisfiable(order, binding)
    }

    /// Adds bindings to `found`. Given `changes`, it may leave out those that held before them.
    #[inline]
    pub fn find(
        &mut self,
        changes: Option<&[AtomId]>,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        found: &mut Bindings,
    ) -> Result<(), Stop> {
        let Some(changes) = changes.filter(|changes| !touches(changes, &self.nested, database))
        else {
            let keep = |binding: &[ObjectId]| {
                found.push(binding);
                false
            };
            return self.run(binding, database, monitor, keep).map(drop);
        };
        self.drop_outdated_orders(database);
        for &atom in changes {
            self.join_from(atom, binding, database, monitor, |_, binding| found.push(binding))?;
        }
        Ok(())
    }

    /// Adds to `objects` the first `width` slots of each binding that needs a new atom, and gives
    /// how many there are. One that has the atom in several places comes once.
    pub fn collect_new(
        &mut self,
        atom: AtomId,
        width: usize,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        objects: &mut Vec<ObjectId>,
    ) -> Result<usize, Stop> {
        let (conjunction, mut count) = (Rc::clone(&self.conjunction), 0);
        let (predicate, arguments) = database.state.fact(atom);
        self.drop_outdated_orders(database);
        self.join_from(atom, binding, database, monitor, |seed, binding| {
            let is_the_atom = |condition: &Condition| {
                matches!(&condition.part, Part::Atom(pattern)
                    if pattern.predicate == predicate && pattern.arguments(binding).eq(arguments.iter().copied()))
            };
            if !conjunction.conditions[..seed].iter().any(is_the_atom) {
                objects.extend_from_slice(&binding[..width]);
                count += 1;
            }
        })?;
        Ok(count)
    }

    /// Visits the bindings in which a condition, whose place it is told, is the atom's literal.
    #[inline]
    fn join_from(
        &mut self,
        atom: AtomId,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        mut visit: impl FnMut(usize, &[ObjectId]),
    ) -> Result<(), Stop> {
        let literal = (database.state.predicate(atom), database.state.holds(atom));
        for seed in self.seeds.iter_mut().filter(|s| (s.predicate, s.positive) == literal) {
            let (unifier, order) = match &mut seed.order {
                Some(ordered) => ordered,
                empty => {
                    let orderer = Orderer::new(&self.conjunction, &self.visible, database, monitor);
                    empty.insert(orderer.start_from(&self.conjunction.conditions[seed.condition])?)
                }
            };
            if unifier.unify(database.state.arguments(atom), binding) {
                Join { database, monitor }.run(order, binding, &mut |binding| {
                    visit(seed.condition, binding);
                    false
                })?;
            }
        }
        Ok(())
    }
}

/// Whether any of the atoms is of one of the predicates.
#[inline]
pub(crate) fn touches(atoms: &[AtomId], predicates: &[PredicateId], database: &Database) -> bool {
    !predicates.is_empty()
        && atoms.iter().any(|&atom| predicates.contains(&database.state.predicate(atom)))
}
