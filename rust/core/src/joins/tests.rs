//! Holds queries against trying every binding, in states that differ from the indexed root.

use std::collections::BTreeSet;

use super::{Bindings, Database, Query, Scope};
use crate::support::Random;
use crate::task::{Argument, AtomId, Formula, LiftedAtom, PredicateId, Term};
use crate::testing::{PlainState, random_formula, random_task, seeds, unlimited};

fn differences(from: &PlainState, to: &PlainState, database: &mut Database) -> Vec<AtomId> {
    let facts = from.symmetric_difference(to);
    facts.map(|fact| database.state.intern(fact.0, fact.1.iter().copied())).collect()
}

#[test]
fn queries_find_all_bindings_or_at_least_the_new_ones() {
    let (monitor, mut new_bindings, mut left_out) = (unlimited(), 0, 0);
    // These seeds give tasks without axioms, whose atoms the database alone would not derive.
    for seed in seeds(1024).map(|seed| seed & !16) {
        let (plain, random) = (random_task(seed), &mut Random::new(seed + new_bindings as u64));
        let free = random.below(4);
        let formula = random_formula(&plain.task, free, random);
        let states = plain.reachable(&plain.initial, 30);
        let [root, parent, node] = [(); 3].map(|()| random.pick(&states));

        let mut database = Database::new(&plain.task, &monitor).unwrap();
        let (mut scope, variables) = (Scope::default(), Vec::from_iter(0..free as u32));
        let conjunction = scope.conjunction(&variables, &formula, true, &mut database);
        let mut query = Query::new(conjunction, (0..free).collect(), &database);
        let mut find = |changes: Option<&[AtomId]>, database: &mut Database| {
            let mut found = Bindings::default();
            found.reset(0..free);
            query.find(changes, &mut scope.binding, database, &mut found).unwrap();
            Vec::from_iter(std::iter::from_fn(|| found.next(&monitor).unwrap().map(<[_]>::to_vec)))
        };
        assert_eq!(find(None, &mut database), plain.bindings(free, &formula, &plain.initial));

        let flips = differences(&plain.initial, &root, &mut database);
        database.commit(&flips);
        let flips = differences(&root, &node, &mut database);
        let changes = differences(&parent, &node, &mut database);
        database.state.enter(&flips);
        let expected = plain.bindings(free, &formula, &node);
        assert_eq!(find(None, &mut database), expected, "seed {seed}");

        let all = BTreeSet::from_iter(expected);
        let new = &all - &BTreeSet::from_iter(plain.bindings(free, &formula, &parent));
        let found = BTreeSet::from_iter(find(Some(&changes), &mut database));
        assert!(new.is_subset(&found) && found.is_subset(&all), "seed {seed}");
        new_bindings += new.len();
        left_out += all.len() - found.len();
    }
    assert!(new_bindings > 50 && left_out > 200, "{new_bindings} and {left_out} test too little");
}

#[test]
fn a_number_that_is_bound_twice_gets_two_slots_with_their_own_ranges() {
    let monitor = unlimited();
    let mut database = Database::new(&random_task(0).task, &monitor).unwrap();
    let of_type =
        |kind| LiftedAtom { predicate: PredicateId(kind), terms: vec![Term::Variable(0)] };
    let mut scope = Scope::default();
    let exists = Formula::Exists(vec![0], Box::new(Formula::Atom(of_type(1))));
    scope.conjunction(&[], &exists, true, &mut database);
    scope.conjunction(&[0], &Formula::Atom(of_type(2)), true, &mut database);
    let slot = scope.pattern(&of_type(4)).slots[0];
    // Object 0 has the first type, and object 1 the second.
    assert!(matches!(scope.argument(slot), Argument::Among(range) if range[1] && !range[0]));
}
