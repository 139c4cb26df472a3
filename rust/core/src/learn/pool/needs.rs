//! Works back from the goal, through the actions that the example plans used for it.
//!
//! Say that `finish(job, tool)` achieves `done(job)`, and needs `suits(tool, job)` and
//! `holding(tool)`. If earlier steps of the plans met that last condition, it is a *need* in its
//! turn: `holding(tool)`, for the tools that suit an unmet job. A *stage* is having met some of an
//! action's conditions. Which stages and needs follow from an action is up to the caller.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::catalogue::{Catalogue, Cost, LEAF, Set};
use super::conditions::{Condition, Reader, Way};
use super::leaves::Goals;
use super::movements::Movement;
use super::plans::Plans;
use super::query::{Conjunct, Graph, Relation, Variable};
use crate::sketch::Expression;
use crate::support::{Result, sorted_set};
use crate::task::PredicateId;

/// The conditions of one action that are looked at.
const MOST_CONDITIONS: usize = 7;

/// How a need came about.
#[derive(Clone, Default)]
pub(super) struct Origin {
    /// The steps of the plans that met it.
    pub steps: Vec<usize>,
    /// How unlikely it is, in thirds of a [`Cost`]. Each step back adds one, and a choice more.
    pub surprise: Cost,
    /// The branches from the goal to it.
    pub path: Vec<usize>,
}

impl Origin {
    pub fn branch(&self, branch: usize, surprise: Cost) -> Self {
        Self {
            steps: self.steps.clone(),
            surprise: self.surprise + surprise,
            path: [&self.path[..], &[branch]].concat(),
        }
    }
}

/// A literal that is wanted. Its variables are its positions.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Need {
    pub wanted: Conjunct,
    pub predicate: PredicateId,
    /// For which objects it is wanted, and when.
    pub context: Vec<Conjunct>,
    /// Whether it is wanted for many objects at once, as goals are and the parts of a universal.
    pub is_plural: bool,
}

/// An effect by which some steps of the plans met a need.
pub(super) struct Achiever {
    /// That of the need, with the action's static conditions.
    pub context: Vec<Conjunct>,
    pub conditions: Vec<Condition>,
    pub origin: Origin,
}

/// The needs that are yet to be worked back from, the likeliest first.
pub(super) struct Needs<'a, 'c> {
    pub sets: &'a mut Catalogue<'c>,
    pub plans: &'a Plans,
    pub movements: &'a [Movement],
    /// By surprise and arrival.
    open: BTreeMap<(Cost, usize), (Need, Origin)>,
    seen: FxHashSet<Need>,
    arrivals: usize,
    end: usize,
}

impl<'a, 'c> Needs<'a, 'c> {
    /// It starts with the goals, and ends after so much work.
    pub fn new(
        (goals, movements, plans): (&[Goals], &'a [Movement], &'a Plans),
        work: usize,
        sets: &'a mut Catalogue<'c>,
    ) -> Result<Self> {
        let ((open, seen, arrivals), end) = (Default::default(), sets.monitor.work() + work);
        let mut needs = Self { sets, plans, movements, open, seen, arrivals, end };
        let root = |needs: &Self, change, surprise| Origin {
            steps: plans.making(change),
            surprise,
            path: vec![needs.arrivals],
        };
        let mut goals = Vec::from_iter(goals);
        goals.sort_by_cached_key(|goal| plans.lateness(&plans.making((goal.predicate, true))));
        for &Goals { predicate, ref positions, unmet } in goals {
            let origin = root(&needs, (predicate, true), 0);
            needs.push((predicate, true), vec![Conjunct::new(unmet, positions)], true, origin);
        }
        for goal in plans.goals.values() {
            let mut reader = Reader::new(&[], needs.sets)?;
            reader.read(goal, true)?;
            let Reader { statics, conditions, .. } = reader;
            for way in conditions.iter().flat_map(|condition| &condition.ways) {
                needs.want(way, &Vec::from_iter(&statics), true, root(&needs, way.change(), 0))?;
            }
        }
        // Opening the way is seldom a goal, but it is worked toward like one.
        for (movement, (way, from)) in
            movements.iter().flat_map(|m| m.barriers.iter().map(move |b| (m, b)))
        {
            needs.want(
                way,
                &[&Conjunct::new(movement.reach, &[*from])],
                true,
                root(&needs, way.change(), 1),
            )?;
        }
        Ok(needs)
    }

    pub fn pop(&mut self) -> Option<(Need, Origin)> {
        let mut open = std::iter::from_fn(|| self.open.pop_first().map(|entry| entry.1));
        let next = open.find(|(need, _)| self.seen.insert(need.clone()));
        next.filter(|_| !self.is_spent())
    }

    pub fn is_spent(&self) -> bool {
        self.sets.monitor.work() >= self.end
    }

    fn push(
        &mut self,
        (predicate, is_positive): (PredicateId, bool),
        context: Vec<Conjunct>,
        is_plural: bool,
        origin: Origin,
    ) {
        let variables = Vec::from_iter(0..self.sets.task.arities[predicate.index()]);
        let wanted = Conjunct { relation: Relation::Predicate(predicate), variables, is_positive };
        self.arrivals += 1;
        if !origin.steps.is_empty() {
            self.open.insert(
                (origin.surprise, self.arrivals),
                (Need { wanted, predicate, context, is_plural }, origin),
            );
        }
    }

