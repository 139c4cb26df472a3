//! Holds whole races against brute force, and against each other on any number of threads.

use std::collections::BTreeMap;

use super::bridges::follow_with_bridges;
use super::learning::learn_and_follow;
use super::{Learnable, Report, Schedule, solve};
use crate::best_first::Plan;
use crate::learn::Symbols;
use crate::lifted::Problem;
use crate::sketch::Sketch;
use crate::support::{Random, Scheduler};
use crate::task::{ActionLabel, Costs, Task};
use crate::testing::{
    PlainTask, guided_sketch, plain_values, random_task, seeds, tokens_task, unlimited,
};
use crate::width::{Ending, Options, Outcome};

/// The winner's name, its plan, whether the sketch gave up, and all the effort.
type Summary = (&'static str, Option<Vec<ActionLabel>>, bool, [u64; 3]);

fn race(task: &Task, schedule: Schedule, threads: usize) -> Summary {
    let monitor = &unlimited();
    let race = solve(Problem::Task(task), schedule, Scheduler { threads, monitor });
    let (winner, plan) = match race.last {
        Report::SiwR(name, run) => {
            let steps = run.segments.into_iter().flat_map(|segment| segment.actions);
            (name, (run.ending == Ending::Solved).then(|| steps.collect()))
        }
        Report::Learned(_, run) => {
            ("learned", Some(run.segments.into_iter().flat_map(|s| s.actions).collect()))
        }
        Report::BestFirst(plan) => {
            let name = if let Ok(Some(Plan::Lifted(_))) = plan { "lifted" } else { "ground" };
            (name, plan.unwrap().map(Plan::actions))
        }
    };
    let effort = [monitor.work() as u64, monitor.expanded.get(), monitor.generated.get()];
    (winner, plan, race.abandoned.is_some(), effort)
}

#[test]
fn a_race_decides_the_task_and_ends_the_same_on_any_number_of_threads() {
    let mut winners = BTreeMap::<_, usize>::new();
    for seed in seeds(1024) {
        let plain = if seed % 128 == 0 { tokens_task(seed) } else { random_task(seed) };
        let random = &mut Random::new(seed);
        let sketch = guided_sketch(&plain, random);
        let options = Options { max_width: random.pick(&[0, 1, 2, 4]), ..Options::default() };
        let (symbols, typical_costs) = (&symbols_of(&plain.task), &Costs::default());
        // Allowances this small have every job begin while others are still at work.
        let schedule = Schedule {
            sketch: random.percent(60).then_some((&sketch, options)),
            patience: random.pick(&[0, 50_000]),
            siw: random.percent(50).then_some(options),
            siw_effort: random.pick(&[20_000, 300_000]),
            grounding_head_start: random.pick(&[0, 1_000_000]),
            learning: random.percent(25).then_some(Learnable { symbols, typical_costs }),
            learning_delay: 0,
        };
        let alone = race(&plain.task, schedule, 1);
        let is_solvable = plain.task.objects > 3 || plain.is_solvable(&plain.initial);
        assert_eq!(alone.1.is_some(), is_solvable, "seed {seed}");
        assert!(alone.1.as_ref().is_none_or(|plan| plain.is_plan(plan)), "seed {seed}");
        assert_eq!(race(&plain.task, schedule, 2 + random.below(4)), alone, "seed {seed}");
        *winners.entry(alone.0).or_default() += 1;
    }
    let is_tested = |name| winners.get(name) > Some(&20);
    assert!(["sketch", "siw", "ground"].map(is_tested) == [true; 3], "{winners:?}");
}

fn symbols_of(task: &Task) -> Symbols {
    Symbols { predicates: vec![true; task.arities.len()], constants: 0 }
}

/// Its segments can be taken, each has the right values and rule, and they are a plan if it says
/// so.
fn assert_true_to_the_task(run: &Outcome, sketch: &Sketch, plain: &PlainTask, seed: u64) {
    let mut state = plain.initial.clone();
    for segment in &run.segments {
        let before = plain_values(sketch, plain, &state);
        state = plain.after(&state, &segment.actions).expect("it is applicable");
        assert_eq!(segment.values, plain_values(sketch, plain, &state), "seed {seed}");
        assert_eq!(segment.rule, sketch.satisfied_rule(&before, &segment.values), "seed {seed}");
    }
    assert_eq!(run.ending == Ending::Solved, plain.unmet_goals(&state) == 0, "seed {seed}");
}

#[test]
fn bridges_finish_most_runs_that_stick_and_give_only_plans() {
    let (monitor, mut bridged, mut given_up) = (unlimited(), 0, 0);
    for seed in seeds(2048) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let sketch =
            if random.percent(30) { Sketch::goal_counter() } else { guided_sketch(&plain, random) };
        let options = Options { max_width: random.below(2), ..Options::default() };
        let run = follow_with_bridges(&plain.task, &sketch, options, &monitor).unwrap();
        assert_true_to_the_task(&run, &sketch, &plain, seed);
        match run.ending {
            Ending::Solved => {
                bridged += usize::from(run.segments.iter().any(|segment| segment.is_bridge))
            }
            _ => given_up += usize::from(plain.is_solvable(&plain.initial)),
        }
    }
    assert!(
        bridged > 100 && given_up < bridged / 3,
        "{bridged} were bridged, and {given_up} given up"
    );
}

#[test]
fn a_sketch_that_is_learned_while_solving_has_a_true_run() {
    let (scheduler, mut solved) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(24) {
        let plain = random_task(seed);
        let learnable =
            Learnable { symbols: &symbols_of(&plain.task), typical_costs: &Costs::default() };
        if let Some((sketch, run)) = learn_and_follow(&plain.task, learnable, scheduler).unwrap() {
            assert_eq!(run.ending, Ending::Solved, "seed {seed}");
            assert_true_to_the_task(&run, &sketch, &plain, seed);
            solved += 1;
        }
    }
    assert!(solved > 8, "{solved} test too little");
}
