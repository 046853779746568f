//! The main thread can end before the program does, by `pthread_exit`.

use core::ffi::c_int;

use super::MAIN;
use super::pthread::{new_key, pthread_setspecific};
use crate::checked::memory::State;
use crate::checked::{local, pool};
use crate::processor;

unsafe extern "C" {
    safe fn exit(status: c_int) -> !;
    safe fn on_exit(handler: extern "C" fn(c_int, usize), argument: usize) -> c_int;
}

/// What else happens when the main thread ends, once that is watched for.
static AT_END: State<Option<fn()>> = State::new(None);

/// The main thread must call this. Only its first call counts.
pub fn watch_for_end(at_end: fn()) {
    if AT_END.get().is_none() {
        AT_END.set(Some(at_end));
        pthread_setspecific(new_key(end), 1);
    }
}

extern "C" fn end(_: u64) {
    let stack = MAIN.stack.get();
    local::close_between(stack.bottom, stack.top, pool::mark());
    MAIN.has_returned.set(true);
    on_exit(exit_on_own_stack, 0);
    AT_END.get().inspect(|at_end| at_end());
}

/// The library has taken the main thread back to the system's stack. If it was the last thread, it
/// would run the program's exit handlers there. A second `exit` goes on with those that are left.
extern "C" fn exit_on_own_stack(status: c_int, _: usize) {
    static STATUS: State<c_int> = State::new(0);
    extern "C" fn run() -> ! {
        MAIN.outermost_frame.set(processor::frame_pointer());
        exit(STATUS.get())
    }
    if u32::try_from(processor::frame_pointer()).is_err() {
        STATUS.set(status);
        // SAFETY: the main thread has left this stack for good.
        unsafe { processor::switch_stack(MAIN.stack.get().top as usize, run) }
    }
}
