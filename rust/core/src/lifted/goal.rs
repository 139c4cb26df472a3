//! Counts unmet goals: literals from an action's changes alone, other formulas by joins.

use crate::joins::{Database, Query, Scope};
use crate::support::{Result, sorted_set};
use crate::task::{
    Argument, AtomId, Formula, Influence, LiftedAtom, ObjectId, PredicateId, State, Task, Term,
};

pub(super) struct Goal {
    pub literals: Vec<(AtomId, bool)>,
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

fn intern(atom: &LiftedAtom, state: &mut State) -> AtomId {
    let objects = atom.terms.iter().map(|term| match term {
        Term::Object(object) => *object,
        Term::Variable(_) => unreachable!("a goal has no free variables"),
    });
    state.intern(atom.predicate, objects)
}

impl Goal {
    pub fn new(task: &Task, database: &mut Database) -> Result<Self> {
        let (mut literals, mut formulas, mut read) = (Vec::new(), Vec::new(), Vec::new());
        for goal in &task.goals {
            database.monitor.spend(10)?;
            if let Some((atom, positive)) = as_literal(goal) {
                literals.push((intern(atom, &mut database.state), positive));
            } else {
                let (scope, conjunction) = Scope::of(0, goal, database);
                conjunction.predicates(false, &mut read);
                formulas.push((Query::new(conjunction, Vec::new(), database), scope.binding));
            }
        }
        let literals = sorted_set(literals);
        let mut wanted = vec![[false; 2]; database.state.atom_count()];
        for &(atom, positive) in &literals {
            wanted[atom.index()][usize::from(positive)] = true;
        }
        database.state.goal_atoms =
            literals.iter().filter_map(|&(atom, value)| value.then_some(atom)).collect();
        Ok(Self { literals, wanted, formulas, formula_predicates: sorted_set(read) })
    }

    fn wants(&self, atom: AtomId, value: bool) -> bool {
        self.wanted.get(atom.index()).is_some_and(|wanted| wanted[usize::from(value)])
    }

    pub fn unmet_literals(&self, state: &State) -> impl Iterator<Item = (AtomId, bool)> {
        self.literals.iter().copied().filter(|&(atom, positive)| state.holds(atom) != positive)
    }

    /// By how much making these changes raises the number of unmet literals.
    pub fn literal_change(&self, changes: &[AtomId], state: &State) -> i32 {
        let wants = |atom, value| i32::from(self.wants(atom, value));
        changes.iter().map(|&a| wants(a, state.holds(a)) - wants(a, !state.holds(a))).sum()
    }

    pub fn unmet_formulas(&mut self, database: &mut Database) -> Result<i32> {
        let mut unmet = 0;
        for (query, binding) in &mut self.formulas {
            database.monitor.spend(1)?;
            unmet += i32::from(!query.run(binding, database, |_| true)?);
        }
        Ok(unmet)
    }

    /// The places of the task's goals that do not hold.
    pub fn open(&mut self, task: &Task, database: &mut Database) -> Result<Vec<usize>> {
        let (mut open, mut formulas) = (Vec::new(), self.formulas.iter_mut());
        for (place, goal) in task.goals.iter().enumerate() {
            database.monitor.spend(2)?;
            let holds = if let Some((atom, positive)) = as_literal(goal) {
                let atom = intern(atom, &mut database.state);
                database.state.holds(atom) == positive
            } else {
                let (query, binding) = formulas.next().expect("each goal is one or the other");
                query.run(binding, database, |_| true)?
            };
            open.extend((!holds).then_some(place));
        }
        Ok(open)
    }

    pub fn reads(&self, atom: AtomId, state: &State) -> bool {
        self.wants(atom, true)
            || self.wants(atom, false)
            || self.formula_predicates.contains(&state.predicate(atom))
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
        let mut influence = Influence::empty();
        for &(atom, positive) in &self.literals {
            let movement = Influence::RAISES_GOAL_COUNT.reversed_unless(!positive);
            if !influence.contains(movement) && fits(atom) {
                influence |= movement;
            }
        }
        influence
    }
}
