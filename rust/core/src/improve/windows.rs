//! Solves parts of a plan again, each as a small task of its own.
//!
//! ```text
//! repeat:
//!     window = some steps that belong together
//!     task = from the state before them, over the objects around them,
//!            to what the rest of the plan needs
//!     if that has a cheaper plan, and the whole plan still works with it: keep that
//! ```
//!
//! The whole task is never grounded. Source of the idea: Siddiqui and Haslum, *Continuing Plan
//! Quality Optimisation*, JAIR 2015.

use std::sync::Arc;

use super::beam::beam_search;
use super::dependencies::{Dependencies, Window};
use super::elimination::{Numbers, Shortener, grounded_alone};
use super::incumbent::{Incumbent, Priced};
use super::recipes::{Recipe, Recipes, Scope, Search};
use crate::best_first::{Bound, GreedySearch, Guidance, Prices, a_star};
use crate::ground::{Actions, Literal, Transitions, ground};
use crate::lifted::LiftedModel;
use crate::support::{Monitor, Random, Result};
use crate::task::{
    ActionLabel, Formula, Links, Neighbourhood, Part, PredicateId, StateModel, Survey, Task,
};

/// Each new plan gets so much work for taking needless actions out.
const ELIMINATION_EFFORT: usize = 40_000;

/// A plan, ready to have windows cut out of it.
struct Study {
    plan: Vec<ActionLabel>,
    transitions: Transitions,
    dependencies: Dependencies,
}

pub(super) struct Windows<'a> {
    pub task: &'a Task,
    pub incumbent: &'a Incumbent,
    pub random: Random,
    pub monitor: &'a Monitor<'a>,
}

