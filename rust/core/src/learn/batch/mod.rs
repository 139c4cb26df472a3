//! Evaluates a set in 64 states at once.
//!
//! The states of an example differ in a few atoms, and there are at most 64 of them. So a concept
//! is one word for each object, whose bit i says whether the object is a member in state i, and a
//! role is a word for each pair that is ever a member. An intersection is then one AND for each
//! object. Several examples are laid side by side by giving each its own objects.

mod denotation;
mod distances;
mod reading;

#[cfg(test)]
mod tests;

pub(super) use denotation::{ALL, Denotation, States, like_root};
pub(super) use reading::Reading;

use std::ops::Range;

use denotation::{Pair, Values};

use crate::sketch::{Distance, Expression, ExpressionId};
use crate::support::bits::ones_in;
use crate::support::{Monitor, Result};
use crate::task::{ObjectId, PredicateId};

/// The atoms of one predicate, each with the states in which it holds. One without arguments has a
/// row for each example.
#[derive(Clone, Default)]
pub(super) struct Atoms {
    arguments: Vec<ObjectId>,
    states: Vec<States>,
}

impl Atoms {
    pub fn push(&mut self, arguments: impl IntoIterator<Item = ObjectId>, states: States) {
        self.arguments.extend(arguments);
        self.states.push(states);
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[ObjectId], States)> {
        let arity = self.arguments.len() / self.states.len().max(1);
        (0..).zip(&self.states).map(move |(row, &s)| (&self.arguments[row * arity..][..arity], s))
    }
}

#[derive(Clone, Default)]
pub(super) struct Batch {
    pub objects: usize,
    /// The first object of each example.
    pub starts: Vec<ObjectId>,
    /// By predicate: the atoms of the states, and those of the goal.
    pub atoms: Vec<[Atoms; 2]>,
}

