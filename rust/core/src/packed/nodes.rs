//! The nodes of one search, numbered in the order in which they were kept. The root is 0.

use std::ops::Range;

use super::novelty::{Novelty, members};
use super::task::PackedTask;
use crate::bits::{self, Word};
use crate::influence::Influence;
use crate::iw::Solution;
use crate::model::{ActionLabel, Node};
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State};
use crate::subgoals::{Drift, Step, Subgoals};

#[derive(Clone, Copy, Default)]
struct Entry {
    parent: u32,
    action: u32,
    unmet_goals: u32,
    drift: Drift,
}

/// What one search hands on to the next, so that it need not be allocated again.
#[derive(Default)]
pub(super) struct Memory {
    entries: Vec<Entry>,
    states: Vec<Word>,
    flips: Vec<AtomId>,
}

pub(super) struct Nodes<'a, const W: usize> {
    task: &'a PackedTask,
    memory: &'a mut Memory,
}

impl<'a, const W: usize> Nodes<'a, W> {
    pub fn new(task: &'a PackedTask, root: (&Node, &State), memory: &'a mut Memory) -> Self {
        memory.entries.clear();
        memory.entries.push(Entry { unmet_goals: root.0.unmet_goals, ..Entry::default() });
        memory.states.clear();
        memory.states.resize(W, 0);
        for bit in 0..task.literals.len() {
            bits::assign(&mut memory.states, bit, task.holds_at_root(bit, root.1));
        }
        Self { task, memory }
    }

    pub fn len(&self) -> usize {
        self.memory.entries.len()
    }

    pub fn states(&self, nodes: Range<usize>) -> &[[Word; W]] {
        &self.memory.states.as_chunks().0[nodes]
    }

    pub fn state(&self, node: usize) -> &[Word; W] {
        &self.memory.states.as_chunks().0[node]
    }

    /// Keeps the novel ones among the successors of a node.
    #[inline(never)]
    pub fn expand(
        &mut self,
        node: usize,
        actions: &[u32],
        novelty: &mut Novelty<W>,
        subgoals: &Subgoals,
    ) {
        let (state, Entry { drift, .. }) = (*self.state(node), self.memory.entries[node]);
        for &action in actions {
            let successor = self.task.successor(&state, action);
            if novelty.insert(&successor, &self.task.sets[action]) {
                let step = self.step(node, action, subgoals);
                let (unmet_goals, drift) = (step.unmet_goals, subgoals.drift(drift, step));
                self.memory.entries.push(Entry { parent: node as u32, action, unmet_goals, drift });
                self.memory.states.extend(successor);
            }
        }
    }

    #[inline(always)]
    fn step(&self, node: usize, action: u32, subgoals: &Subgoals) -> Step {
        let mut step = subgoals.idle_step(self.memory.entries[node].unmet_goals);
        for effect in &self.task.visible_effects[action] {
            if bits::has(self.state(node), effect.bit.into()) != effect.value {
                subgoals.add_change(&mut step, effect.movements, effect.fingerprint);
                step.unmet_goals = step.unmet_goals.wrapping_add_signed(effect.goal_change);
            }
        }
        step
    }

    /// The first subgoal among the successors of a node. It has `width` unless it is one step away.
    #[inline]
    pub fn subgoal_after(
        &mut self,
        (node, actions): (usize, &[u32]),
        width: usize,
        subgoals: &mut Subgoals,
        state: &State,
        monitor: &Monitor,
    ) -> Result<Option<Solution>, Stop> {
        let (task, drift) = (self.task, self.memory.entries[node].drift);
        for &action in actions {
            let influence = task.influences[action as usize];
            let is_promising = node == 0
                || influence.meets(Influence::RAISES_GOAL_COUNT.reversed())
                || subgoals.prospects(drift).any(|prospect| {
                    influence.covers(prospect.required) && influence.meets(prospect.useful)
                });
            if !is_promising {
                continue;
            }
            monitor.count_generated();
            let step @ Step { unmet_goals, .. } = self.step(node, action, subgoals);
            if unmet_goals == 0 {
                self.find_flips(node, action);
            } else if let Some(drift) = subgoals.candidate(drift, step, monitor) {
                let successor =
                    Node::new(self.find_flips(node, action), &task.labels[action], unmet_goals);
                if !subgoals.contain(&successor, drift, state, monitor)? {
                    continue;
                }
            } else {
                continue;
            }
            let (actions, flips) = (self.path(node, action), self.memory.flips.clone());
            let width = if node == 0 { 0 } else { width };
            return Ok(Some(Solution { actions, flips, unmet_goals, width }));
        }
        Ok(None)
    }

    /// The flips of a successor, which also stay in the memory.
    fn find_flips(&mut self, node: usize, action: u32) -> &[AtomId] {
        let (successor, root) = (self.task.successor(self.state(node), action), self.state(0));
        let differences = std::array::from_fn::<_, W, _>(|place| successor[place] ^ root[place]);
        let literals = members(&differences).filter_map(|bit| self.task.literals[bit]);
        self.memory.flips.clear();
        self.memory.flips.extend(literals.filter(|literal| literal.1).map(|literal| literal.0));
        &self.memory.flips
    }

    fn path(&self, mut node: usize, last: u32) -> Vec<ActionLabel> {
        let mut actions = vec![last];
        while node != 0 {
            let Entry { parent, action, .. } = self.memory.entries[node];
            actions.push(action);
            node = parent as usize;
        }
        actions.iter().rev().map(|&action| self.task.labels[action].to_vec()).collect()
    }
}
