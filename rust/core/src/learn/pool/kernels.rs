//! Regression along one plan at a time, from a step that meets a goal.
//!
//! The *kernel* of a point in a plan is all that the rest of the plan needs of the state there
//! (Fikes, Hart and Nilsson, AIJ 1972). With variables for its objects, it says "the goal is so
//! many steps away" in any task. So the kernels are a ladder, in the order of those distances.
//!
//! `needs` follows one condition at a time, and forgets the others. A kernel keeps them together:
//! the pan is hot, and it is the pan that holds the dish, and the dish is one that was ordered.

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::catalogue::{Cost, Set};
use super::conditions::Reader;
use super::ladder::{Measure, Rung};
use super::leaves::Goals;
use super::needs::Needs;
use super::plans::Step;
use super::query::{Conjunct, Relation, Variable};
use crate::support::{Random, Result};
use crate::task::{Fact, ObjectId, Term};

/// It works back from so many steps, each time through so many that matter.
const MOST_EPISODES: usize = 16;
const MOST_STEPS: usize = 14;

#[derive(Default)]
struct Kernel {
    /// The literals that can change, and those that cannot.
    fluents: Vec<Conjunct>,
    statics: Vec<Conjunct>,
    /// The object that each variable stands for in the plan.
    objects: Vec<Option<ObjectId>>,
}

impl Kernel {
    /// The literal as it is in the plan, unless it is quantified.
    fn ground(&self, literal: &Conjunct) -> Option<(Fact, bool)> {
        let Relation::Predicate(predicate) = literal.relation else { return None };
        let objects = literal.variables.iter().map(|&variable| self.objects[variable]);
        Some(((predicate, objects.collect::<Option<_>>()?), literal.is_positive))
    }

    fn is_made_by(&self, literal: &Conjunct, step: &Step) -> bool {
        self.ground(literal).is_some_and(|change| step.facts.contains(&change))
    }

    fn variable(&mut self, object: Option<ObjectId>) -> Variable {
        self.objects.push(object);
        self.objects.len() - 1
    }

    /// Puts the step's conditions in the place of what it `made`. Two variables become one only
    /// where the step ties them together, so a plan that uses one object for two purposes says no
    /// more than one that uses two.
    fn regress(&mut self, step: &Step, made: &[Conjunct], needs: &mut Needs) -> Result<()> {
        let (schema, arguments) = (&needs.sets.task.schemas[step.schema()], &step.action[1..]);
        let parameters = Vec::from_iter((0..schema.parameters as u32).map(Term::Variable));
        let mut reader = Reader::new(&parameters, needs.sets)?;
        reader.read(&schema.precondition, true)?;
        let objects = reader.objects(arguments);
        let own = Vec::from_iter(objects.into_iter().map(|object| self.variable(object)));
        let renamed = |literal: Conjunct| literal.renamed(|variable| own[variable]);
        let conditions = reader.conditions.into_iter().filter_map(|condition| condition.literal);
        let (conditions, statics) =
            (Vec::from_iter(conditions.map(renamed)), reader.statics.into_iter().map(renamed));
        self.fluents.retain(|literal| !made.contains(literal));
        let is_shared = |old: &&Conjunct| {
            self.ground(old).is_some()
                && conditions.iter().any(|new| self.ground(new) == self.ground(old))
        };
        let tied = made.iter().chain(self.fluents.iter().filter(is_shared));
        let (mut first, mut same) = (FxHashMap::default(), FxHashMap::default());
        for &variable in tied.flat_map(|literal| &literal.variables).chain(&own) {
            if let Some(object) = self.objects[variable] {
                same.insert(variable, *first.entry(object).or_insert(variable));
            }
        }
        self.fluents.extend(conditions);
        self.statics.extend(statics);
        for literals in [&mut self.fluents, &mut self.statics] {
            let merged = literals.drain(..).map(|l| l.renamed(|v| *same.get(&v).unwrap_or(&v)));
            *literals = crate::support::sorted_set(merged);
        }
        Ok(())
    }

    /// The variables that unchanging facts tie to these.
    fn tied_to(&self, start: impl IntoIterator<Item = Variable>) -> FxHashSet<Variable> {
        let mut tied = FxHashSet::from_iter(start);
        for _ in 0..self.statics.len() {
            for Conjunct { variables, .. } in &self.statics {
                if variables.iter().any(|variable| tied.contains(variable)) {
                    tied.extend(variables);
                }
            }
        }
        tied
    }

