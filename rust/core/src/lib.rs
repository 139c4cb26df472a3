//! Width-based search with policy sketches: IW(k), SIW and SIW_R, and the exact width of a sketch.
//! Where no sketch fits there is [`best_first()`] search, and [`learn`] makes new sketches.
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
//! let goal_counter = Sketch {
//!     expressions: vec![],
//!     features: vec![Feature::GoalCount],
//!     rules: vec![Rule { conditions: vec![(0, true)], effects: vec![(0, Change::Decrease)] }],
//! };
//!
//! let monitor = Monitor::new(Limits::default());
//! let mut model = TaskModel::new(&task, &monitor).unwrap();
//! let options = Options { max_width: 2, ..Options::default() };
//! let outcome = siw_r(&mut model, &goal_counter, &|_, _, _| Ok(0), options, &monitor);
//!
//! assert_eq!(outcome.ending, Ending::Solved);
//! let plan: Vec<_> = outcome.segments.into_iter().flat_map(|s| s.actions).collect();
//! assert_eq!(plan, [[0, 0], [0, 1]]);
//! ```

#![warn(missing_docs)]

mod best_first;
mod bits;
mod check;
mod costs;
mod features;
mod ground;
mod influence;
mod iw;
mod joins;
pub mod learn;
mod lists;
mod memory;
mod model;
mod monitor;
mod near_miss;
mod novelty;
mod packed;
mod random;
mod rules;
mod shorten;
mod simulator;
mod siw_r;
mod skipping;
mod state;
mod state_space;
mod subgoals;
mod successors;
mod task;
#[cfg(test)]
mod testing;
mod walk;

pub use best_first::{BestFirstOutcome, best_first, lifted_best_first};
pub use check::{Exploration, Leg, ReachableState, Representative, Width, explore};
pub use costs::{Cost, Costs};
pub use features::{Distance, Expression, ExpressionId, ExternalFeatures, Feature, INFINITY};
pub use ground::relaxed_reachable_facts;
pub use influence::{Argument, Influence};
pub use memory::CountingAllocator;
pub use model::{
    ActionLabel, AtomInfluence, InfluenceOf, LeadTest, Node, Scan, StateModel, Transition, Visitor,
};
pub use monitor::{Limits, Monitor, Progress, Stop};
pub use near_miss::{NearMiss, near_misses};
pub use packed::PackedTask;
pub use rules::{Change, Rule, Sketch};
pub use shorten::shorten;
pub use simulator::{Handle, Observation, Simulator, SimulatorModel};
pub use siw_r::{Ending, Options, Outcome, Segment, siw_r};
pub use skipping::{Demand, Prospect, Shortcut};
pub use state::{AtomId, State};
pub use successors::TaskModel;
pub use task::{
    Axiom, Effect, Fact, Formula, LiftedAtom, ObjectId, PredicateId, Schema, Task, Term, VariableId,
};
pub use walk::{Snapshot, walk};
