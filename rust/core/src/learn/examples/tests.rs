//! Holds the oracle against a plain search, on random tasks.

use std::collections::BTreeSet;

use super::oracle::Oracle;
use super::review::{detours, last_where};
use crate::support::Random;
use crate::task::Formula;
use crate::testing::{PlainState, PlainTask, random_task, seeds, unlimited};
use crate::width::Segment;

fn is_literal(goal: &Formula) -> bool {
    match goal {
        Formula::Not(operand) => matches!(**operand, Formula::Atom(_)),
        _ => matches!(goal, Formula::Atom(_)),
    }
}

fn undoes_a_goal(plain: &PlainTask, before: &PlainState, after: &PlainState) -> bool {
    let holds = |goal, state| plain.holds(goal, state, &Default::default());
    plain.task.goals.iter().any(|goal| holds(goal, before) && !holds(goal, after))
}

fn has_plan_that_keeps_goals(plain: &PlainTask) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![plain.initial.clone()]);
    while let Some(state) = open.pop() {
        if plain.unmet_goals(&state) == 0 {
            return true;
        }
        for (_, next) in plain.successors(&state).iter() {
            if !undoes_a_goal(plain, &state, next) && seen.insert(next.clone()) {
                open.push(next.clone());
            }
        }
    }
    false
}

#[test]
fn an_oracle_that_keeps_goals_loses_only_plans_that_undo_one() {
    let (monitor, mut found, mut lost) = (&unlimited(), 0, 0);
    for seed in seeds(2_048) {
        let plain = random_task(seed);
        let Some(oracle) = Oracle::new(&plain.task, true, monitor).unwrap() else { continue };
        match oracle.plan(&oracle.initial, usize::MAX / 2).unwrap() {
            Some(plan) => {
                assert!(plain.is_plan(&plan), "seed {seed}");
                found += 1;
            }
            None => {
                // Of a compound goal, it also keeps each part that has come to hold.
                let is_simple = plain.task.goals.iter().all(is_literal);
                assert!(!is_simple || !has_plan_that_keeps_goals(&plain), "seed {seed}");
                lost += usize::from(plain.is_solvable(&plain.initial));
            }
        }
    }
    assert!(found > 100 && lost > 0, "{found} and {lost} test too little");
}

#[test]
fn a_plan_can_do_without_its_detours() {
    let (monitor, mut found, mut needed) = (&unlimited(), 0, 0);
    for seed in seeds(1_024) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let Some(mut oracle) = Oracle::new(&plain.task, false, monitor).unwrap() else { continue };
        let (mut state, mut walk) = (plain.initial.clone(), Vec::new());
        while plain.unmet_goals(&state) > 0 && walk.len() < 12 {
            let next = plain.successors(&state);
            let Some((action, after)) = next.get(random.below(next.len().max(1))) else { break };
            walk.push(action.clone());
            state = after.clone();
        }
        if !plain.is_plan(&walk) {
            continue;
        }
        let segment = |action: &Vec<u32>| Segment {
            rule: Some(0),
            width: 0,
            is_bridge: false,
            actions: vec![action.clone()],
            values: Vec::new(),
            expanded: 0,
            generated: 0,
        };
        let segments = Vec::from_iter(walk.iter().map(segment));
        let detours = detours(&segments, &[], &mut oracle).unwrap();
        let kept = (0..walk.len()).filter(|step| !detours.contains(step));
        let kept = Vec::from_iter(kept.map(|step| walk[step].clone()));
        assert!(plain.is_plan(&kept), "seed {seed}");
        (found, needed) = (found + detours.len(), needed + kept.len());
    }
    assert!(found > 50 && needed > 50, "{found} and {needed} test too little");
}

#[test]
fn bisection_finds_the_last_item_that_passes() {
    for length in 1..20 {
        let items = Vec::from_iter(0..length);
        for last in 0..length {
            assert_eq!(last_where(&items, |&item| Ok(item <= last)).unwrap(), last);
        }
    }
}
