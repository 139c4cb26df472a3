//! Nodes as differences from the root, with successors from any [`StateModel`].

use std::cell::RefCell;
use std::ops::Range;

use super::{Frontier, Path};
use crate::sketch::{PathSummary, Subgoals};
use crate::support::Result;
use crate::task::{Demand, LeadTest, Prospect, State, StateModel, Transition, append_successor};
use crate::width::breadth_first::{BreadthFirst, Successor};

pub(in crate::width) struct LiftedFrontier<'a, M> {
    pub model: &'a mut M,
    pub search: &'a mut BreadthFirst<PathSummary>,
    pub prospects: &'a mut Vec<Prospect>,
    pub tests_only_novel: bool,
}

impl<'m, M: StateModel<'m>> Frontier for LiftedFrontier<'_, M> {
    fn push_novel_children(&mut self, subgoals: &mut Subgoals) -> Result<Option<Range<u32>>> {
        let demand = match self.search.novelty.width {
            _ if !subgoals.skips => Demand::Every,
            1 => Demand::NewLiterals,
            _ => Demand::NewStates,
        };
        self.search.expand(demand, self.model, |successor| {
            subgoals.evaluator.monitor.count_generated();
            let Successor { parent_note, step, state, is_novel, .. } = successor;
            let path = is_novel.then(|| subgoals.after(parent_note, step, state));
            Ok(path.map(|path| subgoals.narrowed(path, parent_note)))
        })
    }

    fn subgoal_after(&mut self, place: u32, subgoals: &mut Subgoals) -> Result<Option<Path>> {
        let ((node, summary), skips) = (self.search.new_node(place), subgoals.skips);
        self.prospects.clear();
        self.prospects.extend(subgoals.prospects(summary));
        // The model may ask for subjects between two successors.
        let subgoals = RefCell::new(subgoals);
        let subjects = |influence, is_lead: &LeadTest, state: &State| {
            subgoals.borrow_mut().subjects(influence, is_lead, state)
        };
        let demand = match (skips, self.tests_only_novel) {
            (false, _) => Demand::Every,
            (true, false) => Demand::Subgoal(self.prospects, &subjects),
            (true, true) => Demand::NovelSubgoal(self.prospects),
        };
        let is_tested = |state: &State, step: &Transition| {
            !self.tests_only_novel || self.search.novelty.has_new_literal(state, step.changes)
        };
        let (monitor, mut found) = (self.model.monitor(), None);
        self.model.successors(&node, demand, |state: &State, step: &Transition| {
            monitor.count_generated();
            if is_tested(state, step) {
                let mut subgoals = subgoals.borrow_mut();
                let path = subgoals.after(summary, step, state);
                let flips =
                    |flips: &mut _| append_successor(node.flips, step.changes, state, flips);
                found = subgoals
                    .contain(path, step.action, flips, state)?
                    .then(|| step.action.to_vec());
            }
            Ok(found.is_some())
        })?;
        let missed = self.model.take_omission().saturating_add(self.search.depth + 1);
        #[cfg(test)]
        crate::testing::audit_subgoal(&node, &found, self.model, subgoals.into_inner(), is_tested);
        self.search.horizon = self.search.horizon.min(missed);
        Ok(found.map(|last| self.search.path(place).into_iter().chain([last]).collect()))
    }

    fn test_only_novel(&mut self) {
        self.tests_only_novel = true;
    }
}
