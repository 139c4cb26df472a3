//! Ground atoms, and the one state that is ever held in full.
//!
//! A subproblem is tiny however large its task, so a search node is not a state. It is a list of
//! *flips*: the atoms whose truth differs from the subproblem's *root*. [`State`] holds the root,
//! and enters a node by undoing the last node's flips and making the new one's. Atoms get their
//! numbers when they are first met, so the atoms that a run never touches cost nothing.

mod flips;
mod tuple_map;

pub(crate) use flips::{append_successor, cancel_pairs};
pub(crate) use tuple_map::{Tuple, TupleMap};

use super::definition::{Fact, ObjectId, PredicateId};
use crate::support::{Lists, mix};

/// A ground atom, numbered in the order in which it was met.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AtomId(pub(crate) u32);

impl AtomId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    /// Well-mixed bits. A set's fingerprint is the exclusive or of its atoms' ones.
    pub(crate) fn fingerprint(self, salt: u32) -> u64 {
        mix(u64::from(salt) << 32 | u64::from(self.0))
    }
}

/// That of a set of atoms. At 128 bits, two states with one fingerprint are less likely than a
/// fault of the hardware.
pub(crate) fn fingerprint(atoms: &[AtomId]) -> u128 {
    let wide =
        |atom: &AtomId| u128::from(atom.fingerprint(0)) << 64 | u128::from(atom.fingerprint(1));
    atoms.iter().fold(0, |all, atom| all ^ wide(atom))
}

const HOLDS: u8 = 1;
const HOLDS_AT_ROOT: u8 = 2;
const COUNTS_WHEN_FALSE: u8 = 4;
const MARKED: u8 = 8;

struct Predicate {
    numbers: TupleMap,
    atoms: Vec<AtomId>,
    /// Those on the trail that the root lacks. One that was flipped twice is false again.
    added: Vec<AtomId>,
    /// How many of its atoms hold now.
    size: usize,
    fluent: bool,
    counts_when_false: bool,
}

/// The atoms met so far, with their truth at the root and at the node that was last entered.
#[derive(Default)]
pub struct State {
    /// The atoms that the goal asks to be true, and how many top-level goals the root does not
    /// meet.
    pub(crate) goal_atoms: Vec<AtomId>,
    pub unmet_goals: u32,
    /// The predicate that holds of every object. Without one, the objects are those that the true
    /// atoms mention.
    pub(crate) universe: Option<PredicateId>,
    predicates: Vec<Predicate>,
    predicate_of: Vec<PredicateId>,
    arguments: Lists<ObjectId>,
    status: Vec<u8>,
    /// The atoms that were flipped on the way from the root, in order.
    trail: Vec<AtomId>,
}

impl State {
    /// Adds the next predicate. With `counts_when_false`, its negative literals can be novel.
    pub(crate) fn declare(&mut self, numbers: TupleMap, fluent: bool, counts_when_false: bool) {
        let (atoms, added, size) = Default::default();
        self.predicates.push(Predicate { numbers, atoms, added, size, fluent, counts_when_false });
    }

    pub(crate) fn predicate_count(&self) -> usize {
        self.predicates.len()
    }

    /// A predicate that is not declared yet may still appear, so it is fluent.
    pub(crate) fn is_fluent(&self, predicate: PredicateId) -> bool {
        self.predicates.get(predicate.index()).is_none_or(|p| p.fluent)
    }

    pub(crate) fn atom_count(&self) -> usize {
        self.status.len()
    }

    #[inline(always)]
    pub(crate) fn find(&self, predicate: PredicateId, arguments: impl Tuple) -> Option<AtomId> {
        self.predicates[predicate.index()].numbers.get(arguments).map(AtomId)
    }

    /// The atom's number. An atom that is new is false.
    #[inline(always)]
    pub(crate) fn intern(&mut self, predicate: PredicateId, arguments: impl Tuple) -> AtomId {
        self.find(predicate, arguments.clone()).unwrap_or_else(|| self.create(predicate, arguments))
    }

    #[cold]
    fn create(&mut self, predicate: PredicateId, arguments: impl Tuple) -> AtomId {
        let atom = AtomId(self.status.len() as u32);
        let entry = &mut self.predicates[predicate.index()];
        entry.numbers.insert(arguments.clone(), atom.0);
        entry.atoms.push(atom);
        self.status.push(if entry.counts_when_false { COUNTS_WHEN_FALSE } else { 0 });
        self.predicate_of.push(predicate);
        self.arguments.push(arguments).expect("no memory holds so many atoms");
        atom
    }

    /// Makes a fact true in the initial state.
    pub(crate) fn assert_initially(&mut self, predicate: PredicateId, arguments: &[ObjectId]) {
        let atom = self.intern(predicate, arguments.iter().copied());
        if !self.holds(atom) {
            self.commit(&[atom]);
        }
    }

