//! Breadth-first search over a role, and the distances and shortest paths that it gives.

use super::denotation::{Denotation, Output, Rows, grown};
use crate::sketch::expression::{Distance, INFINITY};
use crate::support::{Monitor, Result};
use crate::task::ObjectId;

pub(super) struct PathFinder<'a> {
    pub monitor: &'a Monitor<'a>,
    depths: Vec<u64>,
    /// The objects that the last search reached, in order.
    pub reached: Vec<ObjectId>,
}

/// The distance to a concept, for a start that moves while the role and the concept stay, as a
/// robot does on its way. Once the searches have cost as much as one through the whole role, it
/// does that one, backward, and from then on only looks the distance up.
#[derive(Default)]
pub(super) struct DistanceField {
    /// Each object's distance. It is empty until it has paid to compute them.
    depths: Vec<u64>,
    /// How many objects the searches have reached since the role or the concept changed.
    reached: usize,
}

impl DistanceField {
    pub fn forget(&mut self) {
        self.depths.clear();
        self.reached = 0;
    }

    pub fn distance(
        &mut self,
        [from, along, to]: [&Denotation; 3],
        paths: &mut PathFinder,
    ) -> Result<u64> {
        if self.depths.is_empty() {
            if self.reached <= along.value as usize / 2 || to.value == 0 {
                let distance = paths.distance(Distance::Concept, [from, along, to])?;
                self.reached += paths.reached.len();
                return Ok(distance);
            }
            paths.flood(to.members(), &along.predecessors)?;
            paths.monitor.spend(paths.depths.len() / 16)?;
            self.depths.clone_from(&paths.depths);
        }
        paths.monitor.spend(from.value as usize)?;
        let depths = from.members().filter_map(|object| self.depths.get(object as usize));
        Ok(depths.copied().min().unwrap_or(INFINITY))
    }
}

impl<'a> PathFinder<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        Self { monitor, depths: Vec::new(), reached: Vec::new() }
    }

    fn depth(&self, object: ObjectId) -> u64 {
        self.depths.get(object as usize).copied().unwrap_or(INFINITY)
    }

    /// Tells whether the object is new.
    fn reach(&mut self, object: ObjectId, depth: u64) -> bool {
        let known = grown(&mut self.depths, object, INFINITY);
        let is_new = *known == INFINITY;
        if is_new {
            *known = depth;
            self.reached.push(object);
        }
        is_new
    }

    /// The distance to the nearest target if that is less than `bound`, and else `bound`. It costs
    /// what it reaches. A target that it finds is the last of `reached`.
    pub fn nearest(
        &mut self,
        sources: impl IntoIterator<Item = ObjectId>,
        edges: &Rows,
        is_target: impl Fn(ObjectId) -> bool,
        bound: u64,
    ) -> Result<u64> {
        for object in self.reached.drain(..) {
            self.depths[object as usize] = INFINITY;
        }
        if sources.into_iter().any(|source| self.reach(source, 0) && is_target(source)) {
            return Ok(0);
        }
        let mut next = 0;
        while let Some(&object) = self.reached.get(next)
            && let depth = self.depths[object as usize] + 1
            && depth < bound
        {
            self.monitor.spend(1 + edges.of(object).len() / 4)?;
            if edges.of(object).iter().any(|&other| self.reach(other, depth) && is_target(other)) {
                return Ok(depth);
            }
            next += 1;
        }
        Ok(bound)
    }

    pub fn flood(
        &mut self,
        sources: impl IntoIterator<Item = ObjectId>,
        edges: &Rows,
    ) -> Result<()> {
        self.nearest(sources, edges, |_| false, INFINITY).map(drop)
    }

    /// The object before this one on a shortest path of the last search, whose edges are given
    /// reversed.
    pub fn previous(&self, object: ObjectId, reversed_edges: &Rows) -> Option<ObjectId> {
        let mut before = reversed_edges.of(object).iter().copied();
        before.find(|&other| self.depth(other) < self.depth(object))
    }

    fn between(
        &mut self,
        sources: &[ObjectId],
        edges: &Rows,
        targets: &[ObjectId],
        bound: u64,
    ) -> Result<u64> {
        if targets.is_empty() {
            return Ok(bound);
        }
        let is_target = |object| targets.binary_search(&object).is_ok();
        self.nearest(sources.iter().copied(), edges, is_target, bound)
    }

    pub fn distance(&mut self, kind: Distance, [from, along, to]: [&Denotation; 3]) -> Result<u64> {
        let edges = &along.successors;
        match kind {
            Distance::Concept if to.value == 0 => Ok(INFINITY),
            Distance::Concept => {
                self.nearest(from.members(), edges, |object| to.has(object), INFINITY)
            }
            Distance::ConceptSum => {
                self.flood(from.members(), edges)?;
                Ok(to.members().map(|object| self.depth(object)).fold(0, u64::saturating_add))
            }
            Distance::Role => {
                from.successors.iter().try_fold(INFINITY, |least, (owner, sources)| {
                    self.between(sources, edges, to.successors.of(owner), least)
                })
            }
            Distance::RoleSum => from.elements().try_fold(0, |sum: u64, (owner, source)| {
                let own = self.between(&[source], edges, to.successors.of(owner), INFINITY)?;
                Ok(sum.saturating_add(own))
            }),
        }
    }

    /// Makes `output` the pairs of `role` that come one step nearer to `targets`.
    pub fn toward(
        &mut self,
        role: &Denotation,
        targets: &Denotation,
        output: &mut Output,
    ) -> Result<()> {
        self.flood(targets.members(), &role.predecessors)?;
        let is_step =
            |(from, to)| self.depth(from) != INFINITY && self.depth(to) < self.depth(from);
        let old: Vec<_> = output.denotation.elements().collect();
        for pair in old.into_iter().chain(role.elements()) {
            self.monitor.spend(1)?;
            output.set(pair, is_step(pair) && role.contains(pair));
        }
        Ok(())
    }
}
