//! How hard IW and SIW_R search.

/// The widths, and the thresholds that the tests lower to reach every path on tiny tasks.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The first k of IW(k) that each subproblem tries, and the last.
    pub min_width: usize,
    pub max_width: usize,
    /// When IW fails, an exhaustive search tries to prove that there is no plan. It may generate
    /// this many successors, and up to a million more if the run has generated as many. With
    /// `None` there is no such search.
    pub proof_effort: Option<usize>,
    /// The work that IW may spend on a subproblem, and on one where no rule applies, so that the
    /// goal is the only subgoal.
    pub effort: usize,
    pub effort_without_rule: usize,
    /// Whether to skip the successors that cannot matter, and to ground. It changes only the
    /// effort.
    pub skips: bool,
    /// If a root has so many novel children, IW(1) first tests only novel states for subgoals. That
    /// saves time in the square of their number, but is a wasted search if the width is above 1.
    pub many_children: usize,
    /// Once a schema has had so many applicable actions at a root, the likeliest successors go
    /// first. With fewer, ordering them would cost more than trying them all.
    pub many_actions: usize,
    /// The work that the first IW(2) may spend on grounding, which is about 10 ms by default.
    pub grounding_allowance: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            min_width: 0,
            max_width: 2,
            proof_effort: None,
            effort: usize::MAX,
            effort_without_rule: usize::MAX,
            skips: true,
            many_children: 64,
            many_actions: 64,
            grounding_allowance: 500_000,
        }
    }
}
