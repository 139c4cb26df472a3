//! Complete best-first search, for where no sketch fits.
//!
//! A task is grounded, and then searched by the `portfolio`. If grounding takes too much work, the
//! `lifted` search takes turns with new attempts at it, each with a greater allowance. If it takes
//! too much memory, the lifted search goes on alone, as it does for a simulator. All turns are
//! measured in counted work, so the same input gives the same plan.

mod ff;
mod greedy;
mod landmark_count;
mod landmarks;
mod lifted;
mod lookahead;
mod open_lists;
mod portfolio;
mod relaxation;
mod tree;
mod width;

use std::time::{Duration, Instant};

use ff::Ff;
use landmark_count::LandmarkCount;
use lifted::LiftedSearch;
use tree::Status;

use crate::bits::Word;
use crate::costs::Costs;
use crate::ground::{GroundTask, Mutexes, OperatorId, Transitions, ground};
use crate::model::{ActionLabel, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::shorten::{shorten, shorten_ground};
use crate::successors::TaskModel;
use crate::task::Task;

/// The work that the first attempt at grounding may take: a few seconds' worth.
const GROUNDING_ALLOWANCE: usize = 150_000_000;
const MUTEX_ALLOWANCE: usize = 15_000_000;
const LANDMARK_ALLOWANCE: usize = 10_000_000;
/// Shortening gets this much work, and a tenth of what the search took.
const LEAST_SHORTENING: usize = 2_000_000;

/// What a best-first search found.
#[derive(Clone, Debug)]
pub struct BestFirstOutcome {
    /// A plan, or `None` if it is proved that there is none.
    pub plan: Result<Option<Vec<ActionLabel>>, Stop>,
    /// The time that grounding took, if it succeeded.
    pub grounding_time: Option<Duration>,
}

/// A ground task's successors and heuristics, which its searches share.
pub(crate) struct Guidance<'a> {
    pub transitions: Transitions<'a>,
    ff: Ff,
    landmarks: LandmarkCount,
}

impl<'a> Guidance<'a> {
    /// Also takes out of the task the operators that mutexes rule out.
    pub fn new(task: &'a mut GroundTask, monitor: &Monitor) -> Result<Self, Stop> {
        let mut mutexes = None;
        if Mutexes::expected_work(task) < MUTEX_ALLOWANCE {
            mutexes = monitor.within(MUTEX_ALLOWANCE, || Mutexes::new(task, monitor))?;
        }
        mutexes.iter().try_for_each(|mutexes| mutexes.prune(task, monitor))?;
        let (mut transitions, mut ff) = (Transitions::new(task, monitor)?, Ff::new(task, monitor)?);
        let initial = transitions.initial_state();
        let landmarks = landmarks::find_landmarks(
            task,
            &initial,
            &mut ff,
            mutexes.as_ref(),
            LANDMARK_ALLOWANCE,
            monitor,
        )?;
        Ok(Self { transitions, ff, landmarks: LandmarkCount::new(&landmarks, task.goal.len())? })
    }

    /// FF's estimate, or `None` for a dead end that it recognises.
    pub fn estimate(&mut self, state: &[Word], monitor: &Monitor) -> Result<Option<u32>, Stop> {
        self.ff.evaluate(state, monitor)
    }

    /// A plan from a state that the initial one reaches, or `None` if there is none.
    pub fn plan_from(
        &mut self,
        start: &[Word],
        monitor: &Monitor,
    ) -> Result<Option<Vec<OperatorId>>, Stop> {
        portfolio::search(start, self, monitor)
    }
}

fn shortening_allowance(monitor: &Monitor) -> usize {
    LEAST_SHORTENING + monitor.work() / 10
}

/// Searches a task until it has a plan, which it shortens, or a proof that there is none.
pub fn best_first(task: &Task, costs: &Costs, monitor: &Monitor) -> BestFirstOutcome {
    let mut grounding_time = None;
    let plan = search_task(task, costs, GROUNDING_ALLOWANCE, &mut grounding_time, monitor);
    BestFirstOutcome { plan, grounding_time }
}

fn search_task(
    task: &Task,
    costs: &Costs,
    mut allowance: usize,
    grounding_time: &mut Option<Duration>,
    monitor: &Monitor,
) -> Result<Option<Vec<ActionLabel>>, Stop> {
    let mut lifted = None;
    loop {
        match search_ground(task, costs, allowance, grounding_time, monitor) {
            Ok(Status::Solved(plan)) => return Ok(Some(plan)),
            Ok(Status::Exhausted) => return Ok(None),
            Ok(Status::Searching) => {}
            Err(Stop::OutOfMemory) if grounding_time.is_none() => allowance = usize::MAX,
            Err(stop) => return Err(stop),
        }
        let (model, search) = match &mut lifted {
            Some(started) => started,
            empty => {
                let model = TaskModel::new(task, monitor)?;
                let search = LiftedSearch::new(&model)?;
                empty.insert((model, search))
            }
        };
        let end = monitor.work().saturating_add(allowance.saturating_mul(2));
        while monitor.work() < end {
            match search.step(model, monitor)? {
                Status::Searching => {}
                Status::Exhausted => return Ok(None),
                Status::Solved(plan) => {
                    drop(lifted);
                    return shorten(
                        task,
                        costs,
                        plan,
                        shortening_allowance(monitor),
                        false,
                        monitor,
                    )
                    .map(Some);
                }
            }
        }
        allowance = allowance.saturating_mul(4);
    }
}

/// It is still searching if the allowance was too little to ground the task.
fn search_ground(
    task: &Task,
    costs: &Costs,
    allowance: usize,
    grounding_time: &mut Option<Duration>,
    monitor: &Monitor,
) -> Result<Status<Vec<ActionLabel>>, Stop> {
    let started = Instant::now();
    let Some(grounded) = monitor.within(allowance, || ground(task, None, monitor))? else {
        return Ok(Status::Searching);
    };
    let time = started.elapsed();
    let Some(mut ground_task) = grounded else {
        *grounding_time = Some(time);
        return Ok(Status::Exhausted);
    };
    let mut guidance = Guidance::new(&mut ground_task, monitor)?;
    *grounding_time = Some(time);
    let initial = guidance.transitions.initial_state();
    let Some(plan) = guidance.plan_from(&initial, monitor)? else {
        return Ok(Status::Exhausted);
    };
    let transitions = &mut guidance.transitions;
    let plan =
        shorten_ground(transitions, costs, &initial, plan, shortening_allowance(monitor), monitor)?;
    Ok(Status::Solved(transitions.task.labels_of(&plan)))
}

/// The lifted search alone, from the initial state of a model that has not been searched before.
pub fn lifted_best_first(model: &mut impl StateModel, monitor: &Monitor) -> BestFirstOutcome {
    let plan = LiftedSearch::new(model).and_then(|mut search| {
        loop {
            match search.step(model, monitor)? {
                Status::Searching => {}
                Status::Solved(plan) => return Ok(Some(plan)),
                Status::Exhausted => return Ok(None),
            }
        }
    });
    BestFirstOutcome { plan, grounding_time: None }
}

#[cfg(test)]
mod tests;
