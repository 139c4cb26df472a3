//! The ways back into Python while the GIL is released: simulators, features and polling.

use std::cell::RefCell;
use std::collections::BTreeSet;

use pyo3::prelude::*;
use siwr_core::{AtomId, Handle, Node, Observation, Progress, Simulator, State, Stop};

use crate::results::plain_fact;
use crate::task::{fact, list};

pub fn observation(item: &Bound<PyAny>) -> PyResult<Observation> {
    let (handle, changes, unmet_goals): (_, Bound<PyAny>, _) = item.extract()?;
    Ok(Observation { handle, changes: list(&changes, fact)?, unmet_goals })
}

/// Calls the methods of a `siwr._engine.job.Job`.
pub struct Callbacks<'a> {
    job: &'a Py<PyAny>,
    /// The exception that cancelled the run, to be raised again as it is.
    pub exception: RefCell<Option<PyErr>>,
    /// The atoms that Python was last shown, for a task. A simulator has its own states.
    shown: Option<RefCell<BTreeSet<AtomId>>>,
}

impl<'a> Callbacks<'a> {
    pub fn new(job: &'a Py<PyAny>, shows_atoms: bool) -> Self {
        Self { job, exception: RefCell::default(), shown: shows_atoms.then(RefCell::default) }
    }

    fn call<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T, Stop> {
        Python::attach(|py| call(self.job.bind(py))).map_err(|exception| {
            self.exception.replace(Some(exception));
            Stop::Cancelled
        })
    }

    pub fn poll(&self, progress: &Progress) -> Result<(), Stop> {
        let Progress { subproblems, expanded, generated, values, estimate } = progress;
        let status: Option<String> = self.call(|job| {
            job.py().check_signals()?;
            job.call_method1("poll", (subproblems, expanded, generated, values, estimate))?
                .extract()
        })?;
        match status.as_deref() {
            None => Ok(()),
            Some("out_of_time") => Err(Stop::OutOfTime),
            Some(_) => Err(Stop::OutOfMemory),
        }
    }

    pub fn feature(&self, feature: usize, state: &State, node: &Node) -> Result<u64, Stop> {
        let mut toggled = Vec::new();
        if let Some(shown) = &self.shown {
            let atoms: BTreeSet<_> = state.true_atoms(node.flips).into_iter().collect();
            let mut shown = shown.borrow_mut();
            toggled.extend(
                atoms.symmetric_difference(&shown).map(|&atom| plain_fact(state.fact(atom))),
            );
            *shown = atoms;
        }
        self.call(|job| job.call_method1("feature", (feature, node.action, toggled))?.extract())
    }
}

impl Simulator for &Callbacks<'_> {
    fn successors(&mut self, state: Handle) -> Result<Vec<Observation>, Stop> {
        self.call(|job| {
            list(&job.getattr("model")?.call_method1("successors", (state,))?, observation)
        })
    }

    fn advance(&mut self, path: &[Handle]) -> Result<(), Stop> {
        self.call(|job| job.getattr("model")?.call_method1("advance", (path,)).map(drop))
    }
}
