//! Holds the incremental evaluator, and what it says that atoms can move, against the definitions.

use super::Evaluator;
use super::cover::Cover;
use super::denotation::Denotation;
use super::graph::{Graph, Operation, Sort};
use super::paths::{DistanceField, PathFinder};
use crate::check::walk;
use crate::lifted::LiftedModel;
use crate::sketch::{Distance, Expression};
use crate::support::{Random, Shortcut, sorted_set};
use crate::task::{Influence, StateModel};
use crate::testing::{plain_members, plain_values, random_features, random_task, seeds, unlimited};

#[test]
fn values_and_members_along_walks_are_those_of_the_definitions() {
    let monitor = unlimited();
    for seed in seeds(1024) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let sketch = random_features(&plain.task, 3, 3, random);
        let choices: Vec<_> = (0..6).map(|_| random.below(100)).collect();
        // A set that is shown must be built in full, which a feature alone may avoid.
        let mut shown = plain_members(&sketch, &plain, &plain.initial);
        shown.retain(|_| seed % 3 == 0);
        let shown: Vec<_> = shown.into_iter().map(|(id, _)| id).collect();
        let mut model = LiftedModel::new(&plain.task, &monitor).unwrap();
        for snapshot in walk(&mut model, &sketch, &shown, &choices).unwrap() {
            let state = snapshot.atoms.into_iter().collect();
            assert_eq!(snapshot.values, plain_values(&sketch, &plain, &state), "seed {seed}");
            for (found, expected) in
                snapshot.members.iter().zip(plain_members(&sketch, &plain, &state))
            {
                assert_eq!(*found, expected.1, "seed {seed}");
            }
        }
    }
    let times = monitor.times_taken(Shortcut::CountedByTarget);
    assert!(times > 50, "{times} counts by target test too little");
}

#[test]
fn no_step_moves_a_feature_in_a_way_that_its_atoms_rule_out() {
    let (monitor, mut movements, mut ruled_out) = (unlimited(), 0, 0);
    for seed in seeds(512) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let sketch = random_features(&plain.task, 3, 2, random);
        let model = LiftedModel::new(&plain.task, &monitor).unwrap();
        let evaluator = Evaluator::new(&sketch, &[], &model).unwrap();
        let state = random.pick(&plain.reachable(&plain.initial, 20));
        let before = plain_values(&sketch, &plain, &state);
        for (_, successor) in plain.successors(&state).iter().take(4) {
            let mut possible = Influence::RAISES_GOAL_COUNT.either_way();
            for fact in state.symmetric_difference(successor) {
                assert!(model.state().is_fluent(fact.0));
                let arguments: Vec<_> = fact.1.iter().copied().map(crate::Argument::One).collect();
                let influence = evaluator.influence_of(fact.0, &arguments);
                possible |= influence.reversed_unless(successor.contains(fact));
            }
            for (feature, after) in plain_values(&sketch, &plain, successor).into_iter().enumerate()
            {
                let movement = evaluator.rise(feature).reversed_unless(after > before[feature]);
                assert!(after == before[feature] || possible.contains(movement), "seed {seed}");
                movements += usize::from(after != before[feature]);
                ruled_out += usize::from(!possible.contains(movement));
            }
        }
    }
    assert!(movements > 300 && ruled_out > 300, "{movements} and {ruled_out} test too little");
}

#[test]
fn some_of_the_random_tests_for_emptiness_are_turned_round() {
    let mut turned = 0;
    for seed in seeds(512) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed));
        let expressions = random_features(&plain.task, 3, 3, random).expressions;
        let monitor = unlimited();
        let model = LiftedModel::new(&plain.task, &monitor).unwrap();
        let graph = Graph::new(&expressions, model.state());
        for (expression, &place) in expressions.iter().zip(&graph.places) {
            if let Expression::Empty(set) = *expression {
                turned +=
                    usize::from(graph.operations[place] != Operation::IsZero(graph.places[set]));
            }
        }
    }
    assert!(turned > 10, "{turned} test too little");
}

#[test]
fn a_cover_is_the_count_of_the_objects_with_a_successor_among_the_targets() {
    for seed in seeds(2048) {
        let (random, monitor) = (&mut Random::new(seed), unlimited());
        let [mut role, mut targets] = [Sort::Role, Sort::Concept].map(Denotation::empty);
        let mut cover = Cover::default();
        for _ in 0..12 {
            let mut toggle = |set: &mut Denotation, [firsts, seconds]: [usize; 2]| {
                let count = random.below(4);
                let draw = |_| (random.below(firsts) as u32, random.below(seconds) as u32);
                let toggles = sorted_set((0..count).map(draw));
                toggles.iter().for_each(|&element| set.toggle(element));
                toggles
            };
            let (pairs, members) = (toggle(&mut role, [8, 3]), toggle(&mut targets, [3, 1]));
            let counts = |(_, row): &(_, &[u32])| row.iter().any(|&target| targets.has(target));
            let expected = role.successors.iter().filter(counts).count() as u64;
            assert_eq!(cover.update((&role, &pairs), (&targets, &members), &monitor), Ok(expected));
        }
    }
}

#[test]
fn a_distance_field_gives_what_a_search_gives_and_soon_stops_searching() {
    for seed in seeds(512) {
        let (random, monitor) = (&mut Random::new(seed), unlimited());
        let mut set = |sort, count| {
            let mut set = Denotation::empty(sort);
            for _ in 0..count {
                let second = if sort == Sort::Role { random.below(12) } else { 0 };
                set.toggle((random.below(12) as u32, second as u32));
            }
            set
        };
        let (along, to) = (set(Sort::Role, 20), set(Sort::Concept, 1));
        let (mut field, mut paths) = (DistanceField::default(), PathFinder::new(&monitor));
        for round in 0..20 {
            let from = set(Sort::Concept, 1 + round % 2 * 2);
            let inputs = [&from, &along, &to];
            let expected = PathFinder::new(&monitor).distance(Distance::Concept, inputs);
            let before = paths.reached.clone();
            assert_eq!(field.distance(inputs, &mut paths), expected, "seed {seed}");
            assert!(round < 12 || paths.reached == before, "seed {seed} still searches");
        }
    }
}
