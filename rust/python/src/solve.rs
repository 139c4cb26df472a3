//! The searches for a plan, and its shortening.

use pyo3::prelude::*;
use siwr_core::{
    ActionLabel, BEST_FIRST, Options, Outcome, Plan, Race, Report, Result, Schedule, Scheduler,
};

use crate::job::{self, Call, Effort, with_model};
use crate::results::{PlainOutcome, stop_name};
use crate::task::costs;

/// The least width and the greatest.
type Widths = (usize, usize);

fn options((min_width, max_width): Widths) -> Options {
    Options { min_width, max_width, ..Options::default() }
}

#[pyfunction]
pub fn siw_r(
    job: &Bound<PyAny>,
    widths: Widths,
    proof_effort: Option<usize>,
    skips: bool,
) -> PyResult<(PlainOutcome, Effort)> {
    let options = Options { proof_effort, skips, ..options(widths) };
    let (outcome, effort) = job::run(job, |call| {
        with_model!(call, |model| siwr_core::siw_r(model, call.sketch, options))
    })?;
    Ok((outcome.unwrap_or_else(Outcome::from).into(), effort))
}

#[derive(IntoPyObject)]
pub struct PlainRace {
    /// The search that has the last word, and how it ended.
    search: &'static str,
    outcome: PlainOutcome,
    /// That of best-first search. SIW_R's is in its outcome.
    plan: Vec<ActionLabel>,
    abandoned: Option<PlainOutcome>,
    grounding_seconds: Option<f64>,
}

/// The costs are lowered only now, so that a task which SIW_R solves does not pay for them.
fn shortened(plan: Plan, call: &Call) -> Result<Vec<ActionLabel>> {
    let costs =
        call.callbacks.call(|job| costs(&job.getattr("model")?.call_method0("lower_costs")?))?;
    plan.shortened(call.problem.task(), &costs, call.monitor)
}

/// The job's sketch and SIW run only if they have widths.
#[pyfunction]
pub fn race(
    job: &Bound<PyAny>,
    sketch_widths: Option<Widths>,
    siw_widths: Option<Widths>,
    threads: usize,
) -> PyResult<(PlainRace, Effort)> {
    job::run(job, |call| {
        let sketch = sketch_widths.map(|widths| (call.sketch, options(widths)));
        let schedule = Schedule { sketch, siw: siw_widths.map(options), ..Schedule::default() };
        // Every search of a simulator calls it, and it may be bound to the caller's thread.
        let scheduler = Scheduler {
            threads: call.problem.task().map_or(1, |_| threads),
            monitor: call.monitor,
        };
        let Race { last, abandoned, grounding_time } =
            siwr_core::solve(call.problem, schedule, scheduler);
        let (search, outcome, plan) = match last {
            Report::SiwR(search, outcome) => (search, outcome.into(), Vec::new()),
            Report::BestFirst(verdict) => {
                let (status, plan) = match verdict
                    .and_then(|plan| plan.map(|plan| shortened(plan, call)).transpose())
                {
                    Ok(Some(plan)) => ("solved", plan),
                    Ok(None) => ("unsolvable", Vec::new()),
                    Err(stop) => (stop_name(stop), Vec::new()),
                };
                (BEST_FIRST, PlainOutcome::from(status), plan)
            }
        };
        let grounding_time = grounding_time.filter(|_| search == BEST_FIRST);
        PlainRace {
            search,
            outcome,
            plan,
            abandoned: abandoned.map(PlainOutcome::from),
            grounding_seconds: grounding_time.map(|time| time.as_secs_f64()),
        }
    })
}

/// Gives `None` if it is stopped, and for a simulator, whose actions cannot be replayed from here.
#[pyfunction]
pub fn shorten(
    job: &Bound<PyAny>,
    lowered_costs: &Bound<PyAny>,
    plan: Vec<ActionLabel>,
    allowance: usize,
) -> PyResult<(Option<Vec<ActionLabel>>, Effort)> {
    let costs = costs(lowered_costs)?;
    job::run(job, |call| {
        siwr_core::shorten(call.problem.task()?, &costs, plan, allowance, true, call.monitor).ok()
    })
}
