//! Converts between bytes and wide characters. The locale's encoding is ASCII or UTF-8.

use super::Function;
use super::argument::{Character, WHOLE};
use super::errno::{EILSEQ, FAILED};
use crate::call::{Argument, Call, Outcome};
use crate::memory::Pointer;

/// What `mbrtowc` gives for the start of a character, and `mbrtoc16` for the second half of one.
const INCOMPLETE: u64 = FAILED - 1;
const SECOND_HALF: u64 = FAILED - 2;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "__ctype_get_mb_cur_max" => |call| Ok(if call.is_utf8() { 6 } else { 1 }),
        "btowc" | "wctob" => |call| {
            Ok(if call.word(0) < 128 {
                call.word(0)
            } else {
                FAILED
            })
        },
        "mbsinit" => |call| Ok((call.word(0) == 0 || call.load(call.pointer(0), 4)? == 0).into()),
        "mblen" => |call| read_alone(call, 0),
        "mbtowc" => |call| read_alone(call, 1),
        "mbrlen" => |call| read_with_state(call, 0, 4),
        "mbrtowc" | "mbrtoc32" => |call| read_with_state(call, 1, 4),
        "mbrtoc16" => |call| read_with_state(call, 1, 2),
        "wctomb" => |call| {
            if call.word(0) == 0 {
                Ok(0)
            } else {
                write(call, call.word(1) as u32)
            }
        },
        "wcrtomb" | "c32rtomb" => |call| write(call, call.word(1) as u32),
        "c16rtomb" => c16rtomb,
        "mbstowcs" => |call| Ok(widen_string(call, call.pointer(1))?.0),
        "wcstombs" => |call| Ok(narrow_string(call, call.pointer(1))?.0),
        "mbsrtowcs" => |call| restartable(call, widen_string),
        "wcsrtombs" => |call| restartable(call, narrow_string),
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub(super) enum Decoded {
    Character(u32),
    Incomplete,
    Invalid,
}

/// Whether these bytes, of which no fewer would do, are one character.
pub(super) fn decode(bytes: &[u8], is_utf8: bool) -> Decoded {
    match str::from_utf8(bytes).map(|text| text.chars().next()) {
        _ if !is_utf8 && !bytes.is_ascii() => Decoded::Invalid,
        Ok(Some(character)) => Decoded::Character(character.into()),
        Err(error) if error.error_len().is_some() => Decoded::Invalid,
        _ => Decoded::Incomplete,
    }
}

/// The characters at the start of some bytes, as far as they are valid.
pub(super) fn characters(bytes: &[u8], is_utf8: bool) -> impl Iterator<Item = char> {
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    valid.chars().take_while(move |it| is_utf8 || it.is_ascii())
}

/// `None` for a character that the locale lacks.
pub(super) fn encode(wide: u32, is_utf8: bool) -> Option<Vec<u8>> {
    let character = char::from_u32(wide).filter(|it| is_utf8 || it.is_ascii())?;
    Some(character.to_string().into_bytes())
}

/// Reads a character, whose first bytes may be in `partial`, from the argument at `position`. The
/// next argument is only the most that it may take, and can reach beyond the object.
fn read(call: &mut Call, position: usize, partial: &mut Vec<u8>) -> Outcome<(u64, Option<u32>)> {
    let (text, size) = (call.pointer(position), call.word(position + 1));
    let address = call.readable(text, size.min(1))?;
    for count in 1..=size.min(call.memory.readable(text.pointer).into()) {
        partial.push(call.memory.read(address + count as u32 - 1, 1) as u8);
        let result = match decode(partial, call.is_utf8()) {
            Decoded::Incomplete => continue,
            Decoded::Invalid => (call.fail(EILSEQ, FAILED)?, None),
            Decoded::Character(wide) => (if wide == 0 { 0 } else { count }, Some(wide)),
        };
        partial.clear();
        return Ok(result);
    }
    Ok((INCOMPLETE, None))
}

/// If the text is not the first argument, that is for the character.
fn read_alone(call: &mut Call, position: usize) -> Outcome {
    if call.word(position) == 0 {
        return Ok(0);
    }
    let (count, wide) = read(call, position, &mut Vec::new())?;
    if let (Some(wide), 1) = (wide, position) {
        call.store_unless_null(call.pointer(0), 4, wide.into())?;
    }
    Ok(if wide.is_some() { count } else { FAILED })
}

/// An `mbstate_t` holds a count and that many bytes, or this and half of a pair of surrogates.
const HOLDS_HALF: u64 = 4;

fn swap_state(call: &mut Call, position: usize, new: u64) -> Outcome {
    if call.word(position) == 0 {
        return Ok(std::mem::replace(&mut call.state.partial_character, new));
    }
    let address = call.writable(call.pointer(position), 8)?;
    let old = call.memory.read(address, 8);
    call.memory.store(address, 8, new);
    Ok(old)
}

