//! An explicit graph of states with their feature values, grown on demand.

use std::collections::BTreeMap;
use std::ops::Range;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::sketch::{Evaluator, Sketch};
use crate::support::{Lists, Result, Tree};
use crate::task::{
    ActionLabel, AtomId, Demand, Node, State, StateModel, Transition, append_successor,
};

/// A state, numbered in the order in which it was found. The first is the initial state.
pub(super) type StateId = usize;

#[derive(Default)]
pub(super) struct StateSpace {
    /// Each is sorted.
    pub flips: IndexSet<Box<[AtomId]>, FxBuildHasher>,
    /// The way by which each state was first reached. A simulator knows it by that action.
    pub tree: Tree,
    /// By state: its unmet goals, and its edges once it is expanded.
    records: Vec<(u32, Option<Range<usize>>)>,
    values: Lists<u64>,
    /// By edge.
    targets: Vec<StateId>,
    actions: Lists<u32>,
    /// The first goal state, and the first other one, with each Boolean valuation of the features.
    pub valuations: BTreeMap<(bool, Vec<bool>), StateId>,
}

impl StateSpace {
    /// The number of a node's state, which is evaluated if it is new. Its flips are sorted.
    pub fn insert(
        &mut self,
        (parent, node): (StateId, &Node),
        evaluator: &mut Evaluator,
        state: &State,
    ) -> Result<StateId> {
        if let Some(known) = self.flips.get_index_of(node.flips) {
            return Ok(known);
        }
        evaluator.monitor.count_generated();
        let values = evaluator.values(node, state)?;
        let valuation = (node.unmet_goals == 0, values.iter().map(|&value| value > 0).collect());
        self.values.push(values)?;
        self.tree.push(parent as u32, node.action)?;
        self.records.push((node.unmet_goals, None));
        self.valuations.entry(valuation).or_insert(self.flips.len());
        Ok(self.flips.insert_full(node.flips.into()).0)
    }

    pub fn expand<'m>(
        &mut self,
        parent: StateId,
        model: &mut impl StateModel<'m>,
        evaluator: &mut Evaluator,
    ) -> Result<()> {
        let (unmet_goals, None) = self.records[parent] else { return Ok(()) };
        let (flips, action) = (self.flips[parent].clone(), self.tree.edges[parent as u32].to_vec());
        let (first_edge, mut own) = (self.targets.len(), Vec::new());
        let node = Node::new(&flips, &action, unmet_goals);
        model.successors(&node, Demand::NewStates, |state: &State, step: &Transition| {
            own.clear();
            append_successor(&flips, step.changes, state, &mut own);
            own.sort_unstable();
            evaluator.monitor.spend(4 + own.len())?;
            let child = Node::new(&own, step.action, step.unmet_goals);
            let target = self.insert((parent, &child), evaluator, state)?;
            self.targets.push(target);
            self.actions.push(step.action.iter().copied()).map(|_| false)
        })?;
        self.records[parent].1 = Some(first_edge..self.targets.len());
        Ok(())
    }

    pub fn values(&self, state: StateId) -> &[u64] {
        &self.values[state as u32]
    }

    pub fn is_goal(&self, state: StateId) -> bool {
        self.records[state].0 == 0
    }

    /// The first rule that two states satisfy.
    pub fn rule(&self, sketch: &Sketch, from: StateId, to: StateId) -> Option<usize> {
        sketch.satisfied_rule(self.values(from), self.values(to))
    }

    fn edges(&self, state: StateId) -> Range<usize> {
        self.records[state].1.clone().unwrap_or_default()
    }

    /// Nothing, until the state is expanded.
    pub fn successors(&self, state: StateId) -> &[StateId] {
        &self.targets[self.edges(state)]
    }

    /// The action along an edge.
    pub fn action(&self, from: StateId, to: StateId) -> ActionLabel {
        let edge = self.edges(from).find(|&edge| self.targets[edge] == to);
        self.actions[edge.expect("the states are adjacent") as u32].to_vec()
    }
}
