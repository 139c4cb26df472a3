//! Reads the precondition of an action as a list of literals, for `query`.

use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, Set};
use super::query::{Conjunct, Relation, Variable, concept_of};
use crate::sketch::Expression;
use crate::support::{Result, sorted_set};
use crate::task::{Formula, LiftedAtom, Term, VariableId};

/// Gives a query's variables to the terms of one schema.
pub(super) struct Reader<'a, 'c> {
    sets: &'a mut Catalogue<'c>,
    variables: FxHashMap<VariableId, Variable>,
    /// The first variable that is not in use.
    pub next: Variable,
    pub literals: Vec<Conjunct>,
}

impl<'a, 'c> Reader<'a, 'c> {
    pub fn new(next: Variable, sets: &'a mut Catalogue<'c>) -> Self {
        Self { sets, variables: FxHashMap::default(), next, literals: Vec::new() }
    }

    /// Makes the terms of an effect stand for these variables.
    pub fn unify(&mut self, atom: &LiftedAtom, variables: &[Variable]) -> Result<()> {
        for (term, &variable) in atom.terms.iter().zip(variables) {
            match *term {
                Term::Variable(own) => drop(self.variables.insert(own, variable)),
                Term::Object(_) => self.name(term, variable)?,
            }
        }
        Ok(())
    }

    fn name(&mut self, term: &Term, variable: Variable) -> Result<()> {
        // Only the domain's own constants have the same number in every task.
        if let Term::Object(object) = *term
            && (object as usize) < self.sets.symbols.constants
        {
            self.literals
                .push(Conjunct::new(self.sets.add(Expression::Nominal(object))?, &[variable]));
        }
        Ok(())
    }

    fn variable(&mut self, term: &Term) -> Result<Variable> {
        let variable = match *term {
            Term::Variable(own) => *self.variables.entry(own).or_insert(self.next),
            Term::Object(_) => self.next,
        };
        self.next += usize::from(variable == self.next);
        self.name(term, variable)?;
        Ok(variable)
    }

    /// Adds the literals of a formula, or of its negation. A disjunction or a universal becomes one
    /// literal if it speaks of one object, and is left out if not.
    pub fn read(&mut self, formula: &Formula, is_positive: bool) -> Result<()> {
        match (formula, is_positive) {
            (Formula::Atom(atom), _) if atom.predicate.index() >= self.sets.symbols.predicates => {}
            (Formula::Atom(atom), _) => {
                let variables = atom.terms.iter().map(|term| self.variable(term));
                let variables = variables.collect::<Result<_>>()?;
                let relation = Relation::Predicate(atom.predicate);
                self.literals.push(Conjunct { relation, variables, is_positive });
            }
            (Formula::Compare(..), _) => {}
            (Formula::Not(operand), _) => self.read(operand, !is_positive)?,
            (Formula::Exists(_, body), true) => self.read(body, true)?,
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                parts.iter().try_for_each(|part| self.read(part, is_positive))?;
            }
            // The rest is the negation of a conjunction.
            _ => {
                if let [own] = free_variables(formula)[..]
                    && let Some(set) = self.as_concept(formula, !is_positive, own)?
                {
                    let variable = self.variable(&Term::Variable(own))?;
                    self.literals
                        .push(Conjunct { is_positive: false, ..Conjunct::new(set, &[variable]) });
                }
            }
        }
        Ok(())
    }

    fn as_concept(
        &mut self,
        formula: &Formula,
        positive: bool,
        own: VariableId,
    ) -> Result<Option<Set>> {
        let mut inner = Reader::new(1, self.sets);
        inner.variables.insert(own, 0);
        inner.read(formula, positive)?;
        concept_of(&Vec::from_iter(&inner.literals), 0, inner.sets)
    }
}

fn free_variables(formula: &Formula) -> Vec<VariableId> {
    let of_term = |term: &Term| match *term {
        Term::Variable(variable) => Some(variable),
        Term::Object(_) => None,
    };
    sorted_set(match formula {
        Formula::Atom(atom) => atom.terms.iter().filter_map(of_term).collect(),
        Formula::Compare(a, _, b) => [a, b].into_iter().filter_map(of_term).collect(),
        Formula::Not(operand) => free_variables(operand),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().flat_map(free_variables).collect(),
        Formula::Exists(bound, body) => {
            free_variables(body).into_iter().filter(|variable| !bound.contains(variable)).collect()
        }
    })
}
