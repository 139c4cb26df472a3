//! The tasks to learn from: those that were given, and those that were cut out of them.

use super::cuts::Site;
use super::examples::Difficulty;
use super::symbols::Symbols;
use crate::best_first::best_first;
use crate::support::{Monitor, Random, Result, Scheduler};
use crate::task::{ActionLabel, Costs, ObjectId, Part, Survey, Task};

/// With at most so many objects and goals a task is small, and examples are taken from its plan.
const SMALL: [usize; 2] = [60, 30];
/// With more than so many it is a target, which only a finished draft is tried on.
const TARGET: [usize; 2] = [160, 80];
/// The goals of the cut that shows how a draft's effort grows.
const PROBE_GOALS: usize = 40;

/// A training task in one order of its objects and schemas.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variant {
    pub task: usize,
    /// 0 is the task as given. An odd one has the objects shuffled, and an even one the schemas
    /// too. A shuffled task is searched as a large one would be: see
    /// [`crate::Options::many_children`].
    pub order: u64,
}

impl Variant {
    pub fn as_given(task: usize) -> Self {
        Self { task, order: 0 }
    }

    pub fn shuffles_schemas(self) -> bool {
        self.order > 0 && self.order.is_multiple_of(2)
    }
}

/// A variant's task, in which ties between subgoals fall otherwise.
pub(super) struct Shuffled {
    pub part: Part,
    /// The place that each of its schemas has in the task as given.
    schemas: Vec<u32>,
}

/// What is known of whether a task has a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solvable {
    Yes,
    /// It is proved that there is none, or a long search found none. Such a task is left out, until
    /// some draft solves it after all.
    Doubtful,
    NotLookedAt,
}

/// Its objects, facts and goals together.
pub(super) fn size_of_task(task: &Task) -> usize {
    let facts = task.facts.iter().map(|(p, rows)| rows.len() / task.arities[p.index()].max(1));
    task.objects + facts.sum::<usize>() + task.goals.len()
}

pub(super) struct Exercise {
    pub task: Task,
    costs: Costs,
    pub size: usize,
    pub solvable: Solvable,
    /// Whether it may be unlike any real task, so that no sketch need solve it.
    pub is_made_up: bool,
    /// The cost of the plan that examples were taken from.
    pub teacher_cost: Option<u128>,
    pub difficulty: Option<Difficulty>,
    /// The least with which any draft has solved it.
    pub least_work: Option<usize>,
}

/// What a learner is given.
#[derive(Clone)]
pub struct Training {
    /// At least one. The first one's schemas are taken for the domain's.
    pub tasks: Vec<(Task, Costs)>,
    /// One more, which shows how drafts do on a large task. It need have no plan.
    pub probe: Option<(Task, Costs)>,
    /// The costs in a cut, which cannot depend on an action's arguments.
    pub typical_costs: Costs,
    pub symbols: Symbols,
}

pub(super) struct Curriculum {
    /// Tasks are known by their places here. The given ones come first.
    pub exercises: Vec<Exercise>,
    pub given: usize,
    pub probe: Option<usize>,
    pub symbols: Symbols,
    typical_costs: Costs,
}

impl Curriculum {
    pub fn new(Training { tasks, probe, typical_costs, symbols }: Training) -> Self {
        let mut all =
            Self { exercises: Vec::new(), given: tasks.len(), probe: None, symbols, typical_costs };
        tasks.into_iter().for_each(|(task, costs)| _ = all.add(task, costs));
        all.probe = probe.map(|(task, costs)| all.add(task, costs));
        all
    }

    fn add(&mut self, task: Task, costs: Costs) -> usize {
        let size = size_of_task(&task);
        self.exercises.push(Exercise {
            task,
            costs,
            size,
            solvable: Solvable::NotLookedAt,
            is_made_up: false,
            teacher_cost: None,
            difficulty: None,
            least_work: None,
        });
        self.exercises.len() - 1
    }

    fn is_within(&self, task: usize, [objects, goals]: [usize; 2]) -> bool {
        let task = &self.exercises[task].task;
        task.objects <= objects && task.goals.len() <= goals
    }

    pub fn is_small(&self, task: usize) -> bool {
        self.is_within(task, SMALL)
    }

