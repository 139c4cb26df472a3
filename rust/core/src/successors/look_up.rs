//! Finds a node's successors among the ground actions of the neighbourhood, with no join.

use super::TaskModel;
use super::neighbourhood::Neighbourhood;
use crate::influence::Influence;
use crate::model::{Node, Transition, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::skipping::{Demand, Shortcut};

impl TaskModel {
    /// The neighbourhood must cover the node.
    pub(super) fn look_up(
        &mut self,
        node: &Node,
        demand: Demand,
        monitor: &Monitor,
        mut visitor: impl Visitor,
    ) -> Result<(), Stop> {
        let Self { neighbourhood: Some(Neighbourhood { index, .. }), applicable, changes, .. } =
            self
        else {
            unreachable!("the node is covered")
        };
        monitor.count_shortcut(Shortcut::GroundActions);
        let state = &self.database.state;
        match demand {
            Demand::Subgoal(prospects) | Demand::NovelSubgoal(prospects)
                if node.last_changes.is_some() =>
            {
                let toward_goal = Influence::RAISES_GOAL_COUNT.reversed();
                let movements = prospects.iter().fold(toward_goal, |all, p| all | p.useful);
                index.find_applicable(node.flips, Some(movements), state, monitor, applicable)?;
            }
            _ => index.find_applicable(node.flips, None, state, monitor, applicable)?,
        }
        for action in applicable.iter() {
            changes.clear();
            for &(atom, value) in index.effects(action) {
                if state.holds(atom) != value {
                    changes.push(atom);
                }
            }
            monitor.spend(2 + changes.len())?;
            let mut unmet_goals = node.unmet_goals;
            if action.influence.meets(Influence::RAISES_GOAL_COUNT.either_way()) {
                unmet_goals =
                    unmet_goals.saturating_add_signed(self.goal.literal_change(changes, state));
            }
            if visitor
                .visit(state, &Transition { action: index.label(action), changes, unmet_goals })?
            {
                break;
            }
        }
        Ok(())
    }
}
