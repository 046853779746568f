//! The functions of `<string.h>` that work on strings, and AtomC's two that do.

use core::ffi::{c_char, c_int};

use atomc_contract::report::Refusal;

use super::argument::{self, Argument, Character, Text, text};
use super::{forward, search};
use crate::builtins;
use crate::checked::memory::{self, State};
use crate::checked::record::Pointer;
use crate::checked::report::KEPT;

mod c {
    use super::{Text, c_char, c_int};

    unsafe extern "C" {
        pub safe fn strrchr(text: Text, character: c_int) -> *const c_char;
        pub safe fn strcasestr(text: Text, part: Text) -> *const c_char;
        pub fn strncasecmp(left: *const u8, right: *const u8, count: usize) -> c_int;
        pub fn strxfrm(to: *mut u8, from: Text, size: usize) -> usize;
        pub fn strstr(text: *const c_char, part: *const u8) -> *const c_char;
        pub fn strspn(text: *const c_char, set: Text) -> usize;
        pub fn strcspn(text: *const c_char, set: Text) -> usize;
    }
}

/// Where `strtok` goes on.
static REST: State<Pointer> = State::new(Pointer::NULL);

forward! {
    fn strcoll(left: Text, right: Text) -> c_int;
    fn strcasecmp(left: Text, right: Text) -> c_int;
}

#[unsafe(export_name = "__atomc_checked_put_s")]
extern "C" fn put_s(text: Pointer) {
    // SAFETY: it is a string.
    unsafe { builtins::__atomc_put_s(text.argument(0).string::<u8>().as_ptr().cast()) }
}

/// The whole line is read, so that the report can say how long it is.
#[unsafe(export_name = "__atomc_checked_get_s")]
extern "C" fn get_s(text: Pointer) {
    let (room, mut length) = (text.writable() as usize, 0);
    builtins::read_line(|index, byte| {
        length = index;
        if index < room {
            memory::write(text.address() + index as u32, byte);
        }
    });
    memory::mark_set(text.argument(0).room_for::<u8>(length), length as u32 + 1);
}

#[unsafe(export_name = "__atomc_checked_strlen")]
extern "C" fn strlen(text: Pointer) -> usize {
    text.argument(0).string::<u8>().len()
}

#[unsafe(export_name = "__atomc_checked_strnlen")]
extern "C" fn strnlen(text: Pointer, limit: usize) -> usize {
    text.argument(0).prefix::<u8>(limit).len()
}

#[unsafe(export_name = "__atomc_checked_strcpy")]
extern "C" fn strcpy(to: Pointer, from: Pointer) -> Pointer {
    append::<u8>(to, 0, from.argument(1).string())
}

#[unsafe(export_name = "__atomc_checked_stpcpy")]
extern "C" fn stpcpy(to: Pointer, from: Pointer) -> Pointer {
    let from = from.argument(1).string::<u8>();
    append(to, 0, from).add(from.len() as u32)
}

#[unsafe(export_name = "__atomc_checked_strncpy")]
extern "C" fn strncpy(to: Pointer, from: Pointer, count: usize) -> Pointer {
    copy_padded::<u8>(to, from, count)
}

#[unsafe(export_name = "__atomc_checked_strcat")]
extern "C" fn strcat(to: Pointer, from: Pointer) -> Pointer {
    append::<u8>(to, strlen(to), from.argument(1).string())
}

#[unsafe(export_name = "__atomc_checked_strncat")]
extern "C" fn strncat(to: Pointer, from: Pointer, count: usize) -> Pointer {
    append::<u8>(to, strlen(to), from.argument(1).prefix(count))
}

/// Puts `text` and a 0 after the first `kept` characters of the first argument.
#[inline(always)]
pub fn append<C: Character>(to: Pointer, kept: usize, text: &[C]) -> Pointer {
    let start = to.argument(0).room_for::<C>(kept + text.len()) + (kept * size_of::<C>()) as u32;
    memory::store_slice(start, text);
    memory::store(start + size_of_val(text) as u32, C::from(0));
    to
}

pub fn copy_padded<C: Character>(to: Pointer, from: Pointer, count: usize) -> Pointer {
    let text = from.argument(1).prefix::<C>(count);
    let (size, used) = (
        count.saturating_mul(size_of::<C>()),
        size_of_val(text) as u32,
    );
    let address = to.argument(0).writable(size);
    memory::store_slice(address, text);
    memory::fill(address + used, 0, size as u32 - used);
    memory::mark_set(address, size as u32);
    to
}

#[unsafe(export_name = "__atomc_checked_strcmp")]
extern "C" fn strcmp(left: Pointer, right: Pointer) -> c_int {
    search::compare(left.argument(0), right.argument(1), u32::MAX)
}

#[unsafe(export_name = "__atomc_checked_strncmp")]
extern "C" fn strncmp(left: Pointer, right: Pointer, count: usize) -> c_int {
    let limit = count.min(u32::MAX as usize) as u32;
    search::compare(left.argument(0), right.argument(1), limit)
}

#[unsafe(export_name = "__atomc_checked_strncasecmp")]
extern "C" fn strncasecmp(left: Pointer, right: Pointer, count: usize) -> c_int {
    let [left, right] = prefixes(left, right, count);
    // SAFETY: each ends, or has that many bytes.
    unsafe { c::strncasecmp(left, right, count) }
}

#[inline]
pub fn prefixes<C: Character>(left: Pointer, right: Pointer, count: usize) -> [*const C; 2] {
    [
        left.argument(0).prefix(count).as_ptr(),
        right.argument(1).prefix(count).as_ptr(),
    ]
}

