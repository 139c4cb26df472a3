//! Compiles formulas, and gives each of their variables and constants a slot.
//!
//! Every binder gets fresh slots, whatever the task calls its variables. So in
//! `(exists (?x - switch) ...)` followed by `(forall (?x - lamp) ...)` the two are different slots,
//! and a slot has one meaning and one range for good. A quantified variable is followed by a spare
//! slot, for [`super::seeds`].

use std::rc::Rc;

use super::conjunction::{Condition, Conjunction, Part, Pattern, Slot};
use super::database::{Database, Range};
use crate::support::sorted_set;
use crate::task::{Argument, Formula, LiftedAtom, ObjectId, Term, VariableId};

/// The slots of one schema, axiom or goal. The first variables to be bound get the slots from 0.
#[derive(Default)]
pub(crate) struct Scope {
    /// The variables that can be named here, the innermost last.
    visible: Vec<(VariableId, Slot)>,
    constants: Vec<Slot>,
    /// By slot: the objects that a variable can take. A constant has none.
    ranges: Vec<Option<Range>>,
    pub binding: Vec<ObjectId>,
}

impl Scope {
    /// A new scope, with the bindings of its first so many variables that make a formula true.
    pub fn of(variables: usize, formula: &Formula, database: &mut Database) -> (Self, Conjunction) {
        let (mut scope, variables) = (Self::default(), Vec::from_iter(0..variables as VariableId));
        let conjunction = scope.conjunction(&variables, formula, true, database);
        (scope, conjunction)
    }

    fn fresh_slot(&mut self, object: ObjectId) -> Slot {
        self.ranges.push(None);
        self.binding.push(object);
        self.binding.len() - 1
    }

    fn declare(&mut self, variables: &[VariableId]) -> Vec<Slot> {
        let slots: Vec<_> = variables.iter().map(|_| self.fresh_slot(0)).collect();
        self.visible.extend(variables.iter().copied().zip(slots.iter().copied()));
        slots
    }

    /// Runs `compile`, and then forgets the names of the variables that it bound.
    pub fn enclosed<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.visible.len();
        let compiled = compile(self);
        self.visible.truncate(outer);
        compiled
    }

    fn slot(&mut self, term: Term) -> Slot {
        match term {
            Term::Variable(variable) => {
                let binder = self.visible.iter().rfind(|(name, _)| *name == variable);
                binder.expect("a variable is used only under its binder").1
            }
            Term::Object(object) => {
                let known = self.constants.iter().find(|&&slot| self.binding[slot] == object);
                known.copied().unwrap_or_else(|| {
                    let slot = self.fresh_slot(object);
                    self.constants.push(slot);
                    slot
                })
            }
        }
    }

    pub fn pattern(&mut self, atom: &LiftedAtom) -> Pattern {
        let slots = atom.terms.iter().map(|&term| self.slot(term)).collect();
        Pattern { predicate: atom.predicate, slots }
    }

    /// What a slot can hold.
    pub fn argument(&self, slot: Slot) -> Argument<'_> {
        match &self.ranges[slot] {
            Some(range) => Argument::Among(range),
            None => Argument::One(self.binding[slot]),
        }
    }

    /// The bindings of `variables` that give `formula` the truth value `positive`. The variables
    /// can still be named afterwards, as an action's effects name its parameters.
    pub fn conjunction(
        &mut self,
        variables: &[VariableId],
        formula: &Formula,
        positive: bool,
        database: &mut Database,
    ) -> Conjunction {
        let mut variables = self.declare(variables);
        let mut conditions = Vec::new();
        self.flatten(formula, positive, &mut variables, &mut conditions, database);
        // Static tests of one variable, such as its type, become its range.
        let ranged = |slot: Slot| {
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
            (slot, Rc::clone(self.ranges[slot].insert(database.range(tests))))
        };
        Conjunction { variables: variables.into_iter().map(ranged).collect(), conditions }
    }

    fn flatten(
        &mut self,
        formula: &Formula,
        positive: bool,
        variables: &mut Vec<Slot>,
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
                return self.enclosed(|scope| {
                    for &variable in bound {
                        variables.extend(scope.declare(&[variable]));
                        scope.fresh_slot(0);
                    }
                    scope.flatten(body, true, variables, conditions, database);
                });
            }
            (Formula::Atom(atom), _) => (Part::Atom(self.pattern(atom)), positive),
            (&Formula::Compare(a, order, b), _) => {
                (Part::Compare(self.slot(a), order, self.slot(b)), positive)
            }
            (Formula::And(operands) | Formula::Or(operands), _) => {
                let case = |operand| self.conjunction(&[], operand, positive, database);
                (Part::AnyOf(operands.iter().map(case).collect()), true)
            }
            (Formula::Exists(..), false) => {
                (Part::AnyOf(vec![self.conjunction(&[], formula, true, database)]), false)
            }
        };
        let inputs = sorted_set(match &part {
            Part::Atom(pattern) => pattern.slots.clone(),
            Part::Compare(a, _, b) => vec![*a, *b],
            Part::AnyOf(cases) => cases.iter().flat_map(Conjunction::inputs).collect(),
        });
        conditions.push(Condition { part, positive, inputs });
    }
}
