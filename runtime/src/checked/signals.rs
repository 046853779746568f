//! The faults that the processor or the kernel notices: a full stack, a used-up time limit, and
//! Ctrl-C.

use core::ffi::c_int;

use atomc_contract::memory_map::{HANDLER_STACK, IMAGE_START};
use atomc_contract::report::{Halt, Place, Report};

use super::details::EXTRAS;
use super::memory::State;
use super::report::{self, Ending, Trace};
use super::table::Unit;
use super::{lock, space, threads};
use crate::processor::Context;

const SIGINT: c_int = 2;
const SIGILL: c_int = 4;
const SIGTRAP: c_int = 5;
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

/// How long a program with detailed reports has to get to the start of a loop's body.
const WAIT_FOR_A_LOOP: i64 = 20_000;
/// The signal that is stopping the program, or 0.
static PENDING: State<c_int> = State::new(0);
/// Whether the next loop must stop, however little is known of it.
static IS_URGENT: State<bool> = State::new(false);
static FIRST_PROCESS: State<c_int> = State::new(0);

/// `SIG_IGN`.
const IGNORE: usize = 1;

type Handler = extern "C" fn(c_int, &Cause, &Context);

/// The start of a `siginfo_t`.
#[repr(C)]
struct Cause {
    number_and_error: [c_int; 2],
    /// Positive if the kernel sent the signal.
    code: c_int,
    /// If a process sent it, the lower half is that one's number.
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
    /// The linker makes its address 2 if the program may ask how signals are handled, and else 1.
    static __atomc_owns_signals: u8;

    safe fn getpid() -> c_int;
    safe fn signal(signal: c_int, handler: usize) -> usize;
    safe fn sigprocmask(how: c_int, signals: &[u64; 16], old: usize) -> c_int;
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
    // A library such as ncurses handles Ctrl-C only if nobody else does.
    if core::hint::black_box(&raw const __atomc_owns_signals as usize) == 1 {
        FIRST_PROCESS.set(getpid());
        if handle(SIGINT, Some(on_interrupt)) == IGNORE {
            signal(SIGINT, IGNORE);
        }
    }
}

/// A debugger sees even a signal that is ignored, and stops with the program's frames in place.
pub fn stop_debugger() {
    signal(SIGTRAP, IGNORE);
    raise(SIGTRAP);
}

/// Gives the former handler.
fn handle(signal: c_int, handler: Option<Handler>) -> usize {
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
    let mut former = Action {
        handler: None,
        ..action
    };
    sigaction(signal, &action, Some(&mut former));
    former.handler.map_or(0, |it| it as usize)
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
        report::stopped(trace, Halt::NoFunction);
    }
    let is_owed = signal == SIGSEGV && cause.code == MAPERR && space::is_owed(cause.address);
    if is_owed && space::supply(cause.address) {
        return;
    }
    let trace = Trace::interrupted(&registers);
    if is_owed {
        report::stopped(trace, Halt::OutOfMemory);
    } else if signal == SIGILL {
        report::stopped(trace, Halt::Unreachable);
    } else if threads::current().stack.get().overflows_at(cause.address) {
        let arguments = EXTRAS.get().map(|it| it.recursion);
        report::stop(trace, |report, calls| {
            report.stack_overflow(calls, arguments)
        });
    }
    report::stopped(trace, Halt::WildAddress);
}

extern "C" fn on_interrupt(_: c_int, cause: &Cause, context: &Context) {
    let is_own = cause.code <= 0 && cause.address as c_int == getpid();
    if is_own || getpid() != FIRST_PROCESS.get() {
        end_by_interrupt();
    }
    // `timeout` sends the signal twice, and the second must not cut the report short.
    signal(SIGINT, IGNORE);
    if !waits_for_loop(SIGINT, on_overdue_interrupt) {
        on_overdue_interrupt(SIGINT, cause, context);
    }
}

extern "C" fn on_overdue_interrupt(_: c_int, _: &Cause, context: &Context) {
    end_in_a_second();
    let trace = Trace::interrupted(&context.registers());
    report::stop_with(Ending::Interrupt, trace, |report, calls| {
        report.interrupted(calls.innermost.place)
    });
}

/// Ctrl-C must end the program even if its report cannot be written.
fn end_in_a_second() {
    signal(SIGALRM, end_by_interrupt as *const () as usize);
    setitimer(ITIMER_REAL, &[0, 0, 1, 0], 0);
    unblock(SIGALRM);
}

fn unblock(signal: c_int) {
    const UNBLOCK: c_int = 1;
    let mut signals = [0; 16];
    signals[0] = 1 << (signal - 1);
    sigprocmask(UNBLOCK, &signals, 0);
}

pub extern "C" fn end_by_interrupt() -> ! {
    handle(SIGINT, None);
    unblock(SIGINT);
    raise(SIGINT);
    crate::c::abort()
}

/// A program with detailed reports stops itself in a loop, where it knows its variables. If it
/// gets to none in time, `overdue` is called.
fn waits_for_loop(signal: c_int, overdue: Handler) -> bool {
    extern "C" fn at_exit() {
        if pending() == SIGINT {
            end_by_interrupt();
        }
        after_time_limit();
    }
    let is_first = PENDING.replace(signal) == 0;
    let waits = EXTRAS.get().is_some() && !IS_URGENT.get();
    if waits {
        IS_URGENT.set(signal == SIGINT || !is_first);
        handle(SIGALRM, Some(overdue));
        crate::exit::atexit(at_exit);
        setitimer(ITIMER_REAL, &[0, 0, 0, WAIT_FOR_A_LOOP], 0);
    }
    waits
}

pub fn is_urgent() -> bool {
    IS_URGENT.get()
}

pub fn pending() -> c_int {
    PENDING.get()
}

/// The program has got to a loop, so the timer must not cut its report short.
pub fn ending() -> Ending {
    setitimer(ITIMER_REAL, &[0; 4], 0);
    match pending() {
        SIGINT => {
            end_in_a_second();
            Ending::Interrupt
        }
        _ => Ending::Exit,
    }
}

pub fn describe_pending(report: &mut Report, place: Place) {
    match pending() {
        SIGINT => report.interrupted(place),
        _ => report.time_limit(place),
    }
}

/// Inside the library it is hard to tell which line is running, and output may be half
/// written. So a timer looks again until the program is in its own code.
extern "C" fn on_time_limit(signal: c_int, _: &Cause, context: &Context) {
    if waits_for_loop(SIGXCPU, on_time_limit) {
        return;
    }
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
    report::stop(trace, |report, calls| {
        report.time_limit(calls.innermost.place)
    });
}

/// The signal cuts a `sleep` short, and the program may then end before the timer looks again.
extern "C" fn after_time_limit() {
    report::stopped(Trace::here(), Halt::TimeLimit);
}
