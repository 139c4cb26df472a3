//! The state model of a lifted task. Actions are grounded on demand, by indexed joins.
//!
//! Successors come by schema, and within a schema in lexicographic order of their arguments. Three
//! shortcuts leave out successors that cannot meet the search's [`Demand`], so the search finds
//! exactly what it would find without them:
//!
//! - **Old actions.** An action that was applicable in the parent, with the same effects, made
//!   its literals true there already. So at width 1 only the actions that the last step enabled
//!   can be novel, and their joins start from the atoms that it changed. Likewise an old action
//!   reaches no subgoal after a step that the features did not see.
//! - **Idle schemas.** A schema that cannot move the features as a rule needs, nor achieve the
//!   remaining goals, is not joined in the search for a subgoal.
//! - **Hidden parameters.** Of the bindings that differ only in effects that the demand does not
//!   look at, the first stands for all.
//!
//! With axioms an action can change any derived atom, so none of them applies.

mod axioms;
mod conjunction;
mod database;
mod goal;
mod join;
mod operator;
mod planner;
mod query;

use axioms::Axioms;
use database::Database;
use goal::Goal;
use operator::{GroundEffects, Operator};
use query::{Bindings, touches};

use crate::influence::Influence;
use crate::model::{ActionLabel, Demand, InfluenceOf, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::state::{AtomId, State, apply_changes, cancel_pairs};
use crate::task::{PredicateId, Task};

/// Which of a schema's applicable actions can meet a demand.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Candidates {
    None,
    NewlyApplicable,
    All,
}

impl Candidates {
    fn given(possible: bool, old_ones_too: bool) -> Self {
        match (possible, old_ones_too) {
            (false, _) => Self::None,
            (true, false) => Self::NewlyApplicable,
            (true, true) => Self::All,
        }
    }

    #[inline]
    fn of(operator: &Operator, node: &Node, demand: Demand, last_step_met_goal: bool) -> Self {
        match demand {
            Demand::Every | Demand::NewStates => Self::All,
            Demand::NewLiterals => Self::NewlyApplicable,
            Demand::Subgoal { needs, watched, mut last_influence } => {
                if last_step_met_goal {
                    last_influence |= Influence::RAISES_GOAL_COUNT;
                }
                let can_satisfy_rule = needs.iter().any(|&need| operator.influence.covers(need))
                    && (node.last_changes.is_none() || operator.influence.meets(watched));
                let can_reach_goal = operator.goal_gain >= node.unmet_goals;
                Self::given(can_satisfy_rule, last_influence.meets(watched))
                    .max(Self::given(can_reach_goal, last_step_met_goal))
            }
        }
    }
}

/// A [`StateModel`] over a [`Task`].
pub struct TaskModel {
    database: Database,
    operators: Vec<Operator>,
    axioms: Axioms,
    goal: Goal,
    universe: PredicateId,
    initial_unmet_goals: u32,
    bindings: Bindings,
    effects: GroundEffects,
    label: ActionLabel,
    changes: Vec<AtomId>,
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
    apply_changes(flips, changes, &mut successor);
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
        Ok(Self {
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
        })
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

    fn observe(&mut self, influence_of: &InfluenceOf) {
        for operator in &mut self.operators {
            operator.observe(influence_of, &self.goal, &self.database);
        }
    }

    fn successors(
        &mut self,
        node: &Node,
        demand: Demand,
        monitor: &Monitor,
        mut visit: impl FnMut(&State, &Transition) -> Result<bool, Stop>,
    ) -> Result<(), Stop> {
        let Self { database, axioms, goal, bindings, effects, label, changes, .. } = self;
        let demand = match demand {
            Demand::Every => Demand::Every,
            _ if !axioms.is_empty() => Demand::NewStates,
            _ => demand,
        };
        monitor.spend(1 + node.flips.len() + self.operators.len())?;
        database.state.enter(node.flips);
        let last_changes = node.last_changes.unwrap_or_default();
        let last_step_met_goal = matches!(demand, Demand::Subgoal { .. })
            && last_changes.iter().any(|&atom| goal.reads(atom, &database.state));
        for (schema, operator) in (0..).zip(&mut self.operators) {
            let since = match Candidates::of(operator, node, demand, last_step_met_goal) {
                Candidates::None => continue,
                Candidates::All => None,
                Candidates::NewlyApplicable => node
                    .last_changes
                    .filter(|changes| !touches(changes, &operator.effect_inputs, database)),
            };
            operator.find_applicable(demand, since, database, monitor, bindings)?;
            if bindings.is_empty() {
                continue;
            }
            for arguments in bindings.sorted(monitor)? {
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
                label.push(schema);
                label.extend(arguments.iter().copied());
                let transition = Transition {
                    action: label,
                    changes,
                    unmet_goals: node.unmet_goals.saturating_add_signed(goal_change),
                };
                if visit(&database.state, &transition)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn commit(&mut self, flips: &[AtomId], _path: &[ActionLabel]) -> Result<(), Stop> {
        self.database.commit(flips);
        Ok(())
    }
}
