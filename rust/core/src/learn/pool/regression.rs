//! Features for any few conditions that an action on the way to the goal has met.
//!
//! If `finish(job, tool)` needs `holding(tool)` and `sharp(tool)`, each subset of those gives a
//! concept: the unmet jobs for which a suitable tool is held, those for which one is sharp, and
//! those for which one is both.

use super::catalogue::{Cost, LEAF};
use super::conditions::Condition;
use super::needs::{Achiever, Needs};
use super::query::{Conjunct, Relation};
use crate::sketch::Expression::{Count, Less};
use crate::support::Result;

/// The surprise of a need that has one more condition for its context.
const CHOICE: Cost = 2;

pub(super) fn regress(mut needs: Needs) -> Result<()> {
    while let Some((need, origin)) = needs.pop() {
        for literal in [need.wanted.clone(), need.wanted.negated()] {
            needs.stage(&Vec::from_iter(&need.context), &[&literal], origin.surprise)?;
        }
        for achiever in needs.achievers(&need, &origin)? {
            work_back(&achiever, &mut needs)?;
        }
    }
    Ok(())
}

fn work_back(Achiever { context, conditions, origin }: &Achiever, needs: &mut Needs) -> Result<()> {
    // A condition is given if the plans mostly find it true, or meet it as a goal of its own.
    let is_given = |condition: &&Condition| {
        let is_prepared =
            |&&step: &&usize| needs.supporters(condition, step).any(|s| !needs.plans.meets_goal(s));
        2 * origin.steps.iter().filter(is_prepared).count() < origin.steps.len()
    };
    let (given, prepared): (Vec<_>, Vec<_>) = conditions.iter().partition(is_given);
    let [given, prepared] = [given, prepared].map(|conditions| {
        Vec::from_iter(conditions.into_iter().filter_map(|c| c.literal.as_ref()))
    });
    let context = Vec::from_iter(context);
    add_stages(&context, [&given, &prepared], origin.surprise, needs)?;
    for condition in conditions {
        let is_other = |literal: &&Conjunct| Some(*literal) != condition.literal.as_ref();
        let ready = Vec::from_iter(context.iter().chain(&given).copied().filter(is_other));
        needs.want_all(condition, &ready, origin)?;
        needs.want_all(condition, &context, &origin.branch(0, 1))?;
        // Another condition may tie it to the goal, or say when it is wanted.
        for other in prepared.iter().copied().filter(is_other) {
            needs.want_all(
                condition,
                &[&ready[..], &[other]].concat(),
                &origin.branch(0, CHOICE),
            )?;
        }
    }
    Ok(())
}

fn add_stages(
    context: &[&Conjunct],
    [given, prepared]: [&[&Conjunct]; 2],
    surprise: Cost,
    needs: &mut Needs,
) -> Result<()> {
    let ready = [context, given].concat();
    for literal in given {
        needs.stage(context, &[literal], surprise + 1)?;
    }
    for subset in 1..1u32 << prepared.len() {
        let size = subset.count_ones();
        if size <= 2 + u32::from(surprise == 0) || size as usize == prepared.len() {
            let met = (0..).zip(prepared).filter(|(bit, _)| subset >> bit & 1 == 1);
            let met = Vec::from_iter(met.map(|each| *each.1));
            needs.stage(context, &met, surprise + size)?;
            needs.stage(&ready, &met, surprise + size + 1)?;
        }
    }
    // Where each goal uses one thing up, it matters whether there are enough of them.
    if surprise == 0 {
        let [pending, _] = needs.vouch(0, context, surprise)?;
        for literal in prepared {
            for &variable in literal.variables.iter().filter(|&&variable| variable > 0) {
                let [supply, _] =
                    needs.vouch(variable, &[&ready[..], &[literal]].concat(), surprise + 1)?;
                if let (Some(supply), Some(pending), sets) = (supply, pending, &mut *needs.sets) {
                    let [supply, pending] = [sets.add(Count(supply))?, sets.add(Count(pending))?];
                    let is_short = sets.add(Less(supply, pending))?;
                    sets.vouch_for(is_short, LEAF + 1);
                }
            }
        }
    }
    // That a place can still be reached, or already, is a stage on the way there.
    for movement in needs.movements {
        let places = prepared
            .iter()
            .filter(|literal| literal.relation == Relation::Predicate(movement.predicate));
        for literal in places {
            let within = Conjunct::new(movement.reach, &[literal.variables[movement.position]]);
            needs.stage(&ready, &[&within], surprise + 1)?;
            needs.stage(&ready, &[&within.negated()], surprise + 1)?;
        }
    }
    Ok(())
}
