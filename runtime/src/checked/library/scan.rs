//! The family of `scanf`.
//!
//! The library never gets the program's pointers. It reads each number into spare room, and each
//! string into a block that it allocates itself (`%ms`). Only what it has really assigned is then
//! checked and copied, so a failed conversion leaves its variable unset.

use core::ffi::c_int;

use atomc_contract::format::{self, Conversion, Family};

use super::argument::{Argument, Character, Kind, Text};
use super::format::Rest;
use super::stream::{self, Stream};
use super::{allocation, variadic, wide};
use crate::checked::input::{self, Shortfall, Sight, Snippet};
use crate::checked::list::List;
use crate::checked::record::Pointer;
use crate::checked::{cast, memory};
use crate::processor::VaList;

unsafe extern "C" {
    fn __isoc99_vfscanf(file: Stream, format: *const u8, list: &mut VaList) -> c_int;
    fn __isoc99_vsscanf(text: Text, format: *const u8, list: &mut VaList) -> c_int;
    fn __isoc99_vwscanf(format: *const u32, list: &mut VaList) -> c_int;
}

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
    scan(rest.pointer(), rest, Input::Wide, |format, list| unsafe {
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
    scan(
        format,
        rest,
        Input::Stream(file, file.has_ended()),
        |format, list| unsafe { __isoc99_vfscanf(file, format, list) },
    )
}

fn from_string(text: Pointer, format: Argument, rest: Rest) -> c_int {
    let (input, text) = (Input::String(text), Text::check(text, 0));
    // SAFETY: the arguments fit the format.
    scan(format, rest, input, |format, list| unsafe {
        __isoc99_vsscanf(text, format, list)
    })
}

#[derive(Clone, Copy)]
enum Input {
    /// With whether it had ended before the call.
    Stream(Stream, bool),
    String(Pointer),
    Wide,
}

/// A conversion that assigns, and the room that stands in for its argument.
#[derive(Clone, Copy)]
struct Target {
    /// A number, or the address of a block of the library's.
    value: u128,
    /// For text, how many characters had been read before and after it. A 0 in the input, or its
    /// end, would otherwise hide how long the text is.
    counts: [u64; 2],
    kind: format::Kind,
    argument: usize,
    /// The size of the number, or of each character.
    size: usize,
    is_text: bool,
    /// Whether the program itself wrote `%m`, and so wants a block.
    allocates: bool,
}

/// No `%lln` stores this.
const UNASSIGNED: u128 = u128::MAX;

fn scan<C: Character>(
    format: Argument,
    rest: Rest,
    input: Input,
    read: impl FnOnce(*const C, &mut VaList) -> c_int,
) -> c_int {
    let (mut copy, mut targets, mut places) = (List::new(), List::new(), List::new());
    let written = format.string::<C>();
    let format = rewrite(written, &mut copy, &mut targets);
    for target in targets.iter_mut() {
        let value = &raw mut target.value as u64;
        let [before, after] = [0, 1].map(|index| &raw mut target.counts[index] as u64);
        match target.is_text {
            true => places.extend(&[before, value, after]),
            false => places.push(value),
        }
    }
    let result = read(format, &mut VaList::on_stack(places.as_ptr()));

    let mut assigned = 0..result;
    for target in targets.iter() {
        // The result does not count `%n`.
        let is_assigned = match target.kind {
            format::Kind::Count => target.value != UNASSIGNED,
            _ => assigned.next().is_some(),
        };
        if is_assigned {
            let mut rest = rest;
            (0..target.argument).for_each(|_| _ = rest.pointer());
            target.deliver::<C>(rest.pointer());
        } else if target.kind != format::Kind::Count {
            let mut rest = rest;
            (0..target.argument).for_each(|_| _ = rest.pointer());
            note_failure(rest.pointer().pointer, target, written, result, input);
        }
    }
    match input {
        Input::Stream(..) if result > 0 => input::progress(),
        // A format that assigns nothing cannot tell whether it has failed.
        Input::Stream(file, had_ended) if had_ended || !targets.is_empty() && !file.has_ended() => {
            file.futile();
        }
        Input::Stream(..) => input::progress(),
        _ => {}
    }
    result
}

#[cold]
fn note_failure<C: Character>(
    to: Pointer,
    target: &Target,
    format: &[C],
    result: c_int,
    input: Input,
) {
    if matches!(input, Input::Wide) {
        return;
    }
    let size = if target.is_text {
        u32::MAX
    } else {
        target.size as u32
    };
    input::left_unset(to, size, || {
        let read = result.max(0) as usize;
        let (wanted, mut part) = format::failed_part(format, read);
        let sight = match input {
            Input::Stream(file, _) => file.sight(),
            Input::String(text) if result >= 0 => {
                // How far it got is not known, so all of the format and of the text is shown.
                part = 0..format.len();
                Sight::of_text(text.argument(0).string())
            }
            _ => Sight::of_text(b""),
        };
        let part = format[part].iter().map(|&it| it.into() as u8);
        let format = Snippet::new(part.skip_while(u8::is_ascii_whitespace));
        Shortfall {
            read,
            wanted,
            format,
            sight,
        }
    });
}

/// The format for the library, which takes its arguments in order. One for numbers needs no copy.
fn rewrite<C: Character>(format: &[C], copy: &mut List<C>, targets: &mut List<Target>) -> *const C {
    let add = |copy: &mut List<C>, text: &str| text.bytes().for_each(|it| copy.push(it.into()));
    let mut copied = 0;
    for conversion in format::conversions(format, Family::Scan) {
        let Some(target) = Target::new(&conversion) else {
            continue;
        };
        targets.push(target);
        let is_numbered = conversion.flags_start > conversion.text.start + 1;
        if !is_numbered && !target.is_text && target.kind != format::Kind::Count {
            continue;
        }
        copy.extend(&format[copied..conversion.text.start]);
        copied = conversion.text.end;
        let flags_end = conversion.length_start - usize::from(conversion.allocates);
        let flags = &format[conversion.flags_start..flags_end];
        let ending = &format[conversion.length_start..copied];
        if target.is_text {
            let skips_space = conversion.letter.eq_ignore_ascii_case(&b's');
            add(copy, if skips_space { " %lln%" } else { "%lln%" });
            copy.extend(flags);
            add(copy, "m");
            copy.extend(ending);
            add(copy, "%lln");
        } else if target.kind == format::Kind::Count {
            add(copy, "%lln");
        } else {
            add(copy, "%");
            copy.extend(flags);
            copy.extend(ending);
        }
    }
    if copied == 0 {
        return format.as_ptr();
    }
    copy.extend(&format[copied..]);
    copy.push(0.into());
    copy.as_ptr()
}

impl Target {
    /// `None` if the conversion assigns nothing.
    fn new(conversion: &Conversion) -> Option<Target> {
        Some(Target {
            value: UNASSIGNED,
            counts: [0; 2],
            kind: conversion.kind,
            argument: conversion.argument?,
            size: conversion.size(),
            is_text: conversion.reads_text(),
            allocates: conversion.allocates,
        })
    }

    /// `Read` is the type of the characters that were read.
    fn deliver<Read>(&self, to: Argument) {
        match (self.kind, self.size) {
            (format::Kind::Pointer, _) => to.store(cast::from_integer(self.value as u64)),
            (_, 1) if self.is_text => self.deliver_text::<Read, u8>(to),
            _ if self.is_text => self.deliver_text::<Read, u32>(to),
            // The rest of this `long double` is padding, which the library leaves alone.
            (_, 16) if cfg!(target_arch = "x86_64") => {
                memory::write_slice(to.writable(16), &self.value.to_le_bytes()[..10]);
                memory::mark_set(to.address(), 16);
            }
            (_, size) => memory::store_slice(to.writable(size), &self.value.to_le_bytes()[..size]),
        }
    }

    fn deliver_text<Read, C: Character>(&self, to: Argument) {
        let block = self.value as u64 as *mut C;
        let read = (self.counts[1] - self.counts[0]) as usize;
        // SAFETY: the block has all that was read, converted to its own kind of character.
        let text = unsafe {
            let length = match (size_of::<Read>(), size_of::<C>()) {
                (1, 4) => wide::characters_in_bytes(block.cast(), read),
                (4, 1) => wide::bytes_in_characters(block.cast(), read),
                _ => read,
            };
            core::slice::from_raw_parts(block, length)
        };
        match self.kind == format::Kind::String {
            _ if self.allocates => to.store(allocation::duplicate(text)),
            true => to.store_string(text),
            false => memory::store_slice(to.writable(size_of_val(text)), text),
        }
        // SAFETY: nothing else has the block.
        unsafe { crate::c::free(block.cast()) };
    }
}
