//! Finds the atoms and actions that can be reached when nothing is ever deleted.
//!
//! Each action, conditional effect and axiom is a rule that joins its positive atoms. The
//! evaluation is semi-naive: new atoms enter the database one at a time, and a join starts from
//! that atom. So a binding is found once, when the last of its atoms arrives. Negative and nested
//! conditions on atoms that can change are taken to hold, which finds too much but never too
//! little. The disjunctions of axioms are told apart, since a recursive one would else derive
//! everything.

use rustc_hash::FxHashSet;

use crate::joins::{
    CompiledEffect, CompiledSchema, Condition, Conjunction, Database, Pattern, Query, Scope, Slot,
};
use crate::support::{Lists, Monitor, Result, sorted_set};
use crate::task::{ActionLabel, AtomId, Axiom, ObjectId, Schema, Task};

/// Disjunctions are multiplied out up to so many rules.
const MOST_CASES: usize = 64;
/// A static disjunction over so many parameters is multiplied out. As a filter it would have to be
/// tried on every combination of their objects.
const WIDE_DISJUNCTION: usize = 3;

/// The actions that count as applicable.
#[derive(Clone, Copy)]
pub(crate) enum Actions<'a> {
    All,
    Only(&'a [ActionLabel]),
}

pub(super) struct Reachable<'a> {
    /// Its root has every reachable atom.
    pub database: Database<'a>,
    /// The atoms with lower numbers are the initial facts.
    pub initial_atoms: usize,
    /// The labels of the actions, each after those that it needs.
    pub actions: Lists<u32>,
    /// Those of them that could be found twice.
    known: FxHashSet<ActionLabel>,
}

struct Rule {
    query: Query,
    binding: Vec<ObjectId>,
    /// The heads read only these first slots, and constants.
    slots: Vec<Slot>,
    heads: Vec<Pattern>,
    /// The schema whose actions are this rule's bindings.
    schema: Option<u32>,
    /// Whether an action can be found twice, through an existential variable or a second case.
    may_repeat: bool,
}

impl Rule {
    fn new(body: &Conjunction, heads: Vec<Pattern>, scope: &Scope, database: &Database) -> Self {
        let visible: Vec<Slot> = heads.iter().flat_map(|head| head.slots.clone()).collect();
        let variables = visible.iter().filter(|&&slot| body.range(slot).is_some());
        Self {
            slots: (0..variables.max().map_or(0, |last| last + 1)).collect(),
            query: Query::new(body.relaxed(&database.state), visible, database),
            binding: scope.binding.clone(),
            heads,
            schema: None,
            may_repeat: false,
        }
    }

    /// Numbers the head atoms. Those that are new wait in that way for their turn.
    fn fire(&mut self, objects: &[ObjectId], database: &mut Database) {
        self.binding[..objects.len()].copy_from_slice(objects);
        for head in &self.heads {
            database.state.intern(head.predicate, head.arguments(&self.binding));
        }
    }
}

/// Adds the rules of a schema's conditional effects to `rules`, and gives those of the schema.
fn schema_rule(
    number: u32,
    schema: &Schema,
    database: &mut Database,
    rules: &mut Vec<Rule>,
) -> Vec<Rule> {
    let CompiledSchema { scope, precondition, effects } = CompiledSchema::new(schema, database);
    let mut heads = Vec::new();
    for effect in effects {
        let is_unconditional = effect.is_unconditional();
        let CompiledEffect { condition: mut body, literals, .. } = effect;
        let adds: Vec<_> =
            literals.into_iter().filter_map(|(atom, add)| add.then_some(atom)).collect();
        if is_unconditional || adds.is_empty() {
            heads.extend(adds);
            continue;
        }
        // A new predicate says that the action is applicable, for just the parameters that the
        // effect reads. That keeps the precondition out of the effect's join.
        let read = body.inputs().chain(adds.iter().flat_map(|add| add.slots.iter().copied()));
        let slots = sorted_set(read.filter(|&slot| slot < schema.parameters));
        let applicable = Pattern { predicate: database.declare(slots.len()), slots: slots.clone() };
        heads.push(applicable.clone());
        body.variables.extend(slots.iter().map(|&slot| precondition.variables[slot].clone()));
        body.conditions.push(Condition::atom(applicable, true));
        rules.push(Rule::new(&body, adds, &scope, database));
    }
    let is_wide =
        |c: &Condition| c.inputs.len() >= WIDE_DISJUNCTION && !c.is_fluent(&database.state);
    let cases = precondition.relaxed_cases(MOST_CASES, &is_wide, &database.state);
    let rule = |case: &Conjunction| Rule {
        query: Query::new(case.clone(), (0..schema.parameters).collect(), database),
        binding: scope.binding.clone(),
        slots: (0..schema.parameters).collect(),
        heads: heads.clone(),
        schema: Some(number),
        may_repeat: cases.len() > 1 || case.variables.len() > schema.parameters,
    };
    cases.iter().map(rule).collect()
}

