//! The functions of `<stdio.h>`, but for the families of `printf` and `scanf`.

use core::ffi::{c_char, c_int};
use core::ptr::null_mut;

use super::argument::{self, Argument, In, Kind, OrNull, Out, Text, text};
use super::stream::{self, Stream};
use super::{allocation, foreign_string, forward};
use crate::builtins;
use crate::checked::foreign::copy;
use crate::checked::input::{self, Shortfall, Snippet};
use crate::checked::list::List;
use crate::checked::memory;
use crate::checked::record::Pointer;
use crate::checked::report;

/// An `fpos_t`.
type FilePosition = [i64; 2];

const FULLY_BUFFERED: c_int = 0;
const UNBUFFERED: c_int = 2;

mod c {
    use super::{OrNull, Stream, Text, c_char, c_int};

    unsafe extern "C" {
        pub safe fn fopen(path: Text, mode: Text) -> Stream;
        pub safe fn freopen(path: OrNull<Text>, mode: Text, file: Stream) -> Stream;
        pub safe fn fdopen(descriptor: c_int, mode: Text) -> Stream;
        pub safe fn popen(command: Text, mode: Text) -> Stream;
        pub safe fn tmpfile() -> Stream;
        pub safe fn fclose(file: Stream) -> c_int;
        pub safe fn pclose(file: Stream) -> c_int;
        pub safe fn feof(file: Stream) -> c_int;
        pub safe fn fgetc(file: Stream) -> c_int;
        pub fn fmemopen(buffer: *mut u8, size: usize, mode: Text) -> Stream;
        pub fn setvbuf(file: Stream, buffer: *mut u8, mode: c_int, size: usize) -> c_int;
        pub fn fgets(buffer: *mut u8, size: c_int, file: Stream) -> *const c_char;
        pub fn fread(buffer: *mut u8, size: usize, count: usize, file: Stream) -> usize;
        pub fn fwrite(data: *const u8, size: usize, count: usize, file: Stream) -> usize;
        pub fn getdelim(
            line: *mut *mut u8,
            capacity: *mut usize,
            delimiter: c_int,
            file: Stream,
        ) -> isize;
        pub fn tmpnam(buffer: *mut c_char) -> *const c_char;
    }
}

forward! {
    fn ungetc(character: c_int, file: Stream) -> c_int;
    fn putc(character: c_int, file: Stream) -> c_int;
    fn fputc(character: c_int, file: Stream) -> c_int;
    fn puts(line: Text) -> c_int;
    fn fputs(line: Text, file: Stream) -> c_int;
    fn fseek(file: Stream, offset: i64, origin: c_int) -> c_int;
    fn ftell(file: Stream) -> i64;
    fn rewind(file: Stream) -> ();
    fn fgetpos(file: Stream, position: Out<FilePosition>) -> c_int;
    fn fsetpos(file: Stream, position: In<FilePosition>) -> c_int;
    fn feof(file: Stream) -> c_int;
    fn ferror(file: Stream) -> c_int;
    fn clearerr(file: Stream) -> ();
    fn perror(prefix: OrNull<Text>) -> ();
    fn fileno(file: Stream) -> c_int;
    fn remove(path: Text) -> c_int;
    fn rename(from: Text, to: Text) -> c_int;
}

#[unsafe(export_name = "__atomc_checked_getchar")]
extern "C" fn getchar() -> c_int {
    stream::input().next_byte()
}

#[unsafe(export_name = "__atomc_checked_getc")]
extern "C" fn getc(file: Pointer) -> c_int {
    Stream::check(file, 0).next_byte()
}

#[unsafe(export_name = "__atomc_checked_fgetc")]
extern "C" fn fgetc(file: Pointer) -> c_int {
    Stream::check(file, 0).next_byte()
}

#[unsafe(export_name = "__atomc_checked_get_c")]
extern "C" fn get_c() -> i8 {
    stream::input().watch(|| builtins::__atomc_get_c())
}

#[unsafe(export_name = "__atomc_checked_get_i")]
extern "C" fn get_i() -> c_int {
    stream::input().watch_number(builtins::scan_integer)
}

#[unsafe(export_name = "__atomc_checked_get_d")]
extern "C" fn get_d() -> f64 {
    stream::input().watch_number(builtins::scan_double)
}

#[unsafe(export_name = "__atomc_checked_fopen")]
extern "C" fn fopen(path: Pointer, mode: Pointer) -> Pointer {
    stream::opened(c::fopen(text(path, 0), text(mode, 1)))
}

#[unsafe(export_name = "__atomc_checked_freopen")]
extern "C" fn freopen(path: Pointer, mode: Pointer, file: Pointer) -> Pointer {
    let reopened = c::freopen(Kind::check(path, 0), text(mode, 1), Stream::check(file, 2));
    if reopened.0.is_null() {
        Pointer::NULL
    } else {
        file
    }
}

#[unsafe(export_name = "__atomc_checked_fdopen")]
extern "C" fn fdopen(descriptor: c_int, mode: Pointer) -> Pointer {
    stream::opened(c::fdopen(descriptor, text(mode, 1)))
}

