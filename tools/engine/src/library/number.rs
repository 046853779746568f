//! Functions that read numbers from text, and those of `<stdlib.h>` on integers.

use atomc_contract::report::Refusal;
use rustc_apfloat::{Float, Round, Status};

use super::Function;
use super::argument::Character;
use super::character::is_space;
use super::errno::{EINVAL, ERANGE};
use super::math::{Long, Real};
use crate::call::{Call, Outcome, Stop};

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "abs" | "labs" | "llabs" | "imaxabs" => |call| Ok((call.word(0) as i64).unsigned_abs()),
        "ffs" => |call| Ok(((call.int(0).trailing_zeros() + 1) % 33).into()),
        "div" => |call| divide(call, 4),
        "ldiv" | "lldiv" | "imaxdiv" => |call| divide(call, 8),
        "atoi" | "atol" | "atoll" => |call| read::<u8, _>(call, false, |it| integer(it, 10, true)),
        "atof" => |call| read_real::<u8, f64>(call, false),
        _ if let Some(rest) = name.strip_prefix("wcsto") => of_any_width::<u32>(rest)?,
        _ => of_any_width::<u8>(name.strip_prefix("strto")?)?,
    })
}

fn of_any_width<C: Character>(name: &str) -> Option<Function> {
    Some(match name {
        "l" | "ll" | "imax" => |call| read_integer::<C>(call, true),
        "ul" | "ull" | "umax" => |call| read_integer::<C>(call, false),
        "f" => |call| read_real::<C, f32>(call, true),
        "d" => |call| read_real::<C, f64>(call, true),
        "ld" => |call| read_real::<C, Long>(call, true),
        _ => return None,
    })
}

fn divide(call: &mut Call, size: u32) -> Outcome {
    let [dividend, divisor] = [0, 1].map(|position| call.word(position) as i64);
    let least = -1 << (8 * size - 1);
    match divisor {
        0 => return Err(Stop::refuse(Refusal::DivisionByZero)),
        -1 if dividend == least => return Err(Stop::refuse(Refusal::DivisionOverflow(least))),
        _ => {}
    }
    let result = call.result_address();
    call.memory
        .store(result, size, dividend.wrapping_div(divisor) as u64);
    call.memory
        .store(result + size, size, dividend.wrapping_rem(divisor) as u64);
    Ok(0)
}

/// A number from the start of a text.
pub(super) struct Parsed<T> {
    pub value: T,
    /// 0 if there is none.
    pub length: usize,
    pub is_out_of_range: bool,
}

fn read_integer<C: Character>(call: &mut Call, is_signed: bool) -> Outcome {
    match call.int(2) {
        base @ (0 | 2..=36) => read::<C, _>(call, true, |it| integer(it, base as u32, is_signed)),
        _ => call.fail(EINVAL, 0),
    }
}

fn read_real<C: Character, T: Real>(call: &mut Call, stores_end: bool) -> Outcome {
    let direction = call.state.environment.direction();
    read::<C, T>(call, stores_end, |it| real(it, direction))?.give(call)
}

/// Only the number and the character after it are checked. To measure all of the text at each call
/// could take quadratic time.
fn read<C: Character, T>(
    call: &mut Call,
    stores_end: bool,
    parse: impl FnOnce(&[u8]) -> Parsed<T>,
) -> Outcome<T> {
    let text = call.pointer(0);
    let spaces = call
        .characters::<C>(text)
        .take_while(|&it| is_space(it))
        .count() as u32;
    let start = text.skip::<C>(spaces);
    let parsed = match C::IS_WIDE {
        true => {
            let word = call
                .characters::<C>(start)
                .take_while(|it| (33..127).contains(it));
            parse(&Vec::from_iter(word.map(|it| it as u8)))
        }
        false => {
            let room = call.memory.readable(start.pointer);
            parse(call.memory.bytes(start.pointer.address(), room))
        }
    };
    let length = if parsed.length == 0 {
        0
    } else {
        spaces + parsed.length as u32
    };
    call.search::<C>(text, u64::from(length) + 1, |_| false)?;
    if stores_end {
        call.store_unless_null(call.pointer(1), 8, text.skip::<C>(length).pointer.0)?;
    }
    if parsed.is_out_of_range {
        call.set_errno(ERANGE);
    }
    Ok(parsed.value)
}

