//! A quick look for a subgoal within two steps, which comes before IW(1) once a root was crowded.
//!
//! A ferry with 5,000 ports to sail to has 5,000 successors. If every subproblem went through them
//! from the first, a plan would take time in the square of its length. So the glance takes the
//! successors [in turn](Scan::InTurn), the likeliest first, and builds only a few children.
//!
//! ```text
//! glance(root):
//!     if a successor of the root, taken in turn, is a subgoal: return the path to it
//!     for each of the first few novel children, taken in turn:
//!         if an action that the child enables leads to a subgoal: return the path to it
//! ```
//!
//! A child can enable a crowd too: dropping a ball lets the robot pick any of thousands. Of those
//! actions only the likeliest few are tried.
//!
//! What it finds is a closest subgoal, since it tries two steps only when one step cannot do. If it
//! finds nothing, IW(1) runs as if there had been no glance.

use super::expansion::Expander;
use super::{Solution, Subproblem};
use crate::model::{Scan, StateModel};
use crate::monitor::Stop;
use crate::novelty::LiteralTable;

/// The glance builds at most this many times as many children as make a schema crowded.
pub(crate) const CHILDREN_PER_CROWD: usize = 4;

pub(super) fn glance(
    width: usize,
    problem: &mut Subproblem<impl StateModel>,
    novelty: &mut LiteralTable,
    expander: &mut Expander,
) -> Result<Option<Solution>, Stop> {
    let crowd = problem.options.crowded_schema.max(1);
    if !problem.model.prepare_glance(&problem.root, crowd, problem.monitor)? {
        return Ok(None);
    }
    let root = expander.restart(&problem.root, None)?;
    let solution = expander.subgoal_after(root, 0, Scan::InTurn, novelty, problem)?;
    if solution.is_some() || width == 0 {
        return Ok(solution);
    }
    // One of the very first children mostly does, so the others are built only if none has.
    let mut tested = 0;
    for most in [crowd.div_ceil(8), crowd.saturating_mul(CHILDREN_PER_CROWD)] {
        expander.restart(&problem.root, None)?;
        let root = expander.queue.pop().expect("the root was just pushed");
        let children =
            expander.push_novel_children(&root, 1, Some(most), novelty.cleared(), problem)?;
        for child in children.skip(tested) {
            if let Some(found) =
                expander.subgoal_after(child, 1, Scan::Enabled, novelty, problem)?
            {
                return Ok(Some(found));
            }
        }
        tested = most;
    }
    Ok(None)
}
