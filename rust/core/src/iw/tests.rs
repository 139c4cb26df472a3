//! Holds IW and SIW_R, with and without their shortcuts, against the plain search. In these debug
//! builds the audit checks every node as well.

use std::collections::BTreeSet;

use crate::features::Feature;
use crate::monitor::Monitor;
use crate::random::Random;
use crate::rules::{Change, Rule, Sketch};
use crate::siw_r::{Ending, Options, Outcome, siw_r};
use crate::skipping::Shortcut;
use crate::successors::TaskModel;
use crate::task::Formula;
use crate::testing::{
    PlainSearch, PlainTask, guided_sketch, random_features, random_task, seeds, tokens_task,
    unlimited,
};

fn goal_counter() -> Sketch {
    let rule = Rule { conditions: vec![], effects: vec![(0, Change::Decrease)] };
    Sketch { expressions: vec![], features: vec![Feature::GoalCount], rules: vec![rule] }
}

fn run(plain: &PlainTask, sketch: &Sketch, options: Options, monitor: &Monitor) -> Outcome {
    let mut model = TaskModel::new(&plain.task, monitor).unwrap();
    siw_r(&mut model, sketch, &|_, _, _| unreachable!(), options, monitor)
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
    let (expected, states) = search.siw_r(&options);
    let found: Vec<_> = segments.iter().map(|s| (s.width, s.actions.clone())).collect();
    assert_eq!(found, expected, "{}", context());
    for (segment, end) in segments.iter().zip(&states[1..]) {
        assert_eq!(segment.values, search.values(end), "{}", context());
    }
    let (last, earlier) = states.split_last().unwrap();
    let expected_ending = match earlier.iter().position(|state| state == last) {
        _ if plain.unmet_goals(last) == 0 => Ending::Solved,
        Some(start) => Ending::Cycle(start),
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
const TESTED_APART: [Shortcut; 2] = [Shortcut::GroundActions, Shortcut::Bystanders];

#[test]
fn shortcuts_change_no_result() {
    let (monitor, mut widths) = (unlimited(), BTreeSet::new());
    for seed in seeds(1024) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let guided = [guided_sketch(&plain, random), guided_sketch(&plain, random)];
        for sketch in [Sketch::default(), goal_counter()].iter().chain(&guided) {
            let max_width = random.pick(&[0, 1, 1, 1, 2, 2, 2, 3]);
            let crowd = random.pick(&[0, 3, usize::MAX]);
            let crowded_schema = random.pick(&[1, 1, 2, 2, 4, 64]);
            let packing_width = random.pick(&[0, 2, 3]);
            let proof_effort = Some(100_000);
            let options = Options {
                max_width,
                crowd,
                crowded_schema,
                packing_width,
                proof_effort,
                ..Options::default()
            };
            widths.extend(assert_plain_result(&plain, sketch, options, &monitor));
        }
    }
    assert_eq!(widths, BTreeSet::from([0, 1, 2, 3]));
    for shortcut in Shortcut::ALL.into_iter().filter(|each| !TESTED_APART.contains(each)) {
        let times = monitor.times_taken(shortcut);
        assert!(times > 100, "{shortcut:?} was taken only {times} times");
    }
}

#[test]
fn packing_changes_no_result() {
    let (monitor, mut widths) = (unlimited(), BTreeSet::new());
    // These seeds give tasks that have no quantifiers and no conditional effects.
    for seed in seeds(256).map(|number| number / 4 * 16 + number % 4) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        for sketch in [Sketch::default(), goal_counter(), guided_sketch(&plain, random)] {
            let (max_width, crowd) = (random.pick(&[0, 1, 2, 2]), random.pick(&[3, 64]));
            let options = Options { max_width, crowd, packing_width: 0, ..Options::default() };
            let before = monitor.times_taken(Shortcut::PackedTask);
            let found = assert_plain_result(&plain, &sketch, options, &monitor);
            if monitor.times_taken(Shortcut::PackedTask) > before {
                widths.extend(found);
            }
        }
    }
    assert_eq!(widths, BTreeSet::from([0, 1, 2]));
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
            let crowded_schema = random.pick(&[1, 16]);
            let options = Options { max_width: 0, crowded_schema, ..Options::default() };
            let before = monitor.times_taken(Shortcut::Bystanders);
            let solved = assert_plain_result(&plain, &sketch, options, &monitor).len();
            steps += if monitor.times_taken(Shortcut::Bystanders) > before { solved } else { 0 };
        }
    }
    assert!(steps > 50, "{steps} steps test too little");
}

