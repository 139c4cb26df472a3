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

pub use draft::{Clause, Draft, DraftRule, Test, goal_counter};
pub use selection::{Preferences, Search};

use evidence::Evidence;
use examples::{Lesson, Teacher};
use pool::Pool;
use selection::Vocabulary;

use crate::lifted::LiftedModel;
use crate::sketch::Sketch;
use crate::solve::best_first;
use crate::support::{Monitor, Random, Result, Scheduler, Stop, mix};
use crate::task::Task;
use crate::width::{Ending, Options, Outcome, siw_r};

/// The work for the examples from one task. More would let larger tasks teach, and slow each round.
const TEACHING_EFFORT: usize = 40_000_000;

/// A training task in one order of its objects and schemas.
#[derive(Clone, Copy, Debug)]
pub struct Variant {
    pub task: usize,
    /// 0 is the task as given. An odd one has the objects shuffled, and an even one the schemas too.
    /// A shuffled task is searched as a large one would be: see [`Options::many_children`].
    pub order: u64,
}

#[derive(Clone, Debug)]
pub struct Trial {
    pub draft: Draft,
    pub variant: Variant,
    /// The greatest k of IW(k).
    pub width: usize,
    /// The work after which it is given up.
    pub effort: usize,
}

/// What has the same number in all training tasks, and may be named in a sketch: the first so many.
#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    pub predicates: usize,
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
        scheduler: Scheduler,
    ) -> Result<Vec<Option<bool>>> {
        scheduler.map(tasks, |&task, monitor| {
            let search = || best_first(&self.tasks[task], monitor);
            Ok(monitor.within(effort, search)?.map(|plan| plan.is_some()))
        })
    }

    /// For each task and number of goals, tries to add a smaller task. Gives their numbers.
    pub fn shrink(
        &mut self,
        wishes: &[(usize, usize, u64)],
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let shrunk = scheduler.map(wishes, |&(task, goals, seed), monitor| {
            let random = &mut Random::new(seed);
            variants::shrunk(&self.tasks[task], self.symbols.constants, goals, random, monitor)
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
        lesson: impl FnOnce(Teacher) -> Result<T>,
    ) -> Result<Option<T>> {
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
        scheduler: Scheduler,
    ) -> Result<Vec<bool>> {
        let taught = scheduler.map(variants, |&variant, monitor| {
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
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let taught = scheduler.map(trials, |trial, monitor| {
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
        scheduler: Scheduler,
    ) -> Result<()> {
        let sample = self.evidence.sample(&mut Random::new(seed));
        let mut favourites = Vec::new();
        for clause in drafts.iter().flat_map(|draft| draft::clauses(draft)) {
            let feature = clause.feature as usize;
            favourites.extend((!favourites.contains(&feature)).then_some(feature));
        }
        let domain = (&self.tasks[0], self.symbols);
        self.pool.grow(domain, &sample, size, &favourites, scheduler.monitor)
    }

    /// The best drafts that each search finds.
    pub fn select(&mut self, searches: &[Search], scheduler: Scheduler) -> Result<Vec<Vec<Draft>>> {
        self.evidence.update(&self.pool, scheduler)?;
        let vocabulary = Vocabulary::new(&self.evidence, &self.pool);
        scheduler.map(searches, |search, monitor| {
            selection::select(search, &self.evidence, &self.pool, &vocabulary, monitor)
        })
    }

    /// For each draft, its complexity and the share of the examples in which it fails.
    pub fn assess(&mut self, drafts: &[Draft], scheduler: Scheduler) -> Result<Vec<(u32, f32)>> {
        self.evidence.update(&self.pool, scheduler)?;
        scheduler.map(drafts, |draft, _| {
            Ok((
                draft::complexity(draft, &self.pool),
                selection::share_missed(draft, &self.evidence),
            ))
        })
    }

    /// The sketch that a draft stands for.
    pub fn sketch(&self, draft: &[DraftRule]) -> Sketch {
        draft::sketch(draft, &self.pool)
    }

    fn run(&self, trial: &Trial, monitor: &Monitor) -> Result<(Outcome, usize)> {
        let task = self.task(trial.variant);
        let mut model = LiftedModel::new(&task, monitor)?;
        let (sketch, before) = (self.sketch(&trial.draft), monitor.work());
        let mut options = Options { max_width: trial.width, ..Options::default() };
        if trial.variant.order != 0 {
            options.many_children = 0;
        }
        let run = || Ok(siw_r(&mut model, &sketch, options));
        let outcome = monitor.within(trial.effort, run)?.expect("SIW_R reports its own end");
        match outcome.ending {
            Ending::Stopped(stop) if stop != Stop::OutOfWork => Err(stop),
            _ => Ok((outcome, monitor.work() - before)),
        }
    }

    /// How each trial ends, and the work that it takes.
    pub fn try_out(&self, trials: &[Trial], scheduler: Scheduler) -> Result<Vec<(Outcome, usize)>> {
        scheduler.map(trials, |trial, monitor| self.run(trial, monitor))
    }
}

#[cfg(test)]
mod tests;
