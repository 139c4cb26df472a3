//! A task's model that stays alive between calls, for the states that a program steps through.

use std::sync::Mutex;

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use self_cell::self_cell;
use siwr_core::{
    ActionLabel, LiftedModel, Limits, Monitor, Progress, Result, StateModel, Stop, Task,
};

use crate::results::{PlainFact, plain_fact};
use crate::task::{fact, list, task};

self_cell! {
    struct OwnedModel {
        owner: (Task, Monitor<'static>),
        #[not_covariant]
        dependent: LiftedModel,
    }
}

// SAFETY: what is not `Send` are the model's reference counts and its references to the monitor.
// None of them leads out of the cell, which moves as a whole. The hook is a plain function.
unsafe impl Send for OwnedModel {}

/// Ctrl-C stays raised in Python's thread, where `raised` finds it.
fn check_signals(_: &Progress) -> Result<()> {
    Python::attach(|py| py.check_signals().map_err(|error| error.restore(py)))
        .map_err(|()| Stop::Cancelled)
}

fn raised(py: Python) -> PyErr {
    PyErr::take(py).unwrap_or_else(|| PyMemoryError::new_err("the state does not fit in memory"))
}

/// It is in one state at a time. After an exception it must not be used again.
#[pyclass(module = "siwr._core")]
pub struct Stepper(Mutex<OwnedModel>);

impl Stepper {
    fn with<T>(&mut self, action: impl FnOnce(&mut LiftedModel) -> T) -> T {
        self.0.get_mut().expect("it is never locked").with_dependent_mut(|_, model| action(model))
    }
}

#[pymethods]
impl Stepper {
    #[new]
    fn new(lowered: &Bound<PyAny>, memory: usize) -> PyResult<Self> {
        let limits =
            Limits { memory: Some(memory), hook: Some(&check_signals), ..Limits::default() };
        let owner = (task(lowered)?, Monitor::new(limits));
        let model = OwnedModel::try_new(owner, |(task, monitor)| LiftedModel::new(task, monitor));
        Ok(Self(Mutex::new(model.map_err(|_| raised(lowered.py()))?)))
    }

    fn unmet_goals(&mut self) -> u32 {
        self.with(|model| model.state().unmet_goals)
    }

    fn derived_facts(&mut self) -> Vec<PlainFact> {
        self.with(|model| model.derived_facts()).into_iter().map(plain_fact).collect()
    }

    fn return_to(&mut self, toggled: &Bound<PyAny>, unmet_goals: u32) -> PyResult<()> {
        let toggled = list(toggled, fact)?;
        self.with(|model| model.return_to(&toggled, unmet_goals));
        Ok(())
    }

    fn applicable(&mut self, py: Python) -> PyResult<Vec<ActionLabel>> {
        py.detach(|| self.with(|model| model.applicable())).map_err(|_| raised(py))
    }

    fn effect_of(
        &mut self,
        py: Python,
        action: ActionLabel,
    ) -> PyResult<Option<(Vec<PlainFact>, u32)>> {
        let effect = self.with(|model| -> Result<_> {
            let Some((changes, unmet_goals)) = model.effect_of(&action)? else { return Ok(None) };
            let facts = changes.iter().map(|&atom| plain_fact(model.state().fact(atom)));
            Ok(Some((facts.collect(), unmet_goals)))
        });
        effect.map_err(|_| raised(py))
    }
}
