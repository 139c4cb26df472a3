//! Chooses among drafts by what SIW_R really does with them.
//!
//! The edits of a draft first meet in a *heat*: all take a few runs, and the better ones some more.
//! The winner takes the *quiz*, with a dozen or two tasks of all sizes. One that passes it, and
//! would be the best so far, takes the *exam*, with every task in several orders. What it fails
//! there joins the quiz.

use std::cmp::Reverse;

use indexmap::IndexSet;

use super::challenges::challenge;
use super::curriculum::Variant;
use super::draft::Draft;
use super::ranking::{complexity_loss, losses};
use super::trials::{FAILURE, Record, Sitting, Trials};
use super::zeal::Zeal;
use crate::support::{Random, Result, Scheduler};

/// The quiz has so many of the largest tasks, as many of middling size, and so many of all sizes.
const TIMED_TASKS: usize = 4;
const OTHER_TASKS: usize = 10;
/// The shuffled runs of an exam, and how many go at a time.
const EXAM_RUNS: usize = 140;
const PORTION: usize = 16;
/// An exam gets so much work, or that part of all so far: a draft that took long to find is the
/// likelier to fit by chance. Made-up tasks get as much, or more while they keep to their own part.
const EXAM_WORK: usize = 4_000_000;
const EXAM_SHARE: usize = 16;
const CHALLENGE_SHARE: usize = 3;
/// For each stage of a heat, the runs so far of each kind: those that the parent fails, and others.
const STAGES: [usize; 2] = [2, 5];
/// So many drafts go on to the second stage, and from there to the probe.
const SURVIVORS: usize = 4;
const FINALISTS: usize = 3;
/// A heat is to take about so much work. Where runs are dear it has fewer entrants, and at least so
/// many, since the work is then better spent on counterexamples.
const HEAT_WORK: usize = 4_000_000;
const FEWEST_ENTRANTS: usize = 3;
/// Below this much work one run is as quick as another.
const QUICK_RUN: usize = 150_000;
/// In a heat a draft loses this for each one that does better on the examples.
const SEEDING: f32 = 0.03;
/// A draft takes the quiz no further once it fails so much more than its rival.
const HANDICAP: usize = 3 * FAILURE;

/// A challenger's loss must be lower by so much.
pub(super) const MARGIN: f32 = 0.04;
/// It is tried on the probe unless its loss is higher by this much.
const MOST_TO_MAKE_UP: f32 = 1.0;

/// Safeguards may add so much to a loss, beside their complexity.
const PRICE_OF_SAFETY: f32 = 1.0;

/// At most `count` of the items, evenly spaced, with the first and the last.
pub(super) fn spread<T: Copy>(items: &[T], count: usize) -> Vec<T> {
    let count = count.min(items.len());
    (0..count).map(|place| items[place * (items.len() - 1) / (count - 1).max(1)]).collect()
}

/// How a draft does in the quiz.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grade {
    Fails,
    FailsMadeUpTask,
    Passes,
}

/// Edits of one draft.
pub(super) struct Heat<'a> {
    pub parent: &'a Draft,
    /// From the one that does best on the examples.
    pub drafts: Vec<Draft>,
    pub zeal: Zeal,
}

impl Heat<'_> {
    /// Leaves the best few in these runs, from the best.
    fn keep(&mut self, count: usize, runs: &[Variant], trials: &Trials) {
        let losses = losses(&Vec::from_iter(&self.drafts), runs, trials);
        let loss = |&place: &usize| losses[place] + SEEDING * place as f32;
        let mut places = Vec::from_iter(0..losses.len());
        places.sort_by(|a, b| loss(a).total_cmp(&loss(b)));
        self.drafts = places.iter().take(count).map(|&place| self.drafts[place].clone()).collect();
    }
}

#[derive(Default)]
pub(super) struct Examiner {
    /// From the smallest task.
    quiz: Vec<Variant>,
    exam: Vec<Variant>,
    /// All that learning has taken so far, and the part of it for made-up tasks.
    pub work: usize,
    work_on_challenges: usize,
    /// Whether a draft that stays the best is challenged again, as the work on all else piles up.
    pub is_wary: bool,
    /// The mean of late.
    work_per_entrant: usize,
    /// Each draft that has taken the exam, with the width that was allowed.
    examined: IndexSet<(Draft, usize)>,
}

