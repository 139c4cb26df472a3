//! Turns the reachable actions, the axioms and the goal into those of a ground task.

use std::slice::from_mut;

use super::formulas::{Template, Writer, normalize};
use super::reachability::Reachable;
use super::task::{GroundTask, Literal};
use crate::joins::{CompiledSchema, Database, Pattern, Range, Scope};
use crate::support::Result;
use crate::task::{Axiom, ObjectId, Schema, Task};

struct SchemaTemplate {
    binding: Vec<ObjectId>,
    precondition: Template,
    /// Each condition with the literals that it brings about.
    effects: Vec<(Template, Vec<(Pattern, bool)>)>,
}

impl SchemaTemplate {
    fn new(schema: &Schema, database: &mut Database) -> Self {
        let CompiledSchema { scope, mut precondition, effects } =
            CompiledSchema::new(schema, database);
        precondition.variables.drain(..schema.parameters);
        let outer = schema.parameters;
        let precondition = match precondition.variables.is_empty() {
            true => Template::decided(&precondition, outer, database),
            false => Template::new(&precondition, outer, database),
        };
        let effects = effects.into_iter();
        let effects = effects.map(|e| (Template::new(&e.condition, outer, database), e.literals));
        Self { binding: scope.binding, precondition, effects: effects.collect() }
    }

    fn write(
        &mut self,
        label: &[u32],
        writer: &mut Writer,
        buffers: &mut [Vec<Literal>; 4],
    ) -> Result<()> {
        let Self { binding, precondition: template, effects: templates } = self;
        let [precondition, effects, condition, consequences] = buffers;
        writer.binding.clone_from(binding);
        writer.binding[..label.len() - 1].copy_from_slice(&label[1..]);
        precondition.clear();
        let is_possible = match template.is_single() {
            true => writer.affirm(template, precondition)?,
            false => writer.require(from_mut(template), true, precondition)?,
        };
        if !is_possible || !normalize(precondition) {
            return Ok(());
        }
        effects.clear();
        for (template, patterns) in templates {
            writer.any_binding(template, |writer, template| {
                condition.clear();
                if !writer.affirm(template, condition)? || !normalize(condition) {
                    return Ok(false);
                }
                if condition.iter().any(|&literal| precondition.binary_search(&!literal).is_ok()) {
                    return Ok(false);
                }
                condition.retain(|literal| precondition.binary_search(literal).is_err());
                consequences.clear();
                consequences.extend(
                    patterns.iter().filter_map(|(pattern, add)| {
                        Some(Literal::new(writer.atom(pattern)?, *add))
                    }),
                );
                // "If it is true, delete it" is just a delete.
                let is_idle_guard = matches!((&condition[..], &consequences[..]),
                    (&[guard], &[effect]) if guard.is_positive() && effect == !guard);
                if condition.is_empty() || is_idle_guard {
                    effects.extend(consequences.iter());
                } else if !consequences.is_empty() {
                    writer.task.operators.push_conditional(condition, consequences)?;
                }
                Ok(false)
            })?;
        }
        // An atom's add sorts after its delete, and wins.
        effects.sort_unstable_by(|a, b| b.cmp(a));
        effects.dedup_by_key(|literal| literal.atom());
        writer.task.operators.push(label, precondition, effects)
    }
}

struct AxiomTemplate {
    binding: Vec<ObjectId>,
    /// The objects that each argument of the head can be.
    ranges: Vec<Range>,
    body: Template,
}

impl AxiomTemplate {
    fn new(axiom: &Axiom, arity: usize, database: &mut Database) -> Self {
        let (scope, mut body) = Scope::of(arity, &axiom.body, database);
        let ranges = body.variables.drain(..arity).map(|(_, range)| range).collect();
        Self { binding: scope.binding, ranges, body: Template::new(&body, arity, database) }
    }

    fn write(&mut self, head: usize, writer: &mut Writer) -> Result<()> {
        let arguments = &writer.task.facts[head as u32][1..];
        if self.ranges.iter().zip(arguments).all(|(range, &object)| range.contains(object as usize))
        {
            writer.binding.clone_from(&self.binding);
            writer.binding[..arguments.len()].copy_from_slice(arguments);
            for case in writer.cases(from_mut(&mut self.body))? {
                writer.task.rules.push(head, &case)?;
            }
        }
        Ok(())
    }
}

/// Writes the rules of the derived atoms that the goal and the operators read, and of those that
/// these rules read. There may be far more that can be derived.
fn write_axioms(task: &Task, goal: &[Literal], writer: &mut Writer) -> Result<()> {
    let mut templates: Vec<Vec<_>> = task.arities.iter().map(|_| Vec::new()).collect();
    for axiom in task.strata.iter().flatten() {
        let head = axiom.head.index();
        templates[head].push(AxiomTemplate::new(axiom, task.arities[head], &mut writer.database));
    }
    let operators = &writer.task.operators;
    let read = [goal, operators.preconditions.items(), operators.conditions.items()];
    let mut is_read = vec![false; writer.task.atoms()];
    read.into_iter().flatten().for_each(|literal| is_read[literal.atom()] = true);
    let (mut pending, mut scanned) =
        (Vec::from_iter((0..is_read.len()).filter(|&atom| is_read[atom])), 0);
    loop {
        is_read.resize(writer.task.atoms(), false);
        let new = writer.task.rules.bodies.items()[scanned..].iter().map(|literal| literal.atom());
        pending.extend(new.filter(|&atom| !std::mem::replace(&mut is_read[atom], true)));
        scanned = writer.task.rules.bodies.items().len();
        let Some(atom) = pending.pop() else { return Ok(()) };
        if let Some(&predicate) = writer.task.facts[atom as u32].first() {
            templates[predicate as usize]
                .iter_mut()
                .try_for_each(|template| template.write(atom, writer))?;
        }
    }
}

/// `None` if the goal can never hold.
pub(super) fn instantiate(
    task: &Task,
    Reachable { database, initial_atoms, actions, .. }: Reachable,
) -> Result<Option<GroundTask>> {
    let mut writer = Writer::new(task, database, initial_atoms)?;
    let mut goal = Vec::new();
    for formula in &task.goals {
        let (scope, conjunction) = Scope::of(0, formula, &mut writer.database);
        let template = &mut [Template::new(&conjunction, 0, &writer.database)];
        writer.binding = scope.binding;
        if !writer.require(template, true, &mut goal)? {
            return Ok(None);
        }
    }
    if !normalize(&mut goal) {
        return Ok(None);
    }
    let template = |schema| SchemaTemplate::new(schema, &mut writer.database);
    let mut templates: Vec<_> = task.schemas.iter().map(template).collect();
    let mut buffers = Default::default();
    for label in actions.iter() {
        writer.database.monitor.spend(10)?;
        templates[label[0] as usize].write(label, &mut writer, &mut buffers)?;
    }
    write_axioms(task, &goal, &mut writer)?;
    Ok(Some(GroundTask { goal, ..writer.task }))
}
