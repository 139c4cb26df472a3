//! States as bit sets: their applicable operators, and the states that those lead to.

use std::sync::Arc;

use super::axioms::AxiomEvaluator;
use super::generator::Generator;
use super::task::{GroundTask, Literal, OperatorId};
use crate::support::{Monitor, Result, Word, bits};

/// A ground task, ready to be searched. A clone shares its large tables.
#[derive(Clone)]
pub(crate) struct Transitions {
    pub(crate) task: Arc<GroundTask>,
    generator: Arc<Generator>,
    axioms: AxiomEvaluator,
    /// Room for the generator, with the one state as its lowest bit.
    states: Vec<Word>,
    fired: Vec<u32>,
}

impl Transitions {
    pub(crate) fn new(task: Arc<GroundTask>, monitor: &Monitor) -> Result<Self> {
        let generator = Arc::new(Generator::new(&task, monitor)?);
        let (axioms, states) = (AxiomEvaluator::new(&task), vec![1; generator.depth + 1]);
        Ok(Self { task, generator, axioms, states, fired: Vec::new() })
    }

    pub(crate) fn initial_state(&mut self) -> Vec<Word> {
        let mut state = vec![0; self.task.words()];
        self.task.initial.iter().for_each(|&atom| bits::insert(&mut state, atom));
        self.axioms.derive(&mut state);
        state
    }

    /// Sets the derived atoms of a state from its basic ones.
    pub(crate) fn derive(&mut self, state: &mut [Word]) {
        self.axioms.derive(state);
    }

    pub(crate) fn applicable(
        &mut self,
        state: &[Word],
        found: &mut Vec<OperatorId>,
        monitor: &Monitor,
    ) -> Result<()> {
        found.clear();
        let holds = |literal: Literal| Word::from(literal.holds(state));
        monitor.spend(self.generator.find(&mut self.states, holds, |one, _| found.push(one)))
    }

    pub(crate) fn is_applicable(&self, operator: OperatorId, state: &[Word]) -> bool {
        Literal::all_hold(&self.task.operators.preconditions[operator], state)
    }

    /// Turns a state into its successor.
    pub(crate) fn apply(
        &mut self,
        operator: OperatorId,
        state: &mut [Word],
        monitor: &Monitor,
    ) -> Result<()> {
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
