//! The digits of `%f`, `%e`, `%g` and `%a`.
//!
//! Every binary fraction ends in decimal too. So all of a number's digits are worked out exactly,
//! and are then rounded in the current direction, as the GNU library does.

use std::iter::repeat_n;

use rustc_apfloat::Round;

/// A `double` or a `long double`.
#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub is_negative: bool,
    /// `inf` or `nan`, or else `None`.
    pub name: Option<&'static str>,
    /// The number is `mantissa × 2^exponent`.
    mantissa: u64,
    exponent: i32,
    /// How many hexadecimal digits of the mantissa `%a` puts after the point.
    places: usize,
    /// The direction in which its magnitude is rounded.
    round: Round,
}

impl Binary {
    pub fn of_double(bits: u64) -> Binary {
        let (field, fraction) = ((bits >> 52 & 0x7ff) as i32, bits % (1 << 52));
        Binary {
            is_negative: bits >> 63 == 1,
            name: (field == 0x7ff).then_some(if fraction == 0 { "inf" } else { "nan" }),
            mantissa: fraction | u64::from(field > 0) << 52,
            exponent: field.max(1) - 1075,
            places: 13,
            round: Round::NearestTiesToEven,
        }
    }

    pub fn of_long_double(bits: u128) -> Binary {
        let (field, mantissa) = ((bits >> 64 & 0x7fff) as i32, bits as u64);
        Binary {
            is_negative: bits >> 79 & 1 == 1,
            name: (field == 0x7fff).then_some(if mantissa == 1 << 63 { "inf" } else { "nan" }),
            mantissa,
            exponent: field.max(1) - 16446,
            places: 15,
            round: Round::NearestTiesToEven,
        }
    }

    pub fn rounding(self, direction: Round) -> Binary {
        let round = if self.is_negative {
            -direction
        } else {
            direction
        };
        Binary { round, ..self }
    }

    /// Without a sign or `0x`, and in lower case. With `#`, the point and final zeros are kept.
    pub fn text(self, letter: u8, precision: Option<usize>, keeps_all: bool) -> Vec<u8> {
        match (self.name, letter) {
            (Some(name), _) => name.into(),
            (_, b'a') => self.hexadecimal(precision, keeps_all),
            (_, b'f') => self.decimal().fixed(precision.unwrap_or(6), keeps_all),
            (_, b'e') => self.decimal().scientific(precision.unwrap_or(6), keeps_all),
            _ => self
                .decimal()
                .general(precision.unwrap_or(6).max(1), keeps_all),
        }
    }

    fn hexadecimal(self, precision: Option<usize>, keeps_point: bool) -> Vec<u8> {
        let needed = self
            .places
            .saturating_sub(self.mantissa.trailing_zeros() as usize / 4);
        let precision = precision.unwrap_or(needed);
        let places = precision.min(self.places);
        let (mantissa, unit) = (u128::from(self.mantissa), 1 << (4 * (self.places - places)));
        let (mut kept, dropped) = (mantissa / unit, mantissa % unit);
        kept += u128::from(goes_up(
            self.round,
            dropped > 0,
            2 * dropped + kept % 2 > unit,
        ));
        let mut exponent = if mantissa == 0 {
            0
        } else {
            self.exponent + 4 * self.places as i32
        };
        if kept >> (4 * places) > 15 {
            (kept, exponent) = (kept >> 4, exponent + 4);
        }
        let mut text = format!("{kept:0width$x}", width = places + 1).into_bytes();
        if precision > 0 || keeps_point {
            text.insert(1, b'.');
        }
        text.extend(repeat_n(b'0', precision - places));
        text.extend(format!("p{exponent:+}").bytes());
        text
    }

