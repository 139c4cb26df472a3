//! Drops from a ground task what cannot happen, what never changes, and what the goal cannot need.
//!
//! A literal is *possible* if it holds at the start or some possible effect makes it true. An atom
//! with only one possible literal is a constant. A literal is *needed* if the goal, or a condition
//! of something that achieves a needed literal, asks for it. Taking the operators that achieve no
//! needed literal out of a plan leaves a plan.

use super::task::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result};

fn all_in(literals: &[Literal], set: &[bool]) -> bool {
    literals.iter().all(|literal| set[literal.index()])
}

/// By literal. A derived atom is taken to be possibly false.
fn possible_literals(task: &GroundTask, monitor: &Monitor) -> Result<Vec<bool>> {
    let GroundTask { operators, rules, .. } = task;
    let mut possible: Vec<_> = (0..2 * task.atoms()).map(|literal| literal % 2 == 0).collect();
    for &atom in &task.initial {
        possible.swap(2 * atom, 2 * atom + 1);
    }
    let mut waiting_operators = Vec::from_iter(operators.ids());
    let mut waiting_effects = Vec::new();
    // Rules were written from the goal backwards.
    let mut waiting_rules = Vec::from_iter(rules.iter());
    waiting_rules.reverse();
    // Operators are in the order in which they were reached, so few rounds are needed as a rule.
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        monitor.spend(waiting_operators.len() + waiting_effects.len() + waiting_rules.len())?;
        let mut fire = |condition: &[Literal], effects: &[Literal]| {
            let fires = all_in(condition, &possible);
            for effect in effects.iter().filter(|_| fires) {
                has_grown |= !std::mem::replace(&mut possible[effect.index()], true);
            }
            fires
        };
        waiting_rules.retain(|&(head, body)| !fire(body, &[Literal::new(head, true)]));
        waiting_operators.retain(|&operator| {
            let fires = fire(&operators.preconditions[operator], &operators.effects[operator]);
            let conditional = operators.conditional(operator).filter(|_| fires);
            waiting_effects.extend(conditional.filter(|&effect| {
                !fire(&operators.conditions[effect], &operators.consequences[effect])
            }));
            !fires
        });
        waiting_effects.retain(|&effect| {
            !fire(&operators.conditions[effect], &operators.consequences[effect])
        });
    }
    Ok(possible)
}

struct Needs<'a> {
    possible: &'a [bool],
    literals: Vec<bool>,
    operators: Vec<bool>,
    pending: Vec<Literal>,
}

impl Needs<'_> {
    fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        for literal in literals {
            let is_constant = !self.possible[literal.index()] || !self.possible[(!literal).index()];
            if !is_constant && !std::mem::replace(&mut self.literals[literal.index()], true) {
                self.pending.push(literal);
            }
        }
    }

    fn has_atom(&self, atom: usize) -> bool {
        self.literals[2 * atom] || self.literals[2 * atom + 1]
    }
}

fn find_needs<'a>(task: &GroundTask, possible: &'a [bool], monitor: &Monitor) -> Result<Needs<'a>> {
    let GroundTask { operators, rules, .. } = task;
    monitor.spend(operators.effects.items().len() + operators.consequences.items().len())?;
    let effects =
        operators.ids().flat_map(|o| operators.possible_effects(o).map(move |e| (e.index(), o)));
    let achievers: Lists<OperatorId> = Lists::grouped(2 * task.atoms(), effects);
    let conditional_effects = operators.consequences.inverted(task.atoms(), Literal::atom);
    let rules_of =
        Lists::grouped(task.atoms(), rules.heads.iter().map(|&head| head as usize).zip(0..));
    let mut needs = Needs {
        possible,
        literals: vec![false; 2 * task.atoms()],
        operators: vec![false; operators.len()],
        pending: Vec::new(),
    };
    needs.add(task.goal.iter().copied());
    while let Some(literal) = needs.pending.pop() {
        let atom = literal.atom() as u32;
        let readers = conditional_effects[atom].len() + rules_of[atom].len();
        monitor.spend(4 + achievers[literal.0].len() + readers)?;
        for &operator in &achievers[literal.0] {
            let precondition = &operators.preconditions[operator];
            if !needs.operators[operator as usize] && all_in(precondition, possible) {
                needs.operators[operator as usize] = true;
                needs.add(precondition.iter().copied());
            }
        }
        // A plan may need an effect not to happen, so its condition counts both ways.
        for &effect in &conditional_effects[atom] {
            needs.add(operators.conditions[effect].iter().flat_map(|&part| [part, !part]));
        }
        for body in rules_of[atom].iter().map(|&rule| &rules.bodies[rule]) {
            if all_in(body, possible) {
                needs
                    .add(body.iter().map(|&part| if literal.is_positive() { part } else { !part }));
            }
        }
    }
    Ok(needs)
}

