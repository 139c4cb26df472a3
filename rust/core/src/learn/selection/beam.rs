//! Searches for drafts that do well on the examples, by a beam search over small edits.
//!
//! An edit adds, replaces, moves or removes a rule or a guard. A draft's score is the worth of the
//! subgoal that it picks in each example, less its complexity.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::halving::{Candidate, successive_halving};
use super::score::{Card, OPEN_AIM, Preferences, Slot};
use crate::learn::draft::{
    Clause, Draft, DraftRule, GUARD_COST, MOST_RULES, RULE_COST, Test, modes,
};
use crate::learn::evidence::Evidence;
use crate::learn::pool::{Pool, Traits};
use crate::support::{Monitor, Random, Result, sorted_set};

const MOST_GUARDS: usize = 3;
const MOST_EDITS: usize = 20;
/// The drafts that are edited side by side, and how many of the best a search gives.
const BEAM: usize = 2;
const ANSWERS: usize = 2;
/// Only a dead end is a reason for a guard whose feature is new and costs more than this.
const SIMPLE_FEATURE: u32 = 3;

/// One search for drafts.
#[derive(Clone, Debug)]
pub(in crate::learn) struct Search {
    /// The draft that it edits.
    pub start: Draft,
    pub preferences: Preferences,
    /// Whether it also tries modes, and further rules for an aim. That takes several times as long.
    pub branches: bool,
    /// It decides which examples a clause meets first.
    pub seed: u64,
}

/// The clauses that are worth trying.
pub(in crate::learn) struct Vocabulary {
    aims: Vec<Clause>,
    guards: Vec<Clause>,
}

