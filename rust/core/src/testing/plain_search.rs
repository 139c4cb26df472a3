//! IW and SIW_R as the paper gives them, but for testing a successor before pruning it.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::{PlainState, PlainTask, plain_values};
use crate::sketch::Sketch;
use crate::task::{ActionLabel, Fact, PredicateId};
use crate::width::Options;

type Found = (Vec<ActionLabel>, PlainState);

pub(crate) struct PlainSearch<'a> {
    plain: &'a PlainTask,
    sketch: &'a Sketch,
    /// Every atom that can change, with whether it counts for novelty when it is false.
    atoms: Vec<(Fact, bool)>,
    values: RefCell<BTreeMap<PlainState, Vec<u64>>>,
}

impl<'a> PlainSearch<'a> {
    pub fn new(plain: &'a PlainTask, sketch: &'a Sketch) -> Self {
        let task = &plain.task;
        let (fluent, needed_false) = (task.fluent_predicates(), task.predicates_needed_false());
        let mut atoms = Vec::new();
        for (number, &arity) in task.arities.iter().enumerate().filter(|(p, _)| fluent[*p]) {
            for assignment in plain.assignments(&vec![0; arity], &Vec::new()) {
                let arguments = assignment.into_iter().map(|pair| pair.1).collect();
                atoms.push(((PredicateId(number as u32), arguments), needed_false[number]));
            }
        }
        Self { plain, sketch, atoms, values: RefCell::default() }
    }

    pub fn values(&self, state: &PlainState) -> Vec<u64> {
        let compute = || plain_values(self.sketch, self.plain, state);
        self.values.borrow_mut().entry(state.clone()).or_insert_with(compute).clone()
    }

    pub fn is_subgoal(&self, root: &PlainState, state: &PlainState) -> bool {
        self.plain.unmet_goals(state) == 0
            || self.sketch.satisfied_rule(&self.values(root), &self.values(state)).is_some()
    }

    fn tuples(&self, state: &PlainState, width: usize) -> Vec<Vec<(usize, bool)>> {
        let mut tuples = vec![Vec::new()];
        for (number, (atom, counts_when_false)) in self.atoms.iter().enumerate() {
            let literal = (number, state.contains(atom));
            if literal.1 || *counts_when_false {
                let short = tuples.iter().filter(|tuple| tuple.len() < width);
                tuples.extend(Vec::from_iter(short.map(|tuple| [&tuple[..], &[literal]].concat())));
            }
        }
        tuples
    }

    /// If the root has `many` novel children, a state further down is tested only if it has a
    /// tuple that was unseen when its grandparent had been expanded.
    fn iw(&self, root: &PlainState, width: usize, many: usize) -> Option<Found> {
        let mut seen = BTreeSet::from_iter(self.tuples(root, width));
        let mut met = BTreeSet::from([root.clone()]);
        let mut queue = VecDeque::from([(Vec::new(), root.clone(), None::<BTreeSet<_>>)]);
        while let Some((path, state, old)) = queue.pop_front() {
            let mut children = Vec::new();
            for (action, successor) in self.plain.successors(&state).iter() {
                let node =
                    || ([&path[..], std::slice::from_ref(action)].concat(), successor.clone());
                let is_new = |old: &BTreeSet<_>| {
                    self.tuples(successor, width).iter().any(|t| !old.contains(t))
                };
                if old.as_ref().is_none_or(is_new) && self.is_subgoal(root, successor) {
                    return Some(node());
                }
                let known = seen.len();
                if met.insert(successor.clone()) {
                    seen.extend(self.tuples(successor, width));
                }
                if seen.len() > known {
                    children.push(node());
                }
            }
            let are_many = old.is_some() || path.is_empty() && children.len() >= many;
            queue.extend(
                children
                    .into_iter()
                    .map(|(path, state)| (path, state, are_many.then(|| seen.clone()))),
            );
        }
        None
    }

    /// The least width at which IW finds a subgoal, the path to that, and its end.
    pub fn subgoal(&self, root: &PlainState, options: &Options) -> Option<(usize, Found)> {
        (0..=options.max_width).find_map(|width| {
            let only_novel = (width == 1).then(|| self.iw(root, width, options.many_children));
            Some((width, only_novel.flatten().or_else(|| self.iw(root, width, usize::MAX))?))
        })
    }

    /// The steps to a closest subgoal, if the subproblem's width is at most 1 by the definition: a
    /// chain of literals leads there, and every shortest path to one can be extended to the next.
    pub fn distance_at_width_one(&self, root: &PlainState) -> Option<usize> {
        let (mut layer, mut met) = (BTreeSet::from([root.clone()]), BTreeSet::from([root.clone()]));
        let mut seen = BTreeSet::from_iter(self.tuples(root, 1));
        // For each literal that ends a chain: the ends of the shortest paths to it.
        let mut chains = vec![layer.clone()];
        let after = |state: &PlainState| {
            BTreeSet::from_iter(self.plain.successors(state).iter().map(|step| step.1.clone()))
        };
        let mut distance = 0;
        while !chains.is_empty() {
            distance += 1;
            let next = BTreeSet::from_iter(layer.iter().flat_map(after));
            let mut ends = BTreeMap::<_, BTreeSet<_>>::new();
            for state in &next {
                for literal in self.tuples(state, 1).into_iter().filter(|t| !seen.contains(t)) {
                    ends.entry(literal).or_default().insert(state.clone());
                }
            }
            seen.extend(ends.keys().cloned());
            let extends = |own: &BTreeSet<_>| {
                chains.iter().any(|last| last.iter().all(|state| !after(state).is_disjoint(own)))
            };
            chains = ends.into_values().filter(extends).collect();
            if next.iter().any(|state| self.is_subgoal(root, state)) {
                let is_sure =
                    |ends: &BTreeSet<_>| ends.iter().all(|end| self.is_subgoal(root, end));
                return (distance == 1 || chains.iter().any(is_sure)).then_some(distance);
            }
            layer = next.into_iter().filter(|state| met.insert(state.clone())).collect();
        }
        None
    }
}
