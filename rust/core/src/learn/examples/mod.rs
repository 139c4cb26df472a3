//! Makes examples: along a plan of best-first search, and where a run of a sketch went wrong.

mod ball;
mod example;
mod oracle;
mod walker;

#[cfg(test)]
mod tests;

pub(super) use example::{Choice, Example};

use example::Mistake;
use oracle::Oracle;
use walker::Walker;

use crate::support::{Monitor, Random, Result};
use crate::task::{ActionLabel, Task};
use crate::width::{Ending, Outcome, Segment};

/// The work for one plan to learn from.
const PLANNING_EFFORT: usize = 6_000_000;
/// A state counts as a dead end if this much work, and a multiple of what the initial state took,
/// finds no plan.
const LEAST_PATIENCE: usize = 200_000;
/// If that took more than this, the relaxation alone tells the dead ends.
const MOST_PATIENCE: usize = 400_000;

/// One variant of a training task.
#[derive(Clone, Copy)]
pub(super) struct Teacher<'a> {
    pub task: &'a Task,
    /// A hash of which task and variant it is.
    pub key: u64,
    /// The greatest width that a sketch may need.
    pub width: usize,
    pub monitor: &'a Monitor<'a>,
}

/// What a search for the plan of a task has shown.
#[derive(Clone, Copy)]
pub(super) struct Difficulty {
    work: usize,
    pub steps: usize,
}

impl Difficulty {
    /// Whether the search is quick enough to judge many states of the task.
    pub fn is_low(&self) -> bool {
        self.work < MOST_PATIENCE
    }
}

/// A plan, and what it took to find.
pub(super) type Solution = (Vec<ActionLabel>, Difficulty);

/// An example, and whether a sketch failed there or did worst.
pub(super) type Lesson = (Example, bool);

impl<'a> Teacher<'a> {
    fn solve(&self, oracle: &Oracle, effort: usize) -> Result<Option<Solution>> {
        let before = self.monitor.work();
        let Some(plan) = oracle.plan(&oracle.initial, effort)? else { return Ok(None) };
        let difficulty = Difficulty { work: self.monitor.work() - before, steps: plan.len() };
        Ok(Some((plan, difficulty)))
    }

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

    /// A plan if one is found, and up to `count` examples along it.
    pub fn along_a_plan(&self, count: usize) -> Result<Option<(Solution, Vec<Lesson>)>> {
        let Self { task, key, monitor, .. } = *self;
        let Some(oracle) = &mut Oracle::new(task, false, monitor)? else { return Ok(None) };
        let Some((plan, difficulty)) = self.solve(oracle, PLANNING_EFFORT)? else {
            return Ok(None);
        };
        let random = &mut Random::new(key);
        let mut steps = Vec::from_iter(0..plan.len());
        random.shuffle(steps.get_mut(1..).unwrap_or_default());
        steps.truncate(count);
        steps.sort_unstable();
        let mut walker = Walker::new(*self, oracle)?;
        let (mut lessons, mut done) = (Vec::new(), 0);
        for step in steps {
            walker.walk(&plan[done..step], oracle)?;
            done = step;
            lessons.push((Example::new(&mut walker, &plan[step..], None, oracle, random)?, false));
        }
        Ok(Some(((plan, difficulty), lessons)))
    }

    /// Examples where a run of SIW_R entered a dead end or got stuck, where it needed a wide
    /// search, or failing those where it worked hardest.
    pub fn after_a_run(
        &self,
        run: &Outcome,
        known: Option<Difficulty>,
        seed: u64,
    ) -> Result<Vec<Lesson>> {
        let (is_solved, random) = (run.ending == Ending::Solved, &mut Random::new(self.key ^ seed));
        let careful = match !is_solved && random.percent(50) {
            true => self.judge(true, None)?.filter(|(oracle, _)| !oracle.is_lenient),
            false => None,
        };
        let mut judge = if careful.is_some() { careful } else { self.judge(false, known)? };
        let Some((oracle, effort)) = judge.as_mut().map(|(oracle, effort)| (oracle, *effort))
        else {
            return Ok(Vec::new());
        };
        let mut segments = &run.segments[..];
        // The number of each subproblem to learn from, and whether it was a fault.
        let mut starts = Vec::new();
        let mut fatal = None;
        if !is_solved {
            let alive = self.last_alive(segments, effort, oracle)?;
            fatal = segments.get(alive).map(|segment| (alive, segment));
            starts.push((alive, true));
            segments = &segments[..alive];
        }
        let mut wide: Vec<_> = (0..segments.len()).filter(|&s| segments[s].width > 1).collect();
        random.shuffle(&mut wide);
        starts.extend(wide.into_iter().take(2 - starts.len()).map(|start| (start, true)));
        if starts.is_empty() {
            let hardest = (0..segments.len()).max_by_key(|&start| segments[start].generated);
            starts.extend(hardest.map(|start| (start, true)));
        }
        for _ in 0..segments.len().min(2) {
            starts.push((random.below(segments.len()), false));
        }
        starts.sort_by_key(|&(start, _)| start);
        starts.dedup_by_key(|&mut (start, _)| start);

        let mut walker = Walker::new(*self, oracle)?;
        let (mut lessons, mut done) = (Vec::new(), 0);
        for (start, is_fault) in starts {
            for segment in &run.segments[done..start] {
                walker.walk(&segment.actions, oracle)?;
            }
            done = start;
            let rest = || run.segments[start..].iter().flat_map(|s| s.actions.clone()).collect();
            let plan = oracle.plan(&walker.state, 2 * effort)?;
            let plan = plan.or_else(|| is_solved.then(rest));
            if let Some(plan) = plan.or_else(|| is_fault.then(Vec::new)) {
                let fatal = fatal.filter(|&(number, _)| number == start);
                let mistake = fatal.map(|(_, segment)| Mistake { path: &segment.actions, effort });
                let example = Example::new(&mut walker, &plan, mistake, oracle, random)?;
                lessons.push((example, is_fault));
            }
        }
        Ok(lessons)
    }

    /// After how many of the segments the goal could last be reached.
    fn last_alive(
        &self,
        segments: &[Segment],
        effort: usize,
        oracle: &mut Oracle,
    ) -> Result<usize> {
        let mut walker = Walker::new(*self, oracle)?;
        let mut states = vec![walker.state.clone()];
        for segment in segments {
            walker.walk(&segment.actions, oracle)?;
            states.push(walker.state.clone());
        }
        // What the relaxation shows is cheap and certain, and is mostly where the run went wrong.
        let last = last_where(&states, |state| Ok(oracle.estimate(state)?.is_some()))?;
        last_where(&states[..=last], |state| oracle.is_alive(state, effort))
    }
}

/// The place of the last item that passes a test, by bisection. The first is taken to pass, and the
/// last is tried before all others.
fn last_where<T>(items: &[T], mut test: impl FnMut(&T) -> Result<bool>) -> Result<usize> {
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
