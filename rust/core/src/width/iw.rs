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
//! Testing every successor is dear when many things can move, so IW(1) may take several [`Pass`]es.
//! Each is the same search, and whichever succeeds has found a closest subgoal if the width is 1.
//! Once a small task has needed IW(2), widths 1 and 2 run in the ground model, and find there just
//! what they would without it.

use super::breadth_first::BreadthFirst;
use super::frontier::{Frontier, GroundFrontier, GroundNodes, LiftedFrontier, Path};
use super::options::Options;
use super::proof::is_solvable;
use crate::ground::GroundModel;
use crate::sketch::{PathSummary, Subgoals};
use crate::support::{Result, Shortcut};
use crate::task::{Node, Order, Prospect, State, StateModel};

/// If [`Options::grounding_allowance`] does not suffice, there is another try whenever the work of
/// IW(2) has doubled. It gets as much, up to this limit, so the tries never cost far more than the
/// searches did.
const MOST_GROUNDING_WORK: usize = 32_000_000;
/// Among the likeliest children, the very first mostly do. So a pass with this share of
/// [`Options::many_actions`] comes before one with that multiple, which is dearer but rarely
/// misses.
const FIRST_SHARE: usize = 8;
const SECOND_MULTIPLE: usize = 4;

/// Which successors one run of IW(k) tests.
#[derive(Clone, Copy)]
enum Pass {
    /// All successors come [likeliest first](Order::LikeliestFirst), and it keeps only so many
    /// `children` of the root. A ferry with 5,000 ports to sail to would else take time in the
    /// square of its plan's length. It goes as deep as it can without missing a shorter path, at
    /// most to the `horizon`.
    Likeliest {
        children: usize,
        horizon: u32,
    },
    /// If the root has so many children, only the novel successors, as in the
    /// authors' planner. With n trucks, IW(1) keeps n nodes, and each has n successors.
    NovelIfMany(usize),
    All,
}

enum Verdict {
    Found(Path),
    /// It left out successors that the next pass may test.
    Inconclusive,
    Failed,
}

/// IW(k), from the root's children on. It finds a shortest path to a subgoal if the subproblem's
/// width is at most k.
fn iw_k(mut frontier: impl Frontier, pass: Pass, subgoals: &mut Subgoals) -> Result<Verdict> {
    let (monitor, mut is_at_root) = (subgoals.evaluator.monitor, true);
    let mut shortcut = matches!(pass, Pass::Likeliest { .. }).then_some(Shortcut::LikeliestFirst);
    while let Some(children) = frontier.push_novel_children(subgoals)? {
        if matches!(pass, Pass::NovelIfMany(many) if is_at_root && children.len() >= many) {
            frontier.test_only_novel();
            shortcut = Some(Shortcut::OnlyNovelStates);
        }
        for child in children {
            monitor.count_expanded();
            if let Some(path) = frontier.subgoal_after(child, subgoals)? {
                shortcut.inspect(|&shortcut| monitor.count_shortcut(shortcut));
                return Ok(Verdict::Found(path));
            }
        }
        is_at_root = false;
    }
    Ok(if shortcut.is_some() { Verdict::Inconclusive } else { Verdict::Failed })
}

/// What one subproblem hands on to the next.
#[derive(Default)]
pub(super) struct Workspace {
    search: BreadthFirst<PathSummary>,
    prospects: Vec<Prospect>,
    /// Once grounding has come to an end, what came of it.
    ground: Option<Option<GroundModel>>,
    /// The work of all IW(2) so far, and the allowance of the last try at grounding.
    wide_work: usize,
    allowance: usize,
    nodes: GroundNodes,
}

/// One subproblem: from the model's root to the goal or to one of `subgoals`.
pub(super) struct Subproblem<'a, M> {
    pub model: &'a mut M,
    pub root: Node<'a>,
    pub workspace: &'a mut Workspace,
    pub options: Options,
}

