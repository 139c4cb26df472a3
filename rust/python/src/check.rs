//! What looks into a sketch or a failure.

use pyo3::prelude::*;
use siwr_core::{ActionLabel, Exploration};

use crate::job::{self, with_model};
use crate::results::{PlainExploration, PlainFact, PlainSnapshot, plain_fact};

type PlainMiss = (usize, Vec<usize>, Vec<ActionLabel>, Vec<u64>, Vec<u64>);

#[pyfunction]
pub fn explore(job: &Bound<PyAny>) -> PyResult<PlainExploration> {
    let (exploration, _) =
        job::run(job, |call| with_model!(call, |model| siwr_core::explore(model, call.sketch)))?;
    let stopped = |stop| Exploration { stop: Some(stop), ..Exploration::default() };
    Ok(exploration.unwrap_or_else(stopped).into())
}

/// Gives `None` if it reaches a limit.
#[pyfunction]
pub fn walk(
    job: &Bound<PyAny>,
    shown: Vec<usize>,
    choices: Vec<usize>,
) -> PyResult<Option<Vec<PlainSnapshot>>> {
    let (snapshots, _) = job::run(job, |call| {
        with_model!(call, |model| siwr_core::walk(model, call.sketch, &shown, &choices))?
    })?;
    Ok(snapshots.ok().map(|snapshots| snapshots.into_iter().map(PlainSnapshot::from).collect()))
}

#[pyfunction]
pub fn near_misses(job: &Bound<PyAny>, is_wide: bool) -> PyResult<Vec<PlainMiss>> {
    let (misses, _) = job::run(job, |call| {
        with_model!(call, |model| siwr_core::near_misses(model, call.sketch, is_wide))
    })?;
    let misses = misses.into_iter().flatten();
    Ok(misses.map(|miss| (miss.rule, miss.failed, miss.actions, miss.before, miss.after)).collect())
}

/// Gives `None` if it reaches a limit, and for a simulator, which has no relaxation.
#[pyfunction]
pub fn reachable_facts(job: &Bound<PyAny>, most: usize) -> PyResult<Option<Vec<PlainFact>>> {
    let (facts, _) = job::run(job, |call| {
        siwr_core::relaxed_reachable_facts(call.problem.task()?, most, call.monitor).ok()?
    })?;
    Ok(facts.map(|facts| facts.into_iter().map(plain_fact).collect()))
}
