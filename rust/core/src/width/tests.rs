//! Holds IW and SIW_R, with and without their shortcuts, against the plain search. The audit
//! checks every node of the lifted model as well.

use std::collections::BTreeSet;

use strum::VariantArray;

use super::{Ending, Options, Outcome, siw_r};
use crate::lifted::LiftedModel;
use crate::sketch::{Change, Rule, Sketch};
use crate::support::{Monitor, Random, Shortcut};
use crate::task::{Effect, Formula, LiftedAtom, PredicateId, Schema, StateModel, Task};
use crate::testing::{
    PlainSearch, PlainTask, guided_sketch, random_features, random_task, seeds, tokens_task,
    unlimited,
};

fn run(plain: &PlainTask, sketch: &Sketch, options: Options, monitor: &Monitor) -> Outcome {
    let mut model = LiftedModel::new(&plain.task, monitor).unwrap();
    siw_r(&mut model, sketch, options)
}

/// Gives the widths of the subproblems.
fn assert_plain_result(
    plain: &PlainTask,
    sketch: &Sketch,
    options: Options,
    monitor: &Monitor,
) -> Vec<usize> {
    let context = || format!("{:?}\n{sketch:?}\n{options:?}", plain.task);
    let Outcome { ending, segments, .. } = run(plain, sketch, options, monitor);
    if let Ending::UnreachableGoal(..) = ending {
        assert!(!plain.is_solvable(&plain.initial), "{}", context());
        return Vec::new();
    }
    let search = PlainSearch::new(plain, sketch);
    let found = Vec::from_iter(segments.iter().map(|s| (s.width, s.actions.clone())));
    // The order of the likeliest successors may pick another subgoal. Skipping changes which only
    // by letting that pass succeed more often, since it cannot miss a path through what is skipped.
    let is_reordered = options.many_actions <= plain.task.objects;
    if is_reordered {
        let [(unskipped, fewer), (_, passes)] = [false, options.skips].map(|skips| {
            let monitor = unlimited();
            let segments = run(plain, sketch, Options { skips, ..options }, &monitor).segments;
            (segments, monitor.times_taken(Shortcut::LikeliestFirst))
        });
        let expected = Vec::from_iter(unskipped.into_iter().map(|s| (s.width, s.actions)));
        assert!(found == expected || passes > fewer, "{}", context());
    }
    let mut states = vec![plain.initial.clone()];
    for (number, (width, actions)) in found.iter().enumerate() {
        let (root, end) = (&states[number], plain.after(&states[number], actions).unwrap());
        let expected = search.subgoal(root, &options).map(|(width, found)| (width, found.0));
        if expected.as_ref() != Some(&found[number]) {
            assert!(is_reordered && *width <= 1 && search.is_subgoal(root, &end), "{}", context());
            let closest = search.distance_at_width_one(root);
            assert!(closest.is_none_or(|steps| steps == actions.len()), "{}", context());
        }
        assert_eq!(segments[number].values, search.values(&end), "{}", context());
        assert!(!states[..number].contains(root), "{}", context());
        states.push(end);
    }
    let (last, earlier) = states.split_last().unwrap();
    let expected_ending = match earlier.iter().position(|state| state == last) {
        _ if plain.unmet_goals(last) == 0 => Ending::Solved,
        Some(start) => Ending::Cycle(start),
        None if search.subgoal(last, &options).is_some() => panic!("{}", context()),
        None if options.proof_effort.is_none() => Ending::Stuck { solvable: None },
        None if plain.is_solvable(&plain.initial) => {
            Ending::Stuck { solvable: Some(plain.is_solvable(last)) }
        }
        None => Ending::Unsolvable,
    };
    assert_eq!(ending, expected_ending, "{}", context());
    found.into_iter().map(|segment| segment.0).collect()
}

/// Tiny tasks seldom take these.
const TESTED_APART: [Shortcut; 4] = [
    Shortcut::CountedByTarget,
    Shortcut::Bystanders,
    Shortcut::LikeliestFirst,
    Shortcut::OnlyNovelStates,
];

#[test]
fn shortcuts_change_no_result() {
    let (monitor, mut widths) = (unlimited(), BTreeSet::new());
    for seed in seeds(1024) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let guided = [guided_sketch(&plain, random), guided_sketch(&plain, random)];
        for sketch in [Sketch::default(), Sketch::goal_counter()].iter().chain(&guided) {
            let max_width = random.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
            let many_children = random.pick(&[0, 3, usize::MAX]);
            let many_actions = random.pick(&[1, 1, 2, 2, 4, 64]);
            let proof_effort = Some(100_000);
            let options = Options {
                max_width,
                many_children,
                many_actions,
                proof_effort,
                ..Options::default()
            };
            widths.extend(assert_plain_result(&plain, sketch, options, &monitor));
        }
    }
    assert_eq!(widths, BTreeSet::from([0, 1, 2, 3]));
    for shortcut in Shortcut::VARIANTS.iter().copied().filter(|each| !TESTED_APART.contains(each)) {
        let times = monitor.times_taken(shortcut);
        assert!(times > 100, "{shortcut:?} was taken only {times} times");
    }
}