impl Examiner {
    pub fn new(trials: &Trials, random: &mut Random) -> Self {
        let tasks = trials.curriculum.by_size(|task| !trials.curriculum.is_target(task));
        let odd = 2 * random.below(1 << 30) as u64 + 1;
        let runs = |tasks: &[usize], order| {
            Vec::from_iter(tasks.iter().map(|&task| Variant { task, order }))
        };
        let middle = &tasks[(2 * tasks.len() / 5).saturating_sub(TIMED_TASKS / 2)..];
        let quiz = [
            runs(&spread(&tasks, OTHER_TASKS), 0),
            runs(&middle[..middle.len().min(TIMED_TASKS)], odd),
            runs(&tasks[tasks.len().saturating_sub(TIMED_TASKS)..], odd),
            runs(&spread(&tasks[..(2 * tasks.len()).div_ceil(3)], 6), odd + 1),
        ];
        let orders = odd..=odd + (EXAM_RUNS / tasks.len().max(1)).min(10) as u64;
        let shuffled =
            tasks.iter().flat_map(|&task| orders.clone().map(move |order| Variant { task, order }));
        let exam = runs(&tasks, 0).into_iter().chain(shuffled).collect();
        let mut examiner = Self { exam, ..Self::default() };
        examiner.add_to_quiz(quiz.concat(), trials);
        examiner
    }

    pub fn add_to_quiz(&mut self, runs: impl IntoIterator<Item = Variant>, trials: &Trials) {
        let all: IndexSet<_> = self.quiz.drain(..).chain(runs).collect();
        self.quiz.extend(all);
        self.quiz.sort_by_key(|run| trials.curriculum.exercises[run.task].size);
    }

    pub fn failures(&self, draft: &Draft, trials: &Trials) -> usize {
        trials.failures(draft, &self.quiz)
    }

    pub fn fails_most(&self, draft: &Draft, trials: &Trials) -> bool {
        2 * self.quiz.iter().filter(|&&run| trials.failures(draft, &[run]) > 0).count()
            > self.quiz.len()
    }

    pub fn grade(&self, draft: &Draft, trials: &Trials) -> Grade {
        let failed = self.quiz.iter().filter(|&&run| trials.failures(draft, &[run]) > 0);
        let grade = |run: &Variant| match trials.curriculum.exercises[run.task].is_made_up {
            true => Grade::FailsMadeUpTask,
            false => Grade::Fails,
        };
        failed.map(grade).min().unwrap_or(Grade::Passes)
    }

    /// The runs for each stage of a heat, with the failures after which a draft is out: if it mends
    /// none of its parent's, or adds to them. Quick runs are the likelier.
    fn stages(
        &self,
        parent: &Draft,
        trials: &Trials,
        random: &mut Random,
    ) -> [(Vec<Variant>, usize); 2] {
        let record = |run: &Variant| trials.of(parent).get(run);
        let mut drawn = self.quiz.clone();
        drawn.sort_by_cached_key(|run| {
            record(run).map_or(usize::MAX, |r| r.work / 4 + random.below(r.work.max(QUICK_RUN)))
        });
        let (solved, failed): (Vec<_>, Vec<_>) =
            drawn.into_iter().partition(|run| record(run).is_some_and(Record::is_solved));
        STAGES.map(|count| {
            let failed = &failed[..failed.len().min(count)];
            let bar =
                trials.failures(parent, failed).saturating_sub(usize::from(count == STAGES[0]));
            (failed.iter().chain(&solved).take(2 * count).copied().collect(), bar)
        })
    }

