//! Holds heuristics, landmarks and verdicts against brute force.

use std::collections::{BTreeMap, BTreeSet};

use std::sync::Arc;

use super::ff::Ff;
use super::greedy::GreedySearch;
use super::landmarks::Finder;
use super::lifted::lifted_search;
use super::width::WidthSearch;
use super::{Grounding, Guidance, Plan, Verdict};
use crate::ground::{Actions, GroundTask, Literal, Mutexes, OperatorId, Transitions, ground};
use crate::lifted::LiftedModel;
use crate::support::{Limits, Monitor, Scheduler, Word};
use crate::task::{Effect, Formula, LiftedAtom, PredicateId, Schema, Task, Term};
use crate::testing::{ground_states, random_task, seeds, tokens_task, unlimited};

type Graph = BTreeMap<Vec<Word>, BTreeSet<Vec<Word>>>;

fn ground_tasks(count: u64) -> impl Iterator<Item = (u64, Arc<GroundTask>)> {
    seeds(count).filter_map(|seed| {
        Some((seed, ground(&random_task(seed).task, Actions::All, &unlimited()).unwrap()?.into()))
    })
}

/// The states that `start` reaches through states that are `open`. The last may be closed.
fn reach<'a>(
    graph: &'a Graph,
    start: &'a Vec<Word>,
    open: impl Fn(&[Word]) -> bool,
) -> BTreeSet<&'a Vec<Word>> {
    let (mut reached, mut pending) = (BTreeSet::from([start]), vec![start]);
    while let Some(state) = pending.pop() {
        pending.extend(graph[state].iter().filter(|&next| open(state) && reached.insert(next)));
    }
    reached
}

/// By literal: its additive cost from a state, with these operators. It is for tasks without rules.
fn additive_costs(task: &GroundTask, state: &[Word], operators: &[OperatorId]) -> Vec<Option<u32>> {
    let mut costs: Vec<_> =
        (0..2 * task.atoms() as u32).map(|l| Literal(l).holds(state).then_some(0)).collect();
    let all = &task.operators;
    loop {
        let old = costs.clone();
        let sum =
            |literals: &[Literal]| literals.iter().map(|l| old[l.index()]).sum::<Option<u32>>();
        for &operator in operators {
            let conditional =
                all.conditional(operator).map(|e| (&all.conditions[e], &all.consequences[e]));
            for (condition, effects) in conditional.chain([(&[][..], &all.effects[operator])]) {
                let Some((a, b)) = sum(&all.preconditions[operator]).zip(sum(condition)) else {
                    continue;
                };
                for effect in effects {
                    costs[effect.index()] =
                        Some(costs[effect.index()].map_or(a + b + 1, |c| c.min(a + b + 1)));
                }
            }
        }
        if costs == old {
            return costs;
        }
    }
}

#[test]
fn ff_counts_a_relaxed_plan_of_cheapest_supporters_and_is_infinite_only_in_dead_ends() {
    let (monitor, mut dead_ends, mut long_plans) = (unlimited(), 0, 0);
    for (seed, task) in ground_tasks(1024) {
        let (graph, mut ff) = (ground_states(&task), Ff::new(&task, &monitor).unwrap());
        for state in graph.keys() {
            let estimate = ff.evaluate(state, &monitor).unwrap();
            if estimate.is_none() {
                assert!(
                    !reach(&graph, state, |_| true).iter().any(|s| task.is_goal(s)),
                    "seed {seed}"
                );
                dead_ends += 1;
            }
            assert!(!task.is_goal(state) || estimate == Some(0), "seed {seed}");
            if task.rules.heads.is_empty() {
                let costs = additive_costs(&task, state, &Vec::from_iter(task.operators.ids()));
                let reaches_goal = |costs: &[Option<u32>]| {
                    task.goal.iter().all(|goal| costs[goal.index()].is_some())
                };
                assert_eq!(estimate.is_some(), reaches_goal(&costs), "seed {seed}");
                let Some(estimate) = estimate else { continue };
                let plan =
                    Vec::from_iter(BTreeSet::from_iter(ff.steps.iter().map(|step| step.operator)));
                assert_eq!(plan.len(), estimate as usize, "seed {seed}");
                assert!(reaches_goal(&additive_costs(&task, state, &plan)), "seed {seed}");
                assert!(
                    ff.steps.iter().all(|step| costs[step.achieves.index()] == Some(step.cost)),
                    "seed {seed}"
                );
                long_plans += usize::from(estimate > 2);
            }
        }
    }
    assert!(dead_ends > 200 && long_plans > 200, "{dead_ends} and {long_plans} test too little");
}

