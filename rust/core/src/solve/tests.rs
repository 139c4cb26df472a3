//! Holds whole races against brute force, and against each other on any number of threads.

use std::collections::BTreeMap;

use super::{Report, Schedule, solve};
use crate::best_first::Plan;
use crate::lifted::Problem;
use crate::support::{Random, Scheduler};
use crate::task::{ActionLabel, Costs, Task};
use crate::testing::{guided_sketch, random_task, seeds, tokens_task, unlimited};
use crate::width::{Ending, Options};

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
        Report::BestFirst(plan) => {
            let name = if let Ok(Some(Plan::Lifted(_))) = plan { "lifted" } else { "ground" };
            let shortened = |plan: Plan| {
                plan.shortened(Some(task), &Costs::default(), Scheduler { threads, monitor })
            };
            (name, plan.unwrap().map(shortened))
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
        // Allowances this small have every job begin while others are still at work.
        let schedule = Schedule {
            sketch: random.percent(60).then_some((&sketch, options)),
            patience: random.pick(&[0, 50_000]),
            siw: random.percent(50).then_some(options),
            siw_effort: random.pick(&[20_000, 300_000]),
            grounding_head_start: random.pick(&[0, 1_000_000]),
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
