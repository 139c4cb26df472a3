//! Takes a `siwr._engine.job.Job` across, and runs one of the core's entry points without the GIL.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use siwr_core::{
    ExternalFeatures, Fact, Limits, Monitor, Node, Observation, Progress, Shortcut, SimulatorModel,
    Sketch, State, StateModel, Stop, Task, TaskModel,
};

use crate::callbacks::{Callbacks, observation};
use crate::sketch::sketch;
use crate::task::{fact, list, task};

/// An entry point of the core, for either kind of model.
pub trait Work: Send + Sized {
    type Answer: Send;

    fn run(
        self,
        model: &mut impl StateModel,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> Self::Answer;

    /// The same for a task, whose model is not built yet.
    fn run_on_task(
        self,
        task: &Task,
        sketch: &Sketch,
        external: &ExternalFeatures,
        monitor: &Monitor,
    ) -> (Self::Answer, Duration) {
        match TaskModel::new(task, monitor) {
            Ok(mut model) => timed(|| self.run(&mut model, sketch, external, monitor)),
            Err(stop) => (Self::stopped(stop), Duration::ZERO),
        }
    }

    /// The answer when a limit is reached before the model is built.
    fn stopped(stop: Stop) -> Self::Answer;
}

enum Problem {
    Task(Task),
    Simulator(Observation, Vec<Fact>),
}

fn problem(lowered: &Bound<PyAny>) -> PyResult<Problem> {
    if lowered.is_instance_of::<PyDict>() {
        return task(lowered).map(Problem::Task);
    }
    Ok(Problem::Simulator(observation(&lowered.get_item(0)?)?, list(&lowered.get_item(1)?, fact)?))
}

/// What a run took. The seconds are those after the model was built.
#[derive(IntoPyObject)]
pub struct Effort {
    expanded: u64,
    generated: u64,
    seconds: f64,
    work: usize,
    /// How often each was taken.
    shortcuts: BTreeMap<String, u64>,
}

impl Effort {
    fn new(monitor: &Monitor, time: Duration) -> Self {
        let Progress { expanded, generated, .. } = monitor.progress();
        let shortcuts = Shortcut::ALL.map(|each| (format!("{each:?}"), monitor.times_taken(each)));
        Self {
            expanded,
            generated,
            seconds: time.as_secs_f64(),
            work: monitor.work(),
            shortcuts: shortcuts.into(),
        }
    }
}

pub fn run<W: Work>(job: &Bound<PyAny>, work: W) -> PyResult<(W::Answer, Effort)> {
    let sketch = sketch(&job.getattr("lowered_sketch")?)?;
    let problem = problem(&job.getattr("model")?.call_method0("lower")?)?;
    let (seconds, memory, work_limit): (f64, _, _) = job.call_method0("allowance")?.extract()?;
    let limits = Limits { time: Duration::try_from_secs_f64(seconds.max(0.0)).ok(), memory };
    let unbound = job.clone().unbind();
    let (answer, effort, exception) = job.py().detach(|| {
        let callbacks = Callbacks::new(&unbound, matches!(problem, Problem::Task(_)));
        let monitor = Monitor::new(limits)
            .with_work_limit(work_limit)
            .with_hook(|progress| callbacks.poll(progress));
        let external =
            |feature, state: &State, node: &Node| callbacks.feature(feature, state, node);
        let (answer, time) = match &problem {
            Problem::Task(task) => work.run_on_task(task, &sketch, &external, &monitor),
            Problem::Simulator(initial, goal_atoms) => {
                let mut model = SimulatorModel::new(&callbacks, initial, goal_atoms);
                timed(|| work.run(&mut model, &sketch, &external, &monitor))
            }
        };
        let effort = Effort::new(&monitor, time);
        (answer, effort, callbacks.exception.take())
    });
    match exception {
        // Python raises it again once it has put what was finished into words.
        Some(interrupt) if interrupt.is_instance_of::<PyKeyboardInterrupt>(job.py()) => {
            job.setattr("interrupt", interrupt.into_value(job.py()))?;
        }
        Some(exception) => return Err(exception),
        None => {}
    }
    Ok((answer, effort))
}

pub fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}
