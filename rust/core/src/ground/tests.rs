//! Holds the ground task against the lifted one, state by state.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::generator::Generator;
use super::{Actions, GroundTask, Literal, Mutexes, Transitions, ground};
use crate::support::{Random, Word, bits};
use crate::task::PredicateId;
use crate::testing::{PlainState, ground_states, random_task, seeds, unlimited};

fn assert_same_atoms(task: &GroundTask, state: &[Word], plain: &PlainState, seed: u64) {
    for (atom, fact) in task.facts.iter().enumerate().filter(|(_, fact)| !fact.is_empty()) {
        let holds = plain.contains(&(PredicateId(fact[0]), fact[1..].to_vec()));
        assert_eq!(bits::has(state, atom), holds, "seed {seed}, atom {fact:?}");
    }
}

#[test]
fn operators_do_what_their_actions_do() {
    let (monitor, mut steps, mut refuted, mut disjunctions) = (unlimited(), 0, 0, 0);
    for seed in seeds(1024) {
        let plain = random_task(seed);
        let Some(task) = ground(&plain.task, Actions::All, &monitor).unwrap().map(Arc::new) else {
            assert!(!plain.is_solvable(&plain.initial), "seed {seed}");
            refuted += 1;
            continue;
        };
        disjunctions += usize::from(task.facts.iter().any(<[_]>::is_empty));
        let kept = BTreeSet::from_iter(task.operators.labels.iter());
        let (mut transitions, mut applicable) =
            (Transitions::new(Arc::clone(&task), &monitor).unwrap(), Vec::new());
        let mut pairs = vec![(transitions.initial_state(), plain.initial.clone())];
        let (mut seen, mut reaches_goal) = (BTreeSet::new(), false);
        while let Some((state, lifted)) = pairs.pop() {
            assert_same_atoms(&task, &state, &lifted, seed);
            assert_eq!(task.is_goal(&state), plain.unmet_goals(&lifted) == 0, "seed {seed}");
            reaches_goal |= task.is_goal(&state);
            if !seen.insert(lifted.clone()) {
                continue;
            }
            transitions.applicable(&state, &mut applicable, &monitor).unwrap();
            applicable.sort_by_key(|&operator| &task.operators.labels[operator]);
            let successors = plain.successors(&lifted);
            let expected: Vec<_> =
                successors.iter().filter(|step| kept.contains(&step.0[..])).collect();
            assert_eq!(
                task.labels_of(&applicable),
                Vec::from_iter(expected.iter().map(|step| step.0.clone())),
                "seed {seed}"
            );
            for (&operator, (_, successor)) in applicable.iter().zip(expected) {
                let mut next = state.clone();
                transitions.apply(operator, &mut next, &monitor).unwrap();
                pairs.push((next, successor.clone()));
                steps += 1;
            }
        }
        // So no plan needs the actions that were dropped.
        assert_eq!(reaches_goal, plain.is_solvable(&plain.initial), "seed {seed}");
    }
    assert!(
        steps > 20_000 && refuted > 20 && disjunctions > 100,
        "{steps} {refuted} {disjunctions}"
    );
}

#[test]
fn no_reachable_state_has_a_mutex_and_pruning_keeps_them_all() {
    let (monitor, mut pairs, mut pruned) = (unlimited(), 0, 0);
    for seed in seeds(1024) {
        let Some(mut task) =
            ground(&random_task(seed).task, Actions::All, &monitor).unwrap().map(Arc::new)
        else {
            continue;
        };
        let (mutexes, states) = (Mutexes::new(&task, &monitor).unwrap(), ground_states(&task));
        let atoms = || (0..task.atoms()).map(|atom| Literal::new(atom, true));
        for (a, b) in atoms()
            .flat_map(|a| atoms().map(move |b| (a, b)))
            .filter(|&(a, b)| mutexes.exclude(a, b))
        {
            assert!(!states.keys().any(|state| a.holds(state) && b.holds(state)), "seed {seed}");
            pairs += 1;
        }
        let before = task.operators.len();
        mutexes.prune(Arc::get_mut(&mut task).unwrap(), &monitor).unwrap();
        pruned += before - task.operators.len();
        assert_eq!(ground_states(&task), states, "seed {seed}");
    }
    assert!(pairs > 200 && pruned > 20, "{pairs} and {pruned} test too little");
}

#[test]
fn a_batch_has_the_applicable_operators_of_each_state() {
    let (monitor, mut found) = (unlimited(), 0);
    for seed in seeds(512) {
        let Some(task) = ground(&random_task(seed).task, Actions::All, &monitor).unwrap() else {
            continue;
        };
        let (task, random) = (Arc::new(task), &mut Random::new(seed));
        let states = Vec::from_iter(ground_states(&task).into_keys().take(64));
        let lanes = |holds: &dyn Fn(&[Word]) -> bool| {
            states.iter().rev().fold(0, |lanes, state| lanes << 1 | Word::from(holds(state)))
        };
        let is_wanted = Vec::from_iter(task.operators.ids().map(|_| random.percent(70)));
        let generator = Generator::new(&task, &monitor).unwrap();
        let generator = generator.restricted(|operator| is_wanted[operator as usize]);
        let (room, mut lanes_of) =
            (&mut vec![lanes(&|_| true); generator.depth + 1], vec![0; is_wanted.len()]);
        let holds = |literal: Literal| lanes(&|state| literal.holds(state));
        generator.find(room, holds, |operator, lanes| lanes_of[operator as usize] ^= lanes);
        for (operator, precondition) in task.operators.preconditions.iter().enumerate() {
            let expected =
                lanes(&|state| is_wanted[operator] && Literal::all_hold(precondition, state));
            assert_eq!(lanes_of[operator], expected, "seed {seed}");
            found += expected.count_ones();
        }
    }
    assert!(found > 10_000, "{found} test too little");
}
