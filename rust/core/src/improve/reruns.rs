//! Runs SIW_R again and again, each time to the subgoals that are cheapest by slightly other costs.
//!
//! A run takes milliseconds, so hundreds of them are a search of their own. Most start somewhere
//! along the best plan so far, and so keep what is good in its beginning.
//!
//! Where there is no sketch, the plan itself gives one. What it changes once and for all are
//! *milestones*, such as that a parcel has left its shelf. With those as further goals, SIW mostly
//! finds the next goal near.

use std::collections::BTreeMap;

use super::elimination::grounded_alone;
use super::incumbent::Incumbent;
use crate::lifted::LiftedModel;
use crate::sketch::Sketch;
use crate::support::{Monitor, Random, Result, mix};
use crate::task::{ActionLabel, Formula, StateModel, Task};
use crate::width::{Ending, Hooks, Options, siw_r_by};

/// The work for one subproblem. A sketch that needs more is of no use here.
const SUBPROBLEM_EFFORT: usize = 2_000_000;
/// It ends once the runs that failed outnumber the others by so many.
const MOST_FAILURES: isize = 3;
/// The runs take these in turn. Each cost is raised by chance, by up to so many hundredths. And it
/// is multiplied by so much if the action shares no object with the one before the subproblem, so
/// that one robot finishes its errand before another sets out.
const DISTORTIONS: [(u64, u128); 6] = [(0, 8), (0, 1), (10, 8), (10, 1), (40, 1), (150, 1)];
/// A plan that is dearer than the best by more than this part is not worth shortening.
const HOPEFUL_PART: u128 = 4;

pub(super) fn with_milestones(
    task: &Task,
    incumbent: &Incumbent,
    monitor: &Monitor,
) -> Result<Task> {
    let (mut model, mut counts) = (LiftedModel::new(task, monitor)?, BTreeMap::<_, usize>::new());
    for action in incumbent.best().actions.iter() {
        let changes = model.take(action)?.expect("the plan is valid");
        changes.into_iter().for_each(|atom| *counts.entry(atom).or_default() += 1);
    }
    let (state, mut extended) = (model.state(), task.clone());
    state.goal_atoms.iter().for_each(|goal| _ = counts.remove(goal));
    for (atom, _) in counts.into_iter().filter(|&(_, count)| count == 1) {
        let (predicate, arguments) = state.fact(atom);
        if !task.is_derived(predicate) {
            extended.goals.push(Formula::literal(predicate, &arguments, state.holds_at_root(atom)));
        }
    }
    Ok(extended)
}

pub(super) struct Reruns<'a> {
    pub task: &'a Task,
    /// The one to follow the sketch in. It may have further goals.
    pub extended: &'a Task,
    pub incumbent: &'a Incumbent,
    pub monitor: &'a Monitor<'a>,
}

impl Reruns<'_> {
    pub fn run(&self, (sketch, options): (Sketch, Options), random: &mut Random) -> Result<()> {
        let (options, mut failures) = (Options { effort: SUBPROBLEM_EFFORT, ..options }, 0);
        for (run, distortion) in DISTORTIONS.into_iter().cycle().enumerate() {
            let best = self.incumbent.best().actions;
            let kept =
                if run == 0 || random.percent(25) { 0 } else { random.below(best.len() + 1) };
            let plan =
                self.after(&best[..kept], (&sketch, options), (distortion, random.seed()))?;
            failures += if plan.is_some() { -1 } else { 1 };
            plan.map_or(Ok(()), |plan| self.offer(plan))?;
            if failures == MOST_FAILURES {
                break;
            }
        }
        Ok(())
    }

    /// A plan that begins with the `kept` steps, unless SIW_R fails after those.
    fn after(
        &self,
        kept: &[ActionLabel],
        (sketch, options): (&Sketch, Options),
        ((noise, aside), seed): ((u64, u128), u64),
    ) -> Result<Option<Vec<ActionLabel>>> {
        let Self { extended, incumbent, monitor, .. } = *self;
        let mut model = LiftedModel::new(extended, monitor)?;
        model.take_all(kept)?;
        // No step is quite free, so that among free ones the fewest win.
        let (rest, least) = (model.rest()?, 1 + incumbent.best().typical_cost() / 16);
        let weigh = |action: &[u32], last: &[u32]| {
            let chance = action.iter().fold(seed, |hash, &word| mix(hash ^ u64::from(word)));
            let goes_on = last.iter().skip(1).any(|object| action[1..].contains(object));
            let factor = u128::from(100 + chance % (1 + noise)) * if goes_on { 1 } else { aside };
            (least + incumbent.costs.of(action)).saturating_mul(factor).min(u128::MAX >> 20)
        };
        let hooks = Hooks { weigh: Some(&weigh), ..Hooks::default() };
        let run = siw_r_by(&mut LiftedModel::new(&rest, monitor)?, sketch, options, hooks);
        let found = run.segments.into_iter().flat_map(|segment| segment.actions);
        match run.ending {
            Ending::Solved => Ok(Some(kept.iter().cloned().chain(found).collect())),
            Ending::Stopped(stop) => Err(stop),
            _ => Ok(None),
        }
    }

    fn offer(&self, plan: Vec<ActionLabel>) -> Result<()> {
        let Self { task, incumbent, monitor, .. } = *self;
        if incumbent.costs.of_plan(&plan) < incumbent.cost() + incumbent.cost() / HOPEFUL_PART {
            incumbent.offer(plan.clone(), monitor);
            let (transitions, plan) = &mut grounded_alone(task, &plan, monitor)?;
            incumbent.offer_shortened(plan, transitions, monitor)?;
        }
        Ok(())
    }
}
