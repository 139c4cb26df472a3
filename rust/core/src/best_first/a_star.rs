//! A* with LM-cut, for a cheapest plan below a bound.
//!
//! A state is dropped if its cost so far and its estimate reach the bound. The estimate is never
//! too high, so an empty queue proves that no plan is cheaper. It can drop from one state to the
//! next by more than the step costs, so a state is expanded again when a cheaper way to it is
//! found.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lm_cut::{HIGHEST_WEIGHT, LmCut};
use super::prices::Prices;
use crate::ground::{OperatorId, Registry, StateNumber, Transitions};
use crate::support::{Monitor, Result};

/// The cheapest known way to a state.
#[derive(Clone, Copy)]
struct Arrival {
    cost: u128,
    parent: StateNumber,
    operator: OperatorId,
    /// In the heuristic's units. `None` if it has been dropped at this cost.
    estimate: Option<u32>,
}

/// A cheapest plan, or `None` if none costs less than the `bound`. That may fall meanwhile.
pub(crate) fn a_star(
    transitions: &mut Transitions,
    prices: &Prices,
    bound: &dyn Fn() -> u128,
    monitor: &Monitor,
) -> Result<Option<Vec<OperatorId>>> {
    // Weights are rounded down, which keeps the estimate low enough.
    let multiple = (bound() / prices.divisor).div_ceil(HIGHEST_WEIGHT as u128).max(1);
    let unit = prices.divisor * multiple;
    let weight = |operator| (prices.of(operator) / unit).min(HIGHEST_WEIGHT.into()) as u32;
    let mut heuristic = LmCut::new(&transitions.task, &weight, monitor)?;
    let mut state = transitions.initial_state();
    let (mut states, mut applicable) = (Registry::new(state.len()), Vec::new());
    states.insert(&state)?;
    let mut arrivals = vec![Arrival { cost: 0, parent: 0, operator: 0, estimate: Some(0) }];
    // By the least cost of a plan through the state. Among equals, the furthest and newest first.
    let mut open = BinaryHeap::from([(Reverse(0), 0, 0)]);
    while let Some((Reverse(least), cost, parent)) = open.pop() {
        let bound = bound();
        if least >= bound {
            break;
        } else if cost > arrivals[parent as usize].cost {
            continue;
        } else if transitions.task.is_goal(states.get(parent)) {
            return Ok(Some(path(&arrivals, parent)));
        }
        let ceiling = |cost: u128| (bound - cost).div_ceil(unit) as u32;
        if heuristic.evaluate(states.get(parent), None, ceiling(cost), monitor)?.is_none() {
            continue;
        }
        transitions.applicable(states.get(parent), &mut applicable, monitor)?;
        for &operator in applicable.iter().filter(|&&each| cost + prices.of(each) < bound) {
            monitor.spend(6 + state.len() / 8)?;
            state.copy_from_slice(states.get(parent));
            transitions.apply(operator, &mut state, monitor)?;
            let ((child, is_new), cost) = (states.insert(&state)?, cost + prices.of(operator));
            let known = arrivals.get(child as usize);
            if known.is_some_and(|known| known.cost <= cost) {
                continue;
            }
            let estimate = match known.and_then(|known| known.estimate) {
                None => heuristic.evaluate(&state, Some(operator), ceiling(cost), monitor)?,
                estimate => estimate,
            };
            let arrival = Arrival { cost, parent, operator, estimate };
            arrivals.extend(is_new.then_some(arrival));
            arrivals[child as usize] = arrival;
            let through = estimate.map(|estimate| least.max(cost + unit * u128::from(estimate)));
            open.extend(through.map(|least| (Reverse(least), cost, child)));
        }
    }
    Ok(None)
}

fn path(arrivals: &[Arrival], mut state: StateNumber) -> Vec<OperatorId> {
    let mut plan = Vec::new();
    while state != 0 {
        plan.push(arrivals[state as usize].operator);
        state = arrivals[state as usize].parent;
    }
    plan.reverse();
    plan
}
