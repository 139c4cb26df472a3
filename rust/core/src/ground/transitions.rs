//! The applicable operators of a ground state, and the states that they lead to.
//!
//! The preconditions form a trie, with the literals that most operators share nearest the top. It
//! is laid out in preorder, and each node knows where its subtree ends. So finding the applicable
//! operators is one pass from left to right, which jumps over the subtree of a false literal.

use super::axioms::AxiomEvaluator;
use super::task::{GroundTask, Literal, OperatorId};
use crate::bits::{self, Word};
use crate::lists::Lists;
use crate::monitor::{Monitor, Stop};

#[derive(Clone, Copy)]
struct Node {
    literal: Literal,
    subtree_end: u32,
    /// Where the operators whose last literal this is start in `operators`. They end where those of
    /// the next node start.
    first_operator: u32,
}

pub(crate) struct Transitions<'a> {
    pub task: &'a GroundTask,
    /// With one more at the end, which only marks where the operators end.
    nodes: Vec<Node>,
    /// Those without a precondition come first.
    operators: Vec<OperatorId>,
    axioms: AxiomEvaluator,
    fired: Vec<u32>,
}

/// The preconditions as ranks, ascending, and the literal of each rank. Positive literals rank
/// before negative ones, which mostly hold.
fn ranked_preconditions(
    task: &GroundTask,
    monitor: &Monitor,
) -> Result<(Lists<u32>, Vec<Literal>), Stop> {
    let preconditions = &task.operators.preconditions;
    let mut uses = vec![0u32; 2 * task.atoms()];
    preconditions.items().iter().for_each(|literal| uses[literal.index()] += 1);
    let mut literals: Vec<_> = (0..uses.len() as u32).map(Literal).collect();
    literals
        .sort_by_key(|literal| std::cmp::Reverse((literal.is_positive(), uses[literal.index()])));
    let mut ranks = uses;
    (0..).zip(&literals).for_each(|(rank, literal)| ranks[literal.index()] = rank);
    let (mut ranked, mut one) = (Lists::default(), Vec::new());
    for precondition in preconditions.iter() {
        monitor.spend(2)?;
        one.extend(precondition.iter().map(|literal| ranks[literal.index()]));
        one.sort_unstable();
        ranked.push(one.drain(..))?;
    }
    Ok((ranked, literals))
}

impl<'a> Transitions<'a> {
    pub fn new(task: &'a GroundTask, monitor: &Monitor) -> Result<Self, Stop> {
        let (ranked, literals) = ranked_preconditions(task, monitor)?;
        // Sorting by first literals, and then within each, leaves room to watch the limits.
        let first = |operator| ranked[operator].first().map_or(0, |&rank| rank as usize + 1);
        let groups =
            Lists::grouped(literals.len() + 1, task.operators.ids().map(|o| (first(o), o)));
        let mut operators = Vec::new();
        for group in groups.iter() {
            monitor.spend(8 * group.len())?;
            let start = operators.len();
            operators.extend(group);
            operators[start..].sort_by_key(|&operator| &ranked[operator]);
        }
        let (mut nodes, mut path, mut previous) =
            (Vec::<Node>::new(), Vec::<usize>::new(), &[][..]);
        for (place, ranks) in (0..).zip(operators.iter().map(|&o| &ranked[o]).chain([&[][..]])) {
            let shared = previous.iter().zip(ranks).take_while(|(old, new)| old == new).count();
            for node in path.drain(shared..) {
                nodes[node].subtree_end = nodes.len() as u32;
            }
            for &rank in &ranks[shared..] {
                path.push(nodes.len());
                nodes.push(Node {
                    literal: literals[rank as usize],
                    subtree_end: 0,
                    first_operator: place,
                });
            }
            previous = ranks;
        }
        nodes.push(Node {
            literal: Literal(0),
            subtree_end: 0,
            first_operator: operators.len() as u32,
        });
        Ok(Self { task, nodes, operators, axioms: AxiomEvaluator::new(task), fired: Vec::new() })
    }

    pub fn initial_state(&mut self) -> Vec<Word> {
        let mut state = vec![0; self.task.words()];
        self.task.initial.iter().for_each(|&atom| bits::insert(&mut state, atom));
        self.axioms.derive(&mut state);
        state
    }

    /// Sets the derived atoms of a state from its basic ones.
    pub fn derive(&mut self, state: &mut [Word]) {
        self.axioms.derive(state);
    }

    /// Sets `found` to the applicable operators.
    #[inline]
    pub fn applicable(
        &self,
        state: &[Word],
        found: &mut Vec<OperatorId>,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        found.clear();
        found.extend(&self.operators[..self.nodes[0].first_operator as usize]);
        let (mut place, mut steps) = (0, 0);
        while let Some(&[node, next]) = self.nodes.get(place..place + 2) {
            steps += 1;
            if node.literal.holds(state) {
                for &operator in
                    &self.operators[node.first_operator as usize..next.first_operator as usize]
                {
                    found.push(operator);
                }
                place += 1;
            } else {
                place = node.subtree_end as usize;
            }
        }
        monitor.spend(2 + steps / 5)
    }

    #[inline]
    pub fn is_applicable(&self, operator: OperatorId, state: &[Word]) -> bool {
        Literal::all_hold(&self.task.operators.preconditions[operator], state)
    }

    /// Turns a state into its successor.
    #[inline]
    pub fn apply(
        &mut self,
        operator: OperatorId,
        state: &mut [Word],
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let operators = &self.task.operators;
        let conditional = operators.conditional(operator);
        let work = 1 + conditional.len() / 4 + state.len() / 32;
        self.fired.clear();
        self.fired
            .extend(conditional.filter(|&e| Literal::all_hold(&operators.conditions[e], state)));
        let fired = self.fired.iter().flat_map(|&effect| &operators.consequences[effect]);
        for delete in fired.clone().filter(|effect| !effect.is_positive()) {
            bits::assign(state, delete.atom(), false);
        }
        for effect in &operators.effects[operator] {
            bits::assign(state, effect.atom(), effect.is_positive());
        }
        for add in fired.filter(|effect| effect.is_positive()) {
            bits::insert(state, add.atom());
        }
        monitor.spend(work + self.axioms.derive(state))
    }
}
