//! Bounds on what a fluent concept or role can ever hold, position by position.

use fixedbitset::FixedBitSet;

use super::graph::{Operation, Place};
use super::network::Network;
use crate::task::{Argument, StateModel};

/// The objects that can stand at one position. `None` is any.
type Bound = Option<FixedBitSet>;

pub(super) struct Envelopes(Vec<[Bound; 2]>);

fn union(a: &Bound, b: &Bound) -> Bound {
    Some(a.as_ref()? | b.as_ref()?)
}

fn intersection(a: &Bound, b: &Bound) -> Bound {
    match (a, b) {
        (Some(a), Some(b)) => Some(a & b),
        _ => a.as_ref().or(b.as_ref()).cloned(),
    }
}

impl Envelopes {
    /// `network` is in the initial state.
    pub fn new<'a>(network: &Network, model: &impl StateModel<'a>) -> Self {
        let mut all = vec![[None, None]; network.denotations.len()];
        for &place in &network.live {
            let initial = |position| Some(network.denotations[place].objects_at(position));
            let bound = |position: usize| match network.graph.operations[place] {
                _ if !network.fluent[place] => initial(position),
                Operation::Atoms { predicate, ref positions, .. } => union(
                    &model.added_arguments(predicate, *positions.get(position)?),
                    &initial(position),
                ),
                Operation::And(a, b) => intersection(&all[a][position], &all[b][position]),
                Operation::Or(a, b) => union(&all[a][position], &all[b][position]),
                Operation::Diff(a, _) | Operation::Restrict(a, ..) | Operation::Plus(a) => {
                    all[a][position].clone()
                }
                Operation::Some(role, _) if position == 0 => all[role][0].clone(),
                _ => None,
            };
            all[place] = [bound(0), bound(1)];
        }
        Self(all)
    }

    /// Whether the operation can ever hold an element with such arguments.
    pub fn admit(&self, place: Place, arguments: &[Argument; 2]) -> bool {
        self.0[place].iter().zip(arguments).all(|pair| match pair {
            (Some(bound), Argument::One(object)) => bound.contains(*object as usize),
            (Some(bound), Argument::Among(objects)) => !bound.is_disjoint(objects),
            _ => true,
        })
    }
}
