//! Keeps up the set of objects from which a role leads to a concept.
//!
//! Each member remembers its next step on some path there, so the members form a forest. When an
//! edge or a target goes, only the tree that hung from it is removed. Then those objects, and the
//! ones beside a new edge or target, try to join again. A target that has only moved, like a robot,
//! keeps its tree by a path to where it is now.

use std::iter::successors;

use super::denotation::{Denotation, Element, Output, grown};
use super::paths::PathFinder;
use crate::sketch::expression::INFINITY;
use crate::support::Result;
use crate::task::ObjectId;

const OUTSIDE: ObjectId = ObjectId::MAX;
const TARGET: ObjectId = ObjectId::MAX - 1;

#[derive(Default)]
pub(super) struct Forest {
    next_step: Vec<ObjectId>,
    pending: Vec<ObjectId>,
}

impl Forest {
    /// Changes an object's next step if it is `old`, and queues the object if so.
    fn redirect(&mut self, object: ObjectId, old: ObjectId, new: ObjectId, output: &mut Output) {
        let step = grown(&mut self.next_step, object, OUTSIDE);
        if *step == old {
            *step = new;
            output.toggle((object, 0));
            self.pending.push(object);
        }
    }

    pub fn update(
        &mut self,
        (role, changed_edges): (&Denotation, &[Element]),
        (targets, changed_targets): (&Denotation, &[Element]),
        output: &mut Output,
        paths: &mut PathFinder,
    ) -> Result<()> {
        if let &[(a, _), (b, _)] = changed_targets
            && targets.has(a) != targets.has(b)
        {
            let (old, new) = if targets.has(b) { (a, b) } else { (b, a) };
            self.follow_target(old, new, role, output, paths)?;
        }
        for &(from, to) in changed_edges {
            self.redirect(from, to, OUTSIDE, output);
        }
        for &(object, _) in changed_targets {
            if !targets.has(object) {
                self.redirect(object, TARGET, OUTSIDE, output);
            }
        }
        while let Some(removed) = self.pending.pop() {
            paths.monitor.spend(1 + role.predecessors.of(removed).len())?;
            for &before in role.predecessors.of(removed) {
                self.redirect(before, removed, OUTSIDE, output);
            }
        }

        let removed = output.toggles.len();
        let changed = changed_edges.iter().chain(changed_targets);
        for place in 0..removed {
            self.join(output.toggles[place].0, [role, targets], output);
        }
        for &(object, _) in changed {
            self.join(object, [role, targets], output);
        }
        while let Some(joined) = self.pending.pop() {
            paths.monitor.spend(1 + role.predecessors.of(joined).len())?;
            for &before in role.predecessors.of(joined) {
                self.redirect(before, OUTSIDE, joined, output);
            }
        }
        Ok(())
    }

    /// Hangs the tree of `old` from `new`, if a path of members leads there.
    fn follow_target(
        &mut self,
        old: ObjectId,
        new: ObjectId,
        role: &Denotation,
        output: &Output,
        paths: &mut PathFinder,
    ) -> Result<()> {
        let is_member = |object| output.denotation.has(object);
        if self.next_step[old as usize] != TARGET
            || !is_member(new)
            || paths.nearest([old], &role.successors, |object| object == new, INFINITY)? == INFINITY
        {
            return Ok(());
        }
        let back = successors(Some(new), |&object| paths.previous(object, &role.predecessors));
        if back.clone().all(is_member) {
            back.fold(TARGET, |next, object| {
                self.next_step[object as usize] = next;
                object
            });
        }
        Ok(())
    }

    fn join(&mut self, object: ObjectId, [role, targets]: [&Denotation; 2], output: &mut Output) {
        if output.denotation.has(object) {
            return;
        }
        let mut steps = role.successors.of(object).iter().copied();
        let step = targets.has(object).then_some(TARGET);
        if let Some(step) = step.or_else(|| steps.find(|&next| output.denotation.has(next))) {
            self.redirect(object, OUTSIDE, step, output);
        }
    }
}
