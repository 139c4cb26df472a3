//! Regression through an action that can be repeated.
//!
//! `walk(a, b)` achieves `at(b)`, and needs `at(a)`, `door(a, b)` and `open(b)`. Working back
//! through it would never end, so the repetition is folded: its other conditions give a role from
//! `a` to `b`, and the closure of that role gives all the places that can be reached.

use super::catalogue::{Catalogue, LEAF, Set};
use super::conditions::{Reader, Way};
use super::plans::Plans;
use super::query::{Conjunct, Graph, Relation, Variable};
use crate::sketch::Expression::{self, Inverse, Or, Restrict, Star};
use crate::support::Result;
use crate::task::{Effect, LiftedAtom, PredicateId, Schema};

pub(super) struct Movement {
    /// The predicate that says where something is, and the position of the place in it.
    pub predicate: PredicateId,
    pub position: usize,
    /// The actions that make a step.
    pub schemas: Vec<usize>,
    /// The places where such things are.
    pub spots: Set,
    /// From a place to the next one.
    pub step: Set,
    /// The same with every barrier down.
    pub map: Set,
    /// If the predicate is binary and unchanging facts say which of its atoms a step can make true: those.
    pub range: Option<Set>,
    /// The places that they can reach.
    pub reach: Set,
    /// What a step needs and an action can bring about, each with the place that the step leaves.
    pub barriers: Vec<(Way, Variable)>,
}

pub(super) fn movements(plans: &Plans, sets: &mut Catalogue) -> Result<Vec<Movement>> {
    let mut found: Vec<Movement> = Vec::new();
    for (number, schema) in sets.task.schemas.iter().enumerate() {
        for (effect, add) in
            schema.effects.iter().flat_map(|e| e.adds.iter().map(move |add| (e, add)))
        {
            for delete in
                effect.deletes.iter().filter(|delete| add.moved_position(delete).is_some())
            {
                if !plans
                    .making((add.predicate, true))
                    .iter()
                    .any(|&step| plans.schema(step) == number)
                {
                    continue;
                }
                let Some(mut new) = movement(schema, effect, [add, delete], sets)? else {
                    continue;
                };
                new.schemas.push(number);
                // Several actions may move the same things, one for each direction.
                match found.iter_mut().find(|old| old.spots == new.spots) {
                    Some(old) => {
                        old.step = sets.favour(Or(old.step, new.step), LEAF)?;
                        old.map = sets.add(Or(old.map, new.map))?;
                        old.barriers.extend(new.barriers);
                        old.schemas.push(number);
                    }
                    None => found.push(new),
                }
            }
        }
    }
    for movement in &mut found {
        let back = sets.add(Inverse(movement.step))?;
        let closure = sets.add(Star(back))?;
        movement.reach = sets.favour(Expression::Some(closure, movement.spots), LEAF + 1)?;
    }
    Ok(found)
}

/// `None` if nothing ties the two places together.
fn movement(
    schema: &Schema,
    effect: &Effect,
    [add, delete]: [&LiftedAtom; 2],
    sets: &mut Catalogue,
) -> Result<Option<Movement>> {
    let (predicate, to) = (add.predicate, add.moved_position(delete).expect("it moves"));
    let mut reader = Reader::new(&add.terms, sets)?;
    let from = reader.variable(&delete.terms[to])?;
    reader.read(&schema.precondition, true)?;
    reader.read(&effect.condition, true)?;
    let Reader { statics, mut conditions, .. } = reader;
    let variables =
        (0..add.terms.len()).map(|place| if place == to { from } else { place }).collect();
    let start = Conjunct { relation: Relation::Predicate(predicate), variables, is_positive: true };
    conditions.retain(|condition| condition.literal.as_ref() != Some(&start));

    // What the mover needs wherever it is, such as fuel, is no part of the map.
    let is_local = |literal: &Conjunct| {
        let is_foreign =
            |&variable: &Variable| variable != to && start.variables.contains(&variable);
        literal.variables.contains(&to) || !literal.variables.iter().any(is_foreign)
    };
    let local = conditions
        .iter()
        .filter_map(|condition| condition.literal.as_ref())
        .filter(|l| is_local(l));
    let graph = Graph::over(&[from, to], &Vec::from_iter(statics.iter().chain(local)), sets)?;
    let Some(mut step) = graph.role(from, to, sets)? else { return Ok(None) };
    if let Some(open) = graph.label(to, sets)? {
        step = sets.add(Restrict(step, open))?;
    }
    let map = Graph::over(&[from, to], &Vec::from_iter(&statics), sets)?
        .role(from, to, sets)?
        .unwrap_or(step);
    let range = Graph::over(
        &[0, 1],
        &Vec::from_iter(statics.iter().filter(|l| !l.variables.contains(&from))),
        sets,
    )?
    .role(0, 1, sets)?
    .filter(|_| add.terms.len() == 2);
    let types = statics.iter().filter(|literal| literal.variables.len() == 1);
    let spots =
        Graph::over(&[from], &Vec::from_iter(types.chain([&start])), sets)?.label(from, sets)?;
    let Some(spots) = spots.filter(|_| sets[step].is_chain()) else { return Ok(None) };
    sets.discount(step, LEAF);
    sets.discount(spots, LEAF);
    let ways = conditions.into_iter().flat_map(|condition| condition.ways);
    let barrier = |way: Way| (Way { context: [&way.context[..], &statics].concat(), ..way }, from);
    let barriers = ways.filter(|way| is_local(&way.literal)).map(barrier).collect();
    Ok(Some(Movement {
        predicate,
        position: to,
        schemas: Vec::new(),
        spots,
        step,
        map,
        range,
        reach: spots,
        barriers,
    }))
}
