//! The states around a root that IW(1) can take for a subgoal, and those along given paths.

use rustc_hash::FxHashMap;

use crate::lifted::LiftedModel;
use crate::support::{Result, mix};
use crate::task::{
    ActionLabel, AtomId, Demand, Node, State, StateModel, Transition, append_successor, fingerprint,
};
use crate::width::{BreadthFirst, Successor};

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
    pub schema: u32,
    /// Equal for paths of the same schemas on objects that look alike.
    pub kind: u64,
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

fn looks(model: &LiftedModel, objects: usize) -> Vec<u64> {
    let state = model.state();
    let facts = state.true_atoms(&[]).into_iter().map(|atom| (atom, 0));
    let goals = state.goal_atoms.iter().map(|&a| (a, 1 + u64::from(state.holds_at_root(a))));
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
        ..Point::default()
    }
}

impl Ball {
    /// All successors of the model's root, and unless the `width` is 0 the novel states beyond.
    pub fn grow(model: &mut LiftedModel, objects: usize, width: usize) -> Result<Self> {
        let (monitor, unmet_goals) = (model.monitor(), model.state().unmet_goals);
        let root = Point { unmet_goals, is_novel: true, ..Point::default() };
        let places = [(0, 0)].into_iter().collect();
        let mut ball =
            Self { points: vec![root], places, expanded: 0, looks: looks(model, objects) };
        // A node's note is the place of its point.
        let (mut search, mut expanded) =
            (BreadthFirst::new(&Node::new(&[], &[], unmet_goals), 0, 1)?, 0);
        while expanded < MOST_NOVEL {
            let demand = if expanded == 0 { Demand::NewStates } else { Demand::NewLiterals };
            let visit = |Successor { parent_note, step, state, is_novel, .. }: Successor<usize>| {
                let is_of_interest = expanded == 0 || step.unmet_goals < unmet_goals;
                if !is_novel && (!is_of_interest || ball.points.len() >= MOST_STATES) {
                    return Ok(None);
                }
                let point = child(&ball.points[parent_note], step, state, &ball.looks);
                monitor.spend(10 + point.flips.len())?;
                let is_novel = is_novel && width > 0;
                let place = ball.insert(Point { effort: Some(expanded + 1), is_novel, ..point });
                Ok(is_novel.then_some(place))
            };
            if search.expand(demand, model, visit)?.is_none() {
                break;
            }
            expanded += 1;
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

    /// In a large task IW(1) tests the states that are not novel only once all novel ones have
    /// failed, and that second pass is several times as dear.
    pub fn effort_at_scale(&self, place: usize) -> Option<usize> {
        let Point { effort, depth, is_novel, .. } = self.points[place];
        effort.map(|nodes| if is_novel || depth == 1 { nodes } else { 4 * self.expanded })
    }

    fn insert(&mut self, point: Point) -> usize {
        let place = *self.places.entry(fingerprint(&point.flips)).or_insert(self.points.len());
        if place == self.points.len() {
            self.points.push(point);
        }
        place
    }

    /// Adds the states along a path from the root, and gives their places.
    pub fn follow(&mut self, path: &[ActionLabel], model: &mut LiftedModel) -> Result<Vec<usize>> {
        let mut places = Vec::new();
        for action in path {
            let parent = &self.points[places.last().copied().unwrap_or(0)];
            let point = successor(parent, action, &self.looks, model)?;
            // IW(1) tests every successor of a novel state, whether or not that is novel too.
            let peer = self.points.iter().find(|p| p.depth == point.depth).and_then(|p| p.effort);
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
    model: &mut LiftedModel,
) -> Result<Point> {
    let (node, mut found) = (Node::new(&parent.flips, &[], parent.unmet_goals), None);
    model.try_action(&node, action, |state: &State, step: &Transition| {
        found = Some(child(parent, step, state, looks));
        Ok(true)
    })?;
    Ok(found.expect("a search found this action applicable"))
}
