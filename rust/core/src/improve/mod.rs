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
use crate::support::{Finish, Job, Monitor, Result, Scheduler, Word};
use crate::task::{ActionLabel, Costs, Task};

/// The work for grounding a plan's own actions, for each step and each argument of a fact. A
/// universal effect can take any amount, and then the plan stays as it is.
const GROUNDING_PER_ITEM: usize = 100;

/// Once there is a plan, a limit or a cancellation only ends the attempts to improve it.
fn unless_cut_short<T>(
    allowance: usize,
    monitor: &Monitor,
    job: impl FnOnce() -> Result<T>,
) -> Option<T> {
    monitor.within(allowance, job).ok().flatten()
}

/// The neighbourhood of the whole plan gets so much work. What is left goes to its two halves,
/// which can use two cores, but miss the shortcuts from one into the other.
const WHOLE_PLAN_EFFORT: usize = 2_000_000;
/// A shorter plan is not halved, since most of its shortcuts would be missed.
const FEWEST_TO_HALVE: usize = 16;

/// A plan of a ground task, which is valid whenever work is reported. So a limit may come anywhere.
pub(crate) struct Shortener<'a> {
    pub transitions: &'a mut Transitions,
    pub start: &'a [Word],
    /// The state that the plan must end in, if it is the first part of a longer one.
    pub end: Option<&'a [Word]>,
    pub plan: Vec<OperatorId>,
    pub monitor: &'a Monitor<'a>,
}

fn is_end(state: &[Word], end: Option<&[Word]>, transitions: &Transitions) -> bool {
    end.map_or_else(|| transitions.task.is_goal(state), |end| state == end)
}

impl Shortener<'_> {
    /// The plan after about `allowance` units of work.
    pub fn run(mut self, costs: &Costs, allowance: usize, threads: usize) -> Vec<ActionLabel> {
        let (monitor, deadline) = (self.monitor, self.monitor.work().saturating_add(allowance));
        let has_more = unless_cut_short(allowance, monitor, || {
            self.cut_loops()?;
            self.eliminate_actions()?;
            let is_short = self.plan.len() < FEWEST_TO_HALVE;
            let effort = if is_short { allowance } else { WHOLE_PLAN_EFFORT };
            Ok(monitor.within(effort, || self.search_around(costs))?.is_none())
        });
        // Each half has its own allowance. One for both would end at a point that depends on the
        // threads.
        if let (Some(true), Some(left)) = (has_more, deadline.checked_sub(monitor.work())) {
            unless_cut_short(usize::MAX, monitor, || self.search_halves(costs, left / 2, threads));
        }
        self.transitions.task.labels_of(&self.plan)
    }

    /// Searches ever larger neighbourhoods, until they have all states.
    fn search_around(&mut self, costs: &Costs) -> Result<()> {
        let task = Arc::clone(&self.transitions.task);
        let cost = |&operator: &OperatorId| costs.of(&task.operators.labels[operator]);
        let price = |plan: &[OperatorId]| (plan.iter().map(cost).sum::<u128>(), plan.len());
        let mut neighbourhood = Neighbourhood::new((self.start, self.end), costs, self.monitor)?;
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
    }

    fn search_halves(&mut self, costs: &Costs, effort: usize, threads: usize) -> Result<()> {
        let (first, second) = self.plan.split_at(self.plan.len() / 2);
        let mut middle = self.start.to_vec();
        first
            .iter()
            .try_for_each(|&step| self.transitions.apply(step, &mut middle, self.monitor))?;
        let (shared, mut halves) = (&*self.transitions, [first.to_vec(), second.to_vec()]);
        let job = |(place, (start, end)): (usize, (_, _))| {
            let plan = halves[place].clone();
            Job::new(move |monitor| {
                let transitions = &mut shared.clone();
                let mut half = Shortener { transitions, start, end, plan, monitor };
                unless_cut_short(effort, monitor, || half.search_around(costs));
                Finish::Report((place, half.plan))
            })
        };
        let ends = [(self.start, Some(&middle[..])), (&middle[..], self.end)];
        let jobs = ends.into_iter().enumerate().map(job).collect();
        for (place, plan) in (Scheduler { threads, monitor: self.monitor }).race(jobs).0 {
            halves[place] = plan;
        }
        self.plan = halves.concat();
        Ok(())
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
    Scheduler { threads, monitor }: Scheduler,
) -> Vec<ActionLabel> {
    let items = plan.len() + task.facts.iter().map(|(_, rows)| rows.len()).sum::<usize>();
    let for_own = allowance.saturating_add(items * GROUNDING_PER_ITEM);
    for is_whole in [false, true].into_iter().take(1 + usize::from(searches)) {
        let (actions, limit) =
            if is_whole { (Actions::All, allowance) } else { (Actions::Only(&plan), for_own) };
        let grounded = unless_cut_short(limit, monitor, || ground(task, actions, monitor));
        let Some(ground_task) = grounded.flatten().map(Arc::new) else { break };
        let prepare = || Transitions::new(Arc::clone(&ground_task), monitor);
        let Some(transitions) = &mut unless_cut_short(limit, monitor, prepare) else { break };
        // Grounding has dropped the actions that the goal cannot need, and a plan can do without
        // them.
        let numbers: FxHashMap<_, _> = ground_task.operators.labels.iter().zip(0..).collect();
        let steps = plan.iter().filter_map(|label| numbers.get(&label[..]).copied()).collect();
        let start = &transitions.initial_state();
        plan = Shortener { transitions, start, end: None, plan: steps, monitor }
            .run(costs, allowance, threads);
    }
    plan
}

#[cfg(test)]
mod tests;
