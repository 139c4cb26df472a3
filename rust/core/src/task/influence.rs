//! Which features a change of atoms can raise or lower: how search skips what cannot matter.

use fixedbitset::FixedBitSet;

use super::definition::ObjectId;

bitflags::bitflags! {
    /// A set of directions in which features may move: 32 bits for "up", then 32 for "down".
    ///
    /// One pair of bits is the goal counter's. Features share the others when there are more than
    /// 31, which only makes the set larger than it need be.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Influence: u64 {
        const ALL = u64::MAX;
        const RAISES_GOAL_COUNT = 1 << 31;
        const LOWERS_GOAL_COUNT = 1 << 63;
    }
}

impl Influence {
    /// How many features have bits of their own.
    pub(crate) const FEATURES: usize = 31;

    pub(crate) fn raising(feature: usize) -> Self {
        Self::from_bits_retain(1 << (feature % Self::FEATURES))
    }

    /// The movement of a feature from one value to another, given the influence of its rise.
    pub(crate) fn of_change<T: Ord>(rise: Self, before: T, after: T) -> Self {
        if before == after { Self::empty() } else { rise.reversed_unless(before < after) }
    }

    /// The influence of the opposite change.
    pub(crate) fn reversed(self) -> Self {
        Self::from_bits_retain(self.bits().rotate_left(32))
    }

    pub(crate) fn reversed_unless(self, keep: bool) -> Self {
        if keep { self } else { self.reversed() }
    }

    pub(crate) fn either_way(self) -> Self {
        self | self.reversed()
    }
}

/// What the rules that apply at a root ask of a path, taken together.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Needs {
    /// The movements that some rule needs.
    pub movements: Influence,
    /// Those that can bring a feature back into the range that some rule gives it.
    pub corrections: Influence,
}

/// What is known of an argument of an atom that changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument<'a> {
    One(ObjectId),
    Among(&'a FixedBitSet),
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
