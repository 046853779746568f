//! What a number is worth (C11 6.4.4.1 and 6.4.4.2).
//!
//! Every number is first taken apart by C's rules. An edition then refuses the forms that it
//! lacks, by name.

use super::{Integer, Literal, Read, Reader, Real, RealSuffix};
use crate::{Dialect, errors};

/// `0x1f.8p+3L` is the base 16, then `1f`, `8`, `+3` and `L`.
struct Parts<'a> {
    base: u32,
    whole: &'a str,
    fraction: Option<&'a str>,
    exponent: Option<&'a str>,
    suffix: &'a str,
}

impl<'a> Parts<'a> {
    fn of(text: &'a str) -> Parts<'a> {
        let (base, digits) = match text.as_bytes() {
            [b'0', b'x' | b'X', ..] => (16, &text[2..]),
            [b'0', b'b' | b'B', ..] => (2, &text[2..]),
            _ => (10, text),
        };
        let (whole, mut rest) = split_digits(digits, base.max(10));
        let fraction = rest.strip_prefix('.').map(|after| {
            let fraction;
            (fraction, rest) = split_digits(after, base.max(10));
            fraction
        });
        let letters = if base == 16 { ['p', 'P'] } else { ['e', 'E'] };
        let exponent = rest.strip_prefix(letters).map(|after| {
            rest = split_digits(after.strip_prefix(['+', '-']).unwrap_or(after), 10).1;
            &after[..after.len() - rest.len()]
        });
        Parts {
            base,
            whole,
            fraction,
            exponent,
            suffix: rest,
        }
    }

    fn is_real(&self) -> bool {
        self.fraction.is_some() || self.exponent.is_some()
    }
}

fn split_digits(text: &str, base: u32) -> (&str, &str) {
    let end = text.find(|digit: char| !digit.is_digit(base));
    text.split_at(end.unwrap_or(text.len()))
}

/// How much of `text` an edition's own rules take as one number.
pub(crate) fn edition_number_length(text: &[u8], dialect: Dialect) -> usize {
    let parts = Parts::of(str::from_utf8(text).unwrap_or_default());
    match parts.base {
        10 if parts.whole.is_empty() => 0,
        10 => text.len() - parts.suffix.len(),
        16 if dialect.lexicon().has_octal_and_hexadecimal && text[1] == b'x' => {
            2 + parts.whole.len()
        }
        _ => 1,
    }
}

impl Reader<'_> {
    pub(super) fn number(&mut self) -> Read<Literal> {
        let mut text = String::from_utf8_lossy(self.spelling);
        if self.spelling.contains(&b'\'') {
            text = text.replace('\'', "").into();
        }
        let parts = Parts::of(&text);
        if parts.whole.is_empty() && parts.fraction.is_none_or(str::is_empty) {
            return Err(errors::no_digit_after_prefix(&text, self.span).into());
        }
        if let Some("" | "+" | "-") = parts.exponent {
            return Err(errors::no_digit_in_exponent(&text, self.span).into());
        }
        let literal = match parts.is_real() {
            true => Literal::Real(self.real(&text, &parts)?),
            false => Literal::Integer(self.integer(&text, &parts)?),
        };
        self.check_dialect(&text, &parts, &literal)?;
        Ok(literal)
    }

    fn integer(&self, text: &str, parts: &Parts) -> Read<Integer> {
        let is_octal =
            parts.whole.starts_with('0') && self.dialect.lexicon().has_octal_and_hexadecimal;
        let base = if parts.base == 10 && is_octal {
            8
        } else {
            parts.base
        };
        let sized =
            (parts.suffix.strip_prefix(['u', 'U'])).or(parts.suffix.strip_suffix(['u', 'U']));
        let longs = match sized.unwrap_or(parts.suffix) {
            "" => 0,
            "l" | "L" => 1,
            "ll" | "LL" => 2,
            _ => return Err(self.bad_suffix(text, parts)),
        };
        if let Some(digit) = parts.whole.chars().find(|digit| !digit.is_digit(base)) {
            return Err(errors::bad_digit(text, digit, base, self.span).into());
        }
        let lexicon = self.dialect.lexicon();
        let most = match base {
            10 if lexicon.is_strict && sized.is_none() => i64::MAX as u64,
            _ if lexicon.has_all_numbers => u64::MAX,
            // One above the largest `int`, so that the smallest can be written.
            10 => 1 << 31,
            _ => u32::MAX.into(),
        };
        match u64::from_str_radix(parts.whole, base) {
            Ok(value) if value <= most => Ok(Integer {
                value,
                decimal: base == 10 || parts.whole == "0" && parts.base == 10,
                unsigned: sized.is_some(),
                longs,
            }),
            _ => Err(errors::integer_too_large(self.dialect, self.span).into()),
        }
    }

