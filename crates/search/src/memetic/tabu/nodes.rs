//! The records of the graph's nodes, laid out so that reaching one costs a single addition.
//!
//! WebAssembly has no scaled addressing, only a constant, positive offset. With an array per field,
//! or with plain indices, most of its inner loop would go into working out addresses.

use std::{
    marker::PhantomData,
    ops::{Deref, DerefMut, Index, IndexMut},
};

use super::table::Time;

/// The byte offset of the record before the node's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node<T>(u32, PhantomData<T>);

impl<T> Node<T> {
    /// The neighbour of a machine's first and last operation.
    pub(super) const NONE: Self = Self::numbered(0);
    const STRIDE: u32 = size_of::<Record<T>>() as u32;

    pub(super) const fn numbered(number: usize) -> Self {
        Self(number as u32 * Self::STRIDE, PhantomData)
    }

    #[inline(always)]
    pub(super) fn number(self) -> usize {
        (self.0 / Self::STRIDE) as usize
    }

    /// Only for an operation's node.
    #[inline(always)]
    pub(super) fn previous(self) -> Self {
        Self(self.0 - Self::STRIDE, PhantomData)
    }

    /// Whether `other` is the next step of the same job.
    #[inline(always)]
    pub(super) fn precedes(self, other: Self) -> bool {
        self.0 + Self::STRIDE == other.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Record<T> {
    pub(super) duration: T,
    /// The earliest end.
    pub(super) end: T,
    /// The longest path from the node's start onwards.
    pub(super) tail: T,
    /// The neighbours on the machine.
    pub(super) before: Node<T>,
    pub(super) after: Node<T>,
    /// In the topological order.
    pub(super) position: u32,
    pub(super) op: u32,
    /// 1 while a move takes the node along, and otherwise 0.
    pub(super) is_carried: u32,
}

/// Records whose offsets only debug builds check.
pub(super) struct Nodes<Records>(Records);

pub(super) type OwnedNodes<T> = Nodes<Box<[Record<T>]>>;

impl<T: Time> OwnedNodes<T> {
    /// # Safety
    ///
    /// Every node used with these records, or with a [`Self::view`] of them, must have a number
    /// below `count`.
    pub(super) unsafe fn new(count: usize) -> Self {
        assert!(count + 2 <= (u32::MAX / Node::<T>::STRIDE) as usize);
        let blank = Record {
            duration: T::ZERO,
            end: T::ZERO,
            tail: T::ZERO,
            before: Node::NONE,
            after: Node::NONE,
            position: 0,
            op: 0,
            is_carried: 0,
        };
        // The first and the last node have a record on either side too.
        Self(vec![blank; count + 2].into())
    }

    /// Lets a loop that writes keep the address in a register.
    #[inline(always)]
    pub(super) fn view(&mut self) -> Nodes<&mut [Record<T>]> {
        Nodes(&mut self.0)
    }
}

impl<T: Time, Records: Deref<Target = [Record<T>]>> Nodes<Records> {
    /// The record of the job's previous step, or of a sentinel.
    #[inline(always)]
    pub(super) fn previous(&self, node: Node<T>) -> &Record<T> {
        &self.around(node)[0]
    }

    #[inline(always)]
    pub(super) fn next(&self, node: Node<T>) -> &Record<T> {
        &self.around(node)[2]
    }

    #[inline(always)]
    fn around(&self, node: Node<T>) -> &[Record<T>; 3] {
        debug_assert!(node.number() + 2 < self.0.len());
        // SAFETY: in range as promised by the caller of `new`, and a multiple of the stride.
        unsafe { &*self.0.as_ptr().byte_add(node.0 as usize).cast() }
    }
}

impl<T: Time, Records: Deref<Target = [Record<T>]>> Index<Node<T>> for Nodes<Records> {
    type Output = Record<T>;

    #[inline(always)]
    fn index(&self, node: Node<T>) -> &Record<T> {
        &self.around(node)[1]
    }
}

impl<T: Time, Records: DerefMut<Target = [Record<T>]>> IndexMut<Node<T>> for Nodes<Records> {
    #[inline(always)]
    fn index_mut(&mut self, node: Node<T>) -> &mut Record<T> {
        debug_assert!(node.number() + 2 < self.0.len());
        // SAFETY: as in `around`.
        unsafe { &mut *self.0.as_mut_ptr().byte_add(node.0 as usize).add(1) }
    }
}
