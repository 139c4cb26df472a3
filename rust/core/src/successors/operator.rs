//! An action schema, compiled: the joins that find its applicable bindings, and its effects.

use std::ops::Range;
use std::rc::Rc;

use super::goal::Goal;
use super::literal_filter::LiteralFilter;
use crate::influence::{Argument, Influence};
use crate::joins::{self, Bindings, Conjunction, Database, Pattern, Query, Scope, Slot};
use crate::model::InfluenceOf;
use crate::monitor::{Monitor, Stop};
use crate::skipping::Demand;
use crate::state::{AtomId, Literal, State};
use crate::task::{self, ObjectId, PredicateId, Schema};

struct Effect {
    condition: Rc<Conjunction>,
    /// The slots of its universally quantified variables.
    variables: Range<Slot>,
    /// `None` if the effect always happens, once.
    query: Option<Query>,
    /// Each with whether it is added.
    literals: Vec<(Pattern, bool)>,
}

impl Effect {
    fn new(effect: &task::Effect, scope: &mut Scope, database: &mut Database) -> Self {
        let first = scope.binding.len();
        let condition = scope.conjunction(&effect.variables, &effect.condition, true, database);
        let is_plain = condition.variables.is_empty() && condition.conditions.is_empty();
        let condition = Rc::new(condition);
        let adds = effect.adds.iter().map(|atom| (atom, true));
        let literals = adds.chain(effect.deletes.iter().map(|atom| (atom, false)));
        let literals: Vec<_> = literals.map(|(atom, add)| (scope.pattern(atom), add)).collect();
        let visible = literals.iter().flat_map(|(pattern, _)| pattern.slots.clone()).collect();
        Self {
            query: (!is_plain).then(|| Query::new(&condition, visible, database)),
            condition,
            variables: first..first + effect.variables.len(),
            literals,
        }
    }
}

/// The atoms that an action adds and deletes.
#[derive(Default)]
pub(super) struct GroundEffects {
    pub adds: Vec<AtomId>,
    pub deletes: Vec<AtomId>,
    bindings: Bindings,
}

#[inline]
fn ground(
    literals: &[(Pattern, bool)],
    binding: &[ObjectId],
    state: &mut State,
    adds: &mut Vec<AtomId>,
    deletes: &mut Vec<AtomId>,
) {
    for (pattern, add) in literals {
        if *add {
            adds.push(state.intern(pattern.predicate, pattern.arguments(binding)));
        } else if let Some(atom) = state.find(pattern.predicate, pattern.arguments(binding)) {
            deletes.push(atom);
        }
    }
}

pub(super) struct Operator {
    pub parameters: usize,
    /// Whether its precondition is a conjunction of literals.
    pub is_conjunctive: bool,
    scope: Scope,
    precondition: Rc<Conjunction>,
    effects: Vec<Effect>,
    /// A query for each kind of [`Demand`]. They differ in the parameters that they tell apart.
    queries: Vec<Query>,
    /// The predicates on which its effects depend.
    pub effect_inputs: Vec<PredicateId>,
    /// The literals whose becoming true can enable one of its actions, or change its effects.
    pub wakers: LiteralFilter,
    fluent_preconditions: Vec<(Pattern, bool)>,
    /// How its actions can move the features and the goal count.
    pub influence: Influence,
    /// The most goals that one of its actions can achieve.
    pub goal_gain: u32,
}

const EVERY: usize = 0;
const NEW_STATES: usize = 1;
const NEW_LITERALS: usize = 2;
const SUBGOAL: usize = 3;
const NOVEL_SUBGOAL: usize = 4;

#[inline]
fn kind_of(demand: Demand) -> usize {
    match demand {
        Demand::Every => EVERY,
        Demand::NewStates => NEW_STATES,
        Demand::NewLiterals => NEW_LITERALS,
        Demand::Subgoal(_) => SUBGOAL,
        Demand::NovelSubgoal(_) => NOVEL_SUBGOAL,
    }
}