    fn real(&mut self, text: &str, parts: &Parts) -> Read<Real> {
        let suffix = match parts.suffix {
            "" => RealSuffix::None,
            "f" | "F" => RealSuffix::Float,
            "l" | "L" => RealSuffix::Long,
            _ => return Err(self.bad_suffix(text, parts)),
        };
        let digits = &text[..text.len() - parts.suffix.len()];
        let value = match (parts.base, suffix) {
            (16, RealSuffix::Float) => hexadecimal_real(parts).map(|it| f64::from(it as f32)),
            (16, _) => hexadecimal_real(parts),
            // Rounding to `double` first could round twice.
            (_, RealSuffix::Float) => digits.parse::<f32>().ok().map(f64::from),
            _ => digits.parse().ok(),
        };
        let value = value.ok_or_else(|| errors::malformed_number(text, self.span))?;
        if value.is_infinite() && suffix != RealSuffix::Long {
            self.warnings.push(errors::real_too_large(text, self.span));
        }
        Ok(Real { value, suffix })
    }

    fn bad_suffix(&self, text: &str, parts: &Parts) -> Box<atomc_diagnostics::Diagnostic> {
        let start = text.len() - parts.suffix.len();
        Box::new(match parts.suffix.contains(['.', '+', '-']) {
            true => errors::malformed_number(text, self.span),
            false => errors::letters_after_number(text, start, self.part(start, text.len())),
        })
    }

    fn check_dialect(&self, text: &str, parts: &Parts, literal: &Literal) -> Read<()> {
        let (dialect, span) = (self.dialect, self.span);
        let lacking = match parts.base {
            2 if !self.has_c23 => "binary numbers",
            _ if !self.has_c23 && self.spelling.contains(&b'\'') => "digit separators",
            _ if dialect.lexicon().has_all_numbers => return Ok(()),
            16 if !dialect.lexicon().has_octal_and_hexadecimal => "hexadecimal numbers",
            16 if parts.is_real() => "hexadecimal reals",
            16 if text.starts_with("0X") => "prefix `0X`",
            _ if parts.fraction == Some("") => {
                let after_point = parts.whole.len() + 1;
                let place = self.part(after_point, after_point);
                return Err(errors::no_digit_after_point(text, span, place).into());
            }
            _ if parts.whole.is_empty() => "numbers that start with a point",
            _ if !parts.suffix.is_empty() => "suffixes on numbers",
            _ => return Ok(()),
        };
        let plain = match literal {
            Literal::Integer(integer) => integer.value.to_string(),
            Literal::Real(real) => format!("{:?}", real.value),
            Literal::Character(_) | Literal::String(_) => String::new(),
        };
        Err(errors::number_not_in_dialect(dialect, lacking, span, &plain).into())
    }
}

/// The digits are exact in binary, so only the final scaling can round.
fn hexadecimal_real(parts: &Parts) -> Option<f64> {
    let fraction = parts.fraction.unwrap_or("");
    let written = parts.exponent?.parse::<f64>().ok()?;
    let mut exponent = written.clamp(-1e9, 1e9) as i64 - 4 * fraction.len() as i64;
    let mut mantissa = 0_u64;
    for digit in parts.whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits beyond the precision matter only to break a tie.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    // In two steps, since one power of two may be out of range though the result is not.
    let exponent = exponent.clamp(-2000, 2000) as i32;
    Some(mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2))
}
