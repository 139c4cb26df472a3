//! Other tasks over the objects of a given one: with its goals dealt out anew, or with twins of
//! some of its objects. They look like their source, but need not have a plan.

use super::part::visit_formula;
use super::survey::{Mention, Survey};
use crate::support::Random;
use crate::task::definition::{LiftedAtom, ObjectId, Task};

impl Survey<'_> {
    /// So many percent of the objects give way in the goal to another one of their kind.
    pub fn retargeted(&self, share: usize, random: &mut Random) -> Task {
        let mut objects = Vec::from_iter(
            (0..self.task.objects).filter(|&o| !self.named.contains(&(o as ObjectId))),
        );
        objects.retain(|_| random.percent(share));
        objects.sort_by_key(|&object| self.kinds[object]);
        let mut new = Vec::from_iter(0..self.task.objects as ObjectId);
        for kind in objects.chunk_by(|&a, &b| self.kinds[a] == self.kinds[b]) {
            let mut others = kind.to_vec();
            random.shuffle(&mut others);
            kind.iter().zip(others).for_each(|(&old, other)| new[old] = other as ObjectId);
        }
        let mut task = self.task.clone();
        let replace = &mut |object: &mut ObjectId| *object = new[*object as usize];
        task.goals.iter_mut().for_each(|goal| visit_formula(goal, replace));
        task
    }

    /// Whether a second object could have this fact too. It cannot stand on a square that is marked
    /// as free once the first has left, and it cannot be the one place where a ferry is.
    fn can_share(&self, &Mention { table, position, .. }: &Mention) -> bool {
        let table = &self.tables[table];
        let mut others = (0..table.columns.len()).filter(|&other| other != position);
        if !table.is_fluent {
            return !table.has_links() && others.all(|other| table.columns[other].most_rows > 1);
        }
        let is_marked = |old: &LiftedAtom, new: &LiftedAtom| {
            let names = |place: usize| new.terms.contains(&old.terms[place]);
            old.predicate == table.predicate
                && (old.moved_position(new) == Some(position)
                    || !names(position) && others.clone().any(names))
        };
        let mut effects = self.task.schemas.iter().flat_map(|schema| &schema.effects);
        !table.has_links()
            && !effects
                .any(|e| e.deletes.iter().any(|old| e.adds.iter().any(|new| is_marked(old, new))))
    }

    /// The static properties of an object, as a hash that is the same in all tasks of a domain.
    pub fn type_of(&self, object: ObjectId) -> u64 {
        let tables = self.columns(object).map(|rows| &self.tables[rows[0].table]);
        let types = tables.filter(|table| !table.is_fluent && table.columns.len() == 1);
        types.fold(0, |all, table| all ^ crate::support::mix(table.predicate.0.into()))
    }

    /// With up to so many more objects, each of which has the facts and goals of a `wanted` one.
    pub fn with_twins(
        &self,
        count: usize,
        wanted: impl Fn(ObjectId) -> bool,
        random: &mut Random,
    ) -> Task {
        let can_have_twin = |&object: &ObjectId| {
            wanted(object)
                && !self.named.contains(&object)
                && self.columns(object).all(|rows| self.can_share(&rows[0]))
        };
        let originals = Vec::from_iter((0..self.task.objects as ObjectId).filter(can_have_twin));
        let mut task = self.task.clone();
        for _ in (0..count).filter(|_| !originals.is_empty()) {
            let (original, twin) =
                (originals[random.below(originals.len())], task.objects as ObjectId);
            let replaced = |object: ObjectId| if object == original { twin } else { object };
            task.objects += 1;
            for (predicate, cells) in &mut task.facts {
                let rows = cells.chunks(task.arities[predicate.index()].max(1));
                let own = rows.filter(|row| row.contains(&original)).flatten();
                cells.extend(Vec::from_iter(own.copied().map(replaced)));
            }
            for goal in self.own_goals(original) {
                let mut goal = self.task.goals[goal].clone();
                visit_formula(&mut goal, &mut |object| *object = replaced(*object));
                task.goals.push(goal);
            }
        }
        task
    }
}
