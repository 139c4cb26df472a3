//! What the grammar starts from: the predicates, the constants, and each predicate against its
//! goals.

use super::catalogue::{Catalogue, LEAF, Set};
use crate::sketch::Expression::*;
use crate::support::Result;
use crate::task::{ObjectId, PredicateId};

/// The unmet goals of a predicate, at some of its positions.
pub(super) struct Goals {
    pub predicate: PredicateId,
    pub positions: Vec<usize>,
    pub unmet: Set,
}

/// The ways to read a predicate as a Boolean, a concept or a role, without losing more than need
/// be.
fn views(arity: usize) -> Vec<Vec<usize>> {
    let pairs =
        (0..arity).flat_map(|first| (first + 1..arity).map(move |second| vec![first, second]));
    if arity < 2 { vec![Vec::from_iter(0..arity)] } else { pairs.collect() }
}

pub(super) fn add_leaves(sets: &mut Catalogue) -> Result<Vec<Goals>> {
    let arities = (0..).map(PredicateId).zip(sets.task.arities.iter().copied());
    let predicates = Vec::from_iter(arities.filter(|&(predicate, _)| sets.symbols.has(predicate)));
    for &(predicate, arity) in &predicates {
        for positions in (0..arity).map(|position| vec![position]).chain(views(arity)) {
            sets.atoms(predicate, &positions, false)?;
            sets.atoms(predicate, &Vec::from_iter(positions.into_iter().rev()), false)?;
        }
    }
    sets.add(Top)?;
    for constant in 0..sets.symbols.constants as ObjectId {
        sets.add(Nominal(constant))?;
    }
    let mut goals = Vec::new();
    for (predicate, arity) in predicates {
        if arity == 0 || !sets.fluent[predicate.index()] || !sets.sample.has_goals(predicate) {
            continue;
        }
        for positions in views(arity) {
            let wanted = sets.atoms(predicate, &positions, true)?;
            let now = sets.atoms(predicate, &positions, false)?;
            let unmet = sets.favour(Diff(wanted, now), LEAF)?;
            let met = sets.favour(And(wanted, now), LEAF + 1)?;
            let stray = sets.favour(Diff(now, wanted), LEAF + 1)?;
            let wrong = sets.favour(Or(unmet, stray), LEAF + 1)?;
            for role in [wanted, unmet, met, stray, wrong].into_iter().filter(|_| arity > 1) {
                for expression in [Projection(role, 0), Projection(role, 1), Inverse(role)] {
                    sets.add(expression)?;
                }
            }
            goals.push(Goals { predicate, positions, unmet });
        }
    }
    Ok(goals)
}
