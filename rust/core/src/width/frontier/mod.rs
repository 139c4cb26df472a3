//! The two looks that IW takes at a node's successors, in each of the two forms of a state.
//!
//! The lifted model and simulators give a node as its differences from the root, and the ground
//! model as a bit set. Both skip what cannot matter, for the reasons in `task::skipping`.

mod ground;
mod lifted;

pub(super) use ground::{GroundFrontier, GroundNodes};
pub(super) use lifted::LiftedFrontier;

use std::ops::Range;

use crate::sketch::Subgoals;
use crate::support::Result;
use crate::task::ActionLabel;

pub(super) type Path = Vec<ActionLabel>;

/// The queue of one IW(k), which starts with the root as its one new node.
pub(super) trait Frontier {
    /// Expands the next node or nodes, and gives the places of their novel children, which are now
    /// the new nodes. Gives `None` if no node was left.
    fn push_novel_children(&mut self, subgoals: &mut Subgoals) -> Result<Option<Range<u32>>>;

    /// The way to the first subgoal among the successors of a new node, which are asked in order.
    fn subgoal_after(&mut self, place: u32, subgoals: &mut Subgoals) -> Result<Option<Path>>;

    /// From now on, IW(1) tests only the successors that are novel.
    fn test_only_novel(&mut self);
}
