//! The loop of examples, drafts and counterexamples, and when it ends.

mod relapses;

use super::coach::Coach;
use super::curriculum::{Curriculum, Training, Variant};
use super::draft::{Draft, sketch};
use super::exams::{Examiner, Grade, Heat, MARGIN};
use super::lessons::Lessons;
use super::lineage::{Lineage, rest_in_turn};
use super::patience::Flaw;
use super::polish::{polish, secure};
use super::proposals::{Brief, LINEAGES, Proposer, WIDE_LINEAGES};
use super::trials::{Record, Trials};
use super::zeal::{QUICK_ROUNDS, Zeal};
use crate::sketch::Sketch;
use crate::support::{Random, Result, Scheduler};

/// A draft whose mark is better by less does not count as better.
const REAL_GAIN: f32 = 0.5;

/// Wider searches are slow, so they are allowed only after so much work without a gain, or in all.
const NARROW_WORK: [usize; 2] = [400_000_000, 800_000_000];
/// It is this much while the best draft fails most runs, since failed runs hardly tell drafts apart.
const HOPELESS_WORK: usize = 100_000_000;
/// A round counts as at least so much work, or tiny tasks would get thousands of rounds.
const ROUND_WORK: usize = 3_000_000;
/// The search for features gets one part in so many of the work.
const FEATURE_SHARE: usize = 4;
/// The same for counterexamples, which are taken at most so often in a round.
const TEACHING_SHARE: usize = 3;
const MOST_CORRECTIONS: usize = 3;
const MOST_EFFORT: usize = 3;
/// The work that best-first search gets to show that a task has a plan: a second's worth.
const SOLVING_EFFORT: usize = 40_000_000;

/// How far learning has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Standing {
    pub rounds: usize,
    pub examples: usize,
    pub features: usize,
    /// Of the best draft: its rules, the given tasks that it has solved, and a measure of how much
    /// it fails on the small tasks, which is 0 for not at all.
    pub rules: usize,
    pub solved: usize,
    pub failures: usize,
}

/// How the best draft does on a given task.
pub struct Verdict<'a> {
    /// `None` if it was not tried there.
    pub record: Option<&'a Record>,
    /// Whether the task seems to have no plan.
    pub is_left_out: bool,
}

/// Between any two calls, and after one was stopped, it has the best sketch so far.
pub struct Learner {
    trials: Trials,
    lessons: Lessons,
    coach: Coach,
    proposer: Proposer,
    /// `None` until the first examples are made.
    examiner: Option<Examiner>,
    lineages: Vec<Lineage>,
    champion: Draft,
    /// The last champion that could not be polished any further.
    polished: Draft,
    random: Random,
    zeal: Zeal,
    rounds: usize,
    stale_rounds: usize,
    relapses: usize,
    work: usize,
    work_on_features: usize,
    work_on_examples: usize,
    work_at_gain: usize,
}

impl Learner {
    /// `width` is the greatest that a sketch may need.
    pub fn new(training: Training, width: usize, seed: u64) -> Self {
        Self {
            trials: Trials::new(Curriculum::new(training), width.min(1)),
            lessons: Lessons { width, ..Lessons::default() },
            coach: Coach::default(),
            proposer: Proposer::default(),
            examiner: None,
            lineages: LINEAGES.map(Lineage::from).into(),
            champion: Draft::goal_counter(),
            polished: Draft::default(),
            random: Random::new(seed),
            zeal: Zeal::LEAST,
            rounds: 0,
            stale_rounds: 0,
            relapses: 0,
            work: 0,
            work_on_features: 0,
            work_on_examples: 0,
            work_at_gain: 0,
        }
    }

    pub fn sketch(&self) -> Sketch {
        sketch(&self.champion, &self.trials.pool)
    }

    /// The greatest k of IW(k) that the sketch needs on the small tasks.
    pub fn width(&self) -> usize {
        if self.trials.wide(&self.champion).is_empty() {
            self.trials.width.min(1)
        } else {
            self.trials.width
        }
    }

    pub fn standing(&self) -> Standing {
        Standing {
            rounds: self.rounds,
            examples: self.lessons.evidence.rows.len(),
            features: self.trials.pool.len(),
            rules: self.champion.rules.len(),
            solved: self
                .verdicts()
                .filter(|verdict| verdict.record.is_some_and(Record::is_solved))
                .count(),
            failures: self
                .examiner
                .as_ref()
                .map_or(usize::MAX, |e| e.failures(&self.champion, &self.trials)),
        }
    }

