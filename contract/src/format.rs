//! Reads a format of `printf` or `scanf` as the GNU C library does (C23 7.23.6).
//!
//! The warnings, lowering and the runtime all use this reader, so they agree on which argument
//! each conversion takes.
//!
//! ```text
//! printf:  % [N$] flags [width | *] [.precision | .*] [length] letter
//! scanf:   % [N$] [*] [width] [m] [length] letter
//! ```

use core::ops::Range;

/// Under their plain names, the GNU library has the `scanf` family of before C99, to which `%as`
/// is no number. Those of ISO C have this before their names.
pub const ISO_PREFIX: &str = "__isoc99_";

/// The largest `N` in `%N$d`, which C calls `NL_ARGMAX`.
const MOST_ARGUMENTS: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Print,
    Scan,
}

/// One `%…` of a format. Arguments are counted from 0, starting after the format.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conversion {
    /// Where it is in the format.
    pub text: Range<usize>,
    /// Where its flags start, after the `%` and any `N$`.
    pub flags_start: usize,
    /// Where its length modifier starts, or else its letter.
    pub length_start: usize,
    pub width: Option<Amount>,
    pub precision: Option<Amount>,
    /// Whether `scanf` allocates the string, as in `%ms`.
    pub allocates: bool,
    pub length: Length,
    /// 0 if the format ends too soon.
    pub letter: u8,
    pub kind: Kind,
    /// `None` for `%%`, and for `%*d` in `scanf`.
    pub argument: Option<usize>,
}

/// A width or a precision.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Amount {
    Written(usize),
    /// `*`, which takes an `int`.
    Argument(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// `hh`
    Char,
    /// `h`
    Short,
    Plain,
    /// `l`, `j`, `z` or `t`
    Long,
    /// `ll`, `q` or `L`. Before a floating-point letter, it means `long double`.
    LongLong,
}

/// What a conversion prints or reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Integer,
    Float,
    Character,
    /// `%s`, and `%[…]` in `scanf`.
    String,
    Pointer,
    /// `%n`, which stores the number of characters so far.
    Count,
    /// `%%`, and `%m` in `printf`.
    Fixed,
    Unknown,
}

/// The family of a function whose format is followed by its arguments, and which argument
/// the format is.
pub fn of_function(name: &str) -> Option<(Family, usize)> {
    Some(match name {
        "printf" => (Family::Print, 0),
        "fprintf" | "sprintf" | "dprintf" | "asprintf" => (Family::Print, 1),
        "snprintf" => (Family::Print, 2),
        "scanf" => (Family::Scan, 0),
        "fscanf" | "sscanf" => (Family::Scan, 1),
        _ => return None,
    })
}

/// The conversions in the bytes or wide characters of a format, which ends at its first 0.
#[inline]
pub fn conversions<C: Copy + Into<u32>>(
    format: &[C],
    family: Family,
) -> impl Iterator<Item = Conversion> {
    let mut reader = Reader {
        format,
        family,
        at: 0,
        next_argument: 0,
    };
    core::iter::from_fn(move || {
        reader.skip(|character| character != b'%');
        (reader.peek() == b'%').then(|| reader.conversion())
    })
}

/// For a `scanf` that has read so many items: how many it wanted, and the part of its format that
/// ends with the first conversion that failed.
pub fn failed_part<C: Copy + Into<u32>>(format: &[C], read: usize) -> (usize, Range<usize>) {
    let (mut wanted, mut part) = (0, 0..0);
    for conversion in conversions(format, Family::Scan) {
        if conversion.argument.is_some() && conversion.kind != Kind::Count {
            if wanted <= read {
                part = part.end..conversion.text.end;
            }
            wanted += 1;
        }
    }
    (wanted, part)
}

impl Conversion {
    /// Whether `scanf` reads a string for it. A single character is read like a number.
    pub fn reads_text(&self) -> bool {
        let is_long = matches!(self.width, Some(Amount::Written(2..))) || self.allocates;
        self.kind == Kind::String || self.kind == Kind::Character && is_long
    }

