//! Scratch room for the runtime, which has no `Vec`.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};
use core::ptr::null_mut;

use crate::c;

/// Most lists are short, and need no more room than this.
type Inline = [u128; 16];

/// A growing list. Its items are aligned to 16 bytes, and move when the list does.
pub struct List<T> {
    inline: MaybeUninit<Inline>,
    /// Null while the items fit in `inline`.
    block: *mut T,
    length: usize,
    capacity: usize,
}

impl<T: Copy> List<T> {
    #[inline(always)]
    pub fn new() -> List<T> {
        // Written as one expression, it would be filled with zeros first.
        let mut list = MaybeUninit::<List<T>>::uninit();
        let place = list.as_mut_ptr();
        // SAFETY: this sets every field but `inline`, which need not be set.
        unsafe {
            (&raw mut (*place).block).write(null_mut());
            (&raw mut (*place).length).write(0);
            (&raw mut (*place).capacity).write(size_of::<Inline>() / size_of::<T>());
            list.assume_init()
        }
    }

    #[inline(always)]
    pub fn with_capacity(capacity: usize) -> List<T> {
        let mut list = List::new();
        list.reserve(capacity);
        list
    }

    pub fn filled(item: T, count: usize) -> List<T> {
        let mut list = List::with_capacity(count);
        (0..count).for_each(|_| list.push(item));
        list
    }

    #[inline]
    pub fn push(&mut self, item: T) {
        self.extend(&[item]);
    }

    #[inline]
    pub fn extend(&mut self, items: &[T]) {
        self.reserve(self.length + items.len());
        // SAFETY: there is room after the items that the list has.
        unsafe {
            let end = self.as_mut_ptr().add(self.length);
            end.copy_from_nonoverlapping(items.as_ptr(), items.len());
        }
        self.length += items.len();
    }

    pub fn as_mut_ptr(&mut self) -> *mut T {
        match self.block.is_null() {
            true => self.inline.as_mut_ptr().cast(),
            false => self.block,
        }
    }

    #[inline]
    fn reserve(&mut self, capacity: usize) {
        if capacity > self.capacity {
            self.grow(capacity.max(2 * self.capacity));
        }
    }

    #[cold]
    fn grow(&mut self, capacity: usize) {
        let block = c::malloc(capacity.saturating_mul(size_of::<T>())).cast::<T>();
        if block.is_null() {
            super::report::out_of_memory();
        }
        // SAFETY: the new block is larger, and the old one is null or this list's alone.
        unsafe {
            block.copy_from_nonoverlapping(self.as_ptr(), self.length);
            c::free(self.block.cast());
        }
        (self.block, self.capacity) = (block, capacity);
    }
}

impl<T: Copy> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        let items = match self.block.is_null() {
            true => self.inline.as_ptr().cast(),
            false => self.block.cast_const(),
        };
        // SAFETY: the first `length` items were written.
        unsafe { core::slice::from_raw_parts(items, self.length) }
    }
}

impl<T: Copy> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `length` items were written.
        unsafe { core::slice::from_raw_parts_mut(self.as_mut_ptr(), self.length) }
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        if !self.block.is_null() {
            // SAFETY: the block is this list's alone.
            unsafe { c::free(self.block.cast()) };
        }
    }
}
