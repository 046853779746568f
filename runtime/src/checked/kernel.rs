//! What the runtime asks of the kernel about memory. All ranges are of whole pages.

use core::ffi::{c_char, c_int};

use crate::c;

/// The largest page of any processor that we know.
pub const LARGEST_PAGE: u32 = 1 << 16;
pub const HUGE_PAGE: u32 = 2 << 20;

const READ: c_int = 1;
const READ_WRITE: c_int = 3;
const PRIVATE: c_int = 0x2;
const FIXED: c_int = 0x10;
const ANONYMOUS: c_int = 0x20;
const NORESERVE: c_int = 0x4000;
const FIXED_NOREPLACE: c_int = 0x10_0000;
const NO_FILE: c_int = -1;

unsafe extern "C" {
    safe fn close(file: c_int) -> c_int;
    safe fn getpagesize() -> c_int;
    safe fn getrlimit(resource: c_int, limits: &mut [u64; 2]) -> c_int;
    fn madvise(start: usize, size: usize, advice: c_int) -> c_int;
    fn memfd_create(name: *const c_char, flags: c_int) -> c_int;
    fn mmap(at: usize, size: usize, access: c_int, flags: c_int, file: c_int, offset: i64)
    -> usize;
    fn munmap(start: usize, size: usize) -> c_int;
}

pub enum Refusal {
    /// Some of the addresses are in use.
    Taken,
    NoMemory,
}

pub fn page_size() -> usize {
    getpagesize() as usize
}

/// How many bytes the process may map, as `ulimit -v` and `ulimit -d` say.
pub fn address_limit() -> u64 {
    const RLIMIT_DATA: c_int = 2;
    const RLIMIT_AS: c_int = 9;
    limit(RLIMIT_AS).min(limit(RLIMIT_DATA))
}

/// Reserves addresses that are free. A page takes memory and time only once it is touched.
pub fn reserve(start: usize, end: usize) -> Result<(), Refusal> {
    const FAILED: usize = usize::MAX;
    const EEXIST: c_int = 17;
    c::keeping_errno(
        || match map(start, end, READ_WRITE, ANONYMOUS | FIXED_NOREPLACE, NO_FILE) {
            FAILED if c::errno().get() == EEXIST => Err(Refusal::Taken),
            FAILED => Err(Refusal::NoMemory),
            address if address == start => Ok(()),
            // Valgrind and old kernels take the address for a hint.
            elsewhere => {
                release(elsewhere, elsewhere + (end - start));
                Err(Refusal::Taken)
            }
        },
    )
}

/// Undoes [`reserve`].
pub fn release(start: usize, end: usize) {
    // SAFETY: nothing has used the pages.
    unsafe { munmap(start, end - start) };
}

/// Makes pages of the program's read-only. A stray tag may still lead there.
pub fn guard(start: u32, end: u32) -> bool {
    let start = start as usize;
    map(start, end as usize, READ, ANONYMOUS | FIXED, NO_FILE) == start
}

/// Replaces pages of the program's by zeros that take no memory.
pub fn discard(start: u32, end: u32) -> bool {
    replace(start as usize, end as usize, ANONYMOUS, NO_FILE)
}

/// Replaces pages of the program's by copies of `pattern`, each of which takes memory only once
/// it is changed.
pub fn repeat(pattern: &[u8], start: u32, end: u32) -> bool {
    const RLIMIT_FSIZE: c_int = 1;
    // To write past this limit would end the program.
    if limit(RLIMIT_FSIZE) < pattern.len() as u64 {
        return false;
    }
    // SAFETY: the name is a string.
    let file = unsafe { memfd_create(c"pattern".as_ptr(), 0) };
    // SAFETY: the pattern has that many bytes.
    let written = unsafe { c::write(file, pattern.as_ptr(), pattern.len()) };
    let (mut pieces, end) = (
        (start as usize..end as usize).step_by(pattern.len()),
        end as usize,
    );
    let is_done = written == pattern.len() as isize
        && pieces.all(|piece| replace(piece, end.min(piece + pattern.len()), 0, file));
    close(file);
    is_done
}

/// Gives pages that [`repeat`] has made their pattern again, and takes back their memory.
pub fn revert(start: u32, end: u32) -> bool {
    const MADV_DONTNEED: c_int = 4;
    // SAFETY: their contents are dead.
    c::keeping_errno(
        || unsafe { madvise(start as usize, (end - start) as usize, MADV_DONTNEED) } == 0,
    )
}

/// For memory that will be used densely and in no order, as the nodes of a tree are.
pub fn prefer_huge_pages(start: u32, end: u32) {
    const MADV_HUGEPAGE: c_int = 14;
    // SAFETY: it is only advice.
    unsafe { madvise(start as usize, (end - start) as usize, MADV_HUGEPAGE) };
}

/// Leaves a range out of core dumps. That also lists it apart in `/proc`, for the test runner.
pub fn set_apart(start: usize, end: usize) {
    const MADV_DONTDUMP: c_int = 16;
    // SAFETY: it is only advice.
    unsafe { madvise(start, end - start, MADV_DONTDUMP) };
}

fn limit(resource: c_int) -> u64 {
    let mut limits = [u64::MAX; 2];
    getrlimit(resource, &mut limits);
    limits[0]
}

fn replace(start: usize, end: usize, flags: c_int, file: c_int) -> bool {
    map(start, end, READ_WRITE, flags | FIXED, file) == start
}

fn map(start: usize, end: usize, access: c_int, flags: c_int, file: c_int) -> usize {
    // SAFETY: this replaces nothing, or else pages of the program's whose contents are dead.
    unsafe {
        mmap(
            start,
            end - start,
            access,
            flags | PRIVATE | NORESERVE,
            file,
            0,
        )
    }
}
