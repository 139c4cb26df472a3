//! Looks for the paths that come closest to satisfying a rule, to explain why a search stuck.

use std::collections::{BTreeMap, VecDeque};

use crate::features::{Evaluator, ExternalFeatures};
use crate::model::{ActionLabel, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::novelty::{LiteralTable, NoveltyTable, PairTable};
use crate::rules::{Rule, Sketch};
use crate::skipping::Demand;
use crate::state::{State, append_successor};

/// A shortest path that makes some change which a rule asks for, and fails on just these features.
#[derive(Clone, Debug)]
pub struct NearMiss {
    /// The rule's place.
    pub rule: usize,
    /// The features whose values the rule does not allow.
    pub failed: Vec<usize>,
    /// The actions.
    pub actions: Vec<ActionLabel>,
    /// The feature values at its start.
    pub before: Vec<u64>,
    /// Those at its end.
    pub after: Vec<u64>,
}

/// The features that fail, unless the rule asks for changes and none of them has happened.
fn failures(rule: &Rule, before: &[u64], after: &[u64]) -> Option<Vec<usize>> {
    let allows = |f: usize, values: &[u64]| {
        rule.allowed(f, before[f]).is_some_and(|range| range.contains(&values[f]))
    };
    let mut asked = (0..before.len()).filter(|&feature| !allows(feature, before)).peekable();
    let has_progressed = asked.peek().is_none() || asked.any(|feature| allows(feature, after));
    has_progressed.then(|| (0..before.len()).filter(|&feature| !allows(feature, after)).collect())
}

/// Runs IW(1), or with `is_wide` IW(2), from the initial state, and evaluates every successor. It
/// gives one miss for each rule and set of failed features, as far as it came within the limits.
pub fn near_misses(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    is_wide: bool,
    monitor: &Monitor,
) -> Vec<NearMiss> {
    let mut misses = BTreeMap::new();
    let mut run = |novelty: &mut dyn NoveltyTable| {
        hunt(model, sketch, external, novelty, &mut misses, monitor)
    };
    // What was found before a limit is all that can be said.
    if run(&mut LiteralTable::default()).is_ok() && is_wide {
        run(&mut PairTable::default()).ok();
    }
    misses.into_values().collect()
}

fn hunt(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    novelty: &mut dyn NoveltyTable,
    misses: &mut BTreeMap<(usize, Vec<usize>), NearMiss>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let mut evaluator = Evaluator::new(sketch, &[], model, external, monitor)?;
    let unmet_goals = model.initial_unmet_goals();
    let before = evaluator.values(&Node::new(&[], &[], unmet_goals), model.state(), monitor)?;
    let rules: Vec<_> =
        sketch.rules.iter().enumerate().filter(|(_, rule)| rule.applies(&before)).collect();
    let mut queue = VecDeque::from([(Vec::new(), Vec::<ActionLabel>::new(), unmet_goals)]);
    while let Some((flips, path, unmet_goals)) = queue.pop_front().filter(|_| !rules.is_empty()) {
        novelty.begin_parent(&flips);
        let node = Node::new(&flips, path.last().map_or(&[], Vec::as_slice), unmet_goals);
        model.successors(&node, Demand::Every, monitor, |state: &State, step: &Transition| {
            monitor.spend(10 + rules.len() * before.len())?;
            let mut own = Vec::new();
            append_successor(&flips, step.changes, state, &mut own);
            let after = evaluator.values(
                &Node::new(&own, step.action, step.unmet_goals),
                state,
                monitor,
            )?;
            let actions = || [&path[..], &[step.action.to_vec()]].concat();
            for &(rule, definition) in &rules {
                if let Some(failed) =
                    failures(definition, &before, &after).filter(|failed| !failed.is_empty())
                {
                    let miss = || NearMiss {
                        rule,
                        failed: failed.clone(),
                        actions: actions(),
                        before: before.clone(),
                        after: after.clone(),
                    };
                    misses.entry((rule, failed.clone())).or_insert_with(miss);
                }
            }
            if novelty.insert(state, &flips, step.changes, monitor)? {
                monitor.spend(4 * path.len())?;
                queue.push_back((own, actions(), step.unmet_goals));
            }
            Ok(false)
        })?;
    }
    Ok(())
}
