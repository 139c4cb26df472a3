//! What only tasks with many literals or long preconditions reach. The tests of `iw` hold the
//! packed search against the plain one.

use super::batch::{BATCH, Batch, Files};
use super::task::{ALWAYS, MOST_LITERALS, Packer};
use crate::bits;
use crate::influence::Influence;
use crate::random::Random;
use crate::rules::Sketch;
use crate::siw_r::{Options, siw_r};
use crate::skipping::Shortcut;
use crate::state::{State, TupleMap};
use crate::successors::TaskModel;
use crate::task::{Effect, Formula, LiftedAtom, PredicateId, Schema, Task};
use crate::testing::{seeds, tokens_task, unlimited};

#[test]
fn a_batch_has_the_applicable_actions_of_each_state_in_order() {
    let (mut state, mut packer) = (State::new(), Packer::default());
    let random = &mut Random::new(0);
    state.declare(TupleMap::new(700, 1), true, false);
    let atoms = Vec::from_iter((0..700).map(|n| state.intern(PredicateId(0), [n].into_iter())));
    for action in 0..1000 {
        let needs = Vec::from_iter((0..random.below(10)).map(|_| (random.pick(&atoms), true)));
        assert_eq!(packer.add([action].into_iter(), &needs, &[], &state), Ok(true));
    }
    let task = packer.finish(|atom| (atom, 0, Influence::NONE)).unwrap();
    let ([files, _], mut batch) = (Files::of(&task, &state), Batch::new(&task));
    for size in [BATCH, 1, 17] {
        let mut states = vec![[0; 12]; size];
        for (state, bit) in (0..size).flat_map(|s| (0..task.literals.len()).map(move |b| (s, b))) {
            bits::assign(&mut states[state], bit, bit == usize::from(ALWAYS) || random.percent(70));
        }
        batch.fill(&states, &files, &task);
        for (place, state) in states.iter().enumerate() {
            let holds = |&bit: &u16| bits::has(state, bit.into());
            let expected = (0..1000).filter(|&action| task.preconditions[action].iter().all(holds));
            assert_eq!(batch.actions(place), Vec::from_iter(expected));
        }
    }
}

/// Gives the first `count` bits to atoms that never hold.
fn padded(mut task: Task, count: usize) -> Task {
    let atom = |n| LiftedAtom { predicate: PredicateId(n as u32), terms: vec![] };
    let deletes = (task.arities.len()..).take(count).map(atom).collect();
    let always = || Formula::And(vec![]);
    let effect = Effect { variables: vec![], condition: always(), adds: vec![], deletes };
    task.schemas.insert(0, Schema { parameters: 0, precondition: always(), effects: vec![effect] });
    task.arities.extend(vec![0; count]);
    task
}

#[test]
fn states_of_every_size_give_the_same_plan_and_larger_ones_are_not_packed() {
    for seed in seeds(4) {
        // Tokens have 27 literals, so these lie across the end of a word or of a size.
        for padding in [50, 240, 500, 755, MOST_LITERALS - 28, MOST_LITERALS - 27] {
            let task = padded(tokens_task(seed).task, padding);
            let [(packed, times), (unpacked, _)] = [2, 3].map(|packing_width| {
                let (monitor, options) = (unlimited(), Options::default());
                let options = Options { min_width: 2, packing_width, ..options };
                let model = &mut TaskModel::new(&task, &monitor).unwrap();
                let outcome = siw_r(model, &Sketch::default(), &|_, _, _| Ok(0), options, &monitor);
                let plan = Vec::from_iter(outcome.segments.into_iter().map(|each| each.actions));
                ((outcome.ending, plan), monitor.times_taken(Shortcut::PackedTask))
            });
            assert_eq!(packed, unpacked, "seed {seed}, padding {padding}");
            assert_eq!(times > 0, padding + 27 < MOST_LITERALS, "padding {padding}");
        }
    }
}
