//! The subgoal test of one subproblem, which evaluates as few features as it can.
//!
//! Rule conditions are matched once, at the root, and each effect becomes a range of values.
//! [`crate::task::skipping`] says which nodes need no evaluation, and why.

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::expression::INFINITY;
use super::features::Evaluator;
use super::rules::Rule;
use crate::support::{Result, Shortcut};
use crate::task::{AtomId, Influence, LeadTest, Needs, Node, Prospect, State, Transition};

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
        let (mut need, mut corrective) = (Influence::empty(), Influence::empty());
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

/// What is known of a node's features from its path, without evaluating them.
#[derive(Clone, Copy, Default)]
pub(crate) struct PathSummary {
    /// How they may have moved since the root.
    total: Influence,
    /// How the last action may have moved them.
    last: Influence,
    /// Those of its movements that may have undone earlier ones.
    undoing: Influence,
    /// For each of the two [`Failures`], a hash of the flips that can move its features.
    fingerprints: [u64; 2],
    pub unmet_goals: u32,
}

impl PathSummary {
    pub fn of_root(unmet_goals: u32) -> Self {
        Self { unmet_goals, ..Self::default() }
    }
}

/// The nodes that are no subgoals on account of some features alone. Any node that agrees with one
/// of them in the atoms behind those features is no subgoal either.
struct Failures {
    features: Influence,
    /// How those features had moved, by the nodes' fingerprints and unmet goals. Should two 64-bit
    /// fingerprints ever collide, the search may take another subgoal, but its plan stays valid.
    movements: FxHashMap<(u64, u32), Influence>,
}

pub(crate) struct Subgoals<'a, 'm> {
    rules: &'a [Rule],
    root_values: &'a [u64],
    targets: Vec<Target>,
    /// The features that the targets constrain.
    watched: Influence,
    unmet_at_root: u32,
    /// First by the features that some rule needs to move, which are to blame for most failures,
    /// and then by all that are watched.
    failures: [Failures; 2],
    pub evaluator: &'a mut Evaluator<'m>,
    /// Without this, every node is evaluated whole.
    pub skips: bool,
    /// Once [`Self::contain`] has said yes: that node's flips and unmet goals.
    pub found: (Vec<AtomId>, u32),
}

impl<'a, 'm> Subgoals<'a, 'm> {
    pub fn new(
        rules: &'a [Rule],
        values: &'a [u64],
        unmet_goals: u32,
        evaluator: &'a mut Evaluator<'m>,
    ) -> Result<Self> {
        let mut targets = Vec::new();
        for rule in rules.iter().filter(|rule| rule.applies(values)) {
            evaluator.monitor.spend(values.len() * (1 + rule.effects.len() / 16))?;
            targets.extend(Target::new(rule, values, evaluator));
        }
        let bounds = targets.iter().flat_map(|target| &target.bounds);
        let watched = bounds.fold(Influence::empty(), |all, bound| all | bound.rise.either_way());
        let needed = targets.iter().fold(Influence::empty(), |all, t| all | t.need.either_way());
        let failures = |features| Failures { features, movements: FxHashMap::default() };
        Ok(Self {
            rules,
            root_values: values,
            targets,
            watched,
            unmet_at_root: unmet_goals,
            failures: [needed, watched].map(failures),
            evaluator,
            skips: true,
            found: Default::default(),
        })
    }

    /// Whether no rule applies.
    pub fn is_empty(&self) -> bool {
        self.targets.is_empty()
    }

    /// `None` if a rule needs no movement at all, so that any action may satisfy it.
    pub fn needs(&self) -> Option<Needs> {
        self.targets.iter().try_fold(Needs::default(), |all, target| {
            let (movements, corrections) =
                (all.movements | target.need, all.corrections | target.corrective);
            (!target.need.is_empty()).then_some(Needs { movements, corrections })
        })
    }

    /// See [`crate::task::Subjects`].
    pub fn subjects(
        &mut self,
        influence: Influence,
        is_lead: &LeadTest,
        state: &State,
    ) -> Result<Option<FixedBitSet>> {
        let mut all = FixedBitSet::new();
        'targets: for target in self.targets.iter().filter(|target| influence.contains(target.need))
        {
            for bound in target.bounds.iter().filter(|b| !b.allowed.contains(&b.at_root)) {
                let movement = (bound.feature, bound.at_root < *bound.allowed.start());
                if let Some(objects) = self.evaluator.subjects(movement, is_lead, state)? {
                    all.union_with(&objects);
                    continue 'targets;
                }
            }
            return Ok(None);
        }
        Ok(Some(all))
    }

    /// The summary of the path that goes on by `step`, from `state` at its end.
    #[inline]
    pub fn after(&mut self, parent: PathSummary, step: &Transition, state: &State) -> PathSummary {
        let mut path = self.begin_step(parent);
        for &atom in step.changes {
            let rise = self.evaluator.influence(atom, state);
            if rise.intersects(self.watched) {
                self.add_change(&mut path, atom, rise.reversed_unless(!state.holds(atom)));
            }
        }
        self.end_step(path, step.unmet_goals)
    }

