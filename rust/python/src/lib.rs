//! The Python module `siwr._core`. It only converts: the planner is the `siwr-core` crate.

mod best_first;
mod callbacks;
mod failures;
mod job;
mod learn;
mod results;
mod sketch;
mod task;

use pyo3::prelude::*;
use siwr_core::{
    CountingAllocator, Ending, Exploration, ExternalFeatures, Monitor, Options, Outcome, Sketch,
    Snapshot, StateModel, Stop,
};

use job::{Effort, Work};
use results::{PlainExploration, PlainOutcome, PlainSnapshot};

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

struct Solve(Options);

impl Work for Solve {
    type Answer = Outcome;

    fn run(
        self,
        model: &mut impl StateModel,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Outcome {
        siwr_core::siw_r(model, sketch, external, self.0, monitor)
    }

    fn stopped(stop: Stop) -> Outcome {
        Outcome { ending: Ending::Stopped(stop), initial_values: None, segments: Vec::new() }
    }
}

#[pyfunction]
fn siw_r(
    job: &Bound<PyAny>,
    min_width: usize,
    max_width: usize,
    proof_effort: Option<usize>,
    skips: bool,
    patience: Option<usize>,
) -> PyResult<(PlainOutcome, Effort)> {
    let (outcome, effort) = job::run(
        job,
        Solve(Options {
            min_width,
            max_width,
            proof_effort,
            skips,
            patience,
            ..Options::default()
        }),
    )?;
    Ok((outcome.into(), effort))
}

struct Explore;

impl Work for Explore {
    type Answer = Exploration;

    fn run(
        self,
        model: &mut impl StateModel,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Exploration {
        siwr_core::explore(model, sketch, external, monitor)
    }

    fn stopped(stop: Stop) -> Exploration {
        Exploration { stop: Some(stop), ..Exploration::default() }
    }
}

#[pyfunction]
fn explore(job: &Bound<PyAny>) -> PyResult<PlainExploration> {
    Ok(job::run(job, Explore)?.0.into())
}

struct Walk {
    shown: Vec<usize>,
    choices: Vec<usize>,
}

impl Work for Walk {
    type Answer = Result<Vec<Snapshot>, Stop>;

    fn run(
        self,
        model: &mut impl StateModel,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Self::Answer {
        siwr_core::walk(model, sketch, &self.shown, external, &self.choices, monitor)
    }

    fn stopped(stop: Stop) -> Self::Answer {
        Err(stop)
    }
}

/// Gives `None` if it reaches a limit.
#[pyfunction]
fn walk(
    job: &Bound<PyAny>,
    shown: Vec<usize>,
    choices: Vec<usize>,
) -> PyResult<Option<Vec<PlainSnapshot>>> {
    let snapshots = job::run(job, Walk { shown, choices })?.0.ok();
    Ok(snapshots.map(|snapshots| snapshots.into_iter().map(PlainSnapshot::from).collect()))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::best_first::{best_first, shorten};

    #[pymodule_export]
    use super::failures::{near_misses, reachable_facts};

    #[pymodule_export]
    use super::learn::Learner;

    #[pymodule_export]
    use super::{explore, siw_r, walk};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const INFINITY: u64 = siwr_core::INFINITY;
}
