//! Chooses aims and guards by how they do on the examples.

mod beam;
mod gaps;
mod halving;
mod rungs;
mod score;

pub(super) use beam::{Search, Vocabulary, select};
pub(super) use gaps::Gaps;
pub(super) use rungs::choose_rungs;
#[cfg(test)]
pub(super) use score::Card;
pub(super) use score::{Preferences, share_missed};
