//! Best-first search as jobs of the scheduler.
//!
//! One job grounds the task, and then gives way to three searches, which fail in different places.
//! Looking ahead is quickest where nothing runs out, the width search where FF is dear or misleads,
//! and the plain greedy search where both walk into dead ends. Each is complete, so the first to
//! run out of states has proved that there is no plan. If grounding takes long or runs out of
//! memory, the lifted search joins in.

use std::borrow::Borrow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use super::greedy::GreedySearch;
use super::guidance::Guidance;
use super::lifted::lifted_search;
use super::width::WidthSearch;
use crate::ground::{Actions, OperatorId, ground};
use crate::lifted::Problem;
use crate::support::{Finish, Job, Monitor, Result, Scheduler, Word};
use crate::task::{ActionLabel, Task};
use crate::with_model;

/// The ground searches do not recurse, and a learner has many of them at once.
const SEARCH_STACK_BYTES: usize = 256 << 10;

/// After this share of grounding's head start, the lifted search gets a short try, for that share
/// again. Some tasks are huge to ground and yet have a plan of a few steps.
const EARLY_SHARE: usize = 8;

/// What grounding may take before the lifted search joins in. That one is weak, but some tasks can
/// never be grounded.
pub(crate) const GROUNDING_HEAD_START: usize = 180_000_000;

/// Its name among the searches of a race.
pub const BEST_FIRST: &str = "best-first";

/// A plan as it was found.
pub enum Plan {
    Lifted(Vec<ActionLabel>),
    /// The operators of a ground task.
    Ground(Box<Guidance>, Vec<OperatorId>),
}

impl Plan {
    pub fn actions(self) -> Vec<ActionLabel> {
        match self {
            Self::Lifted(plan) => plan,
            Self::Ground(guidance, plan) => guidance.transitions.task.labels_of(&plan),
        }
    }
}

/// A plan, or `None` if it is proved that there is none.
pub(crate) type Verdict = Result<Option<Plan>>;

fn finish<'a, T: From<Verdict>>(verdict: Verdict) -> Finish<'a, T> {
    if verdict.is_ok() { Finish::Answer(verdict.into()) } else { Finish::Report(verdict.into()) }
}

/// The lifted search alone, for so much work.
pub(crate) fn lifted_job<'a, T: From<Verdict>>(problem: Problem<'a>, work: usize) -> Job<'a, T> {
    Job::new(move |monitor| {
        let search = || with_model!(problem, BEST_FIRST, monitor, |model| lifted_search(model))?;
        match monitor.within(work, search).transpose() {
            Some(plan) => finish(plan.map(|plan| plan.map(Plan::Lifted))),
            None => Finish::Successors(Vec::new()),
        }
    })
}

/// The three searches, from a state that the initial one reaches.
pub(crate) fn ground_searches<'a, T: From<Verdict>>(
    guidance: impl Borrow<Guidance> + Clone + Send + 'a,
    start: &[Word],
) -> Vec<Job<'a, T>> {
    type Search = fn(&[Word], &mut Guidance, &Monitor) -> Result<Option<Vec<OperatorId>>>;
    let searches: [Search; 3] = [
        |start, guidance, monitor| GreedySearch::new(start, guidance, monitor, false).run(),
        |start, guidance, monitor| WidthSearch::new(start, guidance, monitor).run(),
        |start, guidance, monitor| GreedySearch::new(start, guidance, monitor, true).run(),
    ];
    let job = |search: Search| {
        let (shared, start) = (guidance.clone(), start.to_vec());
        let run = move |monitor: &Monitor| {
            let mut own = shared.borrow().clone();
            let plan = search(&start, &mut own, monitor);
            finish(plan.map(|plan| plan.map(|plan| Plan::Ground(own.into(), plan))))
        };
        Job { stack_bytes: SEARCH_STACK_BYTES, ..Job::new(run) }
    };
    searches.map(job).into()
}

/// The grounding of one task.
pub(crate) struct Grounding {
    /// The work that it may take before the lifted search joins in.
    pub head_start: usize,
    /// Once it is done: its time, and its work with that for the heuristics.
    pub effort: OnceLock<(Duration, usize)>,
}

impl Grounding {
    /// All that best-first search does with a task.
    pub fn jobs<'a, T: From<Verdict>>(&'a self, task: &'a Task) -> Vec<Job<'a, T>> {
        let grounding = Job::new(|monitor| match self.prepare(task, monitor) {
            Ok(Some(mut guidance)) => {
                let start = guidance.transitions.initial_state();
                Finish::Successors(ground_searches(Arc::new(guidance), &start))
            }
            no_search => finish(no_search.map(|_| None)),
        });
        // On standby it cannot begin while grounding is within its head start, so what it finds in
        // `effort` does not depend on the threads.
        let fallback = |head_start, allowance| {
            let decide = Job::new(move |_| {
                let is_needed = self.effort.get().is_none_or(|effort| effort.1 >= head_start);
                let lifted = lifted_job(Problem::Task(task), allowance);
                Finish::Successors(Vec::from_iter(is_needed.then_some(lifted)))
            });
            Job { is_on_standby: true, ..decide.after(head_start) }
        };
        let early = self.head_start / EARLY_SHARE;
        vec![grounding, fallback(early, early / EARLY_SHARE), fallback(self.head_start, usize::MAX)]
    }

    fn prepare(&self, task: &Task, monitor: &Monitor) -> Result<Option<Guidance>> {
        monitor.status.borrow_mut().is_best_first = true;
        let started = Instant::now();
        let (ground_task, time) = (ground(task, Actions::All, monitor)?, started.elapsed());
        let guidance = ground_task.map(|task| Guidance::new(task, monitor)).transpose()?;
        self.effort.get_or_init(|| (time, monitor.work()));
        Ok(guidance)
    }
}

/// Races some of the searches on this thread.
pub(crate) fn first_verdict(jobs: Vec<Job<Verdict>>, monitor: &Monitor) -> Verdict {
    let (mut verdicts, stop) = Scheduler { threads: 1, monitor }.race(jobs);
    verdicts.pop().unwrap_or_else(|| stop.map_or(Ok(None), Err))
}

/// Best-first search alone, on this thread.
pub(crate) fn best_first(task: &Task, monitor: &Monitor) -> Verdict {
    let grounding = Grounding { head_start: GROUNDING_HEAD_START, effort: OnceLock::new() };
    first_verdict(grounding.jobs(task), monitor)
}
