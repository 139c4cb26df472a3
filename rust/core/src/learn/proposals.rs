//! Comes up with new features and drafts, by the examples alone.

use indexmap::IndexSet;

use super::draft::Draft;
use super::evidence::Evidence;
use super::lessons::Lessons;
use super::pool::{FeatureSearch, Pool, Rung, Traits};
use super::selection::{Gaps, Preferences, Search, Vocabulary, choose_rungs, select};
use super::trials::Trials;
use crate::support::{Random, Result, Scheduler};

/// Every round gets slower as the pool grows, so it stops at this size.
const MOST_FEATURES: usize = 14_000;
/// Once the champion fails nowhere, near subgoals count this much more, since they make it quick.
const POLISH: f32 = 4.0;

/// What a search for drafts cares about: [`Preferences`] for all examples together. So as
/// counterexamples pile up, a rare fault still outweighs a small gain everywhere.
struct Objective {
    progress: f32,
    merit: f32,
    nearness: f32,
    complexity: f32,
    /// The features that it may aim at. Among all of the grammar's, some fit the examples by
    /// chance, and it takes many rounds to refute those. So most objectives do with fewer.
    admits: fn(&Traits) -> bool,
}

#[rustfmt::skip]
const OBJECTIVES: [Objective; 4] = [
    // Follow the plans.
    Objective { progress: 120.0, merit: 60.0, nearness: 6.0, complexity: 0.25, admits: |f| f.is_causal },
    // Be simple.
    Objective { progress: 60.0, merit: 10.0, nearness: 2.0, complexity: 0.5, admits: |f| f.cost <= 4 + u32::from(f.is_causal) },
    Objective { progress: 120.0, merit: 20.0, nearness: 3.0, complexity: 0.5, admits: |f| f.is_causal || f.cost <= 7 },
    // Have near subgoals.
    Objective { progress: 80.0, merit: 40.0, nearness: 12.0, complexity: 0.25, admits: |_| true },
];

/// For the two ladders of a round: with all the rungs that help, and with few.
#[rustfmt::skip]
const CLIMBS: [Objective; 2] = [
    Objective { progress: 20.0, merit: 10.0, nearness: 0.5, complexity: 0.04, admits: |_| true },
    Objective { progress: 0.0, merit: 0.0, nearness: 0.0, complexity: 0.08, admits: |_| true },
];

impl Objective {
    fn preferences(&self, weight: f32, is_sound: bool) -> Preferences {
        let shared = |total: f32, most: f32| (total / weight.max(1.0)).min(most);
        let nearness = shared(self.nearness * if is_sound { POLISH } else { 1.0 }, 0.14);
        let (progress, merit) = (shared(self.progress, 1.0), shared(self.merit, 0.45));
        Preferences { wide: 0.3, progress, merit, nearness, complexity: self.complexity }
    }
}

/// What a round starts from.
#[derive(Clone, Copy)]
pub(super) struct Brief<'a> {
    pub champion: &'a Draft,
    /// Whether that fails nowhere.
    pub is_sound: bool,
    /// Above 1, more features and more forms of rules are looked at.
    pub effort: usize,
}

pub(super) struct Proposer {
    /// The last best draft of each objective.
    leaders: [Draft; OBJECTIVES.len()],
    /// Those of the last searches for features.
    ladders: Vec<Vec<Rung>>,
    turn: usize,
}

impl Proposer {
    pub fn new() -> Self {
        Self {
            leaders: std::array::from_fn(|_| Draft::goal_counter()),
            ladders: Vec::new(),
            turn: 0,
        }
    }

    /// The objectives take turns at what only some can do in a round.
    fn objective(&self, ahead: usize) -> usize {
        (self.turn + ahead) % OBJECTIVES.len()
    }

    /// Adds features that would mend the champion or a leader. With that a new round begins.
    pub fn search_features(
        &mut self,
        Brief { champion, is_sound, effort }: Brief,
        (trials, lessons): (&mut Trials, &mut Lessons),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<()> {
        self.turn += 1;
        lessons.evidence.update(&trials.pool, scheduler)?;
        if trials.pool.len() >= MOST_FEATURES {
            return Ok(());
        }
        let [turn, next] = [0, 1].map(|ahead| self.objective(ahead));
        let wishes =
            [(champion, turn), (&self.leaders[next], next)].map(|wish| (wish, random.seed()));
        let found = scheduler.map(&wishes, |&((draft, objective), seed), monitor| {
            let preferences =
                OBJECTIVES[objective].preferences(lessons.evidence.weight(), is_sound);
            let gaps = Gaps::new(draft, &lessons.evidence, &preferences, &mut Random::new(seed));
            let search = FeatureSearch {
                task: &trials.curriculum.exercises[0].task,
                symbols: &trials.curriculum.symbols,
                plans: &lessons.plans,
                sample: &gaps.sample,
                promise: &|sort, readings| gaps.promise(sort, readings),
                effort,
            };
            search.run(&trials.pool, &Vec::from_iter(draft.features()), seed, monitor)
        })?;
        self.ladders.clear();
        for (features, mut ladder) in found {
            let numbers = trials.pool.absorb(&features);
            ladder.iter_mut().for_each(|rung| rung.feature = numbers[rung.feature]);
            self.ladders.push(ladder);
        }
        lessons.evidence.update(&trials.pool, scheduler)
    }

    /// A draft from each ladder.
    pub fn climb(
        &self,
        (evidence, pool): (&Evidence, &Pool),
        scheduler: Scheduler,
    ) -> Result<Vec<Draft>> {
        scheduler.map(
            &Vec::from_iter(self.ladders.iter().zip(CLIMBS)),
            |(ladder, objective), monitor| {
                choose_rungs(
                    ladder,
                    &objective.preferences(evidence.weight(), false),
                    (evidence, pool),
                    monitor,
                )
            },
        )
    }

    /// The best few drafts of each of several searches. Each objective edits its last best draft.
    /// Some also edit the champion, a part of it, or one that is `fresh`.
    pub fn edit(
        &mut self,
        (Brief { champion, is_sound, effort }, fresh): (Brief, Draft),
        (evidence, pool): (&Evidence, &Pool),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<Vec<Vec<Draft>>> {
        let part =
            Draft::new(champion.rules.iter().filter(|_| random.percent(70)).cloned().collect());
        let others = [champion.clone(), part, fresh]
            .into_iter()
            .zip((0..).map(|ahead| self.objective(ahead)));
        let starts: IndexSet<_> = self.leaders.iter().cloned().zip(0..).chain(others).collect();
        let search = |(start, objective): (Draft, usize)| {
            let preferences = OBJECTIVES[objective].preferences(evidence.weight(), is_sound);
            let (branches, seed) = (effort > 1 && start == *champion, random.seed());
            (Search { start, preferences, branches, seed }, objective)
        };
        let vocabularies =
            OBJECTIVES.each_ref().map(|each| Vocabulary::new(evidence, pool, each.admits));
        let drafts = scheduler.map(
            &Vec::from_iter(starts.into_iter().map(search)),
            |(search, objective), monitor| {
                select(search, evidence, pool, &vocabularies[*objective], monitor)
            },
        )?;
        self.leaders = std::array::from_fn(|objective| drafts[objective][0].clone());
        Ok(drafts)
    }
}
