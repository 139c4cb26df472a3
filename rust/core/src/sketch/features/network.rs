//! The graph with its denotations, kept up lazily from the atoms that toggle.
//!
//! Each operation has an inbox of the elements that have toggled in its inputs since it was last
//! brought up to date. Asking for a value runs through what it depends on, and updates only the
//! operations with mail. So a feature costs what has changed under it, and nothing until it is
//! asked for.

use fixedbitset::FixedBitSet;

use super::denotation::{Denotation, Element, Output, grown};
use super::graph::{Graph, Operation, Place, Sort};
use super::paths::PathFinder;
use super::update::{Memory, Update};
use crate::support::{Monitor, Result};
use crate::task::{AtomId, ObjectId, PredicateId, State, cancel_pairs};

#[derive(Default)]
struct Inbox {
    /// Whether an input has changed at all. A number has no elements to tell it by.
    stale: bool,
    /// For a number: a bit for each input that has changed.
    moved_inputs: u8,
    toggles: [Vec<Element>; 2],
}

impl Inbox {
    fn post(&mut self, input: usize, elements: &[Element]) {
        self.stale = true;
        let toggles = &mut self.toggles[input];
        // Mail that is seldom read is mostly toggles and their undoing.
        if let [element] = elements
            && let Some(back) = toggles.iter().rev().take(4).position(|recent| recent == element)
        {
            toggles.swap_remove(toggles.len() - 1 - back);
            return;
        }
        if toggles.len() > 256 && toggles.len() + elements.len() > toggles.capacity() {
            cancel_pairs(toggles);
            toggles.reserve(toggles.len());
        }
        toggles.extend(elements.iter().copied());
    }
}

pub(super) struct Network<'a> {
    pub graph: Graph,
    pub denotations: Vec<Denotation>,
    pub fluent: Vec<bool>,
    /// The operations in use, in order.
    pub live: Vec<Place>,
    /// For each operation, its readers and which of their inputs it is.
    pub readers: Vec<Vec<(Place, usize)>>,
    /// The operations that read the state's atoms of each predicate.
    atom_readers: Vec<Vec<Place>>,
    mentioned: Option<Place>,
    /// For each predicate, the operations that its atoms can change, in order.
    dependents: Vec<Vec<Place>>,
    true_atoms: FixedBitSet,
    inboxes: Vec<Inbox>,
    memories: Vec<Memory>,
    toggles: Vec<Element>,
    pub paths: PathFinder<'a>,
}

/// The element that an atom gives under a projection.
fn project(arguments: &[ObjectId], positions: &[usize]) -> Option<Element> {
    let at = |place: usize| positions.get(place).map_or(Some(0), |&p| arguments.get(p).copied());
    Some((at(0)?, at(1)?))
}

impl<'a> Network<'a> {
    /// Evaluates the `outputs` at the root of `state`.
    pub fn new(
        graph: Graph,
        outputs: &[Place],
        state: &State,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let size = graph.operations.len();
        let mut network = Self {
            denotations: graph.sorts.iter().map(|&sort| Denotation::empty(sort)).collect(),
            fluent: vec![false; size],
            live: graph.dependencies(outputs),
            readers: vec![Vec::new(); size],
            atom_readers: Vec::new(),
            mentioned: None,
            dependents: Vec::new(),
            true_atoms: FixedBitSet::new(),
            inboxes: (0..size).map(|_| Inbox { stale: true, ..Inbox::default() }).collect(),
            memories: (0..size).map(|_| Memory::default()).collect(),
            toggles: Vec::new(),
            paths: PathFinder::new(monitor),
            graph,
        };
        let live = network.live.clone();
        for &place in &live {
            network.connect(place, state);
        }
        network.dependents = network.atom_readers.iter().map(|r| network.above(r)).collect();
        for predicate in (0..state.predicate_count() as u32).map(PredicateId) {
            if network.reads(predicate) {
                for atom in state.root_atoms_of(predicate) {
                    monitor.spend(2)?;
                    network.toggle(atom, state);
                }
            }
        }
        network.refresh(&live)?;
        Ok(network)
    }

