//! `<math.h>` and `<complex.h>`, and the arithmetic that compiled code leaves to the runtime.
//!
//! A function is written once for the three real types. It computes in a type that is at least as
//! wide, and rounds once at the end: `f64`, or [`Quad`] for a `long double`.

mod complex;
pub(crate) mod environment;
mod extended;
mod quad;
mod real;

use rustc_apfloat::{Category, Float, IEK_INF, IEK_NAN, IEK_ZERO, Round, Status};

pub(super) use real::{Long, Real};

use self::quad::Quad;
use self::real::Arithmetic;
use super::Function;
use super::errno::{EDOM, ERANGE};
use crate::call::{Call, Outcome};

pub(super) fn find(name: &str) -> Option<Function> {
    (real::find(name).or_else(|| complex::find_operator(name)))
        .or_else(|| environment::find(name))
        .or_else(|| of_type::<f64>(name))
        .or_else(|| of_type::<f32>(name.strip_suffix('f')?))
        .or_else(|| of_type::<Long>(name.strip_suffix('l')?))
}

/// The GNU library nearly always rounds the common functions correctly, and `libm` less often.
/// That last digit decides what `(int)(log(x) / log(b))` is.
mod double {
    pub(super) use libm::*;
    pub(super) use pxfm::{f_atan2 as atan2, f_pow as pow};

    macro_rules! nearest {
        ($($name:ident = $function:ident),*) => {
            $(pub(super) fn $name(x: f64) -> f64 {
                // `printf` shows the sign of a NaN, so it is kept.
                if x.is_nan() { x } else { pxfm::$function(x) }
            })*
        };
    }

    nearest! {
        acos = f_acos, asin = f_asin, atan = f_atan, cos = f_cos, sin = f_sin, tan = f_tan,
        exp = f_exp, exp2 = f_exp2, log = f_log, log2 = f_log2
    }
}

/// The functions that take and give only real numbers.
macro_rules! functions {
    ($($name:ident($($parameter:ident),*))*) => {
        /// A type in which functions are computed.
        pub(super) trait Number: Arithmetic {
            $(fn $name($($parameter: Self),*) -> Self;)*
        }

        impl Number for f64 {
            $(fn $name($($parameter: f64),*) -> f64 { double::$name($($parameter),*) })*
        }

        impl Number for Quad {
            $(fn $name($($parameter: Quad),*) -> Quad { extended::$name($($parameter),*) })*
        }

        fn plain<T: Real>(name: &str) -> Option<Function> {
            Some(match name {
                $(stringify!($name) => |call| {
                    let arguments @ [$($parameter),*] = arguments::<T, _>(call);
                    finish::<T>(call, stringify!($name), &arguments, Number::$name($($parameter),*))
                },)*
                _ => return None,
            })
        }
    };
}

functions! {
    acos(x) asin(x) atan(x) atan2(y, x) cos(x) sin(x) tan(x)
    acosh(x) asinh(x) atanh(x) cosh(x) sinh(x) tanh(x)
    exp(x) exp2(x) expm1(x) log(x) log10(x) log1p(x) log2(x)
    cbrt(x) fabs(x) hypot(x, y) pow(x, y) sqrt(x) erf(x) erfc(x) lgamma(x) tgamma(x)
    ceil(x) floor(x) round(x) trunc(x) fmod(x, y) remainder(x, y)
    copysign(x, y) fdim(x, y) fmax(x, y) fmin(x, y)
}

fn of_type<T: Real>(name: &str) -> Option<Function> {
    Some(match name {
        "sqrt" => |call| {
            let x = T::argument(call, 0);
            let environment = &mut call.state.environment;
            let root = environment.apply(|round| environment::square_root::<T>(x.soft(), round));
            finish::<T>(call, "sqrt", &[x.widen()], T::from_soft(root).widen())
        },
        "nearbyint" => |call| {
            let whole = soft::<T>(call, 0).round_to_integral(call.state.environment.direction());
            T::from_soft(whole.value).give(call)
        },
        "rint" => |call| {
            let (x, environment) = (soft::<T>(call, 0), &mut call.state.environment);
            T::from_soft(environment.apply(|round| x.round_to_integral(round))).give(call)
        },
        "lrint" | "llrint" => |call| {
            let (x, environment) = (soft::<T>(call, 0), &mut call.state.environment);
            let whole = x.round_to_integral(environment.direction());
            let range = whole.value.to_i128(64).status;
            environment.raise(if range == Status::OK {
                whole.status
            } else {
                range
            });
            Ok(real::to_signed(whole.value))
        },
        "lround" | "llround" => |call| {
            let whole = soft::<T>(call, 0).round_to_integral(Round::NearestTiesToAway);
            Ok(real::to_signed(whole.value))
        },
        "ldexp" | "scalbn" | "scalbln" => |call| {
            let (x, power) = (
                T::argument(call, 0),
                (call.word(1) as i64).clamp(-1 << 16, 1 << 16),
            );
            let result = T::from_soft(x.soft().scalbn(power as i32));
            finish::<T>(call, "ldexp", &[x.widen()], result.widen())
        },
        "frexp" => frexp::<T>,
        "modf" => modf::<T>,
        "remquo" => remquo::<T>,
        "ilogb" => |call| match soft::<T>(call, 0).ilogb() {
            IEK_ZERO | IEK_NAN => call.fail(EDOM, i32::MIN as u64),
            IEK_INF => call.fail(EDOM, i32::MAX as u64),
            exponent => Ok(exponent as u64),
        },
        "logb" => |call| {
            let x = soft::<T>(call, 0);
            let exponent = T::Soft::from_i128(x.ilogb().into()).value;
            let special = if x.is_zero() {
                -T::Soft::INFINITY
            } else {
                x.abs()
            };
            T::from_soft(if x.is_finite_non_zero() {
                exponent
            } else {
                special
            })
            .give(call)
        },
        "fma" => |call| {
            let [x, y, z] = [0, 1, 2].map(|position| soft::<T>(call, position));
            let environment = &mut call.state.environment;
            T::from_soft(environment.apply(|round| x.mul_add_r(y, z, round))).give(call)
        },
        "nan" => |call| T::from_soft(T::Soft::NAN).give(call),
        "nextafter" => next_toward::<T, T>,
        "nexttoward" => next_toward::<T, Long>,
        "__fpclassify" => |call| {
            let x = soft::<T>(call, 0);
            Ok(match x.category() {
                Category::NaN => 0,
                Category::Infinity => 1,
                Category::Zero => 2,
                Category::Normal => 4 - u64::from(x.is_denormal()),
            })
        },
        "__finite" => |call| Ok(soft::<T>(call, 0).is_finite().into()),
        "__isnan" => |call| Ok(soft::<T>(call, 0).is_nan().into()),
        "__signbit" => |call| Ok(soft::<T>(call, 0).is_negative().into()),
        "__isinf" => |call| {
            let x = soft::<T>(call, 0);
            Ok(u64::from(x.is_pos_infinity()).wrapping_sub(x.is_neg_infinity().into()))
        },
        _ => plain::<T>(name).or_else(|| complex::find::<T>(name))?,
    })
}