#[test]
fn the_ground_model_changes_no_result() {
    let (monitor, mut widths) = (unlimited(), BTreeSet::new());
    // These seeds give tasks that have no quantifiers and no conditional effects.
    for seed in seeds(2048).map(|number| number / 4 * 16 + number % 4) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        for sketch in [Sketch::default(), Sketch::goal_counter(), guided_sketch(&plain, random)] {
            let options = Options { many_children: random.pick(&[0, 3, 64]), ..Options::default() };
            let before = monitor.times_taken(Shortcut::GroundModel);
            let found = assert_plain_result(&plain, &sketch, options, &monitor);
            if monitor.times_taken(Shortcut::GroundModel) > before {
                widths.extend(found.into_iter().skip_while(|&width| width < 2));
            }
        }
    }
    assert!(widths.contains(&2) && widths.contains(&1), "a later IW(1) is to run there too");
}

#[test]
fn a_task_that_was_too_dear_to_ground_is_grounded_once_wide_searches_have_cost_as_much() {
    let (monitor, mut grounded) = (unlimited(), 0);
    for seed in seeds(1024).map(|number| number / 4 * 16 + number % 4) {
        let plain = if seed % 64 == 0 { tokens_task(seed) } else { random_task(seed) };
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        for sketch in [Sketch::goal_counter(), sketch] {
            let options = Options { grounding_allowance: 1, ..Options::default() };
            let before = monitor.times_taken(Shortcut::GroundModel);
            assert_plain_result(&plain, &sketch, options, &monitor);
            grounded += usize::from(monitor.times_taken(Shortcut::GroundModel) > before);
        }
    }
    assert!(grounded > 2, "{grounded} test too little");
}

/// Adds so many atoms, which an action that is never applicable would make true.
fn padded(mut task: Task, count: usize) -> Task {
    let atom = |n| LiftedAtom { predicate: PredicateId(n as u32), terms: vec![] };
    let adds: Vec<_> = (task.arities.len()..).take(count).map(atom).collect();
    // The relaxation ignores a negative condition, so the atoms are numbered before the task's own.
    let own = || Formula::Atom(adds[0].clone());
    let precondition = Formula::And(vec![own(), Formula::Not(own().into())]);
    task.facts.push((adds[0].predicate, Vec::new()));
    let effect =
        Effect { variables: vec![], condition: Formula::And(vec![]), adds, deletes: vec![] };
    task.schemas.insert(0, Schema { parameters: 0, precondition, effects: vec![effect] });
    task.arities.extend(vec![0; count]);
    task
}

#[test]
fn ground_states_of_every_size_give_the_same_plan_and_larger_tasks_stay_lifted() {
    for seed in seeds(4) {
        // With the 18 atoms of the tokens, these lie across the end of a word, a block or the
        // limit.
        for padding in [50, 240, 500, 755, 1010, 2048 - 18, 2048 - 17] {
            let task = padded(tokens_task(seed).task, padding);
            let [(ground, times), (lifted, _)] = [true, false].map(|skips| {
                let (monitor, options) = (unlimited(), Options::default());
                let model = &mut LiftedModel::new(&task, &monitor).unwrap();
                let options = Options { min_width: 2, skips, ..options };
                let outcome = siw_r(model, &Sketch::default(), options);
                let plan = Vec::from_iter(outcome.segments.into_iter().map(|each| each.actions));
                ((outcome.ending, plan), monitor.times_taken(Shortcut::GroundModel))
            });
            assert_eq!(ground, lifted, "seed {seed}, padding {padding}");
            assert_eq!(times > 0, padding + 18 <= 2048, "padding {padding}");
        }
    }
}

#[test]
fn no_bystander_could_have_moved_the_feature() {
    let (monitor, mut steps) = (unlimited(), 0);
    for seed in seeds(1024) {
        let (mut task, random) = (random_task(seed).task, &mut Random::new(seed));
        // A step away from the goal every action is tried, so these goals keep it far off.
        task.goals.extend(vec![Formula::Or(Vec::new()); 4]);
        let plain = PlainTask::new(&task);
        for change in [Change::Decrease, Change::Decrease, Change::Increase].repeat(4) {
            let mut sketch = random_features(&task, 1, random.below(3), random);
            sketch.rules.push(Rule { conditions: Vec::new(), effects: vec![(0, change)] });
            let many_actions = random.pick(&[1, 16, 64]);
            let options = Options { max_width: 0, many_actions, ..Options::default() };
            let before = monitor.times_taken(Shortcut::Bystanders);
            let solved = assert_plain_result(&plain, &sketch, options, &monitor).len();
            steps += if monitor.times_taken(Shortcut::Bystanders) > before { solved } else { 0 };
        }
    }
    assert!(steps > 50, "{steps} steps test too little");
}

