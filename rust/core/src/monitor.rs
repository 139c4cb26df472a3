//! Limits, cancellation and statistics, shared by every phase of a run.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use crate::memory;
use crate::skipping::Shortcut;

/// Units of work between two looks at the clock. A unit takes some tens of nanoseconds.
const WORK_PER_CHECK: isize = 10_000;
const HOOK_INTERVAL: Duration = Duration::from_millis(80);

/// Why a run ended before it had an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time limit passed.
    OutOfTime,
    /// The memory limit was passed.
    OutOfMemory,
    /// The hook, a simulator or an external feature asked to stop.
    Cancelled,
    /// The work that was allowed for one attempt is spent.
    OutOfWork,
}

/// What a run may use. The default is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// Wall-clock time from the making of the [`Monitor`].
    pub time: Option<Duration>,
    /// Bytes allocated from the making of the [`Monitor`]; see [`crate::CountingAllocator`].
    pub memory: Option<usize>,
}

/// How far a run has come.
#[derive(Clone, Debug, Default)]
pub struct Progress {
    /// The subproblems that are done.
    pub subproblems: usize,
    /// The nodes whose successors were asked for.
    pub expanded: u64,
    /// The successors that were built.
    pub generated: u64,
    /// The feature values at the start of the current subproblem.
    pub values: Vec<u64>,
    /// The least estimate of the distance to the goal that a best-first search has seen.
    pub estimate: Option<u32>,
}

type Hook<'a> = Box<dyn Fn(&Progress) -> Result<(), Stop> + 'a>;

/// Watches over one run, on one thread.
pub struct Monitor<'a> {
    deadline: Option<Instant>,
    memory_ceiling: isize,
    hook: Option<Hook<'a>>,
    next_hook: Cell<Instant>,
    work_left: Cell<isize>,
    /// The units of work that will have been done when `work_left` is 0.
    work_at_check: Cell<usize>,
    work_ceiling: Cell<usize>,
    expanded: Cell<u64>,
    generated: Cell<u64>,
    estimate: Cell<Option<u32>>,
    shortcuts: [Cell<u64>; Shortcut::ALL.len()],
    subproblem: RefCell<(usize, Vec<u64>)>,
}

impl<'a> Monitor<'a> {
    /// Starts the clock and the memory count.
    pub fn new(limits: Limits) -> Self {
        let now = Instant::now();
        Self {
            deadline: limits.time.and_then(|time| now.checked_add(time)),
            memory_ceiling: limits
                .memory
                .map_or(isize::MAX, |bytes| memory::allocated().saturating_add_unsigned(bytes)),
            hook: None,
            next_hook: Cell::new(now + HOOK_INTERVAL),
            work_left: Cell::new(0),
            work_at_check: Cell::new(0),
            work_ceiling: Cell::new(usize::MAX),
            expanded: Cell::new(0),
            generated: Cell::new(0),
            estimate: Cell::new(None),
            shortcuts: Default::default(),
            subproblem: RefCell::default(),
        }
    }

    /// Stops the run with [`Stop::OutOfWork`] after about so many units of work.
    pub fn with_work_limit(self, work: Option<usize>) -> Self {
        self.work_ceiling.set(work.unwrap_or(usize::MAX));
        self
    }

    /// Calls `hook` about a dozen times a second. An error from it ends the run.
    pub fn with_hook(mut self, hook: impl Fn(&Progress) -> Result<(), Stop> + 'a) -> Self {
        self.hook = Some(Box::new(hook));
        self
    }

    /// The statistics so far.
    pub fn progress(&self) -> Progress {
        let (subproblems, values) = self.subproblem.borrow().clone();
        Progress {
            subproblems,
            expanded: self.expanded(),
            generated: self.generated(),
            values,
            estimate: self.estimate.get(),
        }
    }

    /// Every loop whose length depends on the input reports its work here.
    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Result<(), Stop> {
        let left = self.work_left.get() - work as isize;
        self.work_left.set(left);
        if left < 0 { self.check() } else { Ok(()) }
    }

    /// Looks at the limits now: for use after a call that may take any time.
    #[cold]
    pub(crate) fn check(&self) -> Result<(), Stop> {
        self.work_at_check.set(self.work() + WORK_PER_CHECK as usize);
        self.work_left.set(WORK_PER_CHECK);
        if self.work() > self.work_ceiling.get() {
            return Err(Stop::OutOfWork);
        }
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::OutOfTime);
        }
        if memory::allocated() > self.memory_ceiling {
            return Err(Stop::OutOfMemory);
        }
        match &self.hook {
            Some(hook) if now >= self.next_hook.get() => {
                self.next_hook.set(now + HOOK_INTERVAL);
                hook(&self.progress())
            }
            _ => Ok(()),
        }
    }

    /// The units of work so far. Unlike the time, it is the same in every run.
    pub fn work(&self) -> usize {
        self.work_at_check.get().saturating_add_signed(-self.work_left.get())
    }

    /// Runs `job` for about so much work at most. Gives `None` if that was not enough.
    pub(crate) fn within<T>(
        &self,
        work: usize,
        job: impl FnOnce() -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.work_ceiling.get();
        self.work_ceiling.set(outer.min(self.work().saturating_add(work)));
        let outcome = job();
        self.work_ceiling.set(outer);
        match outcome {
            Err(Stop::OutOfWork) if self.work() <= outer => Ok(None),
            _ => outcome.map(Some),
        }
    }

    pub(crate) fn expanded(&self) -> u64 {
        self.expanded.get()
    }

    pub(crate) fn generated(&self) -> u64 {
        self.generated.get()
    }

    pub(crate) fn count_expanded(&self) {
        self.expanded.set(self.expanded() + 1);
    }

    pub(crate) fn count_generated(&self) {
        self.count_all_generated(1);
    }

    pub(crate) fn count_all_generated(&self, successors: usize) {
        self.generated.set(self.generated() + successors as u64);
    }

    #[inline]
    pub(crate) fn count_shortcut(&self, shortcut: Shortcut) {
        self.shortcuts[shortcut as usize].update(|count| count + 1);
    }

    /// How often the shortcut has been taken.
    pub fn times_taken(&self, shortcut: Shortcut) -> u64 {
        self.shortcuts[shortcut as usize].get()
    }

    pub(crate) fn note_estimate(&self, estimate: u32) {
        self.estimate.update(|least| Some(least.map_or(estimate, |least| least.min(estimate))));
    }

    pub(crate) fn begin_subproblem(&self, done: usize, values: &[u64]) {
        let mut subproblem = self.subproblem.borrow_mut();
        subproblem.0 = done;
        values.clone_into(&mut subproblem.1);
    }
}
