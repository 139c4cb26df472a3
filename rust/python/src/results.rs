//! The core's answers as tuples and dictionaries. `siwr/_core.pyi` gives their types.

use pyo3::prelude::*;
use siwr_core::{
    ActionLabel, Ending, Exploration, Fact, Outcome, ReachableState, Snapshot, Stop, Width,
};

pub type PlainFact = (u32, Vec<u32>);
type PlainLiteral = (PlainFact, bool);
type Values = Vec<u64>;
type Actions = Vec<ActionLabel>;
type PlainSegment = (Option<usize>, usize, Actions, Values, u64, u64, bool);
type PlainPath = (usize, Option<usize>, Actions);

pub fn plain_fact((predicate, arguments): Fact) -> PlainFact {
    (predicate.0, arguments)
}

pub fn stop_name(stop: Stop) -> &'static str {
    match stop {
        Stop::OutOfTime => "out_of_time",
        Stop::OutOfMemory => "out_of_memory",
        Stop::Cancelled => "interrupted",
        Stop::OutOfWork => "out_of_work",
    }
}

#[derive(Default, IntoPyObject)]
pub struct PlainOutcome {
    status: &'static str,
    unreachable_goal: Option<PlainLiteral>,
    solvable: Option<bool>,
    cycle_start: Option<usize>,
    initial_values: Option<Values>,
    segments: Vec<PlainSegment>,
    unfinished: (u64, u64),
    seconds: f64,
}

impl From<&'static str> for PlainOutcome {
    fn from(status: &'static str) -> Self {
        Self { status, ..Self::default() }
    }
}

impl From<Outcome> for PlainOutcome {
    fn from(Outcome { ending, initial_values, segments, unfinished, time }: Outcome) -> Self {
        let segments = segments
            .into_iter()
            .map(|s| (s.rule, s.width, s.actions, s.values, s.expanded, s.generated, s.is_bridge));
        let mut plain = Self {
            initial_values,
            segments: segments.collect(),
            unfinished,
            seconds: time.as_secs_f64(),
            ..Self::default()
        };
        plain.status = match ending {
            Ending::Solved => "solved",
            Ending::Unsolvable => "unsolvable",
            Ending::UnreachableGoal(fact, value) => {
                plain.unreachable_goal = Some((plain_fact(fact), value));
                "unsolvable"
            }
            Ending::Stuck { solvable } => {
                plain.solvable = solvable;
                "stuck"
            }
            Ending::Cycle(start) => {
                plain.cycle_start = Some(start);
                "cycle"
            }
            Ending::Stopped(stop) => stop_name(stop),
        };
        plain
    }
}

#[derive(IntoPyObject)]
struct PlainReachableState {
    values: Values,
    is_goal: bool,
    paths: Option<Vec<PlainPath>>,
    width_kind: &'static str,
    width: usize,
    chain: Vec<Vec<PlainLiteral>>,
}

impl From<ReachableState> for PlainReachableState {
    fn from(ReachableState { values, is_goal, paths, width }: ReachableState) -> Self {
        let (width_kind, width, chain) = match width {
            Width::Undefined => ("undefined", 0, Vec::new()),
            Width::Exact(width, chain) => ("exact", width, chain),
            Width::AtLeast(width) => ("at_least", width, Vec::new()),
            Width::Unbounded => ("unbounded", 0, Vec::new()),
        };
        let tuple = |tuple: Vec<_>| {
            tuple.into_iter().map(|(fact, value)| (plain_fact(fact), value)).collect()
        };
        let paths = paths.map(|paths| {
            paths.into_iter().map(|path| (path.target, path.rule, path.actions)).collect()
        });
        Self {
            values,
            is_goal,
            paths,
            width_kind,
            width,
            chain: chain.into_iter().map(tuple).collect(),
        }
    }
}

/// The reachable of an exploration, converted one at a time since there can be millions.
#[pyclass]
pub struct ReachableStates(std::vec::IntoIter<ReachableState>);

#[pymethods]
impl ReachableStates {
    fn __iter__(reachable: PyRef<Self>) -> PyRef<Self> {
        reachable
    }

    fn __next__(&mut self) -> Option<PlainReachableState> {
        self.0.next().map(PlainReachableState::from)
    }
}

#[derive(IntoPyObject)]
pub struct PlainExploration {
    reachable: ReachableStates,
    representatives: Vec<(bool, Values, Actions)>,
    states: usize,
    stop: Option<&'static str>,
}

impl From<Exploration> for PlainExploration {
    fn from(Exploration { reachable, representatives, states, stop }: Exploration) -> Self {
        Self {
            reachable: ReachableStates(reachable.into_iter()),
            representatives: representatives
                .into_iter()
                .map(|s| (s.is_goal, s.values, s.actions))
                .collect(),
            states,
            stop: stop.map(stop_name),
        }
    }
}

#[derive(IntoPyObject)]
pub struct PlainSnapshot {
    atoms: Vec<PlainFact>,
    values: Values,
    members: Vec<Vec<Vec<u32>>>,
    actions: Actions,
}

impl From<Snapshot> for PlainSnapshot {
    fn from(Snapshot { atoms, values, members, actions }: Snapshot) -> Self {
        Self { atoms: atoms.into_iter().map(plain_fact).collect(), values, members, actions }
    }
}
