//! Gives jobs their turns, on one thread or several, with the same result on any number.
//!
//! Each job has a clock, which its counted work moves on. The job whose clock is furthest behind
//! goes next, and the first answer by those clocks wins. So that is the job which needed the least
//! work. Further threads only run ahead with the jobs that would come next. If one of them has an
//! answer at 5, it is held back until the others have passed 5 too, and one of those may win at 4.
//!
//! A thread is started when a job is ready that no thread is free for, and ends when there is none.
//! The caller's thread works too, and it alone looks at the limits and runs the very first job.

mod agenda;
mod job;

pub(crate) use job::{Finish, Job};

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Mutex;
use std::thread;
use std::time::Duration;

use agenda::Agenda;
use job::Slice;

use super::memory;
use super::monitor::{Monitor, Result, Stop};

/// How long the caller's thread sleeps between looks at the limits, while it has no job.
const IDLE_INTERVAL: Duration = Duration::from_millis(1);

/// Runs jobs under the limits of one monitor, which also gets their statistics.
#[derive(Clone, Copy)]
pub struct Scheduler<'a> {
    /// The most that work at once, with the caller's.
    pub threads: usize,
    /// It may be that of a job, which then has jobs of its own.
    pub monitor: &'a Monitor<'a>,
}

impl Scheduler<'_> {
    /// Runs the jobs until one has the answer or none is left. Gives the reports in the order in
    /// which they came, then the answer if there is one, and what cut some job short.
    pub(crate) fn race<T: Send>(self, jobs: Vec<Job<T>>) -> (Vec<T>, Option<Stop>) {
        let shared = Mutex::new(Agenda::new(jobs, self.monitor.progress()));
        let (panics, caller) = (Mutex::new(Vec::new()), thread::current());
        let agenda = || shared.lock().expect("no job runs under the lock");
        let run_slice = |is_helper| {
            let (turn, mut job, verdict) = agenda().take(is_helper)?;
            let (slice, bytes) = memory::counted_apart(|| {
                catch_unwind(AssertUnwindSafe(|| job.resume(verdict))).unwrap_or_else(|panic| {
                    panics.lock().expect("nothing can panic under it").push(panic);
                    Slice::dropped(Some(Stop::Cancelled))
                })
            });
            agenda().put_back(turn, job, slice, bytes);
            Some(())
        };
        let help = || {
            while run_slice(true).is_some() {}
            caller.unpark();
        };
        thread::scope(|scope| {
            let mut helpers: Vec<thread::ScopedJoinHandle<_>> = Vec::new();
            while !agenda().is_done() {
                memory::record(std::mem::take(&mut agenda().new_bytes));
                self.monitor.set_progress(agenda().progress.clone());
                self.monitor.check().unwrap_or_else(|stop| agenda().halt(stop));
                run_slice(false).unwrap_or_else(|| thread::park_timeout(IDLE_INTERVAL));
                helpers.retain(|helper| !helper.is_finished());
                if helpers.len() + 1 < self.threads && agenda().ready(false).nth(1).is_some() {
                    // If the system refuses a thread, the others do its share.
                    helpers.extend(thread::Builder::new().spawn_scoped(scope, help));
                }
            }
        });
        if let Some(panic) = panics.into_inner().into_iter().flatten().next() {
            resume_unwind(panic);
        }
        let agenda = shared.into_inner().expect("no job ran under the lock");
        memory::record(agenda.new_bytes);
        let (outputs, stop, progress) = agenda.conclude();
        self.monitor.set_progress(progress);
        (outputs, stop)
    }

    /// Runs `work` on each item, and keeps their order.
    pub(crate) fn map<T: Sync, R: Send>(
        self,
        items: &[T],
        work: impl Fn(&T, &Monitor) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let (work, end) =
            (&work, |r: Result<R>| if r.is_ok() { Finish::Report(r) } else { Finish::Answer(r) });
        // With clocks that stand still, a thread finishes one item before it takes up the next.
        let job = |item| Job { patience: usize::MAX, ..Job::new(move |m| end(work(item, m))) };
        let (answers, stop) = self.race(items.iter().map(job).collect());
        stop.map_or_else(|| answers.into_iter().collect(), Err)
    }
}

#[cfg(test)]
mod tests;
