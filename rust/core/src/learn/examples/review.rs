//! Looks through a run of a sketch for the subproblems that have most to teach.

use super::example::{Example, Harm, Mistake};
use super::oracle::{GroundState, Oracle};
use super::walker::Walker;
use super::{Difficulty, Lesson, MOST_PATIENCE, Teacher};
use crate::support::{Random, Result};
use crate::task::ActionLabel;
use crate::width::{Ending, Outcome, Segment};

/// A state counts as a dead end if this much work, and a multiple of what the initial state took,
/// finds no plan.
const LEAST_PATIENCE: usize = 200_000;
/// A run gives at most so many examples.
const MOST_MOMENTS: usize = 3;

/// The start of a subproblem to take an example at.
struct Moment {
    segment: usize,
    is_fault: bool,
    /// What was wrong with the subgoal that the run took from there.
    harm: Option<Harm>,
}

fn actions(segments: &[Segment]) -> Vec<ActionLabel> {
    segments.iter().flat_map(|segment| segment.actions.clone()).collect()
}

impl<'a> Teacher<'a> {
    /// An oracle for the states of a run, and the work that it gets for each.
    fn judge(
        &self,
        keeps_goals: bool,
        known: Option<Difficulty>,
    ) -> Result<Option<(Oracle<'a>, usize)>> {
        let Some(mut oracle) = Oracle::new(self.task, keeps_goals, self.monitor)? else {
            return Ok(None);
        };
        let measure = || Ok(self.solve(&oracle, 2 * MOST_PATIENCE)?.map(|solved| solved.1));
        let low = known.map_or_else(measure, |known| Ok(Some(known)))?.filter(Difficulty::is_low);
        oracle.is_lenient = low.is_none();
        Ok(Some((oracle, LEAST_PATIENCE + 2 * low.map_or(0, |difficulty| difficulty.work))))
    }

    /// Examples where a run of SIW_R entered a dead end, got stuck, made a detour, needed a wide
    /// search or had no rule, and at a few other places. In a run that reached the goal, a detour
    /// counts only if it `minds_cost`.
    pub fn after_a_run(
        &self,
        run: &Outcome,
        known: Option<Difficulty>,
        minds_cost: bool,
        seed: u64,
    ) -> Result<Vec<Lesson>> {
        let (is_solved, random) = (run.ending == Ending::Solved, &mut Random::new(self.key ^ seed));
        let careful = match !is_solved && random.percent(50) {
            true => self.judge(true, None)?.filter(|(oracle, _)| !oracle.is_lenient),
            false => None,
        };
        let judge = if careful.is_some() { careful } else { self.judge(false, known)? };
        let Some((mut oracle, effort)) = judge else { return Ok(Vec::new()) };
        let (oracle, segments) = (&mut oracle, &run.segments[..]);
        let mut moments = match is_solved {
            true if !minds_cost => Vec::new(),
            true => {
                let detours = detours(segments, &[], oracle)?;
                Vec::from_iter(detours.get(random.below(detours.len().max(1))).copied().map(detour))
            }
            false => self.causes_of_failure(segments, effort, oracle)?,
        };
        let alive = if is_solved { segments.len() } else { moments[0].segment };
        moments.extend(weak_spots(&segments[..alive], !is_solved, random));
        moments.truncate(MOST_MOMENTS);
        moments.sort_by_key(|moment| moment.segment);
        moments.dedup_by_key(|moment| moment.segment);

        let mut walker = Walker::new(*self, oracle)?;
        let (mut lessons, mut done) = (Vec::new(), 0);
        for Moment { segment, is_fault, harm } in moments {
            walker.walk(&actions(&segments[done..segment]), oracle)?;
            done = segment;
            let plan = match oracle.plan(&walker.state, 2 * effort)? {
                Some(plan) => plan,
                None if is_solved => {
                    oracle.pruned(&walker.state, &actions(&segments[segment..]))?
                }
                None if is_fault => Vec::new(),
                None => continue,
            };
            let mistake = harm.map(|harm| Mistake { path: &segments[segment].actions, harm });
            lessons.push((Example::new(&mut walker, &plan, mistake, oracle, random)?, is_fault));
        }
        Ok(lessons)
    }

