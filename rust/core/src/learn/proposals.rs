//! Comes up with new features and drafts, by the examples alone.

use super::batch::Batch;
use super::draft::{Draft, Test};
use super::evidence::Row;
use super::lessons::Lessons;
use super::lineage::{Lineage, Method, served};
use super::pool::{Direction, Rung, Source, Traits};
use super::selection::{
    Gaps, Hand, Preferences, Search, Vocabulary, choose_rungs, deal, safeguards, select,
};
use super::trials::Trials;
use super::zeal::Zeal;
use crate::support::{Monitor, Random, Result, Scheduler};

/// Every round gets slower as the pool grows, so it stops at this size.
const MOST_FEATURES: usize = 14_000;
/// Once the champion fails nowhere, near subgoals count this much more, since they make it quick.
const POLISH: f32 = 4.0;
/// Of so many searches for features, the first works back along the plans, on a sample with so
/// many objects. The others use the grammar.
const CYCLE: usize = 3;
const CAUSAL_SAMPLE: usize = 2_000;
/// The edits in a row that a lineage looks ahead at its start, and later.
const DEPTHS: [usize; 2] = [14, 4];

/// Each with its objective.
pub(super) const LINEAGES: [(Method, usize); 6] = [
    (Method::Fits, 2),
    (Method::Fits, 1),
    (Method::Fits, 3),
    (Method::Mends, 2),
    (Method::Climbs(Direction::ByCondition), 0),
    (Method::Climbs(Direction::ByPlan), 1),
];

/// These take the first places once wider searches are allowed, since far simpler drafts may do then.
pub(super) const WIDE_LINEAGES: [(Method, usize); 2] = [(Method::Fits, 4), (Method::Tries, 4)];

/// What a search for drafts cares about: [`Preferences`] for all examples together. So as
/// counterexamples pile up, a rare fault still outweighs a small gain everywhere.
struct Objective {
    progress: f32,
    merit: f32,
    nearness: f32,
    complexity: f32,
    /// The worth of a subgoal that IW(1) misses, once wider searches are allowed.
    wide: f32,
    /// The features that it may aim at. Among all of the grammar's, some fit the examples by
    /// chance, and it takes many rounds to refute those. So most objectives do with fewer.
    admits: fn(Test, &Traits) -> bool,
}

#[rustfmt::skip]
const OBJECTIVES: [Objective; 5] = [
    // Follow the plans.
    Objective { progress: 120.0, merit: 60.0, nearness: 6.0, complexity: 0.25, wide: 0.3, admits: |test, f| f.is_causal && matches!(test, Test::Falls | Test::Reaches) },
    // Be simple.
    Objective { progress: 60.0, merit: 10.0, nearness: 2.0, complexity: 0.5, wide: 0.95, admits: |_, f| f.cost <= 5 },
    Objective { progress: 120.0, merit: 20.0, nearness: 3.0, complexity: 0.5, wide: 0.6, admits: |_, f| f.is_causal || f.cost <= 8 },
    // Have near subgoals.
    Objective { progress: 80.0, merit: 40.0, nearness: 12.0, complexity: 0.25, wide: 0.3, admits: |_, _| true },
    // Leave the most to the search.
    Objective { progress: 30.0, merit: 5.0, nearness: 1.0, complexity: 0.5, wide: 0.95, admits: |_, f| f.cost <= 2 },
];

/// For the two ladders of a round: with all the rungs that help, and with few.
#[rustfmt::skip]
const CLIMBS: [Objective; 2] = [
    Objective { progress: 20.0, merit: 10.0, nearness: 0.5, complexity: 0.04, wide: 0.3, admits: |_, _| true },
    Objective { progress: 0.0, merit: 0.0, nearness: 0.0, complexity: 0.08, wide: 0.3, admits: |_, _| true },
];

impl Objective {
    fn preferences(&self, rows: &[(&Row, f32)], is_sound: bool, width: usize) -> Preferences {
        let weight: f32 = rows.iter().map(|row| row.1).sum();
        let shared = |total: f32, most: f32| (total / weight.max(1.0)).min(most);
        let nearness = shared(self.nearness * if is_sound { POLISH } else { 1.0 }, 0.14);
        let (progress, merit) = (shared(self.progress, 1.0), shared(self.merit, 0.45));
        let wide = if width > 1 { self.wide } else { 0.3 };
        Preferences { wide, progress, merit, nearness, complexity: self.complexity }
    }
}

/// What a round starts from.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    pub lineages: &'a [Lineage],
    /// For each, whether its draft fails nowhere.
    pub are_sound: &'a [bool],
    pub zeal: Zeal,
}

#[derive(Default)]
pub(super) struct Proposer {
    /// Those of the last searches for features.
    ladders: Vec<Vec<Rung>>,
    searches: usize,
    /// The lineage that the next search with the grammar is for.
    turn: usize,
}

