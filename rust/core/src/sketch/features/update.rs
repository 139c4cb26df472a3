//! Brings one operation up to date from the elements that have toggled in its inputs.

use rustc_hash::FxHashMap;

use super::cover::Cover;
use super::denotation::{Denotation, Element, Output, grown};
use super::graph::{Operation, Sort};
use super::paths::{DistanceField, PathFinder};
use super::reach::Forest;
use crate::sketch::expression::{Distance, INFINITY};
use crate::support::{Result, sorted_set};
use crate::task::ObjectId;

/// What an operation keeps between updates, besides its denotation.
#[derive(Default)]
pub(super) struct Memory {
    /// For a role of atoms: how many true ones give each pair.
    multiplicities: FxHashMap<Element, u32>,
    /// For a concept of atoms, or an existential: how many witnesses each object has.
    witnesses: Vec<u32>,
    cover: Cover,
    forest: Forest,
    field: DistanceField,
    /// For [`Operation::Provided`]: whether its condition held.
    was_provided: bool,
}

impl Memory {
    /// Counts an atom that gives `element` in or out, and tells whether the element toggles.
    pub fn count_atom(&mut self, element: Element, sort: Sort, holds: bool) -> bool {
        let count = match sort {
            Sort::Role => self.multiplicities.entry(element).or_default(),
            _ => grown(&mut self.witnesses, element.0, 0),
        };
        *count = if holds { *count + 1 } else { *count - 1 };
        *count == u32::from(holds)
    }
}

pub(super) struct Update<'a, 'm> {
    /// The denotations of all earlier operations, of which the inputs are up to date.
    pub earlier: &'a [Denotation],
    /// The net toggles of the first two inputs, sorted.
    pub toggles: [&'a [Element]; 2],
    /// For a number: a bit for each input that has changed, the lowest for the first.
    pub moved_inputs: u8,
    pub memory: &'a mut Memory,
    pub output: Output<'a>,
    pub paths: &'a mut PathFinder<'m>,
}

impl Update<'_, '_> {
    pub fn run(mut self, operation: &Operation) -> Result<()> {
        let [first, second] = self.toggles;
        let at = |place: usize| &self.earlier[place];
        self.paths.monitor.spend(1 + first.len() + second.len())?;
        match *operation {
            Operation::Atoms { .. }
            | Operation::Atom { .. }
            | Operation::Mentioned
            | Operation::Constant(_) => {
                first.iter().for_each(|&element| self.output.toggle(element));
            }
            Operation::And(a, b) => self.combine(at(a), at(b), |a, b| a && b),
            Operation::Or(a, b) => self.combine(at(a), at(b), |a, b| a || b),
            Operation::Diff(a, b) => self.combine(at(a), at(b), |a, b| a && !b),
            Operation::Some(r, c) => self.some(at(r), at(c))?,
            Operation::Reach(r, c) => {
                let forest = &mut self.memory.forest;
                forest.update((at(r), first), (at(c), second), &mut self.output, self.paths)?;
            }
            Operation::Provided(c, d) => {
                let (concept, provided) = (at(c), at(d).value > 0);
                for &element in first {
                    self.output.set(element, provided && concept.contains(element));
                }
                if std::mem::replace(&mut self.memory.was_provided, provided) != provided {
                    self.paths.monitor.spend(concept.value as usize)?;
                    concept.elements().for_each(|element| self.output.set(element, provided));
                }
            }
            Operation::Restrict(r, c, position) => self.restrict(at(r), at(c), position)?,
            Operation::Identity(_) => first.iter().for_each(|&(a, _)| self.output.toggle((a, a))),
            Operation::Inverse(_) => first.iter().for_each(|&(a, b)| self.output.toggle((b, a))),
            Operation::Product(c, d) => self.product(at(c), at(d))?,
            Operation::Compose(r, s) => self.compose(at(r), at(s))?,
            Operation::Plus(r) => self.closure(at(r))?,
            Operation::Toward(r, c) => self.paths.toward(at(r), at(c), &mut self.output)?,
            Operation::Number(number) => self.set_number(number),
            Operation::Sum(a, b) => self.set_number(at(a).value.saturating_add(at(b).value)),
            Operation::Less(a, b) => self.set_number(u64::from(at(a).value < at(b).value)),
            Operation::Count(x) => self.set_number(at(x).value),
            Operation::Covered(r, c) => {
                let monitor = self.paths.monitor;
                let count = self.memory.cover.update((at(r), first), (at(c), second), monitor)?;
                self.set_number(count);
            }
            Operation::Uncovered([c, .., covered]) => {
                self.set_number(at(c).value - at(covered).value)
            }
            Operation::IsZero(x) => self.set_number(u64::from(at(x).value == 0)),
            Operation::Distance(Distance::Concept, inputs) => {
                let field = &mut self.memory.field;
                if self.moved_inputs > 1 {
                    field.forget();
                }
                let distance = field.distance(inputs.map(at), self.paths)?;
                self.set_number(distance);
            }
            Operation::Distance(kind, inputs) => {
                let distance = self.paths.distance(kind, inputs.map(at))?;
                self.set_number(distance);
            }
            Operation::InfiniteIfEmpty(n, x) => {
                self.set_number(if at(x).value == 0 { INFINITY } else { at(n).value });
            }
        }
        Ok(())
    }

