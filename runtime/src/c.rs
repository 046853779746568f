//! The parts of the C library that the runtime calls, but for those that one module has to itself.

use core::cell::Cell;
use core::ffi::{c_char, c_int, c_void};

pub type File = c_void;

pub const EOF: c_int = -1;
pub const CLOCK_MONOTONIC: c_int = 1;

#[repr(C)]
#[derive(Default)]
pub struct Time {
    pub seconds: i64,
    pub nanoseconds: i64,
}

unsafe extern "C" {
    pub safe static stdout: *mut File;

    pub safe fn abort() -> !;
    pub safe fn clock_gettime(clock: c_int, time: &mut Time) -> c_int;
    pub safe fn getchar() -> c_int;
    pub safe fn malloc(size: usize) -> *mut u8;
    pub safe fn putchar(byte: c_int) -> c_int;

    pub fn __cxa_atexit(handler: extern "C" fn(), data: *mut c_void, owner: *mut c_void) -> c_int;
    pub fn __cxa_at_quick_exit(handler: extern "C" fn(), owner: *mut c_void) -> c_int;
    pub fn fflush(file: *mut File) -> c_int;
    pub fn free(block: *mut u8);
    pub fn fputs(text: *const c_char, file: *mut File) -> c_int;
    pub fn printf(format: *const c_char, ...) -> c_int;
    #[link_name = "__isoc99_scanf"]
    pub fn scanf(format: *const c_char, ...) -> c_int;
    pub fn write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;
}

/// For a call of the runtime's own, whose failure the program must not see.
pub fn keeping_errno<T>(call: impl FnOnce() -> T) -> T {
    let kept = errno().get();
    let result = call();
    errno().set(kept);
    result
}

pub fn errno() -> &'static Cell<c_int> {
    unsafe extern "C" {
        safe fn __errno_location() -> &'static Cell<c_int>;
    }
    __errno_location()
}