impl Operator {
    pub fn new(schema: &Schema, database: &mut Database) -> Self {
        let mut scope = Scope::default();
        let parameters: Vec<_> = (0..schema.parameters as u32).collect();
        let precondition = scope.conjunction(&parameters, &schema.precondition, true, database);
        let effect = |effect| scope.enclosed(|scope| Effect::new(effect, scope, database));
        let effects: Vec<_> = schema.effects.iter().map(effect).collect();
        let mut effect_inputs = Vec::new();
        for effect in &effects {
            effect.condition.predicates(false, &mut effect_inputs);
        }
        let mut read_either_way = effect_inputs.clone();
        precondition.predicates(true, &mut read_either_way);
        let mut wakers = read_either_way
            .iter()
            .fold(LiteralFilter::EMPTY, |all, &p| all.with(p, true).with(p, false));
        let mut fluent_preconditions = Vec::new();
        for (_, pattern, positive) in precondition.fluent_literals(&database.state) {
            wakers = wakers.with(pattern.predicate, positive);
            fluent_preconditions.push((pattern.clone(), positive));
        }
        let mut operator = Self {
            wakers,
            fluent_preconditions,
            parameters: schema.parameters,
            is_conjunctive: schema.precondition.literals().is_some(),
            scope,
            precondition: Rc::new(precondition),
            effects,
            queries: Vec::new(),
            effect_inputs,
            influence: Influence::ALL,
            goal_gain: u32::MAX,
        };
        let in_effects = operator.slots_behind(|_, _, _| true);
        let visible = [
            (0..schema.parameters).collect(),
            in_effects.clone(),
            operator.slots_behind_novelty(&database.state),
            in_effects.clone(),
            in_effects,
        ];
        operator.queries = visible.map(|v| Query::new(&operator.precondition, v, database)).into();
        operator
    }

    /// The slots on which the chosen effects depend.
    fn slots_behind(&self, mut chosen: impl FnMut(&Effect, &Pattern, bool) -> bool) -> Vec<Slot> {
        let mut slots = Vec::new();
        for effect in &self.effects {
            for (pattern, _) in effect.literals.iter().filter(|(p, add)| chosen(effect, p, *add)) {
                slots.extend(effect.condition.inputs().chain(pattern.slots.iter().copied()));
            }
        }
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    fn slots_behind_novelty(&self, state: &State) -> Vec<Slot> {
        self.slots_behind(|_, pattern, add| add || state.counts_when_false(pattern.predicate))
    }

    /// Whether it needs an atom of a predicate that has none.
    #[inline]
    pub fn lacks_atoms(&self, state: &State) -> bool {
        self.fluent_preconditions
            .iter()
            .any(|(p, positive)| *positive && state.size(p.predicate) == 0)
    }

    /// What each effect that adds an atom of the predicate can put at this position.
    pub fn added_arguments(
        &self,
        predicate: PredicateId,
        position: usize,
    ) -> impl Iterator<Item = Argument<'_>> {
        self.effects.iter().flat_map(move |effect| {
            let adds =
                effect.literals.iter().filter(move |(p, add)| *add && p.predicate == predicate);
            adds.map(move |(pattern, _)| self.scope.argument(pattern.slots[position]))
        })
    }

    pub fn can_make(&self, predicate: PredicateId, value: bool) -> bool {
        let mut literals = self.effects.iter().flat_map(|effect| &effect.literals);
        literals.any(|(pattern, add)| (pattern.predicate, *add) == (predicate, value))
    }

    /// Works out what the features and the goal can see of this operator. The parameters that they
    /// cannot see are hidden from the search for a subgoal.
    pub fn observe(&mut self, influence_of: &InfluenceOf, goal: &Goal, database: &Database) {
        let (mut total, mut goal_gain) = (Influence::NONE, 0u32);
        let visible = self.slots_behind(|effect, pattern, add| {
            let arguments: Vec<_> =
                pattern.slots.iter().map(|&slot| self.scope.argument(slot)).collect();
            let on_goal = goal.influence(pattern.predicate, &arguments, &database.state);
            let influence =
                (influence_of(pattern.predicate, &arguments) | on_goal).reversed_unless(add);
            if influence.meets(Influence::RAISES_GOAL_COUNT.reversed()) {
                let is_single = effect.condition.variables.is_empty()
                    && !goal.formula_predicates.contains(&pattern.predicate);
                goal_gain = goal_gain.saturating_add(if is_single { 1 } else { u32::MAX });
            }
            total |= influence;
            influence != Influence::NONE
        });
        (self.influence, self.goal_gain) = (total, goal_gain);
        let mut either = [self.slots_behind_novelty(&database.state), visible.clone()].concat();
        either.sort_unstable();
        either.dedup();
        self.queries[NOVEL_SUBGOAL] = Query::new(&self.precondition, either, database);
        self.queries[SUBGOAL] = Query::new(&self.precondition, visible, database);
    }

