//! Expressions that are wanted as a scalar, or for their effects alone.

use atomc_ir::emit::Emit;
use atomc_ir::{Access, Type, Value};
use atomc_sema::tree::{BinaryOperator, Conversion, PlaceId, ValueId, ValueKind};
use smallvec::SmallVec;

use crate::arithmetic::Operation;
use crate::function::Lowering;

impl Lowering<'_, '_> {
    /// A number or a pointer that the program uses.
    pub(crate) fn scalar(&mut self, id: ValueId) -> Value {
        let value = self.copied(id);
        self.check_set(id);
        value
    }

    /// A scalar that may be only passed on, and so need not have been set.
    ///
    /// A chain such as `a + b + c` can be of any length, so first operands are found by a loop.
    pub(crate) fn copied(&mut self, top: ValueId) -> Value {
        let mut spine = SmallVec::<[ValueId; 8]>::new();
        let mut bottom = top;
        while let Some(first) = self.first_operand(bottom) {
            spine.push(bottom);
            bottom = first;
        }
        let mut value = self.primary(bottom);
        for &id in spine.iter().rev() {
            value = self.apply(id, value);
        }
        value
    }

    /// The operand that is simply computed before the node is.
    fn first_operand(&self, id: ValueId) -> Option<ValueId> {
        use BinaryOperator::{And, Comma, Or};
        match self.program[id].kind {
            ValueKind::Binary(And | Or | Comma, ..)
            | ValueKind::Convert(Conversion::Pointer, _) => None,
            ValueKind::Binary(_, first, _) | ValueKind::Convert(_, first) => Some(first),
            _ => None,
        }
    }

    /// Finishes a node whose first operand has been computed.
    fn apply(&mut self, node: ValueId, left: Value) -> Value {
        match self.program[node].kind {
            ValueKind::Convert(conversion, operand) => {
                let (from, to) = (self.program[operand].ty, self.program[node].ty);
                self.track_conversion(node, operand, from, to);
                self.convert(conversion, left, from, to)
            }
            ValueKind::Binary(operator, first, second) => {
                let ty = self.program[first].ty;
                let operation = Operation {
                    node,
                    operator,
                    ty,
                    second,
                };
                self.check_first_operand(&operation, first);
                let right = self.second_operand(&operation);
                self.operate(&operation, left, right)
            }
            _ => unreachable!("only these have a first operand"),
        }
    }

    fn primary(&mut self, id: ValueId) -> Value {
        self.check_folding(id);
        let node = &self.program[id];
        let ty = self.machine_type(node.ty);
        match node.kind {
            ValueKind::Integer(number) if self.types.is_pointer(node.ty) => {
                let number = self.long(number);
                self.integer_to_pointer(number, node.ty)
            }
            ValueKind::Integer(number) => self.int(ty, number),
            ValueKind::Float(number) => self.builder.function.float(ty, number),
            ValueKind::LongDouble(number) => self.long_double_literal(number),
            ValueKind::Load(place) => {
                let location = self.locate(place);
                let location = self.reach(location, Access::Read);
                let value = self.read(&location);
                self.track_read(id, place, &location, value);
                value
            }
            ValueKind::Address(place) => self.address_of(place),
            ValueKind::Decay(place) => self.decay(place),
            ValueKind::Function(function) => {
                let function = self.unit.function(function);
                self.function_address(function)
            }
            ValueKind::Convert(_, operand) => {
                let pointer = self.convert_pointer(id, operand);
                self.mark_cast(id, operand, pointer);
                pointer
            }
            ValueKind::Unary(operator, operand) => self.unary_operation(id, operator, operand),
            ValueKind::Binary(BinaryOperator::Comma, first, second) => {
                self.discard(first);
                let value = self.copied(second);
                self.track_same(id, second);
                value
            }
            ValueKind::Binary(..) => self.logical_value(id),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => self.conditional(id, condition, [then, otherwise]),
            ValueKind::Assign(place, value) => self.assign(id, place, value),
            ValueKind::Update(update) => self.update(id, update),
            ValueKind::Call { .. } => self.call(id, true),
            ValueKind::Atomic(operation, operands) => {
                self.atomic_builtin(operation, &self.program[operands])
            }
            ValueKind::SizeOf(ty) => self.size_of(ty),
            ValueKind::VaArg(list) => self.next_argument(list, node.ty),
            ValueKind::Error
            | ValueKind::Statement(_)
            | ValueKind::VaStart(_)
            | ValueKind::VaCopy { .. } => {
                unreachable!("not a scalar")
            }
        }
    }

    fn assign(&mut self, id: ValueId, place: PlaceId, source: ValueId) -> Value {
        let location = self.locate(place);
        let value = self.assigned_value(&location, source);
        let location = self.reach(location, Access::Write);
        self.track_same(id, source);
        self.track_write(id, &location);
        self.write(&location, value)
    }

    /// Computes an expression for its effects.
    pub(crate) fn discard(&mut self, mut id: ValueId) {
        let mut later = SmallVec::<[ValueId; 4]>::new();
        loop {
            match self.program[id].kind {
                ValueKind::Binary(BinaryOperator::Comma, first, second) => {
                    later.push(second);
                    id = first;
                }
                ValueKind::Convert(Conversion::ToVoid, operand) => id = operand,
                _ => break,
            }
        }
        self.discard_one(id);
        for &id in later.iter().rev() {
            self.discard(id);
        }
    }

    fn discard_one(&mut self, id: ValueId) {
        let node = &self.program[id];
        match node.kind {
            ValueKind::Call { .. } => _ = self.call(id, false),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                if self.is_assertion(then, otherwise) {
                    return self.assertion(condition, otherwise);
                }
                self.choose(condition, Type::Void, |this, holds| {
                    this.discard(if holds { then } else { otherwise });
                    None
                });
            }
            // `(void)x` does not read `x`.
            ValueKind::Load(place) if !self.program[place].ty.is_volatile() => {
                _ = self.locate(place)
            }
            ValueKind::Atomic(..) => _ = self.primary(id),
            ValueKind::Statement(block) => self.statement(block),
            ValueKind::VaStart(list) => self.start_arguments(list),
            ValueKind::VaCopy { to, from } => self.copy_arguments(to, from),
            _ if self.types.scalar(node.ty).is_some() => _ = self.copied(id),
            _ if node.ty.is_void() => {}
            _ => _ = self.record(id),
        }
    }
}
