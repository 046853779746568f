//! The faults that the processor or the kernel notices: a full stack, a used-up time limit, and
//! Ctrl-C.

use core::ffi::c_int;

use atomc_contract::memory_map::{HANDLER_STACK, IMAGE_START};
use atomc_contract::report::Halt;

use super::details::EXTRAS;
use super::memory::State;
use super::report::{self, Ending, Trace, kept};
use super::table::Unit;
use super::{lock, memory, space, threads};
use crate::processor::{Context, Registers};

const SIGINT: c_int = 2;
const SIGILL: c_int = 4;
const SIGBUS: c_int = 7;
const SIGSEGV: c_int = 11;
pub const SIGALRM: c_int = 14;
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

/// How long the test runner's second run has to get to the start of a loop's body.
const WAIT_FOR_A_LOOP: i64 = 20_000;
/// How often the time limit has come in that run. After the first time, any loop must stop.
static TIME_LIMITS: State<c_int> = State::new(0);
static HANDLES_INTERRUPT: State<bool> = State::new(false);
static FIRST_PROCESS: State<c_int> = State::new(0);

/// `SIG_IGN`.
pub const IGNORE: usize = 1;

pub type Handler = extern "C" fn(c_int, &Cause, &mut Context);

/// The start of a `siginfo_t`.
#[repr(C)]
pub struct Cause {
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
    /// The linker makes its address 2 if foreign code may ask how signals are handled, and else 1.
    static __atomc_owns_signals: u8;

    safe fn getpid() -> c_int;
    pub safe fn signal(signal: c_int, handler: usize) -> usize;
    safe fn sigprocmask(how: c_int, signals: &[u64; 16], old: usize) -> c_int;
    pub safe fn raise(signal: c_int) -> c_int;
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
        match handle(SIGINT, Some(on_interrupt)) {
            0 => HANDLES_INTERRUPT.set(true),
            former => _ = signal(SIGINT, former),
        }
    }
}

/// Comes before the program sets or asks for the handler of a signal. It must not see ours.
#[unsafe(export_name = "__atomc_leave_signal")]
extern "C" fn leave_signal(number: c_int) {
    if number == SIGINT && HANDLES_INTERRUPT.replace(false) {
        handle(SIGINT, None);
    }
}

/// Gives the former handler.
pub fn handle(signal: c_int, handler: Option<Handler>) -> usize {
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

extern "C" fn on_crash(signal: c_int, cause: &Cause, context: &mut Context) {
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
        report::stop(trace, |report, calls| {
            kept::stack_overflow(report, trace, calls)
        });
    }
    report::stopped(trace, Halt::WildAddress);
}

extern "C" fn on_interrupt(_: c_int, cause: &Cause, context: &mut Context) {
    let is_own = cause.code <= 0 && cause.address as c_int == getpid();
    if is_own || getpid() != FIRST_PROCESS.get() {
        end_by_interrupt();
    }
    // `timeout` sends the signal twice, and the second must not cut the report short.
    signal(SIGINT, IGNORE);
    end_in_a_second();
    let trace = Trace::interrupted(&with_own_frame(context));
    report::stop_with(Ending::Interrupt, trace, |report, calls| {
        report.interrupted(calls.innermost.place);
        kept::loops(report, trace);
    });
}

/// Ctrl-C must end the program even if its report cannot be written.
/// A function that is just starting or ending has its caller's frame, so the place is the call.
fn with_own_frame(context: &Context) -> Registers {
    let mut registers = context.registers();
    if Unit::is_in_function(registers.instruction)
        && let Some(caller) = context.frameless_caller(memory::read(registers.instruction as u32))
    {
        registers.instruction = caller - 1;
    }
    registers
}

fn end_in_a_second() {
    signal(SIGALRM, end_by_interrupt as *const () as usize);
    setitimer(ITIMER_REAL, &[0, 0, 1, 0], 0);
    unblock(SIGALRM);
}

pub fn unblock(signal: c_int) {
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

/// In the test runner's second run, the program stops itself in a loop, where it can tell whether
/// the variables still change. If it gets to none in time, the limit comes again.
fn waits_for_loop() -> bool {
    let waits = EXTRAS.get().is_some() && TIME_LIMITS.get() < 2;
    if waits {
        TIME_LIMITS.update(|count| count + 1);
        handle(SIGALRM, Some(on_time_limit));
        crate::exit::atexit(after_time_limit);
        setitimer(ITIMER_REAL, &[0, 0, 0, WAIT_FOR_A_LOOP], 0);
    }
    waits
}

pub fn time_limits() -> c_int {
    TIME_LIMITS.get()
}

/// The program has got to a loop, so the timer must not cut its report short.
pub fn stop_timer() {
    setitimer(ITIMER_REAL, &[0; 4], 0);
}

/// Inside the library it is hard to tell which line is running, and output may be half
/// written. So a timer looks again until the program is in its own code.
extern "C" fn on_time_limit(signal: c_int, _: &Cause, context: &mut Context) {
    if waits_for_loop() {
        return;
    }
    let registers = with_own_frame(context);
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
        report.time_limit(calls.innermost.place);
        kept::loops(report, trace);
    });
}

/// The signal cuts a `sleep` short, and the program may then end before the timer looks again.
extern "C" fn after_time_limit() {
    report::stopped(Trace::here(), Halt::TimeLimit);
}
