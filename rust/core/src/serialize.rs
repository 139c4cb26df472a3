//! SIW_R: one IW search after another, each to the nearest subgoal.

use rustc_hash::FxHashMap;

use crate::features::{Evaluator, ExternalFeatures};
use crate::iw::{IteratedWidth, Solution, Subproblem};
use crate::model::{ActionLabel, Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::rules::Sketch;
use crate::state::{AtomId, cancel_pairs};
use crate::state_space::StateSpace;
use crate::subgoals::Subgoals;
use crate::task::Fact;

/// How hard to search.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The first k of IW(k) that each subproblem tries.
    pub min_width: usize,
    /// The greatest.
    pub max_width: usize,
    /// When IW fails, an exhaustive search tries to prove that there is no plan. It may generate
    /// this many successors, and up to a million more if the run has generated as many.
    pub proof_effort: usize,
}

impl Options {
    fn effort(&self, monitor: &Monitor) -> usize {
        self.proof_effort.saturating_add(monitor.generated().min(1_000_000) as usize)
    }
}

/// One subproblem, as it was solved.
#[derive(Clone, Debug)]
pub struct Segment {
    /// The first rule that its ends satisfy. `None` if it reached the goal without one.
    pub rule: Option<usize>,
    /// The first k for which IW(k) solved it, and 0 for a single step.
    pub width: usize,
    /// The actions.
    pub actions: Vec<ActionLabel>,
    /// The feature values at its end.
    pub values: Vec<u64>,
    /// The nodes that it expanded.
    pub expanded: u64,
    /// The successors that it built.
    pub generated: u64,
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The segments are a plan.
    Solved,
    /// No action can give this atom of the goal the truth value that it needs.
    UnreachableGoal(Fact, bool),
    /// No reachable state is a goal.
    Unsolvable,
    /// No subgoal was found within the width.
    Stuck {
        /// Whether the goal can be reached from there, if that is known.
        solvable: Option<bool>,
    },
    /// The last segment ends where the one with this number starts.
    Cycle(usize),
    /// A limit or the caller stopped it.
    Stopped(Stop),
}

/// What a run did.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// How it ended.
    pub ending: Ending,
    /// The feature values in the initial state, if it came as far as that.
    pub initial_values: Option<Vec<u64>>,
    /// The subproblems that were solved.
    pub segments: Vec<Segment>,
}

/// Runs SIW_R from the initial state of a model that has not been searched before.
pub fn solve(
    model: &mut impl StateModel,
    sketch: &Sketch,
    external: &ExternalFeatures,
    options: Options,
    monitor: &Monitor,
) -> Outcome {
    let mut run = Run {
        unmet_goals: model.initial_unmet_goals(),
        model,
        options,
        monitor,
        initial_values: None,
        segments: Vec::new(),
        history: Vec::new(),
    };
    let ending = run.follow(sketch, external).unwrap_or_else(Ending::Stopped);
    Outcome { ending, initial_values: run.initial_values, segments: run.segments }
}

struct Run<'a, 'm, M> {
    model: &'a mut M,
    options: Options,
    monitor: &'a Monitor<'m>,
    initial_values: Option<Vec<u64>>,
    segments: Vec<Segment>,
    unmet_goals: u32,
    /// The flips of all segments.
    history: Vec<AtomId>,
}

/// At 128 bits, two states with one fingerprint are less likely than a fault of the hardware.
fn fingerprint(atom: AtomId) -> u128 {
    u128::from(atom.fingerprint(0)) << 64 | u128::from(atom.fingerprint(1))
}

