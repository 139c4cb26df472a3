//! Guards that are right for every rule, since all they forbid is dead ends.
//!
//! A draft may allow a dead end, and stay out of it only because some other subgoal is nearer in
//! every example. In a larger task that luck runs out. Such a guard takes nothing away that the
//! examples know to be progress, so it can be added without a run that fails.

use super::hand::Hand;
use crate::learn::batch::States;
use crate::learn::draft::{Clause, Test};
use crate::learn::evidence::Evidence;
use crate::learn::pool::Pool;
use crate::support::{Monitor, Result};

const MOST_SAFEGUARDS: usize = 2;
/// One must keep out of the dead ends in at least so many examples, or it may fit by chance.
const LEAST_SUPPORT: usize = 2;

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
    let passing = |guard: Clause, card: usize| {
        guard.test.passes(hand.cards[card].readings[guard.feature as usize])
    };
    let is_harmless = |guard: Clause| {
        guard.test.opposite().is_none()
            && guard.suits(Test::can_guard, pool)
            && (0..offered.len()).all(|card| hand.cards[card].progress & !passing(guard, card) == 0)
    };
    let (harmless, mut chosen) = (evidence.distinct(pool, is_harmless), Vec::new());
    monitor.spend(4 * pool.len() + harmless.len() * offered.len() / 2)?;
    while chosen.len() < MOST_SAFEGUARDS {
        let support = |guard: Clause| {
            let is_kept_out = |&card: &usize| offered[card] & !passing(guard, card) != 0;
            let cards = (0..offered.len()).filter(is_kept_out);
            let is_too_strict = |&card: &usize| {
                let card_of = &hand.cards[card];
                card_of.choices & !card_of.dead_ends & !passing(guard, card) != 0
            };
            cards.count().saturating_sub((0..offered.len()).filter(is_too_strict).count())
        };
        let supported = harmless.iter().map(|&guard| (guard, support(guard)));
        let worth = |&(guard, support): &(Clause, usize)| {
            1_000 * support / (8 + pool.features[guard.feature as usize].cost as usize)
        };
        let Some((best, _)) = supported.filter(|each| each.1 >= LEAST_SUPPORT).max_by_key(worth)
        else {
            break;
        };
        (0..offered.len()).for_each(|card| offered[card] &= passing(best, card));
        chosen.push(best);
    }
    chosen.sort_unstable();
    Ok(chosen)
}
