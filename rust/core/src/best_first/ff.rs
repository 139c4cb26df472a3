//! The FF heuristic (Hoffmann and Nebel 2001): the weight of the operators in a plan of the
//! relaxation.
//!
//! Propositions are reached in the order of their additive costs, as in Dijkstra's algorithm, and
//! each remembers the rule that reached it cheapest. The relaxed plan is read back from the goal.

use std::sync::Arc;

use super::cost_queue::CostQueue;
use super::relaxation::{NO_OPERATOR, Proposition, Relaxation, RuleId, Weights};
use crate::ground::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result, Word, bits};

const UNREACHED: u32 = u32::MAX;
/// Additive costs can grow exponentially. Capped here, the sum over a body fits in 24 bits.
const HIGHEST_COST: u32 = 65_000;

/// A step of a relaxed plan.
#[derive(Clone, Copy)]
pub(super) struct RelaxedStep {
    pub achieves: Literal,
    pub operator: OperatorId,
    /// It is the operator's weight if that achieves the literal in the state itself.
    pub cost: u32,
}

#[derive(Clone)]
pub(crate) struct Ff {
    pub(super) relaxation: Arc<Relaxation>,
    /// By operator. None is 0.
    pub(super) weights: Arc<[u8]>,
    /// By proposition: the rules whose bodies have it.
    readers: Arc<Lists<RuleId>>,
    /// By rule: its cost so far, above a low byte that counts the parts that it still waits for.
    /// One addition updates both.
    counters: Vec<u32>,
    initial_counters: Arc<[u32]>,
    bodiless: Vec<RuleId>,
    /// The atoms whose negative literals are read.
    negated: Vec<Word>,
    is_goal: Vec<bool>,
    costs: Vec<u32>,
    /// By proposition: the item of `heads` that reached it.
    supporters: Vec<u32>,
    queue: CostQueue,
    batch: Vec<Proposition>,
    fired: Vec<RuleId>,
    is_counted: Vec<bool>,
    /// The relaxed plan of the state that was last evaluated, and all that it achieves.
    pub(super) steps: Vec<RelaxedStep>,
    pub achieved: Vec<Proposition>,
}

impl Ff {
    /// Every operator counts as 1.
    pub fn new(task: &GroundTask, monitor: &Monitor) -> Result<Self> {
        Self::weighted(task, vec![1; task.operators.len()].into(), monitor)
    }

    pub fn weighted(task: &GroundTask, weights: Arc<[u8]>, monitor: &Monitor) -> Result<Self> {
        let of = &|operator| weights[operator as usize].into();
        let relaxation = Relaxation::new(task, Weights { of, shares_rules: true }, monitor)?;
        let Relaxation { propositions, ref bodies, ref costs, ref goal, .. } = relaxation;
        monitor.spend(bodies.items().len())?;
        let readers = bodies.inverted(propositions, |proposition| proposition as usize);
        let mut is_goal = vec![false; propositions];
        goal.iter().for_each(|&proposition| is_goal[proposition as usize] = true);
        let mut negated = vec![0; task.words()];
        for literal in (0..task.atoms()).map(|atom| Literal::new(atom, false)) {
            let is_read = is_goal[literal.index()] || !readers[literal.0].is_empty();
            bits::assign(&mut negated, literal.atom(), is_read);
        }
        let counter = |(body, &cost): (&[_], &u32)| cost << 8 | body.len() as u32;
        Ok(Self {
            counters: Vec::new(),
            initial_counters: bodies.iter().zip(costs).map(counter).collect(),
            bodiless: (0..bodies.len() as u32).filter(|&rule| bodies[rule].is_empty()).collect(),
            negated,
            is_goal,
            costs: vec![UNREACHED; propositions],
            supporters: vec![0; propositions],
            queue: CostQueue::new(),
            batch: Vec::new(),
            fired: vec![0; bodies.len() + 1],
            is_counted: vec![false; task.operators.len()],
            steps: Vec::new(),
            achieved: Vec::new(),
            weights,
            readers: readers.into(),
            relaxation: relaxation.into(),
        })
    }

    fn start(&mut self, state: &[Word]) {
        self.initial_counters[..].clone_into(&mut self.counters);
        self.costs.fill(UNREACHED);
        self.queue.clear();
        for (place, (&word, &negated)) in state.iter().zip(&self.negated).enumerate() {
            for atom in bits::ones_in(place, word | negated) {
                let literal = Literal::new(atom, word >> (atom % 64) & 1 == 1);
                self.costs[literal.index()] = 0;
                self.queue.push(0, literal.0);
            }
        }
    }

