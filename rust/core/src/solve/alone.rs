//! SIW_R alone, with a cheap proof that there is no plan in case it fails or takes long.

use crate::ground::{Actions, ground};
use crate::lifted::Problem;
use crate::sketch::Sketch;
use crate::support::{Finish, Job, Monitor, Scheduler, Stop};
use crate::width::{Ending, Options, Outcome, siw_r};
use crate::with_model;

use super::SKETCH;

/// The work that grounding may take, about half a second. It begins once the sketch has gone as
/// long without progress. More would refute larger tasks, and delay the report on a faulty sketch.
const PROOF_EFFORT: usize = 15_000_000;

/// Follows the sketch. A task whose goal cannot be reached even when deletes are ignored ends as
/// unsolvable, so the sketch is not blamed for it. That is not tried without a `proof_effort`.
pub fn follow_alone(
    problem: Problem,
    sketch: &Sketch,
    options: Options,
    monitor: &Monitor,
) -> Outcome {
    let follow = Job::new(|monitor| {
        let run = with_model!(problem, SKETCH, monitor, |model| siw_r(model, sketch, options));
        let run = run.unwrap_or_else(Outcome::from);
        match run.ending {
            Ending::Stuck { solvable: None | Some(false) }
            | Ending::Cycle(_)
            | Ending::Stopped(Stop::OutOfMemory) => Finish::Report(Some(run)),
            _ => Finish::Answer(Some(run)),
        }
    });
    let mut jobs = vec![Job { patience: PROOF_EFFORT, ..follow }];
    if let (Some(task), Some(_)) = (problem.task(), options.proof_effort) {
        jobs.push(Job::new(move |monitor| {
            match monitor.within(PROOF_EFFORT, || ground(task, Actions::All, monitor)) {
                Ok(Some(None)) => Finish::Answer(None),
                _ => Finish::Successors(Vec::new()),
            }
        }));
    }
    let (outputs, stop) = Scheduler { threads: 1, monitor }.race(jobs);
    let is_refuted = outputs.iter().any(Option::is_none);
    let run = outputs.into_iter().flatten().next();
    let run = run.unwrap_or_else(|| stop.unwrap_or(Stop::Cancelled).into());
    if is_refuted { Outcome { ending: Ending::Unsolvable, ..run } } else { run }
}
