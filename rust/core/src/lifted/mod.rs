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
pub(crate) mod likeliest;
mod literal_filter;
mod operator;
mod problem;

pub use problem::Problem;

use fixedbitset::FixedBitSet;

use axioms::Axioms;
use candidates::Candidates;
use goal::Goal;
use likeliest::Likeliest;
use operator::{GroundEffects, Operator};

use crate::joins::{Bindings, Database, touches};
use crate::support::{Monitor, Result, Shortcut};
use crate::task::{
    ActionLabel, Argument, AtomId, Demand, InfluenceOf, Node, Order, PredicateId, State,
    StateModel, Task, Transition, Visitor, append_successor, cancel_pairs,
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
    let unmet_before = goal.unmet_formulas(database)?;
    let mut successor = Vec::new();
    append_successor(flips, changes, &database.state, &mut successor);
    axioms.enter(&mut successor, database)?;
    let unmet_after = goal.unmet_formulas(database)?;
    *changes = successor;
    changes.extend_from_slice(flips);
    cancel_pairs(changes);
    database.state.enter(flips);
    Ok(unmet_after - unmet_before)
}

impl<'a> LiftedModel<'a> {
    /// Loads the initial state and compiles the schemas. No action is grounded yet.
    pub fn new(task: &'a Task, monitor: &'a Monitor) -> Result<Self> {
        let mut database = Database::new(task, monitor)?;
        let mut operators = Vec::new();
        for schema in &task.schemas {
            monitor.spend(1000)?;
            operators.push(Operator::new(schema, &mut database));
        }
        let mut axioms = Axioms::new(task, &mut database);
        let mut goal = Goal::new(task, &mut database)?;
        let mut derived = Vec::new();
        axioms.enter(&mut derived, &mut database)?;
        database.commit(&derived);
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
        for schema in 0..self.operators.len() {
            let Self { database, bindings, likeliest, .. } = self;
            let (operator, candidates) = (&mut self.operators[schema], self.candidates[schema]);
            if candidates == Candidates::None {
                monitor.count_shortcut(Shortcut::IdleSchema);
                continue;
            }
            let since = match node.order {
                _ if operator.lacks_atoms(&database.state) => continue,
                Order::LikeliestFirst if is_root && likeliest.crowded.contains(&schema) => continue,
                Order::LikeliestFirst if is_root => None,
                Order::LikeliestFirst if !operator.is_conjunctive => continue,
                Order::LikeliestFirst if likeliest.is_crowded((schema, operator), database)? => {
                    if self.visit_likeliest(schema, node, demand, &mut visitor)? {
                        return Ok(());
                    }
                    continue;
                }
                Order::LikeliestFirst => node.last_changes,
                Order::Usual => node
                    .last_changes
                    .filter(|changes| {
                        candidates == Candidates::New
                            && !touches(changes, &operator.effect_inputs, database)
                    })
                    .inspect(|_| monitor.count_shortcut(Shortcut::OldActions)),
            };
            operator.find_applicable(demand, since, database, bindings)?;
            if is_root {
                self.drop_bystanders(schema, node, demand)?;
            }
            if self.visit_found(schema, node, &mut visitor)? {
                return Ok(());
            }
        }
        if is_root && node.order == Order::LikeliestFirst {
            self.visit_crowded(node, demand, &mut visitor)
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
        visitor: &mut impl Visitor,
    ) -> Result<bool> {
        let Self { database, axioms, goal, bindings, effects, label, changes, .. } = self;
        let (operator, monitor) = (&mut self.operators[schema], database.monitor);
        while let Some(arguments) = bindings.next(monitor)? {
            operator.ground_effects(arguments, database, effects)?;
            database.state.net_changes(&effects.adds, &effects.deletes, changes);
            monitor.spend(2 + changes.len())?;
            let mut goal_change = 0;
            if !axioms.is_empty() || touches(changes, &goal.formula_predicates, database) {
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
        let can_skip = self.axioms.is_empty() || matches!(demand, Demand::Every);
        self.monitor().spend(1 + node.flips.len() + self.operators.len())?;
        self.database.state.enter(node.flips);
        self.join(node, if can_skip { demand } else { Demand::NewStates }, visitor)
    }

    fn prepare_likeliest(&mut self, many: usize) -> Result<bool> {
        let Self { likeliest, operators, axioms, database, .. } = self;
        database.state.enter(&[]);
        // With axioms, the changes of an action are not known from its schema.
        Ok(axioms.is_empty() && likeliest.find_crowded(many, operators, database)?)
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
        self.likeliest.commit(path);
        self.database.commit(node.flips);
        self.database.state.unmet_goals = node.unmet_goals;
        Ok(())
    }
}
