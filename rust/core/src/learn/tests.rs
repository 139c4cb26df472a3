//! Holds the learner's drafts, examples and runs against the definitions, on random tasks.

use strum::VariantArray;

use super::batch::Batch;
use super::curriculum::{Curriculum, Variant};
use super::cuts::Site;
use super::draft::{Clause, Draft, DraftRule, Test, sketch};
use super::evidence::Row;
use super::examples::Choice;
use super::lessons::Lessons;
use super::lineage::{Lineage, Method, rest_in_turn, served};
use super::patience::Flaw;
use super::pool::{Pool, Sort};
use super::proposals::{Brief, Proposer};
use super::ranking::losses;
use super::selection::{Hand, Preferences, safeguards};
use super::trials::{Record, Trials};
use super::zeal::Zeal;
use super::{Learner, Symbols, Training};
use crate::support::{Random, Scheduler, Stop};
use crate::task::{Costs, Survey};
use crate::testing::{
    PlainState, PlainTask, plain_values, random_task, seeds, tokens_task, unlimited,
};
use crate::width::Ending;

const PREFERENCES: Preferences =
    Preferences { wide: 0.3, progress: 0.5, merit: 0.2, nearness: 0.02, complexity: 0.02 };

fn training(plain: &PlainTask) -> Training {
    let symbols = Symbols {
        predicates: vec![true; plain.task.arities.len()],
        constants: plain.task.objects.min(1),
    };
    let tasks = vec![(plain.task.clone(), Costs::default())];
    Training { tasks, probe: None, typical_costs: Costs::default(), symbols }
}

/// Examples, if the task has a plan of at least one step.
pub(super) fn studied(plain: &PlainTask, scheduler: Scheduler) -> Option<(Trials, Lessons)> {
    let (mut trials, mut lessons) = (
        Trials::new(Curriculum::new(training(plain)), 1),
        Lessons { width: 2, ..Lessons::default() },
    );
    lessons.study(&[0], (0, 50), &mut trials, scheduler).unwrap();
    (!lessons.evidence.rows.is_empty()).then_some((trials, lessons))
}

/// The same with a pool.
fn prepared(plain: &PlainTask, scheduler: Scheduler) -> Option<(Trials, Lessons)> {
    let (mut trials, mut lessons) = studied(plain, scheduler)?;
    let brief = Brief {
        lineages: &[Lineage::new(Method::Fits, 0, Draft::default())],
        are_sound: &[false],
        zeal: Zeal::LEAST,
    };
    let (mut proposer, random) = (Proposer::default(), &mut Random::new(0));
    // The first search works back along the plan, and the second uses the grammar.
    for _ in 0..2 {
        proposer
            .search_features((brief, 1), (&mut trials, &mut lessons), random, scheduler)
            .unwrap();
    }
    Some((trials, lessons))
}

pub(super) fn state_in(batch: &Batch, bit: usize) -> PlainState {
    let tables = (0..).map(crate::PredicateId).zip(&batch.atoms);
    let atoms =
        tables.flat_map(|(predicate, [atoms, _])| atoms.iter().map(move |atom| (predicate, atom)));
    atoms
        .filter(|(_, (_, states))| states >> bit & 1 == 1)
        .map(|(p, (row, _))| (p, row.to_vec()))
        .collect()
}

/// Its rules often share an aim, or belong to a mode.
fn random_draft(pool: &Pool, random: &mut Random) -> Draft {
    let clause = |random: &mut Random, fits: fn(Test, Sort) -> bool| loop {
        let clause =
            Clause { feature: random.below(pool.len()) as u32, test: random.pick(Test::VARIANTS) };
        if clause.suits(fits, pool) {
            return clause;
        }
    };
    let mut rules = Vec::<DraftRule>::new();
    for place in 0..1 + random.below(4) {
        let is_again = place > 0 && random.percent(20);
        let aim = if is_again { random.pick(&rules).aim } else { clause(random, Test::can_aim_at) };
        let mut guards =
            Vec::from_iter((0..random.below(4) / 3).map(|_| clause(random, Test::can_guard)));
        if place > 0 && rules[0].aim.feature > 0 && random.percent(70) {
            guards.push(Clause {
                test: random.pick(&[Test::StartsEmpty, Test::StartsFilled]),
                ..rules[0].aim
            });
        }
        rules.push(DraftRule { aim, guards });
    }
    Draft::new(rules)
}

