//! Lets the ground searches take turns, by counted work.
//!
//! They fail in different places. Looking ahead is quickest where nothing runs out, the width search
//! where FF is dear or misleads, and the plain greedy search where both walk into dead ends. Each is
//! complete, so the first to run out of states has proved that there is no plan.

use super::Guidance;
use super::greedy::GreedySearch;
use super::tree::Status;
use super::width::WidthSearch;
use crate::bits::Word;
use crate::ground::OperatorId;
use crate::monitor::{Monitor, Stop};

/// The work that a search does before the next one takes over.
const TURN: usize = 100_000;

enum Search {
    Greedy(GreedySearch),
    Width(WidthSearch),
}

impl Search {
    fn take_turn(
        &mut self,
        guidance: &mut Guidance,
        monitor: &Monitor,
    ) -> Result<Status<Vec<OperatorId>>, Stop> {
        let end = monitor.work() + TURN;
        loop {
            let status = match self {
                Self::Greedy(search) => search.step(guidance, monitor)?,
                Self::Width(search) => search.step(guidance, monitor)?,
            };
            if !matches!(status, Status::Searching) || monitor.work() >= end {
                return Ok(status);
            }
        }
    }
}

/// A plan from `start`, or `None` if there is none.
pub(super) fn search(
    start: &[Word],
    guidance: &mut Guidance,
    monitor: &Monitor,
) -> Result<Option<Vec<OperatorId>>, Stop> {
    let mut searches = vec![
        Search::Greedy(GreedySearch::new(start, guidance, false)),
        Search::Width(WidthSearch::new(start, guidance)),
        Search::Greedy(GreedySearch::new(start, guidance, true)),
    ];
    let mut next = 0;
    loop {
        next %= searches.len();
        match searches[next].take_turn(guidance, monitor) {
            Ok(Status::Searching) => next += 1,
            Ok(Status::Solved(plan)) => return Ok(Some(plan)),
            Ok(Status::Exhausted) => return Ok(None),
            // The others make room for the plain search.
            Err(Stop::OutOfMemory) if next > 0 => drop(searches.remove(next)),
            Err(stop) => return Err(stop),
        }
    }
}
