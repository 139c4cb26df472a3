//! Compares drafts by their runs: failures, the cost of the plans, the search's effort, and size.
//!
//! A loss of 1 is as bad as twice the search effort. Drafts are compared run by run, so a hard task
//! counts against none of them if it is as hard for all.

use super::curriculum::Variant;
use super::draft::Draft;
use super::trials::{Record, Trials};

/// What a draft loses for a run that fails, and for meeting no goal in it,
const FAILED: f32 = 40.0;
const NO_PROGRESS: f32 = 12.0;
/// for a plan twice as dear, and twice as long,
const COST: f32 = 5.0;
const LENGTH: f32 = 1.0;
/// for twice the work on the largest task. It is less on smaller ones, and nothing on the smallest,
/// so that of two drafts with the same effort the one wins whose effort grows more slowly.
const EFFORT: f32 = 2.0;
/// for a run that needs IW(2),
const WIDE: f32 = 6.0;
/// for one that is [unguided](Record::is_unguided),
const UNGUIDED: f32 = 4.0;
/// for one that [takes a second pass](Record::takes_second_pass),
const SECOND_PASS: f32 = 3.0;
/// and for each unit of its complexity.
const COMPLEXITY: f32 = 0.1;

/// On the probe it loses so much for each doubling of its expected work for a step, with this added
/// to that work. Among drafts that are quick enough, the plans decide.
const RATE: f32 = 1.5;
const QUICK_ENOUGH: u128 = 1_000;
const STUCK_ON_PROBE: f32 = 1.0;

/// The binary logarithm of one more than a number, to two decimals. It uses no platform's own,
/// which might differ in the last digit and so decide for another draft.
fn doublings(number: u128) -> f32 {
    let whole = (number + 1).ilog2();
    let rest = (number + 1) as f32 / (1u128 << whole) as f32 - 1.0;
    whole as f32 + rest * (1.34 - 0.34 * rest)
}

fn price(record: &Record) -> f32 {
    COST * doublings(record.cost) + LENGTH * doublings(record.steps as u128)
}

pub(super) fn complexity_loss(draft: &Draft, trials: &Trials) -> f32 {
    COMPLEXITY * draft.complexity(&trials.pool) as f32
}

/// What each draft loses in the mean of these runs. One that it has not tried counts as failed.
pub(super) fn losses(drafts: &[&Draft], runs: &[Variant], trials: &Trials) -> Vec<f32> {
    let mut losses = Vec::from_iter(drafts.iter().map(|draft| complexity_loss(draft, trials)));
    let on_probe = losses_on_probe(drafts, runs, trials).unwrap_or_default();
    losses.iter_mut().zip(on_probe).for_each(|(loss, more)| *loss += more);
    let (all, tasks) =
        (Vec::from_iter(drafts.iter().map(|d| trials.of(d))), trials.curriculum.by_size(|_| true));
    for run in runs {
        let smaller = tasks.iter().position(|&task| task == run.task).unwrap_or(0);
        let effort = EFFORT * (smaller + 1) as f32 / tasks.len() as f32;
        let mark = |record: &Record| {
            price(record)
                + effort * doublings(record.work as u128)
                + WIDE * f32::from(record.width > 1)
                + UNGUIDED * f32::from(record.is_unguided)
                + SECOND_PASS * f32::from(record.takes_second_pass)
        };
        let records = all.iter().map(|records| records.get(run));
        let solved = records.clone().flatten().filter(|record| record.is_solved());
        let least = solved.map(mark).fold(f32::MAX, f32::min);
        for (loss, record) in losses.iter_mut().zip(records) {
            let own = match record {
                Some(record) if record.is_solved() => (mark(record) - least).min(FAILED),
                _ => FAILED + NO_PROGRESS * (1.0 - record.map_or(0.0, |record| record.progress)),
            };
            *loss += own / runs.len() as f32;
        }
    }
    losses
}

/// What each draft loses on the probe, or nothing unless all have been tried there.
///
/// The probe may make no sense in its domain, so getting stuck there counts only against a draft
/// that gets further.
fn losses_on_probe(drafts: &[&Draft], runs: &[Variant], trials: &Trials) -> Option<Vec<f32>> {
    let probe = trials.curriculum.probe_run()?;
    let records: Vec<_> =
        drafts.iter().map(|draft| trials.of(draft).get(&probe)).collect::<Option<_>>()?;
    let timed = || records.iter().filter(|record| record.is_timed());
    // Needless steps would make the mean step look quick, so a step is one of the shortest plans.
    let is_solved_by_all = |run: &&Variant| {
        drafts.iter().all(|draft| trials.of(draft).get(*run).is_some_and(Record::is_solved))
    };
    let shared = Vec::from_iter(runs.iter().filter(is_solved_by_all));
    let steps = Vec::from_iter(
        drafts
            .iter()
            .map(|draft| 1 + shared.iter().map(|&run| trials.of(draft)[run].steps).sum::<usize>()),
    );
    let fewest = *steps.iter().min()?;
    let scaled = |work: usize, place: usize| (work * steps[place] / fewest) as u128;
    let in_training = |place: usize| scaled(trials.work_per_step(drafts[place], false), place);
    let base = (0..drafts.len()).map(in_training).min()?.max(1);
    let are_solved = timed().all(|record| record.is_solved());
    // A step that takes 80 in training and 400 on the probe will take some 2,000 in a task that is
    // as much larger again. A run that was cut short would have gone on at the rate that it had.
    let mark = |(place, record): (usize, &&Record)| {
        let work = scaled(record.work_per_step(), place);
        let own = RATE * doublings(QUICK_ENOUGH + work * work.max(base) / base)
            + if are_solved { price(record) / 2.0 } else { 0.0 };
        record.is_timed().then_some(own)
    };
    let marks = Vec::from_iter(records.iter().enumerate().map(mark));
    let worst = marks.iter().flatten().copied().fold(0.0, f32::max);
    let stuck = |record: &Record| {
        worst + STUCK_ON_PROBE * f32::from(timed().any(|other| other.progress > record.progress))
    };
    Some(marks.iter().zip(&records).map(|(mark, own)| mark.unwrap_or_else(|| stuck(own))).collect())
}
