//! The states around a subproblem's start, out to its closest subgoals.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::state_space::{StateId, StateSpace};
use crate::sketch::Sketch;
use crate::support::Result;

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
    pub fn grow(
        start: StateId,
        sketch: &Sketch,
        space: &mut StateSpace,
        mut expand: impl FnMut(&mut StateSpace, StateId) -> Result<()>,
    ) -> Result<Self> {
        let states = [start].into_iter().collect();
        let mut ball = Self { states, parents: vec![0], layers: Vec::new(), subgoals: Vec::new() };
        let mut start_is_subgoal = space.rule(sketch, start, start).is_some();
        let mut layer = 0..1;
        while !layer.is_empty() && ball.subgoals.is_empty() {
            for place in layer.clone() {
                expand(space, ball.states[place])?;
                for &next in space.successors(ball.states[place]) {
                    let found = if ball.states.insert(next) {
                        ball.parents.push(place);
                        space.is_goal(next) || space.rule(sketch, start, next).is_some()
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
