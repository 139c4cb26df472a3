//! Chooses the objects around some goals, without a search.
//!
//! It goes by the shape of the facts alone. An object brings what is its own, such as the one place
//! where it is, or the few lines of an order. Every predicate keeps some of its facts, in
//! proportion to the goals, so that tools are there and what is scarce stays scarce. That may be
//! too little for a plan, so the caller tries it, and asks for a wider neighbourhood if need be.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::links::{Objects, shortened};
use super::part::Part;
use super::survey::{Mention, Survey};
use crate::support::{Monitor, Random, Result, mix, sorted_set};
use crate::task::definition::{Formula, ObjectId};

/// A predicate with at most so many facts keeps them all.
const FEW_FACTS: usize = 3;
/// If no object has more rows than this in a column, then each has them all or none.
const FAMILY: usize = 6;
/// With more links than this for each object, those among the kept objects are taken to suffice.
const DENSE: usize = 12;

/// What becomes of maps, orders and stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Links {
    /// They stay whole, so that a plan for the part can be one for the whole task.
    Whole,
    /// They are [shortened](super::links), which gives a far smaller task of the same kind.
    Shortened,
}

pub(crate) struct Neighbourhood<'a> {
    survey: &'a Survey<'a>,
    links: Links,
    kept: Objects,
    /// The first so many have brought what is their own.
    settled: usize,
    random: &'a mut Random,
    monitor: &'a Monitor<'a>,
}

impl<'a> Neighbourhood<'a> {
    /// It starts with the constants, and the objects of the rarest facts.
    pub fn new(
        survey: &'a Survey,
        links: Links,
        random: &'a mut Random,
        monitor: &'a Monitor,
    ) -> Self {
        let mut kept = Objects::from_iter(survey.named.iter().copied());
        for table in survey.tables.iter().filter(|table| table.len() <= FEW_FACTS) {
            kept.extend((0..table.len()).flat_map(|row| table.row(row)));
        }
        Self { survey, links, kept, settled: 0, random, monitor }
    }

    pub fn keep(&mut self, objects: impl IntoIterator<Item = ObjectId>) -> Result<()> {
        self.keep_through(objects, |_| true)
    }

    /// Starts afresh with the least that these objects can do with: the constants, what static
    /// facts tie to them, and the maps.
    pub fn keep_with_fixtures(&mut self, objects: impl Iterator<Item = ObjectId>) -> Result<()> {
        let Survey { tables, named, .. } = self.survey;
        self.kept = named.iter().copied().collect();
        self.keep_through(objects, |table| !tables[table].is_fluent).map(|()| self.keep_maps())
    }

    /// Each object brings what is its own in the tables that pass a test.
    fn keep_through(
        &mut self,
        objects: impl IntoIterator<Item = ObjectId>,
        test: impl Fn(usize) -> bool,
    ) -> Result<()> {
        self.kept.extend(objects);
        let survey = self.survey;
        while let Some(&object) = self.kept.get_index(self.settled) {
            self.settled += 1;
            self.monitor.spend(10)?;
            let columns = survey.columns(object).filter(|rows| test(rows[0].table));
            columns.for_each(|rows| self.bring_own(object, rows));
        }
        Ok(())
    }

    pub fn keep_goals(&mut self, goals: &[usize]) -> Result<()> {
        let survey = self.survey;
        self.keep(goals.iter().flat_map(|&goal| &survey.goal_objects[goal]).copied())
    }

    fn has_all(&self, objects: &[ObjectId]) -> bool {
        objects.iter().all(|object| self.kept.contains(object))
    }

    /// Whether a row would bring an object that has goals of its own, and so more work.
    fn brings_goals(&self, mention: &Mention) -> bool {
        let mut new = self.survey.row(mention).iter().filter(|&object| !self.kept.contains(object));
        new.any(|&object| self.survey.own_goals(object).next().is_some())
    }