#[unsafe(export_name = "__atomc_checked_popen")]
extern "C" fn popen(command: Pointer, mode: Pointer) -> Pointer {
    stream::opened(c::popen(text(command, 0), text(mode, 1)))
}

#[unsafe(export_name = "__atomc_checked_tmpfile")]
extern "C" fn tmpfile() -> Pointer {
    stream::opened(c::tmpfile())
}

/// The library writes to the buffer whenever it likes, so all of it counts as set.
#[unsafe(export_name = "__atomc_checked_fmemopen")]
extern "C" fn fmemopen(buffer: Pointer, size: usize, mode: Pointer) -> Pointer {
    if matches!(mode.argument(2).string::<u8>(), b"r" | b"rb") && !buffer.is_null() {
        buffer.argument(0).readable(size);
    } else if !buffer.is_null() {
        memory::mark_set(buffer.argument(0).writable(size), size as u32);
    }
    // SAFETY: the buffer is null or has that size.
    stream::opened(unsafe { c::fmemopen(memory::raw(buffer.address()), size, text(mode, 2)) })
}

#[unsafe(export_name = "__atomc_checked_fclose")]
extern "C" fn fclose(file: Pointer) -> c_int {
    c::fclose(stream::closing(file))
}

#[unsafe(export_name = "__atomc_checked_pclose")]
extern "C" fn pclose(file: Pointer) -> c_int {
    c::pclose(stream::closing(file))
}

#[unsafe(export_name = "__atomc_checked_fflush")]
extern "C" fn fflush(file: Pointer) -> c_int {
    let file = if file.is_null() {
        null_mut()
    } else {
        Stream::check(file, 0).0
    };
    // SAFETY: it is an open file, or null for all.
    unsafe { crate::c::fflush(file) }
}

/// A buffer that is no global might die before the file does, so the file gets one of its own.
#[unsafe(export_name = "__atomc_checked_setvbuf")]
extern "C" fn setvbuf(file: Pointer, buffer: Pointer, mode: c_int, size: usize) -> c_int {
    /// In the first word of a `FILE`: `fclose` must not free the buffer.
    const HAS_USER_BUFFER: c_int = 1;
    let file = Stream::check(file, 0);
    let is_lasting = memory::is_in_image(buffer.address()) && buffer.writable() as usize >= size;
    let is_replaced = !buffer.is_null() && !is_lasting && mode != UNBUFFERED && size > 0;
    let plain = match is_replaced {
        true => crate::c::malloc(size),
        false => memory::raw(buffer.address()),
    };
    // SAFETY: the buffer is null, unused or of that size, and an open file can be changed.
    unsafe {
        let status = c::setvbuf(file, plain, mode, size);
        if is_replaced && status == 0 {
            *file.0.cast::<c_int>() &= !HAS_USER_BUFFER;
        }
        status
    }
}

#[unsafe(export_name = "__atomc_checked_setbuf")]
extern "C" fn setbuf(file: Pointer, buffer: Pointer) {
    const BUFSIZ: usize = 8192;
    let mode = match buffer.is_null() {
        true => UNBUFFERED,
        false => FULLY_BUFFERED,
    };
    setvbuf(file, buffer, mode, BUFSIZ);
}

#[unsafe(export_name = "__atomc_checked_gets")]
extern "C" fn gets(text: Pointer) -> Pointer {
    let (room, mut length) = (text.writable() as usize, 0);
    loop {
        match getchar() {
            crate::c::EOF if length == 0 => return Pointer::NULL,
            byte if byte == crate::c::EOF || byte == c_int::from(b'\n') => break,
            byte if length < room => memory::store(text.address() + length as u32, byte as u8),
            _ => {}
        }
        length += 1;
    }
    memory::store(
        text.argument(0).room_for::<u8>(length) + length as u32,
        0_u8,
    );
    text
}

#[unsafe(export_name = "__atomc_checked_fgets")]
extern "C" fn fgets(buffer: Pointer, size: c_int, file: Pointer) -> Pointer {
    let (size, file) = (size.max(0) as usize, Stream::check(file, 2));
    let (plain, room) = buffer.argument(0).part_of_buffer(size);
    if room < size {
        return read_line_aside(buffer, size, file);
    }
    // SAFETY: the buffer has that size.
    let Some(stored) = file.watch(|| unsafe { read_line(plain, size, file) }) else {
        input::left_unset(buffer, room as u32, || shortfall(0, 0, file));
        return Pointer::NULL;
    };
    memory::mark_set(buffer.address(), stored as u32);
    buffer
}

fn shortfall(read: usize, wanted: usize, file: Stream) -> Shortfall {
    Shortfall {
        read,
        wanted,
        format: Snippet::EMPTY,
        sight: file.sight(),
    }
}

