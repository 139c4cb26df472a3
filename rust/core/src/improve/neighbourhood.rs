//! The graph of the states near a plan, and the cheapest plan within it.
//!
//! Source: as for [`super::elimination`]. The graph grows for as long as it is let. Once it has all
//! states, its cheapest plan is the task's.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::ground::{OperatorId, Registry, StateNumber, Transitions};
use crate::support::{Lists, Monitor, Result, Word};

#[derive(Clone, Copy)]
struct Edge {
    target: StateNumber,
    operator: OperatorId,
}

/// A cost and then a number of steps.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Distance(u128, u32);

impl Distance {
    fn after(self, cost: u128) -> Self {
        Self(self.0 + cost, self.1 + 1)
    }
}

pub(crate) struct Neighbourhood<'a> {
    cost: &'a dyn Fn(OperatorId) -> u128,
    monitor: &'a Monitor<'a>,
    /// So many states are expanded around each state of the plan.
    radius: usize,
    /// The start is the first.
    states: Registry,
    /// By state: whether it is a goal, and which of the `edges` are its own if it is expanded.
    records: Vec<(bool, Option<u32>)>,
    edges: Lists<Edge>,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(
        start: &[Word],
        cost: &'a dyn Fn(OperatorId) -> u128,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let mut states = Registry::new(start.len());
        states.insert(start)?;
        let (records, edges) = Default::default();
        Ok(Self { cost, monitor, radius: 1, states, records, edges })
    }

    /// Grows around a plan from the start, and puts the graph's cheapest in its place if that is
    /// better. Tells whether no plan at all is cheaper.
    pub fn improve(
        &mut self,
        plan: &mut Vec<OperatorId>,
        transitions: &mut Transitions,
    ) -> Result<bool> {
        let is_whole = self.grow(plan, transitions)?;
        let price = |plan: &[_]| (plan.iter().copied().map(self.cost).sum::<u128>(), plan.len());
        let cheapest = self.cheapest_plan()?;
        if price(&cheapest) < price(plan) {
            *plan = cheapest;
        } else {
            self.radius *= 2;
        }
        Ok(is_whole)
    }

    fn expand(&mut self, number: StateNumber, transitions: &mut Transitions) -> Result<&[Edge]> {
        if let Some(&(_, Some(list))) = self.records.get(number as usize) {
            return Ok(&self.edges[list]);
        }
        let mut state = self.states.get(number).to_vec();
        let (mut applicable, mut edges) = (Vec::new(), Vec::new());
        transitions.applicable(&state, &mut applicable, self.monitor)?;
        for operator in applicable {
            self.monitor.spend(6 + state.len() / 4)?;
            state.copy_from_slice(self.states.get(number));
            transitions.apply(operator, &mut state, self.monitor)?;
            edges.push(Edge { target: self.states.insert(&state)?.0, operator });
        }
        let new = self.records.len() as StateNumber..self.states.len() as StateNumber;
        self.records
            .extend(new.map(|state| (transitions.task.is_goal(self.states.get(state)), None)));
        let list = self.edges.push(edges)?;
        self.records[number as usize].1 = Some(list);
        Ok(&self.edges[list])
    }

    /// Tells whether no state is left to expand.
    fn grow(&mut self, plan: &[OperatorId], transitions: &mut Transitions) -> Result<bool> {
        let (mut centre, mut done, mut open) = (0, FxHashSet::default(), BinaryHeap::new());
        for &operator in plan {
            done.clear();
            open.clear();
            open.push(Reverse((Distance::default(), centre)));
            while done.len() < self.radius
                && let Some(Reverse((distance, state))) = open.pop()
            {
                if done.insert(state) {
                    let Self { monitor, cost, .. } = *self;
                    let edges = self.expand(state, transitions)?;
                    monitor.spend(4 + edges.len())?;
                    let further = |edge: &Edge| (distance.after(cost(edge.operator)), edge.target);
                    open.extend(edges.iter().map(further).map(Reverse));
                }
            }
            let mut edges = self.expand(centre, transitions)?.iter();
            centre =
                edges.find(|edge| edge.operator == operator).expect("the plan is valid").target;
        }
        Ok(plan.is_empty() || self.edges.len() == self.states.len())
    }

    /// By Dijkstra's algorithm.
    fn cheapest_plan(&self) -> Result<Vec<OperatorId>> {
        let mut arrivals: Vec<Option<(Distance, StateNumber, OperatorId)>> =
            vec![None; self.states.len()];
        let mut open = BinaryHeap::from([Reverse((Distance::default(), 0))]);
        arrivals[0] = Some((Distance::default(), 0, 0));
        let mut state = 0;
        while let Some(Reverse((distance, next))) = open.pop() {
            state = next;
            let Some(&(false, list)) = self.records.get(state as usize) else { break };
            let is_current = arrivals[state as usize].is_some_and(|arrival| arrival.0 == distance);
            for edge in list.filter(|_| is_current).map_or(&[][..], |list| &self.edges[list]) {
                self.monitor.spend(1)?;
                let further = distance.after((self.cost)(edge.operator));
                let target = edge.target as usize;
                let leads_on = self.records[target] != (false, None);
                if leads_on && arrivals[target].is_none_or(|arrival| further < arrival.0) {
                    arrivals[target] = Some((further, state, edge.operator));
                    open.push(Reverse((further, edge.target)));
                }
            }
        }
        let mut plan = Vec::new();
        while let Some((_, parent, operator)) = arrivals[state as usize].filter(|_| state != 0) {
            plan.push(operator);
            state = parent;
        }
        plan.reverse();
        Ok(plan)
    }
}
