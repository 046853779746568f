//! `<fenv.h>`: the direction of rounding, and the flags of exceptions.
//!
//! Safe Rust can reach neither in the processor. So a program that calls one of these functions
//! does all its floating-point arithmetic here, in software.

use atomc_ir::Type;
use rustc_apfloat::ieee::Double;
use rustc_apfloat::{Float, FloatConvert, Round, Status, StatusAnd};

use super::{Number, Real};
use crate::call::{Call, Outcome};
use crate::library::Function;

// The bits are those of x86-64, as in the header.
const EXCEPTIONS: [(u64, Status); 5] = [
    (1, Status::INVALID_OP),
    (4, Status::DIV_BY_ZERO),
    (8, Status::OVERFLOW),
    (16, Status::UNDERFLOW),
    (32, Status::INEXACT),
];
const DIRECTION: u64 = 0xc00;
const FLAGS: u64 = 0x3d;
const FENV_SIZE: u32 = 32;

/// The direction and the flags, in one word.
#[derive(Clone, Copy, Default)]
pub(crate) struct Environment(u64);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    SquareRoot,
    FromDouble,
    FromSigned,
    FromUnsigned,
    /// It only raises the flags of a conversion to an integer of so many bits.
    Truncate(u8),
}

pub(crate) fn find(name: &str) -> Option<Function> {
    Some(match name {
        "feclearexcept" => |call| set(call, call.word(0) & FLAGS, 0),
        "feraiseexcept" => |call| set(call, call.word(0) & FLAGS, FLAGS),
        "fetestexcept" => |call| Ok(get(call, call.word(0) & FLAGS)),
        "fegetexceptflag" => |call| {
            let flags = get(call, call.word(1) & FLAGS);
            call.store(call.pointer(0), 2, flags).map(|()| 0)
        },
        "fesetexceptflag" => |call| set(call, call.word(1) & FLAGS, saved(call, 2)?),
        "fegetround" => |call| Ok(get(call, DIRECTION)),
        "fesetround" => |call| match call.word(0) & !DIRECTION {
            0 => set(call, DIRECTION, call.word(0)),
            _ => Ok(1),
        },
        "fegetenv" => save,
        "feholdexcept" => |call| save(call).and_then(|_| set(call, FLAGS, 0)),
        "fesetenv" => |call| restore(call, 0),
        "feupdateenv" => |call| restore(call, get(call, FLAGS)),
        _ => return None,
    })
}

fn get(call: &Call, mask: u64) -> u64 {
    call.state.environment.0 & mask
}

fn set(call: &mut Call, mask: u64, bits: u64) -> Outcome {
    call.state.environment.0 = get(call, !mask) | bits & mask;
    Ok(0)
}

fn save(call: &mut Call) -> Outcome {
    let address = call.writable(call.pointer(0), FENV_SIZE.into())?;
    call.memory.fill(address, 0, FENV_SIZE);
    call.memory.store(address, 2, call.state.environment.0);
    Ok(0)
}

fn saved(call: &Call, size: u32) -> Outcome {
    let address = call.readable(call.pointer(0), size.into())?;
    Ok(call.memory.read(address, 2))
}

fn restore(call: &mut Call, kept_flags: u64) -> Outcome {
    let is_default = call.word(0) == u64::MAX;
    let bits = if is_default {
        0
    } else {
        saved(call, FENV_SIZE)?
    };
    set(call, DIRECTION | FLAGS, bits | kept_flags)
}

impl Environment {
    pub fn direction(self) -> Round {
        match self.0 & DIRECTION {
            0 => Round::NearestTiesToEven,
            0x400 => Round::TowardNegative,
            0x800 => Round::TowardPositive,
            _ => Round::TowardZero,
        }
    }

    pub fn raise(&mut self, status: Status) {
        let raised = EXCEPTIONS.iter().filter(|it| status.contains(it.1));
        self.0 = raised.fold(self.0, |bits, it| bits | it.0);
    }

    /// Does an operation in the current direction, and raises its flags.
    pub(super) fn apply<F: Float>(&mut self, operation: impl Fn(Round) -> StatusAnd<F>) -> F {
        let StatusAnd { status, value } = operation(self.direction());
        self.raise(status);
        // `rustc_apfloat` tells of an overflow only if the result is infinite.
        if value.is_largest() {
            self.raise(operation(Round::NearestTiesToEven).status & Status::OVERFLOW);
        }
        // The NaN that the processor makes is negative.
        match status == Status::INVALID_OP {
            true => -F::NAN,
            false => value,
        }
    }

    /// The operands and the result are the bits of registers.
    pub fn compute(&mut self, operation: Operation, ty: Type, operands: [u64; 2]) -> u64 {
        match ty {
            Type::F32 => self.compute_in::<f32>(operation, operands) as i32 as u64,
            _ => self.compute_in::<f64>(operation, operands),
        }
    }

    fn compute_in<T: Real>(&mut self, operation: Operation, operands: [u64; 2]) -> u64
    where
        Double: FloatConvert<T::Soft>,
    {
        let [x, y] =
            operands.map(|it| T::Soft::from_bits((it & (u64::MAX >> (64 - 8 * T::SIZE))).into()));
        let word = operands[0];
        let result = self.apply(|round| match operation {
            Operation::Add => x.add_r(y, round),
            Operation::Subtract => x.sub_r(y, round),
            Operation::Multiply => x.mul_r(y, round),
            Operation::Divide => x.div_r(y, round),
            Operation::SquareRoot => square_root::<T>(x, round),
            Operation::FromDouble => Double::from_bits(word.into()).convert_r(round, &mut false),
            Operation::FromSigned => T::Soft::from_i128_r((word as i64).into(), round),
            Operation::FromUnsigned => T::Soft::from_u128_r(word.into(), round),
            Operation::Truncate(width) => x.to_i128(width.into()).status.and(x),
        });
        result.to_bits() as u64
    }
}

/// The square of the nearest root shows on which side of it the true one lies.
pub(super) fn square_root<T: Real>(x: T::Soft, round: Round) -> StatusAnd<T::Soft> {
    let root = T::round(Number::sqrt(T::from_soft(x).widen())).soft();
    let excess = root.mul_add(root, -x);
    let is_exact = excess.value.is_zero() && excess.status == Status::OK;
    let root = match (round, excess.value.is_negative()) {
        _ if x < T::Soft::ZERO => return Status::INVALID_OP.and(root),
        _ if is_exact || !x.is_finite() => return Status::OK.and(root),
        (Round::TowardPositive, true) => root.next_up().value,
        (Round::TowardNegative | Round::TowardZero, false) => root.next_down().value,
        _ => root,
    };
    Status::INEXACT.and(root)
}
