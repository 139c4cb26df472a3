//! The examples with their weights, and what every feature of the pool reads in each.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use strum::VariantArray;

use super::batch::{ALL, Batch, Reading};
use super::draft::{Clause, Test};
use super::examples::Example;
use super::pool::Pool;
use crate::support::{Monitor, Result, Scheduler, mix};

/// Features are evaluated in so many examples side by side. More would save overhead, and fill the
/// caches.
const EXAMPLES_AT_ONCE: usize = 8;

pub(super) struct Row {
    pub example: Example,
    pub weight: f32,
    /// By feature.
    pub readings: Vec<Reading>,
}

/// For one feature and each test, a hash of the states that pass in every example.
#[derive(Clone, Copy, Default)]
struct Signature {
    hashes: [u64; Test::VARIANTS.len()],
    /// Bit t is set if test t is ever passed, and bit 16 + t if it is ever failed.
    outcomes: u32,
}

impl Signature {
    fn new(reading: Reading, salt: u64) -> Self {
        let [counted, emptied, reached] = [Test::Falls, Test::Fills, Test::Reaches]
            .map(|test| mix(salt ^ test.disturbs(reading)));
        let mut signature = Self::default();
        for (number, test) in Test::VARIANTS.iter().enumerate() {
            let (passes, disturbed) = (
                test.passes(reading),
                [counted, counted, emptied, emptied, reached].get(number).copied(),
            );
            signature.hashes[number] = mix(passes ^ disturbed.unwrap_or(salt));
            signature.outcomes |=
                (u32::from(passes != 0) | u32::from(passes != ALL) << 16) << number;
        }
        signature
    }

    fn absorb(&mut self, other: Self) {
        self.hashes
            .iter_mut()
            .zip(other.hashes)
            .for_each(|(own, other)| *own = own.wrapping_add(other));
        self.outcomes |= other.outcomes;
    }
}

#[derive(Default)]
pub(super) struct Evidence {
    pub rows: IndexMap<u64, Row, FxBuildHasher>,
    signatures: Vec<Signature>,
}

impl Evidence {
    pub fn add(&mut self, example: Example, weight: f32) {
        self.rows.entry(example.key).or_insert(Row { example, weight, readings: Vec::new() });
    }

    /// Evaluates the new features in all examples, and all features in the new examples.
    pub fn update(&mut self, pool: &Pool, scheduler: Scheduler) -> Result<()> {
        self.signatures.resize(pool.len(), Signature::default());
        while let Some(first) =
            self.rows.values().map(|row| row.readings.len()).find(|&n| n < pool.len())
        {
            let is_behind = |&place: &usize| self.rows[place].readings.len() == first;
            let places: Vec<_> = (0..self.rows.len()).filter(is_behind).collect();
            let groups = Vec::from_iter(places.chunks(EXAMPLES_AT_ONCE));
            // All groups at once would hold the signatures of each.
            for groups in groups.chunks(EXAMPLES_AT_ONCE) {
                let read = scheduler
                    .map(groups, |places, monitor| self.read(places, first, pool, monitor))?;
                for (places, (rows, signatures)) in groups.iter().zip(read) {
                    for (&place, readings) in places.iter().zip(rows) {
                        self.rows[place].readings.reserve_exact(readings.len());
                        self.rows[place].readings.extend(readings);
                    }
                    self.signatures[first..]
                        .iter_mut()
                        .zip(signatures)
                        .for_each(|(all, own)| all.absorb(own));
                }
            }
        }
        Ok(())
    }

    /// The features from the `first` on: their readings in each of these examples, and their
    /// signatures over them.
    fn read(
        &self,
        places: &[usize],
        first: usize,
        pool: &Pool,
        monitor: &Monitor,
    ) -> Result<(Vec<Vec<Reading>>, Vec<Signature>)> {
        let examples = places.iter().map(|&place| &self.rows[place].example);
        let batch = Batch::side_by_side(examples.clone().map(|example| &example.batch));
        let goal_count = (first == 0).then(|| examples.map(|example| example.goal_count).collect());
        let (mut rows, mut signatures) = (vec![Vec::new(); places.len()], Vec::new());
        for readings in goal_count.into_iter().chain(pool.read(&batch, first, monitor)?) {
            monitor.spend(places.len())?;
            let mut signature = Signature::default();
            for ((row, &place), reading) in rows.iter_mut().zip(places).zip(readings) {
                row.push(reading);
                signature.absorb(Signature::new(reading, mix(place as u64)));
            }
            signatures.push(signature);
        }
        Ok((rows, signatures))
    }

    /// For an aim that fills or empties something: the aims in the same direction on the counts that
    /// are 0 in the same states, from the cheapest.
    pub fn counts_behind(&self, aim: Clause, pool: &Pool) -> Vec<Clause> {
        let zeros =
            |c: &Clause| self.signatures[c.feature as usize].hashes[Test::EndsEmpty as usize];
        let count = aim.test.siblings()[0];
        let is_alike = |c: &Clause| {
            c.test == count && c.suits(Test::can_aim_at, pool) && zeros(c) == zeros(&aim)
        };
        let mut aims = self.distinct(pool, |clause| count != aim.test && is_alike(&clause));
        aims.sort_by_key(|aim| pool.features[aim.feature as usize].cost);
        aims
    }

    /// The cheapest of each group of clauses that the examples cannot tell apart.
    pub fn distinct(&self, pool: &Pool, is_wanted: impl Fn(Clause) -> bool) -> Vec<Clause> {
        let mut features = Vec::from_iter(0..pool.len());
        features.sort_by_key(|&feature| pool.features[feature].cost);
        let (mut seen, mut clauses) = (FxHashSet::default(), Vec::new());
        for feature in features {
            let Signature { hashes, outcomes } = self.signatures[feature];
            for (number, test) in Test::VARIANTS.iter().copied().enumerate() {
                let clause = Clause { test, feature: feature as u32 };
                if outcomes >> number & 0x1_0001 == 0x1_0001
                    && is_wanted(clause)
                    && seen.insert(hashes[number])
                {
                    clauses.push(clause);
                }
            }
        }
        clauses.sort_unstable();
        clauses
    }
}
