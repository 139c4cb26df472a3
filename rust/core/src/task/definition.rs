//! A lifted planning task, with numbers for names.
//!
//! There are no types here: a type is a static unary predicate, which the conditions test.

use std::cmp::Ordering;

/// An object, numbered from 0.
pub type ObjectId = u32;

/// A variable. It means its innermost binder: a quantifier, an effect, a schema or an axiom.
pub type VariableId = u32;

/// A predicate, by its place in [`Task::arities`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PredicateId(pub u32);

impl PredicateId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A ground atom, spelled out.
pub type Fact = (PredicateId, Vec<ObjectId>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Variable(VariableId),
    Object(ObjectId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiftedAtom {
    pub predicate: PredicateId,
    /// As many terms as its arity.
    pub terms: Vec<Term>,
}

/// A first-order condition. A universal is a negated existential.
#[derive(Clone, Debug)]
pub enum Formula {
    Atom(LiftedAtom),
    /// Whether the number of the first object is equal to that of the second, or less.
    Compare(Term, Ordering, Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    /// Some objects for the variables make the formula true.
    Exists(Vec<VariableId>, Box<Formula>),
}

/// For all `variables` that meet `condition` before the action: delete, then add.
#[derive(Clone, Debug)]
pub struct Effect {
    pub variables: Vec<VariableId>,
    /// The condition, over those variables and the schema's parameters.
    pub condition: Formula,
    pub adds: Vec<LiftedAtom>,
    /// What becomes false, unless it is also added.
    pub deletes: Vec<LiftedAtom>,
}

/// An action schema. A ground action is labelled by the schema's place and its arguments.
#[derive(Clone, Debug)]
pub struct Schema {
    /// The parameters are the variables `0..parameters`.
    pub parameters: usize,
    pub precondition: Formula,
    pub effects: Vec<Effect>,
}

/// Derives `head` of the variables `0..arity` wherever `body` holds.
#[derive(Clone, Debug)]
pub struct Axiom {
    pub head: PredicateId,
    pub body: Formula,
}

#[derive(Clone, Debug)]
pub struct Task {
    pub objects: usize,
    pub arities: Vec<usize>,
    /// The static unary predicate that holds of every object.
    pub universe: PredicateId,
    /// The initial facts: for a predicate, its arguments laid end to end. A nullary predicate
    /// is true if it is listed.
    pub facts: Vec<(PredicateId, Vec<ObjectId>)>,
    /// The action schemas, in the order in which successors are generated.
    pub schemas: Vec<Schema>,
    /// The axioms. A stratum negates only what earlier strata derive.
    pub strata: Vec<Vec<Axiom>>,
    /// The top-level goals, all of which must hold.
    pub goals: Vec<Formula>,
}

impl LiftedAtom {
    /// The one position at which it differs from another atom of its predicate.
    pub(crate) fn moved_position(&self, other: &Self) -> Option<usize> {
        let mut differing =
            (0..self.terms.len()).filter(|&p| other.terms.get(p) != Some(&self.terms[p]));
        differing.next().filter(|_| self.predicate == other.predicate && differing.next().is_none())
    }
}

impl Formula {
    /// That a fact has this truth value.
    pub(crate) fn literal(predicate: PredicateId, arguments: &[ObjectId], value: bool) -> Self {
        let terms = arguments.iter().copied().map(Term::Object).collect();
        let atom = Self::Atom(LiftedAtom { predicate, terms });
        if value { atom } else { Self::Not(Box::new(atom)) }
    }

    /// Calls `visit` with each predicate, and whether the formula needs it true there.
    pub(crate) fn for_each_literal(
        &self,
        positive: bool,
        visit: &mut impl FnMut(PredicateId, bool),
    ) {
        match self {
            Self::Atom(atom) => visit(atom.predicate, positive),
            Self::Compare(..) => {}
            Self::Not(operand) => operand.for_each_literal(!positive, visit),
            Self::Exists(_, body) => body.for_each_literal(positive, visit),
            Self::And(operands) | Self::Or(operands) => {
                for operand in operands {
                    operand.for_each_literal(positive, visit);
                }
            }
        }
    }
}

impl Task {
    pub(crate) fn is_derived(&self, predicate: PredicateId) -> bool {
        self.strata.iter().flatten().any(|axiom| axiom.head == predicate)
    }

    fn effects(&self) -> impl Iterator<Item = &Effect> {
        self.schemas.iter().flat_map(|schema| &schema.effects)
    }

    /// For each predicate, whether its atoms can change.
    pub(crate) fn fluent_predicates(&self) -> Vec<bool> {
        let mut fluent = vec![false; self.arities.len()];
        for atom in self.effects().flat_map(|e| e.adds.iter().chain(&e.deletes)) {
            fluent[atom.predicate.index()] = true;
        }
        for axiom in self.strata.iter().flatten() {
            fluent[axiom.head.index()] = true;
        }
        fluent
    }

    /// For each predicate, whether a condition or the goal needs it false, directly or through
    /// axioms.
    pub(crate) fn predicates_needed_false(&self) -> Vec<bool> {
        let preconditions = self.schemas.iter().map(|schema| &schema.precondition);
        let mut pending: Vec<_> = preconditions.chain(&self.goals).map(|f| (f, true)).collect();
        // A plan may need an effect not to happen, so its condition counts both ways.
        pending.extend(self.effects().flat_map(|e| [(&e.condition, true), (&e.condition, false)]));
        let mut needed = vec![[false; 2]; self.arities.len()];
        while let Some((formula, positive)) = pending.pop() {
            formula.for_each_literal(positive, &mut |predicate, positive| {
                if !std::mem::replace(&mut needed[predicate.index()][usize::from(positive)], true) {
                    let axioms = self.strata.iter().flatten();
                    let deriving = axioms.filter(|axiom| axiom.head == predicate);
                    pending.extend(deriving.map(|axiom| (&axiom.body, positive)));
                }
            });
        }
        needed.into_iter().map(|[when_false, _]| when_false).collect()
    }
}
