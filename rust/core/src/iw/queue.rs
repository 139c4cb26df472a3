//! The queue of a breadth-first search, which holds only two layers and the way to each node.

use std::ops::Range;

use crate::model::{ActionLabel, Node, Transition};
use crate::monitor::Stop;
use crate::state::{AtomId, State, append_successor};
use crate::subgoals::Drift;

/// The nodes that have been kept, each with its parent and then its action. The root is at 0.
#[derive(Default)]
struct Tree(Vec<u32>);

impl Tree {
    fn push(&mut self, parent: u32, action: &[u32]) -> Result<u32, Stop> {
        let node = u32::try_from(self.0.len()).map_err(|_| Stop::OutOfMemory)?;
        self.0.extend([parent, action.len() as u32]);
        self.0.extend(action.iter().copied());
        Ok(node)
    }

    fn action(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.0[node + 2..][..self.0[node + 1] as usize]
    }

    fn path(&self, mut node: u32) -> Vec<ActionLabel> {
        let mut path = Vec::new();
        while node != 0 {
            path.push(self.action(node).to_vec());
            node = self.0[node as usize];
        }
        path.reverse();
        path
    }
}

/// A node in the queue.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// Its place in the tree.
    place: u32,
    unmet_goals: u32,
    pub drift: Drift,
    /// Where its flips start, where its last changes start, and where they end.
    bounds: [u32; 3],
}

/// The nodes at one depth, with their flips and last changes laid end to end.
#[derive(Default)]
struct Layer {
    entries: Vec<Entry>,
    atoms: Vec<AtomId>,
}

impl Layer {
    fn clear(&mut self) {
        self.entries.clear();
        self.atoms.clear();
    }

    #[inline]
    fn node<'a>(&'a self, entry: &Entry, action: &'a [u32]) -> Node<'a> {
        let [start, middle, end] = entry.bounds.map(|bound| bound as usize);
        Node {
            flips: &self.atoms[start..middle],
            last_changes: (entry.place != 0).then(|| &self.atoms[middle..end]),
            action,
            unmet_goals: entry.unmet_goals,
        }
    }
}

/// The end of the queue, where the children of one node go.
#[derive(Default)]
pub(super) struct Back {
    tree: Tree,
    layer: Layer,
}

impl Back {
    /// Adds the successor that `step` leads to from `parent`, at which `state` is.
    #[inline]
    pub fn push(
        &mut self,
        (parent, flips): (&Entry, &[AtomId]),
        step: &Transition,
        drift: Drift,
        state: &State,
    ) -> Result<(), Stop> {
        let place = self.tree.push(parent.place, step.action)?;
        let atoms = &mut self.layer.atoms;
        let start = atoms.len();
        append_successor(flips, step.changes, state, atoms);
        let middle = atoms.len();
        atoms.extend(step.changes.iter().copied());
        let end = u32::try_from(atoms.len()).map_err(|_| Stop::OutOfMemory)?;
        let bounds = [start as u32, middle as u32, end];
        self.layer.entries.push(Entry { place, unmet_goals: step.unmet_goals, drift, bounds });
        Ok(())
    }
}

#[derive(Default)]
pub(super) struct Queue {
    front: Layer,
    popped: usize,
    back: Back,
    /// A copy of the popped node's action, since the tree grows while it is read.
    action: ActionLabel,
}

impl Queue {
    /// Empties the queue but for the root, and gives that as the one new node.
    pub fn restart(&mut self, root: &Node) -> Result<usize, Stop> {
        self.front.clear();
        self.popped = 0;
        self.back.layer.clear();
        self.back.tree.0.clear();
        self.back.layer.entries.push(Entry {
            place: self.back.tree.push(0, root.action)?,
            unmet_goals: root.unmet_goals,
            drift: Drift::default(),
            bounds: [0; 3],
        });
        Ok(0)
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Entry> {
        if self.popped == self.front.entries.len() {
            std::mem::swap(&mut self.front, &mut self.back.layer);
            self.back.layer.clear();
            self.popped = 0;
        }
        let entry = *self.front.entries.get(self.popped)?;
        self.popped += 1;
        Some(entry)
    }

    /// Lets `push_children` add to the queue from the node that was last popped, and gives the
    /// numbers of those new nodes. They hold until the next pop.
    #[inline]
    pub fn extend_from(
        &mut self,
        parent: &Entry,
        push_children: impl FnOnce(&Node, &mut Back) -> Result<(), Stop>,
    ) -> Result<Range<usize>, Stop> {
        self.action.clear();
        self.action.extend(self.back.tree.action(parent.place).iter().copied());
        let first = self.back.layer.entries.len();
        push_children(&self.front.node(parent, &self.action), &mut self.back)?;
        Ok(first..self.back.layer.entries.len())
    }

    #[inline]
    pub fn new_node(&self, number: usize) -> (&Entry, Node<'_>) {
        let Back { tree, layer } = &self.back;
        let entry = &layer.entries[number];
        (entry, layer.node(entry, tree.action(entry.place)))
    }

    /// The actions from the root to a node.
    pub fn path(&self, entry: &Entry) -> Vec<ActionLabel> {
        self.back.tree.path(entry.place)
    }
}
