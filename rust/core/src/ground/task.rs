//! A task without variables.

use std::ops::{Not, Range};

use crate::support::{Lists, Result, Word, bits};
use crate::task::ActionLabel;

pub(crate) type OperatorId = u32;

/// An atom's number with a truth value. The two literals of an atom are neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Literal(pub u32);

impl Literal {
    #[inline(always)]
    pub fn new(atom: usize, value: bool) -> Self {
        Self(2 * atom as u32 + u32::from(value))
    }

    #[inline(always)]
    pub fn atom(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn holds(self, state: &[Word]) -> bool {
        bits::has(state, self.atom()) == self.is_positive()
    }

    #[inline(always)]
    pub fn all_hold(literals: &[Self], state: &[Word]) -> bool {
        literals.iter().all(|literal| literal.holds(state))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Ground actions. Where one both adds and deletes an atom, the add wins.
#[derive(Default)]
pub(crate) struct Operators {
    pub labels: Lists<u32>,
    /// Each is sorted.
    pub preconditions: Lists<Literal>,
    /// The effects that always happen. None of them contradicts another.
    pub effects: Lists<Literal>,
    /// The condition of each conditional effect, and what it makes true.
    pub conditions: Lists<Literal>,
    pub consequences: Lists<Literal>,
    /// For each operator, how many conditional effects it and those before it have.
    conditional_ends: Vec<u32>,
}

impl Operators {
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn ids(&self) -> Range<OperatorId> {
        0..self.len() as OperatorId
    }

    /// Adds a conditional effect to the operator that will be pushed next.
    pub fn push_conditional(&mut self, condition: &[Literal], effects: &[Literal]) -> Result<()> {
        self.conditions.push(condition.iter().copied())?;
        self.consequences.push(effects.iter().copied()).map(drop)
    }

    pub fn push(
        &mut self,
        label: &[u32],
        precondition: &[Literal],
        effects: &[Literal],
    ) -> Result<()> {
        self.labels.push(label.iter().copied())?;
        self.preconditions.push(precondition.iter().copied())?;
        self.effects.push(effects.iter().copied())?;
        self.conditional_ends.push(self.conditions.len() as u32);
        Ok(())
    }

    /// The numbers of an operator's conditional effects.
    pub fn conditional(&self, operator: OperatorId) -> Range<u32> {
        let end = |operator: OperatorId| self.conditional_ends[operator as usize];
        operator.checked_sub(1).map_or(0, end)..end(operator)
    }

    /// Every literal that it may make true.
    pub fn possible_effects(&self, operator: OperatorId) -> impl Iterator<Item = Literal> + Clone {
        let conditional = self.conditional(operator).flat_map(|effect| &self.consequences[effect]);
        self.effects[operator].iter().chain(conditional).copied()
    }
}

/// A rule derives its head wherever its body holds.
#[derive(Default)]
pub(crate) struct Rules {
    pub heads: Vec<u32>,
    pub bodies: Lists<Literal>,
}

impl Rules {
    pub fn push(&mut self, head: usize, body: &[Literal]) -> Result<()> {
        self.heads.push(head as u32);
        self.bodies.push(body.iter().copied()).map(drop)
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &[Literal])> + Clone {
        self.heads.iter().map(|&head| head as usize).zip(self.bodies.iter())
    }
}

/// An atom is *basic*, if operators change it, or *derived*. After simplification the basic ones
/// come first, and the derived ones follow by layer.
#[derive(Default)]
pub(crate) struct GroundTask {
    /// For each atom: 0 if it is basic, and otherwise its layer. A rule negates only atoms of lower
    /// layers than its head's.
    pub layers: Vec<u32>,
    /// For each atom, its predicate and arguments. One that stands for a disjunction has none.
    pub facts: Lists<u32>,
    /// The basic atoms that are true at the start.
    pub initial: Vec<usize>,
    pub goal: Vec<Literal>,
    pub operators: Operators,
    pub rules: Rules,
}

impl GroundTask {
    pub fn atoms(&self) -> usize {
        self.layers.len()
    }

    pub fn basic_atoms(&self) -> usize {
        self.layers.partition_point(|&layer| layer == 0)
    }

    pub fn is_derived(&self, atom: usize) -> bool {
        self.layers[atom] > 0
    }

    /// The length of a state, which has a bit for every atom.
    pub fn words(&self) -> usize {
        bits::words_for(self.atoms())
    }

    pub fn labels_of(&self, plan: &[OperatorId]) -> Vec<ActionLabel> {
        plan.iter().map(|&operator| self.operators.labels[operator].to_vec()).collect()
    }

    pub fn is_goal(&self, state: &[Word]) -> bool {
        Literal::all_hold(&self.goal, state)
    }
}
