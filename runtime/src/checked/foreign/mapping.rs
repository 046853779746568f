//! `mmap`, `shmat` and `sbrk`. The kernel would choose an address that no checked pointer can
//! reach, so these take pages from the program's heap, and have the kernel replace them.

use core::ffi::c_int;

use super::{has_bounds, is_inside};
use crate::checked::library::system::{ENOMEM, set_errno};
use crate::checked::memory::{self, PAGE, State};
use crate::checked::record::{Origin, Pointer, Record};
use crate::checked::{cast, kernel, pages};

const FAILED: Pointer = Pointer(u64::MAX);
const MAP_FIXED: c_int = 0x10;
const MAP_FIXED_NOREPLACE: c_int = 0x10_0000;

mod c {
    use super::c_int;

    unsafe extern "C" {
        pub fn mmap(
            at: u64,
            size: usize,
            access: c_int,
            flags: c_int,
            file: c_int,
            from: i64,
        ) -> u64;
        pub fn mremap(old: u64, old_size: usize, size: usize, flags: c_int, ...) -> u64;
        pub fn munmap(at: u64, size: usize) -> c_int;
        pub fn shmat(segment: c_int, at: u64, flags: c_int) -> u64;
        pub fn shmctl(segment: c_int, command: c_int, status: &mut [usize; 16]) -> c_int;
        pub fn shmdt(at: u64) -> c_int;
    }
}

#[unsafe(export_name = "__atomc_checked_mmap")]
extern "C" fn mmap(
    at: Pointer,
    size: usize,
    access: c_int,
    flags: c_int,
    file: c_int,
    from: i64,
) -> Pointer {
    // SAFETY: the pages are unused, or else the program has chosen them.
    let map = |at, flags| unsafe { c::mmap(at, size, access, flags, file, from) };
    if flags & (MAP_FIXED | MAP_FIXED_NOREPLACE) == 0 {
        return place(size, |at| map(at, flags | MAP_FIXED));
    }
    match map(cast::to_integer(at), flags) {
        plain if is_inside(plain) => {
            memory::clear(memory::shadow(plain as u32), size as u32);
            at
        }
        plain => cast::from_integer(plain),
    }
}

#[unsafe(export_name = "__atomc_checked_mmap64")]
extern "C" fn mmap64(a: Pointer, b: usize, c: c_int, d: c_int, e: c_int, f: i64) -> Pointer {
    mmap(a, b, c, d, e, f)
}

#[unsafe(export_name = "__atomc_checked_munmap")]
extern "C" fn munmap(at: Pointer, size: usize) -> c_int {
    const UNUSED: c_int = MAP_FIXED | 0x4022;
    let plain = live_address(at);
    if is_whole_mapping(at) && whole_pages(size) == at.readable() as usize {
        release(at.record());
        return 0;
    }
    // SAFETY: the program has chosen the pages. Those inside its memory become inaccessible, but
    // stay reserved so that the kernel puts nothing else there.
    unsafe {
        match is_inside(plain) {
            true => -c_int::from(c::mmap(plain, size, 0, UNUSED, -1, 0) != plain),
            false => c::munmap(plain, size),
        }
    }
}

/// It is variadic, but both processors pass these arguments in the usual way.
#[unsafe(export_name = "__atomc_checked_mremap")]
extern "C" fn mremap(old: Pointer, old_size: usize, size: usize, flags: c_int) -> Pointer {
    const MAY_MOVE: c_int = 1;
    const TO_ADDRESS: c_int = 2;
    let (plain, [had, wanted]) = (live_address(old), [old_size, size].map(whole_pages));
    if (1..=had).contains(&wanted) {
        if wanted < had {
            munmap(old.add(wanted as u32), had - wanted);
        }
        return old;
    }
    if flags != MAY_MOVE {
        set_errno(ENOMEM);
        return FAILED;
    }
    // SAFETY: the new pages are unused.
    let new = place(size, |at| unsafe {
        c::mremap(plain, old_size, size, MAY_MOVE | TO_ADDRESS, at)
    });
    if new != FAILED && is_whole_mapping(old) && had == old.readable() as usize {
        release(old.record());
    }
    new
}

