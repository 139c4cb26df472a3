//! Gathers the examples: from plans, from the runs of drafts, and from where a large task stuck.

use super::curriculum::{Solvable, Variant};
use super::cuts::Site;
use super::draft::{Draft, sketch};
use super::evidence::Evidence;
use super::examples::Teacher;
use super::exams::spread;
use super::pool::Plans;
use super::trials::{Run, Runner, Trials};
use crate::lifted::LiftedModel;
use crate::support::{Monitor, Random, Result, Scheduler, mix, sorted_set};
use crate::task::{Survey, Task};
use crate::width::{Ending, Segment};

/// The work for the examples from one task. More would let larger tasks teach, and slow each round.
const TEACHING_EFFORT: usize = 30_000_000;
/// About so many examples come from plans at a time, of at most so many tasks.
const PLAN_EXAMPLES: usize = 160;
const TASKS_TO_STUDY: usize = 20;
/// The tasks that are studied side by side.
const GROUP: usize = 4;
/// The weight of an example, and the least of one where a run went wrong.
const WEIGHT: f32 = 0.6;
const FAULT_WEIGHT: f32 = 0.9;
/// With fewer small tasks than this, or none with so short a plan, cuts are made with these numbers
/// of goals. A draft that is half right solves no long task, and so looks no better than any other.
const FEWEST_SMALL: usize = 6;
const SHORT_PLAN: usize = 60;
const GOALS_OF_CUTS: [usize; 20] = [1, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9];
/// The same for the cuts around a state where a large task stuck, of which so many are kept.
const GOALS_NEAR_FAULT: [usize; 12] = [1, 1, 2, 2, 3, 3, 4, 4, 6, 6, 9, 12];
const CUTS_NEAR_FAULT: usize = 4;
/// The work that best-first search gets at the start, to show that a small task has no plan.
const PROVING_EFFORT: usize = 2_000_000;

#[derive(Default)]
pub(super) struct Lessons {
    pub evidence: Evidence,
    pub plans: Plans,
    /// The greatest width that a sketch may need.
    pub width: usize,
}

impl Lessons {
    fn teach<T>(
        &self,
        run: Variant,
        task: &Task,
        monitor: &Monitor,
        lesson: impl FnOnce(Teacher) -> Result<T>,
    ) -> Result<Option<T>> {
        let (key, width) = (mix(mix(run.task as u64) ^ run.order), self.width);
        monitor.within(TEACHING_EFFORT, || lesson(Teacher { task, key, width, monitor }))
    }

