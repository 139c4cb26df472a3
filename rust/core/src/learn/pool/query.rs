//! Turns a conjunction with variables into a concept: the objects that one variable can stand for.
//!
//! The other variables are eliminated one by one. One that is tied to a single other becomes an
//! existential, and one that lies between two becomes a composition. So
//! `goal(at)(p, l), in(p, t), at(t, l)` is, for `p`, `(goal(at) & compose(in, at))[0]`. What cannot
//! be said like this is left out, which is safe since any set may serve as a feature.

use super::catalogue::{Catalogue, Set};
use crate::sketch::Expression;
use crate::support::Result;
use crate::task::PredicateId;

pub(super) type Variable = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    Predicate(PredicateId),
    Set(Set),
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Conjunct {
    pub relation: Relation,
    pub variables: Vec<Variable>,
    pub is_positive: bool,
}

impl Conjunct {
    pub fn new(set: Set, variables: &[Variable]) -> Self {
        Self { relation: Relation::Set(set), variables: variables.to_vec(), is_positive: true }
    }
}

#[derive(Clone, Copy)]
struct Edge {
    ends: [Variable; 2],
    role: Set,
}

impl Edge {
    /// Its role as seen from one end, and the other end.
    fn leaving(self, variable: Variable, sets: &mut Catalogue) -> Result<(Set, Variable)> {
        match self.ends {
            [from, to] if from == variable => Ok((self.role, to)),
            [to, _] => Ok((sets.inverse(self.role)?, to)),
        }
    }
}

#[derive(Default)]
struct Graph {
    /// No two have the same ends.
    edges: Vec<Edge>,
    /// A variable, a concept, and whether the variable is in it or outside it.
    labels: Vec<(Variable, Set, bool)>,
}

impl Graph {
    fn link(&mut self, new: Edge, is_positive: bool, sets: &mut Catalogue) -> Result<()> {
        let is_parallel = |old: &&mut Edge| new.ends.iter().all(|end| old.ends.contains(end));
        match self.edges.iter_mut().find(is_parallel) {
            Some(old) => {
                let (role, _) = new.leaving(old.ends[0], sets)?;
                let both = if is_positive { Expression::And } else { Expression::Diff };
                old.role = sets.add(both(old.role, role))?;
            }
            None => self.edges.extend(is_positive.then_some(new)),
        }
        Ok(())
    }

    fn label(&self, variable: Variable, sets: &mut Catalogue) -> Result<Option<Set>> {
        let mut own: Vec<_> = self.labels.iter().filter(|label| label.0 == variable).collect();
        own.sort_by_key(|&&(_, set, is_positive)| (!is_positive, !sets[set].is_fluent));
        let mut all = None;
        for &(_, set, is_positive) in own {
            all = Some(match (all, is_positive) {
                (None, true) => set,
                (None, false) => sets.add(Expression::Not(set))?,
                (Some(all), true) => sets.add(Expression::And(all, set))?,
                (Some(all), false) => sets.add(Expression::Diff(all, set))?,
            });
        }
        Ok(all)
    }

    fn eliminate(&mut self, variable: Variable, sets: &mut Catalogue) -> Result<()> {
        let own: Vec<_> = self.edges.extract_if(.., |edge| edge.ends.contains(&variable)).collect();
        let label = self.label(variable, sets)?;
        let from = own[0].ends[usize::from(own[0].ends[0] == variable)];
        let (mut role, _) = own[0].leaving(from, sets)?;
        let Some(onward) = own.get(1) else {
            let related =
                label.map_or(Expression::Projection(role, 0), |c| Expression::Some(role, c));
            self.labels.push((from, sets.add(related)?, true));
            return Ok(());
        };
        if let Some(label) = label {
            role = sets.add(Expression::Restrict(role, label))?;
        }
        let (next, to) = onward.leaving(variable, sets)?;
        let role = sets.add(Expression::Compose(role, next))?;
        self.link(Edge { ends: [from, to], role }, true, sets)
    }

    /// The variable whose elimination builds the fewest pairs.
    fn easiest(&self, root: Variable, sets: &Catalogue) -> Option<Variable> {
        let difficulty = |&variable: &Variable| {
            let own = self.edges.iter().filter(|edge| edge.ends.contains(&variable));
            let pairs = own.clone().map(|edge| sets[edge.role].denotation.len());
            (own.count(), pairs.fold(1, usize::saturating_mul))
        };
        self.edges.iter().flat_map(|edge| edge.ends).filter(|&v| v != root).min_by_key(difficulty)
    }
}

/// The literals that positive ones tie to a variable.
pub(super) fn connected<'a>(literals: &[&'a Conjunct], root: Variable) -> Vec<&'a Conjunct> {
    let (mut reached, mut known) = (vec![root], 0);
    while let Some(&variable) = reached.get(known) {
        known += 1;
        for literal in literals.iter().filter(|l| l.is_positive && l.variables.contains(&variable))
        {
            for &other in &literal.variables {
                reached.extend((!reached.contains(&other)).then_some(other));
            }
        }
    }
    let is_tied = |literal: &&Conjunct| literal.variables.iter().all(|v| reached.contains(v));
    literals.iter().copied().filter(|each| !each.variables.is_empty() && is_tied(each)).collect()
}

/// The positions of a literal whose variable is the root or occurs in another literal too.
pub(super) fn shared_positions(
    literal: &Conjunct,
    all: &[&Conjunct],
    root: Variable,
) -> Vec<usize> {
    let uses = |variable| all.iter().filter(|other| other.variables.contains(variable)).count();
    let variables = &literal.variables;
    let is_first = |&position: &usize| !variables[..position].contains(&variables[position]);
    let is_shared =
        |&position: &usize| variables[position] == root || uses(&variables[position]) > 1;
    (0..variables.len()).filter(is_first).filter(is_shared).collect()
}

/// `None` if the literals say nothing of the root.
pub(super) fn concept_of(
    literals: &[&Conjunct],
    root: Variable,
    sets: &mut Catalogue,
) -> Result<Option<Set>> {
    let mut literals = connected(literals, root);
    literals.sort_by_key(|literal| !literal.is_positive);
    let mut graph = Graph::default();
    for literal in &literals {
        let Conjunct { relation, ref variables, is_positive } = **literal;
        let shared = shared_positions(literal, &literals, root);
        if let [position] = shared[..] {
            let concept = match relation {
                Relation::Predicate(predicate) => sets.atoms(predicate, &[position], false)?,
                Relation::Set(set) if variables.len() == 1 => set,
                Relation::Set(role) => sets.add(Expression::Projection(role, position))?,
            };
            graph.labels.push((variables[position], concept, is_positive));
        }
        for (place, &first) in shared.iter().enumerate() {
            for &second in &shared[place + 1..] {
                let role = match relation {
                    Relation::Predicate(predicate) => {
                        sets.atoms(predicate, &[first, second], false)?
                    }
                    Relation::Set(role) => role,
                };
                let ends = [variables[first], variables[second]];
                graph.link(Edge { ends, role }, is_positive, sets)?;
            }
        }
    }
    while let Some(variable) = graph.easiest(root, sets) {
        graph.eliminate(variable, sets)?;
    }
    graph.label(root, sets)
}
