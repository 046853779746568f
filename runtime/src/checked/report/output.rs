//! Writes a report to standard error, after the program's own output.

use core::ffi::{c_char, c_int};
use core::fmt::{self, Formatter, Write};

use atomc_contract::report::{Calls, EXIT_STATUS, Report};
use atomc_contract::text::Escaped;

use super::{Trace, place_of_call};
use crate::c;
use crate::checked::memory::State;
use crate::checked::{debugger, input, leaks, lock, signals, threads, valgrind};

const STANDARD_OUTPUT: c_int = 1;
const STANDARD_ERROR: c_int = 2;

static HAS_BEGUN: State<bool> = State::new(false);

unsafe extern "C" {
    safe fn _exit(status: c_int) -> !;
    safe fn __fpending(file: *mut c::File) -> usize;
    safe fn isatty(descriptor: c_int) -> c_int;
    safe fn wcwidth(character: u32) -> c_int;
    fn getenv(name: *const c_char) -> *const u8;
    fn newlocale(categories: c_int, name: *const c_char, base: usize) -> usize;
    fn snprintf(buffer: *mut u8, size: usize, format: *const c_char, ...) -> c_int;
    fn uselocale(locale: usize) -> usize;
}

/// How the program ends after a report. One that ends by a signal does so as it would without
/// checks, and so its streams are not flushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Exit,
    Abort,
    Interrupt,
}

#[cold]
pub fn report(ending: Ending, trace: Trace, write: &dyn Fn(&mut Report, &Calls)) -> ! {
    // A second thread with a fault waits here until the program ends.
    let guard = lock::lock();
    if HAS_BEGUN.replace(true) {
        _exit(EXIT_STATUS);
    }
    let [before, after] = threads::AROUND_REPORT
        .get()
        .unwrap_or([flush_streams, || {}]);
    if ending == Ending::Exit {
        before();
    }
    let mut buffer = Buffer {
        bytes: [0; _],
        length: 0,
    };
    let mut report = Report {
        out: &mut buffer,
        colour: wants_colour(),
        width,
        write_float,
    };
    let calls = trace.calls();
    write(&mut report, &calls);
    input::mention_futile_reads(&mut report);
    report.calls(&calls);
    if lock::has_threads() && calls.innermost.place.is_known() {
        let thread = threads::current();
        report.thread(thread.number, place_of_call(thread.created_by));
    }
    buffer.flush();
    if ending != Ending::Exit {
        // A handler of `SIGABRT` may jump back into the program.
        HAS_BEGUN.set(false);
        drop(guard);
        match ending {
            Ending::Interrupt => signals::end_by_interrupt(),
            _ => c::abort(),
        }
    }
    after();
    debugger::stop(trace);
    if valgrind::checks_memory() {
        valgrind::count_error();
        leaks::mark_reachable();
    }
    _exit(EXIT_STATUS)
}

fn flush_streams() {
    if isatty(STANDARD_OUTPUT) == 1 && __fpending(c::stdout) > 0 {
        // On a terminal, what is pending is an unfinished line.
        c::putchar(b'\n'.into());
    }
    // SAFETY: null stands for all streams.
    unsafe { c::fflush(core::ptr::null_mut()) };
}

fn wants_colour() -> bool {
    // SAFETY: the name is a string, and so is the value unless it is null.
    let is_refused =
        unsafe { getenv(c"NO_COLOR".as_ptr()).as_ref() }.is_some_and(|&first| first != 0);
    isatty(STANDARD_ERROR) == 1 && !is_refused
}

/// The C library knows the widths, so no program needs to carry a table of them.
fn width(character: char) -> usize {
    const LC_CTYPE_MASK: c_int = 1;
    static HAS_LOCALE: State<bool> = State::new(false);
    if character.is_ascii() {
        return 1;
    }
    if !HAS_LOCALE.replace(true) {
        // The second is the user's own. A locale that is missing is null, and changes nothing.
        // SAFETY: the names are strings.
        unsafe {
            let open = |name: &core::ffi::CStr| newlocale(LC_CTYPE_MASK, name.as_ptr(), 0);
            match open(c"C.UTF-8") {
                0 => uselocale(open(c"")),
                locale => uselocale(locale),
            };
        }
    }
    wcwidth(character.into()).try_into().unwrap_or(1)
}

/// Rust's own way to print a float would add tens of kilobytes to every program.
fn write_float(number: f64, out: &mut Formatter) -> fmt::Result {
    let mut text = [0; 32];
    // SAFETY: the format fits the argument, and the size is the buffer's.
    let length = unsafe { snprintf(text.as_mut_ptr(), text.len(), c"%g".as_ptr(), number) };
    write!(out, "{}", Escaped(&text[..length as usize]))
}

/// Most reports fit in it, and so are not mixed with the output of another process.
struct Buffer {
    bytes: [u8; 4096],
    length: usize,
}

impl Buffer {
    fn flush(&mut self) {
        let length = core::mem::take(&mut self.length);
        // SAFETY: the buffer holds that many bytes.
        unsafe { c::write(STANDARD_ERROR, self.bytes.as_ptr(), length) };
    }
}

impl Write for Buffer {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            if self.length >= self.bytes.len() {
                self.flush();
            }
            self.bytes[self.length] = byte;
            self.length += 1;
        }
        Ok(())
    }
}
