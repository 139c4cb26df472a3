//! Improves random walks to the goal, and holds each search against brute force.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::whole::Whole;
use super::windows::{Windows, merged};
use super::*;
use crate::support::{Limits, Stop};
use crate::task::{ActionLabel, Cost, Costs, Term};
use crate::testing::{PlainTask, random_task, seeds, tokens_task, unlimited};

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

/// By Dijkstra's algorithm, for a task that has a plan.
fn least_cost(plain: &PlainTask, costs: &Costs) -> u128 {
    let (mut open, mut closed) = (BTreeSet::from([(0, plain.initial.clone())]), BTreeSet::new());
    loop {
        let (cost, state) = open.pop_first().expect("the task has a plan");
        if plain.unmet_goals(&state) == 0 {
            return cost;
        }
        if closed.insert(state.clone()) {
            let successors = plain.successors(&state);
            open.extend(
                successors.iter().map(|(step, next)| (cost + costs.of(step), next.clone())),
            );
        }
    }
}

/// Free actions are common, and some costs are too far apart for the heuristic to hold them
/// exactly.
fn random_costs(plain: &PlainTask, random: &mut Random) -> Costs {
    let cost = |schema: &crate::task::Schema| Cost {
        constant: random.pick(&[0, 0, 1, 1, 2, 3, 1 << 60]),
        terms: Vec::from_iter((schema.parameters > 0).then(|| (0, vec![Term::Variable(0)]))),
    };
    let schemas = plain.task.schemas.iter().map(cost).collect();
    let step = random.pick(&[0, 1, 4, 1 << 40]);
    let by_object = (0..9).map(|object| (vec![object], u128::from(object) * step)).collect();
    Costs { schemas, functions: vec![by_object] }
}

/// Gives `search` a poor plan of each task. Demands a valid one back, and if the search says that
/// it has a proof, a cheapest one. Gives how often the plan was needlessly dear, and how often it
/// fell.
fn try_out(count: u64, search: impl Fn(&Task, &Incumbent, u64) -> bool) -> (usize, usize) {
    let (mut dear, mut improved) = (0, 0);
    for seed in seeds(count) {
        let plain = if seed % 128 == 127 { tokens_task(seed) } else { random_task(seed) };
        let random = &mut Random::new(seed);
        let Some(plan) = random_plan(&plain, random) else { continue };
        let costs = random_costs(&plain, random);
        let (first, least) = (costs.of_plan(&plan), least_cost(&plain, &costs));
        let incumbent = Incumbent::new(plan, costs.clone());
        let is_proved = search(&plain.task, &incumbent, seed);
        let Priced { actions, cost } = incumbent.best();
        assert!(plain.is_plan(&actions) && cost == costs.of_plan(&actions), "seed {seed}");
        assert!(cost <= if is_proved { least } else { first }, "seed {seed}");
        dear += usize::from(least < first);
        improved += usize::from(cost < first);
    }
    (dear, improved)
}

/// For a search that goes on until it is stopped.
fn for_a_while(work: usize, search: impl FnOnce(&Monitor) -> Result<()>) -> bool {
    let ending = search(&Monitor::new(Limits { work: Some(work), ..Limits::default() }));
    assert!(matches!(ending, Ok(()) | Err(Stop::OutOfWork)));
    false
}

fn whole<'a>(task: &Task, incumbent: &'a Incumbent) -> Whole<'a> {
    Whole::new((task, None), incumbent, &unlimited()).unwrap()
}

#[test]
fn a_star_finds_a_cheapest_plan() {
    let prove = |task: &_, best: &_, _| whole(task, best).prove(&unlimited()).is_ok();
    let (dear, improved) = try_out(2048, prove);
    assert!(improved == dear && dear > 800, "{improved} of {dear}");
}

#[test]
fn so_does_the_search_around_a_plan() {
    let search = |task: &_, best: &_, _| whole(task, best).search_around(&unlimited()).is_ok();
    let (dear, improved) = try_out(512, search);
    assert!(improved == dear && dear > 200, "{improved} of {dear}");
}

#[test]
fn each_of_the_other_searches_improves_most_plans() {
    type Search = fn(&Task, &Incumbent, Random, &Monitor) -> Result<()>;
    let searches: [Search; 3] = [
        |task, best, mut random, monitor| whole(task, best).restart(&mut random, monitor),
        |task, incumbent, random, monitor| Windows { task, incumbent, random, monitor }.run(),
        |task, incumbent, mut random, monitor| {
            let extended = &with_milestones(task, incumbent, monitor)?;
            let siw = (Sketch::goal_counter(), Options::default());
            Reruns { task, extended, incumbent, monitor }.run(siw, &mut random)
        },
    ];
    for (number, search) in searches.into_iter().enumerate() {
        let (dear, improved) = try_out(256, |task, best, seed| {
            for_a_while(100_000, |monitor| search(task, best, Random::new(seed), monitor))
        });
        assert!(4 * improved > 3 * dear, "search {number}: {improved} of {dear}");
    }
}

#[test]
fn all_together_prove_it_unless_the_allowance_is_too_small() {
    let unproved = Cell::new(0);
    try_out(512, |task, incumbent, seed| {
        let (most, monitor) = ([usize::MAX, 5_000][seed as usize % 2], &unlimited());
        let allowance = (seed % 4 > 0).then_some(Allowance { most, patience: 1_000_000 });
        let (siw, scheduler) = (&Sketch::goal_counter(), Scheduler { threads: 2, monitor });
        let is_proved =
            improve((task, None), (siw, Options::default()), incumbent, allowance, scheduler);
        assert!(is_proved || most < usize::MAX, "seed {seed}");
        unproved.update(|count| count + usize::from(!is_proved));
        is_proved
    });
    assert!(unproved.get() > 20, "{unproved:?}");
}

#[test]
fn two_edits_are_merged_only_if_they_lie_apart() {
    let merge = |first: &str, second: &str| merged(b"abcdef", first.as_bytes(), second.as_bytes());
    assert_eq!(merge("aXdef", "abcdYZf").unwrap(), b"aXdYZf");
    assert_eq!(merge("abcdYZf", "aXdef"), None);
    assert_eq!(merge("abXYef", "abcZZf"), None);
}
