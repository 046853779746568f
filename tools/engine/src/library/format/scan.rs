//! The family of `scanf`. It reads all its input first, and only then checks and stores what it has
//! really assigned, so a failed conversion leaves its variable unset.
//!
//! Like the GNU library, it looks only one character ahead. So it takes all of `1e`, and gives 1.

use atomc_contract::format::{self, Amount, Conversion, Family, Kind, conversions};
use rustc_apfloat::Float;

use super::format_at;
use crate::call::{Argument, Call, Outcome, Rest, Stop};
use crate::library::argument::Character;
use crate::library::character::{is_space, is_wide_space};
use crate::library::errno::{EBADF, EILSEQ, ERANGE, Errno, FAILED};
use crate::library::math::{Long, Real};
use crate::library::multibyte::{Decoded, decode, encode};
use crate::library::number::{self, Parsed};
use crate::library::stdio::{Reader, StreamId};
use crate::library::{Function, allocation};
use crate::runtime::reads::{Shortfall, Sight};

pub(super) fn find<C: Character, const HAS_LIST: bool>(source: &str) -> Option<Function> {
    Some(match source {
        "" => |call| from_stream::<C, HAS_LIST>(call, call.open_standard(StreamId::INPUT)?, 0),
        "f" => |call| from_stream::<C, HAS_LIST>(call, call.stream_at(0)?, 1),
        "s" => from_string::<C, HAS_LIST>,
        _ => return None,
    })
}

fn from_stream<C: Character, const HAS_LIST: bool>(
    call: &mut Call,
    id: StreamId,
    position: usize,
) -> Outcome {
    let (format, rest) = format_at::<C, HAS_LIST>(call, position)?;
    if !call.orient(id, C::IS_WIDE) {
        return Ok(FAILED);
    }
    if !call.reads(id) {
        return call.fail(EBADF, FAILED);
    }
    let mut reader = Reader::new(call, id);
    let scanned = scan(Source::Stream(&mut reader), &format)?;
    let sight = (!scanned.is_complete).then(|| reader.sight());
    let (result, assigns) = scanned.deliver(reader.call, &format, rest, sight, false)?;
    // A format that assigns nothing cannot tell whether it has failed.
    let has_failed = reader.had_ended || assigns && !reader.has_ended();
    reader.judge(!C::IS_WIDE && result as i64 <= 0 && has_failed, false)?;
    Ok(result)
}

fn from_string<C: Character, const HAS_LIST: bool>(call: &mut Call) -> Outcome {
    let text = call.text::<C>(0)?;
    let (format, rest) = format_at::<C, HAS_LIST>(call, 1)?;
    let scanned = scan(Source::Text(&text, call), &format)?;
    let has_text = scanned.result != FAILED && !text.is_empty();
    let sight = if has_text {
        Sight::Text(C::encode(&text).into())
    } else {
        Sight::End
    };
    Ok(scanned
        .deliver(call, &format, rest, Some(sight), scanned.result != FAILED)?
        .0)
}

/// For AtomC's built-in functions: the bits of what a format of one number reads.
pub(in crate::library) fn scan_number(reader: &mut Reader, format: &[u8]) -> Outcome<Option<u64>> {
    Ok(match scan(Source::Stream(reader), format)?.values[..] {
        [Value::Number(bits)] => Some(bits as u64),
        _ => None,
    })
}

enum Source<'a, 'b, 'c, C> {
    Stream(&'a mut Reader<'b, 'c>),
    /// What is left of a string.
    Text(&'a [C], &'a Call<'c>),
}

#[derive(Clone)]
enum Value {
    Number(u128),
    Bytes(Vec<u8>),
    Wide(Vec<u32>),
}

/// Why a scan goes no further.
enum Failure {
    End,
    Mismatch,
    Stop(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stop(stop)
    }
}

type Step<T = ()> = Result<T, Failure>;

#[derive(Default)]
struct Scanned {
    /// One for each of the first conversions that have an argument.
    values: Vec<Value>,
    result: u64,
    is_complete: bool,
    error: Option<Errno>,
}

struct Scanner<'a, 'b, 'c, C> {
    source: Source<'a, 'b, 'c, C>,
    /// How many more characters the conversion may take, and how many all have taken.
    width: usize,
    count: u64,
    scanned: Scanned,
}