impl Batch {
    pub fn side_by_side<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut whole = Self::default();
        for part in parts {
            let start = whole.objects as ObjectId;
            whole.starts.push(start);
            whole.objects += part.objects;
            whole.atoms.resize(part.atoms.len().max(whole.atoms.len()), Default::default());
            for (all, own) in whole.atoms.iter_mut().flatten().zip(part.atoms.iter().flatten()) {
                all.arguments.extend(own.arguments.iter().map(|object| start + object));
                all.states.extend(&own.states);
            }
        }
        whole
    }

    fn concept(&self, members: impl Iterator<Item = (ObjectId, States)>) -> Denotation {
        let mut words = vec![0; self.objects];
        members.for_each(|(object, states)| words[object as usize] |= states);
        Denotation::Concept(words)
    }

    pub fn has_goals(&self, predicate: PredicateId) -> bool {
        !self.atoms[predicate.index()][1].states.is_empty()
    }

    /// The objects of each example.
    fn examples(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = self.starts.iter().map(|&start| start as usize);
        starts.clone().zip(starts.skip(1).chain([self.objects])).map(|(start, end)| start..end)
    }

    /// For each example, that of a feature or of the size of a set.
    pub fn readings(&self, denotation: &Denotation) -> Vec<Reading> {
        match denotation {
            Denotation::Truth(all) => {
                all.iter().map(|&s| Reading::of_count([s].into_iter())).collect()
            }
            Denotation::Number(all) => {
                all.iter().map(|values| Reading::of_values(values)).collect()
            }
            set => self.examples().map(|objects| Reading::of_count(set.words(objects))).collect(),
        }
    }

    /// It knows the constructors that the grammar uses. The others can be written with these.
    pub fn evaluate<'a>(
        &self,
        expression: &Expression,
        of: impl Fn(ExpressionId) -> &'a Denotation,
        monitor: &Monitor,
    ) -> Result<Denotation> {
        let denotation = self.denote(expression, &of);
        let read: usize = expression.operands().into_iter().map(|x| of(x).len()).sum();
        // For each word that is read or written, in the 64th part of a unit.
        let weight = match *expression {
            Expression::Distance(Distance::Role | Distance::RoleSum, _) => 120,
            Expression::Distance(..) | Expression::Toward(..) | Expression::Plus(_) => 40,
            Expression::Compose(..) | Expression::Inverse(_) | Expression::Primitive { .. } => 12,
            Expression::Some(r, _) if matches!(of(r), Denotation::Star(_)) => 8,
            _ => 1,
        };
        monitor.spend(4 + (read + denotation.len()) * weight / 64)?;
        Ok(denotation)
    }

    fn denote<'a>(
        &self,
        expression: &Expression,
        of: impl Fn(ExpressionId) -> &'a Denotation,
    ) -> Denotation {
        use Denotation::{Concept, Number, Role, Truth};
        let pairs = |role| of(role).pairs().iter();
        let both = |x, y| of(x).values().iter().zip(of(y).values());
        match *expression {
            Expression::Primitive { predicate, ref positions, in_goal } => {
                let atoms = self.atoms[predicate.index()][usize::from(in_goal)].iter();
                match positions[..] {
                    [] => Truth(atoms.map(|(_, states)| states).collect()),
                    [position] => self.concept(atoms.map(|(row, states)| (row[position], states))),
                    _ => {
                        let [from, to] = [positions[0], positions[1]];
                        let pair = |(row, states): (&[_], _)| Pair {
                            from: row[from],
                            to: row[to],
                            states,
                        };
                        Denotation::role(atoms.map(pair).collect())
                    }
                }
            }
            Expression::Top => Concept(vec![ALL; self.objects]),
            Expression::Nominal(object) => {
                self.concept(self.starts.iter().map(|start| (start + object, ALL)))
            }
            Expression::Not(x) => of(x).combined(of(x), |a, _| !a),
            Expression::And(x, y) => of(x).combined(of(y), |a, b| a & b),
            Expression::Or(x, y) => of(x).combined(of(y), |a, b| a | b),
            Expression::Diff(x, y) => of(x).combined(of(y), |a, b| a & !b),
            Expression::Some(r, c) => of(r).some(of(c).members()),
            Expression::Projection(r, position) => {
                self.concept(pairs(r).map(|pair| ([pair.from, pair.to][position], pair.states)))
            }
            Expression::Inverse(r) => {
                Denotation::role(pairs(r).map(|p| Pair { from: p.to, to: p.from, ..*p }).collect())
            }
            Expression::Restrict(r, c) => {
                let within =
                    |p: &Pair| Pair { states: p.states & of(c).members()[p.to as usize], ..*p };
                Role(pairs(r).map(within).filter(|pair| pair.states != 0).collect())
            }
            Expression::Identity(c) => {
                let pairs =
                    (0..).zip(of(c).members()).map(|(o, &states)| Pair { from: o, to: o, states });
                Role(pairs.filter(|pair| pair.states != 0).collect())
            }
            Expression::Compose(r, s) => of(r).composed(of(s)),
            Expression::Plus(r) => of(r).plus(),
            Expression::Star(r) => Denotation::Star(of(r).pairs().to_vec()),
            Expression::Toward(r, c) => distances::toward(of(r), of(c).members()),
            Expression::Empty(x) => {
                let none = |objects| !of(x).words(objects).fold(0, |any, states| any | states);
                Truth(self.examples().map(none).collect())
            }
            Expression::Count(x) => {
                Number(self.examples().map(|o| count(of(x).words(o))).collect())
            }
            Expression::Number(number) => Number(vec![[number as u32; _]; self.starts.len()]),
            Expression::Distance(kind, operands) => {
                let distance = |objects| distances::distance(kind, operands.map(&of), objects);
                Number(self.examples().map(distance).collect())
            }
            Expression::Sum(x, y) => {
                let sum =
                    |(a, b): (&Values, &Values)| std::array::from_fn(|s| a[s].saturating_add(b[s]));
                Number(both(x, y).map(sum).collect())
            }
            Expression::Less(x, y) => {
                let less = |(a, b): (&Values, &Values)| {
                    (0..a.len()).map(|state| States::from(a[state] < b[state]) << state).sum()
                };
                Truth(both(x, y).map(less).collect())
            }
            _ => unreachable!("the grammar has no {expression:?}"),
        }
    }
}

fn count(members: impl Iterator<Item = States>) -> Values {
    let (mut values, mut in_all): (Values, _) = ([0; _], 0);
    for states in members {
        in_all += u32::from(states == ALL);
        ones_in(0, if states == ALL { 0 } else { states }).for_each(|state| values[state] += 1);
    }
    values.map(|value| value + in_all)
}
