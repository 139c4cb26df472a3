//! Concepts and roles, of which one is kept for each denotation on a sample of the examples.
//!
//! Adding an expression gives the entry with its denotation, which may be an older and simpler one.
//! So whatever is built here comes out simplified: `car & (misplaced & car)` is `misplaced`.

use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::learn::Symbols;
use crate::learn::batch::{Batch, Denotation};
use crate::sketch::Expression;
use crate::support::{Monitor, Result};
use crate::task::{PredicateId, Task};

/// The place of an entry.
pub(super) type Set = usize;

/// How unlikely a set is to be a good feature. A predicate costs [`LEAF`].
pub(super) type Cost = u32;

pub(super) const LEAF: Cost = 2;
/// A pattern costs more than one predicate, and less than two.
pub(super) const PATTERN: Cost = LEAF + 1;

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
    /// Whether it has objects of all types, as a complement does. It is then only a part of others.
    pub is_mixed: bool,
}

impl Entry {
    pub fn is_concept(&self) -> bool {
        matches!(self.denotation, Denotation::Concept(_))
    }

    pub fn is_void(&self) -> bool {
        self.sources.is_clear()
    }

    pub fn is_feature(&self) -> bool {
        let is_star = matches!(self.denotation, Denotation::Star(_));
        self.is_fluent && !self.is_void() && !is_star && !self.is_mixed
    }

    /// Whether a role can be followed twice in a row.
    pub fn is_chain(&self) -> bool {
        !self.sources.is_disjoint(&self.targets)
    }

    /// Whether a role relates no object to two others in one state.
    pub fn is_function(&self) -> bool {
        self.denotation.pairs().chunk_by(|a, b| a.from == b.from).all(|pairs| {
            let add = |seen: u64, states: u64| (seen & states == 0).then_some(seen | states);
            pairs.iter().map(|pair| pair.states).try_fold(0, add).is_some()
        })
    }
}

pub(super) struct Catalogue<'a> {
    pub entries: Vec<Entry>,
    /// How many of them can be features.
    pub features: usize,
    quota: (usize, usize),
    pub task: &'a Task,
    pub symbols: Symbols,
    pub sample: &'a Batch,
    pub fluent: Vec<bool>,
    by_denotation: FxHashMap<u64, Set>,
    by_expression: FxHashMap<Expression, Set>,
    monitor: &'a Monitor<'a>,
}

impl std::ops::Index<Set> for Catalogue<'_> {
    type Output = Entry;

    fn index(&self, set: Set) -> &Entry {
        &self.entries[set]
    }
}

impl<'a> Catalogue<'a> {
    pub fn new(task: &'a Task, symbols: Symbols, sample: &'a Batch, monitor: &'a Monitor) -> Self {
        Self {
            entries: Vec::new(),
            features: 0,
            quota: (0, 0),
            task,
            symbols,
            sample,
            fluent: task.fluent_predicates(),
            by_denotation: FxHashMap::default(),
            by_expression: FxHashMap::default(),
            monitor,
        }
    }

    /// From now on it is full at so many features, or after so much more work.
    pub fn allow(&mut self, features: usize, work: usize) {
        self.quota = (features, self.monitor.work() + work);
    }

    pub fn is_full(&self) -> bool {
        self.features >= self.quota.0 || self.monitor.work() >= self.quota.1
    }

    pub fn matching(&self, test: impl Fn(&Entry) -> bool) -> Vec<Set> {
        (0..self.entries.len()).filter(|&set| !self[set].is_void() && test(&self[set])).collect()
    }

    /// Whether the concepts have a member in common, or the roles a first object.
    pub fn meet(&self, one: Set, other: Set) -> bool {
        !self[one].sources.is_disjoint(&self[other].sources)
    }

    /// Whether a role leads to a member of a concept, or to where another role starts.
    pub fn leads_to(&self, role: Set, next: Set) -> bool {
        !self[role].targets.is_disjoint(&self[next].sources)
    }

    /// Whether two roles have first objects in common, and second ones.
    pub fn are_parallel(&self, one: Set, other: Set) -> bool {
        self.meet(one, other) && !self[one].targets.is_disjoint(&self[other].targets)
    }

    pub fn atoms(
        &mut self,
        predicate: PredicateId,
        positions: &[usize],
        in_goal: bool,
    ) -> Result<Set> {
        self.add(Expression::Primitive { predicate, positions: positions.to_vec(), in_goal })
    }

