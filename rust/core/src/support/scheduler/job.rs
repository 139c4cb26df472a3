//! A job is a plain function with a stack of its own, so it can be suspended wherever it reports
//! work, and be resumed on any thread.

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult};

use crate::support::monitor::{Monitor, Progress, Result, Stop};

/// As much as a main thread has, since formulas are compiled by recursion. Only what is touched
/// takes memory, but all of it counts against a limit on address space.
const STACK_BYTES: usize = 8 << 20;

pub(crate) enum Finish<'a, T> {
    /// With what the whole run is for. The other jobs are not needed.
    Answer(T),
    /// With something to tell. The others go on.
    Report(T),
    /// With jobs that take its place.
    Successors(Vec<Job<'a, T>>),
}

type Body<'a, T> = Box<dyn FnOnce(&Monitor) -> Finish<'a, T> + Send + 'a>;

pub(crate) struct Job<'a, T> {
    pub stage: Stage<'a, T>,
    /// Its clock starts so far ahead, so with one thread the others do that much work first.
    pub delay: usize,
    /// Whether it waits out its delay even while a thread is idle.
    pub is_on_standby: bool,
    /// Its clock stands still for so much work after each [`Progress::work_at_record`].
    pub patience: usize,
    pub stack_bytes: usize,
}

pub(crate) enum Stage<'a, T> {
    New(Body<'a, T>),
    Suspended(Suspended<'a, T>),
    /// A thread has taken it.
    Running,
}

pub(crate) struct Suspended<'a, T>(Coroutine<Result<()>, Progress, Slice<'a, T>>);

// SAFETY: the body is `Send`, so whatever on its stack is not, such as its monitor, was made there
// and moves as a whole. No job holds a lock or a thread-local while it reports work.
unsafe impl<T: Send> Send for Suspended<'_, T> {}

impl<'a, T> Job<'a, T> {
    pub fn new(body: impl FnOnce(&Monitor) -> Finish<'a, T> + Send + 'a) -> Self {
        let stage = Stage::New(Box::new(body));
        Self { stage, delay: 0, is_on_standby: false, patience: 0, stack_bytes: STACK_BYTES }
    }

    pub fn after(self, work: usize) -> Self {
        Self { delay: self.delay + work, ..self }
    }

    /// Runs it with no other job, under the limits of `monitor`, until `pauses` says so at one of
    /// its checks. Gives its output once it has ended.
    pub fn run_until(
        &mut self,
        monitor: &Monitor,
        mut pauses: impl FnMut() -> bool,
    ) -> Result<Option<T>> {
        loop {
            let verdict = monitor.check();
            let Slice { progress, finish, stop } = self.resume(verdict);
            monitor.set_progress(progress);
            match finish {
                Some(Finish::Answer(output) | Finish::Report(output)) => return Ok(Some(output)),
                Some(_) => return Err(stop.or(verdict.err()).unwrap_or(Stop::Cancelled)),
                None if verdict.is_ok() && pauses() => return Ok(None),
                None => {}
            }
        }
    }

    /// Runs it up to its monitor's next check, or to its end. The check that suspended it returns
    /// `verdict`. A job that is stopped before it has begun ends without a word.
    pub(super) fn resume(&mut self, verdict: Result<()>) -> Slice<'a, T> {
        let mut coroutine = match std::mem::replace(&mut self.stage, Stage::Running) {
            Stage::Suspended(Suspended(coroutine)) => coroutine,
            Stage::New(body) if verdict.is_ok() => {
                let Ok(stack) = DefaultStack::new(self.stack_bytes) else {
                    return Slice::dropped(Some(Stop::OutOfMemory));
                };
                let run = move |yielder: &_, _| {
                    let monitor = Monitor::of_job(yielder);
                    let finish = Some(body(&monitor));
                    Slice { progress: monitor.progress(), finish, stop: None }
                };
                // SAFETY: the coroutine's type has the lifetime of all that the body borrows, and
                // the scheduler never leaks one.
                unsafe { Coroutine::with_stack_unchecked(stack, run) }
            }
            _ => return Slice::dropped(None),
        };
        match coroutine.resume(verdict) {
            CoroutineResult::Return(last) => last,
            CoroutineResult::Yield(progress) => {
                self.stage = Stage::Suspended(Suspended(coroutine));
                Slice { progress, finish: None, stop: None }
            }
        }
    }
}

/// How a job stands after it has run for a while.
pub(super) struct Slice<'a, T> {
    pub progress: Progress,
    pub finish: Option<Finish<'a, T>>,
    /// What went so wrong that all jobs must end.
    pub stop: Option<Stop>,
}

impl<T> Slice<'_, T> {
    pub fn dropped(stop: Option<Stop>) -> Self {
        Self { progress: Progress::default(), finish: Some(Finish::Successors(Vec::new())), stop }
    }
}
