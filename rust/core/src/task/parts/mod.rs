//! Smaller tasks that are made of some of a task's objects.
//!
//! The learner trains on them. And a search that has only a few goals runs on one of them, in place
//! of the whole task.

mod links;
mod neighbourhood;
mod part;
mod survey;
mod variation;

pub(crate) use neighbourhood::{Links, Neighbourhood};
pub(crate) use part::Part;
pub(crate) use survey::Survey;

#[cfg(test)]
mod tests;
