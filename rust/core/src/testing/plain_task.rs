//! A task's meaning, read off its definition by trying every binding.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::task::{ActionLabel, Fact, Formula, LiftedAtom, ObjectId, Task, Term, VariableId};

/// The true atoms, static and derived ones included.
pub(crate) type PlainState = BTreeSet<Fact>;
/// The objects of the variables in scope, the innermost last.
pub(crate) type Assignment = Vec<(VariableId, ObjectId)>;
type Successors = Rc<Vec<(ActionLabel, PlainState)>>;

pub(crate) struct PlainTask {
    pub task: Task,
    pub initial: PlainState,
    known: RefCell<BTreeMap<PlainState, Successors>>,
}

fn object(term: Term, assignment: &Assignment) -> ObjectId {
    match term {
        Term::Object(object) => object,
        Term::Variable(name) => assignment.iter().rfind(|pair| pair.0 == name).unwrap().1,
    }
}

fn ground(atom: &LiftedAtom, assignment: &Assignment) -> Fact {
    (atom.predicate, atom.terms.iter().map(|&term| object(term, assignment)).collect())
}

fn as_literal(goal: &Formula) -> Option<(Fact, bool)> {
    match goal {
        Formula::Atom(atom) => Some((ground(atom, &Vec::new()), true)),
        Formula::Not(operand) => as_literal(operand).map(|(fact, value)| (fact, !value)),
        _ => None,
    }
}

impl PlainTask {
    pub fn new(task: &Task) -> Self {
        let mut facts = PlainState::new();
        for (predicate, arguments) in &task.facts {
            match task.arities[predicate.index()] {
                0 => drop(facts.insert((*predicate, Vec::new()))),
                arity => facts.extend(arguments.chunks(arity).map(|row| (*predicate, row.into()))),
            }
        }
        let mut plain =
            Self { task: task.clone(), initial: PlainState::new(), known: RefCell::default() };
        plain.initial = plain.derive(facts);
        plain
    }

    /// Every extension of `outer` by these variables, in lexicographic order.
    pub fn assignments(&self, variables: &[VariableId], outer: &Assignment) -> Vec<Assignment> {
        variables.iter().fold(vec![outer.clone()], |all, &variable| {
            let objects = 0..self.task.objects as ObjectId;
            let extend = |start: Assignment| {
                objects.clone().map(move |object| [&start[..], &[(variable, object)]].concat())
            };
            all.into_iter().flat_map(extend).collect()
        })
    }

    pub fn holds(&self, formula: &Formula, state: &PlainState, assignment: &Assignment) -> bool {
        match formula {
            Formula::Atom(atom) => state.contains(&ground(atom, assignment)),
            &Formula::Compare(a, order, b) => {
                object(a, assignment).cmp(&object(b, assignment)) == order
            }
            Formula::Not(operand) => !self.holds(operand, state, assignment),
            Formula::And(parts) => parts.iter().all(|part| self.holds(part, state, assignment)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part, state, assignment)),
            Formula::Exists(variables, body) => {
                self.assignments(variables, assignment).iter().any(|a| self.holds(body, state, a))
            }
        }
    }

    /// The objects for the first `count` variables that make `formula` true.
    pub fn bindings(&self, count: usize, formula: &Formula, state: &PlainState) -> Vec<Vec<u32>> {
        let all = self.assignments(&Vec::from_iter(0..count as u32), &Vec::new());
        let holding = all.into_iter().filter(|assignment| self.holds(formula, state, assignment));
        holding.map(|assignment| assignment.into_iter().map(|pair| pair.1).collect()).collect()
    }

    fn derive(&self, mut state: PlainState) -> PlainState {
        state.retain(|fact| !self.task.strata.iter().flatten().any(|axiom| axiom.head == fact.0));
        for stratum in &self.task.strata {
            let mut size = usize::MAX;
            while size != state.len() {
                size = state.len();
                for axiom in stratum {
                    let arity = self.task.arities[axiom.head.index()];
                    let heads = self.bindings(arity, &axiom.body, &state);
                    state.extend(heads.into_iter().map(|arguments| (axiom.head, arguments)));
                }
            }
        }
        state
    }

    fn apply(&self, schema: usize, arguments: &[ObjectId], state: &PlainState) -> PlainState {
        let parameters = (0..).zip(arguments.iter().copied()).collect();
        let (mut successor, mut adds) = (state.clone(), Vec::new());
        for effect in &self.task.schemas[schema].effects {
            for assignment in self.assignments(&effect.variables, &parameters) {
                if self.holds(&effect.condition, state, &assignment) {
                    adds.extend(effect.adds.iter().map(|atom| ground(atom, &assignment)));
                    for atom in &effect.deletes {
                        successor.remove(&ground(atom, &assignment));
                    }
                }
            }
        }
        successor.extend(adds);
        self.derive(successor)
    }

    pub fn successors(&self, state: &PlainState) -> Successors {
        let compute = || {
            let mut successors = Vec::new();
            for (number, schema) in self.task.schemas.iter().enumerate() {
                for arguments in self.bindings(schema.parameters, &schema.precondition, state) {
                    let successor = self.apply(number, &arguments, state);
                    successors.push(([&[number as u32], &arguments[..]].concat(), successor));
                }
            }
            Rc::new(successors)
        };
        Rc::clone(self.known.borrow_mut().entry(state.clone()).or_insert_with(compute))
    }

    /// The atoms that the goal asks to be true.
    pub fn goal_atoms(&self) -> PlainState {
        self.task.goals.iter().filter_map(as_literal).filter(|l| l.1).map(|l| l.0).collect()
    }

    /// A literal that is asked for twice counts once.
    pub fn unmet_goals(&self, state: &PlainState) -> usize {
        let unmet = self.task.goals.iter().filter(|goal| !self.holds(goal, state, &Vec::new()));
        let (literals, formulas): (Vec<_>, Vec<_>) =
            unmet.map(as_literal).partition(Option::is_some);
        BTreeSet::from_iter(literals).len() + formulas.len()
    }

    /// The states that `start` reaches, nearest first, until there are more than `most`.
    pub fn reachable(&self, start: &PlainState, most: usize) -> Vec<PlainState> {
        let (mut states, mut seen) = (vec![start.clone()], BTreeSet::from([start.clone()]));
        let mut next = 0;
        while next < states.len() && states.len() <= most {
            let successors = self.successors(&states[next]);
            let new = successors.iter().filter(|(_, state)| seen.insert(state.clone()));
            states.extend(new.map(|(_, state)| state.clone()));
            next += 1;
        }
        states
    }

    /// `None` unless each action is applicable in its turn.
    pub fn after(&self, start: &PlainState, actions: &[ActionLabel]) -> Option<PlainState> {
        actions.iter().try_fold(start.clone(), |state, action| {
            Some(self.successors(&state).iter().find(|step| step.0 == *action)?.1.clone())
        })
    }

    pub fn is_plan(&self, actions: &[ActionLabel]) -> bool {
        self.after(&self.initial, actions).is_some_and(|state| self.unmet_goals(&state) == 0)
    }

    pub fn is_solvable(&self, start: &PlainState) -> bool {
        self.reachable(start, usize::MAX).iter().any(|state| self.unmet_goals(state) == 0)
    }
}
