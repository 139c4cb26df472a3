//! The landmark-count heuristic of LAMA (Richter and Westphal 2010).
//!
//! A node knows which landmarks are *past*: true somewhere on its path. The estimate counts those
//! that are not, and those that must be reached again: a goal or a need of a landmark to come that
//! is false now, and a goal that a landmark to come would undo.

use super::landmarks::Landmark;
use crate::ground::Literal;
use crate::support::{Lists, Monitor, Result, Word, bits};

#[derive(Clone, Default)]
pub(super) struct LandmarkCount {
    /// Each literal of a landmark, with that landmark.
    members: Vec<(Literal, u32)>,
    needs: Lists<u32>,
    postpones: Lists<u32>,
    all: Vec<Word>,
    goals: Vec<Word>,
    holding: Vec<Word>,
    needed: Vec<Word>,
    future: Vec<Word>,
}

impl LandmarkCount {
    /// The first `goals` of the landmarks are the goal's literals.
    pub fn new(landmarks: &[Landmark], goals: usize) -> Result<Self> {
        let none = vec![0; bits::words_for(landmarks.len())];
        let [all, in_goal, holding, future] = [(); 4].map(|()| none.clone());
        let mut count = Self { all, goals: in_goal, holding, future, ..Self::default() };
        for (number, landmark) in landmarks.iter().enumerate() {
            count.members.extend(landmark.literals.iter().map(|&literal| (literal, number as u32)));
            count.needs.push(landmark.needs.iter().map(|&other| other as u32))?;
            count.postpones.push(landmark.postpones.iter().map(|&other| other as u32))?;
            bits::insert(&mut count.all, number);
            bits::assign(&mut count.goals, number, number < goals);
        }
        Ok(count)
    }

    /// The length of a set of landmarks.
    pub fn words(&self) -> usize {
        self.all.len()
    }

    /// Adds the landmarks that hold in a state to `past`.
    pub fn advance(&mut self, state: &[Word], past: &mut [Word], monitor: &Monitor) -> Result<()> {
        self.holding.fill(0);
        for &(literal, landmark) in &self.members {
            self.holding[landmark as usize / 64] |=
                Word::from(literal.holds(state)) << (landmark % 64);
        }
        bits::absorb(past, &self.holding);
        monitor.spend(1 + self.members.len() / 10)
    }

    /// The estimate for the state that was last advanced to.
    pub fn estimate(&mut self, past: &[Word], monitor: &Monitor) -> Result<u32> {
        self.needed.clone_from(&self.goals);
        self.future.fill(0);
        let mut steps = 0;
        for (place, past) in past.iter().enumerate() {
            let to_come = self.all[place] & !past;
            self.future[place] |= to_come;
            for landmark in bits::ones_in(place, to_come) {
                let (needs, postpones) =
                    (&self.needs[landmark as u32], &self.postpones[landmark as u32]);
                needs.iter().for_each(|&need| bits::insert(&mut self.needed, need as usize));
                postpones.iter().for_each(|&goal| bits::insert(&mut self.future, goal as usize));
                steps += 3 + needs.len() + postpones.len();
            }
        }
        monitor.spend(1 + steps / 10)?;
        let count = |place: usize| {
            (self.future[place] | self.needed[place] & !self.holding[place]).count_ones()
        };
        Ok((0..past.len()).map(count).sum())
    }
}
