//! The state model of a lifted task. Actions are grounded on demand, by indexed joins.
//!
//! Successors come by schema, and within a schema in lexicographic order of their arguments. Those
//! that cannot meet the search's [`Demand`] are left out, for the reasons in [`crate::skipping`].
//!
//! A long search of width 2 or more trades joins for the ground actions of its `neighbourhood`.
//! A glance at a crowded root has an order of its own, which `turns` gives.

mod action_index;
mod axioms;
mod bystanders;
mod candidates;
mod crowds;
mod goal;
mod literal_filter;
mod look_up;
mod neighbourhood;
mod operator;
mod packing;
pub(crate) mod turns;

use fixedbitset::FixedBitSet;

use action_index::GroundAction;
use axioms::Axioms;
use candidates::Candidates;
use goal::Goal;
use neighbourhood::Neighbourhood;
use operator::{GroundEffects, Operator};
use turns::Turns;

use crate::influence::Argument;
use crate::joins::{Bindings, Database, touches};
use crate::model::{
    ActionLabel, AtomInfluence, InfluenceOf, Node, Scan, StateModel, Transition, Visitor,
};
use crate::monitor::{Monitor, Stop};
use crate::packed::PackedTask;
use crate::skipping::{Demand, Shortcut};
use crate::state::{AtomId, State, append_successor, cancel_pairs};
use crate::task::{PredicateId, Task};

/// A [`StateModel`] over a [`Task`].
pub struct TaskModel {
    database: Database,
    operators: Vec<Operator>,
    axioms: Axioms,
    goal: Goal,
    universe: PredicateId,
    initial_unmet_goals: u32,
    /// `None` if the task is more than literals.
    neighbourhood: Option<Neighbourhood>,
    turns: Turns,
    candidates: Vec<Candidates>,
    applicable: Vec<GroundAction>,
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
    monitor: &Monitor,
) -> Result<i32, Stop> {
    let unmet_before = goal.unmet_formulas(database, monitor)?;
    let mut successor = Vec::new();
    append_successor(flips, changes, &database.state, &mut successor);
    axioms.enter(&mut successor, database, monitor)?;
    let unmet_after = goal.unmet_formulas(database, monitor)?;
    *changes = successor;
    changes.extend_from_slice(flips);
    cancel_pairs(changes);
    database.state.enter(flips);
    Ok(unmet_after - unmet_before)
}

impl TaskModel {
    /// Loads the initial state and compiles the schemas. No action is grounded yet.
    pub fn new(task: &Task, monitor: &Monitor) -> Result<Self, Stop> {
        let mut database = Database::new(task, monitor)?;
        let mut operators = Vec::new();
        for schema in &task.schemas {
            monitor.spend(1000)?;
            operators.push(Operator::new(schema, &mut database));
        }
        let mut axioms = Axioms::new(task, &mut database);
        let mut goal = Goal::new(task, &mut database, monitor)?;
        let mut derived = Vec::new();
        axioms.enter(&mut derived, &mut database, monitor)?;
        database.commit(&derived);
        let unmet_formulas = goal.unmet_formulas(&mut database, monitor)? as u32;
        let unmet_literals = goal.unmet_literals(&database.state).count() as u32;
        let is_plain = axioms.is_empty()
            && goal.formula_predicates.is_empty()
            && operators.iter().all(Operator::is_plain);
        Ok(Self {
            neighbourhood: is_plain.then(Neighbourhood::default),
            turns: Turns::new(&operators),
            candidates: Vec::new(),
            applicable: Vec::new(),
            initial_unmet_goals: unmet_formulas + unmet_literals,
            database,
            operators,
            axioms,
            goal,
            universe: task.universe,
            bindings: Bindings::default(),
            effects: GroundEffects::default(),
            label: Vec::new(),
            changes: Vec::new(),
            root_flips: Vec::new(),
        })
    }

    /// Finds the successors by joins.
    fn join(
        &mut self,
        node: &Node,
        scan: Scan,
        demand: Demand,
        monitor: &Monitor,
        mut visitor: impl Visitor,
    ) -> Result<(), Stop> {
        let Self { operators, goal, database, candidates, .. } = self;
        Candidates::choose(operators, node, demand, goal, &database.state, candidates);
        for schema in 0..self.operators.len() {
            let Self { database, bindings, turns, .. } = self;
            let (operator, candidates) = (&mut self.operators[schema], self.candidates[schema]);
            if candidates == Candidates::None {
                monitor.count_shortcut(Shortcut::IdleSchema);
                continue;
            }
            let since = match scan {
                _ if operator.lacks_atoms(&database.state) => continue,
                Scan::InTurn if turns.crowded.contains(&schema) => continue,
                Scan::Enabled if !operator.is_conjunctive => continue,
                Scan::Enabled if turns.is_crowded((schema, operator), database, monitor)? => {
                    if self.visit_likeliest(schema, node, demand, monitor, &mut visitor)? {
                        return Ok(());
                    }
                    continue;
                }
                Scan::Enabled => node.last_changes,
                _ => node
                    .last_changes
                    .filter(|changes| {
                        candidates == Candidates::New
                            && !touches(changes, &operator.effect_inputs, database)
                    })
                    .inspect(|_| monitor.count_shortcut(Shortcut::OldActions)),
            };
            operator.find_applicable(demand, since, database, monitor, bindings)?;
            if node.last_changes.is_none() {
                self.drop_bystanders(schema, node, demand, monitor, &mut visitor)?;
            }
            if self.visit_found(schema, node, monitor, &mut visitor)? {
                return Ok(());
            }
        }
        if scan == Scan::InTurn {
            self.visit_crowded(node, demand, monitor, &mut visitor)
        } else {
            Ok(())
        }
    }

