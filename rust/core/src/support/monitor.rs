//! Counts the work of a run, and stops or suspends it.
//!
//! Every loop whose length depends on the input calls [`Monitor::spend`]. Every so often that asks
//! the monitor's supervisor whether to go on. For a whole run, that means a look at the limits. For
//! a job of the scheduler, it means to be suspended until the scheduler comes back to it.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use corosensei::Yielder;
use strum::VariantArray;

use super::memory;
use super::shortcut::Shortcut;

/// Units of work between two checks. A unit takes some tens of nanoseconds, so fewer would spend
/// noticeable time on the clock, and more would overrun the limits further.
const WORK_PER_CHECK: usize = 10_000;
const HOOK_INTERVAL: Duration = Duration::from_millis(80);

/// Why a run ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    OutOfTime,
    OutOfMemory,
    /// The hook, a simulator or an external feature asked to stop, or another job has the answer.
    Cancelled,
    /// The work that was allowed for one attempt is spent.
    OutOfWork,
}

/// An answer, unless the run was stopped.
pub type Result<T> = std::result::Result<T, Stop>;

type Hook<'a> = &'a dyn Fn(&Progress) -> Result<()>;

/// What a run may use, on all its threads together. The default is no limit.
#[derive(Clone, Copy, Default)]
pub struct Limits<'a> {
    /// Wall-clock time from the making of the [`Monitor`].
    pub time: Option<Duration>,
    /// Bytes allocated from the making of the [`Monitor`]; see [`crate::CountingAllocator`].
    pub memory: Option<usize>,
    pub work: Option<usize>,
    /// Called about a dozen times a second, on the run's first thread. An error ends the run.
    pub hook: Option<Hook<'a>>,
}

/// How far a run has come.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The units of work so far. Unlike the time, it is the same in every run.
    pub work: usize,
    /// The nodes whose successors were asked for.
    pub expanded: u64,
    /// The successors that were built.
    pub generated: u64,
    /// How often each [`Shortcut`] was taken.
    pub shortcuts: [u64; Shortcut::VARIANTS.len()],
    /// The subproblems that are done.
    pub subproblems: usize,
    /// The feature values at the start of the current subproblem.
    pub values: Vec<u64>,
    /// The count of work at the last new low: of a feature or the goal count, or of a plan's cost.
    pub work_at_record: usize,
    pub is_best_first: bool,
    /// The least estimate of the distance to the goal that it has seen.
    pub estimate: Option<u32>,
    /// That of the job which learns a sketch, once it has begun. Its effort is not in the counts
    /// above, so they are the same with it and without.
    pub learning: Option<Learning>,
}

/// How far learning has come, and what share of the turns it asks for.
#[derive(Clone, Copy, Debug)]
pub struct Learning {
    pub stage: Stage,
    pub rounds: usize,
    /// Those of the best sketch so far.
    pub rules: usize,
    /// How far each unit of its work moves its clock: see [`EVEN_PACE`].
    pub(crate) pace: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    Learning,
    /// It runs the sketch on the task.
    Trying,
    Ended,
}

/// The pace of the other jobs. One with half of it gets twice their turns.
pub(crate) const EVEN_PACE: usize = 12;

enum Supervisor<'a> {
    Run { limits: Limits<'a>, started: Instant, allocated: isize, next_hook: Cell<Instant> },
    Scheduler(&'a Yielder<Result<()>, Progress>),
}

/// Watches over one run, or one job of it.
pub struct Monitor<'a> {
    supervisor: Supervisor<'a>,
    work_left: Cell<isize>,
    /// The units of work that will have been done when `work_left` is 0.
    work_at_check: Cell<usize>,
    work_ceiling: Cell<usize>,
    /// Whether the scheduler has told its job to end.
    is_halted: Cell<bool>,
    pub(crate) expanded: Cell<u64>,
    pub(crate) generated: Cell<u64>,
    shortcuts: [Cell<u64>; Shortcut::VARIANTS.len()],
    /// All of the progress but the counts above.
    pub(crate) status: RefCell<Progress>,
    records: RefCell<Vec<u64>>,
}

impl<'a> Monitor<'a> {
    /// Starts the clock and the memory count.
    pub fn new(limits: Limits<'a>) -> Self {
        let (started, allocated) = (Instant::now(), memory::allocated());
        let next_hook = Cell::new(started + HOOK_INTERVAL);
        let monitor = Self::under(Supervisor::Run { limits, started, allocated, next_hook }, 0);
        monitor.work_ceiling.set(limits.work.unwrap_or(usize::MAX));
        monitor
    }

    pub(super) fn of_job(yielder: &'a Yielder<Result<()>, Progress>) -> Self {
        Self::under(Supervisor::Scheduler(yielder), WORK_PER_CHECK)
    }

    fn under(supervisor: Supervisor<'a>, first_check: usize) -> Self {
        Self {
            supervisor,
            work_left: Cell::new(first_check as isize),
            work_at_check: Cell::new(first_check),
            work_ceiling: Cell::new(usize::MAX),
            is_halted: Cell::new(false),
            expanded: Cell::new(0),
            generated: Cell::new(0),
            shortcuts: Default::default(),
            status: RefCell::default(),
            records: RefCell::default(),
        }
    }