    /// The first is the last moment at which the goal could be reached. If that is where the run
    /// got stuck, its last detour is to blame too: it has often made a mess that no rule clears up.
    fn causes_of_failure(
        &self,
        segments: &[Segment],
        effort: usize,
        oracle: &mut Oracle,
    ) -> Result<Vec<Moment>> {
        let states = self.states(segments, oracle)?;
        // What the relaxation shows is cheap and certain, and is mostly where the run went wrong.
        let last = last_where(&states, |state| Ok(oracle.estimate(state)?.is_some()))?;
        let alive = last_where(&states[..=last], |state| oracle.is_alive(state, effort))?;
        let harm = (alive < segments.len()).then_some(Harm::DeadEnd { effort });
        let mut moments = vec![Moment { segment: alive, is_fault: true, harm }];
        if harm.is_none()
            && let Some(rest) = oracle.plan(&states[alive], 2 * effort)?
        {
            moments.extend(detours(segments, &rest, oracle)?.pop().map(detour));
        }
        Ok(moments)
    }

    /// The initial state, and the end of each segment.
    fn states(&self, segments: &[Segment], oracle: &mut Oracle) -> Result<Vec<GroundState>> {
        let mut walker = Walker::new(*self, oracle)?;
        let mut states = vec![walker.state.clone()];
        for segment in segments {
            walker.walk(&segment.actions, oracle)?;
            states.push(walker.state.clone());
        }
        Ok(states)
    }
}

fn detour(segment: usize) -> Moment {
    Moment { segment, is_fault: true, harm: Some(Harm::Detour) }
}

/// Of a plan that has these segments and then the `rest`, the segments whose last action it can do
/// without. That action is the one that met the subgoal.
pub(super) fn detours(
    segments: &[Segment],
    rest: &[ActionLabel],
    oracle: &mut Oracle,
) -> Result<Vec<usize>> {
    let plan = [&actions(segments), rest].concat();
    let mut kept = oracle.pruned(&oracle.initial.clone(), &plan)?;
    // Of two equal actions it is the earlier that is dropped, so the plans are matched from the end.
    let mut is_kept = Vec::from_iter(plan.iter().rev().map(|a| kept.pop_if(|k| k == a).is_some()));
    is_kept.reverse();
    let mut end = 0;
    let is_detour = |&number: &usize| {
        end += segments[number].actions.len();
        !is_kept[end - 1]
    };
    Ok((0..segments.len()).filter(is_detour).collect())
}

/// Where a run needed a wide search or had no rule. Failing those, and unless it `has_failed`, where
/// it worked hardest. Then two moments that are drawn by chance.
fn weak_spots(segments: &[Segment], has_failed: bool, random: &mut Random) -> Vec<Moment> {
    let is_weak = |&number: &usize| segments[number].width > 1 || segments[number].rule.is_none();
    let mut weak = Vec::from_iter((0..segments.len()).filter(is_weak));
    random.shuffle(&mut weak);
    weak.truncate(if has_failed { 1 } else { 2 });
    if weak.is_empty() && !has_failed {
        weak.extend((0..segments.len()).max_by_key(|&number| segments[number].generated));
    }
    let others = (0..segments.len().min(2)).map(|_| (random.below(segments.len()), false));
    let all = weak.into_iter().map(|segment| (segment, true)).chain(others);
    all.map(|(segment, is_fault)| Moment { segment, is_fault, harm: None }).collect()
}

/// The place of the last item that passes a test, by bisection. The first is taken to pass, and the
/// last is tried before all others.
pub(super) fn last_where<T>(
    items: &[T],
    mut test: impl FnMut(&T) -> Result<bool>,
) -> Result<usize> {
    let (mut passes, mut fails, mut next) = (0, items.len(), items.len() - 1);
    while passes + 1 < fails {
        match test(&items[next])? {
            true => passes = next,
            false => fails = next,
        }
        next = passes.midpoint(fails);
    }
    Ok(passes)
}
