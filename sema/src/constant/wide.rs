//! Constants of the *wide* types: `long double` and the complex ones.
//!
//! They do not fit in a node, so their operators stay in the tree. Such an expression is worked out
//! only where a constant is needed: in a static initialiser, or as the source of a narrower number.

use rustc_apfloat::ieee::{Double, Quad, Single, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert};

use super::fold;
use crate::tree::{BinaryOperator, Program, UnaryOperator, ValueId, ValueKind};
use crate::types::{Processor, TypeId, Types};

/// The real part, and the imaginary one if there is any. A `Quad` holds every real type exactly.
type Number = (Quad, Option<Quad>);

/// Runs `$body` with `$format` naming the format of a real type.
macro_rules! in_format {
    ($types:expr, $ty:expr, $format:ident => $body:expr) => {
        match ($types.real_part($ty), $types.processor) {
            (TypeId::FLOAT, _) => {
                type $format = Single;
                $body
            }
            (TypeId::DOUBLE, _) => {
                type $format = Double;
                $body
            }
            (_, Processor::X86_64) => {
                type $format = X87DoubleExtended;
                $body
            }
            (_, Processor::Aarch64) => {
                type $format = Quad;
                $body
            }
        }
    };
}

fn resized<From: FloatConvert<To>, To: Float>(number: From) -> To {
    number.convert(&mut false).value
}

/// The value of a `long double` literal, without its suffix.
pub(crate) fn parse(types: &Types, digits: &str) -> Option<Quad> {
    in_format!(types, TypeId::LONG_DOUBLE, F => digits.parse::<F>().ok().map(resized))
}

impl Types {
    /// How a number of a real type lies in memory.
    pub fn bytes_of_real(&self, number: Quad, ty: TypeId) -> Vec<u8> {
        let bits = in_format!(self, ty, F => resized::<_, F>(number).to_bits());
        bits.to_le_bytes()[..self.size(ty).unwrap_or(0) as usize].to_vec()
    }
}

/// The same for a wide expression, if it is constant.
pub(crate) fn bytes(program: &Program, id: ValueId) -> Option<Vec<u8>> {
    let (types, ty) = (&program.types, program[id].ty);
    let (real, imaginary) = evaluate(program, id)?;
    let imaginary = types
        .is_complex(ty)
        .then(|| imaginary.unwrap_or(Quad::ZERO));
    let parts = [real].into_iter().chain(imaginary);
    Some(
        parts
            .flat_map(|it| types.bytes_of_real(it, types.real_part(ty)))
            .collect(),
    )
}

/// Folds the conversion of a wide constant to another kind of number.
pub(crate) fn narrow(program: &Program, id: ValueId, to: TypeId) -> Option<ValueKind> {
    let types = &program.types;
    if !types.is_wide(program[id].ty) || types.is_wide(to) || !types.is_arithmetic(to) {
        return None;
    }
    let (real, imaginary) = evaluate(program, id)?;
    Some(if to == TypeId::BOOL {
        ValueKind::Integer((!real.is_zero() || imaginary.is_some_and(|it| !it.is_zero())).into())
    } else if types.is_floating(to) {
        let double: Double = resized(rounded(types, real, to));
        ValueKind::Float(f64::from_bits(double.to_bits() as u64))
    } else {
        let (least, greatest) = fold::range(types, to);
        ValueKind::Integer(real.to_i128(128).value.clamp(least, greatest) as i64)
    })
}

/// Folds a comparison of two wide constants.
pub(crate) fn compare(
    program: &Program,
    operator: BinaryOperator,
    operands: [ValueId; 2],
) -> Option<ValueKind> {
    if !operator.is_comparison() || !program.types.is_wide(program[operands[0]].ty) {
        return None;
    }
    let (left, right) = (
        evaluate(program, operands[0])?,
        evaluate(program, operands[1])?,
    );
    let is_comparable = left.1.unwrap_or(Quad::ZERO) == right.1.unwrap_or(Quad::ZERO);
    let order = left.0.partial_cmp(&right.0).filter(|_| is_comparable);
    Some(ValueKind::Integer(fold::holds(operator, order)?.into()))
}