/// A draft with so many rules.
fn goal_counter_with(rules: usize) -> Draft {
    Draft::new(vec![DraftRule { aim: Clause::FEWER_GOALS, guards: Vec::new() }; rules])
}

fn record(ending: Ending, work: usize, steps: usize) -> Record {
    Record {
        ending,
        work,
        cost: 100,
        steps,
        progress: 0.5,
        subproblems: steps,
        width: 1,
        is_unguided: false,
        takes_second_pass: false,
        values: Vec::new(),
    }
}

#[test]
fn a_draft_accepts_the_states_that_its_sketch_does_and_never_cycles() {
    let scheduler = Scheduler { threads: 1, monitor: &unlimited() };
    let (mut accepted, mut refused, mut exempt) = (0, 0, 0);
    for seed in seeds(96) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let Some((mut trials, lessons)) = prepared(&plain, scheduler) else { continue };
        for _ in 0..20 {
            let draft = random_draft(&trials.pool, random);
            let (sketch, rows) = (sketch(&draft, &trials.pool), &lessons.evidence.rows);
            let row: &Row = &rows[random.below(rows.len())];
            let values = |bit| plain_values(&sketch, &plain, &state_in(&row.example.batch, bit));
            let (before, states) =
                (values(0), Hand::new(&[(row, 1.0)], PREFERENCES).accepted(&draft)[0]);
            for bit in (1..=row.example.choices.len()).take(8) {
                let is_subgoal = sketch.satisfied_rule(&before, &values(bit)).is_some();
                assert_eq!(states >> bit & 1 == 1, is_subgoal, "seed {seed}: {sketch:?}");
                *(if is_subgoal { &mut accepted } else { &mut refused }) += 1;
            }
            trials.try_out(&draft, &[Variant::as_given(0)], scheduler).unwrap();
            assert!(
                !matches!(trials.of(&draft)[0].ending, Ending::Cycle(_)),
                "seed {seed}: {sketch:?}"
            );
            exempt += usize::from(draft.exemptions.iter().any(|&bits| bits != 0));
        }
    }
    assert!(
        accepted > 100 && refused > 100 && exempt > 50,
        "{accepted}, {refused} and {exempt} test too little"
    );
}

