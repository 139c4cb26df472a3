//! Compiles expressions to a graph of a few operations, in which equal subexpressions are one.
//!
//! Every set is empty on empty inputs, so a complement is a difference from the universe.
//! Inverses move down to the atoms. An existential moves through the role that it quantifies
//! over, so that compositions and closures, which can be quadratic, are seldom built.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::sketch::expression::{Distance, Expression, ExpressionId};
use crate::support::dependencies;
use crate::task::{ObjectId, PredicateId, State};

/// An operation's place in the graph. Its inputs come before it.
pub(super) type Place = usize;

/// Moving existentials can double the graph at each level of sharing, so it stops at this size.
const REWRITE_LIMIT: usize = 4096;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Atoms {
        predicate: PredicateId,
        positions: Vec<usize>,
        in_goal: bool,
    },
    /// Like the atoms of a predicate without arguments, but for the one with these.
    Atom {
        predicate: PredicateId,
        arguments: Vec<ObjectId>,
        in_goal: bool,
    },
    /// The objects that any true atom mentions.
    Mentioned,
    Constant(Option<ObjectId>),
    And(Place, Place),
    Or(Place, Place),
    Diff(Place, Place),
    Some(Place, Place),
    /// The objects from which a role leads to a concept, in any number of steps.
    Reach(Place, Place),
    /// The first concept if the second has a member, and else nothing.
    Provided(Place, Place),
    /// The pairs of a role with a member of a concept at the given position.
    Restrict(Place, Place, usize),
    Identity(Place),
    Inverse(Place),
    Product(Place, Place),
    Compose(Place, Place),
    Plus(Place),
    Toward(Place, Place),
    Count(Place),
    /// The count of `Some` of a role and a concept, which is not built.
    Covered(Place, Place),
    /// The count of C without `Some(R, D)`, from C, R, D and the count of what that takes away.
    Uncovered([Place; 4]),
    IsZero(Place),
    Distance(Distance, [Place; 3]),
    InfiniteIfEmpty(Place, Place),
    Number(u64),
    Sum(Place, Place),
    Less(Place, Place),
}

