//! Runs independent jobs on all cores. Each job has a monitor of its own and the answers keep the
//! jobs' order, so the number of threads changes nothing but the time.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread;

use crate::monitor::{Limits, Monitor, Stop};

/// Formulas are compiled by recursion, for which a new thread's usual stack can be too small.
pub const STACK_BYTES: usize = 16 << 20;

/// The threads of one call, which any other thread can cancel.
pub struct Workers {
    threads: usize,
    memory: Option<usize>,
    is_cancelled: AtomicBool,
    work: AtomicUsize,
}

impl Workers {
    /// `memory` is the number of bytes that one job may allocate.
    pub fn new(threads: usize, memory: Option<usize>) -> Self {
        Self {
            threads: threads.max(1),
            memory,
            is_cancelled: AtomicBool::new(false),
            work: AtomicUsize::new(0),
        }
    }

    /// Makes every job end soon, with [`Stop::Cancelled`].
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    fn check(&self) -> Result<(), Stop> {
        if self.is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// The counted work of all jobs so far.
    pub fn work(&self) -> usize {
        self.work.load(Ordering::Relaxed)
    }

    /// Runs one job on this thread.
    pub(super) fn run<R>(&self, job: impl FnOnce(&Monitor) -> Result<R, Stop>) -> Result<R, Stop> {
        self.check()?;
        let monitor =
            Monitor::new(Limits { time: None, memory: self.memory }).with_hook(|_| self.check());
        let answer = job(&monitor);
        self.work.fetch_add(monitor.work(), Ordering::Relaxed);
        answer
    }

    pub(super) fn map<T: Sync, R: Send>(
        &self,
        items: &[T],
        job: impl Fn(&T, &Monitor) -> Result<R, Stop> + Sync,
    ) -> Result<Vec<R>, Stop> {
        let next = AtomicUsize::new(0);
        let work = || {
            let mut answers = Vec::new();
            loop {
                let place = next.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(place) else { return answers };
                let answer = self.run(|monitor| job(item, monitor));
                if answer.is_err() {
                    next.store(items.len(), Ordering::Relaxed);
                }
                answers.push((place, answer));
            }
        };
        let mut answers = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn =
                |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            let helpers: Vec<_> = (1..self.threads.min(items.len())).flat_map(spawn).collect();
            let mut answers = work();
            for helper in helpers {
                answers.extend(helper.join().unwrap_or_else(|p| std::panic::resume_unwind(p)));
            }
            answers
        });
        answers.sort_by_key(|(place, _)| *place);
        answers.into_iter().map(|(_, answer)| answer).collect()
    }
}
