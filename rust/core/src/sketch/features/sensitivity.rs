//! Works out, for every state at once, how the graph's values can move when an atom becomes true.
//!
//! The atom is followed up the graph as an element that an operation may gain or lose. The other
//! operand stops what it can never let through: `goal(at) \ at` sees only the atoms in the goal.

use super::denotation::Denotation;
use super::envelope::Envelopes;
use super::graph::{Operation, Place, Sort};
use super::network::Network;
use crate::sketch::expression::Distance;
use crate::task::{Argument, PredicateId};

/// What is known of an element. A concept's has `Any` in second place.
type Shape<'a> = [Argument<'a>; 2];

const UNKNOWN: Shape = [Argument::Any; 2];

/// What an operation may gain and lose. For a number: whether it may rise and fall.
#[derive(Clone, Copy, Default)]
pub(super) struct Movement<'a> {
    pub gain: Option<Shape<'a>>,
    pub loss: Option<Shape<'a>>,
}

impl<'a> Movement<'a> {
    fn gaining(shape: Shape<'a>) -> Self {
        Self { gain: Some(shape), loss: None }
    }

    fn is_some(&self) -> bool {
        self.gain.is_some() || self.loss.is_some()
    }

    fn reversed(self) -> Self {
        Self { gain: self.loss, loss: self.gain }
    }

