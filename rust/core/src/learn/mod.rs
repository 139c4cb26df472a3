//! The parts of learning a sketch from small tasks. The caller runs the loop around them.
//!
//! ```text
//! examples = states along plans for the small tasks           Learner::study
//! pool = features that differ on the examples                 Learner::grow_pool
//! repeat:
//!     drafts = sketches that pick good subgoals in them       Learner::select
//!     run SIW_R with each draft on the training tasks         Learner::try_out
//!     examples += the states where those runs went wrong      Learner::correct
//! ```
//!
//! No state space is ever expanded, and nothing here sees a name. All effort is bounded by counted
//! work, so the same calls give the same answers.

mod batch;
mod draft;
mod evidence;
mod examples;
mod pool;
mod selection;
mod variants;
mod workers;

pub use draft::{Clause, Draft, Step, Test};
pub use selection::{Preferences, Search};
pub use workers::{STACK_BYTES, Workers};

use evidence::Evidence;
use examples::{Lesson, Teacher};
use pool::Pool;
use selection::Vocabulary;

use crate::best_first::best_first;
use crate::costs::Costs;
use crate::monitor::{Monitor, Stop};
use crate::random::{Random, mix};
use crate::rules::Sketch;
use crate::siw_r::{Ending, Options, Outcome, siw_r};
use crate::successors::TaskModel;
use crate::task::Task;

/// The work for the examples from one task.
const TEACHING_EFFORT: usize = 40_000_000;

/// A training task in one order of its objects and schemas.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    /// The task's number.
    pub task: usize,
    /// 0 is the task as given. An odd one has the objects shuffled, and an even one the schemas too.
    /// A shuffled task is searched as a large one would be: see [`Options::crowd`].
    pub order: u64,
}

/// One run of SIW_R.
#[derive(Clone, Debug)]
pub struct Trial {
    /// The sketch.
    pub draft: Draft,
    /// The task.
    pub variant: Variant,
    /// The greatest k of IW(k).
    pub width: usize,
    /// The work after which it is given up.
    pub effort: usize,
}

/// What has the same number in all training tasks, and may be named in a sketch.
#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    /// The first so many predicates.
    pub predicates: usize,
    /// The first so many objects.
    pub constants: usize,
}

/// The training tasks, the examples so far and the pool of features.
pub struct Learner {
    tasks: Vec<Task>,
    symbols: Symbols,
    width: usize,
    evidence: Evidence,
    pool: Pool,
}

impl Learner {
    /// There is at least one task, and the first one's schemas are taken for the domain's.
    /// `width` is the greatest that a sketch may need.
    pub fn new(tasks: Vec<Task>, symbols: Symbols, width: usize) -> Self {
        Self { tasks, symbols, width, evidence: Evidence::default(), pool: Pool::new() }
    }

    /// How many examples there are, their total weight, and how many features there are.
    pub fn sizes(&self) -> (usize, f32, usize) {
        (self.evidence.rows.len(), self.evidence.weight(), self.pool.len())
    }

    /// How many objects, facts and goals a task has.
    pub fn task_size(&self, task: usize) -> [usize; 3] {
        let Task { objects, arities, facts, goals, .. } = &self.tasks[task];
        let rows = facts.iter().map(|(p, arguments)| arguments.len() / arities[p.index()].max(1));
        [*objects, rows.sum(), goals.len()]
    }

    /// Whether each task has a plan, if so much work can tell.
    pub fn solve(
        &self,
        tasks: &[usize],
        effort: usize,
        workers: &Workers,
    ) -> Result<Vec<Option<bool>>, Stop> {
        workers.map(tasks, |&task, monitor| {
            let search = || best_first(&self.tasks[task], &Costs::default(), monitor).plan;
            Ok(monitor.within(effort, search)?.map(|plan| plan.is_some()))
        })
    }

    /// For each task and number of goals, tries to add a smaller task. Gives their numbers.
    pub fn shrink(
        &mut self,
        wishes: &[(usize, usize, u64)],
        workers: &Workers,
    ) -> Result<Vec<usize>, Stop> {
        let shrunk = workers.map(wishes, |&(task, goals, seed), monitor| {
            variants::shrunk(
                &self.tasks[task],
                self.symbols.constants,
                goals,
                &mut Random::new(seed),
                monitor,
            )
        })?;
        let known = self.tasks.len();
        self.tasks.extend(shrunk.into_iter().flatten());
        Ok((known..self.tasks.len()).collect())
    }

    fn task(&self, Variant { task, order }: Variant) -> Task {
        variants::variant(&self.tasks[task], self.symbols.constants, order)
    }

    fn teach<T>(
        &self,
        variant: Variant,
        monitor: &Monitor,
        lesson: impl FnOnce(Teacher) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let (task, key) = (&self.task(variant), mix(mix(variant.task as u64) ^ variant.order));
        monitor
            .within(TEACHING_EFFORT, || lesson(Teacher { task, key, width: self.width, monitor }))
    }