    /// Reaches propositions until so many of the goal's are among them, and tells whether they are.
    fn explore(&mut self, mut goals_left: usize, monitor: &Monitor) -> Result<bool> {
        let (heads, readers) = (&self.relaxation.heads, &*self.readers);
        let Self { queue, batch, .. } = self;
        let (counters, costs, fired) =
            (&mut self.counters[..], &mut self.costs[..], &mut self.fired[..]);
        let mut count = self.bodiless.len();
        fired[..count].copy_from_slice(&self.bodiless);
        let mut steps = (counters.len() + costs.len()) / 8;
        let is_reached = 'search: loop {
            for &rule in &fired[..count] {
                let (cost, range) =
                    ((counters[rule as usize] >> 8).min(HIGHEST_COST), heads.range(rule));
                steps += 2 + 2 * range.len();
                for (item, &head) in (range.start as u32..).zip(&heads.items()[range]) {
                    if cost < costs[head as usize] {
                        costs[head as usize] = cost;
                        self.supporters[head as usize] = item;
                        queue.push(cost, head);
                    }
                }
            }
            let Some(cost) = queue.pop(batch).filter(|_| goals_left > 0) else {
                break goals_left == 0;
            };
            count = 0;
            for &proposition in batch.iter().filter(|&&p| costs[p as usize] == cost) {
                goals_left -= usize::from(self.is_goal[proposition as usize]);
                if goals_left == 0 {
                    break 'search true;
                }
                let rules = &readers[proposition];
                steps += 12 + rules.len();
                // Writing every rule and keeping only some spares a branch that cannot be
                // predicted.
                for &rule in rules {
                    let counter = counters[rule as usize] + (cost << 8) - 1;
                    counters[rule as usize] = counter;
                    fired[count] = rule;
                    count += usize::from(counter & 0xff == 0);
                }
            }
        };
        monitor.spend(4 + steps / 10)?;
        Ok(is_reached)
    }

    /// The estimate, or `None` for a dead end.
    pub fn evaluate(&mut self, state: &[Word], monitor: &Monitor) -> Result<Option<u32>> {
        self.start(state);
        if !self.explore(self.relaxation.goal.len(), monitor)? {
            return Ok(None);
        }
        let Self { relaxation, costs, achieved, steps, is_counted, weights, .. } = self;
        steps.clear();
        achieved.clear();
        // What is in the plan already gets the cost 0, like what needs no plan.
        let mut unexplained = Vec::new();
        let mut require = |propositions: &[Proposition], unexplained: &mut Vec<_>| {
            for &proposition in propositions {
                let cost = std::mem::take(&mut costs[proposition as usize]);
                unexplained.extend((cost > 0).then_some((proposition, cost)));
            }
        };
        require(&relaxation.goal, &mut unexplained);
        let mut estimate = 0;
        while let Some((proposition, cost)) = unexplained.pop() {
            let (rule, operator) =
                relaxation.sources[self.supporters[proposition as usize] as usize];
            require(&relaxation.bodies[rule], &mut unexplained);
            achieved.push(proposition);
            if operator != NO_OPERATOR {
                steps.push(RelaxedStep { achieves: Literal(proposition), operator, cost });
                let is_new = !std::mem::replace(&mut is_counted[operator as usize], true);
                estimate += u32::from(is_new) * u32::from(weights[operator as usize]);
            }
        }
        steps.iter().for_each(|step| is_counted[step.operator as usize] = false);
        monitor.spend(achieved.len())?;
        Ok(Some(estimate))
    }

    /// Reaches all that can be reached from a state while the `banned` literals stay false, and
    /// tells whether the goal is among that. Those literals are false in the state.
    pub fn explore_without(
        &mut self,
        state: &[Word],
        banned: &[Literal],
        monitor: &Monitor,
    ) -> Result<bool> {
        self.start(state);
        // Nothing improves on a cost of 0, so they never enter the queue.
        banned.iter().for_each(|literal| self.costs[literal.index()] = 0);
        self.explore(usize::MAX, monitor)?;
        banned.iter().for_each(|literal| self.costs[literal.index()] = UNREACHED);
        Ok(self.relaxation.goal.iter().all(|&goal| self.costs[goal as usize] != UNREACHED))
    }

    /// Whether the last exploration reached the whole body of a rule.
    pub fn has_fired(&self, rule: RuleId) -> bool {
        self.counters[rule as usize] & 0xff == 0
    }
}
