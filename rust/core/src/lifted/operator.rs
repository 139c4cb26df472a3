//! An action schema, compiled: the joins that find its applicable bindings, and its effects.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::axioms::Axioms;
use super::goal::Goal;
use super::literal_filter::LiteralFilter;
use crate::joins::{
    Bindings, CompiledEffect, CompiledSchema, Conjunction, Database, Pattern, Query, Range, Scope,
    Slot,
};
use crate::support::{Result, sorted_set};
use crate::task::{
    Argument, AtomId, Demand, Influence, InfluenceOf, ObjectId, PredicateId, Schema, State,
};

#[derive(Default)]
pub(super) struct GroundEffects {
    pub adds: Vec<AtomId>,
    pub deletes: Vec<AtomId>,
    bindings: Bindings,
}

fn ground(
    literals: &[(Pattern, bool)],
    binding: &[ObjectId],
    state: &mut State,
    [adds, deletes]: [&mut Vec<AtomId>; 2],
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
    /// See [`super::jumps`].
    pub is_jump: bool,
    pub scope: Scope,
    precondition: Rc<Conjunction>,
    effects: Vec<CompiledEffect>,
    /// By effect: the query for its variables, unless it always happens once.
    effect_queries: Vec<Option<Query>>,
    /// A query for each kind of [`Demand`]. They differ in the parameters that they tell apart.
    queries: Vec<Query>,
    /// The query for given arguments, made on first use.
    check: Option<Query>,
    /// For each predicate that it changes, the derived ones that may change with it.
    consequences: BTreeMap<PredicateId, Vec<PredicateId>>,
    /// The literals that it can make true, derived ones included.
    pub makes: LiteralFilter,
    /// The predicates on which its effects depend, and those on derived atoms.
    pub effect_inputs: Vec<PredicateId>,
    /// The literals whose becoming true can enable one of its actions, or change its effects.
    pub wakers: LiteralFilter,
    /// The fluent predicates of which it needs a true atom.
    needs: Vec<PredicateId>,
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

fn kind_of(demand: Demand) -> usize {
    match demand {
        Demand::Every => EVERY,
        Demand::NewStates => NEW_STATES,
        Demand::NewLiterals => NEW_LITERALS,
        Demand::Subgoal(..) => SUBGOAL,
        Demand::NovelSubgoal(_) => NOVEL_SUBGOAL,
    }
}

impl Operator {
    pub fn new(schema: &Schema, is_jump: bool, axioms: &Axioms, database: &mut Database) -> Self {
        let CompiledSchema { scope, precondition, effects } = CompiledSchema::new(schema, database);
        let query = |effect: &CompiledEffect| {
            let visible = effect.literals.iter().flat_map(|(pattern, _)| pattern.slots.clone());
            (!effect.is_unconditional())
                .then(|| Query::new(effect.condition.clone(), visible.collect(), database))
        };
        let (mut effect_inputs, mut consequences) = (Vec::new(), BTreeMap::new());
        let mut makes = LiteralFilter::EMPTY;
        for effect in &effects {
            effect.condition.predicates(false, &mut effect_inputs);
            for &(Pattern { predicate, .. }, add) in &effect.literals {
                makes = makes.with(predicate, add);
                consequences.entry(predicate).or_insert_with(|| axioms.dependents(predicate));
            }
        }
        let derived = sorted_set(consequences.values().flatten().copied());
        let makes = derived.iter().copied().fold(makes, LiteralFilter::either_way);
        effect_inputs.extend(axioms.inputs(&derived));
        let mut read_either_way = effect_inputs.clone();
        precondition.predicates(true, &mut read_either_way);
        let mut wakers =
            read_either_way.into_iter().fold(LiteralFilter::EMPTY, LiteralFilter::either_way);
        let mut needs = Vec::new();
        for (_, pattern, positive) in precondition.fluent_literals(&database.state) {
            wakers = wakers.with(pattern.predicate, positive);
            needs.extend(positive.then_some(pattern.predicate));
        }
        let mut operator = Self {
            wakers,
            consequences,
            makes,
            needs,
            parameters: schema.parameters,
            is_jump,
            scope,
            precondition: Rc::new(precondition),
            effect_queries: effects.iter().map(query).collect(),
            effects,
            queries: Vec::new(),
            check: None,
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
        operator.queries =
            visible.map(|v| Query::new(Rc::clone(&operator.precondition), v, database)).into();
        operator
    }

    /// The slots on which the chosen effects depend.
    fn slots_behind(
        &self,
        mut chosen: impl FnMut(&CompiledEffect, &Pattern, bool) -> bool,
    ) -> Vec<Slot> {
        let mut slots = Vec::new();
        for effect in &self.effects {
            for (pattern, _) in effect.literals.iter().filter(|(p, add)| chosen(effect, p, *add)) {
                slots.extend(effect.condition.inputs().chain(pattern.slots.iter().copied()));
            }
        }
        sorted_set(slots)
    }

    fn slots_behind_novelty(&self, state: &State) -> Vec<Slot> {
        self.slots_behind(|_, pattern, add| {
            add || state.counts_when_false(pattern.predicate)
                || !self.consequences[&pattern.predicate].is_empty()
        })
    }

    /// Whether its actions can change atoms of a derived predicate.
    pub fn can_derive(&self, predicate: PredicateId) -> bool {
        self.consequences.values().any(|derived| derived.contains(&predicate))
    }

    /// For a jump: whether there is only one thing that it can move.
    pub fn has_one_mover(&self, state: &State) -> bool {
        self.consequences.keys().all(|&moved| state.size(moved) == 1)
    }

    /// Whether it needs an atom of a predicate that has none.
    pub fn lacks_atoms(&self, state: &State) -> bool {
        self.needs.iter().any(|&predicate| state.size(predicate) == 0)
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
        let (mut total, mut goal_gain) = (Influence::empty(), 0u32);
        let rise = |predicate, arguments: &[Argument]| {
            influence_of(predicate, arguments)
                | goal.influence(predicate, arguments, &database.state)
        };
        let visible = self.slots_behind(|effect, pattern, add| {
            let arguments = Vec::from_iter(pattern.slots.iter().map(|&s| self.scope.argument(s)));
            let of_derived = |&derived: &PredicateId| {
                rise(derived, &vec![Argument::Any; database.arity(derived)]).either_way()
            };
            let indirect: Influence =
                self.consequences[&pattern.predicate].iter().map(of_derived).collect();
            let influence = rise(pattern.predicate, &arguments).reversed_unless(add) | indirect;
            if influence.intersects(Influence::LOWERS_GOAL_COUNT) {
                let is_single = effect.condition.variables.is_empty()
                    && !indirect.intersects(Influence::LOWERS_GOAL_COUNT)
                    && !goal.formula_predicates.contains(&pattern.predicate);
                goal_gain = goal_gain.saturating_add(if is_single { 1 } else { u32::MAX });
            }
            total |= influence;
            influence != Influence::empty()
        });
        (self.influence, self.goal_gain) = (total, goal_gain);
        let either = [self.slots_behind_novelty(&database.state), visible.clone()].concat();
        self.queries[NOVEL_SUBGOAL] = Query::new(Rc::clone(&self.precondition), either, database);
        self.queries[SUBGOAL] = Query::new(Rc::clone(&self.precondition), visible, database);
    }

    /// Sets `found` to the applicable bindings that `demand` tells apart. Given `changes`, those
    /// that were applicable before them may be left out.
    pub fn find_applicable(
        &mut self,
        demand: Demand,
        changes: Option<&[AtomId]>,
        database: &mut Database,
        found: &mut Bindings,
    ) -> Result<()> {
        found.reset(0..self.parameters);
        self.queries[kind_of(demand)].find(changes, &mut self.scope.binding, database, found)
    }

    pub fn is_applicable(
        &mut self,
        arguments: &[ObjectId],
        database: &mut Database,
    ) -> Result<bool> {
        // Types and other static facts of one object are not in the query, but bound its variables.
        let fits = |(slot, &object): (Slot, &ObjectId)| {
            self.precondition.range(slot).is_none_or(|range| range.contains(object as usize))
        };
        if !(0..).zip(arguments).all(fits) {
            return Ok(false);
        }
        let given = || self.queries[EVERY].given(&Vec::from_iter(0..arguments.len()), database);
        self.scope.binding[..arguments.len()].copy_from_slice(arguments);
        self.check.get_or_insert_with(given).run(&mut self.scope.binding, database, |_| true)
    }

    /// The query for a demand, and the number of its kind.
    pub fn query(&self, demand: Demand) -> (usize, &Query) {
        (kind_of(demand), &self.queries[kind_of(demand)])
    }

    /// Whether [`Self::find_applicable`] would go through at least `count` bindings.
    pub fn has_applicable(
        &mut self,
        count: usize,
        changes: Option<&[AtomId]>,
        database: &mut Database,
    ) -> Result<bool> {
        let mut found = 0;
        self.queries[EVERY].run_since(changes, &mut self.scope.binding, database, |_| {
            found += 1;
            found >= count
        })
    }

    pub fn parameter_ranges(&self) -> &[(Slot, Range)] {
        &self.precondition.variables[..self.parameters]
    }

    /// What its effects add and delete.
    pub fn changed_atoms(&self) -> impl Iterator<Item = &Pattern> {
        self.effects.iter().flat_map(|effect| &effect.literals).map(|(pattern, _)| pattern)
    }

    #[inline]
    pub fn ground_effects(
        &mut self,
        arguments: &[ObjectId],
        database: &mut Database,
        GroundEffects { adds, deletes, bindings }: &mut GroundEffects,
    ) -> Result<()> {
        adds.clear();
        deletes.clear();
        let binding = &mut self.scope.binding;
        binding.iter_mut().zip(arguments).for_each(|(slot, &object)| *slot = object);
        let effects = self.effects.iter().zip(&mut self.effect_queries);
        for (CompiledEffect { variables, literals, .. }, query) in effects {
            let Some(query) = query else {
                ground(literals, binding, &mut database.state, [adds, deletes]);
                continue;
            };
            bindings.reset(variables.clone());
            query.find(None, binding, database, bindings)?;
            while let Some(objects) = bindings.next(database.monitor)? {
                database.monitor.spend(literals.len())?;
                binding[variables.clone()].copy_from_slice(objects);
                ground(literals, binding, &mut database.state, [adds, deletes]);
            }
        }
        Ok(())
    }
}
