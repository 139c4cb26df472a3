//! Turns a conjunction with variables into sets over the few variables that are of interest.
//!
//! The other variables are eliminated one by one. One that is tied to a single other becomes an
//! existential, and one that lies between two becomes a composition. So
//! `goal(at)(p, l), in(p, t), at(t, l)` is, for `p`, `(goal(at) & compose(in, at))[0]`. What cannot
//! be said like this is left out, which is safe since any set may serve as a feature.

use super::catalogue::{Catalogue, Set};
use crate::sketch::Expression;
use crate::support::{Result, sorted_set};
use crate::task::PredicateId;

pub(super) type Variable = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Relation {
    Predicate(PredicateId),
    Set(Set),
}

/// A literal. Without variables it is a Boolean feature.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Conjunct {
    pub relation: Relation,
    pub variables: Vec<Variable>,
    pub is_positive: bool,
}

impl Conjunct {
    pub fn new(set: Set, variables: &[Variable]) -> Self {
        Self { relation: Relation::Set(set), variables: variables.to_vec(), is_positive: true }
    }

    pub fn negated(&self) -> Self {
        Self { is_positive: !self.is_positive, ..self.clone() }
    }

    pub fn renamed(self, new: impl FnMut(Variable) -> Variable) -> Self {
        Self { variables: self.variables.into_iter().map(new).collect(), ..self }
    }

    pub fn is_fluent(&self, sets: &Catalogue) -> bool {
        match self.relation {
            Relation::Predicate(predicate) => sets.fluent[predicate.index()],
            Relation::Set(set) => sets[set].is_fluent,
        }
    }
}

#[derive(Clone, Copy)]
struct Edge {
    ends: [Variable; 2],
    role: Set,
}

impl Edge {
    fn is_beside(&self, other: &Self) -> bool {
        self.ends.iter().all(|end| other.ends.contains(end))
    }

    /// Its role as seen from one end, and the other end.
    fn leaving(self, variable: Variable, sets: &mut Catalogue) -> Result<(Set, Variable)> {
        match self.ends {
            [from, to] if from == variable => Ok((self.role, to)),
            [to, _] => Ok((sets.add(Expression::Inverse(self.role))?, to)),
        }
    }
}

/// A conjunction of unary and binary literals.
#[derive(Default)]
pub(super) struct Graph {
    /// No two have the same ends.
    edges: Vec<Edge>,
    /// Negative literals, each of which waits for an edge to be taken from.
    denied: Vec<Edge>,
    /// A variable, a concept, and whether the variable is in it or outside it.
    labels: Vec<(Variable, Set, bool)>,
    /// The Boolean features for what is not tied to the variables of interest.
    pub truths: Vec<Set>,
}

impl Graph {
    /// The literals with all but the `kept` variables eliminated.
    pub fn over(kept: &[Variable], literals: &[&Conjunct], sets: &mut Catalogue) -> Result<Self> {
        let mut graph = Self::default();
        for literal in literals {
            let uses =
                |variable| literals.iter().filter(|l| l.variables.contains(variable)).count();
            let variables = &literal.variables;
            let is_shared = |&position: &usize| {
                let variable = &variables[position];
                !variables[..position].contains(variable)
                    && (kept.contains(variable) || uses(variable) > 1)
            };
            graph.insert(literal, &Vec::from_iter((0..variables.len()).filter(is_shared)), sets)?;
        }
        while let Some(variable) = graph.easiest(kept, sets) {
            graph.eliminate(variable, sets)?;
        }
        let loose = graph.labels.iter().map(|label| label.0).filter(|v| !kept.contains(v));
        for variable in sorted_set(loose) {
            let concept = graph.label(variable, sets)?.expect("it has a label");
            graph.truths.push(sets.any(concept)?);
        }
        graph.truths.retain(|&truth| sets[truth].is_fluent && !sets[truth].is_void);
        graph.truths = sorted_set(graph.truths);
        Ok(graph)
    }

