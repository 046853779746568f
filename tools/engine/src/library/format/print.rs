//! The family of `printf`. All the text is made first, so a call that faults prints nothing.

use std::iter::repeat_n;

use atomc_contract::format::{Amount, Conversion, Family, Kind, conversions};

use super::float::Binary;
use super::format_at;
use crate::call::{Argument, Call, Outcome, Rest};
use crate::library::argument::{Character, WHOLE};
use crate::library::errno::{EILSEQ, EINVAL, ENOMEM, EOVERFLOW, Errno, FAILED};
use crate::library::stdio::{StreamId, write_descriptor};
use crate::library::{Function, allocation, multibyte};
use crate::memory::Pointer;

/// A call fails if its widths and precisions ask for more characters than these.
const LONGEST_TEXT: usize = 1 << 28;

pub(super) fn find<C: Character, const HAS_LIST: bool>(target: &str) -> Option<Function> {
    Some(match target {
        "" => |call| to_stream::<C, HAS_LIST>(call, call.open_standard(StreamId::OUTPUT)?, 0),
        "f" => |call| to_stream::<C, HAS_LIST>(call, call.stream_at(0)?, 1),
        "s" => |call| {
            let (text, result) = print::<u8, HAS_LIST>(call, 1)?;
            call.store_string(call.pointer(0), 0, &text)
                .map(|()| result)
        },
        "sn" => to_buffer::<C, HAS_LIST>,
        "as" => |call| {
            let (text, result) = print::<u8, HAS_LIST>(call, 1)?;
            let block = allocation::duplicate(call, text);
            call.store(call.pointer(0), 8, block).map(|()| result)
        },
        "d" => |call| {
            let (text, _) = print::<u8, HAS_LIST>(call, 1)?;
            write_descriptor(call, &text)
        },
        _ => return None,
    })
}

fn to_stream<C: Character, const HAS_LIST: bool>(
    call: &mut Call,
    id: StreamId,
    position: usize,
) -> Outcome {
    let (text, result) = print::<C, HAS_LIST>(call, position)?;
    call.write(id, &text, result)
}

fn to_buffer<C: Character, const HAS_LIST: bool>(call: &mut Call) -> Outcome {
    let (count, (mut text, result)) = (call.word(1), print::<C, HAS_LIST>(call, 2)?);
    let fits = (text.len() as u64) < count;
    if !fits {
        text.truncate(count.saturating_sub(1) as usize);
    }
    // A wide text that is cut gets no end, unless nothing of it fits.
    text.extend((fits || !C::IS_WIDE || text.is_empty()).then_some(C::from(0)));
    call.fill_buffer(call.pointer(0), count, &text)?;
    Ok(if C::IS_WIDE && !fits { FAILED } else { result })
}

/// The text, and its length or else -1.
fn print<C: Character, const HAS_LIST: bool>(
    call: &mut Call,
    position: usize,
) -> Outcome<(Vec<C>, u64)> {
    let (format, rest) = format_at::<C, HAS_LIST>(call, position)?;
    let all = Vec::from_iter(conversions(&format, Family::Print));
    let mut printer = Printer {
        first_position: { rest }.pointer(call).position,
        arguments: arguments(call, &all, rest),
        text: Vec::with_capacity(format.len() + 32),
        call,
    };
    let mut copied = 0;
    for conversion in &all {
        printer.text.extend(&format[copied..conversion.text.start]);
        copied = conversion.text.end;
        if let Err(error) = printer.convert(conversion, &format)? {
            return Ok((printer.text, call.fail(error, FAILED)?));
        }
    }
    printer.text.extend(&format[copied..]);
    let length = printer.text.len() as u64;
    Ok((printer.text, length))
}

/// With `%2$d` a format may take its arguments in any order, so all are fetched at the start.
fn arguments(call: &Call, conversions: &[Conversion], mut rest: Rest) -> Vec<u128> {
    let mut values = Vec::new();
    for conversion in conversions {
        for index in conversion.stars().chain(conversion.argument) {
            values.resize(values.len().max(index + 1), 0);
        }
        if let (Some(index), Kind::Float) = (conversion.argument, conversion.kind) {
            values[index] = conversion.size() as u128;
        }
    }
    for value in &mut values {
        *value = match *value {
            16 => u128::from_le_bytes(rest.long_double(call)),
            _ => rest.word(call).into(),
        };
    }
    values
}

struct Printer<'a, 'b, C> {
    call: &'a mut Call<'b>,
    arguments: Vec<u128>,
    first_position: u32,
    text: Vec<C>,
}

