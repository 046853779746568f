//! The functions of `<time.h>`.

use core::ffi::{c_char, c_int};
use core::ops::Range;
use core::ptr::null;

use super::argument::{self, Argument, In, OrNull, Out, Text, text};
use super::system::lend_again;
use super::{foreign_string, forward, lend_string};
use crate::checked::memory::{self, State};
use crate::checked::record::Pointer;

/// A `struct timespec` or `struct timeval`.
type Moment = [i64; 2];

/// A `struct tm`, whose zone is a pointer of the library's or of the program's.
#[derive(Clone, Copy)]
#[repr(C)]
struct Date<Zone> {
    fields: [c_int; 9],
    offset: i64,
    zone: Zone,
}

const FIELDS: [&str; 9] = [
    "tm_sec", "tm_min", "tm_hour", "tm_mday", "tm_mon", "tm_year", "tm_wday", "tm_yday", "tm_isdst",
];

type PlainDate = Date<*const c_char>;

mod c {
    use super::{PlainDate, Text, c_char};

    unsafe extern "C" {
        pub safe fn localtime(moment: &i64) -> Option<&'static PlainDate>;
        pub safe fn gmtime(moment: &i64) -> Option<&'static PlainDate>;
        pub safe fn mktime(date: &mut PlainDate) -> i64;
        pub safe fn asctime(date: &PlainDate) -> *const c_char;
        pub safe fn ctime(moment: &i64) -> *const c_char;
        pub safe fn strptime(text: Text, format: Text, date: &mut PlainDate) -> *const c_char;
        pub fn strftime(buffer: *mut u8, size: usize, format: Text, date: &PlainDate) -> usize;
    }
}

static DATE: State<Pointer> = State::new(Pointer::NULL);
static DATE_TEXT: State<Pointer> = State::new(Pointer::NULL);

forward! {
    fn time(result: OrNull<Out<i64>>) -> i64;
    fn timespec_get(result: Out<Moment>, base: c_int) -> c_int;
    fn gettimeofday(result: OrNull<Out<Moment>>, zone: OrNull<Out<[c_int; 2]>>) -> c_int;
    fn nanosleep(duration: In<Moment>, remaining: OrNull<Out<Moment>>) -> c_int;
}

#[unsafe(export_name = "__atomc_checked_clock_gettime")]
extern "C" fn clock_gettime(clock: c_int, result: Pointer) -> c_int {
    let mut now = crate::c::Time::default();
    let status = crate::c::clock_gettime(clock, &mut now);
    result.argument(1).store(now);
    status
}

#[unsafe(export_name = "__atomc_checked_localtime")]
extern "C" fn localtime(moment: Pointer) -> Pointer {
    c::localtime(&moment.argument(0).load())
        .map_or(Pointer::NULL, |date| lend_again(&DATE, tagged(date)))
}

#[unsafe(export_name = "__atomc_checked_gmtime")]
extern "C" fn gmtime(moment: Pointer) -> Pointer {
    c::gmtime(&moment.argument(0).load())
        .map_or(Pointer::NULL, |date| lend_again(&DATE, tagged(date)))
}

#[unsafe(export_name = "__atomc_checked_localtime_r")]
extern "C" fn localtime_r(moment: Pointer, result: Pointer) -> Pointer {
    deliver(c::localtime(&moment.argument(0).load()), result.argument(1))
}

#[unsafe(export_name = "__atomc_checked_gmtime_r")]
extern "C" fn gmtime_r(moment: Pointer, result: Pointer) -> Pointer {
    deliver(c::gmtime(&moment.argument(0).load()), result.argument(1))
}

#[unsafe(export_name = "__atomc_checked_mktime")]
extern "C" fn mktime(date: Pointer) -> i64 {
    // It works out the days of the week and of the year itself.
    need_fields(date.argument(0), 0..6);
    need_fields(date.argument(0), 8..9);
    let mut normal = plain(date.argument(0));
    let moment = c::mktime(&mut normal);
    deliver(Some(&normal), date.argument(0));
    moment
}

#[unsafe(export_name = "__atomc_checked_asctime")]
extern "C" fn asctime(date: Pointer) -> Pointer {
    need_fields(date.argument(0), 0..7);
    lend_text(c::asctime(&plain(date.argument(0))))
}

#[unsafe(export_name = "__atomc_checked_ctime")]
extern "C" fn ctime(moment: Pointer) -> Pointer {
    lend_text(c::ctime(&moment.argument(0).load()))
}

#[unsafe(export_name = "__atomc_checked_strftime")]
extern "C" fn strftime(buffer: Pointer, size: usize, format: Pointer, date: Pointer) -> usize {
    let mut letters = format.argument(2).string::<u8>().iter();
    while letters.any(|&letter| letter == b'%') {
        let letter = letters.find(|it| !it.is_ascii_digit() && !b"_-^#EO".contains(it));
        need_fields(date.argument(3), fields_shown_by(*letter.unwrap_or(&0)));
    }
    let (format, date) = (text(format, 2), plain(date.argument(3)));
    buffer.argument(0).fill(size, |plain, room| {
        // SAFETY: the buffer has that much room.
        let length = unsafe { c::strftime(plain, room, format, &date) };
        // 0 says that the text does not fit.
        (length, if length == 0 { size } else { length + 1 })
    })
}

#[unsafe(export_name = "__atomc_checked_strptime")]
extern "C" fn strptime(input: Pointer, format: Pointer, result: Pointer) -> Pointer {
    let mut date = plain(result.argument(2));
    let end = c::strptime(text(input, 0), text(format, 1), &mut date);
    deliver(Some(&date), result.argument(2));
    input.argument(0).follow(end)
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
    let start = date.readable(size_of::<PlainDate>());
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

/// A program that fills in a date seldom sets the zone, so that counts only if it is usable.
fn plain(date: Argument) -> PlainDate {
    let Date::<Pointer> {
        fields,
        offset,
        zone,
    } = memory::read(date.readable(size_of::<PlainDate>()));
    let is_usable = zone.record().is_sound() && zone.readable() > 0;
    Date {
        fields,
        offset,
        zone: if is_usable {
            memory::raw(zone.address())
        } else {
            null()
        },
    }
}

fn tagged(date: &PlainDate) -> Date<Pointer> {
    Date {
        fields: date.fields,
        offset: date.offset,
        zone: lend_string(date.zone),
    }
}

fn deliver(date: Option<&PlainDate>, result: Argument) -> Pointer {
    date.map_or(Pointer::NULL, |date| {
        result.store(tagged(date));
        result.pointer
    })
}

fn lend_text(text: *const c_char) -> Pointer {
    /// The longest that the library writes, with a huge number in each field.
    const LONGEST: usize = 128;
    foreign_string(text).map_or(Pointer::NULL, |text| {
        let mut copy = [0; LONGEST];
        copy.iter_mut().zip(text).for_each(|(to, &byte)| *to = byte);
        lend_again(&DATE_TEXT, copy)
    })
}
