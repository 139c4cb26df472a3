//! Random tiny tasks. The low bits of the seed choose the constructs, so all combinations come up.
//!
//! Variables take their numbers from a small stock, so the same number is often bound in a
//! precondition and in an effect, or again inside its own quantifier.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::Mutex;

use super::PlainTask;
use crate::support::Random;
use crate::task::{
    Axiom, Effect, Formula, LiftedAtom, ObjectId, PredicateId, Schema, Task, Term, VariableId,
};

const UNIVERSE: PredicateId = PredicateId(0);
const TYPES: [u32; 2] = [1, 2];
const LINK: u32 = 3;
const FIRST_FLUENT: u32 = 4;
/// No task has more reachable states.
const MAX_STATES: usize = 100;

struct Maker<'a> {
    random: &'a mut Random,
    types: bool,
    negation: bool,
    quantifiers: bool,
    conditional_effects: bool,
    moves: bool,
    objects: usize,
    arities: Vec<usize>,
    /// The predicates from `FIRST_FLUENT` up to this one have effects.
    fluent_end: u32,
}

fn atom_of(predicate: u32, terms: Vec<Term>) -> LiftedAtom {
    LiftedAtom { predicate: PredicateId(predicate), terms }
}

fn not(formula: Formula) -> Formula {
    Formula::Not(Box::new(formula))
}

