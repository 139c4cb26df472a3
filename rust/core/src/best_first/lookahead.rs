//! Follows a relaxed plan in the real task for as long as it works (Vidal 2004).
//!
//! Where nothing runs out, as in most transport domains, one evaluation then buys many steps.

use super::guidance::Guidance;
use crate::ground::OperatorId;
use crate::support::{Monitor, Result, Word};

/// Moves `state` along FF's last steps, cheapest first, and gives the operators. When none of
/// them is applicable, another operator may achieve what one was meant to.
pub(super) fn look_ahead(
    Guidance { ff, transitions, .. }: &mut Guidance,
    state: &mut [Word],
    monitor: &Monitor,
) -> Result<Vec<OperatorId>> {
    let (mut steps, mut path) = (ff.steps.clone(), Vec::new());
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
            let places = transitions.task.operators.effects[operator].iter().filter_map(place_of);
            Some((places.map(|place| offers[place].1).min()?, operator))
        };
        let earliest: Option<(usize, _)> = applicable.iter().copied().filter_map(purpose).min();
        let Some((place, substitute)) = earliest else { break };
        steps[place].operator = substitute;
    }
    Ok(path)
}
