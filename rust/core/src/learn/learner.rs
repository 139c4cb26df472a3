//! The loop of examples, drafts and counterexamples, and when it ends.

use indexmap::IndexSet;

use super::curriculum::{Curriculum, Training, Variant};
use super::draft::{Draft, sketch};
use super::exams::Examiner;
use super::lessons::Lessons;
use super::proposals::{Brief, Proposer};
use super::selection::share_missed;
use super::trials::{Record, Run, Trials};
use crate::sketch::Sketch;
use crate::support::{Random, Result, Scheduler};
use crate::width::Segment;

/// It stops after so many rounds without a better draft: if nothing much is left to gain, if the
/// best draft is slow or its plans are dear, if far more so, and if it fails somewhere.
const PATIENCE: [usize; 4] = [1, 2, 6, 10];
/// Plans are dear, and far dearer, above these multiples of what best-first search's cost.
const DEAR: [f32; 2] = [1.15, 1.3];
/// A draft is slow, and far slower, if it needs more work than this for each step.
const SLOW: [usize; 2] = [3_000, 9_000];
/// A draft whose mark is better by less does not count as better.
const REAL_GAIN: f32 = 0.25;
/// It also stops after so much work: if the best draft fails nowhere, and otherwise.
const MOST_WORK: [usize; 2] = [1_000_000_000, 3_000_000_000];
/// Wider searches are slow, so they are allowed only after so many rounds, or so many without a
/// gain.
const NARROW_ROUNDS: [usize; 2] = [12, 4];
/// How often in a round a draft from a ladder is corrected, if it misses less than this share of
/// the examples.
const CLIMBS: usize = 4;
const HOPEFUL: f32 = 0.06;
const MOST_EFFORT: usize = 4;
const MOST_EXAMPLES: usize = 1_500;
/// The work that best-first search gets to show that a task has a plan: a second's worth.
const SOLVING_EFFORT: usize = 40_000_000;
/// So often, a large task on which the best draft fails sends learning back to work.
const MOST_RELAPSES: usize = 6;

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
    proposer: Proposer,
    /// `None` until the first examples are made.
    examiner: Option<Examiner>,
    champion: Draft,
    random: Random,
    rounds: usize,
    stale_rounds: usize,
    relapses: usize,
    work: usize,
}

