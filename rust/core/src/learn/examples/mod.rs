//! Makes examples: along a plan of best-first search, and where a run of a sketch went wrong.

mod ball;
mod example;
mod oracle;
mod review;
mod walker;

#[cfg(test)]
mod tests;

pub(super) use example::{Choice, Example};

use oracle::Oracle;
use walker::Walker;

use crate::support::{Monitor, Random, Result};
use crate::task::{ActionLabel, Task};

/// The work for one plan to learn from.
const PLANNING_EFFORT: usize = 6_000_000;
/// If the initial state took more work than this, the relaxation alone tells the dead ends.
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
}
