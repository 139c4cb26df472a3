//! The ways to cut a window and to search it, and which of them goes next.
//!
//! No one way suits all domains. So each has a share of the work, and the one that is furthest
//! behind its share goes next. The shares are even at first, and then follow the recent gains.

/// The objects that a window's task has, beside those of its steps.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    /// What is fixed to those, such as the slots of a robot.
    Own,
    /// Some more of each kind, with this generosity.
    Around(u32),
    All,
}

#[derive(Clone, Copy)]
pub(super) enum Search {
    /// Of this breadth.
    Beam(u16),
    /// Weighted A*, with this greed.
    Greedy(u64),
    AStar,
}

#[derive(Clone, Copy)]
pub(super) struct Recipe {
    /// The most steps in the window.
    pub size: usize,
    /// It grows from so many steps that need not depend on each other, such as those of two trucks.
    pub strands: usize,
    pub scope: Scope,
    pub search: Search,
    /// The most work for each step.
    pub effort: usize,
}

#[rustfmt::skip]
const RECIPES: &[Recipe] = &[
    Recipe { size: 96, strands: 1, scope: Scope::Own, search: Search::Beam(24), effort: 8_000 },
    Recipe { size: 400, strands: 1, scope: Scope::Own, search: Search::Beam(8), effort: 8_000 },
    Recipe { size: 200, strands: 2, scope: Scope::Own, search: Search::Beam(8), effort: 16_000 },
    Recipe { size: 64, strands: 2, scope: Scope::Around(1), search: Search::Beam(16), effort: 32_000 },
    Recipe { size: 16, strands: 2, scope: Scope::Around(0), search: Search::AStar, effort: 16_000 },
    Recipe { size: 40, strands: 2, scope: Scope::Around(1), search: Search::Greedy(4), effort: 32_000 },
    Recipe { size: 96, strands: 1, scope: Scope::All, search: Search::Greedy(6), effort: 32_000 },
];

/// A recipe that has brought all the gains has so many shares more than one that has brought none.
const MOST_EXTRA_SHARES: f32 = 24.0;
/// A gain counts for half as much after about so much more work of its recipe.
const MEMORY: f32 = 8e6;

#[derive(Clone, Copy, Default)]
struct Account {
    /// Its work, each part divided by the shares that it had at the time.
    clock: f64,
    gain: f32,
}

#[derive(Default)]
pub(super) struct Recipes {
    accounts: [Account; RECIPES.len()],
    last: usize,
}

impl Recipes {
    pub fn next(&mut self) -> Recipe {
        let clocks = self.accounts.iter().map(|account| account.clock).zip(0..);
        self.last = clocks.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are recipes").1;
        RECIPES[self.last]
    }

    /// Tells what has come of the last one. The `gain` is in typical steps.
    pub fn settle(&mut self, work: usize, gain: f32) {
        let own = &mut self.accounts[self.last].gain;
        *own = *own * MEMORY / (MEMORY + work as f32) + gain;
        let gains = 1.0 + self.accounts.iter().map(|account| account.gain).sum::<f32>();
        let own = &mut self.accounts[self.last];
        own.clock += work as f64 / f64::from(1.0 + MOST_EXTRA_SHARES * own.gain / gains);
    }
}
