//! The order and the choice of the likeliest successors, by sorting and filtering all of them.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::{PlainState, PlainTask};
use crate::lifted::likeliest::{MOST_PARTNERS, RECENT_ACTIONS};
use crate::task::{ActionLabel, Formula, ObjectId, Term};

type Step = (ActionLabel, PlainState);
/// A stage, the schema's place in it, and the object's.
type Rank = (u8, (Reverse<Option<usize>>, u32), usize);
const LAST_STAGE: u8 = 2;

pub(super) struct PlainOrder<'a> {
    plain: &'a PlainTask,
    many_actions: usize,
    /// For each schema, its lead parameter and the objects that it can take.
    leads: Vec<Option<(usize, Vec<ObjectId>)>>,
    /// The actions since the first root with a crowded schema, if there has been one.
    past: Option<Vec<ActionLabel>>,
}

fn lead(plain: &PlainTask, schema: usize) -> Option<(usize, Vec<ObjectId>)> {
    let (task, fluent) = (&plain.task, plain.task.fluent_predicates());
    let literals = task.schemas[schema].precondition.literals()?;
    let can_take = |parameter: u32, object: ObjectId| {
        literals.iter().all(|&(literal, positive)| match literal {
            Formula::Atom(atom)
                if atom.terms == [Term::Variable(parameter)] && !fluent[atom.predicate.index()] =>
            {
                plain.initial.contains(&(atom.predicate, vec![object])) == positive
            }
            _ => true,
        })
    };
    let objects = |p| Vec::from_iter((0..task.objects as u32).filter(|&o| can_take(p as u32, o)));
    let parameters = 0..task.schemas[schema].parameters;
    parameters.map(|p| (p, objects(p))).max_by_key(|(_, objects)| objects.len())
}

impl<'a> PlainOrder<'a> {
    pub fn new(plain: &'a PlainTask, many_actions: usize) -> Self {
        let leads = (0..plain.task.schemas.len()).map(|schema| lead(plain, schema)).collect();
        Self { plain, many_actions, leads, past: None }
    }

    pub fn enter_root(&mut self, root: &PlainState) {
        if self.plain.task.strata.iter().all(Vec::is_empty)
            && (0..self.leads.len()).any(|schema| self.is_crowded(schema, root))
        {
            self.past.get_or_insert_default();
        }
    }

    pub fn commit(&mut self, actions: &[ActionLabel]) {
        self.past.iter_mut().for_each(|past| past.extend_from_slice(actions));
    }

    fn is_crowded(&self, schema: usize, state: &PlainState) -> bool {
        let steps = self.plain.successors(state);
        let applicable = steps.iter().filter(|step| step.0[0] as usize == schema).count();
        self.leads[schema]
            .as_ref()
            .is_some_and(|lead| lead.1.len().min(applicable) >= self.many_actions)
    }

    fn focus(&self, path: &[ActionLabel]) -> BTreeSet<ObjectId> {
        let partners = |object: &ObjectId| {
            let atoms = self.plain.goal_atoms().into_iter().filter(|atom| atom.1.contains(object));
            BTreeSet::from_iter(atoms.flat_map(|atom| atom.1).filter(|other| other != object))
        };
        let recent = path.iter().rev().take(RECENT_ACTIONS);
        let arguments = Vec::from_iter(recent.flat_map(|action| action[1..].to_vec()));
        let few = arguments.iter().map(partners).filter(|all| all.len() <= MOST_PARTNERS);
        few.flatten().chain(arguments.iter().copied()).collect()
    }

    /// The turn of an action after `path`, which is the past or one step more.
    fn turn(&self, action: &ActionLabel, path: &[ActionLabel], state: &PlainState) -> Option<Rank> {
        let (past, schema) = (self.past.as_ref()?, action[0]);
        let (lead, objects) = self.leads[schema as usize].as_ref()?;
        let sets_cursor = |&time: &usize| {
            past[time][0] == schema && !self.focus(&past[..time]).contains(&past[time][1 + lead])
        };
        let time = (0..past.len()).rfind(sets_cursor);
        let place = |action: &ActionLabel| objects.binary_search(&action[1 + lead]).unwrap();
        let cursor = time.map_or(0, |time| place(&past[time]));
        let from_cursor = (place(action) + objects.len() - cursor) % objects.len();
        let (stage, place) = match self.focus(path).contains(&action[1 + lead]) {
            true => (0, place(action)),
            false if from_cursor < self.many_actions / 2 => (1, from_cursor),
            false => (LAST_STAGE, from_cursor),
        };
        self.is_crowded(schema as usize, state).then_some((stage, (Reverse(time), schema), place))
    }

    /// The successors of the root in turn, if there is a glance.
    pub fn likeliest_first(&self, root: &PlainState) -> Option<Vec<Step>> {
        let (past, mut steps) = (self.past.as_ref()?, self.plain.successors(root).to_vec());
        steps.sort_by_cached_key(|(action, _)| self.turn(action, past, root));
        Some(steps)
    }

    /// The successors of a child by conjunctive actions that were not applicable in the root. Of a
    /// crowded schema, only the likeliest.
    pub fn enabled(&self, root: &PlainState, (first, child): &Step) -> Vec<Step> {
        let path = Vec::from_iter(self.past.iter().flatten().chain([first]).cloned());
        let (old, mut steps) = (self.plain.successors(root), self.plain.successors(child).to_vec());
        steps.retain(|(action, _)| {
            self.plain.task.schemas[action[0] as usize].precondition.literals().is_some()
                && old.iter().all(|step| step.0 != *action)
                && self.turn(action, &path, child).is_none_or(|(stage, ..)| stage < LAST_STAGE)
        });
        steps.sort_by_cached_key(|(action, _)| (action[0], self.turn(action, &path, child)));
        steps
    }
}
