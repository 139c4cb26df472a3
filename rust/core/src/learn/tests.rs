//! Holds the learner's bit-sliced view of features and rules against the definitions, on random tasks.

use strum::VariantArray;

use super::batch::{ALL, Batch, Reading, States};
use super::evidence::Row;
use super::pool::Counted;
use super::selection::Card;
use super::*;
use crate::task::Formula;
use crate::testing::{
    PlainState, PlainTask, plain_values, random_task, seeds, tokens_task, unlimited,
};

const PREFERENCES: Preferences =
    Preferences { wide: 0.3, progress: 0.5, merit: 0.2, nearness: 0.02, complexity: 0.02 };

fn task_of(seed: u64) -> PlainTask {
    if seed % 512 == 511 { tokens_task(seed) } else { random_task(seed) }
}

/// A learner with examples and a pool, if the task has a plan of at least one step.
fn prepared(plain: &PlainTask, scheduler: Scheduler) -> Option<Learner> {
    let symbols =
        Symbols { predicates: plain.task.arities.len(), constants: plain.task.objects.min(1) };
    let mut learner = Learner::new(vec![plain.task.clone()], symbols, 2);
    learner.study(&[Variant { task: 0, order: 0 }], 3, 1.0, scheduler).unwrap();
    (learner.sizes().0 > 0).then(|| {
        learner.grow_pool(60, &[], 0, scheduler).unwrap();
        learner.evidence.update(&learner.pool, scheduler).unwrap();
        learner
    })
}

fn state_in(batch: &Batch, bit: usize) -> PlainState {
    let tables = (0..).map(crate::PredicateId).zip(&batch.atoms);
    let atoms =
        tables.flat_map(|(predicate, [atoms, _])| atoms.iter().map(move |atom| (predicate, atom)));
    atoms
        .filter(|(_, (_, states))| states >> bit & 1 == 1)
        .map(|(p, (row, _))| (p, row.to_vec()))
        .collect()
}

fn random_draft(learner: &Learner, random: &mut Random) -> Draft {
    let clause = |random: &mut Random, fits: fn(Test, Counted) -> bool| loop {
        let (feature, test) = (random.below(learner.pool.len()), random.pick(Test::VARIANTS));
        if fits(test, learner.pool.counted(feature)) {
            return Clause { feature: feature as u32, test };
        }
    };
    let mut draft = Draft::new();
    for _ in 0..1 + random.below(3) {
        let aim = clause(random, Test::can_aim_at);
        let guards = (0..random.below(4) / 2).map(|_| clause(random, Test::can_guard)).collect();
        draft.push(DraftRule { aim, guards });
    }
    draft
}

#[test]
fn counts_compare_as_the_numbers_do() {
    for seed in seeds(1024) {
        let random = &mut Random::new(seed);
        let word = |random: &mut Random| {
            let [one, other] = [(); 2].map(|()| mix(random.below(1 << 30) as u64));
            random.pick(&[0, ALL, one, one & other])
        };
        let members: Vec<States> = (0..random.below(40)).map(|_| word(random)).collect();
        let count =
            |state: u32| members.iter().filter(|&&states| states >> state & 1 == 1).count() as u32;
        let counts: Vec<_> = (0..64).map(count).collect();
        assert_eq!(Reading::of_count(members.iter().copied()), Reading::of_values(&counts));
    }
}

