//! The last touches to a draft that works. Only real runs show which of them pay.
//!
//! The examples come from all lineages, so they cannot tell that a rule is needless. Nor can they
//! tell that it pays to fill a tray before it is carried off, since each looks only a few steps on.

use indexmap::IndexSet;

use super::draft::{Clause, Draft, Test};
use super::evidence::Evidence;
use super::exams::{Examiner, Heat};
use super::lessons::Lessons;
use super::pool::Pool;
use super::selection::{Hand, Preferences, Search, Vocabulary, deal, safeguards, select};
use super::trials::Trials;
use super::zeal::Zeal;
use crate::support::{Monitor, Random, Result, Scheduler};

/// What matters is to leave no example without a subgoal.
const PLAIN: Preferences =
    Preferences { wide: 0.3, progress: 0.08, merit: 0.04, nearness: 0.004, complexity: 0.6 };
/// The most that a feature may cost to take another's place.
const PLAIN_FEATURE: u32 = 7;
/// So many counts are tried in the place of each test for 0.
const COUNTS: usize = 2;

fn simpler(
    draft: &Draft,
    hand: &Hand,
    (evidence, pool): (&Evidence, &Pool),
    seed: u64,
    monitor: &Monitor,
) -> Result<Vec<Draft>> {
    let search = Search {
        start: draft.clone(),
        depth: 2,
        breadth: 1,
        is_lavish: false,
        branches: false,
        safeguards: Vec::new(),
        seed,
    };
    let vocabulary = Vocabulary::new(evidence, pool, |_, feature| feature.cost <= PLAIN_FEATURE);
    let is_simpler = |edit: &Draft| edit.complexity(pool) < draft.complexity(pool);
    let edits = select(&search, is_simpler, (hand, pool, &vocabulary), monitor)?;
    Ok([edits, draft.simplifications()].concat())
}

/// Edits that work in larger batches: with a count for a test for 0, or a count higher up. And
/// those that stop gathering once there is enough.
fn rebatched(draft: &Draft, evidence: &Evidence, pool: &Pool) -> Vec<Draft> {
    let mut edits = Vec::new();
    for (place, rule) in draft.rules.iter().enumerate() {
        let counts = evidence.counts_behind(rule.aim, pool).into_iter().take(COUNTS);
        edits.extend(counts.map(|aim| draft.with_aim(place, aim)));
        if rule.aim.test.is_numerical() {
            let rest = draft.spliced(place..place + 1, &[]);
            edits.extend((0..place).map(|to| rest.spliced(to..to, std::slice::from_ref(rule))));
        }
        for feature in pool
            .shortages()
            .filter(|_| rule.aim.test.is_numerical() && place > 0 && rule.guards.is_empty())
        {
            edits
                .push(draft.with_guards(place, vec![Clause { test: Test::StartsFilled, feature }]));
        }
    }
    edits
}

/// Takes the best of such edits again and again, while that gains in the quiz. Gives the best of
/// those drafts that also passes the exam.
pub(super) fn polish(
    champion: &Draft,
    examiner: &mut Examiner,
    (trials, lessons): (&mut Trials, &Lessons),
    random: &mut Random,
    scheduler: Scheduler,
) -> Result<Draft> {
    let evidence = &lessons.evidence;
    let hand = Hand::new(&deal(evidence, &Default::default(), random), PLAIN);
    let mut taken = IndexSet::from([champion.clone()]);
    loop {
        let (parent, pool) = (&taken[taken.len() - 1], &trials.pool);
        let simpler = simpler(parent, &hand, (evidence, pool), random.seed(), scheduler.monitor)?;
        let heats = [simpler, rebatched(parent, evidence, pool)].map(|drafts| {
            let new: IndexSet<_> =
                drafts.into_iter().filter(|each| !taken.contains(each)).collect();
            let mut scored =
                Vec::from_iter(new.into_iter().map(|each| (hand.score(&each, pool), each)));
            scored.sort_by(|a, b| b.0.total_cmp(&a.0));
            Heat {
                parent,
                drafts: scored.into_iter().map(|each| each.1).collect(),
                zeal: Zeal::LEAST,
            }
        });
        let winners = examiner.winners(heats.into(), trials, random, scheduler)?;
        examiner.quiz(
            &Vec::from_iter(winners.iter().map(|each| (each, Some(parent)))),
            trials,
            scheduler,
        )?;
        let drafts = Vec::from_iter([parent].into_iter().chain(&winners));
        if !taken.insert(examiner.best_of(&drafts, trials).clone()) {
            return examiner.best(champion, &Vec::from_iter(taken), (trials, random), scheduler);
        }
    }
}

/// The draft with guards against the dead ends that it allows, unless that spoils its runs.
pub(super) fn secure(
    champion: &Draft,
    examiner: &mut Examiner,
    (trials, lessons): (&mut Trials, &mut Lessons),
    random: &mut Random,
    scheduler: Scheduler,
) -> Result<Draft> {
    lessons.evidence.update(&trials.pool, scheduler)?;
    let evidence = &lessons.evidence;
    let hand = Hand::new(&deal(evidence, &Default::default(), random), PLAIN);
    let guards =
        safeguards(hand.accepted(champion), (&hand, evidence, &trials.pool), scheduler.monitor)?;
    let secured = champion.guarded_by(&guards);
    let is_as_good =
        secured != *champion && examiner.is_as_good(&secured, champion, trials, scheduler)?;
    Ok(if is_as_good { secured } else { champion.clone() })
}
