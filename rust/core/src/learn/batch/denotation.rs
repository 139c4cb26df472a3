//! Sets and features in 64 states at once, and the operations on them.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use crate::support::Word;
use crate::task::ObjectId;

/// Some of an example's states. Its root is the lowest bit, and the unused bits repeat the root.
pub(in crate::learn) type States = Word;

pub(in crate::learn) const ALL: States = States::MAX;

/// A number in each state. The greatest one stands for infinity.
pub(super) type Values = [u32; States::BITS as usize];

/// All states if the root is among these, and else none.
#[inline(always)]
pub(in crate::learn) fn like_root(states: States) -> States {
    (states & 1).wrapping_neg()
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::learn) struct Pair {
    pub from: ObjectId,
    pub to: ObjectId,
    pub states: States,
}

impl Pair {
    fn ends(&self) -> (ObjectId, ObjectId) {
        (self.from, self.to)
    }
}

/// Of sorted pairs, those that start with one of these objects.
pub(super) fn leaving(pairs: &[Pair], objects: Range<usize>) -> &[Pair] {
    let place = |object| pairs.partition_point(|pair| (pair.from as usize) < object);
    &pairs[place(objects.start)..place(objects.end)]
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(in crate::learn) enum Denotation {
    Concept(Vec<States>),
    /// Sorted, and without a pair that is never a member.
    Role(Vec<Pair>),
    /// The reflexive and transitive closure of a role. It is never built, so only `some` takes it.
    Star(Vec<Pair>),
    /// For each example, the states in which a Boolean feature is true.
    Truth(Vec<States>),
    /// For each example, the values of a numerical feature.
    Number(Vec<Values>),
}

impl Denotation {
    pub(super) fn role(mut pairs: Vec<Pair>) -> Self {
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

    /// About the words that it takes.
    pub fn len(&self) -> usize {
        self.members().len() + 2 * self.pairs().len() + 32 * self.values().len()
    }

    /// Of so many objects, those that are ever first in a member, and those that are ever second.
    pub fn objects(&self, count: usize) -> (FixedBitSet, FixedBitSet) {
        let word = |members: &[States]| {
            members.iter().rev().fold(0, |word, &states| word << 1 | usize::from(states != 0))
        };
        let members = self.members().chunks(usize::BITS as usize).map(word);
        let mut first = FixedBitSet::with_capacity_and_blocks(count, members);
        let mut second =
            FixedBitSet::with_capacity(if self.pairs().is_empty() { 0 } else { count });
        first.extend(self.pairs().iter().map(|pair| pair.from as usize));
        second.extend(self.pairs().iter().map(|pair| pair.to as usize));
        (first, second)
    }

    /// Whether it is a feature that is not the same everywhere.
    pub fn has_two_values(&self) -> bool {
        match self {
            Self::Truth(all) => all.iter().any(|&states| states != like_root(all[0])),
            _ => self.values().iter().flatten().any(|&value| value != self.values()[0][0]),
        }
    }

    pub(super) fn values(&self) -> &[Values] {
        match self {
            Self::Number(values) => values,
            _ => &[],
        }
    }

    /// For each possible member that starts with one of these objects, the states in which it is
    /// one.
    pub(super) fn words(&self, objects: Range<usize>) -> impl Iterator<Item = States> {
        let members = self.members().get(objects.clone()).unwrap_or_default();
        members.iter().copied().chain(leaving(self.pairs(), objects).iter().map(|pair| pair.states))
    }

    pub(super) fn combined(
        &self,
        other: &Self,
        operation: impl Fn(States, States) -> States,
    ) -> Self {
        let each =
            |a: &[States], b: &[States]| a.iter().zip(b).map(|(&a, &b)| operation(a, b)).collect();
        match (self, other) {
            (Self::Concept(a), Self::Concept(b)) => return Self::Concept(each(a, b)),
            (Self::Truth(a), Self::Truth(b)) => return Self::Truth(each(a, b)),
            _ => {}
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

    pub(super) fn composed(&self, next: &Self) -> Self {
        let (mut pairs, next) = (Vec::new(), next.pairs());
        for first in self.pairs() {
            let start = next.partition_point(|second| second.from < first.to);
            for second in next[start..].iter().take_while(|second| second.from == first.to) {
                pairs.push(Pair { states: first.states & second.states, to: second.to, ..*first });
            }
        }
        Self::role(pairs)
    }

    pub(super) fn plus(&self) -> Self {
        let (mut closure, mut newest) = (self.clone(), self.clone());
        while newest.len() > 0 {
            newest = newest.composed(self).combined(&closure, |a, b| a & !b);
            closure = closure.combined(&newest, |a, b| a | b);
        }
        closure
    }

    pub(super) fn some(&self, targets: &[States]) -> Self {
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
