//! The typed grammar of features, and one generation of it.
//!
//! A production takes operands of certain sorts, and only such as fit together in the sample: a
//! role is followed only to a concept that it can lead to. Each production tries its likeliest
//! operands first, and has a share of the generation. So a production with few candidates reaches
//! deep ones early, and those come cheap, since it is no accident if one of so few explains the
//! examples.

use super::catalogue::{Catalogue, Cost, Entry, Set, Sort};
use crate::sketch::Distance;
use crate::sketch::Expression::{self, *};
use crate::support::{Random, Result};

/// For each entry that a production may add, so many tuples may be looked at that do not fit.
const MISFITS: usize = 60;
/// A role with more pairs than this for each object of the sample is too dear to build on.
const SPARSE: usize = 12;

#[derive(Clone, Copy)]
enum Operand {
    Concept,
    Role,
    /// A role that can be followed twice in a row.
    Chain,
    Truth,
    Number,
}

struct Production {
    operands: &'static [Operand],
    /// The expressions that it adds in a generation, for each unit of effort.
    share: usize,
    fits: fn(&[&Entry]) -> bool,
    build: fn(&[Set], &mut Catalogue) -> Result<Set>,
}

/// Whether a static concept has all members of another, as a type does.
fn covers(one: &Entry, other: &Entry) -> bool {
    !one.is_fluent && other.sources.is_subset(&one.sources)
}

fn any_fluent(operands: &[&Entry]) -> bool {
    operands.iter().any(|operand| operand.is_fluent)
}

/// Adds a role with its inverse and its two ends.
fn role(expression: Expression, sets: &mut Catalogue) -> Result<Set> {
    let role = sets.add(expression)?;
    [Inverse(role), Projection(role, 0), Projection(role, 1)]
        .into_iter()
        .try_for_each(|e| sets.add(e).map(drop))?;
    Ok(role)
}

fn distance(kind: Distance, x: &[Set], sets: &mut Catalogue) -> Result<Set> {
    sets.add(Expression::Distance(kind, [x[0], x[1], x[2]]))
}

fn leads_between(x: &[&Entry]) -> bool {
    x[0].meets(x[1]) && x[1].leads_to(x[2]) && any_fluent(x)
}

/// Whether the members of one concept can cut places of a map off from those of another.
fn cuts_off(x: &[&Entry]) -> bool {
    !x[0].is_fluent
        && x[1].is_fluent
        && x[0].leads_to(x[1])
        && x[0].leads_to(x[2])
        && x[2].sources.count_ones(..) < x[1].sources.count_ones(..)
}

/// From where each thing is to where the goal wants it.
fn leads_to_goals(x: &[&Entry]) -> bool {
    let arrives = || !x[1].targets.is_disjoint(&x[2].targets);
    x[0].is_fluent
        && !x[0].reads_goal
        && !x[1].is_fluent
        && x[2].reads_goal
        && !x[2].is_fluent
        && x[0].meets(x[2])
        && x[0].leads_to(x[1])
        && arrives()
        && x[0].is_nearly_function()
}

