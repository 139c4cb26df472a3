//! What a run of SIW_R reports.

use std::time::Duration;

use crate::support::Stop;
use crate::task::{ActionLabel, Fact};

/// One subproblem, as it was solved.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The first rule that its ends satisfy. `None` if it reached the goal without one.
    pub rule: Option<usize>,
    /// The first k for which IW(k) solved it, and 0 for a single step.
    pub width: usize,
    /// Whether best-first search solved it, after IW had failed.
    pub is_bridge: bool,
    pub actions: Vec<ActionLabel>,
    /// The feature values at its end.
    pub values: Vec<u64>,
    pub expanded: u64,
    pub generated: u64,
}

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

#[derive(Clone, Debug)]
pub struct Outcome {
    pub ending: Ending,
    /// The feature values in the initial state, if it came as far as that.
    pub initial_values: Option<Vec<u64>>,
    pub segments: Vec<Segment>,
    /// The nodes that were expanded and generated after those.
    pub unfinished: (u64, u64),
    pub time: Duration,
}

impl From<Stop> for Outcome {
    /// That of a run which was stopped before it began.
    fn from(stop: Stop) -> Self {
        Self {
            ending: Ending::Stopped(stop),
            initial_values: None,
            segments: Vec::new(),
            unfinished: (0, 0),
            time: Duration::ZERO,
        }
    }
}