fn evaluate(program: &Program, top: ValueId) -> Option<Number> {
    let (types, mut spine, mut bottom) = (&program.types, Vec::new(), top);
    while let ValueKind::Binary(_, first, _) | ValueKind::Convert(_, first) = program[bottom].kind
        && types.is_wide(program[bottom].ty)
    {
        spine.push(std::mem::replace(&mut bottom, first));
    }
    let mut number = match program[bottom].kind {
        ValueKind::LongDouble(id) => (program[id], None),
        ValueKind::Float(real) => (resized(Double::from_bits(real.to_bits().into())), None),
        ValueKind::Unary(UnaryOperator::Negate, operand) => {
            let (real, imaginary) = evaluate(program, operand)?;
            let is_complex = types.is_complex(program[bottom].ty);
            (
                -real,
                imaginary.or(is_complex.then_some(Quad::ZERO)).map(|it| -it),
            )
        }
        _ => (
            Quad::from_i128(fold::exact(types, &program[bottom])?).value,
            None,
        ),
    };
    for node in spine.into_iter().rev().map(|id| program[id]) {
        let round = |part| rounded(types, part, node.ty);
        number = match node.kind {
            ValueKind::Binary(operator, _, second) => {
                let second = evaluate(program, second)?;
                in_format!(types, node.ty, F => operate::<F>(operator, number, second))?
            }
            _ => (
                round(number.0),
                number.1.filter(|_| types.is_complex(node.ty)).map(round),
            ),
        };
    }
    Some(number)
}

fn rounded(types: &Types, number: Quad, ty: TypeId) -> Quad {
    in_format!(types, ty, F => resized(resized::<_, F>(number)))
}

/// A real operand has no imaginary part at all, which keeps the signs of zeros (C11 G.5).
fn operate<F: FloatConvert<Quad>>(
    operator: BinaryOperator,
    left: Number,
    right: Number,
) -> Option<Number>
where
    Quad: FloatConvert<F>,
{
    use BinaryOperator::{Add, Complex, Divide, Multiply, Subtract};
    let [(a, b), (c, d)] = [left, right].map(|(x, y)| (resized::<_, F>(x), y.map(resized::<_, F>)));
    let add = |x: F, y: F| (x + y).value;
    let times = |x: F, y: F| (x * y).value;
    let over = |x: F, y: F| (x / y).value;
    let (real, imaginary) = match (operator, b, d) {
        (Complex, ..) => (a, Some(c)),
        (Add, Some(b), Some(d)) => (add(a, c), Some(add(b, d))),
        (Add, ..) => (add(a, c), b.or(d)),
        (Subtract, Some(b), Some(d)) => (add(a, -c), Some(add(b, -d))),
        (Subtract, ..) => (add(a, -c), b.or(d.map(|d| -d))),
        (Multiply, Some(b), Some(d)) => (
            add(times(a, c), -times(b, d)),
            Some(add(times(a, d), times(b, c))),
        ),
        (Multiply, ..) => (
            times(a, c),
            b.map(|b| times(b, c)).or(d.map(|d| times(a, d))),
        ),
        (Divide, _, None) => (over(a, c), b.map(|b| over(b, c))),
        // In the widest format, so that the squares neither overflow nor round too soon.
        (Divide, ..) => {
            let conjugate = (right.0, right.1.map(|d| -d));
            let product = |number| operate::<Quad>(Multiply, number, conjugate);
            let (x, y) = operate::<Quad>(Divide, product(left)?, (product(right)?.0, None))?;
            (resized(x), y.map(resized))
        }
        _ => return None,
    };
    Some((resized(real), imaginary.map(resized)))
}
