//! Reads the tuples that `siwr._engine.lowering.sketch` makes.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use siwr_core::{Change, Distance, Expression, Feature, PredicateId, Rule, Sketch};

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

fn distance(kind: &str) -> PyResult<Distance> {
    Ok(match kind {
        "concept_distance" => Distance::Concept,
        "sum_concept_distance" => Distance::ConceptSum,
        "role_distance" => Distance::Role,
        "sum_role_distance" => Distance::RoleSum,
        other => return unknown("distance", other),
    })
}

fn feature(item: &Bound<PyAny>) -> PyResult<Feature> {
    match item.extract::<&str>() {
        Ok("goal_count") => Ok(Feature::GoalCount),
        Ok("python") => Ok(Feature::External),
        _ => item.extract().map(Feature::Expression),
    }
}

fn effect(item: &Bound<PyAny>) -> PyResult<(usize, Change)> {
    let (feature, word): (usize, String) = item.extract()?;
    let change = match word.as_str() {
        "true" => Change::Positive,
        "false" => Change::Zero,
        "inc" => Change::Increase,
        "dec" => Change::Decrease,
        "not inc" => Change::NoIncrease,
        "not dec" => Change::NoDecrease,
        "same" => Change::Same,
        "any" => Change::Any,
        other => return unknown("effect", other),
    };
    Ok((feature, change))
}

fn rule(item: &Bound<PyAny>) -> PyResult<Rule> {
    Ok(Rule {
        conditions: item.get_item(0)?.extract()?,
        effects: list(&item.get_item(1)?, effect)?,
    })
}

pub fn sketch(item: &Bound<PyAny>) -> PyResult<Sketch> {
    Ok(Sketch {
        expressions: list(&item.getattr("expressions")?, expression)?,
        features: list(&item.getattr("features")?, feature)?,
        rules: list(&item.getattr("rules")?, rule)?,
    })
}
