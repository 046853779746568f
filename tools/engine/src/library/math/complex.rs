//! Complex numbers, each of which is passed by its address.

use super::{Long, Number, Real};
use crate::call::{Call, Outcome};
use crate::library::Function;

/// The real part and the imaginary part.
type Complex<N> = [N; 2];

/// Compiled code passes the four parts to these, as it would to libgcc.
pub(super) fn find_operator(name: &str) -> Option<Function> {
    Some(match name {
        "__mulsc3" => |call| operate::<f32>(call, multiply),
        "__muldc3" => |call| operate::<f64>(call, multiply),
        "__mulxc3" => |call| operate::<Long>(call, multiply),
        "__divsc3" => |call| operate::<f32>(call, divide),
        "__divdc3" => |call| operate::<f64>(call, divide),
        "__divxc3" => |call| operate::<Long>(call, divide),
        _ => return None,
    })
}

pub(super) fn find<T: Real>(name: &str) -> Option<Function> {
    Some(match name {
        "creal" => |call| measure::<T>(call, |[x, _]| x),
        "cimag" => |call| measure::<T>(call, |[_, y]| y),
        "cabs" => |call| measure::<T>(call, |[x, y]| Number::hypot(x, y)),
        "carg" => |call| measure::<T>(call, |[x, y]| Number::atan2(y, x)),
        "conj" => |call| apply::<T>(call, |[x, y]| [x, -y]),
        "cproj" => |call| apply::<T>(call, project),
        "cexp" => |call| apply::<T>(call, exp),
        "clog" => |call| apply::<T>(call, log),
        "csqrt" => |call| apply::<T>(call, sqrt),
        "cpow" => |call| {
            let [base, exponent] = [0, 1].map(|position| argument::<T>(call, position));
            give::<T>(call, exp(multiply(exponent, log(base))))
        },
        "csinh" => |call| apply::<T>(call, sinh),
        "ccosh" => |call| apply::<T>(call, cosh),
        "ctanh" => |call| apply::<T>(call, tanh),
        "casinh" => |call| apply::<T>(call, |z| turned(z, asin)),
        "cacosh" => |call| apply::<T>(call, acosh),
        "catanh" => |call| apply::<T>(call, atanh),
        "csin" => |call| apply::<T>(call, |z| turned(z, sinh)),
        "ccos" => |call| apply::<T>(call, |[x, y]| cosh([-y, x])),
        "ctan" => |call| apply::<T>(call, |z| turned(z, tanh)),
        "casin" => |call| apply::<T>(call, asin),
        "cacos" => |call| apply::<T>(call, acos),
        "catan" => |call| apply::<T>(call, |z| turned(z, atanh)),
        _ => return None,
    })
}

fn argument<T: Real>(call: &Call, position: usize) -> Complex<T::Work> {
    [0, T::SIZE].map(|offset| T::load(call, call.word(position) as u32 + offset).widen())
}

fn give<T: Real>(call: &mut Call, [x, y]: Complex<T::Work>) -> Outcome {
    T::round(x).store(call, call.result_address());
    T::round(y).store(call, call.result_address() + T::SIZE);
    Ok(0)
}

fn measure<T: Real>(call: &mut Call, function: impl Fn(Complex<T::Work>) -> T::Work) -> Outcome {
    T::round(function(argument::<T>(call, 0))).give(call)
}

fn apply<T: Real>(
    call: &mut Call,
    function: impl Fn(Complex<T::Work>) -> Complex<T::Work>,
) -> Outcome {
    give::<T>(call, function(argument::<T>(call, 0)))
}

fn operate<T: Real>(
    call: &mut Call,
    operator: impl Fn(Complex<T::Work>, Complex<T::Work>) -> Complex<T::Work>,
) -> Outcome {
    let [a, b, c, d] = super::arguments::<T, 4>(call);
    give::<T>(call, operator([a, b], [c, d]))
}

fn is_infinite<N: Number>(z: Complex<N>) -> bool {
    z.iter().any(|part| part.rough().is_infinite())
}

fn is_undefined<N: Number>(z: Complex<N>) -> bool {
    z.iter().all(|part| part.rough().is_nan())
}

/// An infinite number becomes its direction. In another, a NaN becomes 0.
fn direction<N: Number>(z: Complex<N>) -> Complex<N> {
    z.map(|part| match part.rough() {
        rough if rough.is_infinite() => rough.signum().into(),
        rough if rough.is_nan() || is_infinite(z) => 0_f64.copysign(rough).into(),
        _ => part,
    })
}

fn scale<N: Number>(z: Complex<N>, factor: f64) -> Complex<N> {
    z.map(|part| part * factor.into())
}

