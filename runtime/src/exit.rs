//! The two functions that gcc's programs get from `libc_nonshared.a`, as the shared library
//! lacks them.

use core::ffi::c_int;
use core::ptr::null_mut;

use crate::c;

#[unsafe(no_mangle)]
pub extern "C" fn atexit(handler: extern "C" fn()) -> c_int {
    // SAFETY: the handler ignores the argument that it will get.
    unsafe { c::__cxa_atexit(handler, null_mut(), null_mut()) }
}

#[unsafe(no_mangle)]
pub extern "C" fn at_quick_exit(handler: extern "C" fn()) -> c_int {
    // SAFETY: as for `atexit`.
    unsafe { c::__cxa_at_quick_exit(handler, null_mut()) }
}
