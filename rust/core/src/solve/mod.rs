//! Which searches run on a task, and when.
//!
//! ```text
//! the sketch -> it gives up, or stalls -> SIW -> grounding -> three best-first searches
//!                                           |       `-> it takes long -> the lifted search
//!                                           |-> best-first search without bystanders
//!                                           `-> after a second -> bridges; learning
//! ```
//!
//! All are jobs of one race. A sketch that has stalled keeps its turns, and may still win.

mod alone;
mod bridges;
mod learning;
mod parts;
mod stepwise;

pub use alone::follow_alone;
pub use learning::Learnable;
pub use stepwise::{Advance, Stepwise};

use std::sync::OnceLock;
use std::time::Duration;

use crate::best_first::{GROUNDING_HEAD_START, Grounding, Plan, Verdict, lifted_job};
use crate::lifted::Problem;
use crate::sketch::{Feature, Sketch};
use crate::support::{Finish, Job, Monitor, Result, Scheduler, Stop};
use crate::task::Task;
use crate::width::{Ending, Options, Outcome, siw_r};
use crate::with_model;

/// The names of the two runs of SIW_R in a race.
const SKETCH: &str = "sketch";
const SIW: &str = "siw";

/// See [`Schedule::patience`].
pub const PATIENCE: usize = 40_000_000;

/// What goes before best-first search, and for how many units of work: about 30 million a second.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    /// The sketch to follow.
    pub sketch: Option<(&'a Sketch, Options)>,
    /// It has stalled after so much work without progress. Less would slow down a sketch whose
    /// subproblems are hard, and more would delay the others where it is no use.
    pub patience: usize,
    /// SIW's options, if it is to run.
    pub siw: Option<Options>,
    /// SIW's head start, and what it may spend on one goal. Where it works it mostly needs far
    /// less, and elsewhere this is lost.
    pub siw_effort: usize,
    /// What grounding may take before the lifted search joins in.
    pub grounding_head_start: usize,
    /// With this it also learns a sketch, bridges the gaps of one, and leaves out bystanders.
    pub learning: Option<Learnable<'a>>,
    /// What each best-first search does before learning begins. With SIW and grounding, that makes
    /// about a second, and a task that is solved by then pays nothing.
    pub learning_delay: usize,
}

impl Default for Schedule<'_> {
    /// Best-first search alone.
    fn default() -> Self {
        Self {
            sketch: None,
            patience: PATIENCE,
            siw: None,
            siw_effort: 10_000_000,
            grounding_head_start: GROUNDING_HEAD_START,
            learning: None,
            learning_delay: 8_000_000,
        }
    }
}

