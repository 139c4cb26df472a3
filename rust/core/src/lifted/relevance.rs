//! Works back from the movements that the rules need, to the schemas that can serve them.
//!
//! Say that a rule needs fewer untested boards. `test` can bring that about, so no step need follow
//! it. `attach` makes a precondition of `test` true, so one step at least follows it, and two
//! follow `detach`, which frees the port for that. `seal` serves none of these, and moves no
//! feature that they could put out of range. Without its actions a path to a subgoal would still be
//! one, so no shortest path has any.

use super::literal_filter::LiteralFilter;
use super::operator::Operator;
use crate::task::{Influence, Needs};

/// For a schema that no shortest path to a subgoal has.
pub(super) const IRRELEVANT: u32 = u32::MAX;

/// For each schema, the fewest steps that follow one of its actions on a shortest path to a
/// subgoal.
pub(super) fn steps_after(operators: &[Operator], needs: Needs) -> Vec<u32> {
    let mut useful = needs.movements;
    loop {
        let is_last = |operator: &Operator| operator.influence.intersects(useful);
        let mut steps =
            Vec::from_iter(operators.iter().map(|o| if is_last(o) { 0 } else { IRRELEVANT }));
        let (mut wanted, mut made) = (LiteralFilter::EMPTY, Influence::empty());
        for layer in 0.. {
            let members = operators.iter().zip(&steps).filter(|(_, steps)| **steps == layer);
            for (operator, _) in members {
                (wanted, made) = (wanted.or(operator.wakers), made | operator.influence);
            }
            let mut has_grown = false;
            for (operator, steps) in operators.iter().zip(&mut steps) {
                if *steps == IRRELEVANT && operator.makes.meets(wanted) {
                    (*steps, has_grown) = (layer + 1, true);
                }
            }
            if !has_grown {
                break;
            }
        }
        // What those schemas can move out of its range may have to be moved back.
        let corrections = needs.corrections & made.reversed();
        if useful.contains(corrections) {
            return steps;
        }
        useful |= corrections;
    }
}
