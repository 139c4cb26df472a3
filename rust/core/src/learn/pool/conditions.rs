//! Reads a precondition or a goal as literals for `query`, and finds what could make each true.

use rustc_hash::FxHashMap;

use super::catalogue::{Catalogue, Set};
use super::query::{Conjunct, Graph, Relation, Variable};
use crate::sketch::Expression;
use crate::support::{Result, sorted_set};
use crate::task::{Formula, LiftedAtom, ObjectId, PredicateId, Term, VariableId};

/// Derived predicates are opened so many levels deep, which also ends a recursive one.
const DEEPEST_AXIOM: usize = 3;

/// One part of a conjunction, which can change.
pub(super) struct Condition {
    /// `None` if no literal can say it, as with a disjunction over two objects.
    pub literal: Option<Conjunct>,
    pub ways: Vec<Way>,
}

/// A literal that an action can make true, and that helps a condition. For "all lines of the order
/// are packed" it is `packed(line)`, in the context `line-of(line, order)`.
pub(super) struct Way {
    pub predicate: PredicateId,
    pub literal: Conjunct,
    pub context: Vec<Conjunct>,
    /// Whether it lies within the condition, and so may name other objects than the action does.
    pub is_inner: bool,
}

impl Way {
    pub fn change(&self) -> (PredicateId, bool) {
        (self.predicate, self.literal.is_positive)
    }
}

/// Gives a query's variables to the terms of one schema or goal.
pub(super) struct Reader<'a, 'c> {
    sets: &'a mut Catalogue<'c>,
    variables: FxHashMap<VariableId, Variable>,
    objects: FxHashMap<ObjectId, Variable>,
    /// The first variable that is not in use.
    next: Variable,
    pub statics: Vec<Conjunct>,
    pub conditions: Vec<Condition>,
}

impl<'a, 'c> Reader<'a, 'c> {
    /// The `terms` get the first variables.
    pub fn new(terms: &[Term], sets: &'a mut Catalogue<'c>) -> Result<Self> {
        let (variables, objects, statics, conditions) = Default::default();
        let mut reader = Self { sets, variables, objects, next: 0, statics, conditions };
        for (place, term) in terms.iter().enumerate() {
            reader.variable(term)?;
            reader.next = place + 1;
        }
        Ok(reader)
    }

    pub fn variable(&mut self, term: &Term) -> Result<Variable> {
        let variable = *match *term {
            Term::Variable(own) => self.variables.entry(own).or_insert(self.next),
            Term::Object(object) => self.objects.entry(object).or_insert(self.next),
        };
        if variable == self.next {
            self.next += 1;
            // Only the domain's own constants have the same number in every task.
            if let Term::Object(object) = *term
                && (object as usize) < self.sets.symbols.constants
            {
                self.statics
                    .push(Conjunct::new(self.sets.add(Expression::Nominal(object))?, &[variable]));
            }
        }
        Ok(variable)
    }

    /// What each variable stands for, if the first ones stand for these objects.
    pub fn objects(&self, first: &[ObjectId]) -> Vec<Option<ObjectId>> {
        let mut objects = Vec::from_iter((0..self.next).map(|place| first.get(place).copied()));
        self.objects.iter().for_each(|(&object, &variable)| objects[variable] = Some(object));
        objects
    }

    /// `None` if a sketch cannot name its predicate.
    fn literal(&mut self, atom: &LiftedAtom, is_positive: bool) -> Result<Option<Conjunct>> {
        let variables = atom.terms.iter().map(|term| self.variable(term)).collect::<Result<_>>()?;
        let literal =
            Conjunct { relation: Relation::Predicate(atom.predicate), variables, is_positive };
        Ok(self.sets.symbols.has(atom.predicate).then_some(literal))
    }

