//! The form of a learned sketch, which terminates by construction.
//!
//! A draft is a list of rules. Each has an *aim*, such as to lower a count: it makes progress on
//! its own aim, keeps the aims of the earlier rules as they are, and may do anything to the later
//! ones. So every rule lowers the list of aims in lexicographic order, and that cannot go on for
//! ever. A rule's *guards* only narrow it, so they keep this true.
//!
//! A rule need not keep an earlier aim in two cases. One is that it has the same aim, under other
//! guards. The other is that the two belong to different *modes*: "while no tent is up, take cars
//! ahead" and "while one is up, bring cars back" may undo each other, if the tent is an aim above
//! both. They could alternate only by changing it, which happens only finitely often.
//!
//! Modes nest, so a draft is a tree of such lists. An aim that belongs to one mode may be undone in
//! the others, so it tells only the rules of its own mode apart.

use indexmap::IndexSet;

use super::clause::{Clause, Test};
use crate::learn::pool::Pool;
use crate::support::sorted_set;

pub(in crate::learn) const MOST_RULES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::learn) struct DraftRule {
    /// The progress that it makes.
    pub aim: Clause,
    /// Its other conditions and effects.
    pub guards: Vec<Clause>,
}

impl DraftRule {
    /// Its guards on the state that it starts from.
    pub fn mode(&self) -> impl Iterator<Item = Clause> {
        self.guards.iter().copied().filter(|guard| guard.opposite().is_some())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(in crate::learn) struct Draft {
    /// From the one that matters most.
    pub rules: Vec<DraftRule>,
    /// For each rule, a bit for each earlier one whose aim it need not keep.
    pub exemptions: [u16; MOST_RULES],
}

/// What a rule adds to a draft's complexity, beside its feature's cost.
pub(in crate::learn) const RULE_COST: u32 = 2;
/// A guard is dearer, since it is the easiest way to fit a few examples by chance.
pub(in crate::learn) const GUARD_COST: u32 = 4;

impl Draft {
    pub fn new(rules: Vec<DraftRule>) -> Self {
        let mut exemptions = [0; MOST_RULES];
        for (place, rule) in rules.iter().enumerate() {
            for (earlier, other) in rules[..place].iter().enumerate() {
                let is_opposed = |guard: &Clause| {
                    guard.opposite().is_some_and(|opposite| other.guards.contains(&opposite))
                        && switches(&rules[..earlier], other)
                            .any(|s| s.aim.feature == guard.feature)
                };
                let is_exempt = rule.aim == other.aim || rule.guards.iter().any(is_opposed);
                exemptions[place] |= u16::from(is_exempt) << earlier;
            }
        }
        Self { rules, exemptions }
    }

    /// That of SIW.
    pub fn goal_counter() -> Self {
        Self::new(vec![DraftRule { aim: Clause::FEWER_GOALS, guards: Vec::new() }])
    }

    /// With these rules in place of some of its own.
    pub fn spliced(&self, places: std::ops::Range<usize>, rules: &[DraftRule]) -> Self {
        Self::new([&self.rules[..places.start], rules, &self.rules[places.end..]].concat())
    }

    pub fn with_guards(&self, place: usize, guards: Vec<Clause>) -> Self {
        self.spliced(place..place + 1, &[DraftRule { guards, ..self.rules[place] }])
    }

    /// With these guards on all rules too.
    pub fn guarded_by(&self, guards: &[Clause]) -> Self {
        let guarded = |rule: &DraftRule| DraftRule {
            guards: sorted_set(rule.guards.iter().chain(guards).copied()),
            ..*rule
        };
        Self::new(self.rules.iter().map(guarded).collect())
    }

    pub fn with_aim(&self, place: usize, aim: Clause) -> Self {
        self.spliced(place..place + 1, &[DraftRule { aim, ..self.rules[place].clone() }])
    }

    pub fn keeps(&self, rule: usize, earlier: usize) -> bool {
        self.exemptions[rule] >> earlier & 1 == 0
    }

    pub fn features(&self) -> IndexSet<usize> {
        let clauses =
            self.rules.iter().flat_map(|rule| [&rule.aim].into_iter().chain(&rule.guards));
        clauses.map(|clause| clause.feature as usize).collect()
    }

    fn guards(&self) -> IndexSet<Clause> {
        self.rules.iter().flat_map(|rule| &rule.guards).copied().collect()
    }

    pub fn complexity(&self, pool: &Pool) -> u32 {
        // A rule that holds the later ones back gets stuck more easily, and a count that rises is
        // the harder to read, since it is written as its complement.
        let own = |rule: &DraftRule| {
            RULE_COST + u32::from(matches!(rule.aim.test, Test::Rises | Test::Reaches))
        };
        let features = self.features().into_iter().map(|feature| pool.features[feature].cost);
        // Without the goal count, one search may have to meet several last goals together. That works
        // only in small tasks, so leaving it out saves nothing.
        let has_goal_count = self.rules.iter().any(|rule| rule.aim == Clause::FEWER_GOALS);
        let lack = if has_goal_count { 0 } else { RULE_COST + pool.features[0].cost + 1 };
        // What keeps one rule out of dead ends is as a rule right for all, so that costs the least.
        let is_partial = |guard| self.rules.iter().any(|rule| !rule.guards.contains(&guard));
        let guards = self.guards().into_iter().map(|g| GUARD_COST - 1 + u32::from(is_partial(g)));
        lack + guards.sum::<u32>() + features.chain(self.rules.iter().map(own)).sum::<u32>()
    }

    /// With a rule or a guard less, a guard on all rules, a rule that holds the later ones back no
    /// more, or the goal count.
    pub fn simplifications(&self) -> Vec<Self> {
        let (mut drafts, end) = (Vec::new(), self.rules.len());
        if end < MOST_RULES && !self.features().contains(&0) {
            drafts.push(self.spliced(end..end, &Self::goal_counter().rules));
        }
        for (place, rule) in self.rules.iter().enumerate() {
            drafts.push(self.spliced(place..place + 1, &[]));
            if rule.aim.test == Test::Reaches {
                drafts.push(self.with_aim(place, Clause { test: Test::Fills, ..rule.aim }));
            }
            for dropped in &rule.guards {
                let others = rule.guards.iter().copied().filter(|guard| guard != dropped);
                drafts.push(self.with_guards(place, others.collect()));
            }
        }
        for guard in self.guards() {
            let mut rules = self.rules.clone();
            rules.iter_mut().for_each(|rule| rule.guards.retain(|own| *own != guard));
            drafts.extend([self.guarded_by(&[guard]), Self::new(rules)]);
        }
        drafts
    }
}

/// Those of the `earlier` rules whose aim can divide this rule's mode into two.
pub(in crate::learn) fn switches<'a>(
    earlier: &'a [DraftRule],
    rule: &'a DraftRule,
) -> impl Iterator<Item = &'a DraftRule> {
    let shares_mode = |switch: &DraftRule| switch.mode().all(|guard| rule.guards.contains(&guard));
    earlier.iter().filter(move |switch| switch.aim.feature > 0 && shares_mode(switch))
}
