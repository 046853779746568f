//! Atomic objects.
//!
//! The processor can load, exchange and add in one step. Any other change computes a new value
//! from the old one, and stores it only if the old one is still there. If not, it tries again.

use atomc_ir::emit::Emit;
use atomc_ir::{Access, AtomicOp, BinaryOp, Condition, Edge, Exit, Op, Type, UnaryOp, Value};
use atomc_sema::tree::{AtomicOperation, BinaryOperator, PlaceId, Update, ValueId, ValueKind};
use atomc_sema::types::TypeId;

use crate::arithmetic::{Operation, integer_op};
use crate::function::Lowering;
use crate::place::{Location, Memory};

impl Lowering<'_, '_> {
    /// The operands and the result have the object's type. The processor sees only their bits.
    pub(crate) fn atomic_step(
        &mut self,
        op: AtomicOp,
        object: &Memory,
        operands: &[Value],
    ) -> Value {
        let mut values = vec![object.address];
        values.extend(operands.iter().map(|&operand| self.bits_of(operand)));
        let (ty, values) = (
            self.machine_type(object.ty),
            self.builder.function.new_list(&values),
        );
        let old = self.emit(Op::Atomic(op, values), integer_like(ty));
        self.unary(UnaryOp::Reinterpret, ty, old)
    }

    fn bits_of(&mut self, value: Value) -> Value {
        self.unary(
            UnaryOp::Reinterpret,
            integer_like(self.type_of(value)),
            value,
        )
    }

    /// `+=` and its kin, `++` and `--`.
    pub(crate) fn atomic_update(&mut self, update: Update, operation: &Operation) -> Value {
        let location = self.locate(update.place);
        let right = self.second_operand(operation);
        self.check_set(operation.second);
        let object = self.reach_atomic(update.place, location);
        let (ty, node) = (object.ty, operation.node);
        let is_sum = matches!(
            operation.operator,
            BinaryOperator::Add | BinaryOperator::Subtract
        ) && self.types.is_integer(operation.ty)
            && ty.unqualified() != TypeId::BOOL;
        let (old, new) = if is_sum {
            let right = self.resize(right, self.machine_type(ty), true);
            self.modify(&object, operation.operator, false, right)
        } else {
            self.retry(&object, |this, old| {
                let left = this.convert_within(node, old, ty, operation.ty);
                let result = this.operate(operation, left, right);
                this.convert_within(node, result, operation.ty, ty)
            })
        };
        if update.yields_old { old } else { new }
    }

    pub(crate) fn atomic_builtin(
        &mut self,
        operation: AtomicOperation,
        operands: &[ValueId],
    ) -> Value {
        let Some((&first, rest)) = operands.split_first() else {
            return self.emit(Op::Atomic(AtomicOp::Fence, Default::default()), Type::Void);
        };
        let place = self.loaded_place(first);
        let location = self.locate(place);
        if let (AtomicOperation::CompareExchange, &[expected, new]) = (operation, rest) {
            let (variable, new) = (self.locate(self.loaded_place(expected)), self.scalar(new));
            let object = self.reach_atomic(place, location);
            return self.compare_exchange(&object, expected, variable, new);
        }
        let values = Vec::from_iter(rest.iter().map(|&operand| self.scalar(operand)));
        let object = self.reach_atomic(place, location);
        match operation {
            AtomicOperation::Modify {
                operator,
                complements,
                yields_old,
            } => {
                let (old, new) = self.modify(&object, operator, complements, values[0]);
                if yields_old { old } else { new }
            }
            AtomicOperation::CompareAndSwap { yields_old } => {
                let (old, has_stored) = self.compare_and_swap(&object, values[0], values[1]);
                if yields_old { old } else { has_stored }
            }
            _ => self.atomic_step(AtomicOp::Exchange, &object, &values),
        }
    }

    fn loaded_place(&self, load: ValueId) -> PlaceId {
        match self.program[load].kind {
            ValueKind::Load(place) => place,
            _ => unreachable!("the checker writes a `Load` here"),
        }
    }