#[unsafe(export_name = "__atomc_checked_strxfrm")]
extern "C" fn strxfrm(to: Pointer, from: Pointer, size: usize) -> usize {
    to.argument(0).fill(size, |plain, room| {
        // SAFETY: the buffer has that much room.
        let length = unsafe { c::strxfrm(plain, text(from, 1), room) };
        (length, length + 1)
    })
}

#[unsafe(export_name = "__atomc_checked_strchr")]
extern "C" fn strchr(text: Pointer, character: c_int) -> Pointer {
    let stops = |chunk: search::Chunk| chunk.among(&[character as u8, 0]);
    let found = text.add(search::find(text.argument(0), u32::MAX, stops));
    if first_byte(found) == character as u8 {
        found
    } else {
        Pointer::NULL
    }
}

#[unsafe(export_name = "__atomc_checked_strrchr")]
extern "C" fn strrchr(whole: Pointer, character: c_int) -> Pointer {
    whole
        .argument(0)
        .follow(c::strrchr(text(whole, 0), character))
}

#[unsafe(export_name = "__atomc_checked_strstr")]
extern "C" fn strstr(whole: Pointer, part: Pointer) -> Pointer {
    let (whole, part) = (whole.argument(0), part.argument(1).string::<u8>());
    // SAFETY: all of the program's memory can be read, and a 0 comes before its end.
    let found = unsafe { c::strstr(whole.unmeasured(), part.as_ptr()) };
    match found.is_null() {
        true => _ = whole.string::<u8>(),
        false => whole.was_read(found.wrapping_add(part.len().saturating_sub(1))),
    }
    whole.follow(found)
}

#[unsafe(export_name = "__atomc_checked_strcasestr")]
extern "C" fn strcasestr(whole: Pointer, part: Pointer) -> Pointer {
    whole
        .argument(0)
        .follow(c::strcasestr(text(whole, 0), text(part, 1)))
}

#[unsafe(export_name = "__atomc_checked_strspn")]
extern "C" fn strspn(text: Pointer, set: Pointer) -> usize {
    span(text.argument(0), set, true) as usize
}

#[unsafe(export_name = "__atomc_checked_strcspn")]
extern "C" fn strcspn(text: Pointer, set: Pointer) -> usize {
    span(text.argument(0), set, false) as usize
}

#[unsafe(export_name = "__atomc_checked_strpbrk")]
extern "C" fn strpbrk(text: Pointer, set: Pointer) -> Pointer {
    let found = text.add(span(text.argument(0), set, false));
    if first_byte(found) == 0 {
        Pointer::NULL
    } else {
        found
    }
}

#[unsafe(export_name = "__atomc_checked_strtok")]
extern "C" fn strtok(text: Pointer, separators: Pointer) -> Pointer {
    if text.is_null() && REST.get().is_null() {
        let fault = text.argument(0).fault();
        fault.refuse(Refusal::NoFirstText);
    }
    let (token, rest) = next_token(text, || REST.get(), separators);
    REST.set(rest);
    token
}

#[unsafe(export_name = "__atomc_checked_strtok_r")]
extern "C" fn strtok_r(text: Pointer, separators: Pointer, state: Pointer) -> Pointer {
    let state = state.argument(2);
    let (token, rest) = next_token(text, || state.load(), separators);
    state.store(rest);
    token
}

#[unsafe(export_name = "__atomc_checked_strsep")]
extern "C" fn strsep(state: Pointer, separators: Pointer) -> Pointer {
    let token: Pointer = state.argument(0).load();
    if !token.is_null() {
        state.argument(0).store(
            cut(token.argument(0), separators)
                .1
                .unwrap_or(Pointer::NULL),
        );
    }
    token
}

/// The next token or null, and where to go on.
fn next_token(
    text: Pointer,
    kept: impl FnOnce() -> Pointer,
    separators: Pointer,
) -> (Pointer, Pointer) {
    let text = match text.is_null() {
        true => kept().argument(KEPT),
        false => text.argument(0),
    };
    let token = text.add(span(text, separators, true));
    if first_byte(token.pointer) == 0 {
        return (Pointer::NULL, token.pointer);
    }
    let (end, rest) = cut(token, separators);
    (token.pointer, rest.unwrap_or(end))
}

/// Ends the text at its first separator. Gives its end, and what follows if there was one.
fn cut(text: Argument, separators: Pointer) -> (Pointer, Option<Pointer>) {
    let end = text.add(span(text, separators, false));
    let rest = (first_byte(end.pointer) != 0).then(|| {
        memory::write(end.writable(1), 0u8);
        end.pointer.add(1)
    });
    (end.pointer, rest)
}

/// How many characters at the start are all in the set, or all not in it.
#[inline(always)]
fn span(whole: Argument, set: Pointer, is_inside: bool) -> u32 {
    /// Each member costs a comparison, so the library is quicker with more than these.
    const SMALL_SET: usize = 12;
    match (set.argument(1).string(), is_inside) {
        (members, _) if members.len() > SMALL_SET => library_span(whole, set, is_inside),
        (set, true) => search::find(whole, u32::MAX, |chunk| chunk.not_among(set)),
        (set, false) => search::find(whole, u32::MAX, |chunk| chunk.among(set) | chunk.equal(0)),
    }
}

#[inline(never)]
fn library_span(whole: Argument, set: Pointer, is_inside: bool) -> u32 {
    let span = if is_inside { c::strspn } else { c::strcspn };
    let start = whole.unmeasured();
    // SAFETY: as in `strstr`.
    let length = unsafe { span(start, text(set, 1)) };
    whole.was_read(start.wrapping_add(length));
    length as u32
}

fn first_byte(text: Pointer) -> u8 {
    memory::read(text.address())
}
