//! The learner.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use siwr_core::learn::{self, Record, Standing, Symbols, Training};
use siwr_core::{Costs, Ending, Limits, Monitor, Progress, Result, Scheduler};

use crate::callbacks::Callbacks;
use crate::sketch::{PlainSketch, plain_sketch};
use crate::task::{costs, list, task};

/// Reads what `siwr._engine.lowering.task.TaskModel.lower_learnable` makes.
pub fn learnable(item: &Bound<PyAny>) -> PyResult<(Symbols, Costs)> {
    let (predicates, constants, typical_costs): (_, _, Bound<PyAny>) = item.extract()?;
    Ok((Symbols { predicates, constants }, costs(&typical_costs)?))
}

#[derive(IntoPyObject)]
pub struct Verdict {
    status: &'static str,
    steps: usize,
    subproblems: usize,
    width: usize,
    /// The feature values at the end.
    values: Vec<u64>,
}

impl From<learn::Verdict<'_>> for Verdict {
    fn from(learn::Verdict { record, is_left_out }: learn::Verdict) -> Self {
        let Some(&Record { ref ending, steps, subproblems, width, ref values, .. }) = record else {
            return Self {
                status: "untried",
                steps: 0,
                subproblems: 0,
                width: 0,
                values: Vec::new(),
            };
        };
        let status = match ending {
            Ending::Solved => "solved",
            _ if is_left_out => "left_out",
            Ending::Stopped(_) => "too_slow",
            _ => "stuck",
        };
        Self { status, steps, subproblems, width, values: values.clone() }
    }
}

#[pyclass(module = "siwr._core")]
pub struct Learner {
    core: learn::Learner,
    threads: usize,
    /// Raises an exception when a limit is reached, and else gives the bytes that may be added.
    check: Callbacks,
}

impl Learner {
    fn watched<T: Send>(
        &mut self,
        py: Python,
        step: impl FnOnce(&mut learn::Learner, Scheduler) -> Result<T> + Send,
    ) -> PyResult<T> {
        let Self { core, threads, check } = self;
        let poll = || check.call(|c| c.py().check_signals().and_then(|()| c.call0()?.extract()));
        let answer = py.detach(|| {
            let hook = |_: &Progress| poll().map(drop);
            let limits = Limits { memory: Some(poll()?), hook: Some(&hook), ..Limits::default() };
            step(core, Scheduler { threads: *threads, monitor: &Monitor::new(limits) })
        });
        // Memory is the one limit that the core watches by itself.
        check.take_exception().map_or_else(|| answer.map_err(|_| PyMemoryError::new_err(())), Err)
    }
}

#[pymethods]
impl Learner {
    /// Each of the `tasks`, and the `probe`, is a lowered task with its costs.
    #[new]
    fn new(
        tasks: &Bound<PyAny>,
        probe: Option<&Bound<PyAny>>,
        domain: &Bound<PyAny>,
        settings: (usize, u64, usize),
        check: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let with_costs =
            |item: &Bound<PyAny>| Ok((task(&item.get_item(0)?)?, costs(&item.get_item(1)?)?));
        let ((width, seed, threads), (symbols, typical_costs)) = (settings, learnable(domain)?);
        let training = Training {
            tasks: list(tasks, with_costs)?,
            probe: probe.map(with_costs).transpose()?,
            typical_costs,
            symbols,
        };
        Ok(Self {
            core: learn::Learner::new(training, width, seed),
            threads,
            check: Callbacks::new(check, false),
        })
    }

    fn advance(&mut self, py: Python) -> PyResult<bool> {
        self.watched(py, |core, scheduler| core.advance(scheduler))
    }

    fn conclude(&mut self, py: Python, asks_why: bool) -> PyResult<()> {
        self.watched(py, |core, scheduler| core.conclude(asks_why, scheduler))
    }

    fn standing(&self) -> (usize, usize, usize, usize, usize) {
        let Standing { rounds, examples, features, rules, solved, .. } = self.core.standing();
        (rounds, examples, features, rules, solved)
    }

    fn verdicts(&self) -> Vec<Verdict> {
        self.core.verdicts().map(Verdict::from).collect()
    }

    fn sketch(&self) -> PlainSketch {
        plain_sketch(self.core.sketch())
    }
}
