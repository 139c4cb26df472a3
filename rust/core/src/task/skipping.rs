//! Why the search may skip successors, and still finds exactly what a textbook IW finds.
//!
//! IW asks two things of a node's successors: which is the first subgoal, and which are novel.
//! Most are neither, and that can often be told without building them. So the search states a
//! [`Demand`], and the model may leave out any successor that fails it, as long as the others keep
//! their order. This page is the whole argument. The code that uses it is in `sketch::subgoals`,
//! which makes a [`Prospect`] of each rule, and in `lifted::candidates`, which holds schemas
//! against those.
//!
//! # The example
//!
//! A ferry is at the pier with the cars `a` and `b`. Its actions are `sail(from, to)`,
//! `board(car, port)` and `debark(car, port)`. The sketch has the features `waiting`, the cars
//! ashore in the wrong port, and `loaded`. The one rule that applies at the root is
//! `-> loaded, dec waiting`. It gives each feature a *range*: `loaded` must be 1, and `waiting`
//! less than it is now.
//!
//! A *movement* is a feature going up, or going down. From the features' definitions alone we know
//! which movements each atom can cause, and so each schema: `board` can raise `loaded` and lower
//! `waiting`, `debark` can do the opposite, and `sail` moves nothing. These sets are
//! [`Influence`]s. They may be too large, which costs time, but are never too small.
//!
//! # Novel successors
//!
//! **Old actions.** Say that the node was reached by `sail(pier, isle)`. Any action that was
//! applicable before that step, with the same effects, has been applied to the parent, and has made
//! its literals true there. The literals of the step itself are true in the node, which is
//! recorded. So at width 1 only an action that the step *enabled*, or whose conditional effects it
//! changed, can be novel, and the joins start from the atom `at-ferry(isle)`. At width 2 this
//! fails: a literal of the step and one of an old action may be a new pair.
//!
//! **Second jumps.** The step has enabled `sail(isle, bay)`. But the ferry can sail between any two
//! ports, so that leads to the same state as the sibling `sail(pier, bay)`, or back to the parent.
//! Neither is novel, and neither is a subgoal unless a rule needs no movement at all. So with n
//! ports, IW(1) builds n nodes and not n². With several ferries, the jumps of the others are old
//! actions. They are tried if a derived atom reads where the ferries are: "the pier is empty" may
//! be novel only once two have left.
//!
//! **Hidden parameters.** Actions of one schema that differ only in parameters that no effect
//! reads lead to the same state, so the first stands for all. The same holds for parameters that
//! are read only by effects which the demand cannot see: deletes that novelty does not count, or
//! atoms that move no feature.
//!
//! # The first subgoal
//!
//! The search is breadth-first, and tests every successor of a parent before any successor of its
//! children. So at a node other than the root, two things are known: the node is no subgoal, and
//! neither is any of its siblings.
//!
//! **Idle schemas.** The rule needs `loaded` to go up and `waiting` down. What the path to the
//! node cannot have done, the action must do: that is [`Prospect::required`]. After any number of
//! `sail` steps both movements are still required, so only `board` is joined. Also, the node is no
//! subgoal, so some feature is out of its range, and the action must move one toward its range:
//! [`Prospect::useful`].
//!
//! **Old actions.** Let the last step be `s`, and let `x` be an action that was applicable before
//! it, with the same effects. The sibling that `x` led to was no subgoal, so some feature was out
//! of range there. The state after `s` and `x` differs from that sibling only in atoms that `s`
//! changed. So it can be a subgoal only if `s` can move that feature toward its range. The feature
//! was out of range for one of three reasons:
//!
//! 1. It was out at the root, and `s` makes a movement that the rule needs.
//! 2. The path before `s` moved it out, and `s` can undo that.
//! 3. `x` moves it out, and `s` moves it the other way.
//!
//! The first two do not depend on `x`: they are [`Prospect::last_step_corrects`]. The third is
//! [`Prospect::cancelled`]. For `sail(pier, isle)` none holds, so only the `board` actions that it
//! enabled are tried: those of the cars on the isle.
//!
//! The goal is a subgoal too. A schema is tried for it if it can achieve as many goals as are
//! unmet, and its old actions are tried if the last step touched the goal.
//!
//! **Bystanders.** For `waiting` to fall, some car must leave that set. Whether a car is in it
//! depends only on atoms that have that car in first place, and all such atoms that `board` changes
//! have its parameter `car` there. So at the root, only the `board` of a waiting car can satisfy
//! the rule. That is worth finding out where a schema has many actions: see `features::subjects`.
//!
//! The ground model holds each ground action against the required and the useful movements,
//! and does not tell old actions from new ones.
//!
//! When IW(1) tests only novel successors, no old action is tried at all, since none is novel.
//!
//! **Unevaluated nodes.** A successor that is built is evaluated only if its path can have made
//! the movements that some rule needs, and only if no node has failed before that differs from the
//! root in the same atoms, counting those that move a feature. Most nodes fail because a feature
//! that must move has not, and then only the atoms behind such features count.
//!
//! # Where it stops
//!
//! Derived atoms count as conditional effects of the actions that can change them, with all that
//! they are derived from as the conditions. A simulator has no schemas to analyse, and skips
//! nothing but evaluations. A feature that the caller computes is taken to move with every action.
//!
//! [`crate::Options::skips`] turns all of this off. In the core's own tests, an audit goes through
//! every node's successors once more, and panics if a skipped one was novel or the first subgoal.

