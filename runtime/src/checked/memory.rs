//! Reads and writes the program's memory and its shadow.
//!
//! Every low address can be read, or `space` supplies it when it is. That is why a bare address
//! can be used as a reference. A program whose threads race on an object races here too.

use core::cell::Cell;
use core::ops::Deref;

use atomc_contract::memory_map::{NULL_RECORD, SHADOW_OFFSET};

use super::kernel::{self, LARGEST_PAGE};
use super::lock::lock;

pub const PAGE: u32 = 4096;

/// From this size on, the kernel fills memory cheaper, and it takes no room until it is used.
pub const HUGE: u32 = 8 << 20;

/// The kernel repeats this many bytes to mark a huge block as unset.
const PATTERN: u32 = 1 << 19;

/// Up to this size, moving the bytes takes less time than a call does.
const FEW: u32 = 32;

/// The pages of the shadow that were last marked as unset by the kernel. To mark them again is
/// much quicker.
static PATTERNED: State<(u32, u32)> = State::new((0, 0));

unsafe extern "C" {
    static __atomc_image_end: u8;
}

/// A variable of the runtime. Once there are threads, it changes only under the `lock`, unless it
/// stands for a variable of the C library that threads must not share either.
#[repr(transparent)]
pub struct State<T>(Cell<T>);

// SAFETY: see above.
unsafe impl<T> Sync for State<T> {}

impl<T> State<T> {
    pub const fn new(value: T) -> State<T> {
        State(Cell::new(value))
    }
}

impl<T> Deref for State<T> {
    type Target = Cell<T>;

    fn deref(&self) -> &Cell<T> {
        &self.0
    }
}

pub fn image_end() -> u32 {
    &raw const __atomc_image_end as usize as u32
}

/// Whether the address is that of a global or a literal.
pub fn is_in_image(address: u32) -> bool {
    (NULL_RECORD..image_end()).contains(&address)
}

pub fn raw<T>(address: u32) -> *mut T {
    address as usize as *mut T
}

pub fn shadow(address: u32) -> u32 {
    address.wrapping_add(SHADOW_OFFSET)
}

/// An aligned word.
pub fn word(address: u32) -> &'static Cell<u32> {
    // SAFETY: see the top of the file.
    unsafe { &*raw(address) }
}

/// `T` must be plain data, for which any bits will do.
pub fn read<T: Copy>(address: u32) -> T {
    // SAFETY: see the top of the file.
    unsafe { raw::<T>(address).read_unaligned() }
}

/// Leaves the shadow as it is.
pub fn write<T>(address: u32, value: T) {
    // SAFETY: see the top of the file.
    unsafe { raw::<T>(address).write_unaligned(value) }
}

/// Writes as the program would, so that the bytes count as set.
pub fn store<T>(address: u32, value: T) {
    write(address, value);
    mark_set(address, size_of::<T>() as u32);
}

pub fn slice<T>(address: u32, count: u32) -> &'static [T] {
    // SAFETY: see the top of the file.
    unsafe { core::slice::from_raw_parts(raw(address), count as usize) }
}

#[inline]
pub fn fill(address: u32, byte: u8, size: u32) {
    match size <= FEW {
        true => copy_few(raw(address), [byte; FEW as usize].as_ptr(), size),
        // SAFETY: see the top of the file.
        false => unsafe { raw::<u8>(address).write_bytes(byte, size as usize) },
    }
}

/// Leaves the shadow as it is. The two ranges may overlap.
#[inline]
pub fn copy(to: u32, from: u32, size: u32) {
    write_slice::<u8>(to, slice(from, size));
}

/// Moves the first and the last bytes in one piece each, which may overlap.
#[inline(always)]
fn copy_few(to: *mut u8, from: *const u8, size: u32) {
    #[inline(always)]
    fn ends<T>(to: *mut u8, from: *const u8, size: u32) {
        let places = [0, size as usize - size_of::<T>()];
        // SAFETY: both ranges have `size` bytes.
        unsafe {
            let [first, last] = places.map(|at| from.add(at).cast::<T>().read_unaligned());
            to.cast::<T>().write_unaligned(first);
            to.add(places[1]).cast::<T>().write_unaligned(last);
        }
    }
    match size {
        16.. => ends::<u128>(to, from, size),
        8.. => ends::<u64>(to, from, size),
        4.. => ends::<u32>(to, from, size),
        2.. => ends::<u16>(to, from, size),
        1 => ends::<u8>(to, from, size),
        0 => {}
    }
}

