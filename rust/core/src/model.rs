//! What the search needs of a state model. PDDL tasks and simulators both provide it.

use fixedbitset::FixedBitSet;

use crate::influence::{Argument, Influence};
use crate::monitor::{Monitor, Stop};
use crate::packed::PackedTask;
use crate::skipping::Demand;
use crate::state::{AtomId, State};
use crate::task::PredicateId;

/// The model's name for an action. For a task it is the schema's place and then the arguments;
/// for a simulator, the handle of the state that the action leads to.
pub type ActionLabel = Vec<u32>;

/// A node of a search.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// The atoms whose truth differs from the root's.
    pub flips: &'a [AtomId],
    /// The atoms that the last action changed. `None` when the node has no expanded parent.
    pub last_changes: Option<&'a [AtomId]>,
    /// The label of the last action. It is empty in the initial state.
    pub action: &'a [u32],
    /// How many top-level goals do not hold.
    pub unmet_goals: u32,
}

impl<'a> Node<'a> {
    /// A node that stands alone, with no expanded parent.
    pub fn new(flips: &'a [AtomId], action: &'a [u32], unmet_goals: u32) -> Self {
        Self { flips, last_changes: None, action, unmet_goals }
    }
}

/// An action, and what it does in one node.
pub struct Transition<'a> {
    /// The action's label.
    pub action: &'a [u32],
    /// The atoms whose truth it changes.
    pub changes: &'a [AtomId],
    /// How many top-level goals do not hold after it.
    pub unmet_goals: u32,
}

/// Which of a node's successors the search goes through, and in what order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scan {
    /// All, in the model's usual order.
    InOrder,
    /// All of the root's, with those of crowded schemas last, and of these the likeliest first.
    InTurn,
    /// Those by actions that the last step has made applicable, where a precondition is a
    /// conjunction of literals. Of a schema that is crowded there, only the likeliest.
    Enabled,
}

/// Whether all atoms of a predicate that a schema changes have its lead parameter at a position.
/// Without a position, whether it changes none.
pub type LeadTest<'a> = dyn Fn(PredicateId, Option<usize>) -> bool + 'a;

/// What a search does with successors. A closure that returns [`Self::visit`]'s answer is one.
pub trait Visitor {
    /// Looks at a successor, with `state` at its parent, and tells whether to stop.
    fn visit(&mut self, state: &State, step: &Transition) -> Result<bool, Stop>;

    /// How the features that matter at this root can move when an atom becomes true.
    fn influence(&mut self, _atom: AtomId, _state: &State) -> Influence {
        Influence::ALL
    }

    /// The objects that the lead parameter of a schema with this influence must take for one of its
    /// actions to satisfy a rule in one step, if that can be told.
    fn subjects(
        &mut self,
        _influence: Influence,
        _is_lead: &LeadTest,
        _state: &State,
        _monitor: &Monitor,
    ) -> Result<Option<FixedBitSet>, Stop> {
        Ok(None)
    }
}

impl<F: FnMut(&State, &Transition) -> Result<bool, Stop>> Visitor for F {
    #[inline]
    fn visit(&mut self, state: &State, step: &Transition) -> Result<bool, Stop> {
        self(state, step)
    }
}

/// How features move when an atom of this predicate with such arguments becomes true.
pub type InfluenceOf<'a> = dyn Fn(PredicateId, &[Argument]) -> Influence + 'a;

/// How features move when this atom becomes true.
pub type AtomInfluence<'a> = dyn FnMut(AtomId, &State) -> Influence + 'a;

/// A deterministic state model whose states are sets of atoms.
pub trait StateModel {
    /// The atoms, and the current root.
    fn state(&self) -> &State;

    /// How many top-level goals do not hold in the initial state.
    fn initial_unmet_goals(&self) -> u32;

    /// A literal of the goal that is false initially and that no action can make true.
    fn unreachable_goal(&self) -> Option<(AtomId, bool)> {
        None
    }

    /// The atoms that the goal asks to be true.
    fn goal_atoms(&self) -> &[AtomId];

    /// The predicate that holds of every object. Without one, the objects are those that the
    /// state's atoms mention.
    fn universe(&self) -> Option<PredicateId>;

    /// The objects that an action can put at this position of a predicate, if that is known.
    fn added_arguments(&self, _predicate: PredicateId, _position: usize) -> Option<FixedBitSet> {
        None
    }

    /// Learns what the features can see. It is called before any [`Demand::Subgoal`].
    fn observe(&mut self, _influence_of: &InfluenceOf, _monitor: &Monitor) -> Result<(), Stop> {
        Ok(())
    }

    /// Shows the successors of `node` to `visitor`, until it has seen enough.
    fn successors(
        &mut self,
        node: &Node,
        demand: Demand,
        monitor: &Monitor,
        visitor: impl Visitor,
    ) -> Result<(), Stop>;

    /// Tells whether some schema has `crowd` or more applicable actions at the root, or had them at
    /// an earlier one. Only then may there be a [`Self::scan`] other than in order.
    fn prepare_glance(
        &mut self,
        _root: &Node,
        _crowd: usize,
        _monitor: &Monitor,
    ) -> Result<bool, Stop> {
        Ok(false)
    }

    /// Like [`Self::successors`], for those of the scan.
    fn scan(
        &mut self,
        node: &Node,
        _scan: Scan,
        demand: Demand,
        monitor: &Monitor,
        visitor: impl Visitor,
    ) -> Result<(), Stop> {
        self.successors(node, demand, monitor, visitor)
    }

    /// All actions that can be applicable from the root on, if they are plain and few enough.
    fn pack(
        &mut self,
        _influence_of: &mut AtomInfluence,
        _monitor: &Monitor,
    ) -> Result<Option<PackedTask>, Stop> {
        Ok(None)
    }

    /// Shows the distinct successors of a node that may be far from the initial state, against which
    /// its flips are counted. The model may move its root to do so, so [`Self::successors`] and
    /// [`Self::commit`] cannot be used afterwards.
    fn distant_successors(
        &mut self,
        node: &Node,
        monitor: &Monitor,
        visitor: impl Visitor,
    ) -> Result<(), Stop> {
        self.successors(node, Demand::NewStates, monitor, visitor)
    }

    /// Makes the node with these flips, which `path` leads to, the root.
    fn commit(&mut self, flips: &[AtomId], path: &[ActionLabel]) -> Result<(), Stop>;
}
