//! Recognizes the schemas that move a thing from anywhere to anywhere, and do nothing else.
//!
//! `fly(plane, from, to)` is such a *jump*, since nothing ties `from` to `to`. Two flights of one
//! plane end where one would have, so the search skips the second: see [`crate::task::skipping`].
//! `drive` along a `road(from, to)` is none, and neither is a flight that uses up fuel. But `drive`
//! between any two places of a city is one, provided that no place is in two cities.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::task::{Formula, LiftedAtom, Schema, Task, Term};

fn conjuncts(formula: &Formula) -> Vec<&Formula> {
    match formula {
        Formula::And(parts) => parts.iter().flat_map(conjuncts).collect(),
        _ => vec![formula],
    }
}

/// The variable for the one zone that both places are in, if this atom says that of the first.
fn zone(atom: &LiftedAtom, [from, to]: [Term; 2], all: &[&Formula], task: &Task) -> Option<Term> {
    let place =
        atom.terms.iter().position(|&term| term == from).filter(|_| atom.terms.len() == 2)?;
    let mut twin = atom.clone();
    twin.terms[place] = to;
    let is_unique = || {
        let facts = task.facts.iter().filter(|(predicate, _)| *predicate == atom.predicate);
        let (mut rows, mut zones) = (facts.flat_map(|f| f.1.chunks(2)), FxHashMap::default());
        rows.all(|row| *zones.entry(row[place]).or_insert(row[1 - place]) == row[1 - place])
    };
    let has_twin = all.iter().any(|part| matches!(part, Formula::Atom(other) if *other == twin));
    let is_zone = has_twin && !task.fluent_predicates()[atom.predicate.index()] && is_unique();
    Some(atom.terms[1 - place]).filter(|_| is_zone)
}

pub(super) fn is_jump(schema: &Schema, task: &Task) -> bool {
    ends_are_untied(schema, task).unwrap_or(false)
}

/// `None` unless it is a plain move, whose conditions are literals that it leaves as they are.
fn ends_are_untied(schema: &Schema, task: &Task) -> Option<bool> {
    let [effect] = &schema.effects[..] else { return None };
    let ([add], [delete]) = (&effect.adds[..], &effect.deletes[..]) else { return None };
    let place = add.moved_position(delete)?;
    let (from, to) = (delete.terms[place], add.terms[place]);
    // What both of two moves in a row have in common.
    let mut shared = [&add.terms[..place], &add.terms[place + 1..]].concat();
    let parts = conjuncts(&schema.precondition);
    let is_kept = |a: &LiftedAtom| a.predicate != add.predicate && !task.is_derived(a.predicate);
    let (mut is_at_start, mut ties) = (false, Vec::new());
    for &part in &parts {
        let (literal, is_negated) =
            if let Formula::Not(operand) = part { (&**operand, true) } else { (part, false) };
        match literal {
            Formula::Atom(atom) if atom == delete && !is_negated => is_at_start = true,
            Formula::Atom(atom) if atom == add && is_negated => {}
            Formula::Atom(atom) if is_kept(atom) => {
                shared.extend(zone(atom, [from, to], &parts, task).filter(|_| !is_negated));
                ties.push(atom.terms.clone());
            }
            &Formula::Compare(a, Ordering::Equal, b)
                if is_negated && ([a, b] == [from, to] || [b, a] == [from, to]) => {}
            &Formula::Compare(a, _, b) => ties.push(vec![a, b]),
            _ => return None,
        }
    }
    let is_free = |term: &Term| matches!(term, Term::Variable(_)) && !shared.contains(term);
    let mut tied = vec![from];
    while let Some(tie) = ties.iter().position(|terms| terms.iter().any(|t| tied.contains(t))) {
        tied.extend(ties.swap_remove(tie).into_iter().filter(is_free));
    }
    let is_unconditional = effect.variables.is_empty() && conjuncts(&effect.condition).is_empty();
    Some(is_unconditional && is_at_start && is_free(&from) && is_free(&to) && !tied.contains(&to))
}
