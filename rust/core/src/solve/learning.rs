//! Learns a sketch from the task that is to be solved.
//!
//! ```text
//! repeat:
//!     learn from cuts of the task, until that gains no more or has gone on for long
//!     if the sketch solves the task: return
//!     if cuts from where it stuck show the same fault: add them, and go on learning
//!     else if it solves the task with bridges: return
//!     else if it solves the cuts, and there is no more to learn: start again with other cuts
//! ```

use super::bridges::{SUBPROBLEM_EFFORT, follow_with_bridges};
use crate::learn::{Learner, Symbols, Training};
use crate::lifted::LiftedModel;
use crate::sketch::Sketch;
use crate::support::{EVEN_PACE, Learning, Result, Scheduler, Stage, Stop};
use crate::task::{Costs, Task};
use crate::width::{Ending, Options, Outcome, siw_r};

/// The greatest that a learned sketch may need.
const WIDTH: usize = 2;
/// A sketch that is still being improved is first tried after so much work, and again each time
/// that the work has doubled. Sooner would save some seconds, for dearer plans.
const FIRST_ATTEMPT: usize = 80_000_000;
/// So many attempts go without bridges while there is more to learn. A sketch that needs none is
/// worth more, since it serves other tasks alone.
const PLAIN_ATTEMPTS: usize = 2;
/// Cuts may by chance hide a fault, and then no more work on them helps. So learning starts anew up
/// to so many times. Until then, bridges get only as much work as all that went before.
const RESTARTS: u64 = 2;

/// Learning gets the turns of one other search for each so many goals, or objects, since a sketch
/// is worth the more the larger the task. It gets at least one's, and at most so many. It also gets
/// that most once its sketch solves all cuts of a large task.
const SIZE_PER_SHARE: [usize; 2] = [30, 150];
const MOST_SHARES: usize = 6;
/// Its turns shrink to a half, a third and so on, with each so much work in which the sketch has
/// not come to fail less.
const FRUITLESS_WORK: usize = 150_000_000;

/// What learning needs to know of a task, beside the task itself.
#[derive(Clone, Copy)]
pub struct Learnable<'a> {
    pub symbols: &'a Symbols,
    /// See [`Training::typical_costs`].
    pub typical_costs: &'a Costs,
}

/// A sketch, and its run that solves the task.
pub(super) fn learn_and_follow(
    task: &Task,
    Learnable { symbols, typical_costs }: Learnable,
    scheduler: Scheduler,
) -> Result<Option<(Sketch, Outcome)>> {
    let monitor = scheduler.monitor;
    let shares = (task.goals.len() / SIZE_PER_SHARE[0]).max(task.objects / SIZE_PER_SHARE[1]);
    let (mut fewest_failures, mut work_at_gain) = (usize::MAX, 0);
    let mut note = |stage, learner: &Learner| {
        let standing = learner.standing();
        if standing.failures < fewest_failures || standing.failures == 0 {
            (fewest_failures, work_at_gain) = (standing.failures, monitor.work());
        }
        let is_nearly_there = shares > 0 && standing.rounds > 0 && standing.failures == 0;
        let shares = if is_nearly_there { MOST_SHARES } else { shares.clamp(1, MOST_SHARES) };
        let pace = EVEN_PACE / shares * (1 + (monitor.work() - work_at_gain) / FRUITLESS_WORK);
        monitor.note_learning(Learning {
            stage,
            rounds: standing.rounds,
            rules: standing.rules,
            pace,
        })
    };
    let training = Training {
        tasks: vec![(task.clone(), typical_costs.clone())],
        probe: None,
        typical_costs: typical_costs.clone(),
        symbols: symbols.clone(),
    };
    let mut learner = Learner::new(training.clone(), WIDTH, 0);
    let (mut next_attempt, mut attempts, mut restarts) = (FIRST_ATTEMPT, 0, 0);
    loop {
        note(Stage::Learning, &learner)?;
        let has_more = learner.improve(scheduler)?;
        if has_more && (monitor.work() < next_attempt || learner.standing().rounds == 0) {
            continue;
        }
        note(Stage::Trying, &learner)?;
        let (sketch, is_sound) = (learner.sketch(), learner.standing().failures == 0);
        let options = Options {
            max_width: learner.width(),
            effort: 3 * SUBPROBLEM_EFFORT,
            ..Options::default()
        };
        // A finished sketch that solves all the cuts gets as long as it needs.
        let effort =
            if is_sound && !has_more { usize::MAX } else { monitor.work().max(FIRST_ATTEMPT) / 2 };
        let attempt =
            |effort, follow: &dyn Fn() -> Result<Outcome>| match monitor.within(effort, follow)? {
                Some(Outcome { ending: Ending::Stopped(stop), .. }) if stop != Stop::OutOfWork => {
                    Err(stop)
                }
                run => Ok(run.unwrap_or(Stop::OutOfWork.into())),
            };
        let mut run = attempt(effort, &|| {
            Ok(siw_r(&mut LiftedModel::new(task, monitor)?, &sketch, options))
        })?;
        let is_stuck = matches!(run.ending, Ending::Stuck { .. });
        let may_mend = is_stuck && is_sound && learner.learn_from(0, &run.segments, scheduler)?;
        attempts += 1;
        let goes_on = may_mend || has_more && !is_sound;
        if is_stuck && (!goes_on || attempts > PLAIN_ATTEMPTS) {
            let effort = if restarts < RESTARTS {
                effort.min(monitor.work().max(FIRST_ATTEMPT))
            } else {
                effort
            };
            run = attempt(effort, &|| follow_with_bridges(task, &sketch, options, monitor))?;
        }
        if run.ending == Ending::Solved {
            return Ok(Some((sketch, run)));
        }
        if !has_more && !may_mend {
            if !is_sound || restarts == RESTARTS {
                note(Stage::Ended, &learner)?;
                return Ok(None);
            }
            restarts += 1;
            learner = Learner::new(training.clone(), WIDTH, restarts);
        }
        next_attempt = 2 * monitor.work();
    }
}
