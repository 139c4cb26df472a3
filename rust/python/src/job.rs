//! Takes a `siwr._engine.job.Job` across, and runs one of the core's entry points without the GIL.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;
use siwr_core::{
    Limits, Monitor, Problem, Progress, Shortcut, Simulator, Sketch, Task, VariantArray,
};

use crate::callbacks::{Callbacks, PythonSimulator};
use crate::sketch::sketch;
use crate::task::task;

/// All that an entry point of the core needs.
pub struct Call<'a> {
    pub problem: Problem<'a>,
    pub sketch: &'a Sketch,
    pub monitor: &'a Monitor<'a>,
    pub callbacks: &'a Callbacks,
}

/// Evaluates the body with the model of a [`Call`] that has only one search.
macro_rules! with_model {
    ($call:ident, |$model:ident| $body:expr) => {
        siwr_core::with_model!($call.problem, "sketch", $call.monitor, |$model| $body)
    };
}
pub(crate) use with_model;

/// What a run took.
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
        let Progress { expanded, generated, work, .. } = monitor.progress();
        let shortcuts =
            Shortcut::VARIANTS.iter().map(|&each| (format!("{each:?}"), monitor.times_taken(each)));
        Self {
            expanded,
            generated,
            seconds: time.as_secs_f64(),
            work,
            shortcuts: shortcuts.collect(),
        }
    }
}

/// The job's task unless it has a simulator, its sketch, and the way back to it.
pub fn parts(job: &Bound<PyAny>) -> PyResult<(Option<Task>, Sketch, Arc<Callbacks>)> {
    let lowered = job.call_method0("lowered_task")?;
    let task = (!lowered.is_none()).then(|| task(&lowered)).transpose()?;
    drop(lowered);
    let callbacks = Arc::new(Callbacks::new(job, task.is_some()));
    Ok((task, sketch(&job.getattr("lowered_sketch")?, &callbacks)?, callbacks))
}

pub fn run<T: Send>(
    job: &Bound<PyAny>,
    entry: impl FnOnce(&Call) -> T + Send,
) -> PyResult<(T, Effort)> {
    let (task, sketch, callbacks) = parts(job)?;
    monitored(job, &callbacks, |monitor| {
        let simulator = |search| {
            Box::new(PythonSimulator(search, Arc::clone(&callbacks))) as Box<dyn Simulator>
        };
        let problem = task.as_ref().map_or(Problem::Simulator(&simulator), Problem::Task);
        entry(&Call { problem, sketch: &sketch, monitor, callbacks: &callbacks })
    })
}

/// Runs `entry` under the job's limits.
pub fn monitored<T: Send>(
    job: &Bound<PyAny>,
    callbacks: &Callbacks,
    entry: impl FnOnce(&Monitor) -> T + Send,
) -> PyResult<(T, Effort)> {
    let (seconds, memory, work): (f64, _, _) = job.call_method0("allowance")?.extract()?;
    let time = Duration::try_from_secs_f64(seconds.max(0.0)).ok();
    let answer = job.py().detach(|| {
        let hook = |progress: &Progress| callbacks.poll(progress);
        let monitor = &Monitor::new(Limits { time, memory, work, hook: Some(&hook) });
        let started = Instant::now();
        (entry(monitor), Effort::new(monitor, started.elapsed()))
    });
    match callbacks.take_exception() {
        // Python raises it again once it has put what was finished into words.
        Some(interrupt) if interrupt.is_instance_of::<PyKeyboardInterrupt>(job.py()) => {
            job.setattr("interrupt", interrupt.into_value(job.py()))?;
        }
        Some(exception) => return Err(exception),
        None => {}
    }
    Ok(answer)
}
