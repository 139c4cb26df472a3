//! Follows a path through a training task, in the lifted model and in the ground task at once.

use super::Teacher;
use super::oracle::{GroundState, Oracle};
use crate::lifted::LiftedModel;
use crate::support::{Result, mix};
use crate::task::{ActionLabel, StateModel, Task};

pub(super) struct Walker<'a> {
    pub task: &'a Task,
    /// The greatest width that a sketch may need.
    pub width: usize,
    pub model: LiftedModel<'a>,
    pub state: GroundState,
    /// A hash of the task and the state.
    pub key: u64,
}

impl<'a> Walker<'a> {
    pub fn new(
        Teacher { task, key, width, monitor }: Teacher<'a>,
        oracle: &Oracle,
    ) -> Result<Self> {
        let model = LiftedModel::new(task, monitor)?;
        Ok(Self { task, width, model, state: oracle.initial.clone(), key })
    }

    pub fn walk(&mut self, path: &[ActionLabel], oracle: &mut Oracle) -> Result<()> {
        for action in path {
            let changes = self.model.take(action)?.expect("a search found it applicable");
            let lifted = self.model.state();
            self.state = oracle.flipped(&self.state, &changes, lifted);
            for &atom in &changes {
                let start = mix(lifted.predicate(atom).0.into());
                self.key ^=
                    lifted.arguments(atom).iter().fold(start, |h, &o| mix(h ^ u64::from(o)));
            }
        }
        Ok(())
    }
}
