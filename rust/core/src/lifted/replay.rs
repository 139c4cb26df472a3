//! Follows given actions, and tells where they have led.

use super::LiftedModel;
use crate::support::Result;
use crate::task::{
    ActionLabel, AtomId, Demand, Fact, Node, PredicateId, State, StateModel, Task, Transition,
    Visitor,
};

impl LiftedModel<'_> {
    /// Shows the visitor what one action does in a node, unless it is not applicable there.
    pub(crate) fn try_action(
        &mut self,
        node: &Node,
        action: &[u32],
        mut visitor: impl Visitor,
    ) -> Result<()> {
        let (schema, arguments) = (action[0] as usize, &action[1..]);
        self.database.state.enter(node.flips);
        self.bindings.reset(0..arguments.len());
        if self.operators[schema].is_applicable(arguments, &mut self.database)? {
            self.bindings.push(arguments);
        }
        self.visit_found(schema, node, &mut visitor).map(drop)
    }

    /// The atoms that an action changes at the root, and the goals that are then unmet.
    pub fn effect_of(&mut self, action: &[u32]) -> Result<Option<(Vec<AtomId>, u32)>> {
        let mut found = None;
        self.try_action(&Node::root(self.state(), &[]), action, |_: &State, step: &Transition| {
            found = Some((step.changes.to_vec(), step.unmet_goals));
            Ok(true)
        })?;
        Ok(found)
    }

    /// Makes the state after an action the root, and gives the atoms that changed. `None` if the
    /// action is not applicable.
    pub(crate) fn take(&mut self, action: &[u32]) -> Result<Option<Vec<AtomId>>> {
        let Some((changes, unmet_goals)) = self.effect_of(action)? else { return Ok(None) };
        self.commit(&Node::new(&changes, action, unmet_goals), &[])?;
        Ok(Some(changes))
    }

    /// Takes the actions in turn, and tells whether all were applicable.
    pub(crate) fn take_all<'p>(
        &mut self,
        path: impl IntoIterator<Item = &'p ActionLabel>,
    ) -> Result<bool> {
        for action in path {
            if self.take(action)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes a state that was seen before the root. It differs from the root in these facts,
    /// derived ones included.
    pub fn return_to(&mut self, toggled: &[Fact], unmet_goals: u32) {
        let state = &mut self.database.state;
        let intern = |(predicate, row): &Fact| state.intern(*predicate, row.iter().copied());
        let flips = Vec::from_iter(toggled.iter().map(intern));
        self.database.commit(&flips);
        self.database.state.unmet_goals = unmet_goals;
    }

    /// The actions that are applicable at the root.
    pub fn applicable(&mut self) -> Result<Vec<ActionLabel>> {
        let (root, mut actions) = (Node::root(self.state(), &[]), Vec::new());
        self.successors(&root, Demand::Every, |_: &State, step: &Transition| {
            actions.push(step.action.to_vec());
            Ok(false)
        })?;
        Ok(actions)
    }

    /// The facts that axioms derive at the root.
    pub fn derived_facts(&self) -> Vec<Fact> {
        let (state, predicates) = (self.state(), 0..self.task.arities.len() as u32);
        let derived = predicates.map(PredicateId).filter(|&p| self.axioms.derives(p));
        derived.flat_map(|p| state.root_atoms_of(p)).map(|atom| state.fact(atom)).collect()
    }

    /// The places of the task's goals that do not hold at the root.
    pub(crate) fn open_goals(&mut self) -> Result<Vec<usize>> {
        self.database.state.enter(&[]);
        self.goal.open(self.task, &mut self.database)
    }

    /// The task that starts at the root.
    pub(crate) fn rest(&self) -> Result<Task> {
        let (state, fluent) = (self.state(), self.task.fluent_predicates());
        let mut facts =
            Vec::from_iter(self.task.facts.iter().filter(|f| !fluent[f.0.index()]).cloned());
        let predicates = (0..fluent.len() as u32).map(PredicateId);
        for predicate in predicates.filter(|&p| fluent[p.index()] && !self.axioms.derives(p)) {
            let rows =
                Vec::from_iter(state.root_atoms_of(predicate).map(|atom| state.arguments(atom)));
            self.monitor().spend(rows.len())?;
            facts.extend((!rows.is_empty()).then(|| (predicate, rows.concat())));
        }
        Ok(Task { goals: self.task.goals.clone(), ..self.task.with_facts(facts) })
    }
}
