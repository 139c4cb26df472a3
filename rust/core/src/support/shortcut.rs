//! The fast paths, by name.

/// A way of saving work. Each use is counted, so that a test can tell that it ran one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray)]
pub enum Shortcut {
    /// A join started from what the last step changed.
    OldActions,
    /// A schema was not joined at all.
    IdleSchema,
    /// A thing that had just jumped was not moved again.
    SecondJump,
    /// One value of a variable stood for all.
    HiddenParameter,
    /// A successor was not evaluated, since its path cannot satisfy a rule.
    UnmovedFeatures,
    /// A successor was not evaluated, since one that the features cannot tell from it had failed.
    KnownFailure,
    /// A count over `some(R, C)` moved by what a member of C holds, and not object by object.
    CountedByTarget,
    /// IW(2) ran in the ground model.
    GroundModel,
    /// At a root, actions were left out unless they concern an object that is counted.
    Bystanders,
    /// A subgoal was found among the likeliest successors.
    LikeliestFirst,
    /// IW(1) found a subgoal while it tested only novel states.
    OnlyNovelStates,
}
