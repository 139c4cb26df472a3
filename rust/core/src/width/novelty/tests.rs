//! Holds each table against the definition, on random trees of states.

use std::collections::HashSet;

use proptest::prelude::*;

use super::*;
use crate::support::Limits;
use crate::task::{PredicateId, TupleMap};

const ATOMS: u32 = 7;
/// The atoms from this one on count when they are false, too.
const FIRST_NEGATED: u32 = 5;

fn atoms_in(mask: u32) -> Vec<AtomId> {
    (0..ATOMS).filter(|atom| mask >> atom & 1 == 1).map(AtomId).collect()
}

/// Each tuple as the mask of its atoms and their values.
fn tuples(truth: u32, width: usize) -> impl Iterator<Item = (u32, u32)> {
    let counted = truth | u32::MAX << FIRST_NEGATED;
    (1..1u32 << ATOMS)
        .filter(move |mask| mask & !counted == 0 && mask.count_ones() as usize <= width)
        .map(move |mask| (mask, truth & mask))
}

fn agrees_with_definition(table: &mut Novelty, width: usize, root: u32, steps: &[(usize, u32)]) {
    table.restart(width, &[]);
    let mut state = State::default();
    for atom in 0..ATOMS {
        state.declare(TupleMap::unbounded(), true, atom >= FIRST_NEGATED);
        state.intern(PredicateId(atom), std::iter::empty());
    }
    state.commit(&atoms_in(root));
    let monitor = Monitor::new(Limits::default());
    let mut seen: HashSet<_> = tuples(root, width).collect();
    let mut novel_states = vec![root];
    for &(choice, changes) in steps {
        let parent = novel_states[choice % novel_states.len()];
        let flips = atoms_in(parent ^ root);
        state.enter(&flips);
        table.begin_parent(&flips);
        let known = seen.len();
        seen.extend(tuples(parent ^ changes, width));
        let novel = table.insert(
            Offspring { state: &state, flips: &flips, changes: &atoms_in(changes) },
            &monitor,
        );
        assert_eq!(novel, Ok(seen.len() > known));
        if seen.len() > known {
            novel_states.push(parent ^ changes);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn tables_agree_with_the_definition(
        root in 0..1u32 << ATOMS,
        steps in prop::collection::vec((0..100usize, 0..1u32 << ATOMS, 0..1u32 << ATOMS), 0..60),
    ) {
        let steps: Vec<_> = steps.iter().map(|&(parent, a, b)| (parent, a & b)).collect();
        let table = &mut Novelty::default();
        for width in (1..=6).chain([2, 1]) {
            agrees_with_definition(table, width, root, &steps);
        }
    }
}