fn scan<C: Character>(source: Source<C>, format: &[C]) -> Outcome<Scanned> {
    let scanned = Scanned::default();
    let mut scanner = Scanner {
        source,
        width: usize::MAX,
        count: 0,
        scanned,
    };
    match scanner.format(format) {
        Ok(()) => scanner.scanned.is_complete = true,
        Err(Failure::Stop(stop)) => return Err(stop),
        Err(Failure::End) if scanner.scanned.result == 0 => scanner.scanned.result = FAILED,
        Err(_) => {}
    }
    Ok(scanner.scanned)
}

impl<'c, C: Character> Scanner<'_, '_, 'c, C> {
    fn peek(&mut self) -> Step<Option<(u32, usize)>> {
        Ok(match &mut self.source {
            Source::Stream(reader) => reader.peek::<C>()?,
            Source::Text(text, _) => text.first().map(|&it| (it.into(), 1)),
        })
    }

    fn call(&self) -> &Call<'c> {
        match &self.source {
            Source::Stream(reader) => reader.call,
            Source::Text(_, call) => call,
        }
    }

    /// Takes the next character, if the width allows it and it is wanted.
    fn take_if(&mut self, is_wanted: impl FnOnce(u32) -> bool) -> Step<Option<u32>> {
        let next = if self.width > 0 { self.peek()? } else { None };
        let Some((character, size)) = next.filter(|it| is_wanted(it.0)) else {
            return Ok(None);
        };
        match &mut self.source {
            Source::Stream(reader) => reader.advance(size),
            Source::Text(text, _) => *text = &text[1..],
        }
        (self.width, self.count) = (self.width - 1, self.count + 1);
        Ok(Some(character))
    }

    /// Adds the next character to a number, if it is one of these in either case.
    fn accept(&mut self, number: &mut Vec<u8>, letters: &[u8]) -> Step<bool> {
        let taken =
            self.take_if(|it| it < 128 && letters.contains(&(it as u8).to_ascii_lowercase()))?;
        number.extend(taken.map(|it| it as u8));
        Ok(taken.is_some())
    }

    fn accept_digits(&mut self, number: &mut Vec<u8>, base: usize) -> Step<bool> {
        let start = number.len();
        while self.accept(number, &b"0123456789abcdef"[..base])? {}
        Ok(number.len() > start)
    }

    /// The first character that differs is lost.
    fn word(&mut self, number: &mut Vec<u8>, word: &[u8]) -> Step {
        for &letter in word {
            if !self.accept(number, &[letter])? {
                self.take_if(|_| true)?;
                return Err(Failure::Mismatch);
            }
        }
        Ok(())
    }

    fn space_test(&self) -> impl Fn(u32) -> bool + use<C> {
        let knows_unicode = C::IS_WIDE && self.call().is_utf8();
        move |it| is_space(it) || knows_unicode && char::from_u32(it).is_some_and(is_wide_space)
    }

    fn skip_spaces(&mut self) -> Step {
        let is_space = self.space_test();
        while self.take_if(&is_space)?.is_some() {}
        Ok(())
    }

    fn need_input(&mut self) -> Step {
        self.peek()?.map(drop).ok_or(Failure::End)
    }

    fn format(&mut self, format: &[C]) -> Step {
        let mut done = 0;
        for conversion in conversions(format, Family::Scan) {
            self.literal(&format[done..conversion.text.start])?;
            done = conversion.text.end;
            let value = self.convert(&conversion, format)?;
            self.width = usize::MAX;
            if conversion.argument.is_some() {
                self.scanned.values.push(value);
                self.scanned.result += u64::from(conversion.kind != Kind::Count);
            }
        }
        self.literal(&format[done..])
    }

    fn literal(&mut self, text: &[C]) -> Step {
        for wanted in text.iter().map(|&it| it.into()) {
            if is_space(wanted) {
                self.skip_spaces()?;
            } else {
                self.need_input()?;
                self.take_if(|it| it == wanted)?.ok_or(Failure::Mismatch)?;
            }
        }
        Ok(())
    }

    fn convert(&mut self, conversion: &Conversion, format: &[C]) -> Step<Value> {
        let (letter, size) = (conversion.letter, conversion.size());
        if !matches!(letter, b'[' | b'c' | b'C' | b'n' | 0) {
            self.skip_spaces()?;
        }
        self.width = match conversion.width {
            Some(Amount::Written(width @ 1..)) => width,
            _ if conversion.kind == Kind::Character => 1,
            _ => usize::MAX,
        };
        match conversion.kind {
            Kind::Count => return Ok(Value::Number(self.count.into())),
            Kind::Unknown => return Err(Failure::Mismatch),
            _ => self.need_input()?,
        }
        match (conversion.kind, size) {
            (Kind::Fixed, _) => self.literal(&[b'%'.into()]).map(|()| Value::Number(0)),
            (Kind::Float, 4) => self.float::<f32>(),
            (Kind::Float, 8) => self.float::<f64>(),
            (Kind::Float, _) => self.float::<Long>(),
            (Kind::Character, _) => self.text(size, |_| true),
            (Kind::String, _) if letter == b'[' => {
                let set = &format[conversion.length_start..conversion.text.end - 1];
                let set = Vec::from_iter(
                    set.iter()
                        .map(|&it| it.into())
                        .skip_while(|&it| it != u32::from(b'['))
                        .skip(1),
                );
                self.text(size, |it| is_in_set(&set, it))
            }
            (Kind::String, _) => {
                let is_space = self.space_test();
                self.text(size, |it| !is_space(it))
            }
            _ => self.integer(letter),
        }
    }

    fn integer(&mut self, letter: u8) -> Step<Value> {
        let mut number = Vec::new();
        if letter == b'p' && self.width >= 5 && self.accept(&mut number, b"(")? {
            return self.word(&mut number, b"nil)").map(|()| Value::Number(0));
        }
        let mut base = match letter {
            b'i' => 0,
            b'b' => 2,
            b'o' => 8,
            b'd' | b'u' => 10,
            _ => 16,
        };
        self.accept(&mut number, b"+-")?;
        let has_zero = self.accept(&mut number, b"0")?;
        if has_zero && matches!(base, 0 | 16) && self.accept(&mut Vec::new(), b"x")? {
            base = 16;
        } else if base == 0 {
            base = if has_zero { 8 } else { 10 };
        }
        self.accept_digits(&mut number, base)?;
        // Even after the full width, the GNU library looks on, and may notice the end.
        self.peek()?;
        let parsed = number::integer(&number, base as u32, matches!(letter, b'd' | b'i'));
        self.number(parsed, u128::from)
    }

    fn float<T: Real>(&mut self) -> Step<Value> {
        let mut number = Vec::new();
        self.accept(&mut number, b"+-")?;
        if self.accept(&mut number, b"n")? {
            self.word(&mut number, b"an")?;
        } else if self.accept(&mut number, b"i")? {
            self.word(&mut number, b"nf")?;
            if self.accept(&mut number, b"i")? {
                self.word(&mut number, b"nity")?;
            }
        } else {
            let has_zero = self.accept(&mut number, b"0")?;
            let is_hexadecimal = has_zero && self.width > 1 && self.accept(&mut number, b"x")?;
            let (base, exponent) = if is_hexadecimal {
                (16, b"p")
            } else {
                (10, b"e")
            };
            let mut has_digits =
                self.accept_digits(&mut number, base)? || has_zero && !is_hexadecimal;
            if self.accept(&mut number, b".")? {
                has_digits |= self.accept_digits(&mut number, base)?;
            } else if !has_digits {
                return Err(Failure::Mismatch);
            }
            if has_digits && self.accept(&mut number, exponent)? {
                self.accept(&mut number, b"+-")?;
                self.accept_digits(&mut number, 10)?;
            }
        }
        let parsed = number::real::<T>(&number, self.call().state.environment.direction());
        self.number(parsed, |it| it.soft().to_bits())
    }

    fn number<T>(&mut self, parsed: Parsed<T>, bits: fn(T) -> u128) -> Step<Value> {
        if parsed.is_out_of_range {
            self.scanned.error = Some(ERANGE);
        }
        let value = (parsed.length > 0).then(|| Value::Number(bits(parsed.value)));
        value.ok_or(Failure::Mismatch)
    }

    /// One or more characters, which are stored with this size each.
    fn text(&mut self, size: usize, is_wanted: impl Fn(u32) -> bool) -> Step<Value> {
        let (mut bytes, mut wide, is_utf8) = (Vec::new(), Vec::new(), self.call().is_utf8());
        let mut is_valid = true;
        while is_valid && let Some(character) = self.take_if(&is_wanted)? {
            match (C::IS_WIDE, size) {
                (true, 1) => {
                    is_valid = encode(character, is_utf8)
                        .map(|it| bytes.extend(it))
                        .is_some()
                }
                (true, _) => wide.push(character),
                (false, _) => bytes.push(character as u8),
            }
            if !C::IS_WIDE && size > 1 {
                match decode(&bytes, is_utf8) {
                    Decoded::Character(whole) => {
                        wide.push(whole);
                        bytes.clear();
                    }
                    // The width counts whole characters.
                    Decoded::Incomplete => self.width += 1,
                    Decoded::Invalid => is_valid = false,
                }
            }
        }
        match size {
            _ if !is_valid || size > 1 && !bytes.is_empty() => self.scanned.error = Some(EILSEQ),
            1 if !bytes.is_empty() => return Ok(Value::Bytes(bytes)),
            _ if !wide.is_empty() => return Ok(Value::Wide(wide)),
            _ => {}
        }
        Err(Failure::Mismatch)
    }
}