impl Maker<'_> {
    fn term(&mut self, scope: &[VariableId]) -> Term {
        if scope.is_empty() || self.random.percent(12) {
            return Term::Object(self.random.below(self.objects) as ObjectId);
        }
        let innermost = self.random.percent(35);
        Term::Variable(if innermost { scope[scope.len() - 1] } else { self.random.pick(scope) })
    }

    fn atom(&mut self, predicates: std::ops::Range<u32>, scope: &[VariableId]) -> LiftedAtom {
        let predicate = self.random.pick(&Vec::from_iter(predicates));
        atom_of(
            predicate,
            (0..self.arities[predicate as usize]).map(|_| self.term(scope)).collect(),
        )
    }

    fn fluent_atoms(&mut self, counts: &[usize], scope: &[VariableId]) -> Vec<LiftedAtom> {
        let count = self.random.pick(counts);
        (0..count).map(|_| self.atom(FIRST_FLUENT..self.fluent_end, scope)).collect()
    }

    fn literal(&mut self, scope: &[VariableId]) -> Formula {
        let positive = match self.random.percent(10) {
            true => Formula::Compare(self.term(scope), Ordering::Equal, self.term(scope)),
            false => Formula::Atom(self.atom(LINK..self.arities.len() as u32, scope)),
        };
        if self.negation && self.random.percent(40) { not(positive) } else { positive }
    }

    /// `body`, with tests of the types of `variables`.
    fn typed(&mut self, variables: &[VariableId], mut body: Vec<Formula>) -> Formula {
        for &variable in variables {
            if self.types && self.random.percent(65) {
                let kind = self.random.pick(&TYPES);
                body.insert(0, Formula::Atom(atom_of(kind, vec![Term::Variable(variable)])));
            }
        }
        Formula::And(body)
    }

    /// New variables, and the scope with them.
    fn bind(&mut self, count: usize, scope: &[VariableId]) -> (Vec<VariableId>, Vec<VariableId>) {
        let first = scope.iter().max().map_or(0, |last| last + u32::from(self.random.percent(90)));
        let variables: Vec<_> = (first..).take(count).collect();
        (variables.clone(), [scope, &variables].concat())
    }

    fn formula(&mut self, scope: &[VariableId], depth: usize) -> Formula {
        if depth == 0 || !self.quantifiers || self.random.percent(35) {
            return self.literal(scope);
        }
        let kind = self.random.below(6);
        if kind < 2 {
            let count = self.random.pick(&[0, 1, 2, 2, 2, 2, 2, 2, 3]);
            let parts = (0..count).map(|_| self.formula(scope, depth - 1)).collect();
            return if kind == 0 { Formula::And(parts) } else { Formula::Or(parts) };
        }
        let count = self.random.pick(&[1, 1, 1, 2]);
        let (variables, inner) = self.bind(count, scope);
        let body = self.formula(&inner, depth - 1);
        let is_universal = kind == 5;
        let body = self.typed(&variables, vec![if is_universal { not(body) } else { body }]);
        let exists = Formula::Exists(variables, Box::new(body));
        if is_universal { not(exists) } else { exists }
    }

    /// It moves something from variable 0 to variable 1. Its other conditions may tie the two.
    fn movement(&mut self) -> Schema {
        let scope = [0, 1, 2];
        let moved = (FIRST_FLUENT..self.fluent_end).filter(|&p| self.arities[p as usize] > 0);
        let predicate = self.random.pick(&Vec::from_iter(moved));
        let mover = self.term(&scope);
        let [from, to] = [0, 1].map(Term::Variable);
        let [start, end] = [from, to].map(|place| {
            atom_of(predicate, [place, mover][..self.arities[predicate as usize]].to_vec())
        });
        let mut conditions = vec![Formula::Atom(start.clone())];
        let apart = [Formula::Atom(end.clone()), Formula::Compare(from, Ordering::Equal, to)];
        conditions.extend(apart.map(not).into_iter().filter(|_| self.random.percent(30)));
        if self.random.percent(30) {
            let in_zone = |place| Formula::Atom(atom_of(LINK, vec![place, Term::Variable(2)]));
            conditions.extend([from, to].map(in_zone));
        }
        for _ in 0..self.random.below(3) {
            conditions.push(self.literal(&scope));
        }
        let (condition, adds, deletes) = (Formula::And(vec![]), vec![end], vec![start]);
        let effects = vec![Effect { variables: vec![], condition, adds, deletes }];
        Schema { parameters: 3, precondition: self.typed(&scope, conditions), effects }
    }

    fn schema(&mut self) -> Schema {
        if self.moves && self.random.percent(40) {
            return self.movement();
        }
        let parameters = self.random.pick(&[0, 1, 1, 2, 2, 3]);
        let scope = Vec::from_iter(0..parameters as u32);
        let consumed = self.fluent_atoms(&[0, 1, 1, 1, 2], &scope);
        let mut conditions: Vec<_> = consumed.iter().cloned().map(Formula::Atom).collect();
        for _ in 0..self.random.pick(&[0, 1, 1, 2]) {
            conditions.push(self.formula(&scope, 2));
        }
        let mut deletes = self.fluent_atoms(&[0, 0, 0, 1], &scope);
        deletes.extend(consumed.into_iter().filter(|_| self.random.percent(70)));
        let adds = self.fluent_atoms(&[0, 1, 1, 1, 2], &scope);
        let condition = Formula::And(vec![]);
        let mut effects = vec![Effect { variables: vec![], condition, adds, deletes }];
        while self.conditional_effects && effects.len() < 4 && self.random.percent(55) {
            let count = self.random.pick(&[0, 1, 1, 2]);
            let (variables, inner) = self.bind(count, &scope);
            let tests = (0..self.random.below(2)).map(|_| self.formula(&inner, 2)).collect();
            effects.push(Effect {
                condition: self.typed(&variables, tests),
                adds: self.fluent_atoms(&[0, 1, 1], &inner),
                deletes: self.fluent_atoms(&[0, 1], &inner),
                variables,
            });
        }
        Schema { parameters, precondition: self.typed(&scope, conditions), effects }
    }

    fn stratum(&mut self) -> Vec<Axiom> {
        let (head, arity) = (self.arities.len() as u32, self.random.below(3));
        let scope = Vec::from_iter(0..arity as u32);
        let base = vec![self.formula(&scope, 2)];
        let mut bodies = vec![self.typed(&scope, base)];
        if arity > 0 && self.random.percent(60) {
            let step = Term::Variable(arity as u32);
            let binary = (0..head).filter(|&p| self.arities[p as usize] == 2).collect::<Vec<_>>();
            let edge = atom_of(self.random.pick(&binary), vec![Term::Variable(0), step]);
            let onward = atom_of(head, [step, Term::Variable(1)][..arity].to_vec());
            // It holds if it does after some edge, or after all.
            let sign = if self.random.percent(35) { not } else { std::convert::identity };
            let both = Formula::And(vec![Formula::Atom(edge), sign(Formula::Atom(onward))]);
            bodies.push(sign(Formula::Exists(vec![arity as u32], Box::new(both))));
        }
        self.arities.push(arity);
        bodies.into_iter().map(|body| Axiom { head: PredicateId(head), body }).collect()
    }

    fn facts(&mut self) -> Vec<(PredicateId, Vec<ObjectId>)> {
        let objects = 0..self.objects as ObjectId;
        let mut facts = vec![(UNIVERSE, objects.clone().collect())];
        for object in objects {
            // The first two objects give each type a member.
            let kind = TYPES.get(object as usize).copied().unwrap_or(self.random.pick(&TYPES));
            facts.push((PredicateId(kind), vec![object]));
        }
        for predicate in LINK..self.fluent_end {
            for _ in 0..if predicate == LINK { 2 * self.objects } else { self.random.below(3) } {
                let arguments = (0..self.arities[predicate as usize])
                    .map(|_| self.random.below(self.objects) as ObjectId);
                facts.push((PredicateId(predicate), arguments.collect()));
            }
        }
        facts
    }
}

/// Most have a plan of a few steps, and some have none.
pub(crate) fn random_task(seed: u64) -> PlainTask {
    // Most draws are rejected, so making a task takes longer than most tests of it.
    static MADE: Mutex<BTreeMap<u64, Task>> = Mutex::new(BTreeMap::new());
    let known = MADE.lock().unwrap().get(&seed).cloned();
    let task = known.unwrap_or_else(|| draw_task(seed).task);
    PlainTask::new(MADE.lock().unwrap().entry(seed).or_insert(task))
}

