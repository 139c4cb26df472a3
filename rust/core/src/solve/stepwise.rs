//! SIW_R that waits after each subproblem, for a caller who acts before the plan is whole.

use std::sync::mpsc::{Receiver, channel};

use crate::lifted::LiftedModel;
use crate::sketch::Sketch;
use crate::support::{Finish, Job, Monitor};
use crate::task::{ActionLabel, Task};
use crate::width::{Hooks, Options, Outcome, Segment, siw_r_by};

/// A run that goes on only while it is asked to.
pub struct Stepwise {
    job: Job<'static, Outcome>,
    solved: Receiver<Vec<ActionLabel>>,
}

pub enum Advance {
    /// Those of one more subproblem.
    Actions(Vec<ActionLabel>),
    /// The run is over. Its last segment may be one that was not given yet.
    End(Outcome),
}

impl Stepwise {
    pub fn new(task: Task, sketch: Sketch, options: Options) -> Self {
        let (sender, solved) = channel();
        let job = Job::new(move |monitor| {
            let hand_over = |segment: &Segment| {
                sender.send(segment.actions.clone()).ok();
                monitor.check()
            };
            let hooks = Hooks { on_segment: Some(&hand_over), ..Hooks::default() };
            let run = LiftedModel::new(&task, monitor)
                .map(|mut model| siw_r_by(&mut model, &sketch, options, hooks));
            Finish::Answer(run.unwrap_or_else(Outcome::from))
        });
        Self { job, solved }
    }

    /// Solves one more subproblem. A limit of the monitor ends the whole run.
    pub fn advance(&mut self, monitor: &Monitor) -> Advance {
        let mut actions = Vec::new();
        let has_actions = || self.solved.try_recv().map(|next| actions = next).is_ok();
        match self.job.run_until(monitor, has_actions) {
            Ok(None) => Advance::Actions(actions),
            Ok(Some(outcome)) => Advance::End(outcome),
            Err(stop) => Advance::End(stop.into()),
        }
    }
}
