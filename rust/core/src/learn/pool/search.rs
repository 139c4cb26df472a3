//! Searches for features that would mend a draft in the examples where it does badly.
//!
//! ```text
//! features = the leaves, and what regression gave
//! repeat a few times:
//!     features += a generation of the grammar, which builds first on the most promising
//! keep the cheapest, and for each example the most promising of those that help there
//! ```

use super::catalogue::{Catalogue, Cost, LEAF, Set, Sort};
use super::features::Pool;
use super::plans::Plans;
use super::{grammar, leaves, movements, refinement};
use crate::learn::batch::{Batch, Reading};
use crate::learn::symbols::Symbols;
use crate::sketch::Expression;
use crate::support::bits::ones_in;
use crate::support::{Monitor, Random, Result, Word};
use crate::task::Task;

/// For each unit of effort: the variations of each favourite, and the causal features to build on.
const CAUSES: usize = 400;
const REFINEMENTS: usize = 300;
/// More would reach deeper features, with less room for the simple ones.
const GENERATIONS: usize = 3;
/// For each example: so many features are built on in the next generation, and so many are kept.
const PARENTS: usize = 2;
const KEPT: usize = 16;
/// So many of the cheapest features are kept too, since one may help only together with another.
const CHEAPEST: usize = 200;
/// What a unit of cost takes from a feature's promise.
const PRICE: f32 = 0.1;

/// What a feature would gain on the sample, and the examples in which it would help.
pub(in crate::learn) type Promise = (f32, Word);

/// What a search for features works on.
#[derive(Clone, Copy)]
pub(in crate::learn) struct Source<'a> {
    pub task: &'a Task,
    pub symbols: &'a Symbols,
    pub plans: &'a Plans,
    pub sample: &'a Batch,
    /// Above 1, it looks at more.
    pub effort: usize,
    pub monitor: &'a Monitor<'a>,
}

/// The promise of a feature, from its sort and its reading in each example.
type Judge<'a> = &'a dyn Fn(Sort, &[Reading]) -> Promise;

impl Source<'_> {
    /// The features that it finds in a sample of at most 64 examples. It builds on the `known` ones,
    /// and varies the `favourites` among those.
    pub fn search(
        self,
        promise: Judge,
        known: &Pool,
        favourites: &[usize],
        random: &mut Random,
    ) -> Result<Pool> {
        let Self { task, symbols, plans, sample, effort, monitor } = self;
        let sets = &mut Catalogue::new(task, symbols, sample, monitor);
        leaves::add_leaves(sets)?;
        sets.entries.iter_mut().for_each(|leaf| leaf.is_causal = true);
        movements::movements(plans, sets)?;
        let mut causes = Vec::from_iter((0..known.len()).filter(|&f| known.features[f].is_causal));
        random.shuffle(&mut causes);
        causes.sort_by_key(|&feature| known.features[feature].cost);
        for feature in causes.into_iter().take(effort * CAUSES) {
            known.import(feature, sets)?;
        }
        let mut parents = Vec::new();
        for &feature in favourites {
            if let Some(set) = known.import(feature, sets)? {
                refinement::refine(set, effort * REFINEMENTS, random, sets)?;
                parents.push(set);
            }
        }
        let mut promises = Vec::new();
        for _ in 0..GENERATIONS {
            judge(promise, &mut promises, sets)?;
            let mut priority = vec![Cost::MAX; sets.entries.len()];
            best(&promises, PARENTS, sets).into_iter().for_each(|set| priority[set] = LEAF + 1);
            parents.iter().for_each(|&set| priority[set] = LEAF);
            grammar::add_generation(&priority, effort, random, sets)?;
        }
        judge(promise, &mut promises, sets)?;
        let cheapest = cheapest(false, effort * CHEAPEST, sets);
        export(cheapest.into_iter().chain(best(&promises, effort * KEPT, sets)), sets)
    }
}

pub(super) fn cheapest(is_causal: bool, count: usize, sets: &Catalogue) -> Vec<Set> {
    let mut own = sets.matching(|set| set.is_feature() && set.is_causal == is_causal);
    own.sort_by_key(|&set| (sets[set].cost, sets[set].length));
    own.truncate(count);
    own
}

pub(super) fn export(features: impl IntoIterator<Item = Set>, sets: &Catalogue) -> Result<Pool> {
    let is_type = |expression: &Expression| matches!(expression, Expression::Primitive { predicate, in_goal: false, .. } if sets.task.arities[predicate.index()] == 1);
    let mut types = sets.matching(|set| !set.is_fluent && is_type(&set.expression));
    types.sort_by_key(|&kind| sets[kind].sources.count_ones(..));
    let mut found = Pool::default();
    for set in features {
        sets.monitor.spend(20)?;
        let within =
            types.iter().copied().find(|&kind| sets[set].sources.is_subset(&sets[kind].sources));
        found.export(set, within, sets);
    }
    Ok(found)
}

/// Adds the promises of the new entries.
fn judge(promise: Judge, promises: &mut Vec<Promise>, sets: &Catalogue) -> Result<()> {
    for entry in &sets.entries[promises.len()..] {
        let is_feature = entry.is_feature();
        sets.monitor.spend(if is_feature { 200 + entry.denotation.len() / 16 } else { 1 })?;
        let own = || promise(entry.sort(), &sets.sample.readings(&entry.denotation));
        promises.push(if is_feature { own() } else { (0.0, 0) });
    }
    Ok(())
}

/// For each example, the `count` most promising features that help there. Without that, many
/// variants of one good feature would crowd out the one that another example needs.
fn best(promises: &[Promise], count: usize, sets: &Catalogue) -> Vec<Set> {
    let value = |&set: &Set| promises[set].0 - PRICE * sets[set].cost as f32;
    let mut ranked = Vec::from_iter((0..promises.len()).filter(|&set| promises[set].0 > 0.0));
    ranked
        .sort_by(|a, b| value(b).total_cmp(&value(a)).then(sets[*a].length.cmp(&sets[*b].length)));
    let mut served = [0; Word::BITS as usize];
    ranked.retain(|&set| {
        let helped = ones_in(0, promises[set].1);
        let is_needed = helped.clone().any(|example| served[example] < count);
        helped.for_each(|example| served[example] += 1);
        is_needed
    });
    ranked
}
