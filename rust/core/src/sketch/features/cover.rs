//! Counts the objects that a role relates to some member of a concept, without listing them.
//!
//! With thousands of balls in two rooms, `some(at, at-robby)` gains and loses thousands of members
//! whenever the robot moves. But a ball is in one room only, so their count moves by what each room
//! holds. Only an object with several successors is looked at by itself.

use fixedbitset::FixedBitSet;

use super::denotation::{Denotation, Element, grown};
use crate::support::{Monitor, Result, Shortcut, sorted_set};
use crate::task::ObjectId;

#[derive(Default)]
pub(super) struct Cover {
    count: u64,
    /// By source: its one successor. By target: how many sources have only that.
    only: Vec<Option<ObjectId>>,
    loads: Vec<u64>,
    /// The sources with several successors that count.
    covered: FixedBitSet,
}

impl Cover {
    /// The count, after these net toggles of the role and the concept.
    pub fn update(
        &mut self,
        (role, pairs): (&Denotation, &[Element]),
        (targets, members): (&Denotation, &[Element]),
        monitor: &Monitor,
    ) -> Result<u64> {
        let sources = || pairs.chunk_by(|a, b| a.0 == b.0).map(|run| run[0].0);
        let was_target =
            |object| targets.has(object) != members.binary_search(&(object, 0)).is_ok();
        sources().for_each(|source| self.withdraw(source, was_target));
        for &(target, _) in members {
            monitor.count_shortcut(Shortcut::CountedByTarget);
            let load = *grown(&mut self.loads, target, 0);
            self.count = if targets.has(target) { self.count + load } else { self.count - load };
        }
        sources().for_each(|source| self.enter(source, role, targets));
        let mut shared = Vec::new();
        for &(target, _) in members {
            let related = role.predecessors.of(target);
            if related.len() as u64 > self.loads[target as usize] {
                monitor.spend(related.len())?;
                shared.extend(related.iter().filter(|&&from| role.successors.of(from).len() > 1));
            }
        }
        for source in sorted_set(shared) {
            self.withdraw(source, was_target);
            self.enter(source, role, targets);
        }
        Ok(self.count)
    }

    fn withdraw(&mut self, source: ObjectId, was_target: impl Fn(ObjectId) -> bool) {
        self.covered.grow(source as usize + 1);
        let only = grown(&mut self.only, source, None).take();
        only.inspect(|&target| self.loads[target as usize] -= 1);
        self.count -= u64::from(only.map_or(self.covered[source as usize], was_target));
        self.covered.remove(source as usize);
    }

    fn enter(&mut self, source: ObjectId, role: &Denotation, targets: &Denotation) {
        let row = role.successors.of(source);
        let counts = row.iter().any(|&target| targets.has(target));
        self.count += u64::from(counts);
        if let [target] = *row {
            self.only[source as usize] = Some(target);
            *grown(&mut self.loads, target, 0) += 1;
        } else {
            self.covered.set(source as usize, counts);
        }
    }
}
