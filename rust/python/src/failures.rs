//! What explains a failure: near misses, and the atoms that can be reached.

use std::time::Duration;

use pyo3::prelude::*;
use siwr_core::{ActionLabel, ExternalFeatures, Monitor, NearMiss, Sketch, StateModel, Stop, Task};

use crate::job::{self, Work, timed};
use crate::results::{PlainFact, plain_fact};

type PlainMiss = (usize, Vec<usize>, Vec<ActionLabel>, Vec<u64>, Vec<u64>);

struct Hunt {
    is_wide: bool,
}

impl Work for Hunt {
    type Answer = Vec<NearMiss>;

    fn run(
        self,
        model: &mut impl StateModel,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Self::Answer {
        siwr_core::near_misses(model, sketch, external, self.is_wide, monitor)
    }

    fn stopped(_: Stop) -> Self::Answer {
        Vec::new()
    }
}

#[pyfunction]
pub fn near_misses(job: &Bound<PyAny>, is_wide: bool) -> PyResult<Vec<PlainMiss>> {
    let misses = job::run(job, Hunt { is_wide })?.0.into_iter();
    Ok(misses.map(|miss| (miss.rule, miss.failed, miss.actions, miss.before, miss.after)).collect())
}

struct Reach;

impl Work for Reach {
    type Answer = Option<Vec<PlainFact>>;

    /// A simulator has no relaxation.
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
            Some(
                siwr_core::relaxed_reachable_facts(task, monitor)
                    .ok()?
                    .into_iter()
                    .map(plain_fact)
                    .collect(),
            )
        })
    }

    fn stopped(_: Stop) -> Self::Answer {
        None
    }
}

#[pyfunction]
pub fn reachable_facts(job: &Bound<PyAny>) -> PyResult<Option<Vec<PlainFact>>> {
    Ok(job::run(job, Reach)?.0)
}
