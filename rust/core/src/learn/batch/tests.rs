//! Holds the bit-sliced values of features against the definitions, on random tasks.

use std::collections::BTreeSet;

use super::{ALL, Batch, Denotation, Reading, States};
use crate::learn::tests::{state_in, studied};
use crate::sketch::{Distance, Expression};
use crate::support::{Random, Scheduler, mix};
use crate::testing::{plain_values, random_task, seeds, tokens_task, unlimited};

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
fn each_constructor_reads_in_a_batch_as_it_is_defined() {
    use Expression::*;
    let (scheduler, mut moved) = (Scheduler { threads: 1, monitor: &unlimited() }, BTreeSet::new());
    for seed in seeds(1024) {
        let plain = if seed % 64 == 0 { tokens_task(seed) } else { random_task(seed) };
        let Option::Some((_, lessons)) = studied(&plain, scheduler) else { continue };
        let (random, arities) = (&mut Random::new(seed), &plain.task.arities);
        let mut leaf = |size: usize| {
            let fitting = Vec::from_iter((0..arities.len()).filter(|&p| arities[p] >= size));
            let predicate = *fitting.get(random.below(fitting.len().max(1)))?;
            let mut positions = Vec::from_iter(0..arities[predicate]);
            random.shuffle(&mut positions);
            positions.truncate(size);
            Option::Some(Primitive {
                predicate: crate::PredicateId(predicate as u32),
                positions,
                in_goal: random.percent(15),
            })
        };
        let Option::Some(mut expressions) =
            [1, 1, 2, 2, 2].map(&mut leaf).into_iter().collect::<Option<Vec<_>>>()
        else {
            continue;
        };
        let (c, d, r, s, t) = (0, 1, 2, 3, 4);
        let distance = Expression::Distance;
        expressions.extend([
            Count(c),
            Count(r),
            distance(self::Distance::Concept, [c, r, d]),
            Star(r),
            Number(1),
            Empty(d),
        ]);
        expressions.extend([
            Sum(5, 7),
            Less(5, 6),
            Less(9, 7),
            Not(10),
            And(12, 14),
            Not(c),
            Some(8, d),
        ]);
        expressions.extend([
            Identity(c),
            Toward(r, c),
            Plus(r),
            Compose(r, s),
            Restrict(r, c),
            Inverse(r),
        ]);
        expressions.extend([
            Or(r, s),
            Diff(c, d),
            Some(r, c),
            Projection(r, 1),
            distance(self::Distance::ConceptSum, [c, r, d]),
        ]);
        expressions.extend(
            [self::Distance::Role, self::Distance::RoleSum].map(|kind| distance(kind, [r, s, t])),
        );
        let examples =
            Vec::from_iter(lessons.evidence.rows.values().take(2).map(|row| &row.example));
        let (batch, mut denotations) =
            (Batch::side_by_side(examples.iter().map(|e| &e.batch)), Vec::new());
        for expression in &expressions {
            denotations.push(
                batch.evaluate(expression, |id| &denotations[id], scheduler.monitor).unwrap(),
            );
        }
        // A set stands for its size. A closure has none of its own.
        let mut all = crate::Sketch { expressions, ..Default::default() };
        let ids = Vec::from_iter((0..denotations.len()).filter(|&id| id != 8));
        for &id in &ids {
            let is_set = matches!(denotations[id], Denotation::Concept(_) | Denotation::Role(_));
            all.expressions.extend(is_set.then_some(Count(id)));
            all.features.push(crate::Feature::Expression(if is_set {
                all.expressions.len() - 1
            } else {
                id
            }));
        }
        let (last, example) = (examples.len() - 1, examples[examples.len() - 1]);
        let bits = 0..=example.choices.len().min(4);
        let values = Vec::from_iter(
            bits.map(|bit| plain_values(&all, &plain, &state_in(&example.batch, bit))),
        );
        for (feature, &id) in ids.iter().enumerate() {
            let expected = Reading::of_values(&Vec::from_iter(
                values.iter().map(|v| v[feature].min(u32::MAX.into()) as u32),
            ));
            let (found, shown) = (batch.readings(&denotations[id])[last], (1 << values.len()) - 1);
            let seen = |reading: Reading| {
                [reading.falls, reading.rises, reading.zero].map(|states| states & shown)
            };
            assert_eq!(seen(found), seen(expected), "seed {seed}: {:?}", all.expressions[id]);
            moved.extend((found.falls != 0).then_some(id));
        }
    }
    assert!(moved.len() >= 29, "only {moved:?} ever fell");
}