impl Learner {
    /// `width` is the greatest that a sketch may need.
    pub fn new(training: Training, width: usize, seed: u64) -> Self {
        Self {
            trials: Trials::new(Curriculum::new(training), width.min(1)),
            lessons: Lessons { width, ..Lessons::default() },
            proposer: Proposer::new(),
            examiner: None,
            champion: Draft::goal_counter(),
            random: Random::new(seed),
            rounds: 0,
            stale_rounds: 0,
            relapses: 0,
            work: 0,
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
        let leaders = self.round(scheduler)?;
        self.work += scheduler.monitor.work() - before;
        let is_faulty = self.is_faulty(scheduler)?;
        if is_faulty
            && self.trials.width < self.lessons.width
            && (self.rounds >= NARROW_ROUNDS[0] || self.stale_rounds >= NARROW_ROUNDS[1])
        {
            self.trials.widen(self.lessons.width);
            self.stale_rounds = 0;
        }
        let excess = DEAR.iter().filter(|&&multiple| self.cost_ratio() > multiple).count();
        let slowness = SLOW.iter().filter(|&&work| self.work_per_step() > work).count();
        let patience = PATIENCE[if is_faulty { 3 } else { excess.max(slowness) }];
        let has_more =
            self.stale_rounds < patience && self.work < MOST_WORK[usize::from(is_faulty)];
        if has_more {
            let before = scheduler.monitor.work();
            self.correct(leaders, (is_faulty, slowness), scheduler)?;
            self.work += scheduler.monitor.work() - before;
        }
        Ok(has_more)
    }

    /// Gives the best draft of each search.
    fn round(&mut self, scheduler: Scheduler) -> Result<Vec<Draft>> {
        let Self { trials, lessons, champion, random, .. } = self;
        let (examiner, old) = (self.examiner.as_mut().expect("it has begun"), champion.clone());
        let is_sound = examiner.failures(champion, trials) == 0;
        let effort = (1 + self.stale_rounds / 2).min(MOST_EFFORT);
        let brief = Brief { champion, is_sound, effort };
        self.proposer.search_features(brief, (trials, lessons), random, scheduler)?;
        // Choosing rungs is quick, so each choice is corrected at once, while that changes it.
        let mut climbed = self.proposer.climb((&lessons.evidence, &trials.pool), scheduler)?;
        for _ in (0..CLIMBS).filter(|_| !is_sound) {
            let hopeful = Vec::from_iter(
                climbed
                    .iter()
                    .filter(|draft| share_missed(draft, &lessons.evidence) < HOPEFUL)
                    .cloned(),
            );
            examiner.quiz(&hopeful, trials, scheduler)?;
            let runs = hopeful.iter().flat_map(|draft| {
                trials.failed(draft).into_iter().take(3).map(move |run| (draft, run))
            });
            lessons.correct(&Vec::from_iter(runs), 0.0, (trials, random.seed()), scheduler)?;
            lessons.evidence.update(&trials.pool, scheduler)?;
            let again = self.proposer.climb((&lessons.evidence, &trials.pool), scheduler)?;
            if std::mem::replace(&mut climbed, again) == climbed {
                break;
            }
        }
        let (evidence, fresh) =
            (&lessons.evidence, climbed.get(random.below(2 * climbed.len())).cloned());
        let proposals = self.proposer.edit(
            (brief, fresh.unwrap_or_default()),
            (evidence, &trials.pool),
            random,
            scheduler,
        )?;
        let challengers = [climbed, proposals.concat()].concat();
        *champion = examiner.best(champion, &challengers, (trials, evidence), scheduler)?;
        // Only real runs show that a rule or a guard is needless.
        if *champion != old && examiner.failures(champion, trials) == 0 {
            *champion = examiner.best(
                champion,
                &champion.simplifications(),
                (trials, evidence),
                scheduler,
            )?;
        }
        let has_gained = examiner.beats(champion, &old, REAL_GAIN, (trials, evidence));
        self.stale_rounds = if has_gained { 0 } else { self.stale_rounds + 1 };
        self.rounds += 1;
        Ok(proposals.into_iter().map(|mut drafts| drafts.swap_remove(0)).collect())
    }

    /// Whether the champion needs a wide search, or fails on a task that has a plan.
    fn is_faulty(&mut self, scheduler: Scheduler) -> Result<bool> {
        for Variant { task, .. } in self.trials.failed(&self.champion) {
            self.trials.curriculum.look_at(&[task], SOLVING_EFFORT, true, scheduler)?;
            if !self.trials.curriculum.is_left_out(task) {
                return Ok(true);
            }
        }
        Ok(!self.trials.wide(&self.champion).is_empty())
    }

    /// On the largest task that it was timed on.
    fn work_per_step(&self) -> usize {
        let (records, exercises) =
            (self.trials.of(&self.champion), &self.trials.curriculum.exercises);
        let largest = records
            .iter()
            .filter(|(_, record)| record.is_timed())
            .max_by_key(|(run, _)| exercises[run.task].size);
        largest.map_or(0, |(_, record)| record.work_per_step())
    }

    /// The cost of its plans over that of the plans that it learned from.
    fn cost_ratio(&self) -> f32 {
        let records =
            self.trials.of(&self.champion).iter().filter(|(_, record)| record.is_solved());
        let costs = records.filter_map(|(run, record)| {
            Some([record.cost, self.trials.curriculum.exercises[run.task].teacher_cost?])
        });
        let [ours, theirs] =
            costs.fold([0; 2], |sums, costs| [sums[0] + costs[0], sums[1] + costs[1]]);
        ours as f32 / theirs.max(1) as f32
    }

    /// Adds examples from the runs of the champion and the `leaders` that went worst. If none went
    /// wrong, they come from runs on larger tasks as a rule, and from more for a slow champion.
    fn correct(
        &mut self,
        leaders: Vec<Draft>,
        (is_faulty, slowness): (bool, usize),
        scheduler: Scheduler,
    ) -> Result<()> {
        let Self { trials, lessons, random, .. } = self;
        if lessons.evidence.rows.len() >= MOST_EXAMPLES {
            return Ok(());
        }
        if is_faulty && self.rounds == NARROW_ROUNDS[1] {
            lessons.study_again(trials, random, scheduler)?;
        }
        let drafts: IndexSet<_> = [&self.champion].into_iter().chain(&leaders).collect();
        let tasks = trials
            .curriculum
            .by_size(|task| trials.curriculum.exercises[task].teacher_cost.is_some());
        let mut runs = Vec::new();
        for (place, draft) in drafts.into_iter().enumerate() {
            let any = (0..if place == 0 { 1 + 2 * slowness } else { 1 }).map(|_| Variant {
                task: tasks[random.below(tasks.len()).max(random.below(tasks.len()))],
                order: random.seed() | 1,
            });
            let any = any.collect();
            let worst = [trials.failed(draft), trials.wide(draft), any]
                .into_iter()
                .find(|runs| !runs.is_empty());
            runs.extend(
                worst
                    .into_iter()
                    .flatten()
                    .take(if place == 0 { 6 } else { 3 })
                    .map(|run| (draft, run)),
            );
        }
        lessons.correct(&runs, self.stale_rounds as f32 / 2.0, (trials, random.seed()), scheduler)
    }

    /// The sketch got no further on a given task than these segments. Tells whether smaller tasks
    /// show the same fault, so that more rounds may mend it.
    pub fn learn_from(
        &mut self,
        task: usize,
        segments: &[Segment],
        scheduler: Scheduler,
    ) -> Result<bool> {
        let Self { trials, lessons, champion, random, .. } = self;
        if self.relapses == MOST_RELAPSES || lessons.evidence.rows.is_empty() {
            return Ok(false);
        }
        self.relapses += 1;
        let cuts = lessons.cut_near_fault((champion, task, segments), trials, random, scheduler)?;
        let runs = Vec::from_iter(cuts.iter().map(|&task| (&*champion, Variant::as_given(task))));
        lessons.correct(&runs, 1.0, (trials, random.seed()), scheduler)?;
        self.examiner
            .iter_mut()
            .for_each(|examiner| examiner.add_to_quiz(runs.iter().map(|run| run.1), trials));
        self.stale_rounds = 0;
        Ok(!cuts.is_empty())
    }

    /// Like [`Self::improve`]. Once that is of no more use, it tries the sketch on the large tasks,
    /// and learns from the first on which it fails.
    pub fn advance(&mut self, scheduler: Scheduler) -> Result<bool> {
        if self.improve(scheduler)? {
            return Ok(true);
        }
        if !self.trials.failed(&self.champion).is_empty() {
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
        Ok(false)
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