    /// The same in three parts, for a model that knows how each change can move the features.
    pub fn begin_step(&self, parent: PathSummary) -> PathSummary {
        PathSummary { last: self.evaluator.opaque, ..parent }
    }

    pub fn add_change(&self, path: &mut PathSummary, atom: AtomId, movements: Influence) {
        path.last |= movements & self.watched;
        for (fingerprint, failures) in path.fingerprints.iter_mut().zip(&self.failures) {
            *fingerprint ^=
                atom.fingerprint(0) * u64::from(movements.intersects(failures.features));
        }
    }

    pub fn end_step(&self, path: PathSummary, unmet_goals: u32) -> PathSummary {
        let counter = Influence::RAISES_GOAL_COUNT;
        let on_goal = Influence::of_change(counter, self.unmet_at_root, unmet_goals);
        let total = path.total.difference(counter.either_way()) | on_goal | path.last;
        PathSummary { total, undoing: path.last & path.total.reversed(), unmet_goals, ..path }
    }

    /// The summary of a successor that is kept, with what its evaluation has shown.
    #[inline]
    pub fn narrowed(&self, mut path: PathSummary, parent: PathSummary) -> PathSummary {
        for (kind, Failures { features, movements }) in self.failures.iter().enumerate() {
            if path.fingerprints[kind] != parent.fingerprints[kind]
                && let Some(&known) = movements.get(&(path.fingerprints[kind], path.unmet_goals))
            {
                path.total = path.total.difference(*features) | known;
            }
        }
        path
    }

    pub fn prospects(&self, path: PathSummary) -> impl Iterator<Item = Prospect> {
        self.targets.iter().map(move |target| Prospect {
            required: target.need.difference(path.total),
            useful: target.need | target.corrective & path.total.reversed(),
            last_step_corrects: path.last.intersects(target.need)
                || path.undoing.intersects(target.corrective)
                || target.need.is_empty(),
            cancelled: (path.last & target.corrective).reversed(),
            counts_goals: target.corrective.intersects(Influence::RAISES_GOAL_COUNT.either_way()),
        })
    }

    /// Whether a path that ends with `action` reaches a goal or a subgoal. Only if that takes an
    /// evaluation does it call `append_flips`.
    pub fn contain(
        &mut self,
        path: PathSummary,
        action: &[u32],
        append_flips: impl FnOnce(&mut Vec<AtomId>),
        state: &State,
    ) -> Result<bool> {
        if self.skips && path.unmet_goals > 0 && self.rules_out(path) {
            return Ok(false);
        }
        let mut flips = std::mem::take(&mut self.found.0);
        flips.clear();
        append_flips(&mut flips);
        let node = Node::new(&flips, action, path.unmet_goals);
        let is_subgoal = match self.skips {
            _ if path.unmet_goals == 0 => true,
            true => self.evaluate(&node, path, state)?,
            false => self.contain_by_definition(&node, state)?,
        };
        self.found = (flips, path.unmet_goals);
        Ok(is_subgoal)
    }

    /// Whether a node's path alone shows it to be no subgoal.
    #[inline]
    fn rules_out(&self, path: PathSummary) -> bool {
        let mut failures = self.failures.iter().zip(path.fingerprints);
        if !self.targets.iter().any(|target| path.total.contains(target.need)) {
            self.evaluator.monitor.count_shortcut(Shortcut::UnmovedFeatures);
        } else if failures
            .any(|(known, key)| known.movements.contains_key(&(key, path.unmet_goals)))
        {
            self.evaluator.monitor.count_shortcut(Shortcut::KnownFailure);
        } else {
            return false;
        }
        true
    }

    /// Whether a node is a subgoal, by the definition: all features against all rules.
    pub fn contain_by_definition(&mut self, node: &Node, state: &State) -> Result<bool> {
        let values = self.evaluator.values(node, state)?;
        Ok(self.rules.iter().any(|rule| rule.is_satisfied(self.root_values, &values)))
    }

    /// The same, from only the features that the path can have moved. It remembers a failure.
    fn evaluate(&mut self, node: &Node, path: PathSummary, state: &State) -> Result<bool> {
        self.evaluator.enter(node.flips, state);
        let (mut total, mut blamed) = (path.total, Influence::empty());
        'targets: for target in
            self.targets.iter().filter(|target| path.total.contains(target.need))
        {
            for bound in target.bounds.iter().filter(|b| path.total.intersects(b.rise.either_way()))
            {
                let value = self.evaluator.value(bound.feature, node, state)?;
                if self.evaluator.tells_features_apart() {
                    total = total.difference(bound.rise.either_way())
                        | Influence::of_change(bound.rise, bound.at_root, value);
                }
                if !bound.allowed.contains(&value) {
                    blamed |= bound.rise;
                    continue 'targets;
                }
            }
            return Ok(true);
        }
        // An external feature may read more than the atoms.
        if self.evaluator.opaque.is_empty() {
            let kind = usize::from(!self.failures[0].features.contains(blamed));
            let Failures { features, movements } = &mut self.failures[kind];
            movements.insert((path.fingerprints[kind], node.unmet_goals), total & *features);
        }
        Ok(false)
    }
}

#[cfg(test)]
mod tests;