    fn bring_own(&mut self, object: ObjectId, rows: &[Mention]) {
        let (survey, Mention { table: number, position, .. }) = (self.survey, rows[0]);
        let table = &survey.tables[number];
        let column = &table.columns[position];
        let own = if column.is_link && self.links == Links::Whole {
            if table.is_fluent { rows } else { &[] }
        } else if column.is_link && table.columns.len() == 2 {
            // The ends of a chain are often marked, as the top and the foot of a stack are.
            let next = |&object: &ObjectId| {
                let link = survey.column(object, number, position).first();
                link.map(|link| survey.row(link)[1 - position]).filter(|_| column.most_rows == 1)
            };
            self.kept
                .extend(std::iter::successors(Some(object), next).take(table.len() + 1).last());
            &[]
        } else if column.most_rows == 1 {
            rows
        } else if table.is_fluent || self.brings_goals(&rows[0]) {
            &[]
        } else if column.most_rows <= FAMILY && !column.is_link {
            rows
        } else if rows.iter().any(|row| self.has_all(survey.row(row))) {
            &[]
        } else {
            std::slice::from_ref(&rows[self.random.below(rows.len())])
        };
        self.kept.extend(own.iter().flat_map(|row| survey.row(row)));
    }

    /// An object that shares a fact or a goal with this one, if any does.
    fn step_from(&mut self, object: ObjectId) -> ObjectId {
        let (survey, random) = (self.survey, &mut *self.random);
        let shared = survey.columns(object).filter(|rows| survey.row(&rows[0]).len() > 1);
        let mut rows =
            Vec::from_iter(shared.map(|rows| survey.row(&rows[random.below(rows.len())])));
        let goals = &survey.goals[object as usize];
        rows.extend(
            goals.get(random.below(goals.len().max(1))).map(|&g| &survey.goal_objects[g][..]),
        );
        let others = Vec::from_iter(rows.into_iter().flatten().filter(|&&other| other != object));
        others.get(random.below(others.len().max(1))).map_or(object, |&&other| other)
    }

    /// Keeps about `count` of the `open` goals, which are sorted, and gives them. Most of them lie
    /// near an earlier one or the objects to `start` from, so that they get in each other's way.
    pub fn draw_goals(
        &mut self,
        open: &[usize],
        count: usize,
        start: &[ObjectId],
    ) -> Result<Vec<usize>> {
        let (survey, mut goals, mut near) = (self.survey, Vec::new(), start.to_vec());
        self.keep(start.iter().copied())?;
        for _ in 0..count.min(open.len()) {
            let is_new = |goal: &usize| open.binary_search(goal).is_ok() && !goals.contains(goal);
            let mut drawn = None;
            if !near.is_empty() && self.random.percent(60) {
                let mut object = near[self.random.below(near.len())];
                drawn = (0..8).find_map(|_| {
                    object = self.step_from(object);
                    survey.own_goals(object).find(is_new)
                });
            }
            let first = self.random.below(open.len());
            let any = || open[first..].iter().chain(open).copied().find(is_new);
            let Some(goal) = drawn.or_else(any) else { break };
            let objects = &survey.goal_objects[goal];
            let siblings = objects.iter().take(1).flat_map(|&object| survey.own_goals(object));
            let siblings = Vec::from_iter(siblings.filter(is_new).take(FAMILY));
            goals.extend(sorted_set(siblings.into_iter().chain([goal])));
            near.extend(objects);
        }
        self.keep_goals(&goals)?;
        Ok(goals)
    }

    /// Adds facts of every predicate, in proportion to so many goals. Each level of `generosity`
    /// doubles them, and takes in one more ring of neighbours.
    pub fn widen(&mut self, goals: usize, generosity: u32) -> Result<()> {
        let survey = self.survey;
        for (number, table) in survey.tables.iter().enumerate().filter(|each| !each.1.has_links()) {
            let share = (table.len() * goals) as f32 / survey.task.goals.len().max(1) as f32;
            let rounded = (share + 1.5 * self.random.fraction()) as usize;
            let wanted = (rounded.clamp(1, 2 * goals + 1) << generosity).min(table.len());
            for _ in self.rows_within(number)?.len()..wanted {
                // Of a few rows, the one that brings the fewest objects.
                let rows = [(); 4].map(|()| table.row(self.random.below(table.len())));
                let new = |row: &&[_]| row.iter().filter(|&o| !self.kept.contains(o)).count();
                let least = rows.into_iter().filter(|row| new(row) > 0).min_by_key(new);
                self.keep(least.into_iter().flatten().copied())?;
            }
        }
        // A corridor that is cut down to its ends would not show what each step on it takes.
        let is_shortened = self.links == Links::Shortened;
        for table in survey.tables.iter().filter(|t| is_shortened && !t.is_fluent && t.is_chain()) {
            for _ in 0..self.random.below(goals + 2) {
                let link = table.row(self.random.below(table.len()));
                self.keep([link[0]])?;
            }
        }
        if generosity > 0 {
            let mut by_kind = IndexMap::<_, Vec<_>, FxBuildHasher>::default();
            (0..)
                .zip(&survey.kinds)
                .for_each(|(object, kind)| by_kind.entry(kind).or_default().push(object));
            self.monitor.spend(survey.kinds.len())?;
            let rare = by_kind.into_values().filter(|objects| objects.len() <= FEW_FACTS).flatten();
            self.keep(rare.take(FAMILY << generosity))?;
        }
        for _ in (0..=generosity).filter(|_| generosity > 0) {
            let mut ring = Vec::new();
            for rows in self.kept.clone().iter().flat_map(|&object| survey.columns(object)) {
                self.monitor.spend(rows.len())?;
                self.add_unlike(rows, 1 << (generosity - 1), &mut ring);
            }
            self.keep(ring)?;
        }
        if self.links == Links::Whole {
            self.keep_maps();
        }
        Ok(())
    }

