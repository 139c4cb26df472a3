//! The learner.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use siwr_core::learn::{
    self, Clause, Draft, DraftRule, Preferences, Search, Symbols, Test, Trial, Variant,
};
use siwr_core::{Ending, Limits, Monitor, Outcome, Progress, Result, Scheduler, VariantArray};

use crate::callbacks::Callbacks;
use crate::sketch::{PlainSketch, plain_sketch};
use crate::task::{list, task};

/// A feature's number and a test's. Python only hands them back.
type PlainClause = (u32, usize);
type PlainDraft = Vec<(PlainClause, Vec<PlainClause>)>;
/// The draft, the task, the order, the width and the effort.
type PlainTrial = (PlainDraft, usize, u64, usize, usize);
/// The start, the preferences, the beam, the number of answers and the seed.
type PlainSearch = (PlainDraft, [f32; 5], usize, usize, u64);

fn draft(steps: PlainDraft) -> Draft {
    let clause = |(feature, test): PlainClause| Clause { feature, test: Test::VARIANTS[test] };
    let step = |(aim, guards): (_, Vec<_>)| DraftRule {
        aim: clause(aim),
        guards: guards.into_iter().map(clause).collect(),
    };
    steps.into_iter().map(step).collect()
}

fn plain_draft(draft: Draft) -> PlainDraft {
    let number =
        |test| Test::VARIANTS.iter().position(|&each| each == test).expect("all are listed");
    let clause = |Clause { feature, test }| (feature, number(test));
    draft
        .into_iter()
        .map(|step| (clause(step.aim), step.guards.into_iter().map(clause).collect()))
        .collect()
}

#[pyfunction]
pub fn goal_counter_draft() -> PlainDraft {
    plain_draft(learn::goal_counter())
}

fn trial((steps, task, order, width, effort): PlainTrial) -> Trial {
    Trial { draft: draft(steps), variant: Variant { task, order }, width, effort }
}

fn search(
    (start, [wide, progress, merit, nearness, complexity], beam, answers, seed): PlainSearch,
) -> Search {
    let preferences = Preferences { wide, progress, merit, nearness, complexity };
    Search { start: draft(start), preferences, beam, answers, seed }
}

fn each<A, B>(items: Vec<A>, convert: impl Fn(A) -> B) -> Vec<B> {
    items.into_iter().map(convert).collect()
}

#[derive(IntoPyObject)]
pub struct TrialOutcome {
    status: &'static str,
    work: usize,
    steps: usize,
    subproblems: usize,
    width: usize,
    /// The subproblems that IW(1) did not solve.
    wide: usize,
    /// The feature values at the end.
    values: Vec<u64>,
}

impl From<(Outcome, usize)> for TrialOutcome {
    fn from((Outcome { ending, initial_values, segments, .. }, work): (Outcome, usize)) -> Self {
        let last_values = segments.last().map(|segment| segment.values.clone());
        Self {
            status: match ending {
                Ending::Solved => "solved",
                Ending::Stopped(_) => "out_of_work",
                _ => "stuck",
            },
            work,
            steps: segments.iter().map(|segment| segment.actions.len()).sum(),
            subproblems: segments.len(),
            width: segments.iter().map(|segment| segment.width).max().unwrap_or(0),
            wide: segments.iter().filter(|segment| segment.width > 1).count(),
            values: last_values.or(initial_values).unwrap_or_default(),
        }
    }
}

#[pyclass(module = "siwr._core")]
pub struct Learner {
    core: learn::Learner,
    threads: usize,
    /// Raises an exception when a limit is reached, and else gives the bytes that may be added.
    check: Callbacks,
    /// The counted work of all calls so far.
    #[pyo3(get)]
    work: usize,
}

impl Learner {
    fn watched<T: Send>(
        &mut self,
        py: Python,
        step: impl FnOnce(&mut learn::Learner, Scheduler) -> Result<T> + Send,
    ) -> PyResult<T> {
        let Self { core, threads, check, work } = self;
        let poll = || check.call(|c| c.py().check_signals().and_then(|()| c.call0()?.extract()));
        let answer = py.detach(|| {
            let hook = |_: &Progress| poll().map(drop);
            let limits = Limits { memory: Some(poll()?), hook: Some(&hook), ..Limits::default() };
            let monitor = &Monitor::new(limits);
            let answer = step(core, Scheduler { threads: *threads, monitor });
            *work += monitor.work();
            answer
        });
        // Memory is the one limit that the core watches by itself.
        check.take_exception().map_or_else(|| answer.map_err(|_| PyMemoryError::new_err(())), Err)
    }
}

#[pymethods]
impl Learner {
    #[new]
    fn new(
        tasks: &Bound<PyAny>,
        symbols: (usize, usize),
        width: usize,
        threads: usize,
        check: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let (predicates, constants) = symbols;
        Ok(Self {
            core: learn::Learner::new(list(tasks, task)?, Symbols { predicates, constants }, width),
            threads,
            check: Callbacks::new(check, false),
            work: 0,
        })
    }

    fn sizes(&self) -> (usize, f32, usize) {
        self.core.sizes()
    }

    fn task_size(&self, task: usize) -> [usize; 3] {
        self.core.task_size(task)
    }

    fn solve(
        &mut self,
        py: Python,
        tasks: Vec<usize>,
        effort: usize,
    ) -> PyResult<Vec<Option<bool>>> {
        self.watched(py, |core, scheduler| core.solve(&tasks, effort, scheduler))
    }

    fn shrink(&mut self, py: Python, wishes: Vec<(usize, usize, u64)>) -> PyResult<Vec<usize>> {
        self.watched(py, |core, scheduler| core.shrink(&wishes, scheduler))
    }

    fn study(
        &mut self,
        py: Python,
        variants: Vec<(usize, u64)>,
        count: usize,
        weight: f32,
    ) -> PyResult<Vec<bool>> {
        let variants = each(variants, |(task, order)| Variant { task, order });
        self.watched(py, |core, scheduler| core.study(&variants, count, weight, scheduler))
    }

    fn correct(
        &mut self,
        py: Python,
        trials: Vec<PlainTrial>,
        weights: [f32; 2],
        seed: u64,
    ) -> PyResult<Vec<usize>> {
        self.watched(py, |core, scheduler| {
            core.correct(&each(trials, trial), weights, seed, scheduler)
        })
    }

    fn grow_pool(
        &mut self,
        py: Python,
        size: usize,
        drafts: Vec<PlainDraft>,
        seed: u64,
    ) -> PyResult<()> {
        self.watched(py, |core, scheduler| {
            core.grow_pool(size, &each(drafts, draft), seed, scheduler)
        })
    }

    fn select(&mut self, py: Python, searches: Vec<PlainSearch>) -> PyResult<Vec<Vec<PlainDraft>>> {
        let found =
            self.watched(py, |core, scheduler| core.select(&each(searches, search), scheduler))?;
        Ok(each(found, |drafts| each(drafts, plain_draft)))
    }

    fn assess(&mut self, py: Python, drafts: Vec<PlainDraft>) -> PyResult<Vec<(u32, f32)>> {
        self.watched(py, |core, scheduler| core.assess(&each(drafts, draft), scheduler))
    }

    fn try_out(&mut self, py: Python, trials: Vec<PlainTrial>) -> PyResult<Vec<TrialOutcome>> {
        let runs =
            self.watched(py, |core, scheduler| core.try_out(&each(trials, trial), scheduler))?;
        Ok(each(runs, TrialOutcome::from))
    }

    fn sketch(&self, steps: PlainDraft) -> PlainSketch {
        plain_sketch(self.core.sketch(&draft(steps)))
    }
}
