//! Evaluates a set in 64 states at once.
//!
//! The states of an example differ in a few atoms, and there are at most 64 of them. So a concept is
//! one word for each object, whose bit i says whether the object is a member in state i, and a role
//! is a word for each pair that is ever a member. An intersection is then one AND for each object.
//! Several examples are laid side by side by giving each its own objects.

use crate::sketch::{Expression, ExpressionId};
use crate::support::Word;
use crate::task::ObjectId;

/// Some of an example's states. Its root is the lowest bit, and the unused bits repeat the root.
pub(super) type States = Word;

pub(super) const ALL: States = States::MAX;

/// All states if the root is among these, and else none.
#[inline(always)]
pub(super) fn like_root(states: States) -> States {
    (states & 1).wrapping_neg()
}

/// The atoms of one predicate, each with the states in which it holds.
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

    /// The states in which any of them holds.
    pub fn any(&self) -> States {
        self.states.iter().fold(0, |all, states| all | states)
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

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Pair {
    pub from: ObjectId,
    pub to: ObjectId,
    pub states: States,
}

impl Pair {
    fn ends(&self) -> (ObjectId, ObjectId) {
        (self.from, self.to)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Denotation {
    Concept(Vec<States>),
    /// Sorted, and without a pair that is never a member.
    Role(Vec<Pair>),
    /// The reflexive and transitive closure of a role. It is never built, so only `some` takes it.
    Star(Vec<Pair>),
    /// Every pair of objects of one example. This too is only for `some`.
    AllPairs,
}

impl Denotation {
    fn role(mut pairs: Vec<Pair>) -> Self {
        pairs.retain(|pair| pair.states != 0);
        pairs.sort_unstable_by_key(Pair::ends);
        pairs.dedup_by(|next, kept| {
            let is_same = next.ends() == kept.ends();
            kept.states |= if is_same { next.states } else { 0 };
            is_same
        });
        Self::Role(pairs)
    }

    pub fn members(&self) -> &[States] {
        match self {
            Self::Concept(members) => members,
            _ => &[],
        }
    }

    pub fn pairs(&self) -> &[Pair] {
        match self {
            Self::Role(pairs) | Self::Star(pairs) => pairs,
            _ => &[],
        }
    }

    pub fn len(&self) -> usize {
        self.members().len() + self.pairs().len()
    }

    /// For each possible member, the states in which it is one.
    pub fn words(&self) -> impl Iterator<Item = States> {
        self.members().iter().copied().chain(self.pairs().iter().map(|pair| pair.states))
    }

    fn combined(&self, other: &Self, operation: impl Fn(States, States) -> States) -> Self {
        if let (Self::Concept(left), Self::Concept(right)) = (self, other) {
            return Self::Concept(left.iter().zip(right).map(|(&a, &b)| operation(a, b)).collect());
        }
        let (mut pairs, mut others) = (Vec::new(), other.pairs().iter().peekable());
        let alone = |pair: &Pair| Pair { states: operation(0, pair.states), ..*pair };
        for pair in self.pairs() {
            while let Some(earlier) = others.next_if(|other| other.ends() < pair.ends()) {
                pairs.push(alone(earlier));
            }
            let same = others.next_if(|other| other.ends() == pair.ends());
            let states = operation(pair.states, same.map_or(0, |other| other.states));
            pairs.push(Pair { states, ..*pair });
        }
        pairs.extend(others.map(alone));
        pairs.retain(|pair| pair.states != 0);
        Self::Role(pairs)
    }

    fn composed(&self, next: &Self) -> Self {
        let (mut pairs, next) = (Vec::new(), next.pairs());
        for first in self.pairs() {
            let start = next.partition_point(|second| second.from < first.to);
            for second in next[start..].iter().take_while(|second| second.from == first.to) {
                pairs.push(Pair { states: first.states & second.states, to: second.to, ..*first });
            }
        }
        Self::role(pairs)
    }

    fn plus(&self) -> Self {
        let (mut closure, mut newest) = (self.clone(), self.clone());
        while newest.len() > 0 {
            newest = newest.composed(self).combined(&closure, |a, b| a & !b);
            closure = closure.combined(&newest, |a, b| a | b);
        }
        closure
    }

    fn some(&self, targets: &[States]) -> Self {
        let Self::Star(pairs) = self else {
            let mut members = vec![0; targets.len()];
            for pair in self.pairs() {
                members[pair.from as usize] |= pair.states & targets[pair.to as usize];
            }
            return Self::Concept(members);
        };
        let mut members = targets.to_vec();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            // A chain that is numbered either way round takes one pass.
            for pair in pairs.iter().chain(pairs.iter().rev()) {
                let new = pair.states & members[pair.to as usize] & !members[pair.from as usize];
                members[pair.from as usize] |= new;
                has_grown |= new != 0;
            }
        }
        Self::Concept(members)
    }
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

    fn all_if_any(&self, members: &[States]) -> Denotation {
        let (mut words, mut end) = (members.to_vec(), members.len());
        for start in self.starts.iter().rev().map(|&start| start as usize) {
            words[start..end].fill(members[start..end].iter().fold(0, |any, states| any | states));
            end = start;
        }
        Denotation::Concept(words)
    }

    /// It knows the constructors that the pool uses.
    pub fn evaluate<'a>(
        &self,
        expression: &Expression,
        of: impl Fn(ExpressionId) -> &'a Denotation,
    ) -> Denotation {
        let pairs = |role| of(role).pairs().iter();
        match *expression {
            Expression::Primitive { predicate, ref positions, in_goal } => {
                let atoms = self.atoms[predicate.index()][usize::from(in_goal)].iter();
                match positions[..] {
                    [from, to] => {
                        let pairs = atoms.map(|(row, states)| Pair {
                            from: row[from],
                            to: row[to],
                            states,
                        });
                        Denotation::role(pairs.collect())
                    }
                    _ => self.concept(atoms.map(|(row, states)| (row[positions[0]], states))),
                }
            }
            Expression::Top => Denotation::Concept(vec![ALL; self.objects]),
            Expression::Nominal(object) => {
                self.concept(self.starts.iter().map(|start| (start + object, ALL)))
            }
            Expression::Not(x) => Denotation::Concept(of(x).members().iter().map(|s| !s).collect()),
            Expression::And(x, y) => of(x).combined(of(y), |a, b| a & b),
            Expression::Or(x, y) => of(x).combined(of(y), |a, b| a | b),
            Expression::Diff(x, y) => of(x).combined(of(y), |a, b| a & !b),
            Expression::AllPairs => Denotation::AllPairs,
            Expression::Some(r, c) if *of(r) == Denotation::AllPairs => {
                self.all_if_any(of(c).members())
            }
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
                Denotation::Role(pairs(r).map(within).filter(|pair| pair.states != 0).collect())
            }
            Expression::Compose(r, s) => of(r).composed(of(s)),
            Expression::Plus(r) => of(r).plus(),
            Expression::Star(r) => Denotation::Star(of(r).pairs().to_vec()),
            _ => unreachable!("the pool has no {expression:?}"),
        }
    }
}