impl Vocabulary {
    /// Guards may have any feature, and aims those that it `admits`.
    pub fn new(evidence: &Evidence, pool: &Pool, admits: fn(&Traits) -> bool) -> Self {
        let is_admitted = |aim: Clause| admits(&pool.features[aim.feature as usize]);
        Self {
            aims: evidence
                .distinct(pool, |aim| aim.suits(Test::can_aim_at, pool) && is_admitted(aim)),
            guards: evidence.distinct(pool, |guard| guard.suits(Test::can_guard, pool)),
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
    /// Sets what each clause would cost in this draft. A feature that it has already is free.
    fn price_for(&mut self, draft: &Draft) {
        let mut costs: Vec<_> = self.pool.features.values().map(|traits| traits.cost).collect();
        draft.features().into_iter().for_each(|feature| costs[feature] = 0);
        let cost = |clause: &Clause| costs[clause.feature as usize];
        let price = |clause: &Clause, own: u32| {
            Candidate::new(*clause, self.preferences.complexity * (own + cost(clause)) as f32)
        };
        let Vocabulary { aims, guards } = self.vocabulary;
        let aims = aims.iter().map(|aim| price(aim, RULE_COST)).collect();
        let guards: Vec<_> = guards.iter().map(|guard| price(guard, GUARD_COST)).collect();
        let simple = guards.iter().filter(|candidate| cost(&candidate.clause) <= SIMPLE_FEATURE);
        self.priced = Priced { aims, simple_guards: simple.copied().collect(), guards };
    }

    /// Drafts with one more rule at this place, which has these guards. If `is_hopeful`, its dead
    /// ends do not count against it, since a guard may keep it out of them.
    fn with_rule(
        &mut self,
        draft: &Draft,
        place: usize,
        guards: &[Clause],
        is_hopeful: bool,
    ) -> Result<Vec<Draft>> {
        let inserted =
            |aim| draft.spliced(place..place, &[DraftRule { aim, guards: guards.to_vec() }]);
        let open = inserted(OPEN_AIM);
        let slots = self.cards.iter().map(|card| {
            let slot = card.slot(&open, place);
            (
                card,
                Slot {
                    offered: slot.offered & !if is_hopeful { card.dead_ends } else { 0 },
                    ..slot
                },
            )
        });
        self.monitor.spend(self.cards.len() * (2 + place / 2))?;
        let (aims, winners) = (&self.priced.aims, if is_hopeful { 1 } else { 3 });
        let aims = successive_halving(aims, slots, winners, &mut self.random, self.monitor)?;
        let is_new = |aim: &Clause| draft.rules.iter().all(|rule| rule.aim != *aim);
        Ok(aims.into_iter().filter(is_new).map(inserted).collect())
    }

    /// Drafts with one more guard on the rule at this place.
    fn with_guard(&mut self, draft: &Draft, place: usize) -> Result<Vec<Draft>> {
        let old = &draft.rules[place].guards;
        if old.len() >= MOST_GUARDS {
            return Ok(Vec::new());
        }
        let slots = self.cards.iter().map(|card| (card, card.slot(draft, place)));
        self.monitor.spend(self.cards.len() * (2 + place / 2))?;
        let Priced { guards, simple_guards, .. } = &self.priced;
        let guards = if self.enters_dead_end(draft, place) { guards } else { simple_guards };
        let winners = successive_halving(guards, slots, 2, &mut self.random, self.monitor)?;
        let guarded =
            |guard| draft.with_guards(place, sorted_set(old.iter().copied().chain([guard])));
        Ok(winners.into_iter().map(guarded).collect())
    }

    /// Whether the rule at this place leads into a dead end in some example.
    fn enters_dead_end(&self, draft: &Draft, place: usize) -> bool {
        self.cards.iter().filter(|card| card.dead_ends != 0).any(|card| {
            let Slot { offered, present, .. } = card.slot(draft, place);
            present & present.wrapping_neg() & offered & card.dead_ends != 0
        })
    }

    fn edits(&mut self, draft: &Draft, branches: bool) -> Result<Vec<Draft>> {
        self.price_for(draft);
        let has_dead_ends = self.cards.iter().any(|card| card.dead_ends != 0);
        let (has_room, mut edits) = (draft.rules.len() < MOST_RULES, Vec::new());
        for place in (0..=draft.rules.len()).filter(|_| has_room) {
            edits.extend(self.with_rule(draft, place, &[], false)?);
            if has_dead_ends {
                for hopeful in self.with_rule(draft, place, &[], true)? {
                    if self.enters_dead_end(&hopeful, place) {
                        edits.extend(self.with_guard(&hopeful, place)?);
                    }
                }
            }
        }
        for (place, DraftRule { aim, guards }) in draft.rules.iter().enumerate() {
            let rest = draft.spliced(place..place + 1, &[]);
            edits.extend(self.with_rule(&rest, place, guards, false)?);
            if !guards.is_empty() {
                edits.extend(self.with_rule(&rest, place, &[], false)?);
            }
            // A count and its emptiness look alike in small tasks, but belong in different places.
            let aims = [*aim, Clause { test: aim.test.sibling(), ..*aim }];
            for aim in aims.into_iter().filter(|aim| aim.suits(Test::can_aim_at, self.pool)) {
                let rule = [DraftRule { aim, guards: guards.clone() }];
                edits.extend((0..=rest.rules.len()).map(|to| rest.spliced(to..to, &rule)));
            }
            edits.push(rest);
            edits.extend(self.with_guard(draft, place)?);
            for dropped in 0..guards.len() {
                let looser =
                    draft.with_guards(place, [&guards[..dropped], &guards[dropped + 1..]].concat());
                edits.extend(self.with_guard(&looser, place)?);
                edits.push(looser);
            }
            if branches && has_room {
                edits.extend(self.branches(draft, place)?);
            }
        }
        Ok(edits)
    }

    /// Drafts in which the rule at this place is for some states only, and the next one for others.
    fn branches(&mut self, draft: &Draft, place: usize) -> Result<Vec<Draft>> {
        let (DraftRule { aim, guards }, next, mut edits) =
            (&draft.rules[place], place + 1, Vec::new());
        if !guards.is_empty() {
            let twice = draft.spliced(next..next, &[DraftRule { aim: *aim, guards: Vec::new() }]);
            edits.extend(self.with_guard(&twice, next)?);
        }
        for feature in modes(&draft.rules[..place]) {
            for test in [Test::StartsEmpty, Test::StartsFilled] {
                let [own, other] = [Some(test), test.opposite()]
                    .map(|test| test.map(|test| Clause { test, feature }));
                let narrowed =
                    draft.with_guards(place, sorted_set(guards.iter().copied().chain(own)));
                edits.extend(self.with_rule(&narrowed, next, other.as_slice(), false)?);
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

pub(in crate::learn) fn select(
    search: &Search,
    evidence: &Evidence,
    pool: &Pool,
    vocabulary: &Vocabulary,
    monitor: &Monitor,
) -> Result<Vec<Draft>> {
    let Search { ref start, preferences, branches, seed } = *search;
    let cards: &Vec<_> = &evidence.rows.values().map(|row| Card::new(row, &preferences)).collect();
    let (priced, random) = (Priced::default(), Random::new(seed));
    let mut editor = Editor { cards, pool, vocabulary, preferences, priced, random, monitor };
    let mut scores = IndexMap::<Draft, f32, FxBuildHasher>::default();
    scores.insert(start.clone(), preferences.score(start, cards, pool));
    let (mut current, mut record, mut has_stalled) = (best(scores.iter(), 1), scores[0], false);
    for _ in 0..MOST_EDITS {
        let known = scores.len();
        for (draft, _) in &current {
            for edit in editor.edits(draft, branches)? {
                monitor.spend(cards.len() * edit.rules.len() / 4)?;
                scores.entry(edit).or_insert_with_key(|edit| preferences.score(edit, cards, pool));
            }
        }
        current = best(scores[known..].iter(), BEAM);
        // One edit that gains nothing may prepare for one that does.
        match current.first() {
            Some(&(_, score)) if score > record => (record, has_stalled) = (score, false),
            _ if has_stalled => break,
            _ => has_stalled = true,
        }
    }
    Ok(best(scores.iter(), ANSWERS).into_iter().map(|(draft, _)| draft).collect())
}