    pub(crate) fn predicate(&self, atom: AtomId) -> PredicateId {
        self.predicate_of[atom.index()]
    }

    pub(crate) fn arguments(&self, atom: AtomId) -> &[ObjectId] {
        &self.arguments[atom.0]
    }

    pub fn fact(&self, atom: AtomId) -> Fact {
        (self.predicate(atom), self.arguments(atom).to_vec())
    }

    pub(crate) fn holds(&self, atom: AtomId) -> bool {
        self.status[atom.index()] & HOLDS != 0
    }

    pub(crate) fn holds_at_root(&self, atom: AtomId) -> bool {
        self.status[atom.index()] & HOLDS_AT_ROOT != 0
    }

    pub(crate) fn is_flipped(&self, atom: AtomId) -> bool {
        self.holds(atom) != self.holds_at_root(atom)
    }

    /// Whether novelty counts the literal that the atom has at the root.
    pub(crate) fn counts_at_root(&self, atom: AtomId) -> bool {
        self.status[atom.index()] & (HOLDS_AT_ROOT | COUNTS_WHEN_FALSE) != 0
    }

    /// Whether novelty counts the literal that the atom has when it is flipped.
    pub(crate) fn counts_when_flipped(&self, atom: AtomId) -> bool {
        self.status[atom.index()] & (HOLDS_AT_ROOT | COUNTS_WHEN_FALSE) != HOLDS_AT_ROOT
    }

    pub(crate) fn counts_when_false(&self, predicate: PredicateId) -> bool {
        self.predicates[predicate.index()].counts_when_false
    }

    pub(crate) fn root_atoms_of(&self, predicate: PredicateId) -> impl Iterator<Item = AtomId> {
        let atoms = self.predicates[predicate.index()].atoms.iter().copied();
        atoms.filter(|&atom| self.holds_at_root(atom))
    }

    /// The true atoms of the state that differs from the root by `flips`.
    pub fn true_atoms(&self, flips: &[AtomId]) -> Vec<AtomId> {
        let all = (0..self.atom_count() as u32).map(AtomId);
        let mut atoms: Vec<_> = all.filter(|&atom| self.holds_at_root(atom)).collect();
        atoms.extend_from_slice(flips);
        cancel_pairs(&mut atoms);
        atoms
    }

    /// The atoms that hold now and not at the root.
    pub(crate) fn added(&self, predicate: PredicateId) -> impl Iterator<Item = AtomId> {
        self.predicates[predicate.index()].added.iter().copied().filter(|&atom| self.holds(atom))
    }

    pub(crate) fn size(&self, predicate: PredicateId) -> usize {
        self.predicates[predicate.index()].size
    }

    /// Goes to the node with these flips, undoing only those after the start that both share.
    #[inline]
    pub(crate) fn enter(&mut self, flips: &[AtomId]) {
        let shared = self.trail.iter().zip(flips).take_while(|(old, new)| old == new).count();
        while self.trail.len() > shared
            && let Some(atom) = self.trail.pop()
        {
            let (predicate, is_added) = self.toggle(atom);
            if is_added {
                predicate.added.pop();
            }
        }
        flips[shared..].iter().for_each(|&atom| self.flip(atom));
    }

    /// Changes an atom in the current node.
    #[inline]
    pub(crate) fn flip(&mut self, atom: AtomId) {
        self.trail.push(atom);
        let (predicate, is_added) = self.toggle(atom);
        if is_added {
            predicate.added.push(atom);
        }
    }

    /// Gives the atom's predicate, and whether the root lacks the atom.
    fn toggle(&mut self, atom: AtomId) -> (&mut Predicate, bool) {
        let status = &mut self.status[atom.index()];
        *status ^= HOLDS;
        let predicate = &mut self.predicates[self.predicate_of[atom.index()].index()];
        predicate.size = predicate.size + 2 * usize::from(*status & HOLDS) - 1;
        (predicate, *status & HOLDS_AT_ROOT == 0)
    }

    /// Makes the node with these flips the root.
    pub(crate) fn commit(&mut self, flips: &[AtomId]) {
        self.enter(&[]);
        for &atom in flips {
            self.toggle(atom);
            self.status[atom.index()] ^= HOLDS_AT_ROOT;
        }
    }

    /// Sets `changes` to the atoms whose truth these effects change, each once. Adds win.
    #[inline]
    pub(crate) fn net_changes(
        &mut self,
        adds: &[AtomId],
        deletes: &[AtomId],
        changes: &mut Vec<AtomId>,
    ) {
        changes.clear();
        for (atoms, before) in [(adds, 0), (deletes, HOLDS)] {
            for &atom in atoms {
                let status = &mut self.status[atom.index()];
                if *status & (HOLDS | MARKED) == before {
                    changes.push(atom);
                }
                *status |= MARKED;
            }
        }
        for atom in adds.iter().chain(deletes) {
            self.status[atom.index()] &= !MARKED;
        }
    }
}
