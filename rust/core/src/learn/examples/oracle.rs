//! Tells how near a state of a training task is to the goal, by best-first search.

use rustc_hash::FxHashMap;

use crate::best_first::{Guidance, Plan, Verdict, first_verdict, ground_searches};
use crate::ground::{Actions, ground};
use crate::improve::{Neighbourhood, Shortener};
use crate::support::{Monitor, Result, Word, bits};
use crate::task::{ActionLabel, AtomId, State, Task};

/// The work for shortening each plan. Examples along a roundabout plan would teach detours.
const SHORTENING_EFFORT: usize = 60_000;

pub(super) type GroundState = Vec<Word>;

pub(in crate::learn) struct Solution {
    pub actions: Vec<ActionLabel>,
    pub keeps_goals: bool,
}

pub(super) struct Oracle<'a> {
    monitor: &'a Monitor<'a>,
    guidance: Guidance,
    /// The ground task's number for each atom, by its predicate and arguments.
    numbers: FxHashMap<Vec<u32>, usize>,
    pub initial: GroundState,
    pub rigour: Rigour,
}

/// What it takes for a state to count as alive, and not as a dead end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::learn) enum Rigour {
    /// It has a plan when deletes are ignored. That must do where search finds no plans.
    Relaxed,
    Plan,
    /// It has a plan that undoes no goal. A crate that is put down in the doorway can be moved again,
    /// but a sketch had better not put it there.
    KeptGoals,
}

impl<'a> Oracle<'a> {
    /// `None` if grounding shows that the task has no plan.
    pub fn new(task: &Task, monitor: &'a Monitor) -> Result<Option<Self>> {
        let Some(task) = ground(task, Actions::All, monitor)? else { return Ok(None) };
        let numbers = task.facts.iter().map(Vec::from).zip(0..task.basic_atoms()).collect();
        let mut guidance = Guidance::new(task, monitor)?;
        Ok(Some(Self {
            initial: guidance.transitions.initial_state(),
            guidance,
            numbers,
            monitor,
            rigour: Rigour::Plan,
        }))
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
    pub fn estimate(&mut self, state: &[Word]) -> Result<Option<u32>> {
        self.guidance.ff.evaluate(state, self.monitor)
    }

    fn search(&self, state: &[Word], effort: usize) -> Verdict {
        let race = || first_verdict(ground_searches(&self.guidance, state), self.monitor);
        Ok(self.monitor.within(effort, race)?.flatten())
    }

    /// Whether so much work finds a plan. A proof that there is none is often out of reach, and
    /// learning can bear a few states that are wrongly taken for dead ends.
    pub fn is_alive(&mut self, state: &[Word], effort: usize) -> Result<bool> {
        Ok(match self.rigour {
            Rigour::Relaxed => self.estimate(state)?.is_some(),
            Rigour::Plan => self.search(state, effort)?.is_some(),
            Rigour::KeptGoals => self.plan(state, effort)?.is_some_and(|plan| plan.keeps_goals),
        })
    }

    /// A shortened plan, if so much work finds one.
    pub fn plan(&self, state: &[Word], effort: usize) -> Result<Option<Solution>> {
        let Some(Plan::Ground(mut guidance, ref mut plan)) = self.search(state, effort)? else {
            return Ok(None);
        };
        let (monitor, transitions) = (self.monitor, &mut guidance.transitions);
        monitor.within(SHORTENING_EFFORT, || {
            let (mut around, mut known) = (Neighbourhood::new(state, &|_| 1, monitor)?, usize::MAX);
            loop {
                if std::mem::replace(&mut known, plan.len()) != plan.len() {
                    Shortener { transitions, start: state, plan, monitor }.eliminate(usize::MAX)?;
                }
                if around.improve(plan, transitions)? {
                    return Ok(());
                }
            }
        })?;
        let (mut state, mut keeps_goals) = (state.to_vec(), true);
        for &operator in plan.iter() {
            let met = Vec::from_iter(
                transitions.task.goal.iter().copied().filter(|goal| goal.holds(&state)),
            );
            transitions.apply(operator, &mut state, monitor)?;
            keeps_goals &= met.iter().all(|goal| goal.holds(&state));
        }
        Ok(Some(Solution { actions: transitions.task.labels_of(plan), keeps_goals }))
    }
}
