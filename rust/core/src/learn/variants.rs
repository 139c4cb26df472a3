//! More tasks from a training task: the same in another order, and smaller ones.

use crate::best_first::{Plan, lifted_search};
use crate::lifted::LiftedModel;
use crate::solve::best_first;
use crate::support::{Monitor, Random, Result, Scheduler};
use crate::task::{ActionLabel, Costs, Formula, ObjectId, Task, Term};

/// The work that each of the two searches may spend on a task with a few of its goals.
const SHRINKING_EFFORT: usize = 20_000_000;

fn visit_term(term: &mut Term, visit: &mut impl FnMut(&mut ObjectId)) {
    if let Term::Object(object) = term {
        visit(object);
    }
}

fn visit_formula(formula: &mut Formula, visit: &mut impl FnMut(&mut ObjectId)) {
    match formula {
        Formula::Atom(atom) => atom.terms.iter_mut().for_each(|term| visit_term(term, visit)),
        Formula::Compare(a, _, b) => [a, b].into_iter().for_each(|term| visit_term(term, visit)),
        Formula::Not(body) | Formula::Exists(_, body) => visit_formula(body, visit),
        Formula::And(parts) | Formula::Or(parts) => {
            parts.iter_mut().for_each(|part| visit_formula(part, visit));
        }
    }
}

/// Visits the objects that the schemas, the axioms and the goals name.
fn visit_named_objects(task: &mut Task, visit: &mut impl FnMut(&mut ObjectId)) {
    for schema in &mut task.schemas {
        visit_formula(&mut schema.precondition, visit);
        for effect in &mut schema.effects {
            visit_formula(&mut effect.condition, visit);
            let atoms = effect.adds.iter_mut().chain(&mut effect.deletes);
            atoms.flat_map(|atom| &mut atom.terms).for_each(|term| visit_term(term, visit));
        }
    }
    let bodies = task.strata.iter_mut().flatten().map(|axiom| &mut axiom.body);
    bodies.chain(&mut task.goals).for_each(|formula| visit_formula(formula, visit));
}

fn objects_in(formula: &Formula) -> Vec<ObjectId> {
    let mut objects = Vec::new();
    visit_formula(&mut formula.clone(), &mut |object| objects.push(*object));
    objects
}

/// The task with only these objects, in this order. They include all that it names.
fn with_objects(task: &Task, order: &[ObjectId]) -> Task {
    let mut numbers = vec![None; task.objects];
    (0..).zip(order).for_each(|(new, &old)| numbers[old as usize] = Some(new));
    let mut copy = Task { objects: order.len(), ..task.clone() };
    let number = |object: &ObjectId| numbers[*object as usize];
    visit_named_objects(&mut copy, &mut |object| *object = number(object).expect("it is kept"));
    for (predicate, arguments) in &mut copy.facts {
        let rows = arguments.chunks(task.arities[predicate.index()].max(1));
        let kept = rows.filter(|row| row.iter().all(|object| number(object).is_some()));
        *arguments = kept.flatten().filter_map(number).collect();
    }
    copy
}

/// Variant 0 is the task itself. The others have the objects after the `constants` in another
/// order, and the even ones the schemas too, so that ties between subgoals fall otherwise.
pub(super) fn variant(task: &Task, constants: usize, number: u64) -> Task {
    if number == 0 {
        return task.clone();
    }
    let random = &mut Random::new(number);
    let mut order = Vec::from_iter(0..task.objects as ObjectId);
    random.shuffle(&mut order[constants..]);
    let mut copy = with_objects(task, &order);
    if number.is_multiple_of(2) {
        random.shuffle(&mut copy.schemas);
    }
    copy
}

/// Some of the goals. Half of the time the next one shares an object with an earlier one, so that
/// goals which get in each other's way stay together.
fn some_goals(task: &Task, count: usize, random: &mut Random) -> Vec<Formula> {
    let mut others: Vec<_> = task.goals.iter().map(|goal| (goal, objects_in(goal))).collect();
    random.shuffle(&mut others);
    let (mut goals, mut named) = (Vec::new(), Vec::new());
    while goals.len() < count && !others.is_empty() {
        let related = others.iter().position(|(_, own)| own.iter().any(|o| named.contains(o)));
        let (goal, objects) =
            others.swap_remove(related.filter(|_| random.percent(50)).unwrap_or(0));
        goals.push(goal.clone());
        named.extend(objects);
    }
    goals
}

fn some_plan(task: &Task, monitor: &Monitor) -> Result<Option<Vec<ActionLabel>>> {
    let shortened = |plan: Plan| {
        plan.shortened(Some(task), &Costs::default(), Scheduler { threads: 1, monitor })
    };
    let ground = || Ok(best_first(task, monitor)?.map(shortened));
    let lifted = || lifted_search(&mut LiftedModel::new(task, monitor)?);
    match monitor.within(SHRINKING_EFFORT, ground)? {
        Some(answer) => Ok(answer),
        None => Ok(monitor.within(SHRINKING_EFFORT, lifted)?.flatten()),
    }
}

/// A task with a few of the goals, and with little more than the objects that a plan for those
/// needs. `None` if no such plan is found.
pub(super) fn shrunk(
    task: &Task,
    constants: usize,
    goals: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Option<Task>> {
    let mut small = Task { goals: some_goals(task, goals, random), ..task.clone() };
    let Some(plan) = some_plan(&small, monitor)?.filter(|plan| !plan.is_empty()) else {
        return Ok(None);
    };
    let mut is_kept: Vec<_> = (0..task.objects).map(|object| object < constants).collect();
    visit_named_objects(&mut small, &mut |object| is_kept[*object as usize] = true);
    plan.iter().flat_map(|label| &label[1..]).for_each(|&object| is_kept[object as usize] = true);
    // A sketch must also learn to leave alone what the goal does not need.
    (0..task.objects.min(2 + goals)).for_each(|_| is_kept[random.below(task.objects)] = true);
    // An object keeps its place: the block that it stands on, and so on down to the table.
    let fluent = task.fluent_predicates();
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for (predicate, arguments) in task.facts.iter().filter(|facts| fluent[facts.0.index()]) {
            monitor.spend(arguments.len())?;
            for row in arguments.chunks(task.arities[predicate.index()].max(1)) {
                for &object in &row[1..] {
                    let is_new = is_kept[row[0] as usize] && !is_kept[object as usize];
                    is_kept[object as usize] |= is_new;
                    has_grown |= is_new;
                }
            }
        }
    }
    let order: Vec<_> = (0..task.objects as ObjectId).filter(|&o| is_kept[o as usize]).collect();
    Ok(Some(with_objects(&small, &order)))
}
