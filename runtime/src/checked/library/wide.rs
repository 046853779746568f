//! The functions on wide and multibyte strings.

use core::ffi::c_int;

use super::argument::{self, Argument, Kind, OrNull, Out, Text, text};
use super::forward;
use super::string::{append, copy_padded, prefixes};
use crate::checked::memory;
use crate::checked::record::Pointer;

/// A `wchar_t`.
type Wide = u32;

/// The most bytes that one character takes.
const LONGEST_CHARACTER: usize = 16;

mod c {
    use super::{OrNull, Out, Text, Wide, c_int};

    unsafe extern "C" {
        pub safe fn wcschr(text: Text<Wide>, character: Wide) -> *const Wide;
        pub safe fn wcsstr(text: Text<Wide>, part: Text<Wide>) -> *const Wide;
        pub fn wcsncmp(left: *const Wide, right: *const Wide, count: usize) -> c_int;
        pub fn mblen(text: *const u8, size: usize) -> c_int;
        pub fn mbtowc(wide: OrNull<Out<Wide>>, text: *const u8, size: usize) -> c_int;
        pub fn wctomb(buffer: *mut u8, wide: Wide) -> c_int;
        pub fn mbrlen(text: *const u8, size: usize, state: &mut u64) -> usize;
        pub fn wcrtomb(buffer: *mut u8, wide: Wide, state: &mut u64) -> usize;
        pub fn mbstowcs(buffer: *mut Wide, text: Text, count: usize) -> isize;
        pub fn wcstombs(buffer: *mut u8, text: Text<Wide>, size: usize) -> isize;
    }
}

forward! {
    fn wcscmp(left: Text<Wide>, right: Text<Wide>) -> c_int;
}

#[unsafe(export_name = "__atomc_checked_wcslen")]
extern "C" fn wcslen(text: Pointer) -> usize {
    text.argument(0).string::<Wide>().len()
}

#[unsafe(export_name = "__atomc_checked_wcscpy")]
extern "C" fn wcscpy(to: Pointer, from: Pointer) -> Pointer {
    append::<Wide>(to, 0, from.argument(1).string())
}

#[unsafe(export_name = "__atomc_checked_wcsncpy")]
extern "C" fn wcsncpy(to: Pointer, from: Pointer, count: usize) -> Pointer {
    copy_padded::<Wide>(to, from, count)
}

#[unsafe(export_name = "__atomc_checked_wcscat")]
extern "C" fn wcscat(to: Pointer, from: Pointer) -> Pointer {
    append::<Wide>(to, wcslen(to), from.argument(1).string())
}

#[unsafe(export_name = "__atomc_checked_wcsncmp")]
extern "C" fn wcsncmp(left: Pointer, right: Pointer, count: usize) -> c_int {
    let [left, right] = prefixes(left, right, count);
    // SAFETY: each ends, or has that many characters.
    unsafe { c::wcsncmp(left, right, count) }
}

#[unsafe(export_name = "__atomc_checked_wcschr")]
extern "C" fn wcschr(whole: Pointer, character: Wide) -> Pointer {
    whole
        .argument(0)
        .follow(c::wcschr(Text::check(whole, 0), character))
}

#[unsafe(export_name = "__atomc_checked_wcsstr")]
extern "C" fn wcsstr(whole: Pointer, part: Pointer) -> Pointer {
    whole
        .argument(0)
        .follow(c::wcsstr(Text::check(whole, 0), Text::check(part, 1)))
}

#[unsafe(export_name = "__atomc_checked_mblen")]
extern "C" fn mblen(text: Pointer, size: usize) -> c_int {
    let (start, size) = character_at(text, 0, size);
    // SAFETY: it is null, or has that many bytes.
    unsafe { c::mblen(start, size) }
}

