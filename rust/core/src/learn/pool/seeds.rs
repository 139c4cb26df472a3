//! The sets that the pool starts from: the predicates, and the patterns that sketches often need.
//!
//! Which pattern applies to which predicate is read off the sample. For example, any role that
//! changes, and never relates one object to two, is taken to say where things are.

use super::catalogue::{Catalogue, Cost, LEAF, PATTERN, Set};
use super::maps::{barriers, one_way, spots};
use super::regression::Goals;
use crate::sketch::Expression::*;
use crate::support::{Result, sorted_set};
use crate::task::{ObjectId, PredicateId};

pub(super) struct Seeds {
    pub goals: Vec<Goals>,
    /// The roles that enumeration quantifies over, each in both directions.
    pub roles: Vec<Set>,
}

fn views(arity: usize) -> Vec<Vec<usize>> {
    let pairs =
        (0..arity).flat_map(|first| (first + 1..arity).map(move |second| vec![first, second]));
    if arity == 1 { vec![vec![0]] } else { pairs.collect() }
}

pub(super) fn initial_sets(sets: &mut Catalogue) -> Result<Seeds> {
    sets.add(Top)?;
    let arities = sets.task.arities[..sets.symbols.predicates].iter().copied();
    let predicates: Vec<_> = (0..).map(PredicateId).zip(arities).collect();
    let mut roles = Vec::new();
    for &(predicate, arity) in &predicates {
        for first in 0..arity {
            sets.atoms(predicate, &[first], false)?;
            for second in (0..arity).filter(|&second| second != first) {
                roles.push(sets.atoms(predicate, &[first, second], false)?);
            }
        }
    }
    (0..sets.symbols.constants as ObjectId)
        .try_for_each(|constant| sets.add(Nominal(constant)).map(drop))?;
    tidy(&mut roles, sets);
    let (moving, fixed): (Vec<_>, Vec<_>) = roles.iter().partition(|&&role| sets[role].is_fluent);
    let places: Vec<_> = moving.iter().copied().filter(|&role| sets[role].is_function()).collect();
    let indirect = indirect_places(&places, sets)?;
    let mut chains = roles.clone();

    let mut goals = Vec::new();
    for &(predicate, arity) in &predicates {
        for positions in views(arity) {
            let wanted = sets.atoms(predicate, &positions, true)?;
            if sets[wanted].is_void() || !sets.fluent[predicate.index()] {
                continue;
            }
            let now = sets.atoms(predicate, &positions, false)?;
            let unmet = sets.favour(Diff(wanted, now), LEAF)?;
            let met = sets.favour(And(wanted, now), PATTERN)?;
            let stray = sets.favour(Diff(now, wanted), PATTERN)?;
            if let [first, second] = positions[..] {
                let turned = sets.atoms(predicate, &[second, first], true)?;
                chains.extend([wanted, turned]);
                roles.extend([wanted, turned, unmet, met, stray]);
                for position in 0..2 {
                    for role in [wanted, unmet, met, stray] {
                        let cost = sets[role].cost + Cost::from(role == wanted);
                        sets.favour(Projection(role, position), cost)?;
                    }
                }
                for &role in moving.iter().chain(&indirect) {
                    if role != now && sets.are_parallel(role, unmet) {
                        sets.add(Diff(unmet, role))?;
                    }
                }
                near_goal(wanted, &[&[now], &indirect[..]].concat(), &fixed, sets)?;
            }
            let frontiers = Vec::new();
            goals
                .push((Goals { predicate, is_positive: true, positions, unmet, frontiers }, stray));
        }
    }
    tidy(&mut chains, sets);
    chains.retain(|&role| sets[role].is_chain());
    for (goals, stray) in &mut goals {
        goals.frontiers = frontiers(goals.unmet, *stray, &chains, sets)?;
    }
    roles.extend(indirect);
    for place in 0..roles.len() {
        roles.push(sets.inverse(roles[place])?);
    }
    tidy(&mut roles, sets);
    chains.retain(|&role| is_directed(role, sets));
    let spots = spots(&places, sets)?;
    one_way(&places, &spots, &chains, &roles, sets)?;
    let mut goals: Vec<_> = goals.into_iter().map(|(goals, _)| goals).collect();
    goals.extend(barriers(&fixed, &spots, sets)?);
    for chain in chains {
        roles.push(sets.add(Star(chain))?);
    }
    Ok(Seeds { goals, roles })
}

