//! IW(k): breadth-first search that prunes the states that are not novel.
//!
//! A successor is tested for being a subgoal before it is pruned, so the test does not depend on
//! novelty. A node's successors are therefore asked for twice: as soon as it is kept, for the few
//! that can be subgoals, and when its turn comes, for the novel ones. The result is that of the
//! usual single pass, but the search ends a whole layer earlier, and the last is the largest.

use crate::influence::Influence;
use crate::model::{ActionLabel, Demand, Node, Prospect, StateModel, Transition, Visitor};
use crate::monitor::{Monitor, Stop};
use crate::novelty::{LiteralTable, NoveltyTable, PairTable, TupleTable};
use crate::state::{AtomId, State, append_successor};

use crate::subgoals::{Drift, Subgoals};

/// A path from the root to a subgoal.
pub(crate) struct Solution {
    pub actions: Vec<ActionLabel>,
    pub flips: Vec<AtomId>,
    pub unmet_goals: u32,
    /// The k of the IW(k) that found it. One step has width 0.
    pub width: usize,
}

/// One subproblem: from the model's root to the goal or to one of `subgoals`.
pub(crate) struct Subproblem<'a, 'e, 'm, M> {
    pub model: &'a mut M,
    pub root: Node<'a>,
    pub subgoals: Subgoals<'a, 'e>,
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

#[derive(Clone, Copy)]
struct Entry {
    /// Its place in the tree.
    place: u32,
    unmet_goals: u32,
    drift: Drift,
    /// Where its flips start, where its last changes start, and where they end.
    bounds: [u32; 3],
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

    #[inline]
    fn push(
        &mut self,
        place: u32,
        flips: &[AtomId],
        step: &Transition,
        drift: Drift,
        parent: &State,
    ) -> Result<(), Stop> {
        let Transition { changes, unmet_goals, .. } = *step;
        let start = self.atoms.len();
        append_successor(flips, changes, parent, &mut self.atoms);
        let middle = self.atoms.len();
        self.atoms.extend(changes.iter().copied());
        let end = u32::try_from(self.atoms.len()).map_err(|_| Stop::OutOfMemory)?;
        self.entries.push(Entry {
            place,
            unmet_goals,
            drift,
            bounds: [start as u32, middle as u32, end],
        });
        Ok(())
    }

    #[inline]
    fn node<'a>(&'a self, entry: &Entry, action: &'a [u32]) -> Node<'a> {
        let [start, middle, end] = entry.bounds.map(|bound| bound as usize);
        Node {
            flips: &self.atoms[start..middle],
            last_changes: (entry.place != 0).then(|| &self.atoms[middle..end]),
            action,
            unmet_goals: entry.unmet_goals,
        }
    }
}

#[derive(Default)]
struct Frontier {
    tree: Tree,
    layer: Layer,
    next_layer: Layer,
    flips: Vec<AtomId>,
    action: ActionLabel,
    prospects: Vec<Prospect>,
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

/// A visitor that knows what the rules can see.
struct WithSubgoals<'s, 'a, 'e, F>(&'s mut Subgoals<'a, 'e>, F);

impl<F: FnMut(&mut Subgoals, &State, &Transition) -> Result<bool, Stop>> Visitor
    for WithSubgoals<'_, '_, '_, F>
{
    #[inline]
    fn visit(&mut self, state: &State, step: &Transition) -> Result<bool, Stop> {
        (self.1)(self.0, state, step)
    }

    fn influence(&mut self, atom: AtomId, state: &State) -> Influence {
        self.0.influence(atom, state)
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
        self.next_layer.clear();
        let Node { action, unmet_goals, .. } = problem.root;
        let arrival = Transition { action, changes: &[], unmet_goals };
        self.next_layer.push(
            self.tree.push(0, action)?,
            &[],
            &arrival,
            Drift::default(),
            problem.model.state(),
        )?;
        let one_step = self.find_subgoal(problem, 0, 0)?;
        if one_step.is_some() || width == 0 {
            return Ok(one_step);
        }
        let demand = if width == 1 { Demand::NewLiterals } else { Demand::NewStates };
        while !self.next_layer.entries.is_empty() {
            std::mem::swap(&mut self.layer, &mut self.next_layer);
            self.next_layer.clear();
            for parent in 0..self.layer.entries.len() {
                let first_child = self.next_layer.entries.len();
                self.keep_novel_successors(problem, parent, table, demand)?;
                for child in first_child..self.next_layer.entries.len() {
                    if let Some(solution) = self.find_subgoal(problem, child, width)? {
                        return Ok(Some(solution));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Looks among the successors of a node in the next layer.
    fn find_subgoal(
        &mut self,
        problem: &mut Subproblem<impl StateModel>,
        number: usize,
        width: usize,
    ) -> Result<Option<Solution>, Stop> {
        let Subproblem { model, subgoals, monitor, .. } = problem;
        monitor.count_expanded();
        let entry = &self.next_layer.entries[number];
        let node = self.next_layer.node(entry, self.tree.action(entry.place));
        self.prospects.clear();
        self.prospects.extend(subgoals.prospects(entry.drift));
        let demand = Demand::Subgoal(&self.prospects);
        let mut solution = None;
        let visit = |subgoals: &mut Subgoals, state: &State, step: &Transition| {
            monitor.count_generated();
            let is_goal = step.unmet_goals == 0;
            let Some(drift) =
                subgoals.candidate(entry.drift, step, state).or(is_goal.then_some(entry.drift))
            else {
                return Ok(false);
            };
            self.flips.clear();
            append_successor(node.flips, step.changes, state, &mut self.flips);
            let successor = Node::new(&self.flips, step.action, step.unmet_goals);
            if is_goal || subgoals.contain(&successor, drift, state, monitor)? {
                let mut actions = self.tree.path(entry.place);
                actions.push(step.action.to_vec());
                let flips = self.flips.clone();
                solution = Some(Solution { actions, flips, unmet_goals: step.unmet_goals, width });
            }
            Ok(solution.is_some())
        };
        model.successors(&node, demand, monitor, WithSubgoals(subgoals, visit))?;
        Ok(solution)
    }

    /// Adds to the next layer from a node in this one.
    fn keep_novel_successors(
        &mut self,
        Subproblem { model, subgoals, monitor, .. }: &mut Subproblem<impl StateModel>,
        number: usize,
        table: &mut impl NoveltyTable,
        demand: Demand,
    ) -> Result<(), Stop> {
        let entry = &self.layer.entries[number];
        self.action.clear();
        self.action.extend(self.tree.action(entry.place).iter().copied());
        let node = self.layer.node(entry, &self.action);
        table.begin_parent(node.flips);
        let visit = |subgoals: &mut Subgoals, state: &State, step: &Transition| {
            monitor.count_generated();
            if table.insert(state, node.flips, step.changes, monitor)? {
                monitor.spend(node.flips.len())?;
                let child = self.tree.push(entry.place, step.action)?;
                let drift = subgoals.drift(entry.drift, step, state);
                self.next_layer.push(child, node.flips, step, drift, state)?;
            }
            Ok(false)
        };
        model.successors(&node, demand, monitor, WithSubgoals(subgoals, visit))
    }
}
