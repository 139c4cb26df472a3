//! Looks into a sketch: its exact width, why it got stuck, and its features along a path.

mod ball;
mod chains;
mod explore;
mod near_miss;
mod state_space;
mod walk;

pub use explore::{Exploration, ReachableState, Representative, SubgoalPath, Width, explore};
pub use near_miss::{NearMiss, near_misses};
pub use walk::{Snapshot, walk};
