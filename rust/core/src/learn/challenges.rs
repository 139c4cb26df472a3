//! Makes up tasks on which a draft fails, although it solves those that were given.
//!
//! Twenty small tasks leave much to chance. If no street in them has two parked cars, then "fewer
//! streets with a car" will do for "fewer parked cars", and a large task refutes it. So does a small
//! one in which a car has a twin.

use rustc_hash::FxHashMap;

use super::curriculum::{Curriculum, Solvable};
use super::cuts::plan_for;
use super::draft::{Draft, sketch};
use super::trials::Trials;
use crate::support::{Monitor, Random, Result, Scheduler, sorted_set};
use crate::task::{PredicateId, Survey, Task};
use crate::width::Ending;

/// The tasks that are made up for one draft, and how many go at a time.
const ATTEMPTS: usize = 160;
const PORTION: usize = 8;
/// The work for showing that one has a plan. It is less for a tighter one, which mostly has none.
const PLANNING_EFFORT: [usize; 2] = [1_500_000, 500_000];
/// A task grows by up to a half, and a tiny one by up to so many objects.
const FEW_TWINS: usize = 12;
/// One that has gained room is crowded up to so many times.
const CROWDINGS: usize = 4;
/// So many are kept of those for one draft, and in all.
const MOST_KEPT: [usize; 2] = [3, 32];

/// The types that have another number of objects in some task. There may be a reason for two hands.
fn varying_types(surveys: &[Survey]) -> Vec<u64> {
    let mut counts = FxHashMap::<u64, Vec<usize>>::default();
    for (place, survey) in surveys.iter().enumerate() {
        for object in 0..survey.task.objects as u32 {
            counts.entry(survey.type_of(object)).or_insert(vec![0; surveys.len()])[place] += 1;
        }
    }
    counts.retain(|_, counts| counts.iter().any(|&count| count != counts[0]));
    counts.into_keys().collect()
}

/// Those that none of these tasks varies. Only the `given` ones count, since a cut drops values.
fn uniform_attributes(tasks: &[usize], surveys: &[Survey], given: usize) -> Vec<PredicateId> {
    let surveys = tasks.iter().zip(surveys).filter(|each| *each.0 < given).map(|each| each.1);
    let mut attributes = sorted_set(surveys.clone().flat_map(Survey::uniform_attributes));
    attributes.retain(|&attribute| !surveys.clone().any(|survey| survey.has_varied(attribute)));
    attributes
}

/// Also tells whether it asks more of the same means, and so may well have no plan.
fn variation(
    survey: &Survey,
    types: &[u64],
    random: &mut Random,
    monitor: &Monitor,
) -> Result<(Task, bool)> {
    let share = [30, 100][random.below(2)];
    let mut originals = survey.twinnable();
    originals.retain(|&object| types.contains(&survey.type_of(object)));
    if originals.is_empty() || random.percent(25) {
        return Ok((survey.retargeted(share, random), false));
    }
    // Twins of a single type change the proportions, as more cars on the same streets do. Those of
    // a single object make one street crowded, or one alley long.
    let (example, is_alone) = (originals[random.below(originals.len())], random.percent(50));
    let lengthens = survey.is_inside_chain(example);
    originals.retain(|&object| {
        survey.is_inside_chain(object) == lengthens
            && (!is_alone || survey.type_of(object) == survey.type_of(example))
    });
    if is_alone && !lengthens && random.percent(50) {
        originals = vec![example];
    }
    let most =
        if lengthens { 2 * survey.task.objects } else { FEW_TWINS.max(survey.task.objects / 2) };
    let task = survey.with_twins(1 + random.below(1 + most), &originals, random);
    let larger = || Survey::new(&task, survey.constants, monitor);
    let task = match random.below(3) {
        0 if !lengthens => task,
        1 if !lengthens => larger()?.crowded(random),
        _ => larger()?.retargeted(share, random),
    };
    Ok((task, !lengthens))
}

