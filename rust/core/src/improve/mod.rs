//! Makes a plan shorter and cheaper, and never invalid or dearer.
//!
//! Source: Nakhost and Müller, *Action Elimination and Plan Neighborhood Graph Search*, ICAPS 2010.
//! Loops are cut, needless actions are eliminated, and then ever larger neighbourhoods of the plan
//! are searched for a cheaper way, until the allowance of work is spent.

mod elimination;
mod neighbourhood;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use neighbourhood::Neighbourhood;

use crate::ground::{Actions, OperatorId, Transitions, ground};
use crate::support::{Monitor, Result, Stop, Word};
use crate::task::{ActionLabel, Costs, Task};

/// Once there is a plan, a limit only ends the attempts to improve it.
fn unless_cut_short<T>(
    allowance: usize,
    monitor: &Monitor,
    job: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    match monitor.within(allowance, job) {
        Err(Stop::OutOfTime | Stop::OutOfMemory | Stop::OutOfWork) => Ok(None),
        outcome => outcome,
    }
}

/// A plan of a ground task, which is valid whenever work is reported. So a limit may come anywhere.
pub(crate) struct Shortener<'a> {
    pub transitions: &'a mut Transitions,
    pub start: &'a [Word],
    pub plan: Vec<OperatorId>,
    pub monitor: &'a Monitor<'a>,
}

impl Shortener<'_> {
    /// The plan after about `allowance` units of work.
    pub fn run(mut self, costs: &Costs, allowance: usize) -> Result<Vec<ActionLabel>> {
        let (task, monitor) = (Arc::clone(&self.transitions.task), self.monitor);
        let cost = |&operator: &OperatorId| costs.of(&task.operators.labels[operator]);
        let price = |plan: &[OperatorId]| (plan.iter().map(cost).sum::<f64>(), plan.len());
        unless_cut_short(allowance, monitor, || {
            self.cut_loops()?;
            self.eliminate_actions()?;
            let mut neighbourhood = Neighbourhood::new(self.start, costs, monitor)?;
            let (mut radius, mut is_exhausted) = (1, false);
            while !is_exhausted {
                is_exhausted = neighbourhood.grow(&self.plan, radius, self.transitions)?;
                let cheapest = neighbourhood.cheapest_plan()?;
                if price(&cheapest) < price(&self.plan) {
                    self.plan = cheapest;
                    self.eliminate_actions()?;
                } else {
                    radius *= 2;
                }
            }
            Ok(())
        })?;
        Ok(task.labels_of(&self.plan))
    }
}

/// Shortens a valid plan of a task, for about `allowance` units of work in each step. It always
/// works on the plan's own actions, and with `searches` on the whole task if that can be grounded.
pub fn shorten(
    task: &Task,
    costs: &Costs,
    mut plan: Vec<ActionLabel>,
    allowance: usize,
    searches: bool,
    monitor: &Monitor,
) -> Result<Vec<ActionLabel>> {
    for is_whole in [false, true].into_iter().take(1 + usize::from(searches)) {
        let (actions, limit) =
            if is_whole { (Actions::All, allowance) } else { (Actions::Only(&plan), usize::MAX) };
        let grounded = unless_cut_short(limit, monitor, || ground(task, actions, monitor))?;
        let Some(ground_task) = grounded.flatten().map(Arc::new) else { break };
        let prepare = || Transitions::new(Arc::clone(&ground_task), monitor);
        let Some(transitions) = &mut unless_cut_short(limit, monitor, prepare)? else { break };
        // Grounding has dropped the actions that the goal cannot need, and a plan can do without them.
        let numbers: FxHashMap<_, _> = ground_task.operators.labels.iter().zip(0..).collect();
        let steps = plan.iter().filter_map(|label| numbers.get(&label[..]).copied()).collect();
        let start = &transitions.initial_state();
        plan = Shortener { transitions, start, plan: steps, monitor }.run(costs, allowance)?;
    }
    Ok(plan)
}

#[cfg(test)]
mod tests;
