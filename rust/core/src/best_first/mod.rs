//! Complete best-first search, for where no sketch fits: its heuristics, its queues, and the jobs
//! that it gives to the scheduler. Under a bound on the cost, it also serves to improve plans.

mod a_star;
mod cost_queue;
mod ff;
mod greedy;
mod guidance;
mod jobs;
mod landmark_count;
mod landmarks;
mod lifted;
mod lm_cut;
mod lookahead;
mod novelty;
mod open_lists;
mod prices;
mod relaxation;
mod width;

pub(crate) use a_star::a_star;
pub(crate) use greedy::{Bound, GreedySearch};
pub use guidance::Guidance;
pub use jobs::{BEST_FIRST, Plan};
pub(crate) use jobs::{
    GROUNDING_HEAD_START, Grounding, Verdict, best_first, first_verdict, ground_searches,
    lifted_job,
};
pub(crate) use prices::Prices;

#[cfg(test)]
mod tests;