    pub fn inverse(&mut self, role: Set) -> Result<Set> {
        let inverse = self.add(Expression::Inverse(role))?;
        Ok(self.discount(inverse, self[role].cost))
    }

    /// The members of a concept as long as another has any, and else none.
    pub fn provided(&mut self, concept: Set, reason: Set) -> Result<Set> {
        let all_pairs = self.add(Expression::AllPairs)?;
        let everything = self.add(Expression::Some(all_pairs, reason))?;
        self.add(Expression::And(concept, everything))
    }

    /// Makes a set cheap that is often needed, and that enumeration would reach late.
    pub fn favour(&mut self, expression: Expression, cost: Cost) -> Result<Set> {
        let set = self.add(expression)?;
        Ok(self.discount(set, cost))
    }

    pub fn discount(&mut self, set: Set, cost: Cost) -> Set {
        self.entries[set].cost = cost.min(self[set].cost);
        set
    }

    /// The cost and the length of an expression, with those of its operands.
    fn measure(&self, expression: &Expression) -> (Cost, u32) {
        let (cost, length) = match *expression {
            Expression::Primitive { predicate, ref positions, in_goal } => {
                let arity = self.task.arities[predicate.index()];
                let is_part = u32::from(positions.len() < arity);
                let cost = LEAF + u32::from(arity > 2) + (is_part & u32::from(in_goal));
                (cost, 3 + is_part + u32::from(in_goal))
            }
            Expression::Top | Expression::Nominal(_) => (LEAF, 3),
            Expression::AllPairs => (1, 6),
            Expression::Not(_) => (1, 5),
            Expression::Star(_) | Expression::Plus(_) => (1, 2),
            Expression::Compose(..) | Expression::Or(..) => (1, 2),
            Expression::Inverse(_) | Expression::Projection(..) => (0, 2),
            _ => (0, 1),
        };
        let operands = expression.operands().into_iter().map(|operand| &self[operand]);
        operands.fold((cost, length), |(c, l), entry| (c + entry.cost, l + entry.length))
    }

    pub fn add(&mut self, expression: Expression) -> Result<Set> {
        let (cost, length) = self.measure(&expression);
        if let Some(&set) = self.by_expression.get(&expression) {
            self.monitor.spend(4)?;
            return Ok(self.discount(set, cost));
        }
        let denotation = self.sample.evaluate(&expression, |operand| &self[operand].denotation);
        let operands = expression.operands();
        let pairs: usize = operands.iter().map(|&set| self[set].denotation.pairs().len()).sum();
        self.monitor
            .spend(20 + denotation.members().len() / 16 + (pairs + denotation.pairs().len()) / 4)?;
        let reads_goal = matches!(expression, Expression::Primitive { in_goal: true, .. })
            || operands.iter().any(|&set| self[set].reads_goal);
        let is_mixed = match expression {
            Expression::Some(role, _) => self[role].expression == Expression::AllPairs,
            _ => matches!(expression, Expression::Not(_) | Expression::Top),
        };
        let hash = FxBuildHasher.hash_one(&denotation);
        let set = *self.by_denotation.entry(hash).or_insert(self.entries.len());
        self.by_expression.insert(expression.clone(), set);
        if let Some(entry) = self.entries.get_mut(set) {
            // An operand is shorter than what is built on it, so this never makes a cycle.
            if length < entry.length {
                (entry.expression, entry.length, entry.is_mixed) = (expression, length, is_mixed);
            }
            return Ok(self.discount(set, cost));
        }
        let is_fluent = match expression {
            Expression::Primitive { predicate, in_goal, .. } => {
                !in_goal && self.fluent[predicate.index()]
            }
            _ => operands.iter().any(|&set| self[set].is_fluent),
        };
        let [mut sources, mut targets] =
            [(); 2].map(|()| FixedBitSet::with_capacity(self.sample.objects));
        let members = denotation.members().iter().enumerate();
        sources.extend(members.filter(|(_, states)| **states != 0).map(|(object, _)| object));
        sources.extend(denotation.pairs().iter().map(|pair| pair.from as usize));
        targets.extend(denotation.pairs().iter().map(|pair| pair.to as usize));
        let entry = Entry {
            expression,
            denotation,
            cost,
            length,
            sources,
            targets,
            is_fluent,
            reads_goal,
            is_mixed,
        };
        self.features += usize::from(entry.is_feature());
        self.entries.push(entry);
        Ok(set)
    }
}
