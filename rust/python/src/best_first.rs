//! Best-first search and plan shortening.

use std::time::Duration;

use pyo3::prelude::*;
use siwr_core::{
    ActionLabel, BestFirstOutcome, Costs, ExternalFeatures, Monitor, Sketch, StateModel, Stop, Task,
};

use crate::job::{self, Effort, Work, timed};
use crate::results::stop_name;
use crate::task::costs;

#[derive(IntoPyObject)]
pub struct PlainSearch {
    status: &'static str,
    plan: Vec<ActionLabel>,
    grounding_seconds: Option<f64>,
}

impl From<BestFirstOutcome> for PlainSearch {
    fn from(BestFirstOutcome { plan, grounding_time }: BestFirstOutcome) -> Self {
        let (status, plan) = match plan {
            Ok(Some(plan)) => ("solved", plan),
            Ok(None) => ("unsolvable", Vec::new()),
            Err(stop) => (stop_name(stop), Vec::new()),
        };
        Self { status, plan, grounding_seconds: grounding_time.map(|time| time.as_secs_f64()) }
    }
}

struct BestFirst(Costs);

impl Work for BestFirst {
    type Answer = BestFirstOutcome;

    fn run(
        self,
        model: &mut impl StateModel,
        _: &Sketch,
        _: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Self::Answer {
        siwr_core::lifted_best_first(model, monitor)
    }

    fn run_on_task(
        self,
        task: &Task,
        _: &Sketch,
        _: &ExternalFeatures,
        monitor: &Monitor,
    ) -> (Self::Answer, Duration) {
        timed(|| siwr_core::best_first(task, &self.0, monitor))
    }

    fn stopped(stop: Stop) -> Self::Answer {
        BestFirstOutcome { plan: Err(stop), grounding_time: None }
    }
}

#[pyfunction]
pub fn best_first(
    job: &Bound<PyAny>,
    lowered_costs: &Bound<PyAny>,
) -> PyResult<(PlainSearch, Effort)> {
    let (outcome, effort) = job::run(job, BestFirst(costs(lowered_costs)?))?;
    Ok((outcome.into(), effort))
}

struct Shorten {
    costs: Costs,
    plan: Vec<ActionLabel>,
    allowance: usize,
}

impl Work for Shorten {
    type Answer = Option<Vec<ActionLabel>>;

    /// A simulator's actions cannot be replayed from here.
    fn run(
        self,
        _: &mut impl StateModel,
        _: &Sketch,
        _: &ExternalFeatures,
        _: &Monitor,
    ) -> Self::Answer {
        None
    }

    fn run_on_task(
        self,
        task: &Task,
        _: &Sketch,
        _: &ExternalFeatures,
        monitor: &Monitor,
    ) -> (Self::Answer, Duration) {
        timed(|| {
            siwr_core::shorten(task, &self.costs, self.plan, self.allowance, true, monitor).ok()
        })
    }

    fn stopped(_: Stop) -> Self::Answer {
        None
    }
}

#[pyfunction]
pub fn shorten(
    job: &Bound<PyAny>,
    lowered_costs: &Bound<PyAny>,
    plan: Vec<ActionLabel>,
    allowance: usize,
) -> PyResult<(Option<Vec<ActionLabel>>, Effort)> {
    job::run(job, Shorten { costs: costs(lowered_costs)?, plan, allowance })
}
