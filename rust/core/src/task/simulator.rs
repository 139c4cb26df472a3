//! The state model of a black box that gives successors and atoms, but no actions to analyse.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::definition::Fact;
use super::model::{ActionLabel, Node, StateModel, Transition, Visitor};
use super::skipping::Demand;
use super::state::{AtomId, State, TupleMap};
use crate::support::{Monitor, Result};

/// What a state from a simulator is counted as. Its real cost is unknown, but far above a join's.
const WORK_PER_OBSERVATION: usize = 200;

/// A simulator's name for a state that it holds. The initial state is 0.
pub type Handle = u32;

/// A state of a simulator, told apart from its parent.
pub struct Observation<Atom = Fact> {
    /// A handle that no other state has had.
    pub handle: Handle,
    /// The atoms whose truth differs from the parent's, each once. For the initial state: the
    /// true ones.
    pub changes: Vec<Atom>,
    /// 0 in a goal state, and only there.
    pub unmet_goals: u32,
}

/// A deterministic black box. Its predicates and objects need not be known in advance.
pub trait Simulator: Send {
    /// The initial state, and the atoms that the goal versions of concepts and roles read.
    fn start(&mut self) -> Result<(Observation, Vec<Fact>)>;

    /// The successors of a state, in an order that does not vary.
    fn successors(&mut self, state: Handle) -> Result<Vec<Observation>>;

    /// The plan goes on through `path`. Only its end and the initial state are asked for again.
    fn advance(&mut self, path: &[Handle]) -> Result<()>;
}

/// A [`StateModel`] over a [`Simulator`].
pub struct SimulatorModel<'a> {
    simulator: Box<dyn Simulator + 'a>,
    state: State,
    /// A simulator is slow, and a subproblem asks for the successors of a state more than once.
    known: FxHashMap<Handle, Vec<Observation<AtomId>>>,
    monitor: &'a Monitor<'a>,
}

/// Nothing tells which atoms a simulator needs false, so every negative literal counts.
fn intern(state: &mut State, facts: &[Fact]) -> Vec<AtomId> {
    let one = |(predicate, arguments): &Fact| {
        while state.predicate_count() <= predicate.index() {
            state.declare(TupleMap::unbounded(), true, true);
        }
        state.intern(*predicate, arguments.iter().copied())
    };
    facts.iter().map(one).collect()
}

impl<'a> SimulatorModel<'a> {
    pub fn new(mut simulator: Box<dyn Simulator + 'a>, monitor: &'a Monitor) -> Result<Self> {
        let ((initial, goal), mut state) =
            (monitor.call_out(|| simulator.start())?, State::default());
        let atoms = intern(&mut state, &initial.changes);
        state.commit(&atoms);
        (state.goal_atoms, state.unmet_goals) = (intern(&mut state, &goal), initial.unmet_goals);
        Ok(Self { simulator, state, known: FxHashMap::default(), monitor })
    }
}

impl<'a> StateModel<'a> for SimulatorModel<'a> {
    fn state(&self) -> &State {
        &self.state
    }

    fn monitor(&self) -> &'a Monitor<'a> {
        self.monitor
    }

    fn successors(&mut self, node: &Node, _: Demand, mut visitor: impl Visitor) -> Result<()> {
        let Self { simulator, state, known, monitor } = self;
        let handle = node.action.first().copied().unwrap_or(0);
        if let Entry::Vacant(entry) = known.entry(handle) {
            let seen = monitor.call_out(|| simulator.successors(handle))?;
            monitor.spend(WORK_PER_OBSERVATION * (1 + seen.len()))?;
            monitor.check()?;
            let numbered = |Observation { handle, changes, unmet_goals }| Observation {
                handle,
                changes: intern(state, &changes),
                unmet_goals,
            };
            entry.insert(seen.into_iter().map(numbered).collect());
        }
        state.enter(node.flips);
        for &Observation { handle, ref changes, unmet_goals } in &known[&handle] {
            monitor.spend(1 + node.flips.len())?;
            if visitor(state, &Transition { action: &[handle], changes, unmet_goals })? {
                break;
            }
        }
        Ok(())
    }

    fn commit(&mut self, node: &Node, path: &[ActionLabel]) -> Result<()> {
        self.state.commit(node.flips);
        self.state.unmet_goals = node.unmet_goals;
        self.known.clear();
        self.monitor.call_out(|| self.simulator.advance(&path.concat()))
    }
}
