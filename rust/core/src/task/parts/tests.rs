//! Holds shortened maps against the whole ones, on random graphs.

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
        let (universe, everything) = (PredicateId(0), Vec::from_iter(0..objects as ObjectId));
        let facts = vec![(universe, everything.clone()), (PredicateId(1), links.clone())];
        let (schemas, strata, goals) = Default::default();
        let task = Task { objects, arities: vec![1, 2], universe, facts, schemas, strata, goals };
        let kept = Vec::from_iter(everything.into_iter().filter(|_| random.percent(40)));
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
