//! The states around a root that IW(1) can take for a subgoal, and those along given paths.

use rustc_hash::FxHashMap;

use crate::model::{ActionLabel, Node, StateModel, Transition};
use crate::monitor::{Monitor, Stop};
use crate::novelty::{LiteralTable, NoveltyTable};
use crate::random::mix;
use crate::skipping::Demand;
use crate::state::{AtomId, State, append_successor};
use crate::successors::TaskModel;

/// A ball is cut off at so many novel states, or so many states of any kind.
const MOST_NOVEL: usize = 3_000;
const MOST_STATES: usize = 8_000;

#[derive(Clone, Default)]
pub(super) struct Point {
    pub flips: Vec<AtomId>,
    pub unmet_goals: u32,
    pub depth: usize,
    /// The nodes that IW(1) expands before it can take this one. `None` if it never can.
    pub effort: Option<usize>,
    /// The last action's schema.
    pub schema: u32,
    /// Equal for paths of the same schemas on objects that look alike.
    pub kind: u64,
    changes: Vec<AtomId>,
    /// Whether IW(1) looks at its successors.
    is_novel: bool,
}

pub(super) struct Ball {
    /// The root comes first.
    pub points: Vec<Point>,
    places: FxHashMap<u128, usize>,
    expanded: usize,
    /// A hash of each object's atoms in the root and in the goal.
    looks: Vec<u64>,
}

pub(super) fn fingerprint(flips: &[AtomId]) -> u128 {
    flips.iter().fold(0, |all, atom| all ^ atom.wide_fingerprint())
}

fn looks(model: &TaskModel, objects: usize) -> Vec<u64> {
    let state = model.state();
    let facts = state.true_atoms(&[]).into_iter().map(|atom| (atom, 0));
    let goals = model.goal_atoms().iter().map(|&a| (a, 1 + u64::from(state.holds_at_root(a))));
    let mut looks = vec![0; objects];
    for (atom, status) in facts.chain(goals) {
        for (position, &object) in (0..).zip(state.arguments(atom)) {
            let role = mix(u64::from(state.predicate(atom).0) << 32 | position << 2 | status);
            looks[object as usize] |= 1 << (role % 64);
        }
    }
    looks
}

fn child(parent: &Point, step: &Transition, state: &State, looks: &[u64]) -> Point {
    let mut flips = Vec::new();
    append_successor(&parent.flips, step.changes, state, &mut flips);
    let (&schema, arguments) = step.action.split_first().expect("a label has a schema");
    let kind = mix(parent.kind ^ u64::from(schema));
    Point {
        flips,
        unmet_goals: step.unmet_goals,
        depth: parent.depth + 1,
        schema,
        kind: arguments.iter().fold(kind, |kind, &object| mix(kind ^ looks[object as usize])),
        changes: step.changes.to_vec(),
        ..Point::default()
    }
}

impl Ball {
    /// All successors of the model's root, and unless the `width` is 0 the novel states beyond.
    pub fn grow(
        model: &mut TaskModel,
        objects: usize,
        unmet_goals: u32,
        width: usize,
        monitor: &Monitor,
    ) -> Result<Self, Stop> {
        let root = Point { unmet_goals, is_novel: true, ..Point::default() };
        let places = [(0, 0)].into_iter().collect();
        let mut ball =
            Self { points: vec![root], places, expanded: 0, looks: looks(model, objects) };
        let (mut novelty, mut next, mut expanded) = (LiteralTable::default(), 0, 0);
        while next < ball.points.len() && expanded < MOST_NOVEL {
            let parent = ball.points[next].clone();
            next += 1;
            if !parent.is_novel {
                continue;
            }
            expanded += 1;
            let is_root = parent.depth == 0;
            let last_changes = (!is_root).then_some(&parent.changes[..]);
            let node = Node { last_changes, ..Node::new(&parent.flips, &[], parent.unmet_goals) };
            let demand = if is_root { Demand::NewStates } else { Demand::NewLiterals };
            model.successors(&node, demand, monitor, |state: &State, step: &Transition| {
                let is_novel = novelty.insert(state, &parent.flips, step.changes, monitor)?;
                let has_room = ball.points.len() < MOST_STATES;
                if is_novel || has_room && (is_root || step.unmet_goals < unmet_goals) {
                    monitor.spend(10 + parent.flips.len())?;
                    let point = child(&parent, step, state, &ball.looks);
                    let is_novel = is_novel && width > 0;
                    ball.insert(Point { effort: Some(expanded), is_novel, ..point });
                }
                Ok(false)
            })?;
        }
        // Which of two equally near states comes first is chance, so each is taken to come last.
        let mut efforts = vec![0; ball.points.len()];
        ball.points
            .iter()
            .for_each(|p| efforts[p.depth] = p.effort.unwrap_or(0).max(efforts[p.depth]));
        ball.points[1..].iter_mut().for_each(|point| point.effort = Some(efforts[point.depth]));
        ball.expanded = expanded;
        Ok(ball)
    }

    fn insert(&mut self, point: Point) -> usize {
        let place = *self.places.entry(fingerprint(&point.flips)).or_insert(self.points.len());
        if place == self.points.len() {
            self.points.push(point);
        }
        place
    }

    /// Adds the states along a path from the root, and gives their places.
    pub fn follow(
        &mut self,
        path: &[ActionLabel],
        model: &mut TaskModel,
        monitor: &Monitor,
    ) -> Result<Vec<usize>, Stop> {
        let mut places = Vec::new();
        for action in path {
            let parent = &self.points[places.last().copied().unwrap_or(0)];
            let point = successor(parent, action, &self.looks, model, monitor)?;
            // IW(1) tests every successor of a novel state, whether or not that is novel too.
            let peer = self
                .points
                .iter()
                .find(|peer| peer.depth == point.depth)
                .and_then(|peer| peer.effort);
            let effort = parent.is_novel.then(|| peer.unwrap_or(self.expanded));
            places.push(self.insert(Point { effort, ..point }));
        }
        Ok(places)
    }
}

fn successor(
    parent: &Point,
    action: &[u32],
    looks: &[u64],
    model: &mut TaskModel,
    monitor: &Monitor,
) -> Result<Point, Stop> {
    let (node, mut found) = (Node::new(&parent.flips, &[], parent.unmet_goals), None);
    model.successors(&node, Demand::Every, monitor, |state: &State, step: &Transition| {
        found = (step.action == action).then(|| child(parent, step, state, looks));
        Ok(found.is_some())
    })?;
    Ok(found.expect("a search found this action applicable"))
}

/// Takes one step from the model's root, and makes the state after it the root.
pub(super) fn advance(
    model: &mut TaskModel,
    objects: usize,
    unmet_goals: u32,
    action: &[u32],
    monitor: &Monitor,
) -> Result<Point, Stop> {
    let root = Point { unmet_goals, ..Point::default() };
    let point = successor(&root, action, &vec![0; objects], model, monitor)?;
    model.commit(&point.flips, &[])?;
    Ok(point)
}
