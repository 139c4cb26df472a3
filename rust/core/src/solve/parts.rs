//! Best-first search on as few of a task's objects as will do.
//!
//! ```text
//! for ever wider neighbourhoods of the goals:
//!     if the task over those objects has a plan, and that works in the whole task: return it
//! ```
//!
//! Nothing is proved if that fails. So it serves beside a complete search, never in its place.

use crate::best_first::best_first;
use crate::lifted::LiftedModel;
use crate::support::{Monitor, Random, Result, sorted_set};
use crate::task::{ActionLabel, Formula, Links, Neighbourhood, ObjectId, Survey, Task};

/// That of each attempt: see [`Neighbourhood::widen`].
const GENEROSITY: [u32; 5] = [0, 0, 1, 2, 3];
/// The work of the first search. Each level of generosity adds as much.
const EFFORT: usize = 3_000_000;
/// That of the search on the whole task, when no part will do.
const WHOLE_EFFORT: usize = 40_000_000;
/// Leaving out bystanders pays in a task with so many objects, if at most one in so many remains. A
/// smaller task is quick as it is, and may have a cheaper plan with objects that would be left out.
const MANY_OBJECTS: usize = 500;
const BYSTANDER_RATIO: usize = 4;

/// What a search is for, beside keeping the goals that hold.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    /// One of the open goals, if it can be had then one near these objects.
    AnyGoal(&'a [ObjectId]),
    Goals(&'a [usize]),
}

pub(super) struct PartSearch<'a> {
    pub task: &'a Task,
    /// The goals that do not hold at the start, sorted.
    pub open: &'a [usize],
    pub aim: Aim<'a>,
    pub monitor: &'a Monitor<'a>,
}

impl PartSearch<'_> {
    /// Those of the `candidates` that hold, and the aim at the `wanted` ones.
    fn formulas(&self, candidates: impl Iterator<Item = usize>, wanted: &[usize]) -> Vec<Formula> {
        let formula = |goal: usize| self.task.goals[goal].clone();
        let met = candidates.filter(|goal| self.open.binary_search(goal).is_err()).map(formula);
        let wanted = wanted.iter().copied().map(formula).collect();
        met.chain(if let Aim::AnyGoal(_) = self.aim { vec![Formula::Or(wanted)] } else { wanted })
            .collect()
    }

    fn search(&self, task: &Task, effort: usize) -> Result<Option<Vec<ActionLabel>>> {
        let plan = self.monitor.within(effort, || best_first(task, self.monitor))?;
        Ok(plan.flatten().map(|plan| plan.actions()))
    }

    fn works(&self, plan: &[ActionLabel]) -> Result<bool> {
        let mut model = LiftedModel::new(self.task, self.monitor)?;
        let (is_applicable, open) = (model.take_all(plan)?, model.open_goals()?);
        Ok(is_applicable
            && match self.aim {
                Aim::AnyGoal(_) => open.len() < self.open.len(),
                Aim::Goals(goals) => {
                    open.iter().all(|g| !goals.contains(g) && self.open.contains(g))
                }
            })
    }

    /// A plan that needs no more than so many objects.
    pub fn on_parts(&self, most_objects: usize) -> Result<Option<Vec<ActionLabel>>> {
        let (survey, random) = (&Survey::new(self.task, 0, self.monitor)?, &mut Random::new(0));
        let (mut wanted, mut start) = match self.aim {
            Aim::AnyGoal(near) => (Vec::new(), near.to_vec()),
            Aim::Goals(goals) => (goals.to_vec(), Vec::new()),
        };
        for generosity in GENEROSITY {
            let mut around = Neighbourhood::new(survey, Links::Whole, random, self.monitor);
            let more = if let Aim::AnyGoal(_) = self.aim { 1 << generosity } else { 0 };
            wanted =
                sorted_set(wanted.into_iter().chain(around.draw_goals(self.open, more, &start)?));
            around.keep_goals(&wanted)?;
            around.widen(wanted.len(), generosity)?;
            if around.len() > most_objects {
                break;
            }
            let part = around.part(self.formulas(around.goals_within(), &wanted))?;
            let Some(plan) = self.search(&part.task, EFFORT * (1 + generosity as usize))? else {
                continue;
            };
            let plan = Vec::from_iter(plan.iter().map(|action| part.in_whole(action)));
            if self.works(&plan)? {
                return Ok(Some(plan));
            }
            // Something that was left out is in the way of these objects.
            start.extend(plan.iter().flat_map(|action| &action[1..]));
        }
        Ok(None)
    }

    /// A plan from a part, or else from the whole task.
    pub fn run(&self) -> Result<Option<Vec<ActionLabel>>> {
        if let Some(plan) = self.on_parts(self.task.objects * 3 / 4)? {
            return Ok(Some(plan));
        }
        let wanted = if let Aim::Goals(goals) = self.aim { goals } else { self.open };
        let goals = self.formulas(0..self.task.goals.len(), wanted);
        self.search(&Task { goals, ..self.task.with_facts(self.task.facts.clone()) }, WHOLE_EFFORT)
    }
}

/// A plan that a small part of the task suffices for, if its goals name few of its objects.
pub(super) fn without_bystanders(
    task: &Task,
    monitor: &Monitor,
) -> Result<Option<Vec<ActionLabel>>> {
    let most_objects = task.objects / BYSTANDER_RATIO;
    if task.objects < MANY_OBJECTS || task.goals.len() > most_objects {
        return Ok(None);
    }
    let open = &Vec::from_iter(0..task.goals.len());
    PartSearch { task, open, aim: Aim::Goals(open), monitor }.on_parts(most_objects)
}
