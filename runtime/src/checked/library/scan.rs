//! The family of `scanf`.
//!
//! The library never gets the program's pointers. It reads each number into a spare word, and
//! each string into a block that it allocates itself (`%ms`). Only what it has really assigned
//! is then checked and copied, so a failed conversion leaves its variable unset.

use core::ffi::c_int;

use super::argument::{Argument, Character, Kind, Text};
use super::format::{Cursor, Rest};
use super::stream::{self, Stream};
use super::{allocation, variadic};
use crate::checked::list::List;
use crate::checked::record::Pointer;
use crate::checked::{cast, memory};
use crate::processor::VaList;

unsafe extern "C" {
    fn __isoc99_vfscanf(file: Stream, format: *const u8, list: &mut VaList) -> c_int;
    fn __isoc99_vsscanf(text: Text, format: *const u8, list: &mut VaList) -> c_int;
    fn __isoc99_vwscanf(format: *const u32, list: &mut VaList) -> c_int;

}

/// What a spare word holds until the library assigns it.
const UNASSIGNED: u64 = u64::MAX;

variadic!(scanf, |rest| {
    from_stream(stream::input(), rest.pointer(), rest)
});

variadic!(fscanf, |rest| {
    from_stream(
        Stream::check(rest.pointer().pointer, 0),
        rest.pointer(),
        rest,
    )
});

variadic!(sscanf, |rest| {
    from_string(rest.pointer().pointer, rest.pointer(), rest)
});

variadic!(wscanf, |rest| {
    // SAFETY: the arguments fit the format.
    scan(rest.pointer(), rest, |format, list| unsafe {
        __isoc99_vwscanf(format, list)
    })
});

#[unsafe(export_name = "__atomc_checked_vscanf")]
extern "C" fn vscanf(format: Pointer, list: Pointer) -> c_int {
    from_stream(
        stream::input(),
        format.argument(0),
        Rest::in_list(list.argument(1)),
    )
}

#[unsafe(export_name = "__atomc_checked_vfscanf")]
extern "C" fn vfscanf(file: Pointer, format: Pointer, list: Pointer) -> c_int {
    from_stream(
        Stream::check(file, 0),
        format.argument(1),
        Rest::in_list(list.argument(2)),
    )
}

#[unsafe(export_name = "__atomc_checked_vsscanf")]
extern "C" fn vsscanf(text: Pointer, format: Pointer, list: Pointer) -> c_int {
    from_string(text, format.argument(1), Rest::in_list(list.argument(2)))
}

fn from_stream(file: Stream, format: Argument, rest: Rest) -> c_int {
    // SAFETY: the arguments fit the format.
    scan(format, rest, |format, list| unsafe {
        __isoc99_vfscanf(file, format, list)
    })
}

fn from_string(text: Pointer, format: Argument, rest: Rest) -> c_int {
    let text = Text::check(text, 0);
    // SAFETY: the arguments fit the format.
    scan(format, rest, |format, list| unsafe {
        __isoc99_vsscanf(text, format, list)
    })
}