fn draw_task(seed: u64) -> PlainTask {
    let random = &mut Random::new(seed);
    let has = |bit: u32| seed >> bit & 1 == 1;
    loop {
        let mut arities = vec![1, 1, 1, 2, 1];
        arities.extend((0..2 + random.below(2)).map(|_| random.pick(&[0, 0, 1, 1, 1, 2])));
        let mut maker = Maker {
            types: has(0),
            negation: has(1),
            quantifiers: has(2),
            conditional_effects: has(3),
            moves: has(6),
            objects: random.pick(&[2, 3, 3]),
            fluent_end: arities.len() as u32,
            arities,
            random,
        };
        let strata = if has(4) && has(5) { 1 + maker.random.below(2) } else { 0 };
        let mut plain = PlainTask::new(&Task {
            strata: (0..strata).map(|_| maker.stratum()).collect(),
            schemas: (0..2 + maker.random.below(3)).map(|_| maker.schema()).collect(),
            facts: maker.facts(),
            objects: maker.objects,
            arities: maker.arities.clone(),
            universe: UNIVERSE,
            goals: Vec::new(),
        });
        let states = plain.reachable(&plain.initial, MAX_STATES);
        if !(6..=MAX_STATES).contains(&states.len()) {
            continue;
        }
        let target = maker.random.pick(&states[states.len() * 3 / 4..]);
        let mut goals = Vec::new();
        for fact in target.symmetric_difference(&maker.random.pick(&states[..2])) {
            let terms = fact.1.iter().copied().map(Term::Object).collect();
            let atom = Formula::Atom(LiftedAtom { predicate: fact.0, terms });
            if target.contains(fact) {
                goals.push(atom);
            } else if maker.negation {
                goals.push(not(atom));
            }
        }
        while maker.random.percent(35) {
            let formula = maker.formula(&[], 2);
            let keep = plain.holds(&formula, &target, &Vec::new()) || maker.random.percent(40);
            goals.push(if keep { formula } else { not(formula) });
        }
        plain.task.goals = goals;
        if plain.unmet_goals(&plain.initial) > 0 {
            return plain;
        }
    }
}

/// A condition on the variables `0..free`, over the predicates of a [`random_task`].
pub(crate) fn random_formula(task: &Task, free: usize, random: &mut Random) -> Formula {
    let mut maker = Maker {
        random,
        types: true,
        negation: true,
        quantifiers: true,
        conditional_effects: false,
        moves: false,
        objects: task.objects,
        arities: task.arities.clone(),
        fluent_end: 0,
    };
    let scope = Vec::from_iter(0..free as u32);
    let parts = (0..maker.random.below(4)).map(|_| maker.formula(&scope, 2)).collect();
    maker.typed(&scope, parts)
}

/// Tokens that move to free places along random links and mark them, for what only long searches
/// do. The goal is a far state, of width 2 or more as a rule.
pub(crate) fn tokens_task(seed: u64) -> PlainTask {
    const PLACES: u32 = 9;
    let random = &mut Random::new(seed);
    let (at, marked) = (FIRST_FLUENT, FIRST_FLUENT + 1);
    let on = |predicate, variable| atom_of(predicate, vec![Term::Variable(variable)]);
    let link = Formula::Atom(atom_of(LINK, vec![Term::Variable(0), Term::Variable(1)]));
    let schema = |parameters, conditions, adds, deletes| Schema {
        parameters,
        precondition: Formula::And(conditions),
        effects: vec![Effect { variables: vec![], condition: Formula::And(vec![]), adds, deletes }],
    };
    let is_at = |variable| Formula::Atom(on(at, variable));
    let mut links = Vec::new();
    for place in 0..PLACES {
        links.extend([place, (place + 1) % PLACES, place, random.below(PLACES as usize) as u32]);
    }
    let place = |random: &mut Random| Term::Object(2 + random.below(PLACES as usize - 2) as u32);
    PlainTask::new(&Task {
        objects: PLACES as usize,
        arities: vec![1, 1, 1, 2, 1, 1],
        universe: UNIVERSE,
        facts: vec![
            (UNIVERSE, (0..PLACES).collect()),
            (PredicateId(LINK), links),
            (PredicateId(at), vec![0, 1]),
        ],
        schemas: vec![
            schema(2, vec![is_at(0), link, not(is_at(1))], vec![on(at, 1)], vec![on(at, 0)]),
            schema(1, vec![is_at(0)], vec![on(marked, 0)], vec![]),
        ],
        strata: vec![],
        goals: [at, marked, marked].map(|p| Formula::Atom(atom_of(p, vec![place(random)]))).into(),
    })
}