    /// The winner of each heat, by successive halving.
    pub fn winners(
        &mut self,
        mut heats: Vec<Heat>,
        trials: &mut Trials,
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<Vec<Draft>> {
        let runs =
            Vec::from_iter(heats.iter().map(|heat| self.stages(heat.parent, trials, random)));
        for Heat { drafts, zeal, .. } in &mut heats {
            let places = zeal.breadth * HEAT_WORK / (self.work_per_entrant + 1);
            drafts.truncate(places.max(FEWEST_ENTRANTS));
        }
        let is_contest = |heat: &Heat| heat.drafts.len() > 1;
        let entrants: usize =
            heats.iter().filter(|h| is_contest(h)).map(|heat| heat.drafts.len()).sum();
        let (before, probe) = (scheduler.monitor.work(), trials.curriculum.probe_run());
        for stage in 0..STAGES.len() {
            let contests = heats.iter().zip(&runs).filter(|each| is_contest(each.0));
            let sittings = contests.flat_map(|(heat, runs)| {
                let (runs, bar, rival) = (&runs[stage].0[..], runs[stage].1, Some(heat.parent));
                heat.drafts.iter().map(move |draft| Sitting { draft, runs, bar, rival })
            });
            trials.sit(&Vec::from_iter(sittings), scheduler)?;
            for (heat, runs) in heats.iter_mut().zip(&runs) {
                let Zeal { breadth, is_timed } = heat.zeal;
                let survivors = [SURVIVORS + breadth / 2, if is_timed { FINALISTS } else { 1 }];
                heat.keep(survivors[stage], &runs[stage].0, trials);
            }
        }
        let mean = (scheduler.monitor.work() - before) / entrants.max(1);
        self.work_per_entrant = self.work_per_entrant.midpoint(mean);
        for (heat, [_, (runs, _)]) in heats.iter_mut().zip(&runs) {
            let sound = heat.drafts.iter().take_while(|each| trials.failures(each, runs) == 0);
            heat.drafts.truncate(sound.count().max(1));
            if is_contest(heat) {
                let sitting = |draft| Sitting {
                    draft,
                    runs: probe.as_slice(),
                    bar: 0,
                    rival: Some(heat.parent),
                };
                trials.sit(&Vec::from_iter(heat.drafts.iter().map(sitting)), scheduler)?;
                heat.keep(1, runs, trials);
            }
        }
        Ok(heats
            .into_iter()
            .map(|mut heat| heat.drafts.pop().unwrap_or(heat.parent.clone()))
            .collect())
    }

    /// Each draft takes the quiz after its rival, until it is far behind that.
    pub fn quiz(
        &self,
        pairs: &[(&Draft, Option<&Draft>)],
        trials: &mut Trials,
        scheduler: Scheduler,
    ) -> Result<()> {
        let runs = &self.quiz[..];
        let rivals: IndexSet<_> = pairs.iter().filter_map(|pair| pair.1).collect();
        let alone = |draft| Sitting { draft, runs, bar: usize::MAX, rival: None };
        trials.sit(&Vec::from_iter(rivals.into_iter().map(alone)), scheduler)?;
        let sitting = |&(draft, rival): &(_, Option<_>)| {
            let bar = rival.map_or(usize::MAX, |rival| self.failures(rival, trials) + HANDICAP);
            Sitting { draft, runs, bar, rival }
        };
        let sittings = Vec::from_iter(pairs.iter().map(sitting));
        trials.sit(&sittings, scheduler)
    }

    /// Whether it has the better grade or fewer failures, or else a loss that is lower by the margin.
    pub fn beats(&self, draft: &Draft, other: &Draft, margin: f32, trials: &Trials) -> bool {
        let failures = |draft| Reverse(self.failures(draft, trials).div_ceil(FAILURE));
        let [ours, theirs] = [draft, other].map(|each| (self.grade(each, trials), failures(each)));
        if ours != theirs {
            return ours > theirs;
        }
        let losses = losses(&[draft, other], &self.quiz, trials);
        losses[1] - losses[0] > margin
    }

    /// The first, unless a later one beats it.
    pub fn best_of<'a>(&self, drafts: &[&'a Draft], trials: &Trials) -> &'a Draft {
        let better = |a, b| if self.beats(b, a, MARGIN, trials) { b } else { a };
        drafts.iter().copied().reduce(better).expect("there is a draft")
    }

    /// The champion, or the challenger that beats it and the others, in the quiz as it is now.
    fn leader(
        &self,
        champion: &Draft,
        challengers: &[Draft],
        trials: &mut Trials,
        scheduler: Scheduler,
    ) -> Result<Draft> {
        // One that has lost by its cost may be all that is left, once the quiz has grown harder.
        let veterans = self.examined.iter().map(|each| &each.0);
        let veterans = veterans.filter(|draft| trials.failed(draft).is_empty());
        let drafts: IndexSet<_> =
            [champion].into_iter().chain(challengers).chain(veterans).collect();
        let mut drafts = Vec::from_iter(drafts);
        let pairs = Vec::from_iter(drafts.iter().map(|&draft| (draft, Some(champion))));
        self.quiz(&pairs, trials, scheduler)?;
        let leader = self.best_of(&drafts, trials);
        let passes = self.grade(leader, trials) > Grade::Fails;
        let Some(probe) = trials.curriculum.probe_run().filter(|_| passes) else {
            return Ok(leader.clone());
        };
        // Only those that all have been timed can be put in one order.
        drafts.retain(|&draft| {
            self.beats(draft, leader, -MOST_TO_MAKE_UP, trials)
                || trials.of(draft).contains_key(&probe)
        });
        let runs = &[probe];
        let sitting = |&draft| Sitting { draft, runs, bar: 0, rival: Some(champion) };
        trials.sit(&Vec::from_iter(drafts.iter().map(sitting)), scheduler)?;
        Ok(self.best_of(&drafts, trials).clone())
    }

    /// The same, but the leader must keep its place through the exam and made-up tasks.
    pub fn best(
        &mut self,
        champion: &Draft,
        challengers: &[Draft],
        (trials, random): (&mut Trials, &mut Random),
        scheduler: Scheduler,
    ) -> Result<Draft> {
        loop {
            let leader = self.leader(champion, challengers, trials, scheduler)?;
            if self.grade(&leader, trials) == Grade::Fails {
                return Ok(leader);
            }
            let next_challenge = self.work_on_challenges + self.thoroughness();
            if self.examined.insert((leader.clone(), trials.width)) {
                self.examine(&leader, trials, scheduler)?;
                // Wide searches are too dear to spend on a draft that is likely to be mended soon.
                if self.grade(&leader, trials) == Grade::Passes && trials.wide(&leader).is_empty() {
                    self.challenge(&leader, trials, random, scheduler)?;
                }
            } else if self.is_wary && self.work > (CHALLENGE_SHARE + 1) * next_challenge {
                self.challenge(&leader, trials, random, scheduler)?;
            } else {
                return Ok(leader);
            }
        }
    }

    /// Adds made-up tasks on which the draft fails to the quiz.
    fn challenge(
        &mut self,
        draft: &Draft,
        trials: &mut Trials,
        random: &mut Random,
        scheduler: Scheduler,
    ) -> Result<()> {
        let share = (self.work / CHALLENGE_SHARE).saturating_sub(self.work_on_challenges);
        let (work, before) = (share.max(self.thoroughness()), scheduler.monitor.work());
        let tasks = challenge((draft, work), trials, random, scheduler)?;
        // Even one that makes up nothing uses up some of the share, or another would always be due.
        self.work_on_challenges += EXAM_WORK.max(scheduler.monitor.work() - before);
        self.add_to_quiz(tasks.into_iter().map(Variant::as_given), trials);
        Ok(())
    }

    /// Whether a draft does about as well as a simpler one, in the exam and on the probe.
    pub fn is_as_good(
        &mut self,
        draft: &Draft,
        simpler: &Draft,
        trials: &mut Trials,
        scheduler: Scheduler,
    ) -> Result<bool> {
        self.examine(draft, trials, scheduler)?;
        self.quiz(&[(draft, Some(simpler))], trials, scheduler)?;
        trials.try_out(draft, trials.curriculum.probe_run().as_slice(), scheduler)?;
        let [ours, theirs] = [draft, simpler].map(|each| complexity_loss(each, trials));
        Ok(self.beats(draft, simpler, theirs - ours - PRICE_OF_SAFETY, trials))
    }

    fn thoroughness(&self) -> usize {
        EXAM_WORK.max(self.work / EXAM_SHARE)
    }

    fn examine(&mut self, draft: &Draft, trials: &mut Trials, scheduler: Scheduler) -> Result<()> {
        let mut spent = 0;
        for runs in self.exam.chunks(PORTION) {
            if trials.failed(draft).len() > 2 || spent > self.thoroughness() && runs[0].order > 0 {
                break;
            }
            trials.try_out(draft, runs, scheduler)?;
            spent += runs.iter().map(|run| trials.of(draft)[run].work).sum::<usize>();
        }
        let failed = trials.failed(draft).into_iter().filter(|run| !self.quiz.contains(run));
        let mut new = Vec::from_iter(failed.take(3));
        for weak in [trials.wide(draft), trials.unguided(draft), trials.second_passes(draft)] {
            if !weak.iter().any(|run| self.quiz.contains(run)) {
                new.extend(weak.into_iter().take(2));
            }
        }
        self.add_to_quiz(new, trials);
        Ok(())
    }
}
