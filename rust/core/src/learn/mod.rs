//! Learns a sketch from tasks of one domain.
//!
//! ```text
//! tasks = the small ones that were given, or cuts of the large ones
//! examples = states along plans for those
//! repeat while the best draft's flaws are worth more work:
//!     features += those that would mend the lineages' drafts in the examples
//!     each lineage edits its draft, to pick better subgoals in the examples
//!     run SIW_R with the edits on the tasks, and with a new best one on made-up tasks too
//!     examples += the states where those runs went wrong
//! polish the best, and guard it against the dead ends that it still allows
//! try the best on the large tasks; where it sticks, cut more tasks and go on
//! ```
//!
//! No state space is ever expanded, and nothing here sees a name. All effort is bounded by counted
//! work, so the same calls give the same answers.

mod batch;
mod challenges;
mod coach;
mod curriculum;
mod cuts;
mod draft;
mod evidence;
mod examples;
mod exams;
mod learner;
mod lessons;
mod lineage;
mod patience;
mod polish;
mod pool;
mod proposals;
mod ranking;
mod selection;
mod symbols;
mod trials;
mod zeal;

pub use curriculum::Training;
pub use learner::{Learner, Standing, Verdict};
pub use symbols::Symbols;
pub use trials::Record;

#[cfg(test)]
mod tests;
