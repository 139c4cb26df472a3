//! Sets and features, of which one is kept for each denotation on a sample of the examples.
//!
//! Adding an expression gives the entry with its denotation, which may be an older and simpler one.
//! So whatever is built here comes out simplified: `car & (misplaced & car)` is `misplaced`.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::learn::batch::{Batch, Denotation};
use crate::learn::symbols::Symbols;
use crate::sketch::Expression;
use crate::support::{Monitor, Result};
use crate::task::{PredicateId, Task};

/// The place of an entry.
pub(super) type Set = usize;

/// How unlikely a set is to be a good feature. A predicate costs [`LEAF`].
pub(super) type Cost = u32;

pub(super) const LEAF: Cost = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::learn) enum Sort {
    Concept,
    Role,
    Truth,
    Number,
}

pub(super) struct Entry {
    /// Its operands are entries.
    pub expression: Expression,
    pub denotation: Denotation,
    pub cost: Cost,
    /// How long it is to read.
    pub length: u32,
    /// The objects that are ever members of a concept, or ever first in a pair of a role.
    pub sources: FixedBitSet,
    /// Those that are ever second.
    pub targets: FixedBitSet,
    pub is_fluent: bool,
    pub reads_goal: bool,
    /// Whether it says nothing in the sample: a set that is always empty, or a feature with one
    /// value.
    pub is_void: bool,
    /// Whether it is a leaf or comes from regression, and so has a reason beside fitting the
    /// examples.
    pub is_causal: bool,
}

impl Entry {
    pub fn sort(&self) -> Sort {
        match self.denotation {
            Denotation::Concept(_) => Sort::Concept,
            Denotation::Role(_) | Denotation::Star(_) => Sort::Role,
            Denotation::Truth(_) => Sort::Truth,
            Denotation::Number(_) => Sort::Number,
        }
    }

    /// Whether it is only a part of others. A complement has objects of all types, and a closure
    /// is never built.
    pub fn is_half(&self) -> bool {
        use Expression::*;
        match self.expression {
            Not(_) => self.sort() == Sort::Concept,
            Top | Star(_) | Identity(_) => true,
            _ => false,
        }
    }

    /// A rule can ask of a set all that its count, or a negation, would add.
    pub fn is_feature(&self) -> bool {
        use Expression::*;
        let is_wrapper = matches!(self.expression, Not(_) | Empty(_) | Count(_) | Inverse(_));
        self.is_fluent && !self.is_void && !self.is_half() && !is_wrapper
    }

    /// Whether a role can be followed twice in a row.
    pub fn is_chain(&self) -> bool {
        !self.sources.is_disjoint(&self.targets)
    }

    /// Whether a role relates most objects to one other at the roots of the examples. Two
    /// such roles can be composed without the pairs multiplying.
    pub fn is_nearly_function(&self) -> bool {
        let at_roots = self.denotation.pairs().iter().filter(|pair| pair.states & 1 == 1);
        2 * at_roots.count() <= 3 * self.sources.count_ones(..)
    }

    /// Whether the concepts have a member in common, or the roles a first object.
    pub fn meets(&self, other: &Self) -> bool {
        !self.sources.is_disjoint(&other.sources)
    }

    /// Whether a role leads to a member of a concept, or to where another role starts.
    pub fn leads_to(&self, next: &Self) -> bool {
        !self.targets.is_disjoint(&next.sources)
    }

    /// Whether two roles have first objects in common, and second ones.
    pub fn is_parallel_to(&self, other: &Self) -> bool {
        self.meets(other) && !self.targets.is_disjoint(&other.targets)
    }
}

pub(super) struct Catalogue<'a> {
    pub entries: Vec<Entry>,
    pub task: &'a Task,
    pub symbols: &'a Symbols,
    pub sample: &'a Batch,
    pub fluent: Vec<bool>,
    pub monitor: &'a Monitor<'a>,
    by_denotation: FxHashMap<u64, Set>,
    by_expression: FxHashMap<Expression, Set>,
}

