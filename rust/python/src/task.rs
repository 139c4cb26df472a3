//! Reads the tuples that `siwr._engine.lowering.task` makes.

use std::cmp::Ordering;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use siwr_core::{
    Axiom, Cost, Costs, Effect, Fact, Formula, LiftedAtom, PredicateId, Schema, Task, Term,
};

type Object<'py> = Bound<'py, PyAny>;

/// Converts each item of an iterable.
pub fn list<T>(items: &Object, convert: impl Fn(&Object) -> PyResult<T>) -> PyResult<Vec<T>> {
    items.try_iter()?.map(|item| convert(&item?)).collect()
}

pub fn fact(item: &Object) -> PyResult<Fact> {
    let (predicate, arguments) = item.extract()?;
    Ok((PredicateId(predicate), arguments))
}

/// Variable n is written as the complement of n, which is negative.
fn term(number: i64) -> Term {
    if number < 0 { Term::Variable(!number as u32) } else { Term::Object(number as u32) }
}

fn atom(item: &Object) -> PyResult<LiftedAtom> {
    let (predicate, terms): (u32, Vec<i64>) = item.extract()?;
    Ok(LiftedAtom {
        predicate: PredicateId(predicate),
        terms: terms.into_iter().map(term).collect(),
    })
}

fn formula(item: &Object) -> PyResult<Formula> {
    let first = item.get_item(1)?;
    let compare = |order| -> PyResult<_> {
        Ok(Formula::Compare(term(first.extract()?), order, term(item.get_item(2)?.extract()?)))
    };
    Ok(match item.get_item(0)?.extract()? {
        "atom" => Formula::Atom(atom(&first)?),
        "equal" => compare(Ordering::Equal)?,
        "less" => compare(Ordering::Less)?,
        "not" => Formula::Not(Box::new(formula(&first)?)),
        "and" => Formula::And(list(&first, formula)?),
        "or" => Formula::Or(list(&first, formula)?),
        "exists" => Formula::Exists(first.extract()?, Box::new(formula(&item.get_item(2)?)?)),
        other => return Err(PyValueError::new_err(format!("unknown formula {other}"))),
    })
}

fn effect(item: &Object) -> PyResult<Effect> {
    let (variables, condition, adds, deletes): (_, Object, Object, Object) = item.extract()?;
    Ok(Effect {
        variables,
        condition: formula(&condition)?,
        adds: list(&adds, atom)?,
        deletes: list(&deletes, atom)?,
    })
}

fn schema(item: &Object) -> PyResult<Schema> {
    let (parameters, precondition, effects): (_, Object, Object) = item.extract()?;
    Ok(Schema {
        parameters,
        precondition: formula(&precondition)?,
        effects: list(&effects, effect)?,
    })
}

fn axiom(item: &Object) -> PyResult<Axiom> {
    let (head, body): (_, Object) = item.extract()?;
    Ok(Axiom { head: PredicateId(head), body: formula(&body)? })
}

pub fn task(item: &Object) -> PyResult<Task> {
    Ok(Task {
        objects: item.get_item("objects")?.extract()?,
        arities: item.get_item("arities")?.extract()?,
        universe: PredicateId(item.get_item("universe")?.extract()?),
        facts: list(&item.get_item("facts")?, fact)?,
        schemas: list(&item.get_item("schemas")?, schema)?,
        strata: list(&item.get_item("strata")?, |stratum| list(stratum, axiom))?,
        goals: list(&item.get_item("goals")?, formula)?,
    })
}

fn cost(item: &Object) -> PyResult<Cost> {
    let (constant, terms): (u128, Vec<(usize, Vec<i64>)>) = item.extract()?;
    let applied =
        |(function, arguments): (_, Vec<_>)| (function, arguments.into_iter().map(term).collect());
    Ok(Cost { constant, terms: terms.into_iter().map(applied).collect() })
}

pub fn costs(item: &Object) -> PyResult<Costs> {
    let table = |rows: &Object| Ok(rows.extract::<Vec<(Vec<u32>, u128)>>()?.into_iter().collect());
    Ok(Costs {
        schemas: list(&item.get_item(0)?, cost)?,
        functions: list(&item.get_item(1)?, table)?,
    })
}
