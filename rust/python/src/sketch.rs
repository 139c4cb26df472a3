//! Reads the tuples that `siwr._engine.lowering.sketch` makes, and makes them of a learned sketch.

use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use siwr_core::{Change, Distance, Expression, Feature, PredicateId, Rule, Sketch};

use crate::callbacks::{Callbacks, PythonFeature};
use crate::task::list;

fn unknown<T>(what: &str, word: &str) -> PyResult<T> {
    Err(PyValueError::new_err(format!("unknown {what} {word}")))
}

fn expression(item: &Bound<PyAny>) -> PyResult<Expression> {
    use Expression::*;
    let (operator, numbers): (String, Vec<usize>) = item.extract()?;
    Ok(match (operator.as_str(), numbers.as_slice()) {
        (kind @ ("state_atoms" | "goal_atoms"), &[predicate, ref positions @ ..]) => Primitive {
            predicate: PredicateId(predicate as u32),
            positions: positions.to_vec(),
            in_goal: kind == "goal_atoms",
        },
        (kind @ ("state_atom" | "goal_atom"), &[predicate, ref objects @ ..]) => Holds {
            predicate: PredicateId(predicate as u32),
            arguments: objects.iter().map(|&object| object as u32).collect(),
            in_goal: kind == "goal_atom",
        },
        ("number", &[number]) => Number(number as u64),
        ("sum", &[x, y]) => Sum(x, y),
        ("less", &[x, y]) => Less(x, y),
        ("same_number", &[x, y]) => SameNumber(x, y),
        ("top", []) => Top,
        ("bottom", []) => Bottom,
        ("all_pairs", []) => AllPairs,
        ("nominal", &[object]) => Nominal(object as u32),
        ("not", &[x]) => Not(x),
        ("and", &[x, y]) => And(x, y),
        ("or", &[x, y]) => Or(x, y),
        ("diff", &[x, y]) => Diff(x, y),
        ("some", &[r, c]) => Some(r, c),
        ("all", &[r, c]) => All(r, c),
        ("equal", &[r, s]) => Equal(r, s),
        ("subset", &[r, s]) => Subset(r, s),
        ("projection", &[r, position]) => Projection(r, position),
        ("inverse", &[r]) => Inverse(r),
        ("compose", &[r, s]) => Compose(r, s),
        ("plus", &[r]) => Plus(r),
        ("star", &[r]) => Star(r),
        ("restrict", &[r, c]) => Restrict(r, c),
        ("identity", &[c]) => Identity(c),
        ("toward", &[r, c]) => Toward(r, c),
        ("empty", &[x]) => Empty(x),
        ("inclusion", &[x, y]) => Inclusion(x, y),
        ("count", &[x]) => Count(x),
        ("infinite_if_empty", &[n, x]) => InfiniteIfEmpty(n, x),
        (kind, &[from, along, to]) => Expression::Distance(distance(kind)?, [from, along, to]),
        (other, _) => return unknown("expression", other),
    })
}

const DISTANCES: [(&str, Distance); 4] = [
    ("concept_distance", Distance::Concept),
    ("sum_concept_distance", Distance::ConceptSum),
    ("role_distance", Distance::Role),
    ("sum_role_distance", Distance::RoleSum),
];

fn distance(word: &str) -> PyResult<Distance> {
    DISTANCES
        .iter()
        .find(|known| known.0 == word)
        .map_or_else(|| unknown("distance", word), |known| Ok(known.1))
}

fn feature(number: usize, item: &Bound<PyAny>, callbacks: &Arc<Callbacks>) -> PyResult<Feature> {
    match item.extract::<&str>() {
        Ok("goal_count") => Ok(Feature::GoalCount),
        Ok("python") => {
            Ok(Feature::External(Arc::new(PythonFeature(number, Arc::clone(callbacks)))))
        }
        _ => item.extract().map(Feature::Expression),
    }
}

