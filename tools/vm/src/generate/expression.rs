//! Expressions. A place yields its address, and a value one cell.

use atomc_sema::tree::{
    BinaryOperator, Conversion, PlaceId, PlaceKind, StringId, UnaryOperator, ValueId, ValueKind,
};
use atomc_sema::types::{Length, TypeId};

use super::{Fallible, Generator};
use crate::instruction::Instruction::*;
use crate::instruction::{Operator, Type};
use crate::listing::Global;

impl Generator<'_> {
    /// The code of `e;`, which loads no variable.
    pub(super) fn discard(&mut self, id: ValueId) -> Fallible {
        match self.program[id].kind {
            ValueKind::Convert(Conversion::ToVoid, inner) => return self.discard(inner),
            ValueKind::Load(place) => self.address(place)?,
            _ => self.value(id)?,
        }
        if !self.program[id].ty.is_void() {
            self.emit(Drop);
        }
        Ok(())
    }

    /// Leaves an `int` that is 0 for false.
    pub(super) fn condition(&mut self, id: ValueId) -> Fallible {
        self.value(id)?;
        self.truth(self.program[id].ty)
    }

    /// The course truncates a `double` instead, which makes 0.5 false.
    fn truth(&mut self, ty: TypeId) -> Fallible {
        let (zero, ty) = match self.cell_type(ty)? {
            Type::Int | Type::Char => return Ok(()),
            Type::Double => (PushDouble(0.0), Type::Double),
            Type::Address => (PushInt(0), Type::Address),
        };
        self.emit(zero);
        self.emit(Binary(Operator::NotEqual, ty));
        Ok(())
    }

    pub(super) fn value(&mut self, id: ValueId) -> Fallible {
        let program = self.program;
        // A long chain of operators must not become a deep recursion.
        let (mut bottom, mut above) = (id, Vec::new());
        while let ValueKind::Binary(_, first, _) | ValueKind::Convert(_, first) =
            program.unfolded(bottom)
        {
            above.push(std::mem::replace(&mut bottom, first));
        }
        self.operand(bottom)?;
        for (id, node) in above.into_iter().rev().map(|it| (it, program[it])) {
            self.span = node.span;
            match program.unfolded(id) {
                ValueKind::Binary(operator, left, right) => {
                    self.binary(operator, program[left].ty, right, node.ty)?;
                }
                ValueKind::Convert(_, from) => self.convert(program[from].ty, node.ty)?,
                _ => unreachable!("a spine has no other nodes"),
            }
        }
        Ok(())
    }

    fn operand(&mut self, id: ValueId) -> Fallible {
        let node = self.program[id];
        self.span = node.span;
        let ty = self.cell_type(node.ty)?;
        let last = match self.program.unfolded(id) {
            ValueKind::Integer(number) => Some(PushInt(number as i32)),
            ValueKind::Float(number) => Some(PushDouble(number)),
            ValueKind::Decay(place) => return self.address(place),
            ValueKind::Load(place) => {
                self.address(place)?;
                (!self.is_struct(node.ty)).then_some(Load(ty))
            }
            ValueKind::Assign(place, value) => {
                self.address(place)?;
                self.value(value)?;
                Some(if self.is_struct(node.ty) {
                    Copy(self.size(node.ty)?)
                } else {
                    Store(ty)
                })
            }
            ValueKind::Unary(UnaryOperator::Not, operand) => {
                self.condition(operand).map(|()| Some(Not))?
            }
            ValueKind::Unary(UnaryOperator::Negate, operand) => {
                self.value(operand)?;
                self.emit(Negate(on_stack(ty)));
                (ty == Type::Char).then_some(Convert(Type::Int, Type::Char))
            }
            ValueKind::Call { callee, arguments } => {
                return self.call(callee, &self.program[arguments], node.ty);
            }
            _ => return self.refuse("instruction for this operator"),
        };
        self.span = node.span;
        last.into_iter().for_each(|it| self.emit(it));
        Ok(())
    }

    fn convert(&mut self, from: TypeId, to: TypeId) -> Fallible {
        let (from, to) = (self.cell_type(from)?, self.cell_type(to)?);
        if (from == Type::Address) != (to == Type::Address) {
            return self.refuse("conversion between numbers and addresses");
        }
        if on_stack(from) != on_stack(to) {
            self.emit(Convert(on_stack(from), on_stack(to)));
        }
        if to == Type::Char && from != Type::Char {
            self.emit(Convert(Type::Int, Type::Char));
        }
        Ok(())
    }

    /// The left operand, of type `left`, is on the stack.
    fn binary(
        &mut self,
        operator: BinaryOperator,
        left: TypeId,
        right: ValueId,
        result: TypeId,
    ) -> Fallible {
        let operator = match operator {
            BinaryOperator::And | BinaryOperator::Or => return self.logical(operator, left, right),
            BinaryOperator::Add => Operator::Add,
            BinaryOperator::Subtract => Operator::Subtract,
            BinaryOperator::Multiply => Operator::Multiply,
            BinaryOperator::Divide => Operator::Divide,
            BinaryOperator::Less => Operator::Less,
            BinaryOperator::LessEqual => Operator::LessEqual,
            BinaryOperator::Greater => Operator::Greater,
            BinaryOperator::GreaterEqual => Operator::GreaterEqual,
            BinaryOperator::Equal => Operator::Equal,
            BinaryOperator::NotEqual => Operator::NotEqual,
            _ => return self.refuse("instruction for this operator"),
        };
        let (ty, span) = (on_stack(self.cell_type(left)?), self.span);
        if ty == Type::Address && !matches!(operator, Operator::Equal | Operator::NotEqual) {
            return self.refuse("order of addresses");
        }
        self.value(right)?;
        self.span = span;
        self.emit(Binary(operator, ty));
        if self.cell_type(result)? == Type::Char {
            self.emit(Convert(Type::Int, Type::Char));
        }
        Ok(())
    }

    /// `a && b` is `a; JF L; b; JF L; PUSH.i 1; JMP M; L: PUSH.i 0; M: NOP`.
    fn logical(&mut self, operator: BinaryOperator, left: TypeId, right: ValueId) -> Fallible {
        let (decided, end) = (self.fresh_label(), self.fresh_label());
        let (jump, early) = match operator {
            BinaryOperator::And => (JumpIfFalse(decided), 0),
            _ => (JumpIfTrue(decided), 1),
        };
        self.truth(left)?;
        self.emit(jump);
        self.condition(right)?;
        [jump, PushInt(1 - early), Jump(end)]
            .into_iter()
            .for_each(|it| self.emit(it));
        self.place(decided);
        self.emit(PushInt(early));
        self.land(end);
        Ok(())
    }

    fn call(&mut self, callee: ValueId, arguments: &[ValueId], result: TypeId) -> Fallible {
        let (program, span) = (self.program, self.span);
        let call = match program[callee].kind {
            ValueKind::Function(id) => (program[id].builtin.map(CallExternal))
                .or(self.functions.get(&id).map(|&label| Call(label))),
            _ => None,
        };
        let Some(call) = call else {
            return self.refuse("library but the built-in functions");
        };
        if self.is_struct(result) {
            self.temporary(result)?;
        }
        for &argument in arguments {
            let ty = program[argument].ty;
            if self.is_struct(ty) {
                self.temporary(ty)?;
                self.value(argument)?;
                self.emit(Copy(self.size(ty)?));
            } else {
                self.value(argument)?;
            }
        }
        self.span = span;
        self.emit(call);
        Ok(())
    }

    /// Leaves the address of new room in the frame.
    fn temporary(&mut self, ty: TypeId) -> Fallible {
        let index = self.reserve(ty)?;
        self.emit(FrameAddress(Type::Address, index));
        Ok(())
    }

    fn address(&mut self, id: PlaceId) -> Fallible {
        let (program, place) = (self.program, self.program[id]);
        self.span = place.span;
        match place.kind {
            PlaceKind::Local(local) => {
                self.emit(FrameAddress(
                    self.cell_type(place.ty)?,
                    self.frame.indices[&local],
                ));
                if program[local].is_parameter && self.is_struct(place.ty) {
                    self.emit(Load(Type::Address));
                }
            }
            PlaceKind::Global(id) if self.globals.contains_key(&id) => {
                self.emit(Address(self.globals[&id]))
            }
            PlaceKind::String(string) => {
                let global = self.string(string);
                self.emit(Address(global));
            }
            PlaceKind::Temporary(value) => self.value(value)?,
            PlaceKind::Element { array, index } => {
                self.address(array)?;
                self.element(
                    index,
                    program.types.array(program[array].ty).map(|it| it.1),
                    id,
                )?;
            }
            PlaceKind::PointerElement { pointer, index } => {
                self.value(pointer)?;
                self.element(index, None, id)?;
            }
            PlaceKind::Member { record, field } if program.types[field].bits.is_none() => {
                self.address(record)?;
                self.emit(PushInt(program.types[field].offset as i32));
                self.emit(Offset);
            }
            _ => return self.refuse("address for this"),
        }
        Ok(())
    }

    /// The address of the array is on the stack.
    fn element(&mut self, index: ValueId, length: Option<Length>, element: PlaceId) -> Fallible {
        let program = self.program;
        // The tree has widened the index to a `long`, and the machine's is an `int`.
        let index = match program.unfolded(index) {
            ValueKind::Convert(_, inner) => inner,
            _ => index,
        };
        self.value(index)?;
        self.convert(program[index].ty, TypeId::INT)?;
        self.span = program[element].span;
        if let Some(Length::Fixed(length)) = length {
            self.emit(Check(length as u32));
        }
        self.emit(PushInt(self.size(program[element].ty)? as i32));
        self.emit(Binary(Operator::Multiply, Type::Int));
        self.emit(Offset);
        Ok(())
    }

    fn string(&mut self, id: StringId) -> usize {
        let (bytes, name) = (&self.program[id], format!(".S{}", self.strings.len() + 1));
        *self.strings.entry(id).or_insert_with(|| {
            let (size, text) = (bytes.len(), Some(bytes[..bytes.len() - 1].to_vec()));
            self.listing.globals.push(Global { name, size, text });
            self.listing.globals.len() - 1
        })
    }
}

fn on_stack(ty: Type) -> Type {
    if ty == Type::Char { Type::Int } else { ty }
}
