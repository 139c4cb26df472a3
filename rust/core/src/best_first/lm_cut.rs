//! The LM-cut heuristic (Helmert and Domshlak, ICAPS 2009), which never overestimates.
//!
//! ```text
//! while the goal costs more than 0, where a body costs as much as its dearest part:
//!     zone = the propositions that lead to the goal for free, each as the dearest part of a body
//!     cut = the rules that lead into the zone, from a dearest part that is reached outside it
//!     add the least cost in the cut to the estimate, and take it off every rule in the cut
//! ```
//!
//! Every plan has an operator of each cut, and no cost is counted twice. A successor can start from
//! its parent's cuts, all but those with the operator that led to it (Pommerening and Helmert,
//! ICAPS 2013). Few are then left to find.

use super::cost_queue::CostQueue;
use super::relaxation::{Proposition, Relaxation, RuleId, Weights};
use crate::ground::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result, Word};

const UNREACHED: u32 = u32::MAX;
/// No weight is above this, and sums are capped at it, so that none overflows.
pub(super) const HIGHEST_WEIGHT: u32 = 1 << 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zone {
    Neither,
    NearStart,
    NearGoal,
}

/// How far the exploration has come with a rule.
#[derive(Clone, Copy)]
struct Firing {
    /// The parts of its body that are not reached.
    waiting: u32,
    /// The dearest part, once all are.
    dearest: Proposition,
    /// What the cuts have left of its cost.
    cost: u32,
}

pub(super) struct LmCut {
    relaxation: Relaxation,
    /// By proposition: the rules whose bodies have it, and those whose heads do.
    readers: Lists<RuleId>,
    achievers: Lists<RuleId>,
    /// The literals that some body has.
    read: Vec<Literal>,
    /// Those of them that hold, and a proposition that always does.
    start: Vec<Proposition>,
    fresh_rules: Vec<Firing>,
    rules: Vec<Firing>,
    costs: Vec<u32>,
    zones: Vec<Zone>,
    queue: CostQueue,
    pending: Vec<Proposition>,
    /// Those of the last parent, and what each counts for.
    cuts: Lists<RuleId>,
    cut_costs: Vec<u32>,
    /// The steps that the monitor has not been told of.
    steps: usize,
}

impl LmCut {
    pub fn new(
        task: &GroundTask,
        weight: &dyn Fn(OperatorId) -> u32,
        monitor: &Monitor,
    ) -> Result<Self> {
        let weights = Weights { of: weight, shares_rules: false };
        let relaxation = Relaxation::new(task, weights, monitor)?;
        let Relaxation { propositions: always, ref bodies, ref heads, ref goal, .. } = relaxation;
        monitor.spend(bodies.items().len() + heads.items().len())?;
        let parts = (0..).zip(bodies.iter()).flat_map(|(rule, body)| {
            let parts = body.iter().map(|&part| part as usize);
            parts.chain(body.is_empty().then_some(always)).map(move |part| (part, rule))
        });
        let readers = Lists::grouped(always + 1, parts);
        let mut is_read = Vec::from_iter(readers.iter().map(|rules| !rules.is_empty()));
        goal.iter().for_each(|&part| is_read[part as usize] = true);
        let fresh = |(body, &cost): (&[_], _)| Firing {
            waiting: body.len().max(1) as u32,
            dearest: 0,
            cost,
        };
        Ok(Self {
            achievers: heads.inverted(always + 1, |head| head as usize),
            read: (0..2 * task.atoms() as u32)
                .map(Literal)
                .filter(|l| is_read[l.index()])
                .collect(),
            start: vec![always as Proposition],
            fresh_rules: bodies.iter().zip(&relaxation.costs).map(fresh).collect(),
            rules: Vec::new(),
            costs: vec![UNREACHED; always + 1],
            zones: vec![Zone::Neither; always + 1],
            queue: CostQueue::new(),
            pending: Vec::new(),
            cuts: Lists::default(),
            cut_costs: Vec::new(),
            steps: 0,
            readers,
            relaxation,
        })
    }

