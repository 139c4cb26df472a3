//! Runs SIW_R with drafts on the training tasks, and remembers how each run went.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::curriculum::{Curriculum, Solvable, Variant, size_of_task};
use super::draft::{Draft, sketch};
use super::pool::Pool;
use crate::lifted::LiftedModel;
use crate::sketch::Sketch;
use crate::support::{Monitor, Result, Scheduler, Shortcut, Stop};
use crate::task::{StateModel, Task};
use crate::width::{Ending, Options, Outcome, Segment, siw_r};

/// A run is given up after so much work, and so much more for each object, fact and goal.
const EFFORT: [usize; 2] = [600_000, 15_000];
const PROBE_EFFORT: usize = 4_000_000;
/// With [`Options::many_actions`] as low as this, a sketch that has to guess among the objects
/// misses on the probe as it would on a task of several times the size.
const PROBE_MANY_ACTIONS: usize = 16;
/// Against a rival it is given up sooner: after this multiple of the rival's work, and this slack.
const RIVAL_MULTIPLE: usize = 4;
const SLACK: usize = 150_000;
/// After more failures in a row than this, a draft would fail the larger tasks too.
const LONGEST_STREAK: usize = 5;
/// Where failures are dear, it stops once more than so many have taken more than so much work.
const MOST_IN_VAIN: (usize, usize) = (2, 1_500_000);

/// How one run went.
#[derive(Clone, Debug)]
pub struct Record {
    pub ending: Ending,
    pub work: usize,
    pub cost: u128,
    pub steps: usize,
    /// The share of the goals that came to hold.
    pub progress: f32,
    pub subproblems: usize,
    /// The greatest that a subproblem needed.
    pub width: usize,
    /// Whether its last search met the goal with no rule to lead there. A larger task leaves more
    /// goals to that one search, which then fails.
    pub is_unguided: bool,
    /// Whether IW(1) found some subgoal only among the states that are not novel. In a large task
    /// that takes a second search, many times as dear, and often IW(2).
    pub takes_second_pass: bool,
    /// The feature values at the end.
    pub values: Vec<u64>,
}

impl Record {
    pub fn is_solved(&self) -> bool {
        self.ending == Ending::Solved
    }

    /// Whether its work tells how quick the draft is. A run that got stuck ends with a vain search.
    pub(super) fn is_timed(&self) -> bool {
        matches!(self.ending, Ending::Solved | Ending::Stopped(_))
    }

    /// Whether a whole run is likely to take no more work. Late goals take longer than early ones.
    pub(super) fn may_end_within(&self, work: usize) -> bool {
        !matches!(self.ending, Ending::Stopped(_))
            || 2.0 * self.work as f32 <= self.progress * work as f32
    }

    pub(super) fn work_per_step(&self) -> usize {
        self.work / (self.steps + 1)
    }
}

pub(super) struct Run {
    /// That of its variant.
    pub task: Task,
    pub outcome: Outcome,
    pub record: Record,
}

pub(super) type Records = IndexMap<Variant, Record, FxBuildHasher>;

/// What runs are made of.
#[derive(Clone, Copy)]
pub(super) struct Runner<'a> {
    pub curriculum: &'a Curriculum,
    pub pool: &'a Pool,
    /// The greatest k of IW(k).
    pub width: usize,
}

