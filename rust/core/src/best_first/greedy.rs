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

use super::Guidance;
use super::lookahead::look_ahead;
use super::open_lists::OpenLists;
use super::tree::{SearchTree, Status};
use crate::bits::{self, Word};
use crate::ground::{OperatorId, StateNumber};
use crate::monitor::{Monitor, Stop};
use crate::random::Random;

const ALL_BY_FF: usize = 0;
const PREFERRED_BY_FF: usize = 1;
const PREFERRED_BY_LANDMARKS: usize = 2;
const ALL_BY_NOVELTY: usize = 3;
const ALL_AT_RANDOM: usize = 4;
/// What a new best estimate earns the preferred queues.
const BOOST: i64 = 1000;

pub(super) struct GreedySearch {
    looks_ahead: bool,
    random: Random,
    tree: SearchTree,
    open: OpenLists,
    /// By state: its past landmarks, laid end to end, and its number of steps from the start.
    past_landmarks: Vec<Word>,
    depths: Vec<u32>,
    /// By landmark count: the atoms that have been true in a state with that count.
    seen: Vec<Vec<Word>>,
    /// The least FF value and landmark count so far.
    best: [u32; 2],
    /// The state to visit next: its atoms, its past landmarks, and the way from its parent.
    state: Vec<Word>,
    past: Vec<Word>,
    parent: StateNumber,
    steps: Vec<OperatorId>,
    applicable: Vec<OperatorId>,
    preferred: Vec<OperatorId>,
}

impl GreedySearch {
    pub fn new(start: &[Word], guidance: &Guidance, looks_ahead: bool) -> Self {
        Self {
            looks_ahead,
            random: Random::new(1),
            tree: SearchTree::new(start.len()),
            open: OpenLists::new(ALL_AT_RANDOM, Random::new(1)),
            past_landmarks: Vec::new(),
            depths: Vec::new(),
            seen: Vec::new(),
            best: [u32::MAX; 2],
            state: start.to_vec(),
            past: vec![0; guidance.landmarks.words()],
            parent: 0,
            steps: Vec::new(),
            applicable: Vec::new(),
            preferred: Vec::new(),
        }
    }

    /// Visits one state, and picks the next.
    pub fn step(
        &mut self,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<Status<Vec<OperatorId>>, Stop> {
        monitor.count_generated();
        monitor.spend(8 + self.state.len() / 8)?;
        if let Some(number) = self.tree.insert(&self.state, self.parent, &self.steps)? {
            if guidance.transitions.task.is_goal(&self.state) {
                return Ok(Status::Solved(self.tree.path(number)));
            }
            if self.expand(number, guidance, monitor)? && self.looks_ahead {
                self.go_to(number);
                let Guidance { ff, transitions, .. } = guidance;
                look_ahead(&ff.steps, transitions, &mut self.state, &mut self.steps, monitor)?;
                if self.steps.len() > 1 {
                    self.note_landmarks_on_the_way(guidance, monitor)?;
                    return Ok(Status::Searching);
                }
            }
        }
        let Some((parent, operator)) = self.open.pop() else {
            return Ok(Status::Exhausted);
        };
        self.go_to(parent);
        guidance.transitions.apply(operator, &mut self.state, monitor)?;
        self.steps.push(operator);
        Ok(Status::Searching)
    }

    fn go_to(&mut self, parent: StateNumber) {
        let words = self.past.len();
        self.state.copy_from_slice(self.tree.states.get(parent));
        self.past.copy_from_slice(&self.past_landmarks[parent as usize * words..][..words]);
        self.parent = parent;
        self.steps.clear();
    }

    fn note_landmarks_on_the_way(
        &mut self,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        self.state.copy_from_slice(self.tree.states.get(self.parent));
        for &operator in &self.steps {
            guidance.transitions.apply(operator, &mut self.state, monitor)?;
            guidance.landmarks.advance(&self.state, &mut self.past, monitor)?;
        }
        Ok(())
    }

    /// Queues the successors of a new state, and tells whether it is no dead end.
    fn expand(
        &mut self,
        number: StateNumber,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let Guidance { transitions, ff, landmarks, .. } = guidance;
        let depth = self
            .depths
            .get(self.parent as usize)
            .map_or(0, |depth| depth + self.steps.len() as u32);
        self.depths.push(depth);
        landmarks.advance(&self.state, &mut self.past, monitor)?;
        self.past_landmarks.extend(&self.past);
        monitor.count_expanded();
        let Some(ff_value) = ff.evaluate(&self.state, monitor)? else {
            return Ok(false);
        };
        let count = landmarks.estimate(&self.past, monitor)?;
        if ff_value < self.best[0] || count < self.best[1] {
            self.best = [ff_value.min(self.best[0]), count.min(self.best[1])];
            self.open.grant_turns(PREFERRED_BY_FF, BOOST);
            self.open.grant_turns(PREFERRED_BY_LANDMARKS, BOOST);
            monitor.note_estimate(ff_value);
        }
        self.seen.resize(self.seen.len().max(count as usize + 1), Vec::new());
        self.seen[count as usize].resize(self.state.len(), 0);
        let is_novel = bits::absorb(&mut self.seen[count as usize], &self.state);

        self.preferred.clear();
        self.preferred
            .extend(ff.steps.iter().filter(|step| step.cost == 1).map(|step| step.operator));
        self.preferred.retain(|&operator| transitions.is_applicable(operator, &self.state));
        self.preferred.sort_unstable();
        self.preferred.dedup();
        transitions.applicable(&self.state, &mut self.applicable, monitor)?;
        monitor.spend(10 + self.applicable.len() / 4)?;
        self.applicable.retain(|operator| self.preferred.binary_search(operator).is_err());
        if self.looks_ahead {
            self.random.shuffle(&mut self.preferred);
            self.random.shuffle(&mut self.applicable);
        }
        let preferred = self.open.store(&self.preferred)?;
        let all = preferred.start..self.open.store(&self.applicable)?.end;
        let by_novelty = u64::from(!is_novel) << 63 | u64::from(count) << 32 | u64::from(depth);
        self.open.push(ALL_BY_FF, ff_value.into(), number, all.clone());
        self.open.push(PREFERRED_BY_FF, ff_value.into(), number, preferred.clone());
        self.open.push(PREFERRED_BY_LANDMARKS, count.into(), number, preferred);
        if self.looks_ahead {
            self.open.push(
                ALL_AT_RANDOM,
                u64::from(ff_value) << 32 | u64::from(depth),
                number,
                all.clone(),
            );
        }
        self.open.push(ALL_BY_NOVELTY, by_novelty, number, all);
        Ok(true)
    }
}
