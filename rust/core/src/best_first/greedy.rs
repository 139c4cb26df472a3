//! Greedy best-first search with deferred evaluation and alternating queues.
//!
//! Source: Corrêa and Seipp, *Alternation-Based Novelty Search*, ICAPS 2025, which adds a novelty
//! queue to LAMA.
//!
//! ```text
//! visit(initial state)
//! while the next queue in turn has a (parent, operator):
//!     visit(the state that the operator leads to)
//!
//! visit(state):
//!     if it was visited before, or FF calls it a dead end: return
//!     if it is a goal: stop with the path to it
//!     queue its applicable operators under its own estimates
//! ```
//!
//! A search that *looks ahead* also visits the state that its relaxed plan leads to, as far as that
//! plan can be followed. It shuffles successors, and has one more queue that samples them evenly by
//! estimate and depth (Xie et al., AAAI 2014), so that it does not retrace the plain search.
//!
//! The first queue gets every operator, and only proven dead ends are dropped. So the search is
//! complete: if the queues run empty, there is no plan.

use super::guidance::Guidance;
use super::lookahead::look_ahead;
use super::novelty::PartitionedNovelty;
use super::open_lists::OpenLists;
use crate::ground::{OperatorId, Registry, StateNumber};
use crate::support::{Monitor, Random, Result, Tree, Word, sorted_set};

const ALL_BY_FF: usize = 0;
const PREFERRED_BY_FF: usize = 1;
const PREFERRED_BY_LANDMARKS: usize = 2;
const ALL_BY_NOVELTY: usize = 3;
const ALL_AT_RANDOM: usize = 4;
/// The turns that a new best estimate earns the preferred queues. More trusts the heuristics
/// longer.
const BOOST: i64 = 1000;

pub(super) struct GreedySearch<'a> {
    guidance: &'a mut Guidance,
    monitor: &'a Monitor<'a>,
    looks_ahead: bool,
    random: Random,
    states: Registry,
    tree: Tree,
    open: OpenLists,
    /// By state: its past landmarks, laid end to end, and its number of steps from the start.
    past_landmarks: Vec<Word>,
    depths: Vec<u32>,
    /// By landmark count.
    novelty: PartitionedNovelty,
    /// The least FF value and landmark count so far.
    best: [u32; 2],
    /// The state to visit next: its atoms, its past landmarks, and the way from its parent.
    state: Vec<Word>,
    past: Vec<Word>,
    parent: StateNumber,
    steps: Vec<OperatorId>,
    applicable: Vec<OperatorId>,
}

impl<'a> GreedySearch<'a> {
    pub fn new(
        start: &[Word],
        guidance: &'a mut Guidance,
        monitor: &'a Monitor,
        looks_ahead: bool,
    ) -> Self {
        Self {
            looks_ahead,
            random: Random::new(1),
            states: Registry::new(start.len()),
            tree: Tree::default(),
            open: OpenLists::new(ALL_AT_RANDOM, Random::new(1)),
            past_landmarks: Vec::new(),
            depths: Vec::new(),
            novelty: PartitionedNovelty::default(),
            best: [u32::MAX; 2],
            state: start.to_vec(),
            past: vec![0; guidance.landmarks.words()],
            parent: 0,
            steps: Vec::new(),
            applicable: Vec::new(),
            guidance,
            monitor,
        }
    }

    /// A plan, or `None` if there is none.
    pub fn run(mut self) -> Result<Option<Vec<OperatorId>>> {
        loop {
            self.monitor.count_generated();
            self.monitor.spend(8 + self.state.len() / 8)?;
            if let (number, true) = self.states.insert(&self.state)? {
                self.tree.push(self.parent, &self.steps)?;
                if self.guidance.transitions.task.is_goal(&self.state) {
                    return Ok(Some(self.tree.path(number).concat()));
                }
                if self.expand(number)? && self.looks_ahead {
                    self.go_to(number);
                    self.steps = look_ahead(self.guidance, &mut self.state, self.monitor)?;
                    if self.steps.len() > 1 {
                        self.note_landmarks_on_the_way()?;
                        continue;
                    }
                }
            }
            let Some((parent, operator)) = self.open.pop() else { return Ok(None) };
            self.go_to(parent);
            self.guidance.transitions.apply(operator, &mut self.state, self.monitor)?;
            self.steps.push(operator);
        }
    }

    fn go_to(&mut self, parent: StateNumber) {
        let words = self.past.len();
        self.state.copy_from_slice(self.states.get(parent));
        self.past.copy_from_slice(&self.past_landmarks[parent as usize * words..][..words]);
        self.parent = parent;
        self.steps.clear();
    }

    fn note_landmarks_on_the_way(&mut self) -> Result<()> {
        self.state.copy_from_slice(self.states.get(self.parent));
        for &operator in &self.steps {
            self.guidance.transitions.apply(operator, &mut self.state, self.monitor)?;
            self.guidance.landmarks.advance(&self.state, &mut self.past, self.monitor)?;
        }
        Ok(())
    }

    /// Queues the successors of a new state, and tells whether it is no dead end.
    fn expand(&mut self, number: StateNumber) -> Result<bool> {
        let Guidance { transitions, ff, landmarks, .. } = self.guidance;
        let depth = self.depths.get(self.parent as usize).unwrap_or(&0) + self.steps.len() as u32;
        self.depths.push(depth);
        landmarks.advance(&self.state, &mut self.past, self.monitor)?;
        self.past_landmarks.extend(&self.past);
        self.monitor.count_expanded();
        let Some(ff_value) = ff.evaluate(&self.state, self.monitor)? else {
            return Ok(false);
        };
        let count = landmarks.estimate(&self.past, self.monitor)?;
        if ff_value < self.best[0] || count < self.best[1] {
            self.best = [ff_value.min(self.best[0]), count.min(self.best[1])];
            self.open.grant_turns(PREFERRED_BY_FF, BOOST);
            self.open.grant_turns(PREFERRED_BY_LANDMARKS, BOOST);
            self.monitor.note_estimate(ff_value);
        }
        let is_novel = self.novelty.insert_atoms((count, 0), &self.state);

        let first = ff.steps.iter().filter(|step| step.cost == 1).map(|step| step.operator);
        let mut preferred =
            sorted_set(first.filter(|&o| transitions.is_applicable(o, &self.state)));
        transitions.applicable(&self.state, &mut self.applicable, self.monitor)?;
        self.monitor.spend(10 + self.applicable.len() / 4)?;
        self.applicable.retain(|operator| preferred.binary_search(operator).is_err());
        if self.looks_ahead {
            self.random.shuffle(&mut preferred);
            self.random.shuffle(&mut self.applicable);
        }
        let preferred = self.open.store(&preferred)?;
        let all = preferred.start..self.open.store(&self.applicable)?.end;
        let by_novelty = u64::from(!is_novel) << 63 | u64::from(count) << 32 | u64::from(depth);
        self.open.push(ALL_BY_FF, ff_value.into(), number, all.clone());
        self.open.push(PREFERRED_BY_FF, ff_value.into(), number, preferred.clone());
        self.open.push(PREFERRED_BY_LANDMARKS, count.into(), number, preferred);
        if self.looks_ahead {
            let by_type = u64::from(ff_value) << 32 | u64::from(depth);
            self.open.push(ALL_AT_RANDOM, by_type, number, all.clone());
        }
        self.open.push(ALL_BY_NOVELTY, by_novelty, number, all);
        Ok(true)
    }
}