/// Adds some to the curriculum, and gives their numbers. It stops early after so much `work`.
pub(super) fn challenge(
    (draft, work): (&Draft, usize),
    trials: &mut Trials,
    random: &mut Random,
    scheduler: Scheduler,
) -> Result<Vec<usize>> {
    let (Curriculum { exercises, symbols, .. }, monitor) = (&trials.curriculum, scheduler.monitor);
    let made_up = exercises.iter().filter(|each| each.is_made_up).count();
    let room = MOST_KEPT[0].min(MOST_KEPT[1].saturating_sub(made_up));
    let sources = trials
        .curriculum
        .by_size(|task| trials.curriculum.is_small(task) && !exercises[task].is_made_up);
    let survey = |&task: &usize| Survey::new(&exercises[task].task, symbols.constants, monitor);
    let surveys = sources.iter().map(survey).collect::<Result<Vec<_>>>()?;
    let (types, sketch, runner) =
        (varying_types(&surveys), sketch(draft, &trials.pool), trials.runner());
    let attributes = uniform_attributes(&sources, &surveys, trials.curriculum.given);
    let (mut kept, mut doubtful, mut solved, end) =
        (Vec::new(), Vec::new(), 0, monitor.work() + work);
    let mut can_lack_plan = false;
    for _ in 0..ATTEMPTS / PORTION {
        if kept.len() >= room || monitor.work() > end || surveys.is_empty() {
            break;
        }
        let found = scheduler.map(&[(); PORTION].map(|()| random.seed()), |&seed, monitor| {
            let random = &mut Random::new(seed);
            // In a small task the twins crowd together, and in a large one there is more to go wrong.
            let drawn = [(); 3].map(|()| random.below(surveys.len())).into_iter();
            let source = if random.percent(50) { drawn.min() } else { drawn.skip(1).max() };
            let source = &surveys[source.expect("some were drawn")];
            let (mut task, mut is_tighter) = variation(source, &types, random, monitor)?;
            if !attributes.is_empty() && random.percent(50) {
                let attribute = attributes[random.below(attributes.len())];
                task =
                    Survey::new(&task, source.constants, monitor)?.diversified(attribute, random);
                is_tighter = true;
            }
            let mut ending = runner.ending_on(&task, &sketch, monitor)?;
            // Faults show where there is just enough room, so it is used up bit by bit.
            let has_more_room = is_tighter && task.goals.len() == source.task.goals.len();
            for _ in (0..CROWDINGS).filter(|_| has_more_room) {
                if ending == Ending::Solved {
                    task = Survey::new(&task, source.constants, monitor)?.crowded(random);
                    ending = runner.ending_on(&task, &sketch, monitor)?;
                }
            }
            let plan = match ending {
                Ending::Stuck { .. } => {
                    plan_for(&task, PLANNING_EFFORT[usize::from(is_tighter)], monitor)?
                }
                _ => Some(None),
            };
            Ok((ending, plan.map(|plan| plan.is_some()), is_tighter, task))
        })?;
        for (ending, has_plan, is_tighter, task) in found {
            can_lack_plan |=
                matches!(ending, Ending::Stuck { .. }) && has_plan == Some(false) && !is_tighter;
            solved += usize::from(ending == Ending::Solved && !is_tighter);
            match has_plan {
                Some(true) => kept.push((task, Solvable::Yes)),
                None if !is_tighter => doubtful.push((task, Solvable::NotLookedAt)),
                _ => {}
            }
        }
    }
    // Where most new goals can be met, a task that is too hard for the search has a plan as a rule.
    if !can_lack_plan && solved > 3 * doubtful.len() {
        kept.extend(doubtful);
    }
    kept.sort_by_key(|(task, _)| task.objects);
    Ok(kept
        .into_iter()
        .take(room)
        .map(|(task, solvable)| trials.curriculum.add_made_up(task, solvable))
        .collect())
}
