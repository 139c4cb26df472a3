//! The features that have a cause in the example plans, and the ladders among them.

use super::catalogue::{Catalogue, Entry};
use super::features::Pool;
use super::kernels::kernels;
use super::ladder::{Rung, ladder};
use super::needs::Needs;
use super::search::{Source, cheapest, export};
use super::{leaves, movements, regression};
use crate::support::{Random, Result};

/// For each unit of effort: the work of each kind of regression, and the features that are kept.
const WORK: usize = 1_500_000;
const KEPT: usize = 600;

/// How to work back from the goal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::learn) enum Direction {
    /// From one condition of an action to the actions that met it in any plan.
    ByCondition,
    /// Along one plan, with all conditions together.
    ByPlan,
}

impl Source<'_> {
    /// The sample should be large, since a condition that makes no difference in it is dropped.
    pub fn causes(self, direction: Direction, random: &mut Random) -> Result<(Pool, Vec<Rung>)> {
        let Self { task, symbols, plans, sample, effort, monitor } = self;
        let sets = &mut Catalogue::new(task, symbols, sample, monitor);
        let goals = leaves::add_leaves(sets)?;
        sets.entries.iter_mut().for_each(|leaf| leaf.is_causal = true);
        let movements = movements::movements(plans, sets)?;
        let from_goals = (&goals[..], &movements[..], plans);
        let needs = Needs::new(from_goals, effort * WORK, sets)?;
        let mut rungs = match direction {
            Direction::ByCondition => ladder(needs)?,
            Direction::ByPlan => kernels(&goals, needs, random)?,
        };
        if direction == Direction::ByCondition {
            regression::regress(Needs::new(from_goals, effort * WORK, sets)?)?;
        }
        let mut found = export(cheapest(true, effort * KEPT, sets), sets)?;
        let is_of_use = |set: &Entry| set.is_fluent && !set.is_void && !set.is_half();
        rungs.retain(|rung| is_of_use(&sets[rung.feature]));
        rungs.iter_mut().for_each(|rung| rung.feature = found.export(rung.feature, None, sets));
        Ok((found, rungs))
    }
}
