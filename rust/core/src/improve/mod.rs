//! Makes a plan cheaper, and proves it the cheapest where that is in reach.
//!
//! ```text
//! take out loops and needless actions
//! then side by side, each under the cost of the best plan so far:
//!     solve windows of the plan again
//!     run SIW_R again, to cheap subgoals: with the sketch, and with the plan's milestones
//!     ground the task -> search around the plan; restart weighted A*; A* with LM-cut
//! ```
//!
//! Unlike other jobs these build on each other's results. So only on one thread is the plan the
//! same in every run, and a run whose work is counted takes no more.

mod beam;
mod dependencies;
mod elimination;
mod incumbent;
mod neighbourhood;
mod recipes;
mod reruns;
mod whole;
mod windows;

pub(crate) use elimination::{Numbers, Shortener};
pub use incumbent::{Incumbent, Priced};
pub(crate) use neighbourhood::Neighbourhood;

use std::ops::Range;
use std::sync::Arc;

use elimination::grounded_alone;
use reruns::{Reruns, with_milestones};
use whole::Whole;
use windows::Windows;

use crate::best_first::Guidance;
use crate::sketch::Sketch;
use crate::support::{Finish, Job, Monitor, Random, Result, Scheduler};
use crate::task::Task;
use crate::width::Options;

/// The work for grounding a plan's own actions, and so much more for each step and each argument of
/// a fact. A universal effect can take any amount, and then the plan stays as it is.
const GROUNDING_EFFORT: [usize; 2] = [2_000_000, 100];
/// A job that finds a cheaper plan has the next so much work for free. The windows of a long plan
/// have more, since it takes them longer to come upon the next fault.
const REWARD: usize = 1_000_000;

/// The searches of the whole task seldom help a long plan. So they wait for so much work for each
/// step beyond these, up to a few seconds.
const DELAY_PER_STEP: usize = 40_000;
const LONG_PLAN: usize = 300;
const LONGEST_DELAY: usize = 100_000_000;
/// A fall in cost by less than this part of it does not renew the [`Allowance::patience`].
const LEAST_GAIN: u128 = 500;

/// How much counted work it may do.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub most: usize,
    /// It stops sooner once each job has done so much, and the cost has hardly fallen.
    pub patience: usize,
}

/// Improves a plan of the task until the `allowance` is spent or a limit comes, and tells whether
/// it is then proved to be the cheapest. The `sketch` has no external feature. With the `guidance`
/// of an earlier search, the task need not be grounded again.
pub fn improve(
    (task, guidance): (&Task, Option<&Guidance>),
    sketch: (&Sketch, Options),
    incumbent: &Incumbent,
    allowance: Option<Allowance>,
    Scheduler { threads, monitor }: Scheduler,
) -> bool {
    let Ok(is_groundable) = eliminate(task, incumbent, monitor) else { return false };
    if incumbent.cost() == 0 {
        return true;
    }
    let threads = if allowance.is_some() { 1 } else { threads };
    // Beyond the threads that one of each job keeps busy, those that go by chance come in copies.
    let seeds = 0..1 + threads.saturating_sub(2) as u64 / 3;
    let delay = DELAY_PER_STEP * incumbent.best().actions.len().saturating_sub(LONG_PLAN);
    let whole = whole_task_jobs((task, guidance), incumbent, seeds.clone());
    let mut jobs = vec![whole.after(delay.min(LONGEST_DELAY))];
    for seed in seeds.filter(|_| is_groundable) {
        let random = move || Random::new(seed);
        let runs = move |sketch, extended: &Task, monitor: &Monitor| {
            Reruns { task, extended, incumbent, monitor }.run(sketch, &mut random())
        };
        let windows =
            job(move |monitor| Windows { task, incumbent, random: random(), monitor }.run());
        jobs.extend([
            Job { patience: REWARD + delay.min(3 * REWARD), ..windows },
            job(move |monitor| runs((sketch.0.clone(), sketch.1), task, monitor)),
            job(move |monitor| {
                let extended = &with_milestones(task, incumbent, monitor)?;
                runs((Sketch::goal_counter(), Options::default()), extended, monitor)
            }),
        ]);
    }
    jobs.extend(allowance.map(|allowance| timer(incumbent, allowance.patience)));
    let race = || Ok(Scheduler { threads, monitor }.race(jobs).0);
    let most = allowance.map_or(usize::MAX, |allowance| allowance.most);
    monitor.within(most, race).is_ok_and(|answers| answers == Some(vec![true]))
}

/// Tells whether the plan's own actions could be grounded.
fn eliminate(task: &Task, incumbent: &Incumbent, monitor: &Monitor) -> Result<bool> {
    let plan = incumbent.best().actions;
    let items = plan.len() + task.facts.iter().map(|(_, rows)| rows.len()).sum::<usize>();
    let effort = GROUNDING_EFFORT[0] + GROUNDING_EFFORT[1] * items;
    let mut grounded = monitor.within(effort, || grounded_alone(task, &plan, monitor))?;
    let Some((transitions, plan)) = &mut grounded else { return Ok(false) };
    incumbent.offer_shortened(plan, transitions, monitor).map(|()| true)
}

fn ended<'a>() -> Finish<'a, bool> {
    Finish::Successors(Vec::new())
}

/// A search that can find cheaper plans, and proves nothing.
fn job<'a>(search: impl FnOnce(&Monitor) -> Result<()> + Send + 'a) -> Job<'a, bool> {
    proving_job(|monitor| search(monitor).map(|()| false))
}

/// One that tells at its end whether the best plan is the cheapest.
fn proving_job<'a>(search: impl FnOnce(&Monitor) -> Result<bool> + Send + 'a) -> Job<'a, bool> {
    let end = |proof| if proof == Ok(true) { Finish::Answer(true) } else { ended() };
    Job { patience: REWARD, ..Job::new(move |monitor| end(search(monitor))) }
}

/// It grounds the task, and then gives way to the searches that need that.
fn whole_task_jobs<'a>(
    task: (&'a Task, Option<&'a Guidance>),
    incumbent: &'a Incumbent,
    seeds: Range<u64>,
) -> Job<'a, bool> {
    Job::new(move |monitor| {
        let Ok(whole) = Whole::new(task, incumbent, monitor).map(Arc::new) else { return ended() };
        let [first, second] = [(); 2].map(|()| Arc::clone(&whole));
        let mut jobs = vec![
            proving_job(move |monitor| first.prove(monitor).map(|()| true)),
            proving_job(move |monitor| second.search_around(monitor).map(|()| true)),
        ];
        for (seed, whole) in seeds.zip(std::iter::repeat(whole)) {
            jobs.push(job(move |monitor| whole.restart(&mut Random::new(seed), monitor)));
        }
        Finish::Successors(jobs)
    })
}

/// It only counts work, and so keeps pace with each of the other jobs.
fn timer(incumbent: &Incumbent, patience: usize) -> Job<'_, bool> {
    Job::new(move |monitor| {
        let (mut cost, mut since) = (incumbent.cost(), 0);
        while monitor.work() < since + patience && monitor.spend(patience / 16 + 1).is_ok() {
            if incumbent.cost() + cost / LEAST_GAIN < cost {
                (cost, since) = (incumbent.cost(), monitor.work());
            }
        }
        Finish::Answer(false)
    })
}

#[cfg(test)]
mod tests;
