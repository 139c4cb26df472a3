//! Random tiny tasks and sketches, and the plain implementations that the tests hold the core to.

mod audit;
mod ground_states;
mod plain_features;
mod plain_search;
mod plain_task;
mod random_sketch;
mod random_task;

use std::ops::Range;

pub(crate) use audit::{audit_subgoal, audit_successors};
pub(crate) use ground_states::ground_states;
pub(crate) use plain_features::{plain_members, plain_values};
pub(crate) use plain_search::PlainSearch;
pub(crate) use plain_task::{PlainState, PlainTask};
pub(crate) use random_sketch::{guided_sketch, random_features};
pub(crate) use random_task::{random_formula, random_task, tokens_task};

use crate::support::{Limits, Monitor};

/// So many seeds. In the long profile they are 16 times as many, and other ones.
pub(crate) fn seeds(count: u64) -> Range<u64> {
    match std::env::var("HYPOTHESIS_PROFILE").as_deref() {
        Ok("long") => count..17 * count,
        _ => 0..count,
    }
}

pub(crate) fn unlimited() -> Monitor<'static> {
    Monitor::new(Limits::default())
}
