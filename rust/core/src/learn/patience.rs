//! When learning ends: the more is wrong with the best draft, the longer it waits for a better one.

use super::draft::Draft;
use super::trials::Trials;

/// Plans are dear, far dearer and dearer still above these multiples of best-first search's cost.
const DEAR: [f32; 3] = [1.15, 1.3, 1.5];
/// A draft is slow, and far slower, if it needs more work than this for each step.
const SLOW: [usize; 2] = [3_000, 9_000];
/// Its effort grows steeply if a step on the probe takes this multiple of one in training.
const STEEP: usize = 3;

/// The worst that can be said of a draft.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Flaw {
    None,
    /// It is slow or dear, its effort grows steeply, or it has a feature with no reason but that it
    /// fits the examples.
    Slight,
    /// It is far slower or dearer, or leaves the last goals to a search without a rule.
    Marked,
    /// It is dearer still, is slow and takes second passes, or fails on one that was made up.
    Grave,
    /// It fails on a task that has a plan, or needs a wide search there.
    Fault,
}

impl Flaw {
    /// For a draft that fails nowhere.
    pub fn of(draft: &Draft, trials: &Trials) -> Self {
        let excess = DEAR.iter().filter(|&&multiple| cost_ratio(draft, trials) > multiple).count();
        let is_steep =
            trials.work_per_step(draft, true) > STEEP * trials.work_per_step(draft, false);
        let is_odd = draft.features().into_iter().any(|f| !trials.pool.features[f].is_causal);
        let flaws = [
            [Self::None, Self::Slight, Self::Marked, Self::Grave]
                [excess.max(slowness(draft, trials))],
            Self::Slight.only_if(is_steep || is_odd),
            Self::Marked.only_if(!trials.unguided(draft).is_empty()),
            Self::Grave
                .only_if(slowness(draft, trials) > 0 && !trials.second_passes(draft).is_empty()),
        ];
        flaws.into_iter().fold(Self::None, Self::max)
    }

    fn only_if(self, is_there: bool) -> Self {
        if is_there { self } else { Self::None }
    }

    /// Whether to go on after so many rounds and so much work without a gain, and so much work in
    /// all.
    pub fn is_worth_more(self, stale_rounds: usize, stale_work: usize, work: usize) -> bool {
        let (rounds, millions, most_millions) = match self {
            Self::None => (1, 0, 1_000),
            Self::Slight => (2, 20, 1_000),
            Self::Marked => (5, 100, 1_000),
            Self::Grave => (20, 700, 2_500),
            Self::Fault => (300, 1_000, 3_000),
        };
        (stale_rounds < rounds || stale_work / 1_000_000 < millions)
            && work / 1_000_000 < most_millions
    }
}

/// How many of the [`SLOW`] marks it passes.
pub(super) fn slowness(draft: &Draft, trials: &Trials) -> usize {
    SLOW.iter().filter(|&&work| trials.work_per_step(draft, true) > work).count()
}

/// The cost of its plans over that of the plans that it learned from.
fn cost_ratio(draft: &Draft, trials: &Trials) -> f32 {
    let records = trials.of(draft).iter().filter(|(_, record)| record.is_solved());
    let costs = records.filter_map(|(run, record)| {
        Some([record.cost, trials.curriculum.exercises[run.task].teacher_cost?])
    });
    let [ours, theirs] = costs.fold([0; 2], |sums, costs| [sums[0] + costs[0], sums[1] + costs[1]]);
    ours as f32 / theirs.max(1) as f32
}
