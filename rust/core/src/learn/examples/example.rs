//! An example: a state, and up to 63 others that a sketch might take for its subgoal.

use rustc_hash::FxHashMap;

use super::ball::{Ball, Point};
use super::oracle::Oracle;
use super::walker::Walker;
use crate::learn::batch::{ALL, Batch, Reading, States};
use crate::lifted::LiftedModel;
use crate::support::{Random, Result, mix, sorted_set};
use crate::task::{ActionLabel, StateModel, Task};

const CHOICES: usize = States::BITS as usize - 1;
/// So many states of a ball get an estimate.
const MOST_ESTIMATED: usize = 400;
/// An example shows so many steps of a plan, and beyond those only where a goal is first met.
const PLAN_STEPS: usize = 8;
const FURTHER_GOALS: usize = 3;
/// The work for telling which choices are dead ends: a multiple of that for one, up to a limit.
const DEAD_END_SEARCHES: usize = 12;
const DEAD_END_WORK: usize = 4_000_000;

/// What it would mean to take one state for the subgoal.
#[derive(Clone, Copy, Debug)]
pub(in crate::learn) struct Choice {
    /// From 0 for a step back to 1 for a step along a plan. `None` for a dead end.
    pub merit: Option<f32>,
    /// Whether a run went to a state of this kind, and could have done without.
    pub is_detour: bool,
    pub depth: usize,
    /// The nodes that IW(1) expands to get there. `None` if it takes a wider search.
    pub effort: Option<usize>,
}

impl Choice {
    pub fn is_progress(&self) -> bool {
        self.merit > Some(0.5)
    }
}

pub(in crate::learn) struct Example {
    pub batch: Batch,
    /// For the states after the root. They are in the order in which IW would meet them, with the
    /// worse first among the equally near. So the first that a sketch accepts is the worst that
    /// SIW_R can take.
    pub choices: Vec<Choice>,
    pub goal_count: Reading,
    /// The same for two examples that teach the same.
    pub key: u64,
}

/// A path that a sketch took to a bad subgoal.
#[derive(Clone, Copy)]
pub(super) struct Mistake<'a> {
    pub path: &'a [ActionLabel],
    pub harm: Harm,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Harm {
    /// After so much work a state without a plan is taken for a dead end.
    DeadEnd {
        effort: usize,
    },
    Detour,
}

/// Sorts so that each class comes once before any comes twice. One that `is_favoured` comes three
/// times as often.
fn take_turns(
    places: &mut [usize],
    class: impl Fn(usize) -> u64,
    is_favoured: impl Fn(usize) -> bool,
) {
    let mut seen = FxHashMap::<u64, usize>::default();
    let mut turn = |place| {
        let count = seen.entry(class(place)).or_default();
        *count += if is_favoured(place) { 1 } else { 3 };
        (*count, place)
    };
    let mut turns: Vec<_> = places.iter().map(|&place| turn(place)).collect();
    turns.sort_by_key(|&(turn, _)| turn);
    places.iter_mut().zip(turns).for_each(|(place, (_, new))| *place = new);
}

/// The places of a plan's first states, and of the next ones that meet more goals than any before.
fn milestones(along_plan: &[usize], points: &[Point]) -> Vec<usize> {
    let mut fewest = points[0].unmet_goals;
    let (mut places, mut further) = (Vec::new(), 0);
    for (step, &place) in along_plan.iter().enumerate() {
        let is_record = points[place].unmet_goals < fewest;
        fewest = fewest.min(points[place].unmet_goals);
        if step < PLAN_STEPS || is_record && further < FURTHER_GOALS {
            further += usize::from(step >= PLAN_STEPS);
            places.push(place);
        }
    }
    places
}

fn merit(gain: f32, depth: usize) -> f32 {
    match gain {
        1.0.. => 0.7 + 0.3 * (gain / depth as f32).min(1.0),
        0.0.. => 0.35,
        _ => 0.0,
    }
}

fn batch(task: &Task, model: &LiftedModel, points: &[&Point]) -> Batch {
    let state = model.state();
    let mut words = vec![0; state.atom_count()];
    state.true_atoms(&[]).into_iter().for_each(|atom| words[atom.index()] = ALL);
    let mut atoms = state.true_atoms(&[]);
    for (bit, point) in points.iter().enumerate() {
        point.flips.iter().for_each(|atom| words[atom.index()] ^= 1 << bit);
        atoms.extend(&point.flips);
    }
    let tables = vec![Default::default(); task.arities.len()];
    let mut batch = Batch { objects: task.objects, starts: vec![0], atoms: tables };
    let facts = sorted_set(atoms).into_iter().map(|atom| (atom, false, words[atom.index()]));
    for (atom, in_goal, states) in facts.chain(state.goal_atoms.iter().map(|&a| (a, true, ALL))) {
        let table = &mut batch.atoms[state.predicate(atom).index()][usize::from(in_goal)];
        table.push(state.arguments(atom).iter().copied(), states);
    }
    for ([table, _], _) in batch.atoms.iter_mut().zip(&task.arities).filter(|each| *each.1 == 0) {
        if table.iter().next().is_none() {
            table.push([], 0);
        }
    }
    batch
}