    /// Makes the first examples, from the small tasks or else from cuts.
    pub fn begin(
        &mut self,
        trials: &mut Trials,
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<()> {
        let given = trials.curriculum.by_size(|_| true);
        let small = trials.curriculum.by_size(|task| trials.curriculum.is_small(task));
        let mut smaller = &small[..small.len().min(16.max(4 * given.len() / 5))];
        let (chosen, mut studied) = (spread(smaller, TASKS_TO_STUDY), Vec::new());
        for group in chosen.chunks(GROUP) {
            let solved = self.study(group, (1, chosen.len()), trials, scheduler)?;
            studied.extend(&solved);
            let is_too_hard =
                |task: &&usize| !solved.contains(task) && !trials.curriculum.is_left_out(**task);
            // The rest would be too hard too, so more of the easy ones take their place.
            if group.iter().filter(|task| !is_too_hard(task)).count() <= group.len() / 4
                && is_too_hard(&&group[group.len() - 1])
            {
                smaller =
                    &smaller[..smaller.iter().position(|&task| task == group[0]).unwrap_or(0)];
                let easy =
                    Vec::from_iter(smaller.iter().copied().filter(|task| !chosen.contains(task)));
                let more = spread(&easy, TASKS_TO_STUDY - studied.len());
                studied.extend(self.study(&more, (1, chosen.len()), trials, scheduler)?);
                break;
            }
        }
        let steps = |&task: &usize| trials.curriculum.exercises[task].difficulty.map(|d| d.steps);
        if studied.len() >= FEWEST_SMALL
            && studied.iter().filter_map(steps).any(|steps| steps <= SHORT_PLAN)
        {
            return Ok(());
        }
        let others = Vec::from_iter(given.iter().copied().filter(|task| !studied.contains(task)));
        let sources = spread(if others.is_empty() { &given } else { &others }, 4);
        let mut cuts = Vec::new();
        for (place, &source) in sources.iter().enumerate() {
            let counts =
                Vec::from_iter(GOALS_OF_CUTS.into_iter().skip(place).step_by(sources.len()));
            cuts.extend(trials.curriculum.cut(source, &counts, random.seed(), scheduler)?);
        }
        if self.study(&cuts, (1, cuts.len()), trials, scheduler)?.is_empty() && studied.is_empty() {
            let larger = trials
                .curriculum
                .by_size(|task| !small.contains(&task) && !trials.curriculum.is_target(task));
            self.study(
                &larger[..larger.len().min(FEWEST_SMALL)],
                (1, FEWEST_SMALL),
                trials,
                scheduler,
            )?;
        }
        Ok(())
    }

    /// Adds examples along a plan for each task, in an odd `order`, and as many as each gets
    /// `among` so many. Gives the tasks that have a plan.
    pub fn study(
        &mut self,
        tasks: &[usize],
        (order, among): (u64, usize),
        trials: &mut Trials,
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let (curriculum, count) = (&mut trials.curriculum, (PLAN_EXAMPLES / among.max(1)).min(16));
        let taught = scheduler.map(tasks, |&task, monitor| {
            let (run, constants) = (Variant { task, order }, curriculum.symbols.constants);
            let shuffled = curriculum.shuffled(run);
            let taught = self
                .teach(run, &shuffled.part.task, monitor, |teacher| teacher.along_a_plan(count))?;
            let Some(((plan, difficulty), lessons)) = taught.flatten() else {
                return Ok(None);
            };
            let cost = curriculum.cost(task, &shuffled, plan.iter());
            Ok(Some((
                Plans::new(&shuffled.part.task, constants, &plan, monitor)?,
                cost,
                difficulty,
                lessons,
            )))
        })?;
        let mut studied = Vec::new();
        for (&task, (plans, cost, difficulty, lessons)) in
            tasks.iter().zip(taught).filter_map(|(t, each)| Some((t, each?)))
        {
            let exercise = &mut curriculum.exercises[task];
            (exercise.solvable, exercise.teacher_cost) = (Solvable::Yes, Some(cost));
            exercise.difficulty = Some(difficulty);
            self.plans.append(plans);
            lessons.into_iter().for_each(|(example, _)| self.evidence.add(example, WEIGHT));
            studied.push(task);
        }
        curriculum.look_at(tasks, PROVING_EFFORT, false, scheduler)?;
        Ok(studied)
    }

    /// Adds examples from these runs. Gives for each the keys of those where it went wrong.
    pub fn correct(
        &mut self,
        runs: &[(&Draft, Variant)],
        (trials, seed): (&Trials, u64),
        scheduler: Scheduler,
    ) -> Result<Vec<Vec<u64>>> {
        let runner = trials.runner();
        let taught = scheduler.map(runs, |&(draft, run), monitor| {
            let Run { task, outcome, record } =
                runner.run(&sketch(draft, runner.pool), run, None, monitor)?;
            let known = trials.curriculum.exercises[run.task].difficulty;
            // Needless subgoals are often what makes a search short, so speed comes first.
            let minds_cost = record.width < 2 && !record.takes_second_pass;
            let review = |teacher: Teacher| teacher.after_a_run(&outcome, known, minds_cost, seed);
            self.teach(run, &task, monitor, review)
        })?;
        let mut faults = vec![Vec::new(); runs.len()];
        for (lessons, faults) in taught.into_iter().zip(&mut faults) {
            for (example, is_fault) in lessons.into_iter().flatten() {
                faults.extend(is_fault.then_some(example.key));
                self.evidence.add(example, if is_fault { FAULT_WEIGHT } else { WEIGHT });
            }
        }
        Ok(faults)
    }

    /// A draft got no further on a large task than these segments. Adds cuts on which it fails too,
    /// and gives them. They are made where it stuck or, since that may be a dead end, earlier.
    pub fn cut_near_fault(
        &mut self,
        (draft, run, segments): (&Draft, Variant, &[Segment]),
        trials: &mut Trials,
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let (monitor, done, mut kept, mut goals) =
            (scheduler.monitor, segments.len(), Vec::new(), None);
        let task = trials.curriculum.shuffled(run).part.task;
        let is_probe = Some(run.task) == trials.curriculum.probe;
        let mut ends = sorted_set([0, done / 2, done.saturating_sub(3), done]);
        while let Some(end) = ends.pop().filter(|_| kept.len() < CUTS_NEAR_FAULT / 2) {
            let (curriculum, runner) = (&trials.curriculum, trials.runner());
            let mut model = LiftedModel::new(&task, monitor)?;
            model.take_all(segments[..end].iter().flat_map(|segment| &segment.actions))?;
            let goals = match &goals {
                Some(goals) => goals,
                None => goals.insert(model.open_goals()?),
            };
            let last = segments[done.saturating_sub(2)..]
                .iter()
                .filter_map(|segment| segment.actions.last());
            let start =
                sorted_set(last.filter(|_| end > done / 2).flat_map(|action| action[1..].to_vec()));
            let rest = model.rest()?;
            let site = Site {
                survey: &Survey::new(&rest, curriculum.symbols.constants, monitor)?,
                goals,
                start: &start,
            };
            let (cuts, sketch) = (
                site.cuts(&GOALS_NEAR_FAULT, random.seed(), scheduler)?,
                sketch(draft, runner.pool),
            );
            let failing = scheduler.map(&cuts, |cut, monitor| {
                let solves = |width| {
                    Ok(Runner { width, ..runner }.ending_on(cut, &sketch, monitor)?
                        == Ending::Solved)
                };
                // The probe may make no sense in its domain, so only a fault of width counts there.
                Ok(!solves(runner.width)? && (!is_probe || solves(2)?))
            })?;
            kept.extend(cuts.into_iter().zip(failing).filter(|each| each.1).map(|each| each.0));
        }
        kept.sort_by_key(|cut| cut.objects);
        let add = |cut| match is_probe {
            true => trials.curriculum.add_made_up(cut, Solvable::Yes),
            false => trials.curriculum.add_cut(cut),
        };
        let tasks = Vec::from_iter(kept.into_iter().take(CUTS_NEAR_FAULT).map(add));
        trials.try_out(
            draft,
            &Vec::from_iter(tasks.iter().copied().map(Variant::as_given)),
            scheduler,
        )?;
        Ok(tasks)
    }
}
