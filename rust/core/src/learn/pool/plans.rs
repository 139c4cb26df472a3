//! The example plans as causal structure: which earlier steps each step may have needed.

use indexmap::IndexMap;

use crate::lifted::LiftedModel;
use crate::support::{Monitor, Result, sorted_set};
use crate::task::{ActionLabel, Fact, Formula, PredicateId, StateModel, Task};

/// Only the start of a longer plan is read, since the rest mostly repeats it.
const MOST_STEPS: usize = 120;

/// A predicate, and whether its atoms become true or false.
pub(super) type Change = (PredicateId, bool);

/// A change by an earlier step that still holds.
struct Support {
    change: Change,
    step: usize,
    /// Whether the later step names all objects of the atom. Of the others, only the last counts.
    is_named: bool,
}

pub(super) struct Step {
    pub action: ActionLabel,
    /// The steps before it in its plan.
    pub place: usize,
    /// The atoms that it changed, with their new values.
    pub facts: Vec<(Fact, bool)>,
    changes: Vec<Change>,
    supports: Vec<Support>,
    pub meets_goal: bool,
    /// If it meets a goal for good: the percentage of its plan that lies before it.
    settles: Option<usize>,
}

impl Step {
    pub fn schema(&self) -> usize {
        self.action[0] as usize
    }
}

/// The steps of all plans, which are known by their places.
#[derive(Default)]
pub(in crate::learn) struct Plans {
    pub(super) steps: Vec<Step>,
    /// One goal of each shape, apart from the atoms that `goal(…)` shows and that actions add.
    pub(super) goals: IndexMap<Vec<Change>, Formula>,
}

impl Plans {
    pub fn new(
        task: &Task,
        constants: usize,
        plan: &[ActionLabel],
        monitor: &Monitor,
    ) -> Result<Self> {
        let (mut model, mut plans) = (LiftedModel::new(task, monitor)?, Self::default());
        let mut last_changed = IndexMap::new();
        for (place, action) in plan.iter().take(MOST_STEPS).enumerate() {
            let (state, mut supports) = (model.state(), Vec::<Support>::new());
            monitor.spend(last_changed.len())?;
            for (&atom, &step) in last_changed.iter().rev() {
                let change = (state.predicate(atom), state.holds(atom));
                let is_named =
                    |object: &u32| (*object as usize) < constants || action[1..].contains(object);
                let is_named = state.arguments(atom).iter().all(is_named);
                if is_named || supports.iter().all(|other| other.change != change) {
                    supports.push(Support { change, step, is_named });
                }
            }
            let unmet_goals = state.unmet_goals;
            let atoms = model.take(action)?.expect("it is a plan");
            let state = model.state();
            let changes =
                sorted_set(atoms.iter().map(|&atom| (state.predicate(atom), state.holds(atom))));
            let facts = atoms.iter().map(|&atom| (state.fact(atom), state.holds(atom))).collect();
            let (action, meets_goal) = (action.clone(), state.unmet_goals < unmet_goals);
            plans.steps.push(Step {
                action,
                place,
                facts,
                changes,
                supports,
                meets_goal,
                settles: None,
            });
            for atom in atoms {
                last_changed.shift_remove(&atom);
                last_changed.insert(atom, place);
            }
        }
        let state = model.state();
        for atom in state.goal_atoms.iter().filter(|&&atom| state.holds(atom)) {
            if let Some(&step) = last_changed.get(atom) {
                plans.steps[step].settles = Some(100 * step / plan.len());
            }
        }
        let is_basic = |goal: &&Formula| matches!(goal, Formula::Atom(atom) if !atom.terms.is_empty() && !task.is_derived(atom.predicate));
        for goal in task.goals.iter().filter(|goal| !is_basic(goal)) {
            let mut shape = Vec::new();
            goal.for_each_literal(true, &mut |predicate, value| shape.push((predicate, value)));
            plans.goals.entry(shape).or_insert_with(|| goal.clone());
        }
        Ok(plans)
    }

    pub fn append(&mut self, mut other: Self) {
        let supports = other.steps.iter_mut().flat_map(|step| &mut step.supports);
        supports.for_each(|support| support.step += self.steps.len());
        self.steps.extend(other.steps);
        self.goals.extend(other.goals);
    }

    pub(super) fn schema(&self, step: usize) -> usize {
        self.steps[step].schema()
    }

    pub(super) fn meets_goal(&self, step: usize) -> bool {
        self.steps[step].meets_goal
    }

    /// How late in their plans these steps meet goals for good, in the mean.
    pub(super) fn lateness(&self, steps: &[usize]) -> usize {
        let times = Vec::from_iter(steps.iter().filter_map(|&step| self.steps[step].settles));
        times.iter().sum::<usize>().checked_div(times.len()).unwrap_or(100)
    }

    pub(super) fn making(&self, change: Change) -> Vec<usize> {
        (0..self.steps.len()).filter(|&step| self.steps[step].changes.contains(&change)).collect()
    }

    /// The earlier steps that made such a change for this one. Unless it `may_be_unnamed`, the atom
    /// is about this step's own objects.
    pub(super) fn supporting(
        &self,
        step: usize,
        change: Change,
        may_be_unnamed: bool,
    ) -> impl Iterator<Item = usize> {
        let supports = self.steps[step].supports.iter();
        supports
            .filter(move |s| s.change == change && (s.is_named || may_be_unnamed))
            .map(|s| s.step)
    }
}
