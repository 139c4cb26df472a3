//! Follows a relaxed plan in the real task for as long as it works (Vidal 2004).
//!
//! Where nothing runs out, as in most transport domains, one evaluation then buys many steps.

use super::ff::Step;
use crate::bits::Word;
use crate::ground::{OperatorId, Transitions};
use crate::monitor::{Monitor, Stop};

/// Moves `state` along the steps, cheapest first, and adds the operators to `path`. When none of
/// them is applicable, another operator may achieve what one was meant to.
pub(super) fn look_ahead(
    relaxed_plan: &[Step],
    transitions: &mut Transitions,
    state: &mut [Word],
    path: &mut Vec<OperatorId>,
    monitor: &Monitor,
) -> Result<(), Stop> {
    let operators = &transitions.task.operators;
    let mut steps = relaxed_plan.to_vec();
    steps.sort_by_key(|step| step.cost);
    let (mut applicable, mut offers) = (Vec::new(), Vec::new());
    while !steps.is_empty() && !transitions.task.is_goal(state) {
        monitor.spend(2 + steps.len())?;
        let (before, mut kept) = (path.len(), 0);
        for place in 0..steps.len() {
            let step = steps[place];
            if step.achieves.holds(state) {
                continue;
            }
            if transitions.is_applicable(step.operator, state) {
                transitions.apply(step.operator, state, monitor)?;
                path.push(step.operator);
            } else {
                steps[kept] = step;
                kept += 1;
            }
        }
        steps.truncate(kept);
        if path.len() > before {
            continue;
        }
        transitions.applicable(state, &mut applicable, monitor)?;
        offers.clear();
        offers.extend(steps.iter().map(|step| step.achieves).zip(0..));
        offers.sort_unstable();
        monitor.spend(2 * applicable.len() + 2 * steps.len())?;
        let purpose = |operator: OperatorId| {
            let place_of = |effect| offers.binary_search_by_key(effect, |offer| offer.0).ok();
            let places = operators.effects[operator].iter().filter_map(place_of);
            Some((places.map(|place| offers[place].1).min()?, operator))
        };
        let Some((place, substitute)): Option<(usize, _)> =
            applicable.iter().copied().filter_map(purpose).min()
        else {
            break;
        };
        steps[place].operator = substitute;
    }
    Ok(())
}
