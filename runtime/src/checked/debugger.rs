//! Stops a debugger at a fault, in the program's own frame.
//!
//! A debugger shows the place at which a signal arrives. A signal's handler can choose where the
//! program goes on, and so where the next signal arrives.

use core::ffi::{c_char, c_int};

use atomc_contract::report::EXIT_STATUS;

use super::memory::State;
use super::report::Trace;
use super::signals::{self, Cause, IGNORE, SIGALRM, raise};
use crate::processor::{Context, INSTRUCTION_ALIGNMENT, Registers};

const SIGTRAP: c_int = 5;

/// An address in the faulting line, and its frame.
static FAULT: State<(usize, usize)> = State::new((0, 0));

unsafe extern "C" {
    safe fn _exit(status: c_int) -> !;
    safe fn close(file: c_int) -> c_int;
    fn open(path: *const c_char, flags: c_int, ...) -> c_int;
    fn read(file: c_int, bytes: *mut u8, size: usize) -> isize;
}

/// Returns only if there is no debugger, or no line to show.
pub fn stop(trace: Trace) {
    if let Some(place) = trace.own_place().filter(|_| is_traced()) {
        FAULT.set(place);
        // A debugger sees even a signal that is ignored.
        signals::signal(SIGTRAP, IGNORE);
        signals::handle(SIGALRM, Some(go_to_fault));
        signals::unblock(SIGTRAP);
        signals::unblock(SIGALRM);
        raise(SIGALRM);
    }
}

/// Both signals wait until this returns. The second ends the program before it runs an instruction.
extern "C" fn go_to_fault(_: c_int, _: &Cause, context: &mut Context) {
    extern "C" fn end(_: c_int, _: &Cause, _: &mut Context) {
        _exit(EXIT_STATUS)
    }
    let (instruction, frame) = FAULT.get();
    context.set_registers(&Registers {
        instruction: (instruction + 1).next_multiple_of(INSTRUCTION_ALIGNMENT)
            - INSTRUCTION_ALIGNMENT,
        frame,
        stack: context.registers().stack.min(frame),
    });
    signals::handle(SIGALRM, Some(end));
    raise(SIGTRAP);
    raise(SIGALRM);
}

fn is_traced() -> bool {
    const FIELD: &[u8] = b"TracerPid:\t";
    let mut status = [0; 512];
    // SAFETY: the path is a string, and the size is the buffer's.
    unsafe {
        let file = open(c"/proc/self/status".as_ptr(), 0);
        read(file, status.as_mut_ptr(), status.len());
        close(file);
    }
    let mut fields = status.windows(FIELD.len() + 1);
    fields.any(|it| it.starts_with(FIELD) && !it.ends_with(b"0"))
}
