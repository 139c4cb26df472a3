//! The states that SIW_R has passed through. The last is the model's root.

use rustc_hash::FxHashMap;

use super::outcome::Segment;
use crate::features::Evaluator;
use crate::iw::Solution;
use crate::model::{Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::rules::Sketch;
use crate::state::{AtomId, cancel_pairs};

#[derive(Default)]
pub(super) struct Trajectory {
    pub initial_values: Option<Vec<u64>>,
    pub segments: Vec<Segment>,
    pub unmet_goals: u32,
    /// The flips of all segments.
    flips: Vec<AtomId>,
    fingerprint: u128,
    /// The segment that starts in each earlier state. An external feature can tell apart states
    /// with the same atoms, so the values are part of the key.
    starts: FxHashMap<(u128, Vec<u64>), usize>,
    /// The nodes expanded and generated before the present subproblem.
    effort: (u64, u64),
    /// The least that each feature, and last the goal count, has been.
    records: Vec<u64>,
    /// The count of work when one of them last fell.
    work_at_record: usize,
}

impl Trajectory {
    pub fn start(
        &mut self,
        model: &impl StateModel,
        evaluator: &mut Evaluator,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        self.unmet_goals = model.initial_unmet_goals();
        self.initial_values = Some(evaluator.values(&self.root(), model.state(), monitor)?);
        self.effort = (monitor.expanded(), monitor.generated());
        self.records = vec![u64::MAX; self.values().len() + 1];
        self.update_records(monitor);
        Ok(())
    }

    fn update_records(&mut self, monitor: &Monitor) {
        let mut records = std::mem::take(&mut self.records);
        let values = self.values().iter().copied().chain([self.unmet_goals.into()]);
        let fallen = records.iter_mut().zip(values).filter(|(record, value)| value < record);
        if fallen.map(|(record, value)| *record = value).count() > 0 {
            self.work_at_record = monitor.work();
        }
        self.records = records;
    }

    pub fn work_since_progress(&self, monitor: &Monitor) -> usize {
        monitor.work() - self.work_at_record
    }

    /// The last state.
    pub fn root(&self) -> Node<'_> {
        let last_action = self.segments.last().and_then(|segment| segment.actions.last());
        Node::new(&[], last_action.map_or(&[], Vec::as_slice), self.unmet_goals)
    }

    /// The feature values there.
    pub fn values(&self) -> &[u64] {
        let latest = self.segments.last().map(|segment| &segment.values);
        latest.or(self.initial_values.as_ref()).map_or(&[], Vec::as_slice)
    }

    /// The flips that lead from the last state back to the initial one.
    pub fn flips_to_start(&self) -> Vec<AtomId> {
        let mut flips = self.flips.clone();
        cancel_pairs(&mut flips);
        flips
    }

    /// Notes the last state, and gives the earlier segment that started there, if one did.
    pub fn revisit(&mut self) -> Option<usize> {
        self.starts.insert((self.fingerprint, self.values().to_vec()), self.segments.len())
    }

    /// Goes on to the subgoal, which becomes the root of the model and of the evaluator.
    pub fn advance(
        &mut self,
        Solution { actions, flips, unmet_goals, width }: Solution,
        sketch: &Sketch,
        model: &mut impl StateModel,
        evaluator: &mut Evaluator,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let subgoal = Node::new(&flips, &actions[actions.len() - 1], unmet_goals);
        let values = evaluator.values(&subgoal, model.state(), monitor)?;
        evaluator.commit();
        model.commit(&flips, &actions)?;
        self.unmet_goals = unmet_goals;
        self.fingerprint =
            flips.iter().fold(self.fingerprint, |all, &atom| all ^ atom.wide_fingerprint());
        self.flips.extend(flips);
        let before = std::mem::replace(&mut self.effort, (monitor.expanded(), monitor.generated()));
        self.segments.push(Segment {
            rule: sketch.satisfied_rule(self.values(), &values),
            width,
            actions,
            values,
            expanded: self.effort.0 - before.0,
            generated: self.effort.1 - before.1,
        });
        self.update_records(monitor);
        Ok(())
    }
}