    /// Adds a literal by the positions whose variables matter.
    fn insert(&mut self, literal: &Conjunct, shared: &[usize], sets: &mut Catalogue) -> Result<()> {
        let Conjunct { relation, ref variables, is_positive } = *literal;
        let view = |positions: &[usize], sets: &mut Catalogue| match relation {
            Relation::Predicate(predicate) => sets.atoms(predicate, positions, false),
            Relation::Set(set) if positions.len() == variables.len() => Ok(set),
            Relation::Set(role) => sets.add(Expression::Projection(role, positions[0])),
        };
        match *shared {
            [] if variables.is_empty() => {
                let truth = view(&[], sets)?;
                self.truths.push(if is_positive {
                    truth
                } else {
                    sets.add(Expression::Not(truth))?
                });
            }
            [] if is_positive => self.labels.push((variables[0], view(&[0], sets)?, true)),
            [position] => self.labels.push((variables[position], view(shared, sets)?, is_positive)),
            _ => {}
        }
        for (place, &first) in shared.iter().enumerate() {
            for &second in &shared[place + 1..] {
                let (ends, role) =
                    ([variables[first], variables[second]], view(&[first, second], sets)?);
                self.link(Edge { ends, role }, is_positive, sets)?;
            }
        }
        Ok(())
    }

    fn link(&mut self, new: Edge, is_positive: bool, sets: &mut Catalogue) -> Result<()> {
        match self.edges.iter_mut().find(|old| old.is_beside(&new)) {
            Some(old) => {
                let (role, _) = new.leaving(old.ends[0], sets)?;
                let both = if is_positive { Expression::And } else { Expression::Diff };
                old.role = sets.add(both(old.role, role))?;
            }
            None if is_positive => {
                self.edges.push(new);
                for denied in
                    Vec::from_iter(self.denied.extract_if(.., |edge| edge.is_beside(&new)))
                {
                    self.link(denied, false, sets)?;
                }
            }
            None => self.denied.push(new),
        }
        Ok(())
    }

    /// The objects that a variable can stand for, if anything is said of it.
    pub fn label(&self, variable: Variable, sets: &mut Catalogue) -> Result<Option<Set>> {
        let mut own: Vec<_> = self.labels.iter().filter(|label| label.0 == variable).collect();
        own.sort_by_key(|&&(_, set, is_positive)| (!is_positive, !sets[set].is_fluent, set));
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

    /// The role from one kept variable to another, if they are tied.
    pub fn role(&self, from: Variable, to: Variable, sets: &mut Catalogue) -> Result<Option<Set>> {
        let edge =
            self.edges.iter().find(|edge| edge.ends == [from, to] || edge.ends == [to, from]);
        edge.map(|edge| Ok(edge.leaving(from, sets)?.0)).transpose()
    }

    /// All that it says, with the `kept` variables numbered by their places.
    pub fn summary(&self, kept: &[Variable], sets: &mut Catalogue) -> Result<Vec<Conjunct>> {
        let mut literals =
            Vec::from_iter(self.truths.iter().map(|&truth| Conjunct::new(truth, &[])));
        for (first, &from) in kept.iter().enumerate() {
            literals
                .extend(self.label(from, sets)?.map(|concept| Conjunct::new(concept, &[first])));
            for (second, &to) in kept.iter().enumerate().skip(first + 1) {
                literals
                    .extend(self.role(from, to, sets)?.map(|r| Conjunct::new(r, &[first, second])));
            }
        }
        Ok(literals)
    }

    fn eliminate(&mut self, variable: Variable, sets: &mut Catalogue) -> Result<()> {
        let own: Vec<_> = self.edges.extract_if(.., |edge| edge.ends.contains(&variable)).collect();
        let label = self.label(variable, sets)?;
        self.labels.retain(|label| label.0 != variable);
        let from = own[0].ends[usize::from(own[0].ends[0] == variable)];
        let (mut role, _) = own[0].leaving(from, sets)?;
        let Some(onward) = own.get(1) else {
            // The projection comes first, since it is the shorter if the label makes no difference.
            let any = sets.add(Expression::Projection(role, 0))?;
            let related = label.map_or(Ok(any), |label| sets.add(Expression::Some(role, label)))?;
            self.labels.push((from, related, true));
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
    fn easiest(&self, kept: &[Variable], sets: &Catalogue) -> Option<Variable> {
        let difficulty = |&variable: &Variable| {
            let own = self.edges.iter().filter(|edge| edge.ends.contains(&variable));
            let pairs = own.clone().map(|edge| sets[edge.role].denotation.len());
            (own.count(), pairs.fold(1, usize::saturating_mul))
        };
        let variables = self.edges.iter().flat_map(|edge| edge.ends);
        variables.filter(|variable| !kept.contains(variable)).min_by_key(difficulty)
    }
}
