//! Functions that read numbers from text, or give numbers in structs.

use core::ffi::{c_char, c_int};
use core::ptr::null;

use atomc_contract::report::Refusal;

use crate::checked::record::Pointer;

type End = *mut *const c_char;

unsafe extern "C" {
    fn strtol(text: *const c_char, end: End, base: c_int) -> i64;
    fn strtoul(text: *const c_char, end: End, base: c_int) -> u64;
    fn strtod(text: *const c_char, end: End) -> f64;
    fn strtof(text: *const c_char, end: End) -> f32;
}

/// Exports one expression under several names.
macro_rules! synonyms {
    ($($($name:literal)|+ => fn $parameters:tt -> $result:ty = $body:expr;)*) => {$($(
        const _: () = {
            #[unsafe(export_name = concat!("__atomc_checked_", $name))]
            extern "C" fn wrapper $parameters -> $result {
                $body
            }
        };
    )+)*};
}

synonyms! {
    "strtol" | "strtoll" | "strtoimax" =>
        fn(text: Pointer, end: Pointer, base: c_int) -> i64 = signed(text, end, base);
    "strtoul" | "strtoull" | "strtoumax" =>
        fn(text: Pointer, end: Pointer, base: c_int) -> u64 = unsigned(text, end, base);
    "atoi" | "atol" | "atoll" => fn(text: Pointer) -> i64 = signed(text, Pointer::NULL, 10);
    "atof" => fn(text: Pointer) -> f64 = double(text, Pointer::NULL);
    "ldiv" | "lldiv" | "imaxdiv" => fn(dividend: i64, divisor: i64) -> Division<i64> =
        Division(divide(dividend, divisor, i64::MIN));
}

/// The quotient and the remainder.
#[repr(C)]
struct Division<T>([T; 2]);

#[unsafe(export_name = "__atomc_checked_div")]
extern "C" fn div(dividend: c_int, divisor: c_int) -> Division<c_int> {
    let parts = divide(dividend.into(), divisor.into(), c_int::MIN.into());
    Division(parts.map(|part| part as c_int))
}

fn divide(dividend: i64, divisor: i64, least: i64) -> [i64; 2] {
    let call = || Pointer::NULL.argument(1).fault();
    match (dividend, divisor) {
        (_, 0) => call().refuse(Refusal::DivisionByZero),
        (_, -1) if dividend == least => call().refuse(Refusal::DivisionOverflow(least)),
        _ => [
            dividend.wrapping_div(divisor),
            dividend.wrapping_rem(divisor),
        ],
    }
}

fn signed(text: Pointer, end: Pointer, base: c_int) -> i64 {
    // SAFETY: see `parse`.
    parse(text, end, |text, end| unsafe { strtol(text, end, base) })
}

fn unsigned(text: Pointer, end: Pointer, base: c_int) -> u64 {
    // SAFETY: see `parse`.
    parse(text, end, |text, end| unsafe { strtoul(text, end, base) })
}

#[unsafe(export_name = "__atomc_checked_strtod")]
extern "C" fn double(text: Pointer, end: Pointer) -> f64 {
    // SAFETY: see `parse`.
    parse(text, end, |text, end| unsafe { strtod(text, end) })
}

#[unsafe(export_name = "__atomc_checked_strtof")]
extern "C" fn float(text: Pointer, end: Pointer) -> f32 {
    // SAFETY: see `parse`.
    parse(text, end, |text, end| unsafe { strtof(text, end) })
}

/// `read` gets an address in the program's memory, where a 0 comes before the end of what can be
/// read, and a place for the address at which the number ends.
fn parse<T>(text: Pointer, end: Pointer, read: impl FnOnce(*const c_char, End) -> T) -> T {
    let (text, mut last) = (text.argument(0), null());
    let number = read(text.unmeasured(), &raw mut last);
    // A wrong base is refused before anything is read.
    if !last.is_null() {
        text.was_read(last);
        if !end.is_null() {
            end.argument(1).store(text.follow(last));
        }
    }
    number
}
