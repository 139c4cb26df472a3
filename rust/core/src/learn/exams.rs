//! Ranks drafts by what SIW_R really does with them.
//!
//! Every draft takes a short quiz, from the smallest task up, until it cannot win. One that passes
//! takes the full exam, with every task in several orders, and what it fails there joins the quiz.

use indexmap::IndexSet;

use super::curriculum::Variant;
use super::draft::Draft;
use super::evidence::Evidence;
use super::selection::share_missed;
use super::trials::{FAILURE, Record, Trials};
use crate::support::{Random, Result, Scheduler};

/// The quiz has so many of the largest tasks, as many of middling size, and so many of all sizes.
const TIMED_TASKS: usize = 4;
const OTHER_TASKS: usize = 10;
/// The shuffled runs of an exam, how many go at a time, and the work after which the rest is left
/// out.
const EXAM_RUNS: usize = 140;
const PORTION: usize = 16;
const EXAM_WORK: usize = 10_000_000;
/// A draft is tried no further after so many failures.
const MOST_FAILURES: usize = 4 * FAILURE;

/// A draft's mark is in doublings of the search's work on the largest tasks. It also pays for each
/// doubling from the middling tasks to those, since the real ones are larger still,
const GROWTH: f32 = 0.5;
/// for plans twice as dear, and twice as long,
const COST: f32 = 5.0;
const LENGTH: f32 = 1.0;
/// for each unit of its complexity,
const COMPLEXITY: f32 = 0.05;
/// for needing IW(2) at all, and for needing it in every run,
const WIDE: [f32; 2] = [0.7, 2.0];
/// for meeting no goal in the runs that it fails,
const NO_PROGRESS: f32 = 8.0;
/// and for failing every example.
const MISSES: f32 = 2.0;

/// On the probe it pays so much for each doubling of its work for a step, with this added to that
/// work. Among drafts that are quick enough, the plans decide.
const RATE: f32 = 1.5;
const QUICK_ENOUGH: usize = 1_000;

/// A challenger's mark must be lower by so much.
const MARGIN: f32 = 0.04;
/// So many are tried on the probe, unless their marks are higher by this much.
const FINALISTS: usize = 6;
const MOST_TO_MAKE_UP: f32 = 3.0;

/// The binary logarithm of one more than a number, to two decimals. It uses no platform's own,
/// which might differ in the last digit and so decide for another draft.
fn doublings(number: u128) -> f32 {
    let whole = (number + 1).ilog2();
    let rest = (number + 1) as f32 / (1u128 << whole) as f32 - 1.0;
    whole as f32 + rest * (1.34 - 0.34 * rest)
}

/// At most `count` of the items, evenly spaced, with the first and the last.
pub(super) fn spread<T: Copy>(items: &[T], count: usize) -> Vec<T> {
    let count = count.min(items.len());
    (0..count).map(|place| items[place * (items.len() - 1) / (count - 1).max(1)]).collect()
}

#[derive(Default)]
pub(super) struct Examiner {
    largest: Vec<Variant>,
    middling: Vec<Variant>,
    /// The runs whose plans count.
    measured: Vec<Variant>,
    quiz: Vec<Variant>,
    exam: Vec<Variant>,
    /// Each draft that has taken the exam, with the width that was allowed.
    examined: IndexSet<(Draft, usize)>,
}

