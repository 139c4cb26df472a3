//! Conditions in the form that joins run on: conjunctions of literals over slots.

use super::database::{Database, Range};
use crate::influence::Argument;
use crate::state::State;
use crate::task::{Formula, LiftedAtom, ObjectId, PredicateId, Term, VariableId};

/// A place in a binding. Variables come first. Constants get slots too, which hold them from
/// the start, so that reading a term needs no branch.
pub(super) type Slot = usize;

#[derive(Clone)]
pub(super) struct Pattern {
    pub predicate: PredicateId,
    pub slots: Vec<Slot>,
}

impl Pattern {
    #[inline]
    pub fn arguments(&self, binding: &[ObjectId]) -> impl Iterator<Item = ObjectId> + Clone {
        self.slots.iter().map(|&slot| binding[slot])
    }
}

#[derive(Clone)]
pub(super) enum Part {
    Atom(Pattern),
    Equal(Slot, Slot),
    AnyOf(Vec<Conjunction>),
}

#[derive(Clone)]
pub(super) struct Condition {
    pub part: Part,
    pub positive: bool,
    /// The slots that must be bound before it can be tested.
    pub inputs: Vec<Slot>,
}

/// There are objects for `variables`, each within its range, that meet every condition.
#[derive(Clone)]
pub(super) struct Conjunction {
    pub variables: Vec<(Slot, Range)>,
    pub conditions: Vec<Condition>,
}

impl Conjunction {
    /// The slots that it reads and does not bind.
    pub fn inputs(&self) -> impl Iterator<Item = Slot> {
        let slots = self.conditions.iter().flat_map(|c| c.inputs.iter().copied());
        slots.filter(|&slot| self.range(slot).is_none())
    }

    pub fn range(&self, slot: Slot) -> Option<&Range> {
        let mut variables = self.variables.iter();
        variables.find(|(own, _)| *own == slot).map(|(_, range)| range)
    }

    /// Its own literals that can change, each with its place among the conditions and its sign.
    pub fn fluent_literals<'a>(
        &'a self,
        state: &'a State,
    ) -> impl Iterator<Item = (usize, &'a Pattern, bool)> {
        self.conditions.iter().enumerate().filter_map(|(place, condition)| match &condition.part {
            Part::Atom(pattern) if state.is_fluent(pattern.predicate) => {
                Some((place, pattern, condition.positive))
            }
            _ => None,
        })
    }

    pub fn is_flat(&self) -> bool {
        !self.conditions.iter().any(|condition| matches!(condition.part, Part::AnyOf(_)))
    }

    /// The same without its negative fluent literals.
    pub fn relaxed(&self, state: &State) -> Self {
        let mut relaxed = self.clone();
        relaxed.conditions.retain(|condition| match &condition.part {
            Part::Atom(pattern) => condition.positive || !state.is_fluent(pattern.predicate),
            _ => true,
        });
        relaxed
    }

    /// Adds the predicates that it reads to `read`: only those within nested conditions, or all.
    pub fn predicates(&self, nested_only: bool, read: &mut Vec<PredicateId>) {
        for condition in &self.conditions {
            match &condition.part {
                Part::Atom(pattern) if !nested_only => read.push(pattern.predicate),
                Part::AnyOf(cases) => cases.iter().for_each(|case| case.predicates(false, read)),
                _ => {}
            }
        }
    }
}

/// The slots of one schema, axiom or goal.
pub(super) struct Scope {
    variables: usize,
    pub binding: Vec<ObjectId>,
}

impl Scope {
    pub fn new(variables: usize) -> Self {
        Self { variables, binding: vec![0; variables] }
    }

    fn slot(&mut self, term: Term) -> Slot {
        match term {
            Term::Variable(variable) => variable as Slot,
            Term::Object(object) => {
                let known = self.binding[self.variables..].iter().position(|&o| o == object);
                known.map(|place| self.variables + place).unwrap_or_else(|| {
                    self.binding.push(object);
                    self.binding.len() - 1
                })
            }
        }
    }

    pub fn pattern(&mut self, atom: &LiftedAtom) -> Pattern {
        Pattern {
            predicate: atom.predicate,
            slots: atom.terms.iter().map(|&term| self.slot(term)).collect(),
        }
    }

    /// What a slot can hold, where `binders` bind the variables.
    pub fn argument<'a>(&self, slot: Slot, binders: [&'a Conjunction; 2]) -> Argument<'a> {
        if slot >= self.variables {
            return Argument::One(self.binding[slot]);
        }
        let range = binders.iter().find_map(|binder| binder.range(slot));
        range.map_or(Argument::Any, |range| Argument::Among(range))
    }

    /// The bindings of `variables` that give `formula` the truth value `positive`.
    pub fn conjunction(
        &mut self,
        variables: &[VariableId],
        formula: &Formula,
        positive: bool,
        database: &mut Database,
    ) -> Conjunction {
        let mut variables = variables.to_vec();
        let mut conditions = Vec::new();
        self.flatten(formula, positive, &mut variables, &mut conditions, database);
        let ranged = |variable| {
            let slot = variable as Slot;
            let mut tests = Vec::new();
            conditions.retain(|condition| match &condition.part {
                Part::Atom(Pattern { predicate, slots })
                    if *slots == [slot] && !database.state.is_fluent(*predicate) =>
                {
                    tests.push((*predicate, condition.positive));
                    false
                }
                _ => true,
            });
            (slot, database.range(tests))
        };
        Conjunction { variables: variables.into_iter().map(ranged).collect(), conditions }
    }

    fn flatten(
        &mut self,
        formula: &Formula,
        positive: bool,
        variables: &mut Vec<VariableId>,
        conditions: &mut Vec<Condition>,
        database: &mut Database,
    ) {
        let (part, positive) = match (formula, positive) {
            (Formula::Not(operand), _) => {
                return self.flatten(operand, !positive, variables, conditions, database);
            }
            (Formula::And(operands), true) | (Formula::Or(operands), false) => {
                for operand in operands {
                    self.flatten(operand, positive, variables, conditions, database);
                }
                return;
            }
            (Formula::Exists(bound, body), true) => {
                variables.extend(bound);
                return self.flatten(body, true, variables, conditions, database);
            }
            (Formula::Atom(atom), _) => (Part::Atom(self.pattern(atom)), positive),
            (Formula::Equal(a, b), _) => (Part::Equal(self.slot(*a), self.slot(*b)), positive),
            (Formula::And(operands) | Formula::Or(operands), _) => {
                let case = |operand| self.conjunction(&[], operand, positive, database);
                (Part::AnyOf(operands.iter().map(case).collect()), true)
            }
            (Formula::Exists(bound, body), false) => {
                (Part::AnyOf(vec![self.conjunction(bound, body, true, database)]), false)
            }
        };
        let mut inputs = match &part {
            Part::Atom(pattern) => pattern.slots.clone(),
            Part::Equal(a, b) => vec![*a, *b],
            Part::AnyOf(cases) => cases.iter().flat_map(Conjunction::inputs).collect(),
        };
        inputs.sort_unstable();
        inputs.dedup();
        conditions.push(Condition { part, positive, inputs });
    }
}
