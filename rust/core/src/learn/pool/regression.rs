//! Features that work back from the goal through the actions that achieve it.
//!
//! Say that `finish(job, tool)` achieves `done(job)`, and needs `suits(tool, job)`, `holding(tool)`
//! and `sharp(tool)`. Meeting these one after another is progress, so each subset of them gives a
//! concept: the unmet jobs for which a suitable tool is held, those for which it is also sharp, and
//! so on. Each of the conditions is then a goal in its turn, of the action that achieves it.

use std::collections::VecDeque;

use super::catalogue::{Catalogue, Cost, Set};
use super::conditions::Reader;
use super::query::{Conjunct, Relation, Variable, concept_of, connected, shared_positions};
use crate::support::{Result, sorted_set};
use crate::task::PredicateId;

/// So many actions back from a goal. Each more finds deeper preparations, and multiplies the sets.
const DEEPEST: Cost = 4;
/// The conditions of one action that are combined with each other.
const MOST_CONDITIONS: usize = 8;

/// The unmet goals of one predicate, at one or two of its positions.
#[derive(Clone)]
pub(super) struct Goals {
    pub predicate: PredicateId,
    /// Whether its atoms are to become true, or false.
    pub is_positive: bool,
    pub positions: Vec<usize>,
    pub unmet: Set,
    /// The subsets of the first position that an order lets go first.
    pub frontiers: Vec<Set>,
}

type Conjuncts<'a> = Vec<&'a Conjunct>;

/// A literal that is wanted, and why.
struct Need {
    wanted: Conjunct,
    /// What ties its variables to an unmet goal, whose first object is variable 0.
    context: Vec<Conjunct>,
    /// The first variable that is not in use.
    variables: Variable,
    depth: Cost,
    cost: Cost,
}

fn is_fluent(literal: &Conjunct, sets: &Catalogue) -> bool {
    match literal.relation {
        Relation::Predicate(predicate) => sets.fluent[predicate.index()],
        Relation::Set(set) => sets[set].is_fluent,
    }
}

/// Adds concepts until the catalogue is full.
pub(super) fn regress(goals: &[Goals], sets: &mut Catalogue) -> Result<()> {
    let mut needs = VecDeque::new();
    for Goals { predicate, is_positive, positions, unmet, frontiers } in goals {
        let arity = sets.task.arities[predicate.index()];
        let mut variables = Vec::from_iter(0..arity);
        variables.swap(0, positions[0]);
        let seen: Vec<_> = positions.iter().map(|&position| variables[position]).collect();
        let relation = Relation::Predicate(*predicate);
        let wanted = Conjunct { relation, variables, is_positive: *is_positive };
        for frontier in [None].into_iter().chain(frontiers.iter().map(Some)) {
            let mut context = vec![Conjunct::new(*unmet, &seen)];
            context.extend(frontier.map(|&frontier| Conjunct::new(frontier, &[0])));
            let cost = sets[*unmet].cost + Cost::from(frontier.is_some());
            let wanted = wanted.clone();
            needs.push_back(Need { wanted, context, variables: arity, depth: 1, cost });
        }
    }
    while let Some(need) = needs.pop_front().filter(|_| !sets.is_full()) {
        for (literals, variables) in achievers(&need, sets)? {
            let (mut steps, statics): (Vec<_>, Vec<_>) =
                literals.into_iter().partition(|literal| is_fluent(literal, sets));
            steps.retain(|literal| !literal.variables.is_empty());
            steps.truncate(MOST_CONDITIONS);
            let context = [&need.context[..], &statics].concat();
            add_stages(&need, &context, &steps, sets)?;
            for step in steps.iter().filter(|_| need.depth < DEEPEST) {
                for (context, ties) in contexts_of(step, &context, &steps) {
                    let (depth, cost) = (need.depth + 1, need.cost + 1 + ties);
                    let wanted = step.clone();
                    needs.push_back(Need { wanted, context, variables, depth, cost });
                }
            }
        }
        needs.make_contiguous().sort_by_key(|need| need.cost);
    }
    Ok(())
}

