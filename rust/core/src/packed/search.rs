//! The breadth-first search over packed states.
//!
//! As in [`crate::iw`], a node is searched for a subgoal soon after it is kept, and long before it
//! is expanded. Here both happen a batch at a time, in the order of the queue.

use super::batch::{BATCH, Batch, Files};
use super::nodes::{Memory, Nodes};
use super::novelty::Novelty;
use super::task::PackedTask;
use crate::bits::Word;
use crate::iw::{Solution, Subproblem};
use crate::model::{Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::skipping::Shortcut;
use crate::state::State;
use crate::subgoals::Subgoals;

pub(crate) enum Answer {
    Searched(Option<Solution>),
    /// The root has a crowd of novel children, for which IW(1) has a rule of its own.
    Crowded,
}

impl Answer {
    pub fn solution(self) -> Option<Solution> {
        match self {
            Self::Searched(solution) => solution,
            Self::Crowded => None,
        }
    }
}

/// A packed task with the memory of its searches.
pub(crate) struct PackedSearch {
    task: PackedTask,
    all: Files,
    influential: Files,
    to_expand: Batch,
    to_test: Batch,
    nodes: Memory,
    pairs: Vec<Word>,
}

impl PackedSearch {
    /// Packs the task from the root of this subproblem on, if that can be done.
    pub fn of(
        Subproblem { model, subgoals, monitor, .. }: &mut Subproblem<impl StateModel>,
    ) -> Result<Option<Self>, Stop> {
        let influence_of = &mut |atom, state: &State| subgoals.influence_at_any_root(atom, state);
        Ok(model.pack(influence_of, monitor)?.map(|task| {
            let [all, influential] = Files::of(&task, model.state());
            let (to_expand, to_test) = (Batch::new(&task), Batch::new(&task));
            let (nodes, pairs) = Default::default();
            Self { task, all, influential, to_expand, to_test, nodes, pairs }
        }))
    }

    /// IW(k) for a k of at most 2. So many novel children of the root are a `crowd`.
    pub fn iw(
        &mut self,
        width: usize,
        crowd: usize,
        Subproblem { model, root, subgoals, monitor, .. }: &mut Subproblem<impl StateModel>,
    ) -> Result<Answer, Stop> {
        monitor.count_shortcut(Shortcut::PackedTask);
        let run = match self.task.words() {
            4 => Self::run::<4>,
            8 => Self::run::<8>,
            12 => Self::run::<12>,
            _ => Self::run::<16>,
        };
        run(self, (width, crowd), (root, model.state()), subgoals, monitor)
    }

    fn run<const W: usize>(
        &mut self,
        (width, crowd): (usize, usize),
        (root, state): (&Node, &State),
        subgoals: &mut Subgoals,
        monitor: &Monitor,
    ) -> Result<Answer, Stop> {
        let Self { task, all, influential, to_expand, to_test, nodes, pairs } = self;
        let mut nodes = Nodes::<W>::new(task, (root, state), nodes);
        let mut novelty = Novelty::new(width, nodes.state(0), task.literals.len(), pairs);
        // The nodes before these numbers are done. `to_expand` has the actions of those in `batch`.
        let (mut tested, mut expanded, mut batch) = (0, 0, 0..0);
        loop {
            let untested = tested..nodes.len().min(tested + BATCH);
            if untested.len() == BATCH || expanded == tested && !untested.is_empty() {
                // Only at the root can an action that moves nothing reach a subgoal.
                let files = if tested == 0 { &*all } else { &*influential };
                monitor.spend(to_test.fill(nodes.states(untested.clone()), files, task))?;
                tested = untested.end;
                for (place, node) in untested.enumerate() {
                    monitor.count_expanded();
                    let node = (node, to_test.actions(place));
                    monitor.spend(1 + node.1.len())?;
                    if let Some(found) =
                        nodes.subgoal_after(node, width, subgoals, state, monitor)?
                    {
                        return Ok(Answer::Searched(Some(found)));
                    }
                }
            } else if width == 0 || expanded == nodes.len() {
                return Ok(Answer::Searched(None));
            } else {
                if expanded == batch.end {
                    batch = expanded..tested.min(expanded + BATCH);
                    monitor.spend(to_expand.fill(nodes.states(batch.clone()), all, task))?;
                }
                let actions = to_expand.actions(expanded - batch.start);
                monitor.count_all_generated(actions.len());
                monitor.spend(1 + actions.len())?;
                nodes.expand(expanded, actions, &mut novelty, subgoals);
                if expanded == 0 && nodes.len() > crowd {
                    return Ok(Answer::Crowded);
                }
                expanded += 1;
            }
        }
    }
}
