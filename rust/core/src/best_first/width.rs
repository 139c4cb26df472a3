//! Best-first width search on the ground task: BFWS(f5) of Lipovetzky and Geffner, AAAI 2017.
//!
//! A node has two counts: its unmet goals, and how many atoms of the last relaxed plan its path has
//! made true. Novelty is measured among the nodes with the same counts. The search expands the
//! nodes of novelty 1 before those of novelty 2, and within each those with fewer unmet goals. It
//! computes a relaxed plan only where a goal is achieved, so a node costs far less than in the
//! greedy search. Nodes of greater novelty come last, so none is lost.

use std::collections::VecDeque;

use super::guidance::Guidance;
use super::novelty::PartitionedNovelty;
use crate::ground::{Literal, OperatorId, Registry, StateNumber};
use crate::support::{Monitor, Result, Tree, Word, bits};

/// The unmet goals, and the atoms of the relaxed plan that were reached.
type Counts = (u32, u32);

#[derive(Clone, Copy)]
struct Record {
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

pub(super) struct WidthSearch<'a> {
    guidance: &'a mut Guidance,
    monitor: &'a Monitor<'a>,
    states: Registry,
    tree: Tree,
    records: Vec<Record>,
    /// Sets of atoms, laid end to end.
    awaited: Vec<Word>,
    /// The successors of novelty 1, those that may have novelty 2, and the others.
    queues: [Queue; 3],
    novelty: PartitionedNovelty,
    /// The atoms that the goal wants false, and those that it wants true.
    goal: [Vec<Word>; 2],
    state: Vec<Word>,
    successor: Vec<Word>,
    applicable: Vec<OperatorId>,
}

impl<'a> WidthSearch<'a> {
    pub fn new(start: &[Word], guidance: &'a mut Guidance, monitor: &'a Monitor) -> Self {
        let mut goal = [vec![0; start.len()], vec![0; start.len()]];
        for literal in &guidance.transitions.task.goal {
            bits::insert(&mut goal[usize::from(literal.is_positive())], literal.atom());
        }
        Self {
            states: Registry::new(start.len()),
            tree: Tree::default(),
            records: Vec::new(),
            awaited: vec![0; start.len()],
            queues: Default::default(),
            novelty: PartitionedNovelty::default(),
            goal,
            state: start.to_vec(),
            successor: start.to_vec(),
            applicable: Vec::new(),
            guidance,
            monitor,
        }
    }

    fn set(&self, number: u32) -> &[Word] {
        &self.awaited[number as usize * self.state.len()..][..self.state.len()]
    }

    /// The counts of a successor of `parent`.
    fn counts(&self, parent: Record, state: &[Word]) -> Counts {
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

    /// A plan, or `None` if there is none.
    pub fn run(mut self) -> Result<Option<Vec<OperatorId>>> {
        let (mut parent, mut edge, mut before) =
            (0, None, Record { counts: (u32::MAX, 0), awaited: 0 });
        loop {
            if let (number, true) = self.states.insert(&self.state)? {
                self.tree.push(parent, edge.as_slice())?;
                let counts = self.counts(before, &self.state);
                if counts.0 == 0 {
                    return Ok(Some(self.tree.path(number).concat()));
                }
                self.expand((number, counts), before)?;
            }
            let Some(next) = self.pop()? else { return Ok(None) };
            (parent, edge, before) = (next.0, Some(next.1), self.records[next.0 as usize]);
        }
    }

    /// Builds the next successor as `self.state`. Those without a new pair go to the last queue.
    fn pop(&mut self) -> Result<Option<(StateNumber, OperatorId)>> {
        while let Some((queue, entry)) = (0..3).find_map(|q| Some((q, self.queues[q].pop()?))) {
            self.monitor.spend(6 + self.state.len() / 8)?;
            let parent = self.states.get(entry.0);
            self.state.copy_from_slice(parent);
            self.guidance.transitions.apply(entry.1, &mut self.state, self.monitor)?;
            if queue != 1 {
                return Ok(Some(entry));
            }
            let counts = self.counts(self.records[entry.0 as usize], &self.state);
            if self.novelty.insert_pairs(counts, (&self.state, parent), self.monitor)? {
                return Ok(Some(entry));
            }
            self.queues[2].push(counts.0 as usize, entry);
        }
        Ok(None)
    }

    fn expand(&mut self, (number, counts): (StateNumber, Counts), parent: Record) -> Result<()> {
        let words = self.state.len();
        self.monitor.count_expanded();
        let mut node = Record { counts, ..parent };
        let (start, achieves_goal) = (self.awaited.len(), counts.0 < parent.counts.0);
        if achieves_goal {
            if self.guidance.ff.evaluate(&self.state, self.monitor)?.is_none() {
                self.records.push(node);
                return Ok(());
            }
            self.awaited.resize(start + words, 0);
            let atoms = self.guidance.transitions.task.atoms();
            let achieved = self.guidance.ff.achieved.iter().map(|&each| Literal(each));
            for literal in achieved.filter(|each| each.is_positive() && each.atom() < atoms) {
                bits::insert(&mut self.awaited[start..], literal.atom());
            }
        } else if counts.1 > parent.counts.1 {
            let old = parent.awaited as usize * words;
            self.awaited.extend_from_within(old..old + words);
            let words = self.awaited[start..].iter_mut().zip(&self.state);
            words.for_each(|(awaited, word)| *awaited &= !word);
        }
        if self.awaited.len() > start {
            node.awaited = (start / words) as u32;
        }
        self.records.push(node);

        self.guidance.transitions.applicable(&self.state, &mut self.applicable, self.monitor)?;
        for place in 0..self.applicable.len() {
            let operator = self.applicable[place];
            self.monitor.count_generated();
            self.monitor.spend(2 + words / 8)?;
            self.successor.copy_from_slice(&self.state);
            self.guidance.transitions.apply(operator, &mut self.successor, self.monitor)?;
            let counts = self.counts(node, &self.successor);
            let is_novel = self.novelty.insert_atoms(counts, &self.successor) || counts.0 == 0;
            self.queues[usize::from(!is_novel)].push(counts.0 as usize, (number, operator));
        }
        Ok(())
    }
}