/// An infinity stays one, although the school formula may give no number for it (C11 G.5.1).
fn multiply<N: Number>(z: Complex<N>, w: Complex<N>) -> Complex<N> {
    let school = |[a, b]: Complex<N>, [c, d]: Complex<N>| [a * c - b * d, a * d + b * c];
    match is_undefined(school(z, w)) && (is_infinite(z) || is_infinite(w)) {
        true => scale(school(direction(z), direction(w)), f64::INFINITY),
        false => school(z, w),
    }
}

/// Smith's method, in which no square can overflow.
fn divide<N: Number>(z @ [a, b]: Complex<N>, w @ [c, d]: Complex<N>) -> Complex<N> {
    let quotient = match N::fabs(c) < N::fabs(d) {
        true => [a * (c / d) + b, b * (c / d) - a].map(|it| it / (c * (c / d) + d)),
        false => [b * (d / c) + a, b - a * (d / c)].map(|it| it / (d * (d / c) + c)),
    };
    let is_finite = |z: Complex<N>| z.iter().all(|part| part.rough().is_finite());
    let towards = |factor| scale(multiply(direction(z), direction([c, -d])), factor);
    match is_undefined(quotient) {
        true if c.rough() == 0.0 && d.rough() == 0.0 => scale(z, f64::INFINITY.copysign(c.rough())),
        true if is_infinite(z) && is_finite(w) => towards(f64::INFINITY),
        true if is_infinite(w) && is_finite(z) => towards(0.0),
        _ => quotient,
    }
}

fn project<N: Number>(z @ [_, y]: Complex<N>) -> Complex<N> {
    if is_infinite(z) {
        [f64::INFINITY.into(), N::copysign(0.0.into(), y)]
    } else {
        z
    }
}

/// `-i f(iz)`, which makes a circular function of a hyperbolic one, and the other way round.
fn turned<N: Number>([x, y]: Complex<N>, function: fn(Complex<N>) -> Complex<N>) -> Complex<N> {
    let [real, imaginary] = function([-y, x]);
    [imaginary, -real]
}

/// A product in which an exact 0 stays one, even if the size has overflowed.
fn times<N: Number>(size: N, factor: N) -> N {
    if factor.rough() == 0.0 {
        factor * size.rough().signum().into()
    } else {
        size * factor
    }
}

fn exp<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    match N::exp(x) {
        size if size.rough() == 0.0 && !y.rough().is_finite() => [size, size],
        size => [size * N::cos(y), times(size, N::sin(y))],
    }
}

fn log<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    [N::log(N::hypot(x, y)), N::atan2(y, x)]
}

fn sqrt<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    let half = N::from(0.5);
    let larger = N::sqrt(half * N::hypot(x, y) + half * N::fabs(x));
    let smaller = match y.rough() {
        rough if rough == 0.0 || rough.is_infinite() => N::fabs(y),
        _ => half * N::fabs(y / larger),
    };
    match x.rough() < 0.0 {
        true => [smaller, N::copysign(larger, y)],
        false => [larger, N::copysign(smaller, y)],
    }
}

fn sinh<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    [N::sinh(x) * N::cos(y), times(N::cosh(x), N::sin(y))]
}

fn cosh<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    [N::cosh(x) * N::cos(y), times(N::sinh(x), N::sin(y))]
}

fn tanh<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    let (sinh, cos) = (N::sinh(x), N::cos(y));
    let bottom = sinh * sinh + cos * cos;
    let real = if x.rough().abs() > 40.0 {
        N::tanh(x)
    } else {
        sinh * N::cosh(x) / bottom
    };
    [real, N::sin(y) * cos / bottom]
}

// These three follow Kahan, who keeps to the right side of each branch cut through two roots.
fn asin<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    let ([a, b], [c, d]) = (sqrt([N::from(1.0) - x, -y]), sqrt([N::from(1.0) + x, y]));
    [N::atan2(x, a * c - b * d), N::asinh(a * d - b * c)]
}

fn acos<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    let ([a, b], [c, d]) = (sqrt([N::from(1.0) - x, -y]), sqrt([N::from(1.0) + x, y]));
    [N::atan2(a, c) * 2.0.into(), N::asinh(c * b - d * a)]
}

fn acosh<N: Number>(z @ [_, y]: Complex<N>) -> Complex<N> {
    let [real, imaginary] = acos(z);
    [N::fabs(imaginary), N::copysign(real, y)]
}

fn atanh<N: Number>([x, y]: Complex<N>) -> Complex<N> {
    let (one, size) = (N::from(1.0), N::fabs(x));
    let real = N::log1p(size * 4.0.into() / ((one - size) * (one - size) + y * y));
    let imaginary = N::atan2(y + y, (one - x) * (one + x) - y * y);
    [N::copysign(real / 4.0.into(), x), imaginary / 2.0.into()]
}
