//! The examples with their weights, and what every feature of the pool reads in each.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use strum::VariantArray;

use super::batch::{ALL, Batch, Reading};
use super::draft::{Clause, Test};
use super::examples::Example;
use super::pool::Pool;
use crate::support::{Random, Result, Scheduler, mix};

/// A sample for the pool has about so many objects, and at least so many examples.
const SAMPLE_OBJECTS: usize = 1_400;
const LEAST_SAMPLE: usize = 10;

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

#[derive(Default)]
pub(super) struct Evidence {
    pub rows: IndexMap<u64, Row, FxBuildHasher>,
    signatures: Vec<Signature>,
}

impl Evidence {
    /// An example that is there already gains the weight.
    pub fn add(&mut self, example: Example, weight: f32) {
        let key = example.key;
        self.rows
            .entry(key)
            .or_insert(Row { example, weight: 0.0, readings: Vec::new() })
            .weight += weight;
    }

    pub fn weight(&self) -> f32 {
        self.rows.values().map(|row| row.weight).sum()
    }

    /// Some examples side by side. The heavy and the small are the likeliest.
    pub fn sample(&self, random: &mut Random) -> Batch {
        let chance = |row: &Row| row.weight / (row.example.batch.objects as f32 + 1.0).sqrt();
        let mut rows: Vec<_> =
            self.rows.values().map(|row| (random.fraction() / chance(row), row)).collect();
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut objects = 0;
        let taken = rows.iter().map(|(_, row)| &row.example.batch).enumerate().take_while(
            |(count, batch)| {
                objects += batch.objects.max(12);
                objects <= SAMPLE_OBJECTS || *count < LEAST_SAMPLE
            },
        );
        Batch::side_by_side(taken.map(|(_, batch)| batch))
    }

    /// Evaluates the new features in all examples, and all features in the new examples.
    pub fn update(&mut self, pool: &Pool, scheduler: Scheduler) -> Result<()> {
        self.signatures.resize(pool.len(), Signature::default());
        while let Some(first) =
            self.rows.values().map(|row| row.readings.len()).find(|&n| n < pool.len())
        {
            let parts = pool.parts(first);
            let is_behind = |&place: &usize| self.rows[place].readings.len() == first;
            let places: Vec<_> = (0..self.rows.len()).filter(is_behind).collect();
            let read = scheduler.map(&places, |&place, monitor| {
                pool.read(&self.rows[place].example, first, &parts, monitor)
            })?;
            for (place, readings) in places.into_iter().zip(read) {
                let salt = mix(place as u64);
                for (signature, &reading) in self.signatures[first..].iter_mut().zip(&readings) {
                    let [counted, emptied] =
                        [Test::Falls, Test::Fills].map(|test| mix(salt ^ test.disturbs(reading)));
                    for (number, test) in Test::VARIANTS.iter().copied().enumerate() {
                        let passes = test.passes(reading);
                        let disturbed = [counted, counted, emptied, emptied].get(number).copied();
                        let hash = mix(passes ^ disturbed.unwrap_or(salt));
                        signature.hashes[number] = signature.hashes[number].wrapping_add(hash);
                        signature.outcomes |=
                            (u32::from(passes != 0) | u32::from(passes != ALL) << 16) << number;
                    }
                }
                self.rows[place].readings.reserve_exact(readings.len());
                self.rows[place].readings.extend(readings);
            }
        }
        Ok(())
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
