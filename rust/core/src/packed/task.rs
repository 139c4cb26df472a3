//! A ground task over numbered literals, in which every action only needs, sets and clears bits.

use crate::bits::{self, Word, words_for};
use crate::influence::Influence;
use crate::lists::Lists;
use crate::monitor::Stop;
use crate::state::{AtomId, Literal, State};

/// Each node is a whole state, so a search with more literals is better off with lists of flips.
pub(super) const MOST_LITERALS: usize = 1024;

/// The number of a literal.
pub(super) type Bit = u16;

/// The bit that is set in every state. It stands in where there is no literal.
pub(super) const ALWAYS: Bit = 0;

/// An effect on an atom that the features or the goal can see.
#[derive(Clone, Copy)]
pub(super) struct VisibleEffect {
    pub bit: Bit,
    pub value: bool,
    /// If it changes the atom: by how much the number of unmet goals rises, how the features can
    /// move, and the atom's fingerprint.
    pub goal_change: i32,
    pub movements: Influence,
    pub fingerprint: u64,
}

/// All actions that can ever be applicable, in the order of their labels.
///
/// Each atom that they mention has a bit. It has a second one for being false if that counts for
/// novelty, as it does wherever a condition asks for it.
#[derive(Default)]
pub struct PackedTask {
    /// By bit. That of [`ALWAYS`] is `None`.
    pub(super) literals: Vec<Option<Literal>>,
    pub(super) labels: Lists<u32>,
    pub(super) preconditions: Lists<Bit>,
    /// The literals that each action makes true.
    pub(super) sets: Lists<Bit>,
    /// For each action, a state's worth of the bits that it clears, and one of those that it sets.
    masks: Vec<Word>,
    pub(super) visible_effects: Lists<VisibleEffect>,
    /// How each action can move the features and the goal count.
    pub(super) influences: Vec<Influence>,
}

impl PackedTask {
    /// The words of a state. There are only a few sizes, since the search is compiled for each.
    pub(super) fn words(&self) -> usize {
        words_for(self.literals.len()).next_multiple_of(4)
    }

    pub(super) fn holds_at_root(&self, bit: usize, state: &State) -> bool {
        self.literals[bit].is_none_or(|(atom, value)| state.holds_at_root(atom) == value)
    }

    #[inline(always)]
    pub(super) fn successor<const W: usize>(&self, state: &[Word; W], action: u32) -> [Word; W] {
        let [clears, sets] = &self.masks.as_chunks::<W>().0.as_chunks().0[action as usize];
        std::array::from_fn(|place| state[place] & !clears[place] | sets[place])
    }
}

/// Collects ground actions in any order.
#[derive(Default)]
pub(crate) struct Packer {
    literals: Vec<Literal>,
    /// By atom: the bits for being false and for being true.
    bits: Vec<[Bit; 2]>,
    labels: Lists<u32>,
    preconditions: Lists<Literal>,
    effects: Lists<Literal>,
}

impl Packer {
    /// Adds an action, and tells whether the literals still fit.
    pub fn add(
        &mut self,
        label: impl Iterator<Item = u32>,
        preconditions: &[Literal],
        effects: &[Literal],
        state: &State,
    ) -> Result<bool, Stop> {
        self.bits.resize(state.atom_count(), [ALWAYS; 2]);
        for &(atom, _) in preconditions.iter().chain(effects) {
            if self.bit(atom, true) == ALWAYS {
                self.number(atom, true);
                if state.counts_when_false(state.predicate(atom)) {
                    self.number(atom, false);
                }
                if self.literals.len() >= MOST_LITERALS {
                    return Ok(false);
                }
            }
        }
        self.labels.push(label)?;
        self.preconditions.push(preconditions.iter().copied())?;
        self.effects.push(effects.iter().copied())?;
        Ok(true)
    }

    fn bit(&self, atom: AtomId, value: bool) -> Bit {
        self.bits[atom.index()][usize::from(value)]
    }

    fn number(&mut self, atom: AtomId, value: bool) {
        self.literals.push((atom, value));
        self.bits[atom.index()][usize::from(value)] = self.literals.len() as Bit;
    }

    /// `adopt` gives an atom's number in the search, and what its becoming true does: by how much
    /// the number of unmet goals rises, and how that and the features can move.
    pub fn finish(
        self,
        mut adopt: impl FnMut(AtomId) -> (AtomId, i32, Influence),
    ) -> Result<PackedTask, Stop> {
        let adopted: Vec<_> = self.literals.iter().map(|&(atom, _)| adopt(atom)).collect();
        let literals = self.literals.iter().zip(&adopted).map(|(old, new)| Some((new.0, old.1)));
        let literals = [None].into_iter().chain(literals).collect();
        let mut task = PackedTask { literals, ..PackedTask::default() };
        let words = task.words();
        task.masks = vec![0; 2 * words * self.labels.len()];
        let visible = |&(atom, value): &Literal| {
            let bit = self.bit(atom, true);
            let (atom, goal_change, rise) = adopted[usize::from(bit) - 1];
            rise.is_some().then(|| VisibleEffect {
                bit,
                value,
                goal_change: if value { goal_change } else { -goal_change },
                movements: rise.reversed_unless(value),
                fingerprint: atom.fingerprint(0),
            })
        };
        let mut order: Vec<_> = (0..self.labels.len() as u32).collect();
        order.sort_by_key(|&action| &self.labels[action]);
        for (action, masks) in order.into_iter().zip(task.masks.chunks_exact_mut(2 * words)) {
            let effects = self.effects[action].iter();
            let made = |truth: bool| {
                let bits = effects.clone().map(move |&(atom, value)| (atom, value == truth));
                bits.map(|(atom, value)| self.bit(atom, value)).filter(|&bit| bit != ALWAYS)
            };
            for (mask, truth) in masks.chunks_exact_mut(words).zip([false, true]) {
                made(truth).for_each(|bit| bits::insert(mask, bit.into()));
            }
            task.sets.push(made(true))?;
            task.labels.push(self.labels[action].iter().copied())?;
            let preconditions = self.preconditions[action].iter();
            task.preconditions.push(preconditions.map(|&(atom, value)| self.bit(atom, value)))?;
            let number = task.visible_effects.push(effects.filter_map(visible))?;
            let movements = task.visible_effects[number].iter().map(|effect| effect.movements);
            task.influences.push(movements.fold(Influence::NONE, |all, more| all | more));
        }
        Ok(task)
    }
}