impl Proposer {
    /// Adds features that would mend the drafts of two lineages. With an `effort` above 1 it looks
    /// at more.
    pub fn search_features(
        &mut self,
        (Brief { lineages, are_sound, zeal }, effort): (Brief, usize),
        (trials, lessons): (&mut Trials, &mut Lessons),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<()> {
        lessons.evidence.update(&trials.pool, scheduler)?;
        if trials.pool.len() >= MOST_FEATURES {
            return Ok(());
        }
        let (Trials { curriculum, pool, .. }, Lessons { evidence, plans, .. }) =
            (&*trials, &*lessons);
        let (task, symbols) = (&curriculum.exercises[0].task, &curriculum.symbols);
        self.searches += 1;
        if self.searches % CYCLE == 1 {
            let wishes =
                [Direction::ByCondition, Direction::ByPlan].map(|each| (each, random.seed()));
            let found = scheduler.map(&wishes, |&(direction, seed), monitor: &Monitor| {
                let (random, mut objects) = (&mut Random::new(seed), 0);
                let batches = deal(evidence, &Default::default(), random)
                    .into_iter()
                    .map(|row| &row.0.example.batch);
                let sample = &Batch::side_by_side(batches.take_while(|batch| {
                    objects += batch.objects;
                    objects - batch.objects < CAUSAL_SAMPLE
                }));
                Source { task, symbols, plans, sample, effort, monitor }.causes(direction, random)
            })?;
            self.ladders.clear();
            for (features, mut ladder) in found {
                let numbers = trials.pool.absorb(&features);
                ladder.iter_mut().for_each(|rung| rung.feature = numbers[rung.feature]);
                self.ladders.push(ladder);
            }
        } else {
            let wishes =
                [0, 1].map(|ahead| (served(lineages, self.turn + ahead, zeal), random.seed()));
            self.turn += wishes.len();
            let found = scheduler.map(&wishes, |&(number, seed), monitor| {
                let (Lineage { current, emphasis, objective, .. }, random) =
                    (&lineages[number], &mut Random::new(seed));
                let rows = deal(evidence, emphasis, random);
                let preferences =
                    OBJECTIVES[*objective].preferences(&rows, are_sound[number], trials.width);
                let gaps = Gaps::new(current, &rows, preferences, random);
                let source = Source { task, symbols, plans, sample: &gaps.sample, effort, monitor };
                source.search(
                    &|sort, readings| gaps.promise(sort, readings),
                    pool,
                    &Vec::from_iter(current.features()),
                    random,
                )
            })?;
            found.iter().for_each(|features| _ = trials.pool.absorb(features));
        }
        lessons.evidence.update(&trials.pool, scheduler)
    }

    /// For each lineage, the edits of its draft that do best on the examples. Or the draft that
    /// it takes from a ladder.
    pub fn edits(
        &self,
        Brief { lineages, are_sound, zeal }: Brief,
        (lessons, Trials { pool, width, .. }): (&Lessons, &Trials),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<Vec<Vec<Draft>>> {
        let wishes = Vec::from_iter((0..lineages.len()).map(|number| (number, random.seed())));
        scheduler.map(&wishes, |&(number, seed), monitor| {
            let (lineage, is_sound, random) =
                (&lineages[number], are_sound[number], &mut Random::new(seed));
            if lineage.rests {
                return Ok(Vec::new());
            }
            let rows = deal(&lessons.evidence, &lineage.emphasis, random);
            let is_new = |draft: &Draft| !lineage.visited.contains(draft);
            let (objective, fits) =
                (&OBJECTIVES[lineage.objective], lineage.method == Method::Fits);
            let hand = Hand::new(&rows, objective.preferences(&rows, is_sound, *width));
            let all = hand.cards.iter().map(|card| card.choices).collect();
            let safeguards = safeguards(all, (&hand, &lessons.evidence, pool), monitor)?;
            if let Some(direction) = lineage.ladder() {
                let hand = Hand::new(
                    &rows,
                    CLIMBS[random.below(CLIMBS.len())].preferences(&rows, false, *width),
                );
                let ladder = &self.ladders[direction as usize];
                let climbed = choose_rungs(ladder, &safeguards, (&hand, pool), monitor)?;
                if let Some(draft) = climbed.into_iter().find(is_new) {
                    return Ok(vec![draft]);
                }
            }
            let search = Search {
                depth: DEPTHS[usize::from(lineage.best.is_some() && !fits)],
                breadth: lineage.zeal(zeal).breadth,
                start: lineage.current.clone(),
                is_lavish: is_sound || random.percent(20),
                branches: lineage.stale_moves > 1 && random.percent(50),
                safeguards,
                seed,
            };
            let vocabulary = Vocabulary::new(&lessons.evidence, pool, objective.admits);
            let mut edits = select(&search, is_new, (&hand, pool, &vocabulary), monitor)?;
            edits.truncate(if fits { 1 } else { usize::MAX });
            Ok(edits)
        })
    }
}
