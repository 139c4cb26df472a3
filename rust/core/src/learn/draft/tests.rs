//! Holds the form of drafts against a plain search for cycles among the features' values.

use super::{Clause, Draft, DraftRule, Test, sketch};
use crate::learn::pool::{Pool, Sort, Traits};
use crate::sketch::{Expression, Feature, Sketch};
use crate::support::Random;
use crate::testing::seeds;

const CONCEPTS: u32 = 3;
const AIMS: [Test; 5] = [Test::Falls, Test::Rises, Test::Empties, Test::Fills, Test::Reaches];

fn pool() -> Pool {
    let mut pool = Pool::default();
    for object in 0..CONCEPTS {
        let id = pool.expressions.insert_full(Expression::Nominal(object)).0;
        let traits = Traits { sort: Sort::Concept, cost: 2, is_causal: true, within: None };
        pool.features.insert(Some(id), traits);
    }
    pool
}

fn rule(aim: (Test, u32), guards: &[(Test, u32)]) -> DraftRule {
    let clause = |&(test, feature): &(Test, u32)| Clause { test, feature };
    DraftRule { aim: clause(&aim), guards: guards.iter().map(clause).collect() }
}

/// Whether the rules can lead round in a circle, if each number is 0, 1 or 2. Like the checker, it
/// takes the features to have nothing to do with each other.
fn has_cycle(sketch: &Sketch) -> bool {
    let mut valuations = vec![Vec::new()];
    for feature in &sketch.features {
        let is_boolean = matches!(*feature, Feature::Expression(id)
            if matches!(sketch.expressions[id], Expression::Not(_)));
        let values = 0..3 - u64::from(is_boolean);
        let longer = |start: &Vec<u64>| {
            Vec::from_iter(values.clone().map(|value| [&start[..], &[value]].concat()))
        };
        valuations = valuations.iter().flat_map(longer).collect();
    }
    loop {
        let all = valuations.clone();
        valuations.retain(|from| all.iter().any(|to| sketch.satisfied_rule(from, to).is_some()));
        if valuations.len() == all.len() {
            return !all.is_empty();
        }
    }
}

#[test]
fn the_rules_of_a_draft_terminate_whatever_its_features_mean() {
    let (pool, mut with_modes) = (pool(), 0);
    for seed in seeds(2_048) {
        let (random, mut rules) = (&mut Random::new(seed), Vec::<DraftRule>::new());
        for _ in 0..3 + random.below(3) {
            let aim = (random.pick(&AIMS), 1 + random.below(CONCEPTS as usize) as u32);
            let starts = (1..=CONCEPTS).filter_map(|feature| {
                let test = random.pick(&[Test::StartsEmpty, Test::StartsFilled]);
                let is_aim = rules.iter().any(|rule| rule.aim.feature == feature);
                (is_aim && feature != aim.1 && random.percent(80)).then_some((test, feature))
            });
            rules.push(rule(aim, &Vec::from_iter(starts)));
        }
        let draft = Draft::new(rules);
        let sketch = sketch(&draft, &pool);
        if sketch.features.len() <= 5 {
            assert!(!has_cycle(&sketch), "seed {seed}: {draft:?}");
            with_modes += usize::from(draft.exemptions.iter().any(|&bits| bits != 0));
        }
    }
    assert!(with_modes > 200, "{with_modes} test too little");
}

#[test]
fn an_aim_in_one_mode_tells_only_the_rules_of_that_mode_apart() {
    use Test::*;
    let (outer, inner) = ((StartsFilled, 1), [(StartsEmpty, 2), (StartsFilled, 2)]);
    let with = |mode: &[(Test, u32)]| {
        Draft::new(vec![
            rule((Fills, 1), &[]),
            rule((Fills, 2), &[outer]),
            rule((Empties, 2), &[(StartsEmpty, 1)]),
            rule((Fills, 3), &[mode, &inner[..1]].concat()),
            rule((Empties, 3), &[mode, &inner[1..]].concat()),
        ])
    };
    let (nested, loose) = (with(&[outer]), with(&[]));
    assert!(!nested.keeps(4, 3) && !has_cycle(&sketch(&nested, &pool())));
    assert!(loose.keeps(4, 3));
    let unsound = Draft { exemptions: [u16::MAX; _], ..loose };
    assert!(has_cycle(&sketch(&unsound, &pool())));
}