fn arguments<T: Real, const COUNT: usize>(call: &Call) -> [T::Work; COUNT] {
    std::array::from_fn(|position| T::argument(call, position).widen())
}

fn soft<T: Real>(call: &Call, position: usize) -> T::Soft {
    T::argument(call, position).soft()
}

/// Rounds a result, and sets `errno` and a flag if an argument or the result is out of range.
fn finish<T: Real>(call: &mut Call, name: &str, arguments: &[T::Work], exact: T::Work) -> Outcome {
    let mut result = T::round(exact);
    let rough = result.widen().rough();
    if rough.is_finite() && rough != 0.0 {
        return result.give(call);
    }
    let all = |holds: fn(f64) -> bool| arguments.iter().all(|it| holds(it.rough()));
    let can_underflow = matches!(name, "exp" | "exp2" | "pow" | "ldexp" | "erfc" | "tgamma");
    if rough.is_nan() && all(|it| !it.is_nan()) {
        // `printf` shows the sign of a NaN. These are the signs that the GNU library gives.
        let is_positive = matches!(name, "acos" | "asin" | "log10" | "tgamma");
        result = T::from_soft(if is_positive {
            T::Soft::NAN
        } else {
            -T::Soft::NAN
        });
        call.set_errno(EDOM);
        call.state.environment.raise(Status::INVALID_OP);
    } else if all(f64::is_finite) && (rough != 0.0 || can_underflow && arguments[0].rough() != 0.0)
    {
        call.set_errno(ERANGE);
        let x = arguments[0].rough();
        call.state.environment.raise(match name {
            _ if rough == 0.0 => Status::UNDERFLOW | Status::INEXACT,
            "log" | "log2" | "log10" | "log1p" | "atanh" => Status::DIV_BY_ZERO,
            "pow" if x == 0.0 => Status::DIV_BY_ZERO,
            "lgamma" | "tgamma" if x <= 0.0 => Status::DIV_BY_ZERO,
            _ => Status::OVERFLOW | Status::INEXACT,
        });
    }
    result.give(call)
}

fn frexp<T: Real>(call: &mut Call) -> Outcome {
    let (x, mut exponent) = (soft::<T>(call, 0), 0);
    let fraction = if x.is_finite() {
        x.frexp(&mut exponent)
    } else {
        x
    };
    call.store(call.pointer(1), 4, exponent as u64)?;
    T::from_soft(fraction).give(call)
}

fn modf<T: Real>(call: &mut Call) -> Outcome {
    let [x] = arguments::<T, 1>(call);
    let whole = Number::trunc(x);
    let fraction = if x == whole { 0.0.into() } else { x - whole };
    let address = call.writable(call.pointer(1), T::SIZE.into())?;
    T::round(whole).store(call, address);
    T::round(Number::copysign(fraction, x)).give(call)
}

/// Only the lowest three bits of the quotient need be right.
fn remquo<T: Real>(call: &mut Call) -> Outcome {
    let [x, y] = arguments::<T, 2>(call);
    let reduced = Number::fmod(x, y * 8.0.into());
    let rest = Number::remainder(reduced, y);
    let quotient = ((reduced - rest) / y).rough().round();
    call.store(call.pointer(2), 4, quotient as i64 as u64)?;
    finish::<T>(call, "remquo", &[x, y], rest)
}

fn next_toward<T: Real, Target: Real>(call: &mut Call) -> Outcome {
    let (x, target) = (soft::<T>(call, 0), Quad::from_soft(soft::<Target>(call, 1)));
    let next = match Quad::from_soft(x).partial_cmp(&target) {
        Some(order) if order.is_lt() => x.next_up().value,
        Some(order) if order.is_gt() => x.next_down().value,
        Some(_) if target.0.is_negative() => -x.abs(),
        Some(_) => x.abs(),
        None => T::Soft::NAN,
    };
    T::from_soft(next).give(call)
}
