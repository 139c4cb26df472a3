//! The examples that one search for drafts looks at, and what drafts accept in all of them at once.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::score::{Card, Preferences, Slot};
use crate::learn::batch::{ALL, States};
use crate::learn::draft::{Clause, Draft, DraftRule, Test};
use crate::learn::evidence::Row;
use crate::learn::pool::Pool;

/// Stands for an aim that is yet to be chosen. It lets every state pass, and disturbs none.
pub(super) const OPEN_AIM: Clause = Clause { test: Test::StartsEmpty, feature: u32::MAX };

/// For each card, the states that pass a clause, and those that it leaves to later rules.
type Column = [Vec<States>; 2];

pub(in crate::learn) struct Hand<'a> {
    pub cards: Vec<Card<'a>>,
    pub preferences: Preferences,
    /// Edits of a draft share most of its clauses, so each is looked up in the examples only once.
    columns: RefCell<FxHashMap<Clause, Rc<Column>>>,
}

fn narrow(states: &mut [States], to: &[States]) {
    states.iter_mut().zip(to).for_each(|(states, to)| *states &= to);
}

impl<'a> Hand<'a> {
    /// Of examples with their weights.
    pub fn new(rows: &[(&'a Row, f32)], preferences: Preferences) -> Self {
        let cards = rows.iter().map(|&(row, weight)| Card::new(row, weight, &preferences));
        let open = (OPEN_AIM, Rc::new([vec![ALL; rows.len()], vec![ALL; rows.len()]]));
        Self {
            cards: cards.collect(),
            preferences,
            columns: RefCell::new([open].into_iter().collect()),
        }
    }

    fn column(&self, clause: Clause) -> Rc<Column> {
        let read = || {
            let readings = self.cards.iter().map(|card| card.readings[clause.feature as usize]);
            let both = readings.map(|r| (clause.test.passes(r), !clause.test.disturbs(r)));
            Rc::new(<(Vec<_>, Vec<_>)>::from_iter(both).into())
        };
        self.columns.borrow_mut().entry(clause).or_insert_with(read).clone()
    }

    /// Calls `visit` with the place of each rule, and the states that it accepts in each example.
    fn follow(&self, draft: &Draft, mut visit: impl FnMut(usize, &[States])) {
        let choices = Vec::from_iter(self.cards.iter().map(|card| card.choices));
        let (mut left_by_all, mut states) = (choices.clone(), choices.clone());
        for (place, DraftRule { aim, guards }) in draft.rules.iter().enumerate() {
            if draft.exemptions[place] == 0 {
                states.copy_from_slice(&left_by_all);
            } else {
                states.copy_from_slice(&choices);
                for earlier in (0..place).filter(|&earlier| draft.keeps(place, earlier)) {
                    narrow(&mut states, &self.column(draft.rules[earlier].aim)[1]);
                }
            }
            guards.iter().for_each(|&guard| narrow(&mut states, &self.column(guard)[0]));
            let [passing, left] = &*self.column(*aim);
            narrow(&mut states, passing);
            narrow(&mut left_by_all, left);
            visit(place, &states);
        }
    }

    /// The subgoals under a draft, in each example.
    pub fn accepted(&self, draft: &Draft) -> Vec<States> {
        let mut accepted = vec![0; self.cards.len()];
        self.follow(draft, |_, own| {
            accepted.iter_mut().zip(own).for_each(|(all, own)| *all |= own)
        });
        accepted
    }

    /// The worth of the subgoals that a draft picks, less its complexity.
    pub fn score(&self, draft: &Draft, pool: &Pool) -> f32 {
        let worths = self.cards.iter().zip(self.accepted(draft)).map(|(card, own)| card.worth(own));
        worths.sum::<f32>() - self.preferences.complexity * draft.complexity(pool) as f32
    }

    /// What one more clause of the rule at this place would decide in each example: its aim if
    /// that is [`OPEN_AIM`], and else a guard.
    pub fn slots(&self, draft: &Draft, place: usize) -> impl Iterator<Item = (&Card<'a>, Slot)> {
        let is_aim = draft.rules[place].aim == OPEN_AIM;
        let mut parts = [(); 3].map(|()| vec![0; self.cards.len()]);
        self.follow(draft, |other, states| {
            let is_later = is_aim && other > place && draft.keeps(other, place);
            let part = if other == place { 0 } else { 1 + usize::from(is_later) };
            parts[part].iter_mut().zip(states).for_each(|(all, own)| *all |= own);
        });
        self.cards.iter().enumerate().map(move |(number, card)| {
            let [offered, kept, later] = [0, 1, 2].map(|part| parts[part][number]);
            (
                card,
                Slot { kept, offered, later, present: kept | if is_aim { later } else { offered } },
            )
        })
    }
}
