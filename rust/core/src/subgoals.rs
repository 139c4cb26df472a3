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
    /// For each of the two [`Failures`], a hash of the flips that can move its features.
    keys: [u64; 2],
}

/// What the rules can see of an action in one node.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    movements: Influence,
    keys: [u64; 2],
    pub unmet_goals: u32,
}

/// The nodes that are no subgoals on account of some features alone. Any node that agrees with one
/// of them in the atoms behind those features is no subgoal either.
struct Failures {
    features: Influence,
    /// How those features had moved, by the nodes' keys and unmet goals. Should two 64-bit keys
    /// ever collide, the search may take another subgoal, but its plan stays valid.
    movements: FxHashMap<(u64, u32), Influence>,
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
    /// First by the features that some rule needs to move, which are to blame for most failures,
    /// and then by all that are watched.
    failures: [Failures; 2],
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
        let needed = targets.iter().fold(Influence::NONE, |all, t| all | t.need.either_way());
        let failures = |features| Failures { features, movements: FxHashMap::default() };
        Ok(Self {
            rules,
            root_values: values,
            targets,
            watched,
            unmet_at_root: unmet_goals,
            failures: [needed, watched].map(failures),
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

    /// The same for all features, whichever rules apply.
    pub fn influence_at_any_root(&mut self, atom: AtomId, state: &State) -> Influence {
        self.evaluator.influence(atom, state)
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

    /// The step of a transition, from `state` at its node.
    #[inline]
    pub fn step(&mut self, transition: &Transition, state: &State) -> Step {
        let mut step = self.idle_step(transition.unmet_goals);
        for &atom in transition.changes {
            let rise = self.evaluator.influence(atom, state);
            if rise.meets(self.watched) {
                self.add_change(
                    &mut step,
                    rise.reversed_unless(!state.holds(atom)),
                    atom.fingerprint(0),
                );
            }
        }
        step
    }

    /// A step that changes no atom.
    #[inline]
    pub fn idle_step(&self, unmet_goals: u32) -> Step {
        Step { movements: self.evaluator.opaque, keys: [0; 2], unmet_goals }
    }

    /// Adds the change of the atom with this fingerprint, which can make these movements.
    #[inline]
    pub fn add_change(&self, step: &mut Step, movements: Influence, fingerprint: u64) {
        step.movements |= movements & self.watched;
        for (key, failures) in step.keys.iter_mut().zip(&self.failures) {
            *key ^= fingerprint * u64::from(movements.meets(failures.features));
        }
    }

    #[inline]
    fn advance(&self, parent: Drift, step: Step) -> Drift {
        let counter = Influence::RAISES_GOAL_COUNT;
        let on_goal = movement(counter, self.unmet_at_root.into(), step.unmet_goals.into());
        Drift {
            total: parent.total.without(counter.either_way()) | on_goal | step.movements,
            last: step.movements,
            undoing: step.movements & parent.total.reversed(),
            keys: [0, 1].map(|kind| parent.keys[kind] ^ step.keys[kind]),
        }
    }

    /// The drift of a successor that is kept.
    #[inline]
    pub fn drift(&self, parent: Drift, step: Step) -> Drift {
        let mut drift = self.advance(parent, step);
        for (kind, Failures { features, movements }) in self.failures.iter().enumerate() {
            if step.keys[kind] != 0
                && let Some(&known) = movements.get(&(drift.keys[kind], step.unmet_goals))
            {
                drift.total = drift.total.without(*features) | known;
            }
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
    pub fn candidate(&self, parent: Drift, step: Step, monitor: &Monitor) -> Option<Drift> {
        let drift = self.advance(parent, step);
        if !self.admit(drift.total) {
            monitor.count_shortcut(Shortcut::UnmovedFeatures);
            return None;
        }
        let mut failures = self.failures.iter().zip(drift.keys);
        if failures.any(|(known, key)| known.movements.contains_key(&(key, step.unmet_goals))) {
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
        let (mut total, mut blamed) = (drift.total, Influence::NONE);
        'targets: for target in self.targets.iter().filter(|target| drift.total.covers(target.need))
        {
            for bound in target.bounds.iter().filter(|b| drift.total.meets(b.rise.either_way())) {
                let value = self.evaluator.value(bound.feature, node, state, monitor)?;
                if self.evaluator.tells_features_apart() {
                    total = total.without(bound.rise.either_way())
                        | movement(bound.rise, bound.at_root, value);
                }
                if !bound.allowed.contains(&value) {
                    blamed |= bound.rise;
                    continue 'targets;
                }
            }
            return Ok(true);
        }
        // An external feature may read more than the atoms.
        if self.evaluator.opaque == Influence::NONE {
            let kind = usize::from(!self.failures[0].features.covers(blamed));
            let Failures { features, movements } = &mut self.failures[kind];
            movements.insert((drift.keys[kind], node.unmet_goals), total & *features);
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests;
