//! Looks for the paths that come closest to satisfying a rule, to explain why a search stuck.

use std::collections::BTreeMap;

use crate::sketch::{Evaluator, Rule, Sketch};
use crate::support::Result;
use crate::task::{ActionLabel, Demand, Node, StateModel, append_successor};
use crate::width::{BreadthFirst, Successor};

/// A shortest path that makes some change which a rule asks for, and fails on just these features.
#[derive(Clone, Debug)]
pub struct NearMiss {
    pub rule: usize,
    /// The features whose values the rule does not allow.
    pub failed: Vec<usize>,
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
pub fn near_misses<'m>(
    model: &mut impl StateModel<'m>,
    sketch: &Sketch,
    is_wide: bool,
) -> Vec<NearMiss> {
    let mut misses = BTreeMap::new();
    // What was found before a limit is all that can be said.
    _ = (1..=1 + usize::from(is_wide)).try_for_each(|k| hunt(model, sketch, k, &mut misses));
    misses.into_values().collect()
}

fn hunt<'m>(
    model: &mut impl StateModel<'m>,
    sketch: &Sketch,
    width: usize,
    misses: &mut BTreeMap<(usize, Vec<usize>), NearMiss>,
) -> Result<()> {
    let mut evaluator = Evaluator::new(sketch, &[], model)?;
    let root = Node::root(model.state(), &[]);
    let before = evaluator.values(&root, model.state())?;
    let rules = Vec::from_iter(sketch.rules.iter().enumerate().filter(|r| r.1.applies(&before)));
    // A node's note is the place of its path.
    let mut paths = vec![Vec::<ActionLabel>::new()];
    let mut visit = |Successor { parent, parent_note, step, state, is_novel }: Successor<usize>| {
        evaluator.monitor.spend(10 + rules.len() * before.len() + paths[parent_note].len())?;
        let mut flips = Vec::new();
        append_successor(parent.flips, step.changes, state, &mut flips);
        let node = Node::new(&flips, step.action, step.unmet_goals);
        let after = evaluator.values(&node, state)?;
        let path = || [&paths[parent_note][..], &[step.action.to_vec()]].concat();
        for &(rule, definition) in &rules {
            if let Some(failed) = failures(definition, &before, &after).filter(|f| !f.is_empty()) {
                misses.entry((rule, failed.clone())).or_insert_with(|| NearMiss {
                    rule,
                    failed,
                    actions: path(),
                    before: before.clone(),
                    after: after.clone(),
                });
            }
        }
        paths.extend(is_novel.then(path));
        Ok(is_novel.then(|| paths.len() - 1))
    };
    let mut search = BreadthFirst::new(&root, 0, width)?;
    while !rules.is_empty() && search.expand(Demand::Every, model, &mut visit)?.is_some() {}
    Ok(())
}