use fixedbitset::FixedBitSet;

use super::definition::PredicateId;
use super::influence::Influence;
use super::state::State;
use crate::support::Result;

/// Whether all atoms of a predicate that a schema changes have its lead parameter at a position.
/// Without a position, whether it changes none.
pub type LeadTest<'a> = dyn Fn(PredicateId, Option<usize>) -> bool + 'a;

/// The objects that the lead parameter of a schema with this influence must take for one of its
/// actions to satisfy a rule in one step from the root, if that can be told.
pub type Subjects<'a> = dyn Fn(Influence, &LeadTest, &State) -> Result<Option<FixedBitSet>> + 'a;

/// The successors that the search wants. A model may leave out the others, but must keep the
/// order of those that it gives.
#[derive(Clone, Copy)]
pub enum Demand<'a> {
    /// All of them, found in the plainest way.
    Every,
    /// The first of each group of successors that are the same state.
    NewStates,
    /// Those with a literal that no earlier successor of this node or of its parent had.
    NewLiterals,
    /// The first that is a goal or a subgoal, given that no successor of the parent was one.
    Subgoal(&'a [Prospect], &'a Subjects<'a>),
    /// The first of those with a literal that no successor of the parent, or of a node before it,
    /// had.
    NovelSubgoal(&'a [Prospect]),
}

/// What it takes for a successor of one node to satisfy one rule.
#[derive(Clone, Copy)]
pub struct Prospect {
    /// The movements that the rule needs and the path cannot have made. The action must make all.
    pub required: Influence,
    /// The movements that can bring a feature into its range. Unless the node is the root, the
    /// action must make one.
    pub useful: Influence,
    /// Whether the last step can have brought a feature nearer to its range, or none need move.
    pub last_step_corrects: bool,
    /// The movements out of range that the last step can cancel, by its own in the other direction.
    pub cancelled: Influence,
    /// Whether the rule constrains the goal count, which the two fields above leave out.
    pub counts_goals: bool,
}

impl Prospect {
    /// Whether an action with this influence can lead to a subgoal. Only at the root can one that
    /// moves nothing.
    pub(crate) fn admits(&self, influence: Influence, is_at_root: bool) -> bool {
        influence.contains(self.required) && (influence.intersects(self.useful) || is_at_root)
    }
}