impl<'m, M: StateModel<'m>> Subproblem<'_, M> {
    /// IW over the widths of the options. Gives the k that found a subgoal, and the path to it.
    pub fn iw(&mut self, subgoals: &mut Subgoals) -> Result<Option<(usize, Path)>> {
        let Options { min_width, max_width, many_children, many_actions, .. } = self.options;
        let horizon = match subgoals.needs().filter(|_| min_width <= 1) {
            Some(needs) => self.model.prepare_likeliest(many_actions, needs)?,
            None => None,
        };
        let likeliest = |children| horizon.map(|horizon| Pass::Likeliest { children, horizon });
        let first = likeliest(0).unwrap_or(Pass::All);
        self.model.monitor().count_expanded();
        if let Some(path) = self.lifted(0, first)?.subgoal_after(0, subgoals)? {
            return Ok(Some((0, path)));
        }
        let sizes =
            [many_actions.div_ceil(FIRST_SHARE), many_actions.saturating_mul(SECOND_MULTIPLE)];
        for k in min_width.max(1)..=max_width {
            let quick = sizes
                .into_iter()
                .flat_map(likeliest)
                .chain([Pass::NovelIfMany(many_children)])
                .filter(|_| k == 1);
            for pass in quick.chain([Pass::All]) {
                // More room for the root's children is of no use if the last pass had some to
                // spare.
                if matches!(pass, Pass::Likeliest { .. }) && self.workspace.search.has_spare_room {
                    continue;
                }
                let verdict = match self.ground(k, pass, subgoals)? {
                    Some(frontier) => iw_k(frontier, pass, subgoals)?,
                    None => {
                        let before = self.model.monitor().work();
                        let verdict = iw_k(self.lifted(k, pass)?, pass, subgoals)?;
                        let work = self.model.monitor().work() - before;
                        self.workspace.wide_work += if k == 2 { work } else { 0 };
                        verdict
                    }
                };
                match verdict {
                    Verdict::Found(path) => return Ok(Some((k, path))),
                    Verdict::Inconclusive => {}
                    Verdict::Failed => break,
                }
            }
            if k < max_width && self.is_wide_enough(k, subgoals)? {
                break;
            }
        }
        Ok(None)
    }

    fn lifted(&mut self, k: usize, pass: Pass) -> Result<LiftedFrontier<'_, M>> {
        let Workspace { search, prospects, .. } = self.workspace;
        search.restart(&self.root, PathSummary::of_root(self.root.unmet_goals), k)?;
        if let Pass::Likeliest { children, horizon } = pass {
            (search.order, search.most_children) = (Order::LikeliestFirst, children);
            search.horizon = horizon;
        }
        Ok(LiftedFrontier { model: self.model, search, prospects, tests_only_novel: false })
    }

    /// `None` unless the task is small and plain, and this search or an earlier one has width 2.
    fn ground(
        &mut self,
        k: usize,
        pass: Pass,
        subgoals: &mut Subgoals,
    ) -> Result<Option<GroundFrontier<'_>>> {
        let (monitor, Workspace { ground, nodes, wide_work, allowance, .. }) =
            (self.model.monitor(), &mut *self.workspace);
        let can_serve = k <= 2 && self.options.skips && !matches!(pass, Pass::Likeliest { .. });
        let Some((task, state)) = self.model.groundable().filter(|_| can_serve) else {
            return Ok(None);
        };
        let earned = MOST_GROUNDING_WORK.min(*wide_work).max(self.options.grounding_allowance);
        if k == 2 && ground.is_none() && earned >= 2 * *allowance {
            let rise = |atom, state: &State| subgoals.evaluator.influence(atom, state);
            let attempt = || GroundModel::new(task, state, rise, monitor);
            (*ground, *allowance) = (monitor.within(earned, attempt)?, earned);
        }
        let Some(Some(model)) = ground else { return Ok(None) };
        GroundFrontier(model, nodes, state).restarted(k, monitor).map(Some)
    }

    /// Whether the failure of IW(k) shows that every greater width would fail too.
    fn is_wide_enough(&mut self, k: usize, subgoals: &Subgoals) -> Result<bool> {
        // With no rules, a proof that there is no plan saves the wider searches.
        let may_prove = k >= 2 && subgoals.is_empty();
        Ok(k >= self.model.state().atom_count()
            || may_prove && is_solvable(&self.root, self.options, self.model)? == Some(false))
    }
}
