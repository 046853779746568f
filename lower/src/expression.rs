//! Expressions, in the three ways in which they are wanted: as a scalar, as a struct in memory,
//! or for their effects alone.

use atomc_sema::tree::{
    BinaryOperator, Conversion, PlaceId, UnaryOperator, UpdateId, ValueId, ValueKind,
};
use atomc_sema::types::TypeId;
use smallvec::SmallVec;

use crate::arithmetic::Operation;
use crate::function::Lowering;
use crate::memory::{Address, Shadow};
use crate::place::Location;
use atomc_ir::emit::Emit;
use atomc_ir::{Access, Op, Signature, Type, UnaryOp, Value};

impl Lowering<'_, '_> {
    /// A chain such as `a + b + c` can be of any length, so first operands are found by a loop.
    pub(crate) fn scalar(&mut self, top: ValueId) -> Value {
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
    fn apply(&mut self, id: ValueId, left: Value) -> Value {
        let node = &self.program[id];
        match node.kind {
            ValueKind::Convert(conversion, operand) => {
                self.convert(conversion, left, self.program[operand].ty, node.ty)
            }
            ValueKind::Binary(operator, first, second) => {
                let operation = Operation {
                    operator,
                    ty: self.program[first].ty,
                    second,
                    span: node.span,
                };
                let right = self.second_operand(&operation);
                self.operate(&operation, left, right)
            }
            _ => unreachable!("only these have a first operand"),
        }
    }

    fn primary(&mut self, id: ValueId) -> Value {
        let node = &self.program[id];
        let ty = self.machine_type(node.ty);
        match node.kind {
            ValueKind::Integer(number) if self.types.is_pointer(node.ty) => {
                let number = self.long(number);
                self.integer_to_pointer(number, node.ty)
            }
            ValueKind::Integer(number) => self.int(ty, number),
            ValueKind::Float(number) => self.builder.function.float(ty, number),
            ValueKind::Load(place) => {
                let location = self.locate(place);
                self.read(&location, Access::Read).0
            }
            ValueKind::Address(place) => self.address_of(place),
            ValueKind::Decay(place) => self.decay(place),
            ValueKind::Function(function) => {
                let function = self.unit.function(function);
                self.function_address(function)
            }
            ValueKind::Convert(_, operand) => self.recast_pointer(operand, node.ty),
            ValueKind::Unary(operator, operand) => self.unary_operation(operator, operand, id),
            ValueKind::Binary(BinaryOperator::Comma, first, second) => {
                self.discard(first);
                self.scalar(second)
            }
            ValueKind::Binary(..) => self.logical_value(id),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                let arm = |this: &mut Self, holds| {
                    Some(this.scalar(if holds { then } else { otherwise }))
                };
                self.choose(condition, ty, arm).expect("a scalar")
            }
            ValueKind::Assign(place, value) => {
                let location = self.locate(place);
                let value = self.scalar(value);
                self.write(&location, value)
            }
            ValueKind::Update(update) => self.update(update, id),
            ValueKind::Call { .. } => self.call(id, true),
            ValueKind::SizeOf(ty) => self.size_of(ty),
            ValueKind::VaArg(list) => self.next_argument(list, node.ty),
            ValueKind::Error | ValueKind::VaStart(_) | ValueKind::VaCopy { .. } => {
                unreachable!("not a scalar")
            }
        }
    }

