//! The order that puts the likeliest successors first, where a schema has many actions.
//!
//! It leaves out the schemas that [`super::relevance`] finds to be of no use to the rules.
//!
//! A schema's *lead* is the parameter that can take the most objects, or the last of several such.
//! The schema is *crowded* if the lead can take many objects and many of its actions are
//! applicable, or below the root, have been enabled by the last step. The other schemas come first,
//! as they are soon done with. The crowded ones then go through three stages together, each by the
//! object of its lead:
//!
//! 1. The *focus*: the arguments of the last few actions, and the objects that share a goal atom
//!    with them. After `board(car, pier)`, that puts first the `sail` to where the car belongs.
//! 2. The next few objects from the schema's *cursor*, which is the last object outside the focus
//!    that it led with. So `pick` does not start each time with the balls that are delivered.
//! 3. The rest, round to the one before the cursor.
//!
//! Within a stage, the schema whose cursor was set last goes first. In the first two stages each
//! object gets a join of its own, so an early subgoal costs little. One join finds all the rest.
//!
//! One object may still have many actions, as a board has a `seal` for each label. Then the next
//! widest parameter is held to the focus and a few other objects too, and the others wait for the
//! last stage.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::operator::Operator;
use super::relevance::{IRRELEVANT, steps_after};
use crate::joins::{Database, Query, Slot};
use crate::support::{Result, sorted_set};
use crate::task::{ActionLabel, AtomId, Demand, Influence, Needs, ObjectId, State};

/// An object with more partners in the goal, such as the room for all balls, brings along only so
/// many, whose goals are unmet.
const MOST_PARTNERS: usize = 8;
/// So many of the last actions make the focus. More would guess better, and cost a join each.
const RECENT_ACTIONS: usize = 4;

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
    /// The schema's parameters with the sizes of their ranges, from the lead down.
    parameters: Vec<(Slot, usize)>,
    /// By the kind of demand, and the number of those parameters that are given.
    queries: FxHashMap<(usize, usize), Query>,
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
    /// For each object, those that share a goal atom with it, and that atom. The first come last.
    partners: Vec<Vec<(ObjectId, AtomId)>>,
    recent: VecDeque<ActionLabel>,
    pub focus: Vec<ObjectId>,
    /// The schemas that are crowded at the root, in their order.
    pub crowded: Vec<usize>,
    /// What [`steps_after`] gives for this root, and for all needs so far.
    pub steps_after: Vec<u32>,
    relevance: FxHashMap<Needs, Vec<u32>>,
    /// See [`crate::StateModel::take_omission`].
    pub omitted: u32,
    /// Whether the first two stages at the root have left out actions of their own objects.
    pub has_narrowed: bool,
}

impl Likeliest {
    pub fn new(operators: &[Operator]) -> Self {
        let lead = |operator: &Operator| {
            let ranges = operator.parameter_ranges();
            let mut parameters = Vec::from_iter(ranges.iter().map(|(s, r)| (*s, r.count_ones(..))));
            parameters.sort_unstable_by_key(|&(slot, size)| Reverse((size, slot)));
            let slot = parameters.first()?.0;
            let objects = ranges[slot].1.ones().map(|object| object as ObjectId).collect();
            Some(Lead { slot, objects, cursor: 0, parameters, queries: FxHashMap::default() })
        };
        let leads: Vec<_> = operators.iter().map(lead).collect();
        let order = (0..leads.len()).filter(|&schema| leads[schema].is_some()).collect();
        Self { order, leads, omitted: u32::MAX, ..Self::default() }
    }

