//! The reachable part of a task, as operators over numbered atoms, with states as bit sets.
//!
//! Grounding has three steps:
//!
//! 1. `reachability` finds the atoms and actions that can be reached when deletes are ignored.
//! 2. `instantiate` writes their conditions out as conjunctions of literals. A disjunction becomes
//!    a derived atom, so nothing is multiplied out.
//! 3. `simplify` drops what is constant, what negative conditions rule out after all, and what the
//!    goal cannot need.
//!
//! Best-first search runs on the result through [`Transitions`]. IW takes the first two steps only,
//! and runs on a [`GroundModel`]. Both find their operators with the same `generator`.

mod axioms;
mod formulas;
mod generator;
mod instantiate;
mod model;
mod mutexes;
mod reachability;
mod registry;
mod simplify;
mod task;
mod transitions;

pub(crate) use model::{BATCH, Block, GroundModel};
pub(crate) use mutexes::Mutexes;
pub(crate) use reachability::Actions;
pub(crate) use registry::{Registry, StateNumber};
pub(crate) use task::{GroundTask, Literal, OperatorId};
pub(crate) use transitions::Transitions;

use crate::support::{Monitor, Result};
use crate::task::{Fact, Task};

/// The ground task, or `None` if grounding proves that there is no plan.
pub(crate) fn ground(
    task: &Task,
    actions: Actions,
    monitor: &Monitor,
) -> Result<Option<GroundTask>> {
    let reachable = reachability::explore(task, actions, monitor)?;
    match instantiate::instantiate(task, reachable)? {
        Some(whole) => simplify::simplify(&whole, monitor),
        None => Ok(None),
    }
}

/// The atoms that can be reached when deletes are ignored, the static ones included, unless they
/// are more than `most`.
pub fn relaxed_reachable_facts(
    task: &Task,
    most: usize,
    monitor: &Monitor,
) -> Result<Option<Vec<Fact>>> {
    let state = reachability::explore(task, Actions::All, monitor)?.database.state;
    let facts = || state.true_atoms(&[]).into_iter().map(|atom| state.fact(atom)).collect();
    Ok((state.atom_count() <= most).then(facts))
}

#[cfg(test)]
mod tests;