impl Examiner {
    pub fn new(trials: &Trials, random: &mut Random) -> Self {
        let tasks = trials.curriculum.by_size(|task| !trials.curriculum.is_target(task));
        let odd = 2 * random.below(1 << 30) as u64 + 1;
        let runs = |tasks: &[usize], order| {
            Vec::from_iter(tasks.iter().map(|&task| Variant { task, order }))
        };
        let largest = runs(&tasks[tasks.len().saturating_sub(TIMED_TASKS)..], odd);
        let middle = &tasks[(2 * tasks.len() / 5).saturating_sub(TIMED_TASKS / 2)..];
        let middling = runs(&middle[..middle.len().min(TIMED_TASKS)], odd);
        let measured =
            [runs(&spread(&tasks, OTHER_TASKS), 0), middling.clone(), largest.clone()].concat();
        let smaller = spread(&tasks[..(2 * tasks.len()).div_ceil(3)], 6);
        let orders = odd..=odd + (EXAM_RUNS / tasks.len().max(1)).min(10) as u64;
        let shuffled =
            tasks.iter().flat_map(|&task| orders.clone().map(move |order| Variant { task, order }));
        let exam = runs(&tasks, 0).into_iter().chain(shuffled).collect();
        let mut examiner =
            Self { largest, middling, measured: measured.clone(), exam, ..Self::default() };
        examiner.add_to_quiz([measured, runs(&smaller, odd + 1)].concat(), trials);
        examiner
    }

    pub fn add_to_quiz(&mut self, runs: impl IntoIterator<Item = Variant>, trials: &Trials) {
        let all: IndexSet<_> = self.quiz.drain(..).chain(runs).collect();
        self.quiz.extend(all);
        self.quiz.sort_by_key(|run| trials.curriculum.exercises[run.task].size);
    }

    pub fn failures(&self, draft: &Draft, trials: &Trials) -> usize {
        trials.failures(draft, &self.quiz)
    }

    /// Has the drafts take the quiz, up to their first few failures.
    pub fn quiz(&self, drafts: &[Draft], trials: &mut Trials, scheduler: Scheduler) -> Result<()> {
        trials.sit(drafts, &self.quiz, MOST_FAILURES / 2, None, scheduler)
    }

    /// The champion, or the challenger that beats it and the others.
    pub fn best(
        &mut self,
        champion: &Draft,
        challengers: &[Draft],
        (trials, evidence): (&mut Trials, &Evidence),
        scheduler: Scheduler,
    ) -> Result<Draft> {
        let others: IndexSet<_> =
            challengers.iter().filter(|&draft| draft != champion).cloned().collect();
        let mut drafts = Vec::from_iter(others);
        loop {
            let own = std::slice::from_ref(champion);
            trials.sit(own, &self.quiz, MOST_FAILURES, None, scheduler)?;
            let bar = self.failures(champion, trials).min(MOST_FAILURES);
            trials.sit(&drafts, &self.quiz, bar, (bar == 0).then_some(champion), scheduler)?;
            let standing =
                |draft: &Draft| (self.failures(draft, trials), self.mark(draft, trials, evidence));
            let mut ranked =
                Vec::from_iter(drafts.drain(..).map(|draft| (standing(&draft), draft)));
            ranked.sort_by(|a, b| a.0.partial_cmp(&b.0).expect("marks are numbers"));
            let held = standing(champion);
            let (fewest, lowest) =
                ranked.first().map(|first| first.0).filter(|&first| first < held).unwrap_or(held);
            let is_close =
                |(failures, mark): (_, f32)| failures == fewest && mark < lowest + MOST_TO_MAKE_UP;
            let close = ranked.iter().take_while(|each| is_close(each.0)).take(FINALISTS);
            let finalists = Vec::from_iter(close.map(|each| each.1.clone()));
            drafts.extend(ranked.into_iter().map(|each| each.1));

            let mut winner = if held.0 == fewest { champion } else { &finalists[0] };
            if let Some(task) =
                trials.curriculum.probe.filter(|_| fewest <= FAILURE && !finalists.is_empty())
            {
                let probe = [Variant { task, order: 1 }];
                trials.try_out(winner, &probe, scheduler)?;
                trials.sit(&finalists, &probe, 0, Some(winner), scheduler)?;
            }
            for draft in &finalists {
                winner = if self.beats(draft, winner, MARGIN, (trials, evidence)) {
                    draft
                } else {
                    winner
                };
            }
            if fewest > FAILURE || !self.examined.insert((winner.clone(), trials.width)) {
                return Ok(winner.clone());
            }
            self.examine(winner, trials, scheduler)?;
        }
    }