/// Whether it is negative, and the text after any sign.
fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

fn after<'a>(text: &'a [u8], word: &str) -> Option<&'a [u8]> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word.as_bytes()).then_some(rest)
}

fn digits(text: &[u8], base: u32) -> impl Iterator<Item = u32> {
    text.iter()
        .map_while(move |&it| char::from(it).to_digit(base))
}

pub(super) fn integer(text: &[u8], base: u32, is_signed: bool) -> Parsed<u64> {
    let (is_negative, rest) = sign(text);
    let hexadecimal = after(rest, "0x").filter(|rest| digits(rest, 16).next().is_some());
    let (rest, base) = match (base, hexadecimal) {
        (0 | 16, Some(rest)) => (rest, 16),
        (0, _) => (rest, if rest.starts_with(b"0") { 8 } else { 10 }),
        _ => (rest, base),
    };
    let (mut magnitude, mut count) = (0_i128, 0);
    for digit in digits(rest, base) {
        magnitude = (magnitude * i128::from(base) + i128::from(digit)).min(1 << 64);
        count += 1;
    }
    let exact = if is_negative { -magnitude } else { magnitude };
    let value = match is_signed {
        true => exact.clamp(i64::MIN.into(), i64::MAX.into()),
        false if magnitude > u64::MAX.into() => u64::MAX.into(),
        false => exact,
    };
    Parsed {
        value: value as u64,
        length: if count == 0 {
            0
        } else {
            text.len() - rest.len() + count
        },
        is_out_of_range: value != exact,
    }
}

pub(super) fn real<T: Real>(text: &[u8], direction: Round) -> Parsed<T> {
    let (is_negative, rest) = sign(text);
    let direction = if is_negative { -direction } else { direction };
    let (value, rest, status) = if let Some(rest) = after(rest, "inf") {
        (
            T::Soft::INFINITY,
            after(rest, "inity").unwrap_or(rest),
            Status::OK,
        )
    } else if let Some(rest) = after(rest, "nan") {
        let tag = after(rest, "(").map(|tag| {
            let in_tag = |it: &&u8| it.is_ascii_alphanumeric() || **it == b'_';
            &tag[tag.iter().take_while(in_tag).count()..]
        });
        (
            T::Soft::NAN,
            tag.and_then(|it| after(it, ")")).unwrap_or(rest),
            Status::OK,
        )
    } else if let Some((literal, length)) = literal(rest)
        && let Ok(parsed) = T::Soft::from_str_r(&literal, direction)
    {
        (parsed.value, &rest[length..], parsed.status)
    } else {
        (T::Soft::ZERO, text, Status::OK)
    };
    let length = text.len() - rest.len();
    Parsed {
        value: T::from_soft(if is_negative && length > 0 {
            -value
        } else {
            value
        }),
        length,
        is_out_of_range: status.intersects(Status::OVERFLOW | Status::UNDERFLOW),
    }
}

/// The longest start of a text that is a finite number, always with an exponent, and its length.
fn literal(text: &[u8]) -> Option<(String, usize)> {
    let mantissa = |start: usize, base| {
        let whole = digits(&text[start..], base).count();
        let fraction = after(&text[start + whole..], ".").map(|it| digits(it, base).count());
        (whole + fraction.unwrap_or(0) > 0).then(|| start + whole + fraction.map_or(0, |it| it + 1))
    };
    let (end, letter) = match after(text, "0x").and_then(|_| mantissa(2, 16)) {
        Some(end) => (end, "p"),
        None => (mantissa(0, 10)?, "e"),
    };
    let exponent = after(&text[end..], letter).map(|it| integer(it, 10, true));
    let exponent = exponent.filter(|it| it.length > 0);
    let (power, length) = exponent.map_or((0, 0), |it| (it.value as i64, it.length + 1));
    let (mantissa, power) = (
        str::from_utf8(&text[..end]).ok()?,
        power.clamp(-1 << 24, 1 << 24),
    );
    Some((format!("{mantissa}{letter}{power}"), end + length))
}
