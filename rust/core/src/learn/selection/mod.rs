//! Chooses aims and guards by how they do on the examples.

mod edits;
mod gaps;
mod halving;
mod hand;
mod rungs;
mod safeguards;
mod score;

pub(super) use edits::{Search, Vocabulary, select};
pub(super) use gaps::Gaps;
pub(super) use hand::Hand;
pub(super) use rungs::choose_rungs;
pub(super) use safeguards::safeguards;
pub(super) use score::{Preferences, deal};
