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
//!
//! Under a [`Bound`] it is weighted A*, as in LAMA's later iterations. It adds the weight of the
//! way so far to a multiple of each estimate, and drops what costs too much. It has no queue by
//! novelty, and visits a state again if it has come there more cheaply.

use super::guidance::Guidance;
use super::lookahead::look_ahead;
use super::novelty::PartitionedNovelty;
use super::open_lists::OpenLists;
use super::prices::Prices;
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

/// What makes it a search for a cheaper plan.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'a> {
    pub prices: &'a Prices,
    /// What the plan must cost less than. It may fall meanwhile.
    pub cost: &'a dyn Fn() -> u128,
    /// What the estimates are multiplied by, in halves.
    pub greed: u64,
    pub seed: u64,
}

pub(crate) struct GreedySearch<'a> {
    guidance: &'a mut Guidance,
    monitor: &'a Monitor<'a>,
    looks_ahead: bool,
    bound: Option<Bound<'a>>,
    random: Random,
    states: Registry,
    tree: Tree,
    open: OpenLists,
    /// By node of the tree: its state, its past landmarks laid end to end, and the weight of its
    /// way.
    state_numbers: Vec<StateNumber>,
    past_landmarks: Vec<Word>,
    depths: Vec<u32>,
    /// Under a bound: what that way costs, and by state the least that any way has.
    costs: Vec<u128>,
    least_costs: Vec<u128>,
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
            bound: None,
            random: Random::new(1),
            states: Registry::new(start.len()),
            tree: Tree::default(),
            open: OpenLists::new(ALL_AT_RANDOM, Random::new(1)),
            past_landmarks: Vec::new(),
            depths: Vec::new(),
            costs: Vec::new(),
            least_costs: Vec::new(),
            state_numbers: Vec::new(),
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

    pub fn under(self, bound: Bound<'a>) -> Self {
        Self { bound: Some(bound), random: Random::new(bound.seed), ..self }
    }

    /// Makes a node of the state to visit next, unless it is known or costs too much.
    fn admit(&mut self) -> Result<Option<u32>> {
        let (state, is_new) = self.states.insert(&self.state)?;
        if let Some(Bound { prices, cost: bound, .. }) = self.bound {
            let before = self.costs.get(self.parent as usize).unwrap_or(&0);
            let cost = before + prices.of_plan(&self.steps);
            self.least_costs.extend(is_new.then_some(u128::MAX));
            if cost >= bound().min(self.least_costs[state as usize]) {
                return Ok(None);
            }
            self.least_costs[state as usize] = cost;
            self.costs.push(cost);
        } else if !is_new {
            return Ok(None);
        }
        self.state_numbers.push(state);
        self.tree.push(self.parent, &self.steps).map(Some)
    }

    /// A plan, or `None` if there is none.
    pub fn run(mut self) -> Result<Option<Vec<OperatorId>>> {
        loop {
            self.monitor.count_generated();
            self.monitor.spend(8 + self.state.len() / 8)?;
            if let Some(number) = self.admit()? {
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
        self.state.copy_from_slice(self.states.get(self.state_numbers[parent as usize]));
        self.past.copy_from_slice(&self.past_landmarks[parent as usize * words..][..words]);
        self.parent = parent;
        self.steps.clear();
    }

    fn note_landmarks_on_the_way(&mut self) -> Result<()> {
        self.state.copy_from_slice(self.states.get(self.state_numbers[self.parent as usize]));
        for &operator in &self.steps {
            self.guidance.transitions.apply(operator, &mut self.state, self.monitor)?;
            self.guidance.landmarks.advance(&self.state, &mut self.past, self.monitor)?;
        }
        Ok(())
    }

    /// Queues the successors of a new state, and tells whether it is no dead end.
    fn expand(&mut self, number: StateNumber) -> Result<bool> {
        let Guidance { transitions, ff, landmarks, landmark_weight } = self.guidance;
        let weight = |operator: OperatorId| u32::from(ff.weights[operator as usize]);
        let way: u32 = self.steps.iter().copied().map(weight).sum();
        let depth = self.depths.get(self.parent as usize).unwrap_or(&0) + way;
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

        let first = ff.steps.iter().filter(|s| s.cost == ff.weights[s.operator as usize].into());
        let first = first.map(|step| step.operator);
        let mut preferred =
            sorted_set(first.filter(|&o| transitions.is_applicable(o, &self.state)));
        transitions.applicable(&self.state, &mut self.applicable, self.monitor)?;
        self.monitor.spend(10 + self.applicable.len() / 4)?;
        self.applicable.retain(|operator| preferred.binary_search(operator).is_err());
        if self.looks_ahead || self.bound.is_some() {
            self.random.shuffle(&mut preferred);
            self.random.shuffle(&mut self.applicable);
        }
        let preferred = self.open.store(&preferred)?;
        let all = preferred.start..self.open.store(&self.applicable)?.end;
        let by_novelty = u64::from(!is_novel) << 63 | u64::from(count) << 32 | u64::from(depth);
        let key = |estimate: u64| match self.bound {
            Some(bound) => (2 * u64::from(depth) + bound.greed * estimate) << 24 | estimate,
            None => estimate,
        };
        let by_count = u64::from(count) * u64::from(*landmark_weight);
        self.open.push(ALL_BY_FF, key(ff_value.into()), number, all.clone());
        self.open.push(PREFERRED_BY_FF, key(ff_value.into()), number, preferred.clone());
        self.open.push(PREFERRED_BY_LANDMARKS, key(by_count), number, preferred);
        if self.looks_ahead {
            let by_type = u64::from(ff_value) << 32 | u64::from(depth);
            self.open.push(ALL_AT_RANDOM, by_type, number, all.clone());
        }
        if self.bound.is_none() {
            self.open.push(ALL_BY_NOVELTY, by_novelty, number, all);
        }
        Ok(true)
    }
}
