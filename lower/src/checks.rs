//! Writes a check with all that its report needs, and holds the checks on arithmetic.

use atomc_diagnostics::Span;
use atomc_sema::tree;
use atomc_sema::types::{Length, TypeId};
use smallvec::SmallVec;

use crate::arithmetic::Operation;
use crate::function::Lowering;
use atomc_ir::emit::Emit;
use atomc_ir::site::{Notation, ShownVariable, Site, SiteId, SiteKind};
use atomc_ir::{BinaryOp, Condition, Op, Type, UnaryOp, Value};

/// A variable that an expression has read.
#[derive(Clone, Copy)]
pub(crate) struct Shown {
    name: Span,
    ty: TypeId,
    value: Value,
}

/// A check looks no further back than this for variables, so a long chain costs linear time.
const SHOWN_WINDOW: usize = 12;

impl Lowering<'_, '_> {
    /// Faults if `failed` is not 0. The report also gets the variables read inside `site.span`.
    pub(crate) fn check(&mut self, failed: Value, mut site: Site, values: &[Value]) {
        let mut values = SmallVec::<[Value; 6]>::from_slice(values);
        for index in self.shown.len().saturating_sub(SHOWN_WINDOW)..self.shown.len() {
            let shown = self.shown[index];
            let is_inside = site.span.start <= shown.name.start && shown.name.end <= site.span.end;
            if is_inside && site.variables.len() < Site::MOST_VARIABLES {
                site.variables.push(self.pass_variable(shown, &mut values));
            }
        }
        let statement = self.builder.position;
        self.at(site.span);
        let site = self.add_site(site);
        let values = self.builder.function.new_list(&values);
        self.emit(
            Op::Check {
                failed,
                site,
                values,
            },
            Type::Void,
        );
        self.builder.position = statement;
    }

    pub(crate) fn add_site(&mut self, site: Site) -> SiteId {
        self.unit.module.declarations.sites.push(site)
    }

    /// Remembers the value of a variable, for the reports of the expression around it.
    pub(crate) fn show(&mut self, place: &tree::Place, value: Value) {
        use tree::PlaceKind::{Global, Local};
        if self.checked
            && matches!(place.kind, Local(_) | Global(_))
            && self.types.is_arithmetic(place.ty)
        {
            let (name, ty) = (place.span, place.ty.unqualified());
            self.shown.push(Shown { name, ty, value });
        }
    }

    /// Adds a variable to the values of a check, unless its bits are among them already.
    fn pass_variable(&mut self, shown: Shown, values: &mut SmallVec<[Value; 6]>) -> ShownVariable {
        use UnaryOp::{Index, SignExtend, ZeroExtend};
        let ty = self.type_of(shown.value);
        let holds_it = |&value: &Value| match self.builder.function.op(value) {
            Op::Unary(Index | SignExtend | ZeroExtend, narrow) if narrow == shown.value => true,
            _ => value == shown.value,
        };
        let position = values.iter().position(holds_it).unwrap_or(values.len());
        if position == values.len() {
            values.push(match ty {
                Type::F32 => self.unary(UnaryOp::Reinterpret, Type::I32, shown.value),
                Type::F64 => self.unary(UnaryOp::Reinterpret, Type::I64, shown.value),
                _ => shown.value,
            });
        }
        ShownVariable {
            name: shown.name,
            position: position as u8,
            bytes: ty.bytes() as u8,
            notation: match shown.ty {
                _ if ty.is_float() => Notation::Float,
                TypeId::CHAR => Notation::Character,
                _ if self.types.is_signed(shown.ty) => Notation::Signed,
                _ => Notation::Unsigned,
            },
        }
    }

    pub(crate) fn check_operands(
        &mut self,
        op: BinaryOp,
        operation: &Operation,
        left: Value,
        right: Value,
    ) {
        use BinaryOp::*;
        let site = |this: &Self, kind| Site {
            number: this.type_of(left).bits(),
            ..Site::new(kind, operation.span, this.program[operation.second].span)
        };
        match op {
            SignedDivide | SignedRemainder | UnsignedDivide | UnsignedRemainder => {
                if self.could_be(right, 0) {
                    let failed = self.compare_with(Condition::Equal, right, 0);
                    self.check(failed, site(self, SiteKind::DivisionByZero), &[]);
                }
                if matches!(op, SignedDivide | SignedRemainder)
                    && let Some(failed) = self.quotient_overflows(left, right)
                {
                    self.check(failed, site(self, SiteKind::DivisionOverflow), &[]);
                }
            }
            ShiftLeft | SignedShiftRight | UnsignedShiftRight => {
                let bits = i64::from(self.type_of(left).bits());
                if !self
                    .as_int(right)
                    .is_some_and(|count| (0..bits).contains(&count))
                {
                    let limit = self.int(self.type_of(right), bits);
                    let failed = self.compare(Condition::UnsignedLessOrEqual, limit, right);
                    let signed = self.types.is_signed(self.program[operation.second].ty);
                    let count = self.resize(right, Type::I64, signed);
                    self.check(failed, site(self, SiteKind::Shift), &[count]);
                }
            }
            Add | Subtract | Multiply if self.watches_overflow(operation.ty) => {
                let failed = self.overflows(op, left, right);
                self.check(failed, site(self, SiteKind::Overflow), &[]);
            }
            _ => {}
        }
    }

    pub(crate) fn check_negation(&mut self, operand: Value, node: &tree::Value) {
        if self.checked && self.watches_overflow(node.ty) {
            let ty = self.type_of(operand);
            let failed = self.compare_with(Condition::Equal, operand, least(ty));
            let site = Site {
                number: ty.bits(),
                ..Site::new(SiteKind::Overflow, node.span, node.span)
            };
            self.check(failed, site, &[]);
        }
    }

    /// Each length of a variable-length array must be one that an array could have. Zero is let
    /// through, since programs that read an empty list rely on it.
    pub(crate) fn check_lengths(&mut self, array: &tree::Local) {
        let mut ty = array.ty;
        while self.checked
            && let Some((element, length)) = self.types.array(ty)
        {
            if let Length::Variable(_) = length {
                let length = self.length(length);
                let most = self.long(i32::MAX.into());
                let failed = self.compare(Condition::UnsignedLess, most, length);
                self.check(
                    failed,
                    Site::new(SiteKind::Length, array.span, array.span),
                    &[length],
                );
            }
            ty = element;
        }
    }

    fn watches_overflow(&self, ty: TypeId) -> bool {
        self.unit.options.overflow && self.types.is_signed(ty)
    }

    fn could_be(&self, value: Value, number: i64) -> bool {
        self.as_int(value).is_none_or(|known| known == number)
    }

    /// `None` if a constant operand rules it out.
    fn quotient_overflows(&mut self, left: Value, right: Value) -> Option<Value> {
        let least = least(self.type_of(left));
        (self.could_be(left, least) && self.could_be(right, -1)).then(|| {
            let is_least = self.compare_with(Condition::Equal, left, least);
            let is_minus_one = self.compare_with(Condition::Equal, right, -1);
            self.binary(BinaryOp::And, is_least, is_minus_one)
        })
    }

    fn overflows(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        let condition = match op {
            BinaryOp::Add => Condition::AddOverflows,
            BinaryOp::Subtract => Condition::SubtractOverflows,
            _ => Condition::MultiplyOverflows,
        };
        self.compare(condition, left, right)
    }
}

fn least(ty: Type) -> i64 {
    i64::MIN >> (64 - ty.bits())
}
