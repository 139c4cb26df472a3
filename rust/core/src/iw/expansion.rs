//! The two looks that IW takes at a node's successors. Each asks the model only for those that can
//! matter to it, for the reasons in [`crate::skipping`].

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::queue::{Entry, Queue};
use super::{Solution, Subproblem, audit};
use crate::influence::Influence;
use crate::model::{LeadTest, Node, Scan, StateModel, Transition, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::novelty::NoveltyTable;
use crate::siw_r::Options;
use crate::skipping::{Demand, Prospect};
use crate::state::{AtomId, State, append_successor};
use crate::subgoals::Subgoals;

#[derive(Default)]
pub(super) struct Expander {
    pub queue: Queue,
    /// Whether the root had a crowd of novel children, so that only novel states are tested.
    pub tests_only_novel: bool,
    /// How many are a crowd, until the root is expanded.
    crowd: Option<usize>,
    flips: Vec<AtomId>,
    prospects: Vec<Prospect>,
}

/// A visitor that knows what the rules can see.
struct WithSubgoals<'s, 'a, 'e, F>(&'s mut Subgoals<'a, 'e>, F);

impl<F: FnMut(&mut Subgoals, &State, &Transition) -> Result<bool, Stop>> Visitor
    for WithSubgoals<'_, '_, '_, F>
{
    #[inline]
    fn visit(&mut self, state: &State, step: &Transition) -> Result<bool, Stop> {
        (self.1)(self.0, state, step)
    }

    fn influence(&mut self, atom: AtomId, state: &State) -> Influence {
        self.0.influence(atom, state)
    }

    fn subjects(
        &mut self,
        influence: Influence,
        is_lead: &LeadTest,
        state: &State,
        monitor: &Monitor,
    ) -> Result<Option<FixedBitSet>, Stop> {
        self.0.subjects(influence, is_lead, state, monitor)
    }
}

impl Expander {
    /// Empties the queue but for the root, and gives that as the one new node.
    pub fn restart(&mut self, root: &Node, crowd: Option<usize>) -> Result<usize, Stop> {
        (self.crowd, self.tests_only_novel) = (crowd, false);
        self.queue.restart(root)
    }

    /// The first subgoal among the successors of a node that was just pushed.
    #[inline]
    pub fn subgoal_after(
        &mut self,
        number: usize,
        width: usize,
        scan: Scan,
        novelty: &impl NoveltyTable,
        problem: &mut Subproblem<impl StateModel>,
    ) -> Result<Option<Solution>, Stop> {
        let Subproblem { model, subgoals, monitor, options: Options { skips, .. }, .. } = problem;
        monitor.count_expanded();
        let (entry, node) = self.queue.new_node(number);
        self.prospects.clear();
        self.prospects.extend(subgoals.prospects(entry.drift));
        let demand = match (*skips, self.tests_only_novel) {
            (false, _) => Demand::Every,
            (true, false) => Demand::Subgoal(&self.prospects),
            (true, true) => Demand::NovelSubgoal(&self.prospects),
        };
        let is_tested = |state: &State, step: &Transition| {
            !self.tests_only_novel || novelty.may_be_novel(state, step.changes)
        };
        let mut solution = None;
        let visit = |subgoals: &mut Subgoals, state: &State, step: &Transition| {
            monitor.count_generated();
            if !is_tested(state, step) {
                return Ok(false);
            }
            let is_goal = step.unmet_goals == 0;
            let mut drift = entry.drift;
            if *skips && !is_goal {
                let seen = subgoals.step(step, state);
                let Some(own) = subgoals.candidate(drift, seen, monitor) else {
                    return Ok(false);
                };
                drift = own;
            }
            self.flips.clear();
            append_successor(node.flips, step.changes, state, &mut self.flips);
            let successor = Node::new(&self.flips, step.action, step.unmet_goals);
            let is_subgoal = match (is_goal, *skips) {
                (true, _) => true,
                (_, true) => subgoals.contain(&successor, drift, state, monitor)?,
                (_, false) => subgoals.contain_by_definition(&successor, state, monitor)?,
            };
            if is_subgoal {
                let mut actions = self.queue.path(entry);
                actions.push(step.action.to_vec());
                let flips = self.flips.clone();
                solution = Some(Solution { actions, flips, unmet_goals: step.unmet_goals, width });
            }
            Ok(is_subgoal)
        };
        model.scan(&node, scan, demand, monitor, WithSubgoals(subgoals, visit))?;
        debug_assert_eq!(
            solution.as_ref().and_then(|solution| solution.actions.last()),
            audit::first_subgoal(&node, scan, *model, subgoals, is_tested)?.as_ref(),
            "a shortcut changed the first subgoal"
        );
        Ok(solution)
    }

    /// Pushes the novel successors of the node that was just popped, and gives their numbers.
    /// A glance takes them in turn, and only the first `few`.
    #[inline]
    pub fn push_novel_children(
        &mut self,
        parent: &Entry,
        width: usize,
        few: Option<usize>,
        novelty: &mut impl NoveltyTable,
        problem: &mut Subproblem<impl StateModel>,
    ) -> Result<Range<usize>, Stop> {
        let Subproblem { model, subgoals, monitor, options: Options { skips, .. }, .. } = problem;
        let demand = match (*skips, width) {
            (false, _) => Demand::Every,
            (true, 1) => Demand::NewLiterals,
            (true, _) => Demand::NewStates,
        };
        let children = self.queue.extend_from(parent, |node, queue| {
            novelty.begin_parent(node.flips);
            let mut room = few.unwrap_or(usize::MAX);
            let visit = |subgoals: &mut Subgoals, state: &State, step: &Transition| {
                monitor.count_generated();
                if novelty.insert(state, node.flips, step.changes, monitor)? {
                    monitor.spend(node.flips.len())?;
                    let seen = subgoals.step(step, state);
                    let drift = subgoals.drift(parent.drift, seen);
                    queue.push((parent, node.flips), step, drift, state)?;
                    room -= 1;
                }
                Ok(room == 0)
            };
            let scan = if few.is_some() { Scan::InTurn } else { Scan::InOrder };
            model.scan(node, scan, demand, monitor, WithSubgoals(subgoals, visit))?;
            debug_assert!(
                room == 0 || audit::first_novel(node, *model, novelty)?.is_none(),
                "a shortcut skipped a novel successor"
            );
            Ok(())
        })?;
        self.tests_only_novel |= self.crowd.take().is_some_and(|crowd| children.len() >= crowd);
        Ok(children)
    }
}
