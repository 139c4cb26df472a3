//! The reachable part of a task, as operators over numbered atoms, with states as bit sets.
//!
//! Grounding has three steps:
//!
//! 1. `reachability` finds the atoms and actions that can be reached when deletes are ignored.
//! 2. `instantiate` writes their conditions out as conjunctions of literals. A disjunction becomes
//!    a derived atom, so nothing is multiplied out.
//! 3. `simplify` drops what is constant, what negative conditions rule out after all, and what the
//!    goal cannot need.

mod axioms;
mod formulas;
mod instantiate;
mod mutexes;
mod reachability;
mod registry;
mod simplify;
mod task;
mod transitions;

pub(crate) use mutexes::Mutexes;
pub(crate) use registry::{Registry, StateNumber};
pub(crate) use task::{GroundTask, Literal, OperatorId};
pub(crate) use transitions::Transitions;

use crate::model::ActionLabel;
use crate::monitor::{Monitor, Stop};
use crate::task::{Fact, Task};

/// The ground task, or `None` if grounding proves that there is no plan. Given `only`, it has no
/// actions but those.
pub(crate) fn ground(
    task: &Task,
    only: Option<&[ActionLabel]>,
    monitor: &Monitor,
) -> Result<Option<GroundTask>, Stop> {
    let reachable = reachability::explore(task, only, monitor)?;
    match instantiate::instantiate(task, reachable, monitor)? {
        Some(whole) => simplify::simplify(&whole, monitor),
        None => Ok(None),
    }
}

/// The atoms that can be reached when deletes are ignored, the static ones included.
pub fn relaxed_reachable_facts(task: &Task, monitor: &Monitor) -> Result<Vec<Fact>, Stop> {
    let state = reachability::explore(task, None, monitor)?.database.state;
    Ok(state.true_atoms(&[]).into_iter().map(|atom| state.fact(atom)).collect())
}

#[cfg(test)]
mod tests;
