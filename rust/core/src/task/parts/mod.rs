//! Tasks that are made from another: of some of its objects, or as a variation of it.
//!
//! The learner trains on them. And a search that has only a few goals runs on a smaller one, in
//! place of the whole task.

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
