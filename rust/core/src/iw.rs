//! IW(k): breadth-first search that prunes the states that are not novel.
//!
//! A successor is tested for being a subgoal before it is pruned, so the test does not depend on
//! novelty. Each layer is therefore gone through twice: first for a subgoal among its successors,
//! which few actions can give, and only then for the novel ones. The result is that of the usual
//! single pass, but the last layer, which is by far the largest, is never built.

use std::cmp::Ordering;

use crate::features::Evaluator;
use crate::influence::Influence;
use crate::model::{ActionLabel, Demand, Node, StateModel};
use crate::monitor::{Monitor, Stop};
use crate::novelty::{LiteralTable, NoveltyTable, PairTable, TupleTable};
use crate::rules::Subgoals;
use crate::state::{AtomId, apply_changes};

/// A path from the root to a subgoal.
pub(crate) struct Solution {
    pub actions: Vec<ActionLabel>,
    pub flips: Vec<AtomId>,
    pub unmet_goals: u32,
    /// The least k for which IW(k) found it. One step has width 0.
    pub width: usize,
}

/// One subproblem: from the model's root to the goal or to one of `subgoals`.
pub(crate) struct Subproblem<'a, 'e, 'm, M> {
    pub model: &'a mut M,
    pub root: Node<'a>,
    pub subgoals: &'a Subgoals,
    pub evaluator: &'a mut Evaluator<'e>,
    pub monitor: &'a Monitor<'m>,
}

/// The nodes that have been kept, each with its parent and then its action. The root is at 0.
#[derive(Default)]
struct Tree(Vec<u32>);

impl Tree {
    fn push(&mut self, parent: u32, action: &[u32]) -> Result<u32, Stop> {
        let node = u32::try_from(self.0.len()).map_err(|_| Stop::OutOfMemory)?;
        self.0.extend([parent, action.len() as u32]);
        self.0.extend(action.iter().copied());
        Ok(node)
    }

    fn action(&self, node: u32) -> &[u32] {
        let node = node as usize;
        &self.0[node + 2..][..self.0[node + 1] as usize]
    }

    fn path(&self, mut node: u32) -> Vec<ActionLabel> {
        let mut path = Vec::new();
        while node != 0 {
            path.push(self.action(node).to_vec());
            node = self.0[node as usize];
        }
        path.reverse();
        path
    }
}

struct Entry {
    place: u32,
    flips: u32,
    changes: u32,
    unmet_goals: u32,
}

/// The nodes at one depth, with their flips and last changes laid end to end.
#[derive(Default)]
struct Layer {
    entries: Vec<Entry>,
    atoms: Vec<AtomId>,
}

impl Layer {
    fn clear(&mut self) {
        self.entries.clear();
        self.atoms.clear();
    }

    fn push(&mut self, place: u32, flips: &[AtomId], changes: &[AtomId], unmet_goals: u32) {
        self.atoms.extend(flips.iter().chain(changes));
        let (flips, changes) = (flips.len() as u32, changes.len() as u32);
        self.entries.push(Entry { place, flips, changes, unmet_goals });
    }

    fn nodes(&self) -> impl Iterator<Item = (u32, &[AtomId], Option<&[AtomId]>, u32)> {
        let mut rest = self.atoms.as_slice();
        self.entries.iter().map(move |entry| {
            let (flips, changes);
            (flips, rest) = rest.split_at(entry.flips as usize);
            (changes, rest) = rest.split_at(entry.changes as usize);
            (entry.place, flips, (entry.place != 0).then_some(changes), entry.unmet_goals)
        })
    }
}

#[derive(Default)]
struct Frontier {
    tree: Tree,
    layer: Layer,
    next_layer: Layer,
    flips: Vec<AtomId>,
    needs: Vec<Influence>,
}

/// The memory of the searches, which one subproblem hands on to the next.
#[derive(Default)]
pub(crate) struct IteratedWidth {
    frontier: Frontier,
    literals: LiteralTable,
    pairs: PairTable,
}

impl IteratedWidth {
    /// IW(`width`), which finds a shortest path if the subproblem's width is no greater.
    pub fn search(
        &mut self,
        problem: &mut Subproblem<impl StateModel>,
        width: usize,
    ) -> Result<Option<Solution>, Stop> {
        let Self { frontier, literals, pairs } = self;
        match width {
            0 | 1 => {
                literals.clear();
                frontier.search(problem, literals, width)
            }
            2 => {
                pairs.clear();
                frontier.search(problem, pairs, width)
            }
            _ => frontier.search(problem, &mut TupleTable::new(width), width),
        }
    }
}