impl Windows<'_> {
    /// It ends only by a limit.
    pub fn run(mut self) -> Result<()> {
        let mut recipes = Recipes::default();
        loop {
            let best = self.incumbent.best();
            let study = self.study(&best)?;
            while self.incumbent.best().is(&best) {
                let (recipe, before) = (recipes.next(), self.monitor.work());
                let edited = self.cheaper(&study, recipe)?;
                let gain = edited.map_or(Ok(0), |edited| self.offer(&study.plan, edited))?;
                let work = self.monitor.work() - before;
                recipes.settle(work, gain as f32 / best.typical_cost().max(1) as f32);
            }
        }
    }

    fn study(&self, best: &Priced) -> Result<Study> {
        let monitor = self.monitor;
        let (mut transitions, mut plan) = grounded_alone(self.task, &best.actions, monitor)?;
        let start = &transitions.initial_state();
        Shortener { transitions: &mut transitions, start, plan: &mut plan, monitor }
            .eliminate(ELIMINATION_EFFORT)?;
        let dependencies = Dependencies::new(&mut transitions, &plan, monitor)?;
        let plan = transitions.task.labels_of(&plan);
        self.incumbent.offer(plan.clone(), monitor);
        Ok(Study { plan, transitions, dependencies })
    }

    /// The plan with one window solved again, which is yet to be checked.
    fn cheaper(&mut self, study: &Study, recipe: Recipe) -> Result<Option<Vec<ActionLabel>>> {
        let Study { plan, dependencies, .. } = study;
        let Window { others, own, first, end } = dependencies.any_window(recipe, &mut self.random);
        let steps = |places: &[usize]| Vec::from_iter(places.iter().map(|&p| plan[p].clone()));
        let (before, own) = ([&plan[..first], &steps(&others)].concat(), steps(&own));
        self.monitor.spend(20 + plan.len())?;
        let mut model = LiftedModel::new(self.task, self.monitor)?;
        if !model.take_all(&before)? {
            return Ok(None);
        }
        let goals = dependencies.needed_at(end).into_iter().map(|goal| formula(goal, study));
        let rest = &Task { goals: goals.collect(), ..model.rest()? };
        let (monitor, effort) = (self.monitor, recipe.effort * (own.len() + 10));
        let search = || {
            let part = self.part(rest, &own, recipe.scope)?;
            self.search(&part, &own, recipe.search)
        };
        let found = monitor.within(effort, search)?.flatten();
        Ok(found.map(|middle| [&before, &middle, &plan[end..]].concat()))
    }

    fn part(&mut self, task: &Task, steps: &[ActionLabel], scope: Scope) -> Result<Part> {
        let survey = &Survey::new(task, 0, self.monitor)?;
        let mut around = Neighbourhood::new(survey, Links::Whole, &mut self.random, self.monitor);
        let objects = steps.iter().flat_map(|action| &action[1..]).copied();
        match scope {
            Scope::Own => around.keep_with_fixtures(objects)?,
            Scope::Around(generosity) => {
                around.keep(objects)?;
                around.widen(1, generosity)?;
            }
            Scope::All => around.keep(0..task.objects as u32)?,
        }
        around.part(around.goals_within().map(|goal| task.goals[goal].clone()).collect())
    }

    /// A plan that costs less than the `old` one.
    fn search(
        &mut self,
        part: &Part,
        old: &[ActionLabel],
        search: Search,
    ) -> Result<Option<Vec<ActionLabel>>> {
        let (monitor, costs) = (self.monitor, &self.incumbent.costs);
        let bound = costs.of_plan(old);
        if bound == 0 {
            return Ok(None);
        }
        let Some(task) = ground(&part.task, Actions::All, monitor)? else { return Ok(None) };
        let cost = |label: &[u32]| costs.of(&part.in_whole(label));
        let prices = |task: &_| Prices::new(task, cost, monitor);
        let (task, plan) = if let Search::Greedy(greed) = search {
            let guidance = &mut Guidance::new(task, monitor)?;
            let task = Arc::clone(&guidance.transitions.task);
            let (prices, start) = (&prices(&task)?, &guidance.transitions.initial_state());
            guidance.weigh(prices, bound / old.len().max(1) as u128, monitor)?;
            let bound = Bound { prices, cost: &|| bound, greed, seed: self.random.seed() };
            (task, GreedySearch::new(start, guidance, monitor, false).under(bound).run()?)
        } else {
            let task = Arc::new(task);
            let (transitions, prices) =
                (&mut Transitions::new(Arc::clone(&task), monitor)?, &prices(&task)?);
            let plan = if let Search::Beam(breadth) = search {
                let old = Vec::from_iter(old.iter().map(|action| part.own(action)));
                let old = &Numbers::new(&task, monitor)?.of(&old);
                beam_search((transitions, prices), (old, bound), breadth, monitor)?
            } else {
                a_star(transitions, prices, &|| bound, monitor)?
            };
            (task, plan)
        };
        let in_whole = |operator| part.in_whole(&task.operators.labels[operator]);
        Ok(plan.map(|plan| plan.into_iter().map(in_whole).collect()))
    }

    /// Offers an edit of the `old` plan, if it is valid. If another job has edited a different place
    /// meanwhile, it offers both edits together too. Gives the fall in cost.
    fn offer(&self, old: &[ActionLabel], edited: Vec<ActionLabel>) -> Result<u128> {
        let Priced { actions: theirs, cost } = self.incumbent.best();
        let both = merged(old, &edited, &theirs).or_else(|| merged(old, &theirs, &edited));
        for plan in both.filter(|_| *theirs != *old).into_iter().chain([edited]) {
            let mut model = LiftedModel::new(self.task, self.monitor)?;
            if model.take_all(&plan)? && model.state().unmet_goals == 0 {
                self.incumbent.offer(plan, self.monitor);
            }
        }
        Ok(cost - self.incumbent.cost())
    }
}

fn formula(literal: Literal, study: &Study) -> Formula {
    let fact = &study.transitions.task.facts[literal.atom() as u32];
    Formula::literal(PredicateId(fact[0]), &fact[1..], literal.is_positive())
}

/// Both edits of the `old` plan, if all that the `first` changed lies before what the `second` did.
pub(super) fn merged<T: Clone + PartialEq>(old: &[T], first: &[T], second: &[T]) -> Option<Vec<T>> {
    let same_start = old.iter().zip(second).take_while(|(a, b)| a == b).count();
    let head = first.strip_suffix(&old[same_start..])?;
    Some([head, &second[same_start..]].concat())
}
