//! Landmarks: what must be true at some point of every plan (Richter, Helmert and Westphal 2008).
//!
//! The goal's literals are landmarks. The *first achievers* of a landmark are the rules that can
//! fire before it has ever been true. A literal that all of them need is a landmark too, and so is
//! a small set of one predicate's atoms of which each needs one. Last, each literal of a relaxed
//! plan is tested: it is a landmark if the relaxation has no plan without it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ff::Ff;
use super::relaxation::{Relaxation, RuleId};
use crate::bits::Word;
use crate::ground::{GroundTask, Literal, Mutexes};
use crate::lists::Lists;
use crate::monitor::{Monitor, Stop};

const LARGEST_DISJUNCTION: usize = 4;
/// One landmark holds back at most so many goals, which bounds the time to count them.
const MOST_POSTPONED: usize = 24;

#[derive(Default)]
pub(super) struct Landmark {
    /// One of these must hold.
    pub literals: Vec<Literal>,
    /// The landmarks that hold just before this one first does (greedy-necessary orders).
    pub needs: Vec<usize>,
    /// The goals that reaching this one would undo (reasonable orders).
    pub postpones: Vec<usize>,
}

struct Finder<'a> {
    task: &'a GroundTask,
    initial: &'a [Word],
    /// By proposition: the rules that have it as a head.
    achievers: Lists<RuleId>,
    landmarks: Vec<Landmark>,
    numbers: FxHashMap<Vec<Literal>, usize>,
}

/// The goal's literals come first. Once `allowance` is spent, every achiever counts as a first one.
pub(super) fn find_landmarks(
    task: &GroundTask,
    initial: &[Word],
    ff: &mut Ff,
    mutexes: Option<&Mutexes>,
    allowance: usize,
    monitor: &Monitor,
) -> Result<Vec<Landmark>, Stop> {
    let achievers = ff.relaxation.heads.inverted(ff.relaxation.propositions, |head| head as usize);
    let mut finder =
        Finder { task, initial, achievers, landmarks: Vec::new(), numbers: FxHashMap::default() };
    for &literal in &task.goal {
        finder.add(vec![literal]);
    }
    let mut candidates = Vec::new();
    if ff.evaluate(initial, monitor)?.is_some() {
        candidates.extend(
            ff.achieved.iter().rev().map(|&p| Literal(p)).filter(|l| l.atom() < task.atoms()),
        );
    }
    let (deadline, mut next) = (monitor.work() + allowance, 0);
    loop {
        let has_time = monitor.work() < deadline;
        if next < finder.landmarks.len() && monitor.work() < deadline + allowance {
            finder.chain_back(next, ff, has_time, monitor)?;
            next += 1;
        } else if let Some(literal) = candidates.pop().filter(|_| has_time) {
            if !finder.is_known(literal)
                && !literal.holds(initial)
                && !ff.explore_without(initial, &[literal], monitor)?
            {
                finder.add(vec![literal]);
            }
        } else {
            return finder.finish(mutexes, monitor);
        }
    }
}

