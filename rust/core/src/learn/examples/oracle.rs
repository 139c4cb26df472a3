//! Tells how near a state of a training task is to the goal, by best-first search.

use rustc_hash::FxHashMap;

use crate::best_first::Guidance;
use crate::bits::{self, Word};
use crate::costs::Costs;
use crate::ground::GroundTask;
use crate::model::ActionLabel;
use crate::monitor::{Monitor, Stop};
use crate::shorten::shorten_ground;
use crate::state::{AtomId, State};

const SHORTENING_EFFORT: usize = 60_000;

pub(super) type GroundState = Vec<Word>;

pub(super) struct Oracle<'a> {
    guidance: Guidance<'a>,
    /// The ground task's number for each atom, by its predicate and arguments.
    numbers: FxHashMap<&'a [u32], usize>,
    pub initial: GroundState,
}

impl<'a> Oracle<'a> {
    pub fn new(task: &'a mut GroundTask, monitor: &Monitor) -> Result<Self, Stop> {
        let mut guidance = Guidance::new(task, monitor)?;
        let task = guidance.transitions.task;
        let numbers = task.facts.iter().zip(0..task.basic_atoms()).collect();
        Ok(Self { initial: guidance.transitions.initial_state(), guidance, numbers })
    }

    /// The ground state that differs from `start` in these atoms of the lifted model.
    pub fn flipped(&mut self, start: &[Word], flips: &[AtomId], lifted: &State) -> GroundState {
        let (mut state, mut fact) = (start.to_vec(), Vec::new());
        for &atom in flips {
            fact.clear();
            fact.push(lifted.predicate(atom).0);
            fact.extend(lifted.arguments(atom));
            // The ground task lacks the atoms that its goal cannot need.
            if let Some(&number) = self.numbers.get(&fact[..]) {
                bits::assign(&mut state, number, !bits::has(start, number));
            }
        }
        self.guidance.transitions.derive(&mut state);
        state
    }

    /// `None` for a dead end that the relaxation shows.
    pub fn estimate(&mut self, state: &[Word], monitor: &Monitor) -> Result<Option<u32>, Stop> {
        self.guidance.estimate(state, monitor)
    }

    /// Whether so much work finds a plan. A proof that there is none is often out of reach, and
    /// learning can bear a few states that are wrongly taken for dead ends.
    pub fn is_alive(
        &mut self,
        state: &[Word],
        effort: usize,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        Ok(monitor.within(effort, || self.guidance.plan_from(state, monitor))?.flatten().is_some())
    }

    /// A shortened plan, if so much work finds one.
    pub fn plan(
        &mut self,
        state: &[Word],
        effort: usize,
        monitor: &Monitor,
    ) -> Result<Option<Vec<ActionLabel>>, Stop> {
        let found = monitor.within(effort, || self.guidance.plan_from(state, monitor))?;
        let Some(plan) = found.flatten() else { return Ok(None) };
        let transitions = &mut self.guidance.transitions;
        let plan = shorten_ground(
            transitions,
            &Costs::default(),
            state,
            plan,
            SHORTENING_EFFORT,
            monitor,
        )?;
        Ok(Some(transitions.task.labels_of(&plan)))
    }
}
