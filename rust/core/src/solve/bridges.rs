//! SIW_R with a sketch that is only nearly right.
//!
//! ```text
//! repeat:
//!     follow the sketch until it is stuck
//!     path = best-first search to one more goal
//!     if there is none, this is a dead end:
//!         go back to the last subgoal from which a lost goal can be reached; path = the way there
//!     follow the path to its first subgoal, or else to its end
//! ```

use super::parts::{Aim, PartSearch};
use crate::lifted::LiftedModel;
use crate::sketch::{Evaluator, Sketch};
use crate::support::{Monitor, Result, sorted_set};
use crate::task::{ActionLabel, Node, StateModel, Task};
use crate::width::{Ending, Options, Outcome, Segment, siw_r};

/// The work that IW may spend on one subproblem before a bridge is tried, a third of a second.
pub(super) const SUBPROBLEM_EFFORT: usize = 10_000_000;
/// After so many bridges in a row that leave no fewer goals open, the sketch seems to undo them. So
/// they are then followed to their ends, and after so many more it gives up.
const SHORT_BRIDGES: usize = 12;
const FUTILE_BRIDGES: usize = 24;
/// The dead ends that it goes back from. Each costs many searches.
const MOST_RETREATS: usize = 12;

/// The run so far, and the task that is left.
struct Journey<'a> {
    task: &'a Task,
    sketch: &'a Sketch,
    monitor: &'a Monitor<'a>,
    segments: Vec<Segment>,
}

/// Like [`siw_r`], and with the same outcome if that solves the task.
pub(super) fn follow_with_bridges(
    task: &Task,
    sketch: &Sketch,
    mut options: Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let mut journey = Journey { task, sketch, monitor, segments: Vec::new() };
    let (mut rest, mut initial_values) = (task.clone(), None);
    let (mut fewest, mut futile, mut retreats) = (usize::MAX, 0, 0);
    options.effort = options.effort.min(SUBPROBLEM_EFFORT);
    loop {
        let mut model = LiftedModel::new(&rest, monitor)?;
        let mut run = siw_r(&mut model, sketch, options);
        journey.segments.append(&mut run.segments);
        initial_values = initial_values.or(run.initial_values.take());
        if let Ending::Stuck { .. } | Ending::Cycle(_) = run.ending {
            let (open, here) = (model.open_goals()?, model.rest()?);
            drop(model);
            (fewest, futile) =
                if open.len() < fewest { (open.len(), 0) } else { (fewest, futile + 1) };
            // A width that has never helped would only make each failure dear.
            let needed = journey.segments.iter().map(|segment| segment.width).max().unwrap_or(0);
            options.max_width = options.max_width.min(needed.max(options.min_width).max(1));
            let last =
                journey.segments.iter().rev().take(2).filter_map(|segment| segment.actions.last());
            let near = sorted_set(last.flat_map(|action| action[1..].to_vec()));
            let mut bridge = None;
            if futile < FUTILE_BRIDGES {
                let path =
                    PartSearch { task: &here, open: &open, aim: Aim::AnyGoal(&near), monitor }
                        .run()?;
                bridge = path.map(|path| (here, path));
                if bridge.is_none() && retreats < MOST_RETREATS {
                    (bridge, fewest, retreats) =
                        (journey.retreat(open[0])?, usize::MAX, retreats + 1);
                }
            }
            if let Some((start, path)) = bridge {
                rest = journey.cross(&start, path, futile < SHORT_BRIDGES)?;
                continue;
            }
        }
        return Ok(Outcome { initial_values, segments: journey.segments, ..run });
    }
}

impl Journey<'_> {
    /// Drops the segments after the last state from which a path to the `lost` goal is found. Gives
    /// the task from there, and that path.
    fn retreat(&mut self, lost: usize) -> Result<Option<(Task, Vec<ActionLabel>)>> {
        let (mut found, mut alive, mut dead, mut stride) = (None, 0, self.segments.len(), 1);
        // It goes back ever further, and then bisects.
        while dead > alive + usize::from(found.is_some()) {
            let done =
                if found.is_some() { alive.midpoint(dead) } else { dead.saturating_sub(stride) };
            let mut model = LiftedModel::new(self.task, self.monitor)?;
            model.take_all(self.segments[..done].iter().flat_map(|segment| &segment.actions))?;
            let (open, task) = (&model.open_goals()?, model.rest()?);
            match (PartSearch {
                task: &task,
                open,
                aim: Aim::Goals(&[lost]),
                monitor: self.monitor,
            })
            .run()?
            {
                Some(path) => (found, alive) = (Some((task, path)), done),
                None => (dead, stride) = (done, 2 * stride),
            }
        }
        // With an empty path the goal still held, and the sketch would only lose it again.
        found.take_if(|(_, path)| path.is_empty());
        self.segments.truncate(if found.is_some() { alive } else { self.segments.len() });
        Ok(found)
    }

    /// Adds a segment along the path, and gives the task that is left.
    fn cross(
        &mut self,
        start: &Task,
        mut actions: Vec<ActionLabel>,
        may_stop: bool,
    ) -> Result<Task> {
        let mut model = LiftedModel::new(start, self.monitor)?;
        let mut evaluator = Evaluator::new(self.sketch, &[], &model)?;
        let before = evaluator.values(&Node::root(model.state(), &[]), model.state())?;
        let (mut values, mut taken) = (before.clone(), 0);
        for action in &actions {
            let (changes, unmet_goals) = model.effect_of(action)?.expect("the path is valid");
            let node = Node::new(&changes, action, unmet_goals);
            (values, taken) = (evaluator.values(&node, model.state())?, taken + 1);
            evaluator.commit();
            model.commit(&node, &[])?;
            if may_stop && self.sketch.satisfied_rule(&before, &values).is_some() {
                break;
            }
        }
        actions.truncate(taken);
        let rule = self.sketch.satisfied_rule(&before, &values);
        self.segments.push(Segment {
            rule,
            width: 0,
            is_bridge: true,
            actions,
            values,
            expanded: 0,
            generated: 0,
        });
        model.rest()
    }
}
