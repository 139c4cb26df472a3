//! Counts unmet goals: literals from an action's changes alone, other formulas by joins.

use std::rc::Rc;

use crate::influence::{Argument, Influence};
use crate::joins::Database;
use crate::joins::Query;
use crate::joins::Scope;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};
use crate::task::{Formula, LiftedAtom, ObjectId, PredicateId, Task, Term};

pub(super) struct Goal {
    pub literals: Vec<(AtomId, bool)>,
    pub atoms: Vec<AtomId>,
    /// By atom: whether the goal wants it false, and whether it wants it true.
    wanted: Vec<[bool; 2]>,
    formulas: Vec<(Query, Vec<ObjectId>)>,
    /// The predicates that those formulas read.
    pub formula_predicates: Vec<PredicateId>,
}

fn as_literal(formula: &Formula) -> Option<(&LiftedAtom, bool)> {
    match formula {
        Formula::Atom(atom) => Some((atom, true)),
        Formula::Not(operand) => as_literal(operand).map(|(atom, positive)| (atom, !positive)),
        _ => None,
    }
}

impl Goal {
    pub fn new(task: &Task, database: &mut Database, monitor: &Monitor) -> Result<Self, Stop> {
        let (mut literals, mut formulas, mut read) = (Vec::new(), Vec::new(), Vec::new());
        for goal in &task.goals {
            monitor.spend(10)?;
            if let Some((atom, positive)) = as_literal(goal) {
                let objects = atom.terms.iter().map(|term| match term {
                    Term::Object(object) => *object,
                    Term::Variable(_) => unreachable!("a goal has no free variables"),
                });
                literals.push((database.state.intern(atom.predicate, objects), positive));
            } else {
                let mut scope = Scope::default();
                let conjunction = Rc::new(scope.conjunction(&[], goal, true, database));
                conjunction.predicates(false, &mut read);
                formulas.push((Query::new(&conjunction, Vec::new(), database), scope.binding));
            }
        }
        literals.sort_unstable();
        literals.dedup();
        read.sort_unstable();
        read.dedup();
        let mut wanted = vec![[false; 2]; database.state.atom_count()];
        for &(atom, positive) in &literals {
            wanted[atom.index()][usize::from(positive)] = true;
        }
        Ok(Self {
            atoms: literals.iter().filter(|literal| literal.1).map(|literal| literal.0).collect(),
            literals,
            wanted,
            formulas,
            formula_predicates: read,
        })
    }

    #[inline]
    fn wants(&self, atom: AtomId, value: bool) -> bool {
        self.wanted.get(atom.index()).is_some_and(|wanted| wanted[usize::from(value)])
    }

    pub fn unmet_literals(&self, state: &State) -> impl Iterator<Item = (AtomId, bool)> {
        self.literals.iter().copied().filter(|&(atom, positive)| state.holds(atom) != positive)
    }

    /// By how much making these changes raises the number of unmet literals.
    #[inline]
    pub fn literal_change(&self, changes: &[AtomId], state: &State) -> i32 {
        changes.iter().map(|&atom| self.change_by(atom, !state.holds(atom))).sum()
    }

    /// The same for one atom, which gets this value.
    #[inline]
    pub fn change_by(&self, atom: AtomId, value: bool) -> i32 {
        i32::from(self.wants(atom, !value)) - i32::from(self.wants(atom, value))
    }

    pub fn unmet_formulas(
        &mut self,
        database: &mut Database,
        monitor: &Monitor,
    ) -> Result<i32, Stop> {
        let mut unmet = 0;
        for (query, binding) in &mut self.formulas {
            monitor.spend(1)?;
            unmet += i32::from(!query.is_satisfiable(binding, database, monitor)?);
        }
        Ok(unmet)
    }

    #[inline]
    pub fn reads(&self, atom: AtomId, state: &State) -> bool {
        self.wants(atom, true)
            || self.wants(atom, false)
            || self.formula_predicates.contains(&state.predicate(atom))
    }

    /// How the number of unmet literals can move when this atom becomes true.
    pub fn literal_influence(&self, atom: AtomId) -> Influence {
        let values = [false, true].into_iter().filter(|&value| self.wants(atom, value));
        values.fold(Influence::NONE, |all, value| {
            all | Influence::RAISES_GOAL_COUNT.reversed_unless(!value)
        })
    }

    /// How the goal count can move when such an atom becomes true.
    pub fn influence(
        &self,
        predicate: PredicateId,
        arguments: &[Argument],
        state: &State,
    ) -> Influence {
        if self.formula_predicates.contains(&predicate) {
            return Influence::RAISES_GOAL_COUNT.either_way();
        }
        let fits = |atom| {
            state.predicate(atom) == predicate
                && arguments.iter().zip(state.arguments(atom)).all(|(a, &object)| a.admits(object))
        };
        let mut influence = Influence::NONE;
        for &(atom, positive) in &self.literals {
            let movement = Influence::RAISES_GOAL_COUNT.reversed_unless(!positive);
            if !influence.covers(movement) && fits(atom) {
                influence |= movement;
            }
        }
        influence
    }
}
