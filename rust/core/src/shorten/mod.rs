//! Makes a plan shorter and cheaper, and never invalid or dearer.
//!
//! Source: Nakhost and Müller, *Action Elimination and Plan Neighborhood Graph Search*, ICAPS 2010.
//! Loops are cut, needless actions are eliminated, and then ever larger neighbourhoods of the plan
//! are searched for a cheaper way, until the allowance of work is spent.

mod elimination;
mod neighbourhood;

use rustc_hash::FxHashMap;

use crate::bits::Word;
use crate::costs::Costs;
use crate::ground::{OperatorId, Transitions, ground};
use crate::model::ActionLabel;
use crate::monitor::{Monitor, Stop};
use crate::task::Task;

/// Once there is a plan, a limit only ends the attempts to improve it.
fn unless_cut_short<T>(
    allowance: usize,
    monitor: &Monitor,
    job: impl FnOnce() -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    match monitor.within(allowance, job) {
        Err(Stop::OutOfTime | Stop::OutOfMemory | Stop::OutOfWork) => Ok(None),
        outcome => outcome,
    }
}

/// Shortens a plan from `start`, for about `allowance` units of work.
pub(crate) fn shorten_ground(
    transitions: &mut Transitions,
    costs: &Costs,
    start: &[Word],
    mut plan: Vec<OperatorId>,
    allowance: usize,
    monitor: &Monitor,
) -> Result<Vec<OperatorId>, Stop> {
    unless_cut_short(allowance, monitor, || {
        elimination::cut_loops(transitions, start, &mut plan, monitor)?;
        elimination::eliminate_actions(transitions, start, &mut plan, monitor)?;
        let mut neighbourhood = neighbourhood::Neighbourhood::new(start, costs)?;
        let mut radius = 1;
        loop {
            let is_exhausted = neighbourhood.grow(&plan, radius, transitions, monitor)?;
            let cheapest = neighbourhood.cheapest_plan(monitor)?;
            let price = |plan: &[OperatorId]| {
                let labels = &transitions.task.operators.labels;
                (plan.iter().map(|&operator| costs.of(&labels[operator])).sum::<f64>(), plan.len())
            };
            if price(&cheapest) < price(&plan) {
                plan = cheapest;
                elimination::eliminate_actions(transitions, start, &mut plan, monitor)?;
            } else {
                radius *= 2;
            }
            if is_exhausted {
                return Ok(());
            }
        }
    })?;
    Ok(plan)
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
) -> Result<Vec<ActionLabel>, Stop> {
    for is_whole in [false, true].into_iter().take(1 + usize::from(searches)) {
        let (only, limit) =
            if is_whole { (None, allowance) } else { (Some(&plan[..]), usize::MAX) };
        let grounded = unless_cut_short(limit, monitor, || ground(task, only, monitor))?;
        let Some(ground_task) = grounded.flatten() else { break };
        let prepare = || Transitions::new(&ground_task, monitor);
        let Some(mut transitions) = unless_cut_short(limit, monitor, prepare)? else { break };
        // Grounding has dropped the actions that the goal cannot need, and a plan can do without them.
        let numbers: FxHashMap<_, _> = ground_task.operators.labels.iter().zip(0..).collect();
        let steps = plan.iter().filter_map(|label| numbers.get(&label[..]).copied()).collect();
        let start = transitions.initial_state();
        let steps = shorten_ground(&mut transitions, costs, &start, steps, allowance, monitor)?;
        plan = ground_task.labels_of(&steps);
    }
    Ok(plan)
}

#[cfg(test)]
mod tests;
