//! Pointers on their way in from foreign code: results, fields, variables and the arguments of
//! callbacks.

use atomc_contract::library::Shape;
use atomc_contract::report::Halt;

use super::{allocator, copy, has_bounds, is_inside, is_tagged, remember, remembered};
use crate::checked::library::stream;
use crate::checked::record::{Origin, Pointer};
use crate::checked::{cast, heap, memory, narrow, report, threads};
use crate::processor;

/// Anything else is a number, such as `SIG_IGN` or `MAP_FAILED`.
const ADDRESSES: core::ops::Range<u64> = 1 << 16..1 << 48;

/// `size` is that of the type which the pointer points to, or 0.
#[unsafe(export_name = "__atomc_adopt")]
pub extern "C" fn adopt(plain: u64, shape: Shape, size: u32) -> Pointer {
    allocator::keep();
    if !allocator::is_on_own_stack() {
        report::stopped(report::Trace::EMPTY, Halt::ForeignThread);
    }
    match shape {
        _ if is_tagged(Pointer(plain)) && Pointer(plain).record().is_sound() => Pointer(plain),
        _ if !ADDRESSES.contains(&plain) => cast::from_integer(plain),
        Shape::Stream => adopt_stream(plain),
        _ if is_inside(plain) => adopt_inside(plain as u32, shape, size),
        Shape::Opaque => cast::record_of(plain).pointer(),
        Shape::String => copy::string(plain as _),
        Shape::Strings => copy::strings(plain as _, usize::MAX),
        Shape::Object => copy::object(plain as _, size as usize),
    }
}

/// The program's pointer to an open file, given the library's.
pub fn known_stream(plain: u64) -> Option<Pointer> {
    let is_it = |file: &Pointer| {
        let record = file.record();
        matches!(record.origin(), Origin::Stream(_))
            && !record.is_dead()
            && stream::plain(record) == plain
    };
    stream::standard_files().chain(remembered()).find(is_it)
}

fn adopt_stream(plain: u64) -> Pointer {
    let file = known_stream(plain).unwrap_or_else(|| stream::opened(stream::Stream(plain as _)));
    remember(file);
    file
}

fn adopt_inside(address: u32, shape: Shape, size: u32) -> Pointer {
    let block = || heap::block_at(address).filter(|block| !block.is_dead());
    let Some(pointer) = lent_object(address).or_else(|| Some(block()?.pointer())) else {
        return adopt_unknown(address, size);
    };
    if shape == Shape::Strings && pointer.record().origin() == Origin::Block(0) {
        // As in `environ` after `setenv`, the strings may be outside although their array is not.
        let items = memory::slice::<u64>(address, pointer.readable() / 8);
        let is_outside = |&item: &u64| ADDRESSES.contains(&item) && !is_inside(item);
        if items.iter().take_while(|&&item| item != 0).any(is_outside) {
            return copy::strings(items.as_ptr().cast(), items.len());
        }
    }
    pointer
}

/// `None` also at the end of an object, where the address might belong to it or to the next.
fn lent_object(address: u32) -> Option<Pointer> {
    let mut found = None;
    for pointer in remembered().filter(|&it| has_bounds(it) && !it.record().is_dead()) {
        let whole = narrow::whole_of(pointer.record());
        match address.wrapping_sub(whole.start().get()) {
            offset if offset == whole.size() => return None,
            offset if offset < whole.size() => found = Some(Pointer::new(whole, address)),
            _ => {}
        }
    }
    found
}

/// The pointer may reach all of the program's memory. If it leads to a local of foreign code,
/// the shadow there is left over from earlier calls.
fn adopt_unknown(address: u32, size: u32) -> Pointer {
    const LARGEST_BUFFER: u32 = 16 << 10;
    let top = threads::current().stack.get().top;
    if (processor::frame_pointer() as u32..top).contains(&address) {
        let size = if size > 8 { size } else { LARGEST_BUFFER };
        memory::mark_set(address, size.min(top - address));
    }
    Pointer(address.into())
}