#[test]
fn a_crowd_saves_work_and_loses_no_subgoal() {
    let (mut savings, mut reordered) = (0, 0);
    for seed in seeds(512) {
        let plain = if seed % 32 == 0 { tokens_task(seed) } else { random_task(seed) };
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        let [crowded, whole] = [0, usize::MAX].map(|crowd| {
            let options = Options { max_width: 1, crowd, ..Options::default() };
            run(&plain, &sketch, options, &unlimited()).segments.into_iter().next()
        });
        assert_eq!(crowded.is_some(), whole.is_some(), "seed {seed}");
        if let (Some(crowded), Some(whole)) = (crowded, whole) {
            savings += usize::from(crowded.generated < whole.generated);
            reordered += usize::from(crowded.actions != whole.actions);
        }
    }
    assert!(savings > 0 && reordered > 0, "{savings} and {reordered} test too little");
}

#[test]
fn a_glance_changes_which_closest_subgoal_is_found_and_nothing_else() {
    let mut reordered = [0; 2];
    for seed in seeds(512) {
        let plain = if seed % 16 == 0 { tokens_task(seed) } else { random_task(seed) };
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        let [glanced, whole] = [1, usize::MAX].map(|crowded_schema| {
            let options = Options { max_width: 1, crowded_schema, ..Options::default() };
            let first = run(&plain, &sketch, options, &unlimited()).segments.into_iter().next();
            first.map(|segment| segment.actions)
        });
        assert_eq!(glanced.as_ref().map(Vec::len), whole.as_ref().map(Vec::len), "seed {seed}");
        if let Some(actions) = glanced.filter(|actions| Some(actions) != whole.as_ref()) {
            reordered[actions.len() - 1] += 1;
        }
    }
    assert!(reordered.iter().all(|&count| count > 0), "{reordered:?} test too little");
}

#[test]
fn long_searches_find_the_same_with_ground_actions_and_packed() {
    let mut wide_solutions = [0; 2];
    for seed in seeds(12) {
        let (plain, random) = (tokens_task(seed), &mut Random::new(seed));
        for sketch in [Sketch::default(), guided_sketch(&plain, random)] {
            let ways = [(3, Shortcut::GroundActions), (2, Shortcut::PackedTask)];
            for (count, (packing_width, shortcut)) in wide_solutions.iter_mut().zip(ways) {
                let (monitor, options) =
                    (unlimited(), Options { packing_width, ..Options::default() });
                let widths = assert_plain_result(&plain, &sketch, options, &monitor);
                *count += usize::from(monitor.times_taken(shortcut) > 0 && widths.contains(&2));
            }
        }
    }
    assert!(wide_solutions.iter().all(|&count| count >= 5), "{wide_solutions:?} test too little");
}

#[test]
fn with_skipping_off_no_successor_is_left_out() {
    let monitor = unlimited();
    for seed in seeds(256) {
        let plain = random_task(seed);
        let sketch = guided_sketch(&plain, &mut Random::new(seed));
        let crowded_schema = if seed % 2 == 0 { 2 } else { 64 };
        let options = Options { skips: false, crowded_schema, ..Options::default() };
        assert_plain_result(&plain, &sketch, options, &monitor);
    }
    // A quantified variable still needs only one witness, which is no skipped successor.
    for shortcut in Shortcut::ALL.into_iter().filter(|&each| each != Shortcut::HiddenParameter) {
        assert_eq!(monitor.times_taken(shortcut), 0, "{shortcut:?}");
    }
}
