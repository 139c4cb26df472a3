//! The delete relaxation of a ground task: rules that derive propositions from propositions.
//!
//! Each literal is a proposition, so a negative one is achieved by deleting its atom. Whatever
//! literal holds in a reachable state can be derived here, which is why an unreachable goal proves
//! a dead end. There are rules for:
//!
//! - each operator, from its precondition to its effects. Only these rules have a cost;
//! - each conditional effect, from its condition and a proposition for "the operator was applied".
//!   So an operator is paid for once, however many of its effects a relaxed plan uses;
//! - each rule of a derived atom, and for its negation: "every one of its bodies fails". A body
//!   that is recursive is taken to fail for free, since failure round a cycle has no first cause.

use rustc_hash::FxHashMap;

use crate::ground::{GroundTask, Literal, OperatorId};
use crate::support::{Lists, Monitor, Result, sorted_set};

/// A literal's index, or a later number for what only the relaxation has.
pub(super) type Proposition = u32;
pub(super) type RuleId = u32;
type Head = (Proposition, OperatorId);

/// The operator of a rule that needs none.
pub(super) const NO_OPERATOR: OperatorId = OperatorId::MAX;
/// A longer body is split, so that a count of its parts fits in a byte.
const LONGEST_BODY: usize = 255;

/// What the operators count for in a heuristic.
#[derive(Clone, Copy)]
pub(super) struct Weights<'a> {
    pub of: &'a dyn Fn(OperatorId) -> u32,
    /// Whether those with one precondition and one weight share a rule, which is quicker to
    /// explore.
    pub shares_rules: bool,
}

#[derive(Default)]
pub(super) struct Relaxation {
    pub propositions: usize,
    pub bodies: Lists<Proposition>,
    pub costs: Vec<u32>,
    /// By rule: the first operator whose precondition is its body.
    pub owners: Vec<OperatorId>,
    pub heads: Lists<Proposition>,
    /// For each item of `heads`: its rule, and the operator that it stands for.
    pub sources: Vec<(RuleId, OperatorId)>,
    pub goal: Vec<Proposition>,
    /// By literal: whether a condition or the goal has it.
    is_read: Vec<bool>,
}

fn propositions(literals: &[Literal]) -> Vec<Proposition> {
    literals.iter().map(|literal| literal.0).collect()
}

/// Removes from `alive` each node that has no living neighbour in `edges`, until none is left.
fn peel(edges: &Lists<u32>, alive: &mut [bool]) {
    let reversed = edges.inverted(alive.len(), |node| node as usize);
    let living = |list: &[u32]| list.iter().filter(|&&node| alive[node as usize]).count();
    let mut degrees: Vec<_> = edges.iter().map(living).collect();
    let mut loose: Vec<_> = (0..alive.len()).filter(|&n| alive[n] && degrees[n] == 0).collect();
    while let Some(node) = loose.pop() {
        alive[node] = false;
        for other in reversed[node as u32].iter().map(|&other| other as usize) {
            degrees[other] -= 1;
            loose.extend((degrees[other] == 0 && alive[other]).then_some(other));
        }
    }
}

/// By atom: whether it lies on a cycle of rules, or between two.
fn recursive_atoms(task: &GroundTask) -> Vec<bool> {
    let rules = task.rules.iter();
    let edges = rules.flat_map(|(head, body)| body.iter().map(move |l| (head, l.atom() as u32)));
    let reads = Lists::grouped(task.atoms(), edges);
    let mut recursive = vec![true; task.atoms()];
    peel(&reads, &mut recursive);
    peel(&reads.inverted(task.atoms(), |atom| atom as usize), &mut recursive);
    recursive
}

impl Relaxation {
    pub fn new(task: &GroundTask, weights: Weights, monitor: &Monitor) -> Result<Self> {
        let (operators, goal) = (&task.operators, propositions(&task.goal));
        let is_read = vec![false; 2 * task.atoms()];
        let mut relaxation = Self { propositions: is_read.len(), goal, is_read, ..Self::default() };
        let conditions = [&operators.preconditions, &operators.conditions, &task.rules.bodies];
        for literal in conditions.iter().flat_map(|lists| lists.items()).chain(&task.goal) {
            relaxation.is_read[literal.index()] = true;
        }
        for (head, body) in task.rules.iter() {
            monitor.spend(3)?;
            relaxation.add(propositions(body), &[(Literal::new(head, true).0, NO_OPERATOR)])?;
        }
        relaxation.add_negations(task, monitor)?;
        relaxation.add_operators(task, weights, monitor)?;
        Ok(relaxation)
    }

