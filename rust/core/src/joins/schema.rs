//! An action schema in the form that joins run on. The lifted model and the grounder start from it.

use std::ops::Range;

use super::conjunction::{Conjunction, Pattern, Slot};
use super::database::Database;
use super::scope::Scope;
use crate::task::{Effect, Schema};

pub(crate) struct CompiledEffect {
    pub condition: Conjunction,
    /// The slots of its universally quantified variables.
    pub variables: Range<Slot>,
    /// Each with whether it is added.
    pub literals: Vec<(Pattern, bool)>,
}

impl CompiledEffect {
    /// Whether it always happens, once.
    pub fn is_unconditional(&self) -> bool {
        self.condition.variables.is_empty() && self.condition.conditions.is_empty()
    }
}

/// The parameters have the first slots.
pub(crate) struct CompiledSchema {
    pub scope: Scope,
    pub precondition: Conjunction,
    pub effects: Vec<CompiledEffect>,
}

impl CompiledSchema {
    pub fn new(schema: &Schema, database: &mut Database) -> Self {
        let (mut scope, precondition) =
            Scope::of(schema.parameters, &schema.precondition, database);
        let mut compile = |scope: &mut Scope, effect: &Effect| {
            let variables = scope.binding.len()..scope.binding.len() + effect.variables.len();
            let condition = scope.conjunction(&effect.variables, &effect.condition, true, database);
            let adds = effect.adds.iter().map(|atom| (atom, true));
            let literals = adds.chain(effect.deletes.iter().map(|atom| (atom, false)));
            let literals = literals.map(|(atom, add)| (scope.pattern(atom), add)).collect();
            CompiledEffect { condition, variables, literals }
        };
        let effects = schema.effects.iter().map(|e| scope.enclosed(|s| compile(s, e))).collect();
        Self { scope, precondition, effects }
    }
}