impl std::ops::Index<Set> for Catalogue<'_> {
    type Output = Entry;

    fn index(&self, set: Set) -> &Entry {
        &self.entries[set]
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(
        task: &'a Task,
        symbols: &'a Symbols,
        sample: &'a Batch,
        monitor: &'a Monitor,
    ) -> Self {
        let (entries, by_denotation, by_expression) = Default::default();
        let fluent = task.fluent_predicates();
        Self { entries, task, symbols, sample, fluent, monitor, by_denotation, by_expression }
    }

    /// How many have been added, with those that turned out to mean the same as another.
    pub fn expressions(&self) -> usize {
        self.by_expression.len()
    }

    pub fn matching(&self, test: impl Fn(&Entry) -> bool) -> Vec<Set> {
        (0..self.entries.len()).filter(|&set| !self[set].is_void && test(&self[set])).collect()
    }

    pub fn atoms(
        &mut self,
        predicate: PredicateId,
        positions: &[usize],
        in_goal: bool,
    ) -> Result<Set> {
        self.add(Expression::Primitive { predicate, positions: positions.to_vec(), in_goal })
    }

    /// Whether a set has any member.
    pub fn any(&mut self, set: Set) -> Result<Set> {
        let empty = self.add(Expression::Empty(set))?;
        self.add(Expression::Not(empty))
    }

    /// Adds a set that is likelier than its parts make it seem.
    pub fn favour(&mut self, expression: Expression, cost: Cost) -> Result<Set> {
        let set = self.add(expression)?;
        Ok(self.discount(set, cost))
    }

    pub fn discount(&mut self, set: Set, cost: Cost) -> Set {
        self.entries[set].cost = cost.min(self[set].cost);
        set
    }

    /// The same for a set that regression has given a reason for.
    pub fn vouch_for(&mut self, set: Set, cost: Cost) {
        self.discount(set, cost);
        self.entries[set].is_causal = true;
    }

    /// What an expression adds to the cost and the length of its operands. What is slow to keep up
    /// to date in a large task costs more.
    fn measure(&self, expression: &Expression) -> (Cost, u32) {
        use Expression::*;
        match *expression {
            Primitive { predicate, ref positions, in_goal } => {
                let arity = self.task.arities[predicate.index()];
                let is_part = u32::from(positions.len() < arity);
                let cost = LEAF + u32::from(arity > 2) + (is_part & u32::from(in_goal));
                (cost, 3 + is_part + u32::from(in_goal))
            }
            Top | Nominal(_) | Number(_) => (LEAF, 3),
            Not(x) if self[x].sort() == Sort::Concept => (1, 5),
            Star(_) | Plus(_) | Compose(..) | Or(..) => (1, 2),
            Toward(..) | Sum(..) | Less(..) | Distance(..) => (2, 4),
            Inverse(_) | Projection(..) | Identity(_) => (0, 2),
            Not(_) | Empty(_) | Count(_) => (0, 1),
            _ => (1, 1),
        }
    }

    pub fn add(&mut self, expression: Expression) -> Result<Set> {
        let operands = expression.operands();
        let (cost, length) =
            operands.iter().fold(self.measure(&expression), |(cost, length), &x| {
                (cost + self[x].cost, length + self[x].length)
            });
        if let Some(&set) = self.by_expression.get(&expression) {
            self.monitor.spend(4)?;
            return Ok(self.discount(set, cost));
        }
        let denotation =
            self.sample.evaluate(&expression, |x| &self[x].denotation, self.monitor)?;
        self.monitor.spend(20 + denotation.len() / 16)?;
        let hash = FxBuildHasher.hash_one(&denotation);
        let set = *self.by_denotation.entry(hash).or_insert(self.entries.len());
        self.by_expression.insert(expression.clone(), set);
        if let Some(entry) = self.entries.get_mut(set) {
            // An operand is shorter than what is built on it, so this never makes a cycle.
            if length < entry.length {
                (entry.expression, entry.length) = (expression, length);
            }
            return Ok(self.discount(set, cost));
        }
        let any = |test: fn(&Entry) -> bool| operands.iter().any(|&x| test(&self[x]));
        let (is_fluent, reads_goal) = match expression {
            Expression::Primitive { predicate, in_goal, .. } => {
                (!in_goal && self.fluent[predicate.index()], in_goal)
            }
            _ => (any(|x| x.is_fluent), any(|x| x.reads_goal)),
        };
        let (sources, targets) = denotation.objects(self.sample.objects);
        let is_void = sources.is_clear() && !denotation.has_two_values();
        let entry = Entry {
            expression,
            denotation,
            cost,
            length,
            sources,
            targets,
            is_fluent,
            reads_goal,
            is_void,
            is_causal: false,
        };
        self.entries.push(entry);
        Ok(set)
    }
}