    pub fn progress(&self) -> Progress {
        let (expanded, generated) = (self.expanded.get(), self.generated.get());
        let shortcuts = self.shortcuts.each_ref().map(Cell::get);
        Progress {
            work: self.work(),
            expanded,
            generated,
            shortcuts,
            ..self.status.borrow().clone()
        }
    }

    /// Takes over the statistics of the jobs that ran under this monitor.
    pub(super) fn set_progress(&self, progress: Progress) {
        self.work_at_check.set(progress.work);
        self.work_left.set(0);
        self.expanded.set(progress.expanded);
        self.generated.set(progress.generated);
        self.shortcuts.iter().zip(progress.shortcuts).for_each(|(own, count)| own.set(count));
        self.status.replace(progress);
    }

    pub(crate) fn spend(&self, work: usize) -> Result<()> {
        let left = self.work_left.get() - work as isize;
        self.work_left.set(left);
        if left < 0 { self.check() } else { Ok(()) }
    }

    /// Asks the supervisor now: for use around a call that may take any time.
    #[cold]
    pub(crate) fn check(&self) -> Result<()> {
        self.work_at_check.set(self.work() + WORK_PER_CHECK);
        self.work_left.set(WORK_PER_CHECK as isize);
        if self.work() > self.work_ceiling.get() {
            return Err(Stop::OutOfWork);
        }
        let (limits, started, allocated, next_hook) = match &self.supervisor {
            Supervisor::Scheduler(yielder) => {
                return yielder.suspend(self.progress()).inspect_err(|_| self.is_halted.set(true));
            }
            Supervisor::Run { limits, started, allocated, next_hook } => {
                (limits, *started, *allocated, next_hook)
            }
        };
        let (now, held) = (Instant::now(), (memory::allocated() - allocated).max(0) as usize);
        match limits.hook {
            _ if limits.time.is_some_and(|time| now - started >= time) => Err(Stop::OutOfTime),
            _ if limits.memory.is_some_and(|bytes| held > bytes) => Err(Stop::OutOfMemory),
            Some(hook) if now >= next_hook.get() => {
                next_hook.set(now + HOOK_INTERVAL);
                hook(&self.progress())
            }
            _ => Ok(()),
        }
    }

    /// Runs the caller's code on the thread's own stack. An interpreter such as Python takes the
    /// stack of a job for an overflow of its own.
    pub fn call_out<T>(&self, call: impl FnOnce() -> T + Send) -> T {
        match self.supervisor {
            Supervisor::Scheduler(yielder) => yielder.on_parent_stack(call),
            Supervisor::Run { .. } => call(),
        }
    }

    /// See [`Progress::work`].
    pub fn work(&self) -> usize {
        self.work_at_check.get().saturating_add_signed(-self.work_left.get())
    }

    /// Runs `attempt` for about so much work at most. Gives `None` if that was not enough.
    pub(crate) fn within<T>(
        &self,
        work: usize,
        attempt: impl FnOnce() -> Result<T>,
    ) -> Result<Option<T>> {
        let outer = self.work_ceiling.get();
        self.work_ceiling.set(outer.min(self.work().saturating_add(work)));
        let outcome = attempt();
        self.work_ceiling.set(outer);
        match outcome {
            // It may also be an outer attempt that is spent, or the race that this job is part of.
            Err(Stop::OutOfWork) if self.work() <= outer && !self.is_halted.get() => Ok(None),
            _ => outcome.map(Some),
        }
    }

    pub(crate) fn count_expanded(&self) {
        self.expanded.update(|count| count + 1);
    }

    pub(crate) fn count_generated(&self) {
        self.generated.update(|count| count + 1);
    }

    pub(crate) fn count_shortcut(&self, shortcut: Shortcut) {
        self.shortcuts[shortcut as usize].update(|count| count + 1);
    }

    pub fn times_taken(&self, shortcut: Shortcut) -> u64 {
        self.shortcuts[shortcut as usize].get()
    }

    /// The work so far still counts at the old pace.
    pub(crate) fn note_learning(&self, learning: Learning) -> Result<()> {
        if self.status.borrow().learning.is_some() {
            self.check()?;
        }
        self.status.borrow_mut().learning = Some(learning);
        Ok(())
    }

    pub(crate) fn note_record(&self) {
        self.status.borrow_mut().work_at_record = self.work();
    }

    pub(crate) fn note_estimate(&self, estimate: u32) {
        let least = &mut self.status.borrow_mut().estimate;
        *least = Some(least.map_or(estimate, |least| least.min(estimate)));
    }

    /// It is progress when a feature or the goal count is lower than ever before, which cannot go
    /// on without end.
    pub(crate) fn begin_subproblem(&self, done: usize, values: &[u64], unmet_goals: u32) {
        let (mut status, mut records) = (self.status.borrow_mut(), self.records.borrow_mut());
        status.subproblems = done;
        values.clone_into(&mut status.values);
        records.resize(values.len() + 1, u64::MAX);
        for (record, &value) in records.iter_mut().zip(values.iter().chain([&unmet_goals.into()])) {
            if value < *record {
                (*record, status.work_at_record) = (value, self.work());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    impl super::Monitor<'_> {
        /// Keeps an audit out of the run's work and its limits.
        pub(crate) fn off_the_record<T>(&self, audit: impl FnOnce() -> T) -> T {
            let left = self.work_left.replace(isize::MAX);
            let answer = audit();
            self.work_left.set(left);
            answer
        }
    }
}
