//! Cheaper forms for the size of a set like `C & some(R, D)`, where R leads from many objects to
//! few.
//!
//! If R puts thousands of balls in two rooms, and D is the robot's room, each move changes
//! thousands of members of that set. The forms here change by a room.

use rustc_hash::FxHashSet;

use super::graph::{Graph, Operation, Place};
use crate::task::State;

/// The graph is searched so deep for `some(R, D)`. With shared parts, no bound could take very
/// long.
const MOST_FILTERS: usize = 4;

impl Graph {
    /// A set that is empty just when `C & some(R, D)` is: `D & some(R^-1, C)`.
    pub(super) fn turned_round(&mut self, set: Place, state: &State) -> Option<Place> {
        let (role, targets) = self.as_some(set, MOST_FILTERS, state)?;
        let inverse = self.inverse(role);
        let reached = self.some(inverse, self.top);
        Some(self.intersection(targets, reached))
    }

    /// The count of the set, as [`super::cover`] keeps it.
    pub(super) fn tally(&mut self, set: Place, state: &State) -> Option<Place> {
        if let Some((role, targets)) = self.as_some(set, MOST_FILTERS, state) {
            return Some(self.add(Operation::Covered(role, targets)));
        }
        let Operation::Diff(whole, part) = self.operations[set] else { return None };
        let (role, targets) = self.as_some(part, MOST_FILTERS, state)?;
        let within = self.add(Operation::Restrict(role, whole, 0));
        let covered = self.add(Operation::Covered(within, targets));
        Some(self.add(Operation::Uncovered([whole, role, targets, covered])))
    }

    /// The set as `some(R, D)` with a D that can change. What else it asks of its members moves
    /// into R.
    fn as_some(&mut self, set: Place, filters: usize, state: &State) -> Option<(Place, Place)> {
        let operation = self.operations[set].clone();
        let mut inner = |part| self.as_some(part, filters.checked_sub(1)?, state);
        let ((role, targets), sources) = match operation {
            Operation::Some(role, targets) => {
                let pays = self.fans_in(role, state) && self.can_change(targets, state);
                return pays.then_some((role, targets));
            }
            Operation::And(a, b) => inner(a).zip(Some(b)).or_else(|| inner(b).zip(Some(a)))?,
            Operation::Diff(a, b) => (inner(a)?, self.complement(b)),
            _ => return None,
        };
        Some((self.add(Operation::Restrict(role, sources, 0)), targets))
    }

    fn can_change(&self, place: Place, state: &State) -> bool {
        self.dependencies(&[place]).into_iter().any(|part| {
            matches!(self.operations[part],
                Operation::Atoms { predicate, in_goal: false, .. } if state.is_fluent(predicate))
        })
    }

    /// Whether a role leads from many objects to few, by the atoms of the initial state or the
    /// goal.
    fn fans_in(&self, role: Place, state: &State) -> bool {
        let (predicate, positions, in_goal) = match self.operations[role] {
            Operation::Atoms { predicate, ref positions, in_goal } => {
                (predicate, positions, in_goal)
            }
            Operation::And(wider, _) | Operation::Diff(wider, _) => {
                return self.fans_in(wider, state);
            }
            _ => return false,
        };
        let atoms = match in_goal {
            _ if predicate.index() >= state.predicate_count() => return false,
            true => state.goal_atoms.clone(),
            false => state.root_atoms_of(predicate).collect(),
        };
        let distinct = |position: usize| {
            let own = atoms.iter().filter(|&&atom| state.predicate(atom) == predicate);
            FxHashSet::from_iter(own.map(|&atom| state.arguments(atom).get(position))).len()
        };
        distinct(positions[0]) > distinct(positions[1])
    }
}
