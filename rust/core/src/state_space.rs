//! An explicit graph of states, grown on demand, for the proofs that IW cannot give.

use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::model::{ActionLabel, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::skipping::Demand;
use crate::state::{AtomId, State, append_successor};

/// A state, numbered in the order in which it was found. The first is the start.
pub(crate) type StateId = usize;

struct Record {
    /// The action that first led here. A simulator knows the state by it.
    action: Range<usize>,
    unmet_goals: u32,
    edges: Option<Range<usize>>,
}

pub(crate) struct StateSpace {
    flips: IndexSet<Box<[AtomId]>, FxBuildHasher>,
    records: Vec<Record>,
    targets: Vec<StateId>,
    actions: Vec<Range<usize>>,
    labels: Vec<u32>,
}

impl StateSpace {
    pub fn new(start: &Node) -> Self {
        let mut flips: Box<[_]> = start.flips.into();
        flips.sort_unstable();
        Self {
            flips: [flips].into_iter().collect(),
            records: vec![Record {
                action: 0..start.action.len(),
                unmet_goals: start.unmet_goals,
                edges: None,
            }],
            targets: Vec::new(),
            actions: Vec::new(),
            labels: start.action.to_vec(),
        }
    }

    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Its flips are sorted.
    pub fn node(&self, state: StateId) -> Node<'_> {
        let record = &self.records[state];
        Node::new(&self.flips[state], &self.labels[record.action.clone()], record.unmet_goals)
    }

    pub fn is_goal(&self, state: StateId) -> bool {
        self.records[state].unmet_goals == 0
    }

    /// Nothing, until the state is expanded.
    pub fn successors(&self, state: StateId) -> &[StateId] {
        &self.targets[self.records[state].edges.clone().unwrap_or_default()]
    }

    /// The action along an edge.
    pub fn action(&self, from: StateId, to: StateId) -> ActionLabel {
        let mut edges = self.records[from].edges.clone().unwrap_or_default();
        let edge = edges.find(|&edge| self.targets[edge] == to).expect("the states are adjacent");
        self.labels[self.actions[edge].clone()].to_vec()
    }

    pub fn expand(
        &mut self,
        state: StateId,
        model: &mut impl StateModel,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        self.expand_within(state, &mut { usize::MAX }, model, monitor)
    }

    /// Takes the work from `effort`, and leaves the state half expanded if that reaches 0.
    fn expand_within(
        &mut self,
        state: StateId,
        effort: &mut usize,
        model: &mut impl StateModel,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        if self.records[state].edges.is_some() {
            return Ok(());
        }
        let Node { flips, action, unmet_goals, .. } = self.node(state);
        let (flips, action) = (flips.to_vec(), action.to_vec());
        let first_edge = self.targets.len();
        let mut child = Vec::new();
        model.successors(
            &Node::new(&flips, &action, unmet_goals),
            Demand::NewStates,
            monitor,
            |parent: &State, step: &Transition| {
                child.clear();
                append_successor(&flips, step.changes, parent, &mut child);
                child.sort_unstable();
                monitor.spend(4 + child.len())?;
                let action = self.labels.len()..self.labels.len() + step.action.len();
                self.labels.extend(step.action);
                self.actions.push(action.clone());
                self.targets.push(self.flips.get_index_of(child.as_slice()).unwrap_or_else(|| {
                    self.records.push(Record {
                        action,
                        unmet_goals: step.unmet_goals,
                        edges: None,
                    });
                    self.flips.insert_full(child.as_slice().into()).0
                }));
                *effort = effort.saturating_sub(1 + child.len() / 32);
                Ok(*effort == 0)
            },
        )?;
        self.records[state].edges = Some(first_edge..self.targets.len());
        Ok(())
    }

    /// Whether a goal can be reached from `start`, if about `effort` successors tell.
    pub fn is_solvable(
        start: &Node,
        mut effort: usize,
        model: &mut impl StateModel,
        monitor: &Monitor,
    ) -> Result<Option<bool>, Stop> {
        let mut space = Self::new(start);
        let mut next = 0;
        while next < space.len() {
            if effort == 0 {
                return Ok(None);
            }
            let known = space.len();
            space.expand_within(next, &mut effort, model, monitor)?;
            if (known..space.len()).any(|state| space.is_goal(state)) {
                return Ok(Some(true));
            }
            next += 1;
        }
        // The last state may be only half expanded.
        Ok((effort > 0).then_some(false))
    }
}