    /// Features for the kernel after a step that `made` some of its literals, from the strictest.
    /// IW can meet many conditions by itself, and a rung that leaves those out serves in more states.
    fn rungs(&self, made: &[Conjunct], needs: &mut Needs) -> Result<Vec<Set>> {
        let goal = self.statics.iter().filter(
            |literal| matches!(literal.relation, Relation::Set(set) if needs.sets[set].reads_goal),
        );
        let goal = Vec::from_iter(goal);
        let tied = self.tied_to(goal.iter().flat_map(|literal| literal.variables.clone()));
        let is_tied = |literal: &&Conjunct| literal.variables.iter().any(|v| tied.contains(v));
        let lasting = Vec::from_iter(self.fluents.iter().filter(is_tied));
        let mut parts = vec![Vec::from_iter(&self.fluents)];
        for literal in made {
            let others = lasting.iter().copied().filter(|&other| other != literal);
            parts.push([literal].into_iter().chain(others.clone()).collect());
            let alike = others.filter(|other| other.relation == literal.relation);
            parts.push([literal].into_iter().chain(alike).collect());
        }
        parts.sort_by_key(|part| usize::MAX - part.len());
        parts.dedup();
        let mut rungs = Vec::new();
        for met in parts {
            let near = self.tied_to(met.iter().flat_map(|literal| literal.variables.clone()));
            let is_near = |literal: &&Conjunct| literal.variables.iter().any(|v| near.contains(v));
            let literals =
                Vec::from_iter(self.statics.iter().filter(is_near).chain(met.iter().copied()));
            let root =
                met.iter().flat_map(|literal| &literal.variables).next().copied().unwrap_or(0);
            rungs.extend(needs.vouch(root, &literals, 2 * met.len() as Cost)?[1]);
        }
        Ok(rungs)
    }
}

/// From the top, with entries of the catalogue for the features.
pub(super) fn kernels(goals: &[Goals], mut needs: Needs, random: &mut Random) -> Result<Vec<Rung>> {
    let (steps, movements) = (&needs.plans.steps, needs.movements);
    let is_move = |step: &Step, relation| {
        movements.iter().any(|m| {
            Relation::Predicate(m.predicate) == relation && m.schemas.contains(&step.schema())
        })
    };
    // A step toward a distant goal may take as much preparing as the last one.
    let is_end = |(step, (predicate, _)): (&Step, &Fact)| {
        (step.meets_goal || is_move(step, Relation::Predicate(*predicate)))
            && goals.iter().any(|goal| goal.predicate == *predicate)
    };
    let mut ends = Vec::new();
    for (place, step) in
        steps.iter().enumerate().filter(|each| each.1.schema() < needs.sets.task.schemas.len())
    {
        let made = step.facts.iter().filter(|(fact, is_true)| *is_true && is_end((step, fact)));
        ends.extend(made.map(|(fact, _)| (place, fact)));
    }
    random.shuffle(&mut ends);
    let mut distances = IndexMap::<Set, Vec<usize>>::new();
    for (end, (predicate, arguments)) in ends.into_iter().take(MOST_EPISODES) {
        let mut kernel = Kernel::default();
        let variables =
            Vec::from_iter(arguments.iter().map(|&object| kernel.variable(Some(object))));
        for Goals { positions, unmet, .. } in goals.iter().filter(|goal| {
            goal.predicate == *predicate && !is_move(&steps[end], Relation::Predicate(*predicate))
        }) {
            kernel.statics.push(Conjunct::new(
                *unmet,
                &Vec::from_iter(positions.iter().map(|&p| variables[p])),
            ));
        }
        let goal =
            Conjunct { relation: Relation::Predicate(*predicate), variables, is_positive: true };
        kernel.regress(&steps[end], &[goal], &mut needs)?;
        let mut distance = 0;
        for step in steps[end - steps[end].place..end].iter().rev() {
            let made = Vec::from_iter(
                kernel.fluents.iter().filter(|l| kernel.is_made_by(l, step)).cloned(),
            );
            if made.is_empty() || distance == MOST_STEPS || needs.is_spent() {
                continue;
            }
            for (strictness, rung) in kernel.rungs(&made, &mut needs)?.into_iter().enumerate() {
                distances.entry(rung).or_default().push(MOST_STEPS * distance + strictness);
            }
            distance += 1;
            // IW finds the way to a place by itself.
            match made.iter().all(|literal| is_move(step, literal.relation)) {
                true => kernel.fluents.retain(|literal| !made.contains(literal)),
                false => kernel.regress(step, &made, &mut needs)?,
            }
        }
    }
    distances.sort_by_cached_key(|_, all| all.iter().sum::<usize>() / all.len());
    Ok(distances.into_keys().map(|feature| Rung { feature, measure: Measure::Stage }).collect())
}
