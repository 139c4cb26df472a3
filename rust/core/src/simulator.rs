//! The state model of a black box that gives successors and atoms, but no actions to analyse.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::{ActionLabel, Node, StateModel, Transition, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::skipping::Demand;
use crate::state::{AtomId, State, TupleMap};
use crate::task::{Fact, PredicateId};

/// What a state from a simulator is counted as. Its real cost is unknown, but far above a join's.
const WORK_PER_OBSERVATION: usize = 200;

/// A simulator's name for a state that it holds. The initial state is 0.
pub type Handle = u32;

/// A state of a simulator, told apart from its parent.
pub struct Observation {
    /// A handle that no other state has had.
    pub handle: Handle,
    /// The atoms whose truth differs from the parent's, each once. For the initial state: the
    /// true ones.
    pub changes: Vec<Fact>,
    /// 0 in a goal state, and only there.
    pub unmet_goals: u32,
}

/// A deterministic black box. Its predicates and objects need not be known in advance.
pub trait Simulator {
    /// The successors of a state, in an order that does not vary.
    fn successors(&mut self, state: Handle) -> Result<Vec<Observation>, Stop>;

    /// The plan goes on through `path`. Only its end and the initial state are asked for again.
    fn advance(&mut self, path: &[Handle]) -> Result<(), Stop>;
}

struct Successor {
    handle: Handle,
    changes: Range<usize>,
    unmet_goals: u32,
}

/// A [`StateModel`] over a [`Simulator`].
pub struct SimulatorModel<S> {
    simulator: S,
    state: State,
    goal_atoms: Vec<AtomId>,
    initial_unmet_goals: u32,
    /// A simulator is slow, and a subproblem asks for the successors of a state more than once.
    known: FxHashMap<Handle, Vec<Successor>>,
    changes: Vec<AtomId>,
}

/// Nothing tells which atoms a simulator needs false, so every negative literal counts.
fn intern(state: &mut State, (predicate, arguments): &Fact) -> AtomId {
    while state.predicate_count() <= predicate.index() {
        state.declare(TupleMap::unbounded(), true, true);
    }
    state.intern(*predicate, arguments.iter().copied())
}

impl<S: Simulator> SimulatorModel<S> {
    /// Starts in `initial`. The goal versions of concepts and roles read `goal_atoms`.
    pub fn new(simulator: S, initial: &Observation, goal_atoms: &[Fact]) -> Self {
        let mut state = State::new();
        let atoms: Vec<_> = initial.changes.iter().map(|fact| intern(&mut state, fact)).collect();
        state.commit(&atoms);
        Self {
            simulator,
            goal_atoms: goal_atoms.iter().map(|fact| intern(&mut state, fact)).collect(),
            state,
            initial_unmet_goals: initial.unmet_goals,
            known: FxHashMap::default(),
            changes: Vec::new(),
        }
    }

    fn simulate(&mut self, handle: Handle) -> Result<(), Stop> {
        let mut successors = Vec::new();
        for observation in self.simulator.successors(handle)? {
            let start = self.changes.len();
            let facts = observation.changes.iter();
            self.changes.extend(facts.map(|fact| intern(&mut self.state, fact)));
            successors.push(Successor {
                handle: observation.handle,
                changes: start..self.changes.len(),
                unmet_goals: observation.unmet_goals,
            });
        }
        self.known.insert(handle, successors);
        Ok(())
    }
}

impl<S: Simulator> StateModel for SimulatorModel<S> {
    fn state(&self) -> &State {
        &self.state
    }

    fn initial_unmet_goals(&self) -> u32 {
        self.initial_unmet_goals
    }

    fn goal_atoms(&self) -> &[AtomId] {
        &self.goal_atoms
    }

    fn universe(&self) -> Option<PredicateId> {
        None
    }

    fn successors(
        &mut self,
        node: &Node,
        _demand: Demand,
        monitor: &Monitor,
        mut visitor: impl Visitor,
    ) -> Result<(), Stop> {
        let handle = node.action.first().copied().unwrap_or(0);
        if !self.known.contains_key(&handle) {
            self.simulate(handle)?;
            monitor.spend(WORK_PER_OBSERVATION * (1 + self.known[&handle].len()))?;
            monitor.check()?;
        }
        self.state.enter(node.flips);
        for successor in &self.known[&handle] {
            monitor.spend(1 + node.flips.len())?;
            let transition = Transition {
                action: &[successor.handle],
                changes: &self.changes[successor.changes.clone()],
                unmet_goals: successor.unmet_goals,
            };
            if visitor.visit(&self.state, &transition)? {
                return Ok(());
            }
        }
        Ok(())
    }

    fn commit(&mut self, flips: &[AtomId], path: &[ActionLabel]) -> Result<(), Stop> {
        self.state.commit(flips);
        self.known.clear();
        self.changes.clear();
        self.simulator.advance(&path.concat())
    }
}