impl Runner<'_> {
    fn effort(&self, run: Variant, rival: Option<&Records>) -> usize {
        let effort = match Some(run.task) == self.curriculum.probe {
            true => PROBE_EFFORT,
            false => EFFORT[0] + EFFORT[1] * self.curriculum.exercises[run.task].size,
        };
        let Some(rival) = rival else { return effort };
        let (slack, work) = match rival.get(&run).filter(|record| record.is_solved()) {
            Some(record) => (SLACK, Some(record.work)),
            None => (3 * SLACK, self.curriculum.exercises[run.task].least_work),
        };
        work.map_or(effort / 2, |work| effort.min(slack + RIVAL_MULTIPLE * work))
    }

    pub fn run(
        &self,
        sketch: &Sketch,
        variant: Variant,
        rival: Option<&Records>,
        monitor: &Monitor,
    ) -> Result<Run> {
        let shuffled = self.curriculum.shuffled(variant);
        let mut options = Options::default();
        if variant.order > 0 {
            options.many_children = 0;
        }
        if Some(variant.task) == self.curriculum.probe {
            options.many_actions = PROBE_MANY_ACTIONS;
        }
        let limits = (options, self.effort(variant, rival));
        let (mut record, outcome) = self.follow(&shuffled.part.task, sketch, limits, monitor)?;
        let actions = outcome.segments.iter().flat_map(|segment| &segment.actions);
        record.cost = self.curriculum.cost(variant.task, &shuffled, actions);
        Ok(Run { task: shuffled.part.task, outcome, record })
    }

    /// The record has no cost yet.
    fn follow(
        &self,
        task: &Task,
        sketch: &Sketch,
        (options, effort): (Options, usize),
        monitor: &Monitor,
    ) -> Result<(Record, Outcome)> {
        monitor.spend(size_of_task(task))?;
        let (mut model, before) = (LiftedModel::new(task, monitor)?, monitor.work());
        let options = Options { max_width: self.width, ..options };
        let open = model.state().unmet_goals as f32;
        let first_passes = || {
            monitor.times_taken(Shortcut::LikeliestFirst)
                + monitor.times_taken(Shortcut::OnlyNovelStates)
        };
        let first_passes_before = first_passes();
        let search = || Ok(siw_r(&mut model, sketch, options));
        let outcome = monitor.within(effort, search)?.expect("SIW_R reports its own end");
        let Outcome { ending, initial_values, segments, .. } = &outcome;
        if let Ending::Stopped(stop) = *ending
            && stop != Stop::OutOfWork
        {
            return Err(stop);
        }
        let values = segments.last().map(|segment| &segment.values).or(initial_values.as_ref());
        let record = Record {
            ending: ending.clone(),
            work: monitor.work() - before,
            cost: 0,
            steps: segments.iter().map(|segment| segment.actions.len()).sum(),
            progress: (1.0 - model.state().unmet_goals as f32 / open.max(1.0)).max(0.0),
            subproblems: segments.len(),
            width: segments.iter().map(|segment| segment.width).max().unwrap_or(0),
            is_unguided: segments.last().is_some_and(|segment| segment.rule.is_none()),
            takes_second_pass: options.many_children == 0
                && segments.iter().filter(|segment| segment.width > 0).count() as u64
                    > first_passes() - first_passes_before,
            values: values.cloned().unwrap_or_default(),
        };
        Ok((record, outcome))
    }

    /// For a task that is not in the curriculum.
    pub fn ending_on(&self, task: &Task, sketch: &Sketch, monitor: &Monitor) -> Result<Ending> {
        let limits = (Options::default(), EFFORT[0] + EFFORT[1] * size_of_task(task));
        Ok(self.follow(task, sketch, limits, monitor)?.0.ending)
    }

    /// A user seldom changes the order of the actions, so a failure then counts a quarter as much.
    /// A run that was not tried counts as failed.
    pub fn failures(&self, records: &Records, runs: &[Variant]) -> usize {
        let failed = runs.iter().filter(|run| !records.get(*run).is_some_and(Record::is_solved));
        let counted = failed.filter(|run| !self.curriculum.is_left_out(run.task));
        counted.map(|run| if run.shuffles_schemas() { 1 } else { FAILURE }).sum()
    }

    /// Gives the new records.
    fn sit(
        &self,
        Sitting { draft, runs, bar, .. }: Sitting,
        (known, rival): (&Records, Option<&Records>),
        monitor: &Monitor,
    ) -> Result<Records> {
        let (sketch, mut new) = (sketch(draft, self.pool), Records::default());
        let (mut failures, mut streak, mut work, mut rivals_work) = (0, 0, 0, 0);
        let mut in_vain = (0, 0);
        for &run in runs {
            if !known.contains_key(&run) {
                new.insert(run, self.run(&sketch, run, rival, monitor)?.record);
            }
            let records = if known.contains_key(&run) { known } else { &new };
            failures += self.failures(records, &[run]);
            if records[&run].is_solved() {
                streak = 0;
            } else if !self.curriculum.is_left_out(run.task) {
                (streak, in_vain) = (streak + 1, (in_vain.0 + 1, in_vain.1 + records[&run].work));
            }
            if let Some(theirs) = rival.and_then(|rival| rival.get(&run)).filter(|r| r.is_solved())
            {
                (work, rivals_work) = (work + records[&run].work, rivals_work + theirs.work);
            }
            if failures > bar
                || streak > LONGEST_STREAK
                || in_vain.0 > MOST_IN_VAIN.0 && in_vain.1 > MOST_IN_VAIN.1
                || work > 2 * SLACK + RIVAL_MULTIPLE * rivals_work
            {
                break;
            }
        }
        Ok(new)
    }
}

/// A draft takes the runs in turn, until its failures pass the `bar` or its `rival` is far ahead.
#[derive(Clone, Copy)]
pub(super) struct Sitting<'a> {
    pub draft: &'a Draft,
    pub runs: &'a [Variant],
    pub bar: usize,
    pub rival: Option<&'a Draft>,
}

/// What [`Runner::failures`] counts for one.
pub(super) const FAILURE: usize = 4;

/// The tasks and features, and the record of every draft on them.
pub(super) struct Trials {
    pub curriculum: Curriculum,
    pub pool: Pool,
    pub width: usize,
    records: FxHashMap<Draft, Records>,
    none: Records,
}

impl Trials {
    pub fn new(curriculum: Curriculum, width: usize) -> Self {
        let (pool, records, none) = Default::default();
        Self { curriculum, pool, width, records, none }
    }

