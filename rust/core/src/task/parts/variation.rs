//! Tasks that are made from a given one: with its goals dealt out anew or crowded together, with
//! more varied attributes, or with twins of some of its objects. They look like their source, but
//! need not have a plan.

use super::part::visit_formula;
use super::survey::{Mention, Survey, Table};
use crate::support::{Random, sorted_set};
use crate::task::definition::{Formula, LiftedAtom, ObjectId, PredicateId, Task};

impl Survey<'_> {
    /// So many percent of the objects give way in the goal to another one of their kind.
    pub fn retargeted(&self, share: usize, random: &mut Random) -> Task {
        let objects = Vec::from_iter((0..self.task.objects).filter(|_| random.percent(share)));
        self.with_goals_for(objects, |kind| random.shuffle(kind))
    }

    /// The goals of one target, such as a depot, go to another. One that many facts name is the
    /// likelier to have room for them.
    pub fn crowded(&self, random: &mut Random) -> Task {
        let is_target = |&object: &usize| self.own_goals(object as ObjectId).next().is_none();
        self.with_goals_for((0..self.task.objects).filter(is_target).collect(), |kind| {
            let drawn = (0..2 * kind.len()).map(|_| kind[random.below(kind.len())]);
            let facts = |&object: &usize| self.columns(object as ObjectId).flatten().count();
            let roomy = drawn.max_by_key(facts).expect("some were drawn");
            kind[random.below(kind.len())] = roomy;
        })
    }

    /// `deal` gets the objects of one kind, and overwrites each with the one to take its place.
    fn with_goals_for(&self, mut objects: Vec<usize>, mut deal: impl FnMut(&mut [usize])) -> Task {
        objects.retain(|&object| !self.named.contains(&(object as ObjectId)));
        objects.sort_by_key(|&object| self.kinds[object]);
        let mut new = Vec::from_iter(0..self.task.objects as ObjectId);
        for kind in objects.chunk_by(|&a, &b| self.kinds[a] == self.kinds[b]) {
            let mut others = kind.to_vec();
            deal(&mut others);
            kind.iter().zip(others).for_each(|(&old, other)| new[old] = other as ObjectId);
        }
        let mut task = self.task.clone();
        let replace = &mut |object: &mut ObjectId| *object = new[*object as usize];
        task.goals.iter_mut().for_each(|goal| visit_formula(goal, replace));
        task
    }

    /// The predicates whose unchanging facts give several objects one and the same value, although
    /// there are others. All doors may be red, say, while the keys are of many colours.
    pub fn uniform_attributes(&self) -> Vec<PredicateId> {
        let is_uniform = |table: &&Table| {
            matches!(&table.columns[..], [_, values] if values.most_rows == table.len().max(2))
                && !table.is_fluent
                && self.peers(table.row(0)[1]).len() > 1
        };
        self.tables.iter().filter(is_uniform).map(|table| table.predicate).collect()
    }

    /// Whether the facts of a binary predicate have several values.
    pub fn has_varied(&self, attribute: PredicateId) -> bool {
        let table = self.tables.iter().find(|table| table.predicate == attribute);
        table.is_some_and(|table| table.columns[1].most_rows < table.len())
    }

    /// With a value that is drawn by chance in each fact of a predicate, if that is uniform here.
    pub fn diversified(&self, attribute: PredicateId, random: &mut Random) -> Task {
        let mut task = self.task.clone();
        let is_uniform = self.uniform_attributes().contains(&attribute);
        for (_, cells) in task.facts.iter_mut().filter(|each| is_uniform && each.0 == attribute) {
            let values = self.peers(cells[1]);
            cells.chunks_mut(2).for_each(|row| row[1] = values[random.below(values.len())]);
        }
        task
    }

    /// The objects of its type that stand where it does in some relation, with itself.
    fn peers(&self, object: ObjectId) -> Vec<ObjectId> {
        let places =
            self.columns(object).map(|rows| (&self.tables[rows[0].table], rows[0].position));
        let beside = places
            .filter(|(table, _)| table.columns.len() > 1)
            .flat_map(|(table, position)| table.columns[position].objects.ones());
        let has_its_type = |&peer: &ObjectId| self.type_of(peer) == self.type_of(object);
        sorted_set(beside.map(|peer| peer as ObjectId).filter(has_its_type))
    }

    /// Whether a second object could have this fact too. It cannot stand on a square that is marked
    /// as free once the first has left, and it cannot be the one place where a ferry is.
    fn can_share(&self, &Mention { table, position, row }: &Mention) -> bool {
        let table = &self.tables[table];
        if table.is_chain() {
            return self.is_inside_chain(table.row(row)[position]);
        }
        let mut others = (0..table.columns.len()).filter(|&other| other != position);
        if !table.is_fluent {
            return table.is_two_way
                || !table.has_links() && others.all(|other| table.columns[other].most_rows > 1);
        }
        let is_marked = |old: &LiftedAtom, new: &LiftedAtom| {
            let names = |place: usize| new.terms.contains(&old.terms[place]);
            old.predicate == table.predicate
                && ((old.moved_position(new) == Some(position)
                    && (table.columns.len() > 1 || table.len() == 1))
                    || !names(position) && others.clone().any(names))
        };
        let mut effects = self.task.schemas.iter().flat_map(|schema| &schema.effects);
        !table.has_links()
            && !effects
                .any(|e| e.deletes.iter().any(|old| e.adds.iter().any(|new| is_marked(old, new))))
    }

    /// Whether it has a neighbour on each side in one chain, at the start and in any goal for that.
    pub fn is_inside_chain(&self, object: ObjectId) -> bool {
        let tables = self.columns(object).map(|rows| &self.tables[rows[0].table]);
        let chains =
            Vec::from_iter(tables.filter(|table| table.is_chain()).map(|table| table.predicate));
        let goals = self.goals[object as usize]
            .iter()
            .filter(|&&goal| self.is_link(&self.task.goals[goal]));
        matches!(chains[..], [before, after] if before == after) && matches!(goals.count(), 0 | 2)
    }

    fn is_chain(&self, predicate: PredicateId) -> bool {
        self.tables.iter().any(|table| table.predicate == predicate && table.is_chain())
    }

    fn is_link(&self, goal: &Formula) -> bool {
        matches!(goal, Formula::Atom(atom) if self.is_chain(atom.predicate))
    }

    /// The static properties of an object, as a hash that is the same in all tasks of a domain.
    pub fn type_of(&self, object: ObjectId) -> u64 {
        let tables = self.columns(object).map(|rows| &self.tables[rows[0].table]);
        let types = tables.filter(|table| !table.is_fluent && table.columns.len() == 1);
        types.fold(0, |all, table| all ^ crate::support::mix(table.predicate.0.into()))
    }

    /// The objects all of whose facts a second one could have too.
    pub fn twinnable(&self) -> Vec<ObjectId> {
        let can_have_twin = |object: &ObjectId| {
            !self.named.contains(object)
                && self.columns(*object).all(|rows| self.can_share(&rows[0]))
        };
        (0..self.task.objects as ObjectId).filter(can_have_twin).collect()
    }

    /// With so many more objects, each of which has the facts and goals of one of the `originals`.
    /// In a chain it comes right after that one. On a map it extends a blind alley from there.
    pub fn with_twins(&self, count: usize, originals: &[ObjectId], random: &mut Random) -> Task {
        let (mut task, mut ends) =
            (self.task.clone(), Vec::from_iter(0..self.task.objects as ObjectId));
        for _ in 0..count {
            let (original, twin) =
                (originals[random.below(originals.len())], task.objects as ObjectId);
            let replaced = |object: ObjectId| if object == original { twin } else { object };
            task.objects += 1;
            let end = std::mem::replace(&mut ends[original as usize], twin);
            for (predicate, cells) in &mut task.facts {
                if self.is_chain(*predicate) {
                    if let Some(link) = cells.chunks_mut(2).find(|link| link[0] == original) {
                        let next = std::mem::replace(&mut link[1], twin);
                        cells.extend([twin, next]);
                    }
                    continue;
                }
                if self.tables.iter().any(|t| t.predicate == *predicate && t.is_two_way) {
                    if cells.contains(&original) {
                        cells.extend([end, twin, twin, end]);
                    }
                    continue;
                }
                let rows = cells.chunks(task.arities[predicate.index()].max(1));
                let own = rows.filter(|row| row.contains(&original)).flatten();
                cells.extend(Vec::from_iter(own.copied().map(replaced)));
            }
            for goal in self.own_goals(original) {
                let mut copy = task.goals[goal].clone();
                visit_formula(&mut copy, &mut |object| *object = replaced(*object));
                if self.is_link(&copy) {
                    let shorten = &mut |object: &mut ObjectId| {
                        if *object != original {
                            *object = twin
                        }
                    };
                    visit_formula(&mut task.goals[goal], shorten);
                }
                task.goals.push(copy);
            }
        }
        task
    }
}
