//! Pointers on their way out to foreign code.

use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use atomc_contract::library::{NO_ARGUMENT, Shape};

use super::adopt::adopt;
use super::{has_bounds, is_in_object, is_inside, is_tagged, remember, remembered};
use crate::checked::library::stream;
use crate::checked::record::{Origin, Pointer};
use crate::checked::{cast, heap, memory};
use crate::processor::VaList;

/// The plain value of a pointer. If it is an argument, its object must be alive.
#[unsafe(export_name = "__atomc_lend")]
extern "C" fn lend(pointer: Pointer, position: u32) -> u64 {
    if !is_tagged(pointer) {
        return pointer.0;
    }
    let record = pointer.record();
    if record.is_dead() && position != NO_ARGUMENT {
        pointer.argument(position).fault().outside(1, false);
    }
    remember(pointer);
    match record.origin() {
        Origin::Stream(_) => stream::plain(record),
        Origin::Integer => cast::to_integer(pointer),
        _ => pointer.address().into(),
    }
}

/// All the steps for one struct that the function may change. A loop may lock a mutex often.
#[unsafe(export_name = "__atomc_lend_struct")]
extern "C" fn lend_struct(pointer: Pointer, position: u32, size: u32) -> u64 {
    let shadow = memory::shadow(pointer.address());
    let is_word_set = |index| memory::read::<u64>(shadow + 8 * index) == 0;
    if size <= pointer.writable() && (0..size.div_ceil(8)).all(is_word_set) {
        return pointer.address().into();
    }
    need_object(pointer, position, size as usize, true);
    count_as_set(pointer, size as usize);
    lend(pointer, position)
}

/// Foreign code may write anywhere in the next `size` bytes, so they count as set from now on.
#[unsafe(export_name = "__atomc_count_as_set")]
extern "C" fn count_as_set(pointer: Pointer, size: usize) {
    const SMALL: u32 = 4096;
    /// A loop that fills a large buffer piece by piece must not mark all the rest each time.
    static MARKED: [AtomicU64; 16] = [const { AtomicU64::new(0) }; _];
    if !has_bounds(pointer) {
        // Its object is unknown, so all the rest of it would be too much.
        if is_inside(pointer.0) && size <= pointer.writable() as usize {
            memory::mark_set(pointer.address(), size as u32);
        }
        return;
    }
    let (address, room) = (pointer.address(), pointer.writable());
    if size < room as usize || room <= SMALL {
        // Threads that share a lock must not all write to its shadow.
        let size = size.min(room as usize) as u32;
        if !memory::is_set(address, size) {
            memory::mark_set(address, size);
        }
        return;
    }
    let marked = &MARKED[(pointer.tag() / 32) as usize % MARKED.len()];
    let earlier = Pointer(marked.load(Relaxed));
    let is_marked = earlier.tag() == pointer.tag() && earlier.address() <= address;
    if is_marked && memory::is_set(address + room - 1, 1) {
        return memory::mark_set(address, SMALL);
    }
    marked.store(pointer.0, Relaxed);
    memory::clear(memory::shadow(address), room);
}

/// The function reads or writes exactly `size` bytes.
#[unsafe(export_name = "__atomc_need_bytes")]
extern "C" fn need_bytes(pointer: Pointer, position: u32, size: usize, is_write: bool) {
    if has_bounds(pointer) || pointer.is_null() {
        match is_write {
            true => _ = pointer.argument(position).buffer::<u8>(size),
            false => _ = pointer.argument(position).readable(size),
        }
    }
}

/// The parameter points to a type of this size. It may also be null, or the end of an array.
#[unsafe(export_name = "__atomc_need_object")]
extern "C" fn need_object(pointer: Pointer, position: u32, size: usize, is_write: bool) {
    // A library may allocate less than the whole of its own struct.
    let is_own = || !matches!(pointer.record().origin(), Origin::Lent | Origin::Block(0));
    if has_bounds(pointer) && (1..size).contains(&(pointer.readable() as usize)) && is_own() {
        let fault = pointer.argument(position).fault();
        fault.outside(size as u64, is_write);
    }
}

#[unsafe(export_name = "__atomc_need_string")]
extern "C" fn need_string(pointer: Pointer, position: u32, may_be_null: bool) {
    if has_bounds(pointer) || pointer.is_null() && !may_be_null {
        pointer.argument(position).string::<u8>();
    }
}

