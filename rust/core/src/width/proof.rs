//! A bounded search through all states, for the proofs that IW cannot give.

use super::breadth_first::{BreadthFirst, Successor};
use super::novelty::UNBOUNDED;
use super::options::Options;
use crate::support::{Result, Stop};
use crate::task::{Demand, Node, StateModel};

/// A long run earns a longer proof, up to so many successors. They take about a second.
const MOST_EARNED: u64 = 1_000_000;

/// Whether a goal can be reached from `start`, if the options' effort tells.
pub(super) fn is_solvable<'m>(
    start: &Node,
    options: Options,
    model: &mut impl StateModel<'m>,
) -> Result<Option<bool>> {
    let (monitor, Some(effort)) = (model.monitor(), options.proof_effort) else { return Ok(None) };
    let mut effort = effort.saturating_add(monitor.generated.get().min(MOST_EARNED) as usize);
    let (mut search, mut has_goal) = (BreadthFirst::new(start, (), UNBOUNDED)?, false);
    let mut visit = |Successor { parent, step, is_novel, .. }: Successor<()>| {
        has_goal |= step.unmet_goals == 0;
        effort = effort.saturating_sub(1 + parent.flips.len() / 32);
        if has_goal || effort == 0 { Err(Stop::OutOfWork) } else { Ok(is_novel.then_some(())) }
    };
    let is_exhausted = monitor.within(usize::MAX, || {
        while search.expand(Demand::NewStates, model, &mut visit)?.is_some() {}
        Ok(())
    })?;
    Ok((has_goal || is_exhausted.is_some()).then_some(has_goal))
}
