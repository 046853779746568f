//! A number with 113 bits of mantissa and the usual operators.

use std::ops::{Add, Div, Mul, Neg, Sub};

use rustc_apfloat::{Float, FloatConvert, ieee};

use super::real::{Arithmetic, Real, resized};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::library) struct Quad(pub ieee::Quad);

impl Quad {
    pub fn from_soft(number: impl FloatConvert<ieee::Quad>) -> Quad {
        Quad(resized(number))
    }

    pub fn scaled(self, power_of_two: i32) -> Quad {
        Quad(self.0.scalbn(power_of_two))
    }
}

impl Arithmetic for Quad {
    fn rough(self) -> f64 {
        let near = f64::from_soft(resized(self.0));
        match self.0.is_finite_non_zero() {
            true => near.abs().clamp(f64::MIN_POSITIVE, f64::MAX).copysign(near),
            false => near,
        }
    }
}

impl From<f64> for Quad {
    fn from(number: f64) -> Quad {
        Quad::from_soft(number.soft())
    }
}

impl Neg for Quad {
    type Output = Quad;

    fn neg(self) -> Quad {
        Quad(-self.0)
    }
}

/// The right operand may also be an `f64`.
macro_rules! operators {
    ($($operator:ident $method:ident)*) => {$(
        impl<Right: Into<Quad>> $operator<Right> for Quad {
            type Output = Quad;

            fn $method(self, right: Right) -> Quad {
                Quad(self.0.$method(right.into().0).value)
            }
        }
    )*};
}

operators!(Add add Sub sub Mul mul Div div);
