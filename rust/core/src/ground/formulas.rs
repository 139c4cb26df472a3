//! Writes conditions out as conjunctions of ground literals.
//!
//! A quantifier ranges only over the bindings that a join finds among the reachable atoms. A
//! disjunction that does not boil down to one case becomes a derived atom, with a rule for each.
//! Negations move inward first, so these atoms are only ever asked to be true.

use rustc_hash::FxHashMap;

use super::task::{GroundTask, Literal};
use crate::joins::{Condition, Conjunction, Database, Part, Pattern, Query, Slot};
use crate::support::{Result, sorted_set};
use crate::task::{AtomId, ObjectId, Task};

/// A [`Conjunction`], split into what a join decides and what is left for the search.
pub(super) struct Template {
    /// `None` if there is nothing to decide.
    query: Option<Query>,
    variables: Vec<Slot>,
    literals: Vec<(Pattern, bool)>,
    nested: Vec<Nested>,
}

/// A disjunction, with the truth value that it must have.
struct Nested {
    cases: Vec<Template>,
    value: bool,
    inputs: Vec<Slot>,
    /// By the objects of its inputs: the literals that give it that value, if any can. It often
    /// reads few of an action's parameters, and so comes out the same for many actions. One that
    /// reads every variable around it never comes again, and remembers nothing.
    known: Option<FxHashMap<Vec<ObjectId>, Option<Vec<Literal>>>>,
}

impl Template {
    /// `outer` is the number of variables that are bound around it.
    pub fn new(conjunction: &Conjunction, outer: usize, database: &Database) -> Self {
        let mut template = Self::decided(conjunction, outer, database);
        let is_static = |condition: &Condition| !condition.is_fluent(&database.state);
        if !template.variables.is_empty() || conjunction.conditions.iter().any(is_static) {
            let relaxed = conjunction.relaxed(&database.state);
            template.query = Some(Query::new(relaxed, template.variables.clone(), database));
        }
        template
    }

    /// For bindings that are known to meet the static conditions.
    pub fn decided(conjunction: &Conjunction, outer: usize, database: &Database) -> Self {
        let (mut literals, mut nested) = (Vec::new(), Vec::new());
        for condition in conjunction.conditions.iter().filter(|c| c.is_fluent(&database.state)) {
            match &condition.part {
                Part::Atom(pattern) => literals.push((pattern.clone(), condition.positive)),
                Part::AnyOf(cases) => {
                    let (value, inputs) = (condition.positive, condition.inputs.clone());
                    let cases =
                        cases.iter().map(|case| Self::new(case, inputs.len(), database)).collect();
                    let known = (inputs.len() < outer + conjunction.variables.len())
                        .then(FxHashMap::default);
                    nested.push(Nested { cases, value, inputs, known });
                }
                Part::Compare(..) => unreachable!("a comparison is static"),
            }
        }
        let variables = conjunction.variables.iter().map(|(slot, _)| *slot).collect();
        Self { query: None, variables, literals, nested }
    }

    /// Whether it is one conjunction, with no bindings to go through.
    pub fn is_single(&self) -> bool {
        self.query.is_none()
    }
}

/// A disjunction of conjunctions.
pub(super) type Cases = Vec<Vec<Literal>>;

/// Sorts a conjunction, and tells whether it is free of contradictions.
pub(super) fn normalize(literals: &mut Vec<Literal>) -> bool {
    literals.sort_unstable();
    literals.dedup();
    !literals.windows(2).any(|pair| pair[0].atom() == pair[1].atom())
}

const UNNUMBERED: u32 = u32::MAX;

pub(super) struct Writer<'a> {
    pub database: Database<'a>,
    pub task: GroundTask,
    /// By the database's atom: the ground task's.
    numbers: Vec<u32>,
    disjunctions: FxHashMap<Cases, Literal>,
    key: Vec<ObjectId>,
    /// That of the template that is being written.
    pub binding: Vec<ObjectId>,
}

impl<'a> Writer<'a> {
    /// Numbers the reachable atoms that can change.
    pub fn new(lifted: &Task, database: Database<'a>, initial_atoms: usize) -> Result<Self> {
        let mut layers = vec![0; lifted.arities.len()];
        for (layer, stratum) in (1..).zip(&lifted.strata) {
            stratum.iter().for_each(|axiom| layers[axiom.head.index()] = layer);
        }
        let (state, mut task) = (&database.state, GroundTask::default());
        let mut numbers = vec![UNNUMBERED; state.atom_count()];
        for (place, number) in numbers.iter_mut().enumerate() {
            database.monitor.spend(1)?;
            let atom = AtomId(place as u32);
            let predicate = state.predicate(atom);
            if let Some(&layer) =
                layers.get(predicate.index()).filter(|_| state.is_fluent(predicate))
            {
                *number =
                    task.facts.push([predicate.0].iter().chain(state.arguments(atom)).copied())?;
                task.layers.push(layer);
                task.initial
                    .extend((place < initial_atoms && layer == 0).then_some(*number as usize));
            }
        }
        let (disjunctions, key, binding) = Default::default();
        Ok(Self { database, task, numbers, disjunctions, key, binding })
    }

    /// `None` if the atom is never true.
    pub fn atom(&self, pattern: &Pattern) -> Option<usize> {
        let atom = self.database.state.find(pattern.predicate, pattern.arguments(&self.binding))?;
        Some(self.numbers[atom.index()] as usize)
    }

