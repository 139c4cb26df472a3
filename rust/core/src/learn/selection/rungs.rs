//! Chooses among the rungs of a ladder. Their order and their aims are given, so few examples do.

use indexmap::IndexSet;

use super::hand::Hand;
use crate::learn::draft::{Clause, Draft, DraftRule, MOST_RULES, Test};
use crate::learn::pool::{Pool, Rung};
use crate::support::{Monitor, Result};

/// Adds or drops one rung at a time, while that gains. The goal count stands above them all.
pub(in crate::learn) fn choose_rungs(
    ladder: &[Rung],
    (hand, pool): (&Hand, &Pool),
    monitor: &Monitor,
) -> Result<Draft> {
    let aim = |rung: &Rung| Clause {
        test: if rung.is_count { Test::Falls } else { Test::Reaches },
        feature: rung.feature as u32,
    };
    let aims = [Clause::FEWER_GOALS].into_iter().chain(ladder.iter().map(aim));
    let aims: IndexSet<_> = aims.filter(|aim| aim.suits(Test::can_aim_at, pool)).collect();
    let draft = |chosen: &[usize]| {
        Draft::new(
            chosen
                .iter()
                .map(|&place| DraftRule { aim: aims[place], guards: Vec::new() })
                .collect(),
        )
    };
    let mut best = (vec![0], f32::MIN);
    loop {
        let (chosen, record) = best.clone();
        for rung in 0..aims.len() {
            let mut edited = chosen.clone();
            match chosen.binary_search(&rung) {
                Ok(place) => _ = edited.remove(place),
                Err(place) if chosen.len() < MOST_RULES => edited.insert(place, rung),
                Err(_) => continue,
            }
            monitor.spend(hand.cards.len() / 8)?;
            let draft = draft(&edited);
            let score = hand.score(&draft, pool);
            best = if score > best.1 { (edited, score) } else { best };
        }
        if best.1 <= record {
            return Ok(draft(&chosen));
        }
    }
}
