//! The searches for a plan.

use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use siwr_core::{
    ActionLabel, Advance, BEST_FIRST, Guidance, Learnable, Options, PATIENCE, Plan, Race, Report,
    Schedule, Scheduler, Stepwise, follow_alone,
};

use crate::callbacks::Callbacks;
use crate::job::{self, Effort};
use crate::learn::learnable;
use crate::results::{PlainOutcome, stop_name};
use crate::sketch::{PlainSketch, plain_sketch};

/// The least width, the greatest, and the work for a subproblem in which no rule applies.
pub type Bounds = (usize, usize, Option<usize>);

pub fn options((min_width, max_width, effort): Bounds) -> Options {
    let effort_without_rule = effort.unwrap_or(usize::MAX);
    Options { min_width, max_width, effort_without_rule, ..Options::default() }
}

#[pyfunction]
pub fn siw_r(
    job: &Bound<PyAny>,
    bounds: Bounds,
    proof_effort: Option<usize>,
    skips: bool,
) -> PyResult<(PlainOutcome, Effort)> {
    let options = Options { proof_effort, skips, ..options(bounds) };
    job::run(job, |call| follow_alone(call.problem, call.sketch, options, call.monitor).into())
}

/// A run of SIW_R on a job's task, which waits after each subproblem.
#[pyclass(module = "siwr._core")]
pub struct Follower(Mutex<Stepwise>, Arc<Callbacks>);

#[pymethods]
impl Follower {
    /// Unless it `is_patient`, it gives up where a race would let other searches join in.
    #[new]
    fn new(
        job: &Bound<PyAny>,
        bounds: Bounds,
        proof_effort: usize,
        is_patient: bool,
    ) -> PyResult<Self> {
        let (task, sketch, callbacks) = job::parts(job)?;
        let task = task.expect("Python refuses a simulator");
        let effort = if is_patient { usize::MAX } else { PATIENCE };
        let options =
            Options { effort, proof_effort: is_patient.then_some(proof_effort), ..options(bounds) };
        Ok(Self(Mutex::new(Stepwise::new(task, sketch, options)), callbacks))
    }

    /// The actions of the next subproblem, or else the outcome of the whole run.
    fn advance(
        &mut self,
        job: &Bound<PyAny>,
    ) -> PyResult<(Vec<ActionLabel>, Option<PlainOutcome>, Effort)> {
        let run = self.0.get_mut().expect("it is never locked");
        Ok(match job::monitored(job, &self.1, |monitor| run.advance(monitor))? {
            (Advance::Actions(actions), effort) => (actions, None, effort),
            (Advance::End(outcome), effort) => (Vec::new(), Some(outcome.into()), effort),
        })
    }
}

/// The task as best-first search has grounded it, for Python to hand back.
#[pyclass(frozen, module = "siwr._core")]
pub struct Grounded(pub Guidance);

#[derive(IntoPyObject)]
pub struct PlainRace {
    /// The search that has the last word, and how it ended.
    search: &'static str,
    outcome: PlainOutcome,
    /// That of best-first search. SIW_R's is in its outcome.
    plan: Vec<ActionLabel>,
    grounded: Option<Grounded>,
    abandoned: Option<PlainOutcome>,
    grounding_seconds: Option<f64>,
    learned: Option<PlainSketch>,
}

/// The job's sketch and SIW run only if they have bounds.
#[pyfunction]
pub fn race(
    job: &Bound<PyAny>,
    sketch_bounds: Option<Bounds>,
    siw_bounds: Option<Bounds>,
    learns: bool,
    threads: usize,
) -> PyResult<(PlainRace, Effort)> {
    job::run(job, |call| {
        let sketch = sketch_bounds.map(|bounds| (call.sketch, options(bounds)));
        let lower =
            |job: &Bound<PyAny>| learnable(&job.getattr("model")?.call_method0("lower_learnable")?);
        let domain = learns.then(|| call.callbacks.call(lower).ok()).flatten();
        let learning =
            domain.as_ref().map(|(symbols, typical_costs)| Learnable { symbols, typical_costs });
        let schedule =
            Schedule { sketch, siw: siw_bounds.map(options), learning, ..Schedule::default() };
        // Every search of a simulator calls it, and it may be bound to the caller's thread.
        let scheduler = Scheduler {
            threads: call.problem.task().map_or(1, |_| threads),
            monitor: call.monitor,
        };
        let Race { last, abandoned, grounding_time } =
            siwr_core::solve(call.problem, schedule, scheduler);
        let (mut learned, mut grounded) = (None, None);
        let (search, outcome, plan) = match last {
            Report::Learned(sketch, outcome) => {
                learned = Some(plain_sketch(sketch));
                ("learned", outcome.into(), Vec::new())
            }
            Report::SiwR(search, outcome) => (search, outcome.into(), Vec::new()),
            Report::BestFirst(verdict) => {
                if let Ok(Some(Plan::Ground(guidance, _))) = &verdict {
                    grounded = Some(Grounded(Guidance::clone(guidance)));
                }
                let (status, plan) = match verdict {
                    Ok(Some(plan)) => ("solved", plan.actions()),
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
            grounded,
            abandoned: abandoned.map(PlainOutcome::from),
            grounding_seconds: grounding_time.map(|time| time.as_secs_f64()),
            learned,
        }
    })
}
