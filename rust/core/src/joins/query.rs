//! Finds the bindings of a conjunction: all of them, or those that some changes have enabled.

use std::rc::Rc;

use super::bindings::Bindings;
use super::conjunction::{Conjunction, Part, Pattern, Slot};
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
        let mut keep = |binding: &[ObjectId]| {
            found.push(binding);
            false
        };
        let Some(changes) = changes.filter(|changes| !touches(changes, &self.nested, database))
        else {
            let order = self.full_order(database, monitor)?;
            return Join { database, monitor }.run(order, binding, &mut keep).map(drop);
        };
        self.drop_outdated_orders(database);
        for &atom in changes {
            let literal = (database.state.predicate(atom), database.state.holds(atom));
            for seed in self.seeds.iter_mut().filter(|s| (s.predicate, s.positive) == literal) {
                let (unifier, order) = match &mut seed.order {
                    Some(ordered) => ordered,
                    empty => {
                        let condition = &self.conjunction.conditions[seed.condition];
                        let Part::Atom(pattern) = &condition.part else {
                            unreachable!("seeds are atoms")
                        };
                        let mut orderer =
                            Orderer::new(&self.conjunction, &self.visible, database, monitor);
                        empty.insert((orderer.assume(condition, pattern), orderer.finish()?))
                    }
                };
                if unifier.unify(database.state.arguments(atom), binding) {
                    Join { database, monitor }.run(order, binding, &mut keep)?;
                }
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
