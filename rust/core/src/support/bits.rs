//! Sets of small numbers as slices of words, so that many can share one allocation.

pub(crate) type Word = u64;

pub(crate) fn words_for(bits: usize) -> usize {
    bits.div_ceil(64)
}

#[inline(always)]
pub(crate) fn has(set: &[Word], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 != 0
}

#[inline(always)]
pub(crate) fn assign(set: &mut [Word], bit: usize, value: bool) {
    let word = &mut set[bit / 64];
    *word = *word & !(1 << (bit % 64)) | Word::from(value) << (bit % 64);
}

#[inline(always)]
pub(crate) fn insert(set: &mut [Word], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

/// The members of the word at this place in a set.
#[inline(always)]
pub(crate) fn ones_in(place: usize, mut word: Word) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| place * 64 + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// Adds `other` to `set`, and tells whether that was anything new.
pub(crate) fn absorb(set: &mut [Word], other: &[Word]) -> bool {
    let mut new = 0;
    for (word, &more) in set.iter_mut().zip(other) {
        new |= more & !*word;
        *word |= more;
    }
    new != 0
}

pub(crate) fn intersect(set: &mut [Word], other: &[Word]) {
    set.iter_mut().zip(other).for_each(|(word, &kept)| *word &= kept);
}

/// Visits the members of a sparse set, given each of its `words`, which are at most 64. Finding
/// those that are not 0 first saves a branch for each of the others.
#[inline(always)]
pub(crate) fn for_each_of(
    words: usize,
    word: impl Fn(usize) -> Word,
    mut visit: impl FnMut(usize),
) {
    let filled = (0..words).fold(0, |all, place| all | Word::from(word(place) != 0) << place);
    ones_in(0, filled).for_each(|place| ones_in(place, word(place)).for_each(&mut visit));
}

pub(crate) fn ones(set: &[Word]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(place, &word)| ones_in(place, word))
}
