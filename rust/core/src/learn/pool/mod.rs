//! The features that a sketch may be made of.
//!
//! They come from patterns (`seeds`, `maps`), from the domain's actions (`regression`), and from combining
//! those (`enumeration`). The pool only grows, so a feature's number stays good. Two sets that
//! coincide on one sample of the examples part again when the pool grows from another.

mod catalogue;
mod conditions;
mod enumeration;
mod maps;
mod query;
mod regression;
mod seeds;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use catalogue::{Catalogue, LEAF, Set};

use super::Symbols;
use super::batch::{Batch, Denotation, Reading};
use super::examples::Example;
use crate::sketch::{Expression, ExpressionId};
use crate::support::{Monitor, Result, dependencies};
use crate::task::{PredicateId, Task};

/// The work that each way of making features may spend, for each feature that is asked for.
const WORK_PER_FEATURE: usize = 2_500;

/// What a feature of the pool counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Counted {
    UnmetGoals,
    /// A predicate without arguments, which makes 0 or 1.
    Flag(PredicateId),
    Concept(ExpressionId),
    Role(ExpressionId),
}

impl Counted {
    fn set(self) -> Option<ExpressionId> {
        if let Self::Concept(id) | Self::Role(id) = self { Some(id) } else { None }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub cost: u32,
    /// The least type, or other static predicate, that has all members of a concept.
    pub within: Option<ExpressionId>,
}

const PLAIN: Traits = Traits { cost: LEAF, within: None };

pub(super) struct Pool {
    /// Each after its operands.
    pub expressions: IndexSet<Expression, FxBuildHasher>,
    pub features: IndexMap<Counted, Traits, FxBuildHasher>,
}

impl Pool {
    /// Its one feature is the goal count.
    pub fn new() -> Self {
        let features = [(Counted::UnmetGoals, PLAIN)].into_iter().collect();
        Self { expressions: IndexSet::default(), features }
    }

    pub fn len(&self) -> usize {
        self.features.len()
    }

    pub fn counted(&self, feature: usize) -> Counted {
        *self.features.get_index(feature).expect("the feature is in the pool").0
    }

    /// Adds what it lacks of the cheapest `size` features, and of those near the `favourites`.
    pub fn grow(
        &mut self,
        (task, symbols): (&Task, Symbols),
        sample: &Batch,
        size: usize,
        favourites: &[usize],
        monitor: &Monitor,
    ) -> Result<()> {
        let sets = &mut Catalogue::new(task, symbols, sample, monitor);
        let seeds = seeds::initial_sets(sets)?;
        let work = size * WORK_PER_FEATURE;
        sets.allow(sets.features + 2 * size / 5, work);
        regression::regress(&seeds.goals, sets)?;
        sets.allow(size.max(sets.features + size / 2), work);
        enumeration::enumerate(&seeds.roles, sets)?;
        for &feature in favourites {
            if let Some(id) = self.counted(feature).set() {
                let set = self.import(id, sets)?;
                sets.discount(set, self.features[feature].cost);
                enumeration::refine(set, &seeds.roles, sets)?;
            }
        }

        let predicates = (0..).map(PredicateId).zip(&task.arities[..symbols.predicates]);
        for (predicate, _) in predicates.filter(|&(p, &arity)| arity == 0 && sets.fluent[p.index()])
        {
            self.features.insert(Counted::Flag(predicate), PLAIN);
        }
        let mut kinds = sets.matching(|set| {
            let is_unary = |predicate: PredicateId| task.arities[predicate.index()] == 1;
            !set.is_fluent && matches!(set.expression, Expression::Primitive { predicate, in_goal: false, .. } if is_unary(predicate))
        });
        kinds.sort_by_key(|&kind| sets[kind].sources.count_ones(..));
        for set in sets.matching(|set| set.is_feature()) {
            monitor.spend(10)?;
            let id = self.export(set, sets);
            let counted =
                if sets[set].is_concept() { Counted::Concept(id) } else { Counted::Role(id) };
            let kind = kinds.iter().find(|&&kind| sets[set].sources.is_subset(&sets[kind].sources));
            let within = kind.map(|&kind| self.export(kind, sets));
            let traits = self.features.entry(counted).or_insert(Traits { cost: u32::MAX, within });
            traits.cost = traits.cost.min(sets[set].cost);
        }
        Ok(())
    }

    fn import(&self, id: ExpressionId, sets: &mut Catalogue) -> Result<Set> {
        let operands = self.expressions[id].operands().into_iter().map(|id| self.import(id, sets));
        let mut operands = operands.collect::<Result<Vec<_>>>()?.into_iter();
        sets.add(self.expressions[id].with_operands(|_| operands.next().expect("one for each")))
    }

    fn export(&mut self, set: Set, sets: &Catalogue) -> ExpressionId {
        let expression = sets[set].expression.with_operands(|operand| self.export(operand, sets));
        self.expressions.insert_full(expression).0
    }

    /// The expressions that the features from `first` on are made of, each after its operands.
    pub fn parts(&self, first: usize) -> Vec<ExpressionId> {
        let sets = self.features[first..].keys().filter_map(|counted| counted.set());
        dependencies(&Vec::from_iter(sets), |id| self.expressions[id].operands())
    }

    /// The features from `first` on in one example, given their `parts`.
    pub fn read(
        &self,
        example: &Example,
        first: usize,
        parts: &[ExpressionId],
        monitor: &Monitor,
    ) -> Result<Vec<Reading>> {
        let mut denotations = vec![Denotation::Concept(Vec::new()); self.expressions.len()];
        for &id in parts {
            denotations[id] = example.batch.evaluate(&self.expressions[id], |id| &denotations[id]);
            monitor.spend(4 + denotations[id].len() / 8)?;
        }
        let read = |counted: &Counted| match *counted {
            Counted::UnmetGoals => example.goal_count,
            Counted::Flag(flag) => {
                Reading::of_count([example.batch.atoms[flag.index()][0].any()].into_iter())
            }
            Counted::Concept(id) | Counted::Role(id) => Reading::of_count(denotations[id].words()),
        };
        Ok(self.features[first..].keys().map(read).collect())
    }
}