    pub fn want(
        &mut self,
        way: &Way,
        context: &[&Conjunct],
        is_plural: bool,
        origin: Origin,
    ) -> Result<()> {
        let (variables, literals) =
            (&way.literal.variables, Vec::from_iter(context.iter().copied().chain(&way.context)));
        let context =
            Graph::over(variables, &literals, self.sets)?.summary(variables, self.sets)?;
        let is_void =
            |c: &Conjunct| matches!(c.relation, Relation::Set(set) if self.sets[set].is_void);
        if !context.iter().any(is_void) {
            self.push(way.change(), context, is_plural, origin);
        }
        Ok(())
    }

    /// Wants each way of meeting a condition of the origin's steps that earlier steps took.
    pub fn want_all(
        &mut self,
        condition: &Condition,
        context: &[&Conjunct],
        origin: &Origin,
    ) -> Result<()> {
        for (branch, way) in condition.ways.iter().enumerate() {
            let supporters =
                |&step: &usize| self.plans.supporting(step, way.change(), way.is_inner);
            let steps = sorted_set(origin.steps.iter().flat_map(supporters));
            if let Some(rarity) = origin.steps.len().checked_div(steps.len()) {
                let origin =
                    Origin { steps, ..origin.branch(branch, 1 + rarity.max(1).ilog2().min(3)) };
                self.want(way, context, way.is_inner, origin)?;
            }
        }
        Ok(())
    }

    /// The earlier steps that met a condition of this one.
    pub fn supporters(&self, condition: &Condition, step: usize) -> impl Iterator<Item = usize> {
        condition
            .ways
            .iter()
            .flat_map(move |way| self.plans.supporting(step, way.change(), way.is_inner))
    }

    pub fn achievers(&mut self, need: &Need, origin: &Origin) -> Result<Vec<Achiever>> {
        let (mut found, task, plans) = (Vec::new(), self.sets.task, self.plans);
        let unmet = (!need.wanted.variables.is_empty()).then(|| need.wanted.negated());
        let mut by_schema = origin.steps.clone();
        by_schema.sort_by_key(|&step| plans.schema(step));
        let mut groups =
            Vec::from_iter(by_schema.chunk_by(|&a, &b| plans.schema(a) == plans.schema(b)));
        groups.sort_by_key(|steps| plans.lateness(steps));
        for steps in groups {
            let Some(schema) = task.schemas.get(plans.schema(steps[0])) else { continue };
            for effect in &schema.effects {
                let atoms = if need.wanted.is_positive { &effect.adds } else { &effect.deletes };
                for atom in atoms.iter().filter(|atom| atom.predicate == need.predicate) {
                    let mut reader = Reader::new(&atom.terms, self.sets)?;
                    reader.read(&schema.precondition, true)?;
                    reader.read(&effect.condition, true)?;
                    let Reader { statics, mut conditions, .. } = reader;
                    conditions.truncate(MOST_CONDITIONS);
                    // The place before is not worked back from, since `movements` has folded that.
                    if effect.deletes.iter().any(|delete| atom.moved_position(delete).is_some())
                        && self
                            .movements
                            .iter()
                            .any(|movement| movement.predicate == atom.predicate)
                    {
                        conditions
                            .iter_mut()
                            .for_each(|c| c.ways.retain(|way| way.predicate != atom.predicate));
                    }
                    let rarity = (origin.steps.len() / steps.len()).ilog2().min(3);
                    found.push(Achiever {
                        context: [&need.context[..], unmet.as_slice(), &statics].concat(),
                        conditions,
                        origin: Origin {
                            steps: steps.to_vec(),
                            ..origin.branch(1 + found.len(), rarity)
                        },
                    });
                }
            }
        }
        Ok(found)
    }

    /// Adds the objects for which these literals are `met` in the context, for each of their
    /// variables. Gives the first one's, and a feature that is not 0 just if there are any.
    pub fn stage(
        &mut self,
        context: &[&Conjunct],
        met: &[&Conjunct],
        surprise: Cost,
    ) -> Result<[Option<Set>; 2]> {
        let (literals, mut found) = ([context, met].concat(), [None; 2]);
        for root in
            sorted_set(met.iter().flat_map(|literal| &literal.variables).copied().chain([0]))
        {
            let [concept, any] = self.vouch(root, &literals, surprise)?;
            found = [found[0].or(concept), any];
        }
        Ok(found)
    }

    /// The same for one variable.
    pub fn vouch(
        &mut self,
        root: Variable,
        literals: &[&Conjunct],
        surprise: Cost,
    ) -> Result<[Option<Set>; 2]> {
        let sets = &mut *self.sets;
        let graph = Graph::over(&[root], literals, sets)?;
        let concept = graph.label(root, sets)?;
        // Nothing ties a spade to its beds. It is wanted as long as any bed waits for it.
        let mut all = concept;
        if let Some((&first, others)) = graph.truths.split_first() {
            let any = concept.map(|concept| sets.any(concept)).transpose()?;
            let mut others = others.iter().copied().chain(any);
            all = Some(others.try_fold(first, |all, truth| sets.add(Expression::And(all, truth)))?);
        }
        for set in [concept, all].into_iter().flatten() {
            let length = sets[set].length;
            sets.vouch_for(set, LEAF + 1 + surprise / 3 + length / 20 + (length / 50).pow(2));
        }
        Ok([concept, all])
    }
}