    /// Where the value of a struct or union is, until the next side effect.
    pub(crate) fn record(&mut self, id: ValueId) -> Address {
        let node = &self.program[id];
        let own = Shadow::own_if(self.checked);
        match node.kind {
            ValueKind::Load(place) => {
                let location = self.locate(place);
                self.reach_record(&location, Access::Read)
            }
            ValueKind::Assign(place, value) => {
                let location = self.locate(place);
                let from = self.record(value);
                let to = self.reach_record(&location, Access::Write);
                self.copy(to, from, node.ty);
                to
            }
            ValueKind::Binary(_, first, second) => {
                self.discard(first);
                self.record(second)
            }
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                let result = self.new_temporary(node.ty);
                self.choose(condition, Type::Void, |this, holds| {
                    let from = this.record(if holds { then } else { otherwise });
                    this.copy(result, from, node.ty);
                    None
                });
                result
            }
            ValueKind::Call { .. } => Address::new(self.call(id, true), own),
            ValueKind::VaArg(list) => Address::new(self.next_argument(list, node.ty), own),
            _ => unreachable!("not a struct"),
        }
    }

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
        let is_scalar = self.types.scalar(node.ty).is_some();
        match node.kind {
            ValueKind::Call { .. } => _ = self.call(id, false),
            ValueKind::Conditional {
                condition,
                then,
                otherwise,
            } => {
                self.choose(condition, Type::Void, |this, holds| {
                    this.discard(if holds { then } else { otherwise });
                    None
                });
            }
            ValueKind::Assign(place, value) if is_scalar => self.assign(place, value),
            // `(void)x` is no use of the value of `x`.
            ValueKind::Load(place) if !self.program[place].ty.is_volatile() => {
                _ = self.locate(place)
            }
            ValueKind::VaStart(list) => {
                let list = self.argument_list(list);
                self.emit(Op::VaStart(list), Type::Void);
            }
            ValueKind::VaCopy { to, from } => {
                let [to, from] =
                    [to, from].map(|list| Address::new(self.argument_list(list), Shadow::None));
                self.copy(to, from, TypeId::VA_STATE);
            }
            _ if is_scalar => _ = self.scalar(id),
            _ if node.ty.is_void() => {}
            _ => _ = self.record(id),
        }
    }

    /// An assignment whose value is not used.
    fn assign(&mut self, place: PlaceId, value: ValueId) {
        let (location, ty) = (self.locate(place), self.program[place].ty);
        if let (Location::Memory(to), Some(source)) = (&location, self.moved_byte(value))
            && to.is_plain_part()
        {
            let source = self.locate(source);
            if let Location::Memory(from) = &source
                && from.is_plain_part()
            {
                let (from, to) = (
                    self.reach(from, Access::Read),
                    self.reach(to, Access::Write),
                );
                return self.copy(to, from, ty);
            }
            let byte = self.read_byte(&source);
            self.write(&location, byte);
        } else {
            let value = self.copied_scalar(value);
            self.write(&location, value);
        }
    }

    /// A scalar that is only stored somewhere else.
    pub(crate) fn copied_scalar(&mut self, id: ValueId) -> Value {
        match self.moved_byte(id) {
            Some(place) => {
                let location = self.locate(place);
                self.read_byte(&location)
            }
            None => self.scalar(id),
        }
    }

    /// The place, if this reads what may be a byte of another object. That need not be set.
    fn moved_byte(&self, id: ValueId) -> Option<PlaceId> {
        let node = &self.program[id];
        let is_byte = self.checked && self.types.size(node.ty) == Some(1);
        match node.kind {
            ValueKind::Load(place) if is_byte && self.unit.survey().views_bytes => Some(place),
            _ => None,
        }
    }

    fn read_byte(&mut self, location: &Location) -> Value {
        match location {
            Location::Memory(memory) if memory.whole_local.is_none() => {
                let address = self.reach(memory, Access::Read);
                self.load_scalar(address, memory.ty, memory.bits)
            }
            variable => self.read(variable, Access::Read).0,
        }
    }

    fn unary_operation(&mut self, operator: UnaryOperator, operand: ValueId, id: ValueId) -> Value {
        let value = self.scalar(operand);
        let ty = self.type_of(value);
        match operator {
            UnaryOperator::Negate if ty.is_float() => self.unary(UnaryOp::FloatNegate, ty, value),
            UnaryOperator::Negate => {
                self.check_negation(value, &self.program[id]);
                self.unary(UnaryOp::Negate, ty, value)
            }
            UnaryOperator::Complement => self.unary(UnaryOp::Not, ty, value),
            UnaryOperator::Not => {
                let truth = self.is_zero(value, true);
                self.resize(truth, Type::I32, false)
            }
        }
    }

    fn update(&mut self, update: UpdateId, id: ValueId) -> Value {
        let update = self.program[update];
        let (ty, computation) = (self.program[update.place].ty, update.computation);
        let operation = Operation {
            operator: update.operator,
            ty: computation,
            second: update.operand,
            span: self.program[id].span,
        };
        let location = self.locate(update.place);
        let right = self.second_operand(&operation);
        // What may be written may be read, so one check serves both.
        let (old, address) = self.read(&location, Access::Write);
        let left = self.convert_between(old, ty, computation);
        let result = self.operate(&operation, left, right);
        let result = self.convert_between(result, computation, ty);
        let new = match (&location, address) {
            (Location::Memory(memory), Some(address)) => {
                // It was set, or the read would have been a fault.
                let address = Address {
                    shadow: Shadow::None,
                    ..address
                };
                self.store_in(memory, address, result)
            }
            _ => self.write(&location, result),
        };
        if update.yields_old { old } else { new }
    }

    /// The next variadic argument, or for a struct its address.
    fn next_argument(&mut self, list: ValueId, ty: TypeId) -> Value {
        let list = self.argument_list(list);
        let signature = Signature {
            result: Some(self.unit.parameter(ty)),
            ..Signature::default()
        };
        let (result_type, is_aggregate) = (signature.result_type(), signature.returns_aggregate());
        let signature = self.unit.module.declarations.intern_signature(signature);
        let to = match is_aggregate {
            true => self.new_temporary(ty).address,
            false => self.long(0),
        };
        let value = self.emit(
            Op::VaArg {
                list,
                signature,
                to,
            },
            result_type,
        );
        if is_aggregate { to } else { value }
    }

    fn argument_list(&mut self, pointer: ValueId) -> Value {
        let pointer = self.scalar(pointer);
        self.untag(pointer)
    }
}