    /// To halve is to multiply by 5 and move the point.
    fn decimal(self) -> Decimal {
        const BASE: u64 = 1_000_000_000;
        if self.mantissa == 0 {
            return Decimal {
                digits: Vec::new(),
                point: 1,
                round: self.round,
            };
        }
        let zeros = self.mantissa.trailing_zeros();
        let (mantissa, exponent) = (self.mantissa >> zeros, self.exponent + zeros as i32);
        // The lowest comes first, and each has nine digits.
        let mut limbs = vec![
            mantissa % BASE,
            mantissa / BASE % BASE,
            mantissa / BASE / BASE,
        ];
        let (factor, most) = if exponent < 0 { (5_u64, 12) } else { (2, 29) };
        for done in (0..exponent.unsigned_abs()).step_by(most as usize) {
            let (power, mut carry) = (factor.pow(most.min(exponent.unsigned_abs() - done)), 0);
            for limb in &mut limbs {
                carry += *limb * power;
                (*limb, carry) = (carry % BASE, carry / BASE);
            }
            limbs.extend((carry > 0).then_some(carry));
        }
        let mut digits = Vec::with_capacity(9 * limbs.len());
        for mut limb in limbs {
            for _ in 0..9 {
                digits.push(b'0' + (limb % 10) as u8);
                limb /= 10;
            }
        }
        while digits.pop_if(|it| *it == b'0').is_some() {}
        digits.reverse();
        let point = digits.len() as isize + exponent.min(0) as isize;
        Decimal {
            digits,
            point,
            round: self.round,
        }
        .trimmed()
    }
}

fn goes_up(round: Round, is_inexact: bool, is_nearer_to_next: bool) -> bool {
    match round {
        Round::NearestTiesToEven => is_nearer_to_next,
        _ => is_inexact && round == Round::TowardPositive,
    }
}

/// The number `0.digits × 10^point`. No 0 starts or ends the digits.
struct Decimal {
    digits: Vec<u8>,
    point: isize,
    round: Round,
}

impl Decimal {
    fn trimmed(mut self) -> Decimal {
        while self.digits.pop_if(|it| *it == b'0').is_some() {}
        self
    }

    /// To so many digits, which may be none, or fewer than none.
    fn rounded(mut self, count: isize) -> Decimal {
        let dropped = self.digits.get(count as usize..).unwrap_or(&[]);
        let is_odd = self.digit(count - 1) % 2 == 1;
        let is_nearer = dropped > &b"5"[..] || dropped == b"5" && is_odd;
        let goes_up = goes_up(
            self.round,
            self.digits.len() as isize > count.max(0),
            is_nearer,
        );
        self.digits.truncate(count.max(0) as usize);
        if goes_up {
            while self.digits.pop_if(|it| *it == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => (self.digits, self.point) = (vec![b'1'], self.point + 1 - count.min(0)),
            }
        }
        self.trimmed()
    }

    fn digit(&self, index: isize) -> u8 {
        self.digits.get(index as usize).copied().unwrap_or(b'0')
    }

    fn fixed(self, places: usize, keeps_point: bool) -> Vec<u8> {
        let end = self.point + places as isize;
        let number = self.rounded(end);
        let (point, digit) = (number.point, |index| number.digit(index));
        let mut text = Vec::from_iter(((point - 1).min(0)..point).map(digit));
        text.extend((places > 0 || keeps_point).then_some(b'.'));
        text.extend((point..point + places as isize).map(digit));
        text
    }

    fn scientific(self, places: usize, keeps_point: bool) -> Vec<u8> {
        let number = self.rounded(places as isize + 1);
        let exponent = number.point - 1;
        let mut text = Decimal { point: 1, ..number }.fixed(places, keeps_point);
        text.extend(format!("e{exponent:+03}").bytes());
        text
    }

    fn general(self, precision: usize, keeps_all: bool) -> Vec<u8> {
        let number = self.rounded(precision as isize);
        let count = if keeps_all {
            precision
        } else {
            number.digits.len().max(1)
        };
        match number.point {
            point if (-3..=precision as isize).contains(&point) => {
                number.fixed((count as isize - point).max(0) as usize, keeps_all)
            }
            _ => number.scientific(count - 1, keeps_all),
        }
    }
}

/// What `%g` prints.
pub(in crate::library) fn general(number: f64) -> Vec<u8> {
    let number = Binary::of_double(number.to_bits());
    let sign = number.is_negative.then_some(b'-');
    sign.into_iter()
        .chain(number.text(b'g', None, false))
        .collect()
}