    fn connect(&mut self, place: Place, state: &State) {
        match self.graph.operations[place] {
            Operation::Atoms { predicate, in_goal: true, .. }
            | Operation::Atom { predicate, in_goal: true, .. } => {
                for &atom in
                    state.goal_atoms.iter().filter(|&&atom| state.predicate(atom) == predicate)
                {
                    self.count_atom(place, state.arguments(atom), true);
                }
            }
            Operation::Atoms { predicate, .. } | Operation::Atom { predicate, .. } => {
                grown(&mut self.atom_readers, predicate.0, Vec::new()).push(place);
                self.fluent[place] = state.is_fluent(predicate);
            }
            Operation::Mentioned => {
                self.mentioned = Some(place);
                self.fluent[place] = true;
            }
            Operation::Constant(Some(object)) => self.inboxes[place].post(0, &[(object, 0)]),
            ref operation => {
                for (which, input) in operation.inputs().into_iter().enumerate() {
                    self.readers[input].push((place, which));
                    self.fluent[place] |= self.fluent[input];
                }
            }
        }
    }

    /// These readers of atoms, and the operations that depend on them.
    fn above(&self, atom_readers: &[Place]) -> Vec<Place> {
        let mut places = FixedBitSet::with_capacity(self.readers.len());
        places.extend(atom_readers.iter().copied());
        for &place in &self.live {
            if places.contains(place) {
                places.extend(self.readers[place].iter().map(|reader| reader.0));
            }
        }
        places.ones().collect()
    }

    /// The operations that an atom of the predicate may change, in order.
    pub fn dependents(&self, predicate: PredicateId) -> &[Place] {
        match self.mentioned {
            Some(_) => &self.live,
            None => self.dependents.get(predicate.index()).map_or(&[], Vec::as_slice),
        }
    }

    pub fn reads(&self, predicate: PredicateId) -> bool {
        self.mentioned.is_some()
            || self.atom_readers.get(predicate.index()).is_some_and(|readers| !readers.is_empty())
    }

    fn count_atom(&mut self, place: Place, arguments: &[ObjectId], holds: bool) {
        let mut count = |element| {
            if self.memories[place].count_atom(element, self.graph.sorts[place], holds) {
                self.inboxes[place].post(0, &[element]);
            }
        };
        match &self.graph.operations[place] {
            Operation::Atoms { positions, .. } => {
                project(arguments, positions).into_iter().for_each(count)
            }
            Operation::Atom { arguments: wanted, .. } => {
                if wanted == arguments {
                    count((0, 0));
                }
            }
            _ => arguments.iter().for_each(|&object| count((object, 0))),
        }
    }

    pub fn toggle(&mut self, atom: AtomId, state: &State) {
        self.true_atoms.grow(atom.index() + 1);
        self.true_atoms.toggle(atom.index());
        let holds = self.true_atoms.contains(atom.index());
        let predicate = state.predicate(atom).index();
        for reader in 0..self.atom_readers.get(predicate).map_or(0, Vec::len) {
            self.count_atom(self.atom_readers[predicate][reader], state.arguments(atom), holds);
        }
        if let Some(place) = self.mentioned {
            self.count_atom(place, state.arguments(atom), holds);
        }
    }

    /// Brings these operations up to date. They are in order, and their fluent inputs among them.
    pub fn refresh(&mut self, places: &[Place]) -> Result<()> {
        for &place in places {
            if self.inboxes[place].stale {
                self.update(place)?;
            }
        }
        Ok(())
    }

    fn update(&mut self, place: Place) -> Result<()> {
        let (earlier, rest) = self.denotations.split_at_mut(place);
        let denotation = &mut rest[0];
        let old_value = denotation.value;
        let inbox = &mut self.inboxes[place];
        inbox.toggles.iter_mut().for_each(cancel_pairs);
        self.toggles.clear();
        let update = Update {
            earlier,
            toggles: [&inbox.toggles[0], &inbox.toggles[1]],
            moved_inputs: std::mem::take(&mut inbox.moved_inputs),
            memory: &mut self.memories[place],
            output: Output { denotation, toggles: &mut self.toggles },
            paths: &mut self.paths,
        };
        update.run(&self.graph.operations[place])?;
        inbox.stale = false;
        inbox.toggles.iter_mut().for_each(Vec::clear);
        if !self.toggles.is_empty() || denotation.value != old_value {
            for &(reader, input) in &self.readers[place] {
                let reads_members = matches!(self.graph.operations[reader], Operation::Covered(..));
                if self.graph.sorts[reader] == Sort::Number && !reads_members {
                    self.inboxes[reader].stale = true;
                    self.inboxes[reader].moved_inputs |= 1 << input;
                } else {
                    self.inboxes[reader].post(input, &self.toggles);
                }
            }
        }
        Ok(())
    }
}
