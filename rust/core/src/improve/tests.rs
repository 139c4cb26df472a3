//! Shortens random walks to the goal.

use super::shorten;
use crate::support::Random;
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

/// By Bellman and Ford.
fn least_cost(plain: &PlainTask, costs: &Costs) -> f64 {
    let states = plain.reachable(&plain.initial, usize::MAX);
    let mut to_goal: std::collections::BTreeMap<_, _> = states
        .iter()
        .map(|s| (s, if plain.unmet_goals(s) == 0 { 0.0 } else { f64::INFINITY }))
        .collect();
    let mut has_fallen = true;
    while std::mem::take(&mut has_fallen) {
        for state in states.iter().rev() {
            let onward = plain
                .successors(state)
                .iter()
                .map(|(a, next)| costs.of(a) + to_goal[next])
                .fold(f64::INFINITY, f64::min);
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
            constant: random.pick(&[0.0, 0.5, 1.0, 7.0]),
            terms: Vec::from_iter((schema.parameters > 0).then(|| (0, vec![Term::Variable(0)]))),
        };
        let by_object = (0..3).map(|object| (vec![object], f64::from(2 * object))).collect();
        let costs = Costs {
            schemas: plain.task.schemas.iter().map(cost).collect(),
            functions: vec![by_object],
        };
        let price = |plan: &[ActionLabel]| plan.iter().map(|action| costs.of(action)).sum::<f64>();
        for (allowance, searches) in [(0, true), (1 << 30, false), (1 << 30, true)] {
            let shorter =
                shorten(&plain.task, &costs, plan.clone(), allowance, searches, &monitor).unwrap();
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
