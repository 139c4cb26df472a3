//! What the searches of a ground task go by.

use std::sync::Arc;

use super::ff::Ff;
use super::landmark_count::LandmarkCount;
use super::landmarks::Finder;
use crate::ground::{GroundTask, Mutexes, Transitions};
use crate::support::{Monitor, Result};

/// The work for mutexes, and for exact landmarks: each about a third of a second. More would guide
/// better on large tasks, and delay every search of them.
const MUTEX_ALLOWANCE: usize = 15_000_000;
const LANDMARK_ALLOWANCE: usize = 10_000_000;

/// Successors and heuristics. Each search takes a clone, which shares the large tables.
#[derive(Clone)]
pub(crate) struct Guidance {
    pub transitions: Transitions,
    pub ff: Ff,
    pub(super) landmarks: LandmarkCount,
}

impl Guidance {
    /// Also takes out of the task the operators that mutexes rule out.
    pub fn new(mut task: GroundTask, monitor: &Monitor) -> Result<Self> {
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
        Ok(Self { transitions, ff, landmarks: LandmarkCount::new(&landmarks, task.goal.len())? })
    }
}
