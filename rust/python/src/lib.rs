//! The Python module `siwr._core`. It only converts: the planner is the `siwr-core` crate.

mod callbacks;
mod check;
mod improve;
mod job;
mod learn;
mod results;
mod sketch;
mod solve;
mod states;
mod task;

use pyo3::prelude::*;
use siwr_core::CountingAllocator;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

/// The cores that this process may use, by its affinity and by its cgroup's quota.
#[pyfunction]
fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::check::{explore, near_misses, reachable_facts, walk};

    #[pymodule_export]
    use super::improve::{BestPlan, improve};

    #[pymodule_export]
    use super::learn::Learner;

    #[pymodule_export]
    use super::solve::{Follower, race, siw_r};

    #[pymodule_export]
    use super::states::Stepper;

    #[pymodule_export]
    use super::usable_cores;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const INFINITY: u64 = siwr_core::INFINITY;
}
