//! Varies one part of a feature that a draft has, however deep inside it that part lies.

use super::catalogue::{Catalogue, LEAF, Set, Sort};
use crate::sketch::Expression::{self, And, Diff, Or};
use crate::support::{Random, Result};

/// The ways down from a set to each concept within it, as the place of an operand at each level.
fn routes(set: Set, sets: &Catalogue) -> Vec<Vec<usize>> {
    let mut found = Vec::from_iter((sets[set].sort() == Sort::Concept).then(Vec::new));
    for (place, operand) in sets[set].expression.operands().into_iter().enumerate() {
        found.extend(routes(operand, sets).into_iter().map(|rest| [vec![place], rest].concat()));
    }
    found
}

/// A set with another in the place of one of its parts.
struct Hole {
    part: Set,
    /// From the inside out: each expression around it, and which of its operands leads there.
    around: Vec<(Expression, usize)>,
}

impl Hole {
    fn new(mut part: Set, route: &[usize], sets: &Catalogue) -> Self {
        let mut around = Vec::new();
        for &place in route {
            around.push((sets[part].expression.clone(), place));
            part = sets[part].expression.operands()[place];
        }
        around.reverse();
        Self { part, around }
    }

    fn filled(&self, mut set: Set, sets: &mut Catalogue) -> Result<Set> {
        for (expression, place) in &self.around {
            let mut places = 0..;
            let filled = expression
                .with_operands(|old| if places.next() == Some(*place) { set } else { old });
            set = sets.add(filled)?;
        }
        Ok(set)
    }
}

/// Adds about `count` sets that differ from a favourite in one part, which is left out, narrowed or
/// replaced.
pub(super) fn refine(
    favourite: Set,
    count: usize,
    random: &mut Random,
    sets: &mut Catalogue,
) -> Result<()> {
    let (cost, end) = (sets[favourite].cost, sets.expressions() + count);
    let holes: Vec<_> =
        routes(favourite, sets).iter().map(|route| Hole::new(favourite, route, sets)).collect();
    for hole in &holes {
        if let And(one, other) | Or(one, other) | Diff(one, other) = sets[hole.part].expression {
            for rest in [one, other] {
                let simpler = hole.filled(rest, sets)?;
                sets.discount(simpler, cost);
            }
        }
    }
    let mut others =
        sets.matching(|set| set.sort() == Sort::Concept && !set.is_half() && set.cost <= 2 * LEAF);
    random.shuffle(&mut others);
    others.sort_by_key(|&other| sets[other].cost);
    for (other, hole) in
        others.into_iter().flat_map(|other| holes.iter().map(move |hole| (other, hole)))
    {
        if sets.expressions() >= end {
            break;
        }
        if sets[hole.part].meets(&sets[other]) {
            for part in [sets.add(And(hole.part, other))?, sets.add(Diff(hole.part, other))?, other]
            {
                let refined = hole.filled(part, sets)?;
                sets.discount(refined, cost + sets[other].cost);
            }
        }
    }
    Ok(())
}
