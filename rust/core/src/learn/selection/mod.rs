//! Searches for drafts that do well on the examples, by a beam search over small edits.
//!
//! An edit adds, replaces, moves or removes a step or a guard. A draft's score is the worth of the
//! subgoal that it picks in each example, less its complexity.

mod halving;
mod score;

pub(super) use score::Card;
pub use score::Preferences;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use halving::{Candidate, Slot, successive_halving};

use super::draft::{Clause, Draft, DraftRule, GUARD_COST, STEP_COST, clauses, complexity};
use super::evidence::Evidence;
use super::pool::Pool;
use crate::support::{Monitor, Random, Result, sorted_set};

const MOST_STEPS: usize = 12;
const MOST_GUARDS: usize = 3;
const MOST_EDITS: usize = 20;
/// Only a dead end is a reason for a guard whose feature is new and costs more than this.
const SIMPLE_FEATURE: u32 = 3;

/// One search for drafts.
#[derive(Clone, Debug)]
pub struct Search {
    /// The draft that it edits.
    pub start: Draft,
    pub preferences: Preferences,
    /// The drafts that it edits side by side.
    pub beam: usize,
    /// How many of the best it gives.
    pub answers: usize,
    /// It decides which examples a clause meets first.
    pub seed: u64,
}

/// The clauses that are worth trying.
pub(super) struct Vocabulary {
    aims: Vec<Clause>,
    guards: Vec<Clause>,
}

impl Vocabulary {
    pub fn new(evidence: &Evidence, pool: &Pool) -> Self {
        let counted = |clause: Clause| pool.counted(clause.feature as usize);
        Self {
            aims: evidence.distinct(pool, |clause| clause.test.can_aim_at(counted(clause))),
            guards: evidence.distinct(pool, |clause| clause.test.can_guard(counted(clause))),
        }
    }
}

/// The vocabulary, with what each clause would cost in the draft that is being edited.
#[derive(Default)]
struct Priced {
    aims: Vec<Candidate>,
    guards: Vec<Candidate>,
    simple_guards: Vec<Candidate>,
}

struct Editor<'a> {
    cards: &'a [Card<'a>],
    pool: &'a Pool,
    vocabulary: &'a Vocabulary,
    preferences: Preferences,
    priced: Priced,
    random: Random,
    monitor: &'a Monitor<'a>,
}

impl Editor<'_> {
    fn score(&self, draft: &[DraftRule]) -> f32 {
        let worth: f32 = self.cards.iter().map(|card| card.worth(card.accepted(draft))).sum();
        worth - self.preferences.complexity * complexity(draft, self.pool) as f32
    }

    /// Sets what each clause would cost in this draft. A feature that it has already is free.
    fn price_for(&mut self, draft: &[DraftRule]) {
        let mut costs: Vec<_> = self.pool.features.values().map(|traits| traits.cost).collect();
        clauses(draft).for_each(|clause| costs[clause.feature as usize] = 0);
        let cost = |clause: &Clause| costs[clause.feature as usize];
        let price = |clause: &Clause, own: u32| {
            Candidate::new(*clause, self.preferences.complexity * (own + cost(clause)) as f32)
        };
        let Vocabulary { aims, guards } = self.vocabulary;
        let aims = aims.iter().map(|aim| price(aim, STEP_COST)).collect();
        let guards: Vec<_> = guards.iter().map(|guard| price(guard, GUARD_COST)).collect();
        let simple = guards.iter().filter(|candidate| cost(&candidate.clause) <= SIMPLE_FEATURE);
        self.priced = Priced { aims, simple_guards: simple.copied().collect(), guards };
    }

    /// Drafts with one more step at this place, which has these guards. If `is_hopeful`, its dead
    /// ends do not count against it, since a guard may keep it out of them.
    fn with_step(
        &mut self,
        draft: &[DraftRule],
        place: usize,
        guards: &[Clause],
        is_hopeful: bool,
    ) -> Result<Vec<Draft>> {
        let slots = self.cards.iter().map(|card| {
            let mut kept = 0;
            let open = card.follow(&draft[..place], |states| kept |= states);
            let offered = guards.iter().fold(open, |states, &guard| states & card.passes(guard));
            let offered = offered & !if is_hopeful { card.dead_ends } else { 0 };
            let later = open & card.accepted(&draft[place..]);
            (card, Slot { kept, offered, later, present: kept | later })
        });
        let (aims, winners) = (&self.priced.aims, if is_hopeful { 1 } else { 3 });
        let aims = successive_halving(aims, slots, winners, &mut self.random, self.monitor)?;
        let inserted = |aim| {
            let step = DraftRule { aim, guards: guards.to_vec() };
            [&draft[..place], &[step], &draft[place..]].concat()
        };
        let is_new = |aim: &Clause| draft.iter().all(|step| step.aim != *aim);
        Ok(aims.into_iter().filter(is_new).map(inserted).collect())
    }

    /// Drafts with one more guard on the step at this place.
    fn with_guard(&mut self, draft: &[DraftRule], place: usize) -> Result<Vec<Draft>> {
        if draft[place].guards.len() >= MOST_GUARDS {
            return Ok(Vec::new());
        }
        let slots = self.cards.iter().map(|card| {
            let (mut slot, mut places) = (Slot::default(), 0..);
            card.follow(draft, |states| match places.next() == Some(place) {
                true => slot.offered = states,
                false => slot.kept |= states,
            });
            (card, Slot { present: slot.kept | slot.offered, ..slot })
        });
        let guarded = |guard| {
            let mut new = draft.to_vec();
            new[place].guards = sorted_set(draft[place].guards.iter().copied().chain([guard]));
            new
        };
        let Priced { guards, simple_guards, .. } = &self.priced;
        let guards = if self.enters_dead_end(draft, place) { guards } else { simple_guards };
        let winners = successive_halving(guards, slots, 2, &mut self.random, self.monitor)?;
        Ok(winners.into_iter().map(guarded).collect())
    }

    /// Whether the step at this place leads into a dead end in some example.
    fn enters_dead_end(&self, draft: &[DraftRule], place: usize) -> bool {
        self.cards.iter().filter(|card| card.dead_ends != 0).any(|card| {
            let mut accepted = [0; MOST_STEPS + 1];
            let mut places = accepted.iter_mut();
            card.follow(draft, |states| *places.next().expect("a draft is no longer") = states);
            let all = accepted.iter().fold(0, |all, states| all | states);
            all & all.wrapping_neg() & accepted[place] & card.dead_ends != 0
        })
    }

    fn edits(&mut self, draft: &[DraftRule]) -> Result<Vec<Draft>> {
        self.price_for(draft);
        let has_dead_ends = self.cards.iter().any(|card| card.dead_ends != 0);
        let mut edits = Vec::new();
        for place in (0..=draft.len()).filter(|_| draft.len() < MOST_STEPS) {
            edits.extend(self.with_step(draft, place, &[], false)?);
            if has_dead_ends {
                for hopeful in self.with_step(draft, place, &[], true)? {
                    if self.enters_dead_end(&hopeful, place) {
                        edits.extend(self.with_guard(&hopeful, place)?);
                    }
                }
            }
        }
        for (place, step) in draft.iter().enumerate() {
            let rest = [&draft[..place], &draft[place + 1..]].concat();
            edits.extend(self.with_step(&rest, place, &step.guards, false)?);
            if !step.guards.is_empty() {
                edits.extend(self.with_step(&rest, place, &[], false)?);
            }
            // A count and its emptiness look alike in small tasks, but belong in different places.
            let Clause { test, feature } = step.aim;
            let counted = self.pool.counted(feature as usize);
            for test in [test, test.sibling()].into_iter().filter(|test| test.can_aim_at(counted)) {
                let step =
                    [DraftRule { aim: Clause { test, feature }, guards: step.guards.clone() }];
                edits.extend((0..=rest.len()).map(|to| [&rest[..to], &step, &rest[to..]].concat()));
            }
            edits.push(rest);
            edits.extend(self.with_guard(draft, place)?);
            for guard in 0..step.guards.len() {
                let mut looser = draft.to_vec();
                looser[place].guards.remove(guard);
                edits.extend(self.with_guard(&looser, place)?);
                edits.push(looser);
            }
        }
        Ok(edits)
    }
}

