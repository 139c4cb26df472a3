//! IW and SIW_R as the paper gives them, but for testing a successor before pruning it.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, VecDeque};

use super::plain_order::PlainOrder;
use super::{PlainState, PlainTask, plain_values};
use crate::sketch::Sketch;
use crate::task::{ActionLabel, Fact, PredicateId};
use crate::width::{Options, iw::SECOND_MULTIPLE};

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
    fn iw(
        &self,
        root: &PlainState,
        width: usize,
        many: usize,
    ) -> Option<(Vec<ActionLabel>, PlainState)> {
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

    fn among_likeliest(
        &self,
        root: &PlainState,
        order: &PlainOrder,
        width: usize,
        many: usize,
    ) -> Option<(Vec<ActionLabel>, PlainState)> {
        let mut children = order.likeliest_first(root)?;
        if let Some((action, end)) = children.iter().find(|step| self.is_subgoal(root, &step.1)) {
            return Some((vec![action.clone()], end.clone()));
        }
        let mut seen = BTreeSet::from_iter(self.tuples(root, width));
        children.retain(|(_, child)| {
            let known = seen.len();
            seen.extend(self.tuples(child, width));
            seen.len() > known
        });
        children.into_iter().take(many * SECOND_MULTIPLE).find_map(|child| {
            let mut steps = order.enabled(root, &child).into_iter();
            let (second, end) = steps.find(|step| self.is_subgoal(root, &step.1))?;
            Some((vec![child.0, second], end))
        })
    }

    fn subgoal(
        &self,
        root: &PlainState,
        order: &mut PlainOrder,
        width: usize,
        options: &Options,
    ) -> Option<(Vec<ActionLabel>, PlainState)> {
        order.enter_root(root);
        let likeliest =
            (width <= 1).then(|| self.among_likeliest(root, order, width, options.many_actions));
        let only_novel =
            || (width == 1).then(|| self.iw(root, width, options.many_children)).flatten();
        likeliest.flatten().or_else(only_novel).or_else(|| self.iw(root, width, usize::MAX))
    }

    /// The width and the actions of each subproblem, and the states between them.
    pub fn siw_r(&self, options: &Options) -> (Vec<(usize, Vec<ActionLabel>)>, Vec<PlainState>) {
        let mut order = PlainOrder::new(self.plain, options.many_actions);
        let (mut segments, mut states) = (Vec::new(), vec![self.plain.initial.clone()]);
        while let [earlier @ .., root] = &states[..]
            && self.plain.unmet_goals(root) > 0
            && !earlier.contains(root)
            && let Some((width, (actions, end))) = (0..=options.max_width)
                .find_map(|width| Some((width, self.subgoal(root, &mut order, width, options)?)))
        {
            order.commit(&actions);
            segments.push((width, actions));
            states.push(end);
        }
        (segments, states)
    }
}