/// What one search has to tell.
pub enum Report {
    /// That of the sketch or of SIW, by its name.
    SiwR(&'static str, Outcome),
    /// A sketch that was learned, and its run that solves the task.
    Learned(Sketch, Outcome),
    /// A plan, or `None` if it is proved that there is none.
    BestFirst(Result<Option<Plan>>),
}

impl From<Verdict> for Report {
    fn from(verdict: Verdict) -> Self {
        Self::BestFirst(verdict)
    }
}

impl Report {
    fn is_answer(&self) -> bool {
        match self {
            Self::SiwR(_, run) => {
                matches!(run.ending, Ending::Solved | Ending::UnreachableGoal(..))
            }
            Self::Learned(..) => true,
            Self::BestFirst(verdict) => verdict.is_ok(),
        }
    }
}

/// How a race ended.
pub struct Race {
    /// The answer or, after a limit, the report of the last search to have begun.
    pub last: Report,
    /// The sketch's run, if it gave up before that.
    pub abandoned: Option<Outcome>,
    /// The time that grounding took, if it was done.
    pub grounding_time: Option<Duration>,
}

/// Races the searches until there is a plan, a proof that there is none, or a limit.
pub fn solve(problem: Problem, schedule: Schedule, scheduler: Scheduler) -> Race {
    let grounding =
        &Grounding { head_start: schedule.grounding_head_start, effort: OnceLock::new() };
    // Three threads keep the searches busy. Any more go to learning.
    let spare = scheduler.threads.saturating_sub(3) * usize::from(schedule.learning.is_some());
    let (scheduler, learning_threads) =
        (Scheduler { threads: scheduler.threads - spare, ..scheduler }, 1 + spare);
    let follow = |search, sketch: &Sketch, options, monitor: &Monitor| {
        let outcome = with_model!(problem, search, monitor, |model| siw_r(model, sketch, options));
        let outcome = outcome.unwrap_or_else(Outcome::from);
        // An error in the caller's own code, such as a feature, ends the whole race.
        let has_erred =
            outcome.ending == Ending::Stopped(Stop::Cancelled) && monitor.check().is_ok();
        let report = Report::SiwR(search, outcome);
        if has_erred || report.is_answer() {
            Finish::Answer(report)
        } else {
            Finish::Report(report)
        }
    };
    let without_sketch = move || {
        let best_first = match problem {
            Problem::Task(task) => grounding
                .jobs(task)
                .into_iter()
                .chain(side_jobs(task, schedule, learning_threads))
                .collect(),
            Problem::Simulator(_) => vec![lifted_job(problem, usize::MAX)],
        };
        let Schedule { siw: Some(options), siw_effort, .. } = schedule else { return best_first };
        let options = Options { effort: siw_effort, ..options };
        let siw = move |m: &Monitor| follow(SIW, &Sketch::goal_counter(), options, m);
        [Job::new(siw)]
            .into_iter()
            .chain(best_first.into_iter().map(|job| job.after(siw_effort)))
            .collect()
    };
    let jobs = match schedule.sketch {
        None => without_sketch(),
        Some((sketch, options)) => {
            let own = Job::new(move |m| follow(SKETCH, sketch, options, m));
            let others = Job::new(move |_| Finish::Successors(without_sketch()));
            vec![Job { patience: schedule.patience, ..own }, Job { is_on_standby: true, ..others }]
        }
    };
    let (mut reports, stop) = scheduler.race(jobs);
    let stop = stop.unwrap_or(Stop::Cancelled);
    let first = schedule.sketch.map(|_| SKETCH).or(schedule.siw.map(|_| SIW));
    reports.extend(first.filter(|_| reports.is_empty()).map(|s| Report::SiwR(s, stop.into())));
    let (last, abandoned) = conclude(reports, stop);
    Race { last, abandoned, grounding_time: grounding.effort.get().map(|effort| effort.0) }
}

/// The jobs that can only find a plan. One that finds none ends without a word.
fn side_jobs<'a>(task: &'a Task, schedule: Schedule<'a>, threads: usize) -> Vec<Job<'a, Report>> {
    fn job<'a>(
        search: impl FnOnce(&Monitor) -> Result<Option<Report>> + Send + 'a,
    ) -> Job<'a, Report> {
        Job::new(|monitor| {
            search(monitor).ok().flatten().map_or(Finish::Successors(Vec::new()), Finish::Answer)
        })
    }
    let Some(learnable) = schedule.learning else { return Vec::new() };
    let later =
        |job: Job<'a, Report>| Job { is_on_standby: true, ..job.after(schedule.learning_delay) };
    let mut jobs = vec![
        job(move |monitor| {
            let plan = parts::without_bystanders(task, monitor)?;
            Ok(plan.map(|plan| Report::BestFirst(Ok(Some(Plan::Lifted(plan))))))
        }),
        later(job(move |monitor| {
            let found =
                learning::learn_and_follow(task, learnable, Scheduler { threads, monitor })?;
            Ok(found.map(|(sketch, run)| Report::Learned(sketch, run)))
        })),
    ];
    // A feature in the caller's own code can only be called from the race's first job.
    let is_internal = |feature: &Feature| !matches!(feature, Feature::External(_));
    if let Some((sketch, options)) =
        schedule.sketch.filter(|(sketch, _)| sketch.features.iter().all(is_internal))
    {
        let bridged = job(move |monitor| {
            let run = bridges::follow_with_bridges(task, sketch, options, monitor)?;
            Ok((run.ending == Ending::Solved).then_some(Report::SiwR(SKETCH, run)))
        });
        jobs.push(Job { patience: schedule.patience / 4, ..later(bridged) });
    }
    jobs
}

fn conclude(mut reports: Vec<Report>, stop: Stop) -> (Report, Option<Outcome>) {
    let answer = reports.pop_if(|last| last.is_answer());
    let has_best_first = reports.iter().any(|report| matches!(report, Report::BestFirst(_)));
    let (mut cut_short, mut abandoned) = (None, None);
    for report in reports {
        match report {
            // A job that runs out of memory ends alone, but any other limit ends all.
            Report::SiwR(_, ref run)
                if run.ending == Ending::Stopped(stop) && stop != Stop::OutOfMemory =>
            {
                cut_short = cut_short.or(Some(report));
            }
            Report::SiwR(SKETCH, run) => abandoned = Some(run),
            _ => {}
        }
    }
    let last = answer.or(cut_short.filter(|_| !has_best_first));
    (last.unwrap_or(Report::BestFirst(Err(stop))), abandoned)
}

#[cfg(test)]
mod tests;
