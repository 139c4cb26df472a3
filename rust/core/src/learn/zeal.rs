//! How hard a round tries. Real runs are dear, so they are spent where the best draft needs them.

use super::draft::Draft;
use super::patience::{Flaw, slowness};
use super::trials::Trials;

/// In most domains so many rounds find a draft that works, with no dear measures.
pub(super) const QUICK_ROUNDS: usize = 3;
/// See [`Zeal::breadth`]. More would leave too few rounds for new examples and features.
const MOST_BREADTH: usize = 12;

#[derive(Clone, Copy)]
pub(super) struct Zeal {
    /// The multiple of the usual number of edits that are run.
    pub breadth: usize,
    /// Whether the best edits in each heat are timed on the probe.
    pub is_timed: bool,
}

impl Zeal {
    pub const LEAST: Self = Self { breadth: 1, is_timed: false };

    /// For the best draft after so many rounds.
    pub fn new(draft: &Draft, flaw: Flaw, rounds: usize, trials: &Trials) -> Self {
        let is_timed = trials.curriculum.probe.is_some() && slowness(draft, trials) > 0;
        let most = match flaw {
            Flaw::None | Flaw::Slight => 1 + usize::from(is_timed),
            Flaw::Marked => MOST_BREADTH / 3,
            Flaw::Grave | Flaw::Fault => MOST_BREADTH,
        };
        Self { breadth: (2 * (rounds + 1).saturating_sub(QUICK_ROUNDS)).clamp(1, most), is_timed }
    }

    /// Whether the first rounds have left the best draft with a serious flaw.
    pub fn is_wary(self) -> bool {
        self.breadth > 2
    }

    /// Whether the best draft has resisted mending for long.
    pub fn is_focused(self) -> bool {
        self.breadth >= MOST_BREADTH / 2
    }
}