#[test]
fn the_states_of_an_example_are_reachable_and_its_dead_ends_are_dead() {
    let (scheduler, mut dead_ends) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(512) {
        let plain = random_task(seed);
        let Some((_, lessons)) = studied(&plain, scheduler) else { continue };
        let Row { example, .. } = &lessons.evidence.rows[0];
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
fn a_safeguard_forbids_dead_ends_and_no_progress() {
    let (scheduler, mut found) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(256) {
        let plain = random_task(seed);
        let Some((Trials { pool, .. }, lessons)) = prepared(&plain, scheduler) else { continue };
        // Each example counts twice, since few tasks this small have two with a dead end.
        let rows = Vec::from_iter(lessons.evidence.rows.values().flat_map(|row| [(row, 1.0); 2]));
        let hand = Hand::new(&rows, PREFERENCES);
        let all = hand.cards.iter().map(|card| card.choices).collect();
        let sources = (&hand, &lessons.evidence, &pool);
        for guard in safeguards(all, sources, scheduler.monitor).unwrap() {
            let forbidden = Vec::from_iter(rows.iter().flat_map(|(row, _)| {
                let passing = guard.test.passes(row.readings[guard.feature as usize]);
                (1..).zip(&row.example.choices).filter(move |(bit, _)| passing >> bit & 1 == 0)
            }));
            assert!(forbidden.iter().any(|(_, choice)| choice.merit.is_none()), "seed {seed}");
            let is_near_progress = |c: &Choice| c.is_progress() && c.effort.is_some();
            assert!(!forbidden.iter().any(|each| is_near_progress(each.1)), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 2, "{found} test too little");
}

#[test]
fn only_the_mending_search_moves_over_to_a_flawed_champion() {
    let (champion, random) = (Draft::goal_counter(), &mut Random::new(0));
    for (method, is_flawed, moves) in
        [(Method::Mends, true, true), (Method::Mends, false, false), (Method::Fits, true, false)]
    {
        let mut lineage = Lineage::new(method, 0, Draft::default());
        lineage.renew(&champion, is_flawed, random);
        assert_eq!(lineage.current == champion, moves);
    }
}

#[test]
fn searches_that_are_behind_take_turns_and_the_mending_one_never_rests() {
    let mut lineages = [Method::Fits, Method::Mends, Method::Tries].map(|method| {
        let mut lineage = Lineage::new(method, 0, Draft::default());
        lineage.move_to(Draft::goal_counter(), true);
        lineage
    });
    for (round, active) in [(0, [0, 1]), (1, [1, 2]), (2, [0, 1])] {
        rest_in_turn(&mut lineages, |_| true, round);
        assert_eq!([0, 1].map(|turn| served(&lineages, turn, Zeal::LEAST)), active);
    }
    rest_in_turn(&mut lineages, |_| false, 3);
    assert!(lineages.iter().all(|lineage| !lineage.rests));
}

#[test]
fn a_draft_that_leaves_the_last_goals_to_the_search_is_flawed_and_loses_to_a_larger_one() {
    let (mut trials, run) =
        (Trials::new(Curriculum::new(training(&random_task(0))), 1), Variant::as_given(0));
    let [unguided, guided] = [1, 2].map(goal_counter_with);
    let record = record(Ending::Solved, 20_000, 99);
    trials.note(&unguided, [(run, Record { is_unguided: true, ..record.clone() })]);
    trials.note(&guided, [(run, record)]);
    let losses = losses(&[&unguided, &guided], &[run], &trials);
    assert!(losses[0] > losses[1]);
    assert!(
        Flaw::of(&unguided, &trials) == Flaw::Marked && Flaw::of(&guided, &trials) == Flaw::None
    );
}

#[test]
fn a_run_takes_a_second_pass_only_if_it_searches_beyond_one_step() {
    let (scheduler, mut found) = (Scheduler { threads: 1, monitor: &unlimited() }, [0; 2]);
    for seed in seeds(256) {
        let mut trials = Trials::new(Curriculum::new(training(&tokens_task(seed))), 1);
        let (draft, runs) = (Draft::goal_counter(), [0, 1].map(|order| Variant { task: 0, order }));
        trials.try_out(&draft, &runs, scheduler).unwrap();
        let [as_given, shuffled] = runs.map(|run| &trials.of(&draft)[&run]);
        assert!(!as_given.takes_second_pass, "seed {seed}: a small task has only one pass");
        assert!(shuffled.width > 0 || !shuffled.takes_second_pass, "seed {seed}");
        found[usize::from(shuffled.takes_second_pass)] += shuffled.width;
    }
    assert!(found.iter().all(|&count| count > 5), "{found:?} test too little");
}

#[test]
fn needless_steps_do_not_make_a_draft_look_quicker_on_the_probe() {
    let mut given = training(&random_task(0));
    given.probe = Some(given.tasks[0].clone());
    let mut trials = Trials::new(Curriculum::new(given), 1);
    let (run, probe) = (Variant::as_given(0), trials.curriculum.probe_run().unwrap());
    // All take the same work in training, and are cut short on the probe after the same work.
    let [direct, padded, quick] = [1, 2, 3].map(goal_counter_with);
    for (draft, steps, on_probe) in [(&direct, 99, 499), (&padded, 199, 999), (&quick, 99, 999)] {
        let cut_short = record(Ending::Stopped(Stop::OutOfWork), 4_000_000, on_probe);
        trials.note(draft, [(run, record(Ending::Solved, 20_000, steps)), (probe, cut_short)]);
    }
    let [direct, padded, quick] = losses(&[&direct, &padded, &quick], &[run], &trials)[..] else {
        panic!("each draft has a loss");
    };
    assert!(quick < direct && direct < padded, "{quick}, {direct} and {padded}");
}

#[test]
fn where_the_probe_gets_stuck_it_gives_small_tasks_that_need_a_wide_search() {
    let (scheduler, mut found) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(32) {
        let mut given = training(&tokens_task(seed));
        given.probe = Some(given.tasks[0].clone());
        let (mut trials, draft) = (Trials::new(Curriculum::new(given), 1), Draft::goal_counter());
        let runs = [trials.curriculum.probe_run().unwrap()];
        let stuck = trials.first_stuck(&draft, (&runs, 1_000_000), scheduler).unwrap();
        let Some((run, segments)) = stuck else { continue };
        let (fault, random) = ((&draft, run, &segments[..]), &mut Random::new(seed));
        let cuts =
            Lessons::default().cut_near_fault(fault, &mut trials, random, scheduler).unwrap();
        let cuts = Vec::from_iter(cuts.into_iter().map(Variant::as_given));
        assert!(cuts.iter().all(|cut| !trials.of(&draft)[cut].is_solved()), "seed {seed}");
        trials.widen(2);
        trials.try_out(&draft, &cuts, scheduler).unwrap();
        assert_eq!(trials.failures(&draft, &cuts), 0, "seed {seed}");
        assert!(cuts.iter().all(|cut| trials.curriculum.exercises[cut.task].is_made_up));
        found += cuts.len();
    }
    assert!(found > 5, "{found} test too little");
}

#[test]
fn learning_gives_the_same_sketch_on_any_number_of_threads() {
    let mut solved = 0;
    for seed in seeds(24) {
        let plain = random_task(seed);
        let [one, three] = [1, 3].map(|threads| {
            let scheduler = Scheduler { threads, monitor: &unlimited() };
            let mut learner = Learner::new(training(&plain), 2, seed);
            while learner.standing().rounds < 2 && learner.advance(scheduler).unwrap() {}
            learner.conclude(true, scheduler).unwrap();
            (format!("{:?}", learner.sketch()), learner.standing().solved, scheduler.monitor.work())
        });
        assert_eq!(one, three, "seed {seed}");
        solved += one.1;
    }
    assert!(solved > 8, "{solved} test too little");
}

#[test]
fn a_variant_is_the_same_task_and_a_cut_has_a_plan() {
    let (scheduler, mut cut) = (Scheduler { threads: 1, monitor: &unlimited() }, 0);
    for seed in seeds(512) {
        let plain = random_task(seed);
        let shuffled =
            Curriculum::new(training(&plain)).shuffled(Variant { task: 0, order: 1 + seed });
        let census = |plain: &PlainTask| {
            let next = plain.successors(&plain.initial);
            let mut unmet = Vec::from_iter(
                next.iter().map(|(_, state)| (state.len(), plain.unmet_goals(state))),
            );
            unmet.sort_unstable();
            unmet
        };
        assert_eq!(census(&plain), census(&PlainTask::new(&shuffled.part.task)), "seed {seed}");
        let survey = &Survey::new(&plain.task, 0, scheduler.monitor).unwrap();
        let site = Site { survey, goals: &Vec::from_iter(0..plain.task.goals.len()), start: &[] };
        for small in site.cuts(&[1], seed, scheduler).unwrap().iter().map(PlainTask::new) {
            assert!(
                small.unmet_goals(&small.initial) > 0 && small.is_solvable(&small.initial),
                "seed {seed}"
            );
            cut += 1;
        }
    }
    assert!(cut > 100, "{cut} test too little");
}
