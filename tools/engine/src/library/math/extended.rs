//! The functions for `long double`, which `libm` lacks.
//!
//! Each is a series or a school formula. That is slow, but with 49 bits to spare it is exact enough.
//! For a zero, an infinity or a NaN the result is often that of the function for `double`.

use rustc_apfloat::{Float, Round, ieee};

use super::Quad;
use super::real::Arithmetic;

fn pi() -> Quad {
    Quad(ieee::Quad::from_bits(
        0x4000_921f_b544_42d1_8469_898c_c517_01b8,
    ))
}

/// What [`pi`] leaves out.
const REST_OF_PI: f64 = 8.671_810_130_123_781e-35;

fn ln2() -> Quad {
    Quad(ieee::Quad::from_bits(
        0x3ffe_62e4_2fef_a39e_f357_93c7_6730_07e6,
    ))
}

fn one() -> Quad {
    1.0.into()
}

fn is_special(x: Quad) -> bool {
    !x.0.is_finite_non_zero()
}

/// The sum of terms, of which each is the one before it times `ratio(1)`, `ratio(2)` and so on.
fn series(first: Quad, ratio: impl Fn(f64) -> Quad) -> Quad {
    let (mut sum, mut term) = (first, first);
    for index in 1..500_u16 {
        term = term * ratio(index.into());
        if sum + term == sum {
            break;
        }
        sum = sum + term;
    }
    sum
}

fn whole(x: Quad, round: Round) -> Quad {
    Quad(x.0.round_to_integral(round).value)
}

pub fn ceil(x: Quad) -> Quad {
    whole(x, Round::TowardPositive)
}

pub fn floor(x: Quad) -> Quad {
    whole(x, Round::TowardNegative)
}

pub fn rint(x: Quad) -> Quad {
    whole(x, Round::NearestTiesToEven)
}

pub fn round(x: Quad) -> Quad {
    whole(x, Round::NearestTiesToAway)
}

pub fn trunc(x: Quad) -> Quad {
    whole(x, Round::TowardZero)
}

pub fn fabs(x: Quad) -> Quad {
    Quad(x.0.abs())
}

pub fn copysign(x: Quad, y: Quad) -> Quad {
    Quad(x.0.copy_sign(y.0))
}

pub fn fmod(x: Quad, y: Quad) -> Quad {
    Quad(x.0.c_fmod(y.0).value)
}

pub fn remainder(x: Quad, y: Quad) -> Quad {
    Quad(x.0.ieee_rem(y.0).value)
}

pub fn fmax(x: Quad, y: Quad) -> Quad {
    Quad(Float::max(x.0, y.0))
}

pub fn fmin(x: Quad, y: Quad) -> Quad {
    Quad(Float::min(x.0, y.0))
}

pub fn fdim(x: Quad, y: Quad) -> Quad {
    if x <= y { 0.0.into() } else { x - y }
}

/// Each of Newton's steps doubles the number of bits that are right.
pub fn sqrt(x: Quad) -> Quad {
    if is_special(x) {
        return libm::sqrt(x.rough()).into();
    }
    let half = x.0.ilogb() / 2;
    let guess = Quad::from(libm::sqrt(x.scaled(-2 * half).rough())).scaled(half);
    (0..2).fold(guess, |root, _| (root + x / root) / 2.0)
}

pub fn cbrt(x: Quad) -> Quad {
    copysign(exp(log(fabs(x)) / 3.0), x)
}

pub fn hypot(x: Quad, y: Quad) -> Quad {
    if !x.0.is_finite() || !y.0.is_finite() {
        return libm::hypot(x.rough(), y.rough()).into();
    }
    let scale = x.0.ilogb().max(y.0.ilogb()).max(ieee::Quad::MIN_EXP);
    let [x, y] = [x, y].map(|it| it.scaled(-scale));
    sqrt(x * x + y * y).scaled(scale)
}

pub fn expm1(x: Quad) -> Quad {
    match x.rough().abs() < 0.5 {
        true => series(x, |n| x / (n + 1.0)),
        false => exp(x) - 1.0,
    }
}

pub fn exp(x: Quad) -> Quad {
    if x.0.is_nan() || x.rough().abs() > 20_000.0 {
        return libm::exp(x.rough()).into();
    }
    let power = (x / ln2()).rough().round();
    (expm1(x - ln2() * power) + 1.0).scaled(power as i32)
}

pub fn exp2(x: Quad) -> Quad {
    exp(x * ln2())
}

pub fn log1p(x: Quad) -> Quad {
    let ratio = x / (x + 2.0);
    match x.rough().abs() < 0.5 {
        true => series(ratio * 2.0, |n| {
            ratio * ratio * (2.0 * n - 1.0) / (2.0 * n + 1.0)
        }),
        false => log(x + 1.0),
    }
}

pub fn log(x: Quad) -> Quad {
    if is_special(x) || x.0.is_negative() {
        return libm::log(x.rough()).into();
    }
    let power = (x * 0.7).0.ilogb() + 1;
    log1p(x.scaled(-power) - 1.0) + ln2() * f64::from(power)
}

pub fn log2(x: Quad) -> Quad {
    log(x) / ln2()
}

pub fn log10(x: Quad) -> Quad {
    log(x) / log(10.0.into())
}

pub fn pow(x: Quad, y: Quad) -> Quad {
    if is_special(x) || is_special(y) {
        return libm::pow(x.rough(), y.rough()).into();
    }
    let size = exp(y * log(fabs(x)));
    match fabs(fmod(y, 2.0.into())) {
        rest if !x.0.is_negative() || rest.0.is_zero() => size,
        rest if rest == one() => -size,
        _ => f64::NAN.into(),
    }
}