    /// Reaches an object whose old value is used.
    fn reach_atomic(&mut self, place: PlaceId, location: Location) -> Memory {
        let Location::Memory(memory) = location else {
            unreachable!("an atomic object lives in memory")
        };
        let memory = self.reach_memory(memory, Access::Write);
        self.check_shadow(place, &memory);
        memory
    }

    /// Gives the old value and the new one. Signed numbers wrap (C11 7.17.7.5).
    fn modify(
        &mut self,
        object: &Memory,
        operator: BinaryOperator,
        complements: bool,
        operand: Value,
    ) -> (Value, Value) {
        let (op, ty) = (integer_op(operator, false), self.type_of(operand));
        let addend = match op {
            BinaryOp::Add => operand,
            BinaryOp::Subtract => self.unary(UnaryOp::Negate, ty, operand),
            _ => {
                return self.retry(object, |this, old| {
                    let result = this.binary(op, old, operand);
                    this.binary_with(BinaryOp::Xor, result, -i64::from(complements))
                });
            }
        };
        let old = self.atomic_step(AtomicOp::Add, object, &[addend]);
        (old, self.binary(BinaryOp::Add, old, addend))
    }

    /// Gives the old value and the new one.
    fn retry(
        &mut self,
        object: &Memory,
        compute: impl FnOnce(&mut Self, Value) -> Value,
    ) -> (Value, Value) {
        let [again, done] = [(); 2].map(|()| self.new_block());
        let first = self.atomic_step(AtomicOp::Load, object, &[]);
        self.builder.exit(Exit::Jump, [Edge::with(again, [first])]);
        self.builder.switch_to(again);
        let old = self
            .builder
            .function
            .add_parameter(again, self.machine_type(object.ty));
        let new = compute(self, old);
        let found = self.atomic_step(AtomicOp::CompareExchange, object, &[old, new]);
        let has_stored = self.has_same_bits(found, old);
        let ways = [Edge::to(done), Edge::with(again, [found])];
        self.builder.exit(Exit::Branch(has_stored), ways);
        self.builder.switch_to(done);
        (old, new)
    }

    /// Gives the old value, and whether it was the expected one.
    fn compare_and_swap(
        &mut self,
        object: &Memory,
        mut expected: Value,
        new: Value,
    ) -> (Value, Value) {
        if self.checked && self.types.is_pointer(object.ty) {
            // Two pointers to one place may differ in their tags.
            let now = self.atomic_step(AtomicOp::Load, object, &[]);
            let is_equal = self.comparison(BinaryOperator::Equal, object.ty, now, expected);
            expected = self.emit(Op::Select(is_equal, now, expected), Type::POINTER);
        }
        let old = self.atomic_step(AtomicOp::CompareExchange, object, &[expected, new]);
        (old, self.has_same_bits(old, expected))
    }

    /// `variable` is the place that the node `expected` loads.
    fn compare_exchange(
        &mut self,
        object: &Memory,
        expected: ValueId,
        variable: Location,
        new: Value,
    ) -> Value {
        let variable = self.reach(variable, Access::Write);
        let wanted = self.read(&variable);
        self.track_read(expected, self.loaded_place(expected), &variable, wanted);
        self.check_set(expected);
        let (old, has_stored) = self.compare_and_swap(object, wanted, new);
        // After a success, the variable may already belong to another thread.
        let [failed, end] = [(); 2].map(|()| self.new_block());
        self.builder.branch(has_stored, end, failed);
        self.builder.switch_to(failed);
        self.write(&variable, old);
        self.continue_in(end);
        has_stored
    }

    fn has_same_bits(&mut self, one: Value, other: Value) -> Value {
        let [one, other] = [one, other].map(|value| self.bits_of(value));
        self.compare(Condition::Equal, one, other)
    }
}

fn integer_like(ty: Type) -> Type {
    Type::integer(ty.bytes().into()).expect("an atomic object has at most 8 bytes")
}
