//! Derived predicates, kept up to date from the atoms that change.
//!
//! It is "delete and rederive" (Gupta, Mumick and Subrahmanian, SIGMOD 1993). When an atom toggles,
//! joins from it find the derived atoms that may gain or lose a derivation: those are *in doubt*.
//! Stratum by stratum, the true ones among them are first withdrawn, with all that rests on them.
//! Then each is tested afresh. Without the first step, `reachable(a)` and `reachable(b)` would keep
//! each other true after the only door to both has closed.

use std::collections::BTreeSet;

use crate::joins::{Bindings, Condition, Conjunction, Database, Part, Query, Range, Scope, Slot};
use crate::support::{Result, sorted_set};
use crate::task::{AtomId, Axiom, Formula, ObjectId, PredicateId, Task, cancel_pairs};

/// In the initial state, disjunctions are multiplied out up to so many joins.
const MOST_CASES: usize = 64;

/// One axiom, as a test of a given atom.
struct Derivation {
    /// The objects that each argument can be.
    ranges: Vec<(Slot, Range)>,
    body: Query,
    binding: Vec<ObjectId>,
}

/// One conjunction of a body, at any depth. The body changes its truth only if some such does.
struct Trigger {
    head: PredicateId,
    query: Query,
    binding: Vec<ObjectId>,
    /// Whether its holding speaks for the head, as it does under an even number of negations.
    supports: bool,
}

#[derive(Default)]
struct Predicate {
    arity: usize,
    stratum: usize,
    derivations: Vec<Derivation>,
    /// The triggers that start from its atoms.
    readers: Vec<usize>,
    /// The heads of the axioms that mention it, and what its own axioms mention.
    dependents: Vec<PredicateId>,
    inputs: Vec<PredicateId>,
}

#[derive(Default)]
pub(super) struct Axioms {
    predicates: Vec<Predicate>,
    triggers: Vec<Trigger>,
    /// Each with its stratum.
    doubtful: BTreeSet<(usize, AtomId)>,
    found: Bindings,
    /// While the initial state is worked out, atoms toggle at the root, where joins have indexes.
    is_at_start: bool,
}

impl Axioms {
    /// Adds the derived atoms to the initial state.
    pub fn new(task: &Task, database: &mut Database) -> Result<Self> {
        if task.strata.is_empty() {
            return Ok(Self::default());
        }
        let mut axioms = Self { is_at_start: true, ..Self::default() };
        let predicate = |&arity| Predicate { arity, ..Predicate::default() };
        axioms.predicates = task.arities.iter().map(predicate).collect();
        for (stratum, own) in task.strata.iter().enumerate() {
            let heads = sorted_set(own.iter().map(|axiom| axiom.head));
            heads.iter().for_each(|head| axioms.predicates[head.index()].stratum = stratum);
            for axiom in own {
                axioms.add(axiom, &heads, database)?;
            }
            axioms.settle(&mut Vec::new(), database)?;
        }
        Ok(Self { is_at_start: false, ..axioms })
    }

    /// Compiles an axiom, and puts in doubt what it may derive from the atoms so far.
    fn add(&mut self, axiom: &Axiom, peers: &[PredicateId], database: &mut Database) -> Result<()> {
        database.monitor.spend(200)?;
        let Axiom { head, ref body } = *axiom;
        self.note_inputs(head, body);
        let arity = self.predicates[head.index()].arity;
        let (scope, mut body) = Scope::of(arity, body, database);
        let mut binding = scope.binding;
        for case in body.relaxed_cases(MOST_CASES, &|_| true, &database.state) {
            self.found.reset(0..arity);
            let mut query = Query::new(case, (0..arity).collect(), database);
            query.find(None, &mut binding, database, &mut self.found)?;
            self.doubt_found(head, false, database)?;
        }
        let mut conjunctions = Vec::new();
        gather(&body, &Conjunction::default(), true, peers, database, &mut conjunctions);
        for (mut conjunction, supports) in conjunctions {
            let inputs = sorted_set(conjunction.conditions.iter().flat_map(|c| c.inputs.clone()));
            conjunction.variables.retain(|(slot, _)| *slot < arity || inputs.contains(slot));
            let mut query = Query::new(conjunction, (0..arity).collect(), database);
            for predicate in query.seed_predicates(database) {
                self.predicates[predicate.index()].readers.push(self.triggers.len());
            }
            self.triggers.push(Trigger { head, query, binding: binding.clone(), supports });
        }
        let ranges = body.variables.drain(..arity).collect();
        let body = Query::new(body, Vec::new(), database);
        self.predicates[head.index()].derivations.push(Derivation { ranges, body, binding });
        Ok(())
    }

    fn note_inputs(&mut self, head: PredicateId, body: &Formula) {
        body.for_each_literal(true, &mut |input, _| {
            self.predicates[head.index()].inputs.push(input);
            self.predicates[input.index()].dependents.push(head);
        });
    }

    pub fn is_empty(&self) -> bool {
        self.predicates.is_empty()
    }

    pub fn derives(&self, predicate: PredicateId) -> bool {
        self.predicates.get(predicate.index()).is_some_and(|own| !own.derivations.is_empty())
    }

    /// The derived predicates that an atom of this one can change.
    pub fn dependents(&self, predicate: PredicateId) -> Vec<PredicateId> {
        self.closure(vec![predicate], |each| &each.dependents)
    }

    /// All that these derived predicates depend on.
    pub fn inputs(&self, derived: &[PredicateId]) -> Vec<PredicateId> {
        self.closure(derived.to_vec(), |each| &each.inputs)
    }

