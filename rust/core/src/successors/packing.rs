//! Grounds a small task whole, for the search of [`crate::packed`].

use super::TaskModel;
use crate::model::AtomInfluence;
use crate::monitor::{Monitor, Stop};
use crate::packed::{PackedTask, Packer};
use crate::state::State;

/// The units of work after which a task counts as too large. They take about 5 ms.
const ALLOWANCE: usize = 200_000;

impl TaskModel {
    /// The task must be plain.
    pub(super) fn pack_whole(
        &mut self,
        influence_of: &mut AtomInfluence,
        monitor: &Monitor,
    ) -> Result<Option<PackedTask>, Stop> {
        let reached = monitor.within(ALLOWANCE, || self.reach(monitor))?;
        let Some((packer, relaxed)) = reached.flatten() else {
            return Ok(None);
        };
        let state = &mut self.database.state;
        let adopt = |atom| {
            let arguments = relaxed.arguments(atom).iter().copied();
            let atom = state.intern(relaxed.predicate(atom), arguments);
            let influence = influence_of(atom, state) | self.goal.literal_influence(atom);
            (atom, self.goal.change_by(atom, true), influence)
        };
        packer.finish(adopt).map(Some)
    }

    /// The actions that are reachable from the root when deletes are ignored, with the copy of the
    /// state whose atoms they name. Each round joins from the atoms that the last one added.
    fn reach(&mut self, monitor: &Monitor) -> Result<Option<(Packer, State)>, Stop> {
        monitor.spend(self.database.state.atom_count())?;
        let mut relaxed = self.database.clone();
        relaxed.state.enter(&[]);
        let mut queries: Vec<_> =
            self.operators.iter().map(|o| o.relaxed_query(&relaxed)).collect();
        let (mut packer, found) = (Packer::default(), &mut self.bindings);
        let (mut preconditions, mut effects) = (Vec::new(), Vec::new());
        let mut last_round: Option<Vec<_>> = None;
        loop {
            let mut added = Vec::new();
            for ((schema, operator), query) in (0..).zip(&mut self.operators).zip(&mut queries) {
                operator.find_with(query, last_round.as_deref(), &mut relaxed, monitor, found)?;
                while let Some(arguments) = found.next(monitor)? {
                    monitor.spend(10)?;
                    let state = &mut relaxed.state;
                    operator.ground_literals(arguments, state, &mut preconditions, &mut effects);
                    let label = [schema].into_iter().chain(arguments.iter().copied());
                    if !packer.add(label, &preconditions, &effects, state)? {
                        return Ok(None);
                    }
                    let new = effects.iter().filter(|&&(atom, add)| add && !state.holds(atom));
                    added.extend(new.map(|literal| literal.0));
                }
            }
            if added.is_empty() {
                return Ok(Some((packer, relaxed.state)));
            }
            added.sort_unstable();
            added.dedup();
            added.iter().for_each(|&atom| relaxed.append(atom));
            last_round = Some(added);
        }
    }
}