impl Operation {
    pub fn inputs(&self) -> Vec<Place> {
        use Operation::*;
        match *self {
            Atoms { .. } | Atom { .. } | Mentioned | Constant(_) | Number(_) => vec![],
            Identity(a) | Inverse(a) | Plus(a) | Count(a) | IsZero(a) => vec![a],
            And(a, b) | Or(a, b) | Diff(a, b) | Some(a, b) | Reach(a, b) | Provided(a, b) => {
                vec![a, b]
            }
            Restrict(a, b, _) | Product(a, b) | Compose(a, b) | Toward(a, b) => vec![a, b],
            InfiniteIfEmpty(a, b) | Sum(a, b) | Less(a, b) | Covered(a, b) => vec![a, b],
            Uncovered(inputs) => inputs.to_vec(),
            Distance(_, inputs) => inputs.to_vec(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Concept,
    Role,
    Number,
}

#[derive(Default)]
pub(super) struct Graph {
    pub operations: IndexSet<Operation, FxBuildHasher>,
    pub sorts: Vec<Sort>,
    /// The place of each expression.
    pub places: Vec<Place>,
    pub top: Place,
    inverses: FxHashMap<Place, Place>,
    existentials: FxHashMap<(Place, Place), Place>,
}

impl Graph {
    pub fn new(expressions: &[Expression], state: &State) -> Self {
        let mut graph = Self::default();
        graph.top = graph.add(state.universe.map_or(Operation::Mentioned, |predicate| {
            Operation::Atoms { predicate, positions: vec![0], in_goal: false }
        }));
        for expression in expressions {
            let place = graph.compile(expression, state);
            graph.places.push(place);
        }
        graph
    }

    /// What `outputs` depend on, themselves included, with inputs before their readers.
    pub fn dependencies(&self, outputs: &[Place]) -> Vec<Place> {
        dependencies(outputs, |place| self.operations[place].inputs())
    }

    pub(super) fn add(&mut self, operation: Operation) -> Place {
        use Operation::*;
        let sort = match &operation {
            Atoms { positions, .. } if positions.len() == 2 => Sort::Role,
            And(a, _) | Or(a, _) | Diff(a, _) => self.sorts[*a],
            Restrict(..) | Identity(_) | Inverse(_) | Product(..) => Sort::Role,
            Compose(..) | Plus(_) | Toward(..) => Sort::Role,
            Number(_) | Sum(..) | Less(..) | Covered(..) | Uncovered(_) => Sort::Number,
            Count(_) | IsZero(_) | Distance(..) | InfiniteIfEmpty(..) => Sort::Number,
            Atoms { .. } | Atom { .. } | Mentioned | Constant(_) => Sort::Concept,
            Some(..) | Reach(..) | Provided(..) => Sort::Concept,
        };
        let (place, is_new) = self.operations.insert_full(operation);
        if is_new {
            self.sorts.push(sort);
        }
        place
    }

    fn compile(&mut self, expression: &Expression, state: &State) -> Place {
        let at = |id: ExpressionId| self.places[id];
        let operation = match *expression {
            Expression::Primitive { predicate, ref positions, in_goal } => {
                let atoms =
                    self.add(Operation::Atoms { predicate, positions: positions.clone(), in_goal });
                if !positions.is_empty() {
                    return atoms;
                }
                Operation::Count(atoms)
            }
            Expression::Top => return self.top,
            Expression::Bottom => Operation::Constant(None),
            Expression::Nominal(object) => Operation::Constant(Some(object)),
            Expression::AllPairs => Operation::Product(self.top, self.top),
            Expression::Not(x) => return self.complement(at(x)),
            Expression::And(x, y) if self.sorts[at(x)] == Sort::Number => {
                let [x, y] = [at(x), at(y)].map(|operand| self.complement(operand));
                Operation::IsZero(self.add(Operation::Sum(x, y)))
            }
            Expression::Or(x, y) if self.sorts[at(x)] == Sort::Number => {
                let sum = self.add(Operation::Sum(at(x), at(y)));
                Operation::IsZero(self.add(Operation::IsZero(sum)))
            }
            Expression::Holds { predicate, ref arguments, in_goal } => {
                let arguments = arguments.clone();
                Operation::Count(self.add(Operation::Atom { predicate, arguments, in_goal }))
            }
            Expression::Number(number) => Operation::Number(number),
            Expression::Sum(x, y) => Operation::Sum(at(x), at(y)),
            Expression::Less(x, y) => Operation::Less(at(x), at(y)),
            Expression::SameNumber(x, y) => {
                let [below, above] =
                    [(at(x), at(y)), (at(y), at(x))].map(|(a, b)| self.add(Operation::Less(a, b)));
                Operation::IsZero(self.add(Operation::Sum(below, above)))
            }
            Expression::And(x, y) => return self.intersection(at(x), at(y)),
            Expression::Or(x, y) => Operation::Or(at(x), at(y)),
            Expression::Diff(x, y) => Operation::Diff(at(x), at(y)),
            Expression::Some(r, c) => return self.some(at(r), at(c)),
            Expression::All(r, c) => return self.all(at(r), at(c)),
            Expression::Subset(r, s) => return self.subset(at(r), at(s)),
            Expression::Equal(r, s) => {
                let (r, s) = (at(r), at(s));
                Operation::And(self.subset(r, s), self.subset(s, r))
            }
            Expression::Projection(r, position) => {
                let role = if position == 0 { at(r) } else { self.inverse(at(r)) };
                return self.some(role, self.top);
            }
            Expression::Inverse(r) => return self.inverse(at(r)),
            Expression::Compose(r, s) => Operation::Compose(at(r), at(s)),
            Expression::Plus(r) => Operation::Plus(at(r)),
            Expression::Star(r) => {
                let closure = self.add(Operation::Plus(at(r)));
                Operation::Or(closure, self.add(Operation::Identity(self.top)))
            }
            Expression::Restrict(r, c) => Operation::Restrict(at(r), at(c), 1),
            Expression::Identity(c) => Operation::Identity(at(c)),
            Expression::Toward(r, c) => Operation::Toward(at(r), at(c)),
            Expression::Empty(x) => {
                let set = at(x);
                let cheaper = self.turned_round(set, state).or_else(|| self.tally(set, state));
                Operation::IsZero(cheaper.unwrap_or(set))
            }
            Expression::Inclusion(x, y) => {
                Operation::IsZero(self.add(Operation::Diff(at(x), at(y))))
            }
            Expression::Count(x) => {
                let set = at(x);
                return self.tally(set, state).unwrap_or_else(|| self.add(Operation::Count(set)));
            }
            Expression::Distance(kind, operands) => Operation::Distance(kind, operands.map(at)),
            Expression::InfiniteIfEmpty(n, x) => Operation::InfiniteIfEmpty(at(n), at(x)),
        };
        self.add(operation)
    }

    /// X, if `place` is the complement of X.
    fn complemented(&self, place: Place) -> Option<Place> {
        let Operation::Diff(whole, part) = self.operations[place] else { return None };
        (whole == self.top || self.operations[whole] == Operation::Product(self.top, self.top))
            .then_some(part)
    }

    pub(super) fn complement(&mut self, place: Place) -> Place {
        if let Some(operand) = self.complemented(place) {
            return operand;
        }
        let operation = match self.sorts[place] {
            Sort::Concept => Operation::Diff(self.top, place),
            Sort::Role => Operation::Diff(self.add(Operation::Product(self.top, self.top)), place),
            Sort::Number => Operation::IsZero(place),
        };
        self.add(operation)
    }

    pub(super) fn intersection(&mut self, a: Place, b: Place) -> Place {
        match (self.complemented(a), self.complemented(b)) {
            _ if a == self.top => b,
            _ if b == self.top => a,
            (_, Some(b)) => self.add(Operation::Diff(a, b)),
            (Some(a), _) => self.add(Operation::Diff(b, a)),
            _ => self.add(Operation::And(a.min(b), a.max(b))),
        }
    }

    fn all(&mut self, role: Place, concept: Place) -> Place {
        let outside = self.complement(concept);
        let exceptions = self.some(role, outside);
        self.complement(exceptions)
    }

    fn subset(&mut self, role: Place, other: Place) -> Place {
        let extra = self.add(Operation::Diff(role, other));
        let exceptions = self.some(extra, self.top);
        self.complement(exceptions)
    }

    pub(super) fn inverse(&mut self, role: Place) -> Place {
        use Operation::*;
        if let Option::Some(&known) = self.inverses.get(&role) {
            return known;
        }
        let operation = match self.operations[role].clone() {
            Atoms { predicate, mut positions, in_goal } => {
                positions.reverse();
                Atoms { predicate, positions, in_goal }
            }
            And(r, s) => And(self.inverse(r), self.inverse(s)),
            Or(r, s) => Or(self.inverse(r), self.inverse(s)),
            Diff(r, s) => Diff(self.inverse(r), self.inverse(s)),
            Restrict(r, c, position) => Restrict(self.inverse(r), c, 1 - position),
            Identity(c) => Identity(c),
            Product(c, d) => Product(d, c),
            Compose(r, s) => Compose(self.inverse(s), self.inverse(r)),
            Plus(r) => Plus(self.inverse(r)),
            _ => Inverse(role),
        };
        let inverse = self.add(operation);
        self.inverses.extend([(role, inverse), (inverse, role)]);
        inverse
    }

    pub(super) fn some(&mut self, role: Place, concept: Place) -> Place {
        if let Some(&known) = self.existentials.get(&(role, concept)) {
            return known;
        }
        let place = self
            .move_existential(role, concept)
            .unwrap_or_else(|| self.add(Operation::Some(role, concept)));
        self.existentials.insert((role, concept), place);
        place
    }

    fn move_existential(&mut self, role: Place, concept: Place) -> Option<Place> {
        if self.operations.len() + self.existentials.len() > REWRITE_LIMIT {
            return None;
        }
        Some(match self.operations[role].clone() {
            Operation::Atoms { predicate, mut positions, in_goal } if concept == self.top => {
                positions.pop();
                self.add(Operation::Atoms { predicate, positions, in_goal })
            }
            Operation::Or(r, s) => {
                let operation = match self.operations[r] {
                    Operation::Plus(step)
                        if self.operations[s] == Operation::Identity(self.top) =>
                    {
                        Operation::Reach(step, concept)
                    }
                    _ => Operation::Or(self.some(r, concept), self.some(s, concept)),
                };
                self.add(operation)
            }
            Operation::Restrict(r, sources, 0) => {
                let related = self.some(r, concept);
                self.intersection(sources, related)
            }
            Operation::Restrict(r, targets, _) => {
                let targets = self.intersection(targets, concept);
                self.some(r, targets)
            }
            Operation::Identity(members) => self.intersection(members, concept),
            Operation::Product(sources, targets) => {
                let targets = self.intersection(targets, concept);
                self.add(Operation::Provided(sources, targets))
            }
            Operation::Compose(r, s) => {
                let middle = self.some(s, concept);
                self.some(r, middle)
            }
            Operation::Plus(r) => {
                let last_step = self.some(r, concept);
                self.add(Operation::Reach(r, last_step))
            }
            _ => return None,
        })
    }
}
