//! Writes a function one instruction at a time, with short forms for what all of lowering writes.

use atomc_diagnostics::Span;
use atomc_ir::emit::Emit;
use atomc_ir::{
    BinaryOp, Block, Edge, Exit, Function, FunctionId, GlobalId, Op, Position, SignatureId,
    SlotData, Type, UnaryOp, Value, Variable,
};
use atomc_sema::types::TypeId;
use cranelift_entity::SecondaryMap;

use crate::function::Lowering;
use crate::signature::machine_type;
use crate::symbols::Helper;

pub(crate) struct Builder {
    pub function: Function,
    /// Given to each new instruction and exit.
    pub position: Position,
    block: Block,
    /// What each variable last held, and in which block, to save reading it again there.
    latest: SecondaryMap<Variable, Option<(Block, Value)>>,
}

impl Builder {
    /// Starts in the entry block of a function with these parameters.
    pub fn new(parameters: impl IntoIterator<Item = Type>) -> Builder {
        Builder {
            function: Function::new(parameters),
            position: Position::default(),
            block: Function::ENTRY,
            latest: SecondaryMap::new(),
        }
    }

    pub fn current_block(&self) -> Block {
        self.block
    }

    /// Later instructions go to the end of `block`, before its exit if it has one already.
    pub fn switch_to(&mut self, block: Block) {
        self.block = block;
    }

    pub fn push(&mut self, op: Op, ty: Type) -> Value {
        let value = self.function.new_node(op, ty, self.position);
        self.function.blocks[self.block].body.push(value);
        value
    }

    pub fn new_variable(&mut self, ty: Type) -> Variable {
        self.function.variables.push(ty)
    }

    pub fn get(&mut self, variable: Variable) -> Value {
        match self.latest[variable] {
            Some((block, value)) if block == self.block => value,
            _ => {
                let value = self.push(Op::Get(variable), self.function.variables[variable]);
                self.latest[variable] = Some((self.block, value));
                value
            }
        }
    }

    pub fn set(&mut self, variable: Variable, value: Value) {
        self.push(Op::Set(variable, value), Type::Void);
        self.latest[variable] = Some((self.block, value));
    }

    /// The address of new memory in the frame.
    pub fn new_slot(&mut self, size: u64, align: u32) -> Value {
        let slot = self.function.slots.push(SlotData { size, align });
        self.function.constant(Op::Slot(slot), Type::POINTER)
    }

    pub fn jump(&mut self, to: Block) {
        self.exit(Exit::Jump, [Edge::to(to)]);
    }

    pub fn branch(&mut self, condition: Value, then: Block, otherwise: Block) {
        self.exit(
            Exit::Branch(condition),
            [Edge::to(then), Edge::to(otherwise)],
        );
    }

    /// Ends the current block. Switch to another before writing more.
    pub fn exit(&mut self, exit: Exit, edges: impl IntoIterator<Item = Edge>) {
        let block = &mut self.function.blocks[self.block];
        block.set_exit(exit, edges);
        block.exit_position = self.position;
    }
}

impl Lowering<'_, '_> {
    pub(crate) fn at(&mut self, span: Span) {
        self.builder.position.offset = span.start;
    }

    /// Starts an expression that is no part of another.
    pub(crate) fn start_expression(&mut self, span: Span) {
        self.at(span);
        self.checks.forget_shown();
    }

    pub(crate) fn new_block(&mut self) -> Block {
        self.builder.function.new_block()
    }

    /// Ends the current block with a jump, and goes on in its target.
    pub(crate) fn continue_in(&mut self, block: Block) {
        self.builder.jump(block);
        self.builder.switch_to(block);
    }

    /// Code after a jump goes in a block that nothing leads to.
    pub(crate) fn start_unreachable(&mut self) {
        let block = self.new_block();
        self.builder.switch_to(block);
    }

    pub(crate) fn machine_type(&self, ty: TypeId) -> Type {
        machine_type(self.types, ty)
    }

    pub(crate) fn type_of(&self, value: Value) -> Type {
        self.builder.function.type_of(value)
    }

    pub(crate) fn as_int(&self, value: Value) -> Option<i64> {
        self.builder.function.as_int(value)
    }

    pub(crate) fn long(&mut self, number: i64) -> Value {
        self.int(Type::I64, number)
    }

    /// Truncates or extends an integer.
    pub(crate) fn resize(&mut self, value: Value, to: Type, signed: bool) -> Value {
        let from = self.type_of(value);
        match self.as_int(value) {
            _ if from == to => value,
            Some(number) if signed => self.int(to, number),
            Some(number) => self.int(to, from.unsigned(number) as i64),
            None if to.bytes() < from.bytes() => self.unary(UnaryOp::Truncate, to, value),
            None if signed => self.unary(UnaryOp::SignExtend, to, value),
            None => self.unary(UnaryOp::ZeroExtend, to, value),
        }
    }

    pub(crate) fn multiply(&mut self, count: Value, size: Value) -> Value {
        match (self.as_int(count), self.as_int(size)) {
            (Some(count), Some(size)) => self.long(count.wrapping_mul(size)),
            (_, Some(1)) => count,
            _ => self.binary(BinaryOp::Multiply, count, size),
        }
    }

    pub(crate) fn add_bytes(&mut self, pointer: Value, bytes: Value) -> Value {
        match self.as_int(bytes) {
            Some(0) => pointer,
            _ => self.binary(BinaryOp::PointerAdd, pointer, bytes),
        }
    }

    pub(crate) fn displace(&mut self, pointer: Value, bytes: i64) -> Value {
        if bytes == 0 {
            return pointer;
        }
        self.binary_with(BinaryOp::PointerAdd, pointer, bytes)
    }

    pub(crate) fn global_address(&mut self, id: GlobalId) -> Value {
        self.address(Op::Global(id))
    }

    pub(crate) fn function_address(&mut self, id: FunctionId) -> Value {
        self.address(Op::Function(id))
    }

    pub(crate) fn call_helper(&mut self, helper: &Helper, arguments: &[Value]) -> Value {
        let id = self.unit.helper(helper);
        let callee = self.function_address(id);
        let signature = self.unit.module.declarations.functions[id].signature;
        self.push_call(callee, signature, arguments)
    }

    pub(crate) fn push_call(
        &mut self,
        callee: Value,
        signature: SignatureId,
        arguments: &[Value],
    ) -> Value {
        let ty = self.unit.module.declarations.signatures[signature].result_type();
        let call = Op::Call {
            callee,
            signature,
            arguments: self.builder.function.new_list(arguments),
        };
        self.emit(call, ty)
    }
}

impl Emit for Lowering<'_, '_> {
    fn function(&mut self) -> &mut Function {
        &mut self.builder.function
    }

    fn emit(&mut self, op: Op, ty: Type) -> Value {
        self.builder.push(op, ty)
    }

    fn set(&mut self, variable: Variable, value: Value) {
        self.builder.set(variable, value);
    }

    fn get(&mut self, variable: Variable) -> Value {
        self.builder.get(variable)
    }
}