/// The best few, of which no two have the same score: those mostly differ in nothing that matters.
fn best<'a>(scored: impl Iterator<Item = (&'a Draft, &'a f32)>, count: usize) -> Vec<(Draft, f32)> {
    let mut ranked: Vec<_> = scored.collect();
    ranked.sort_by(|a, b| b.1.total_cmp(a.1));
    ranked.dedup_by_key(|(_, score)| **score);
    ranked.into_iter().take(count).map(|(draft, &score)| (draft.clone(), score)).collect()
}

pub(super) fn select(
    search: &Search,
    evidence: &Evidence,
    pool: &Pool,
    vocabulary: &Vocabulary,
    monitor: &Monitor,
) -> Result<Vec<Draft>> {
    let Search { ref start, preferences, beam, answers, seed } = *search;
    let cards: &Vec<_> = &evidence.rows.values().map(|row| Card::new(row, &preferences)).collect();
    let (priced, random) = (Priced::default(), Random::new(seed));
    let mut editor = Editor { cards, pool, vocabulary, preferences, priced, random, monitor };
    let mut scores = IndexMap::<Draft, f32, FxBuildHasher>::default();
    scores.insert(start.clone(), editor.score(start));
    let (mut current, mut record, mut has_stalled) = (best(scores.iter(), 1), scores[0], false);
    for _ in 0..MOST_EDITS {
        let known = scores.len();
        for (draft, _) in &current {
            for edit in editor.edits(draft)? {
                monitor.spend(cards.len() * edit.len() / 4)?;
                scores.entry(edit).or_insert_with_key(|edit| editor.score(edit));
            }
        }
        current = best(scores[known..].iter(), beam);
        // One edit that gains nothing may prepare for one that does.
        match current.first() {
            Some(&(_, score)) if score > record => (record, has_stalled) = (score, false),
            _ if has_stalled => break,
            _ => has_stalled = true,
        }
    }
    Ok(best(scores.iter(), answers).into_iter().map(|(draft, _)| draft).collect())
}

/// The share of the examples, by weight, in which a draft picks a dead end or no near subgoal.
pub(super) fn share_missed(draft: &[DraftRule], evidence: &Evidence) -> f32 {
    let plain =
        Preferences { wide: 0.5, progress: 0.0, merit: 0.0, nearness: 0.0, complexity: 0.0 };
    let cards = evidence.rows.values().map(|row| Card::new(row, &plain));
    let lost: f32 = cards.map(|card| card.weight - card.worth(card.accepted(draft))).sum();
    lost / evidence.weight().max(f32::MIN_POSITIVE)
}
