//! Writes a function one instruction at a time.
//!
//! The writer need not think in SSA: it sets and gets *variables* as freely as the source does,
//! may leave blocks unreachable, and leaves the rest to the first pass of the optimiser.

use cranelift_entity::SecondaryMap;

use atomc_ir::{Block, Edge, Exit, Function, Op, Position, SlotData, Type, Value, Variable};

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
