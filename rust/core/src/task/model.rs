//! What the search needs of a state model. PDDL tasks and simulators both provide it.

use fixedbitset::FixedBitSet;

use super::definition::{PredicateId, Task};
use super::influence::{Argument, Influence, Needs};
use super::skipping::Demand;
use super::state::{AtomId, State};
use crate::support::{Monitor, Result};

/// The model's name for an action. For a task it is the schema's place and then the arguments;
/// for a simulator, the handle of the state that the action leads to.
pub type ActionLabel = Vec<u32>;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// The atoms whose truth differs from the root's.
    pub flips: &'a [AtomId],
    /// The atoms that the last action changed. `None` when the node has no expanded parent.
    pub last_changes: Option<&'a [AtomId]>,
    /// The label of the last action. It is empty in the initial state.
    pub action: &'a [u32],
    pub unmet_goals: u32,
    /// The order in which its successors are wanted.
    pub order: Order,
}

impl<'a> Node<'a> {
    /// A node that stands alone, with no expanded parent.
    pub fn new(flips: &'a [AtomId], action: &'a [u32], unmet_goals: u32) -> Self {
        Self { flips, last_changes: None, action, unmet_goals, order: Order::Usual }
    }

    /// The root of a state, which this action has led to.
    pub fn root(state: &State, action: &'a [u32]) -> Self {
        Self::new(&[], action, state.unmet_goals)
    }
}

/// An action, and what it does in one node.
pub struct Transition<'a> {
    pub action: &'a [u32],
    pub changes: &'a [AtomId],
    /// How many top-level goals do not hold after it.
    pub unmet_goals: u32,
}

/// The order of a node's successors.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Order {
    /// For a task: by schema, and then by arguments.
    #[default]
    Usual,
    /// Only those that can serve the rules. At the root the likeliest come first. Below it come
    /// those that the last step has enabled, and where those are many, only the likeliest.
    LikeliestFirst,
}

/// Looks at a successor, with the state at its parent, and tells whether it has seen enough.
pub trait Visitor: FnMut(&State, &Transition) -> Result<bool> {}
impl<F: FnMut(&State, &Transition) -> Result<bool>> Visitor for F {}

/// How features move when an atom of this predicate with such arguments becomes true.
pub type InfluenceOf<'a> = dyn Fn(PredicateId, &[Argument]) -> Influence + 'a;

/// A deterministic state model whose states are sets of atoms.
pub trait StateModel<'a> {
    /// The atoms, and the current root.
    fn state(&self) -> &State;

    /// That of the one run or job which it serves.
    fn monitor(&self) -> &'a Monitor<'a>;

    /// A literal of the goal that is false initially and that no action can make true.
    fn unreachable_goal(&self) -> Option<(AtomId, bool)> {
        None
    }

    /// The objects that an action can put at this position of a predicate, if that is known.
    fn added_arguments(&self, _predicate: PredicateId, _position: usize) -> Option<FixedBitSet> {
        None
    }

    /// Learns what the features can see. It is called before any [`Demand::Subgoal`].
    fn observe(&mut self, _influence_of: &InfluenceOf) -> Result<()> {
        Ok(())
    }

    /// Shows the successors of `node` to `visitor`, until it has seen enough.
    fn successors(&mut self, node: &Node, demand: Demand, visitor: impl Visitor) -> Result<()>;

    /// Offers [`Order::LikeliestFirst`] at this root, which pays once some schema has had `many`
    /// applicable actions. Gives the length of the shortest path that the order may miss by leaving
    /// out what does not serve the `needs`.
    fn prepare_likeliest(&mut self, _many: usize, _needs: Needs) -> Result<Option<u32>> {
        Ok(None)
    }

    /// Of the successors that were left out in that order since the last call, although they may
    /// serve the rules: the fewest steps from any of them to a subgoal.
    fn take_omission(&mut self) -> u32 {
        u32::MAX
    }

    /// The task behind it, with the state to number that task's atoms in, if it has no axioms and
    /// its goals are literals. Only then can IW go over to the ground model.
    fn groundable(&mut self) -> Option<(&Task, &mut State)> {
        None
    }

    /// Shows the distinct successors of a node that may be far from the initial state, against
    /// which its flips are counted. The model may move its root to do so, so [`Self::successors`]
    /// and [`Self::commit`] cannot be used afterwards.
    fn distant_successors(&mut self, node: &Node, visitor: impl Visitor) -> Result<()> {
        self.successors(node, Demand::NewStates, visitor)
    }

    /// Makes the node, which `path` leads to, the root.
    fn commit(&mut self, node: &Node, path: &[ActionLabel]) -> Result<()>;
}
