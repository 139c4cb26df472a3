//! The searches for a cheaper plan that need the whole task grounded.

use super::elimination::Numbers;
use super::incumbent::Incumbent;
use super::neighbourhood::Neighbourhood;
use crate::best_first::{Bound, GreedySearch, Guidance, Prices, a_star};
use crate::ground::{Actions, ground};
use crate::support::{Monitor, Random, Result};
use crate::task::Task;

/// The greed of each run, and whether it is under the bound. One that is not can come by quite
/// another plan, which may be the cheaper once it is shortened.
const RUNS: [(u64, bool); 8] = [
    (1000, false),
    (10, true),
    (10, false),
    (6, true),
    (1000, false),
    (4, true),
    (3, true),
    (2, true),
];
/// The work of a run at first. It doubles each time that none of those has found a cheaper plan.
const FIRST_EFFORT: usize = 1_000_000;

pub(super) struct Whole<'a> {
    guidance: Guidance,
    prices: Prices,
    incumbent: &'a Incumbent,
}

impl<'a> Whole<'a> {
    pub fn new(
        (task, guidance): (&Task, Option<&Guidance>),
        incumbent: &'a Incumbent,
        monitor: &Monitor,
    ) -> Result<Self> {
        let guidance = match guidance {
            Some(guidance) => guidance.clone(),
            None => Guidance::new(
                ground(task, Actions::All, monitor)?.expect("it has a plan"),
                monitor,
            )?,
        };
        let cost = |label: &[u32]| incumbent.costs.of(label);
        let prices = Prices::new(&guidance.transitions.task, cost, monitor)?;
        Ok(Self { guidance, prices, incumbent })
    }

    /// It ends once the best plan is proved to be the cheapest.
    pub fn prove(&self, monitor: &Monitor) -> Result<()> {
        let transitions = &mut self.guidance.transitions.clone();
        if let Some(plan) = a_star(transitions, &self.prices, &|| self.incumbent.cost(), monitor)? {
            self.incumbent.offer(transitions.task.labels_of(&plan), monitor);
        }
        Ok(())
    }

    /// So does this, but that takes all states.
    pub fn search_around(&self, monitor: &Monitor) -> Result<()> {
        let transitions = &mut self.guidance.transitions.clone();
        let numbers = Numbers::new(&self.guidance.transitions.task, monitor)?;
        let cost = &|operator| self.prices.of(operator);
        let mut around = Neighbourhood::new(&transitions.initial_state(), cost, monitor)?;
        loop {
            let old = numbers.of(&self.incumbent.best().actions);
            let mut plan = old.clone();
            let is_cheapest = around.improve(&mut plan, transitions)?;
            if plan != old || is_cheapest {
                self.incumbent.offer_shortened(&mut plan, transitions, monitor)?;
            }
            if is_cheapest {
                return Ok(());
            }
        }
    }

    /// Restarting weighted A* (Richter, Thayer and Ruml, ICAPS 2010). It ends only by a limit.
    pub fn restart(&self, random: &mut Random, monitor: &Monitor) -> Result<()> {
        let Self { ref prices, incumbent, .. } = *self;
        let (mut weighted, mut plain) = (self.guidance.clone(), self.guidance.clone());
        weighted.weigh(prices, incumbent.best().typical_cost(), monitor)?;
        let (start, mut effort) = (&plain.transitions.initial_state(), FIRST_EFFORT);
        loop {
            let before = incumbent.cost();
            for (place, (greed, is_bounded)) in RUNS.into_iter().enumerate() {
                let guidance = if place == 0 { &mut plain } else { &mut weighted };
                let cost = &|| if is_bounded { incumbent.cost() } else { u128::MAX };
                let bound = Bound { prices, cost, greed, seed: random.seed() };
                let search = GreedySearch::new(start, guidance, monitor, false).under(bound);
                if let Some(Some(plan)) = &mut monitor.within(effort, || search.run())? {
                    incumbent.offer_shortened(plan, &mut guidance.transitions, monitor)?;
                }
            }
            effort = effort.saturating_mul(if incumbent.cost() < before { 1 } else { 2 });
        }
    }
}
