//! Ground actions, each filed under one of its preconditions that is false at the root.
//!
//! A node's applicable actions are among those filed under its flips, and those that need none.

use std::cmp::Ordering;

use crate::monitor::Stop;
use crate::state::{AtomId, Literal, State};
use crate::task::ObjectId;

#[derive(Clone, Copy)]
pub(super) struct GroundAction {
    pub schema: u32,
    /// Where its label starts and ends.
    label: [u32; 2],
    /// Where its other preconditions start, where the one that it is filed under stands, where
    /// its effects start, and where they end.
    literals: [u32; 4],
}

#[derive(Default)]
pub(super) struct ActionIndex {
    /// By atom, for the atoms in `used`.
    filed: Vec<Vec<GroundAction>>,
    used: Vec<AtomId>,
    /// By schema: the actions that are applicable at the root, in order.
    at_root: Vec<Vec<GroundAction>>,
    labels: Vec<u32>,
    literals: Vec<Literal>,
}

impl ActionIndex {
    pub fn clear(&mut self) {
        self.used.drain(..).for_each(|atom| self.filed[atom.index()].clear());
        self.at_root.iter_mut().for_each(Vec::clear);
        self.labels.clear();
        self.literals.clear();
    }

    pub fn insert(
        &mut self,
        schema: u32,
        arguments: &[ObjectId],
        preconditions: &[Literal],
        effects: &[Literal],
        state: &State,
    ) -> Result<(), Stop> {
        self.filed.resize(state.atom_count(), Vec::new());
        self.at_root.resize(self.at_root.len().max(schema as usize + 1), Vec::new());
        let flipped =
            preconditions.iter().filter(|(atom, value)| state.holds_at_root(*atom) != *value);
        let heading = flipped.min_by_key(|(atom, _)| self.filed[atom.index()].len());

        let label_start = self.labels.len();
        self.labels.push(schema);
        self.labels.extend(arguments);
        let start = self.literals.len();
        self.literals.extend(preconditions.iter().filter(|&literal| Some(literal) != heading));
        let others_end = self.literals.len();
        self.literals.extend(heading);
        let effects_start = self.literals.len();
        self.literals.extend(effects);
        if u32::try_from(self.literals.len().max(self.labels.len())).is_err() {
            return Err(Stop::OutOfMemory);
        }
        let action = GroundAction {
            schema,
            label: [label_start, self.labels.len()].map(|place| place as u32),
            literals: [start, others_end, effects_start, self.literals.len()]
                .map(|place| place as u32),
        };
        match heading {
            Some(&(atom, _)) => {
                if self.filed[atom.index()].is_empty() {
                    self.used.push(atom);
                }
                self.filed[atom.index()].push(action);
            }
            None => self.at_root[schema as usize].push(action),
        }
        Ok(())
    }

    #[inline]
    fn literals(&self, action: &GroundAction, from: usize, to: usize) -> &[Literal] {
        &self.literals[action.literals[from] as usize..action.literals[to] as usize]
    }

    #[inline]
    pub fn label(&self, action: &GroundAction) -> &[u32] {
        &self.labels[action.label[0] as usize..action.label[1] as usize]
    }

    #[inline]
    pub fn preconditions(&self, action: &GroundAction) -> &[Literal] {
        self.literals(action, 0, 2)
    }

    #[inline]
    pub fn effects(&self, action: &GroundAction) -> &[Literal] {
        self.literals(action, 2, 3)
    }

    /// For an action that is filed under one of the state's flips, or under none.
    #[inline]
    pub fn is_applicable(&self, action: &GroundAction, state: &State) -> bool {
        self.literals(action, 0, 1).iter().all(|&(atom, value)| state.holds(atom) == value)
    }

    #[inline]
    pub fn filed_under(&self, atom: AtomId) -> &[GroundAction] {
        self.filed.get(atom.index()).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn at_root(&self) -> &[Vec<GroundAction>] {
        &self.at_root
    }

    #[inline]
    pub fn compare(&self, a: &GroundAction, b: &GroundAction) -> Ordering {
        a.schema.cmp(&b.schema).then_with(|| self.label(a).cmp(self.label(b)))
    }
}
