//! The family of `printf`. A wrapper goes through the format, checks the arguments that are
//! pointers, and hands the library a new list in which those are plain.

use core::ffi::c_int;

use atomc_contract::format::{self, Amount, Family};

use super::argument::{Argument, Character, Kind};
use super::format::Rest;
use super::stream::{self, Stream};
use super::{allocation, variadic, wide};
use crate::checked::list::List;
use crate::checked::record::Pointer;
use crate::checked::{cast, memory};
use crate::processor::VaList;

mod c {
    use super::{Stream, VaList, c_int};

    unsafe extern "C" {
        pub fn vfprintf(file: Stream, format: *const u8, list: &mut VaList) -> c_int;
        pub fn vdprintf(descriptor: c_int, format: *const u8, list: &mut VaList) -> c_int;
        pub fn vsnprintf(
            buffer: *mut u8,
            size: usize,
            format: *const u8,
            list: &mut VaList,
        ) -> c_int;
        pub fn vwprintf(format: *const u32, list: &mut VaList) -> c_int;
        pub fn vswprintf(
            buffer: *mut u32,
            count: usize,
            format: *const u32,
            list: &mut VaList,
        ) -> c_int;
    }
}

variadic!(printf, |rest| {
    to_stream(stream::output(), rest.pointer(), rest)
});

variadic!(fprintf, |rest| {
    to_stream(
        Stream::check(rest.pointer().pointer, 0),
        rest.pointer(),
        rest,
    )
});

variadic!(sprintf, |rest| {
    to_string(rest.pointer(), rest.pointer(), rest)
});

variadic!(snprintf, |rest| {
    to_buffer(rest.pointer(), rest.integer(), rest.pointer(), rest)
});

variadic!(dprintf, |rest| {
    let descriptor = rest.integer() as c_int;
    with_plain(rest.pointer(), rest, |format, mut list| {
        // SAFETY: the arguments fit the format.
        unsafe { c::vdprintf(descriptor, format, &mut list) }
    })
});

variadic!(asprintf, |rest| {
    let result = rest.pointer();
    to_text(rest.pointer(), rest, |text| {
        result.store(allocation::duplicate(text));
    })
});

variadic!(wprintf, |rest| {
    with_plain(rest.pointer(), rest, |format, mut list| {
        // SAFETY: the arguments fit the format.
        unsafe { c::vwprintf(format, &mut list) }
    })
});

variadic!(swprintf, |rest| {
    let (buffer, count) = (rest.pointer(), rest.integer());
    with_plain(rest.pointer(), rest, |format, mut list| {
        buffer.fill(count, |plain, room| {
            // SAFETY: the arguments fit the format, and the buffer has that much room.
            let length = unsafe { c::vswprintf(plain, room, format, &mut list) };
            (length, usize::try_from(length).map_or(count, |it| it + 1))
        })
    })
});

#[unsafe(export_name = "__atomc_checked_vprintf")]
extern "C" fn vprintf(format: Pointer, list: Pointer) -> c_int {
    to_stream(
        stream::output(),
        format.argument(0),
        Rest::in_list(list.argument(1)),
    )
}

#[unsafe(export_name = "__atomc_checked_vfprintf")]
extern "C" fn vfprintf(file: Pointer, format: Pointer, list: Pointer) -> c_int {
    to_stream(
        Stream::check(file, 0),
        format.argument(1),
        Rest::in_list(list.argument(2)),
    )
}

#[unsafe(export_name = "__atomc_checked_vsprintf")]
extern "C" fn vsprintf(buffer: Pointer, format: Pointer, list: Pointer) -> c_int {
    to_string(
        buffer.argument(0),
        format.argument(1),
        Rest::in_list(list.argument(2)),
    )
}

#[unsafe(export_name = "__atomc_checked_vsnprintf")]
extern "C" fn vsnprintf(buffer: Pointer, size: usize, format: Pointer, list: Pointer) -> c_int {
    to_buffer(
        buffer.argument(0),
        size,
        format.argument(2),
        Rest::in_list(list.argument(3)),
    )
}

fn to_stream(file: Stream, format: Argument, rest: Rest) -> c_int {
    with_plain(format, rest, |format, mut list| {
        // SAFETY: the arguments fit the format.
        unsafe { c::vfprintf(file, format, &mut list) }
    })
}

/// Prints aside first, so that `sprintf(text, "%s!", text)` does what it does without checks.
fn to_string(buffer: Argument, format: Argument, rest: Rest) -> c_int {
    to_text(format, rest, |text| buffer.store_string(text))
}

