//! Width-based search with policy sketches: IW(k), SIW and SIW_R, and the exact width of a sketch.
//! Where no sketch fits there is best-first search, which [`solve()`] races against SIW_R, and
//! [`learn`] makes new sketches.
//!
//! The library knows nothing of Python or of file formats. Make a [`StateModel`] from a [`Task`]
//! or a [`Simulator`], and give it to [`siw_r()`] or [`explore`] with a [`Sketch`]. Numbers that
//! name predicates, objects, variables, expressions and features must be in range.
//!
//! ```
//! use siwr_core::*;
//!
//! // One action switches on any lamp, and the goal is that lamps 0 and 1 are on.
//! let (lamp, on) = (PredicateId(0), PredicateId(1));
//! let is_on = |term| LiftedAtom { predicate: on, terms: vec![term] };
//! let switch_on = Effect {
//!     variables: vec![],
//!     condition: Formula::And(vec![]),
//!     adds: vec![is_on(Term::Variable(0))],
//!     deletes: vec![],
//! };
//! let task = Task {
//!     objects: 3,
//!     arities: vec![1, 1],
//!     universe: lamp,
//!     facts: vec![(lamp, vec![0, 1, 2])],
//!     schemas: vec![Schema {
//!         parameters: 1,
//!         precondition: Formula::And(vec![]),
//!         effects: vec![switch_on],
//!     }],
//!     strata: vec![],
//!     goals: [0, 1].map(|lamp| Formula::Atom(is_on(Term::Object(lamp)))).into(),
//! };
//!
//! let monitor = Monitor::new(Limits::default());
//! let mut model = LiftedModel::new(&task, &monitor).unwrap();
//! let outcome = siw_r(&mut model, &Sketch::goal_counter(), Options::default());
//!
//! assert_eq!(outcome.ending, Ending::Solved);
//! let plan: Vec<_> = outcome.segments.into_iter().flat_map(|s| s.actions).collect();
//! assert_eq!(plan, [[0, 0], [0, 1]]);
//! ```

mod best_first;
mod check;
mod ground;
mod improve;
mod joins;
pub mod learn;
mod lifted;
mod sketch;
mod solve;
mod support;
mod task;
#[cfg(test)]
mod testing;
mod width;

pub use best_first::*;
pub use check::*;
pub use ground::relaxed_reachable_facts;
pub use improve::{Allowance, Incumbent, Priced, improve};
pub use lifted::*;
pub use sketch::*;
pub use solve::*;
pub use strum::VariantArray;
pub use support::*;
pub use task::*;
pub use width::*;
