//! Finds the bindings of a conjunction: all of them, or those that some changes have enabled.

use std::rc::Rc;

use super::bindings::Bindings;
use super::conjunction::{Conjunction, Part, Pattern, Slot};
use super::database::Database;
use super::join::{Join, Plan, Unifier};
use super::planner::Planner;
use crate::monitor::{Monitor, Stop};
use crate::state::AtomId;
use crate::task::{ObjectId, PredicateId};

/// A fluent literal of the conjunction, from which a join can start when it becomes true.
struct Seed {
    predicate: PredicateId,
    positive: bool,
    condition: usize,
    plan: Option<(Unifier, Plan)>,
}

/// A conjunction with its joins, each planned on first use.
pub(super) struct Query {
    conjunction: Rc<Conjunction>,
    visible: Vec<Slot>,
    /// The predicates of nested conditions, from which no join can start.
    nested: Vec<PredicateId>,
    full: Option<Plan>,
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
            plan: None,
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
    fn drop_outdated_plans(&mut self, database: &Database) {
        if self.epoch != database.epoch {
            self.epoch = database.epoch;
            self.full = None;
            self.seeds.iter_mut().for_each(|seed| seed.plan = None);
        }
    }

    #[inline]
    fn full_plan(&mut self, database: &mut Database, monitor: &Monitor) -> Result<&Plan, Stop> {
        self.drop_outdated_plans(database);
        match &mut self.full {
            Some(plan) => Ok(plan),
            empty => {
                let planner = Planner::new(&self.conjunction, &self.visible, database, monitor);
                Ok(empty.insert(planner.plan()?))
            }
        }
    }

    pub fn is_satisfiable(
        &mut self,
        binding: &mut [ObjectId],
        database: &mut Database,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let plan = self.full_plan(database, monitor)?;
        Join { database, monitor }.is_satisfiable(plan, binding)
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
            let plan = self.full_plan(database, monitor)?;
            return Join { database, monitor }.run(plan, binding, &mut keep).map(drop);
        };
        self.drop_outdated_plans(database);
        for &atom in changes {
            let literal = (database.state.predicate(atom), database.state.holds(atom));
            for seed in self.seeds.iter_mut().filter(|s| (s.predicate, s.positive) == literal) {
                let (unifier, plan) = match &mut seed.plan {
                    Some(planned) => planned,
                    empty => {
                        let condition = &self.conjunction.conditions[seed.condition];
                        let Part::Atom(pattern) = &condition.part else {
                            unreachable!("seeds are atoms")
                        };
                        let mut planner =
                            Planner::new(&self.conjunction, &self.visible, database, monitor);
                        empty.insert((planner.assume(condition, pattern), planner.plan()?))
                    }
                };
                if unifier.unify(database.state.arguments(atom), binding) {
                    Join { database, monitor }.run(plan, binding, &mut keep)?;
                }
            }
        }
        Ok(())
    }
}

/// Whether any of the atoms is of one of the predicates.
#[inline]
pub(super) fn touches(atoms: &[AtomId], predicates: &[PredicateId], database: &Database) -> bool {
    !predicates.is_empty()
        && atoms.iter().any(|&atom| predicates.contains(&database.state.predicate(atom)))
}