#[unsafe(export_name = "__atomc_checked_shmat")]
extern "C" fn shmat(segment: c_int, at: Pointer, flags: c_int) -> Pointer {
    const IPC_STAT: c_int = 2;
    const SHM_REMAP: c_int = 0x4000;
    /// The word of `struct shmid_ds` that holds the size.
    const SIZE: usize = 6;
    let mut status = [0; 16];
    // SAFETY: the status fits, and the pages are unused or else the program has chosen them.
    unsafe {
        if !at.is_null() {
            return cast::from_integer(c::shmat(segment, cast::to_integer(at), flags));
        }
        match c::shmctl(segment, IPC_STAT, &mut status) {
            0 => place(status[SIZE], |at| c::shmat(segment, at, flags | SHM_REMAP)),
            _ => FAILED,
        }
    }
}

#[unsafe(export_name = "__atomc_checked_shmdt")]
extern "C" fn shmdt(at: Pointer) -> c_int {
    // SAFETY: the kernel refuses an address at which no segment starts.
    let status = unsafe { c::shmdt(live_address(at)) };
    if status == 0 && is_whole_mapping(at) {
        release(at.record());
    }
    status
}

/// The break moves through one run of pages, which the first call takes.
#[unsafe(export_name = "__atomc_checked_sbrk")]
extern "C" fn sbrk(increment: isize) -> Pointer {
    const LARGEST: u32 = 512 << 20;
    static BREAK: State<Pointer> = State::new(Pointer::NULL);
    if BREAK.get().is_null() {
        let mut sizes = (0..10).map(|halvings| LARGEST >> halvings);
        let Some(start) = sizes.find_map(|size| Some((pages::take(size)?, size))) else {
            return FAILED;
        };
        memory::discard(start.0, start.1);
        BREAK.set(describe(start.0, start.1));
    }
    let old = BREAK.get();
    let new = Pointer(old.0.wrapping_add_signed(increment as i64));
    if new.tag() != old.tag() || new.readable() == 0 {
        set_errno(ENOMEM);
        return FAILED;
    }
    BREAK.replace(new)
}

/// `map` gets the address of unused pages, and gives it back unless it fails.
fn place(size: usize, map: impl FnOnce(u64) -> u64) -> Pointer {
    let (size, page) = (whole_pages(size.max(1)), kernel::page_size() as u32);
    let extent = u32::try_from(size.saturating_add((page - PAGE) as usize)).ok();
    let Some((taken, extent)) = extent.and_then(|it| Some((pages::take(it)?, it))) else {
        set_errno(ENOMEM);
        return FAILED;
    };
    let start = taken.next_multiple_of(page);
    if map(start.into()) != start.into() {
        kernel::discard(start, start + size as u32);
        pages::give_back(taken, extent);
        return FAILED;
    }
    describe(start, size as u32)
}

fn describe(start: u32, size: u32) -> Pointer {
    memory::clear(memory::shadow(start), size);
    Record::new(start, size, Origin::Lent).pointer()
}

fn release(mapping: Record) {
    let (start, size) = (mapping.start().get(), mapping.size());
    mapping.retire(0);
    kernel::discard(start, start + size);
    pages::give_back(start, size);
}

fn live_address(pointer: Pointer) -> u64 {
    if has_bounds(pointer) && pointer.record().is_dead() {
        pointer.argument(0).fault().outside(1, false);
    }
    cast::to_integer(pointer)
}

fn is_whole_mapping(pointer: Pointer) -> bool {
    let record = pointer.record();
    has_bounds(pointer)
        && record.origin() == Origin::Lent
        && pointer == record.pointer()
        && pointer.address().is_multiple_of(PAGE)
}

fn whole_pages(size: usize) -> usize {
    let rounded = size.checked_next_multiple_of(kernel::page_size());
    rounded.unwrap_or(usize::MAX)
}