    pub fn runner(&self) -> Runner<'_> {
        Runner { curriculum: &self.curriculum, pool: &self.pool, width: self.width }
    }

    pub fn of(&self, draft: &Draft) -> &Records {
        self.records.get(draft).unwrap_or(&self.none)
    }

    pub fn note(&mut self, draft: &Draft, records: impl IntoIterator<Item = (Variant, Record)>) {
        for (run, record) in records {
            if record.is_solved() {
                let exercise = &mut self.curriculum.exercises[run.task];
                exercise.solvable = Solvable::Yes;
                exercise.least_work =
                    Some(record.work.min(exercise.least_work.unwrap_or(usize::MAX)));
            }
            self.records.entry(draft.clone()).or_default().insert(run, record);
        }
    }

    /// Allows a greater width from now on, and forgets the failures that it may mend.
    pub fn widen(&mut self, width: usize) {
        if width > self.width {
            self.width = width;
            self.records
                .values_mut()
                .for_each(|records| records.retain(|_, record| record.is_solved()));
        }
    }

    pub fn sit(&mut self, sittings: &[Sitting], scheduler: Scheduler) -> Result<()> {
        let sat = scheduler.map(sittings, |&sitting, monitor| {
            // A wide search is slow, but that beats failing.
            let sets_pace =
                |rival: &&Draft| self.width < 2 || self.failures(rival, sitting.runs) == 0;
            let rival = sitting.rival.filter(sets_pace).map(|rival| self.of(rival));
            self.runner().sit(sitting, (self.of(sitting.draft), rival), monitor)
        })?;
        sittings.iter().zip(sat).for_each(|(sitting, records)| self.note(sitting.draft, records));
        Ok(())
    }

    /// One draft takes all the runs, side by side.
    pub fn try_out(&mut self, draft: &Draft, runs: &[Variant], scheduler: Scheduler) -> Result<()> {
        let new =
            Vec::from_iter(runs.iter().copied().filter(|run| !self.of(draft).contains_key(run)));
        let (runner, sketch) = (self.runner(), sketch(draft, &self.pool));
        let records = scheduler
            .map(&new, |&run, monitor| Ok(runner.run(&sketch, run, None, monitor)?.record))?;
        self.note(draft, new.into_iter().zip(records));
        Ok(())
    }

    /// The first of these runs that gets stuck within so much work, and the way there.
    pub fn first_stuck(
        &self,
        draft: &Draft,
        (runs, effort): (&[Variant], usize),
        scheduler: Scheduler,
    ) -> Result<Option<(Variant, Vec<Segment>)>> {
        let (runner, sketch) = (self.runner(), sketch(draft, &self.pool));
        let stuck = scheduler.map(runs, |&run, monitor| {
            let (task, limits) =
                (self.curriculum.shuffled(run).part.task, (Options::default(), effort));
            let Outcome { ending, segments, .. } =
                runner.follow(&task, &sketch, limits, monitor)?.1;
            Ok(matches!(ending, Ending::Stuck { .. }).then_some((run, segments)))
        })?;
        Ok(stuck.into_iter().flatten().next())
    }

    pub fn failures(&self, draft: &Draft, runs: &[Variant]) -> usize {
        self.runner().failures(self.of(draft), runs)
    }

    /// On the largest task that it was timed on.
    pub fn work_per_step(&self, draft: &Draft, with_probe: bool) -> usize {
        let counts = |task| with_probe || Some(task) != self.curriculum.probe;
        let timed =
            self.of(draft).iter().filter(|(run, record)| counts(run.task) && record.is_timed());
        let largest = timed.max_by_key(|(run, _)| self.curriculum.exercises[run.task].size);
        largest.map_or(0, |(_, record)| record.work_per_step())
    }

    /// The runs whose record passes a test, from the smallest task. Those on the probe and on
    /// targets are not among them.
    fn runs_where(&self, draft: &Draft, test: impl Fn(&Record) -> bool) -> Vec<Variant> {
        let Curriculum { probe, exercises, .. } = &self.curriculum;
        let counts = |task| {
            Some(task) != *probe
                && !self.curriculum.is_target(task)
                && !self.curriculum.is_left_out(task)
        };
        let records =
            self.of(draft).iter().filter(|(run, record)| counts(run.task) && test(record));
        let mut runs = Vec::from_iter(records.map(|(&run, _)| run));
        runs.sort_by_key(|run| exercises[run.task].size);
        runs
    }

    pub fn failed(&self, draft: &Draft) -> Vec<Variant> {
        self.runs_where(draft, |record| !record.is_solved())
    }

    pub fn unguided(&self, draft: &Draft) -> Vec<Variant> {
        self.runs_where(draft, |record| record.is_unguided)
    }

    pub fn second_passes(&self, draft: &Draft) -> Vec<Variant> {
        self.runs_where(draft, |record| record.takes_second_pass)
    }

    /// The runs that it solved, but not by IW(1) alone.
    pub fn wide(&self, draft: &Draft) -> Vec<Variant> {
        self.runs_where(draft, |record| record.is_solved() && record.width > 1)
    }
}
