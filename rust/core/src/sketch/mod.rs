//! Sketches: the language of features, their evaluation, rules, and the test for subgoals.

mod expression;
mod features;
mod rules;
mod subgoals;

pub use expression::{Distance, Expression, ExpressionId, ExternalFeature, Feature, INFINITY};
pub(crate) use features::Evaluator;
pub use rules::{Change, Rule, Sketch};
pub(crate) use subgoals::{PathSummary, Subgoals};
