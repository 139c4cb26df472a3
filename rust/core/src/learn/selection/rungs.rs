//! Chooses among the rungs of a ladder. Their order and their aims are given, so few examples do.

use indexmap::{IndexMap, IndexSet};

use super::hand::Hand;
use crate::learn::draft::{Clause, Draft, DraftRule, MOST_RULES, Test};
use crate::learn::pool::{Measure, Pool, Rung};
use crate::support::{Monitor, Result};

fn draft(chosen: &[usize], rules: &[DraftRule]) -> Draft {
    Draft::new(chosen.iter().map(|&place| rules[place].clone()).collect())
}

/// Adds or drops one aim at a time, while that gains. Gives the result with its score.
fn climb(
    start: Vec<usize>,
    rules: &[DraftRule],
    (hand, pool): (&Hand, &Pool),
    monitor: &Monitor,
) -> Result<(Draft, f32)> {
    let mut best = (hand.score(&draft(&start, rules), pool), start);
    loop {
        let (record, chosen) = best.clone();
        for rung in 0..rules.len() {
            let mut edited = chosen.clone();
            match chosen.binary_search(&rung) {
                Ok(place) => _ = edited.remove(place),
                Err(place) if chosen.len() < MOST_RULES => edited.insert(place, rung),
                Err(_) => continue,
            }
            monitor.spend(hand.cards.len() / 8)?;
            let score = hand.score(&draft(&edited, rules), pool);
            best = if score > best.0 { (score, edited) } else { best };
        }
        if best.0 <= record {
            return Ok((draft(&chosen, rules), record));
        }
    }
}

/// From the best choice. One starts with the goal count above all rungs, and the others with a
/// count for each kind of goal, so that meeting one kind may undo the kinds that come later.
pub(in crate::learn) fn choose_rungs(
    ladder: &[Rung],
    safeguards: &[Clause],
    (hand, pool): (&Hand, &Pool),
    monitor: &Monitor,
) -> Result<Vec<Draft>> {
    let mut measures = IndexMap::from([(Clause::FEWER_GOALS, Vec::new())]);
    for &Rung { feature, measure } in ladder {
        let test = if measure == Measure::Stage { Test::Reaches } else { Test::Falls };
        measures.entry(Clause { test, feature: feature as u32 }).or_default().push(measure);
    }
    measures.retain(|aim, _| aim.suits(Test::can_aim_at, pool));
    let (aims, mut drafts) = (Vec::from_iter(measures.keys().copied()), Vec::new());
    let is_any =
        |place: usize, kinds: &[Measure]| measures[place].iter().any(|m| kinds.contains(m));
    let places = |test: &dyn Fn(usize) -> bool| {
        Vec::from_iter((0..aims.len()).filter(|&place| test(place)).take(MOST_RULES))
    };
    let goals = places(&|place| is_any(place, &[Measure::Goals]));
    let stocked = places(&|place| {
        is_any(place, &[Measure::Stock])
            || goals.contains(&place) && !is_any(place - 1, &[Measure::Stock])
    });
    let kinds =
        IndexSet::from([goals, stocked, places(&|place| is_any(place, &[Measure::GoalsOfAction]))]);
    for start in [vec![0]].into_iter().chain(kinds.into_iter().filter(|start| start.len() > 1)) {
        for guards in IndexSet::from([&[], safeguards]) {
            let rules = aims.iter().map(|&aim| DraftRule { aim, guards: guards.to_vec() });
            drafts.push(climb(start.clone(), &Vec::from_iter(rules), (hand, pool), monitor)?);
        }
    }
    drafts.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(drafts.into_iter().map(|(draft, _)| draft).collect())
}
