//! The three real types as a program passes them, and the operators of `long double`.
//!
//! A `long double` has the 80 bits of x86-64 on every system, and is passed by its address.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rustc_apfloat::ieee::{self, Double, Single};
use rustc_apfloat::{Float, FloatConvert, Round, Status, StatusAnd};

use super::{Number, Quad};
use crate::call::{Call, Outcome};
use crate::library::Function;

pub(in crate::library) type Long = ieee::X87DoubleExtended;

pub(super) fn find(name: &str) -> Option<Function> {
    Some(match name.strip_prefix("__atomc_long_")? {
        "add" => |call| operate(call, Long::add_r),
        "subtract" => |call| operate(call, Long::sub_r),
        "multiply" => |call| operate(call, Long::mul_r),
        "divide" => |call| operate(call, Long::div_r),
        "negate" => |call| store(call, -long(call, 1)),
        "equal" => |call| Ok((long(call, 0) == long(call, 1)).into()),
        "less" => |call| Ok((long(call, 0) < long(call, 1)).into()),
        "at_most" => |call| Ok((long(call, 0) <= long(call, 1)).into()),
        "from_double" => |call| store(call, resized(call.double(1).soft())),
        "from_signed" => |call| store(call, Long::from_i128((call.word(1) as i64).into()).value),
        "from_unsigned" => |call| store(call, Long::from_u128(call.word(1).into()).value),
        "to_float" => narrow::<f32>,
        "to_double" => narrow::<f64>,
        "to_signed" => |call| Ok(to_signed(long(call, 0))),
        "to_unsigned" => |call| Ok(long(call, 0).to_i128(66).value as u64),
        _ => return None,
    })
}

fn long(call: &Call, position: usize) -> Long {
    Long::argument(call, position)
}

fn store(call: &mut Call, number: Long) -> Outcome {
    number.store(call, call.word(0) as u32);
    Ok(0)
}

fn operate(call: &mut Call, operator: fn(Long, Long, Round) -> StatusAnd<Long>) -> Outcome {
    let (x, y) = (long(call, 1), long(call, 2));
    let result = call.state.environment.apply(|round| operator(x, y, round));
    store(call, result)
}

fn narrow<T: Real>(call: &mut Call) -> Outcome
where
    Long: FloatConvert<T::Soft>,
{
    let (x, environment) = (long(call, 0), &mut call.state.environment);
    T::from_soft(environment.apply(|round| x.convert_r(round, &mut false))).give(call)
}

pub(super) fn resized<From: FloatConvert<To>, To: Float>(number: From) -> To {
    number.convert(&mut false).value
}

/// The least number stands for any that is out of range, as on x86-64.
pub(super) fn to_signed(number: impl Float) -> u64 {
    let StatusAnd { status, value } = number.to_i128(64);
    if status == Status::INVALID_OP {
        1 << 63
    } else {
        value as u64
    }
}

pub(in crate::library) trait Arithmetic:
    Copy
    + PartialOrd
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
{
    /// A `double` near it, which is 0, infinite or a NaN only if the number itself is.
    fn rough(self) -> f64;
}

impl Arithmetic for f64 {
    fn rough(self) -> f64 {
        self
    }
}

/// `float`, `double` or `long double`.
pub(in crate::library) trait Real: Copy + 'static {
    const SIZE: u32 = size_of::<Self>() as u32;
    /// The same numbers, for work on their exponents and digits.
    type Soft: FloatConvert<ieee::Quad>;
    /// The type in which its functions are computed.
    type Work: Number;

    fn soft(self) -> Self::Soft;
    fn from_soft(number: Self::Soft) -> Self;
    fn widen(self) -> Self::Work;
    fn round(number: Self::Work) -> Self;
    fn argument(call: &Call, position: usize) -> Self;
    /// Makes it the result of the call.
    fn give(self, call: &mut Call) -> Outcome;

    fn load(call: &Call, address: u32) -> Self {
        let bytes = call.memory.bytes(address, Self::Soft::BITS as u32 / 8);
        let bits = bytes
            .iter()
            .rfold(0, |bits, &byte| bits << 8 | u128::from(byte));
        Self::from_soft(Float::from_bits(bits))
    }

    fn store(self, call: &mut Call, address: u32) {
        let bytes = self.soft().to_bits().to_le_bytes();
        call.memory
            .store_bytes(address, &bytes[..Self::SIZE as usize]);
    }
}

macro_rules! native_real {
    ($real:ident, $soft:ident) => {
        impl Real for $real {
            type Soft = $soft;
            type Work = f64;

            fn soft(self) -> $soft {
                $soft::from_bits(self.to_bits().into())
            }

            fn from_soft(number: $soft) -> $real {
                $real::from_bits(number.to_bits() as _)
            }

            fn widen(self) -> f64 {
                self.into()
            }

            fn round(number: f64) -> $real {
                number as $real
            }

            fn argument(call: &Call, position: usize) -> $real {
                $real::from_bits(call.word(position) as _)
            }

            fn give(self, _: &mut Call) -> Outcome {
                Ok(self.to_bits().into())
            }
        }
    };
}

native_real!(f32, Single);
native_real!(f64, Double);

impl Real for Long {
    const SIZE: u32 = 16;
    type Soft = Long;
    type Work = Quad;

    fn soft(self) -> Long {
        self
    }

    fn from_soft(number: Long) -> Long {
        number
    }

    fn widen(self) -> Quad {
        Quad::from_soft(self)
    }

    fn round(number: Quad) -> Long {
        resized(number.0)
    }

    fn argument(call: &Call, position: usize) -> Long {
        Long::load(call, call.word(position) as u32)
    }

    fn give(self, call: &mut Call) -> Outcome {
        self.store(call, call.result_address());
        Ok(0)
    }
}