    pub fn verdicts(&self) -> impl Iterator<Item = Verdict<'_>> {
        let Trials { curriculum, .. } = &self.trials;
        (0..curriculum.given).map(|task| Verdict {
            record: self.trials.of(&self.champion).get(&Variant::as_given(task)),
            is_left_out: curriculum.is_left_out(task),
        })
    }

    /// Makes the first examples, or goes through one round. Tells whether another would be of use.
    pub fn improve(&mut self, scheduler: Scheduler) -> Result<bool> {
        let before = scheduler.monitor.work();
        if self.examiner.is_none() {
            self.lessons.begin(&mut self.trials, &mut self.random, scheduler)?;
            self.examiner = Some(Examiner::new(&self.trials, &mut self.random));
            return Ok(!self.lessons.evidence.rows.is_empty());
        }
        if self.lessons.evidence.rows.is_empty() {
            return Ok(false);
        }
        self.round(scheduler)?;
        self.work += ROUND_WORK.max(scheduler.monitor.work() - before);
        let is_faulty = self.is_faulty(scheduler)?;
        if is_faulty && self.is_too_narrow() {
            self.trials.widen(self.lessons.width);
            (self.stale_rounds, self.work_at_gain) = (0, self.work);
            self.lineages.splice(..WIDE_LINEAGES.len(), WIDE_LINEAGES.map(Lineage::from));
        }

        let grade = self.examiner.as_ref().map(|each| each.grade(&self.champion, &self.trials));
        let flaw = match grade.filter(|_| !is_faulty) {
            Some(Grade::Passes) => Flaw::of(&self.champion, &self.trials),
            Some(_) => Flaw::Grave,
            None => Flaw::Fault,
        };
        self.zeal = Zeal::new(&self.champion, flaw, self.rounds, &self.trials);
        let has_more =
            flaw.is_worth_more(self.stale_rounds, self.work - self.work_at_gain, self.work);
        if has_more {
            self.teach(scheduler)?;
        } else if let Self { examiner: Some(examiner), champion, trials, lessons, random, .. } =
            self
        {
            *champion = secure(champion, examiner, (trials, lessons), random, scheduler)?;
        }
        Ok(has_more)
    }

    fn round(&mut self, scheduler: Scheduler) -> Result<()> {
        let Self { trials, lessons, lineages, champion, random, .. } = self;
        let (examiner, old) = (self.examiner.as_mut().expect("it has begun"), champion.clone());
        (examiner.work, examiner.is_wary) = (self.work, self.zeal.is_wary());
        let start = scheduler.monitor.work();
        let is_ahead = self.zeal.is_focused() && !examiner.fails_most(champion, trials);
        rest_in_turn(lineages, |draft| is_ahead && examiner.fails_most(draft, trials), self.rounds);
        let is_sound = |each: &Lineage| examiner.failures(&each.current, trials) == 0;
        let (are_sound, zeal) = (&Vec::from_iter(lineages.iter().map(is_sound)), self.zeal);
        let brief = Brief { lineages, are_sound, zeal };
        lessons.evidence.update(&trials.pool, scheduler)?;
        if self.rounds < 2 || FEATURE_SHARE * self.work_on_features <= self.work {
            let (effort, before) =
                ((1 + self.stale_rounds / 16).min(MOST_EFFORT), scheduler.monitor.work());
            self.proposer.search_features((brief, effort), (trials, lessons), random, scheduler)?;
            self.work_on_features += scheduler.monitor.work() - before;
        }
        let edits = self.proposer.edits(brief, (lessons, trials), random, scheduler)?;
        let heats = lineages
            .iter()
            .zip(edits)
            .map(|(each, drafts)| Heat { parent: &each.current, drafts, zeal: each.zeal(zeal) })
            .collect();
        let winners = examiner.winners(heats, trials, random, scheduler)?;
        let pairs = winners.iter().zip(lineages.iter().map(|lineage| lineage.best.as_ref()));
        examiner.quiz(&Vec::from_iter(pairs), trials, scheduler)?;
        let challengers =
            Vec::from_iter(winners.iter().filter(|draft| !draft.rules.is_empty()).cloned());
        *champion = examiner.best(champion, &challengers, (trials, random), scheduler)?;
        for (lineage, winner) in lineages.iter_mut().zip(winners).filter(|each| !each.0.rests) {
            let is_best = lineage
                .best
                .as_ref()
                .is_none_or(|best| examiner.beats(&winner, best, MARGIN, trials));
            lineage.move_to(winner, is_best);
            lineage.renew(champion, zeal.breadth > 1 && *champion != old, random);
        }
        self.stale_rounds += 1;
        if examiner.beats(champion, &old, REAL_GAIN, trials) {
            (self.stale_rounds, self.work_at_gain) =
                (0, self.work + scheduler.monitor.work() - start);
        }
        if self.stale_rounds > 0
            && *champion != self.polished
            && (self.zeal.is_focused() || examiner.grade(champion, trials) > Grade::Fails)
        {
            *champion = polish(champion, examiner, (trials, lessons), random, scheduler)?;
            self.polished = champion.clone();
        }
        self.rounds += 1;
        Ok(())
    }

    /// Whether it is time to allow wider searches.
    fn is_too_narrow(&self) -> bool {
        let is_hopeless =
            self.examiner.as_ref().is_some_and(|e| e.fails_most(&self.champion, &self.trials));
        let patience = if is_hopeless { HOPELESS_WORK } else { NARROW_WORK[0] };
        self.trials.width < self.lessons.width
            && (self.work - self.work_at_gain > patience || self.work > NARROW_WORK[1])
    }

    /// Whether the champion needs a wide search, or fails on a task that has a plan.
    fn is_faulty(&mut self, scheduler: Scheduler) -> Result<bool> {
        let failed = self.trials.failed(&self.champion).into_iter().map(|run| run.task);
        let (made_up, failed): (Vec<_>, Vec<_>) =
            failed.partition(|&task| self.trials.curriculum.exercises[task].is_made_up);
        // One that no draft has solved by now may have been made up without a plan.
        if self.zeal.is_wary() {
            self.trials.curriculum.look_at(&made_up, SOLVING_EFFORT / 4, true, scheduler)?;
        }
        if failed.len() > 4 {
            return Ok(true);
        }
        for task in failed {
            self.trials.curriculum.look_at(&[task], SOLVING_EFFORT, true, scheduler)?;
            if !self.trials.curriculum.is_left_out(task) {
                return Ok(true);
            }
        }
        Ok(!self.trials.wide(&self.champion).is_empty())
    }

    /// Adds examples, as far as their share of the work allows.
    fn teach(&mut self, scheduler: Scheduler) -> Result<()> {
        let Self { trials, lessons, lineages, coach, champion, random, zeal, .. } = self;
        for _ in 0..MOST_CORRECTIONS {
            if TEACHING_SHARE * self.work_on_examples > self.work {
                break;
            }
            let before = scheduler.monitor.work();
            if let Some(examiner) = self.examiner.as_mut().filter(|_| self.rounds >= QUICK_ROUNDS) {
                let cuts = coach.shrink(champion, (trials, lessons), random, scheduler)?;
                examiner.add_to_quiz(cuts.into_iter().map(Variant::as_given), trials);
            }
            coach.correct((lineages, *zeal), (trials, lessons), random, scheduler)?;
            self.work_on_examples += scheduler.monitor.work() - before;
            self.work += scheduler.monitor.work() - before;
        }
        Ok(())
    }

    /// Tries the sketch on every given task, at the greatest width. If it `asks_why`, best-first
    /// search then tells which of those that it fails on have no plan.
    pub fn conclude(&mut self, asks_why: bool, scheduler: Scheduler) -> Result<()> {
        let Self { trials, champion, .. } = self;
        trials.widen(self.lessons.width);
        let mut tasks = trials.curriculum.by_size(|task| task < trials.curriculum.given);
        for tasks in tasks.chunks(2 * scheduler.threads) {
            trials.try_out(
                champion,
                &Vec::from_iter(tasks.iter().copied().map(Variant::as_given)),
                scheduler,
            )?;
        }
        tasks.retain(|_| asks_why);
        trials.curriculum.look_at(&tasks, SOLVING_EFFORT, true, scheduler)
    }
}
