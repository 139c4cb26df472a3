//! Builds concepts from cheaper ones: all of them up to a cost, and dearer ones around a favourite.

use super::catalogue::{Catalogue, Cost, Entry, LEAF, Set};
use crate::sketch::Expression::{self, And, Diff, Not, Or};
use crate::support::Result;

const DEAREST: Cost = 5 * LEAF;
/// The features that are added around one favourite.
const REFINEMENTS: usize = 350;

fn concepts(sets: &Catalogue, test: impl Fn(&Entry) -> bool) -> Vec<Set> {
    let mut found = sets.matching(|set| set.is_concept() && !set.is_mixed && test(set));
    // A level may be cut short, so the likeliest parts of a feature come first.
    found.sort_by_key(|&set| (sets[set].cost, !sets[set].is_fluent, !sets[set].reads_goal));
    found
}

/// The intersection and the differences of two concepts, unless one's members hide the other.
fn combinations(one: Set, other: Set, sets: &Catalogue) -> Vec<Expression> {
    let covers = |a: Set, b: Set| !sets[a].is_fluent && sets[b].sources.is_subset(&sets[a].sources);
    if one == other || !sets.meet(one, other) {
        return Vec::new();
    }
    match (covers(one, other), covers(other, one)) {
        (true, _) | (_, true) if sets[one].is_fluent || sets[other].is_fluent => {
            vec![if sets[one].is_fluent { Diff(other, one) } else { Diff(one, other) }]
        }
        _ => vec![And(one, other), Diff(one, other), Diff(other, one)],
    }
}

/// Adds concepts by rising cost until the catalogue is full.
pub(super) fn enumerate(roles: &[Set], sets: &mut Catalogue) -> Result<()> {
    for cost in 2 * LEAF..=DEAREST {
        let mut parts = concepts(sets, |set| set.cost + LEAF <= cost);
        let costs: Vec<_> = sets.entries.iter().map(|entry| entry.cost).collect();
        let is_static = |set: Set| !sets[set].is_fluent;
        parts.sort_by_key(|&set| (is_static(set), !sets[set].reads_goal));
        for (place, &part) in parts.iter().enumerate() {
            if sets.is_full() {
                return Ok(());
            }
            let mut new = Vec::new();
            for &other in parts[place..].iter().filter(|&&other| costs[part] + costs[other] == cost)
            {
                new.extend(combinations(part, other, sets));
            }
            for &role in roles {
                if sets.leads_to(role, part) && costs[role] + costs[part] == cost {
                    new.push(Expression::Some(role, part));
                } else if sets.leads_to(role, part) && costs[role] + costs[part] + 1 == cost {
                    new.push(Expression::Some(role, sets.add(Not(part))?));
                }
            }
            new.into_iter().try_for_each(|expression| sets.add(expression).map(drop))?;
        }
    }
    Ok(())
}

/// The ways down from a set to each concept within it, as the place of an operand at each level.
fn routes(set: Set, sets: &Catalogue) -> Vec<Vec<usize>> {
    let mut found = Vec::from_iter(sets[set].is_concept().then(Vec::new));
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

/// Adds the sets that differ from a favourite in one part, which is narrowed or left out.
pub(super) fn refine(favourite: Set, roles: &[Set], sets: &mut Catalogue) -> Result<()> {
    let (cost, end) = (sets[favourite].cost, sets.features + REFINEMENTS);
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
    for &role in roles {
        if sets.leads_to(role, favourite) && sets[favourite].is_concept() {
            sets.add(Expression::Some(role, favourite))?;
        }
    }
    let reasons = concepts(sets, |set| set.is_fluent && set.reads_goal && set.cost <= 2 * LEAF);
    for reason in reasons.into_iter().take(REFINEMENTS / 8) {
        if sets[favourite].is_concept() && !sets.meet(favourite, reason) {
            sets.provided(favourite, reason)?;
        }
    }
    for other in concepts(sets, |set| set.cost <= 2 * LEAF) {
        let is_cheap = sets[other].cost < 2 * LEAF;
        for hole in holes.iter().filter(|hole| hole.around.is_empty() || is_cheap) {
            if sets.features >= end {
                return Ok(());
            }
            for change in combinations(hole.part, other, sets) {
                let part = sets.add(change)?;
                let refined = hole.filled(part, sets)?;
                sets.discount(refined, cost + sets[other].cost);
            }
        }
    }
    Ok(())
}
