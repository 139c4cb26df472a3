//! Runs an ordered join: nested loops over indexes, with each test as early as it can stand.

use std::cmp::Ordering;

use super::conjunction::{Pattern, Slot};
use super::database::{Database, Range};
use crate::support::{Result, Shortcut};
use crate::task::{AtomId, ObjectId, PredicateId};

/// How the arguments of an atom meet a binding.
#[derive(Default)]
pub(crate) struct Unifier {
    /// The positions that must agree with slots that were bound before.
    pub key: Vec<(usize, Slot)>,
    /// The positions that bind a variable.
    pub outputs: Vec<(usize, Slot, Range)>,
    /// The later positions of a variable that occurs twice.
    pub repeats: Vec<(usize, Slot)>,
}

impl Unifier {
    #[inline(always)]
    fn bind(&self, arguments: &[ObjectId], binding: &mut [ObjectId]) -> bool {
        for (position, slot, range) in &self.outputs {
            if !range.contains(arguments[*position] as usize) {
                return false;
            }
            binding[*slot] = arguments[*position];
        }
        agree(&self.repeats, arguments, binding)
    }

    pub fn unify(&self, arguments: &[ObjectId], binding: &mut [ObjectId]) -> bool {
        agree(&self.key, arguments, binding) && self.bind(arguments, binding)
    }
}

fn agree(places: &[(usize, Slot)], arguments: &[ObjectId], binding: &[ObjectId]) -> bool {
    places.iter().all(|&(position, slot)| arguments[position] == binding[slot])
}

pub(crate) enum Source {
    /// The true atoms of a predicate.
    Atoms { predicate: PredicateId, arity: usize, index: usize, unifier: Unifier },
    /// Every object that a variable can take.
    Objects(Slot, Range),
}

pub(crate) enum Test {
    Atom(Pattern),
    Compare(Slot, Ordering, Slot),
    AnyOf(Vec<JoinOrder>),
}

/// Tests, each with the outcome that it must have.
pub(crate) type Tests = Vec<(Test, bool)>;

pub(crate) struct Loop {
    pub source: Source,
    pub tests: Tests,
    /// The loop binds only this variable, and only its least value is wanted.
    pub least: Option<Slot>,
    /// Of this loop and those within it, only the first binding is wanted.
    pub is_once: bool,
}

pub(crate) struct JoinOrder {
    pub tests: Tests,
    pub loops: Vec<Loop>,
}

/// Whether the caller has seen enough.
type Done = Result<bool>;

/// Looks at a binding, and tells whether that is enough.
pub(crate) trait Visit: FnMut(&mut [ObjectId]) -> Done {}
impl<F: FnMut(&mut [ObjectId]) -> Done> Visit for F {}

fn is_enough(_: &mut [ObjectId]) -> Done {
    Ok(true)
}

#[derive(Clone, Copy)]
pub(crate) struct Join<'a>(pub &'a Database<'a>);

impl Join<'_> {
    /// Calls `visit` with each binding until it returns true, and tells whether it did.
    pub fn run(self, order: &JoinOrder, binding: &mut [ObjectId], visit: &mut impl Visit) -> Done {
        Ok(self.passes(&order.tests, binding)? && self.nest(&order.loops, binding, visit)?)
    }

    #[inline(always)]
    fn nest(self, loops: &[Loop], binding: &mut [ObjectId], visit: &mut impl Visit) -> Done {
        match loops.first() {
            None => self.0.monitor.spend(1).and_then(|()| visit(binding)),
            Some(outer) if outer.is_once => Ok(self.bind_first(loops, binding)? && visit(binding)?),
            Some(_) => self.run_loop(loops, binding, visit),
        }
    }

    #[inline(never)]
    fn bind_first(self, loops: &[Loop], binding: &mut [ObjectId]) -> Done {
        self.0.monitor.count_shortcut(Shortcut::HiddenParameter);
        self.run_loop(loops, binding, &mut is_enough)
    }

    fn run_loop(self, loops: &[Loop], binding: &mut [ObjectId], visit: &mut impl Visit) -> Done {
        let (outer, inner) = (&loops[0], &loops[1..]);
        if let Some(slot) = outer.least {
            return Ok(self.bind_least(outer, slot, binding)? && self.nest(inner, binding, visit)?);
        }
        let mut body = |binding: &mut [ObjectId]| self.nest(inner, binding, visit);
        Ok(self.scan_root(outer, binding, &mut body)?
            || self.scan_added(outer, binding, &mut body)?)
    }

    #[inline(never)]
    fn bind_least(self, step: &Loop, slot: Slot, binding: &mut [ObjectId]) -> Done {
        self.0.monitor.count_shortcut(Shortcut::HiddenParameter);
        let mut least = ObjectId::MAX;
        // The root's rows are in order, so the first that passes is the least of them.
        if self.scan_root(step, binding, &mut is_enough)? {
            least = binding[slot];
        }
        self.scan_added(step, binding, &mut |binding: &mut [ObjectId]| {
            least = least.min(binding[slot]);
            Ok(false)
        })?;
        binding[slot] = least;
        Ok(least != ObjectId::MAX)
    }

    fn scan_root(self, step: &Loop, binding: &mut [ObjectId], body: &mut impl Visit) -> Done {
        match &step.source {
            Source::Atoms { arity, index, unifier, .. } => {
                let key = unifier.key.iter().map(|&(_, slot)| binding[slot]);
                let mut rows = self.0.indexes[*index].rows(key);
                self.0.monitor.spend(1 + rows.len() / 4)?;
                while let Some((row, rest)) = rows.split_at_checked(arity + 1) {
                    rows = rest;
                    if self.0.state.holds(AtomId(row[0]))
                        && unifier.bind(&row[1..], binding)
                        && self.passes(&step.tests, binding)?
                        && body(binding)?
                    {
                        return Ok(true);
                    }
                }
            }
            Source::Objects(slot, range) => {
                self.0.monitor.spend(1 + range.len() / 4)?;
                for object in range.ones() {
                    binding[*slot] = object as ObjectId;
                    if self.passes(&step.tests, binding)? && body(binding)? {
                        return Ok(true);
                    }
                }
            }
        }
        Ok(false)
    }

    fn scan_added(self, step: &Loop, binding: &mut [ObjectId], body: &mut impl Visit) -> Done {
        if let Source::Atoms { predicate, unifier, .. } = &step.source {
            let state = &self.0.state;
            for atom in state.added(*predicate) {
                self.0.monitor.spend(1)?;
                if unifier.unify(state.arguments(atom), binding)
                    && self.passes(&step.tests, binding)?
                    && body(binding)?
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn passes(self, tests: &Tests, binding: &mut [ObjectId]) -> Done {
        let state = &self.0.state;
        for (test, wanted) in tests {
            let outcome = match test {
                Test::Atom(pattern) => state
                    .find(pattern.predicate, pattern.arguments(binding))
                    .is_some_and(|atom| state.holds(atom)),
                Test::Compare(a, order, b) => binding[*a].cmp(&binding[*b]) == *order,
                Test::AnyOf(orders) => self.any_is_satisfiable(orders, binding)?,
            };
            if outcome != *wanted {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(never)]
    fn any_is_satisfiable(self, orders: &[JoinOrder], binding: &mut [ObjectId]) -> Done {
        self.0.monitor.spend(orders.len())?;
        for order in orders {
            if self.run(order, binding, &mut is_enough)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
