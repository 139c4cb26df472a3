//! Leaves out the root's actions that concern none of the objects that a rule counts.
//!
//! [`crate::skipping`] says why this is sound.

use super::TaskModel;
use crate::model::{Node, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::skipping::{Demand, Shortcut};

/// It pays to look for bystanders once the actions found are this share of a crowd.
const SHARE_OF_CROWD: usize = 10;

impl TaskModel {
    /// Drops them from `self.bindings`, which has actions of one schema at the root.
    pub(super) fn drop_bystanders(
        &mut self,
        schema: usize,
        root: &Node,
        demand: Demand,
        monitor: &Monitor,
        visitor: &mut impl Visitor,
    ) -> Result<(), Stop> {
        let operator = &self.operators[schema];
        let (Some(lead), Demand::Subgoal(_)) = (self.turns.lead(schema), demand) else {
            return Ok(());
        };
        // A step to the goal reaches a subgoal whatever the rules say.
        if operator.goal_gain >= root.unmet_goals
            || self.bindings.len() < (self.turns.crowd / SHARE_OF_CROWD).max(1)
        {
            return Ok(());
        }
        let is_lead = |predicate, position: Option<usize>| {
            let mut changed = operator.changed_atoms().filter(|atom| atom.predicate == predicate);
            changed.all(|atom| position.and_then(|place| atom.slots.get(place)) == Some(&lead))
        };
        let state = &self.database.state;
        if let Some(subjects) = visitor.subjects(operator.influence, &is_lead, state, monitor)? {
            monitor.count_shortcut(Shortcut::Bystanders);
            self.bindings.retain(|arguments| subjects.contains(arguments[lead] as usize));
        }
        Ok(())
    }
}