    fn keep(&mut self, lessons: Vec<Lesson>, weights: [f32; 2]) {
        for (example, is_fault) in lessons {
            self.evidence.add(example, weights[usize::from(is_fault)]);
        }
    }

    /// Adds up to `count` examples along a plan for each task. Tells for which a plan was found.
    pub fn study(
        &mut self,
        variants: &[Variant],
        count: usize,
        weight: f32,
        workers: &Workers,
    ) -> Result<Vec<bool>, Stop> {
        let taught = workers.map(variants, |&variant, monitor| {
            Ok(self.teach(variant, monitor, |teacher| teacher.along_a_plan(count))?.flatten())
        })?;
        let solved = taught.iter().map(Option::is_some).collect();
        self.keep(taught.into_iter().flatten().flatten().collect(), [weight; 2]);
        Ok(solved)
    }

    /// Adds examples from these trials. The second weight is for those where a trial went wrong,
    /// and the first for the others. Tells how many went wrong in each.
    pub fn correct(
        &mut self,
        trials: &[Trial],
        weights: [f32; 2],
        seed: u64,
        workers: &Workers,
    ) -> Result<Vec<usize>, Stop> {
        let taught = workers.map(trials, |trial, monitor| {
            let (run, _) = self.run(trial, monitor)?;
            let lessons =
                self.teach(trial.variant, monitor, |teacher| teacher.after_a_run(&run, seed))?;
            Ok(lessons.unwrap_or_default())
        })?;
        let faults =
            taught.iter().map(|lessons| lessons.iter().filter(|lesson| lesson.1).count()).collect();
        self.keep(taught.into_iter().flatten().collect(), weights);
        Ok(faults)
    }

    /// Makes the pool hold the `size` simplest features, and some that refine those of the drafts.
    pub fn grow_pool(
        &mut self,
        size: usize,
        drafts: &[Draft],
        seed: u64,
        workers: &Workers,
    ) -> Result<(), Stop> {
        let sample = self.evidence.sample(&mut Random::new(seed));
        let mut favourites = Vec::new();
        for clause in drafts.iter().flat_map(|draft| draft::clauses(draft)) {
            let feature = clause.feature as usize;
            favourites.extend((!favourites.contains(&feature)).then_some(feature));
        }
        let domain = (&self.tasks[0], self.symbols);
        workers.run(|monitor| self.pool.grow(domain, &sample, size, &favourites, monitor))
    }

    /// The best drafts that each search finds.
    pub fn select(
        &mut self,
        searches: &[Search],
        workers: &Workers,
    ) -> Result<Vec<Vec<Draft>>, Stop> {
        self.evidence.update(&self.pool, workers)?;
        let vocabulary = Vocabulary::new(&self.evidence, &self.pool);
        workers.map(searches, |search, monitor| {
            selection::select(search, &self.evidence, &self.pool, &vocabulary, monitor)
        })
    }

    /// For each draft, its complexity and the share of the examples in which it fails.
    pub fn assess(&mut self, drafts: &[Draft], workers: &Workers) -> Result<Vec<(u32, f32)>, Stop> {
        self.evidence.update(&self.pool, workers)?;
        workers.map(drafts, |draft, _| {
            Ok((
                draft::complexity(draft, &self.pool),
                selection::share_missed(draft, &self.evidence),
            ))
        })
    }

    /// The sketch that a draft stands for.
    pub fn sketch(&self, draft: &[Step]) -> Sketch {
        draft::sketch(draft, &self.pool)
    }

    fn run(&self, trial: &Trial, monitor: &Monitor) -> Result<(Outcome, usize), Stop> {
        let mut model = TaskModel::new(&self.task(trial.variant), monitor)?;
        let (sketch, before) = (self.sketch(&trial.draft), monitor.work());
        let mut options = Options { max_width: trial.width, ..Options::default() };
        if trial.variant.order != 0 {
            options.crowd = 0;
        }
        let run = || Ok(siw_r(&mut model, &sketch, &|_, _, _| Ok(0), options, monitor));
        let outcome = monitor.within(trial.effort, run)?.expect("SIW_R reports its own end");
        match outcome.ending {
            Ending::Stopped(stop) if stop != Stop::OutOfWork => Err(stop),
            _ => Ok((outcome, monitor.work() - before)),
        }
    }

    /// How each trial ends, and the work that it takes.
    pub fn try_out(
        &self,
        trials: &[Trial],
        workers: &Workers,
    ) -> Result<Vec<(Outcome, usize)>, Stop> {
        workers.map(trials, |trial, monitor| self.run(trial, monitor))
    }
}

#[cfg(test)]
mod tests;
