//! Ways to end a program. The shared C library lacks `atexit` and `at_quick_exit`.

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

/// Where an unchecked division by zero leads, on a processor that does not trap for it.
#[unsafe(export_name = "__atomc_division_fault")]
extern "C" fn division_fault() -> ! {
    const SIGFPE: c_int = 8;
    unsafe extern "C" {
        safe fn raise(signal: c_int) -> c_int;
    }
    raise(SIGFPE);
    c::abort()
}
