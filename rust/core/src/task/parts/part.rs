//! A task over some of another's objects, which it numbers afresh.

use rustc_hash::FxHashMap;

use crate::task::definition::{Formula, ObjectId, PredicateId, Task, Term};
use crate::task::model::ActionLabel;

pub(crate) struct Part {
    pub task: Task,
    /// The number that each of its objects has in the whole task.
    pub objects: Vec<ObjectId>,
}

impl Part {
    /// The facts and goals have the whole task's numbers, and name only the `objects`.
    pub fn new(
        whole: &Task,
        objects: Vec<ObjectId>,
        facts: Vec<(PredicateId, Vec<ObjectId>)>,
        goals: Vec<Formula>,
    ) -> Self {
        let numbers: FxHashMap<_, _> = objects.iter().copied().zip(0..).collect();
        let mut task = Task { objects: objects.len(), goals, ..whole.with_facts(facts) };
        let renumber = &mut |object: &mut ObjectId| *object = numbers[object];
        visit_domain(&mut task, renumber);
        task.goals.iter_mut().for_each(|goal| visit_formula(goal, renumber));
        task.facts.iter_mut().flat_map(|(_, rows)| rows).for_each(renumber);
        Self { task, objects }
    }

    /// The converse of [`Self::in_whole`], for a part whose objects are sorted.
    pub fn own(&self, action: &[u32]) -> ActionLabel {
        let place = |&object: &ObjectId| self.objects.partition_point(|&own| own < object) as u32;
        [action[0]].into_iter().chain(action[1..].iter().map(place)).collect()
    }

    /// One of its actions, as the whole task calls it.
    pub fn in_whole(&self, action: &[u32]) -> ActionLabel {
        let arguments = action[1..].iter().map(|&object| self.objects[object as usize]);
        [action[0]].into_iter().chain(arguments).collect()
    }
}

impl Task {
    /// The same domain and objects, with these facts and no goal.
    pub(crate) fn with_facts(&self, facts: Vec<(PredicateId, Vec<ObjectId>)>) -> Self {
        let Self { objects, universe, .. } = *self;
        let (arities, schemas, strata) =
            (self.arities.clone(), self.schemas.clone(), self.strata.clone());
        Self { objects, arities, universe, facts, schemas, strata, goals: Vec::new() }
    }
}

fn visit_term(term: &mut Term, visit: &mut impl FnMut(&mut ObjectId)) {
    if let Term::Object(object) = term {
        visit(object);
    }
}

pub(super) fn visit_formula(formula: &mut Formula, visit: &mut impl FnMut(&mut ObjectId)) {
    match formula {
        Formula::Atom(atom) => atom.terms.iter_mut().for_each(|term| visit_term(term, visit)),
        Formula::Compare(a, _, b) => [a, b].into_iter().for_each(|term| visit_term(term, visit)),
        Formula::Not(body) | Formula::Exists(_, body) => visit_formula(body, visit),
        Formula::And(parts) | Formula::Or(parts) => {
            parts.iter_mut().for_each(|part| visit_formula(part, visit));
        }
    }
}

/// Visits the objects that the schemas and the axioms name.
pub(super) fn visit_domain(task: &mut Task, visit: &mut impl FnMut(&mut ObjectId)) {
    for schema in &mut task.schemas {
        visit_formula(&mut schema.precondition, visit);
        for effect in &mut schema.effects {
            visit_formula(&mut effect.condition, visit);
            let atoms = effect.adds.iter_mut().chain(&mut effect.deletes);
            atoms.flat_map(|atom| &mut atom.terms).for_each(|term| visit_term(term, visit));
        }
    }
    task.strata.iter_mut().flatten().for_each(|axiom| visit_formula(&mut axiom.body, visit));
}
