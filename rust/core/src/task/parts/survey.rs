//! An index of a task's facts and goals by object, and the shape that each predicate's facts have.

use fixedbitset::FixedBitSet;

use super::part::{visit_domain, visit_formula};
use crate::support::{Monitor, Result, mix, sorted_set};
use crate::task::definition::{ObjectId, PredicateId, Task};

/// The initial facts of a predicate that has arguments.
pub(super) struct Table<'a> {
    pub predicate: PredicateId,
    pub is_fluent: bool,
    /// Whether it is binary, and has the reverse of each row.
    pub is_symmetric: bool,
    /// The same for most rows.
    pub is_two_way: bool,
    pub columns: Vec<Column>,
    cells: &'a [ObjectId],
}

pub(super) struct Column {
    /// The objects that occur in it.
    pub objects: FixedBitSet,
    /// The most rows that have one object here.
    pub most_rows: usize,
    /// Whether another column has some of its objects, as in a map, an order or a stack.
    pub is_link: bool,
}

impl<'a> Table<'a> {
    pub fn len(&self) -> usize {
        self.cells.len() / self.columns.len()
    }

    pub fn has_links(&self) -> bool {
        self.columns.iter().any(|column| column.is_link)
    }

    /// Whether it puts objects in lines or rings, as in a stack or a queue.
    pub fn is_chain(&self) -> bool {
        self.columns.len() == 2
            && self.has_links()
            && !self.is_symmetric
            && self.columns.iter().all(|column| column.most_rows == 1)
    }

    pub fn row(&self, row: usize) -> &'a [ObjectId] {
        &self.cells[row * self.columns.len()..][..self.columns.len()]
    }
}

/// Where an object occurs.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub table: usize,
    pub position: usize,
    pub row: usize,
}

pub(crate) struct Survey<'a> {
    pub task: &'a Task,
    pub constants: usize,
    pub(super) tables: Vec<Table<'a>>,
    /// By object, sorted by table and position.
    mentions: Vec<Vec<Mention>>,
    /// The objects of each goal, and the goals of each object.
    pub(super) goal_objects: Vec<Vec<ObjectId>>,
    pub(super) goals: Vec<Vec<usize>>,
    /// The objects that every part has: the first `constants`, and those that the domain names.
    pub(super) named: Vec<ObjectId>,
    /// By object, a hash of the columns that it occurs in: an airport is of another kind than other
    /// places. And a hash of that with its neighbours' kinds: a place with a truck looks different.
    pub(super) kinds: Vec<u64>,
    pub(super) looks: Vec<u64>,
}

impl<'a> Survey<'a> {
    pub fn new(task: &'a Task, constants: usize, monitor: &Monitor) -> Result<Self> {
        let (fluent, mut tables) = (task.fluent_predicates(), Vec::new());
        let mut mentions = vec![Vec::new(); task.objects];
        for (predicate, cells) in task.facts.iter().filter(|(_, cells)| !cells.is_empty()) {
            let (table, arity) = (tables.len(), task.arities[predicate.index()]);
            let mut columns = Vec::new();
            for position in 0..arity {
                let (mut objects, mut most_rows) = (FixedBitSet::with_capacity(task.objects), 0);
                let mut rows = vec![0; task.objects];
                for (row, &object) in cells[position..].iter().step_by(arity).enumerate() {
                    monitor.spend(1)?;
                    mentions[object as usize].push(Mention { table, position, row });
                    objects.insert(object as usize);
                    rows[object as usize] += 1;
                    most_rows = rows[object as usize].max(most_rows);
                }
                let mut column = Column { objects, most_rows, is_link: false };
                for other in &mut columns as &mut Vec<Column> {
                    let is_link = !other.objects.is_disjoint(&column.objects);
                    (other.is_link, column.is_link) =
                        (other.is_link | is_link, column.is_link | is_link);
                }
                columns.push(column);
            }
            let pairs = |order: [usize; 2]| {
                sorted_set(cells.chunks(2).map(|row| order.map(|place| row[place])))
            };
            let [forth, back] = if arity == 2 && columns[0].is_link {
                [[0, 1], [1, 0]].map(pairs)
            } else {
                Default::default()
            };
            let two_way = forth.iter().filter(|pair| back.binary_search(pair).is_ok()).count();
            tables.push(Table {
                is_symmetric: two_way > 0 && two_way == forth.len(),
                is_two_way: 2 * two_way > forth.len(),
                predicate: *predicate,
                is_fluent: fluent[predicate.index()],
                columns,
                cells,
            });
        }
        let (mut goal_objects, mut goals) = (Vec::new(), vec![Vec::new(); task.objects]);
        for (number, goal) in task.goals.iter().enumerate() {
            let mut objects = Vec::new();
            visit_formula(&mut goal.clone(), &mut |object| objects.push(*object));
            monitor.spend(5 + objects.len())?;
            objects.iter().for_each(|&object| goals[object as usize].push(number));
            goal_objects.push(objects);
        }
        let mut named = Vec::from_iter(0..constants as ObjectId);
        visit_domain(&mut task.with_facts(Vec::new()), &mut |object| named.push(*object));
        let column = |mention: &Mention| mix((mention.table << 8 | mention.position) as u64);
        let hash =
            |parts: Vec<u64>| sorted_set(parts).into_iter().fold(0, |all, part| mix(all ^ part));
        let kinds =
            Vec::from_iter(mentions.iter().map(|own| hash(own.iter().map(column).collect())));
        let mut looks = Vec::new();
        for own in &mentions {
            monitor.spend(5 + own.len())?;
            let look = |m: &Mention| {
                tables[m.table]
                    .row(m.row)
                    .iter()
                    .fold(column(m), |all, &o| mix(all ^ kinds[o as usize]))
            };
            looks.push(hash(own.iter().map(look).collect()));
        }
        Ok(Self {
            task,
            constants,
            tables,
            mentions,
            goal_objects,
            goals,
            named: sorted_set(named),
            kinds,
            looks,
        })
    }

    /// An object's mentions, a column at a time.
    pub(super) fn columns(&self, object: ObjectId) -> impl Iterator<Item = &[Mention]> {
        let mut rest = &self.mentions[object as usize][..];
        std::iter::from_fn(move || {
            let first = rest.first()?;
            let end =
                rest.partition_point(|m| (m.table, m.position) == (first.table, first.position));
            rest.split_off(..end)
        })
    }

    /// Its mentions in one column.
    pub(super) fn column(&self, object: ObjectId, table: usize, position: usize) -> &[Mention] {
        let all = &self.mentions[object as usize];
        let place = |position| all.partition_point(|m| (m.table, m.position) < (table, position));
        &all[place(position)..place(position + 1)]
    }

    pub(super) fn row(&self, mention: &Mention) -> &'a [ObjectId] {
        self.tables[mention.table].row(mention.row)
    }

    /// The goals that are about an object, which is to say that they name it first.
    pub(super) fn own_goals(&self, object: ObjectId) -> impl Iterator<Item = usize> {
        let goals = self.goals[object as usize].iter().copied();
        goals.filter(move |&goal| self.goal_objects[goal][0] == object)
    }

    /// Whether it belongs to a map or an order that never changes.
    pub fn is_on_map(&self, object: ObjectId) -> bool {
        self.columns(object).any(|rows| {
            let table = &self.tables[rows[0].table];
            !table.is_fluent && table.columns[rows[0].position].is_link
        })
    }
}