/// The flags, the width and the precision of a conversion.
#[derive(Clone, Copy, Default)]
struct Layout {
    is_left: bool,
    has_zeros: bool,
    is_alternative: bool,
    /// What stands before a number that is not negative.
    sign: &'static str,
    width: usize,
    precision: Option<usize>,
}

impl<C: Character> Printer<'_, '_, C> {
    fn layout(&self, conversion: &Conversion, format: &[C]) -> Layout {
        let mut layout = Layout::default();
        for &flag in &format[conversion.flags_start..conversion.length_start] {
            match flag.into() as u8 {
                b'-' => layout.is_left = true,
                b'0' => layout.has_zeros = true,
                b'#' => layout.is_alternative = true,
                b'+' => layout.sign = "+",
                b' ' => layout.sign = layout.sign.max(" "),
                b'\'' | b'I' => {}
                _ => break,
            }
        }
        let value = |amount| match amount {
            Amount::Written(number) => number.min(u32::MAX as usize) as i64,
            Amount::Argument(index) => (self.arguments[index] as i32).into(),
        };
        let width = conversion.width.map_or(0, value);
        layout.is_left |= width < 0;
        layout.width = width.unsigned_abs() as usize;
        layout.precision = conversion
            .precision
            .and_then(|it| value(it).try_into().ok());
        layout
    }

    fn convert(&mut self, conversion: &Conversion, format: &[C]) -> Outcome<Result<(), Errno>> {
        let (layout, size) = (self.layout(conversion, format), conversion.size());
        let digits = layout.precision.filter(|_| conversion.kind != Kind::String);
        match layout.width.max(digits.unwrap_or(0)) {
            amount if amount > i32::MAX as usize => return Ok(Err(EOVERFLOW)),
            amount if self.text.len() + amount > LONGEST_TEXT => return Ok(Err(ENOMEM)),
            _ => {}
        }
        let index = conversion.argument.unwrap_or(0);
        let value = self.arguments.get(index).copied().unwrap_or(0);
        let (pointer, position) = (Pointer(value as u64), self.first_position + index as u32);
        let argument = Argument { pointer, position };
        let limit = layout.precision.map_or(WHOLE, |it| it as u64);
        match (conversion.kind, conversion.letter) {
            (Kind::Integer, letter) => self.integer(layout, letter, value as u64, size),
            (Kind::Float, letter) if size == 16 => {
                self.float(layout, letter, Binary::of_long_double(value))
            }
            (Kind::Float, letter) => self.float(layout, letter, Binary::of_double(value as u64)),
            (Kind::Pointer, _) => match self.call.memory.records.integer_of_pointer(pointer) {
                0 => return Ok(self.narrow(layout, b"(nil)")),
                address => self.integer(
                    Layout {
                        is_alternative: true,
                        ..layout
                    },
                    b'p',
                    address,
                    8,
                ),
            },
            (Kind::Character, _) if size == 1 => return Ok(self.narrow(layout, &[value as u8])),
            (Kind::Character, _) => return Ok(self.wide(layout, &[value as u32])),
            (Kind::String, _) if size == 1 => return self.narrow_string(layout, argument, limit),
            (Kind::String, _) => return self.wide_string(layout, argument, limit),
            (Kind::Count, _) => self
                .call
                .store(argument, size as u32, self.text.len() as u64)?,
            (Kind::Fixed, b'%') => self.text.push(b'%'.into()),
            (Kind::Fixed, _) => {
                let mut text = self.call.errno().text();
                text.truncate(layout.precision.unwrap_or(usize::MAX));
                return Ok(self.narrow(layout, text.as_bytes()));
            }
            (Kind::Unknown, 0) => return Ok(Err(EINVAL)),
            (Kind::Unknown, _) => {
                self.text
                    .extend(&format[conversion.text.start..conversion.length_start]);
                self.text.push(format[conversion.text.end - 1]);
            }
        }
        Ok(Ok(()))
    }

    /// Adds `length` characters in a field of the layout's width.
    fn field(&mut self, layout: Layout, length: usize, characters: impl Iterator<Item = C>) {
        let spaces = layout.width.saturating_sub(length);
        let (before, after) = if layout.is_left {
            (0, spaces)
        } else {
            (spaces, 0)
        };
        self.text.extend(repeat_n(C::from(b' '), before));
        self.text.extend(characters);
        self.text.extend(repeat_n(C::from(b' '), after));
    }

    fn number(
        &mut self,
        layout: Layout,
        letter: u8,
        start: [&str; 2],
        mut zeros: usize,
        digits: &[u8],
    ) {
        let length = start[0].len() + start[1].len() + digits.len();
        if layout.has_zeros && !layout.is_left {
            zeros = zeros.max(layout.width.saturating_sub(length));
        }
        let start = start[0].bytes().chain(start[1].bytes());
        let all = start
            .chain(repeat_n(b'0', zeros))
            .chain(digits.iter().copied());
        let in_case = |it: u8| {
            if letter.is_ascii_uppercase() {
                it.to_ascii_uppercase()
            } else {
                it
            }
        };
        self.field(layout, length + zeros, all.map(|it| in_case(it).into()));
    }