/// All that a rule can ask of one feature in one example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Reading {
    /// The states in which it is less than at the root.
    pub falls: States,
    pub rises: States,
    pub zero: States,
}

impl Reading {
    /// Of the size of a set, given the states that each possible member is in.
    pub fn of_count(members: impl Iterator<Item = States>) -> Self {
        // Bit i of `digits[d]` is binary digit d of the count in state i. A member of all states
        // or of none makes no difference between them, and most are such.
        let (mut digits, mut length, mut any) = ([0; 32], 0, 0);
        members.for_each(|states| {
            any |= states;
            let (mut carry, mut digit) = (if states == ALL { 0 } else { states }, 0);
            while carry != 0 {
                (digits[digit], carry) = (digits[digit] ^ carry, digits[digit] & carry);
                digit += 1;
            }
            length = length.max(digit);
        });
        let mut reading = Self { falls: 0, rises: 0, zero: !any };
        for &digit in digits[..length].iter().rev() {
            let first_difference = (digit ^ like_root(digit)) & !(reading.falls | reading.rises);
            reading.falls |= first_difference & !digit;
            reading.rises |= first_difference & digit;
        }
        reading
    }

    /// Of a number that is given for each state, from the root on.
    pub fn of_values(values: &[u32]) -> Self {
        let value = |state: usize| *values.get(state).unwrap_or(&values[0]);
        let states_where = |test: &dyn Fn(u32) -> bool| {
            (0..States::BITS as usize).map(|state| States::from(test(value(state))) << state).sum()
        };
        Self {
            falls: states_where(&|value| value < values[0]),
            rises: states_where(&|value| value > values[0]),
            zero: states_where(&|value| value == 0),
        }
    }
}
