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
use super::journeys::{journey, stores};
use super::movements::Movement;
use super::needs::{Achiever, Need, Needs, Origin};
use super::query::{Conjunct, Graph, Relation};
use crate::sketch::{Distance, Expression};
use crate::support::Result;

/// Later ones are ever less likely.
const MOST_RUNGS: usize = 400;
/// A condition that was met so many steps before counts as having always held.
const AGES: usize = 40;

/// What the feature of a rung says.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::learn) enum Measure {
    /// The unmet goals of one predicate that are not just set aside.
    Stock,
    /// The unmet goals of one predicate.
    Goals,
    /// Those of them that one action can meet.
    GoalsOfAction,
    /// Something else that is still to do.
    Count,
    /// It is 0 until a stage is reached.
    Stage,
}

#[derive(Clone, Copy)]
pub(in crate::learn) struct Rung {
    pub feature: usize,
    pub measure: Measure,
}

struct Builder<'a, 'c> {
    needs: Needs<'a, 'c>,
    /// Each with the path to its need, by which they are ordered.
    rungs: Vec<(Vec<usize>, Rung)>,
}

impl Builder<'_, '_> {
    fn add(&mut self, feature: Option<Set>, measure: Measure, origin: &Origin) {
        self.rungs.extend(feature.map(|feature| (origin.path.clone(), Rung { feature, measure })));
    }

    fn add_distance(&mut self, distance: Option<Set>, origin: &Origin) {
        distance.inspect(|&set| self.needs.sets.vouch_for(set, LEAF + 2 + origin.surprise / 3));
        self.add(distance, Measure::Count, origin);
    }

    fn work_back(&mut self, need: &Need, origin: &Origin) -> Result<()> {
        let (unmet, is_goal) = (need.wanted.negated(), origin.surprise == 0);
        if need.is_plural {
            let [pending, _] =
                self.needs.stage(&Vec::from_iter(&need.context), &[&unmet], origin.surprise)?;
            self.add(pending, if is_goal { Measure::Goals } else { Measure::Count }, origin);
        }
        if is_goal && need.wanted.is_positive {
            self.add_stock(need, origin)?;
        }
        for achiever in self.needs.achievers(need, origin)? {
            let (Achiever { context, origin, .. }, places) = (&achiever, unmet.variables.len());
            for place in (0..places).filter(|_| is_goal) {
                let [pending, _] =
                    self.needs.vouch(place, &Vec::from_iter(context), origin.surprise)?;
                self.add(pending.filter(|_| place == 0), Measure::GoalsOfAction, origin);
                if let Some(pending) = pending.filter(|_| places == 2) {
                    let left = journey((need.predicate, place), pending, &mut self.needs)?;
                    self.add_distance(left, origin);
                }
            }

            self.add_stages(&achiever)?;
            self.add_approaches(&achiever)?;
        }
        Ok(())
    }

    /// An action may set a met goal aside, as an atom of another predicate, for a later one to put
    /// back. A count that takes such a goal as met stays the same in the meantime.
    fn add_stock(&mut self, need: &Need, origin: &Origin) -> Result<()> {
        for store in stores(need.predicate, self.needs.sets.task) {
            let aside = Conjunct { relation: Relation::Predicate(store), ..need.wanted.negated() };
            let [left, _] = self.needs.stage(
                &Vec::from_iter(&need.context),
                &[&need.wanted.negated(), &aside],
                1,
            )?;
            self.add(left, Measure::Stock, origin);
        }
        Ok(())
    }

    fn add_stages(&mut self, Achiever { context, conditions, origin }: &Achiever) -> Result<()> {
        let needs = &self.needs;
        let age = |condition: &Condition| {
            let since = |&step: &usize| {
                needs.supporters(condition, step).map(|earlier| step - earlier).min()
            };
            origin.steps.iter().map(|step| since(step).unwrap_or(AGES).min(AGES)).sum::<usize>()
        };
        // IW finds the way to a place by itself, and a rung for being there would pin the walker down.
        let is_place = |way: &Way| {
            !way.is_inner && needs.movements.iter().any(|m| m.predicate == way.predicate)
        };
        let others =
            conditions.iter().filter(|c| !c.ways.is_empty() && !c.ways.iter().all(is_place));
        let (mut ordered, mut context) = (Vec::from_iter(others), Vec::from_iter(context));
        ordered.sort_by_cached_key(|condition| Reverse(age(condition)));
        for (below, condition) in (0..conditions.len()).rev().zip(ordered) {
            let origin = origin.branch(below, 0);
            self.needs.want_all(condition, &context, &origin)?;
            if let Some(literal) = &condition.literal {
                let [_, reached] = self.needs.stage(&context, &[literal], origin.surprise + 1)?;
                self.add(reached, Measure::Stage, &origin);
                context.push(literal);
            }
        }
        Ok(())
    }

    /// For each condition that asks for a mover in some place: the distance to such a place.
    fn add_approaches(
        &mut self,
        Achiever { context, conditions, origin }: &Achiever,
    ) -> Result<()> {
        let literals = Vec::from_iter(conditions.iter().filter_map(|c| c.literal.as_ref()));
        for movement in self.needs.movements {
            for &literal in
                literals.iter().filter(|l| l.relation == Relation::Predicate(movement.predicate))
            {
                let (place, sets) = (literal.variables[movement.position], &mut *self.needs.sets);
                let there =
                    literals.iter().filter(|&&l| l != literal && l.variables.contains(&place));
                let context = Vec::from_iter(context.iter().chain(there.copied()));
                if let Some(wanted) = Graph::over(&[place], &context, sets)?.label(place, sets)? {
                    self.approach(movement, wanted, &origin.branch(conditions.len(), 0))?;
                }
            }
        }
        Ok(())
    }

    /// Where barriers may be in the way, the distance is that from the open region, so it falls by
    /// digging toward a `wanted` place. The last barrier may take another tool, so it is a need too.
    fn approach(&mut self, movement: &Movement, wanted: Set, origin: &Origin) -> Result<()> {
        let Movement { barriers, map, reach, spots, position, .. } = movement;
        let start = if barriers.is_empty() { spots } else { reach };
        let gap =
            self.needs.sets.add(Expression::Distance(Distance::Concept, [*start, *map, wanted]))?;
        self.add_distance(Some(gap), &origin.branch(barriers.len(), 0));
        for (branch, (way, from)) in barriers.iter().enumerate() {
            let ends = [Conjunct::new(*reach, &[*from]), Conjunct::new(wanted, &[*position])];
            let steps = self.needs.plans.making(way.change());
            self.needs.want(
                way,
                &ends.each_ref(),
                false,
                Origin { steps, ..origin.branch(branch, 1) },
            )?;
        }
        Ok(())
    }
}

/// From the top, with entries of the catalogue for the features.
pub(super) fn ladder(needs: Needs) -> Result<Vec<Rung>> {
    let mut builder = Builder { needs, rungs: Vec::new() };
    while let Some((need, origin)) =
        builder.needs.pop().filter(|_| builder.rungs.len() < MOST_RUNGS)
    {
        builder.work_back(&need, &origin)?;
    }
    builder.rungs.sort_by(|a, b| (&a.0, a.1.measure).cmp(&(&b.0, b.1.measure)));
    Ok(builder.rungs.into_iter().map(|(_, rung)| rung).collect())
}