    pub fn is_target(&self, task: usize) -> bool {
        task < self.given && !self.is_within(task, TARGET)
    }

    /// The tasks that pass a test, from the smallest. The probe is not among them.
    pub fn by_size(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let tasks =
            (0..self.exercises.len()).filter(|&task| Some(task) != self.probe && test(task));
        let mut tasks = Vec::from_iter(tasks);
        tasks.sort_by_key(|&task| self.exercises[task].size);
        tasks
    }

    pub fn probe_run(&self) -> Option<Variant> {
        self.probe.map(|task| Variant { task, order: 1 })
    }

    pub fn is_left_out(&self, task: usize) -> bool {
        self.exercises[task].solvable == Solvable::Doubtful
    }

    pub fn shuffled(&self, variant: Variant) -> Shuffled {
        let (task, random) = (&self.exercises[variant.task].task, &mut Random::new(variant.order));
        let mut objects = Vec::from_iter(0..task.objects as ObjectId);
        let mut schemas = Vec::from_iter(0..task.schemas.len() as u32);
        if variant.order > 0 {
            random.shuffle(&mut objects[self.symbols.constants..]);
        }
        let mut part = Part::new(task, objects, task.facts.clone(), task.goals.clone());
        if variant.shuffles_schemas() {
            random.shuffle(&mut schemas);
            part.task.schemas =
                schemas.iter().map(|&s| part.task.schemas[s as usize].clone()).collect();
        }
        Shuffled { part, schemas }
    }

    pub fn cost<'a>(
        &self,
        task: usize,
        variant: &Shuffled,
        plan: impl Iterator<Item = &'a ActionLabel>,
    ) -> u128 {
        let cost = |action: &ActionLabel| {
            let mut action = variant.part.in_whole(action);
            action[0] = variant.schemas[action[0] as usize];
            self.exercises[task].costs.of(&action)
        };
        plan.map(cost).sum()
    }

    /// Searches for a plan of each of these tasks that has not been looked at. Unless it
    /// `gives_up`, a search that runs out of work decides nothing.
    pub fn look_at(
        &mut self,
        tasks: &[usize],
        effort: usize,
        gives_up: bool,
        scheduler: Scheduler,
    ) -> Result<()> {
        let mut tasks = tasks.to_vec();
        tasks.retain(|&task| self.exercises[task].solvable == Solvable::NotLookedAt);
        let verdicts = scheduler.map(&tasks, |&task, monitor| {
            Ok(monitor
                .within(effort, || best_first(&self.exercises[task].task, monitor))?
                .map(|plan| plan.is_some()))
        })?;
        for (task, has_plan) in tasks.into_iter().zip(verdicts) {
            self.exercises[task].solvable = match has_plan {
                Some(true) => Solvable::Yes,
                None if !gives_up => Solvable::NotLookedAt,
                _ => Solvable::Doubtful,
            };
        }
        Ok(())
    }

    /// Adds a cut, which has a plan, and gives its number.
    pub fn add_cut(&mut self, cut: Task) -> usize {
        let task = self.add(cut, self.typical_costs.clone());
        self.exercises[task].solvable = Solvable::Yes;
        task
    }

    pub fn add_made_up(&mut self, task: Task, solvable: Solvable) -> usize {
        let task = self.add(task, self.typical_costs.clone());
        (self.exercises[task].is_made_up, self.exercises[task].solvable) = (true, solvable);
        task
    }

    /// Tries to cut a task with each of these numbers of goals out of a given one.
    pub fn cut(
        &mut self,
        source: usize,
        counts: &[usize],
        seed: u64,
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let (task, monitor): (_, &Monitor) = (&self.exercises[source].task, scheduler.monitor);
        let survey = &Survey::new(task, self.symbols.constants, monitor)?;
        let site = Site { survey, goals: &Vec::from_iter(0..task.goals.len()), start: &[] };
        let cuts = site.cuts(counts, seed, scheduler)?;
        if self.probe.is_none() && self.is_target(source) && !cuts.is_empty() {
            let probe = site.large_cut(PROBE_GOALS, &mut Random::new(seed), monitor)?;
            self.probe = probe.map(|task| self.add(task, self.typical_costs.clone()));
        }
        Ok(cuts.into_iter().map(|cut| self.add_cut(cut)).collect())
    }
}