    /// Sets `found` to the applicable bindings that `demand` tells apart. Given `changes`, those
    /// that were applicable before them may be left out.
    #[inline]
    pub fn find_applicable(
        &mut self,
        demand: Demand,
        changes: Option<&[AtomId]>,
        database: &mut Database,
        monitor: &Monitor,
        found: &mut Bindings,
    ) -> Result<(), Stop> {
        found.reset(0..self.parameters);
        self.queries[kind_of(demand)].find(
            changes,
            &mut self.scope.binding,
            database,
            monitor,
            found,
        )
    }

    /// The query for a demand, and the number of its kind.
    pub fn query(&self, demand: Demand) -> (usize, &Query) {
        (kind_of(demand), &self.queries[kind_of(demand)])
    }

    /// Whether at least `count` of its actions are applicable. It must be conjunctive.
    pub fn has_applicable(
        &mut self,
        count: usize,
        database: &mut Database,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        let mut found = 0;
        self.queries[EVERY].run(&mut self.scope.binding, database, monitor, |_| {
            found += 1;
            found >= count
        })
    }

    pub fn for_each_binding(
        &mut self,
        query: &mut Query,
        database: &mut Database,
        monitor: &Monitor,
        mut visit: impl FnMut(&[ObjectId]),
    ) -> Result<(), Stop> {
        let visit_all = |binding: &[ObjectId]| {
            visit(binding);
            false
        };
        query.run(&mut self.scope.binding, database, monitor, visit_all).map(drop)
    }

    /// Gives a parameter its object, for a query that takes it as given.
    pub fn bind(&mut self, parameter: Slot, object: ObjectId) {
        self.scope.binding[parameter] = object;
    }

    pub fn parameter_ranges(&self) -> &[(Slot, joins::Range)] {
        &self.precondition.variables[..self.parameters]
    }

    /// What its effects add and delete.
    pub fn changed_atoms(&self) -> impl Iterator<Item = &Pattern> {
        self.effects.iter().flat_map(|effect| &effect.literals).map(|(pattern, _)| pattern)
    }

    /// Whether its precondition and its effects are just literals.
    pub fn is_plain(&self) -> bool {
        self.precondition.is_flat()
            && self.precondition.variables.len() == self.parameters
            && self.effects.iter().all(|effect| effect.query.is_none())
    }

    /// The query for its bindings when deletes are ignored.
    pub fn relaxed_query(&self, database: &Database) -> Query {
        let relaxed = Rc::new(self.precondition.relaxed(&database.state));
        Query::new(&relaxed, (0..self.parameters).collect(), database)
    }

    pub fn find_with(
        &mut self,
        query: &mut Query,
        changes: Option<&[AtomId]>,
        database: &mut Database,
        monitor: &Monitor,
        found: &mut Bindings,
    ) -> Result<(), Stop> {
        found.reset(0..self.parameters);
        query.find(changes, &mut self.scope.binding, database, monitor, found)
    }

    /// The fluent preconditions and the effects of an action of a plain operator.
    pub fn ground_literals(
        &mut self,
        arguments: &[ObjectId],
        state: &mut State,
        preconditions: &mut Vec<Literal>,
        effects: &mut Vec<Literal>,
    ) {
        let binding = &mut self.scope.binding;
        binding[..arguments.len()].copy_from_slice(arguments);
        let mut ground = |(pattern, value): &(Pattern, bool)| {
            (state.intern(pattern.predicate, pattern.arguments(binding)), *value)
        };
        preconditions.clear();
        preconditions.extend(self.fluent_preconditions.iter().map(&mut ground));
        effects.clear();
        effects.extend(self.effects.iter().flat_map(|effect| &effect.literals).map(ground));
        // Adds win.
        effects.sort_unstable_by_key(|&(atom, value)| (atom, !value));
        effects.dedup_by_key(|(atom, _)| *atom);
    }

    #[inline]
    pub fn ground_effects(
        &mut self,
        arguments: &[ObjectId],
        database: &mut Database,
        monitor: &Monitor,
        GroundEffects { adds, deletes, bindings }: &mut GroundEffects,
    ) -> Result<(), Stop> {
        adds.clear();
        deletes.clear();
        let binding = &mut self.scope.binding;
        binding.iter_mut().zip(arguments).for_each(|(slot, &object)| *slot = object);
        for Effect { query, variables, literals, .. } in &mut self.effects {
            let Some(query) = query else {
                ground(literals, binding, &mut database.state, adds, deletes);
                continue;
            };
            bindings.reset(variables.clone());
            query.find(None, binding, database, monitor, bindings)?;
            while let Some(objects) = bindings.next(monitor)? {
                monitor.spend(literals.len())?;
                binding[variables.clone()].copy_from_slice(objects);
                ground(literals, binding, &mut database.state, adds, deletes);
            }
        }
        Ok(())
    }
}
