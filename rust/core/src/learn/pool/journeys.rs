//! Regression through actions that hand a thing on from one holder to the next.
//!
//! A parcel goes from a dock to a boat, from there to another dock, and so on. As with a movement,
//! working back would never end, so the repetition is folded. What never changes says which holder
//! can follow which, and the parcel's distance from its goal along those pairs is a feature.

use super::catalogue::{Catalogue, Set};
use super::conditions::Reader;
use super::movements::Movement;
use super::needs::Needs;
use super::query::{Conjunct, Graph, Relation};
use crate::sketch::Distance::RoleSum;
use crate::sketch::Expression::{And, Compose, Distance, Identity, Or, Projection};
use crate::support::{Result, sorted_set};
use crate::task::{LiftedAtom, PredicateId, Schema, Task};

/// A binary predicate, and the position of the traveller in it.
type Holding = (PredicateId, usize);

struct Transfer {
    from: Holding,
    to: Holding,
    /// The objects that it is for, if not all.
    travellers: Option<Set>,
    /// From the old holder to the new one, if unchanging facts tie them.
    door: Option<Set>,
}

/// `None` unless the two atoms have just one term in common.
fn transfer(
    schema: &Schema,
    [delete, add]: [&LiftedAtom; 2],
    movements: &[Movement],
    sets: &mut Catalogue,
) -> Result<Option<Transfer>> {
    let (old, new) = (&delete.terms, &add.terms);
    let is_shared = |&(i, j): &(usize, usize)| old[i] == new[j] && old[1 - i] != new[1 - j];
    let Some((i, j)) = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(is_shared) else {
        return Ok(None);
    };
    let mut reader = Reader::new(&[old[i], old[1 - i], new[1 - j]], sets)?;
    reader.read(&schema.precondition, true)?;
    let Reader { mut statics, conditions, .. } = reader;
    let types = Vec::from_iter(statics.iter().filter(|literal| literal.variables == [0]));
    let travellers = Graph::over(&[0], &types, sets)?.label(0, sets)?;
    // A boat that must be at the dock can come there, if the dock is in its range.
    for literal in conditions.iter().filter_map(|condition| condition.literal.as_ref()) {
        let own = movements.iter().filter(|m| literal.relation == Relation::Predicate(m.predicate));
        statics.extend(own.filter_map(|m| Some(Conjunct::new(m.range?, &literal.variables))));
    }
    let ties = Vec::from_iter(statics.iter().filter(|literal| !literal.variables.contains(&0)));
    let door = Graph::over(&[1, 2], &ties, sets)?.role(1, 2, sets)?;
    Ok(Some(Transfer { from: (delete.predicate, i), to: (add.predicate, j), travellers, door }))
}

/// Those of the actions in the plans.
fn transfers(Needs { sets, plans, movements, .. }: &mut Needs) -> Result<Vec<Transfer>> {
    let (mut found, task, is_binary) =
        (Vec::new(), sets.task, |atom: &&LiftedAtom| atom.terms.len() == 2);
    let used = sorted_set(plans.steps.iter().map(|step| step.schema()));
    for schema in used.into_iter().filter_map(|number| task.schemas.get(number)) {
        for effect in &schema.effects {
            for delete in effect.deletes.iter().filter(is_binary) {
                for add in effect.adds.iter().filter(is_binary) {
                    found.extend(transfer(schema, [delete, add], movements, sets)?);
                }
            }
        }
    }
    Ok(found)
}

/// The predicates that an action adds an atom of in the place of this one's, with the same objects.
pub(super) fn stores(predicate: PredicateId, task: &Task) -> Vec<PredicateId> {
    let effects = task.schemas.iter().flat_map(|schema| &schema.effects);
    sorted_set(effects.flat_map(|effect| {
        let replaces = |add: &&LiftedAtom| {
            effect.deletes.iter().any(|old| old.predicate == predicate && old.terms == add.terms)
        };
        effect.adds.iter().filter(replaces).map(|add| add.predicate)
    }))
}

fn union(roles: Vec<Set>, sets: &mut Catalogue) -> Result<Option<Set>> {
    let mut roles = sorted_set(roles).into_iter();
    roles.next().map(|first| roles.try_fold(first, |all, role| sets.add(Or(all, role)))).transpose()
}

/// The transfers that are left until things like the `pending` ones are where the goal wants them.
pub(super) fn journey(goal: Holding, pending: Set, needs: &mut Needs) -> Result<Option<Set>> {
    let (mut transfers, sets) = (transfers(needs)?, &mut *needs.sets);
    transfers.retain(|each| each.travellers.is_none_or(|own| sets[own].meets(&sets[pending])));
    let (mut holdings, mut legs) = (vec![goal], Vec::new());
    while let Some(next) = transfers.iter().position(|each| holdings.contains(&each.to)) {
        holdings.push(transfers[next].from);
        legs.push(transfers.remove(next));
    }
    let Some(doors) = union(legs.iter().filter_map(|leg| leg.door).collect(), sets)? else {
        return Ok(None);
    };
    let mut role =
        |(predicate, place): Holding, in_goal| sets.atoms(predicate, &[place, 1 - place], in_goal);
    let holders =
        holdings.into_iter().map(|holding| role(holding, false)).collect::<Result<_>>()?;
    let target = role(goal, true)?;
    let holder = union(holders, sets)?.expect("the goal's is among them");
    let mut travellers = sets.add(Projection(target, 0))?;
    if let Some(own) = legs[0].travellers {
        travellers = sets.add(And(travellers, own))?;
    }
    let start = sets.add(Identity(travellers)).and_then(|own| sets.add(Compose(own, holder)))?;
    sets.add(Distance(RoleSum, [start, doors, target])).map(Some)
}
