//! Chooses among the rungs of a ladder. Their order and their aims are given, so few examples do.

use indexmap::IndexSet;

use super::score::{Card, Preferences};
use crate::learn::batch::States;
use crate::learn::draft::{Clause, Draft, DraftRule, MOST_RULES, Test};
use crate::learn::evidence::Evidence;
use crate::learn::pool::{Pool, Rung};
use crate::support::{Monitor, Result};

/// The subgoals that lie above the highest rung that holds. A lower one is a subgoal too, but it is
/// no reason to think that the run will get any further.
fn climbs(draft: &Draft, card: &Card) -> States {
    let (mut open, mut accepted) = (card.choices, 0);
    for &DraftRule { aim: Clause { test, feature }, .. } in &draft.rules {
        let reading = card.readings[feature as usize];
        accepted |= open & test.passes(reading);
        open &= !test.disturbs(reading);
        if test == Test::Fills {
            open &= Test::StartsEmpty.passes(reading);
        }
    }
    accepted
}

/// Adds or drops one rung at a time, while that gains. The goal count stands above them all.
pub(in crate::learn) fn choose_rungs(
    ladder: &[Rung],
    preferences: &Preferences,
    (evidence, pool): (&Evidence, &Pool),
    monitor: &Monitor,
) -> Result<Draft> {
    let aim = |rung: &Rung| Clause {
        test: if rung.is_count { Test::Falls } else { Test::Fills },
        feature: rung.feature as u32,
    };
    let aims = [Clause::FEWER_GOALS].into_iter().chain(ladder.iter().map(aim));
    let aims: IndexSet<_> = aims.filter(|aim| aim.suits(Test::can_aim_at, pool)).collect();
    let cards = Vec::from_iter(evidence.rows.values().map(|row| Card::new(row, preferences)));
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
            monitor.spend(cards.len() * (1 + edited.len() / 6))?;
            let draft = draft(&edited);
            let worth: f32 = cards.iter().map(|card| card.worth(climbs(&draft, card))).sum();
            let score = worth - preferences.complexity * draft.complexity(pool) as f32;
            best = if score > best.1 { (edited, score) } else { best };
        }
        if best.1 <= record {
            return Ok(draft(&chosen));
        }
    }
}
