//! Best-first width search on the ground task: BFWS(f5) of Lipovetzky and Geffner, AAAI 2017.
//!
//! A node has two counts: its unmet goals, and how many atoms of the last relaxed plan its path has
//! made true. Novelty is measured among the nodes with the same counts. The search expands the
//! nodes of novelty 1 before those of novelty 2, and within each those with fewer unmet goals. It
//! computes a relaxed plan only where a goal is achieved, so a node costs far less than in the
//! greedy search. Nodes of greater novelty come last, so none is lost.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::Guidance;
use super::tree::{SearchTree, Status};
use crate::bits::{self, Word};
use crate::ground::{Literal, OperatorId, StateNumber};
use crate::monitor::{Monitor, Stop};

/// When the pair tables grow past so many words, they start afresh.
const PAIR_WORDS: usize = 1 << 24;

/// The unmet goals, and the atoms of the relaxed plan that were reached.
type Counts = (u32, u32);

#[derive(Clone, Copy)]
struct Node {
    counts: Counts,
    /// Which of the sets in `WidthSearch::awaited` has the atoms that are still to be reached.
    awaited: u32,
}

/// Successors that are not built yet, by their unmet goals.
#[derive(Default)]
struct Queue {
    buckets: Vec<VecDeque<(StateNumber, OperatorId)>>,
    least: usize,
}

impl Queue {
    #[inline]
    fn push(&mut self, unmet: usize, entry: (StateNumber, OperatorId)) {
        self.buckets.resize_with(self.buckets.len().max(unmet + 1), VecDeque::new);
        self.buckets[unmet].push_back(entry);
        self.least = self.least.min(unmet);
    }

    fn pop(&mut self) -> Option<(StateNumber, OperatorId)> {
        while self.buckets.get(self.least)?.is_empty() {
            self.least += 1;
        }
        self.buckets[self.least].pop_front()
    }
}

/// For each partition and atom, the atoms that it has been true with.
#[derive(Default)]
struct PairTables {
    /// Where each atom's row starts in `rows`, plus 1.
    starts: FxHashMap<Counts, Vec<u32>>,
    rows: Vec<Word>,
}

impl PairTables {
    /// Records the pairs that have an atom which the parent lacks, and tells whether one is new.
    fn insert(
        &mut self,
        counts: Counts,
        state: &[Word],
        parent: &[Word],
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let words = state.len();
        if self.rows.len() + self.starts.len() * 32 * words > PAIR_WORDS {
            *self = Self::default();
        }
        let starts = self.starts.entry(counts).or_insert_with(|| vec![0; 64 * words]);
        let mut is_novel = false;
        for atom in (0..words).flat_map(|place| bits::ones_in(place, state[place] & !parent[place]))
        {
            monitor.spend(2 + words / 16)?;
            if starts[atom] == 0 {
                starts[atom] = self.rows.len() as u32 + 1;
                self.rows.resize(self.rows.len() + words, 0);
            }
            is_novel |= bits::absorb(&mut self.rows[starts[atom] as usize - 1..][..words], state);
        }
        Ok(is_novel)
    }
}

pub(super) struct WidthSearch {
    tree: SearchTree,
    nodes: Vec<Node>,
    /// Sets of atoms, laid end to end.
    awaited: Vec<Word>,
    /// The successors of novelty 1, those that may have novelty 2, and the others.
    queues: [Queue; 3],
    atom_tables: FxHashMap<Counts, Vec<Word>>,
    pair_tables: PairTables,
    /// The atoms that the goal wants false, and those that it wants true.
    goal: [Vec<Word>; 2],
    state: Vec<Word>,
    successor: Vec<Word>,
    applicable: Vec<OperatorId>,
}

impl WidthSearch {
    pub fn new(start: &[Word], guidance: &Guidance) -> Self {
        let mut goal = [vec![0; start.len()], vec![0; start.len()]];
        for literal in &guidance.transitions.task.goal {
            bits::insert(&mut goal[usize::from(literal.is_positive())], literal.atom());
        }
        Self {
            tree: SearchTree::new(start.len()),
            nodes: Vec::new(),
            awaited: vec![0; start.len()],
            queues: Default::default(),
            atom_tables: FxHashMap::default(),
            pair_tables: PairTables::default(),
            goal,
            state: start.to_vec(),
            successor: start.to_vec(),
            applicable: Vec::new(),
        }
    }