#[test]
fn every_plan_passes_through_every_landmark_in_its_orders() {
    let (monitor, mut found, mut orders) = (unlimited(), 0, 0);
    for (seed, task) in ground_tasks(1024) {
        let (graph, mut ff) = (ground_states(&task), Ff::new(&task, &monitor).unwrap());
        let initial = Transitions::new(Arc::clone(&task), &monitor).unwrap().initial_state();
        let mutexes = Mutexes::new(&task, &monitor).unwrap();
        let landmarks =
            Finder::new(&task, &initial, &mut ff, &monitor).find(Some(&mutexes), 1 << 30).unwrap();
        let holds = |number: usize, state: &[Word]| {
            landmarks[number].literals.iter().any(|l| l.holds(state))
        };
        for (number, landmark) in landmarks.iter().enumerate() {
            let before = reach(&graph, &initial, |state| !holds(number, state));
            assert!(
                !before.iter().any(|state| task.is_goal(state) && !holds(number, state)),
                "seed {seed}"
            );
            found += usize::from(number >= task.goal.len() && !holds(number, &initial));
            for state in before.into_iter().filter(|state| !holds(number, state)) {
                for next in graph[state].iter().filter(|next| holds(number, next)) {
                    // The needs of a derived atom hold along with it.
                    let is_met = |&need: &usize| {
                        holds(need, state) || !task.rules.heads.is_empty() && holds(need, next)
                    };
                    assert!(landmark.needs.iter().all(is_met), "seed {seed}");
                    let is_undone = |&goal: &usize| !holds(goal, state) || !holds(goal, next);
                    assert!(landmark.postpones.iter().all(is_undone), "seed {seed}");
                    orders += landmark.needs.len() + landmark.postpones.len();
                }
            }
        }
    }
    assert!(found > 100 && orders > 200, "{found} and {orders} test too little");
}

#[test]
fn each_search_finds_a_plan_exactly_if_there_is_one() {
    let (monitor, mut refuted_by_search) = (unlimited(), 0);
    for (seed, plain) in
        seeds(1024).map(|s| (s, random_task(s))).chain(seeds(4).map(|s| (s, tokens_task(s))))
    {
        let is_solvable = plain.task.objects > 3 || plain.is_solvable(&plain.initial);
        let mut plans =
            vec![lifted_search(&mut LiftedModel::new(&plain.task, &monitor).unwrap()).unwrap()];
        if let Some(task) = ground(&plain.task, Actions::All, &monitor).unwrap() {
            refuted_by_search += usize::from(!is_solvable);
            let guidance = &mut Guidance::new(task, &monitor).unwrap();
            let start = guidance.transitions.initial_state();
            let found = [
                GreedySearch::new(&start, guidance, &monitor, false).run(),
                GreedySearch::new(&start, guidance, &monitor, true).run(),
                WidthSearch::new(&start, guidance, &monitor).run(),
            ];
            let labels = |plan: Vec<_>| guidance.transitions.task.labels_of(&plan);
            plans.extend(found.map(|plan| plan.unwrap().map(labels)));
        }
        for plan in plans {
            assert_eq!(plan.is_some(), is_solvable, "seed {seed}");
            assert!(plan.is_none_or(|plan| plain.is_plan(&plan)), "seed {seed}");
        }
    }
    assert!(refuted_by_search > 5, "{refuted_by_search} test too little");
}

/// A walk along a line of objects, with an action that has a binding for any four places visited.
fn hard_to_ground(objects: u32) -> Task {
    let [any, next, at, noted] = [0, 1, 2, 3].map(PredicateId);
    let atom = |predicate, variables: &[u32]| LiftedAtom {
        predicate,
        terms: variables.iter().copied().map(Term::Variable).collect(),
    };
    let schema = |parameters, needs: Vec<LiftedAtom>, add, deletes| Schema {
        parameters,
        precondition: Formula::And(needs.into_iter().map(Formula::Atom).collect()),
        effects: vec![Effect {
            variables: vec![],
            condition: Formula::And(vec![]),
            adds: vec![add],
            deletes,
        }],
    };
    let go =
        schema(2, vec![atom(at, &[0]), atom(next, &[0, 1])], atom(at, &[1]), vec![atom(at, &[0])]);
    let note =
        schema(4, (0..4).map(|n| atom(at, &[n])).collect(), atom(noted, &[0, 1, 2, 3]), vec![]);
    Task {
        objects: objects as usize,
        arities: vec![1, 2, 1, 4],
        universe: any,
        facts: vec![
            (any, (0..objects).collect()),
            (next, (1..objects).flat_map(|n| [n - 1, n]).collect()),
            (at, vec![0]),
        ],
        schemas: vec![go, note],
        strata: vec![],
        goals: vec![Formula::Atom(LiftedAtom {
            predicate: at,
            terms: vec![Term::Object(objects - 1)],
        })],
    }
}

#[test]
fn the_lifted_search_joins_in_only_if_grounding_takes_long_or_runs_out_of_memory() {
    let never = 1 << 50;
    let cases =
        [(8, never, None, false), (200, 200_000, None, true), (200, never, Some(4 << 20), true)];
    for (objects, head_start, memory, is_lifted) in cases {
        let task = hard_to_ground(objects);
        for threads in [1, 3] {
            let grounding = Grounding { head_start, effort: Default::default() };
            let monitor = &Monitor::new(Limits { memory, ..Limits::default() });
            let (mut verdicts, _) =
                Scheduler { threads, monitor }.race::<Verdict>(grounding.jobs(&task));
            let plan = verdicts.pop().unwrap().unwrap().unwrap();
            assert_eq!(matches!(plan, Plan::Lifted(_)), is_lifted, "{objects} objects");
        }
    }
}
