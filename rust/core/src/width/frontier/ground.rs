//! Nodes as bit sets, with successors from the [`GroundModel`]. It serves widths 1 and 2.

use std::ops::Range;

use super::{Frontier, Path};
use crate::ground::{BATCH, Block, GroundModel, OperatorId};
use crate::sketch::{PathSummary, Subgoals};
use crate::support::{Monitor, Result, Shortcut, Tree, bits};
use crate::task::{AtomId, Influence, State};
use crate::width::novelty::BitNovelty;

/// One search hands this memory on to the next.
#[derive(Default)]
pub(in crate::width) struct GroundNodes {
    /// An edge is an operator.
    tree: Tree,
    summaries: Vec<PathSummary>,
    /// Laid end to end.
    states: Vec<Block>,
    successor: Vec<Block>,
    novelty: BitNovelty,
    expanded: u32,
    /// The new nodes whose operators the model has.
    batch: Range<u32>,
    tests_only_novel: bool,
}

pub(in crate::width) struct GroundFrontier<'a>(
    pub &'a mut GroundModel,
    pub &'a mut GroundNodes,
    pub &'a State,
);

impl GroundFrontier<'_> {
    /// Makes the state's root the one new node.
    pub fn restarted(self, width: usize, monitor: &Monitor) -> Result<Self> {
        let Self(model, nodes, state) = self;
        monitor.count_shortcut(Shortcut::GroundModel);
        monitor.spend(model.literals.len() * model.blocks / 8)?;
        nodes.successor = model.enter_root(state);
        nodes.states.clone_from(&nodes.successor);
        nodes.novelty.restart(width, &nodes.states, model.literals.len());
        nodes.summaries.splice(.., [PathSummary::of_root(state.unmet_goals)]);
        (nodes.expanded, nodes.batch, nodes.tests_only_novel) = (0, 0..0, false);
        nodes.tree.clear();
        nodes.tree.push(0, &[]).map(|_| Self(model, nodes, state))
    }

    /// Has the model find the operators of some nodes, as far as there are such, and gives those.
    fn prepare(
        &mut self,
        nodes: Range<u32>,
        only_visible: bool,
        monitor: &Monitor,
    ) -> Result<Range<u32>> {
        let Self(model, GroundNodes { states, summaries, .. }, _) = self;
        let (end, blocks) = (nodes.end.min(summaries.len() as u32), model.blocks);
        let batch = &states[nodes.start as usize * blocks..end as usize * blocks];
        monitor.spend(model.find_applicable(batch, &states[..blocks], only_visible))?;
        Ok(nodes.start..end)
    }

    #[inline(always)]
    fn expand(&mut self, parents: Range<u32>, blocks: usize, subgoals: &Subgoals) -> Result<()> {
        let monitor = subgoals.evaluator.monitor;
        let Self(model, GroundNodes { tree, summaries, states, successor, novelty, .. }, _) = self;
        for (parent, operators) in parents.zip(&model.operators_of) {
            monitor.spend(1 + operators.len() * blocks / 2)?;
            monitor.generated.update(|count| count + operators.len() as u64);
            let (start, summary) = (parent as usize * blocks, summaries[parent as usize]);
            for &operator in operators {
                model.apply(operator, &states[start..][..blocks], &mut successor[..blocks]);
                if novelty.insert(&successor[..blocks], &model.sets[operator]) {
                    let path = after(model, operator, &states[start..], summary, subgoals);
                    summaries.push(subgoals.narrowed(path, summary));
                    tree.push(parent, &[operator])?;
                    states.extend(&successor[..blocks]);
                }
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn after(
    model: &GroundModel,
    operator: OperatorId,
    state: &[Block],
    summary: PathSummary,
    subgoals: &Subgoals,
) -> PathSummary {
    let (mut path, mut unmet_goals) = (subgoals.begin_step(summary), summary.unmet_goals);
    for effect in model.changes(operator, state) {
        subgoals.add_change(&mut path, effect.atom, effect.movements);
        unmet_goals = unmet_goals.wrapping_add_signed(effect.goal_change);
    }
    subgoals.end_step(path, unmet_goals)
}

impl Frontier for GroundFrontier<'_> {
    fn push_novel_children(&mut self, subgoals: &mut Subgoals) -> Result<Option<Range<u32>>> {
        let (monitor, next, known) =
            (subgoals.evaluator.monitor, self.1.expanded, self.1.summaries.len() as u32);
        if next == known {
            return Ok(None);
        }
        // Batches grow with the search, so at most a third of the nodes are expanded in vain. But
        // what is novel must not run ahead of a test that asks for it.
        let count = if self.1.tests_only_novel { 1 } else { BATCH.min(1 + next / 2) };
        let parents = self.prepare(next..next + count, false, monitor)?;
        // The loops over a state are unrolled for the usual sizes.
        match self.0.blocks {
            1 => self.expand(parents.clone(), 1, subgoals),
            2 => self.expand(parents.clone(), 2, subgoals),
            3 => self.expand(parents.clone(), 3, subgoals),
            blocks => self.expand(parents.clone(), blocks, subgoals),
        }?;
        self.1.expanded = parents.end;
        Ok(Some(known..self.1.summaries.len() as u32))
    }

    fn subgoal_after(&mut self, place: u32, subgoals: &mut Subgoals) -> Result<Option<Path>> {
        if place >= self.1.batch.end {
            self.1.batch = self.prepare(place..place + BATCH, true, subgoals.evaluator.monitor)?;
        }
        let Self(model, nodes, state) = self;
        let GroundNodes { tree, summaries, states, successor, novelty, .. } = nodes;
        let (own, summary) = (&states[place as usize * model.blocks..], summaries[place as usize]);
        for &operator in &model.operators_of[(place - nodes.batch.start) as usize] {
            let influence = model.influences[operator as usize];
            let is_promising = influence.intersects(Influence::LOWERS_GOAL_COUNT)
                || subgoals.prospects(summary).any(|prospect| prospect.admits(influence, false));
            if !is_promising
                || nodes.tests_only_novel && !novelty.has_new_literal(&model.sets[operator])
            {
                continue;
            }
            subgoals.evaluator.monitor.count_generated();
            subgoals.evaluator.monitor.spend(1)?;
            let flips = |flips: &mut Vec<AtomId>| {
                model.apply(operator, own, successor);
                let flipped = |word| successor.as_flattened()[word] ^ states.as_flattened()[word];
                bits::for_each_of(4 * model.blocks, flipped, |bit| {
                    flips.extend(model.literals[bit].1.then_some(model.literals[bit].0));
                });
            };
            let path = after(model, operator, own, summary, subgoals);
            if subgoals.contain(path, &model.labels[operator], flips, state)? {
                let operators = tree.path(place).into_iter().flatten().chain([operator]);
                return Ok(Some(operators.map(|each| model.labels[each].to_vec()).collect()));
            }
        }
        Ok(None)
    }

    fn test_only_novel(&mut self) {
        self.1.tests_only_novel = true;
    }
}