/// Gives `deliver` the text, unless printing fails.
fn to_text(format: Argument, rest: Rest, deliver: impl FnOnce(&[u8])) -> c_int {
    const USUAL_SIZE: usize = 256;
    with_plain(format, rest, |format, list| {
        let print = |text: &mut [u8]| {
            // SAFETY: the arguments fit the format.
            unsafe { c::vsnprintf(text.as_mut_ptr(), text.len(), format, &mut { list }) }
        };
        let mut text = [0; USUAL_SIZE];
        let printed = print(&mut text);
        match usize::try_from(printed) {
            Ok(length @ ..USUAL_SIZE) => deliver(&text[..length]),
            Ok(length) => {
                let mut text = List::filled(0, length + 1);
                print(&mut text);
                deliver(&text[..length]);
            }
            Err(_) => {}
        }
        printed
    })
}

fn to_buffer(buffer: Argument, size: usize, format: Argument, rest: Rest) -> c_int {
    with_plain(format, rest, |format, mut list| {
        buffer.fill(size, |plain, room| {
            // SAFETY: the arguments fit the format, and the buffer has that much room.
            let length = unsafe { c::vsnprintf(plain, room, format, &mut list) };
            (length, length.max(0) as usize + 1)
        })
    })
}

/// How an argument is passed.
#[derive(Clone, Copy)]
enum Class {
    Integer,
    Float,
    LongFloat,
}

/// What a conversion does with an argument that is a pointer.
#[derive(Clone, Copy)]
struct PointerUse {
    index: usize,
    kind: format::Kind,
    size: usize,
    precision: Option<Amount>,
}

/// Calls `print` with a format and arguments as the library wants them.
#[inline(always)]
fn with_plain<C: Character>(
    format: Argument,
    rest: Rest,
    print: impl FnOnce(*const C, VaList) -> c_int,
) -> c_int {
    let (format, mut words) = (format.string::<C>(), List::new());
    let list = plain_arguments(format, rest, &mut words);
    print(format.as_ptr(), list)
}

/// The program's own list if it has no pointers, and else a copy in `words`. With `%2$d` a format
/// may take its arguments in any order, so it is read to its end before the first argument is.
#[inline(never)]
fn plain_arguments<C: Character>(format: &[C], mut rest: Rest, words: &mut List<u64>) -> VaList {
    let (mut classes, mut pointers) = (List::new(), List::new());
    for conversion in format::conversions(format, Family::Print) {
        let mut note = |index: usize, class| {
            while classes.len() <= index {
                classes.push(Class::Integer);
            }
            classes[index] = class;
        };
        for index in conversion.stars() {
            note(index, Class::Integer);
        }
        let (Some(index), kind) = (conversion.argument, conversion.kind) else {
            continue;
        };
        match kind {
            format::Kind::Float if conversion.size() == 16 => note(index, Class::LongFloat),
            format::Kind::Float => note(index, Class::Float),
            format::Kind::Integer | format::Kind::Character => note(index, Class::Integer),
            _ => {
                note(index, Class::Integer);
                pointers.push(PointerUse {
                    index,
                    kind,
                    size: conversion.size(),
                    precision: conversion.precision,
                });
            }
        }
    }
    if pointers.is_empty() {
        return rest.list;
    }
    let mut places = List::new();
    for &class in classes.iter() {
        places.push(words.len() as u32);
        match class {
            Class::LongFloat => {
                // It is aligned to 16 bytes.
                (0..words.len() % 2).for_each(|_| words.push(0));
                words.extend(&rest.list.next_long_double());
            }
            _ => words.push(rest.list.next(matches!(class, Class::Float))),
        }
    }
    for &pointer in pointers.iter() {
        check::<C>(pointer, &places, words, rest.position);
    }
    VaList::on_stack(words.as_ptr())
}

/// Replaces a pointer by its plain address.
#[inline(always)]
fn check<C>(usage: PointerUse, places: &[u32], words: &mut [u64], first_position: u32) {
    let place = |index: usize| places[index] as usize;
    let PointerUse { index, size, .. } = usage;
    let argument = Pointer(words[place(index)]).argument(first_position + index as u32);
    let limit = match usage.precision {
        Some(Amount::Written(limit)) => limit,
        // A negative precision counts as none, and so it becomes here.
        Some(Amount::Argument(index)) => words[place(index)] as c_int as usize,
        None => usize::MAX,
    };
    match usage.kind {
        format::Kind::Pointer => return words[place(index)] = cast::to_integer(argument.pointer),
        format::Kind::Count => memory::mark_set(argument.writable(size), size as u32),
        format::Kind::String if size == 1 => _ = argument.prefix::<u8>(limit),
        format::Kind::String if size_of::<C>() == 1 => wide::check_printed(argument, limit),
        format::Kind::String => _ = argument.prefix::<u32>(limit),
        _ => return,
    }
    words[place(index)] = argument.address().into();
}
