//! The family of `printf`. A wrapper goes through the format, checks the arguments that are
//! pointers, and hands the library a new list in which those are plain.

use core::ffi::c_int;
use core::ptr::null_mut;

use super::argument::{Argument, Character, Kind};
use super::format::{Cursor, Rest};
use super::stream::{self, Stream};
use super::{allocation, system, variadic};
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
    let call = Call::new(rest.pointer(), rest);
    // SAFETY: the arguments fit the format.
    unsafe { c::vdprintf(descriptor, call.format.as_ptr(), &mut call.list()) }
});

variadic!(asprintf, |rest| {
    let result = rest.pointer();
    let call = Call::new(rest.pointer(), rest);
    let Ok(length) = usize::try_from(call.print(null_mut(), 0)) else {
        return -1;
    };
    let mut text = List::filled(0, length + 1);
    call.print(text.as_mut_ptr(), length + 1);
    let block = allocation::duplicate(&text[..length]);
    result.store(block);
    if block.is_null() { -1 } else { length as c_int }
});

variadic!(wprintf, |rest| {
    let call = Call::new(rest.pointer(), rest);
    // SAFETY: the arguments fit the format.
    unsafe { c::vwprintf(call.format.as_ptr(), &mut call.list()) }
});

variadic!(swprintf, |rest| {
    let (buffer, count) = (rest.pointer(), rest.integer());
    let call = Call::new(rest.pointer(), rest);
    let plain = buffer.buffer(count.saturating_mul(4));
    // SAFETY: the arguments fit the format, and the buffer has that size.
    let length = unsafe { c::vswprintf(plain, count, call.format.as_ptr(), &mut call.list()) };
    memory::mark_set(
        buffer.address(),
        4 * usize::try_from(length).map_or(count, |length| length + 1) as u32,
    );
    length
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
    let call = Call::new(format, rest);
    // SAFETY: the arguments fit the format.
    unsafe { c::vfprintf(file, call.format.as_ptr(), &mut call.list()) }
}

/// Prints aside first, so that `sprintf(text, "%s!", text)` does what it does without checks.
fn to_string(buffer: Argument, format: Argument, rest: Rest) -> c_int {
    const USUAL_SIZE: usize = 256;
    let call = Call::new(format, rest);
    let mut text = [0; USUAL_SIZE];
    let printed = call.print(text.as_mut_ptr(), USUAL_SIZE);
    match usize::try_from(printed) {
        Ok(length @ ..USUAL_SIZE) => buffer.store_string(&text[..length]),
        Ok(length) => {
            buffer.room_for::<u8>(length);
            let mut text = List::filled(0, length + 1);
            call.print(text.as_mut_ptr(), length + 1);
            buffer.store_string(&text[..length]);
        }
        Err(_) => {}
    }
    printed
}

fn to_buffer(buffer: Argument, size: usize, format: Argument, rest: Rest) -> c_int {
    let (plain, room) = buffer.part_of_buffer(size);
    let length = Call::new(format, rest).print(plain, room);
    let stored = size.min(length.max(0) as usize + 1);
    if stored > room {
        buffer.fault().wrong_capacity(size as u64);
    }
    memory::mark_set(buffer.address(), stored as u32);
    length
}

/// A format and its arguments, as the library wants them.
struct Call<C> {
    format: List<C>,
    words: List<u64>,
}

#[derive(Clone, Copy)]
enum Use {
    Integer,
    Float,
    Address,
    /// With the size of a character.
    String(usize, Precision),
    /// With the size of the integer that `%n` stores.
    Count(usize),
}

#[derive(Clone, Copy)]
enum Precision {
    Written(usize),
    Argument(usize),
}

impl<C: Character> Call<C> {
    #[inline(never)]
    fn new(format: Argument, mut rest: Rest) -> Call<C> {
        let written = format.string::<C>();
        let mut format = List::with_capacity(written.len() + 1);
        format.extend(written);
        format.push(C::from(0));
        let uses = read_format(written, &mut format);

        let count = uses.iter().map(|&(index, _)| index + 1).max().unwrap_or(0);
        let mut words = List::filled(0, 2 * count);
        // The first half is for the library, and the second keeps what the program gave.
        let (passed, given) = words.split_at_mut(count);
        for &(index, usage) in uses.iter() {
            given[index] = matches!(usage, Use::Float).into();
        }
        for (given, passed) in given.iter_mut().zip(passed.iter_mut()) {
            *given = rest.list.next(*given != 0);
            *passed = *given;
        }
        for &(index, usage) in uses.iter() {
            let argument = Pointer(given[index]).argument(rest.position + index as u32);
            passed[index] = check(argument, usage, given);
        }
        Call { format, words }
    }

    fn list(&self) -> VaList {
        VaList::on_stack(self.words.as_ptr())
    }
}

impl Call<u8> {
    /// `buffer` must have `size` bytes.
    fn print(&self, buffer: *mut u8, size: usize) -> c_int {
        // SAFETY: the arguments fit the format.
        unsafe { c::vsnprintf(buffer, size, self.format.as_ptr(), &mut self.list()) }
    }
}

/// How each conversion uses which argument. In `copy`, `%Lf` becomes `%lf`.
fn read_format<C: Character>(format: &[C], copy: &mut [C]) -> List<(usize, Use)> {
    let mut uses = List::with_capacity(format.len());
    let mut cursor = Cursor { format, at: 0 };
    let mut add = |named: Option<usize>, usage| {
        let index = named.unwrap_or(uses.len());
        uses.push((index, usage));
        index
    };
    while cursor.find_conversion() {
        let named = cursor.argument();
        while matches!(
            cursor.peek(),
            b'-' | b'+' | b' ' | b'#' | b'\'' | b'0'..=b'9'
        ) {
            cursor.next();
        }
        if cursor.eat(b'*') {
            add(cursor.argument(), Use::Integer);
        }
        let precision = match cursor.eat(b'.') {
            true if cursor.eat(b'*') => Precision::Argument(add(cursor.argument(), Use::Integer)),
            true => Precision::Written(cursor.number().unwrap_or(0)),
            false => Precision::Written(usize::MAX),
        };
        if cursor.peek() == b'L' {
            copy[cursor.at] = C::from(b'l');
        }
        let size = cursor.integer_size();
        let usage = match cursor.next() {
            b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' | b'B' | b'c' | b'C' => Use::Integer,
            b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => Use::Float,
            b's' if size < 8 => Use::String(1, precision),
            b's' | b'S' => Use::String(4, precision),
            b'p' => Use::Address,
            b'n' => Use::Count(size),
            b'm' => {
                system::share_errno();
                continue;
            }
            _ => continue,
        };
        add(named, usage);
    }
    uses
}

/// What the library gets for an argument.
fn check(argument: Argument, usage: Use, given: &[u64]) -> u64 {
    match usage {
        Use::Integer | Use::Float => return argument.pointer.0,
        Use::Address => return cast::to_integer(argument.pointer),
        Use::Count(size) => memory::mark_set(argument.writable(size), size as u32),
        Use::String(character_size, precision) => {
            let limit = match precision {
                Precision::Written(limit) => limit,
                // A negative precision counts as none, and so it becomes here.
                Precision::Argument(index) => given[index] as c_int as usize,
            };
            match character_size {
                1 => _ = argument.prefix::<u8>(limit),
                _ => _ = argument.prefix::<u32>(limit),
            }
        }
    }
    argument.address().into()
}
