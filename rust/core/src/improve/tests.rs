//! Shortens random walks to the goal.

use std::sync::Arc;

use super::{Shortener, shorten};
use crate::ground::{Actions, Transitions, ground};
use crate::support::{Random, Scheduler};
use crate::task::{ActionLabel, Cost, Costs, Term};
use crate::testing::{PlainTask, random_task, seeds, unlimited};

fn random_plan(plain: &PlainTask, random: &mut Random) -> Option<Vec<ActionLabel>> {
    let (mut plan, mut state) = (Vec::new(), plain.initial.clone());
    while plain.unmet_goals(&state) > 0 {
        let successors = plain.successors(&state);
        let (action, next) =
            random.pick(Some(&successors[..]).filter(|s| !s.is_empty() && plan.len() < 60)?);
        plan.push(action);
        state = next;
    }
    Some(plan)
}

const NO_WAY: u128 = 1 << 100;

/// By Bellman and Ford.
fn least_cost(plain: &PlainTask, costs: &Costs) -> u128 {
    let states = plain.reachable(&plain.initial, usize::MAX);
    let mut to_goal: std::collections::BTreeMap<_, _> =
        states.iter().map(|s| (s, if plain.unmet_goals(s) == 0 { 0 } else { NO_WAY })).collect();
    let mut has_fallen = true;
    while std::mem::take(&mut has_fallen) {
        for state in states.iter().rev() {
            let onward = plain
                .successors(state)
                .iter()
                .map(|(a, next)| costs.of(a) + to_goal[next])
                .fold(NO_WAY, u128::min);
            if onward < to_goal[state] {
                to_goal.insert(state, onward);
                has_fallen = true;
            }
        }
    }
    to_goal[&plain.initial]
}

#[test]
fn a_plan_stays_valid_never_gets_dearer_and_with_work_to_spare_is_optimal() {
    let (monitor, mut improved) = (unlimited(), 0);
    for seed in seeds(512) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let Some(plan) = random_plan(&plain, random) else { continue };
        let cost = |schema: &crate::task::Schema| Cost {
            constant: random.pick(&[0, 1, 2, 1 << 60]),
            terms: Vec::from_iter((schema.parameters > 0).then(|| (0, vec![Term::Variable(0)]))),
        };
        let by_object = (0..3).map(|object| (vec![object], u128::from(4 * object))).collect();
        let costs = Costs {
            schemas: plain.task.schemas.iter().map(cost).collect(),
            functions: vec![by_object],
        };
        let price = |plan: &[ActionLabel]| plan.iter().map(|action| costs.of(action)).sum::<u128>();
        for (allowance, searches) in [(0, true), (1 << 30, false), (1 << 30, true)] {
            let shorter = shorten(
                &plain.task,
                &costs,
                plan.clone(),
                allowance,
                searches,
                Scheduler { threads: 1, monitor: &monitor },
            );
            assert!(plain.is_plan(&shorter) && price(&shorter) <= price(&plan), "seed {seed}");
            improved += usize::from(!searches && price(&shorter) < price(&plan));
            assert!(
                !searches || allowance == 0 || price(&shorter) == least_cost(&plain, &costs),
                "seed {seed}"
            );
        }
    }
    assert!(improved > 200, "{improved} test too little");
}

#[test]
fn the_halves_of_a_plan_still_join_up_and_are_the_same_on_two_threads() {
    let (monitor, mut improved) = (&unlimited(), 0);
    for seed in seeds(512) {
        let plain = random_task(seed);
        let Some(labels) = random_plan(&plain, &mut Random::new(seed)) else { continue };
        let task = Arc::new(ground(&plain.task, Actions::All, monitor).unwrap().unwrap());
        let transitions = &mut Transitions::new(Arc::clone(&task), monitor).unwrap();
        let number = |label: &Vec<u32>| task.operators.labels.iter().position(|own| own == label);
        let plan = Vec::from_iter(labels.iter().filter_map(number).map(|place| place as u32));
        let start = &transitions.initial_state();
        let [alone, shared] = [1, 2].map(|threads| {
            let mut shortener =
                Shortener { transitions, start, end: None, plan: plan.clone(), monitor };
            shortener.search_halves(&Costs::default(), 1 << 30, threads).unwrap();
            task.labels_of(&shortener.plan)
        });
        assert!(
            plain.is_plan(&alone) && alone.len() <= plan.len() && alone == shared,
            "seed {seed}"
        );
        improved += usize::from(alone.len() < plan.len());
    }
    assert!(improved > 100, "{improved} test too little");
}
