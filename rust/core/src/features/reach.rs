//! Keeps up the set of objects from which a role leads to a concept.
//!
//! Each member remembers its next step on some path there, so the members form a forest. When an
//! edge or a target goes, only the tree that hung from it is removed. Then those objects, and the
//! ones beside a new edge or target, try to join again.

use super::denotation::{Denotation, Element, Output, grown};
use crate::monitor::{Monitor, Stop};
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
    #[inline]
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
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        for &(from, to) in changed_edges {
            self.redirect(from, to, OUTSIDE, output);
        }
        for &(object, _) in changed_targets {
            self.redirect(object, TARGET, OUTSIDE, output);
        }
        while let Some(removed) = self.pending.pop() {
            monitor.spend(1 + role.predecessors.of(removed).len())?;
            for &before in role.predecessors.of(removed) {
                self.redirect(before, removed, OUTSIDE, output);
            }
        }

        let removed = output.toggles.len();
        let changed = changed_edges.iter().chain(changed_targets);
        for place in 0..removed {
            self.try_to_join(output.toggles[place].0, role, targets, output);
        }
        for &(object, _) in changed {
            self.try_to_join(object, role, targets, output);
        }
        while let Some(joined) = self.pending.pop() {
            monitor.spend(1 + role.predecessors.of(joined).len())?;
            for &before in role.predecessors.of(joined) {
                self.redirect(before, OUTSIDE, joined, output);
            }
        }
        Ok(())
    }

    fn try_to_join(
        &mut self,
        object: ObjectId,
        role: &Denotation,
        targets: &Denotation,
        output: &mut Output,
    ) {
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