#[unsafe(export_name = "__atomc_checked_mbtowc")]
extern "C" fn mbtowc(wide: Pointer, text: Pointer, size: usize) -> c_int {
    let (start, size) = character_at(text, 1, size);
    // SAFETY: it is null, or has that many bytes.
    unsafe { c::mbtowc(Kind::check(wide, 0), start, size) }
}

/// `size` is only the most that a character may take, and can reach beyond the object.
fn character_at(text: Pointer, position: u32, size: usize) -> (*const u8, usize) {
    if !text.is_null() {
        text.argument(position).readable(size.min(1));
    }
    (
        memory::raw(text.address()),
        size.min(text.readable() as usize),
    )
}

#[unsafe(export_name = "__atomc_checked_wctomb")]
extern "C" fn wctomb(buffer: Pointer, wide: Wide) -> c_int {
    let mut bytes = [0; LONGEST_CHARACTER];
    let plain = if buffer.is_null() {
        core::ptr::null_mut()
    } else {
        bytes.as_mut_ptr()
    };
    // SAFETY: it is null, or has room for any character.
    let length = unsafe { c::wctomb(plain, wide) };
    if length > 0 && !buffer.is_null() {
        memory::store_slice(
            buffer.argument(0).writable(length as usize),
            &bytes[..length as usize],
        );
    }
    length
}

#[unsafe(export_name = "__atomc_checked_mbstowcs")]
extern "C" fn mbstowcs(buffer: Pointer, from: Pointer, count: usize) -> isize {
    // SAFETY: see `convert`.
    convert(buffer, count, |plain, room| unsafe {
        c::mbstowcs(plain, text(from, 1), room)
    })
}

#[unsafe(export_name = "__atomc_checked_wcstombs")]
extern "C" fn wcstombs(buffer: Pointer, from: Pointer, count: usize) -> isize {
    // SAFETY: see `convert`.
    convert(buffer, count, |plain, room| unsafe {
        c::wcstombs(plain, Text::check(from, 1), room)
    })
}

/// `write` gets null to measure the result, or else room for that many characters.
fn convert<C>(buffer: Pointer, count: usize, write: impl Fn(*mut C, usize) -> isize) -> isize {
    let length = write(core::ptr::null_mut(), 0);
    if buffer.is_null() {
        return length;
    }
    buffer.argument(0).fill(count, |plain, room| {
        let needed = usize::try_from(length).map_or(room, |length| length + 1);
        (write(plain, room), needed)
    })
}

/// Checks the characters that `printf` reads for `%ls`, whose precision counts bytes of output.
pub fn check_printed(text: Argument, precision: usize) {
    let mut printed = 0usize;
    for index in 0.. {
        if printed >= precision {
            return;
        }
        let &[wide] = text.add(4 * index).prefix::<Wide>(1) else {
            return;
        };
        printed = printed.saturating_add(size_in_bytes(wide));
    }
}

/// How many characters of `text` were made from `size` bytes.
///
/// # Safety
/// The text has them all.
pub unsafe fn characters_in_bytes(text: *const Wide, mut size: usize) -> usize {
    let mut count = 0;
    while size > 0 {
        // SAFETY: the caller's promise.
        size = size.saturating_sub(size_in_bytes(unsafe { *text.add(count) }));
        count += 1;
    }
    count
}

/// How many bytes of `text` were made from `count` wide characters.
///
/// # Safety
/// The text has them all.
pub unsafe fn bytes_in_characters(text: *const u8, count: usize) -> usize {
    (0..count).fold(0, |size, _| {
        // SAFETY: the caller's promise.
        match unsafe { c::mbrlen(text.add(size), LONGEST_CHARACTER, &mut 0) } {
            next @ 1..=LONGEST_CHARACTER => size + next,
            _ => size + 1,
        }
    })
}

/// The largest number, for a character that the locale lacks.
fn size_in_bytes(wide: Wide) -> usize {
    // SAFETY: there is room for any character.
    unsafe { c::wcrtomb([0; LONGEST_CHARACTER].as_mut_ptr(), wide, &mut 0) }
}