#[test]
fn a_draft_accepts_the_states_that_its_sketch_does() {
    let (scheduler, mut accepted, mut refused) =
        (Scheduler { threads: 1, monitor: &unlimited() }, 0, 0);
    for seed in seeds(512) {
        let (plain, random) = (task_of(seed), &mut Random::new(seed));
        let Some(learner) = prepared(&plain, scheduler) else { continue };
        for _ in 0..4 {
            let draft = random_draft(&learner, random);
            let sketch = learner.sketch(&draft);
            let row: &Row = &learner.evidence.rows[random.below(learner.sizes().0)];
            let values = |bit| plain_values(&sketch, &plain, &state_in(&row.example.batch, bit));
            let (before, states) = (values(0), Card::new(row, &PREFERENCES).accepted(&draft));
            for bit in (1..=row.example.choices.len()).take(8) {
                let is_subgoal = sketch.satisfied_rule(&before, &values(bit)).is_some();
                assert_eq!(states >> bit & 1 == 1, is_subgoal, "seed {seed}: {sketch:?}");
                *(if is_subgoal { &mut accepted } else { &mut refused }) += 1;
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} and {refused} test too little");
}

#[test]
fn the_states_of_an_example_are_reachable_and_its_dead_ends_are_dead() {
    let (scheduler, mut dead_ends) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(512) {
        let plain = random_task(seed);
        let Some(learner) = prepared(&plain, scheduler) else { continue };
        let Row { example, .. } = &learner.evidence.rows[0];
        assert_eq!(state_in(&example.batch, 0), plain.initial, "seed {seed}");
        let mut layers = vec![vec![plain.initial.clone()]];
        for (bit, choice) in (1..).zip(&example.choices).filter(|(_, choice)| choice.depth <= 2) {
            while layers.len() <= choice.depth {
                let next =
                    |state| Vec::from_iter(plain.successors(state).iter().map(|s| s.1.clone()));
                layers.push(layers[layers.len() - 1].iter().flat_map(next).collect());
            }
            let state = state_in(&example.batch, bit);
            assert!(layers[choice.depth].contains(&state), "seed {seed}");
            assert!(choice.merit.is_some() || !plain.is_solvable(&state), "seed {seed}");
            dead_ends += usize::from(choice.merit.is_none());
        }
    }
    assert!(dead_ends > 5, "{dead_ends} test too little");
}

#[test]
fn rounds_give_the_same_drafts_on_any_number_of_threads_and_none_cycles() {
    let mut solved = 0;
    for seed in seeds(128) {
        let plain = random_task(seed);
        let [one, three] = [1, 3].map(|threads| {
            let scheduler = Scheduler { threads, monitor: &unlimited() };
            let mut learner = prepared(&plain, scheduler)?;
            let search = |seed| Search {
                start: Draft::new(),
                preferences: PREFERENCES,
                beam: 2,
                answers: 2,
                seed,
            };
            let mut drafts = learner.select(&[search(0), search(1)], scheduler).unwrap().concat();
            drafts.push(random_draft(&learner, &mut Random::new(seed)));
            let trial = |(order, draft): (u64, &Draft)| Trial {
                draft: draft.clone(),
                variant: Variant { task: 0, order },
                width: 1,
                effort: 100_000,
            };
            let trials: Vec<_> = (0..).zip(&drafts).map(trial).collect();
            for (outcome, _) in learner.try_out(&trials, scheduler).unwrap() {
                assert!(!matches!(outcome.ending, Ending::Cycle(_)), "seed {seed}");
                solved += usize::from(outcome.ending == Ending::Solved);
            }
            learner.correct(&trials, [1.0, 2.0], seed, scheduler).unwrap();
            learner.grow_pool(80, &drafts, seed, scheduler).unwrap();
            Some((
                learner.select(&[search(2), search(3)], scheduler).unwrap(),
                scheduler.monitor.work(),
            ))
        });
        assert_eq!(one, three, "seed {seed}");
    }
    assert!(solved > 40, "{solved} test too little");
}

#[test]
fn a_variant_is_the_same_task_and_a_shrunk_one_has_some_of_its_goals() {
    let mut smaller = 0;
    for seed in seeds(512) {
        let plain = random_task(seed);
        let shuffled = PlainTask::new(&variants::variant(&plain.task, 0, 1 + seed));
        let census = |plain: &PlainTask| {
            let next = plain.successors(&plain.initial);
            let mut unmet = Vec::from_iter(
                next.iter().map(|(_, state)| (state.len(), plain.unmet_goals(state))),
            );
            unmet.sort_unstable();
            unmet
        };
        assert_eq!(census(&plain), census(&shuffled), "seed {seed}");
        let small =
            variants::shrunk(&plain.task, 0, 1, &mut Random::new(seed), &unlimited()).unwrap();
        if let Some(small) = small {
            let shape = |goal: &Formula| std::mem::discriminant(goal);
            assert!(
                matches!(&small.goals[..], [goal] if plain.task.goals.iter().any(|g| shape(g) == shape(goal)))
            );
            LiftedModel::new(&small, &unlimited()).unwrap();
            smaller += usize::from(small.objects < plain.task.objects);
        }
    }
    assert!(smaller > 0);
}
