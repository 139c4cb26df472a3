//! The state as tables that joins can look things up in.
//!
//! An index lists the atoms that hold *at the root*, grouped by some of their arguments. It
//! changes only when the root does. A join in another node skips the rows that are false there,
//! and also reads the few atoms that the node has added, so entering a node updates no index.

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::support::{Monitor, Result};
use crate::task::{AtomId, ObjectId, PredicateId, State, Task, Tuple, TupleMap};

/// The objects that a variable can take.
pub(crate) type Range = Rc<FixedBitSet>;

pub(crate) struct Index {
    key_positions: Vec<usize>,
    groups: TupleMap,
    /// For each group, rows of an atom and then its arguments, in order of the arguments.
    rows: Vec<Vec<u32>>,
}

impl Index {
    pub fn rows(&self, key: impl Tuple) -> &[u32] {
        self.groups.get(key).map_or(&[], |group| &self.rows[group as usize])
    }

    fn group_of(&mut self, arguments: &[ObjectId]) -> &mut Vec<u32> {
        let key = self.key_positions.iter().map(|&position| arguments[position]);
        let group = self.groups.get(key.clone()).unwrap_or_else(|| {
            self.groups.insert(key, self.rows.len() as u32);
            self.rows.push(Vec::new());
            self.rows.len() as u32 - 1
        });
        &mut self.rows[group as usize]
    }

    /// Adds the atom's row at the end of its group.
    fn append(&mut self, atom: AtomId, arguments: &[ObjectId]) {
        let rows = self.group_of(arguments);
        // Room for a few rows at once saves most groups from ever growing.
        rows.reserve(if rows.is_empty() { 4 * (1 + arguments.len()) } else { 0 });
        rows.extend([atom.0].iter().chain(arguments));
    }

    /// Adds the atom's row, or removes it if it is there.
    fn toggle(&mut self, atom: AtomId, arguments: &[ObjectId]) {
        let rows = self.group_of(arguments);
        let stride = arguments.len() + 1;
        let (mut low, mut high) = (0, rows.len() / stride);
        while low < high {
            let middle = (low + high) / 2;
            if &rows[middle * stride + 1..(middle + 1) * stride] < arguments {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        let start = low * stride;
        if rows.get(start) == Some(&atom.0) {
            rows.drain(start..start + stride);
        } else {
            rows.push(atom.0);
            rows.extend_from_slice(arguments);
            rows[start..].rotate_right(stride);
        }
    }
}

struct Table {
    arity: usize,
    indexes: Vec<usize>,
    /// The size, and the distinct objects at each position, when joins were last ordered.
    profile: Option<(usize, Vec<usize>)>,
}

pub(crate) struct Database<'a> {
    /// That of the search or the grounding that it serves. All joins report their work there.
    pub monitor: &'a Monitor<'a>,
    pub state: State,
    pub indexes: Vec<Index>,
    /// Goes up when a table has outgrown the estimates that joins were ordered with.
    pub epoch: u32,
    objects: usize,
    tables: Vec<Table>,
    ranges: FxHashMap<Vec<(PredicateId, bool)>, Range>,
}

impl<'a> Database<'a> {
    pub fn new(task: &Task, monitor: &'a Monitor) -> Result<Self> {
        let mut state = State::default();
        state.universe = Some(task.universe);
        let (fluent, needed_false) = (task.fluent_predicates(), task.predicates_needed_false());
        for (predicate, &arity) in task.arities.iter().enumerate() {
            let numbers = TupleMap::new(task.objects, arity);
            state.declare(numbers, fluent[predicate], needed_false[predicate]);
            monitor.spend(100)?;
        }
        for (predicate, arguments) in &task.facts {
            match task.arities[predicate.index()] {
                0 => state.assert_initially(*predicate, &[]),
                arity => {
                    for fact in arguments.chunks_exact(arity) {
                        state.assert_initially(*predicate, fact);
                        monitor.spend(arity)?;
                    }
                }
            }
        }
        let table = |&arity| Table { arity, indexes: Vec::new(), profile: None };
        let (tables, ranges) = (task.arities.iter().map(table).collect(), FxHashMap::default());
        Ok(Self {
            monitor,
            tables,
            state,
            indexes: Vec::new(),
            epoch: 0,
            objects: task.objects,
            ranges,
        })
    }

