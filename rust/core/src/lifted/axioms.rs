//! Derived predicates: each stratum is run to its fixpoint, joining only from new atoms.

use crate::joins::{Bindings, Database, Query, Scope};
use crate::support::{Result, sorted_set};
use crate::task::{AtomId, Axiom, Formula, ObjectId, PredicateId, Task};

struct Derivation {
    head: PredicateId,
    arity: usize,
    body: Query,
    binding: Vec<ObjectId>,
}

pub(super) struct Axioms {
    strata: Vec<Vec<Derivation>>,
    derived: Vec<PredicateId>,
    found: Bindings,
}

/// One derivation for each case of a disjunctive body, so that joins can start inside it.
fn compile(axiom: &Axiom, arity: usize, database: &mut Database) -> Vec<Derivation> {
    let mut cases = vec![axiom.body.clone()];
    if let Formula::And(parts) = &axiom.body
        && let Some((Formula::Or(alternatives), guards)) = parts.split_last()
    {
        let guarded = |case: &Formula| Formula::And([guards, std::slice::from_ref(case)].concat());
        cases = alternatives.iter().map(guarded).collect();
    }
    let derivation = |case: &Formula| {
        let (scope, body) = Scope::of(arity, case, database);
        let body = Query::new(body, (0..arity).collect(), database);
        Derivation { head: axiom.head, arity, body, binding: scope.binding }
    };
    cases.iter().map(derivation).collect()
}

impl Axioms {
    pub fn new(task: &Task, database: &mut Database) -> Self {
        let derived = sorted_set(task.strata.iter().flatten().map(|axiom| axiom.head));
        let mut derivations =
            |axiom: &Axiom| compile(axiom, task.arities[axiom.head.index()], database);
        let stratum = |axioms: &Vec<Axiom>| axioms.iter().flat_map(&mut derivations).collect();
        let strata = task.strata.iter().map(stratum).collect();
        Self { strata, derived, found: Bindings::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.derived.is_empty()
    }

    pub fn derives(&self, predicate: PredicateId) -> bool {
        self.derived.binary_search(&predicate).is_ok()
    }

    /// Enters the node with these flips, after putting right those of derived atoms.
    pub fn enter(&mut self, flips: &mut Vec<AtomId>, database: &mut Database) -> Result<()> {
        flips.retain(|&atom| !self.derives(database.state.predicate(atom)));
        for &predicate in &self.derived {
            flips.extend(database.state.root_atoms_of(predicate));
        }
        database.monitor.spend(flips.len())?;
        database.state.enter(flips);
        for stratum in &mut self.strata {
            let mut last_round: Option<Vec<AtomId>> = None;
            while last_round.as_ref().is_none_or(|atoms| !atoms.is_empty()) {
                let mut new = Vec::new();
                for Derivation { head, arity, body, binding } in stratum.iter_mut() {
                    self.found.reset(0..*arity);
                    body.find(last_round.as_deref(), binding, database, &mut self.found)?;
                    while let Some(arguments) = self.found.next(database.monitor)? {
                        database.monitor.spend(1)?;
                        let atom = database.state.intern(*head, arguments.iter().copied());
                        if !database.state.holds(atom) {
                            database.state.flip(atom);
                            new.push(atom);
                        }
                    }
                }
                last_round = Some(new);
            }
        }
        flips.clear();
        flips.extend(database.state.flips());
        Ok(())
    }
}
