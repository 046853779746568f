//! Short ways to write instructions, for lowering and the passes alike.

use crate::{BinaryOp, Block, Condition, Function, Op, Position, Type, UnaryOp, Value, Variable};

/// Something that instructions can be written to.
pub trait Emit {
    fn function(&mut self) -> &mut Function;

    fn emit(&mut self, op: Op, ty: Type) -> Value;

    fn int(&mut self, ty: Type, number: i64) -> Value {
        self.function().int(ty, number)
    }

    /// The constant address of a global, a function, a slot or a site.
    fn address(&mut self, of: Op) -> Value {
        self.function().constant(of, Type::POINTER)
    }

    /// The constant 0 of the type of `model`.
    fn zero_like(&mut self, model: Value) -> Value {
        let function = self.function();
        function.zero(function.type_of(model))
    }

    fn unary(&mut self, op: UnaryOp, ty: Type, operand: Value) -> Value {
        self.emit(Op::Unary(op, operand), ty)
    }

    fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> Value {
        let ty = self.function().type_of(left);
        self.emit(Op::Binary(op, left, right), ty)
    }

    /// A binary operation whose right operand is a constant.
    fn binary_with(&mut self, op: BinaryOp, left: Value, number: i64) -> Value {
        let ty = self.function().type_of(left);
        let right = self.int(ty, number);
        self.emit(Op::Binary(op, left, right), ty)
    }

    fn compare(&mut self, condition: Condition, left: Value, right: Value) -> Value {
        self.emit(Op::Compare(condition, left, right), Type::BOOL)
    }

    /// A comparison of an integer with a constant.
    fn compare_with(&mut self, condition: Condition, left: Value, number: i64) -> Value {
        let ty = self.function().type_of(left);
        let right = self.int(ty, number);
        self.compare(condition, left, right)
    }

    fn load(&mut self, ty: Type, address: Value) -> Value {
        let volatile = false;
        self.emit(Op::Load { address, volatile }, ty)
    }

    fn store(&mut self, address: Value, value: Value) {
        let store = Op::Store {
            address,
            value,
            volatile: false,
        };
        self.emit(store, Type::Void);
    }

    fn set(&mut self, variable: Variable, value: Value) {
        self.emit(Op::Set(variable, value), Type::Void);
    }

    fn get(&mut self, variable: Variable) -> Value {
        let ty = self.function().variables[variable];
        self.emit(Op::Get(variable), ty)
    }
}

/// Adds instructions to the end of a block.
pub(crate) struct Cursor<'a> {
    pub function: &'a mut Function,
    pub block: Block,
    pub position: Position,
}

impl Function {
    pub(crate) fn cursor(&mut self, block: Block, position: Position) -> Cursor<'_> {
        Cursor {
            function: self,
            block,
            position,
        }
    }
}

impl Emit for Cursor<'_> {
    fn function(&mut self) -> &mut Function {
        self.function
    }

    fn emit(&mut self, op: Op, ty: Type) -> Value {
        let value = self.function.new_node(op, ty, self.position);
        self.function.blocks[self.block].body.push(value);
        value
    }
}
