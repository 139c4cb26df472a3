//! Holds shortened maps against the whole ones, on random graphs, and checks made-up tasks.

use std::collections::BTreeSet;

use super::{Links, Neighbourhood, Survey};
use crate::support::Random;
use crate::task::{ObjectId, PredicateId, Task};
use crate::testing::{seeds, unlimited};

fn reachable(start: ObjectId, links: &[ObjectId]) -> BTreeSet<ObjectId> {
    let (mut reached, mut known) = (BTreeSet::from([start]), 0);
    while known < reached.len() {
        known = reached.len();
        reached.extend(Vec::from_iter(
            links.chunks(2).filter(|l| reached.contains(&l[0])).map(|l| l[1]),
        ));
    }
    reached
}

/// A task with nothing but these links between its objects.
fn linked(objects: usize, links: Vec<ObjectId>) -> Task {
    let universe = PredicateId(0);
    let facts = vec![(universe, (0..objects as ObjectId).collect()), (PredicateId(1), links)];
    let (schemas, strata, goals) = Default::default();
    Task { objects, arities: vec![1, 2], universe, facts, schemas, strata, goals }
}

/// The objects that can have twins, and the links once nine twins have been added.
fn with_nine_twins(task: &Task, seed: u64) -> (Vec<ObjectId>, Vec<ObjectId>) {
    let survey = Survey::new(task, 0, &unlimited()).unwrap();
    let originals = survey.twinnable();
    let mut larger = survey.with_twins(9, &originals, &mut Random::new(seed));
    (originals, larger.facts.remove(1).1)
}

#[test]
fn twins_lengthen_a_chain_between_its_ends() {
    let chain = linked(5, vec![0, 1, 1, 2, 2, 3, 3, 4]);
    for seed in seeds(256) {
        let (originals, links) = with_nine_twins(&chain, seed);
        assert_eq!(originals, [1, 2, 3]);
        assert_eq!(links.chunks(2).count(), 13, "seed {seed}");
        assert_eq!(reachable(0, &links), (0..14).collect(), "seed {seed}");
        assert_eq!(links.chunks(2).filter(|link| link[0] == 4 || link[1] == 0).count(), 0);
        assert_eq!(BTreeSet::from_iter(links.iter().step_by(2)).len(), 13, "seed {seed}");
    }
}

#[test]
fn twins_on_a_map_are_joined_to_it_both_ways_and_give_no_shortcut() {
    let map = linked(4, vec![0, 1, 1, 0, 1, 2, 2, 1, 1, 3, 3, 1]);
    for seed in seeds(256) {
        let (_, links) = with_nine_twins(&map, seed);
        // A connected map of 13 places with 12 roads has no circle.
        assert_eq!(links.chunks(2).count(), 2 * 12, "seed {seed}");
        assert!((0..13).all(|place| reachable(place, &links).len() == 13), "seed {seed}");
    }
}

#[test]
fn doors_of_one_colour_get_the_colours_of_the_keys() {
    // The doors 0 to 2 have the colour 5. The keys 3 and 4 have 5 and 6, and nothing has 7.
    let (mut task, mut seen) = (linked(8, vec![0, 5, 1, 5, 2, 5]), BTreeSet::new());
    task.arities.push(2);
    task.facts.push((PredicateId(2), vec![3, 5, 4, 6]));
    let survey = Survey::new(&task, 0, &unlimited()).unwrap();
    assert_eq!(survey.uniform_attributes(), [PredicateId(1)]);
    for seed in seeds(256) {
        let varied = survey.diversified(PredicateId(1), &mut Random::new(seed));
        assert_eq!(varied.facts[2], task.facts[2]);
        assert_eq!(Vec::from_iter(varied.facts[1].1.iter().step_by(2)), [&0, &1, &2]);
        seen.extend(varied.facts[1].1.chunks(2).map(|row| [row[0], row[1]]));
    }
    assert_eq!(Vec::from_iter(seen), [[0, 5], [0, 6], [1, 5], [1, 6], [2, 5], [2, 6]]);
    assert!(!survey.has_varied(PredicateId(1)) && survey.has_varied(PredicateId(2)));
    let keys = task.facts.pop().unwrap();
    assert_eq!(Survey::new(&task, 0, &unlimited()).unwrap().uniform_attributes(), []);
    // A cut may have no door at all.
    task.facts[1].1.clear();
    task.facts.push(keys);
    let survey = Survey::new(&task, 0, &unlimited()).unwrap();
    assert_eq!(survey.diversified(PredicateId(1), &mut Random::new(0)).facts, task.facts);
}

#[test]
fn a_part_of_a_corridor_has_a_few_of_its_inner_places() {
    let corridor = linked(40, (0..39).flat_map(|place| [place, place + 1]).collect());
    let (monitor, mut sizes) = (unlimited(), BTreeSet::new());
    let survey = Survey::new(&corridor, 0, &monitor).unwrap();
    for seed in seeds(256) {
        let random = &mut Random::new(seed);
        let mut around = Neighbourhood::new(&survey, Links::Shortened, random, &monitor);
        around.keep([0]).unwrap();
        around.widen(1, 0).unwrap();
        let part = around.part(Vec::new()).unwrap().task;
        assert_eq!(reachable(0, &part.facts[1].1).len(), part.objects, "seed {seed}");
        sizes.insert(part.objects);
    }
    assert!(sizes.len() >= 3 && sizes.last() < Some(&10), "{sizes:?}");
}

#[test]
fn a_shortened_map_joins_the_same_places_and_keeps_their_own_links() {
    let (monitor, mut bridged) = (unlimited(), 0);
    for seed in seeds(2048) {
        let (random, objects) = (&mut Random::new(seed), 14);
        let mut links = Vec::from_iter(
            (0..2 * (8 + random.below(16))).map(|_| random.below(objects) as ObjectId),
        );
        if random.percent(50) {
            links.extend(Vec::from_iter(links.iter().rev().copied()));
        }
        let task = linked(objects, links.clone());
        let kept = Vec::from_iter((0..objects as ObjectId).filter(|_| random.percent(40)));
        let survey = Survey::new(&task, 0, &monitor).unwrap();
        let mut around = Neighbourhood::new(&survey, Links::Shortened, random, &monitor);
        around.keep(kept).unwrap();
        let part = around.part(Vec::new()).unwrap();
        let short =
            Vec::from_iter(part.task.facts[1].1.iter().map(|&place| part.objects[place as usize]));
        let is_kept = |place: &ObjectId| part.objects.contains(place);
        for &start in &part.objects {
            let expected =
                BTreeSet::from_iter(reachable(start, &links).into_iter().filter(is_kept));
            assert_eq!(reachable(start, &short), expected, "seed {seed}");
        }
        let (old, new) =
            (BTreeSet::from_iter(links.chunks(2)), BTreeSet::from_iter(short.chunks(2)));
        assert!(
            old.iter().all(|link| !link.iter().all(is_kept) || new.contains(link)),
            "seed {seed}"
        );
        bridged += new.difference(&old).count();
    }
    assert!(bridged > 2000, "{bridged} test too little");
}
