//! Pseudo-random numbers that are the same on every machine and in every version.
//!
//! The generator's stream is fixed by its definition. The `rand` crate's ranges and shuffles may
//! change from one version to the next, so those are derived from the stream here.

use rand_xoshiro::SplitMix64;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

/// The generator, at this place in its one stream. Its state moves by this step for each number.
fn stream_at(place: u64) -> SplitMix64 {
    SplitMix64::seed_from_u64(place.wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

/// Well-mixed bits for a number.
pub(crate) fn mix(number: u64) -> u64 {
    stream_at(number).next_u64()
}

pub(crate) struct Random(SplitMix64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(stream_at(mix(seed).wrapping_add(1)))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.0.next_u64() % bound as u64) as usize
    }

    /// One for another generator. It is small enough to count on from.
    pub fn seed(&mut self) -> u64 {
        self.0.next_u64() >> 16
    }

    /// A number above 0 and below 1.
    pub fn fraction(&mut self) -> f32 {
        (self.below(1 << 20) as f32 + 0.5) / (1 << 20) as f32
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|place| items.swap(place, self.below(place + 1)));
    }

    #[cfg(test)]
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Plans and learned sketches hang on these. The first is SplitMix64's published first number.
    #[test]
    fn the_stream_is_fixed() {
        let mut random = Random::new(1);
        assert_eq!(mix(0), 0xe220_a839_7b1d_cdaf);
        assert_eq!([(); 3].map(|()| random.below(1000)), [996, 535, 995]);
    }
}
