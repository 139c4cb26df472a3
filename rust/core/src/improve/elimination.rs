//! Takes loops and needless actions out of a plan.
//!
//! Source: Nakhost and Müller, *Action Elimination and Plan Neighborhood Graph Search*, ICAPS 2010.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::ground::{Actions, GroundTask, Literal, OperatorId, Registry, Transitions, ground};
use crate::support::{Monitor, Result, Word};
use crate::task::{ActionLabel, Task};

/// The operators of a ground task, by their labels.
pub(crate) struct Numbers<'a>(FxHashMap<&'a [u32], OperatorId>);

impl<'a> Numbers<'a> {
    pub fn new(task: &'a GroundTask, monitor: &Monitor) -> Result<Self> {
        let numbered = task.operators.labels.iter().zip(0..);
        numbered.map(|entry| monitor.spend(2).map(|()| entry)).collect::<Result<_>>().map(Self)
    }

    /// Grounding has dropped the actions that the goal cannot need, and a plan can do without them.
    pub fn of(&self, plan: &[ActionLabel]) -> Vec<OperatorId> {
        plan.iter().filter_map(|label| self.0.get(&label[..]).copied()).collect()
    }
}

/// A plan in a ground task that has only its own actions, and so is small however large the task.
pub(super) fn grounded_alone(
    task: &Task,
    plan: &[ActionLabel],
    monitor: &Monitor,
) -> Result<(Transitions, Vec<OperatorId>)> {
    let own = Arc::new(ground(task, Actions::Only(plan), monitor)?.expect("it has a plan"));
    let plan = Numbers::new(&own, monitor)?.of(plan);
    Ok((Transitions::new(own, monitor)?, plan))
}

/// A plan of a ground task, which is valid whenever work is reported. So a limit may come anywhere.
pub(crate) struct Shortener<'a> {
    pub transitions: &'a mut Transitions,
    pub start: &'a [Word],
    pub plan: &'a mut Vec<OperatorId>,
    pub monitor: &'a Monitor<'a>,
}

/// For each step, the goals that no later step can achieve.
fn deadlines(transitions: &Transitions, plan: &[OperatorId]) -> Vec<Vec<Literal>> {
    let task = &transitions.task;
    let mut is_open = vec![false; 2 * task.atoms()];
    task.goal.iter().for_each(|goal| is_open[goal.index()] = true);
    let mut due = |&operator| {
        let effects = task.operators.possible_effects(operator);
        effects.filter(|effect| std::mem::take(&mut is_open[effect.index()])).collect()
    };
    let mut deadlines: Vec<_> = plan.iter().rev().map(&mut due).collect();
    deadlines.reverse();
    deadlines
}

impl Shortener<'_> {
    /// It does what it can in so much work.
    pub fn eliminate(&mut self, effort: usize) -> Result<()> {
        let monitor = self.monitor;
        monitor
            .within(effort, || self.cut_loops().and_then(|()| self.eliminate_actions()))
            .map(drop)
    }

    /// From each state, goes on where the plan last left it. It ends at the first goal state.
    fn cut_loops(&mut self) -> Result<()> {
        let Self { transitions, start, plan, monitor } = self;
        let (mut states, mut state) = (Registry::new(start.len()), start.to_vec());
        let mut visited = vec![states.insert(&state)?.0];
        for &operator in plan.iter() {
            if transitions.task.is_goal(&state) {
                break;
            }
            transitions.apply(operator, &mut state, monitor)?;
            monitor.spend(4 + state.len() / 8)?;
            visited.push(states.insert(&state)?.0);
        }
        let mut last_visit = vec![0; states.len()];
        visited.iter().enumerate().for_each(|(step, &state)| last_visit[state as usize] = step);
        let (mut kept, mut step) = (Vec::new(), last_visit[0]);
        while step + 1 < visited.len() {
            kept.push(plan[step]);
            step = last_visit[visited[step + 1] as usize];
        }
        **plan = kept;
        Ok(())
    }

    /// Drops each action in turn, with the later ones that are then inapplicable, and keeps the
    /// rest if it still reaches the goal.
    fn eliminate_actions(&mut self) -> Result<()> {
        let Self { transitions, start, plan, monitor } = self;
        let (mut before, mut state, mut rest) = (start.to_vec(), start.to_vec(), Vec::new());
        let (mut due, mut place) = (deadlines(transitions, plan), 0);
        while place < plan.len() {
            state.copy_from_slice(&before);
            rest.clear();
            let mut is_hopeless = false;
            for step in place..plan.len() {
                monitor.spend(1)?;
                if step > place && transitions.is_applicable(plan[step], &state) {
                    transitions.apply(plan[step], &mut state, monitor)?;
                    rest.push(plan[step]);
                } else if !Literal::all_hold(&due[step], &state) {
                    is_hopeless = true;
                    break;
                }
            }
            if !is_hopeless && transitions.task.is_goal(&state) {
                plan.splice(place.., rest.iter().copied());
                monitor.spend(plan.len())?;
                due = deadlines(transitions, plan);
            } else {
                transitions.apply(plan[place], &mut before, monitor)?;
                place += 1;
            }
        }
        Ok(())
    }
}