#[test]
fn testing_only_novel_states_saves_work_and_loses_no_subgoal() {
    let (monitor, mut savings, mut reordered) = (unlimited(), 0, 0);
    for seed in seeds(1024) {
        let plain = if seed % 32 == 0 { tokens_task(seed) } else { random_task(seed) };
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        let [crowded, whole] = [0, usize::MAX].map(|many_children| {
            let options = Options { max_width: 1, many_children, ..Options::default() };
            run(&plain, &sketch, options, &monitor).segments.into_iter().next()
        });
        assert_eq!(crowded.is_some(), whole.is_some(), "seed {seed}");
        if let (Some(crowded), Some(whole)) = (crowded, whole) {
            savings += usize::from(crowded.generated < whole.generated);
            reordered += usize::from(crowded.actions != whole.actions);
        }
    }
    assert!(monitor.times_taken(Shortcut::OnlyNovelStates) > 20);
    assert!(savings > 0 && reordered > 0, "{savings} and {reordered} test too little");
}

#[test]
fn the_likeliest_first_change_which_closest_subgoal_is_found_and_nothing_else() {
    let (monitor, mut reordered, mut deep) = (unlimited(), [0; 2], 0);
    for seed in seeds(2048) {
        let plain = if seed % 4 == 0 { tokens_task(seed) } else { random_task(seed) };
        // A schema without conditions or effects is crowded, so the order is used, and it is of no
        // use.
        let idle = Schema { parameters: 1, precondition: Formula::And(vec![]), effects: vec![] };
        let schemas = [plain.task.schemas.clone(), vec![idle]].concat();
        let plain = PlainTask::new(&Task { schemas, ..plain.task });
        // Marking a place that is some moves away has width 1.
        let sketch = match seed % 16 {
            0 | 4 | 12 => Sketch::goal_counter(),
            _ => guided_sketch(&plain, &mut Random::new(seed)),
        };
        if LiftedModel::new(&plain.task, &monitor).unwrap().unreachable_goal().is_some() {
            continue;
        }
        let (before, many) = (
            monitor.times_taken(Shortcut::LikeliestFirst),
            [1, 2, plain.task.objects][seed as usize % 3],
        );
        let [likeliest, whole] = [many, usize::MAX].map(|many_actions| {
            let options = Options { max_width: 1, many_actions, ..Options::default() };
            let first = run(&plain, &sketch, options, &monitor).segments.into_iter().next();
            first.map(|segment| segment.actions)
        });
        assert!(likeliest.is_some() || whole.is_none(), "seed {seed}");
        if let Some(steps) = PlainSearch::new(&plain, &sketch).distance_at_width_one(&plain.initial)
        {
            let lengths = [&likeliest, &whole].map(|actions| actions.as_ref().map(Vec::len));
            assert_eq!(lengths, [Some(steps); 2], "seed {seed}");
            reordered[usize::from(steps > 1)] += usize::from(likeliest != whole);
            deep +=
                usize::from(steps > 2 && monitor.times_taken(Shortcut::LikeliestFirst) > before);
        }
    }
    assert!(deep > 15, "{deep} paths of three steps or more test too little");
    let times = monitor.times_taken(Shortcut::LikeliestFirst);
    assert!(times > 20, "it was taken only {times} times");
    assert!(reordered.iter().all(|&count| count > 0), "{reordered:?} test too little");
}

#[test]
fn long_searches_find_the_same_in_the_ground_model() {
    let mut wide_solutions = 0;
    for seed in seeds(12) {
        let (plain, random) = (tokens_task(seed), &mut Random::new(seed));
        for sketch in [Sketch::default(), Sketch::goal_counter(), guided_sketch(&plain, random)] {
            let options = Options { many_children: random.pick(&[3, 64]), ..Options::default() };
            let monitor = unlimited();
            let widths = assert_plain_result(&plain, &sketch, options, &monitor);
            if widths.contains(&2) {
                assert!(monitor.times_taken(Shortcut::GroundModel) > 0, "seed {seed}");
                wide_solutions += 1;
            }
        }
    }
    assert!(wide_solutions >= 5, "{wide_solutions} test too little");
}

#[test]
fn with_skipping_off_no_successor_is_left_out() {
    // A quantified variable still needs only one witness, and the passes of IW(1) are orders.
    let kept = [
        Shortcut::CountedByTarget,
        Shortcut::HiddenParameter,
        Shortcut::LikeliestFirst,
        Shortcut::OnlyNovelStates,
    ];
    for seed in seeds(256) {
        let (plain, monitor) = (random_task(seed), unlimited());
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        let many_actions = if seed % 2 == 0 { 2 } else { usize::MAX };
        let options = Options { skips: false, many_actions, ..Options::default() };
        assert_plain_result(&plain, &sketch, options, &monitor);
        for shortcut in Shortcut::VARIANTS.iter().copied().filter(|each| !kept.contains(each)) {
            // The order of the likeliest has no second jump either.
            let is_of_order = matches!(shortcut, Shortcut::SecondJump) && many_actions == 2;
            assert!(is_of_order || monitor.times_taken(shortcut) == 0, "{shortcut:?}, seed {seed}");
        }
    }
}