fn goal_count_influence(before: u32, after: u32) -> Influence {
    match after.cmp(&before) {
        Ordering::Less => Influence::RAISES_GOAL_COUNT.reversed(),
        Ordering::Equal => Influence::NONE,
        Ordering::Greater => Influence::RAISES_GOAL_COUNT,
    }
}

impl Frontier {
    fn search(
        &mut self,
        problem: &mut Subproblem<impl StateModel>,
        table: &mut impl NoveltyTable,
        width: usize,
    ) -> Result<Option<Solution>, Stop> {
        self.tree.0.clear();
        self.layer.clear();
        let root = self.tree.push(0, problem.root.action)?;
        self.layer.push(root, &[], &[], problem.root.unmet_goals);
        while !self.layer.entries.is_empty() {
            if let Some(solution) = self.find_subgoal(problem, width)? {
                return Ok(Some(solution));
            }
            if width == 0 {
                break;
            }
            let demand = if width == 1 { Demand::NewLiterals } else { Demand::NewStates };
            self.keep_novel_successors(problem, table, demand)?;
        }
        Ok(None)
    }

    fn find_subgoal(
        &mut self,
        problem: &mut Subproblem<impl StateModel>,
        width: usize,
    ) -> Result<Option<Solution>, Stop> {
        let Subproblem { model, root, subgoals, evaluator, monitor } = problem;
        for (place, flips, last_changes, unmet_goals) in self.layer.nodes() {
            monitor.count_expanded();
            let node = Node { flips, last_changes, action: self.tree.action(place), unmet_goals };
            let state = model.state();
            let influence = evaluator.influence(flips, |atom| !state.holds_at_root(atom), state);
            let last_influence =
                evaluator.influence(last_changes.unwrap_or_default(), |_| true, state);
            self.needs.clear();
            self.needs.extend(
                subgoals.needs(influence | goal_count_influence(root.unmet_goals, unmet_goals)),
            );
            let demand =
                Demand::Subgoal { needs: &self.needs, watched: subgoals.watched, last_influence };
            let mut solution = None;
            model.successors(&node, demand, monitor, |state, step| {
                monitor.count_generated();
                let influence = influence
                    | evaluator.influence(step.changes, |atom| !state.holds(atom), state)
                    | goal_count_influence(root.unmet_goals, step.unmet_goals);
                let is_goal = step.unmet_goals == 0;
                if !is_goal && subgoals.needs(influence).all(|need| need != Influence::NONE) {
                    return Ok(false);
                }
                apply_changes(flips, step.changes, &mut self.flips);
                let successor = Node::new(&self.flips, step.action, step.unmet_goals);
                if is_goal || subgoals.contain(&successor, influence, evaluator, state, monitor)? {
                    let mut actions = self.tree.path(place);
                    actions.push(step.action.to_vec());
                    solution = Some(Solution {
                        width: if actions.len() == 1 { 0 } else { width },
                        actions,
                        flips: self.flips.clone(),
                        unmet_goals: step.unmet_goals,
                    });
                }
                Ok(solution.is_some())
            })?;
            if solution.is_some() {
                return Ok(solution);
            }
        }
        Ok(None)
    }

    fn keep_novel_successors(
        &mut self,
        Subproblem { model, monitor, .. }: &mut Subproblem<impl StateModel>,
        table: &mut impl NoveltyTable,
        demand: Demand,
    ) -> Result<(), Stop> {
        self.next_layer.clear();
        let mut action = Vec::new();
        for (place, flips, last_changes, unmet_goals) in self.layer.nodes() {
            self.tree.action(place).clone_into(&mut action);
            let node = Node { flips, last_changes, action: &action, unmet_goals };
            model.successors(&node, demand, monitor, |state, step| {
                monitor.count_generated();
                if table.insert(state, flips, step.changes, monitor)? {
                    monitor.spend(flips.len())?;
                    apply_changes(flips, step.changes, &mut self.flips);
                    let child = self.tree.push(place, step.action)?;
                    self.next_layer.push(child, &self.flips, step.changes, step.unmet_goals);
                }
                Ok(false)
            })?;
        }
        std::mem::swap(&mut self.layer, &mut self.next_layer);
        Ok(())
    }
}