impl Example {
    /// The example at the walker's state, from which `plan` leads to the goal.
    pub(super) fn new(
        walker: &mut Walker,
        plan: &[ActionLabel],
        mistake: Option<Mistake>,
        oracle: &mut Oracle,
        random: &mut Random,
    ) -> Result<Self> {
        let Walker { task, model, state: root, width, .. } = walker;
        let (monitor, unmet_goals) = (model.monitor(), model.state().unmet_goals);
        let mut ball = Ball::grow(model, task.objects, *width)?;
        let along_plan = ball.follow(&plan[..plan.len().min(60)], model)?;
        let wrong_way = ball.follow(mistake.map_or(&[], |m| m.path), model)?;
        let (points, wrong_end) = (&ball.points, wrong_way.last().copied());

        let mut required = sorted_set(milestones(&along_plan, points).into_iter().chain(wrong_end));
        required.retain(|&place| place > 0);
        let is_optional =
            |place: &usize| points[*place].effort.is_some() && !required.contains(place);
        let mut others: Vec<_> = (1..points.len()).filter(is_optional).collect();
        let state = model.state();
        let wanted =
            sorted_set(state.goal_atoms.iter().filter(|&&atom| !state.holds_at_root(atom)));
        let meets_a_goal = Vec::from_iter(points.iter().map(|point| {
            point.unmet_goals < unmet_goals
                || point.flips.iter().any(|atom| wanted.binary_search(&atom).is_ok())
        }));
        let meets_a_goal = |place: usize| meets_a_goal[place];
        random.shuffle(&mut others);
        others.sort_by_key(|&place| points[place].depth);
        take_turns(&mut others, |place| points[place].kind, meets_a_goal);
        let class =
            |place: usize| mix(points[place].depth.min(6) as u64) ^ u64::from(points[place].schema);
        let class_by_goal = |place| class(place) ^ mix(9 + meets_a_goal(place) as u64);
        take_turns(&mut others, class_by_goal, meets_a_goal);
        others.truncate(MOST_ESTIMATED);

        let mut merits = vec![None; points.len()];
        let at_root = oracle.estimate(root)?.unwrap_or(0) as f32;
        for &place in required.iter().chain(&others) {
            let state = oracle.flipped(root, &points[place].flips, model.state());
            let gain = oracle.estimate(&state)?.map(|estimate| at_root - estimate as f32);
            merits[place] = gain.map(|gain| merit(gain, points[place].depth));
        }
        let harm = mistake.map(|mistake| mistake.harm);
        // A plan that takes such a step too shows that it can be of use.
        let detour = wrong_end.filter(|_| harm == Some(Harm::Detour)).map(|end| points[end].kind);
        let detour = detour.filter(|&kind| along_plan.iter().all(|&on| points[on].kind != kind));
        let is_detour = |place: usize| Some(points[place].kind) == detour;
        for place in (0..points.len()).filter(|&place| is_detour(place)) {
            merits[place] = merits[place].map(|_| 0.0);
        }
        along_plan.iter().for_each(|&place| merits[place] = Some(1.0));
        let is_good = |place: usize| merits[place] > Some(0.5) || meets_a_goal(place);
        let grade = |place: usize| merits[place].map_or(9, |merit| (2.0 * merit).ceil() as u64);
        take_turns(&mut others, |place| class(place) ^ mix(9 + grade(place)), is_good);
        let mut places: Vec<_> = required.into_iter().chain(others).take(CHOICES).collect();

        // If the relaxation missed that dead end, it misses others too.
        if let (Some(Harm::DeadEnd { effort }), Some(dead_end)) = (harm, wrong_end)
            && merits[dead_end].is_some()
        {
            let is_alike = |place: usize| points[dead_end].schema == points[place].schema;
            places.sort_by_key(|&place| (!is_alike(place), points[place].depth));
            let end = monitor.work() + DEAD_END_WORK.min(DEAD_END_SEARCHES * effort);
            for &place in places.iter().filter(|place| !along_plan.contains(place)) {
                if merits[place].is_some() && monitor.work() < end {
                    let state = oracle.flipped(root, &points[place].flips, model.state());
                    let is_alive = place != dead_end && oracle.is_alive(&state, effort)?;
                    merits[place] = merits[place].filter(|_| is_alive);
                }
            }
            merits[dead_end] = None;
        }
        places.sort_by_key(|&place| {
            let Point { effort, depth, .. } = points[place];
            (effort.is_none(), depth, merits[place].map(f32::to_bits))
        });

        let choice = |&place: &usize| {
            let (depth, effort) = (points[place].depth, ball.effort_at_scale(place));
            Choice { merit: merits[place], is_detour: is_detour(place), depth, effort }
        };
        let dead_end = wrong_end.filter(|_| harm != Some(Harm::Detour)).map(|end| points[end].kind);
        let chosen: Vec<_> = [&0].into_iter().chain(&places).map(|&place| &points[place]).collect();
        Ok(Self {
            batch: batch(task, model, &chosen),
            choices: places.iter().map(choice).collect(),
            goal_count: Reading::of_values(&Vec::from_iter(chosen.iter().map(|p| p.unmet_goals))),
            key: mix(walker.key ^ dead_end.or(detour.map(mix)).unwrap_or(0)),
        })
    }
}
