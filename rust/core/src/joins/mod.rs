//! Finds the objects that meet a condition, by indexed joins over a state's atoms.
//!
//! A formula is compiled to a [`Conjunction`], whose loops are ordered when a [`Query`] first
//! needs them, and run on the [`Database`]. Lifted successors and the grounder both stand on this.

mod bindings;
mod conjunction;
mod database;
mod join;
mod ordering;
mod query;
mod schema;
mod scope;
mod seeds;

pub(crate) use bindings::Bindings;
pub(crate) use conjunction::{Condition, Conjunction, Part, Pattern, Slot};
pub(crate) use database::{Database, Range};
pub(crate) use query::{Query, touches};
pub(crate) use schema::{CompiledEffect, CompiledSchema};
pub(crate) use scope::Scope;

#[cfg(test)]
mod tests;
