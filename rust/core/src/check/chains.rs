//! Searches for an admissible chain of tuples of at most k literals.
//!
//! A tuple matters only through its *optimal states*: those that have it at the least depth. In a
//! chain, each optimal state of one tuple has a successor among those of the next, one level
//! deeper, and those of the last are all closest subgoals. So every one of them is *useful*: on a
//! shortest path to a closest subgoal. The search goes depth first over sets of optimal states.
//! The next tuple must hold in a successor of the set's first state, and is built from that
//! successor's literals so as to rule out every earlier state and every useless one.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ball::Ball;
use super::state_space::StateSpace;
use crate::support::{Monitor, Result};
use crate::task::{AtomId, State};

/// An atom with a truth value.
type Assignment = (AtomId, bool);

/// The literals that novelty counts and that vary within a ball, with the places that have them.
fn varying_literals(
    ball: &Ball,
    space: &StateSpace,
    state: &State,
    monitor: &Monitor,
) -> Result<Vec<(Assignment, FixedBitSet)>> {
    let size = ball.states.len();
    let mut flipped_in: FxHashMap<AtomId, FixedBitSet> = FxHashMap::default();
    for (place, &member) in ball.states.iter().enumerate() {
        let flips = &space.flips[member];
        monitor.spend(flips.len())?;
        for &atom in flips {
            let places = flipped_in.entry(atom).or_insert_with(|| FixedBitSet::with_capacity(size));
            places.insert(place);
        }
    }
    let mut literals = Vec::new();
    for (atom, mut places) in flipped_in.into_iter().filter(|(_, places)| !places.is_full()) {
        if state.counts_when_flipped(atom) {
            literals.push(((atom, !state.holds_at_root(atom)), places.clone()));
        }
        if state.counts_at_root(atom) {
            places.toggle_range(..);
            literals.push(((atom, state.holds_at_root(atom)), places));
        }
    }
    // Rare literals first: they rule out most, and make the plainest chains.
    literals.sort_by_cached_key(|((atom, value), places)| {
        (places.count_ones(..), state.fact(*atom), *value)
    });
    Ok(literals)
}

/// A set of optimal states with a tuple that has it.
struct Link {
    tuple: Vec<Assignment>,
    places: Vec<usize>,
}

pub(super) struct ChainSearch<'a> {
    ball: &'a Ball,
    literals: Vec<(Assignment, FixedBitSet)>,
    useful: FixedBitSet,
    /// The useful successors, one level deeper, of each place.
    steps: Vec<Vec<usize>>,
    seen: FxHashSet<Vec<usize>>,
    /// The bound on the size of tuples, and whether it held back the last search.
    width: usize,
    pub was_cut_off: bool,
    monitor: &'a Monitor<'a>,
}

impl<'a> ChainSearch<'a> {
    pub fn new(
        ball: &'a Ball,
        space: &StateSpace,
        state: &State,
        monitor: &'a Monitor<'a>,
    ) -> Result<Self> {
        let place_of = |member: &usize| ball.states.get_index_of(member);
        let mut useful = FixedBitSet::with_capacity(ball.states.len());
        useful.extend(ball.subgoals.iter().filter_map(|end| place_of(&end.0)).filter(|&p| p != 0));
        let mut steps = vec![Vec::new(); ball.states.len()];
        for pair in ball.layers.windows(2).rev() {
            for place in pair[0].clone() {
                let successors = space.successors(ball.states[place]);
                monitor.spend(successors.len())?;
                let deeper =
                    successors.iter().filter_map(place_of).filter(|next| pair[1].contains(next));
                steps[place] = deeper.filter(|&next| useful.contains(next)).collect();
                useful.set(place, !steps[place].is_empty());
            }
        }
        let (literals, seen) =
            (varying_literals(ball, space, state, monitor)?, FxHashSet::default());
        Ok(Self { ball, literals, useful, steps, seen, width: 0, was_cut_off: false, monitor })
    }

    /// The tuples of a chain after the first, which may be any that holds at the start.
    pub fn find(&mut self, width: usize) -> Result<Option<Vec<Vec<Assignment>>>> {
        self.seen.clear();
        (self.width, self.was_cut_off) = (width, false);
        let mut chain = Vec::new();
        let mut open = vec![(0, Link { tuple: Vec::new(), places: vec![0] })];
        while let Some((depth, link)) = open.pop() {
            chain.truncate(depth);
            chain.push(link.tuple);
            if depth == self.ball.radius() {
                return Ok(Some(chain.split_off(1)));
            }
            let mut links = Vec::new();
            let mut candidates = FixedBitSet::with_capacity(self.ball.layers[depth + 1].end);
            candidates.insert_range(..);
            for next in self.steps[link.places[0]].clone() {
                self.extend(
                    (&link.places, next, depth + 1),
                    &mut Vec::new(),
                    &candidates,
                    &mut links,
                )?;
            }
            open.extend(links.into_iter().rev().map(|link| (depth + 1, link)));
        }
        Ok(None)
    }

    /// Adds the links at a depth that hold in `next` and follow the optimal states `from`. Their
    /// tuples contain `tuple`, which holds in the `candidates`.
    fn extend(
        &mut self,
        (from, next, depth): (&[usize], usize, usize),
        tuple: &mut Vec<Assignment>,
        candidates: &FixedBitSet,
        links: &mut Vec<Link>,
    ) -> Result<()> {
        self.monitor.spend(from.len() + self.literals.len() + candidates.len() / 64)?;
        let leads_on =
            |&place: &usize| self.steps[place].iter().any(|&step| candidates.contains(step));
        if !from.iter().all(leads_on) {
            return Ok(());
        }
        let first = self.ball.layers[depth].start;
        let intruder =
            candidates.ones().find(|&place| place < first || !self.useful.contains(place));
        if intruder.is_none() {
            let places: Vec<_> = candidates.ones().collect();
            if self.seen.insert(places.clone()) {
                links.push(Link { tuple: tuple.clone(), places });
            }
        }
        for number in 0..self.literals.len() {
            let (literal, places) = &self.literals[number];
            // Fewer optimal states can be easier to lead on from, so a valid tuple grows as well.
            let helps = || {
                intruder
                    .map_or_else(|| !candidates.is_subset(places), |place| !places.contains(place))
            };
            if !places.contains(next) || !helps() {
                continue;
            }
            if tuple.len() == self.width {
                self.was_cut_off = true;
                break;
            }
            let mut narrower = candidates.clone();
            narrower.intersect_with(places);
            tuple.push(*literal);
            self.extend((from, next, depth), tuple, &narrower, links)?;
            tuple.pop();
        }
        Ok(())
    }
}