    /// Whether it fails less, or fails as much and has a mark that is lower by the margin.
    pub fn beats(
        &self,
        draft: &Draft,
        other: &Draft,
        margin: f32,
        (trials, evidence): (&Trials, &Evidence),
    ) -> bool {
        let [ours, theirs] = [draft, other].map(|each| self.failures(each, trials));
        let lead = || {
            self.mark(other, trials, evidence) - self.mark(draft, trials, evidence)
                + lead_on_probe(draft, other, trials)
        };
        ours < theirs || ours == theirs && lead() > margin
    }

    fn mark(&self, draft: &Draft, trials: &Trials, evidence: &Evidence) -> f32 {
        let mean = |runs: &[Variant], value: fn(&Record) -> f32| {
            let records = runs.iter().filter_map(|run| trials.of(draft).get(run));
            let values = Vec::from_iter(records.filter(|record| record.is_solved()).map(value));
            (!values.is_empty()).then(|| values.iter().sum::<f32>() / values.len() as f32)
        };
        let work = |runs| mean(runs, |record| doublings(record.work as u128));
        let [large, middling] = [&self.largest, &self.middling]
            .map(|runs| work(runs).or(work(&self.measured)).unwrap_or(0.0));
        let wide = mean(&self.quiz, |record| f32::from(record.width > 1)).unwrap_or(0.0);
        let failed =
            self.quiz.iter().filter_map(|run| trials.of(draft).get(run)).filter(|r| !r.is_solved());
        let (shortfall, count) =
            failed.fold((0.0, 0.0), |(sum, count), r| (sum + 1.0 - r.progress, count + 1.0));
        large
            + NO_PROGRESS * shortfall / f32::max(count, 1.0)
            + GROWTH * (large - middling)
            + mean(&self.measured, price).unwrap_or(0.0)
            + WIDE[0] * f32::from(wide > 0.0)
            + WIDE[1] * wide
            + COMPLEXITY * draft.complexity(&trials.pool) as f32
            + MISSES * share_missed(draft, evidence)
    }

    fn examine(&mut self, draft: &Draft, trials: &mut Trials, scheduler: Scheduler) -> Result<()> {
        let mut spent = 0;
        for runs in self.exam.chunks(PORTION) {
            if trials.failed(draft).len() > 2 || spent > EXAM_WORK && runs[0].order > 0 {
                break;
            }
            trials.try_out(draft, runs, scheduler)?;
            spent += runs.iter().map(|run| trials.of(draft)[run].work).sum::<usize>();
        }
        let (failed, wide) = (trials.failed(draft), trials.wide(draft));
        let new_wide = if wide.iter().any(|run| self.quiz.contains(run)) { 0 } else { 2 };
        let new = Vec::from_iter(failed.into_iter().filter(|run| !self.quiz.contains(run)).take(3));
        self.add_to_quiz(new.into_iter().chain(wide.into_iter().take(new_wide)), trials);
        Ok(())
    }
}

fn price(record: &Record) -> f32 {
    COST * doublings(record.cost) + LENGTH * doublings(record.steps as u128)
}

/// The probe may make no sense in its domain, so getting stuck there counts for nothing.
fn lead_on_probe(draft: &Draft, other: &Draft, trials: &Trials) -> f32 {
    let probe = trials.curriculum.probe.map(|task| Variant { task, order: 1 });
    let record = |draft| {
        let record = trials.of(draft).get(&probe?);
        record.filter(|record| record.is_timed())
    };
    let (Some(ours), Some(theirs)) = (record(draft), record(other)) else { return 0.0 };
    // A run that was cut short would have gone on at the rate that it had.
    let rate = |record: &Record| doublings((QUICK_ENOUGH + record.work_per_step()) as u128);
    let are_solved = ours.is_solved() && theirs.is_solved();
    RATE * (rate(theirs) - rate(ours))
        + if are_solved { (price(theirs) - price(ours)) / 2.0 } else { 0.0 }
}