    fn map(self, change: impl Fn(Shape<'a>) -> Shape<'a>) -> Self {
        Self { gain: self.gain.map(&change), loss: self.loss.map(&change) }
    }

    fn blurred(self) -> Self {
        self.map(|_| UNKNOWN)
    }

    fn filter(self, keep: impl Fn(&Shape<'a>) -> bool) -> Self {
        Self { gain: self.gain.filter(&keep), loss: self.loss.filter(&keep) }
    }

    fn or(self, other: Self) -> Self {
        let either = |a: Option<Shape<'a>>, b: Option<Shape<'a>>| match (a, b) {
            (Some(a), Some(b)) => {
                Some([0, 1].map(|i| if a[i] == b[i] { a[i] } else { Argument::Any }))
            }
            _ => a.or(b),
        };
        Self { gain: either(self.gain, other.gain), loss: either(self.loss, other.loss) }
    }
}

/// Whether a set has an element of this shape.
fn has_such(set: &Denotation, shape: &Shape) -> bool {
    match (set.sort, *shape) {
        (_, UNKNOWN) => set.value > 0,
        (Sort::Concept, [Argument::One(object), _]) => set.has(object),
        (_, [Argument::One(a), Argument::One(b)]) => set.contains((a, b)),
        (_, [Argument::One(a), b]) => set.successors.of(a).iter().any(|&other| b.admits(other)),
        (Sort::Role, [a, Argument::One(b)]) => {
            set.predecessors.of(b).iter().any(|&other| a.admits(other))
        }
        (_, [a, b]) => set.elements().any(|(first, second)| a.admits(first) && b.admits(second)),
    }
}

/// Whether a set has every element of this shape, where that is quick to tell.
fn has_all_such(set: &Denotation, shape: &Shape) -> bool {
    match (set.sort, *shape) {
        (Sort::Concept, [Argument::One(object), _]) => set.has(object),
        (Sort::Concept, [Argument::Among(objects), _]) => objects.ones().all(|o| set.has(o as u32)),
        (_, [Argument::One(a), Argument::One(b)]) => set.contains((a, b)),
        _ => false,
    }
}

/// The movement of each operation, by its place.
pub(super) fn movements<'a>(
    network: &Network,
    envelopes: &Envelopes,
    predicate: PredicateId,
    arguments: &[Argument<'a>],
) -> Vec<Movement<'a>> {
    let mut all = vec![Movement::default(); network.denotations.len()];
    for &place in network.dependents(predicate).iter().filter(|&&place| network.fluent[place]) {
        all[place] = match network.graph.operations[place] {
            Operation::Atoms { predicate: read, ref positions, .. } if read == predicate => {
                let argument = |i: usize| positions.get(i).and_then(|&p| arguments.get(p)).copied();
                Movement::gaining([0, 1].map(|i| argument(i).unwrap_or(Argument::Any)))
            }
            Operation::Atom { predicate: read, arguments: ref wanted, .. }
                if read == predicate
                    && arguments.iter().zip(wanted).all(|(a, &object)| a.admits(object)) =>
            {
                Movement::gaining(UNKNOWN)
            }
            Operation::Mentioned => Movement::gaining(UNKNOWN),
            ref operation if all[place].is_some() => movement(operation, &all, network, envelopes),
            _ => continue,
        };
        if all[place].is_some() {
            // Its readers may move too. What they do is worked out when their turn comes.
            for &(reader, _) in &network.readers[place] {
                all[reader] = Movement::gaining(UNKNOWN);
            }
        }
    }
    all
}

fn movement<'a>(
    operation: &Operation,
    of: &[Movement<'a>],
    network: &Network,
    envelopes: &Envelopes,
) -> Movement<'a> {
    let fixed = |place: Place| (!network.fluent[place]).then(|| &network.denotations[place]);
    let may_be_in = |place, shape: &Shape| {
        envelopes.admit(place, shape) && fixed(place).is_none_or(|set| has_such(set, shape))
    };
    let inside = |a: Place, b| of[a].filter(|shape| may_be_in(b, shape));
    let outside = |a: Place, b| of[a].filter(|s| fixed(b).is_none_or(|set| !has_all_such(set, s)));
    let restricted = |role: Place, concept: Place, position: usize| {
        let pairs = of[role].filter(|pair| may_be_in(concept, &[pair[position], Argument::Any]));
        let members = of[concept].map(|[member, any]| [[member, any], [any, member]][position]);
        pairs.or(members.filter(|pair| may_be_in(role, pair)))
    };
    match *operation {
        Operation::Atoms { .. }
        | Operation::Atom { .. }
        | Operation::Mentioned
        | Operation::Constant(_)
        | Operation::Number(_) => Movement::default(),
        Operation::Sum(a, b) => of[a].or(of[b]),
        Operation::Less(a, b) => of[a].reversed().or(of[b]),
        Operation::And(a, b) => inside(a, b).or(inside(b, a)),
        Operation::Or(a, b) => outside(a, b).or(outside(b, a)),
        Operation::Diff(a, b) => outside(a, b).or(inside(b, a).reversed()),
        Operation::Some(r, c) => restricted(r, c, 1).map(|[from, _]| [from, Argument::Any]),
        Operation::Covered(r, c) => restricted(r, c, 1).blurred(),
        Operation::Uncovered([whole, r, c, _]) => {
            let taken =
                restricted(r, c, 1).filter(|&[from, _]| may_be_in(whole, &[from, Argument::Any]));
            of[whole].or(taken.reversed()).blurred()
        }
        Operation::Restrict(r, c, position) => restricted(r, c, position),
        Operation::Identity(c) => of[c].map(|[member, _]| [member, member]),
        Operation::Inverse(r) => of[r].map(|[from, to]| [to, from]),
        Operation::Compose(r, s) => {
            let left = of[r].filter(|&[_, middle]| may_be_in(s, &[middle, Argument::Any]));
            let right = of[s].filter(|&[middle, _]| may_be_in(r, &[Argument::Any, middle]));
            let left = left.map(|[from, _]| [from, Argument::Any]);
            left.or(right.map(|[_, to]| [Argument::Any, to]))
        }
        Operation::Reach(a, b) | Operation::Provided(a, b) | Operation::Product(a, b) => {
            of[a].or(of[b]).blurred()
        }
        Operation::Plus(x) | Operation::Count(x) => of[x].blurred(),
        Operation::IsZero(x) => of[x].reversed().blurred(),
        Operation::Toward(r, c) => {
            let any = of[r].or(of[c]).blurred();
            any.or(any.reversed())
        }
        Operation::Distance(kind, [from, along, to]) => {
            let shortening = match kind {
                Distance::Concept | Distance::Role => of[from].or(of[to]),
                Distance::ConceptSum => of[from].or(of[to].reversed()),
                Distance::RoleSum => of[from].reversed().or(of[to]),
            };
            shortening.or(of[along]).reversed().blurred()
        }
        Operation::InfiniteIfEmpty(n, x) => of[n].or(of[x].reversed()).blurred(),
    }
}