const CHANGES: [(&str, Change); 8] = [
    ("true", Change::Positive),
    ("false", Change::Zero),
    ("inc", Change::Increase),
    ("dec", Change::Decrease),
    ("not inc", Change::NoIncrease),
    ("not dec", Change::NoDecrease),
    ("same", Change::Same),
    ("any", Change::Any),
];

fn effect(item: &Bound<PyAny>) -> PyResult<(usize, Change)> {
    let (feature, word): (usize, String) = item.extract()?;
    match CHANGES.iter().find(|known| known.0 == word) {
        Some(&(_, change)) => Ok((feature, change)),
        None => unknown("effect", &word),
    }
}

fn rule(item: &Bound<PyAny>) -> PyResult<Rule> {
    Ok(Rule {
        conditions: item.get_item(0)?.extract()?,
        effects: list(&item.get_item(1)?, effect)?,
    })
}

pub fn sketch(item: &Bound<PyAny>, callbacks: &Arc<Callbacks>) -> PyResult<Sketch> {
    let features = item.getattr("features")?.try_iter()?.enumerate();
    Ok(Sketch {
        expressions: list(&item.getattr("expressions")?, expression)?,
        features: features
            .map(|(n, each)| feature(n, &each?, callbacks))
            .collect::<PyResult<_>>()?,
        rules: list(&item.getattr("rules")?, rule)?,
    })
}

type PlainRule = (Vec<(usize, bool)>, Vec<(usize, &'static str)>);

#[derive(IntoPyObject)]
pub struct PlainSketch {
    expressions: Vec<(&'static str, Vec<usize>)>,
    /// `None` is the goal count.
    features: Vec<Option<usize>>,
    rules: Vec<PlainRule>,
}

fn plain_expression(expression: Expression) -> (&'static str, Vec<usize>) {
    use Expression::*;
    match expression {
        Primitive { predicate, positions, in_goal } => {
            let kind = if in_goal { "goal_atoms" } else { "state_atoms" };
            (kind, [vec![predicate.0 as usize], positions].concat())
        }
        Top => ("top", vec![]),
        Number(number) => ("number", vec![number as usize]),
        Nominal(object) => ("nominal", vec![object as usize]),
        Not(x) => ("not", vec![x]),
        And(x, y) => ("and", vec![x, y]),
        Or(x, y) => ("or", vec![x, y]),
        Diff(x, y) => ("diff", vec![x, y]),
        Some(r, c) => ("some", vec![r, c]),
        Projection(r, position) => ("projection", vec![r, position]),
        Inverse(r) => ("inverse", vec![r]),
        Compose(r, s) => ("compose", vec![r, s]),
        Plus(r) => ("plus", vec![r]),
        Star(r) => ("star", vec![r]),
        Restrict(r, c) => ("restrict", vec![r, c]),
        Empty(x) => ("empty", vec![x]),
        Count(x) => ("count", vec![x]),
        Identity(c) => ("identity", vec![c]),
        Toward(r, c) => ("toward", vec![r, c]),
        Sum(x, y) => ("sum", vec![x, y]),
        Less(x, y) => ("less", vec![x, y]),
        Expression::Distance(kind, operands) => (
            DISTANCES.iter().find(|known| known.1 == kind).expect("all are listed").0,
            operands.into(),
        ),
        other => unreachable!("the learner makes no {other:?}"),
    }
}

pub fn plain_sketch(Sketch { expressions, features, rules }: Sketch) -> PlainSketch {
    let place = |feature| if let Feature::Expression(id) = feature { Some(id) } else { None };
    let word = |change| CHANGES.iter().find(|known| known.1 == change).expect("all are listed").0;
    let rule = |Rule { conditions, effects }| {
        (conditions, effects.into_iter().map(|(feature, change)| (feature, word(change))).collect())
    };
    PlainSketch {
        expressions: expressions.into_iter().map(plain_expression).collect(),
        features: features.into_iter().map(place).collect(),
        rules: rules.into_iter().map(rule).collect(),
    }
}