impl<M: StateModel> Run<'_, '_, M> {
    fn follow(&mut self, sketch: &Sketch, external: &ExternalFeatures) -> Result<Ending, Stop> {
        let monitor = self.monitor;
        let mut evaluator = Evaluator::new(
            &sketch.expressions,
            &sketch.features,
            &[],
            self.model,
            external,
            monitor,
        )?;
        let mut values = evaluator.values(
            &Node::new(&[], &[], self.unmet_goals),
            self.model.state(),
            monitor,
        )?;
        self.initial_values = Some(values.clone());
        if let Some((atom, value)) = self.model.unreachable_goal() {
            return Ok(Ending::UnreachableGoal(self.model.state().fact(atom), value));
        }
        self.model.observe(
            &|predicate, arguments| evaluator.influence_of(predicate, arguments),
            monitor,
        )?;

        let mut search = IteratedWidth::default();
        let mut starts = FxHashMap::default();
        let mut root_fingerprint = 0;
        let mut last_action = ActionLabel::new();
        while self.unmet_goals > 0 {
            if let Some(start) =
                starts.insert((root_fingerprint, values.clone()), self.segments.len())
            {
                return Ok(Ending::Cycle(start));
            }
            monitor.begin_subproblem(self.segments.len(), &values);
            let (expanded, generated) = (monitor.expanded(), monitor.generated());
            let subgoals =
                Subgoals::new(&sketch.rules, &values, self.unmet_goals, &mut evaluator, monitor)?;
            let Solution { actions, flips, unmet_goals, width } =
                match self.widen(&mut search, subgoals, &last_action)? {
                    Ok(solution) => solution,
                    Err(ending) => return Ok(ending),
                };

            last_action.clone_from(&actions[actions.len() - 1]);
            let end = Node::new(&flips, &last_action, unmet_goals);
            let end_values = evaluator.values(&end, self.model.state(), monitor)?;
            evaluator.commit();
            self.model.commit(&flips, &actions)?;
            self.unmet_goals = unmet_goals;
            root_fingerprint =
                flips.iter().fold(root_fingerprint, |all, &atom| all ^ fingerprint(atom));
            self.history.extend(flips);
            self.segments.push(Segment {
                rule: sketch.satisfied_rule(&values, &end_values),
                width,
                actions,
                values: end_values.clone(),
                expanded: monitor.expanded() - expanded,
                generated: monitor.generated() - generated,
            });
            values = end_values;
        }
        Ok(Ending::Solved)
    }

    /// IW: tries greater and greater widths, and tells how the run ends if none is enough.
    fn widen(
        &mut self,
        search: &mut IteratedWidth,
        subgoals: Subgoals,
        last_action: &[u32],
    ) -> Result<Result<Solution, Ending>, Stop> {
        let root = Node::new(&[], last_action, self.unmet_goals);
        let mut problem = Subproblem { model: self.model, root, subgoals, monitor: self.monitor };
        // IW(1) tries one step first, so it stands for IW(0) as well.
        for width in
            self.options.min_width.max(1).min(self.options.max_width)..=self.options.max_width
        {
            if let Some(solution) = search.search(&mut problem, width)? {
                return Ok(Ok(solution));
            }
            // With no rules, a proof that there is no plan saves the wider searches.
            let effort = self.options.effort(self.monitor);
            if width >= problem.model.state().atom_count()
                || (width >= 2 && width < self.options.max_width && problem.subgoals.is_empty())
                    && StateSpace::is_solvable(&root, effort, problem.model, self.monitor)?
                        == Some(false)
            {
                break;
            }
        }
        match self.diagnose(&root) {
            Err(Stop::OutOfTime | Stop::OutOfMemory) => Ok(Err(Ending::Stuck { solvable: None })),
            diagnosis => diagnosis.map(Err),
        }
    }

    fn diagnose(&mut self, root: &Node) -> Result<Ending, Stop> {
        let effort = self.options.effort(self.monitor);
        let solvable = StateSpace::is_solvable(root, effort, self.model, self.monitor)?;
        if solvable == Some(false) {
            cancel_pairs(&mut self.history);
            let initial = Node::new(&self.history, &[], self.model.initial_unmet_goals());
            if self.segments.is_empty()
                || StateSpace::is_solvable(&initial, effort, self.model, self.monitor)?
                    == Some(false)
            {
                return Ok(Ending::Unsolvable);
            }
        }
        Ok(Ending::Stuck { solvable })
    }
}
