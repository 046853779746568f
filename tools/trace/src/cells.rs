//! Finds the cells that a range of bytes touches, and reads the numbers in them.

use std::ops::Range;

use atomc_engine::Memory;
use atomc_ir::debug::TypeId;
use rustc_apfloat::ieee::{Double, X87DoubleExtended};
use rustc_apfloat::{Float, FloatConvert, StatusAnd};

use crate::format::{Shape, Type, Value};
use crate::types::Types;

/// Only so many cells of one object are recorded. `viewer/format.js` knows this too.
pub(crate) const MOST_CELLS: u32 = 1 << 20;

/// So many equal cells in a row make one change. The viewer searches such runs one by one.
const SHORTEST_RUN: u32 = 32;

/// `count` cells that all hold the same.
pub(crate) struct Run {
    pub cell: u32,
    pub count: u32,
    pub content: Content,
    pub is_bit_field: bool,
}

pub(crate) enum Content {
    Value(Value),
    /// The bits of a pointer that is not null, and the type that it points to.
    Pointer(u64, TypeId),
}

pub(crate) struct Reader<'a> {
    pub types: &'a Types,
    pub memory: &'a Memory,
    /// The addresses that were written.
    pub range: Range<u32>,
    pub found: &'a mut Vec<Run>,
}

impl Reader<'_> {
    /// Reads what is in range of the part of type `ty` at `address`, whose first cell is `cell`.
    pub fn read(&mut self, ty: u32, address: u32, cell: u32, bits: Option<(u8, u8)>) {
        let ty = &self.types[ty];
        let size = bits.map_or(ty.size, |(shift, width)| {
            u32::from(shift + width).div_ceil(8)
        });
        let is_touched =
            address < self.range.end && self.range.start < address.saturating_add(size);
        match &ty.shape {
            _ if !is_touched || cell >= MOST_CELLS || ty.cells == 0 => {}
            &Shape::Array { element, length } => self.read_array(element, length, address, cell),
            Shape::Struct { fields } | Shape::Union { fields } => {
                for field in fields {
                    let cell = cell.saturating_add(field.cell);
                    self.read(
                        field.ty,
                        address.saturating_add(field.offset),
                        cell,
                        field.bits,
                    );
                }
            }
            _ => {
                let content = self.scalar(ty, address, size, bits);
                self.found.push(Run {
                    cell,
                    count: 1,
                    content,
                    is_bit_field: bits.is_some(),
                });
            }
        }
    }

    fn read_array(&mut self, element: u32, length: u32, start: u32, first_cell: u32) {
        let ty = &self.types[element];
        let (size, memory) = (ty.size.max(1), self.memory);
        let (from, to) = (
            self.range.start.saturating_sub(start),
            self.range.end - start,
        );
        let length = length.min((MOST_CELLS - first_cell).div_ceil(ty.cells));
        let (whole, end) = (
            from.div_ceil(size)..length.min(to / size),
            length.min(to.div_ceil(size)),
        );
        let address = |index: u32| start + index * size;
        let cell = |index: u32| first_cell + index * ty.cells;
        let state = |index| {
            (
                memory.bytes(address(index), size),
                memory.shadow(address(index), size),
            )
        };

        let mut index = from / size;
        while index < end {
            let mut next = index + 1;
            while whole.start <= index && next < whole.end && is_same(state(index), state(next)) {
                next += 1;
            }
            let count = ((next - index).saturating_mul(ty.cells)).min(MOST_CELLS - cell(index));
            let is_run = count >= SHORTEST_RUN && whole.contains(&index);
            match is_run.then(|| self.uniform(ty, address(index))).flatten() {
                Some(content) => self.found.push(Run {
                    cell: cell(index),
                    count,
                    content,
                    is_bit_field: false,
                }),
                None => {
                    (index..next).for_each(|it| self.read(element, address(it), cell(it), None))
                }
            }
            index = next;
        }
    }

    /// What every cell of this element holds, if they are sure to agree.
    fn uniform(&self, ty: &Type, address: u32) -> Option<Content> {
        let (bytes, shadow) = (
            self.memory.bytes(address, ty.size),
            self.memory.shadow(address, ty.size),
        );
        match ty.shape {
            Shape::Array { .. } | Shape::Struct { .. } | Shape::Union { .. }
                if is_unset(shadow) =>
            {
                Some(Content::Value(Value::Unset))
            }
            Shape::Array { .. } | Shape::Struct { .. } | Shape::Union { .. } => {
                let is_zero = bytes.iter().chain(shadow).all(|&byte| byte == 0);
                is_zero.then_some(Content::Value(Value::Integer(0)))
            }
            _ => Some(self.scalar(ty, address, ty.size, None)),
        }
    }

    fn scalar(&self, ty: &Type, address: u32, size: u32, bits: Option<(u8, u8)>) -> Content {
        // A `long double` has 10 bytes, and then padding.
        let size = size.min(if let Shape::Float = ty.shape { 10 } else { 16 });
        let (shift, width) = bits.unwrap_or((0, 8 * size as u8));
        // The top of the word, so that a shift to the right can bring in the sign.
        let spare = 128 - u32::from(width.max(1));
        let top = |bytes: &[u8]| little_endian(bytes) >> shift << spare;
        if top(self.memory.shadow(address, size)) != 0 {
            return Content::Value(Value::Unset);
        }
        let top = top(self.memory.bytes(address, size));
        let (unsigned, signed) = (top >> spare, top as i128 >> spare);
        Content::Value(match &ty.shape {
            &Shape::Pointer { target, .. } if unsigned != 0 => {
                return Content::Pointer(unsigned as u64, target);
            }
            Shape::Float => real(unsigned, size),
            Shape::Integer { signed: true } | Shape::Character { signed: true } => integer(signed),
            Shape::Enum { names } if bits.is_none() || names.iter().any(|name| name.1 < 0) => {
                integer(signed)
            }
            _ => i128::try_from(unsigned).map_or_else(|_| text(unsigned), integer),
        })
    }
}

fn is_unset(shadow: &[u8]) -> bool {
    shadow.iter().all(|&byte| byte == 0xff)
}

/// Of the bytes and the shadows of two elements. Unset bytes may hold anything.
fn is_same(one: (&[u8], &[u8]), other: (&[u8], &[u8])) -> bool {
    one.1 == other.1 && (one.0 == other.0 || is_unset(one.1))
}

fn little_endian(bytes: &[u8]) -> u128 {
    (bytes.iter().rev()).fold(0, |number, &byte| number << 8 | u128::from(byte))
}

pub(crate) fn text(value: impl ToString) -> Value {
    Value::Text(value.to_string().into())
}

fn integer(number: i128) -> Value {
    match number.unsigned_abs() < 1 << 53 {
        true => Value::Integer(number as i64),
        false => text(number),
    }
}

fn real(bits: u128, size: u32) -> Value {
    let number = match size {
        // By way of its shortest decimal form, so that 0.1f shows as 0.1.
        4 => (f32::from_bits(bits as u32).to_string().parse()).unwrap_or(f64::NAN),
        8 => f64::from_bits(bits as u64),
        _ => {
            let short: StatusAnd<Double> = X87DoubleExtended::from_bits(bits).convert(&mut false);
            f64::from_bits(short.value.to_bits() as u64)
        }
    };
    match number.is_finite() {
        true => Value::Real(number),
        false => text(number.to_string().to_lowercase()),
    }
}
