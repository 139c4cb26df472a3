//! Cuts small tasks out of a large one, without a plan for that.
//!
//! A cut has a few of the goals, with the objects in their neighbourhood and a shortened map. Most
//! are so small that a search tells in a millisecond whether they have a plan. If not, it tries
//! again more generously, and then pares the cut down to what its plan needs.

use crate::best_first::best_first;
use crate::ground::{Actions, ground};
use crate::support::{Monitor, Random, Result, Scheduler};
use crate::task::Links::{self, Shortened, Whole};
use crate::task::{ActionLabel, Formula, Neighbourhood, ObjectId, Part, Survey, Task};

/// How generous an attempt is. The last ones keep maps whole, since shortening can break one.
type Level = (u32, Links);
const LEVELS: [Level; 6] =
    [(0, Shortened), (1, Shortened), (2, Shortened), (3, Shortened), (1, Whole), (3, Whole)];
/// The attempts at each level. They differ by chance.
const ATTEMPTS: [usize; LEVELS.len()] = [5, 2, 2, 1, 1, 1];
/// The work for finding the plan of a cut, for each of its goals and each level of generosity.
const EFFORT: usize = 200_000;
/// After so many parts were too hard for that, it gives up, since a more generous one is harder.
const MOST_TOO_HARD: usize = 3;
/// A cut is small with so many objects, and so many more for each goal. It is useless with several
/// times as many, since an example then shows too little of its neighbourhood.
const SMALL: [usize; 2] = [24, 7];
const USELESS: usize = 3;
/// The cuts that are made side by side.
const GROUP: usize = 4;

/// Where cuts are made.
pub(super) struct Site<'a> {
    pub survey: &'a Survey<'a>,
    /// The goals to choose from, sorted.
    pub goals: &'a [usize],
    /// Objects that every cut has, and whose goals it prefers.
    pub start: &'a [ObjectId],
}

impl Site<'_> {
    fn formulas(&self, goals: impl IntoIterator<Item = usize>) -> Vec<Formula> {
        goals.into_iter().map(|goal| self.survey.task.goals[goal].clone()).collect()
    }

    /// A part around so many goals, and which those are.
    fn draw(
        &self,
        count: usize,
        (generosity, links): Level,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<(Part, Vec<usize>)> {
        let mut around = Neighbourhood::new(self.survey, links, random, monitor);
        let drawn = around.draw_goals(self.goals, count, self.start)?;
        around.widen(count, generosity)?;
        let goals = if generosity == 0 { around.goals_within().collect() } else { drawn.clone() };
        Ok((around.part(self.formulas(goals))?, drawn))
    }

    /// Tries to make a task with a plan for each of these numbers of goals, which rise. It stops
    /// when a whole group fails, since more goals would fail too.
    pub fn cuts(&self, counts: &[usize], seed: u64, scheduler: Scheduler) -> Result<Vec<Task>> {
        let (wishes, mut cuts, mut levels) =
            (Vec::from_iter((seed..).zip(counts)), Vec::new(), LEVELS.len());
        for group in wishes.chunks(GROUP) {
            let made = scheduler.map(group, |&(seed, &count), monitor| {
                self.cut(count, levels, &mut Random::new(seed), monitor)
            })?;
            // Far more generosity than has been needed is dear, and seldom helps.
            let Some(needed) = made.iter().flatten().map(|made| made.0).max() else { break };
            levels = levels.min(needed + 2);
            cuts.extend(made.into_iter().flatten().map(|made| made.1));
        }
        Ok(cuts)
    }

    /// A cut from one of the first so many levels, and which that was.
    fn cut(
        &self,
        count: usize,
        levels: usize,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<Option<(usize, Task)>> {
        let mut too_hard = 0;
        for level in (0..levels).flat_map(|level| std::iter::repeat_n(level, ATTEMPTS[level])) {
            let (part, goals) = self.draw(count, LEVELS[level], random, monitor)?;
            let effort = EFFORT * (count + 1) * (LEVELS[level].0 as usize + 1);
            let Some(plan) = plan_for(&part.task, effort, monitor)? else {
                too_hard += 1;
                if too_hard == MOST_TOO_HARD {
                    break;
                }
                continue;
            };
            let small = SMALL[0] + SMALL[1] * count;
            let cut = match plan {
                None => None,
                Some(_) if part.task.objects <= small && level == 0 => Some(part.task),
                Some(plan) => {
                    self.pared((part, &goals, &plan), (USELESS * small, effort), random, monitor)?
                }
            };
            if let Some(cut) = cut {
                return Ok(Some((level, cut)));
            }
        }
        Ok(None)
    }

    /// The part with little more than what a plan for its goals needs, unless that is too much.
    fn pared(
        &self,
        (part, goals, plan): (Part, &[usize], &[ActionLabel]),
        (most_objects, effort): (usize, usize),
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<Option<Task>> {
        let used =
            Vec::from_iter(plan.iter().flat_map(|action| part.in_whole(action).split_off(1)));
        // The places that the plan only passes through are dropped too, if that leaves a plan.
        for keeps_way in [false, true] {
            let mut needed = Neighbourhood::new(self.survey, Shortened, random, monitor);
            needed.keep_goals(goals)?;
            needed
                .keep(used.iter().copied().filter(|&o| keeps_way || !self.survey.is_on_map(o)))?;
            let pared = needed.part(self.formulas(goals.iter().copied()))?.task;
            if pared.objects <= most_objects
                && plan_for(&pared, effort, monitor)?.flatten().is_some()
            {
                return Ok(Some(pared));
            }
        }
        Ok(Some(part.task).filter(|task| task.objects <= most_objects))
    }

    /// A task with too many goals for a search. It has a plan at least when deletes are ignored.
    pub fn large_cut(
        &self,
        count: usize,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<Option<Task>> {
        for level in [0, 0, 0, 1].map(|level| LEVELS[level]) {
            let task = self.draw(count, level, random, monitor)?.0.task;
            let relaxed = monitor.within(5 * EFFORT, || ground(&task, Actions::All, monitor))?;
            if !matches!(relaxed, Some(None)) {
                return Ok(Some(task));
            }
        }
        Ok(None)
    }
}

/// A plan of at least one step, if there is one. `None` if so much work cannot tell.
pub(super) fn plan_for(
    task: &Task,
    effort: usize,
    monitor: &Monitor,
) -> Result<Option<Option<Vec<ActionLabel>>>> {
    let verdict = monitor.within(effort, || best_first(task, monitor))?;
    Ok(verdict.map(|plan| plan.map(|plan| plan.actions()).filter(|plan| !plan.is_empty())))
}
