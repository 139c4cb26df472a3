//! The state model of a lifted task. Actions are grounded on demand, by indexed joins.
//!
//! Successors come by schema, and within a schema in lexicographic order of their arguments. Those
//! that cannot meet the search's [`Demand`] are left out, for the reasons in `task::skipping`.
//! Where actions are many, it also offers the order of `likeliest`.

mod axioms;
mod bystanders;
mod candidates;
mod crowds;
mod goal;
mod jumps;
mod likeliest;
mod literal_filter;
mod operator;
mod problem;
mod relevance;
mod replay;

pub use problem::Problem;

use fixedbitset::FixedBitSet;

use axioms::Axioms;
use candidates::Candidates;
use goal::Goal;
use jumps::is_jump;
use likeliest::Likeliest;
use operator::{GroundEffects, Operator};

use crate::joins::{Bindings, Database, touches};
use crate::support::{Monitor, Result, Shortcut};
use crate::task::{
    ActionLabel, Argument, AtomId, Demand, InfluenceOf, Needs, Node, Order, PredicateId, State,
    StateModel, Task, Transition, Visitor, cancel_pairs,
};

/// A [`StateModel`] over a [`Task`].
pub struct LiftedModel<'a> {
    task: &'a Task,
    database: Database<'a>,
    operators: Vec<Operator>,
    axioms: Axioms,
    goal: Goal,
    likeliest: Likeliest,
    candidates: Vec<Candidates>,
    bindings: Bindings,
    effects: GroundEffects,
    label: ActionLabel,
    changes: Vec<AtomId>,
    /// Where [`StateModel::distant_successors`] has moved the root.
    root_flips: Vec<AtomId>,
}

/// Completes a transition whose outcome takes a look at the successor itself: adds the derived
/// atoms to `changes`, and returns by how much the number of unmet goal formulas rises.
fn inspect_successor(
    flips: &[AtomId],
    changes: &mut Vec<AtomId>,
    axioms: &mut Axioms,
    goal: &mut Goal,
    database: &mut Database,
) -> Result<i32> {
    axioms.apply(changes, database)?;
    let is_goal_touched = touches(changes, &goal.formula_predicates, database);
    let unmet_after = if is_goal_touched { goal.unmet_formulas(database)? } else { 0 };
    database.state.enter(flips);
    Ok(if is_goal_touched { unmet_after - goal.unmet_formulas(database)? } else { 0 })
}

impl<'a> LiftedModel<'a> {
    /// Loads the initial state and compiles the schemas. No action is grounded yet.
    pub fn new(task: &'a Task, monitor: &'a Monitor) -> Result<Self> {
        let mut database = Database::new(task, monitor)?;
        let (axioms, mut operators) = (Axioms::new(task, &mut database)?, Vec::new());
        for schema in &task.schemas {
            monitor.spend(1000)?;
            operators.push(Operator::new(schema, is_jump(schema, task), &axioms, &mut database));
        }
        let mut goal = Goal::new(task, &mut database)?;
        let unmet_formulas = goal.unmet_formulas(&mut database)? as u32;
        database.state.unmet_goals =
            unmet_formulas + goal.unmet_literals(&database.state).count() as u32;
        Ok(Self {
            task,
            likeliest: Likeliest::new(&operators),
            candidates: Vec::new(),
            database,
            operators,
            axioms,
            goal,
            bindings: Bindings::default(),
            effects: GroundEffects::default(),
            label: Vec::new(),
            changes: Vec::new(),
            root_flips: Vec::new(),
        })
    }

    fn join(&mut self, node: &Node, demand: Demand, mut visitor: impl Visitor) -> Result<()> {
        let Self { operators, goal, database, candidates, .. } = self;
        Candidates::choose(operators, node, demand, goal, &database.state, candidates);
        let (is_root, monitor) = (node.last_changes.is_none(), database.monitor);
        let is_ordered = node.order == Order::LikeliestFirst;
        for schema in 0..self.operators.len() {
            let Self { database, bindings, likeliest, .. } = self;
            let (operator, candidates) = (&mut self.operators[schema], self.candidates[schema]);
            if candidates == Candidates::None {
                monitor.count_shortcut(Shortcut::IdleSchema);
                continue;
            }
            if operator.lacks_atoms(&database.state)
                || is_ordered && likeliest.skips(schema, is_root)
            {
                continue;
            }
            let wants_new = is_ordered || candidates == Candidates::New;
            let since = node.last_changes.filter(|changes| {
                wants_new && !touches(changes, &operator.effect_inputs, database)
            });
            let is_repeated = !is_root && node.action[0] as usize == schema;
            // The old jumps of other things are skipped with it, so they must not matter either.
            if operator.is_jump
                && is_repeated
                && (since.is_some() || wants_new && operator.has_one_mover(&database.state))
            {
                monitor.count_shortcut(Shortcut::SecondJump);
                continue;
            }
            if is_ordered
                && !is_root
                && likeliest.is_crowded((schema, operator), since, database)?
            {
                if self.visit_likeliest(schema, (node, since), demand, &mut visitor)? {
                    return Ok(());
                }
                continue;
            }
            if since.is_some() && !is_ordered {
                monitor.count_shortcut(Shortcut::OldActions);
            }
            operator.find_applicable(demand, since, database, bindings)?;
            if is_root {
                self.drop_bystanders(schema, node, demand)?;
            }
            if self.visit_found(schema, node, &mut visitor)? {
                self.likeliest.omitted = if is_ordered { 0 } else { u32::MAX };
                return Ok(());
            }
        }
        if is_root && is_ordered { self.visit_crowded(node, demand, &mut visitor) } else { Ok(()) }
    }

