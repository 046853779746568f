//! Tells the user what went wrong, and ends the program.
//!
//! Every report has the same parts, in this order: the cause, the source line, facts about
//! variables and objects, and the calls that led there.

mod call;
mod check;
mod excerpt;
mod object;
mod resources;
mod text;
mod trace;

use core::ffi::{c_char, c_int};
use core::fmt::{Arguments, Write};

pub use call::LibraryCall;
pub use object::{IN_LIST, KEPT};
pub use resources::{
    Leak, array_too_large, leaks, no_address_space, out_of_memory, stack_overflow,
};
pub use trace::{Trace, program_call};

use super::memory::State;
use super::table::Place;
use crate::c;
use excerpt::{At, Excerpt, Line};

const EXIT_STATUS: c_int = 70;
const STANDARD_OUTPUT: c_int = 1;
const STANDARD_ERROR: c_int = 2;

static HAS_BEGUN: State<bool> = State::new(false);

unsafe extern "C" {
    safe fn _exit(status: c_int) -> !;
    safe fn __fpending(file: *mut c::File) -> usize;
    safe fn isatty(descriptor: c_int) -> c_int;
    fn getenv(name: *const c_char) -> *const u8;

}

/// For a fault of which no more is known than where it happened.
pub fn stopped(trace: Trace, cause: &str) -> ! {
    Report::new(
        format_args!("{cause}"),
        trace.innermost().map(|it| it.place),
    )
    .finish(trace)
}

/// A report that is being written.
struct Report {
    buffer: [u8; 1024],
    length: usize,
}

impl Report {
    /// Flushes the program's output, and writes the cause and its line.
    fn new(cause: Arguments, place: Option<Place>) -> Report {
        if HAS_BEGUN.replace(true) {
            _exit(EXIT_STATUS);
        }
        if isatty(STANDARD_OUTPUT) == 1 && __fpending(c::stdout) > 0 {
            // On a terminal, what is pending is an unfinished line.
            c::putchar(b'\n'.into());
        }
        // SAFETY: null stands for all streams.
        unsafe { c::fflush(core::ptr::null_mut()) };
        let mut report = Report {
            buffer: [0; 1024],
            length: 0,
        };
        match wants_colour() {
            true => report.line(format_args!(
                "\x1b[1;31mruntime error:\x1b[0m \x1b[1m{cause}\x1b[0m"
            )),
            false => report.line(format_args!("runtime error: {cause}")),
        }
        if let Some(place) = place {
            report.line(format_args!("{}", Excerpt(place)));
        }
        report
    }

    fn note(&mut self, note: Arguments) {
        self.line(format_args!("  note: {note}"));
    }

    /// A note that says where something happened, and shows that line.
    fn note_at(&mut self, note: Arguments, place: Option<Place>) {
        if let Some(place) = place {
            self.line(format_args!(
                "  note: {note} at {}\n        {}",
                At(place),
                Line(place)
            ));
        }
    }

    fn help(&mut self, help: &str) {
        self.line(format_args!("  help: {help}"));
    }

    fn finish(mut self, trace: Trace) -> ! {
        trace.write(&mut self);
        self.exit()
    }

    fn line(&mut self, text: Arguments) {
        // Nothing can be done about an error here.
        _ = writeln!(self, "{text}");
    }

    fn exit(mut self) -> ! {
        self.flush();
        _exit(EXIT_STATUS)
    }

    fn flush(&mut self) {
        let length = core::mem::take(&mut self.length);
        // SAFETY: the buffer holds that many bytes.
        unsafe { c::write(STANDARD_ERROR, self.buffer.as_ptr(), length) };
    }
}

impl Write for Report {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        for byte in text.bytes() {
            if self.length >= self.buffer.len() {
                self.flush();
            }
            self.buffer[self.length] = byte;
            self.length += 1;
        }
        Ok(())
    }
}

fn wants_colour() -> bool {
    // SAFETY: the name is a string, and so is the value unless it is null.
    let is_refused =
        unsafe { getenv(c"NO_COLOR".as_ptr()).as_ref() }.is_some_and(|&first| first != 0);
    isatty(STANDARD_ERROR) == 1 && !is_refused
}