/// The conditions of each effect that makes the wanted literal true, and its first free variable.
fn achievers(need: &Need, sets: &mut Catalogue) -> Result<Vec<(Vec<Conjunct>, Variable)>> {
    let (mut found, task) = (Vec::new(), sets.task);
    for schema in &task.schemas {
        for effect in &schema.effects {
            for atom in if need.wanted.is_positive { &effect.adds } else { &effect.deletes } {
                if Relation::Predicate(atom.predicate) == need.wanted.relation {
                    let mut reader = Reader::new(need.variables, sets);
                    reader.unify(atom, &need.wanted.variables)?;
                    reader.read(&schema.precondition, true)?;
                    reader.read(&effect.condition, true)?;
                    found.push((reader.literals, reader.next));
                }
            }
        }
    }
    Ok(found)
}

/// The ways to tie a condition to the goal, each with the number of other conditions that it takes.
fn contexts_of(
    step: &Conjunct,
    context: &[Conjunct],
    steps: &[Conjunct],
) -> Vec<(Vec<Conjunct>, Cost)> {
    let tied_variables = |context: &[Conjunct]| {
        let tied = connected(&Vec::from_iter(context), 0);
        step.variables.iter().filter(|v| tied.iter().any(|l| l.variables.contains(v))).count()
    };
    let directly = tied_variables(context);
    let longer = steps
        .iter()
        .filter(|other| *other != step)
        .map(|other| [context, std::slice::from_ref(other)].concat());
    let mut contexts: Vec<_> =
        longer.clone().filter(|c| tied_variables(c) > directly).map(|c| (c, 1)).collect();
    if directly == 0 && contexts.is_empty() {
        // Nothing ties a tool to its job. Another condition may say when it is wanted.
        let is_tied =
            |c: &Vec<Conjunct>| connected(&Vec::from_iter(c), 0).contains(&&c[c.len() - 1]);
        contexts.extend(longer.filter(is_tied).map(|c| (c, 1)));
    }
    if directly > 0 || contexts.is_empty() {
        contexts.push((context.to_vec(), Cost::from(directly == 0)));
    }
    contexts
}

/// Without the static literals that lead nowhere, such as types.
fn pared<'a>(mut literals: Conjuncts<'a>, root: Variable, sets: &Catalogue) -> Conjuncts<'a> {
    let is_idle = |literal: &Conjunct, all: &[&Conjunct]| {
        !is_fluent(literal, sets) && shared_positions(literal, all, root).len() < 2
    };
    while let Some(place) = literals.iter().position(|literal| is_idle(literal, &literals)) {
        literals.remove(place);
    }
    literals
}

/// For conditions that share no variable with the goal, such as holding the one spade: the objects
/// that meet them, as long as some goal waits for that. Afterwards the spade may be put down.
fn add_means(
    loose: &[&Conjunct],
    all: &[&Conjunct],
    cost: Cost,
    sets: &mut Catalogue,
) -> Result<()> {
    let root = loose[0].variables[0];
    let own = connected(all, root);
    if loose.iter().all(|step| own.contains(step))
        && let Some(means) = concept_of(&own, root, sets)?
        && let Some(reason) = concept_of(&pared(connected(all, 0), 0, sets), 0, sets)?
    {
        let set = sets.provided(means, reason)?;
        sets.discount(set, cost);
    }
    Ok(())
}

fn add_stages(
    need: &Need,
    context: &[Conjunct],
    steps: &[Conjunct],
    sets: &mut Catalogue,
) -> Result<()> {
    let most = if need.depth == 1 { 3 } else { 2 };
    for subset in 0..1u32 << steps.len() {
        let size = subset.count_ones();
        if size > most && size as usize != steps.len() {
            continue;
        }
        let met: Vec<_> =
            (0..).zip(steps).filter(|(bit, _)| subset >> bit & 1 == 1).map(|s| s.1).collect();
        let all = Vec::from_iter(context.iter().chain(met.iter().copied()));
        let whole = connected(&all, 0);
        let loose: Vec<_> = met.iter().copied().filter(|step| !whole.contains(step)).collect();
        if !loose.is_empty() {
            add_means(&loose, &all, need.cost + 1 + size, sets)?;
            continue;
        }
        // With no condition met, the concepts are the objects that are useful.
        let named = if met.is_empty() { steps.iter().collect() } else { met };
        for root in sorted_set(named.iter().flat_map(|step| &step.variables).copied().chain([0])) {
            if !whole.iter().any(|literal| literal.variables.contains(&root)) {
                continue;
            }
            for (literals, extra) in [(pared(whole.clone(), root, sets), 0), (whole.clone(), 1)] {
                if let Some(set) = concept_of(&literals, root, sets)? {
                    sets.discount(set, need.cost + 1 + size + extra + sets[set].length / 24);
                }
            }
        }
    }
    Ok(())
}
