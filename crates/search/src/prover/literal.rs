//! Statements of the form "this variable is at least that value".

use std::ops::Not;

/// Variables come in twos: `v ^ 1` is the negative of `v`, so an upper bound is a lower bound too.
///
/// Operation `i` starts at variable `2 * i`. The variables after those order two operations.
pub(super) type Variable = u16;

pub(super) const VARIABLES: usize = 1 << Variable::BITS;

/// Times up to this leave room in a literal for sums and differences.
pub(super) const LONGEST_HORIZON: i64 = 1 << 45;

/// `variable >= value`, packed so that the stronger of two literals on a variable is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Literal(i64);

impl Literal {
    pub const WEAKEST: Self = Self(i64::MIN);
    pub const STRONGEST: Self = Self(i64::MAX);

    pub fn at_least(variable: Variable, value: i64) -> Self {
        Self(value << Variable::BITS | i64::from(variable))
    }

    /// An order is 0 or 1, and its negative is -1 or 0. Each holds at its higher value.
    pub fn order(variable: Variable) -> Self {
        Self::at_least(variable, i64::from(!variable & 1))
    }

    pub fn variable(self) -> Variable {
        self.0 as Variable
    }

    pub fn index(self) -> usize {
        usize::from(self.variable())
    }

    pub fn value(self) -> i64 {
        self.0 >> Variable::BITS
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self::at_least(self.variable() ^ 1, 1 - self.value())
    }
}

/// The positions of the set bits, lowest first.
pub(super) fn members(mut set: u64) -> impl Iterator<Item = u16> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as u16);
        set &= set.wrapping_sub(1);
        member
    })
}
