//! What the operators of a ground task cost.

use crate::ground::{GroundTask, OperatorId};
use crate::support::{Monitor, Result};

/// So many units of weight make a typical cost. More would tell finer differences, and leave less
/// room for the dear operators.
const TYPICAL_WEIGHT: u128 = 8;

pub(crate) struct Prices {
    costs: Vec<u128>,
    /// The greatest that all have in common, and at least 1.
    pub(super) divisor: u128,
}

impl Prices {
    pub fn new(
        task: &GroundTask,
        cost: impl Fn(&[u32]) -> u128,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (mut costs, mut divisor) = (Vec::new(), 0);
        for label in task.operators.labels.iter() {
            monitor.spend(2)?;
            let mut rest = cost(label);
            costs.push(rest);
            while rest != 0 {
                (divisor, rest) = (rest, divisor % rest);
            }
        }
        Ok(Self { costs, divisor: divisor.max(1) })
    }

    pub fn of(&self, operator: OperatorId) -> u128 {
        self.costs[operator as usize]
    }

    pub fn of_plan(&self, plan: &[OperatorId]) -> u128 {
        plan.iter().map(|&operator| self.of(operator)).sum()
    }

    /// For FF: each cost in small units, plus one, since a search would stall among free operators.
    /// With them comes the weight of the `typical` cost. `None` if all cost the same.
    pub(super) fn weights(&self, typical: u128) -> Option<(Vec<u8>, u8)> {
        let unit = self.divisor.max(typical / TYPICAL_WEIGHT);
        let weight = |&cost: &u128| (1 + (cost + unit / 2) / unit).min(u8::MAX.into()) as u8;
        let differ = self.costs.iter().any(|&cost| cost != self.costs[0]);
        differ.then(|| (self.costs.iter().map(weight).collect(), weight(&typical)))
    }
}
