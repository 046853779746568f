//! The faults that the processor or the kernel notices: a full stack, and a used-up time limit.

use core::ffi::c_int;

use atomc_contract::memory_map::{HANDLER_STACK, IMAGE_START};

use super::memory::State;
use super::report::{self, Trace};
use super::table::Unit;
use super::{lock, space, threads};
use crate::processor::Context;

const SIGILL: c_int = 4;
const SIGBUS: c_int = 7;
const SIGSEGV: c_int = 11;
const SIGALRM: c_int = 14;
const SIGXCPU: c_int = 24;
const SIGPROF: c_int = 27;
const ITIMER_REAL: c_int = 0;
const ITIMER_PROF: c_int = 2;

/// The cause of a `SIGSEGV` at an address that is not mapped.
const MAPERR: c_int = 1;

const RETRY_MICROSECONDS: i64 = 100;
/// With threads, the timer of processor time must get its chance, and that is a coarse one.
const RETRY_WITH_THREADS: i64 = 1000;
/// How many more there are, while no line at all can be found.
const RETRIES_FOR_A_PLACE: i32 = 1000;
static RETRIES_LEFT: State<i32> = State::new(100);

type Handler = extern "C" fn(c_int, &Cause, &Context);

/// The start of a `siginfo_t`.
#[repr(C)]
struct Cause {
    number_and_error: [c_int; 2],
    /// Positive if the kernel sent the signal.
    code: c_int,
    address: usize,
}

#[repr(C)]
struct Action {
    handler: Option<Handler>,
    mask: [u64; 16],
    flags: c_int,
    restorer: usize,
}

unsafe extern "C" {
    safe fn sigaction(signal: c_int, action: &Action, old: Option<&mut Action>) -> c_int;
    safe fn raise(signal: c_int) -> c_int;
    safe fn setitimer(clock: c_int, interval_and_first: &[i64; 4], old: usize) -> c_int;
    fn sigaltstack(stack: &[usize; 3], old: usize) -> c_int;
}

/// Gives the handlers of this thread a stack, since its own may be full.
pub fn use_stack(start: u32, end: u32) {
    // SAFETY: the memory is mapped, and has no other use.
    unsafe { sigaltstack(&[start as usize, 0, (end - start) as usize], 0) };
}

pub fn install() {
    use_stack(HANDLER_STACK, IMAGE_START);
    handle(SIGSEGV, Some(on_crash));
    // On AArch64, that is what a jump to an address between instructions gives.
    handle(SIGBUS, Some(on_crash));
    handle(SIGILL, Some(on_crash));
    handle(SIGXCPU, Some(on_time_limit));
}

fn handle(signal: c_int, handler: Option<Handler>) {
    const SIGINFO: c_int = 4;
    const ONSTACK: c_int = 0x0800_0000;
    const RESTART: c_int = 0x1000_0000;
    let flags = SIGINFO | ONSTACK | RESTART;
    let action = Action {
        handler,
        // A second signal must not cut a report short.
        mask: [u64::MAX; 16],
        flags,
        restorer: 0,
    };
    sigaction(signal, &action, None);
}

extern "C" fn on_crash(signal: c_int, cause: &Cause, context: &Context) {
    if cause.code <= 0 {
        // It was sent on purpose, and does what it would do without checks.
        handle(signal, None);
        raise(signal);
        return;
    }
    let mut registers = context.registers();
    if signal != SIGILL && cause.address == registers.instruction {
        registers.instruction = context.caller().wrapping_sub(1);
        let trace = Trace::interrupted(&registers);
        report::stopped(trace, "this calls a pointer that leads to no function");
    }
    let is_owed = signal == SIGSEGV && cause.code == MAPERR && space::is_owed(cause.address);
    if is_owed && space::supply(cause.address) {
        return;
    }
    let trace = Trace::interrupted(&registers);
    if is_owed {
        report::stopped(trace, report::OUT_OF_MEMORY);
    } else if signal == SIGILL {
        report::stopped(
            trace,
            "the program got to a place that it should never reach",
        );
    } else if threads::current().stack.get().overflows_at(cause.address) {
        report::stop(trace, |report, calls| report.stack_overflow(calls));
    }
    report::stopped(trace, "the program used an address that is not its own");
}

/// Inside the library it is hard to tell which line is running, and output may be half
/// written. So a timer looks again until the program is in its own code.
extern "C" fn on_time_limit(signal: c_int, _: &Cause, context: &Context) {
    let registers = context.registers();
    let trace = Trace::interrupted(&registers);
    let is_worth_a_retry = RETRIES_LEFT.get() > 0 && !Unit::is_in_function(registers.instruction);
    if is_worth_a_retry || !trace.has_place() && RETRIES_LEFT.get() > -RETRIES_FOR_A_PLACE {
        RETRIES_LEFT.update(|left| left - 1);
        if signal == SIGXCPU {
            handle(SIGALRM, Some(on_time_limit));
            crate::exit::atexit(after_time_limit);
        }
        let mut wait = RETRY_MICROSECONDS;
        if lock::has_threads() {
            wait = RETRY_WITH_THREADS;
            if signal == SIGXCPU {
                // This signal goes to a thread that is running, and not to one that waits for it.
                handle(SIGPROF, Some(on_time_limit));
                setitimer(ITIMER_PROF, &[0, wait, 0, wait], 0);
            }
        }
        setitimer(ITIMER_REAL, &[0, 0, 0, wait], 0);
        return;
    }
    let cause = "the time limit ran out while this line was running; is the loop endless?";
    report::stopped(trace, cause);
}

/// The signal cuts a `sleep` short, and the program may then end before the timer looks again.
extern "C" fn after_time_limit() {
    report::stopped(Trace::here(), "the time limit ran out");
}
