//! Tries a finished draft on large tasks, and takes learning up again where it fails there.

use super::Learner;
use crate::learn::curriculum::Variant;
use crate::learn::exams::Grade;
use crate::learn::lineage::mender;
use crate::learn::trials::{Run, Trials};
use crate::support::{Result, Scheduler};
use crate::width::Segment;

/// So often, a large task on which the best draft fails sends learning back to work.
const MOST_RELAPSES: usize = 6;
/// A finished draft runs on the probe in so many orders, and in more once it has had a relapse.
/// Each run gets so much work, or one part in so many of all so far.
const PROBE_ORDERS: [usize; 2] = [2, 8];
const PROBE_WORK: usize = 10_000_000;
const PROBE_SHARE: usize = 16;

impl Learner {
    /// The sketch got no further on a given task than these segments. Tells whether smaller tasks
    /// show the same fault, so that more rounds may mend it.
    pub fn learn_from(
        &mut self,
        task: usize,
        segments: &[Segment],
        scheduler: Scheduler,
    ) -> Result<bool> {
        self.relapse(Variant::as_given(task), segments, scheduler)
    }

    fn relapse(
        &mut self,
        run: Variant,
        segments: &[Segment],
        scheduler: Scheduler,
    ) -> Result<bool> {
        let Self { trials, lessons, lineages, examiner, champion, random, .. } = self;
        let may_go_on = self.relapses < MOST_RELAPSES && !lessons.evidence.rows.is_empty();
        let Some(examiner) = examiner.as_mut().filter(|_| may_go_on) else { return Ok(false) };
        self.relapses += 1;
        let cuts = lessons.cut_near_fault((champion, run, segments), trials, random, scheduler)?;
        let runs = Vec::from_iter(cuts.iter().map(|&task| (&*champion, Variant::as_given(task))));
        let mender = mender(lineages);
        let mender = &mut lineages[mender];
        mender.move_to(champion.clone(), true);
        let faults = lessons.correct(&runs, (trials, random.seed()), scheduler)?;
        faults.concat().into_iter().for_each(|key| mender.emphasize(key));
        examiner.add_to_quiz(runs.iter().map(|run| run.1), trials);
        self.stale_rounds = 0;
        Ok(!cuts.is_empty())
    }

    /// Like [`Self::improve`]. Once that is of no more use, it tries the sketch on the large tasks
    /// and on the probe, and learns from the first on which it fails.
    pub fn advance(&mut self, scheduler: Scheduler) -> Result<bool> {
        if self.improve(scheduler)? {
            return Ok(true);
        }
        let grade = self.examiner.as_ref().map(|each| each.grade(&self.champion, &self.trials));
        if grade.is_none_or(|grade| grade == Grade::Fails) {
            return Ok(false);
        }
        for task in self.trials.curriculum.by_size(|task| self.trials.curriculum.is_target(task)) {
            let run = Variant::as_given(task);
            let Run { outcome, record, .. } =
                self.trials.runner().run(&self.sketch(), run, None, scheduler.monitor)?;
            let is_solved = record.is_solved();
            self.trials.note(&self.champion, [(run, record)]);
            if !is_solved {
                return self.learn_from(task, &outcome.segments, scheduler);
            }
        }
        Ok(grade == Some(Grade::Passes) && self.finish_probe(scheduler)?)
    }

    /// A timed run is mostly cut short, and faults show at the end, once the near subgoals are used
    /// up. So a finished draft goes further, and learns from where IW(1) gets stuck.
    fn finish_probe(&mut self, scheduler: Scheduler) -> Result<bool> {
        let (Trials { curriculum, width, .. }, records) =
            (&self.trials, self.trials.of(&self.champion));
        let effort = PROBE_WORK.max(self.work / PROBE_SHARE);
        let is_in_reach =
            |run: &Variant| records.get(run).is_some_and(|r| r.may_end_within(effort));
        let Some(Variant { task, .. }) =
            curriculum.probe_run().filter(|run| *width == 1 && is_in_reach(run))
        else {
            return Ok(false);
        };
        let orders = 0..PROBE_ORDERS[usize::from(self.relapses > 0)];
        let runs = Vec::from_iter(orders.map(|_| Variant { task, order: self.random.seed() | 1 }));
        match self.trials.first_stuck(&self.champion, (&runs, effort), scheduler)? {
            Some((run, segments)) => self.relapse(run, &segments, scheduler),
            None => Ok(false),
        }
    }
}
