//! The features that a sketch may be made of, and the search for more.
//!
//! They come from regression along the example plans, and from a grammar that combines those with
//! the predicates. Each search works on a sample of the examples. Two sets that coincide there part
//! again in a later search, on another sample.

mod catalogue;
mod causes;
mod conditions;
mod features;
mod grammar;
mod journeys;
mod kernels;
mod ladder;
mod leaves;
mod movements;
mod needs;
mod plans;
mod query;
mod refinement;
mod regression;
mod search;

pub(super) use catalogue::Sort;
pub(super) use causes::Direction;
pub(super) use features::{Expressions, Pool, Traits, copy};
pub(super) use ladder::{Measure, Rung};
pub(super) use plans::Plans;
pub(super) use search::{Promise, Source};
