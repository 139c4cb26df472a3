//! Searches for features that would mend a draft in the examples where it does badly.
//!
//! ```text
//! features = the leaves, and what regression gives
//! repeat a few times:
//!     features += a generation of the grammar, which builds first on the most promising
//! keep the cheapest, and for each example the most promising of those that help there
//! ```

use super::catalogue::{Catalogue, Cost, LEAF, Set, Sort};
use super::features::Pool;
use super::ladder::{Rung, ladder};
use super::needs::Needs;
use super::plans::Plans;
use super::{grammar, leaves, movements, refinement, regression};
use crate::learn::batch::{Batch, Reading};
use crate::learn::symbols::Symbols;
use crate::sketch::Expression;
use crate::support::bits::ones_in;
use crate::support::{Monitor, Random, Result, Word};
use crate::task::Task;

/// For each unit of effort: the work of regression, and the variations of each favourite.
const REGRESSION_WORK: usize = 1_000_000;
const REFINEMENTS: usize = 300;
/// More would reach deeper features, with less room for the simple ones.
const GENERATIONS: usize = 3;
/// For each example: so many features are built on in the next generation, and so many are kept.
const PARENTS: usize = 2;
const KEPT: usize = 16;
/// So many of the cheapest features are kept too, since one may help only together with another:
/// of the grammar's, and of the causal ones.
const CHEAPEST: [usize; 2] = [200, 600];
/// What a unit of cost takes from a feature's promise.
const PRICE: f32 = 0.1;

/// What a feature would gain on the sample, and the examples in which it would help.
pub(in crate::learn) type Promise = (f32, Word);

pub(in crate::learn) struct FeatureSearch<'a> {
    pub task: &'a Task,
    pub symbols: &'a Symbols,
    pub plans: &'a Plans,
    /// At most 64 examples.
    pub sample: &'a Batch,
    /// Of a feature, from its sort and its reading in each example.
    pub promise: &'a dyn Fn(Sort, &[Reading]) -> Promise,
    pub effort: usize,
}

impl FeatureSearch<'_> {
    /// The features that it finds, and the ladder among them. It also varies the `favourites` of
    /// the `known` ones.
    pub fn run(
        &self,
        known: &Pool,
        favourites: &[usize],
        seed: u64,
        monitor: &Monitor,
    ) -> Result<(Pool, Vec<Rung>)> {
        let Self { task, symbols, plans, sample, effort, .. } = *self;
        let (sets, random) =
            (&mut Catalogue::new(task, symbols, sample, monitor), &mut Random::new(seed));
        let goals = leaves::add_leaves(sets)?;
        sets.entries.iter_mut().for_each(|leaf| leaf.is_causal = true);
        let movements = movements::movements(plans, sets)?;
        let from_goals = (&goals[..], &movements[..], plans);
        let mut rungs = ladder(Needs::new(from_goals, effort * REGRESSION_WORK, sets)?)?;
        regression::regress(Needs::new(from_goals, effort * REGRESSION_WORK, sets)?)?;
        let mut parents = Vec::new();
        for &feature in favourites {
            if let Some(set) = known.import(feature, sets)? {
                refinement::refine(set, effort * REFINEMENTS, random, sets)?;
                parents.push(set);
            }
        }
        let mut promises = Vec::new();
        for _ in 0..GENERATIONS {
            self.judge(&mut promises, sets)?;
            let mut priority = vec![Cost::MAX; sets.entries.len()];
            best(&promises, PARENTS, sets).into_iter().for_each(|set| priority[set] = LEAF + 1);
            parents.iter().for_each(|&set| priority[set] = LEAF);
            grammar::add_generation(&priority, effort, random, sets)?;
        }
        self.judge(&mut promises, sets)?;

        let mut cheapest = Vec::new();
        for is_causal in [true, false] {
            let mut own = sets.matching(|set| set.is_feature() && set.is_causal == is_causal);
            own.sort_by_key(|&set| (sets[set].cost, sets[set].length));
            cheapest.extend(own.into_iter().take(effort * CHEAPEST[usize::from(is_causal)]));
        }
        let is_type = |expression: &Expression| matches!(expression, Expression::Primitive { predicate, in_goal: false, .. } if task.arities[predicate.index()] == 1);
        let mut types = sets.matching(|set| !set.is_fluent && is_type(&set.expression));
        types.sort_by_key(|&kind| sets[kind].sources.count_ones(..));
        let mut found = Pool::default();
        for set in cheapest.into_iter().chain(best(&promises, effort * KEPT, sets)) {
            monitor.spend(20)?;
            let within = types
                .iter()
                .copied()
                .find(|&kind| sets[set].sources.is_subset(&sets[kind].sources));
            found.export(set, within, sets);
        }
        rungs.retain(|rung| !sets[rung.feature].is_half());
        rungs.iter_mut().for_each(|rung| rung.feature = found.export(rung.feature, None, sets));
        Ok((found, rungs))
    }

    /// Adds the promises of the new entries.
    fn judge(&self, promises: &mut Vec<Promise>, sets: &Catalogue) -> Result<()> {
        for entry in &sets.entries[promises.len()..] {
            sets.monitor.spend(if entry.is_feature() {
                100 + entry.denotation.len() / 16
            } else {
                1
            })?;
            let promise = || (self.promise)(entry.sort(), &self.sample.readings(&entry.denotation));
            promises.push(if entry.is_feature() { promise() } else { (0.0, 0) });
        }
        Ok(())
    }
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
