//! Which atoms can take an object out of the set that a feature counts.
//!
//! An object leaves `goal(at[0,1]) \ at[0,1]`, or its projection, only through an `at` atom that
//! has it in first place: it is that atom's *subject*. But it can leave
//! `some(at[0,1], at-ferry[0])` through an `at-ferry` atom that does not mention it at all.

use rustc_hash::FxHashSet;

use super::graph::{Operation, Place, Sort};
use super::network::Network;
use crate::task::PredicateId;

/// A set that must lose an element for a feature to move one way.
pub(super) struct Counted {
    pub set: Place,
    /// Whether that way is up, as for `empty(C)`.
    pub rises: bool,
    /// The fluent predicates that the set depends on. A position is that of the subject, which for
    /// a role is the first object of the pair. Without one, any atom can concern any element.
    pub inputs: Vec<(PredicateId, Option<usize>)>,
}

impl Counted {
    pub fn of(feature: Place, network: &Network) -> Option<Self> {
        let operations = &network.graph.operations;
        let (mut set, mut rises) = (feature, false);
        while network.graph.sorts[set] == Sort::Number {
            match operations[set] {
                Operation::Count(inner) => set = inner,
                Operation::IsZero(inner) => (set, rises) = (inner, !rises),
                _ => return None,
            }
        }
        let (mut inputs, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(set, true)];
        while let Some((place, own)) = pending.pop() {
            if !network.fluent[place] || !seen.insert((place, own)) {
                continue;
            }
            match operations[place] {
                Operation::Mentioned => return None,
                Operation::Atom { predicate, .. } => inputs.push((predicate, None)),
                Operation::Atoms { predicate, ref positions, .. } => {
                    inputs.push((predicate, positions.first().copied().filter(|_| own)));
                }
                Operation::And(a, b)
                | Operation::Or(a, b)
                | Operation::Diff(a, b)
                | Operation::Restrict(a, b, 0) => pending.extend([(a, own), (b, own)]),
                Operation::Some(a, b)
                | Operation::Compose(a, b)
                | Operation::Provided(a, b)
                | Operation::Restrict(a, b, _) => pending.extend([(a, own), (b, false)]),
                ref other => pending.extend(other.inputs().into_iter().map(|input| (input, false))),
            }
        }
        Some(Self { set, rises, inputs })
    }
}
