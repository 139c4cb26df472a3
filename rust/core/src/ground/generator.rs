//! Finds the applicable operators of one state, or of up to 64 at once.
//!
//! The preconditions form a trie, with the literals that most operators share nearest the top. It
//! is laid out in preorder, and each node knows where its subtree ends. So finding the applicable
//! operators is one pass from left to right, which jumps over the subtree of a false literal.
//!
//! For several states, a literal's truth is a word with a bit for each. The pass intersects those
//! words on its way down, and jumps where no state is left.

use super::task::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result, Word};

#[derive(Clone, Copy)]
struct TrieNode {
    literal: Literal,
    depth: u32,
    subtree_end: u32,
    /// Where the operators whose last literal this is start in `operators`. They end where those of
    /// the next node start.
    first_operator: u32,
}

pub(super) struct Generator {
    /// With one more at the end, which only marks where the operators end.
    nodes: Vec<TrieNode>,
    /// Those without a precondition come first.
    operators: Vec<OperatorId>,
    pub depth: usize,
}

/// The preconditions as ranks, ascending, and the literal of each rank. Positive literals rank
/// before negative ones, which mostly hold.
fn ranked_preconditions(
    task: &GroundTask,
    monitor: &Monitor,
) -> Result<(Lists<u32>, Vec<Literal>)> {
    let preconditions = &task.operators.preconditions;
    let mut uses = vec![0u32; 2 * task.atoms()];
    preconditions.items().iter().for_each(|literal| uses[literal.index()] += 1);
    let mut literals: Vec<_> = (0..uses.len() as u32).map(Literal).collect();
    literals
        .sort_by_key(|literal| std::cmp::Reverse((literal.is_positive(), uses[literal.index()])));
    let mut ranks = uses;
    (0..).zip(&literals).for_each(|(rank, literal)| ranks[literal.index()] = rank);
    let (mut ranked, mut one) = (Lists::default(), Vec::new());
    for precondition in preconditions.iter() {
        monitor.spend(2)?;
        one.extend(precondition.iter().map(|literal| ranks[literal.index()]));
        one.sort_unstable();
        ranked.push(one.drain(..))?;
    }
    Ok((ranked, literals))
}

impl Generator {
    pub fn new(task: &GroundTask, monitor: &Monitor) -> Result<Self> {
        let (ranked, literals) = ranked_preconditions(task, monitor)?;
        // Sorting by first literals, and then within each, leaves room to watch the limits.
        let first = |operator| ranked[operator].first().map_or(0, |&rank| rank as usize + 1);
        let by_first = task.operators.ids().map(|o| (first(o), o));
        let mut operators = Vec::new();
        for group in Lists::grouped(literals.len() + 1, by_first).iter() {
            monitor.spend(8 * group.len())?;
            let start = operators.len();
            operators.extend(group);
            operators[start..].sort_by_key(|&operator| &ranked[operator]);
        }
        let (mut nodes, mut path) = (Vec::<TrieNode>::new(), Vec::<usize>::new());
        let mut previous = &[][..];
        for (place, ranks) in (0..).zip(operators.iter().map(|&o| &ranked[o]).chain([&[][..]])) {
            let shared = previous.iter().zip(ranks).take_while(|(old, new)| old == new).count();
            for ended in path.drain(shared..) {
                nodes[ended].subtree_end = nodes.len() as u32;
            }
            for &rank in &ranks[shared..] {
                let (literal, depth) = (literals[rank as usize], path.len() as u32);
                nodes.push(TrieNode { literal, depth, subtree_end: 0, first_operator: place });
                path.push(nodes.len() - 1);
            }
            previous = ranks;
        }
        let first_operator = operators.len() as u32;
        nodes.push(TrieNode { literal: Literal(0), depth: 0, subtree_end: 0, first_operator });
        Ok(Self { nodes, operators, depth: ranked.iter().map(<[_]>::len).max().unwrap_or(0) })
    }

    /// The same for only the operators that are `wanted`.
    pub fn restricted(&self, wanted: impl Fn(OperatorId) -> bool) -> Self {
        // For each place of an operator, and then of a node: how many before it are kept.
        let counts = |kept: &mut dyn Iterator<Item = bool>| -> Vec<u32> {
            let sums = kept
                .scan(0, |sum, is_kept| Some(*sum + u32::from(is_kept)).inspect(|new| *sum = *new));
            [0].into_iter().chain(sums).collect()
        };
        let operators = counts(&mut self.operators.iter().map(|&operator| wanted(operator)));
        let first = |node: &TrieNode| operators[node.first_operator as usize];
        let is_kept = |node: &TrieNode| {
            node.subtree_end == 0 || first(node) < first(&self.nodes[node.subtree_end as usize])
        };
        let nodes = counts(&mut self.nodes.iter().map(is_kept));
        let moved = |node: &TrieNode| TrieNode {
            subtree_end: nodes[node.subtree_end as usize],
            first_operator: first(node),
            ..*node
        };
        Self {
            nodes: self.nodes.iter().filter(|node| is_kept(node)).map(moved).collect(),
            operators: self.operators.iter().copied().filter(|&each| wanted(each)).collect(),
            depth: self.depth,
        }
    }

    /// Shows each applicable operator to `found`, with the states in which it is. `states` has all
    /// of them first, and then room for a word at each depth. Gives the units of work.
    pub fn find(
        &self,
        states: &mut [Word],
        holds: impl Fn(Literal) -> Word,
        mut found: impl FnMut(OperatorId, Word),
    ) -> usize {
        let unconditional = &self.operators[..self.nodes[0].first_operator as usize];
        unconditional.iter().for_each(|&operator| found(operator, states[0]));
        let (mut place, mut steps) = (0, 0);
        while let Some(&[node, next]) = self.nodes.get(place..place + 2) {
            steps += 1;
            let left = states[node.depth as usize] & holds(node.literal);
            if left == 0 {
                place = node.subtree_end as usize;
                continue;
            }
            states[node.depth as usize + 1] = left;
            let own = &self.operators[node.first_operator as usize..next.first_operator as usize];
            own.iter().for_each(|&operator| found(operator, left));
            place += 1;
        }
        2 + steps / 5
    }
}
