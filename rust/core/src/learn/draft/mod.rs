//! Sketches in the making.

mod clause;
mod form;
mod to_sketch;

#[cfg(test)]
mod tests;

pub(super) use clause::{Clause, Test};
pub(super) use form::{Draft, DraftRule, GUARD_COST, MOST_RULES, RULE_COST, switches};
pub(super) use to_sketch::sketch;