/// How many bytes `fgets` may have stored. A 0 in the line hides that, but the line goes on to
/// its line feed, if it has one.
///
/// # Safety
/// The buffer has `size` bytes.
#[inline]
unsafe fn read_line(buffer: *mut u8, size: usize, file: Stream) -> Option<usize> {
    // SAFETY: the caller's promise.
    let text = foreign_string(unsafe { c::fgets(buffer, size as c_int, file) })?;
    if text.ends_with(b"\n\0") || text.len() == size {
        return Some(text.len());
    }
    if c::feof(file) != 0 {
        return Some(size);
    }
    // SAFETY: the caller's promise.
    let bytes = unsafe { core::slice::from_raw_parts(buffer, size - 1) };
    let line_feed = bytes.iter().position(|&byte| byte == b'\n');
    Some(line_feed.map_or(size, |at| at + 2))
}

/// For a buffer that is smaller than the program says.
#[cold]
fn read_line_aside(buffer: Pointer, size: usize, file: Stream) -> Pointer {
    let mut aside = List::filled(0, buffer.writable() as usize + 1);
    // SAFETY: the list has that size.
    match unsafe { read_line(aside.as_mut_ptr(), aside.len(), file) } {
        None => return Pointer::NULL,
        Some(stored) if stored < aside.len() || aside.ends_with(&[0, 0]) => {
            memory::store_slice(buffer.address(), &aside[..stored.min(aside.len() - 1)])
        }
        Some(_) => buffer.argument(0).fault().wrong_capacity(size as u64),
    }
    buffer
}

#[unsafe(export_name = "__atomc_checked_fread")]
extern "C" fn fread(buffer: Pointer, size: usize, count: usize, file: Pointer) -> usize {
    let (total, file) = (size.saturating_mul(count), Stream::check(file, 3));
    let (plain, room) = buffer.argument(0).part_of_buffer(total);
    // SAFETY: the buffer has that much room.
    let read = file.watch(|| unsafe { c::fread(plain, 1, room, file) });
    if read == room && room < total && c::fgetc(file) != crate::c::EOF {
        buffer.argument(0).fault().wrong_capacity(total as u64);
    }
    memory::mark_set(buffer.address(), read as u32);
    let items = read.checked_div(size).unwrap_or(0);
    if read < room {
        let (rest, size) = (buffer.add(read as u32), (room - read) as u32);
        input::left_unset(rest, size, || shortfall(items, count, file));
    }
    items
}

#[unsafe(export_name = "__atomc_checked_fwrite")]
extern "C" fn fwrite(data: Pointer, size: usize, count: usize, file: Pointer) -> usize {
    let data = data.argument(0).readable(size.saturating_mul(count));
    // SAFETY: the data has that size.
    unsafe { c::fwrite(memory::raw(data), size, count, Stream::check(file, 3)) }
}

#[unsafe(export_name = "__atomc_checked_getline")]
extern "C" fn getline(line: Pointer, capacity: Pointer, file: Pointer) -> isize {
    read_until(line, capacity, b'\n'.into(), Stream::check(file, 2))
}

#[unsafe(export_name = "__atomc_checked_getdelim")]
extern "C" fn getdelim(line: Pointer, capacity: Pointer, delimiter: c_int, file: Pointer) -> isize {
    read_until(line, capacity, delimiter, Stream::check(file, 3))
}

/// Reads into a block of the library's, and copies to one of the program's.
fn read_until(line: Pointer, capacity: Pointer, delimiter: c_int, file: Stream) -> isize {
    /// As in the GNU library.
    const FIRST_CAPACITY: usize = 120;
    let (line, capacity) = (line.argument(0), capacity.argument(1));
    let grow = |block, room: usize| {
        let block = allocation::resize(block, room, report::program_call());
        if !block.is_null() {
            line.store(block);
            capacity.store(room);
        }
        block
    };
    // Either of the two says that there is no block yet, and the other then need not be set.
    let is_zero = |it: Argument| memory::is_set(it.readable(8), 8) && it.load::<usize>() == 0;
    if (is_zero(line) || is_zero(capacity)) && grow(Pointer::NULL, FIRST_CAPACITY).is_null() {
        return -1;
    }
    let (mut block, room) = (line.load::<Pointer>(), capacity.load::<usize>());
    let (mut text, mut text_capacity) = (null_mut(), 0);
    // SAFETY: the library allocates the text.
    let mut length =
        file.watch(|| unsafe { c::getdelim(&mut text, &mut text_capacity, delimiter, file) });
    if let Ok(count) = usize::try_from(length) {
        if room <= count {
            block = grow(block, (count + 1).max(2 * room));
        }
        // SAFETY: the library has read that many bytes.
        let text = unsafe { core::slice::from_raw_parts(text, count) };
        match block.is_null() {
            true => length = -1,
            false => block.argument(0).store_string(text),
        }
    }
    // SAFETY: nothing else has the text.
    unsafe { crate::c::free(text) };
    length
}

#[unsafe(export_name = "__atomc_checked_tmpnam")]
extern "C" fn tmpnam(buffer: Pointer) -> Pointer {
    // SAFETY: with no buffer, the library uses its own.
    let name = unsafe { c::tmpnam(null_mut()) };
    match foreign_string(name) {
        Some([name @ .., _]) if !buffer.is_null() => {
            buffer.argument(0).store_string(name);
            buffer
        }
        _ => copy::string(name),
    }
}
