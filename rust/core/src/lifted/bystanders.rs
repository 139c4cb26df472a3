//! Leaves out the root's actions that concern none of the objects that a rule counts.
//!
//! [`crate::task::skipping`] says why this is sound.

use super::LiftedModel;
use crate::support::{Result, Shortcut};
use crate::task::{Demand, Node};

/// It pays to look for bystanders once the actions found are this share of those that make a
/// schema crowded. Finding the counted objects costs about as much as trying so many.
const SHARE_OF_MANY: usize = 10;

impl LiftedModel<'_> {
    /// Drops them from `self.bindings`, which has actions of one schema at the root.
    pub(super) fn drop_bystanders(
        &mut self,
        schema: usize,
        root: &Node,
        demand: Demand,
    ) -> Result<()> {
        let operator = &self.operators[schema];
        let (Some(lead), Demand::Subgoal(_, subjects)) = (&self.likeliest.leads[schema], demand)
        else {
            return Ok(());
        };
        // A step to the goal reaches a subgoal whatever the rules say.
        if operator.goal_gain >= root.unmet_goals
            || self.bindings.len() < (self.likeliest.many_actions / SHARE_OF_MANY).max(1)
        {
            return Ok(());
        }
        let is_lead = |predicate, position: Option<usize>| {
            let mut changed = operator.changed_atoms().filter(|atom| atom.predicate == predicate);
            !operator.can_derive(predicate)
                && changed.all(|atom| {
                    position.and_then(|place| atom.slots.get(place)) == Some(&lead.slot)
                })
        };
        let state = &self.database.state;
        if let Some(subjects) = subjects(operator.influence, &is_lead, state)? {
            self.database.monitor.count_shortcut(Shortcut::Bystanders);
            self.bindings.retain(|arguments| subjects.contains(arguments[lead.slot] as usize));
        }
        Ok(())
    }
}
