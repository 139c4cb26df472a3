//! Landmarks: what must be true at some point of every plan (Richter, Helmert and Westphal 2008).
//!
//! The goal's literals are landmarks. The *first achievers* of a landmark are the rules that can
//! fire before it has ever been true. A literal that all of them need is a landmark too, and so is
//! a small set of one predicate's atoms of which each needs one. Last, each literal of a relaxed
//! plan is tested: it is a landmark if the relaxation has no plan without it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ff::Ff;
use super::relaxation::RuleId;
use crate::ground::{GroundTask, Literal, Mutexes};
use crate::support::{Lists, Monitor, Result, Word};

/// A landmark has at most so many literals. Larger ones are many, and say little.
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

pub(super) struct Finder<'a> {
    task: &'a GroundTask,
    initial: &'a [Word],
    ff: &'a mut Ff,
    monitor: &'a Monitor<'a>,
    /// By proposition: the rules that have it as a head.
    achievers: Lists<RuleId>,
    landmarks: Vec<Landmark>,
    numbers: FxHashMap<Vec<Literal>, usize>,
}

impl<'a> Finder<'a> {
    pub fn new(
        task: &'a GroundTask,
        initial: &'a [Word],
        ff: &'a mut Ff,
        monitor: &'a Monitor,
    ) -> Self {
        let achievers = ff.relaxation.heads.inverted(ff.relaxation.propositions, |p| p as usize);
        let (landmarks, numbers) = Default::default();
        Self { task, initial, ff, monitor, achievers, landmarks, numbers }
    }

    /// The goal's literals come first. Once `allowance` is spent, every achiever counts as a first
    /// one.
    pub fn find(mut self, mutexes: Option<&Mutexes>, allowance: usize) -> Result<Vec<Landmark>> {
        let Self { task, initial, monitor, .. } = self;
        task.goal.iter().for_each(|&literal| _ = self.add(vec![literal]));
        let mut candidates = Vec::new();
        if self.ff.evaluate(initial, monitor)?.is_some() {
            let achieved = self.ff.achieved.iter().rev().map(|&proposition| Literal(proposition));
            candidates.extend(achieved.filter(|literal| literal.atom() < task.atoms()));
        }
        let (deadline, mut next) = (monitor.work() + allowance, 0);
        loop {
            let has_time = monitor.work() < deadline;
            if next < self.landmarks.len() && monitor.work() < deadline + allowance {
                self.chain_back(next, has_time)?;
                next += 1;
            } else if let Some(literal) = candidates.pop().filter(|_| has_time) {
                let is_open = !self.is_known(literal) && !literal.holds(initial);
                if is_open && !self.ff.explore_without(initial, &[literal], monitor)? {
                    self.add(vec![literal]);
                }
            } else {
                return self.finish(mutexes);
            }
        }
    }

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
    fn conditions(&self, rule: RuleId, literals: &mut Vec<Literal>) {
        for &part in &self.ff.relaxation.bodies[rule] {
            if Literal(part).atom() < self.task.atoms() {
                literals.push(Literal(part));
            } else if let &[only] = &self.achievers[part] {
                self.conditions(only, literals);
            }
        }
    }

    fn chain_back(&mut self, number: usize, is_exact: bool) -> Result<()> {
        let literals = self.landmarks[number].literals.clone();
        if literals.iter().any(|literal| literal.holds(self.initial)) {
            return Ok(());
        }
        let mut rules: Vec<_> =
            literals.iter().flat_map(|l| &self.achievers[l.0]).copied().collect();
        if is_exact && rules.len() > 1 {
            self.ff.explore_without(self.initial, &literals, self.monitor)?;
            rules.retain(|&rule| self.ff.has_fired(rule));
        }
        // For each literal, and for each predicate with its literals: how many rules need it.
        let (mut uses, mut groups) =
            (FxHashMap::default(), FxHashMap::<u32, (usize, Vec<Literal>)>::default());
        let mut conditions = Vec::new();
        for (earlier, &rule) in rules.iter().enumerate() {
            conditions.clear();
            self.conditions(rule, &mut conditions);
            self.monitor.spend(2 + 2 * conditions.len())?;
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
            let is_shared = count == rules.len() && members.len() <= LARGEST_DISJUNCTION;
            if is_shared && !members.iter().any(is_idle) {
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
    fn finish(self, mutexes: Option<&Mutexes>) -> Result<Vec<Landmark>> {
        let simple = self.landmarks.iter().filter(|landmark| landmark.literals.len() == 1);
        let mut taken: FxHashSet<_> = simple.map(|landmark| landmark.literals[0]).collect();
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
        let Some(mutexes) = mutexes else { return Ok(kept) };
        for number in 0..kept.len() {
            let Landmark { literals, needs, .. } = &kept[number];
            self.monitor.spend(self.task.goal.len() * (1 + needs.len()) / 4)?;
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
