//! The ways back into Python while the GIL is released: simulators, features and polling.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use siwr_core::{
    AtomId, ExternalFeature, Fact, Handle, Node, Observation, Progress, Result, Simulator, Stage,
    State, Stop,
};

use crate::results::plain_fact;
use crate::task::{fact, list};

/// Only the thread that called the core comes here, so the locks are never contended.
const UNPOISONED: &str = "nothing panics under this lock";

fn observation(item: &Bound<PyAny>) -> PyResult<Observation> {
    let (handle, changes, unmet_goals): (_, Bound<PyAny>, _) = item.extract()?;
    Ok(Observation { handle, changes: list(&changes, fact)?, unmet_goals })
}

/// Calls a Python object: a `siwr._engine.job.Job`, or the learner's check of its limits.
#[derive(Debug)]
pub struct Callbacks {
    target: Py<PyAny>,
    /// The exception that cancelled the run, to be raised again as it is.
    exception: Mutex<Option<PyErr>>,
    /// The atoms that Python was last shown, for a task. A simulator has its own states.
    shown: Option<Mutex<BTreeSet<AtomId>>>,
}

impl Callbacks {
    pub fn new(target: &Bound<PyAny>, shows_atoms: bool) -> Self {
        let shown = shows_atoms.then(Mutex::default);
        Self { target: target.clone().unbind(), exception: Mutex::default(), shown }
    }

    pub fn take_exception(&self) -> Option<PyErr> {
        self.exception.lock().expect(UNPOISONED).take()
    }

    /// After one exception nothing more is called, so that it ends every job of a race.
    pub fn call<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T> {
        let mut exception = self.exception.lock().expect(UNPOISONED);
        if exception.is_some() {
            return Err(Stop::Cancelled);
        }
        Python::attach(|py| call(self.target.bind(py))).map_err(|raised| {
            *exception = Some(raised);
            Stop::Cancelled
        })
    }

    pub fn poll(&self, progress: &Progress) -> Result<()> {
        let Progress { subproblems, expanded, generated, values, is_best_first, estimate, .. } =
            progress;
        let learning = progress.learning.filter(|learning| learning.stage != Stage::Ended);
        let learning = learning
            .map(|learning| (learning.rounds, learning.rules, learning.stage == Stage::Trying));
        let status: Option<String> = self.call(|job| {
            job.py().check_signals()?;
            let arguments =
                (subproblems, expanded, generated, values, is_best_first, estimate, learning);
            job.call_method1("poll", arguments)?.extract()
        })?;
        match status.as_deref() {
            None => Ok(()),
            Some("out_of_time") => Err(Stop::OutOfTime),
            Some(_) => Err(Stop::OutOfMemory),
        }
    }
}

/// The feature with this number in the job's sketch.
#[derive(Debug)]
pub struct PythonFeature(pub usize, pub Arc<Callbacks>);

impl ExternalFeature for PythonFeature {
    fn value(&self, state: &State, node: &Node) -> Result<u64> {
        let (Self(number, callbacks), mut toggled) = (self, Vec::new());
        if let Some(shown) = &callbacks.shown {
            let atoms: BTreeSet<_> = state.true_atoms(node.flips).into_iter().collect();
            let mut shown = shown.lock().expect(UNPOISONED);
            toggled.extend(
                atoms.symmetric_difference(&shown).map(|&atom| plain_fact(state.fact(atom))),
            );
            *shown = atoms;
        }
        callbacks.call(|job| job.call_method1("feature", (number, node.action, toggled))?.extract())
    }
}

/// The job's simulator, for the search with this name.
pub struct PythonSimulator(pub &'static str, pub Arc<Callbacks>);

impl PythonSimulator {
    fn call<T>(&self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<T>) -> Result<T> {
        let Self(search, callbacks) = self;
        callbacks.call(|job| call(&job.call_method1("model_for", (search,))?))
    }
}

impl Simulator for PythonSimulator {
    fn start(&mut self) -> Result<(Observation, Vec<Fact>)> {
        self.call(|model| {
            let lowered = model.call_method0("lower")?;
            Ok((observation(&lowered.get_item(0)?)?, list(&lowered.get_item(1)?, fact)?))
        })
    }

    fn successors(&mut self, state: Handle) -> Result<Vec<Observation>> {
        self.call(|model| list(&model.call_method1("successors", (state,))?, observation))
    }

    fn advance(&mut self, path: &[Handle]) -> Result<()> {
        self.call(|model| model.call_method1("advance", (path,)).map(drop))
    }
}