    /// The places of a map bring nothing, or they would bring everything.
    fn keep_maps(&mut self) {
        let maps = self.survey.tables.iter().filter(|table| !table.is_fluent && table.has_links());
        for column in maps.flat_map(|table| &table.columns) {
            self.kept.extend(column.objects.ones().map(|object| object as ObjectId));
        }
        self.settled = self.kept.len();
    }

    /// Adds the objects of some of one object's rows, so that it has `count` rows of each look. A
    /// map would grow without end that way, and has all the looks somewhere already.
    fn add_unlike(&mut self, rows: &[Mention], count: usize, ring: &mut Vec<ObjectId>) {
        let (survey, mut had) = (self.survey, FxHashMap::<u64, usize>::default());
        if survey.tables[rows[0].table].has_links()
            && self.links == Links::Shortened
            && survey.row(&rows[0]).len() == 2
        {
            return;
        }
        let look = |row: &Mention| {
            survey.row(row).iter().fold(0, |all, &o| mix(all ^ survey.looks[o as usize]))
        };
        let first = self.random.below(rows.len());
        let (kept, new): (Vec<&Mention>, Vec<_>) = rows[first..]
            .iter()
            .chain(&rows[..first])
            .partition(|row| self.has_all(survey.row(row)));
        let new = new.into_iter().filter(|row| !self.brings_goals(row));
        let is_wanted = |row: &&Mention| {
            let had = had.entry(look(row)).or_default();
            *had += 1;
            *had <= count
        };
        ring.extend(
            kept.into_iter()
                .chain(new)
                .filter(is_wanted)
                .take(count * FAMILY)
                .flat_map(|row| survey.row(row)),
        );
    }

    fn rows_within(&self, table: usize) -> Result<Vec<&'a [ObjectId]>> {
        let (survey, mut within) = (self.survey, Vec::new());
        for &object in &self.kept {
            let rows = survey.column(object, table, 0);
            self.monitor.spend(1 + rows.len() / 2)?;
            within.extend(rows.iter().map(|row| survey.row(row)).filter(|row| self.has_all(row)));
        }
        Ok(within)
    }

    pub fn len(&self) -> usize {
        self.kept.len()
    }

    /// The goals that name only its objects.
    pub fn goals_within(&self) -> impl Iterator<Item = usize> {
        let goals = self.survey.goal_objects.iter().enumerate();
        goals.filter(|(_, objects)| self.has_all(objects)).map(|(goal, _)| goal)
    }

    /// The task over its objects, with goals that name no others.
    pub fn part(&self, goals: Vec<Formula>) -> Result<Part> {
        let Survey { task, tables, .. } = self.survey;
        let flags = task.facts.iter().filter(|facts| task.arities[facts.0.index()] == 0);
        let mut facts = Vec::from_iter(flags.cloned());
        for (number, table) in tables.iter().enumerate() {
            let is_shortened = matches!(&table.columns[..], [from, _] if from.is_link
                && self.links == Links::Shortened
                && table.len() <= DENSE * from.objects.count_ones(..));
            let cells = match is_shortened {
                true => shortened(self.survey, number, &self.kept, self.monitor)?,
                false => self.rows_within(number)?.concat(),
            };
            facts.push((table.predicate, cells));
        }
        Ok(Part::new(task, sorted_set(self.kept.iter().copied()), facts, goals))
    }
}
