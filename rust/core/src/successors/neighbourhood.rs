//! Ground actions for a long search at one root, so that its nodes need no joins.
//!
//! A search of width 2 or more has far more nodes than atoms, and meets the same ground actions
//! again and again. So each time that it makes an atom true for the first time, the actions are
//! grounded that this enables in the *relaxed* state: the root with every atom seen so far. They
//! go into an [`ActionIndex`]. It serves tasks whose conditions and effects are all literals, where
//! they are too large, or the search too wide, for [`crate::packed`].

use super::action_index::ActionIndex;
use super::literal_filter::LiteralFilter;
use super::operator::Operator;
use crate::influence::Influence;
use crate::joins::{Bindings, Database, Query};
use crate::model::AtomInfluence;
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State, cancel_pairs};

/// Shorter searches would not earn back the grounding.
const NODES_BEFORE_USE: usize = 32;
/// A relaxed state can enable far more than any real one. When grounding takes more than so many
/// units of work for each that the search has done, the search goes back to joins.
const GROUNDING_ALLOWANCE: usize = 4;

/// The relaxed state, with atom numbers of its own, and the joins that run on it.
struct Relaxation {
    database: Database,
    queries: Vec<Query>,
    /// The atoms, in the search's numbers, in which it differs from the root.
    differences: Vec<AtomId>,
}

impl Relaxation {
    fn toggle(&mut self, atom: AtomId, state: &State) -> AtomId {
        let own = self
            .database
            .state
            .intern(state.predicate(atom), state.arguments(atom).iter().copied());
        self.database.commit(&[own]);
        own
    }
}

#[derive(Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Waiting,
    InUse,
    GivenUp,
}

#[derive(Default)]
pub(super) struct Neighbourhood {
    pub index: ActionIndex,
    relaxation: Option<Relaxation>,
    phase: Phase,
    wide_nodes: usize,
    /// By atom: whether the relaxed state has gained it.
    seen: Vec<bool>,
    /// The monitor's count of work at the first wide node.
    work_before: usize,
    /// How much of the work since then was grounding.
    grounding_work: usize,
    found: Bindings,
}

impl Neighbourhood {
    /// Forgets everything, since the root has moved by `flips`.
    pub fn commit(&mut self, flips: &[AtomId]) {
        if let Some(relaxation) = &mut self.relaxation {
            if self.phase != Phase::Waiting {
                relaxation.differences.iter().for_each(|atom| self.seen[atom.index()] = false);
                self.index.clear();
            }
            relaxation.differences.extend(flips);
        }
        self.phase = Phase::Waiting;
        self.wide_nodes = 0;
    }

    /// Tells whether the index now has all that is applicable in the node with these flips.
    #[inline]
    pub fn cover(
        &mut self,
        flips: &[AtomId],
        is_wide: bool,
        operators: &mut [Operator],
        database: &mut Database,
        influence_of: &mut AtomInfluence,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        if self.phase == Phase::Waiting && is_wide {
            if self.wide_nodes == 0 {
                (self.work_before, self.grounding_work) = (monitor.work(), 0);
            }
            self.wide_nodes += 1;
            if self.wide_nodes >= NODES_BEFORE_USE {
                self.start(operators, database);
                self.ground(None, operators, &mut database.state, influence_of, monitor)?;
            }
        }
        for &atom in flips {
            if self.phase != Phase::InUse {
                break;
            }
            if self.seen.get(atom.index()) != Some(&true) && !database.state.holds_at_root(atom) {
                self.ground(Some(atom), operators, &mut database.state, influence_of, monitor)?;
            }
        }
        Ok(self.phase == Phase::InUse)
    }

    #[cold]
    fn start(&mut self, operators: &[Operator], database: &Database) {
        let relaxation = self.relaxation.get_or_insert_with(|| {
            let mut database = database.clone();
            database.state.enter(&[]);
            let queries =
                operators.iter().map(|operator| operator.relaxed_query(&database)).collect();
            Relaxation { database, queries, differences: Vec::new() }
        });
        let mut differences = std::mem::take(&mut relaxation.differences);
        cancel_pairs(&mut differences);
        for atom in differences {
            relaxation.toggle(atom, &database.state);
        }
        self.phase = Phase::InUse;
    }

    /// Adds the actions that a new atom enables or, without one, that the root does.
    #[cold]
    fn ground(
        &mut self,
        atom: Option<AtomId>,
        operators: &mut [Operator],
        state: &mut State,
        influence_of: &mut AtomInfluence,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let Self { relaxation: Some(relaxation), index, seen, found, .. } = self else {
            unreachable!("it has been started")
        };
        let changes = atom.map(|atom| {
            seen.resize(state.atom_count(), false);
            seen[atom.index()] = true;
            relaxation.differences.push(atom);
            [relaxation.toggle(atom, state)]
        });
        let (start, grounding) = (monitor.work(), self.grounding_work);
        let searching = start - self.work_before - grounding;
        let allowance = (GROUNDING_ALLOWANCE * searching).saturating_sub(grounding);
        let woken = atom.map(|atom| LiteralFilter::EMPTY.with(state.predicate(atom), true));
        let (mut preconditions, mut effects) = (Vec::new(), Vec::new());
        let finished = monitor.within(allowance, || {
            for ((schema, operator), query) in (0..).zip(operators).zip(&mut relaxation.queries) {
                if woken.is_some_and(|literal| !operator.wakers.meets(literal)) {
                    continue;
                }
                let changes = changes.as_ref().map(|changes| changes.as_slice());
                operator.find_with(query, changes, &mut relaxation.database, monitor, found)?;
                while let Some(arguments) = found.next(monitor)? {
                    monitor.spend(10)?;
                    operator.ground_literals(arguments, state, &mut preconditions, &mut effects);
                    let influence = effects.iter().fold(Influence::NONE, |all, &(atom, value)| {
                        all | influence_of(atom, state).reversed_unless(value)
                    });
                    let label = [schema].into_iter().chain(arguments.iter().copied());
                    index.insert(label, &preconditions, &effects, influence, state)?;
                }
            }
            Ok(())
        })?;
        self.grounding_work += monitor.work() - start;
        if finished.is_none() {
            self.phase = Phase::GivenUp;
        }
        Ok(())
    }
}