    /// A lower bound on the weight of a plan from the state. `None` if that is at least the
    /// `ceiling`. A state that is `after` an operator is a successor of the last one that was not.
    pub fn evaluate(
        &mut self,
        state: &[Word],
        after: Option<OperatorId>,
        ceiling: u32,
        monitor: &Monitor,
    ) -> Result<Option<u32>> {
        self.rules.clone_from(&self.fresh_rules);
        let mut estimate = self.inherit(after);
        if estimate < ceiling {
            self.start.truncate(1);
            self.start.extend(self.read.iter().filter(|l| l.holds(state)).map(|l| l.0));
            self.costs.fill(UNREACHED);
            self.queue.clear();
            (0..self.start.len()).for_each(|place| self.offer(self.start[place], 0));
            self.explore(true);
        }
        let mut cut = Vec::new();
        loop {
            self.steps += (self.rules.len() + self.costs.len()) / 16;
            monitor.spend(1 + std::mem::take(&mut self.steps) / 8)?;
            let goal = self.dearest_of(&self.relaxation.goal);
            let left = goal.map_or(0, |goal| self.costs[goal as usize]);
            if estimate.saturating_add(left) >= ceiling {
                return Ok(None);
            }
            let Some(goal) = goal.filter(|_| left > 0) else { return Ok(Some(estimate)) };
            self.find_cut(goal, &mut cut);
            let costs = cut.iter().map(|&rule| self.rules[rule as usize].cost);
            let least = costs.min().expect("some rule leads from the start toward the goal");
            estimate += least;
            if after.is_none() {
                self.cuts.push(cut.iter().copied())?;
                self.cut_costs.push(least);
            }
            self.queue.clear();
            for &rule in &cut {
                self.rules[rule as usize].cost -= least;
                self.fire(rule);
            }
            self.explore(false);
        }
    }

    /// Takes over the parent's cuts that the operator is not in, and gives what they count for.
    fn inherit(&mut self, after: Option<OperatorId>) -> u32 {
        let Some(operator) = after else {
            self.cuts.clear();
            self.cut_costs.clear();
            return 0;
        };
        let mut estimate = 0;
        for (cut, &cost) in self.cuts.iter().zip(&self.cut_costs) {
            if cut.iter().all(|&rule| self.relaxation.owners[rule as usize] != operator) {
                cut.iter().for_each(|&rule| self.rules[rule as usize].cost -= cost);
                estimate += cost;
            }
        }
        self.steps += self.cuts.items().len() / 2;
        estimate
    }

    fn dearest_of(&self, body: &[Proposition]) -> Option<Proposition> {
        body.iter().copied().max_by_key(|&part| self.costs[part as usize])
    }

    fn offer(&mut self, proposition: Proposition, cost: u32) {
        if cost < self.costs[proposition as usize] {
            self.costs[proposition as usize] = cost;
            self.queue.push(cost, proposition);
        }
    }

    /// Offers the heads of a rule whose body is reached.
    fn fire(&mut self, rule: RuleId) {
        if let Some(dearest) = self.dearest_of(&self.relaxation.bodies[rule]) {
            self.rules[rule as usize].dearest = dearest;
        }
        let Firing { dearest, cost, .. } = self.rules[rule as usize];
        let cost = (self.costs[dearest as usize] + cost).min(HIGHEST_WEIGHT);
        let heads = self.relaxation.heads.range(rule);
        self.steps += 6 + heads.len();
        heads.for_each(|item| self.offer(self.relaxation.heads.items()[item], cost));
    }

    /// Passes on the costs in the queue. Unless they are the `first`, they only replace higher
    /// ones.
    fn explore(&mut self, is_first: bool) {
        let mut batch = std::mem::take(&mut self.pending);
        while let Some(cost) = self.queue.pop(&mut batch) {
            for &part in &batch {
                if self.costs[part as usize] < cost {
                    continue;
                }
                self.steps += 8 + self.readers[part].len();
                for item in self.readers.range(part) {
                    let rule = self.readers.items()[item];
                    let firing = &mut self.rules[rule as usize];
                    if is_first {
                        (firing.waiting, firing.dearest) = (firing.waiting - 1, part);
                    }
                    if firing.waiting == 0 && firing.dearest == part {
                        self.fire(rule);
                    }
                }
            }
        }
        self.pending = batch;
    }

    fn find_cut(&mut self, goal: Proposition, cut: &mut Vec<RuleId>) {
        let Self { relaxation, readers, achievers, rules, zones, pending, steps, .. } = self;
        zones.fill(Zone::Neither);
        pending.push(goal);
        while let Some(head) = pending.pop() {
            if std::mem::replace(&mut zones[head as usize], Zone::NearGoal) == Zone::Neither {
                *steps += 2 + achievers[head].len();
                let firings = achievers[head].iter().map(|&rule| rules[rule as usize]);
                pending.extend(firings.filter(|f| f.waiting + f.cost == 0).map(|f| f.dearest));
            }
        }
        cut.clear();
        pending.extend(&self.start);
        pending.iter().for_each(|&part| zones[part as usize] = Zone::NearStart);
        while let Some(part) = pending.pop() {
            *steps += 4 + readers[part].len();
            for &rule in &readers[part] {
                let Firing { waiting, dearest, .. } = rules[rule as usize];
                if waiting > 0 || dearest != part {
                    continue;
                }
                let heads = &relaxation.heads[rule];
                *steps += 4 + heads.len();
                if heads.iter().any(|&head| zones[head as usize] == Zone::NearGoal) {
                    cut.push(rule);
                    continue;
                }
                for &head in heads {
                    let zone = std::mem::replace(&mut zones[head as usize], Zone::NearStart);
                    pending.extend((zone == Zone::Neither).then_some(head));
                }
            }
        }
    }
}
