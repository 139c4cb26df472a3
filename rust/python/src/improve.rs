//! The search for a cheaper plan.

use pyo3::prelude::*;
use siwr_core::{ActionLabel, Allowance, Incumbent, Scheduler};

use crate::job::{self, Effort};
use crate::solve::{Bounds, Grounded, options};
use crate::task::costs;

/// The best plan so far, for Python to read while the core works on it.
#[pyclass(frozen, module = "siwr._core")]
pub struct BestPlan(Incumbent);

#[pymethods]
impl BestPlan {
    #[new]
    fn new(plan: Vec<ActionLabel>, lowered_costs: &Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(Incumbent::new(plan, costs(lowered_costs)?)))
    }

    fn snapshot(&self) -> (Vec<ActionLabel>, Vec<(f64, u128)>) {
        let (best, history) = self.0.snapshot();
        let in_seconds = history.into_iter().map(|(time, cost)| (time.as_secs_f64(), cost));
        (best.actions.to_vec(), in_seconds.collect())
    }

    fn cost(&self) -> u128 {
        self.0.cost()
    }
}

/// Tells whether the plan is then proved to be the cheapest.
#[pyfunction]
pub fn improve(
    job: &Bound<PyAny>,
    start: (Bound<BestPlan>, Option<Bound<Grounded>>),
    bounds: Bounds,
    allowance: Option<(usize, usize)>,
    threads: usize,
) -> PyResult<(bool, Effort)> {
    let allowance = allowance.map(|(most, patience)| Allowance { most, patience });
    let (best, guidance) = (&start.0.get().0, start.1.as_ref().map(|grounded| &grounded.get().0));
    job::run(job, |call| {
        let (sketch, monitor) = ((call.sketch, options(bounds)), call.monitor);
        call.problem.task().is_some_and(|task| {
            siwr_core::improve(
                (task, guidance),
                sketch,
                best,
                allowance,
                Scheduler { threads, monitor },
            )
        })
    })
}