/// `None` if the goal is not possible.
pub(super) fn simplify(task: &GroundTask, monitor: &Monitor) -> Result<Option<GroundTask>> {
    let possible = possible_literals(task, monitor)?;
    if !all_in(&task.goal, &possible) {
        return Ok(None);
    }
    let needs = find_needs(task, &possible, monitor)?;
    let mut kept: Vec<_> = (0..task.atoms()).filter(|&atom| needs.has_atom(atom)).collect();
    kept.sort_by_key(|&atom| task.layers[atom]);
    let (mut simple, mut numbers) = (GroundTask::default(), vec![None; task.atoms()]);
    for atom in kept {
        numbers[atom] = Some(simple.facts.push(task.facts[atom as u32].iter().copied())? as usize);
        simple.layers.push(task.layers[atom]);
    }
    // Of a possible condition, the literals without a number are those that always hold.
    let renumber = |literals: &[Literal], new: &mut Vec<Literal>| {
        new.clear();
        let renumbered =
            |old: &Literal| Some(Literal::new(numbers[old.atom()]?, old.is_positive()));
        new.extend(literals.iter().filter_map(renumbered));
        new.sort_unstable();
    };
    simple.initial = task.initial.iter().filter_map(|&atom| numbers[atom]).collect();
    renumber(&task.goal, &mut simple.goal);
    let (condition, effects, always) = (&mut Vec::new(), &mut Vec::new(), &mut Vec::new());
    for (head, body) in task.rules.iter().filter(|(_, body)| all_in(body, &possible)) {
        monitor.spend(2)?;
        if let Some(head) = numbers[head] {
            renumber(body, condition);
            simple.rules.push(head, condition)?;
        }
    }
    let operators = &task.operators;
    for operator in operators.ids().filter(|&operator| needs.operators[operator as usize]) {
        monitor.spend(5 + 2 * operators.conditional(operator).len())?;
        renumber(&operators.effects[operator], always);
        let earlier_conditionals = simple.operators.conditions.len();
        for effect in operators.conditional(operator) {
            renumber(&operators.conditions[effect], condition);
            renumber(&operators.consequences[effect], effects);
            if !effects.is_empty() && all_in(&operators.conditions[effect], &possible) {
                match condition.is_empty() {
                    true => always.extend(effects.iter()),
                    false => simple.operators.push_conditional(condition, effects)?,
                }
            }
        }
        always.sort_unstable_by(|a, b| b.cmp(a));
        always.dedup_by_key(|literal| literal.atom());
        renumber(&operators.preconditions[operator], condition);
        // Adding what holds does nothing, unless it overrides a conditional delete.
        let is_plain = simple.operators.conditions.len() == earlier_conditionals;
        always.retain(|effect| !is_plain || condition.binary_search(effect).is_err());
        if !is_plain || !always.is_empty() {
            simple.operators.push(&operators.labels[operator], condition, always)?;
        }
    }
    Ok(Some(simple))
}
