//! IW(k), a breadth-first search that prunes the states that are not novel, and IW, which tries
//! one k after another.
//!
//! Source: Lipovetzky and Geffner, *Width and Serialization of Classical Planning Problems*,
//! ECAI 2012, as the SIW_R paper restates it under "Planning and Width".
//!
//! ```text
//! IW(root):
//!     for k = 0, 1, 2, ...:
//!         if IW(k, root) finds a subgoal: return the path to it
//!
//! IW(k, root):
//!     if a successor of the root is a subgoal: return the path to it
//!     queue = [root]
//!     while k > 0 and the queue is not empty:
//!         node = pop the queue
//!         for each child of node that makes a tuple of at most k literals true for the first time:
//!             push child
//!             if a successor of child is a subgoal: return the path to it
//! ```
//!
//! A successor is tested for being a subgoal whether or not it is novel. The textbook does that
//! when its parent is popped. Here it happens as soon as the parent is pushed, which finds the same
//! subgoal, since nodes are popped in the order in which they were pushed. But the search ends a
//! whole layer earlier, and the last layer is the largest.
//!
//! Testing every successor is dear when many things can move: with n trucks IW(1) keeps n nodes, and
//! each has n successors. So if the root has a crowd of novel children, IW(1) first tests only the
//! successors that are novel, as the authors' planner always does. If the subproblem has width 1,
//! a closest subgoal is among those. If none is a subgoal, it searches again and tests them all.
//! And once a schema has had a crowd of applicable actions, a [`glance`] comes before all that.
//!
//! Once a small task has needed IW(2), the same searches run on its [`crate::packed`] form.

mod audit;
mod expansion;
pub(crate) mod glance;
mod queue;

use expansion::Expander;
use glance::glance;

use crate::model::{ActionLabel, Node, Scan, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::novelty::{LiteralTable, NoveltyTable, PairTable, TupleTable};
use crate::packed::{Answer, PackedSearch};
use crate::siw_r::Options;
use crate::state::AtomId;
use crate::state_space::StateSpace;
use crate::subgoals::Subgoals;

/// One subproblem: from the model's root to the goal or to one of `subgoals`.
pub(crate) struct Subproblem<'a, 'e, 'm, M> {
    pub model: &'a mut M,
    pub root: Node<'a>,
    pub subgoals: Subgoals<'a, 'e>,
    pub options: Options,
    pub monitor: &'a Monitor<'m>,
}

/// A path from the root to a subgoal.
pub(crate) struct Solution {
    pub actions: Vec<ActionLabel>,
    pub flips: Vec<AtomId>,
    pub unmet_goals: u32,
    /// The k of the IW(k) that found it. One step has width 0.
    pub width: usize,
}

/// The memory of the searches, which one subproblem hands on to the next.
#[derive(Default)]
pub(crate) struct Workspace {
    expander: Expander,
    literals: LiteralTable,
    pairs: PairTable,
    has_tried_packing: bool,
    packed: Option<PackedSearch>,
}

/// IW over the widths of the options.
pub(crate) fn iw(
    problem: &mut Subproblem<impl StateModel>,
    workspace: &mut Workspace,
) -> Result<Option<Solution>, Stop> {
    let Options { min_width, max_width, packing_width, skips, .. } = problem.options;
    // IW(1) tries one step first, so it stands for IW(0) as well.
    for k in min_width.max(1).min(max_width)..=max_width {
        if skips && (packing_width..=2).contains(&k) && !workspace.has_tried_packing {
            workspace.has_tried_packing = true;
            workspace.packed = PackedSearch::of(problem)?;
        }
        let Workspace { expander, pairs, packed, .. } = workspace;
        let solution = match (k, packed) {
            (0 | 1, _) => iw_1(k, problem, workspace)?,
            (2, Some(packed)) => packed.iw(2, usize::MAX, problem)?.solution(),
            (2, None) => iw_k(k, None, problem, pairs.cleared(), expander)?,
            _ => iw_k(k, None, problem, &mut TupleTable::new(k), expander)?,
        };
        if solution.is_some() || k == max_width || is_wide_enough(k, problem)? {
            return Ok(solution);
        }
    }
    Ok(None)
}

/// IW(0) or IW(1), with the quicker tries that come first in a crowd.
fn iw_1(
    k: usize,
    problem: &mut Subproblem<impl StateModel>,
    Workspace { expander, literals, packed, .. }: &mut Workspace,
) -> Result<Option<Solution>, Stop> {
    if let Some(solution) = glance(k, problem, literals, expander)? {
        return Ok(Some(solution));
    }
    let crowd = problem.options.crowd;
    if let Some(packed) = packed
        && let Answer::Searched(solution) = packed.iw(k, crowd, problem)?
    {
        return Ok(solution);
    }
    match iw_k(k, Some(crowd), problem, literals.cleared(), expander)? {
        None if expander.tests_only_novel => iw_k(k, None, problem, literals.cleared(), expander),
        solution => Ok(solution),
    }
}

/// IW(k), which finds a shortest path to a subgoal if the subproblem's width is at most k.
fn iw_k(
    k: usize,
    crowd: Option<usize>,
    problem: &mut Subproblem<impl StateModel>,
    novelty: &mut impl NoveltyTable,
    expander: &mut Expander,
) -> Result<Option<Solution>, Stop> {
    let root = expander.restart(&problem.root, crowd)?;
    if let Some(solution) = expander.subgoal_after(root, 0, Scan::InOrder, novelty, problem)? {
        return Ok(Some(solution));
    }
    while k > 0
        && let Some(node) = expander.queue.pop()
    {
        for child in expander.push_novel_children(&node, k, None, novelty, problem)? {
            if let Some(solution) =
                expander.subgoal_after(child, k, Scan::InOrder, novelty, problem)?
            {
                return Ok(Some(solution));
            }
        }
    }
    Ok(None)
}

/// Whether the failure of IW(k) shows that every greater width would fail too.
fn is_wide_enough(
    k: usize,
    Subproblem { model, root, subgoals, monitor, options }: &mut Subproblem<impl StateModel>,
) -> Result<bool, Stop> {
    if k >= model.state().atom_count() {
        return Ok(true);
    }
    // With no rules, a proof that there is no plan saves the wider searches.
    Ok(k >= 2
        && subgoals.is_empty()
        && StateSpace::is_solvable(root, options.effort(monitor), *model, monitor)? == Some(false))
}

#[cfg(test)]
mod tests;
