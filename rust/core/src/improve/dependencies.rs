//! What each step of a plan needs and makes, and so which steps belong together.
//!
//! It is a guide and not a proof. It overlooks the conditional effects that did not happen, and the
//! atoms that the plan never changes. So whoever reorders a plan by it must check the result.

use fixedbitset::FixedBitSet;

use super::recipes::Recipe;
use crate::ground::{GroundTask, Literal, OperatorId, Transitions};
use crate::support::{Lists, Monitor, Random, Result, Word, sorted_set};

/// All its literals are basic.
#[derive(Default)]
pub(super) struct Dependencies {
    literals: usize,
    /// By step, and after those what the goal needs.
    needs: Lists<Literal>,
    makes: Lists<Literal>,
    /// The steps that make something which the goal needs, for the last time.
    achievers: FixedBitSet,
}

/// The steps from the `first` up to the `end`, in two groups.
pub(super) struct Window {
    pub first: usize,
    /// Those that depend on none of the `own`, and so can go before them.
    pub others: Vec<usize>,
    pub own: Vec<usize>,
    pub end: usize,
}

/// Puts in the place of each derived literal the basic ones that make it hold in this state.
fn basic(
    mut literals: Vec<Literal>,
    state: &[Word],
    (task, bodies): (&GroundTask, &Lists<&[Literal]>),
) -> Vec<Literal> {
    let mut seen = FixedBitSet::new();
    while let Some(place) = literals.iter().rposition(|literal| task.is_derived(literal.atom())) {
        let derived = literals.swap_remove(place);
        if seen.contains(derived.atom()) {
            continue;
        }
        seen.grow_and_insert(derived.atom());
        let mut bodies = bodies[derived.atom() as u32].iter().copied();
        if derived.is_positive() {
            literals.extend(bodies.find(|body| Literal::all_hold(body, state)).unwrap_or_default());
        } else {
            let failure = |body: &[Literal]| body.iter().map(|&l| !l).find(|l| l.holds(state));
            literals.extend(bodies.filter_map(failure));
        }
    }
    literals
}

impl Dependencies {
    pub fn new(
        transitions: &mut Transitions,
        plan: &[OperatorId],
        monitor: &Monitor,
    ) -> Result<Self> {
        let (task, mut state) = (transitions.task.clone(), transitions.initial_state());
        let rules = (&*task, &Lists::grouped(task.atoms(), task.rules.iter()));
        let (operators, mut all) = (&task.operators, Self::default());
        all.literals = 2 * task.atoms();
        for &operator in plan {
            let mut needs = operators.preconditions[operator].to_vec();
            let mut makes = operators.effects[operator].to_vec();
            for effect in operators.conditional(operator) {
                if Literal::all_hold(&operators.conditions[effect], &state) {
                    needs.extend(&operators.conditions[effect]);
                    makes.extend(&operators.consequences[effect]);
                }
            }
            let step = all.needs.push(basic(needs, &state, rules))?;
            monitor.spend(4 + all.needs[step].len())?;
            transitions.apply(operator, &mut state, monitor)?;
            all.makes.push(makes.into_iter().filter(|literal| literal.holds(&state)))?;
        }
        let goal = all.needs.push(basic(task.goal.clone(), &state, rules))?;
        let mut open = FixedBitSet::from_iter(all.needs[goal].iter().map(|need| need.index()));
        for step in (0..goal).rev() {
            for literal in all.makes[step]
                .iter()
                .filter(|literal| open.contains(literal.index()))
                .collect::<Vec<_>>()
            {
                open.remove(literal.index());
                all.achievers.grow_and_insert(step as usize);
            }
        }
        Ok(all)
    }

    /// The `seeds`, and the next steps that must follow them, up to `size` in all. So the steps of
    /// one truck make a window, although those of other trucks lie between them.
    fn window(&self, seeds: &[usize], size: usize) -> Window {
        let [mut needed, mut made] = [(); 2].map(|()| FixedBitSet::with_capacity(self.literals));
        let mut window =
            Window { others: Vec::new(), own: Vec::new(), first: seeds[0], end: seeds[0] };
        while window.own.len() < size && window.end < self.makes.len() {
            let step = window.end;
            let (needs, makes) = (&self.needs[step as u32], &self.makes[step as u32]);
            if seeds.contains(&step)
                || needs.iter().any(|need| made[need.index()])
                || makes.iter().any(|&new| needed[(!new).index()] || made[(!new).index()])
            {
                needed.extend(needs.iter().map(|literal| literal.index()));
                made.extend(makes.iter().map(|literal| literal.index()));
                window.own.push(step);
            } else {
                window.others.push(step);
            }
            window.end += 1;
        }
        window
    }

    /// Most windows start just after steps that achieve goals, and end with such a step. There the
    /// plan has seldom anything half done.
    pub fn any_window(&self, Recipe { size, strands, .. }: Recipe, random: &mut Random) -> Window {
        let (steps, is_aligned) = (self.makes.len(), random.percent(75));
        let most = size.min(steps).max(1);
        let size = most - random.below(most) * 2 / 3;
        // The first and the last steps are to be in as many windows as the others.
        let first = random.below(steps + size / 2 + 1).saturating_sub(size / 2);
        let first = first.min(steps.saturating_sub(size / 2 + 1));
        let seed = |strand: usize| {
            let near = first + if strand > 0 { random.below(size) } else { 0 };
            let achiever = self.achievers.ones().take_while(|&step| step < near).last();
            let next = achiever.and_then(|step| self.window(&[step], 2).own.get(1).copied());
            next.filter(|_| is_aligned).unwrap_or(near)
        };
        let seeds = sorted_set((0..strands).map(seed));
        let own = self.window(&seeds, size).own;
        let last = own.iter().rposition(|&step| is_aligned && self.achievers.contains(step));
        self.window(&seeds, last.map_or(size, |last| last + 1))
    }

    /// What must hold before this step, for the rest of the plan to reach the goal.
    pub fn needed_at(&self, first: usize) -> Vec<Literal> {
        let (mut needed, steps) = (FixedBitSet::with_capacity(self.literals), self.makes.len());
        for step in (first as u32..=steps as u32).rev() {
            if (step as usize) < steps {
                self.makes[step].iter().for_each(|literal| needed.remove(literal.index()));
            }
            needed.extend(self.needs[step].iter().map(|literal| literal.index()));
        }
        needed.ones().map(|index| Literal(index as u32)).collect()
    }
}