#[rustfmt::skip]
const PRODUCTIONS: &[Production] = {
    use Operand::{Chain, Concept as C, Number as N, Role as R, Truth as B};
    const fn rule(
        operands: &'static [Operand],
        share: usize,
        fits: fn(&[&Entry]) -> bool,
        build: fn(&[Set], &mut Catalogue) -> Result<Set>,
    ) -> Production {
        Production { operands, share, fits, build }
    }
    &[
        rule(&[C, C], 500, |x| x[0].meets(x[1]) && !covers(x[0], x[1]) && !covers(x[1], x[0]),
            |x, sets| sets.add(And(x[0].min(x[1]), x[0].max(x[1])))),
        rule(&[C, C], 900, |x| x[0].meets(x[1]) && !covers(x[1], x[0]),
            |x, sets| sets.add(Diff(x[0], x[1]))),
        rule(&[C, C], 150, |x| x[0].meets(x[1]) && x[0].is_fluent && x[1].is_fluent,
            |x, sets| sets.add(Or(x[0].min(x[1]), x[0].max(x[1])))),
        rule(&[R, C], 700, |x| x[0].leads_to(x[1]),
            |x, sets| sets.add(Some(x[0], x[1]))),
        rule(&[R, C], 300, |x| x[0].leads_to(x[1]),
            |x, sets| sets.add(Not(x[1])).and_then(|others| sets.add(Some(x[0], others)))),
        rule(&[Chain, C], 120, |x| x[0].leads_to(x[1]) && any_fluent(x),
            |x, sets| sets.add(Star(x[0])).and_then(|closure| sets.add(Some(closure, x[1])))),
        rule(&[Chain, C, C], 40, cuts_off, |x, sets| {
            let open = sets.add(Not(x[1])).and_then(|free| sets.add(Restrict(x[0], free)))?;
            let reached = sets.add(Star(open)).and_then(|ways| sets.add(Some(ways, x[2])))?;
            let free = sets.add(Projection(x[0], 0)).and_then(|all| sets.add(Diff(all, x[1])))?;
            sets.add(Diff(free, reached))
        }),
        rule(&[R, R], 150, |x| x[0].is_parallel_to(x[1]) && x[0].reads_goal && x[1].is_fluent,
            |x, sets| sets.add(And(x[0], x[1])).and_then(|both| sets.add(Projection(both, 0)))),
        rule(&[R, R], 100, |x| x[0].is_parallel_to(x[1]) && any_fluent(x),
            |x, sets| sets.add(Diff(x[0], x[1])).and_then(|rest| sets.add(Projection(rest, 0)))),

        rule(&[R, R], 40, |x| x[0].leads_to(x[1]) && x[0].is_nearly_function() && x[1].is_nearly_function(),
            |x, sets| role(Compose(x[0], x[1]), sets)),
        rule(&[R, R], 20, |x| x[0].meets(x[1]) && x.iter().all(|r| r.is_fluent && !r.reads_goal && r.is_nearly_function()),
            |x, sets| role(Or(x[0].min(x[1]), x[0].max(x[1])), sets)),
        rule(&[R], 8, |x| !x[0].is_fluent && !x[0].reads_goal,
            |x, sets| sets.add(Inverse(x[0])).and_then(|back| sets.add(Or(x[0], back)))),
        rule(&[Chain, C], 12, |x| x[0].leads_to(x[1]) && !x[0].is_fluent && !covers(x[1], x[0]),
            |x, sets| role(Restrict(x[0], x[1]), sets)),
        rule(&[C, R], 15, |x| x[0].meets(x[1]) && x[0].reads_goal && x[1].is_fluent,
            |x, sets| sets.add(Identity(x[0])).and_then(|own| role(Compose(own, x[1]), sets))),
        rule(&[Chain, C], 4, |x| x[0].leads_to(x[1]) && x[1].reads_goal,
            |x, sets| role(Toward(x[0], x[1]), sets)),
        rule(&[R, Chain], 6, |x| x[0].is_fluent && !x[1].is_fluent && x[0].leads_to(x[1]) && x[1].is_nearly_function(),
            |x, sets| sets.add(Plus(x[1])).and_then(|beyond| sets.add(Compose(x[0], beyond)))),

        rule(&[C, Chain, C], 80, leads_between, |x, sets| distance(Distance::Concept, x, sets)),
        rule(&[C, Chain, C], 8, leads_between, |x, sets| distance(Distance::ConceptSum, x, sets)),
        rule(&[R, Chain, R], 8, leads_to_goals, |x, sets| distance(Distance::Role, x, sets)),
        rule(&[R, Chain, R], 30, leads_to_goals, |x, sets| distance(Distance::RoleSum, x, sets)),
        rule(&[C], 40, any_fluent, |x, sets| sets.add(Count(x[0]))),
        rule(&[N, N], 60, |_| true, |x, sets| sets.add(Sum(x[0].min(x[1]), x[0].max(x[1])))),

        rule(&[C], 300, any_fluent, |x, sets| sets.any(x[0])),
        rule(&[N, N], 100, |_| true, |x, sets| sets.add(Less(x[0], x[1]))),
        rule(&[N], 40, |_| true,
            |x, sets| sets.add(Expression::Number(1)).and_then(|one| sets.add(Less(one, x[0])))),
        rule(&[B], 100, |_| true, |x, sets| sets.add(Not(x[0]))),
        rule(&[B, B], 800, |_| true, |x, sets| sets.add(And(x[0].min(x[1]), x[0].max(x[1])))),
    ]
};

