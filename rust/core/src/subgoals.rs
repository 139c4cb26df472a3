//! The subgoal test of one subproblem, which evaluates as few features as it can.
//!
//! Rule conditions are matched once, at the root, and each effect becomes a range of values.
//! [`crate::skipping`] says which nodes need no evaluation, and why.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::features::{Evaluator, INFINITY};
use crate::influence::Influence;
use crate::model::{LeadTest, Node, Transition};
use crate::monitor::{Monitor, Stop};
use crate::rules::Rule;
use crate::skipping::{Prospect, Shortcut};
use crate::state::{AtomId, State};

struct Bound {
    feature: usize,
    rise: Influence,
    at_root: u64,
    allowed: RangeInclusive<u64>,
}

/// A rule whose conditions hold at the root.
struct Target {
    /// How the features must move.
    need: Influence,
    /// The movements that can bring a feature into its range.
    corrective: Influence,
    /// The features that must move come first, since they are the likeliest to fail. But
    /// every cheap feature comes before any dear one.
    bounds: Vec<Bound>,
}

impl Target {
    fn new(rule: &Rule, values: &[u64], evaluator: &Evaluator) -> Option<Self> {
        let (mut need, mut corrective) = (Influence::NONE, Influence::NONE);
        let mut bounds = Vec::new();
        for (feature, &at_root) in values.iter().enumerate() {
            let allowed = rule.allowed(feature, at_root)?;
            let rise = evaluator.rise(feature);
            if !allowed.contains(&at_root) {
                need |= rise.reversed_unless(at_root < *allowed.start());
            }
            if *allowed.start() > 0 {
                corrective |= rise;
            }
            if *allowed.end() < evaluator.ceiling(feature) {
                corrective |= rise.reversed();
            }
            if allowed != (0..=INFINITY) {
                bounds.push(Bound { feature, rise, at_root, allowed });
            }
        }
        bounds.sort_by_key(|&Bound { feature, at_root, ref allowed, .. }| {
            (evaluator.is_dear(feature), allowed.contains(&at_root), evaluator.cost(feature))
        });
        Some(Self { need, corrective, bounds })
    }
}

/// What is known of a node's features without evaluating them. The default is the root's.
#[derive(Clone, Copy, Default)]
pub(crate) struct Drift {
    /// How they may have moved since the root.
    total: Influence,
    /// How the last action may have moved them.
    last: Influence,
    /// Those of its movements that may have undone earlier ones.
    undoing: Influence,
    /// A hash of the flips that the rules can see.
    key: u64,
}

fn movement(rise: Influence, before: u64, after: u64) -> Influence {
    match after.cmp(&before) {
        Ordering::Less => rise.reversed(),
        Ordering::Equal => Influence::NONE,
        Ordering::Greater => rise,
    }
}

pub(crate) struct Subgoals<'a, 'e> {
    rules: &'a [Rule],
    root_values: &'a [u64],
    targets: Vec<Target>,
    /// The features that the targets constrain.
    watched: Influence,
    unmet_at_root: u32,
    /// How the features had moved in the nodes that failed the test, by their keys. Should two
    /// 64-bit keys ever collide, the search may take another subgoal, but its plan stays valid.
    failures: FxHashMap<(u64, u32), Influence>,
    evaluator: &'a mut Evaluator<'e>,
}

impl<'a, 'e> Subgoals<'a, 'e> {
    pub fn new(
        rules: &'a [Rule],
        values: &'a [u64],
        unmet_goals: u32,
        evaluator: &'a mut Evaluator<'e>,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let mut targets = Vec::new();
        for rule in rules.iter().filter(|rule| rule.applies(values)) {
            monitor.spend(values.len() * (1 + rule.effects.len() / 16))?;
            targets.extend(Target::new(rule, values, evaluator));
        }
        let bounds = targets.iter().flat_map(|target| &target.bounds);
        let watched = bounds.fold(Influence::NONE, |all, bound| all | bound.rise.either_way());
        Ok(Self {
            rules,
            root_values: values,
            targets,
            watched,
            unmet_at_root: unmet_goals,
            failures: FxHashMap::default(),
            evaluator,
        })
    }

