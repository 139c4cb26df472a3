//! Complete best-first search, for where no sketch fits: its heuristics, its queues, and the jobs
//! that it gives to the scheduler.

mod ff;
mod greedy;
mod guidance;
mod jobs;
mod landmark_count;
mod landmarks;
mod lifted;
mod lookahead;
mod novelty;
mod open_lists;
mod relaxation;
mod width;

pub(crate) use guidance::Guidance;
pub use jobs::{BEST_FIRST, Plan};
pub(crate) use jobs::{
    GROUNDING_HEAD_START, Grounding, Verdict, best_first, first_verdict, ground_searches,
    lifted_job,
};

#[cfg(test)]
mod tests;
