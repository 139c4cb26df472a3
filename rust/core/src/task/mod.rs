//! The task, its costs and states, and the trait that both state models and simulators implement.

mod costs;
mod definition;
mod influence;
mod model;
mod parts;
mod simulator;
mod skipping;
mod state;

pub use costs::{Cost, Costs};
pub use definition::{
    Axiom, Effect, Fact, Formula, LiftedAtom, ObjectId, PredicateId, Schema, Task, Term, VariableId,
};
pub use influence::{Argument, Influence, Needs};
pub use model::{ActionLabel, InfluenceOf, Node, Order, StateModel, Transition, Visitor};
pub(crate) use parts::{Links, Neighbourhood, Part, Survey};
pub use simulator::{Handle, Observation, Simulator, SimulatorModel};
pub use skipping::{Demand, LeadTest, Prospect, Subjects};
pub use state::{AtomId, State};
pub(crate) use state::{Tuple, TupleMap, append_successor, cancel_pairs, fingerprint};