    /// The arguments that give its width and its precision.
    pub fn stars(&self) -> impl Iterator<Item = usize> + use<> {
        let amounts = [self.width, self.precision].into_iter();
        amounts.filter_map(|amount| match amount? {
            Amount::Argument(index) => Some(index),
            Amount::Written(_) => None,
        })
    }

    /// The size of what `scanf` stores for it: the number, or each character.
    #[inline]
    pub fn size(&self) -> usize {
        let is_wide = matches!(self.length, Length::Long | Length::LongLong)
            || matches!(self.letter, b'C' | b'S');
        match (self.kind, self.length) {
            (Kind::Character | Kind::String, _) if is_wide => 4,
            (Kind::Character | Kind::String, _) => 1,
            (Kind::Float, Length::LongLong) => 16,
            (Kind::Pointer, _) | (_, Length::Long | Length::LongLong) => 8,
            (Kind::Float, _) | (_, Length::Plain) => 4,
            (_, Length::Short) => 2,
            (_, Length::Char) => 1,
        }
    }
}

struct Reader<'a, C> {
    format: &'a [C],
    family: Family,
    at: usize,
    /// For the next conversion that has no `N$`.
    next_argument: usize,
}

impl<C: Copy + Into<u32>> Reader<'_, C> {
    #[inline(always)]
    fn conversion(&mut self) -> Conversion {
        let start = self.at;
        self.at += 1;
        let mut conversion = Conversion {
            text: start..start,
            flags_start: self.at,
            length_start: self.at,
            width: None,
            precision: None,
            allocates: false,
            length: Length::Plain,
            letter: 0,
            kind: Kind::Unknown,
            argument: None,
        };
        // Most conversions are as short as `%d`, and a running program reads many.
        let (numbered, is_dropped) = match self.peek() {
            b'c'..=b'g' | b's' | b'u' | b'x' => (None, false),
            _ => self.modifiers(&mut conversion),
        };
        conversion.letter = self.next();
        conversion.kind = self.kind(conversion.letter);
        conversion.text.end = self.at;
        if !is_dropped && !matches!(conversion.kind, Kind::Fixed | Kind::Unknown) {
            conversion.argument = Some(self.argument(numbered));
        }
        conversion
    }

    /// Reads what stands before the letter. Gives the `N$`, and whether `scanf` drops the result.
    fn modifiers(&mut self, conversion: &mut Conversion) -> (Option<usize>, bool) {
        let (is_scan, numbered) = (self.family == Family::Scan, self.numbered_argument());
        conversion.flags_start = self.at;
        let mut is_dropped = false;
        self.skip(|flag| {
            is_dropped |= is_scan && flag == b'*';
            match flag {
                b'\'' | b'I' => true,
                b'*' => is_scan,
                b'-' | b'+' | b' ' | b'#' | b'0' => !is_scan,
                _ => false,
            }
        });
        conversion.width = self.amount();
        conversion.precision =
            (!is_scan && self.eat(b'.')).then(|| self.amount().unwrap_or(Amount::Written(0)));
        conversion.allocates = is_scan && self.eat(b'm');
        (conversion.length_start, conversion.length) = (self.at, self.length());
        (numbered, is_dropped)
    }

    fn amount(&mut self) -> Option<Amount> {
        if self.family == Family::Print && self.eat(b'*') {
            let numbered = self.numbered_argument();
            return Some(Amount::Argument(self.argument(numbered)));
        }
        self.number().map(Amount::Written)
    }

    fn length(&mut self) -> Length {
        let length = match self.peek() {
            b'h' => Length::Short,
            b'l' | b'j' | b'z' | b't' => Length::Long,
            b'Z' if self.family == Family::Print => Length::Long,
            b'L' | b'q' => Length::LongLong,
            _ => return Length::Plain,
        };
        match self.next() {
            b'h' if self.eat(b'h') => Length::Char,
            b'l' if self.eat(b'l') => Length::LongLong,
            _ => length,
        }
    }

    #[inline(always)]
    fn kind(&mut self, letter: u8) -> Kind {
        match (letter, self.family) {
            (b'd' | b'i' | b'u' | b'o' | b'x' | b'X' | b'b', _) | (b'B', Family::Print) => {
                Kind::Integer
            }
            (b'f' | b'F' | b'e' | b'E' | b'g' | b'G' | b'a' | b'A', _) => Kind::Float,
            (b'c' | b'C', _) => Kind::Character,
            (b's' | b'S', _) => Kind::String,
            (b'[', Family::Scan) => self.set(),
            (b'p', _) => Kind::Pointer,
            (b'n', _) => Kind::Count,
            (b'%', _) | (b'm', Family::Print) => Kind::Fixed,
            _ => Kind::Unknown,
        }
    }

    /// The rest of `%[…]`. A `]` that comes first is a member of the set.
    fn set(&mut self) -> Kind {
        self.eat(b'^');
        self.next();
        self.skip(|member| member != b']');
        match self.eat(b']') {
            true => Kind::String,
            false => Kind::Unknown,
        }
    }

    fn argument(&mut self, numbered: Option<usize>) -> usize {
        numbered.unwrap_or_else(|| {
            self.next_argument += 1;
            self.next_argument - 1
        })
    }

    /// Reads `N$`, if that comes next.
    fn numbered_argument(&mut self) -> Option<usize> {
        let start = self.at;
        match self.number() {
            Some(number @ 1..=MOST_ARGUMENTS) if self.eat(b'$') => Some(number - 1),
            _ => {
                self.at = start;
                None
            }
        }
    }

    fn number(&mut self) -> Option<usize> {
        let mut number = None;
        while self.peek().is_ascii_digit() {
            let tens = number.unwrap_or(0usize).saturating_mul(10);
            number = Some(tens.saturating_add((self.next() - b'0').into()));
        }
        number
    }

    fn skip(&mut self, mut holds: impl FnMut(u8) -> bool) {
        while self.peek() != 0 && holds(self.peek()) {
            self.at += 1;
        }
    }

    fn eat(&mut self, wanted: u8) -> bool {
        let is_there = self.peek() == wanted;
        if is_there {
            self.at += 1;
        }
        is_there
    }

    fn next(&mut self) -> u8 {
        let character = self.peek();
        if character != 0 {
            self.at += 1;
        }
        character
    }

    /// 0 at the end, and 255 for any wide character above that.
    fn peek(&self) -> u8 {
        let character = self.format.get(self.at);
        character.map_or(0, |&character| character.into().min(255) as u8)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(format: &str, family: Family, expected: &[(&str, Kind, Option<usize>)]) {
        let found = conversions(format.as_bytes(), family);
        let found = found.map(|it| (&format[it.text], it.kind, it.argument));
        assert!(found.eq(expected.iter().copied()), "{format}");
    }

    #[test]
    fn stars_take_arguments_before_their_conversion() {
        let expected = [
            ("%-*.*qd", Kind::Integer, Some(2)),
            ("%%", Kind::Fixed, None),
            ("%y", Kind::Unknown, None),
            ("%#b", Kind::Integer, Some(3)),
            ("%", Kind::Unknown, None),
        ];
        check("%-*.*qd%% %y %#b %\0%d", Family::Print, &expected);
    }

    #[test]
    fn arguments_can_be_numbered() {
        let expected = [
            ("%3$*1$s", Kind::String, Some(2)),
            ("%2$Lf", Kind::Float, Some(1)),
        ];
        check("%3$*1$s %2$Lf", Family::Print, &expected);
    }

    #[test]
    fn a_set_ends_at_its_second_bracket() {
        let expected = [
            ("%*[^]%d]", Kind::String, None),
            ("%5mls", Kind::String, Some(0)),
            ("%.", Kind::Unknown, None),
            ("%[a", Kind::Unknown, None),
        ];
        check("%*[^]%d] %5mls %.2f %[a", Family::Scan, &expected);
    }
}
