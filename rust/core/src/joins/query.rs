//! Finds the bindings of a conjunction: all of them, or those that some changes have enabled.

use std::rc::Rc;

use super::bindings::Bindings;
use super::conjunction::{Condition, Conjunction, Part, Slot};
use super::database::Database;
use super::join::{Join, JoinOrder};
use super::ordering::Orderer;
use super::seeds::Seeds;
use crate::support::{Result, sorted_set};
use crate::task::{AtomId, ObjectId, PredicateId};

/// A conjunction with its joins, each ordered on first use.
pub(crate) struct Query {
    conjunction: Rc<Conjunction>,
    visible: Vec<Slot>,
    full: Option<JoinOrder>,
    seeds: Option<Seeds>,
    epoch: u32,
}

impl Query {
    /// Of the bindings that agree on the `visible` slots, the query finds at least the least.
    pub fn new(
        conjunction: impl Into<Rc<Conjunction>>,
        visible: Vec<Slot>,
        database: &Database,
    ) -> Self {
        Self {
            conjunction: conjunction.into(),
            visible,
            full: None,
            seeds: None,
            epoch: database.epoch,
        }
    }

    fn seeds(&mut self, database: &Database) -> &mut Seeds {
        self.seeds.get_or_insert_with(|| Seeds::new(&self.conjunction, &database.state))
    }

    /// The same query for one object of each of these variables, which the caller binds.
    pub fn given(&self, slots: &[Slot], database: &Database) -> Self {
        let mut conjunction = Conjunction::clone(&self.conjunction);
        conjunction.variables.retain(|(slot, _)| !slots.contains(slot));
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
            self.seeds
                .iter_mut()
                .flat_map(|seeds| &mut seeds.all)
                .for_each(|seed| seed.order = None);
        }
    }

    /// The predicates from whose atoms a join can start.
    pub fn seed_predicates(&mut self, database: &Database) -> Vec<PredicateId> {
        sorted_set(self.seeds(database).all.iter().map(|seed| seed.predicate))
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
        let keep = |binding: &[ObjectId]| {
            found.push(binding);
            false
        };
        self.run_since(changes, binding, database, keep).map(drop)
    }

    /// Like [`Self::run`]. Given `changes`, it may leave out the bindings that held before them.
    #[inline]
    pub fn run_since(
        &mut self,
        changes: Option<&[AtomId]>,
        binding: &mut [ObjectId],
        database: &mut Database,
        mut visit: impl FnMut(&[ObjectId]) -> bool,
    ) -> Result<bool> {
        let Some(changes) =
            changes.filter(|changes| !touches(changes, &self.seeds(database).unanchored, database))
        else {
            return self.run(binding, database, visit);
        };
        for &atom in changes {
            if self.join_from(atom, binding, database, |_, binding| visit(binding))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Sets `objects` to those of these `slots` in each binding, and gives how many there are.
    /// Given a `new` atom, only the bindings that need it. One that has it in several places comes
    /// once.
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
            !conjunction.conditions[..seed].iter().any(is_the_atom) && keep(binding)
        })?;
        Ok(count)
    }

    /// Visits the bindings in which a condition, whose place it is told, is the atom's literal.
    fn join_from(
        &mut self,
        atom: AtomId,
        binding: &mut [ObjectId],
        database: &mut Database,
        mut visit: impl FnMut(usize, &[ObjectId]) -> bool,
    ) -> Result<bool> {
        self.drop_outdated_orders(database);
        let literal = (database.state.predicate(atom), database.state.holds(atom));
        self.seeds(database);
        let seeds = self.seeds.iter_mut().flat_map(|seeds| &mut seeds.all);
        for seed in seeds.filter(|s| (s.predicate, s.positive) == literal) {
            let (unifier, order) = match &mut seed.order {
                Some(ordered) => ordered,
                empty => {
                    let orderer = Orderer::new(&seed.conjunction, &self.visible, database);
                    empty.insert(orderer.start_from(&seed.conjunction.conditions[seed.condition])?)
                }
            };
            let mut visit = |binding: &mut [_]| Ok(visit(seed.condition, binding));
            if unifier.unify(database.state.arguments(atom), binding)
                && Join(database).run(order, binding, &mut visit)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Whether any of the atoms is of one of the predicates.
pub(crate) fn touches(atoms: &[AtomId], predicates: &[PredicateId], database: &Database) -> bool {
    !predicates.is_empty()
        && atoms.iter().any(|&atom| predicates.contains(&database.state.predicate(atom)))
}
