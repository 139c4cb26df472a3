//! Which job goes next, and what has come of the others. The threads share this under a lock.

use std::collections::BTreeMap;

use super::job::{Finish, Job, Slice, Stage};
use crate::support::monitor::{EVEN_PACE, Progress, Result, Stop};

/// The work of one turn, a few milliseconds. Shorter turns would find the caches cold more often,
/// and longer ones would keep a quick answer waiting.
const WORK_PER_TURN: usize = 100_000;
const CLOCK_PER_TURN: usize = WORK_PER_TURN * EVEN_PACE;

/// The round that a job's clock is in, and the job's rank: its place in the list that it came in,
/// after the places of the jobs that it took over from. One thread takes the turns in this order.
pub(super) type Turn = (usize, Vec<usize>);

struct Entry<'a, T> {
    job: Job<'a, T>,
    clock: usize,
    progress: Progress,
    /// What it has allocated, less what it has freed.
    bytes: isize,
}

pub(super) struct Agenda<'a, T> {
    live: BTreeMap<Turn, Entry<'a, T>>,
    /// The answers and reports, by the turns in which they came.
    outputs: BTreeMap<Turn, T>,
    first_answer: Option<Turn>,
    /// What ends all jobs.
    stop: Option<Stop>,
    /// The rank of the job that must end to free its memory, and whether one ever had to.
    evicted: Option<Vec<usize>>,
    has_evicted: bool,
    /// The work and the expanded and generated nodes of each turn that may not count in the end.
    unsettled: BTreeMap<Turn, (usize, u64, u64)>,
    /// That of the run, with all turns so far.
    pub progress: Progress,
    /// The bytes that the run's monitor has not been told of.
    pub new_bytes: isize,
}

impl<'a, T> Agenda<'a, T> {
    pub fn new(jobs: Vec<Job<'a, T>>, progress: Progress) -> Self {
        let mut agenda = Self {
            live: BTreeMap::new(),
            outputs: BTreeMap::new(),
            first_answer: None,
            stop: None,
            evicted: None,
            has_evicted: false,
            unsettled: BTreeMap::new(),
            progress,
            new_bytes: 0,
        };
        agenda.add(jobs, 0, &[]);
        agenda
    }

    fn add(&mut self, jobs: Vec<Job<'a, T>>, clock: usize, parent: &[usize]) {
        for (place, job) in jobs.into_iter().enumerate() {
            let clock = clock + job.delay * EVEN_PACE;
            let entry = Entry { job, clock, progress: Progress::default(), bytes: 0 };
            self.live.insert((clock / CLOCK_PER_TURN, [parent, &[place]].concat()), entry);
        }
    }

    pub fn is_done(&self) -> bool {
        self.live.is_empty()
    }

    /// Without memory, only the job that holds the most has to end, unless some was just freed.
    pub fn halt(&mut self, stop: Stop) {
        if stop != Stop::OutOfMemory {
            self.stop.get_or_insert(stop);
        } else if self.new_bytes >= 0 {
            let largest = self.live.iter().max_by_key(|(_, entry)| entry.bytes);
            (self.evicted, self.has_evicted) = (largest.map(|(turn, _)| turn.1.clone()), true);
        }
    }

    /// The turns that a thread may take now, the earliest first.
    pub fn ready(&self, is_helper: bool) -> impl Iterator<Item = &Turn> {
        let is_ready = move |place, (_, rank): &Turn, job: &Job<T>| match job.stage {
            Stage::Running => false,
            _ if is_helper && *rank == [0] => false,
            _ if self.evicted.is_some() => self.evicted.as_ref() == Some(rank),
            Stage::New(_) => place == 0 || !job.is_on_standby,
            Stage::Suspended(_) => true,
        };
        let turns = self.live.iter().enumerate();
        turns.filter_map(move |(place, (turn, e))| is_ready(place, turn, &e.job).then_some(turn))
    }