impl Finder<'_> {
    fn add(&mut self, literals: Vec<Literal>) -> usize {
        *self.numbers.entry(literals).or_insert_with_key(|literals| {
            self.landmarks.push(Landmark { literals: literals.clone(), ..Landmark::default() });
            self.landmarks.len() - 1
        })
    }

    fn is_known(&self, literal: Literal) -> bool {
        self.numbers.contains_key(&[literal][..])
    }

    /// Adds the literals that a rule needs, also through a proposition with only one rule.
    fn conditions(&self, rule: RuleId, relaxation: &Relaxation, literals: &mut Vec<Literal>) {
        for &part in &relaxation.bodies[rule] {
            if Literal(part).atom() < self.task.atoms() {
                literals.push(Literal(part));
            } else if let &[only] = &self.achievers[part] {
                self.conditions(only, relaxation, literals);
            }
        }
    }

    fn chain_back(
        &mut self,
        number: usize,
        ff: &mut Ff,
        is_exact: bool,
        monitor: &Monitor,
    ) -> Result<(), Stop> {
        let literals = self.landmarks[number].literals.clone();
        if literals.iter().any(|literal| literal.holds(self.initial)) {
            return Ok(());
        }
        let mut rules: Vec<_> =
            literals.iter().flat_map(|l| &self.achievers[l.0]).copied().collect();
        if is_exact && rules.len() > 1 {
            ff.explore_without(self.initial, &literals, monitor)?;
            rules.retain(|&rule| ff.has_fired(rule));
        }
        // For each literal, and for each predicate with its literals: how many rules need it.
        let (mut uses, mut groups) =
            (FxHashMap::default(), FxHashMap::<u32, (usize, Vec<Literal>)>::default());
        let mut conditions = Vec::new();
        for (earlier, &rule) in rules.iter().enumerate() {
            conditions.clear();
            self.conditions(rule, &ff.relaxation, &mut conditions);
            monitor.spend(2 + 2 * conditions.len())?;
            for &literal in &conditions {
                let count = uses.entry(literal).or_insert(0);
                *count += usize::from(*count == earlier);
                if let (true, Some(&predicate)) =
                    (literal.is_positive(), self.task.facts[literal.atom() as u32].first())
                    && !self.is_known(literal)
                {
                    let (count, members) = groups.entry(predicate).or_default();
                    *count += usize::from(*count == earlier);
                    if members.len() <= LARGEST_DISJUNCTION && !members.contains(&literal) {
                        members.push(literal);
                    }
                }
            }
        }
        let mut needed: Vec<_> =
            uses.iter().filter(|(_, n)| **n == rules.len()).map(|(&l, _)| vec![l]).collect();
        for (count, mut members) in groups.into_values() {
            let is_idle =
                |member: &Literal| member.holds(self.initial) || uses[member] == rules.len();
            if count == rules.len()
                && members.len() <= LARGEST_DISJUNCTION
                && !members.iter().any(is_idle)
            {
                members.sort_unstable();
                needed.push(members);
            }
        }
        needed.sort_unstable();
        needed.retain(|other| *other != literals);
        self.landmarks[number].needs =
            needed.into_iter().map(|literals| self.add(literals)).collect();
        Ok(())
    }

    /// Drops the disjunctions that say nothing new, and orders landmarks before the goals that they
    /// would undo.
    fn finish(self, mutexes: Option<&Mutexes>, monitor: &Monitor) -> Result<Vec<Landmark>, Stop> {
        let mut taken: FxHashSet<_> = self
            .landmarks
            .iter()
            .filter(|l| l.literals.len() == 1)
            .map(|l| l.literals[0])
            .collect();
        let (mut kept, mut numbers) = (Vec::new(), Vec::new());
        for landmark in self.landmarks {
            let is_kept = landmark.literals.len() == 1
                || !landmark.literals.iter().any(|l| taken.contains(l));
            numbers.push(is_kept.then_some(kept.len()));
            if is_kept {
                taken.extend(landmark.literals.iter().copied());
                kept.push(landmark);
            }
        }
        for landmark in &mut kept {
            landmark.needs = landmark.needs.iter().filter_map(|&old| numbers[old]).collect();
        }
        let Some(mutexes) = mutexes else {
            return Ok(kept);
        };
        for number in 0..kept.len() {
            let Landmark { literals, needs, .. } = &kept[number];
            monitor.spend(self.task.goal.len() * (1 + needs.len()) / 4)?;
            let excludes =
                |other: usize, goal| kept[other].literals.iter().all(|&l| mutexes.exclude(l, goal));
            let undoes = |&goal: &usize| {
                goal != number
                    && needs.iter().chain([&number]).any(|&l| excludes(l, self.task.goal[goal]))
            };
            if !literals.iter().any(|literal| literal.holds(self.initial)) {
                kept[number].postpones =
                    (0..self.task.goal.len()).filter(undoes).take(MOST_POSTPONED).collect();
            }
        }
        Ok(kept)
    }
}
