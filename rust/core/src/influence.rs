//! Which features a change of atoms can raise or lower: how search skips what cannot matter.

use std::ops::{BitAnd, BitOr, BitOrAssign};

use fixedbitset::FixedBitSet;

use crate::task::ObjectId;

/// A set of directions in which features may move: 32 bits for "up", then 32 for "down".
///
/// One pair of bits is the goal counter's. Features share the others when there are more than
/// 31, which only makes the set larger than it need be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Influence(u64);

impl Influence {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(u64::MAX);
    pub(crate) const RAISES_GOAL_COUNT: Self = Self(1 << 31);

    /// How many features have bits of their own.
    pub(crate) const FEATURES: usize = 31;

    pub(crate) fn raising(feature: usize) -> Self {
        Self(1 << (feature % Self::FEATURES))
    }

    /// The influence of the opposite change.
    pub(crate) fn reversed(self) -> Self {
        Self(self.0.rotate_left(32))
    }

    pub(crate) fn reversed_unless(self, keep: bool) -> Self {
        if keep { self } else { self.reversed() }
    }

    pub(crate) fn either_way(self) -> Self {
        self | self.reversed()
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn covers(self, other: Self) -> bool {
        other.without(self) == Self::NONE
    }

    pub(crate) fn is_some(self) -> bool {
        self != Self::NONE
    }

    pub(crate) fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Influence {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Influence {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOrAssign for Influence {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// What is known of an argument of an atom that changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument<'a> {
    /// It is this object.
    One(ObjectId),
    /// It is one of these.
    Among(&'a FixedBitSet),
    /// Nothing.
    Any,
}

impl Argument<'_> {
    pub(crate) fn admits(self, object: ObjectId) -> bool {
        match self {
            Self::One(only) => only == object,
            Self::Among(objects) => objects.contains(object as usize),
            Self::Any => true,
        }
    }
}
