//! The graph of the states near a plan, and the cheapest plan within it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::is_end;
use crate::ground::{OperatorId, Registry, StateNumber, Transitions};
use crate::support::{Lists, Monitor, Result, Word};
use crate::task::Costs;

#[derive(Clone, Copy)]
struct Edge {
    target: StateNumber,
    operator: OperatorId,
    cost: u128,
}

/// A cost and then a number of steps.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Distance(u128, u32);

impl Distance {
    fn after(self, edge: &Edge) -> Self {
        Self(self.0 + edge.cost, self.1 + 1)
    }
}

pub(super) struct Neighbourhood<'a> {
    end: Option<&'a [Word]>,
    costs: &'a Costs,
    monitor: &'a Monitor<'a>,
    known_costs: FxHashMap<OperatorId, u128>,
    /// The start is the first.
    states: Registry,
    /// By state: whether it is a goal, and which of the `edges` are its own if it is expanded.
    records: Vec<(bool, Option<u32>)>,
    edges: Lists<Edge>,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(
        (start, end): (&[Word], Option<&'a [Word]>),
        costs: &'a Costs,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let mut states = Registry::new(start.len());
        states.insert(start)?;
        let (known_costs, records, edges) = Default::default();
        Ok(Self { end, costs, monitor, known_costs, states, records, edges })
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
            let cost = || self.costs.of(&transitions.task.operators.labels[operator]);
            let cost = *self.known_costs.entry(operator).or_insert_with(cost);
            edges.push(Edge { target: self.states.insert(&state)?.0, operator, cost });
        }
        let new = self.records.len() as StateNumber..self.states.len() as StateNumber;
        self.records
            .extend(new.map(|state| (is_end(self.states.get(state), self.end, transitions), None)));
        let list = self.edges.push(edges)?;
        self.records[number as usize].1 = Some(list);
        Ok(&self.edges[list])
    }

    /// Expands the `radius` nearest states around each state of the plan, and tells whether no
    /// state is left to expand.
    pub fn grow(
        &mut self,
        plan: &[OperatorId],
        radius: usize,
        transitions: &mut Transitions,
    ) -> Result<bool> {
        let (mut centre, mut done, mut open) = (0, FxHashSet::default(), BinaryHeap::new());
        for &operator in plan {
            done.clear();
            open.clear();
            open.push(Reverse((Distance::default(), centre)));
            while done.len() < radius
                && let Some(Reverse((distance, state))) = open.pop()
            {
                if done.insert(state) {
                    let (monitor, edges) = (self.monitor, self.expand(state, transitions)?);
                    monitor.spend(4 + edges.len())?;
                    open.extend(edges.iter().map(|e| Reverse((distance.after(e), e.target))));
                }
            }
            let mut edges = self.expand(centre, transitions)?.iter();
            centre =
                edges.find(|edge| edge.operator == operator).expect("the plan is valid").target;
        }
        Ok(plan.is_empty() || self.edges.len() == self.states.len())
    }

    /// By Dijkstra's algorithm.
    pub fn cheapest_plan(&self) -> Result<Vec<OperatorId>> {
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
                let (further, target) = (distance.after(edge), edge.target as usize);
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
