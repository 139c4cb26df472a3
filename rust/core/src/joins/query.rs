//! Finds the bindings of a conjunction: all of them, or those that some changes have enabled.

use std::rc::Rc;

use super::bindings::Bindings;
use super::conjunction::{Condition, Conjunction, Part, Pattern, Slot};
use super::database::Database;
use super::join::{Join, JoinOrder, Unifier};
use super::ordering::Orderer;
use crate::support::Result;
use crate::task::{AtomId, ObjectId, PredicateId};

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
    pub fn new(
        conjunction: impl Into<Rc<Conjunction>>,
        visible: Vec<Slot>,
        database: &Database,
    ) -> Self {
        let (conjunction, mut nested) = (conjunction.into(), Vec::new());
        conjunction.predicates(true, &mut nested);
        let seed = |(condition, pattern, positive): (_, &Pattern, _)| Seed {
            predicate: pattern.predicate,
            positive,
            condition,
            order: None,
        };
        let seeds = conjunction.fluent_literals(&database.state).map(seed).collect();
        Self { conjunction, visible, nested, full: None, seeds, epoch: database.epoch }
    }

    /// The same query for one object of a variable, which the caller binds.
    pub fn given(&self, slot: Slot, database: &Database) -> Self {
        let mut conjunction = Conjunction::clone(&self.conjunction);
        conjunction.variables.retain(|(other, _)| *other != slot);
        Self::new(conjunction, self.visible.clone(), database)
    }

    /// The same query with one more visible slot.
    pub fn showing(&self, slot: Slot, database: &Database) -> Self {
        Self::new(Rc::clone(&self.conjunction), [&self.visible[..], &[slot]].concat(), database)
    }

    /// Calls `visit` with each binding until it returns true, and tells whether it did.
    #[inline]
    pub fn run(
        &mut self,
        binding: &mut [ObjectId],
        database: &mut Database,
        mut visit: impl FnMut(&[ObjectId]) -> bool,
    ) -> Result<bool> {
        self.drop_outdated_orders(database);
        let order = match &mut self.full {
            Some(order) => order,
            none => none.insert(Orderer::new(&self.conjunction, &self.visible, database).finish()?),
        };
        Join(database).run(order, binding, &mut |binding: &mut [_]| Ok(visit(binding)))
    }

    fn drop_outdated_orders(&mut self, database: &Database) {
        if self.epoch != database.epoch {
            self.epoch = database.epoch;
            self.full = None;
            self.seeds.iter_mut().for_each(|seed| seed.order = None);
        }
    }

    /// The predicates from whose atoms a join can start.
    pub fn seed_predicates(&self) -> impl Iterator<Item = PredicateId> {
        self.seeds.iter().map(|seed| seed.predicate)
    }

    /// Adds bindings to `found`. Given `changes`, it may leave out those that held before them.
    #[inline]
    pub fn find(
        &mut self,
        changes: Option<&[AtomId]>,
        binding: &mut [ObjectId],
        database: &mut Database,
        found: &mut Bindings,
    ) -> Result<()> {
        let Some(changes) = changes.filter(|changes| !touches(changes, &self.nested, database))
        else {
            let keep = |binding: &[ObjectId]| {
                found.push(binding);
                false
            };
            return self.run(binding, database, keep).map(drop);
        };
        changes.iter().try_for_each(|&atom| {
            self.join_from(atom, binding, database, |_, binding| found.push(binding))
        })
    }

    /// Sets `objects` to those of these `slots` in each binding, and gives how many there are. Given
    /// a `new` atom, only the bindings that need it. One that has it in several places comes once.
    pub fn collect(
        &mut self,
        (new, slots): (Option<AtomId>, &[Slot]),
        binding: &mut [ObjectId],
        database: &mut Database,
        objects: &mut Vec<ObjectId>,
    ) -> Result<usize> {
        let mut count = 0;
        objects.clear();
        let mut keep = |binding: &[ObjectId]| {
            objects.extend(slots.iter().map(|&slot| binding[slot]));
            count += 1;
            false
        };
        let Some(atom) = new else { return self.run(binding, database, keep).map(|_| count) };
        let (conjunction, (predicate, arguments)) =
            (Rc::clone(&self.conjunction), database.state.fact(atom));
        self.join_from(atom, binding, database, |seed, binding| {
            let is_the_atom = |condition: &Condition| {
                matches!(&condition.part, Part::Atom(pattern)
                    if pattern.predicate == predicate && pattern.arguments(binding).eq(arguments.iter().copied()))
            };
            _ = conjunction.conditions[..seed].iter().any(is_the_atom) || keep(binding);
        })?;
        Ok(count)
    }

    /// Visits the bindings in which a condition, whose place it is told, is the atom's literal.
    fn join_from(
        &mut self,
        atom: AtomId,
        binding: &mut [ObjectId],
        database: &mut Database,
        mut visit: impl FnMut(usize, &[ObjectId]),
    ) -> Result<()> {
        self.drop_outdated_orders(database);
        let literal = (database.state.predicate(atom), database.state.holds(atom));
        for seed in self.seeds.iter_mut().filter(|s| (s.predicate, s.positive) == literal) {
            let (unifier, order) = match &mut seed.order {
                Some(ordered) => ordered,
                empty => {
                    let orderer = Orderer::new(&self.conjunction, &self.visible, database);
                    empty.insert(orderer.start_from(&self.conjunction.conditions[seed.condition])?)
                }
            };
            if unifier.unify(database.state.arguments(atom), binding) {
                Join(database).run(order, binding, &mut |binding: &mut [_]| {
                    visit(seed.condition, binding);
                    Ok(false)
                })?;
            }
        }
        Ok(())
    }
}

/// Whether any of the atoms is of one of the predicates.
pub(crate) fn touches(atoms: &[AtomId], predicates: &[PredicateId], database: &Database) -> bool {
    !predicates.is_empty()
        && atoms.iter().any(|&atom| predicates.contains(&database.state.predicate(atom)))
}
