//! Elements and calls: `a[i]` and `f(x)` (C11 6.5.2).

use atomc_diagnostics::Span;
use atomc_parser::ast::{ExprId, ExprKind, List, Name};
use smallvec::SmallVec;

use super::{Checker, Destination, Operand};
use crate::errors;
use crate::show::Show;
use crate::tree::{PlaceKind, ValueId, ValueKind};
use crate::types::{SignatureId, TypeId, TypeKind};

impl Checker<'_> {
    /// C defines `a[i]` as `*(a + i)`. The tree keeps the array and the index apart all the same,
    /// so that a run-time check can compare the two and name them in its report.
    pub(super) fn element(&mut self, base: ExprId, index: ExprId, span: Span) -> Operand {
        let mut base = self.indexable(base);
        if let Some(comma) = self.comma_between_indices(base, index) {
            return Operand::Value(self.fail(errors::comma_between_indices(comma)));
        }
        let mut index = self.indexable(index);
        // `2[v]` is `*(2 + v)`, which is `v[2]`.
        if self.rules.has_pointers
            && self.element_type(base).is_none()
            && self.element_type(index).is_some()
        {
            (base, index) = (index, base);
        }
        let index = self.read(index);
        let is_object = |ty: &TypeId| !matches!(self.types().kind(*ty), TypeKind::Function(_));
        let Some(element) = self.element_type(base).filter(is_object) else {
            return Operand::Value(self.not_indexable(base));
        };
        let index = self.index_value(index);
        if self.type_of(index).is_error() || !self.require_stride(element, span) {
            return Operand::Value(self.error_value(span));
        }
        let kind = match base {
            Operand::Place(array) => PlaceKind::Element { array, index },
            Operand::Value(pointer) | Operand::Function(pointer) => {
                PlaceKind::PointerElement { pointer, index }
            }
        };
        Operand::Place(self.add_place(kind, element, span))
    }

    /// An array stays a place; anything else is read.
    fn indexable(&mut self, id: ExprId) -> Operand {
        match self.operand(id) {
            Operand::Place(place) if self.types().array(self.program[place].ty).is_some() => {
                Operand::Place(place)
            }
            other => {
                let value = self.read(other);
                Operand::Value(self.require_value(value))
            }
        }
    }

    pub(super) fn element_type(&self, base: Operand) -> Option<TypeId> {
        match self.types().kind(self.operand_type(base)) {
            TypeKind::Array { element, .. } | TypeKind::Pointer(element) => Some(element),
            _ => None,
        }
    }

    fn index_value(&mut self, mut index: ValueId) -> ValueId {
        let ty = self.type_of(index);
        if self.types().is_floating(ty) {
            self.report_extension(errors::real_index(&self.show(index)));
            index = self.convert(index, TypeId::INT);
        } else if !self.types().is_integer(ty) && !ty.is_error() {
            return self.fail(errors::index_type(&self.show(index)));
        }
        self.convert(index, TypeId::LONG)
    }

    pub(super) fn call(&mut self, callee: ExprId, written: List<ExprId>, span: Span) -> ValueId {
        let ast = self.ast;
        let operand = match ast[callee].kind {
            ExprKind::Name(symbol) => {
                let name = Name {
                    symbol,
                    span: ast[callee].span,
                };
                if self.is_intrinsic(name) {
                    return self.intrinsic(name, written, span);
                }
                if let Some(value) = self.atomic_builtin(name, written, span) {
                    return value;
                }
                self.resolve(name, true)
            }
            _ => self.operand(callee),
        };
        let function = match operand {
            Operand::Function(address) => address,
            other => self.read(other),
        };
        let mut arguments: SmallVec<[_; 8]> =
            ast[written].iter().map(|&it| self.value(it)).collect();
        let pointee = self.types().pointee(self.type_of(function));
        let Some(TypeKind::Function(signature)) = pointee.map(|ty| self.types().kind(ty)) else {
            return self.not_callable(callee, function, written.len(), span);
        };
        let result = self.types()[signature].result;
        if !self.types()[signature].accepts_count(arguments.len()) {
            return self.wrong_argument_count(function, signature, &arguments, span);
        } else if !result.is_void() && !self.require_complete(result, span) {
            return self.error_value(span);
        }
        self.pass(function, signature, &mut arguments);
        if !self.types()[signature].has_prototype {
            self.remember_unchecked_call(function, &arguments, span);
        }
        let (callee, arguments) = (function, self.program.value_lists.add(arguments));
        self.add_value(ValueKind::Call { callee, arguments }, result, span)
    }

    /// Converts each argument to its parameter's type. After a `...` there is no parameter, so
    /// small integers become `int` and a `float` becomes a `double`.
    fn pass(&mut self, callee: ValueId, signature: SignatureId, arguments: &mut [ValueId]) {
        for position in 0..arguments.len() {
            let (types, argument) = (self.types(), arguments[position]);
            arguments[position] = match types[signature].parameters.get(position) {
                None => self.convert(argument, types.promoted_argument(self.type_of(argument))),
                Some(&parameter) if self.can_become(argument, parameter) => self.coerce(
                    argument,
                    parameter,
                    Destination::Argument { callee, position },
                ),
                // The others are then likely to be out of place, so they are left alone.
                Some(_) => return self.wrong_argument(callee, signature, arguments, position),
            };
        }
    }
}