/// A conversion that assigns, and the spare word that stands in for its argument.
#[derive(Clone, Copy)]
struct Target {
    word: u64,
    index: usize,
    holds: Holds,
    /// The size of the number, or of each character.
    size: usize,
    /// Whether the program itself wrote `%m`, and so wants a block.
    allocates: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Holds {
    Number,
    Address,
    /// `%n`, which the result of `scanf` does not count.
    Count,
    /// The word points to a block of the library's, as for the next.
    String,
    Characters(usize),
}

fn scan<C: Character>(
    format: Argument,
    rest: Rest,
    read: impl FnOnce(*const C, &mut VaList) -> c_int,
) -> c_int {
    let (format, mut targets) = rewrite(format.string::<C>());
    let mut places = List::with_capacity(targets.len());
    targets
        .iter_mut()
        .for_each(|target| places.push(&raw mut target.word as u64));
    let result = read(format.as_ptr(), &mut VaList::on_stack(places.as_ptr()));

    let mut assigned = 0..result;
    for target in targets.iter() {
        let is_assigned = match target.holds {
            Holds::Count => target.word != UNASSIGNED,
            _ => assigned.next().is_some(),
        };
        if is_assigned {
            let mut rest = rest;
            (0..target.index).for_each(|_| _ = rest.pointer());
            deliver(target, rest.pointer());
        }
    }
    result
}

/// The format for the library, and the targets of its conversions.
fn rewrite<C: Character>(format: &[C]) -> (List<C>, List<Target>) {
    let (mut copy, mut targets) = (
        List::with_capacity(2 * format.len() + 1),
        List::with_capacity(format.len()),
    );
    let mut cursor = Cursor { format, at: 0 };
    let mut copied = 0;
    while cursor.find_conversion() {
        copy.extend(&format[copied..cursor.at]);
        let index = cursor.argument().unwrap_or(targets.len());
        let start = cursor.at;
        let (is_skipped, _, width) = (cursor.eat(b'*'), cursor.eat(b'\''), cursor.number());
        copy.extend(&format[start..cursor.at]);
        let allocates = cursor.eat(b'm');
        copied = cursor.at;
        let found = read_conversion(&mut cursor, width.unwrap_or(1), allocates);
        if let Some((holds, size)) = found.filter(|_| !is_skipped) {
            if matches!(holds, Holds::String | Holds::Characters(_)) {
                copy.push(C::from(b'm'));
            }
            targets.push(Target {
                word: UNASSIGNED,
                index,
                holds,
                size,
                allocates,
            });
        }
        // Our `long double` is a `double`.
        if format.get(copied) == Some(&C::from(b'L')) {
            copy.push(C::from(b'l'));
            copied += 1;
        }
    }
    copy.extend(&format[copied..]);
    copy.push(C::from(0));
    (copy, targets)
}

/// Reads a length modifier and a letter. `None` if they take no argument.
fn read_conversion<C: Character>(
    cursor: &mut Cursor<C>,
    width: usize,
    allocates: bool,
) -> Option<(Holds, usize)> {
    let size = cursor.integer_size();
    let letter = cursor.next();
    let character_size = if size == 8 || letter.is_ascii_uppercase() {
        4
    } else {
        1
    };
    Some(match letter {
        b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b' => (Holds::Number, size),
        b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A' => (Holds::Number, size.max(4)),
        b'p' => (Holds::Address, 8),
        b'n' => (Holds::Count, size),
        b'c' | b'C' if width <= 1 && !allocates => (Holds::Number, character_size),
        b'c' | b'C' => (Holds::Characters(width.max(1)), character_size),
        b's' | b'S' => (Holds::String, character_size),
        b'[' => {
            // A `]` that comes first is a member of the set.
            cursor.eat(b'^');
            cursor.next();
            while !matches!(cursor.next(), b']' | 0) {}
            (Holds::String, character_size)
        }
        _ => return None,
    })
}

fn deliver(target: &Target, to: Argument) {
    match target.holds {
        Holds::Number | Holds::Count => {
            memory::store_slice(
                to.writable(target.size),
                &target.word.to_le_bytes()[..target.size],
            );
        }
        Holds::Address => to.store(cast::from_integer(target.word)),
        _ if target.size == 1 => deliver_text::<u8>(target, to),
        _ => deliver_text::<u32>(target, to),
    }
}

fn deliver_text<C: Character>(target: &Target, to: Argument) {
    let block = target.word as *mut C;
    // SAFETY: the library has put a string, or that many characters, in a block of its own.
    let text = unsafe {
        let length = match target.holds {
            Holds::Characters(count) => count,
            _ => (0..)
                .take_while(|&index| *block.add(index) != C::from(0))
                .count(),
        };
        core::slice::from_raw_parts(block, length)
    };
    match target.holds {
        _ if target.allocates => to.store(allocation::duplicate(text)),
        Holds::String => to.store_string(text),
        _ => memory::store_slice(to.writable(size_of_val(text)), text),
    }
    // SAFETY: nothing else has the block.
    unsafe { crate::c::free(block.cast()) };
}
