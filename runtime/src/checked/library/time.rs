//! The functions of `<time.h>` that read a date or a moment, which must be set.

use core::ffi::{c_char, c_int};
use core::ops::Range;
use core::ptr::null;

use super::argument::{self, Argument, In, OrNull, Out, Static, text};
use super::forward;
use crate::checked::foreign::copy;
use crate::checked::memory;
use crate::checked::record::Pointer;

/// A `struct timespec`.
type Moment = [i64; 2];

/// A `struct tm`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Date {
    fields: [c_int; 9],
    offset: i64,
    zone: *const c_char,
}

const FIELDS: [&str; 9] = [
    "tm_sec", "tm_min", "tm_hour", "tm_mday", "tm_mon", "tm_year", "tm_wday", "tm_yday", "tm_isdst",
];

mod c {
    use super::argument::Text;
    use super::{Date, c_char};

    unsafe extern "C" {
        pub safe fn mktime(date: &mut Date) -> i64;
        pub safe fn asctime(date: &Date) -> *const c_char;
        pub fn strftime(buffer: *mut u8, size: usize, format: Text, date: &Date) -> usize;
    }
}

forward! {
    fn localtime(moment: In<i64>) -> Static<Date>;
    fn gmtime(moment: In<i64>) -> Static<Date>;
    fn ctime(moment: In<i64>) -> Static<str>;
    fn nanosleep(duration: In<Moment>, remaining: OrNull<Out<Moment>>) -> c_int;
}

#[unsafe(export_name = "__atomc_checked_mktime")]
extern "C" fn mktime(date: Pointer) -> i64 {
    // It works out the days of the week and of the year itself.
    need_fields(date.argument(0), 0..6);
    need_fields(date.argument(0), 8..9);
    let mut normal = read(date.argument(0));
    let moment = c::mktime(&mut normal);
    date.argument(0).store(normal);
    moment
}

#[unsafe(export_name = "__atomc_checked_asctime")]
extern "C" fn asctime(date: Pointer) -> Pointer {
    need_fields(date.argument(0), 0..7);
    copy::string(c::asctime(&read(date.argument(0))))
}

#[unsafe(export_name = "__atomc_checked_strftime")]
extern "C" fn strftime(buffer: Pointer, size: usize, format: Pointer, date: Pointer) -> usize {
    let mut letters = format.argument(2).string::<u8>().iter();
    while letters.any(|&letter| letter == b'%') {
        let letter = letters.find(|it| !it.is_ascii_digit() && !b"_-^#EO".contains(it));
        need_fields(date.argument(3), fields_shown_by(*letter.unwrap_or(&0)));
    }
    let (format, date) = (text(format, 2), read(date.argument(3)));
    buffer.argument(0).fill(size, |plain, room| {
        // SAFETY: the buffer has that much room.
        let length = unsafe { c::strftime(plain, room, format, &date) };
        // 0 says that the text does not fit.
        (length, if length == 0 { size } else { length + 1 })
    })
}

/// Which of [`FIELDS`] a letter of `strftime` needs, at the least.
fn fields_shown_by(letter: u8) -> Range<usize> {
    match letter {
        b'S' => 0..1,
        b'M' => 1..2,
        b'H' | b'I' | b'k' | b'l' | b'p' | b'P' => 2..3,
        b'd' | b'e' => 3..4,
        b'm' | b'b' | b'B' | b'h' => 4..5,
        b'Y' | b'y' | b'C' => 5..6,
        b'a' | b'A' | b'u' | b'w' => 6..7,
        b'j' => 7..8,
        b'R' => 1..3,
        b'T' | b'X' | b'r' => 0..3,
        b'D' | b'F' | b'x' => 3..6,
        b'U' | b'W' => 6..8,
        b'G' | b'g' | b'V' => 5..8,
        b'c' | b's' => 0..6,
        _ => 0..0,
    }
}

/// A date that is only partly set is no fault, so long as these of its [`FIELDS`] are.
fn need_fields(date: Argument, fields: Range<usize>) {
    let start = date.readable(size_of::<Date>());
    for (index, name) in FIELDS
        .iter()
        .enumerate()
        .take(fields.end)
        .skip(fields.start)
    {
        if !memory::is_set(start + 4 * index as u32, 4) {
            date.fault().unset_field(name);
        }
    }
}

/// A program that fills in a date seldom sets the zone, which then counts as null.
fn read(date: Argument) -> Date {
    let address = date.readable(size_of::<Date>());
    let mut date: Date = memory::read(address);
    if !memory::is_set(address + core::mem::offset_of!(Date, zone) as u32, 8) {
        date.zone = null();
    }
    date
}