    fn fresh(&mut self) -> Proposition {
        self.propositions += 1;
        self.propositions as Proposition - 1
    }

    fn add(&mut self, body: Vec<Proposition>, heads: &[Head]) -> Result<()> {
        self.add_owned(body, (NO_OPERATOR, 0), heads)
    }

    fn add_owned(
        &mut self,
        mut body: Vec<Proposition>,
        (owner, cost): (OperatorId, u32),
        heads: &[Head],
    ) -> Result<()> {
        while body.len() > LONGEST_BODY {
            let part = self.fresh();
            self.add(body.split_off(body.len() - LONGEST_BODY), &[(part, NO_OPERATOR)])?;
            body.push(part);
        }
        if !heads.is_empty() {
            let rule = self.bodies.push(body)?;
            self.costs.push(cost);
            self.owners.push(owner);
            self.heads.push(heads.iter().map(|head| head.0))?;
            self.sources.extend(heads.iter().map(|head| (rule, head.1)));
        }
        Ok(())
    }

    fn add_operators(
        &mut self,
        task: &GroundTask,
        weights: Weights,
        monitor: &Monitor,
    ) -> Result<()> {
        let operators = &task.operators;
        let (mut numbers, mut group_of) = (FxHashMap::default(), Vec::new());
        for (operator, precondition) in (0..).zip(operators.preconditions.iter()) {
            monitor.spend(5)?;
            let mark = if weights.shares_rules { (weights.of)(operator) } else { operator };
            let next = numbers.len();
            group_of.push(*numbers.entry((precondition, mark)).or_insert(next));
        }
        let groups = Lists::grouped(numbers.len(), group_of.iter().copied().zip(0..));
        // By literal: the last group that achieves it. One operator of a group is enough.
        let mut last_group = vec![usize::MAX; self.is_read.len()];
        let mut heads = Vec::new();
        for (number, group) in groups.iter().enumerate() {
            heads.clear();
            for &operator in group {
                monitor.spend(4 + 4 * operators.conditional(operator).len())?;
                for effect in operators.effects[operator].iter().filter(|e| self.is_read[e.index()])
                {
                    if std::mem::replace(&mut last_group[effect.index()], number) != number {
                        heads.push((effect.0, operator));
                    }
                }
                let mut applied = None;
                for effect in operators.conditional(operator) {
                    let is_new =
                        |e: &&Literal| self.is_read[e.index()] && last_group[e.index()] != number;
                    let consequences = operators.consequences[effect].iter().filter(is_new);
                    let consequences: Vec<_> = consequences.map(|e| (e.0, operator)).collect();
                    if !consequences.is_empty() {
                        let mut body = propositions(&operators.conditions[effect]);
                        body.push(*applied.get_or_insert_with(|| self.fresh()));
                        self.add(body, &consequences)?;
                    }
                }
                heads.extend(applied.map(|applied| (applied, NO_OPERATOR)));
            }
            let (first, body) = (group[0], propositions(&operators.preconditions[group[0]]));
            self.add_owned(body, (first, (weights.of)(first)), &heads)?;
        }
        Ok(())
    }

    fn add_negations(&mut self, task: &GroundTask, monitor: &Monitor) -> Result<()> {
        let negations = (task.basic_atoms()..task.atoms()).map(|atom| Literal::new(atom, false));
        let mut pending: Vec<_> =
            negations.filter(|literal| self.is_read[literal.index()]).collect();
        if pending.is_empty() {
            return Ok(());
        }
        let recursive = recursive_atoms(task);
        let bodies_of = Lists::grouped(task.atoms(), task.rules.iter());
        while let Some(negation) = pending.pop() {
            let is_recursive = |part: &Literal| {
                recursive[negation.atom()] && recursive[part.atom()] && part.is_positive()
            };
            let (mut failures, bodies) = (Vec::new(), bodies_of[negation.atom() as u32].iter());
            for &body in bodies.filter(|body| !body.iter().any(is_recursive)) {
                monitor.spend(4 + 4 * body.len())?;
                for way in body.iter().map(|&part| !part) {
                    let is_new = !std::mem::replace(&mut self.is_read[way.index()], true);
                    let is_negation = task.is_derived(way.atom()) && !way.is_positive();
                    pending.extend((is_new && is_negation).then_some(way));
                }
                if let &[only] = body {
                    failures.push((!only).0);
                    continue;
                }
                let failure = self.fresh();
                body.iter()
                    .try_for_each(|&part| self.add(vec![(!part).0], &[(failure, NO_OPERATOR)]))?;
                failures.push(failure);
            }
            self.add(sorted_set(failures), &[(negation.0, NO_OPERATOR)])?;
        }
        Ok(())
    }
}
