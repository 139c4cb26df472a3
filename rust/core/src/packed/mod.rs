//! IW(1) and IW(2) on a small task that is grounded whole, with states as bit sets.
//!
//! An IW(2) search has thousands of nodes even when the task has only hundreds of atoms. So at the
//! first such search, a task that is small enough and has nothing but literals in its conditions is
//! *packed*, and the rest of the run searches it in that form. The search is the one of [`crate::iw`]
//! and finds the same subgoal.
//!
//! - `task` gives each literal a bit, and holds the ground actions.
//! - `batch` finds the applicable actions of 64 nodes at once.
//! - `novelty` holds the literals and pairs that were seen.
//! - `nodes` keeps the nodes, and tests their successors for subgoals.
//! - `search` takes the nodes in their order.

mod batch;
mod nodes;
mod novelty;
mod search;
mod task;

pub(crate) use search::{Answer, PackedSearch};
pub use task::PackedTask;
pub(crate) use task::Packer;

#[cfg(test)]
mod tests;