    fn closure(
        &self,
        mut pending: Vec<PredicateId>,
        next: fn(&Predicate) -> &[PredicateId],
    ) -> Vec<PredicateId> {
        let mut reached = BTreeSet::new();
        while let Some(own) = pending.pop().and_then(|last| self.predicates.get(last.index())) {
            pending.extend(next(own).iter().filter(|&&other| reached.insert(other)));
        }
        reached.into_iter().collect()
    }

    /// Whether toggling the atom can change a derived one.
    pub fn reads(&self, predicate: PredicateId) -> bool {
        self.predicates.get(predicate.index()).is_some_and(|own| !own.readers.is_empty())
    }

    /// Makes the `changes` in the database's state, and adds to them the derived atoms that change.
    pub fn apply(&mut self, changes: &mut Vec<AtomId>, database: &mut Database) -> Result<()> {
        self.doubtful.clear();
        changes.iter().try_for_each(|&atom| self.toggle(atom, database))?;
        let mut derived = Vec::new();
        self.settle(&mut derived, database)?;
        cancel_pairs(&mut derived);
        changes.extend(derived);
        Ok(())
    }

    /// Decides all that is in doubt, and lists each toggle.
    fn settle(&mut self, toggles: &mut Vec<AtomId>, database: &mut Database) -> Result<()> {
        while let Some(&(stratum, _)) = self.doubtful.first() {
            let mut suspects = Vec::new();
            while let Some(atom) = self.take_doubtful(stratum) {
                suspects.push((stratum, atom));
                if database.state.holds(atom) {
                    toggles.push(atom);
                    self.toggle(atom, database)?;
                }
            }
            self.doubtful.extend(suspects);
            while let Some(atom) = self.take_doubtful(stratum) {
                if !database.state.holds(atom) && self.is_derivable(atom, database)? {
                    toggles.push(atom);
                    self.toggle(atom, database)?;
                }
            }
        }
        Ok(())
    }

    fn take_doubtful(&mut self, stratum: usize) -> Option<AtomId> {
        self.doubtful.first().filter(|first| first.0 == stratum)?;
        self.doubtful.pop_first().map(|(_, atom)| atom)
    }

    fn is_derivable(&mut self, atom: AtomId, database: &mut Database) -> Result<bool> {
        let derivations = &mut self.predicates[database.state.predicate(atom).index()].derivations;
        for Derivation { ranges, body, binding } in derivations {
            database.monitor.spend(4)?;
            binding[..ranges.len()].copy_from_slice(database.state.arguments(atom));
            if ranges.iter().all(|(slot, range)| range.contains(binding[*slot] as usize))
                && body.run(binding, database, |_| true)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Joins from the atom before and after: those find what stops holding, and what begins to.
    fn toggle(&mut self, atom: AtomId, database: &mut Database) -> Result<()> {
        self.doubt_from(atom, true, database)?;
        if self.is_at_start {
            database.commit(&[atom]);
        } else {
            database.state.flip(atom);
        }
        self.doubt_from(atom, false, database)
    }

    fn doubt_from(&mut self, atom: AtomId, is_lost: bool, database: &mut Database) -> Result<()> {
        let predicate = database.state.predicate(atom).index();
        for place in 0..self.predicates.get(predicate).map_or(0, |own| own.readers.len()) {
            database.monitor.spend(2)?;
            let Trigger { head, ref mut query, ref mut binding, supports } =
                self.triggers[self.predicates[predicate].readers[place]];
            self.found.reset(0..self.predicates[head.index()].arity);
            query.find(Some(&[atom]), binding, database, &mut self.found)?;
            self.doubt_found(head, is_lost == supports, database)?;
        }
        Ok(())
    }

    /// Puts in doubt those of the atoms in `self.found` that have this truth value.
    fn doubt_found(
        &mut self,
        head: PredicateId,
        value: bool,
        database: &mut Database,
    ) -> Result<()> {
        let Database { state, monitor, .. } = database;
        while let Some(arguments) = self.found.next(monitor)? {
            monitor.spend(2)?;
            let atom = state.intern(head, arguments.iter().copied());
            if state.holds(atom) == value {
                self.doubtful.insert((self.predicates[head.index()].stratum, atom));
            }
        }
        Ok(())
    }
}

/// Lists what the triggers join for a conjunction and those within it: its own literals, with the
/// static conditions `around` it. Each comes with whether it `supports` the head.
///
/// A negated atom of the stratum's `peers`, as in "all that it needs is ready", must not hide a
/// change of the other literals, since that atom may rest on the very head. So it gets a join of
/// its own.
fn gather(
    conjunction: &Conjunction,
    around: &Conjunction,
    supports: bool,
    peers: &[PredicateId],
    database: &Database,
    all: &mut Vec<(Conjunction, bool)>,
) {
    let with = |base: &Conjunction, keep: &dyn Fn(&Condition) -> bool| {
        let mut more = base.clone();
        more.conditions.extend(conjunction.conditions.iter().filter(|c| keep(c)).cloned());
        more
    };
    let is_fluent = |condition: &Condition| condition.is_fluent(&database.state);
    let is_plain = |Condition { part, positive, .. }: &Condition| matches!(part, Part::Atom(atom) if *positive || !peers.contains(&atom.predicate));
    let mut fixed = with(around, &|condition| !is_fluent(condition));
    fixed.variables.extend(conjunction.variables.iter().cloned());
    let literals = with(&fixed, &|condition| is_fluent(condition) && is_plain(condition));
    for condition in conjunction.conditions.iter().filter(|c| is_fluent(c) && !is_plain(c)) {
        let Part::AnyOf(cases) = &condition.part else {
            all.push((with(&literals, &|other| std::ptr::eq(other, condition)), supports));
            continue;
        };
        for case in cases {
            gather(case, &fixed, supports == condition.positive, peers, database, all);
        }
    }
    all.push((literals, supports));
}