fn read_with_state(call: &mut Call, position: usize, size: u32) -> Outcome {
    let state = swap_state(call, position + 2, 0)?;
    if call.word(position) == 0 {
        return Ok(0);
    }
    let mut partial = state.to_le_bytes()[4..][..state as usize & 3].to_vec();
    let (count, mut wide) = match state & HOLDS_HALF {
        0 => read(call, position, &mut partial)?,
        _ => (SECOND_HALF, Some((state >> 32) as u32)),
    };
    let kept = partial.iter().rfold(0, |all, &it| all << 8 | u64::from(it));
    let mut state = kept << 32 | partial.len() as u64;
    if let (Some(large @ 0x10000..), 2) = (wide.and_then(char::from_u32).map(u32::from), size) {
        wide = Some(0xd800 + ((large - 0x10000) >> 10));
        state = u64::from(0xdc00 + (large & 0x3ff)) << 32 | HOLDS_HALF;
    }
    swap_state(call, position + 2, state)?;
    if let (Some(wide), 1) = (wide, position) {
        call.store_unless_null(call.pointer(0), size, wide.into())?;
    }
    Ok(count)
}

fn write(call: &mut Call, wide: u32) -> Outcome {
    match encode(wide, call.is_utf8()) {
        _ if call.word(0) == 0 => Ok(1),
        Some(bytes) => call
            .store_all(call.pointer(0), &bytes)
            .map(|()| bytes.len() as u64),
        None => call.fail(EILSEQ, FAILED),
    }
}

fn c16rtomb(call: &mut Call) -> Outcome {
    let (unit, state) = (call.word(1) as u16, swap_state(call, 2, 0)?);
    let first = (state & HOLDS_HALF != 0).then_some((state >> 32) as u16);
    match char::decode_utf16(first.into_iter().chain([unit])).next() {
        Some(Ok(character)) => write(call, character.into()),
        _ if first.is_none() && (0xd800..0xdc00).contains(&unit) => {
            swap_state(call, 2, u64::from(unit) << 32 | HOLDS_HALF).map(|_| 0)
        }
        _ => call.fail(EILSEQ, FAILED),
    }
}

/// The result, and where the conversion of a string stopped, or null at its end.
type Progress = Outcome<(u64, Pointer)>;

/// With no buffer, the text is only measured.
fn capacity(call: &Call) -> u64 {
    if call.word(0) == 0 {
        WHOLE
    } else {
        call.word(2)
    }
}

fn widen_string(call: &mut Call, from: Argument) -> Progress {
    let mut bytes = call.text_at::<u8>(from, WHOLE)?;
    bytes.push(0);
    let most = usize::try_from(capacity(call)).unwrap_or(usize::MAX);
    let text = Vec::from_iter(characters(&bytes, call.is_utf8()).take(most));
    let used = text.iter().map(|it| it.len_utf8() as u32).sum();
    let wide = Vec::from_iter(text.into_iter().map(u32::from));
    deliver(call, &wide, wide.len() == most, from.skip::<u8>(used))
}

fn narrow_string(call: &mut Call, from: Argument) -> Progress {
    let (text, most) = (call.text_at::<u32>(from, WHOLE)?, capacity(call));
    let (mut bytes, mut used, mut is_full) = (Vec::new(), 0, false);
    for wide in text.into_iter().chain([0]) {
        let next = encode(wide, call.is_utf8());
        is_full = (bytes.len() + next.as_ref().map_or(1, Vec::len)) as u64 > most;
        let Some(next) = next.filter(|_| !is_full) else {
            break;
        };
        bytes.extend(next);
        used += 1;
    }
    deliver(call, &bytes, is_full, from.skip::<u32>(used))
}

fn deliver<C: Character>(call: &mut Call, text: &[C], is_full: bool, rest: Argument) -> Progress {
    if call.word(0) != 0 {
        call.fill_buffer(call.pointer(0), call.word(2), text)?;
    }
    Ok(match text.split_last() {
        Some((&last, before)) if last.into() == 0 => (before.len() as u64, Pointer::NULL),
        _ if is_full => (text.len() as u64, rest.pointer),
        _ => (call.fail(EILSEQ, FAILED)?, rest.pointer),
    })
}

fn restartable(call: &mut Call, convert: fn(&mut Call, Argument) -> Progress) -> Outcome {
    let place = call.pointer(1);
    let pointer = Pointer(call.load(place, 8)?);
    let (result, rest) = convert(call, Argument { pointer, ..place })?;
    if call.word(0) != 0 {
        call.store(place, 8, rest.0)?;
    }
    Ok(result)
}
