//! What a run of SIW_R reports.

use crate::model::ActionLabel;
use crate::monitor::Stop;
use crate::task::Fact;

/// One subproblem, as it was solved.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The first rule that its ends satisfy. `None` if it reached the goal without one.
    pub rule: Option<usize>,
    /// The first k for which IW(k) solved it, and 0 for a single step.
    pub width: usize,
    /// The actions.
    pub actions: Vec<ActionLabel>,
    /// The feature values at its end.
    pub values: Vec<u64>,
    /// The nodes that it expanded.
    pub expanded: u64,
    /// The successors that it built.
    pub generated: u64,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The segments are a plan.
    Solved,
    /// No action can give this atom of the goal the truth value that it needs.
    UnreachableGoal(Fact, bool),
    /// No reachable state is a goal.
    Unsolvable,
    /// No subgoal was found within the width.
    Stuck {
        /// Whether the goal can be reached from there, if that is known.
        solvable: Option<bool>,
    },
    /// The last segment ends where the one with this number starts.
    Cycle(usize),
    /// A limit or the caller stopped it.
    Stopped(Stop),
}

/// What a run did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// The feature values in the initial state, if it came as far as that.
    pub initial_values: Option<Vec<u64>>,
    /// The subproblems that were solved.
    pub segments: Vec<Segment>,
}
