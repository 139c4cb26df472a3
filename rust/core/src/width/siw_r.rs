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

use std::time::Instant;

use rustc_hash::FxHashMap;

use super::cheapest::{Weigh, cheapest_subgoal};
use super::iw::{Subproblem, Workspace};
use super::options::Options;
use super::outcome::{Ending, Outcome, Segment};
use super::proof::is_solvable;
use crate::sketch::{Evaluator, Sketch, Subgoals};
use crate::support::{Result, Stop};
use crate::task::{Node, StateModel, cancel_pairs, fingerprint};

/// Runs SIW_R from the initial state of a model that has not been searched before.
pub fn siw_r<'m>(model: &mut impl StateModel<'m>, sketch: &Sketch, options: Options) -> Outcome {
    siw_r_by(model, sketch, options, Hooks::default())
}

/// How a caller takes part in a run.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hooks<'a> {
    /// Given a weight for each action, the run prefers a light subgoal to a close one.
    pub weigh: Option<Weigh<'a>>,
    /// It is shown each segment but the last, before the search for the next begins.
    pub on_segment: Option<OnSegment<'a>>,
}

type OnSegment<'a> = &'a dyn Fn(&Segment) -> Result<()>;

pub(crate) fn siw_r_by<'m>(
    model: &mut impl StateModel<'m>,
    sketch: &Sketch,
    options: Options,
    hooks: Hooks,
) -> Outcome {
    let (mut outcome, started) = (Outcome::from(Stop::Cancelled), Instant::now());
    let ending =
        follow_rules(model, sketch, options, hooks, &mut outcome).unwrap_or_else(Ending::Stopped);
    Outcome { ending, time: started.elapsed(), ..outcome }
}

fn follow_rules<'m>(
    model: &mut impl StateModel<'m>,
    sketch: &Sketch,
    options: Options,
    hooks: Hooks,
    outcome: &mut Outcome,
) -> Result<Ending> {
    let (monitor, initial) = (model.monitor(), Node::root(model.state(), &[]));
    let evaluator = &mut Evaluator::new(sketch, &[], model)?;
    let mut values = evaluator.values(&initial, model.state())?;
    outcome.initial_values = Some(values.clone());
    if let Some((atom, value)) = model.unreachable_goal() {
        return Ok(Ending::UnreachableGoal(model.state().fact(atom), value));
    }
    model.observe(&|predicate, arguments| evaluator.influence_of(predicate, arguments))?;
    let (workspace, mut action) = (&mut Workspace::default(), Vec::new());
    // The flips of all segments, and the segment that starts in each state. An external feature
    // can tell apart states with the same atoms, so the values are part of the key.
    let (mut flips, mut state, mut starts) = (Vec::new(), 0, FxHashMap::default());

    while model.state().unmet_goals > 0 {
        let (done, root) = (outcome.segments.len(), Node::root(model.state(), &action));
        if let Some(earlier) = starts.insert((state, values.clone()), done) {
            return Ok(Ending::Cycle(earlier));
        }
        if let (Some(on_segment), Some(last)) = (hooks.on_segment, outcome.segments.last()) {
            on_segment(last)?;
        }
        monitor.begin_subproblem(done, &values, root.unmet_goals);
        let before = (monitor.expanded.get(), monitor.generated.get());
        let mut subgoals = Subgoals::new(&sketch.rules, &values, root.unmet_goals, evaluator)?;
        subgoals.skips = options.skips;
        let effort = if subgoals.is_empty() { options.effort_without_rule } else { options.effort };
        let search = || Subproblem { model, root, workspace, options }.iw(&mut subgoals);
        let found = monitor.within(effort, search).map(Option::flatten);
        outcome.unfinished =
            (monitor.expanded.get() - before.0, monitor.generated.get() - before.1);
        let Some((width, mut actions)) = found? else {
            cancel_pairs(&mut flips);
            return diagnose([root, Node { flips: &flips, ..initial }], options, model);
        };
        if let Some(weigh) = hooks.weigh {
            actions = cheapest_subgoal((model, &root), actions, weigh, &mut subgoals)?;
        }
        let (own_flips, unmet_goals) = subgoals.found;
        action.clone_from(&actions[actions.len() - 1]);
        let subgoal = Node::new(&own_flips, &action, unmet_goals);
        let before = std::mem::replace(&mut values, evaluator.values(&subgoal, model.state())?);
        evaluator.commit();
        model.commit(&subgoal, &actions)?;
        state ^= fingerprint(&own_flips);
        flips.extend(own_flips);
        let (rule, values) = (sketch.satisfied_rule(&before, &values), values.clone());
        let (expanded, generated) = std::mem::take(&mut outcome.unfinished);
        outcome.segments.push(Segment {
            rule,
            width,
            is_bridge: false,
            actions,
            values,
            expanded,
            generated,
        });
    }
    Ok(Ending::Solved)
}

/// After IW has failed at `root`: whether the task has no plan, or only the sketch is stuck.
fn diagnose<'m>(
    [root, initial]: [Node; 2],
    options: Options,
    model: &mut impl StateModel<'m>,
) -> Result<Ending> {
    let mut is_solvable = |start| match is_solvable(start, options, model) {
        // The search had failed before the limit came, so that is what gets reported.
        Err(Stop::OutOfTime | Stop::OutOfMemory) => Ok(None),
        answer => answer,
    };
    let solvable = is_solvable(&root)?;
    let is_hopeless = solvable == Some(false)
        && (root.action.is_empty() || is_solvable(&initial)? == Some(false));
    Ok(if is_hopeless { Ending::Unsolvable } else { Ending::Stuck { solvable } })
}