    fn set(&self, number: u32) -> &[Word] {
        &self.awaited[number as usize * self.state.len()..][..self.state.len()]
    }

    /// The counts of a successor of `parent`.
    #[inline]
    fn counts(&self, parent: Node, state: &[Word]) -> Counts {
        let (mut unmet, mut reached) = (0, parent.counts.1);
        let wanted = self.goal[0].iter().zip(&self.goal[1]);
        for ((word, awaited), (wanted_false, wanted_true)) in
            state.iter().zip(self.set(parent.awaited)).zip(wanted)
        {
            let (wrong, hits) = (word & wanted_false | !word & wanted_true, word & awaited);
            if wrong | hits != 0 {
                unmet += wrong.count_ones();
                reached += hits.count_ones();
            }
        }
        (unmet, if unmet < parent.counts.0 { 0 } else { reached })
    }

    /// Expands the next successor, unless it is a known state or has to wait in the last queue.
    pub fn step(
        &mut self,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<Status<Vec<OperatorId>>, Stop> {
        if self.nodes.is_empty() {
            self.tree.insert(&self.state, 0, &[])?;
            return self.expand(0, Node { counts: (u32::MAX, 0), awaited: 0 }, guidance, monitor);
        }
        let Some((queue, (parent, operator))) =
            (0..3).find_map(|queue| Some((queue, self.queues[queue].pop()?)))
        else {
            return Ok(Status::Exhausted);
        };
        monitor.spend(6 + self.state.len() / 8)?;
        self.state.copy_from_slice(self.tree.states.get(parent));
        guidance.transitions.apply(operator, &mut self.state, monitor)?;
        let before = self.nodes[parent as usize];
        if queue == 1 {
            let counts = self.counts(before, &self.state);
            if !self.pair_tables.insert(
                counts,
                &self.state,
                self.tree.states.get(parent),
                monitor,
            )? {
                self.queues[2].push(counts.0 as usize, (parent, operator));
                return Ok(Status::Searching);
            }
        }
        match self.tree.insert(&self.state, parent, &[operator])? {
            Some(number) => self.expand(number, before, guidance, monitor),
            None => Ok(Status::Searching),
        }
    }

    fn expand(
        &mut self,
        number: StateNumber,
        parent: Node,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<Status<Vec<OperatorId>>, Stop> {
        let Guidance { transitions, ff, .. } = guidance;
        let (words, counts) = (self.state.len(), self.counts(parent, &self.state));
        if counts.0 == 0 {
            return Ok(Status::Solved(self.tree.path(number)));
        }
        monitor.count_expanded();
        let mut node = Node { counts, ..parent };
        let (start, achieves_goal) = (self.awaited.len(), counts.0 < parent.counts.0);
        if achieves_goal {
            if ff.evaluate(&self.state, monitor)?.is_none() {
                self.nodes.push(node);
                return Ok(Status::Searching);
            }
            self.awaited.resize(start + words, 0);
            for literal in ff.achieved.iter().map(|&proposition| Literal(proposition)) {
                if literal.is_positive() && literal.atom() < transitions.task.atoms() {
                    bits::insert(&mut self.awaited[start..], literal.atom());
                }
            }
        } else if counts.1 > parent.counts.1 {
            self.awaited.extend_from_within(
                parent.awaited as usize * words..(parent.awaited as usize + 1) * words,
            );
            self.awaited[start..]
                .iter_mut()
                .zip(&self.state)
                .for_each(|(awaited, word)| *awaited &= !word);
        }
        if self.awaited.len() > start {
            node.awaited = (start / words) as u32;
        }
        self.nodes.push(node);

        transitions.applicable(&self.state, &mut self.applicable, monitor)?;
        for place in 0..self.applicable.len() {
            let operator = self.applicable[place];
            monitor.count_generated();
            monitor.spend(2 + words / 8)?;
            self.successor.copy_from_slice(&self.state);
            transitions.apply(operator, &mut self.successor, monitor)?;
            let counts = self.counts(node, &self.successor);
            let seen = self.atom_tables.entry(counts).or_insert_with(|| vec![0; words]);
            let is_novel = bits::absorb(seen, &self.successor) || counts.0 == 0;
            self.queues[usize::from(!is_novel)].push(counts.0 as usize, (number, operator));
        }
        Ok(Status::Searching)
    }
}
