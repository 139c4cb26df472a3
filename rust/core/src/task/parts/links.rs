//! Shortens a map, an order or a stack to the objects that are kept.
//!
//! A path whose inner objects are all dropped becomes one link. So what could be reached still can,
//! and a one-way road stays one-way. On a grid that would join nearly all pairs, so a link is left
//! out if two shorter ones lead the same way. With roads a-x-b-y-c and x-y, and x and y dropped,
//! a-b and b-c each stand for two steps. The path a-x-y-c has three, and so gives no link.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::survey::Survey;
use crate::support::{Monitor, Result};
use crate::task::definition::ObjectId;

pub(super) type Objects = IndexSet<ObjectId, FxBuildHasher>;

/// The rows of a binary table after shortening, laid end to end.
pub(super) fn shortened(
    survey: &Survey,
    table: usize,
    kept: &Objects,
    monitor: &Monitor,
) -> Result<Vec<ObjectId>> {
    let links = |from| survey.column(from, table, 0).iter().map(|link| survey.row(link)[1]);
    // Where all links go both ways, every object belongs to the nearest kept one. A search can then
    // stop at the border of its own, and so they all together cross the map only once.
    let mut nearest = IndexMap::<_, _, FxBuildHasher>::from_iter(
        kept.iter().map(|&object| (object, (object, 0))),
    );
    let mut next = 0;
    while let Some((&from, &(owner, length))) =
        nearest.get_index(next).filter(|_| survey.tables[table].is_symmetric)
    {
        monitor.spend(3)?;
        links(from).for_each(|to| _ = nearest.entry(to).or_insert((owner, length + 1)));
        next += 1;
    }
    // For each kept object: the steps to the next ones, from the nearest.
    let mut steps = IndexMap::<_, IndexMap<_, _, FxBuildHasher>, FxBuildHasher>::default();
    for &start in kept {
        let (mut seen, mut queue) = (FxHashSet::default(), VecDeque::from([(start, 1)]));
        let ends = steps.entry(start).or_default();
        while let Some((from, length)) = queue.pop_front() {
            monitor.spend(4)?;
            for to in links(from).filter(|&to| seen.insert(to)) {
                match nearest.get(&to) {
                    Some(&(end, rest)) if end != start || to == from && to == start => {
                        let known = ends.entry(end).or_insert(usize::MAX);
                        *known = (length + rest).min(*known);
                    }
                    _ if to == start => {}
                    _ => queue.push_back((to, length + 1)),
                }
            }
        }
        ends.sort_by(|_, one, _, other| one.cmp(other));
    }
    let mut cells = Vec::new();
    for (&from, ends) in &steps {
        for (&to, &length) in ends {
            monitor.spend(2)?;
            let mut nearer = ends.iter().take_while(|(_, first)| **first < length);
            if !nearer.any(|(via, _)| steps[via].get(&to).is_some_and(|&second| second < length)) {
                cells.extend([from, to]);
            }
        }
    }
    Ok(cells)
}