/// `set` is what stands between the brackets of `%[…]`.
fn is_in_set(set: &[u32], character: u32) -> bool {
    let negated = set.strip_prefix(&[b'^'.into()]);
    let members = negated.unwrap_or(set);
    let holds = |index: usize| match members.get(index.wrapping_sub(1)..=index + 1) {
        Some(&[low, dash, high]) if dash == u32::from(b'-') && low <= high => {
            (low..=high).contains(&character)
        }
        _ => members[index] == character,
    };
    (0..members.len()).any(holds) != negated.is_some()
}

impl Scanned {
    /// Stores the values, and notes for later reports what got none. Gives the result, and whether
    /// the format assigns anything. Of a string, a report shows all the format and all the text.
    fn deliver<C: Character>(
        &self,
        call: &mut Call,
        format: &[C],
        rest: Rest,
        sight: Option<Sight>,
        shows_all: bool,
    ) -> Outcome<(u64, bool)> {
        if let Some(error) = self.error {
            call.set_errno(error);
        }
        let (mut values, mut assigns) = (self.values.iter(), false);
        for conversion in conversions(format, Family::Scan) {
            let (Some(index), mut rest) = (conversion.argument, rest) else {
                continue;
            };
            (0..index).for_each(|_| _ = rest.word(call));
            let to = rest.pointer(call);
            assigns = true;
            if let Some(value) = values.next() {
                store(call, to, &conversion, value)?;
            } else if let Some(sight) = sight
                .clone()
                .filter(|_| conversion.kind != Kind::Count && !C::IS_WIDE)
            {
                let read = (self.result as i64).max(0) as usize;
                let (wanted, part) = format::failed_part(format, read);
                let part = if shows_all { format } else { &format[part] };
                let format = C::encode(part).trim_ascii_start().to_vec();
                let size = if conversion.reads_text() {
                    u32::MAX
                } else {
                    conversion.size() as u32
                };
                call.left_unset(
                    to.pointer,
                    size,
                    Shortfall {
                        read,
                        wanted,
                        format,
                        sight,
                    },
                );
            }
        }
        Ok((self.result, assigns))
    }
}

fn store(call: &mut Call, to: Argument, conversion: &Conversion, value: &Value) -> Outcome<()> {
    match (value, conversion.size()) {
        (Value::Bytes(text), _) => store_text(call, to, conversion, text),
        (Value::Wide(text), _) => store_text(call, to, conversion, text),
        (&Value::Number(bits), _) if conversion.kind == Kind::Pointer => {
            let pointer = call.memory.records.pointer_of_integer(bits as u64);
            call.store(to, 8, pointer.0)
        }
        // The rest of a `long double` is padding, which stays as it is.
        (Value::Number(bits), 16) => {
            call.memory.mark_set(call.writable(to, 16)?, 16);
            call.store_all(to, &bits.to_le_bytes()[..10])
        }
        (Value::Number(bits), size) => call.store_all(to, &bits.to_le_bytes()[..size]),
    }
}

fn store_text<C: Character>(
    call: &mut Call,
    to: Argument,
    conversion: &Conversion,
    text: &[C],
) -> Outcome<()> {
    match conversion.kind {
        _ if conversion.allocates => {
            let block = allocation::duplicate(call, text.to_vec());
            call.store(to, 8, block)
        }
        Kind::String => call.store_string(to, 0, text),
        _ => call.store_all(to, text),
    }
}