/// The sine of `x` and so many right angles more.
fn turned_sine(x: Quad, right_angles: f64) -> Quad {
    let count = rint(x / pi() * 2.0);
    let rest = Quad((-count).0.mul_add((pi() / 2.0).0, x.0).value) - count * (REST_OF_PI / 2.0);
    let quadrant = (fmod(count, 4.0.into()).rough() + 4.0 + right_angles) as u8 % 4;
    let size = match quadrant % 2 {
        0 => series(rest, |n| -rest * rest / (2.0 * n * (2.0 * n + 1.0))),
        _ => series(one(), |n| -rest * rest / (2.0 * n * (2.0 * n - 1.0))),
    };
    if quadrant < 2 { size } else { -size }
}

/// Beyond this, too few digits of π are known here.
fn is_huge(angle: Quad) -> bool {
    angle.rough().abs() > 1e30
}

pub fn sin(x: Quad) -> Quad {
    if is_special(x) || is_huge(x) {
        libm::sin(x.rough()).into()
    } else {
        turned_sine(x, 0.0)
    }
}

pub fn cos(x: Quad) -> Quad {
    if is_special(x) || is_huge(x) {
        libm::cos(x.rough()).into()
    } else {
        turned_sine(x, 1.0)
    }
}

pub fn tan(x: Quad) -> Quad {
    sin(x) / cos(x)
}

pub fn atan2(y: Quad, x: Quad) -> Quad {
    let guess = libm::atan2(y.rough(), x.rough());
    if is_special(x) || is_special(y) {
        return pi() / 4.0 * (guess / std::f64::consts::FRAC_PI_4).round();
    }
    // Turned back by the guess, the point has so small an angle that it equals its tangent.
    let scale = x.0.ilogb().max(y.0.ilogb());
    let [x, y] = [x, y].map(|it| it.scaled(-scale));
    let guess = Quad::from(libm::atan2(y.rough(), x.rough()));
    let guess = if guess.rough().abs() < 1e-30 {
        0.0.into()
    } else {
        guess
    };
    let (sine, cosine) = (sin(guess), cos(guess));
    guess + (y * cosine - x * sine) / (x * cosine + y * sine)
}

pub fn atan(x: Quad) -> Quad {
    atan2(x, one())
}

pub fn asin(x: Quad) -> Quad {
    atan2(x, sqrt((one() - x) * (x + 1.0)))
}

pub fn acos(x: Quad) -> Quad {
    atan2(sqrt((one() - x) * (x + 1.0)), x)
}

pub fn sinh(x: Quad) -> Quad {
    (expm1(x) - expm1(-x)) / 2.0
}

pub fn cosh(x: Quad) -> Quad {
    (exp(x) + exp(-x)) / 2.0
}

pub fn tanh(x: Quad) -> Quad {
    let less_one = expm1(fabs(x) * -2.0);
    copysign(less_one / (less_one + 2.0), x)
}

pub fn asinh(x: Quad) -> Quad {
    let size = fabs(x);
    let result = log1p(size + size * (size / (hypot(size, one()) + 1.0)));
    if is_special(x) {
        x
    } else {
        copysign(result, x)
    }
}

pub fn acosh(x: Quad) -> Quad {
    log1p(x - 1.0 + sqrt(x - 1.0) * sqrt(x + 1.0))
}

pub fn atanh(x: Quad) -> Quad {
    (log1p(x) - log1p(-x)) / 2.0
}

pub fn erf(x: Quad) -> Quad {
    match x.rough().abs() < 9.0 {
        true => series(x, |n| x * x / (n + 0.5)) * exp(-x * x) * 2.0 / sqrt(pi()),
        false => libm::erf(x.rough()).into(),
    }
}

/// For a large number it is a continued fraction.
pub fn erfc(x: Quad) -> Quad {
    if x.0.is_nan() || x.rough() < 3.0 {
        return one() - erf(x);
    }
    let fraction = (1..120).rfold(x, |rest, n| x + Quad::from(f64::from(n) / 2.0) / rest);
    exp(-x * x) / sqrt(pi()) / fraction
}

/// Stirling's series, for a number that has been made large enough by `Γ(x + 1) = x Γ(x)`.
pub fn lgamma(mut x: Quad) -> Quad {
    const TERMS: [(f64, f64); 8] = [
        (1.0, 12.0),
        (-1.0, 360.0),
        (1.0, 1260.0),
        (-1.0, 1680.0),
        (1.0, 1188.0),
        (-691.0, 360_360.0),
        (1.0, 156.0),
        (-3617.0, 122_400.0),
    ];
    if is_special(x) || x == floor(x) && x.rough() < 3.0 {
        return libm::lgamma(x.rough()).into();
    }
    if x.0.is_negative() {
        return log(pi() / fabs(sin(pi() * (x - rint(x))))) - lgamma(one() - x);
    }
    let mut product = one();
    while x.rough() < 60.0 {
        (product, x) = (product * x, x + 1.0);
    }
    let tail = (TERMS.iter()).rfold(0.0.into(), |sum: Quad, &(top, bottom)| {
        sum / x / x + Quad::from(top) / bottom
    });
    (x - 0.5) * log(x) - x + log(pi() * 2.0) / 2.0 + tail / x - log(product)
}

pub fn tgamma(x: Quad) -> Quad {
    match x.0.is_negative() {
        _ if is_special(x) || x == floor(x) && x.rough() < 0.0 => libm::tgamma(x.rough()).into(),
        true if !fmod(floor(x), 2.0.into()).0.is_zero() => -exp(lgamma(x)),
        _ => exp(lgamma(x)),
    }
}
