//! Sketch rules and their meaning.

use std::ops::RangeInclusive;

use super::expression::{Expression, Feature, INFINITY};

/// What a rule allows a feature to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It becomes true, or greater than 0.
    Positive,
    /// It becomes false, or 0.
    Zero,
    Increase,
    Decrease,
    NoIncrease,
    NoDecrease,
    Same,
    Any,
}

impl Change {
    fn allowed(self, before: u64) -> Option<RangeInclusive<u64>> {
        Some(match self {
            Self::Positive => 1..=INFINITY,
            Self::Zero => 0..=0,
            Self::Increase => before.checked_add(1)?..=INFINITY,
            Self::Decrease => 0..=before.checked_sub(1)?,
            Self::NoIncrease => 0..=before,
            Self::NoDecrease => before..=INFINITY,
            Self::Same => before..=before,
            Self::Any => 0..=INFINITY,
        })
    }
}

/// A rule over features, which it names by their places.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Each feature with whether it must be true (greater than 0) or false (0).
    pub conditions: Vec<(usize, bool)>,
    /// All must hold. A feature that is not named here keeps its value.
    pub effects: Vec<(usize, Change)>,
}

impl Rule {
    /// Whether the conditions hold for these feature values.
    pub fn applies(&self, values: &[u64]) -> bool {
        self.conditions.iter().all(|&(feature, positive)| (values[feature] > 0) == positive)
    }

    /// The values that a feature may have in a subgoal, if there are any.
    pub(crate) fn allowed(&self, feature: usize, before: u64) -> Option<RangeInclusive<u64>> {
        let mut changes =
            self.effects.iter().filter(|effect| effect.0 == feature).map(|effect| effect.1);
        let first = changes.next().unwrap_or(Change::Same).allowed(before)?;
        let both = |a: RangeInclusive<u64>, change: Change| {
            let b = change.allowed(before)?;
            Some(*a.start().max(b.start())..=*a.end().min(b.end()))
        };
        changes.try_fold(first, both).filter(|range| !range.is_empty())
    }

    /// Whether a pair of feature valuations satisfies the rule.
    pub fn is_satisfied(&self, before: &[u64], after: &[u64]) -> bool {
        let allows =
            |f: usize| self.allowed(f, before[f]).is_some_and(|range| range.contains(&after[f]));
        self.applies(before) && (0..before.len()).all(allows)
    }
}

/// A policy sketch. With no rules, the only subgoal is the goal.
#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// The features' expressions and their parts, each after its operands.
    pub expressions: Vec<Expression>,
    pub features: Vec<Feature>,
    pub rules: Vec<Rule>,
}

impl Sketch {
    /// The sketch of SIW: one rule, which lowers the number of unmet goals.
    pub fn goal_counter() -> Self {
        let rule = Rule { conditions: vec![(0, true)], effects: vec![(0, Change::Decrease)] };
        Self { expressions: Vec::new(), features: vec![Feature::GoalCount], rules: vec![rule] }
    }

    /// The first rule that a pair of feature valuations satisfies.
    pub fn satisfied_rule(&self, before: &[u64], after: &[u64]) -> Option<usize> {
        self.rules.iter().position(|rule| rule.is_satisfied(before, after))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(effects: &[(usize, Change)]) -> Rule {
        Rule { conditions: vec![(0, true)], effects: effects.to_vec() }
    }

    #[test]
    fn a_feature_that_is_not_named_keeps_its_value() {
        let rule = rule(&[(0, Change::Decrease)]);
        assert!(rule.is_satisfied(&[2, 5], &[1, 5]));
        assert!(!rule.is_satisfied(&[2, 5], &[1, 4]));
    }

    #[test]
    fn infinity_is_above_every_number_and_equal_to_itself() {
        assert!(rule(&[(0, Change::Decrease)]).is_satisfied(&[INFINITY], &[9]));
        assert!(!rule(&[(0, Change::Increase)]).is_satisfied(&[INFINITY], &[INFINITY]));
        assert!(rule(&[]).is_satisfied(&[INFINITY], &[INFINITY]));
    }

    #[test]
    fn all_effects_on_a_feature_hold() {
        let rule = rule(&[(0, Change::Decrease), (0, Change::Positive)]);
        assert!(rule.is_satisfied(&[2], &[1]));
        assert!(!rule.is_satisfied(&[2], &[0]));
    }
}
