//! What the runtime asks of the kernel about memory. All ranges are of whole pages.

use core::ffi::{c_char, c_int};

/// The largest page of any processor that we know.
pub const LARGEST_PAGE: u32 = 1 << 16;
pub const HUGE_PAGE: u32 = 2 << 20;

const READ_WRITE: c_int = 3;
const PRIVATE: c_int = 0x2;
const FIXED: c_int = 0x10;
const ANONYMOUS: c_int = 0x20;
const NORESERVE: c_int = 0x4000;
const FIXED_NOREPLACE: c_int = 0x10_0000;
const NO_FILE: c_int = -1;

unsafe extern "C" {
    safe fn close(file: c_int) -> c_int;
    safe fn getrlimit(resource: c_int, limits: &mut [u64; 2]) -> c_int;
    fn madvise(start: usize, size: usize, advice: c_int) -> c_int;
    fn memfd_create(name: *const c_char, flags: c_int) -> c_int;
    fn mmap(at: usize, size: usize, access: c_int, flags: c_int, file: c_int, offset: i64)
    -> usize;

}

/// Reserves addresses that are free. A page takes memory and time only once it is touched.
pub fn reserve(start: usize, end: usize) -> bool {
    map(start, end, ANONYMOUS | FIXED_NOREPLACE, NO_FILE)
}

/// Replaces pages of the program's by zeros that take no memory.
pub fn discard(start: u32, end: u32) -> bool {
    map(start as usize, end as usize, ANONYMOUS | FIXED, NO_FILE)
}

/// Replaces pages of the program's by copies of `pattern`, each of which takes memory only once
/// it is changed.
pub fn repeat(pattern: &[u8], start: u32, end: u32) -> bool {
    const RLIMIT_FSIZE: c_int = 1;
    let mut limits = [0; 2];
    getrlimit(RLIMIT_FSIZE, &mut limits);
    // To write past this limit would end the program.
    if limits[0] < pattern.len() as u64 {
        return false;
    }
    // SAFETY: the name is a string.
    let file = unsafe { memfd_create(c"pattern".as_ptr(), 0) };
    // SAFETY: the pattern has that many bytes.
    let written = unsafe { crate::c::write(file, pattern.as_ptr(), pattern.len()) };
    let (mut pieces, end) = (
        (start as usize..end as usize).step_by(pattern.len()),
        end as usize,
    );
    let is_done = written == pattern.len() as isize
        && pieces.all(|piece| map(piece, end.min(piece + pattern.len()), FIXED, file));
    close(file);
    is_done
}

/// For memory that will be used densely and in no order, as the nodes of a tree are.
pub fn prefer_huge_pages(start: u32, end: u32) {
    const MADV_HUGEPAGE: c_int = 14;
    // SAFETY: it is only advice.
    unsafe { madvise(start as usize, (end - start) as usize, MADV_HUGEPAGE) };
}

fn map(start: usize, end: usize, flags: c_int, file: c_int) -> bool {
    let flags = flags | PRIVATE | NORESERVE;
    // SAFETY: this replaces nothing, or else pages of the program's whose contents are dead.
    unsafe { mmap(start, end - start, READ_WRITE, flags, file, 0) == start }
}
