//! What a search can be given, and its model for that.

use crate::task::{Simulator, Task};

#[derive(Clone, Copy)]
pub enum Problem<'a> {
    Task(&'a Task),
    /// A simulator holds the states of one search. So this gives one for each, by the search's
    /// name.
    Simulator(&'a (dyn Fn(&'static str) -> Box<dyn Simulator> + Sync)),
}

impl<'a> Problem<'a> {
    pub fn task(self) -> Option<&'a Task> {
        if let Self::Task(task) = self { Some(task) } else { None }
    }
}

/// Builds the model of a [`Problem`] for one search, and gives the value of the body with it,
/// unless a limit comes first. A closure could not take both kinds of model.
#[macro_export]
macro_rules! with_model {
    ($problem:expr, $search:expr, $monitor:expr, |$model:ident| $body:expr) => {
        match $problem {
            $crate::Problem::Task(task) => {
                $crate::LiftedModel::new(task, $monitor).map(|ref mut $model| $body)
            }
            $crate::Problem::Simulator(simulator) => {
                $crate::SimulatorModel::new(simulator($search), $monitor)
                    .map(|ref mut $model| $body)
            }
        }
    };
}
