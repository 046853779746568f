//! Scratch room for the runtime, which has no `Vec`.

use core::ops::{Deref, DerefMut};

use super::memory::State;
use crate::c;

/// Most lists are short and die within one call, so they are cut from here. It is used from its
/// start again whenever none of them is left.
static ARENA: State<[u64; ARENA_WORDS]> = State::new([0; _]);
static WORDS_USED: State<usize> = State::new(0);
static IN_ARENA: State<usize> = State::new(0);
const ARENA_WORDS: usize = 1024;

/// A list that holds as many items as it was made for.
pub struct List<T> {
    items: *mut T,
    length: usize,
    capacity: usize,
}

impl<T: Copy> List<T> {
    pub fn with_capacity(capacity: usize) -> List<T> {
        let items = take(capacity * size_of::<T>()).cast();
        List {
            items,
            length: 0,
            capacity,
        }
    }

    pub fn filled(item: T, count: usize) -> List<T> {
        let mut list = List::with_capacity(count);
        (0..count).for_each(|_| list.push(item));
        list
    }

    pub fn push(&mut self, item: T) {
        assert!(self.length < self.capacity);
        // SAFETY: there is room.
        unsafe { self.items.add(self.length).write(item) };
        self.length += 1;
    }

    pub fn extend(&mut self, items: &[T]) {
        assert!(items.len() <= self.capacity - self.length);
        // SAFETY: there is room.
        unsafe {
            self.items
                .add(self.length)
                .copy_from_nonoverlapping(items.as_ptr(), items.len())
        };
        self.length += items.len();
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the first `length` items were written.
        unsafe { core::slice::from_raw_parts(self.items, self.length) }
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `length` items were written.
        unsafe { core::slice::from_raw_parts_mut(self.items, self.length) }
    }
}

impl<T> Drop for List<T> {
    fn drop(&mut self) {
        if (self.items as usize).wrapping_sub(ARENA.as_ptr() as usize) >= 8 * ARENA_WORDS {
            // SAFETY: the block is this list's alone.
            return unsafe { c::free(self.items.cast()) };
        }
        IN_ARENA.update(|lists| lists - 1);
        if IN_ARENA.get() == 0 {
            WORDS_USED.set(0);
        }
    }
}

fn take(size: usize) -> *mut u8 {
    let (start, words) = (WORDS_USED.get(), size / 8 + 1);
    if words <= ARENA_WORDS - start {
        IN_ARENA.update(|lists| lists + 1);
        WORDS_USED.set(start + words);
        return ARENA.as_ptr().cast::<u64>().wrapping_add(start).cast();
    }
    let block = c::malloc(size + 1);
    if block.is_null() {
        c::abort();
    }
    block
}
