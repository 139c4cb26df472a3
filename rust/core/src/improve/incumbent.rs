//! The best plan so far, which all the jobs share.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, Instant};

use super::elimination::Shortener;
use crate::ground::{OperatorId, Transitions};
use crate::support::{Monitor, Result};
use crate::task::{ActionLabel, Costs};

/// The work for taking needless actions out of a plan, which can take the square of its length.
const ELIMINATION_EFFORT: usize = 2_000_000;

/// A plan with its cost.
#[derive(Clone)]
pub struct Priced {
    pub actions: Arc<[ActionLabel]>,
    pub cost: u128,
}

impl Priced {
    /// The mean cost of its steps.
    pub(super) fn typical_cost(&self) -> u128 {
        self.cost / self.actions.len().max(1) as u128
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.actions, &other.actions)
    }
}

/// It is valid at every moment, so it can be read while the jobs run, and after any limit.
pub struct Incumbent {
    pub(super) costs: Costs,
    started: Instant,
    /// With each cost that it has fallen to, and when.
    best: Mutex<(Priced, Vec<(Duration, u128)>)>,
}

impl Incumbent {
    pub fn new(plan: Vec<ActionLabel>, costs: Costs) -> Self {
        let best = Priced { cost: costs.of_plan(&plan), actions: plan.into() };
        Self { costs, started: Instant::now(), best: Mutex::new((best, Vec::new())) }
    }

    fn lock(&self) -> MutexGuard<'_, (Priced, Vec<(Duration, u128)>)> {
        self.best.lock().expect("nothing panics under this lock")
    }

    pub fn best(&self) -> Priced {
        self.lock().0.clone()
    }

    pub fn cost(&self) -> u128 {
        self.lock().0.cost
    }

    /// The best plan, with each cost that it has fallen to and how long after its making.
    pub fn snapshot(&self) -> (Priced, Vec<(Duration, u128)>) {
        self.lock().clone()
    }

    /// Takes needless actions out of a ground plan, and offers it also if a limit comes meanwhile.
    pub(super) fn offer_shortened(
        &self,
        plan: &mut Vec<OperatorId>,
        transitions: &mut Transitions,
        monitor: &Monitor,
    ) -> Result<()> {
        let start = &transitions.initial_state();
        let ending = Shortener { transitions, start, plan, monitor }.eliminate(ELIMINATION_EFFORT);
        self.offer(transitions.task.labels_of(plan), monitor);
        ending
    }

    /// Takes a valid plan if that is cheaper, or as cheap and shorter. The job that found a cheaper
    /// one has made progress, and so gets more turns.
    pub(super) fn offer(&self, plan: Vec<ActionLabel>, monitor: &Monitor) {
        let (cost, (best, history)) = (self.costs.of_plan(&plan), &mut *self.lock());
        if cost < best.cost {
            history.push((self.started.elapsed(), cost));
            monitor.note_record();
        }
        if (cost, plan.len()) < (best.cost, best.actions.len()) {
            *best = Priced { actions: plan.into(), cost };
        }
    }
}
