//! Lists of toggles, in which two mentions of an item cancel.

use super::{AtomId, State};

/// Sorts `toggles` and keeps, once, the items that occur an odd number of times.
pub(crate) fn cancel_pairs<T: Copy + Ord>(toggles: &mut Vec<T>) {
    if toggles.len() < 2 {
        return;
    }
    // A long list is mostly a few sorted runs, which the stable sort only has to merge.
    if toggles.len() > 64 {
        toggles.sort()
    } else {
        toggles.sort_unstable()
    }
    let mut kept = 0;
    for next in 0..toggles.len() {
        if kept > 0 && toggles[kept - 1] == toggles[next] {
            kept -= 1;
        } else {
            toggles[kept] = toggles[next];
            kept += 1;
        }
    }
    toggles.truncate(kept);
}

/// Appends the flips of the state that `changes` lead to from `parent`, which has `flips`.
#[inline(always)]
pub(crate) fn append_successor(
    flips: &[AtomId],
    changes: &[AtomId],
    parent: &State,
    list: &mut Vec<AtomId>,
) {
    const FEW: usize = 16;
    if changes.len() > FEW {
        let mut both = [flips, changes].concat();
        cancel_pairs(&mut both);
        return list.append(&mut both);
    }
    // The order is kept, so that relatives share the start of their lists.
    list.reserve(flips.len() + changes.len());
    if changes.iter().any(|&change| parent.is_flipped(change)) {
        list.extend(flips.iter().filter(|flip| !changes.contains(flip)));
    } else {
        list.extend_from_slice(flips);
    }
    list.extend(changes.iter().filter(|&&change| !parent.is_flipped(change)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_cancel_and_odd_counts_stay() {
        let mut toggles = vec![3, 1, 3, 2, 1, 3, 4, 4, 4, 4];
        cancel_pairs(&mut toggles);
        assert_eq!(toggles, [2, 3]);
    }
}
