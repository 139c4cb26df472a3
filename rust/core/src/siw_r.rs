//! SIW_R: one IW search after another, each to a closest subgoal that the sketch's rules give.
//!
//! Source: Drexler, Seipp and Geffner, *Expressing and Exploiting the Common Subgoal Structure of
//! Classical Planning Domains Using Sketches*, KR 2021, under "Serialized Iterated Width with
//! Sketches".
//!
//! ```text
//! SIW_R(task, rules):
//!     s = the initial state
//!     while s is no goal state:
//!         subgoals = the goal states, and each s' for which (f(s), f(s')) satisfies a rule
//!         s = the first of the subgoals that IW reaches from s
//!     return the actions along the way
//! ```
//!
//! SIW is the case of one rule that lowers the number of unmet goals, and IW that of no rule. The
//! paper assumes a terminating sketch of bounded width. Here any sketch may come, so a run also
//! ends when it returns to a state, or when IW fails at the greatest width.

mod outcome;
mod trajectory;

pub use outcome::{Ending, Outcome, Segment};

use trajectory::Trajectory;

use crate::features::{Evaluator, ExternalFeatures};
use crate::iw::{Subproblem, Workspace, iw};
use crate::model::{Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::rules::Sketch;
use crate::state_space::StateSpace;
use crate::subgoals::Subgoals;

/// How hard to search.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The first k of IW(k) that each subproblem tries.
    pub min_width: usize,
    /// The greatest.
    pub max_width: usize,
    /// When IW fails, an exhaustive search tries to prove that there is no plan. It may generate
    /// this many successors, and up to a million more if the run has generated as many. With
    /// `None` there is no such search.
    pub proof_effort: Option<usize>,
    /// Whether to skip the successors that cannot matter. It changes only the effort.
    pub skips: bool,
    /// If a root has so many novel children, IW(1) first tests only novel states for subgoals.
    pub crowd: usize,
    /// Once a schema has had so many applicable actions at a root, a glance comes before IW(1).
    pub crowded_schema: usize,
    /// A small task is packed into bit sets at the first IW(k) with at least this k, which is of use
    /// up to 2. It changes only the effort.
    pub packing_width: usize,
    /// The run stops with [`Stop::OutOfWork`] after so many units of work without progress. It is
    /// progress when a feature or the goal count is lower than ever before, which cannot go on
    /// without end.
    pub patience: Option<usize>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            min_width: 0,
            max_width: 2,
            proof_effort: None,
            skips: true,
            crowd: 64,
            crowded_schema: 64,
            packing_width: 2,
            patience: None,
        }
    }
}

impl Options {
    pub(crate) fn effort(&self, monitor: &Monitor) -> usize {
        let earned = monitor.generated().min(1_000_000) as usize;
        self.proof_effort.map_or(0, |effort| effort.saturating_add(earned))
    }
}

/// Runs SIW_R from the initial state of a model that has not been searched before.
pub fn siw_r(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    options: Options,
    monitor: &Monitor,
) -> Outcome {
    let mut trajectory = Trajectory::default();
    let ending = follow_rules(model, sketch, external, options, &mut trajectory, monitor);
    let Trajectory { initial_values, segments, .. } = trajectory;
    Outcome { ending: ending.unwrap_or_else(Ending::Stopped), initial_values, segments }
}

fn follow_rules(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    options: Options,
    trajectory: &mut Trajectory,
    monitor: &Monitor,
) -> Result<Ending, Stop> {
    let mut evaluator = Evaluator::new(sketch, &[], model, external, monitor)?;
    trajectory.start(model, &mut evaluator, monitor)?;
    if let Some((atom, value)) = model.unreachable_goal() {
        return Ok(Ending::UnreachableGoal(model.state().fact(atom), value));
    }
    model.observe(&|predicate, arguments| evaluator.influence_of(predicate, arguments), monitor)?;
    let mut workspace = Workspace::default();

    while trajectory.unmet_goals > 0 {
        if let Some(earlier) = trajectory.revisit() {
            return Ok(Ending::Cycle(earlier));
        }
        let (root, values) = (trajectory.root(), trajectory.values());
        monitor.begin_subproblem(trajectory.segments.len(), values);
        let subgoals =
            Subgoals::new(&sketch.rules, values, root.unmet_goals, &mut evaluator, monitor)?;
        let mut problem = Subproblem { model, root, subgoals, options, monitor };
        let search = || iw(&mut problem, &mut workspace);
        let allowance = options.patience.map_or(usize::MAX, |patience| {
            patience.saturating_sub(trajectory.work_since_progress(monitor))
        });
        match monitor.within(allowance, search)?.ok_or(Stop::OutOfWork)? {
            Some(solution) => {
                trajectory.advance(solution, sketch, model, &mut evaluator, monitor)?;
            }
            None => return diagnose(model, trajectory, options.effort(monitor), monitor),
        }
    }
    Ok(Ending::Solved)
}

/// After IW has failed: whether the task has no plan, or only the sketch is stuck.
fn diagnose(
    model: &mut impl StateModel,
    trajectory: &Trajectory,
    effort: usize,
    monitor: &Monitor,
) -> Result<Ending, Stop> {
    let flips = trajectory.flips_to_start();
    let initial = Node::new(&flips, &[], model.initial_unmet_goals());
    let mut is_solvable = |start| match StateSpace::is_solvable(start, effort, model, monitor) {
        // The search had failed before the limit came, so that is what gets reported.
        Err(Stop::OutOfTime | Stop::OutOfMemory) => Ok(None),
        answer => answer,
    };
    let root = trajectory.root();
    let solvable = is_solvable(&root)?;
    if solvable == Some(false)
        && (trajectory.segments.is_empty() || is_solvable(&initial)? == Some(false))
    {
        return Ok(Ending::Unsolvable);
    }
    Ok(Ending::Stuck { solvable })
}
