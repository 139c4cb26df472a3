//! Ground actions, each filed under one of its preconditions that is false at the root.
//!
//! A node's applicable actions are among those filed under its flips, and those that need none.

use crate::influence::Influence;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, Literal, State};

#[derive(Clone, Copy)]
pub(super) struct GroundAction {
    /// Compares as the label does, or else is equal.
    rank: u64,
    /// Where its label starts and ends.
    label: [u32; 2],
    /// Where its other preconditions start, where its effects start, and where they end.
    literals: [u32; 3],
    pub influence: Influence,
}

/// The label's first four numbers, in 16 bits each. One that does not fit hides the rest.
fn rank(label: &[u32]) -> u64 {
    let mut overflowed = false;
    (0..4).fold(0, |rank, place| {
        let number = label.get(place).copied().unwrap_or(0);
        overflowed |= number >= u32::from(u16::MAX);
        rank << 16 | if overflowed { u64::from(u16::MAX) } else { u64::from(number) }
    })
}

#[derive(Default)]
struct Files {
    by_atom: Vec<Vec<GroundAction>>,
    /// The atoms that have any.
    used: Vec<AtomId>,
    /// Those that are applicable at the root.
    at_root: Vec<GroundAction>,
}

impl Files {
    fn clear(&mut self) {
        self.used.drain(..).for_each(|atom| self.by_atom[atom.index()].clear());
        self.at_root.clear();
    }

    #[inline]
    fn under(&self, atom: AtomId) -> &[GroundAction] {
        self.by_atom.get(atom.index()).map_or(&[], Vec::as_slice)
    }

    fn insert(&mut self, heading: Option<AtomId>, action: GroundAction) {
        let Some(atom) = heading else {
            return self.at_root.push(action);
        };
        self.by_atom.resize(self.by_atom.len().max(atom.index() + 1), Vec::new());
        if self.under(atom).is_empty() {
            self.used.push(atom);
        }
        self.by_atom[atom.index()].push(action);
    }
}

#[derive(Default)]
pub(super) struct ActionIndex {
    all: Files,
    /// The few that the rules or the goal can see, once more.
    influential: Files,
    labels: Vec<u32>,
    literals: Vec<Literal>,
}

impl ActionIndex {
    pub fn clear(&mut self) {
        self.all.clear();
        self.influential.clear();
        self.labels.clear();
        self.literals.clear();
    }

    pub fn insert(
        &mut self,
        label: impl Iterator<Item = u32>,
        preconditions: &[Literal],
        effects: &[Literal],
        influence: Influence,
        state: &State,
    ) -> Result<(), Stop> {
        let is_false_at_root = |&&(atom, value): &&Literal| state.holds_at_root(atom) != value;
        let flipped = preconditions.iter().filter(is_false_at_root);
        let heading = flipped.clone().min_by_key(|(atom, _)| self.all.under(*atom).len());

        let (label_start, start) = (self.labels.len(), self.literals.len());
        self.labels.extend(label);
        // What is false at the root is false in most nodes, so it is tested first.
        self.literals.extend(flipped.filter(|&literal| Some(literal) != heading));
        self.literals.extend(preconditions.iter().filter(|literal| !is_false_at_root(literal)));
        let effects_start = self.literals.len();
        self.literals.extend(effects);
        u32::try_from(self.literals.len().max(self.labels.len())).map_err(|_| Stop::OutOfMemory)?;
        let action = GroundAction {
            rank: rank(&self.labels[label_start..]),
            label: [label_start, self.labels.len()].map(|place| place as u32),
            literals: [start, effects_start, self.literals.len()].map(|place| place as u32),
            influence,
        };
        let heading = heading.map(|&(atom, _)| atom);
        self.all.insert(heading, action);
        if influence != Influence::NONE {
            self.influential.insert(heading, action);
        }
        Ok(())
    }

    #[inline]
    pub fn label(&self, action: &GroundAction) -> &[u32] {
        &self.labels[action.label[0] as usize..action.label[1] as usize]
    }

    #[inline]
    pub fn effects(&self, action: &GroundAction) -> &[Literal] {
        self.literals(action, 1)
    }

    #[inline]
    fn literals(&self, action: &GroundAction, part: usize) -> &[Literal] {
        &self.literals[action.literals[part] as usize..action.literals[part + 1] as usize]
    }

    /// Sets `found` to the actions, in order, that are applicable in `state`, which has these
    /// flips. Given `movements`, only to those that can make one of them.
    #[inline(always)]
    pub fn find_applicable(
        &self,
        flips: &[AtomId],
        movements: Option<Influence>,
        state: &State,
        monitor: &Monitor,
        found: &mut Vec<GroundAction>,
    ) -> Result<(), Stop> {
        found.clear();
        let files = if movements.is_some() { &self.influential } else { &self.all };
        let mut work = 0;
        let mut keep_applicable = |actions: &[GroundAction]| {
            work += actions.len();
            for action in actions {
                if movements.is_none_or(|movements| action.influence.meets(movements))
                    && self
                        .literals(action, 0)
                        .iter()
                        .all(|&(atom, value)| state.holds(atom) == value)
                {
                    found.push(*action);
                }
            }
        };
        for actions in flips.iter().map(|&atom| files.under(atom)).filter(|list| !list.is_empty()) {
            keep_applicable(actions);
        }
        keep_applicable(&files.at_root);
        if found.len() > 1 {
            found.sort_unstable_by(|a, b| {
                a.rank.cmp(&b.rank).then_with(|| self.label(a).cmp(self.label(b)))
            });
        }
        monitor.spend(work / 2)
    }
}

#[cfg(test)]
mod tests {
    use super::rank;

    #[test]
    fn ranks_never_contradict_the_order_of_labels() {
        let labels = [
            [0, 1, 9, 9, 9],
            [0, 65_535, 8, 0, 0],
            [0, 65_536, 7, 0, 0],
            [0, 70_000, 0, 0, 0],
            [1, 0, 0, 0, 0],
        ];
        assert!(labels.is_sorted() && labels.is_sorted_by_key(|label| rank(label)));
        assert!(rank(&labels[0]) < rank(&labels[1]));
    }
}
