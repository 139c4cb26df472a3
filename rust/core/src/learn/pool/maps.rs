//! The patterns for things that move over a map: what they can still reach, and what bars the way.

use super::catalogue::{Catalogue, LEAF, PATTERN, Set};
use super::regression::Goals;
use crate::sketch::Expression::{Compose, Diff, Not, Plus, Restrict, Some, Star};
use crate::support::{Result, sorted_set};
use crate::task::PredicateId;

/// A static order with more pairs than this in the sample is too dear to close.
const MOST_ORDERED_PAIRS: usize = 3_000;

/// The concepts that say where the few things that move are.
pub(super) fn spots(places: &[Set], sets: &mut Catalogue) -> Result<Vec<Set>> {
    let kinds = sets.matching(|set| set.is_concept() && !set.is_fluent && set.cost <= LEAF);
    let mut spots = sets.matching(|set| set.is_concept() && set.is_fluent && set.cost <= LEAF);
    for &at in places {
        for &kind in &kinds {
            if sets.meet(at, kind) {
                let occupant = sets.inverse(at)?;
                spots.push(sets.favour(Some(occupant, kind), PATTERN)?);
            }
        }
    }
    let at_roots = |set: Set| sets[set].denotation.words().filter(|states| states & 1 == 1).count();
    spots.retain(|&spot| at_roots(spot) <= 3 * sets.sample.starts.len());
    Ok(sorted_set(spots))
}

/// For static links that go one way: how far along them things are, what still lies ahead of the
/// `spots`, and what is left behind.
pub(super) fn one_way(
    places: &[Set],
    spots: &[Set],
    chains: &[Set],
    roles: &[Set],
    sets: &mut Catalogue,
) -> Result<()> {
    for &link in chains {
        if sets[link].is_fluent || sets[link].reads_goal {
            continue;
        }
        let star = sets.add(Star(link))?;
        for &spot in spots {
            if sets.leads_to(link, spot) {
                let ahead = sets.favour(Some(star, spot), PATTERN)?;
                let behind = sets.add(Not(ahead))?;
                for &role in roles {
                    if sets.leads_to(role, link) && !sets[role].is_chain() {
                        sets.favour(Some(role, behind), PATTERN + 1)?;
                    }
                }
            }
        }
        for &level in places {
            let is_small = sets[link].denotation.len() <= MOST_ORDERED_PAIRS;
            if is_small && sets[link].is_function() && sets.leads_to(level, link) {
                let beyond = sets.add(Plus(link))?;
                sets.favour(Compose(level, beyond), PATTERN + 1)?;
            }
        }
    }
    Ok(())
}

/// Each predicate that only ever changes one way, as a door is unlocked, and to which value.
fn lasting_changes(sets: &Catalogue) -> Vec<(PredicateId, bool)> {
    let effects = || sets.task.schemas.iter().flat_map(|schema| &schema.effects);
    let change = |predicate| {
        let is_added = effects().flat_map(|e| &e.adds).any(|atom| atom.predicate == predicate);
        let is_deleted = effects().flat_map(|e| &e.deletes).any(|atom| atom.predicate == predicate);
        (is_added != is_deleted).then_some((predicate, is_added))
    };
    (0..sets.symbols.predicates as u32).map(PredicateId).filter_map(change).collect()
}

/// The locks that can be reached from a spot without passing another. Opening one is seldom a goal,
/// but it is worked toward like one. A lock may be on a place, on a door, or on a link.
pub(super) fn barriers(fixed: &[Set], spots: &[Set], sets: &mut Catalogue) -> Result<Vec<Goals>> {
    let mut found: Vec<Goals> = Vec::new();
    for (predicate, is_positive) in lasting_changes(sets) {
        let arity = sets.task.arities[predicate.index()];
        // Each step back along an open way, with the role from a lock to a place beside it.
        let mut ways = Vec::new();
        if arity == 2 && is_positive {
            let back = sets.atoms(predicate, &[1, 0], false)?;
            ways.extend(sets[back].is_chain().then_some((back, None, None)));
        } else if arity == 1 {
            let atoms = sets.atoms(predicate, &[0], false)?;
            let open = if is_positive { atoms } else { sets.add(Not(atoms))? };
            for &link in fixed {
                if sets.leads_to(link, atoms) && spots.iter().any(|&spot| sets.meet(link, spot)) {
                    let (passable, beside) = (sets.add(Restrict(link, open))?, sets.inverse(link)?);
                    let back = match sets[link].is_chain() {
                        true => sets.inverse(passable)?,
                        false => sets.add(Compose(passable, beside))?,
                    };
                    ways.push((back, Option::Some(beside), Option::Some(open)));
                }
            }
        }
        for ((back, beside, open), &spot) in
            ways.iter().flat_map(|&way| spots.iter().map(move |s| (way, s)))
        {
            if !sets.leads_to(back, spot) {
                continue;
            }
            let star = sets.add(Star(back))?;
            let mut unmet = sets.favour(Some(star, spot), PATTERN)?;
            if let (Option::Some(beside), Option::Some(open)) = (beside, open) {
                let near = sets.add(Some(beside, unmet))?;
                unmet = sets.favour(Diff(near, open), PATTERN)?;
            }
            if sets[unmet].is_feature() && found.iter().all(|goals| goals.unmet != unmet) {
                let (positions, frontiers) = (vec![0], Vec::new());
                found.push(Goals { predicate, is_positive, positions, unmet, frontiers });
            }
        }
    }
    Ok(found)
}
