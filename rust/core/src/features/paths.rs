//! Breadth-first search over a role, and the distances and shortest paths that it gives.

use super::denotation::{Denotation, Output, Rows, grown};
use super::expression::{Distance, INFINITY};
use crate::monitor::{Monitor, Stop};
use crate::task::ObjectId;

#[derive(Default)]
pub(super) struct PathFinder {
    depths: Vec<u64>,
    /// The objects that the last search reached, in order.
    pub reached: Vec<ObjectId>,
}

impl PathFinder {
    fn depth(&self, object: ObjectId) -> u64 {
        self.depths.get(object as usize).copied().unwrap_or(INFINITY)
    }

    #[inline]
    fn reach(&mut self, object: ObjectId, depth: u64) {
        let known = grown(&mut self.depths, object, INFINITY);
        if *known == INFINITY {
            *known = depth;
            self.reached.push(object);
        }
    }

    /// The distance to the nearest target. It costs what it reaches.
    pub fn search(
        &mut self,
        sources: impl IntoIterator<Item = ObjectId>,
        edges: &Rows,
        is_target: impl Fn(ObjectId) -> bool,
        monitor: &Monitor,
    ) -> Result<u64, Stop> {
        for object in self.reached.drain(..) {
            self.depths[object as usize] = INFINITY;
        }
        sources.into_iter().for_each(|source| self.reach(source, 0));
        let mut next = 0;
        while let Some(&object) = self.reached.get(next) {
            let depth = self.depths[object as usize];
            if is_target(object) {
                return Ok(depth);
            }
            monitor.spend(1 + edges.of(object).len() / 4)?;
            edges.of(object).iter().for_each(|&other| self.reach(other, depth + 1));
            next += 1;
        }
        Ok(INFINITY)
    }

    fn between(
        &mut self,
        sources: &[ObjectId],
        edges: &Rows,
        targets: &[ObjectId],
        monitor: &Monitor,
    ) -> Result<u64, Stop> {
        if targets.is_empty() {
            return Ok(INFINITY);
        }
        let is_target = |object| targets.binary_search(&object).is_ok();
        self.search(sources.iter().copied(), edges, is_target, monitor)
    }

    pub fn distance(
        &mut self,
        kind: Distance,
        [from, along, to]: [&Denotation; 3],
        monitor: &Monitor,
    ) -> Result<u64, Stop> {
        let edges = &along.successors;
        match kind {
            Distance::Concept if to.value == 0 => Ok(INFINITY),
            Distance::Concept => {
                self.search(from.members(), edges, |object| to.has(object), monitor)
            }
            Distance::ConceptSum => {
                self.search(from.members(), edges, |_| false, monitor)?;
                Ok(to.members().map(|object| self.depth(object)).fold(0, u64::saturating_add))
            }
            Distance::Role => {
                from.successors.iter().try_fold(INFINITY, |least, (owner, sources)| {
                    Ok(least.min(self.between(sources, edges, to.successors.of(owner), monitor)?))
                })
            }
            Distance::RoleSum => from.elements().try_fold(0, |sum: u64, (owner, source)| {
                Ok(sum.saturating_add(self.between(
                    &[source],
                    edges,
                    to.successors.of(owner),
                    monitor,
                )?))
            }),
        }
    }

    /// Makes `output` the pairs of `role` that come one step nearer to `targets`.
    pub fn toward(
        &mut self,
        role: &Denotation,
        targets: &Denotation,
        output: &mut Output,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        self.search(targets.members(), &role.predecessors, |_| false, monitor)?;
        let is_step =
            |(from, to)| self.depth(from) != INFINITY && self.depth(to) < self.depth(from);
        let old: Vec<_> = output.denotation.elements().collect();
        for pair in old.into_iter().chain(role.elements()) {
            monitor.spend(1)?;
            output.set(pair, is_step(pair) && role.contains(pair));
        }
        Ok(())
    }
}