    /// Calls `visit` with each binding of the template's variables that can ever meet it, until it
    /// returns true. Tells whether it did.
    pub fn any_binding(
        &mut self,
        template: &mut Template,
        mut visit: impl FnMut(&mut Self, &mut Template) -> Result<bool>,
    ) -> Result<bool> {
        let Some(query) = &mut template.query else {
            return visit(self, template);
        };
        self.database.monitor.spend(5)?;
        let (mut objects, width) = (Vec::new(), template.variables.len());
        let Self { binding, database, .. } = self;
        for row in 0..query.collect((None, &template.variables), binding, database, &mut objects)? {
            for (&slot, &object) in template.variables.iter().zip(&objects[row * width..]) {
                self.binding[slot] = object;
            }
            if visit(self, template)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds the literals that make the template true under a full binding, and tells whether it
    /// can be.
    pub fn affirm(&mut self, template: &mut Template, literals: &mut Vec<Literal>) -> Result<bool> {
        self.database.monitor.spend(2 + template.literals.len())?;
        for (pattern, value) in &template.literals {
            match self.atom(pattern) {
                Some(atom) => literals.push(Literal::new(atom, *value)),
                None if *value => return Ok(false),
                None => {}
            }
        }
        for Nested { cases, value, inputs, known } in &mut template.nested {
            let Some(known) = known else {
                if self.require(cases, *value, literals)? {
                    continue;
                }
                return Ok(false);
            };
            self.key.clear();
            self.key.extend(inputs.iter().map(|&slot| self.binding[slot]));
            let own = match known.get(&self.key) {
                Some(own) => own,
                None => {
                    let (key, mut own) = (self.key.clone(), Vec::new());
                    let is_possible = self.require(cases, *value, &mut own)?;
                    known.entry(key).or_insert(is_possible.then_some(own))
                }
            };
            let Some(own) = own else { return Ok(false) };
            self.database.monitor.spend(2 + own.len() / 4)?;
            literals.extend(own);
        }
        Ok(true)
    }

    /// The same for making it false: one of its parts must fail.
    fn deny(&mut self, template: &mut Template, literals: &mut Vec<Literal>) -> Result<bool> {
        self.database.monitor.spend(4 + 3 * template.literals.len())?;
        let mut ways = Cases::new();
        for (pattern, value) in &template.literals {
            match self.atom(pattern) {
                Some(atom) => ways.push(vec![Literal::new(atom, !value)]),
                None if *value => return Ok(true),
                None => {}
            }
        }
        for Nested { cases, value, .. } in &mut template.nested {
            let mut way = Vec::new();
            if !*value {
                ways.extend(self.cases(cases)?);
            } else if self.require(cases, false, &mut way)? && normalize(&mut way) {
                ways.push(way);
            }
        }
        self.one_of(ways, literals)
    }

    /// Adds the literals that give a disjunction of templates this value, and tells whether it can
    /// have it.
    pub fn require(
        &mut self,
        cases: &mut [Template],
        value: bool,
        literals: &mut Vec<Literal>,
    ) -> Result<bool> {
        if value {
            let cases = self.cases(cases)?;
            return self.one_of(cases, literals);
        }
        for case in cases {
            if self.any_binding(case, |writer, case| Ok(!writer.deny(case, literals)?))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The ways in which one of the templates can be true.
    pub fn cases(&mut self, templates: &mut [Template]) -> Result<Cases> {
        let mut cases = Cases::new();
        for template in templates {
            let is_certain = self.any_binding(template, |writer, template| {
                if let ([], [Nested { cases: inner, value: true, .. }]) =
                    (&template.literals[..], &mut template.nested[..])
                {
                    cases.extend(writer.cases(inner)?);
                    return Ok(false);
                }
                let mut case = Vec::new();
                let is_possible = writer.affirm(template, &mut case)? && normalize(&mut case);
                let is_certain = is_possible && case.is_empty();
                cases.extend(is_possible.then_some(case));
                Ok(is_certain)
            })?;
            if is_certain {
                return Ok(vec![Vec::new()]);
            }
        }
        Ok(cases)
    }

    fn one_of(&mut self, cases: Cases, literals: &mut Vec<Literal>) -> Result<bool> {
        self.database.monitor.spend(4 * cases.len())?;
        let cases = sorted_set(cases);
        match &cases[..] {
            [] => return Ok(false),
            [only] => literals.extend(only),
            [first, ..] if first.is_empty() => {}
            _ => literals.push(self.disjunction(cases)?),
        }
        Ok(true)
    }

    fn disjunction(&mut self, cases: Cases) -> Result<Literal> {
        if let Some(&known) = self.disjunctions.get(&cases) {
            return Ok(known);
        }
        let task = &mut self.task;
        let layer_above =
            |literal: &Literal| task.layers[literal.atom()] + u32::from(!literal.is_positive());
        let layer = cases.iter().flatten().map(layer_above).fold(1, u32::max);
        let atom = task.facts.push([])? as usize;
        task.layers.push(layer);
        cases.iter().try_for_each(|case| task.rules.push(atom, case))?;
        Ok(*self.disjunctions.entry(cases).or_insert(Literal::new(atom, true)))
    }
}