/// The entries that can be one kind of operand, by their priority.
type Levels = Vec<Vec<Set>>;

fn levels(operand: Operand, priority: &[Cost], sets: &Catalogue, random: &mut Random) -> Levels {
    let is_sparse = |entry: &Entry| entry.denotation.pairs().len() <= SPARSE * sets.sample.objects;
    let admits = |entry: &Entry| match operand {
        Operand::Concept => entry.sort() == Sort::Concept,
        Operand::Role => entry.sort() == Sort::Role && is_sparse(entry),
        Operand::Chain => entry.is_chain() && is_sparse(entry),
        Operand::Truth => entry.sort() == Sort::Truth && entry.is_fluent,
        Operand::Number => entry.sort() == Sort::Number,
    };
    let mut levels = Levels::new();
    for set in sets.matching(|entry| !entry.is_half() && admits(entry)) {
        let level =
            priority.get(set).map_or(sets[set].cost, |&own| own.min(sets[set].cost)) as usize;
        levels.resize(levels.len().max(level + 1), Vec::new());
        levels[level].push(set);
    }
    // A level may be cut short, and each search should then see another part of it.
    levels.iter_mut().for_each(|level| random.shuffle(level));
    levels
}

/// Visits the tuples whose levels add up to `total`, until `visit` has seen enough.
fn tuples(
    operands: &[&Levels],
    total: usize,
    tuple: &mut Vec<Set>,
    visit: &mut impl FnMut(&[Set]) -> Result<bool>,
) -> Result<bool> {
    let Option::Some((first, rest)) = operands.split_first() else { return visit(tuple) };
    let least = if rest.is_empty() { total } else { 0 };
    for (level, sets) in first.iter().enumerate().take(total + 1).skip(least) {
        for &set in sets {
            tuple.push(set);
            let is_enough = tuples(rest, total - level, tuple, visit)?;
            tuple.pop();
            if is_enough {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// Applies each production to the entries that are there. One with a `priority` below its cost is
/// tried as early as if it cost that.
pub(super) fn add_generation(
    priority: &[Cost],
    effort: usize,
    random: &mut Random,
    sets: &mut Catalogue,
) -> Result<()> {
    use Operand::*;
    let all =
        [Concept, Role, Chain, Truth, Number].map(|kind| levels(kind, priority, sets, random));
    for &Production { operands, share, fits, build } in PRODUCTIONS {
        let operands = Vec::from_iter(operands.iter().map(|&operand| &all[operand as usize]));
        let (mut left, mut rank) = (effort * share * MISFITS, 0usize);
        let mut visit = |tuple: &[Set]| {
            let entries = [0, 1, 2].map(|place| &sets[tuple[place.min(tuple.len() - 1)]]);
            let dearest = entries.iter().map(|entry| entry.cost).max().unwrap_or(0);
            sets.monitor.spend(1)?;
            left = left.saturating_sub(1);
            if tuple.get(1) != tuple.first() && fits(&entries[..tuple.len()]) {
                let (known, set) = (sets.expressions(), build(tuple, sets)?);
                let surcharge = if sets[set].sort() == Sort::Concept { 2 } else { 3 };
                rank += 1;
                sets.discount(set, dearest + surcharge + rank.ilog2() / 3);
                left = left.saturating_sub(if sets.expressions() > known { MISFITS } else { 2 });
            }
            Ok(left == 0)
        };
        for total in 0..operands.iter().map(|levels| levels.len()).sum() {
            if tuples(&operands, total, &mut Vec::new(), &mut visit)? {
                break;
            }
        }
    }
    Ok(())
}
