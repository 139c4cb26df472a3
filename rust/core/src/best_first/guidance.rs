//! What the searches of a ground task go by.

use std::sync::Arc;

use super::ff::Ff;
use super::landmark_count::LandmarkCount;
use super::landmarks::Finder;
use super::prices::Prices;
use crate::ground::{GroundTask, Mutexes, Transitions};
use crate::support::{Monitor, Result};

/// The work for mutexes, and for exact landmarks: each about a third of a second. More would guide
/// better on large tasks, and delay every search of them.
const MUTEX_ALLOWANCE: usize = 15_000_000;
const LANDMARK_ALLOWANCE: usize = 10_000_000;

/// Successors and heuristics. Each search takes a clone, which shares the large tables.
#[derive(Clone)]
pub struct Guidance {
    pub(crate) transitions: Transitions,
    pub(crate) ff: Ff,
    pub(super) landmarks: LandmarkCount,
    /// What a landmark counts for, in the units of FF.
    pub(super) landmark_weight: u8,
}

impl Guidance {
    /// Also takes out of the task the operators that mutexes rule out.
    pub(crate) fn new(mut task: GroundTask, monitor: &Monitor) -> Result<Self> {
        let mut mutexes = None;
        if Mutexes::expected_work(&task) < MUTEX_ALLOWANCE {
            mutexes = monitor.within(MUTEX_ALLOWANCE, || Mutexes::new(&task, monitor))?;
        }
        mutexes.iter().try_for_each(|mutexes| mutexes.prune(&mut task, monitor))?;
        let task = Arc::new(task);
        let mut transitions = Transitions::new(Arc::clone(&task), monitor)?;
        let (mut ff, initial) = (Ff::new(&task, monitor)?, transitions.initial_state());
        let finder = Finder::new(&task, &initial, &mut ff, monitor);
        let landmarks = finder.find(mutexes.as_ref(), LANDMARK_ALLOWANCE)?;
        let landmarks = LandmarkCount::new(&landmarks, task.goal.len())?;
        Ok(Self { transitions, ff, landmarks, landmark_weight: 1 })
    }

    /// Makes FF go by the costs, among which this one is `typical`.
    pub(crate) fn weigh(
        &mut self,
        prices: &Prices,
        typical: u128,
        monitor: &Monitor,
    ) -> Result<()> {
        if let Some((weights, typical)) = prices.weights(typical) {
            self.landmark_weight = typical;
            self.ff = Ff::weighted(&self.transitions.task, weights.into(), monitor)?;
        }
        Ok(())
    }
}
