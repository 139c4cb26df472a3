//! The order that puts the likeliest successors first, where a schema has many actions.
//!
//! A schema's *lead* is the parameter that can take the most objects, or the last of several such.
//! The schema is *crowded* in a state if the lead can take many objects, many of its
//! actions are applicable, and its precondition is a conjunction of literals. The other schemas come
//! first, as they are soon done with. The crowded ones then go through three stages together, each
//! by the object of its lead:
//!
//! 1. The *focus*: the arguments of the last few actions, and the objects that share a goal atom
//!    with them. After `board(car, pier)`, that puts first the `sail` to where the car belongs.
//! 2. The next few objects from the schema's *cursor*, which is the last object outside the focus
//!    that it led with. So `pick` does not start each time with the balls that are delivered.
//! 3. The rest, round to the one before the cursor.
//!
//! Within a stage, the schema whose cursor was set last goes first. In the first two stages each
//! object gets a join of its own, so an early subgoal costs little. One join finds all the rest.

use std::collections::VecDeque;

use super::operator::Operator;
use crate::joins::{Database, Query, Range, Slot};
use crate::support::{Result, sorted_set};
use crate::task::{ActionLabel, Demand, ObjectId, State};

/// An object with more partners in the goal, such as the room for all balls, brings none along.
pub(crate) const MOST_PARTNERS: usize = 8;
/// So many of the last actions make the focus. More would guess better, and cost a join each.
pub(crate) const RECENT_ACTIONS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Focus,
    NextFew,
    Rest,
}

pub(super) struct Lead {
    pub slot: Slot,
    /// What it can take, in order.
    objects: Vec<ObjectId>,
    /// A place in `objects`.
    cursor: usize,
    /// For each kind of demand that has come up: the join for one object, and that for all.
    queries: Vec<(usize, [Query; 2])>,
}

#[derive(Default)]
pub(super) struct Likeliest {
    pub leads: Vec<Option<Lead>>,
    /// The schemas with a lead, by when their cursors were set, from the last.
    order: Vec<usize>,
    /// So many applicable actions make a schema crowded.
    pub many_actions: usize,
    /// Until some root has had a crowded schema, no action is remembered.
    has_been_crowded: bool,
    /// For each object, those that share a goal atom with it.
    partners: Vec<Vec<ObjectId>>,
    recent: VecDeque<ActionLabel>,
    pub focus: Vec<ObjectId>,
    /// The schemas that are crowded at the root, in their order.
    pub crowded: Vec<usize>,
}

impl Likeliest {
    pub fn new(operators: &[Operator]) -> Self {
        let lead = |operator: &Operator| {
            let size = |(_, range): &&(Slot, Range)| range.count_ones(..);
            let (slot, range) = operator.parameter_ranges().iter().max_by_key(size)?;
            let objects = range.ones().map(|object| object as ObjectId).collect();
            let lead = Lead { slot: *slot, objects, cursor: 0, queries: Vec::new() };
            operator.is_conjunctive.then_some(lead)
        };
        let leads: Vec<_> = operators.iter().map(lead).collect();
        let order = (0..leads.len()).filter(|&schema| leads[schema].is_some()).collect();
        Self { order, leads, ..Self::default() }
    }

    /// Finds the crowded schemas, with the database at the root, and tells whether this root or an
    /// earlier one has had any.
    pub fn find_crowded(
        &mut self,
        many_actions: usize,
        operators: &mut [Operator],
        database: &mut Database,
    ) -> Result<bool> {
        self.many_actions = many_actions;
        self.crowded.clear();
        for &schema in &self.order {
            if self.is_crowded((schema, &mut operators[schema]), database)? {
                self.crowded.push(schema);
            }
        }
        if !self.has_been_crowded && !self.crowded.is_empty() {
            self.has_been_crowded = true;
            self.partners = partners(&database.state);
        }
        Ok(self.has_been_crowded)
    }

    /// Whether a schema is crowded in the database's state.
    pub fn is_crowded(
        &self,
        (schema, operator): (usize, &mut Operator),
        database: &mut Database,
    ) -> Result<bool> {
        Ok(self.leads[schema].as_ref().is_some_and(|lead| lead.objects.len() >= self.many_actions)
            && !operator.lacks_atoms(&database.state)
            && operator.has_applicable(self.many_actions, database)?)
    }

    /// Sets the focus for the root, or for its child by an action.
    pub fn focus_after(&mut self, action: Option<&[u32]>) {
        self.focus.clear();
        let actions = self.recent.iter().map(Vec::as_slice).chain(action);
        for &object in actions.rev().take(RECENT_ACTIONS).flat_map(|action| &action[1..]) {
            self.focus.push(object);
            self.focus.extend(self.partners.get(object as usize).into_iter().flatten());
        }
        self.focus = sorted_set(std::mem::take(&mut self.focus));
    }

    pub fn commit(&mut self, path: &[ActionLabel]) {
        if !self.has_been_crowded {
            return;
        }
        for action in path {
            self.focus_after(None);
            let schema = action[0] as usize;
            if let Some(lead) = &mut self.leads[schema]
                && let object = action[1 + lead.slot]
                && self.focus.binary_search(&object).is_err()
            {
                lead.cursor = lead.objects.partition_point(|&other| other < object);
                self.order.retain(|&other| other != schema);
                self.order.insert(0, schema);
            }
            if self.recent.len() == RECENT_ACTIONS {
                self.recent.pop_front();
            }
            self.recent.push_back(action.clone());
        }
    }

    /// The objects of one of the first two stages.
    pub fn objects(&self, schema: usize, stage: Stage) -> Vec<ObjectId> {
        let lead = self.leads[schema].as_ref().expect("a crowded schema has a lead");
        if stage == Stage::Focus {
            let focus = self.focus.iter().copied();
            return focus.filter(|object| lead.objects.binary_search(object).is_ok()).collect();
        }
        let next_few = (0..self.many_actions / 2).map(|places| lead.after_cursor(places));
        next_few.filter(|object| self.focus.binary_search(object).is_err()).collect()
    }
}

impl Lead {
    pub fn after_cursor(&self, places: usize) -> ObjectId {
        self.objects[(self.cursor + places) % self.objects.len()]
    }

    pub fn queries(
        &mut self,
        operator: &Operator,
        demand: Demand,
        database: &Database,
    ) -> &mut [Query; 2] {
        let (kind, query) = operator.query(demand);
        let place = self.queries.iter().position(|each| each.0 == kind).unwrap_or_else(|| {
            let queries = [query.given(self.slot, database), query.showing(self.slot, database)];
            self.queries.push((kind, queries));
            self.queries.len() - 1
        });
        &mut self.queries[place].1
    }
}

fn partners(state: &State) -> Vec<Vec<ObjectId>> {
    let mut partners = Vec::new();
    for &atom in &state.goal_atoms {
        let arguments = state.arguments(atom);
        for &object in arguments {
            partners.resize(partners.len().max(object as usize + 1), Vec::new());
            partners[object as usize].extend(arguments.iter().filter(|&&other| other != object));
        }
    }
    let if_few = |row: Vec<_>| if row.len() > MOST_PARTNERS { Vec::new() } else { row };
    partners.into_iter().map(sorted_set).map(if_few).collect()
}
