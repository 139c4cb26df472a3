//! Explores every state that a sketch can lead to, and finds each subproblem's exact width.

mod ball;
mod chains;

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use ball::{Ball, SubgoalGraph};
use chains::ChainSearch;

use crate::features::{Evaluator, ExternalFeatures};
use crate::model::{ActionLabel, Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::rules::Sketch;
use crate::state_space::{StateId, StateSpace};
use crate::task::Fact;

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
pub struct Leg {
    /// The subgoal's place in [`Exploration::reachable`].
    pub target: usize,
    /// The first rule that the two states satisfy. `None` for a goal that satisfies none.
    pub rule: Option<usize>,
    /// The actions.
    pub actions: Vec<ActionLabel>,
}

/// An R-reachable state: the initial state, or a closest subgoal of another.
#[derive(Clone, Debug)]
pub struct ReachableState {
    /// The feature values.
    pub values: Vec<u64>,
    /// Whether it is a goal state, where the sketch stops.
    pub is_goal: bool,
    /// One for each closest subgoal. `None` if the run stopped before they were known.
    pub legs: Option<Vec<Leg>>,
    /// The width of the subproblem that starts here.
    pub width: Width,
}

/// A state that shows a Boolean valuation of the features.
#[derive(Clone, Debug)]
pub struct Representative {
    /// Whether it is a goal state.
    pub is_goal: bool,
    /// The feature values.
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
pub fn explore(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    monitor: &Monitor,
) -> Exploration {
    let evaluator = match Evaluator::new(sketch, &[], model, external, monitor) {
        Ok(evaluator) => evaluator,
        Err(stop) => return Exploration { stop: Some(stop), ..Exploration::default() },
    };
    let mut explorer = Explorer {
        space: StateSpace::new(&Node::new(&[], &[], model.initial_unmet_goals())),
        model,
        sketch,
        evaluator,
        monitor,
        values: Vec::new(),
        parents: Vec::new(),
        valuations: BTreeMap::new(),
        places: IndexSet::default(),
        reachable: Vec::new(),
    };
    let stop = explorer.run().err();
    Exploration {
        representatives: explorer
            .valuations
            .values()
            .map(|&state| explorer.representative(state))
            .collect(),
        states: explorer.parents.len(),
        reachable: explorer.reachable,
        stop,
    }
}

struct Explorer<'a, 'm, M> {
    model: &'a mut M,
    sketch: &'a Sketch,
    evaluator: Evaluator<'a>,
    monitor: &'a Monitor<'m>,
    space: StateSpace,
    /// The feature values of all states, laid end to end.
    values: Vec<u64>,
    /// The state from which each was first reached.
    parents: Vec<StateId>,
    valuations: BTreeMap<(bool, Vec<bool>), StateId>,
    places: IndexSet<StateId, FxBuildHasher>,
    reachable: Vec<ReachableState>,
}

impl<M: StateModel> SubgoalGraph for Explorer<'_, '_, M> {
    fn space(&self) -> &StateSpace {
        &self.space
    }

    fn expand(&mut self, state: StateId) -> Result<(), Stop> {
        self.space.expand(state, self.model, self.monitor)?;
        self.monitor.count_expanded();
        self.monitor.spend(4 * self.space.successors(state).len())?;
        self.evaluate_new_states(state)
    }

    fn is_subgoal(&self, start: StateId, state: StateId) -> bool {
        self.space.is_goal(state) || self.rule(start, state).is_some()
    }
}

impl<M: StateModel> Explorer<'_, '_, M> {
    fn run(&mut self) -> Result<(), Stop> {
        self.evaluate_new_states(0)?;
        self.reach(0);
        let mut next = 0;
        while let Some(&start) = self.places.get_index(next) {
            self.monitor.begin_subproblem(next, self.values(start));
            if self.space.is_goal(start) {
                self.reachable[next].legs = Some(Vec::new());
            } else {
                let ball = Ball::grow(start, self)?;
                let legs = ball.subgoals.iter().map(|&subgoal| self.leg(&ball.path(subgoal)));
                self.reachable[next].legs = Some(legs.collect());
                if ball.subgoals.iter().any(|&(subgoal, _)| subgoal != start) {
                    self.measure(next, &ball)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    fn values(&self, state: StateId) -> &[u64] {
        let count = self.sketch.features.len();
        &self.values[state * count..][..count]
    }

    fn rule(&self, from: StateId, to: StateId) -> Option<usize> {
        self.sketch.satisfied_rule(self.values(from), self.values(to))
    }

    fn evaluate_new_states(&mut self, parent: StateId) -> Result<(), Stop> {
        for state in self.parents.len()..self.space.len() {
            self.monitor.count_generated();
            let values =
                self.evaluator.values(&self.space.node(state), self.model.state(), self.monitor)?;
            let valuation = values.iter().map(|&value| value > 0).collect();
            self.valuations.entry((self.space.is_goal(state), valuation)).or_insert(state);
            self.values.extend(values);
            self.parents.push(parent);
        }
        Ok(())
    }

    /// The place of a state among the R-reachable ones, to which it is added if it is new.
    fn reach(&mut self, state: StateId) -> usize {
        let (place, is_new) = self.places.insert_full(state);
        if is_new {
            self.reachable.push(ReachableState {
                values: self.values(state).to_vec(),
                is_goal: self.space.is_goal(state),
                legs: None,
                width: Width::Undefined,
            });
        }
        place
    }

    fn actions(&self, path: &[StateId]) -> Vec<ActionLabel> {
        path.windows(2).map(|pair| self.space.action(pair[0], pair[1])).collect()
    }

    fn leg(&mut self, path: &[StateId]) -> Leg {
        let (start, end) = (path[0], path[path.len() - 1]);
        Leg { target: self.reach(end), rule: self.rule(start, end), actions: self.actions(path) }
    }

    fn representative(&self, state: StateId) -> Representative {
        let ancestors = std::iter::successors(Some(state), |&s| (s != 0).then(|| self.parents[s]));
        let mut path: Vec<_> = ancestors.collect();
        path.reverse();
        Representative {
            is_goal: self.space.is_goal(state),
            values: self.values(state).to_vec(),
            actions: self.actions(&path),
        }
    }

    fn measure(&mut self, place: usize, ball: &Ball) -> Result<(), Stop> {
        let result = &mut self.reachable[place].width;
        if ball.radius() == 1 {
            *result = Width::Exact(0, Vec::new());
            return Ok(());
        }
        *result = Width::AtLeast(1);
        let state = self.model.state();
        let mut search = ChainSearch::new(ball, &self.space, state, self.monitor)?;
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
