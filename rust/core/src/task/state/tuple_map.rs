//! A map from tuples of objects to numbers, as cheap as the number of possible tuples allows.

use rustc_hash::FxHashMap;

use crate::task::definition::ObjectId;

/// Some objects in order, which need not be stored anywhere.
pub(crate) trait Tuple: Iterator<Item = ObjectId> + Clone {}
impl<T: Iterator<Item = ObjectId> + Clone> Tuple for T {}

/// A predicate with up to so many possible atoms gets an array, which is quicker than a hash table
/// but takes a megabyte of address space.
const DENSE_LIMIT: u64 = 1 << 18;

pub(crate) enum TupleMap {
    /// Addressed by the tuple read as a number. Holds the value plus one, so that the untouched
    /// pages of a zeroed allocation cost nothing.
    Dense { radix: u64, cells: Vec<u32> },
    /// Hashed by that number.
    Packed { radix: u64, map: FxHashMap<u64, u32> },
    /// Hashed by the tuple, of any length and over any objects.
    Wide(FxHashMap<Vec<ObjectId>, u32>),
}

fn pack(radix: u64, tuple: impl Tuple) -> u64 {
    tuple.fold(0, |key, object| key * radix + u64::from(object))
}

#[inline(never)]
fn get_wide(map: &FxHashMap<Vec<ObjectId>, u32>, tuple: impl Tuple) -> Option<u32> {
    map.get(&tuple.collect::<Vec<_>>()).copied()
}

impl TupleMap {
    pub fn new(objects: usize, arity: usize) -> Self {
        let radix = objects as u64;
        match radix.checked_pow(arity as u32) {
            Some(size) if size <= DENSE_LIMIT => {
                Self::Dense { radix, cells: vec![0; size as usize] }
            }
            Some(_) => Self::Packed { radix, map: FxHashMap::default() },
            None => Self::unbounded(),
        }
    }

    pub fn unbounded() -> Self {
        Self::Wide(FxHashMap::default())
    }

    #[inline(always)]
    pub fn get(&self, tuple: impl Tuple) -> Option<u32> {
        match self {
            Self::Dense { radix, cells } => cells[pack(*radix, tuple) as usize].checked_sub(1),
            Self::Packed { radix, map } => map.get(&pack(*radix, tuple)).copied(),
            Self::Wide(map) => get_wide(map, tuple),
        }
    }

    pub fn insert(&mut self, tuple: impl Tuple, value: u32) {
        match self {
            Self::Dense { radix, cells } => cells[pack(*radix, tuple) as usize] = value + 1,
            Self::Packed { radix, map } => drop(map.insert(pack(*radix, tuple), value)),
            Self::Wide(map) => drop(map.insert(tuple.collect(), value)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_representation_tells_tuples_apart() {
        for (objects, arity) in [(5, 3), (100_000, 3), (100_000, 5)] {
            let tuple = |first, last| {
                let mut tuple = vec![4; arity];
                (tuple[0], tuple[arity - 1]) = (first, last);
                tuple.into_iter()
            };
            let mut map = TupleMap::new(objects, arity);
            map.insert(tuple(1, 2), 0);
            map.insert(tuple(2, 1), 7);
            assert_eq!(map.get(tuple(1, 2)), Some(0));
            assert_eq!(map.get(tuple(2, 1)), Some(7));
            assert_eq!(map.get(tuple(2, 2)), None);
        }
    }
}