/// Copies bytes, and whether they are set.
#[inline]
pub fn copy_with_shadow(to: u32, from: u32, size: u32) {
    copy(to, from, size);
    match size > PAGE && is_in_image(to) && is_set(from, size) {
        true => mark_set(to, size),
        false => copy(shadow(to), shadow(from), size),
    }
}

/// Leaves the shadow as it is. The items may be anywhere, even where they go.
#[inline]
pub fn write_slice<T: Copy>(address: u32, items: &[T]) {
    let (from, size) = (items.as_ptr().cast(), size_of_val(items));
    match size <= FEW as usize {
        true => copy_few(raw(address), from, size as u32),
        // SAFETY: see the top of the file.
        false => unsafe { raw::<u8>(address).copy_from(from, size) },
    }
}

#[inline]
pub fn store_slice<T: Copy>(address: u32, items: &[T]) {
    write_slice(address, items);
    mark_set(address, size_of_val(items) as u32);
}

pub fn clear(address: u32, size: u32) {
    if size < HUGE {
        fill(address, 0, size);
    } else {
        discard(address, size);
    }
}

/// Clears memory by giving its whole pages back to the kernel.
#[cold]
pub fn discard(address: u32, size: u32) {
    let (_guard, (start, end)) = (lock(), PATTERNED.get());
    if address < end && start < address + size {
        PATTERNED.set((0, 0));
    }
    fill_lazily(address, 0, size, kernel::discard);
}

/// Gives back the memory of a dead block and of its shadow, whose contents are then left over.
#[cold]
pub fn release(address: u32, size: u32) {
    discard(address, size);
    let (_guard, (start, end)) = (lock(), PATTERNED.get());
    let is_most = shadow(address) <= start
        && end <= shadow(address) + size
        && size - (end - start) <= 2 * PATTERN;
    if !(is_most && kernel::revert(start, end)) {
        discard(shadow(address), size);
    }
}

/// `whole_pages` tries to fill all but the two ends of the range.
fn fill_lazily(address: u32, byte: u8, size: u32, whole_pages: impl FnOnce(u32, u32) -> bool) {
    let start = address.next_multiple_of(LARGEST_PAGE);
    let end = (address + size) / LARGEST_PAGE * LARGEST_PAGE;
    if start >= end || !whole_pages(start, end) {
        return fill(address, byte, size);
    }
    fill(address, byte, start - address);
    fill(end, byte, address + size - end);
}

/// The shadow of a global is mostly clear, and takes no memory so long as it is left alone.
#[inline]
pub fn mark_set(address: u32, size: u32) {
    if size <= PAGE || !(is_in_image(address) && is_set(address, size)) {
        fill(shadow(address), 0, size);
    }
}

pub fn mark_unset(address: u32, size: u32) {
    const UNSET: u8 = 0xff;
    if size < HUGE {
        return fill(shadow(address), UNSET, size);
    }
    fill_lazily(shadow(address), UNSET, size, |start, end| {
        fill(start, UNSET, PATTERN);
        let (_guard, (low, high), rest) = (lock(), PATTERNED.get(), start + PATTERN);
        if low <= rest && end <= high && kernel::revert(rest, end) {
            return true;
        }
        let is_done = kernel::repeat(slice(start, PATTERN), rest, end);
        PATTERNED.set(if is_done { (rest, end) } else { (0, 0) });
        is_done
    });
}

/// It may read up to 7 bytes too far, which is harmless, since memory goes on there.
#[inline]
pub fn is_set(address: u32, size: u32) -> bool {
    let (start, odd) = (shadow(address), size % 8);
    let last = read::<u64>(start.wrapping_add(size - odd)) & ((1 << (8 * odd)) - 1);
    // With no early exit, the loop runs on vectors.
    let words = slice::<[u8; 8]>(start, size / 8).iter();
    words.fold(last, |any, &word| any | u64::from_le_bytes(word)) == 0
}

/// How many bytes from `address` on are set, up to `limit`.
pub fn set_prefix(address: u32, limit: u32) -> u32 {
    let bytes = slice::<u8>(shadow(address), limit).iter();
    bytes.take_while(|&&byte| byte == 0).count() as u32
}
