//! The times and arrays of the inner loop.

use std::ops::{Add, Deref, DerefMut, Index, IndexMut, Sub};

/// Times are as narrow as the shop allows: four horizons must fit.
pub(crate) trait Time:
    Copy + Ord + Into<i64> + Add<Output = Self> + Sub<Output = Self>
{
    const ZERO: Self;
    const MAX: Self;
    fn narrow(time: i64) -> Self;
}

impl Time for i32 {
    const ZERO: Self = 0;
    const MAX: Self = Self::MAX;
    fn narrow(time: i64) -> Self {
        time as Self
    }
}

impl Time for i64 {
    const ZERO: Self = 0;
    const MAX: Self = Self::MAX;
    fn narrow(time: i64) -> Self {
        time
    }
}

/// An array whose indices only debug builds check.
pub(super) struct Table<Items>(Items);

pub(super) type Owned<T> = Table<Box<[T]>>;

impl<T: Clone> Owned<T> {
    /// # Safety
    ///
    /// Every index used with the table, or with a [`Self::view`] of it, must be below `length`.
    pub(super) unsafe fn new(value: T, length: usize) -> Self {
        Self(vec![value; length].into())
    }

    pub(super) fn as_slice(&self) -> &[T] {
        &self.0
    }

    /// Lets a loop that writes keep the address in a register.
    #[inline(always)]
    pub(super) fn view(&mut self) -> Table<&mut [T]> {
        Table(&mut self.0)
    }
}

impl<T, Items: Deref<Target = [T]>> Index<usize> for Table<Items> {
    type Output = T;

    #[inline(always)]
    fn index(&self, index: usize) -> &T {
        debug_assert!(index < self.0.len());
        // SAFETY: promised by the caller of `new`.
        unsafe { self.0.get_unchecked(index) }
    }
}

impl<T, Items: DerefMut<Target = [T]>> IndexMut<usize> for Table<Items> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut T {
        debug_assert!(index < self.0.len());
        // SAFETY: promised by the caller of `new`.
        unsafe { self.0.get_unchecked_mut(index) }
    }
}