/// An array of strings that ends with a null pointer.
#[unsafe(export_name = "__atomc_need_strings")]
extern "C" fn need_strings(list: Pointer, position: u32) {
    let mut next = list.argument(position);
    while has_bounds(list) && !next.load::<Pointer>().is_null() {
        need_string(next.load(), position, false);
        next = next.add(8);
    }
}

/// An array of `struct iovec`. Each holds a plain address, which was lent when it was stored.
#[unsafe(export_name = "__atomc_need_vectors")]
extern "C" fn need_vectors(vectors: Pointer, position: u32, count: usize, is_write: bool) {
    for index in (0..count as u32).filter(|_| has_bounds(vectors)) {
        let [base, size]: [u64; 2] = vectors.add(16 * index).argument(position).load();
        let buffer = remembered().find(|it| u64::from(it.address()) == base && is_in_object(*it));
        if let Some(buffer) = buffer {
            need_bytes(buffer, position, size as usize, is_write);
        }
    }
}

/// Like [`lend`], for a pointer to at most `limit` pointers. Those lose their tags where they
/// are, up to the first that is null or unset. A read-only array is copied first.
#[unsafe(export_name = "__atomc_lend_list")]
extern "C" fn lend_list(list: Pointer, position: u32, limit: u32, is_constant: bool) -> u64 {
    let mut plain = lend(list, position);
    if !has_bounds(list) || list.readable() < 8 {
        return plain;
    }
    if list.writable() == 0 {
        let copy = super::copy::allocate(list.readable() as usize);
        memory::copy(copy.address(), list.address(), list.readable());
        plain = copy.address().into();
    } else if !is_constant && !memory::is_set(list.address(), 8) {
        // If the function stores no result, `take_back_list` must not follow what is left here.
        memory::store(list.address(), Pointer::NULL);
    }
    for offset in offsets(list, limit) {
        let item: Pointer = memory::read(list.address() + offset);
        if !is_constant {
            count_as_set(item, usize::MAX);
        }
        let position = if is_constant { position } else { NO_ARGUMENT };
        memory::write(plain as u32 + offset, lend(item, position));
    }
    plain
}

/// After the call, gives the pointers of a list their tags again. Foreign code may have kept an
/// array that it is allowed to change, so there only a single pointer is taken back.
#[unsafe(export_name = "__atomc_take_back_list")]
extern "C" fn take_back_list(list: Pointer, plain: u64, limit: u32, shape: Shape, size: u32) {
    if !has_bounds(list) || list.readable() < 8 {
        return;
    }
    if list.writable() == 0 {
        return heap::block_at(plain as u32).map_or((), |copy| heap::free(copy, 0));
    }
    let is_outside = !is_inside(memory::read(list.address()));
    let limit = limit.max((list.readable() == 8 || is_outside).into());
    for address in offsets(list, limit).map(|offset| list.address() + offset) {
        memory::write(address, adopt(memory::read(address), shape, size));
    }
}

fn offsets(list: Pointer, limit: u32) -> impl Iterator<Item = u32> {
    let all = (0..limit.min(list.readable() / 8)).map(|index| 8 * index);
    all.take_while(move |offset| {
        let address = list.address() + offset;
        memory::is_set(address, 8) && memory::read::<u64>(address) != 0
    })
}

/// For a struct of the program's that is passed by value, such as a `union semun`.
#[unsafe(export_name = "__atomc_lend_words")]
extern "C" fn lend_words(words: *mut u64, count: usize) {
    // SAFETY: lowering passes a copy that it has made for this call.
    let words = unsafe { core::slice::from_raw_parts_mut(words, count) };
    words.iter_mut().for_each(lend_word);
}

/// For a `va_list`. Its arguments on the stack move to `spare`, since it is not known where
/// they end.
#[unsafe(export_name = "__atomc_lend_arguments")]
extern "C" fn lend_arguments(list: &mut VaList, spare: &mut [u64; 64]) {
    list.change_integers(spare, lend_word);
}

/// For a call of a function that only the linker found to be foreign.
pub extern "C" fn lend_registers(registers: *mut u64, count: usize) {
    super::allocator::keep();
    lend_words(registers, count);
}

/// With no type to go by, a word is a pointer if it lies in the object that its tag leads to.
fn lend_word(word: &mut u64) {
    if is_in_object(Pointer(*word)) {
        count_as_set(Pointer(*word), usize::MAX);
        *word = lend(Pointer(*word), NO_ARGUMENT);
    }
}
