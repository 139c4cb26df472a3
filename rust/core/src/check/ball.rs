//! The states around a subproblem's start, out to its closest subgoals.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::monitor::Stop;
use crate::state_space::{StateId, StateSpace};

/// What growing a ball needs of its owner.
pub(super) trait SubgoalGraph {
    fn space(&self) -> &StateSpace;
    fn expand(&mut self, state: StateId) -> Result<(), Stop>;
    fn is_subgoal(&self, start: StateId, state: StateId) -> bool;
}

/// States in breadth-first order, each known by its place. The start is at 0.
pub(super) struct Ball {
    pub states: IndexSet<StateId, FxBuildHasher>,
    parents: Vec<usize>,
    /// The places at each depth.
    pub layers: Vec<Range<usize>>,
    /// The closest subgoals and goals, each with the place of a state just before it. The start
    /// itself is among them if a round trip is as short and satisfies a rule.
    pub subgoals: Vec<(StateId, usize)>,
}

impl Ball {
    pub fn grow(start: StateId, graph: &mut impl SubgoalGraph) -> Result<Self, Stop> {
        let mut ball = Self {
            states: [start].into_iter().collect(),
            parents: vec![0],
            layers: Vec::new(),
            subgoals: Vec::new(),
        };
        let mut start_is_subgoal = graph.is_subgoal(start, start);
        let mut layer = 0..1;
        while !layer.is_empty() && ball.subgoals.is_empty() {
            for place in layer.clone() {
                graph.expand(ball.states[place])?;
                for &next in graph.space().successors(ball.states[place]) {
                    let found = if ball.states.insert(next) {
                        ball.parents.push(place);
                        graph.is_subgoal(start, next)
                    } else {
                        next == start && std::mem::take(&mut start_is_subgoal)
                    };
                    if found {
                        ball.subgoals.push((next, place));
                    }
                }
            }
            ball.layers.push(layer.clone());
            layer = layer.end..ball.states.len();
        }
        ball.layers.push(layer);
        Ok(ball)
    }

    /// The number of actions to the closest subgoals.
    pub fn radius(&self) -> usize {
        self.layers.len() - 1
    }

    /// The states on a shortest path from the start through `before` to `subgoal`.
    pub fn path(&self, (subgoal, mut before): (StateId, usize)) -> Vec<StateId> {
        let mut path = vec![subgoal, self.states[before]];
        while before != 0 {
            before = self.parents[before];
            path.push(self.states[before]);
        }
        path.reverse();
        path
    }
}
