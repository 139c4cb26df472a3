//! The breadth-first search that keeps only novel states.
//!
//! IW is this search with a test for subgoals. The proof that there is no plan, the hunt for near
//! misses and the learner's examples watch it in other ways. Each keeps a note `T` with every node.
//!
//! Only two layers are held whole. Of the earlier nodes there remains only the way to each.

use std::ops::Range;

use super::novelty::{Novelty, Offspring};
use crate::support::{Lists, Result, Tree};
use crate::task::{
    ActionLabel, AtomId, Demand, Node, Order, State, StateModel, Transition, append_successor,
};

/// The nodes at one depth.
#[derive(Default)]
struct Layer<T> {
    /// The number of the first in the tree. The others follow it.
    first: u32,
    /// Each one's unmet goals and note.
    entries: Vec<(u32, T)>,
    flips: Lists<AtomId>,
    last_changes: Lists<AtomId>,
}

impl<T: Copy> Layer<T> {
    fn clear(&mut self, first: u32) {
        self.first = first;
        self.entries.clear();
        self.flips.clear();
        self.last_changes.clear();
    }

    fn node<'a>(&'a self, place: u32, action: &'a [u32], order: Order) -> (Node<'a>, T) {
        let (unmet_goals, note) = self.entries[place as usize];
        let last_changes = (self.first != 0).then(|| &self.last_changes[place]);
        (Node { flips: &self.flips[place], last_changes, action, unmet_goals, order }, note)
    }
}

pub(crate) struct Successor<'a, T> {
    pub parent: &'a Node<'a>,
    pub parent_note: T,
    pub step: &'a Transition<'a>,
    /// It is at the parent.
    pub state: &'a State,
    pub is_novel: bool,
}

#[derive(Default)]
pub(crate) struct BreadthFirst<T> {
    pub(super) novelty: Novelty,
    /// The order of every node's successors, and how many of the root's are kept at most.
    pub(super) order: Order,
    pub(super) most_children: usize,
    pub(super) has_spare_room: bool,
    /// The steps from the root to the new nodes.
    pub(super) depth: u32,
    /// The length of the shortest path to a subgoal that the order may have missed.
    pub(super) horizon: u32,
    tree: Tree,
    /// The layer that is being expanded, how many of it are done, and the layer of their children.
    parents: Layer<T>,
    done: u32,
    children: Layer<T>,
    /// A copy of a parent's action, since the tree grows while it is read.
    action: ActionLabel,
}

impl<T: Copy + Default> BreadthFirst<T> {
    /// A search whose one new node is `root`, with this note.
    pub fn new(root: &Node, note: T, width: usize) -> Result<Self> {
        let mut search = Self::default();
        search.restart(root, note, width).map(|()| search)
    }

    /// The same, in the memory of an earlier search.
    pub(super) fn restart(&mut self, root: &Node, note: T, width: usize) -> Result<()> {
        self.novelty.restart(width, root.flips);
        (self.order, self.most_children, self.done) = (Order::Usual, usize::MAX, 0);
        (self.depth, self.horizon, self.has_spare_room) = (0, u32::MAX, false);
        self.tree.clear();
        self.tree.push(0, root.action)?;
        self.parents.clear(0);
        self.children.clear(0);
        self.children.entries.push((root.unmet_goals, note));
        self.children.flips.push(root.flips.iter().copied()).map(drop)
    }

    /// Expands the next node. `keep` sees each successor that meets the demand, and gives a note
    /// for one that is to be kept. Gives the places of those new nodes, which hold until the next
    /// call, or `None` if no node was left.
    pub fn expand<'m>(
        &mut self,
        demand: Demand,
        model: &mut impl StateModel<'m>,
        mut keep: impl FnMut(Successor<T>) -> Result<Option<T>>,
    ) -> Result<Option<Range<u32>>> {
        let monitor = model.monitor();
        let Self { novelty, tree, parents, done, children, action, depth, .. } = self;
        if *done as usize == parents.entries.len() {
            if children.entries.is_empty() {
                return Ok(None);
            }
            std::mem::swap(parents, children);
            children.clear(tree.edges.len() as u32);
            (*done, *depth) = (0, *depth + 1);
        }
        // A subgoal after one of the children might not be a closest one.
        if *depth >= self.horizon {
            return Ok(None);
        }
        let (number, known) = (parents.first + *done, children.entries.len());
        let mut room = if number == 0 { self.most_children } else { usize::MAX };
        tree.edges[number].clone_into(action);
        let (node, parent_note) = parents.node(*done, action, self.order);
        *done += 1;
        novelty.begin_parent(node.flips);
        model.successors(&node, demand, |state: &State, step: &Transition| {
            let child = Offspring { state, flips: node.flips, changes: step.changes };
            let is_novel = novelty.insert(child, monitor)?;
            if let Some(note) =
                keep(Successor { parent: &node, parent_note, step, state, is_novel })?
            {
                monitor.spend(node.flips.len())?;
                tree.push(number, step.action)?;
                children
                    .flips
                    .push_with(|all| append_successor(node.flips, step.changes, state, all))?;
                children.last_changes.push(step.changes.iter().copied())?;
                children.entries.push((step.unmet_goals, note));
                room -= 1;
            }
            Ok(room == 0)
        })?;
        self.has_spare_room |= number == 0 && room > 0;
        // No successor that was left out is a subgoal itself, as the node has been tested.
        self.horizon = self.horizon.min(model.take_omission().max(1).saturating_add(*depth));
        #[cfg(test)]
        crate::testing::audit_successors(&node, model, &None, |state, step| {
            Ok(room > 0
                && novelty.insert(
                    Offspring { state, flips: node.flips, changes: step.changes },
                    monitor,
                )?)
        });
        Ok(Some(known as u32..children.entries.len() as u32))
    }

    pub(super) fn new_node(&self, place: u32) -> (Node<'_>, T) {
        self.children.node(place, &self.tree.edges[self.children.first + place], self.order)
    }

    /// The actions from the root to a new node.
    pub(super) fn path(&self, place: u32) -> Vec<ActionLabel> {
        self.tree.path(self.children.first + place)
    }
}
