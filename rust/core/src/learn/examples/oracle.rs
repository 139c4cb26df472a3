//! Tells how near a state of a training task is to the goal, by best-first search.

use rustc_hash::FxHashMap;

use crate::best_first::{Guidance, Plan, Verdict, first_verdict, ground_searches};
use crate::ground::{Actions, GroundTask, Literal, ground};
use crate::improve::{Neighbourhood, Numbers, Shortener};
use crate::support::{Lists, Monitor, Result, Word, bits, sorted_set};
use crate::task::{ActionLabel, AtomId, State, Task};

/// The work for shortening each plan. Examples along a roundabout plan would teach detours.
const SHORTENING_EFFORT: usize = 60_000;
/// The same for the plan of a sketch, which may be far longer.
const PRUNING_EFFORT: usize = 600_000;

pub(super) type GroundState = Vec<Word>;

pub(super) struct Oracle<'a> {
    monitor: &'a Monitor<'a>,
    guidance: Guidance,
    /// The ground task's number for each atom, by its predicate and arguments.
    numbers: FxHashMap<Vec<u32>, usize>,
    pub initial: GroundState,
    /// Whether a state counts as alive if it has a plan when deletes are ignored. That must do where
    /// search finds no plans.
    pub is_lenient: bool,
}

/// Bars each operator from the states in which it would undo a goal.
fn keep_goals(task: &mut GroundTask) -> Result<()> {
    let (goal, mut preconditions) = (sorted_set(task.goal.iter().copied()), Lists::default());
    let operators = &task.operators;
    for operator in operators.ids() {
        // A conditional effect may put back what the operator deletes.
        let is_harmful = |effect: &&Literal| {
            goal.binary_search(&!**effect).is_ok()
                && operators.possible_effects(operator).all(|other| other != !**effect)
        };
        let harmful = operators.effects[operator].iter().filter(is_harmful);
        preconditions
            .push(sorted_set(operators.preconditions[operator].iter().chain(harmful).copied()))?;
    }
    task.operators.preconditions = preconditions;
    Ok(())
}

impl<'a> Oracle<'a> {
    /// `None` if grounding shows that the task has no plan.
    ///
    /// One that `keeps_goals` knows only plans that undo no goal. A crate that is put down in the
    /// doorway can be moved again, but a sketch had better not put it there.
    pub fn new(task: &Task, keeps_goals: bool, monitor: &'a Monitor) -> Result<Option<Self>> {
        let Some(mut task) = ground(task, Actions::All, monitor)? else { return Ok(None) };
        if keeps_goals {
            keep_goals(&mut task)?;
        }
        let numbers = task.facts.iter().map(Vec::from).zip(0..task.basic_atoms()).collect();
        let mut guidance = Guidance::new(task, monitor)?;
        Ok(Some(Self {
            initial: guidance.transitions.initial_state(),
            guidance,
            numbers,
            monitor,
            is_lenient: false,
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
        Ok(match self.is_lenient {
            true => self.estimate(state)?.is_some(),
            false => self.search(state, effort)?.is_some(),
        })
    }

    /// What is left of a plan from this state without its loops and needless actions.
    pub fn pruned(&mut self, state: &[Word], plan: &[ActionLabel]) -> Result<Vec<ActionLabel>> {
        let (monitor, transitions) = (self.monitor, &mut self.guidance.transitions);
        let plan = &mut Numbers::new(&transitions.task, monitor)?.of(plan);
        Shortener { transitions, start: state, plan, monitor }.eliminate(PRUNING_EFFORT)?;
        Ok(transitions.task.labels_of(plan))
    }

    /// A shortened plan, if so much work finds one.
    pub fn plan(&self, state: &[Word], effort: usize) -> Result<Option<Vec<ActionLabel>>> {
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
        Ok(Some(transitions.task.labels_of(plan)))
    }
}