    fn set_number(&mut self, value: u64) {
        self.output.denotation.value = value;
    }

    fn combine(&mut self, a: &Denotation, b: &Denotation, combine: impl Fn(bool, bool) -> bool) {
        for &element in self.toggles.into_iter().flatten() {
            self.output.set(element, combine(a.contains(element), b.contains(element)));
        }
    }

    fn some(&mut self, role: &Denotation, concept: &Denotation) -> Result<()> {
        let [pairs, members] = self.toggles;
        let mut count = |object, gained: bool| {
            let witnesses = grown(&mut self.memory.witnesses, object, 0);
            *witnesses = if gained { *witnesses + 1 } else { *witnesses - 1 };
            self.output.set((object, 0), *witnesses > 0);
        };
        // First the new role against the old concept, then the new concept against the new role.
        for &(from, to) in pairs {
            if concept.has(to) != members.binary_search(&(to, 0)).is_ok() {
                count(from, role.contains((from, to)));
            }
        }
        for &(member, _) in members {
            let related = role.predecessors.of(member);
            self.paths.monitor.spend(related.len())?;
            related.iter().for_each(|&from| count(from, concept.has(member)));
        }
        Ok(())
    }

    fn restrict(&mut self, role: &Denotation, concept: &Denotation, position: usize) -> Result<()> {
        let [pairs, members] = self.toggles;
        for &pair in pairs {
            self.output.set(pair, concept.has([pair.0, pair.1][position]) && role.contains(pair));
        }
        for &(member, _) in members {
            let others = [&role.successors, &role.predecessors][position].of(member);
            self.paths.monitor.spend(others.len())?;
            for &other in others {
                self.output.set([(member, other), (other, member)][position], concept.has(member));
            }
        }
        Ok(())
    }

    /// Computes the successors of each of `objects` afresh.
    fn replace_rows(
        &mut self,
        objects: impl Iterator<Item = ObjectId>,
        mut fill: impl FnMut(ObjectId, &mut Vec<ObjectId>, &mut PathFinder) -> Result<()>,
    ) -> Result<()> {
        let mut row = Vec::new();
        for object in sorted_set(objects) {
            row.clear();
            fill(object, &mut row, self.paths)?;
            self.paths.monitor.spend(1 + row.len())?;
            row = sorted_set(row);
            self.output.set_row(object, &row);
        }
        Ok(())
    }

    fn product(&mut self, sources: &Denotation, targets: &Denotation) -> Result<()> {
        let changed = self.toggles[0].iter().map(|element| element.0);
        self.replace_rows(changed.chain(sources.members()), |source, row, _| {
            if sources.has(source) {
                row.extend(targets.members());
            }
            Ok(())
        })
    }

    fn compose(&mut self, first: &Denotation, second: &Denotation) -> Result<()> {
        let [direct, indirect] = self.toggles.map(changed_sources);
        let indirect = indirect.flat_map(|middle| first.predecessors.of(middle).iter().copied());
        self.replace_rows(direct.chain(indirect), |source, row, _| {
            for &middle in first.successors.of(source) {
                row.extend(second.successors.of(middle));
            }
            Ok(())
        })
    }

    fn closure(&mut self, role: &Denotation) -> Result<()> {
        // A row changes only if its object still reaches the first changed edge on some path.
        self.paths.flood(changed_sources(self.toggles[0]), &role.predecessors)?;
        self.replace_rows(self.paths.reached.clone().into_iter(), |source, row, paths| {
            let next = role.successors.of(source).iter().copied();
            paths.flood(next, &role.successors)?;
            row.extend(&paths.reached);
            Ok(())
        })
    }
}

/// The first objects of sorted pairs, each once.
fn changed_sources(pairs: &[Element]) -> impl Iterator<Item = ObjectId> {
    pairs.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0)
}
