//! What actions cost. The caller scales costs to whole numbers, so that sums are exact.

use rustc_hash::FxHashMap;

use super::definition::{ObjectId, Term};
use super::model::ActionLabel;

/// A schema's cost: a number, plus the values of some static functions.
#[derive(Clone, Debug)]
pub struct Cost {
    pub constant: u128,
    /// Each function's place in [`Costs::functions`], with its arguments.
    pub terms: Vec<(usize, Vec<Term>)>,
}

/// The costs of a task's actions. By default each costs 1.
#[derive(Clone, Debug, Default)]
pub struct Costs {
    /// One for each schema, or none at all.
    pub schemas: Vec<Cost>,
    /// The values of each function. They cover every applicable action.
    pub functions: Vec<FxHashMap<Vec<ObjectId>, u128>>,
}

impl Costs {
    pub(crate) fn of_plan(&self, plan: &[ActionLabel]) -> u128 {
        plan.iter().map(|action| self.of(action)).sum()
    }

    pub fn of(&self, label: &[u32]) -> u128 {
        let Some(Cost { constant, terms }) = self.schemas.get(label[0] as usize) else {
            return 1;
        };
        let object = |term: &Term| match *term {
            Term::Variable(parameter) => label[1 + parameter as usize],
            Term::Object(object) => object,
        };
        let value = |(function, terms): &(usize, Vec<Term>)| {
            self.functions[*function][&terms.iter().map(object).collect::<Vec<_>>()]
        };
        constant + terms.iter().map(value).sum::<u128>()
    }
}
