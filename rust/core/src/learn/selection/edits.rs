//! Searches for drafts that do well on the examples, by taking the best small edit again and again.
//!
//! An edit adds, replaces, moves or removes a rule or a guard. A draft's score is the worth of the
//! subgoal that it picks in each example, less its complexity.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::halving::{Candidate, successive_halving};
use super::hand::{Hand, OPEN_AIM};
use super::score::Slot;
use crate::learn::draft::{
    Clause, Draft, DraftRule, GUARD_COST, MOST_RULES, RULE_COST, Test, switches,
};
use crate::learn::evidence::Evidence;
use crate::learn::pool::{Pool, Traits};
use crate::support::{Monitor, Random, Result, sorted_set};

const MOST_GUARDS: usize = 3;
/// So many drafts are given of those that are one edit away, and as many of the others.
const ANSWERS: usize = 5;
/// Only a dead end is a reason for a guard whose feature is new and costs more than this.
const SIMPLE_FEATURE: u32 = 3;

/// One search for drafts.
#[derive(Clone, Debug)]
pub(in crate::learn) struct Search {
    /// The draft that it edits, and at most how often.
    pub start: Draft,
    pub depth: usize,
    /// It gives this multiple of the usual number of drafts that are one edit away.
    pub breadth: usize,
    /// Whether a guard may have any feature, even where no dead end calls for one.
    pub is_lavish: bool,
    /// Whether it also tries modes, and further rules for an aim. That takes several times as long.
    pub branches: bool,
    /// The guards that each new rule starts with.
    pub safeguards: Vec<Clause>,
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
    pub fn new(evidence: &Evidence, pool: &Pool, admits: fn(Test, &Traits) -> bool) -> Self {
        let is_admitted = |aim: Clause| admits(aim.test, &pool.features[aim.feature as usize]);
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
    hand: &'a Hand<'a>,
    pool: &'a Pool,
    vocabulary: &'a Vocabulary,
    is_lavish: bool,
    breadth: usize,
    safeguards: &'a [Clause],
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
            Candidate::new(*clause, self.hand.preferences.complexity * (own + cost(clause)) as f32)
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
        let slots = self.hand.slots(&open, place).map(|(card, slot)| {
            (
                card,
                Slot {
                    offered: slot.offered & !if is_hopeful { card.dead_ends } else { 0 },
                    ..slot
                },
            )
        });
        self.monitor.spend(self.hand.cards.len())?;
        let (aims, winners) = (&self.priced.aims, if is_hopeful { 1 } else { 2 + self.breadth });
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
        let slots = self.hand.slots(draft, place);
        self.monitor.spend(self.hand.cards.len())?;
        let Priced { guards, simple_guards, .. } = &self.priced;
        let guards = if self.is_lavish || self.enters_dead_end(draft, place) {
            guards
        } else {
            simple_guards
        };
        let winners = successive_halving(
            guards,
            slots,
            2 + self.breadth / 2,
            &mut self.random,
            self.monitor,
        )?;
        let guarded =
            |guard| draft.with_guards(place, sorted_set(old.iter().copied().chain([guard])));
        Ok(winners.into_iter().map(guarded).collect())
    }

    /// Whether the rule at this place leads into a dead end in some example.
    fn enters_dead_end(&self, draft: &Draft, place: usize) -> bool {
        self.hand.slots(draft, place).any(|(card, Slot { offered, present, .. })| {
            present & present.wrapping_neg() & offered & card.dead_ends != 0
        })
    }

    fn edits(&mut self, draft: &Draft, branches: bool) -> Result<Vec<Draft>> {
        self.price_for(draft);
        let has_dead_ends = self.hand.cards.iter().any(|card| card.dead_ends != 0);
        let (has_room, mut edits) = (draft.rules.len() < MOST_RULES, Vec::new());
        edits.push(draft.guarded_by(self.safeguards));
        for place in (0..=draft.rules.len()).filter(|_| has_room) {
            edits.extend(self.with_rule(draft, place, self.safeguards, false)?);
            if has_dead_ends {
                for hopeful in self.with_rule(draft, place, self.safeguards, true)? {
                    if self.enters_dead_end(&hopeful, place) {
                        edits.extend(self.with_guard(&hopeful, place)?);
                    }
                }
            }
        }
        for (place, DraftRule { aim, guards }) in draft.rules.iter().enumerate() {
            let rest = draft.spliced(place..place + 1, &[]);
            edits.extend(self.with_rule(&rest, place, guards, false)?);
            if !guards.is_empty() && guards != self.safeguards {
                edits.extend(self.with_rule(&rest, place, self.safeguards, false)?);
            }
            // A count and its emptiness look alike in small tasks, but belong in different places.
            let aims = aim.test.siblings().iter().map(|&test| Clause { test, ..*aim });
            for aim in aims.filter(|aim| aim.suits(Test::can_aim_at, self.pool)) {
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
        for switch in switches(&draft.rules[..place], &draft.rules[place]) {
            for test in [Test::StartsEmpty, Test::StartsFilled] {
                let own = Clause { test, ..switch.aim };
                let narrowed =
                    draft.with_guards(place, sorted_set(guards.iter().copied().chain([own])));
                let other = sorted_set(switch.mode().chain(own.opposite()));
                edits.extend(self.with_rule(&narrowed, next, &other, false)?);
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

/// The best few edits that are `wanted`, from the best.
pub(in crate::learn) fn select(
    search: &Search,
    wanted: impl Fn(&Draft) -> bool,
    (hand, pool, vocabulary): (&Hand, &Pool, &Vocabulary),
    monitor: &Monitor,
) -> Result<Vec<Draft>> {
    let Search { ref start, depth, breadth, is_lavish, branches, ref safeguards, seed } = *search;
    let (priced, random) = (Priced::default(), Random::new(seed));
    let mut editor =
        Editor { hand, pool, vocabulary, is_lavish, breadth, safeguards, priced, random, monitor };
    let mut scores = IndexMap::<Draft, f32, FxBuildHasher>::default();
    scores.insert(start.clone(), hand.score(start, pool));
    let (mut current, mut record, mut has_stalled, mut near) = (start.clone(), scores[0], false, 0);
    for step in 0..depth {
        let known = scores.len();
        for edit in editor.edits(&current, branches && step == 0)? {
            monitor.spend(hand.cards.len() / 8)?;
            scores.entry(edit).or_insert_with_key(|edit| hand.score(edit, pool));
        }
        near = if step == 0 { scores.len() } else { near };
        let Some((next, score)) = best(scores[known..].iter(), 1).pop() else { break };
        // One edit that gains nothing may prepare for one that does.
        if std::mem::replace(&mut has_stalled, score <= record) && has_stalled {
            break;
        }
        (current, record) = (next, record.max(score));
    }
    let answers = [(&scores[..near], breadth * ANSWERS), (&scores[near..], ANSWERS)]
        .map(|(part, count)| best(part.iter().filter(|each| wanted(each.0)), count))
        .concat();
    let answers = best(answers.iter().map(|(draft, score)| (draft, score)), usize::MAX);
    Ok(answers.into_iter().map(|(draft, _)| draft).collect())
}