    fn integer(&mut self, mut layout: Layout, letter: u8, bits: u64, size: usize) {
        let spare = 64 - 8 * size;
        let (sign, magnitude) = match (letter, (bits << spare) as i64 >> spare) {
            (b'd' | b'i', number) => (
                if number < 0 { "-" } else { layout.sign },
                number.unsigned_abs(),
            ),
            (b'p', _) => (layout.sign, bits),
            _ => ("", bits << spare >> spare),
        };
        let (prefix, digits) = match letter.to_ascii_lowercase() {
            _ if magnitude == 0 => ("", String::new()),
            b'x' | b'p' => ("0x", format!("{magnitude:x}")),
            b'b' => ("0b", format!("{magnitude:b}")),
            b'o' => ("", format!("{magnitude:o}")),
            _ => ("", magnitude.to_string()),
        };
        let zeros = layout.precision.unwrap_or(1).saturating_sub(digits.len());
        let zeros = zeros.max((layout.is_alternative && letter == b'o').into());
        let prefix = if layout.is_alternative { prefix } else { "" };
        layout.has_zeros &= layout.precision.is_none();
        self.number(layout, letter, [sign, prefix], zeros, digits.as_bytes());
    }

    fn float(&mut self, mut layout: Layout, letter: u8, number: Binary) {
        let (style, is_finite) = (letter.to_ascii_lowercase(), number.name.is_none());
        let number = number.rounding(self.call.state.environment.direction());
        let digits = number.text(style, layout.precision, layout.is_alternative);
        let sign = if number.is_negative { "-" } else { layout.sign };
        let prefix = if style == b'a' && is_finite { "0x" } else { "" };
        layout.has_zeros &= is_finite;
        self.number(layout, letter, [sign, prefix], 0, &digits);
    }

    fn narrow(&mut self, layout: Layout, text: &[u8]) -> Result<(), Errno> {
        if C::IS_WIDE {
            let wide = Vec::from_iter(multibyte::characters(text, self.call.is_utf8()));
            if wide.iter().map(|it| it.len_utf8()).sum::<usize>() < text.len() {
                return Err(EILSEQ);
            }
            self.field(
                layout,
                wide.len(),
                wide.into_iter().map(|it| C::of(it.into())),
            );
        } else {
            self.field(layout, text.len(), text.iter().map(|&it| it.into()));
        }
        Ok(())
    }

    fn wide(&mut self, layout: Layout, text: &[u32]) -> Result<(), Errno> {
        if C::IS_WIDE {
            self.field(layout, text.len(), text.iter().map(|&it| C::of(it)));
            return Ok(());
        }
        let pieces = text
            .iter()
            .map(|&it| multibyte::encode(it, self.call.is_utf8()));
        let bytes = pieces.collect::<Option<Vec<_>>>().ok_or(EILSEQ)?.concat();
        self.narrow(layout, &bytes)
    }

    /// The precision counts the characters that are printed, whichever kind the string has.
    fn narrow_string(
        &mut self,
        layout: Layout,
        text: Argument,
        limit: u64,
    ) -> Outcome<Result<(), Errno>> {
        let mut length = self.call.length::<u8>(text, limit)?;
        if C::IS_WIDE {
            let mut started = 0;
            let is_within = |&byte: &u32| {
                started += u64::from(byte & 0xc0 != 0x80);
                byte != 0 && started <= limit
            };
            length = self
                .call
                .characters::<u8>(text)
                .take_while(is_within)
                .count() as u32;
        }
        let bytes = self
            .call
            .memory
            .bytes(text.pointer.address(), length)
            .to_vec();
        Ok(self.narrow(layout, &bytes))
    }

    fn wide_string(
        &mut self,
        layout: Layout,
        text: Argument,
        limit: u64,
    ) -> Outcome<Result<(), Errno>> {
        let (mut wide, mut printed) = (Vec::new(), 0);
        while printed < limit {
            let [character] = self
                .call
                .text_at::<u32>(text.skip::<u32>(wide.len() as u32), 1)?[..]
            else {
                break;
            };
            let size = char::from_u32(character).filter(|_| !C::IS_WIDE && self.call.is_utf8());
            printed += size.map_or(1, char::len_utf8) as u64;
            wide.extend((printed <= limit).then_some(character));
        }
        Ok(self.wide(layout, &wide))
    }
}