    /// Shows the actions in `self.bindings` to the visitor, and tells whether it has seen enough.
    #[inline(always)]
    fn visit_found(
        &mut self,
        schema: usize,
        node: &Node,
        monitor: &Monitor,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Stop> {
        let Self { database, axioms, goal, bindings, effects, label, changes, .. } = self;
        let operator = &mut self.operators[schema];
        while let Some(arguments) = bindings.next(monitor)? {
            operator.ground_effects(arguments, database, monitor, effects)?;
            database.state.net_changes(&effects.adds, &effects.deletes, changes);
            monitor.spend(2 + changes.len())?;
            let mut goal_change = 0;
            if !axioms.is_empty() || touches(changes, &goal.formula_predicates, database) {
                goal_change =
                    inspect_successor(node.flips, changes, axioms, goal, database, monitor)?;
            }
            goal_change += goal.literal_change(changes, &database.state);
            label.clear();
            label.push(schema as u32);
            label.extend(arguments.iter().copied());
            let unmet_goals = node.unmet_goals.saturating_add_signed(goal_change);
            let step = Transition { action: label, changes, unmet_goals };
            if visitor.visit(&database.state, &step)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

impl StateModel for TaskModel {
    fn state(&self) -> &State {
        &self.database.state
    }

    fn initial_unmet_goals(&self) -> u32 {
        self.initial_unmet_goals
    }

    fn unreachable_goal(&self) -> Option<(AtomId, bool)> {
        self.goal.unmet_literals(self.state()).find(|&(atom, value)| {
            let predicate = self.state().predicate(atom);
            !self.axioms.derives(predicate)
                && !self.operators.iter().any(|operator| operator.can_make(predicate, value))
        })
    }

    fn goal_atoms(&self) -> &[AtomId] {
        &self.goal.atoms
    }

    fn universe(&self) -> Option<PredicateId> {
        Some(self.universe)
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

    fn observe(&mut self, influence_of: &InfluenceOf, monitor: &Monitor) -> Result<(), Stop> {
        for operator in &mut self.operators {
            monitor.check()?;
            operator.observe(influence_of, &self.goal, &self.database);
        }
        Ok(())
    }

    fn successors(
        &mut self,
        node: &Node,
        demand: Demand,
        monitor: &Monitor,
        visitor: impl Visitor,
    ) -> Result<(), Stop> {
        self.scan(node, Scan::InOrder, demand, monitor, visitor)
    }

    fn prepare_glance(
        &mut self,
        root: &Node,
        crowd: usize,
        monitor: &Monitor,
    ) -> Result<bool, Stop> {
        // With axioms, the changes of an action are not known from its schema.
        if !self.axioms.is_empty() {
            return Ok(false);
        }
        self.database.state.enter(root.flips);
        let Self { operators, goal, database, .. } = self;
        self.turns.find_crowded(crowd, operators, goal, database, monitor)
    }

    fn scan(
        &mut self,
        node: &Node,
        scan: Scan,
        demand: Demand,
        monitor: &Monitor,
        mut visitor: impl Visitor,
    ) -> Result<(), Stop> {
        let Self { database, operators, goal, .. } = self;
        let demand = match demand {
            Demand::Every => Demand::Every,
            _ if !self.axioms.is_empty() => Demand::NewStates,
            _ => demand,
        };
        monitor.spend(1 + node.flips.len() + operators.len())?;
        database.state.enter(node.flips);
        let is_wide = matches!(demand, Demand::NewStates);
        let mut influence_of =
            |atom, state: &State| visitor.influence(atom, state) | goal.literal_influence(atom);
        if let Some(neighbourhood) = &mut self.neighbourhood
            && scan == Scan::InOrder
            && !matches!(demand, Demand::Every)
            && neighbourhood.cover(
                node.flips,
                is_wide,
                operators,
                database,
                &mut influence_of,
                monitor,
            )?
        {
            return self.look_up(node, demand, monitor, visitor);
        }
        self.join(node, scan, demand, monitor, visitor)
    }

    fn pack(
        &mut self,
        influence_of: &mut AtomInfluence,
        monitor: &Monitor,
    ) -> Result<Option<PackedTask>, Stop> {
        match self.neighbourhood {
            Some(_) => self.pack_whole(influence_of, monitor),
            None => Ok(None),
        }
    }

    /// Joins read a node's added atoms without an index, so a far node becomes the root first.
    fn distant_successors(
        &mut self,
        node: &Node,
        monitor: &Monitor,
        visitor: impl Visitor,
    ) -> Result<(), Stop> {
        let mut moves = std::mem::replace(&mut self.root_flips, node.flips.to_vec());
        moves.extend(node.flips);
        monitor.spend(moves.len())?;
        cancel_pairs(&mut moves);
        self.database.commit(&moves);
        monitor.spend(4 * moves.len() + self.operators.len())?;
        self.join(
            &Node::new(&[], node.action, node.unmet_goals),
            Scan::InOrder,
            Demand::NewStates,
            monitor,
            visitor,
        )
    }

    fn commit(&mut self, flips: &[AtomId], path: &[ActionLabel]) -> Result<(), Stop> {
        self.turns.commit(path);
        self.database.commit(flips);
        if let Some(neighbourhood) = &mut self.neighbourhood {
            neighbourhood.commit(flips);
        }
        Ok(())
    }
}