    /// Hands out the next job, with whether it may go on.
    pub fn take(&mut self, is_helper: bool) -> Option<(Turn, Job<'a, T>, Result<()>)> {
        let turn = self.ready(is_helper).next()?.clone();
        let is_too_late = self.first_answer.as_ref().is_some_and(|answer| turn > *answer);
        let own_stop = self.evicted.take().map(|_| Stop::OutOfMemory);
        let stop = self.stop.or(own_stop).or(is_too_late.then_some(Stop::Cancelled));
        let job = &mut self.live.get_mut(&turn)?.job;
        let taken = Job { stage: std::mem::replace(&mut job.stage, Stage::Running), ..*job };
        Some((turn, taken, stop.map_or(Ok(()), Err)))
    }

    /// Takes a job back after a slice of its turn, in which it allocated so many bytes.
    pub fn put_back(&mut self, turn: Turn, job: Job<'a, T>, slice: Slice<'a, T>, bytes: isize) {
        let Entry { mut clock, progress: before, bytes: held, .. } =
            self.live.remove(&turn).expect("it was taken");
        let Slice { progress, finish, stop } = slice;
        let progress = if stop.is_some() { before.clone() } else { progress };
        self.stop = self.stop.or(stop);
        let overdue = (progress.work - progress.work_at_record).saturating_sub(job.patience);
        let pace = progress.learning.map_or(EVEN_PACE, |learning| learning.pace);
        clock += pace * overdue.min(progress.work - before.work);
        self.new_bytes += bytes;
        match progress.learning {
            None => self.count(&turn, &before, &progress),
            learning => self.progress.learning = learning,
        }
        let turn = (clock / CLOCK_PER_TURN, turn.1);
        self.evicted.take_if(|rank| finish.is_some() && *rank == turn.1);
        match finish {
            None => _ = self.live.insert(turn, Entry { job, clock, progress, bytes: held + bytes }),
            Some(Finish::Successors(jobs)) => self.add(jobs, clock, &turn.1),
            Some(Finish::Report(output)) => _ = self.outputs.insert(turn, output),
            Some(Finish::Answer(output)) => {
                self.first_answer =
                    self.first_answer.take().into_iter().chain([turn.clone()]).min();
                self.outputs.insert(turn, output);
            }
        }
        let horizon = self.live.keys().take(1).chain(&self.first_answer).min();
        self.unsettled.retain(|turn, _| Some(turn) >= horizon);
    }

    fn count(&mut self, turn: &Turn, before: &Progress, now: &Progress) {
        let (all, own) = (&mut self.progress, self.unsettled.entry(turn.clone()).or_default());
        let totals = (&mut all.work, &mut all.expanded, &mut all.generated);
        for (work, expanded, generated) in [totals, (&mut own.0, &mut own.1, &mut own.2)] {
            *work += now.work - before.work;
            *expanded += now.expanded - before.expanded;
            *generated += now.generated - before.generated;
        }
        for (kind, count) in all.shortcuts.iter_mut().enumerate() {
            *count += now.shortcuts[kind] - before.shortcuts[kind];
        }
        all.is_best_first |= now.is_best_first;
        all.estimate = all.estimate.into_iter().chain(now.estimate).min();
        if turn.1 == [0] {
            (all.subproblems, all.values) = (now.subproblems, now.values.clone());
        }
    }

    /// Forgets what happened after the first answer, since one thread would not have got there.
    pub fn conclude(mut self) -> (Vec<T>, Option<Stop>, Progress) {
        let counts = |turn: &Turn| self.first_answer.as_ref().is_none_or(|answer| turn <= answer);
        for (_, (work, expanded, generated)) in self.unsettled.iter().filter(|t| !counts(t.0)) {
            self.progress.work -= work;
            self.progress.expanded -= expanded;
            self.progress.generated -= generated;
        }
        self.outputs.retain(|turn, _| counts(turn));
        let stop = self.stop.or(self.has_evicted.then_some(Stop::OutOfMemory));
        (self.outputs.into_values().collect(), stop, self.progress)
    }
}