    /// See [`crate::StateModel::prepare_likeliest`]. The database is at the root.
    pub fn prepare(
        &mut self,
        many_actions: usize,
        mut needs: Needs,
        operators: &mut [Operator],
        database: &mut Database,
    ) -> Result<Option<u32>> {
        self.many_actions = many_actions;
        self.crowded.clear();
        for &schema in &self.order {
            if self.is_crowded((schema, &mut operators[schema]), None, database)? {
                self.crowded.push(schema);
            }
        }
        if !self.has_been_crowded && self.crowded.is_empty() {
            return Ok(None);
        }
        if !std::mem::replace(&mut self.has_been_crowded, true) {
            self.partners = partners(&database.state);
        }
        // The goal is a subgoal too. While it is far, what serves only the goal can be left out.
        let gain = operators.iter().map(|operator| operator.goal_gain).fold(1, u32::max);
        let mut horizon = database.state.unmet_goals.div_ceil(gain);
        if (horizon as usize) <= many_actions {
            (needs.movements, horizon) = (needs.movements | Influence::LOWERS_GOAL_COUNT, u32::MAX);
        }
        let known = self.relevance.entry(needs).or_insert_with(|| steps_after(operators, needs));
        self.steps_after.clone_from(known);
        self.crowded.retain(|&schema| known[schema] != IRRELEVANT);
        Ok(Some(horizon))
    }

    /// Whether the schema is left out, or at the root left until the others are done.
    pub fn skips(&self, schema: usize, is_root: bool) -> bool {
        self.steps_after[schema] == IRRELEVANT || is_root && self.crowded.contains(&schema)
    }

    /// Whether a schema is crowded in the database's state, which `changes` have led to.
    pub fn is_crowded(
        &self,
        (schema, operator): (usize, &mut Operator),
        changes: Option<&[AtomId]>,
        database: &mut Database,
    ) -> Result<bool> {
        Ok(self.leads[schema].as_ref().is_some_and(|lead| lead.objects.len() >= self.many_actions)
            && !operator.lacks_atoms(&database.state)
            && operator.has_applicable(self.many_actions, changes, database)?)
    }

    /// Sets the focus for the root, or for a node below it that an action has led to.
    pub fn focus_after(&mut self, action: Option<&[u32]>, state: &State) {
        self.focus.clear();
        let actions = self.recent.iter().map(Vec::as_slice).chain(action);
        for &object in actions.rev().take(RECENT_ACTIONS).flat_map(|action| &action[1..]) {
            self.focus.push(object);
            let Some(partners) = self.partners.get_mut(object as usize) else { continue };
            let is_met = |&(_, goal): &(_, AtomId)| state.holds_at_root(goal);
            while partners.len() > MOST_PARTNERS
                && let Some(back) = partners.iter().rev().take(MOST_PARTNERS).position(is_met)
            {
                partners.remove(partners.len() - 1 - back);
            }
            self.focus.extend(partners.iter().rev().take(MOST_PARTNERS).map(|each| each.0));
        }
        self.focus = sorted_set(std::mem::take(&mut self.focus));
    }

    pub fn commit(&mut self, path: &[ActionLabel], state: &State) {
        if !self.has_been_crowded {
            return;
        }
        for action in path {
            self.focus_after(None, state);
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

    /// Its slot and the other wide ones, from the widest.
    pub fn wide_slots(&self, many: usize) -> impl Iterator<Item = Slot> {
        self.parameters.iter().filter(move |(_, size)| *size >= many).map(|(slot, _)| *slot)
    }

    /// The join for a demand, when so many of the wide parameters are given.
    pub fn query(
        &mut self,
        given: usize,
        (operator, demand): (&Operator, Demand),
        database: &Database,
    ) -> &mut Query {
        let (kind, query) = operator.query(demand);
        let make = || match given {
            0 => query.showing(self.slot, database),
            _ => {
                query.given(&Vec::from_iter(self.parameters[..given].iter().map(|p| p.0)), database)
            }
        };
        self.queries.entry((kind, given)).or_insert_with(make)
    }
}

fn partners(state: &State) -> Vec<Vec<(ObjectId, AtomId)>> {
    let mut partners = Vec::<Vec<_>>::new();
    for &atom in &state.goal_atoms {
        let arguments = state.arguments(atom);
        for &object in arguments {
            partners.resize(partners.len().max(object as usize + 1), Vec::new());
            let others = arguments.iter().filter(|&&other| other != object);
            partners[object as usize].extend(others.map(|&other| (other, atom)));
        }
    }
    partners.iter_mut().for_each(|row| row.sort_unstable_by_key(|each| Reverse(each.0)));
    partners
}
