//! AtomC's nine built-in functions. They go through C's streams, so they mix with `printf`.

use core::ffi::{c_char, c_int};

use crate::c;

#[unsafe(no_mangle)]
pub extern "C" fn __atomc_put_i(number: c_int) {
    // `printf` would take several times as long.
    let (mut digits, mut count, mut rest) = ([0; 10], 0, number.unsigned_abs());
    while count == 0 || rest > 0 {
        digits[count] = b'0' + (rest % 10) as u8;
        (count, rest) = (count + 1, rest / 10);
    }
    let sign = (number < 0).then_some(b'-');
    for byte in sign
        .into_iter()
        .chain(digits[..count].iter().rev().copied())
    {
        c::putchar(byte.into());
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn __atomc_put_d(number: f64) {
    // SAFETY: the format fits the argument.
    unsafe { c::printf(c"%g".as_ptr(), number) };
}

#[unsafe(no_mangle)]
pub extern "C" fn __atomc_put_c(byte: c_int) {
    c::putchar(byte);
}

/// # Safety
/// `text` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __atomc_put_s(text: *const c_char) {
    // SAFETY: the caller's promise.
    unsafe { c::fputs(text, c::stdout) };
}

/// Gives 0 if no number comes next.
#[unsafe(no_mangle)]
pub extern "C" fn __atomc_get_i() -> c_int {
    scan_integer().unwrap_or(0)
}

/// Gives 0 if no number comes next.
#[unsafe(no_mangle)]
pub extern "C" fn __atomc_get_d() -> f64 {
    scan_double().unwrap_or(0.0)
}

pub fn scan_integer() -> Option<c_int> {
    let mut number: c_int = 0;
    show_prompt();
    // SAFETY: the format fits the argument.
    (unsafe { c::scanf(c"%d".as_ptr(), &raw mut number) } == 1).then_some(number)
}

pub fn scan_double() -> Option<f64> {
    let mut number = 0f64;
    show_prompt();
    // SAFETY: the format fits the argument.
    (unsafe { c::scanf(c"%lf".as_ptr(), &raw mut number) } == 1).then_some(number)
}

/// Gives -1 at the end of the input.
#[unsafe(no_mangle)]
pub extern "C" fn __atomc_get_c() -> i8 {
    show_prompt();
    c::getchar() as i8
}

/// # Safety
/// `text` has room for the line and a final 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn __atomc_get_s(text: *mut u8) {
    // SAFETY: the caller's promise.
    read_line(|index, byte| unsafe { text.add(index).write(byte) });
}

/// Gives `store` each byte of the next line, without its LF or CRLF, and then a 0.
pub fn read_line(mut store: impl FnMut(usize, u8)) {
    const LINE_FEED: c_int = b'\n' as c_int;
    show_prompt();
    let mut length = 0;
    let mut next = c::getchar();
    while next != c::EOF && next != LINE_FEED {
        let byte = next as u8;
        next = c::getchar();
        if byte != b'\r' || next != LINE_FEED {
            store(length, byte);
            length += 1;
        }
    }
    store(length, 0);
}

#[unsafe(no_mangle)]
pub extern "C" fn __atomc_seconds() -> f64 {
    let mut now = c::Time::default();
    c::clock_gettime(c::CLOCK_MONOTONIC, &mut now);
    now.seconds as f64 + now.nanoseconds as f64 * 1e-9
}

/// A prompt has no line break, so it would still be in the buffer.
fn show_prompt() {
    // SAFETY: `stdout` is a stream.
    unsafe { c::fflush(c::stdout) };
}
