//! Guards that are right for every rule, since they forbid dead ends and spare progress.
//!
//! A draft may allow a dead end, and stay out of it only because some other subgoal is nearer in
//! every example. In a larger task that luck runs out. A safeguard never forbids the nearest kind
//! of progress in an example, so it can be added without a run that fails. It may forbid other
//! states that are alive, and that counts against it.

use super::hand::Hand;
use super::score::Card;
use crate::learn::batch::States;
use crate::learn::draft::{Clause, Test};
use crate::learn::evidence::Evidence;
use crate::learn::pool::Pool;
use crate::support::{Monitor, Result, sorted_set};

const MOST_SAFEGUARDS: usize = 2;
/// One must keep out of the dead ends in at least so many examples, or it may fit by chance.
const LEAST_SUPPORT: usize = 2;
/// Support is weighed against the feature's cost plus this, so a simpler one wins only a near tie.
const BASE_COST: usize = 8;

/// Those that keep out of the dead ends among the states that are `offered` in each example.
pub(in crate::learn) fn safeguards(
    mut offered: Vec<States>,
    (hand, evidence, pool): (&Hand, &Evidence, &Pool),
    monitor: &Monitor,
) -> Result<Vec<Clause>> {
    // Where no state is progress, any guard would seem to be right.
    for (states, card) in offered.iter_mut().zip(&hand.cards) {
        *states &= if card.progress == 0 { 0 } else { card.dead_ends };
    }
    if offered.iter().all(|&dead_ends| dead_ends == 0) {
        return Ok(Vec::new());
    }
    let forbidden = |guard: Clause| {
        let states = move |card: &Card| !guard.test.passes(card.readings[guard.feature as usize]);
        hand.cards.iter().map(move |card| (card, card.choices & states(card)))
    };
    let is_harmless = |guard: Clause| {
        guard.opposite().is_none()
            && guard.suits(Test::can_guard, pool)
            && forbidden(guard).all(|(card, states)| states & card.progress == 0)
    };
    let (harmless, mut chosen) = (evidence.distinct(pool, is_harmless), Vec::new());
    monitor.spend(4 * pool.len() + harmless.len() * offered.len() / 2)?;
    while chosen.len() < MOST_SAFEGUARDS {
        // The examples in which it is of use, less those in which it forbids more than dead ends.
        let support = |guard: Clause| {
            let useful = forbidden(guard).zip(&offered).filter(|(own, all)| own.1 & **all != 0);
            let strict = forbidden(guard).filter(|(card, states)| states & !card.dead_ends != 0);
            useful.count().saturating_sub(strict.count())
        };
        let worth = |&(guard, support): &(Clause, usize)| {
            1_000 * support / (BASE_COST + pool.features[guard.feature as usize].cost as usize)
        };
        let supported = harmless.iter().map(|&guard| (guard, support(guard)));
        let Some((best, _)) = supported.filter(|each| each.1 >= LEAST_SUPPORT).max_by_key(worth)
        else {
            break;
        };
        offered.iter_mut().zip(forbidden(best)).for_each(|(left, (_, states))| *left &= !states);
        chosen.push(best);
    }
    Ok(sorted_set(chosen))
}
