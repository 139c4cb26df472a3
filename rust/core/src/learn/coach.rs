//! Chooses the runs that new examples are taken from.

use super::curriculum::Variant;
use super::draft::{Draft, sketch};
use super::lessons::Lessons;
use super::lineage::{Lineage, served};
use super::trials::Trials;
use super::zeal::Zeal;
use crate::support::{Random, Result, Scheduler};

const MOST_EXAMPLES: usize = 1_500;
/// Of the runs that went wrong, one on the smallest so many tasks is likely to be chosen.
const SMALLEST: usize = 6;
/// So many hard tasks are cut down, while fewer of the given ones than this are easy for the
/// teacher, or the draft fails on hard ones only.
const FEWEST_EASY: usize = 8;
const MOST_SHRUNK: usize = 6;

#[derive(Default)]
pub(super) struct Coach {
    /// The runs that it has chosen so far.
    turns: usize,
    shrunk: Vec<usize>,
}

impl Coach {
    /// Adds examples from runs of the lineages' drafts, if possible from ones that went wrong.
    pub fn correct(
        &mut self,
        (lineages, zeal): (&mut [Lineage], Zeal),
        (trials, lessons): (&Trials, &mut Lessons),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<()> {
        if lessons.evidence.rows.len() >= MOST_EXAMPLES {
            return Ok(());
        }
        let has_teacher = |task: usize| trials.curriculum.exercises[task].teacher_cost.is_some();
        let (tasks, mut runs) = (trials.curriculum.by_size(has_teacher), Vec::new());
        let turns = self.turns..self.turns + lineages.len();
        self.turns = turns.end;
        let pupils = Vec::from_iter(turns.map(|turn| served(lineages, turn, zeal)));
        for Lineage { current, .. } in pupils.iter().map(|&pupil| &lineages[pupil]) {
            let task = tasks[random.below(tasks.len()).max(random.below(tasks.len()))];
            let any = vec![Variant { task, order: random.seed() | 1 }];
            let worst = [
                trials.failed(current),
                trials.wide(current),
                trials.unguided(current),
                trials.second_passes(current),
                any,
            ]
            .into_iter()
            .find(|runs| !runs.is_empty())
            .expect("one is there");
            let run = worst[random.below(worst.len()).min(random.below(worst.len().min(SMALLEST)))];
            let order = if runs.contains(&(current, run)) { random.seed() | 1 } else { run.order };
            runs.push((current, Variant { order, ..run }));
        }
        let faults = lessons.correct(&runs, (trials, random.seed()), scheduler)?;
        for (pupil, faults) in pupils.into_iter().zip(faults) {
            faults.into_iter().for_each(|key| lineages[pupil].emphasize(key));
        }
        Ok(())
    }

    /// A task that is too hard for the teacher shows that a draft fails, but not what it should
    /// have done. So this adds cuts of one on which the draft fails too, and gives them.
    pub fn shrink(
        &mut self,
        draft: &Draft,
        (trials, lessons): (&mut Trials, &mut Lessons),
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<Vec<usize>> {
        let (given, exercises) = (trials.curriculum.given, &trials.curriculum.exercises);
        let is_easy = |task: usize| exercises[task].difficulty.is_some_and(|each| each.is_low());
        let mut failed = trials.failed(draft);
        let has_easy_fault = failed.iter().any(|run| is_easy(run.task));
        failed.retain(|&Variant { task, order }| {
            order == 0 && task < given && !is_easy(task) && !self.shrunk.contains(&task)
        });
        if failed.is_empty()
            || self.shrunk.len() == MOST_SHRUNK
            || has_easy_fault && (0..given).filter(|&task| is_easy(task)).count() >= FEWEST_EASY
        {
            return Ok(Vec::new());
        }
        let run = failed[random.below(failed.len())];
        let sketch = sketch(draft, &trials.pool);
        self.shrunk.push(run.task);
        let segments = trials.runner().run(&sketch, run, None, scheduler.monitor)?.outcome.segments;
        let cuts = lessons.cut_near_fault((draft, run, &segments), trials, random, scheduler)?;
        lessons.study(&cuts, (1, cuts.len()), trials, scheduler)?;
        Ok(cuts)
    }
}
