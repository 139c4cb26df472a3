//! The features that have been found so far. They only grow, so a feature's number stays good.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::catalogue::{Catalogue, LEAF, Set, Sort};
use crate::learn::batch::{Batch, Denotation, Reading};
use crate::sketch::{Expression, ExpressionId};
use crate::support::{Monitor, Result, dependencies};

/// What a feature costs more if it has no reason but to fit the examples.
const CHANCE: u32 = 1;

/// Each after its operands.
pub(in crate::learn) type Expressions = IndexSet<Expression, FxBuildHasher>;

/// Adds an expression with its parts, which are given by their places in another list.
pub(in crate::learn) fn copy<'a>(
    id: ExpressionId,
    from: &impl Fn(ExpressionId) -> &'a Expression,
    to: &mut Expressions,
) -> ExpressionId {
    let expression = from(id).with_operands(|part| copy(part, from, to));
    to.insert_full(expression).0
}

#[derive(Clone, Copy)]
pub(in crate::learn) struct Traits {
    pub sort: Sort,
    pub cost: u32,
    /// Whether it is a predicate or comes from regression.
    pub is_causal: bool,
    /// The least type, or other static predicate, that has all members of a concept.
    pub within: Option<ExpressionId>,
}

pub(in crate::learn) struct Pool {
    pub expressions: Expressions,
    /// The first is the goal count, which has no expression. A set stands for its size.
    pub features: IndexMap<Option<ExpressionId>, Traits, FxBuildHasher>,
}

impl Default for Pool {
    fn default() -> Self {
        let goal_count =
            (None, Traits { sort: Sort::Number, cost: LEAF, is_causal: true, within: None });
        Self { expressions: Expressions::default(), features: [goal_count].into_iter().collect() }
    }
}

impl Pool {
    pub fn len(&self) -> usize {
        self.features.len()
    }

    pub fn expression(&self, feature: usize) -> Option<ExpressionId> {
        *self.features.get_index(feature).expect("the feature is in the pool").0
    }

    /// The comparisons that regression gave, which say that there is too little of something.
    pub fn shortages(&self) -> impl Iterator<Item = u32> {
        let is_comparison = |id: ExpressionId| matches!(self.expressions[id], Expression::Less(..));
        let found = (0..)
            .zip(&self.features)
            .filter(move |(_, (id, traits))| traits.is_causal && id.is_some_and(is_comparison));
        found.map(|(feature, _)| feature)
    }

    /// Gives the feature's number.
    fn insert<'a>(
        &mut self,
        id: ExpressionId,
        traits: Traits,
        from: &impl Fn(ExpressionId) -> &'a Expression,
    ) -> usize {
        let id = copy(id, from, &mut self.expressions);
        let within = traits.within.map(|within| copy(within, from, &mut self.expressions));
        let entry = self.features.entry(Some(id));
        let (number, known) = (entry.index(), entry.or_insert(Traits { within, ..traits }));
        *known = Traits {
            cost: known.cost.min(traits.cost),
            is_causal: known.is_causal | traits.is_causal,
            within: known.within.or(within),
            ..*known
        };
        number
    }

    /// Gives the number that each of the other pool's features has here.
    pub fn absorb(&mut self, other: &Self) -> Vec<usize> {
        let from = &|id| &other.expressions[id];
        other
            .features
            .iter()
            .map(|(id, &traits)| id.map_or(0, |id| self.insert(id, traits, from)))
            .collect()
    }

    pub(super) fn export(&mut self, set: Set, within: Option<Set>, sets: &Catalogue) -> usize {
        let traits = Traits {
            sort: sets[set].sort(),
            cost: sets[set].cost + if sets[set].is_causal { 0 } else { CHANCE },
            is_causal: sets[set].is_causal,
            within,
        };
        self.insert(set, traits, &|set| &sets[set].expression)
    }

    pub(super) fn import(&self, feature: usize, sets: &mut Catalogue) -> Result<Option<Set>> {
        let Some(id) = self.expression(feature) else { return Ok(None) };
        let mut places = IndexMap::new();
        for part in dependencies(&[id], |id| self.expressions[id].operands()) {
            places.insert(part, sets.add(self.expressions[part].with_operands(|x| places[&x]))?);
        }
        sets.entries[places[&id]].is_causal |= self.features[feature].is_causal;
        Ok(Some(sets.discount(places[&id], self.features[feature].cost)))
    }

    /// For each feature from the `first` on, but for the goal count: its reading in each example.
    pub fn read(
        &self,
        batch: &Batch,
        first: usize,
        monitor: &Monitor,
    ) -> Result<Vec<Vec<Reading>>> {
        let wanted = Vec::from_iter(self.features[first..].keys().flatten().copied());
        let mut denotations = vec![Denotation::Concept(Vec::new()); self.expressions.len()];
        for id in dependencies(&wanted, |id| self.expressions[id].operands()) {
            denotations[id] =
                batch.evaluate(&self.expressions[id], |id| &denotations[id], monitor)?;
        }
        let read = |id: ExpressionId| {
            monitor.spend(batch.starts.len() + denotations[id].len() / 16)?;
            Ok(batch.readings(&denotations[id]))
        };
        wanted.into_iter().map(read).collect()
    }
}
