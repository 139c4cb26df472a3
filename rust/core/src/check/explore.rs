//! Explores every state that a sketch can lead to, and finds each subproblem's exact width.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ball::Ball;
use super::chains::ChainSearch;
use super::state_space::{StateId, StateSpace};
use crate::sketch::{Evaluator, Sketch};
use crate::support::{Monitor, Result, Stop};
use crate::task::{ActionLabel, Fact, Node, State, StateModel};

/// What is known of a subproblem's width.
#[derive(Clone, Debug)]
pub enum Width {
    /// None is defined: the state is a goal or a dead end, or its one closest subgoal is itself.
    /// Or the run stopped before it came to this state.
    Undefined,
    /// The width, and an admissible chain after its first tuple. One step needs no chain.
    Exact(usize, Vec<Vec<(Fact, bool)>>),
    /// The run stopped after it had ruled out every smaller width.
    AtLeast(usize),
    /// No chain is admissible, whatever the size of its tuples.
    Unbounded,
}

/// A shortest way from an R-reachable state to one of its closest subgoals.
#[derive(Clone, Debug)]
pub struct SubgoalPath {
    /// The subgoal's place in [`Exploration::reachable`].
    pub target: usize,
    /// The first rule that the two states satisfy. `None` for a goal that satisfies none.
    pub rule: Option<usize>,
    pub actions: Vec<ActionLabel>,
}

/// An R-reachable state: the initial state, or a closest subgoal of another.
#[derive(Clone, Debug)]
pub struct ReachableState {
    pub values: Vec<u64>,
    pub is_goal: bool,
    /// One for each closest subgoal. `None` if the run stopped before they were known.
    pub paths: Option<Vec<SubgoalPath>>,
    /// The width of the subproblem that starts here.
    pub width: Width,
}

/// A state that shows a Boolean valuation of the features.
#[derive(Clone, Debug)]
pub struct Representative {
    pub is_goal: bool,
    pub values: Vec<u64>,
    /// The actions that lead to it from the initial state.
    pub actions: Vec<ActionLabel>,
}

/// What [`explore`] found.
#[derive(Clone, Debug, Default)]
pub struct Exploration {
    /// The R-reachable states in breadth-first order, from the initial state.
    pub reachable: Vec<ReachableState>,
    /// For each Boolean valuation, one goal state and one other state that have it, among all the
    /// states that the subproblems' searches met.
    pub representatives: Vec<Representative>,
    /// How many states those were.
    pub states: usize,
    /// Why the exploration is not complete, if it is not.
    pub stop: Option<Stop>,
}

/// Follows a sketch in every way from the initial state of a model not searched before.
pub fn explore<'m>(model: &mut impl StateModel<'m>, sketch: &Sketch) -> Exploration {
    let mut explorer = Explorer::default();
    let stop = explorer.run(model, sketch).err();
    let Explorer { space, reachable, .. } = explorer;
    let representative = |&state: &StateId| Representative {
        is_goal: space.is_goal(state),
        values: space.values(state).to_vec(),
        actions: space.tree.path(state as u32),
    };
    let representatives = space.valuations.values().map(representative).collect();
    Exploration { reachable, representatives, states: space.flips.len(), stop }
}

#[derive(Default)]
struct Explorer {
    space: StateSpace,
    /// The R-reachable states, and what is known of each.
    places: IndexSet<StateId, FxBuildHasher>,
    reachable: Vec<ReachableState>,
}

impl Explorer {
    fn run<'m>(&mut self, model: &mut impl StateModel<'m>, sketch: &Sketch) -> Result<()> {
        let monitor = model.monitor();
        let evaluator = &mut Evaluator::new(sketch, &[], model)?;
        let initial = Node::root(model.state(), &[]);
        self.space.insert((0, &initial), evaluator, model.state())?;
        self.reach(0);
        let mut next = 0;
        while let Some(&start) = self.places.get_index(next) {
            monitor.begin_subproblem(next, self.space.values(start), 0);
            if self.space.is_goal(start) {
                self.reachable[next].paths = Some(Vec::new());
            } else {
                let ball = Ball::grow(start, sketch, &mut self.space, |space, state| {
                    monitor.count_expanded();
                    space.expand(state, model, evaluator)?;
                    monitor.spend(4 * space.successors(state).len())
                })?;
                let paths = ball.subgoals.iter().map(|&end| self.path(&ball.path(end), sketch));
                self.reachable[next].paths = Some(paths.collect());
                if ball.subgoals.iter().any(|&(subgoal, _)| subgoal != start) {
                    self.measure(next, &ball, model.state(), monitor)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// The place of a state among the R-reachable ones, to which it is added if it is new.
    fn reach(&mut self, state: StateId) -> usize {
        let (place, is_new) = self.places.insert_full(state);
        if is_new {
            self.reachable.push(ReachableState {
                values: self.space.values(state).to_vec(),
                is_goal: self.space.is_goal(state),
                paths: None,
                width: Width::Undefined,
            });
        }
        place
    }

    fn path(&mut self, states: &[StateId], sketch: &Sketch) -> SubgoalPath {
        let (start, end) = (states[0], states[states.len() - 1]);
        let actions = states.windows(2).map(|pair| self.space.action(pair[0], pair[1])).collect();
        SubgoalPath { target: self.reach(end), rule: self.space.rule(sketch, start, end), actions }
    }

    fn measure(
        &mut self,
        place: usize,
        ball: &Ball,
        state: &State,
        monitor: &Monitor,
    ) -> Result<()> {
        let result = &mut self.reachable[place].width;
        if ball.radius() == 1 {
            *result = Width::Exact(0, Vec::new());
            return Ok(());
        }
        *result = Width::AtLeast(1);
        let mut search = ChainSearch::new(ball, &self.space, state, monitor)?;
        for width in 1.. {
            *result = Width::AtLeast(width);
            if let Some(chain) = search.find(width)? {
                let spell = |tuple: Vec<_>| {
                    tuple.into_iter().map(|(atom, value)| (state.fact(atom), value)).collect()
                };
                *result = Width::Exact(width, chain.into_iter().map(spell).collect());
                break;
            }
            if !search.was_cut_off {
                *result = Width::Unbounded;
                break;
            }
        }
        Ok(())
    }
}
