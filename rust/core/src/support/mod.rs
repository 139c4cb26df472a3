//! What knows nothing of planning: limits, the scheduler, and small data structures.

pub(crate) mod bits;
mod lists;
mod memory;
mod monitor;
mod random;
mod scheduler;
mod shortcut;
mod tree;

pub(crate) use bits::Word;
pub(crate) use lists::{Lists, sorted_set};
pub use memory::CountingAllocator;
pub(crate) use monitor::EVEN_PACE;
pub use monitor::{Learning, Limits, Monitor, Progress, Result, Stage, Stop};
pub(crate) use random::{Random, mix};
pub use scheduler::Scheduler;
pub(crate) use scheduler::{Finish, Job};
pub use shortcut::Shortcut;
pub(crate) use tree::{Tree, dependencies};
