//! Takes loops and needless actions out of a plan.

use super::{Shortener, is_end};
use crate::ground::{Literal, OperatorId, Registry, Transitions};
use crate::support::{Result, Word};

/// For each step, the goals that no later step can achieve.
fn deadlines(
    transitions: &Transitions,
    end: Option<&[Word]>,
    plan: &[OperatorId],
) -> Vec<Vec<Literal>> {
    let task = &transitions.task;
    let mut is_open = vec![false; 2 * task.atoms()];
    task.goal
        .iter()
        .filter(|goal| end.is_none_or(|end| goal.holds(end)))
        .for_each(|goal| is_open[goal.index()] = true);
    let mut due = |&operator| {
        let effects = task.operators.possible_effects(operator);
        effects.filter(|effect| std::mem::take(&mut is_open[effect.index()])).collect()
    };
    let mut deadlines: Vec<_> = plan.iter().rev().map(&mut due).collect();
    deadlines.reverse();
    deadlines
}

impl Shortener<'_> {
    /// From each state, goes on where the plan last left it. It ends at the first goal state.
    pub(super) fn cut_loops(&mut self) -> Result<()> {
        let Self { transitions, start, end, plan, monitor } = self;
        let (mut states, mut state) = (Registry::new(start.len()), start.to_vec());
        let mut visited = vec![states.insert(&state)?.0];
        for &operator in plan.iter() {
            if is_end(&state, *end, transitions) {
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
        *plan = kept;
        Ok(())
    }

    /// Drops each action in turn, with the later ones that are then inapplicable, and keeps the
    /// rest if it still reaches the goal.
    pub(super) fn eliminate_actions(&mut self) -> Result<()> {
        let Self { transitions, start, end, plan, monitor } = self;
        let (mut before, mut state, mut rest) = (start.to_vec(), start.to_vec(), Vec::new());
        let (mut due, mut place) = (deadlines(transitions, *end, plan), 0);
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
            if !is_hopeless && is_end(&state, *end, transitions) {
                plan.splice(place.., rest.iter().copied());
                monitor.spend(plan.len())?;
                due = deadlines(transitions, *end, plan);
            } else {
                transitions.apply(plan[place], &mut before, monitor)?;
                place += 1;
            }
        }
        Ok(())
    }
}
