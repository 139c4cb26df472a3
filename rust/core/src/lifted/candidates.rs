//! Decides, without a join, which of a schema's applicable actions can meet a demand.
//!
//! [`crate::task::skipping`] says why this is sound.

use super::goal::Goal;
use super::literal_filter::LiteralFilter;
use super::operator::Operator;
use crate::task::{Demand, Node, Prospect, State};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Candidates {
    None,
    /// Those that the last action enabled, or whose effects it changed.
    New,
    All,
}

impl Candidates {
    fn given(possible: bool, old_ones_too: bool) -> Self {
        match (possible, old_ones_too) {
            (false, _) => Self::None,
            (true, false) => Self::New,
            (true, true) => Self::All,
        }
    }

    /// Sets `choices` to the candidates of each operator, with `state` at the node.
    pub fn choose(
        operators: &[Operator],
        node: &Node,
        demand: Demand,
        goal: &Goal,
        state: &State,
        choices: &mut Vec<Self>,
    ) {
        choices.clear();
        let prospects = match demand {
            Demand::Every | Demand::NewStates => return choices.resize(operators.len(), Self::All),
            Demand::NewLiterals => None,
            Demand::Subgoal(prospects, _) | Demand::NovelSubgoal(prospects) => Some(prospects),
        };
        let last_changes = node.last_changes.unwrap_or_default();
        let last_literals = LiteralFilter::of(last_changes, state);
        let touched_goal =
            prospects.is_some() && last_changes.iter().any(|&atom| goal.reads(atom, state));
        let most = if matches!(demand, Demand::NovelSubgoal(_)) { Self::New } else { Self::All };
        choices.extend(operators.iter().map(|operator| {
            let choice =
                prospects.map_or(Self::New, |p| Self::for_subgoal(operator, node, p, touched_goal));
            match choice.min(most) {
                Self::New if node.last_changes.is_none() => Self::All,
                Self::New if !operator.wakers.meets(last_literals) => Self::None,
                choice => choice,
            }
        }));
    }

    fn for_subgoal(
        operator: &Operator,
        node: &Node,
        prospects: &[Prospect],
        touched_goal: bool,
    ) -> Self {
        let mut choice = Self::given(operator.goal_gain >= node.unmet_goals, touched_goal);
        for prospect in prospects {
            if prospect.admits(operator.influence, node.last_changes.is_none()) {
                let old_ones_too = prospect.last_step_corrects
                    || operator.influence.intersects(prospect.cancelled)
                    || touched_goal && prospect.counts_goals;
                choice = choice.max(Self::given(true, old_ones_too));
            }
        }
        choice
    }
}