fn axiom_rules(axiom: &Axiom, arity: usize, database: &mut Database, rules: &mut Vec<Rule>) {
    let (scope, body) = Scope::of(arity, &axiom.body, database);
    for case in body.relaxed_cases(MOST_CASES, &|c| c.is_fluent(&database.state), &database.state) {
        let head = Pattern { predicate: axiom.head, slots: (0..arity).collect() };
        rules.push(Rule::new(&case, vec![head], &scope, database));
    }
}

impl Reachable<'_> {
    /// Puts the actions in the order of their labels.
    pub fn sort_actions(&mut self) -> Result<()> {
        self.database.monitor.spend(4 * self.actions.len())?;
        let unsorted = std::mem::take(&mut self.actions);
        let mut labels = Vec::from_iter(unsorted.iter());
        labels.sort_unstable();
        labels.into_iter().try_for_each(|label| self.actions.push(label.iter().copied()).map(drop))
    }

    fn run(
        &mut self,
        rule: &mut Rule,
        new_atom: Option<AtomId>,
        found: &mut Vec<ObjectId>,
    ) -> Result<()> {
        let (Rule { query, binding, slots, .. }, monitor) = (&mut *rule, self.database.monitor);
        monitor.spend(3)?;
        let (count, width) =
            (query.collect((new_atom, slots), binding, &mut self.database, found)?, slots.len());
        for objects in (0..count).map(|row| &found[row * width..][..width]) {
            monitor.spend(2 + rule.heads.len())?;
            if let Some(schema) = rule.schema {
                let label = [schema].into_iter().chain(objects.iter().copied());
                if rule.may_repeat && !self.known.insert(label.clone().collect()) {
                    continue;
                }
                self.actions.push(label)?;
            }
            rule.fire(objects, &mut self.database);
        }
        Ok(())
    }
}

pub(super) fn explore<'a>(
    task: &Task,
    applicable: Actions,
    monitor: &'a Monitor,
) -> Result<Reachable<'a>> {
    let mut database = Database::new(task, monitor)?;
    let initial_atoms = database.state.atom_count();
    let (mut rules, mut schemas, mut actions) = (Vec::new(), Vec::new(), Lists::default());
    for (number, schema) in (0..).zip(&task.schemas) {
        monitor.spend(1000)?;
        schemas.push(schema_rule(number, schema, &mut database, &mut rules));
    }
    for axiom in task.strata.iter().flatten() {
        axiom_rules(axiom, task.arities[axiom.head.index()], &mut database, &mut rules);
    }
    let mut given = FxHashSet::default();
    match applicable {
        Actions::All => rules.extend(schemas.into_iter().flatten()),
        Actions::Only(labels) => {
            for label in labels.iter().filter(|&label| given.insert(label)) {
                monitor.spend(10)?;
                if let Some(rule) = schemas[label[0] as usize].first_mut() {
                    rule.fire(&label[1..], &mut database);
                }
                actions.push(label.iter().copied())?;
            }
        }
    }
    let mut readers = vec![Vec::new(); database.state.predicate_count()];
    for (number, rule) in rules.iter_mut().enumerate() {
        for predicate in rule.query.seed_predicates(&database) {
            readers[predicate.index()].push(number);
        }
    }

    let (mut reachable, mut found) =
        (Reachable { database, initial_atoms, actions, known: FxHashSet::default() }, Vec::new());
    for rule in &mut rules {
        reachable.run(rule, None, &mut found)?;
    }
    let mut next = initial_atoms;
    while next < reachable.database.state.atom_count() {
        let atom = AtomId(next as u32);
        monitor.spend(5)?;
        reachable.database.append(atom);
        for &reader in &readers[reachable.database.state.predicate(atom).index()] {
            reachable.run(&mut rules[reader], Some(atom), &mut found)?;
        }
        next += 1;
    }
    Ok(reachable)
}
