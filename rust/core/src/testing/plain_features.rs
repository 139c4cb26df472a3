//! Features by their definitions, on sets of pairs.

use std::collections::BTreeSet;

use super::{PlainState, PlainTask};
use crate::sketch::{Distance, Expression, Feature, INFINITY, Sketch};
use crate::task::ObjectId;

/// The objects of a concept, or the pairs of a role.
type Set = BTreeSet<Vec<ObjectId>>;

#[derive(Clone)]
struct Value {
    /// 1 for a concept, 2 for a role, and 0 for a feature.
    arity: usize,
    set: Set,
    number: u64,
}

fn image(role: &Set, object: ObjectId) -> Set {
    role.iter().filter(|pair| pair[0] == object).map(|pair| vec![pair[1]]).collect()
}

fn steps(sources: &Set, role: &Set, targets: &Set) -> u64 {
    let mut reached = sources.clone();
    for count in 0..=role.len() as u64 {
        if !reached.is_disjoint(targets) {
            return count;
        }
        reached.extend(reached.clone().iter().flat_map(|member| image(role, member[0])));
    }
    INFINITY
}

fn distance(kind: Distance, [from, along, to]: [&Set; 3]) -> u64 {
    let one = |object: ObjectId| Set::from([vec![object]]);
    let by_owner = from.iter().map(|pair| steps(&one(pair[1]), along, &image(to, pair[0])));
    match kind {
        Distance::Concept => steps(from, along, to),
        Distance::ConceptSum => {
            to.iter().map(|target| steps(from, along, &one(target[0]))).fold(0, u64::saturating_add)
        }
        Distance::Role => by_owner.min().unwrap_or(INFINITY),
        Distance::RoleSum => by_owner.fold(0, u64::saturating_add),
    }
}

fn evaluate(expression: &Expression, of: &[Value], plain: &PlainTask, state: &PlainState) -> Value {
    use Expression::*;
    let objects = || 0..plain.task.objects as ObjectId;
    let set = |id: usize| &of[id].set;
    let such = |arity: usize, test: &dyn Fn(&[ObjectId]) -> bool| {
        let pairs = objects().flat_map(|a| objects().map(move |b| [a, b][..arity].to_vec()));
        Value { arity, set: pairs.filter(|member| test(member)).collect(), number: 0 }
    };
    let number = |number: u64| Value { arity: 0, set: Set::new(), number };
    let has = |id: usize, member: &[ObjectId]| set(id).contains(member);
    let one = |object: ObjectId| Set::from([vec![object]]);
    match *expression {
        Primitive { predicate, ref positions, in_goal } => {
            let facts = if in_goal { plain.goal_atoms() } else { state.clone() };
            let rows = facts.iter().filter(|fact| fact.0 == predicate);
            let set: Set =
                rows.map(|fact| positions.iter().map(|&p| fact.1[p]).collect()).collect();
            Value { arity: positions.len(), number: u64::from(!set.is_empty()), set }
        }
        Top => such(1, &|_| true),
        Bottom => such(1, &|_| false),
        Nominal(object) => such(1, &|m| m[0] == object),
        AllPairs => such(2, &|_| true),
        Not(x) if of[x].arity == 0 => number(u64::from(of[x].number == 0)),
        Not(x) => such(of[x].arity, &|m| !has(x, m)),
        And(x, y) if of[x].arity == 0 => number(of[x].number.min(of[y].number)),
        Or(x, y) if of[x].arity == 0 => number(of[x].number.max(of[y].number)),
        Holds { predicate, ref arguments, in_goal } => {
            let facts = if in_goal { plain.goal_atoms() } else { state.clone() };
            number(u64::from(facts.contains(&(predicate, arguments.clone()))))
        }
        Number(value) => number(value),
        Sum(x, y) => number(of[x].number.saturating_add(of[y].number)),
        Less(x, y) => number(u64::from(of[x].number < of[y].number)),
        SameNumber(x, y) => number(u64::from(of[x].number == of[y].number)),
        And(x, y) => such(of[x].arity, &|m| has(x, m) && has(y, m)),
        Or(x, y) => such(of[x].arity, &|m| has(x, m) || has(y, m)),
        Diff(x, y) => such(of[x].arity, &|m| has(x, m) && !has(y, m)),
        Some(r, c) => such(1, &|m| !image(set(r), m[0]).is_disjoint(set(c))),
        All(r, c) => such(1, &|m| image(set(r), m[0]).is_subset(set(c))),
        Equal(r, s) => such(1, &|m| image(set(r), m[0]) == image(set(s), m[0])),
        Subset(r, s) => such(1, &|m| image(set(r), m[0]).is_subset(&image(set(s), m[0]))),
        Projection(r, position) => such(1, &|m| set(r).iter().any(|pair| pair[position] == m[0])),
        Inverse(r) => such(2, &|m| has(r, &[m[1], m[0]])),
        Compose(r, s) => such(2, &|m| objects().any(|b| has(r, &[m[0], b]) && has(s, &[b, m[1]]))),
        Plus(r) => such(2, &|m| steps(&image(set(r), m[0]), set(r), &one(m[1])) < INFINITY),
        Star(r) => such(2, &|m| steps(&one(m[0]), set(r), &one(m[1])) < INFINITY),
        Restrict(r, c) => such(2, &|m| has(r, m) && has(c, &m[1..])),
        Identity(c) => such(2, &|m| m[0] == m[1] && has(c, &m[1..])),
        Toward(r, c) => such(2, &|m| {
            has(r, m) && steps(&one(m[1]), set(r), set(c)) < steps(&one(m[0]), set(r), set(c))
        }),
        Empty(x) => number(u64::from(set(x).is_empty())),
        Inclusion(x, y) => number(u64::from(set(x).is_subset(set(y)))),
        Count(x) => number(set(x).len() as u64),
        Expression::Distance(kind, operands) => number(distance(kind, operands.map(set))),
        InfiniteIfEmpty(n, x) => number(if set(x).is_empty() { INFINITY } else { of[n].number }),
    }
}

fn evaluate_all(sketch: &Sketch, plain: &PlainTask, state: &PlainState) -> Vec<Value> {
    let mut values = Vec::new();
    for expression in &sketch.expressions {
        values.push(evaluate(expression, &values, plain, state));
    }
    values
}

pub(crate) fn plain_values(sketch: &Sketch, plain: &PlainTask, state: &PlainState) -> Vec<u64> {
    let values = evaluate_all(sketch, plain, state);
    let value = |feature: &Feature| match *feature {
        Feature::Expression(id) => values[id].number,
        Feature::GoalCount => plain.unmet_goals(state) as u64,
        Feature::External(_) => unreachable!("these sketches have none"),
    };
    sketch.features.iter().map(value).collect()
}

/// The members of each expression that is a concept or a role, by its place.
pub(crate) fn plain_members(
    sketch: &Sketch,
    plain: &PlainTask,
    state: &PlainState,
) -> Vec<(usize, Vec<Vec<ObjectId>>)> {
    let values = evaluate_all(sketch, plain, state).into_iter().enumerate();
    values.filter(|(_, v)| v.arity > 0).map(|(id, v)| (id, v.set.into_iter().collect())).collect()
}
