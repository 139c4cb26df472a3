//! The way to each node of a search, and to each part of an expression.

use fixedbitset::FixedBitSet;

use super::lists::Lists;
use super::monitor::Result;

/// Nodes are numbered in the order in which they come. The first is the root, whatever its parent.
#[derive(Default)]
pub(crate) struct Tree {
    parents: Vec<u32>,
    /// What leads to each node from its parent: an action's label, or some ground operators.
    pub edges: Lists<u32>,
}

impl Tree {
    pub fn clear(&mut self) {
        self.parents.clear();
        self.edges.clear();
    }

    pub fn push(&mut self, parent: u32, edge: &[u32]) -> Result<u32> {
        self.parents.push(parent);
        self.edges.push(edge.iter().copied())
    }

    pub fn parent(&self, node: u32) -> u32 {
        self.parents[node as usize]
    }

    /// The edges from the root to a node.
    pub fn path(&self, node: u32) -> Vec<Vec<u32>> {
        let upward = std::iter::successors(Some(node), |&node| Some(self.parent(node)));
        let edges = upward.take_while(|&node| node != 0).map(|node| self.edges[node].to_vec());
        let mut path: Vec<_> = edges.collect();
        path.reverse();
        path
    }
}

/// The `outputs` of a graph without cycles and all that they read, however indirectly, in order.
pub(crate) fn dependencies(outputs: &[usize], inputs: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut needed, mut pending) = (FixedBitSet::new(), outputs.to_vec());
    while let Some(node) = pending.pop() {
        if !needed.contains(node) {
            needed.grow_and_insert(node);
            pending.extend(inputs(node));
        }
    }
    needed.ones().collect()
}
