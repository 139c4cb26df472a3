//! Distances in 64 states at once. One breadth-first search serves them all, since a layer has for
//! each object the states in which it is so many steps away.

use std::ops::Range;

use super::denotation::{Denotation, Pair, States, Values, leaving};
use crate::sketch::Distance;
use crate::support::bits::ones_in;

/// Calls `visit` with each layer around `layer`, and with the pairs that lead from it to the layer
/// before. Layers are over the objects from `first` on.
fn search_backward(
    mut layer: Vec<States>,
    (along, first): (&[Pair], usize),
    mut visit: impl FnMut(&[States], &[Pair]),
) {
    let (mut reached, mut steps) = (layer.clone(), Vec::new());
    loop {
        visit(&layer, &steps);
        let place = |object| object as usize - first;
        let step = |pair: &Pair| {
            let states = pair.states & layer[place(pair.to)] & !reached[place(pair.from)];
            (states != 0).then_some(Pair { states, ..*pair })
        };
        steps.clear();
        steps.extend(along.iter().filter_map(step));
        if steps.is_empty() {
            return;
        }
        layer.fill(0);
        for pair in &steps {
            layer[place(pair.from)] |= pair.states;
            reached[place(pair.from)] |= pair.states;
        }
    }
}

/// The pairs of a role that lie on shortest paths to a concept.
pub(super) fn toward(role: &Denotation, targets: &[States]) -> Denotation {
    let mut pairs = Vec::new();
    search_backward(targets.to_vec(), (role.pairs(), 0), |_, steps| pairs.extend(steps));
    Denotation::role(pairs)
}

/// The distance in the one example that has these objects.
pub(super) fn distance(
    kind: Distance,
    [from, along, to]: [&Denotation; 3],
    objects: Range<usize>,
) -> Values {
    let is_sum = matches!(kind, Distance::ConceptSum | Distance::RoleSum);
    let (mut values, first) = ([if is_sum { 0 } else { u32::MAX }; _], objects.start);
    let mut note = |states: States, steps: u32| {
        for state in ones_in(0, states) {
            let value: &mut u32 = &mut values[state];
            *value = if is_sum { value.saturating_add(steps) } else { steps.min(*value) };
        }
    };
    let mut along = leaving(along.pairs(), objects.clone()).to_vec();
    if kind == Distance::ConceptSum {
        along.iter_mut().for_each(|pair| (pair.from, pair.to) = (pair.to, pair.from));
    }
    let mut measure = |mut starts: Vec<(usize, States)>, ends: Vec<States>| {
        let mut steps = 0..;
        search_backward(ends, (&along, first), |layer, _| {
            let steps = steps.next().expect("it has no end");
            for (place, states) in &mut starts {
                note(*states & layer[*place], steps);
                *states &= !layer[*place];
            }
        });
        starts.into_iter().for_each(|(_, unreached)| note(unreached, u32::MAX));
    };
    if let Distance::Concept | Distance::ConceptSum = kind {
        let [starts, ends] = if is_sum { [to, from] } else { [from, to] };
        let starts = starts.words(objects.clone()).enumerate().filter(|start| start.1 != 0);
        measure(starts.collect(), ends.words(objects).collect());
        return values;
    }
    for own in leaving(from.pairs(), objects.clone()).chunk_by(|a, b| a.from == b.from) {
        let (owner, mut ends) = (own[0].from as usize, vec![0; objects.len()]);
        for pair in leaving(to.pairs(), owner..owner + 1) {
            ends[pair.to as usize - first] = pair.states;
        }
        measure(own.iter().map(|pair| (pair.to as usize - first, pair.states)).collect(), ends);
    }
    values
}
