//! The functions of `<time.h>` that read a date or a moment, which must be set.

use core::ffi::{c_char, c_int};
use core::ops::Range;
use core::ptr::null;

use atomc_contract::date::{FIELDS, fields_needed_by};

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
    for fields in fields_needed_by(format.argument(2).string::<u8>()) {
        need_fields(date.argument(3), fields);
    }
    let (format, date) = (text(format, 2), read(date.argument(3)));
    buffer.argument(0).fill(size, |plain, room| {
        // SAFETY: the buffer has that much room.
        let length = unsafe { c::strftime(plain, room, format, &date) };
        // 0 says that the text does not fit.
        (length, if length == 0 { size } else { length + 1 })
    })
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
