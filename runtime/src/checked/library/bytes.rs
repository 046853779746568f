//! `memcpy` and related functions. They may move bytes that are not set, such as padding.

use core::ffi::{c_int, c_void};

use crate::checked::memory;
use crate::checked::record::Pointer;

mod c {
    use super::{c_int, c_void};

    unsafe extern "C" {
        pub fn memcmp(left: *const c_void, right: *const c_void, size: usize) -> c_int;
        pub fn memchr(data: *const c_void, byte: c_int, size: usize) -> *const c_void;
    }
}

#[unsafe(export_name = "__atomc_checked_memcpy")]
extern "C" fn memcpy(to: Pointer, from: Pointer, size: usize) -> Pointer {
    let (target, source) = (
        to.argument(0).writable(size),
        from.argument(1).readable(size),
    );
    memory::copy_with_shadow(target, source, size as u32);
    to
}

/// Compiled code that copies or fills a few bytes by itself has found that they do not fit.
#[unsafe(export_name = "__atomc_bad_argument")]
extern "C" fn bad_argument(pointer: Pointer, size: u64, position: u32) -> ! {
    let is_target = position == 0;
    pointer.argument(position).fault().outside(size, is_target)
}

#[unsafe(export_name = "__atomc_checked_memmove")]
extern "C" fn memmove(to: Pointer, from: Pointer, size: usize) -> Pointer {
    memcpy(to, from, size)
}

#[unsafe(export_name = "__atomc_checked_bcopy")]
extern "C" fn bcopy(from: Pointer, to: Pointer, size: usize) {
    let (source, target) = (
        from.argument(0).readable(size),
        to.argument(1).writable(size),
    );
    memory::copy_with_shadow(target, source, size as u32);
}

#[unsafe(export_name = "__atomc_checked_memccpy")]
extern "C" fn memccpy(to: Pointer, from: Pointer, byte: c_int, limit: usize) -> Pointer {
    let found = find(from, 1, byte, limit);
    let size = found.map_or(limit, |index| index as usize + 1);
    memcpy(to, from, size);
    found.map_or(Pointer::NULL, |index| to.add(index + 1))
}

#[unsafe(export_name = "__atomc_checked_memset")]
extern "C" fn memset(to: Pointer, byte: c_int, size: usize) -> Pointer {
    let address = to.argument(0).writable(size);
    memory::fill(address, byte as u8, size as u32);
    memory::mark_set(address, size as u32);
    to
}

#[unsafe(export_name = "__atomc_checked_bzero")]
extern "C" fn bzero(to: Pointer, size: usize) {
    memset(to, 0, size);
}

#[unsafe(export_name = "__atomc_checked_memcmp")]
extern "C" fn memcmp(left: Pointer, right: Pointer, size: usize) -> c_int {
    let sides = [left.argument(0), right.argument(1)];
    let [left, right] = sides.map(|side| side.readable(size));
    // SAFETY: both have that many bytes.
    let order = unsafe { c::memcmp(memory::raw(left), memory::raw(right), size) };
    if memory::is_set(left, size as u32) && memory::is_set(right, size as u32) {
        return order;
    }
    // Two copies of a partly set struct may be compared, so only some unset bytes are a fault.
    let differs = |&at: &u32| memory::read::<u8>(left + at) != memory::read(right + at);
    let deciding = (order != 0)
        .then(|| (0..size as u32).find(differs))
        .flatten();
    for side in sides {
        let is_unset = |&at: &u32| !memory::is_set(side.address() + at, 1);
        let is_all_unset = size > 0 && (0..size as u32).all(|at| is_unset(&at));
        if let Some(at) = deciding.filter(is_unset).or(is_all_unset.then_some(0)) {
            side.fault().unset_byte(at);
        }
    }
    order
}

#[unsafe(export_name = "__atomc_checked_memchr")]
extern "C" fn memchr(data: Pointer, byte: c_int, size: usize) -> Pointer {
    find(data, 0, byte, size).map_or(Pointer::NULL, |index| data.add(index))
}

/// The limit may lie beyond the object, so long as the byte is found before its end.
fn find(data: Pointer, position: u32, byte: c_int, limit: usize) -> Option<u32> {
    // SAFETY: no more is searched than may be read.
    let found = unsafe {
        c::memchr(
            memory::raw(data.address()),
            byte,
            limit.min(data.readable() as usize),
        )
    };
    let index = (!found.is_null()).then(|| found as usize as u32 - data.address());
    let searched = index.map_or(limit, |index| index as usize + 1);
    let (data, address) = (data.argument(position), data.address());
    if !memory::is_set(data.readable(searched), searched as u32) {
        data.fault()
            .unset_byte(memory::set_prefix(address, searched as u32));
    }
    index
}
