//! What a rule can see of a feature in the states of one example.

use super::denotation::{ALL, States, like_root};

/// All that a rule can ask of one feature in one example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::learn) struct Reading {
    /// The states in which it is less than at the root.
    pub falls: States,
    pub rises: States,
    pub zero: States,
}

impl Reading {
    /// Of the size of a set, given the states that each possible member is in.
    pub fn of_count(members: impl Iterator<Item = States>) -> Self {
        // Bit i of `digits[d]` is binary digit d of the count in state i. A member of all states
        // or of none makes no difference between them, and most are such.
        let (mut digits, mut length, mut any) = ([0; 32], 0, 0);
        members.for_each(|states| {
            any |= states;
            let (mut carry, mut digit) = (if states == ALL { 0 } else { states }, 0);
            while carry != 0 {
                (digits[digit], carry) = (digits[digit] ^ carry, digits[digit] & carry);
                digit += 1;
            }
            length = length.max(digit);
        });
        let mut reading = Self { falls: 0, rises: 0, zero: !any };
        for &digit in digits[..length].iter().rev() {
            let first_difference = (digit ^ like_root(digit)) & !(reading.falls | reading.rises);
            reading.falls |= first_difference & !digit;
            reading.rises |= first_difference & digit;
        }
        reading
    }

    /// Of a number that is given for each state, from the root on.
    pub fn of_values(values: &[u32]) -> Self {
        let value = |state: usize| *values.get(state).unwrap_or(&values[0]);
        let states_where = |test: &dyn Fn(u32) -> bool| {
            (0..States::BITS as usize).map(|state| States::from(test(value(state))) << state).sum()
        };
        Self {
            falls: states_where(&|value| value < values[0]),
            rises: states_where(&|value| value > values[0]),
            zero: states_where(&|value| value == 0),
        }
    }
}