fn tidy(roles: &mut Vec<Set>, sets: &Catalogue) {
    *roles = sorted_set(roles.drain(..).filter(|&role| !sets[role].is_void()));
}

/// Whether some pair of a role lacks its reverse.
fn is_directed(role: Set, sets: &Catalogue) -> bool {
    let pairs = sets[role].denotation.pairs();
    let has = |ends| pairs.binary_search_by_key(&ends, |pair| (pair.from, pair.to)).is_ok();
    sets[role].is_fluent || pairs.iter().any(|pair| !has((pair.to, pair.from)))
}

/// Where a thing is by way of what it is in, and where it is either way.
fn indirect_places(places: &[Set], sets: &mut Catalogue) -> Result<Vec<Set>> {
    let mut roles = Vec::new();
    for (&inside, &at) in places.iter().flat_map(|a| places.iter().map(move |b| (a, b))) {
        if inside != at && sets.leads_to(inside, at) && sets.inverse(at)? != inside {
            let carried = sets.favour(Compose(inside, at), PATTERN)?;
            roles.push(carried);
            if sets.are_parallel(carried, at) {
                roles.push(sets.favour(Or(at, carried), PATTERN)?);
            }
        }
    }
    tidy(&mut roles, sets);
    Ok(roles)
}

/// The things that are at their goal, or in the same region as it, such as its city.
fn near_goal(wanted: Set, whereabouts: &[Set], fixed: &[Set], sets: &mut Catalogue) -> Result<()> {
    for &at in whereabouts {
        let arrived = sets.add(And(at, wanted))?;
        sets.favour(Projection(arrived, 0), PATTERN)?;
        for &region in fixed {
            if sets.leads_to(wanted, region) && sets[region].is_function() {
                let both = And(sets.add(Compose(at, region))?, sets.add(Compose(wanted, region))?);
                let same = sets.add(both)?;
                sets.favour(Projection(same, 0), PATTERN)?;
            }
        }
    }
    Ok(())
}

/// Adds what is wrong or rests on something wrong, however far down, and gives the unmet goals that
/// wait for nothing wrong.
fn frontiers(unmet: Set, stray: Set, chains: &[Set], sets: &mut Catalogue) -> Result<Vec<Set>> {
    let mut wrongs = vec![unmet];
    if !sets[unmet].is_concept() {
        let either = sets.add(Or(unmet, stray))?;
        wrongs =
            vec![sets.add(Projection(unmet, 0))?, sets.favour(Projection(either, 0), PATTERN)?];
    }
    let (pending, mut blockers) = (wrongs[0], vec![wrongs[0]]);
    let chains: Vec<_> =
        chains.iter().copied().filter(|&chain| sets.meet(chain, pending)).collect();
    for &chain in &chains {
        for &wrong in &wrongs {
            if is_directed(chain, sets) {
                let star = sets.add(Star(chain))?;
                let spoilt = sets.favour(Some(star, wrong), PATTERN)?;
                blockers.extend(sets[chain].is_fluent.then_some(spoilt));
            }
        }
    }
    let mut frontiers = Vec::new();
    for &chain in &chains {
        for &blocker in &blockers {
            if !sets[chain].is_fluent && is_directed(chain, sets) {
                let waiting = sets.add(Some(chain, blocker))?;
                frontiers.push(sets.favour(Diff(pending, waiting), PATTERN)?);
            }
        }
    }
    tidy(&mut frontiers, sets);
    Ok(frontiers)
}
