//! The value of a concept (a bit set), of a role (sparse rows both ways), or of a number.

use fixedbitset::FixedBitSet;

use super::graph::Sort;
use crate::task::ObjectId;

/// A member of a role, or with a second half of 0, of a concept.
pub(super) type Element = (ObjectId, ObjectId);

/// For each object, the sorted objects that a role relates it to.
#[derive(Default)]
pub(super) struct Rows(Vec<Vec<ObjectId>>);

impl Rows {
    pub fn of(&self, object: ObjectId) -> &[ObjectId] {
        self.0.get(object as usize).map_or(&[], Vec::as_slice)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ObjectId, &[ObjectId])> {
        (0..).zip(self.0.iter().map(Vec::as_slice)).filter(|(_, row)| !row.is_empty())
    }

    /// Tells whether the pair is there afterwards.
    fn toggle(&mut self, from: ObjectId, to: ObjectId) -> bool {
        let row = grown(&mut self.0, from, Vec::new());
        let found = row.binary_search(&to);
        match found {
            Ok(place) => drop(row.remove(place)),
            Err(place) => row.insert(place, to),
        }
        found.is_err()
    }
}

/// An object's entry. Tables grow on demand, since a simulator's objects are not known ahead.
pub(super) fn grown<T: Clone>(table: &mut Vec<T>, object: ObjectId, blank: T) -> &mut T {
    if table.len() <= object as usize {
        table.resize(object as usize + 1, blank);
    }
    &mut table[object as usize]
}

pub(super) struct Denotation {
    pub sort: Sort,
    /// The number itself, or the size of the set.
    pub value: u64,
    members: FixedBitSet,
    pub successors: Rows,
    pub predecessors: Rows,
}

impl Denotation {
    pub fn empty(sort: Sort) -> Self {
        let (members, successors, predecessors) = Default::default();
        Self { sort, value: 0, members, successors, predecessors }
    }

    pub fn has(&self, object: ObjectId) -> bool {
        self.members.contains(object as usize)
    }

    pub fn members(&self) -> impl Iterator<Item = ObjectId> {
        self.members.ones().map(|object| object as ObjectId)
    }

    /// The objects at position 0 of a concept, or at position 0 or 1 of a role.
    pub fn objects_at(&self, position: usize) -> FixedBitSet {
        let rows = [&self.successors, &self.predecessors][position];
        let mut objects = self.members.clone();
        objects.extend(rows.iter().map(|(object, _)| object as usize));
        objects
    }

    /// The members of a concept or a role, in order.
    pub fn elements(&self) -> impl Iterator<Item = Element> {
        let pairs = self.successors.iter().flat_map(|(a, row)| row.iter().map(move |&b| (a, b)));
        self.members().map(|object| (object, 0)).chain(pairs)
    }

    pub fn contains(&self, (first, second): Element) -> bool {
        match self.sort {
            Sort::Role => self.successors.of(first).binary_search(&second).is_ok(),
            _ => self.has(first),
        }
    }

    pub fn toggle(&mut self, (first, second): Element) {
        let added = if self.sort == Sort::Role {
            self.predecessors.toggle(second, first);
            self.successors.toggle(first, second)
        } else {
            self.members.grow(first as usize + 1);
            self.members.toggle(first as usize);
            self.has(first)
        };
        self.value = if added { self.value + 1 } else { self.value - 1 };
    }
}

/// A denotation that is being updated, with the log of its toggles.
pub(super) struct Output<'a> {
    pub denotation: &'a mut Denotation,
    pub toggles: &'a mut Vec<Element>,
}

impl Output<'_> {
    pub fn toggle(&mut self, element: Element) {
        self.denotation.toggle(element);
        self.toggles.push(element);
    }

    pub fn set(&mut self, element: Element, member: bool) {
        if self.denotation.contains(element) != member {
            self.toggle(element);
        }
    }

    /// Makes `row`, which is sorted, the successors of `object`.
    pub fn set_row(&mut self, object: ObjectId, row: &[ObjectId]) {
        let old = self.denotation.successors.of(object);
        let gone = old.iter().rev().filter(|other| row.binary_search(other).is_err());
        let new = row.iter().filter(|other| old.binary_search(other).is_err());
        let start = self.toggles.len();
        self.toggles.extend(gone.chain(new).map(|&other| (object, other)));
        for &element in &self.toggles[start..] {
            self.denotation.toggle(element);
        }
    }
}