    /// The objects of which these static unary predicates are true, or false, as given.
    pub fn range(&mut self, mut tests: Vec<(PredicateId, bool)>) -> Range {
        tests.sort_unstable();
        let range = self.ranges.entry(tests).or_insert_with_key(|tests| {
            let passes = |&object: &usize| {
                tests.iter().all(|&(predicate, positive)| {
                    let atom = self.state.find(predicate, [object as ObjectId].into_iter());
                    atom.is_some_and(|atom| self.state.holds_at_root(atom)) == positive
                })
            };
            Rc::new((0..self.objects).filter(passes).collect())
        });
        Rc::clone(range)
    }

    /// The number of the index that groups a predicate's atoms by these positions.
    pub fn index(&mut self, predicate: PredicateId, key_positions: &[usize]) -> usize {
        let table = &mut self.tables[predicate.index()];
        let mut known = table.indexes.iter().copied();
        if let Some(index) = known.find(|&i| self.indexes[i].key_positions == key_positions) {
            return index;
        }
        let mut index = Index {
            key_positions: key_positions.to_vec(),
            groups: TupleMap::new(self.objects, key_positions.len()),
            rows: Vec::new(),
        };
        let atoms = self.state.root_atoms_of(predicate);
        let mut rows: Vec<_> = atoms.map(|atom| (self.state.arguments(atom), atom)).collect();
        rows.sort_by_key(|row| row.0);
        for (arguments, atom) in rows {
            index.append(atom, arguments);
        }
        table.indexes.push(self.indexes.len());
        self.indexes.push(index);
        self.indexes.len() - 1
    }

    /// About how many atoms agree with given objects at these positions.
    pub fn estimate(&mut self, predicate: PredicateId, key_positions: &[usize]) -> f64 {
        let table = &mut self.tables[predicate.index()];
        let (size, distinct) = table.profile.get_or_insert_with(|| {
            let distinct_at = |position: usize| {
                let mut objects = FixedBitSet::with_capacity(self.objects);
                for atom in self.state.root_atoms_of(predicate) {
                    objects.insert(self.state.arguments(atom)[position] as usize);
                }
                objects.count_ones(..)
            };
            let size = self.state.root_atoms_of(predicate).count();
            (size, (0..table.arity).map(distinct_at).collect())
        });
        let groups: f64 = key_positions.iter().map(|&p| distinct[p].max(1) as f64).product();
        (*size as f64).max(0.5) / groups
    }

    pub fn arity(&self, predicate: PredicateId) -> usize {
        self.tables[predicate.index()].arity
    }

    /// Adds a fluent predicate that the task does not have.
    pub fn declare(&mut self, arity: usize) -> PredicateId {
        self.state.declare(TupleMap::new(self.objects, arity), true, false);
        self.tables.push(Table { arity, indexes: Vec::new(), profile: None });
        PredicateId(self.tables.len() as u32 - 1)
    }

    pub fn commit(&mut self, flips: &[AtomId]) {
        self.state.commit(flips);
        for &atom in flips {
            self.update_table(atom, Index::toggle);
        }
    }

    /// Makes a false atom true at the root, in constant time. Its rows go at the end, so from now
    /// on a join finds some witness and not the least, and no atom may be made false again.
    pub fn append(&mut self, atom: AtomId) {
        self.state.commit(&[atom]);
        self.update_table(atom, Index::append);
    }

    fn update_table(&mut self, atom: AtomId, update: impl Fn(&mut Index, AtomId, &[ObjectId])) {
        let table = &mut self.tables[self.state.predicate(atom).index()];
        for &index in &table.indexes {
            update(&mut self.indexes[index], atom, self.state.arguments(atom));
        }
        let size = self.state.size(self.state.predicate(atom));
        if table.profile.take_if(|(before, _)| size > 3 * *before + 8).is_some() {
            self.epoch += 1;
        }
    }
}
