//! The stages that the plans go through on the way to a goal, in their order.
//!
//! The plans meet the conditions of `fry` one after another: a clean pan, that pan on the stove, a
//! chopped dish, that dish in hand. Each prefix of those is a *rung*, and between two rungs lie
//! those for meeting the next condition. Take "make it true" for the aim of each, from the top.
//! Then from the highest rung that holds a higher one is always near, so this is a sketch without
//! any search. It has far more rules than IW needs, and the examples choose among them.

use std::cmp::Reverse;

use super::catalogue::{LEAF, Set};
use super::conditions::{Condition, Way};
use super::movements::Movement;
use super::needs::{Achiever, Needs, Origin};
use super::query::{Conjunct, Graph, Relation};
use crate::sketch::{Distance, Expression};
use crate::support::Result;

/// Later ones are ever less likely.
const MOST_RUNGS: usize = 400;
/// A condition that was met so many steps before counts as having always held.
const AGES: usize = 40;

#[derive(Clone, Copy)]
pub(in crate::learn) struct Rung {
    pub feature: usize,
    /// Whether it counts what is still to do. Else it is 0 until the stage is reached.
    pub is_count: bool,
}

/// The path to a rung's need, its feature, and whether that is a count.
type Placed = (Vec<usize>, Option<Set>, bool);

/// If a literal asks for a mover in some place, and barriers may be in the way: the rungs for
/// digging toward that place. The last barrier may take another tool, so it is a need of its own.
fn approach(
    literal: &Conjunct,
    context: &[&Conjunct],
    origin: Origin,
    needs: &mut Needs,
) -> Result<Vec<Placed>> {
    let is_meant = |m: &&Movement| {
        literal.relation == Relation::Predicate(m.predicate) && !m.barriers.is_empty()
    };
    let mut rungs = Vec::new();
    for movement in needs.movements.iter().filter(is_meant) {
        let (place, sets) = (literal.variables[movement.position], &mut *needs.sets);
        let Some(wanted) = Graph::over(&[place], context, sets)?.label(place, sets)? else {
            continue;
        };
        let gap = sets
            .add(Expression::Distance(Distance::Concept, [movement.reach, movement.map, wanted]))?;
        sets.discount(gap, LEAF + 1 + origin.surprise / 3);
        sets.entries[gap].is_causal = true;
        rungs.push((origin.branch(movement.barriers.len(), 0).path, Some(gap), true));
        for (branch, (way, from)) in movement.barriers.iter().enumerate() {
            let ends = [
                Conjunct::new(movement.reach, &[*from]),
                Conjunct::new(wanted, &[movement.position]),
            ];
            let steps = needs.plans.making(way.change());
            needs.want(
                way,
                &ends.each_ref(),
                false,
                Origin { steps, ..origin.branch(branch, 1) },
            )?;
        }
    }
    Ok(rungs)
}

/// From the top, with entries of the catalogue for the features.
pub(super) fn ladder(mut needs: Needs) -> Result<Vec<Rung>> {
    let mut rungs = Vec::<Placed>::new();
    while let Some((need, origin)) = needs.pop().filter(|_| rungs.len() < MOST_RUNGS) {
        if need.is_plural {
            let [pending, _] = needs.stage(
                &Vec::from_iter(&need.context),
                &[&need.wanted.negated()],
                origin.surprise,
            )?;
            rungs.push((origin.path.clone(), pending, true));
        }
        for Achiever { context, conditions, origin } in needs.achievers(&need, &origin)? {
            let age = |condition: &Condition| {
                let since = |&step: &usize| {
                    needs.supporters(condition, step).map(|earlier| step - earlier).min()
                };
                origin.steps.iter().map(|step| since(step).unwrap_or(AGES).min(AGES)).sum::<usize>()
            };
            // IW finds the way to a place by itself, and a rung for being there would pin the
            // walker down.
            let is_place = |way: &Way| {
                !way.is_inner && needs.movements.iter().any(|m| m.predicate == way.predicate)
            };
            let others =
                conditions.iter().filter(|c| !c.ways.is_empty() && !c.ways.iter().all(is_place));

            let (mut ordered, mut context) = (Vec::from_iter(others), Vec::from_iter(&context));
            ordered.sort_by_cached_key(|condition| Reverse(age(condition)));
            let given = conditions.iter().filter(|c| age(c) == AGES * origin.steps.len());
            let ready = Vec::from_iter(
                context.iter().copied().chain(given.filter_map(|c| c.literal.as_ref())),
            );
            for place in conditions.iter().filter_map(|condition| condition.literal.as_ref()) {
                rungs.extend(approach(
                    place,
                    &ready,
                    origin.branch(conditions.len(), 0),
                    &mut needs,
                )?);
            }
            for (below, condition) in (0..conditions.len()).rev().zip(ordered) {
                let origin = origin.branch(below, 0);
                needs.want_all(condition, &context, &origin)?;
                if let Some(literal) = &condition.literal {
                    let [_, reached] = needs.stage(&context, &[literal], origin.surprise + 1)?;
                    rungs.push((origin.path, reached, false));
                    context.push(literal);
                }
            }
        }
    }
    rungs.sort_by(|a, b| a.0.cmp(&b.0));
    let rungs =
        rungs.into_iter().filter_map(|(_, set, is_count)| Some(Rung { feature: set?, is_count }));
    Ok(rungs.collect())
}
