//! Derives a ground state's derived atoms, in time linear in the rules that it touches.
//!
//! Each rule counts the literals that it still waits for. A true atom is announced to its rules at
//! once. A false derived atom is announced only when its layer is finished, since until then it
//! may still be derived.

use super::task::{GroundTask, Literal};
use crate::support::{Lists, Word, bits};

#[derive(Clone)]
pub(super) struct AxiomEvaluator {
    /// By literal: the rules that have it.
    readers: Lists<u32>,
    heads: Vec<u32>,
    sizes: Vec<u32>,
    /// The heads of the rules without a body.
    given: Vec<usize>,
    /// The literals of basic atoms that rules read.
    inputs: Vec<Literal>,
    /// For each layer, its atoms that rules negate.
    negated: Vec<Vec<usize>>,
    basic_atoms: usize,
    waiting: Vec<u32>,
    announced: Vec<Literal>,
}

impl AxiomEvaluator {
    pub fn new(task: &GroundTask) -> Self {
        let readers = task.rules.bodies.inverted(2 * task.atoms(), Literal::index);
        let is_read = |literal: &Literal| !readers[literal.0].is_empty();
        let basic_atoms = task.basic_atoms();
        let is_negated = |&atom: &usize| is_read(&Literal::new(atom, false));
        let negated = Vec::from_iter((basic_atoms..task.atoms()).filter(is_negated));
        let by_layer = negated.chunk_by(|&a, &b| task.layers[a] == task.layers[b]);
        Self {
            heads: task.rules.heads.clone(),
            sizes: task.rules.iter().map(|(_, body)| body.len() as u32).collect(),
            given: task.rules.iter().filter(|rule| rule.1.is_empty()).map(|rule| rule.0).collect(),
            inputs: (0..2 * basic_atoms as u32).map(Literal).filter(is_read).collect(),
            negated: by_layer.map(Vec::from).collect(),
            basic_atoms,
            readers,
            waiting: Vec::new(),
            announced: Vec::new(),
        }
    }

    /// Sets the derived atoms from the basic ones, and gives the units of work.
    pub fn derive(&mut self, state: &mut [Word]) -> usize {
        if self.heads.is_empty() {
            return 0;
        }
        state[self.basic_atoms / 64] &= (1 << (self.basic_atoms % 64)) - 1;
        state[self.basic_atoms / 64 + 1..].fill(0);
        self.waiting.clone_from(&self.sizes);
        self.announced.extend(self.inputs.iter().filter(|literal| literal.holds(state)));
        for &atom in &self.given {
            if !bits::has(state, atom) {
                bits::insert(state, atom);
                self.announced.push(Literal::new(atom, true));
            }
        }
        let mut steps = self.inputs.len() + self.sizes.len() / 16 + self.propagate(state);
        for layer in 0..self.negated.len() {
            let negations = self.negated[layer].iter().map(|&atom| Literal::new(atom, false));
            self.announced.extend(negations.filter(|literal| literal.holds(state)));
            steps += self.negated[layer].len() + self.propagate(state);
        }
        steps / 8
    }

    fn propagate(&mut self, state: &mut [Word]) -> usize {
        let mut steps = 0;
        while let Some(literal) = self.announced.pop() {
            let readers = &self.readers[literal.0];
            steps += 4 + readers.len();
            for &rule in readers {
                self.waiting[rule as usize] -= 1;
                if self.waiting[rule as usize] == 0 {
                    let head = self.heads[rule as usize] as usize;
                    if !bits::has(state, head) {
                        bits::insert(state, head);
                        self.announced.push(Literal::new(head, true));
                    }
                }
            }
        }
        steps
    }
}