    /// Shows the actions in `self.bindings` to the visitor, and tells whether it has seen enough.
    #[inline(always)]
    fn visit_found(
        &mut self,
        schema: usize,
        node: &Node,
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        let Self { database, axioms, goal, bindings, effects, label, changes, .. } = self;
        let (operator, monitor) = (&mut self.operators[schema], database.monitor);
        while let Some(arguments) = bindings.next(monitor)? {
            operator.ground_effects(arguments, database, effects)?;
            database.state.net_changes(&effects.adds, &effects.deletes, changes);
            monitor.spend(2 + changes.len())?;
            let mut goal_change = 0;
            if changes.iter().any(|&atom| axioms.reads(database.state.predicate(atom)))
                || touches(changes, &goal.formula_predicates, database)
            {
                goal_change = inspect_successor(node.flips, changes, axioms, goal, database)?;
            }
            goal_change += goal.literal_change(changes, &database.state);
            label.clear();
            label.push(schema as u32);
            label.extend(arguments.iter().copied());
            let unmet_goals = node.unmet_goals.saturating_add_signed(goal_change);
            if visitor(&database.state, &Transition { action: label, changes, unmet_goals })? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl<'a> StateModel<'a> for LiftedModel<'a> {
    fn state(&self) -> &State {
        &self.database.state
    }

    fn monitor(&self) -> &'a Monitor<'a> {
        self.database.monitor
    }

    fn unreachable_goal(&self) -> Option<(AtomId, bool)> {
        self.goal.unmet_literals(self.state()).find(|&(atom, value)| {
            let predicate = self.state().predicate(atom);
            !self.axioms.derives(predicate)
                && !self.operators.iter().any(|operator| operator.can_make(predicate, value))
        })
    }

    fn added_arguments(&self, predicate: PredicateId, position: usize) -> Option<FixedBitSet> {
        let mut objects = FixedBitSet::new();
        for argument in self.operators.iter().flat_map(|o| o.added_arguments(predicate, position)) {
            match argument {
                Argument::One(object) => objects.grow_and_insert(object as usize),
                Argument::Among(range) => objects.union_with(range),
                Argument::Any => return None,
            }
        }
        (!self.axioms.derives(predicate)).then_some(objects)
    }

    fn observe(&mut self, influence_of: &InfluenceOf) -> Result<()> {
        for operator in &mut self.operators {
            self.database.monitor.check()?;
            operator.observe(influence_of, &self.goal, &self.database);
        }
        Ok(())
    }

    fn successors(&mut self, node: &Node, demand: Demand, visitor: impl Visitor) -> Result<()> {
        self.monitor().spend(1 + node.flips.len() + self.operators.len())?;
        self.database.state.enter(node.flips);
        self.join(node, demand, visitor)
    }

    fn prepare_likeliest(&mut self, many: usize, needs: Needs) -> Result<Option<u32>> {
        self.database.state.enter(&[]);
        self.likeliest.prepare(many, needs, &mut self.operators, &mut self.database)
    }

    fn take_omission(&mut self) -> u32 {
        std::mem::replace(&mut self.likeliest.omitted, u32::MAX)
    }

    fn groundable(&mut self) -> Option<(&Task, &mut State)> {
        let is_plain = self.axioms.is_empty() && self.goal.formula_predicates.is_empty();
        is_plain.then_some((self.task, &mut self.database.state))
    }

    /// Joins read a node's added atoms without an index, so a far node becomes the root first.
    fn distant_successors(&mut self, node: &Node, visitor: impl Visitor) -> Result<()> {
        let mut moves = std::mem::replace(&mut self.root_flips, node.flips.to_vec());
        moves.extend(node.flips);
        cancel_pairs(&mut moves);
        self.database.commit(&moves);
        self.monitor().spend(4 * moves.len() + node.flips.len() * 2 + self.operators.len())?;
        self.join(&Node::new(&[], node.action, node.unmet_goals), Demand::NewStates, visitor)
    }

    fn commit(&mut self, node: &Node, path: &[ActionLabel]) -> Result<()> {
        self.likeliest.commit(path, &self.database.state);
        self.database.commit(node.flips);
        self.database.state.unmet_goals = node.unmet_goals;
        Ok(())
    }
}

#[cfg(test)]
mod tests;
