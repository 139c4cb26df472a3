//! The description-logic language of features.

use std::fmt::Debug;
use std::sync::Arc;

use crate::support::Result;
use crate::task::{Node, ObjectId, PredicateId, State};

/// The place of an earlier expression in [`crate::Sketch::expressions`].
pub type ExpressionId = usize;

/// The value of a distance when there is no path.
pub const INFINITY: u64 = u64::MAX;

/// A concept (C, D), a role (R, S, T), or a feature, of which a Boolean one is 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// The atoms of a predicate, projected on these positions: one makes a concept, and two a
    /// role. With none it is the feature "some atom is true".
    Primitive {
        predicate: PredicateId,
        /// At most two positions.
        positions: Vec<usize>,
        /// Whether to read the goal's atoms and not the state's.
        in_goal: bool,
    },
    Top,
    Bottom,
    /// One object.
    Nominal(ObjectId),
    AllPairs,
    /// The complement of a concept or a role, or the negation of a Boolean feature.
    Not(ExpressionId),
    /// The intersection of two concepts or two roles, or the conjunction of two Boolean features.
    And(ExpressionId, ExpressionId),
    /// Their union, or disjunction.
    Or(ExpressionId, ExpressionId),
    Diff(ExpressionId, ExpressionId),
    /// The objects that R relates to some member of C.
    Some(ExpressionId, ExpressionId),
    /// The objects that R relates only to members of C.
    All(ExpressionId, ExpressionId),
    /// The objects that R and S relate to the same objects.
    Equal(ExpressionId, ExpressionId),
    /// The objects that R relates only to what S relates them to.
    Subset(ExpressionId, ExpressionId),
    /// The objects at position 0 or 1 of R's pairs.
    Projection(ExpressionId, usize),
    /// R with its pairs turned round.
    Inverse(ExpressionId),
    /// R and then S.
    Compose(ExpressionId, ExpressionId),
    /// The transitive closure of R.
    Plus(ExpressionId),
    /// The reflexive and transitive closure of R.
    Star(ExpressionId),
    /// The pairs of R that end in C.
    Restrict(ExpressionId, ExpressionId),
    /// Each member of C with itself.
    Identity(ExpressionId),
    /// The pairs of R that lie on shortest paths to C.
    Toward(ExpressionId, ExpressionId),
    Empty(ExpressionId),
    /// Whether a concept or a role lies within another.
    Inclusion(ExpressionId, ExpressionId),
    Count(ExpressionId),
    /// A distance from the first operand to the third, along the role that is the second.
    Distance(Distance, [ExpressionId; 3]),
    /// A numerical feature, or infinity if a concept or a role is empty.
    InfiniteIfEmpty(ExpressionId, ExpressionId),
    /// Whether the atom of a predicate with these arguments is true.
    Holds {
        predicate: PredicateId,
        arguments: Vec<ObjectId>,
        /// Whether to read the goal's atoms and not the state's.
        in_goal: bool,
    },
    Number(u64),
    Sum(ExpressionId, ExpressionId),
    /// Whether the first number is less than the second.
    Less(ExpressionId, ExpressionId),
    /// Whether they are the same.
    SameNumber(ExpressionId, ExpressionId),
}

impl Expression {
    /// The same expression with other places for its operands.
    pub(crate) fn with_operands(&self, mut new: impl FnMut(ExpressionId) -> ExpressionId) -> Self {
        use Expression::*;
        let mut copy = self.clone();
        let mut both = |x: &mut _, y: &mut _| (*x, *y) = (new(*x), new(*y));
        match &mut copy {
            Primitive { .. } | Top | Bottom | Nominal(_) | AllPairs | Holds { .. } | Number(_) => {}
            Not(x) | Inverse(x) | Plus(x) | Star(x) | Identity(x) => *x = new(*x),
            Projection(x, _) | Empty(x) | Count(x) => *x = new(*x),
            And(x, y) | Or(x, y) | Diff(x, y) | Some(x, y) | All(x, y) => both(x, y),
            Equal(x, y) | Subset(x, y) | Compose(x, y) | Restrict(x, y) => both(x, y),
            Toward(x, y) | Inclusion(x, y) | InfiniteIfEmpty(x, y) => both(x, y),
            Sum(x, y) | Less(x, y) | SameNumber(x, y) => both(x, y),
            Distance(_, operands) => *operands = operands.map(new),
        }
        copy
    }

    pub(crate) fn operands(&self) -> Vec<ExpressionId> {
        let mut operands = Vec::new();
        self.with_operands(|operand| {
            operands.push(operand);
            operand
        });
        operands
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Distance {
    /// The fewest steps from C to D.
    Concept,
    /// The sum, over the members of D, of the fewest steps from C.
    ConceptSum,
    /// The fewest steps from x to y, for any a with R(a, x) and T(a, y).
    Role,
    /// The sum, over the pairs R(a, x), of the fewest steps from x to some y with T(a, y).
    RoleSum,
}

/// A function from states to numbers.
#[derive(Clone, Debug)]
pub enum Feature {
    Expression(ExpressionId),
    /// The number of top-level goals that do not hold.
    GoalCount,
    External(Arc<dyn ExternalFeature>),
}

/// A feature in the caller's own code.
pub trait ExternalFeature: Debug + Send + Sync {
    /// Its value in a node, whose atoms are [`State::true_atoms`].
    fn value(&self, state: &State, node: &Node) -> Result<u64>;
}
