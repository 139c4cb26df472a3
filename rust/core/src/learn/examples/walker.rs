//! Follows a path through a training task, in the lifted model and in the ground task at once.

use super::ball::advance;
use super::oracle::{GroundState, Oracle};
use crate::model::{ActionLabel, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::random::mix;
use crate::successors::TaskModel;
use crate::task::Task;

pub(super) struct Walker<'a> {
    pub task: &'a Task,
    /// The greatest width that a sketch may need.
    pub width: usize,
    pub model: TaskModel,
    pub state: GroundState,
    pub unmet_goals: u32,
    /// A hash of the task and the state.
    pub key: u64,
}

impl<'a> Walker<'a> {
    pub fn new(
        task: &'a Task,
        key: u64,
        width: usize,
        oracle: &Oracle,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let model = TaskModel::new(task, monitor)?;
        let (state, unmet_goals) = (oracle.initial.clone(), model.initial_unmet_goals());
        Ok(Self { task, width, model, state, unmet_goals, key })
    }

    pub fn walk(
        &mut self,
        path: &[ActionLabel],
        oracle: &mut Oracle,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        for action in path {
            let point =
                advance(&mut self.model, self.task.objects, self.unmet_goals, action, monitor)?;
            let lifted = self.model.state();
            self.state = oracle.flipped(&self.state, &point.flips, lifted);
            self.unmet_goals = point.unmet_goals;
            for &atom in &point.flips {
                let start = mix(lifted.predicate(atom).0.into());
                self.key ^=
                    lifted.arguments(atom).iter().fold(start, |h, &o| mix(h ^ u64::from(o)));
            }
        }
        Ok(())
    }
}