    /// Whether no rule applies.
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }

    #[inline]
    fn admit(&self, influence: Influence) -> bool {
        self.targets.iter().any(|target| influence.covers(target.need))
    }

    /// How the constrained features can move when an atom becomes true.
    pub fn influence(&mut self, atom: AtomId, state: &State) -> Influence {
        self.evaluator.influence(atom, state) & self.watched
    }

    /// See [`crate::model::Visitor::subjects`].
    pub fn subjects(
        &mut self,
        influence: Influence,
        is_lead: &LeadTest,
        state: &State,
        monitor: &Monitor,
    ) -> Result<Option<FixedBitSet>, Stop> {
        let mut all = FixedBitSet::new();
        'targets: for target in self.targets.iter().filter(|target| influence.covers(target.need)) {
            for bound in target.bounds.iter().filter(|b| !b.allowed.contains(&b.at_root)) {
                let movement = (bound.feature, bound.at_root < *bound.allowed.start());
                if let Some(objects) = self.evaluator.subjects(movement, is_lead, state, monitor)? {
                    all.union_with(&objects);
                    continue 'targets;
                }
            }
            return Ok(None);
        }
        Ok(Some(all))
    }

    #[inline]
    fn advance(&mut self, parent: Drift, step: &Transition, state: &State) -> Drift {
        let (mut last, mut key) = (self.evaluator.opaque, parent.key);
        for &atom in step.changes {
            let influence = self.evaluator.influence(atom, state);
            if influence.meets(self.watched) {
                last |= influence.reversed_unless(!state.holds(atom));
                key ^= atom.fingerprint(0);
            }
        }
        let counter = Influence::RAISES_GOAL_COUNT;
        let on_goal = movement(counter, self.unmet_at_root.into(), step.unmet_goals.into());
        Drift {
            total: parent.total.without(counter.either_way()) | on_goal | last,
            last,
            undoing: last & parent.total.reversed(),
            key,
        }
    }

    /// The drift of a successor that is kept, from `state` at its parent.
    #[inline]
    pub fn drift(&mut self, parent: Drift, step: &Transition, state: &State) -> Drift {
        let mut drift = self.advance(parent, step, state);
        if drift.key != parent.key
            && let Some(&total) = self.failures.get(&(drift.key, step.unmet_goals))
        {
            drift.total = total;
        }
        drift
    }

    #[inline]
    pub fn prospects(&self, drift: Drift) -> impl Iterator<Item = Prospect> {
        self.targets.iter().map(move |target| Prospect {
            required: target.need.without(drift.total),
            useful: target.need | target.corrective & drift.total.reversed(),
            last_step_corrects: drift.last.meets(target.need)
                || drift.undoing.meets(target.corrective),
            cancelled: (drift.last & target.corrective).reversed(),
            counts_goals: target.corrective.meets(Influence::RAISES_GOAL_COUNT.either_way()),
        })
    }

    /// The drift of a successor, unless that shows it to be no subgoal.
    #[inline]
    pub fn candidate(
        &mut self,
        parent: Drift,
        step: &Transition,
        state: &State,
        monitor: &Monitor,
    ) -> Option<Drift> {
        let drift = self.advance(parent, step, state);
        if !self.admit(drift.total) {
            monitor.count_shortcut(Shortcut::UnmovedFeatures);
            return None;
        }
        if self.failures.contains_key(&(drift.key, step.unmet_goals)) {
            monitor.count_shortcut(Shortcut::KnownFailure);
            return None;
        }
        Some(drift)
    }

    /// Whether a node is a subgoal, by the definition: all features against all rules.
    pub fn contain_by_definition(
        &mut self,
        node: &Node,
        state: &State,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let values = self.evaluator.values(node, state, monitor)?;
        Ok(self.rules.iter().any(|rule| rule.is_satisfied(self.root_values, &values)))
    }

    /// Whether a candidate is a subgoal.
    pub fn contain(
        &mut self,
        node: &Node,
        drift: Drift,
        state: &State,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        self.evaluator.enter(node.flips, state);
        let mut total = drift.total;
        'targets: for target in self.targets.iter().filter(|target| drift.total.covers(target.need))
        {
            for bound in target.bounds.iter().filter(|b| drift.total.meets(b.rise.either_way())) {
                let value = self.evaluator.value(bound.feature, node, state, monitor)?;
                if self.evaluator.tells_features_apart() {
                    total = total.without(bound.rise.either_way())
                        | movement(bound.rise, bound.at_root, value);
                }
                if !bound.allowed.contains(&value) {
                    continue 'targets;
                }
            }
            return Ok(true);
        }
        // An external feature may read more than the atoms.
        if self.evaluator.opaque == Influence::NONE {
            self.failures.insert((drift.key, node.unmet_goals), total);
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests;
