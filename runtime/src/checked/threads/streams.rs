//! Flushes the program's streams for a report, while other threads may be using them.

use core::ffi::c_int;

use atomc_contract::report::EXIT_STATUS;

use crate::c;

unsafe extern "C" {
    safe static stdin: *mut c::File;
    safe static stderr: *mut c::File;

    safe fn __fsetlocking(file: *mut c::File, kind: c_int) -> c_int;
    safe fn _exit(status: c_int) -> !;
    safe fn alarm(seconds: u32) -> u32;
    safe fn ftrylockfile(file: *mut c::File) -> c_int;
    safe fn pthread_setcancelstate(state: c_int, old: &mut c_int) -> c_int;
    safe fn signal(signal: c_int, handler: extern "C" fn(c_int)) -> usize;
    safe fn usleep(microseconds: u32) -> c_int;
}

/// Takes the output streams from the other threads for good, and flushes them. Another thread
/// may hold the lock of a stream and never give it back.
pub fn before_report() {
    const CANCEL_DISABLE: c_int = 1;
    const NO_LOCKING: c_int = 2;
    pthread_setcancelstate(CANCEL_DISABLE, &mut 0);
    __fsetlocking(stdin, NO_LOCKING);
    for stream in [c::stdout, stderr] {
        if !(0..1000).any(|_| ftrylockfile(stream) == 0 || usleep(200) > 0) {
            __fsetlocking(stream, NO_LOCKING);
        }
        // SAFETY: it is a stream.
        unsafe { c::fflush(stream) };
    }
}

/// Flushes the other streams, but gives up if a thread is waiting for input from one.
pub fn after_report() {
    const SIGALRM: c_int = 14;
    extern "C" fn give_up(_: c_int) {
        _exit(EXIT_STATUS)
    }
    signal(SIGALRM, give_up);
    alarm(1);
    // SAFETY: null stands for all streams.
    unsafe { c::fflush(core::ptr::null_mut()) };
}
