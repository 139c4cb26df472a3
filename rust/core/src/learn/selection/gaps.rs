//! A sample of the examples in which a draft does badly, and what a new feature could do there.

use strum::VariantArray;

use super::hand::{Hand, OPEN_AIM};
use super::score::{Card, Preferences, Slot};
use crate::learn::batch::{Batch, Reading};
use crate::learn::draft::{Draft, DraftRule, MOST_RULES, Test};
use crate::learn::evidence::Row;
use crate::learn::pool::{Promise, Sort};
use crate::support::{Random, Word};

/// A sample has about so many objects, within these numbers of examples. A larger one tells more
/// features apart, and makes each dearer to try.
const SAMPLE_OBJECTS: usize = 900;
const SAMPLE_EXAMPLES: [usize; 2] = [12, 48];
/// How likely an example is to be drawn although the draft does well in it. It keeps out features
/// that mend a few examples and spoil the rest.
const LEAST_REGRET: f32 = 0.2;

/// Each makes it dearer to judge a feature.
const MOST_OPENINGS: usize = 10;

/// A place in the draft for one more clause.
struct Opening {
    is_aim: bool,
    /// What is gained in the examples where the clause makes no difference.
    gain: f32,
    /// The others, each with its slot and its worth under the draft.
    slots: Vec<(usize, Slot, f32)>,
}

pub(in crate::learn) struct Gaps<'a> {
    pub sample: Batch,
    cards: Vec<Card<'a>>,
    openings: Vec<Opening>,
}

impl<'a> Gaps<'a> {
    pub fn new(
        draft: &Draft,
        rows: &[(&'a Row, f32)],
        preferences: Preferences,
        random: &mut Random,
    ) -> Self {
        let (mut drawn, all) = (Vec::new(), Hand::new(rows, preferences));
        for ((&(row, weight), card), present) in
            rows.iter().zip(&all.cards).zip(all.accepted(draft))
        {
            let anything = Slot { offered: card.choices, present, ..Slot::default() };
            let chance = (LEAST_REGRET * weight + card.regret(anything))
                / (row.example.batch.objects as f32 + 1.0).sqrt();
            drawn.push((random.fraction() / chance, &row.example.batch, (row, weight)));
        }
        drawn.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut objects, [fewest, most]) = (0, SAMPLE_EXAMPLES);
        let fitting = drawn.iter().take_while(|(_, batch, _)| {
            objects += batch.objects;
            objects <= SAMPLE_OBJECTS
        });
        drawn.truncate(fitting.count().clamp(fewest, most));
        let sample = Batch::side_by_side(drawn.iter().map(|each| each.1));
        let hand = Hand::new(&Vec::from_iter(drawn.into_iter().map(|each| each.2)), preferences);
        let accepted = hand.accepted(draft);

        let opening = |edited: &Draft, place: usize| {
            let mut opening = Opening {
                is_aim: edited.rules[place].aim == OPEN_AIM,
                gain: 0.0,
                slots: Vec::new(),
            };
            for (number, (card, slot)) in hand.slots(edited, place).enumerate() {
                let worth = card.worth(accepted[number]);
                match card.is_open(slot) {
                    true => opening.slots.push((number, slot, worth)),
                    false => opening.gain += card.worth(slot.present) - worth,
                }
            }
            opening
        };
        let (open, mut openings) =
            (|guards: &[_]| [DraftRule { aim: OPEN_AIM, guards: guards.to_vec() }], Vec::new());
        for place in (0..=draft.rules.len()).filter(|_| draft.rules.len() < MOST_RULES) {
            openings.push(opening(&draft.spliced(place..place, &open(&[])), place));
        }
        for (place, rule) in draft.rules.iter().enumerate() {
            openings.push(opening(&draft.spliced(place..place + 1, &open(&rule.guards)), place));
            let guard = opening(draft, place);
            let has_dead_end = guard
                .slots
                .iter()
                .any(|(number, slot, _)| slot.offered & hand.cards[*number].dead_ends != 0);
            openings.extend(has_dead_end.then_some(guard));
        }
        random.shuffle(&mut openings);
        openings.sort_by_key(|opening| opening.is_aim);
        openings.truncate(MOST_OPENINGS);
        Self { sample, cards: hand.cards, openings }
    }

    /// That of a feature with these readings, as the best clause in the best opening.
    pub fn promise(&self, sort: Sort, readings: &[Reading]) -> Promise {
        let mut best = (0.0, 0);
        if readings.iter().all(|reading| reading.falls | reading.rises == 0) {
            return best;
        }
        for &test in Test::VARIANTS.iter().filter(|&&test| test != Test::Reaches) {
            if readings.iter().all(|&reading| test.passes(reading) == 0) {
                continue;
            }
            let [can_aim, can_guard] = [test.can_aim_at(sort), test.can_guard(sort)];
            for Opening { is_aim, gain, slots } in &self.openings {
                if if *is_aim { !can_aim } else { !can_guard } {
                    continue;
                }
                let mut promise: Promise = (*gain, 0);
                for &(number, slot, worth) in slots {
                    let gain =
                        self.cards[number].worth(slot.accepted(test, readings[number])) - worth;
                    promise = (promise.0 + gain, promise.1 | Word::from(gain > 0.0) << number);
                }
                best = if promise.0 > best.0 { promise } else { best };
            }
        }
        best
    }
}
