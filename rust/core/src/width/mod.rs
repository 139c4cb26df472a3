//! Novelty, IW(k) and SIW_R, each written once over any state model.

mod breadth_first;
mod cheapest;
mod frontier;
pub(crate) mod iw;
mod novelty;
mod options;
mod outcome;
mod proof;
mod siw_r;

pub(crate) use breadth_first::{BreadthFirst, Successor};
pub use options::Options;
pub use outcome::{Ending, Outcome, Segment};
pub use siw_r::siw_r;
pub(crate) use siw_r::{Hooks, siw_r_by};

#[cfg(test)]
mod tests;