    /// Adds the parts of a formula, or of its negation.
    pub fn read(&mut self, formula: &Formula, is_positive: bool) -> Result<()> {
        let literal = match (formula, is_positive) {
            (Formula::Compare(..), _) => return Ok(()),
            (Formula::Not(operand), _) => return self.read(operand, !is_positive),
            (Formula::Exists(_, body), true) => return self.read(body, true),
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                return parts.iter().try_for_each(|part| self.read(part, is_positive));
            }
            (Formula::Atom(atom), _) => self.literal(atom, is_positive)?,
            _ => self.negated_conjunction(formula, !is_positive)?,
        };
        let mut ways = Vec::new();
        self.find_ways((formula, is_positive), &[], 0, &mut ways)?;
        let is_plain = |way: &Way| Some(&way.literal) == literal.as_ref();
        ways.iter_mut().for_each(|way| way.is_inner = !is_plain(way));
        match literal {
            Some(literal) if !literal.is_fluent(self.sets) => self.statics.push(literal),
            _ if ways.is_empty() => {}
            literal => self.conditions.push(Condition { literal, ways }),
        }
        Ok(())
    }

    /// A disjunction or a universal is one literal if it speaks of at most one object.
    fn negated_conjunction(&mut self, formula: &Formula, sign: bool) -> Result<Option<Conjunct>> {
        let free = Vec::from_iter(free_variables(formula).into_iter().map(Term::Variable));
        if free.len() > 1 {
            return Ok(None);
        }
        let mut inner = Reader::new(&free, self.sets)?;
        inner.read(formula, sign)?;
        let own = inner.conditions.iter().filter_map(|condition| condition.literal.as_ref());
        let literals = Vec::from_iter(inner.statics.iter().chain(own));
        let graph = Graph::over(&[0][..free.len()], &literals, inner.sets)?;
        let set: Option<Set> = match free.is_empty() {
            true => graph.truths.first().copied(),
            false => graph.label(0, self.sets)?,
        };
        let variables = free.iter().map(|term| self.variable(term)).collect::<Result<Vec<_>>>()?;
        Ok(set.map(|set| Conjunct::new(set, &variables).negated()))
    }

    /// A static literal, as such.
    fn fixed(&mut self, formula: &Formula, is_positive: bool) -> Result<Option<Conjunct>> {
        match formula {
            Formula::Not(operand) => self.fixed(operand, !is_positive),
            Formula::Atom(atom) if !self.sets.fluent[atom.predicate.index()] => {
                self.literal(atom, is_positive)
            }
            _ => Ok(None),
        }
    }

    fn find_ways(
        &mut self,
        (formula, is_positive): (&Formula, bool),
        context: &[Conjunct],
        depth: usize,
        ways: &mut Vec<Way>,
    ) -> Result<()> {
        self.sets.monitor.spend(5)?;
        match formula {
            Formula::Compare(..) => {}
            Formula::Not(body) => self.find_ways((body, !is_positive), context, depth, ways)?,
            Formula::Exists(_, body) => {
                self.find_ways((body, is_positive), context, depth, ways)?
            }
            Formula::And(parts) | Formula::Or(parts) => {
                // A part matters where the static ones do not decide the matter.
                let (undecided, mut context) =
                    (matches!(formula, Formula::And(_)), context.to_vec());
                for part in parts {
                    context.extend(self.fixed(part, undecided)?);
                }
                for part in parts {
                    self.find_ways((part, is_positive), &context, depth, ways)?;
                }
            }
            Formula::Atom(LiftedAtom { predicate, .. }) if !self.sets.fluent[predicate.index()] => {
            }
            Formula::Atom(atom) => {
                let Some(literal) = self.literal(atom, is_positive)? else { return Ok(()) };
                let (predicate, axioms) = (atom.predicate, self.sets.task.strata.iter().flatten());
                let axioms = Vec::from_iter(axioms.filter(|axiom| axiom.head == predicate));
                for axiom in axioms.iter().filter(|_| depth < DEEPEST_AXIOM) {
                    let own = (0..).zip(literal.variables.iter().copied()).collect();
                    let outer = std::mem::replace(&mut self.variables, own);
                    self.find_ways((&axiom.body, is_positive), context, depth + 1, ways)?;
                    self.variables = outer;
                }
                if axioms.is_empty() {
                    ways.push(Way {
                        predicate,
                        literal,
                        context: context.to_vec(),
                        is_inner: true,
                    });
                }
            }
        }
        Ok(())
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
