//! What a rule asks of one feature.

use crate::learn::batch::{Reading, States, like_root};
use crate::learn::pool::{Pool, Sort};

/// What a rule asks of a number, or of the size of a set. The first five can be aims.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, strum::VariantArray)]
pub(in crate::learn) enum Test {
    Falls,
    Rises,
    /// It was above 0, and becomes 0.
    Empties,
    /// It was 0, and goes up.
    Fills,
    /// The same, and no later rule applies while it is above 0. So it claims that an earlier rule
    /// leads on from there, and any example in which none does refutes it.
    Reaches,
    NeverRises,
    NeverFalls,
    /// It is 0 in the subgoal.
    EndsEmpty,
    /// It is above 0 there.
    EndsFilled,
    /// It is 0 at the start.
    StartsEmpty,
    /// It is above 0 there.
    StartsFilled,
}

impl Test {
    #[inline(always)]
    pub fn passes(self, Reading { falls, rises, zero }: Reading) -> States {
        match self {
            Self::Falls => falls,
            Self::Rises => rises,
            Self::Empties => zero & !like_root(zero),
            Self::Fills | Self::Reaches => !zero & like_root(zero),
            Self::NeverRises => !rises,
            Self::NeverFalls => !falls,
            Self::EndsEmpty => zero,
            Self::EndsFilled => !zero,
            Self::StartsEmpty => like_root(zero),
            Self::StartsFilled => !like_root(zero),
        }
    }

    /// The states that an aim closes to all later rules.
    #[inline(always)]
    pub fn disturbs(self, Reading { falls, rises, zero }: Reading) -> States {
        match self {
            Self::Falls | Self::Rises => falls | rises,
            Self::Reaches => !(zero & like_root(zero)),
            _ => zero ^ like_root(zero),
        }
    }

    /// The aims in the same direction.
    pub fn siblings(self) -> &'static [Self] {
        match self {
            Self::Falls | Self::Empties => &[Self::Falls, Self::Empties],
            _ => &[Self::Rises, Self::Fills, Self::Reaches],
        }
    }

    pub fn is_numerical(self) -> bool {
        matches!(self, Self::Falls | Self::Rises | Self::NeverRises | Self::NeverFalls)
    }

    pub fn can_aim_at(self, sort: Sort) -> bool {
        match self {
            Self::Falls => sort != Sort::Truth,
            // A count that is to rise is written as its complement, which for a role is huge.
            Self::Rises => sort == Sort::Concept,
            _ => matches!(self, Self::Empties | Self::Fills | Self::Reaches),
        }
    }

    pub fn can_guard(self, sort: Sort) -> bool {
        !matches!(self, Self::Empties | Self::Fills | Self::Reaches)
            && (sort != Sort::Truth || !self.is_numerical())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(in crate::learn) struct Clause {
    pub test: Test,
    /// The feature's number in the pool.
    pub feature: u32,
}

impl Clause {
    /// The aim of SIW. The goal count is the pool's first feature.
    pub const FEWER_GOALS: Self = Self { test: Test::Falls, feature: 0 };

    /// The opposite condition, if it is one on the start.
    pub fn opposite(self) -> Option<Self> {
        match self.test {
            Test::StartsEmpty => Some(Self { test: Test::StartsFilled, ..self }),
            Test::StartsFilled => Some(Self { test: Test::StartsEmpty, ..self }),
            _ => None,
        }
    }

    /// Whether its feature is of a sort that `fits` its test. The goal count is 0 only at the end.
    pub fn suits(self, fits: fn(Test, Sort) -> bool, pool: &Pool) -> bool {
        fits(self.test, pool.features[self.feature as usize].sort)
            && (self.feature > 0 || self.test.is_numerical())
    }
}
