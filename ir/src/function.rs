//! The body of a function: a graph of blocks in static single assignment form.
//!
//! Each value is computed in one place, so an instruction and its result share one name. Where
//! paths join, a block takes *parameters*, and each edge into it passes arguments for them.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityList, ListPool, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{FunctionId, Op, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);
entity_impl!(Value, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Block(u32);
entity_impl!(Block, "block");

/// Memory in the function's stack frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(u32);
entity_impl!(Slot, "slot");

/// A name that is assigned many times, until SSA construction turns it into values.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);
entity_impl!(Variable, "var");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct InlinedCall(u32);
entity_impl!(InlinedCall, "inlined");

pub type ValueList = EntityList<Value>;

#[derive(Clone, Debug)]
pub struct Function {
    pub nodes: PrimaryMap<Value, Node>,
    pub blocks: PrimaryMap<Block, BlockData>,
    pub slots: PrimaryMap<Slot, SlotData>,
    pub variables: PrimaryMap<Variable, Type>,
    pub inlined_calls: PrimaryMap<InlinedCall, InlinedCallData>,
    pub lists: ListPool<Value>,
    /// After optimisation: the reachable blocks in the order for machine code, in which a
    /// definition comes before its uses.
    pub layout: Vec<Block>,
    /// The calls that may return a second time, as `setjmp` does.
    pub returns_twice: Vec<Value>,
    constants: FxHashMap<(Op, Type), Value>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub op: Op,
    pub ty: Type,
    pub position: Position,
}

/// Where in the source an instruction comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position {
    /// The start of a span, or 0 for nowhere.
    pub offset: u32,
    /// The call that brought the instruction into this function, if any.
    pub inlined: PackedOption<InlinedCall>,
}

#[derive(Clone, Copy, Debug)]
pub struct InlinedCallData {
    pub callee: FunctionId,
    pub position: Position,
}

#[derive(Clone, Copy, Debug)]
pub struct SlotData {
    pub size: u64,
    pub align: u32,
}

#[derive(Clone, Debug, Default)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub body: Vec<Value>,
    pub exit: Exit,
    pub exit_position: Position,
    pub edges: SmallVec<[Edge; 2]>,
    /// Whether the block so seldom runs that it belongs out of line.
    pub cold: bool,
    /// Whether it heads a loop whose work a quicker copy does, so that it is not worth tuning.
    pub leftover: bool,
}

/// How a block chooses among its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    /// No edges: control never gets here.
    #[default]
    Unreachable,
    Return(Option<Value>),
    /// One edge.
    Jump,
    /// The first edge if the value, an integer of any width, is not 0, and else the second.
    Branch(Value),
    /// Edge `i + 1` if the value equals case `i`, and edge 0 if it equals none. The cases are
    /// distinct, in no order, and stored like [`Op::Int`].
    Switch(Value, Box<[i64]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: Block,
    pub arguments: SmallVec<[Value; 4]>,
}

impl Edge {
    pub fn to(block: Block) -> Edge {
        Edge::with(block, [])
    }

    pub fn with(to: Block, arguments: impl IntoIterator<Item = Value>) -> Edge {
        let arguments = arguments.into_iter().collect();
        Edge { to, arguments }
    }
}

impl Exit {
    pub fn operand(&self) -> Option<Value> {
        match *self {
            Exit::Return(Some(value)) | Exit::Branch(value) | Exit::Switch(value, _) => Some(value),
            _ => None,
        }
    }
}

impl BlockData {
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Block> {
        self.edges.iter().map(|edge| edge.to)
    }

    /// The values that the exit and the edges use.
    pub fn exit_operands(&self) -> impl Iterator<Item = Value> {
        let arguments = self
            .edges
            .iter()
            .flat_map(|edge| edge.arguments.iter().copied());
        self.exit.operand().into_iter().chain(arguments)
    }

    pub(crate) fn map_exit_operands(&mut self, mut map: impl FnMut(Value) -> Value) {
        if let Exit::Return(Some(value)) | Exit::Branch(value) | Exit::Switch(value, _) =
            &mut self.exit
        {
            *value = map(*value);
        }
        for argument in self.edges.iter_mut().flat_map(|edge| &mut edge.arguments) {
            *argument = map(*argument);
        }
    }

    pub fn set_exit(&mut self, exit: Exit, edges: impl IntoIterator<Item = Edge>) {
        self.exit = exit;
        self.edges = edges.into_iter().collect();
    }
}

impl Function {
    /// Its parameters are the function's, and no edge leads to it.
    pub const ENTRY: Block = Block(0);

    /// A function that has only an empty entry block.
    pub fn new(parameters: impl IntoIterator<Item = Type>) -> Function {
        let mut function = Function {
            nodes: PrimaryMap::with_capacity(128),
            blocks: PrimaryMap::with_capacity(16),
            slots: PrimaryMap::new(),
            variables: PrimaryMap::new(),
            inlined_calls: PrimaryMap::new(),
            lists: ListPool::new(),
            layout: Vec::new(),
            returns_twice: Vec::new(),
            constants: FxHashMap::default(),
        };
        function.new_block();
        for ty in parameters {
            function.add_parameter(Function::ENTRY, ty);
        }
        function
    }

    pub fn new_block(&mut self) -> Block {
        self.blocks.push(BlockData::default())
    }

    pub fn add_parameter(&mut self, block: Block, ty: Type) -> Value {
        let value = self.new_node(Op::Parameter(block), ty, Position::default());
        self.blocks[block].parameters.push(value);
        value
    }

    /// A value that stands in no block yet.
    pub fn new_node(&mut self, op: Op, ty: Type, position: Position) -> Value {
        self.nodes.push(Node { op, ty, position })
    }

    pub fn new_list(&mut self, values: &[Value]) -> ValueList {
        ValueList::from_slice(values, &mut self.lists)
    }

    pub fn list(&self, list: ValueList) -> &[Value] {
        list.as_slice(&self.lists)
    }

    /// The one value of this function for a constant.
    pub fn constant(&mut self, op: Op, ty: Type) -> Value {
        let position = Position::default();
        *self
            .constants
            .entry((op, ty))
            .or_insert_with(|| self.nodes.push(Node { op, ty, position }))
    }

    pub fn int(&mut self, ty: Type, value: i64) -> Value {
        self.constant(Op::Int(ty.signed(value)), ty)
    }

    pub fn float(&mut self, ty: Type, value: f64) -> Value {
        let rounded = if ty == Type::F32 {
            f64::from(value as f32)
        } else {
            value
        };
        self.constant(Op::Float(rounded.to_bits()), ty)
    }

    pub fn zero(&mut self, ty: Type) -> Value {
        if ty.is_float() {
            self.float(ty, 0.0)
        } else {
            self.int(ty, 0)
        }
    }

    #[inline]
    pub fn op(&self, value: Value) -> Op {
        self.nodes[value].op
    }

    #[inline]
    pub fn type_of(&self, value: Value) -> Type {
        self.nodes[value].ty
    }

    #[inline]
    pub fn as_int(&self, value: Value) -> Option<i64> {
        match self.op(value) {
            Op::Int(number) => Some(number),
            _ => None,
        }
    }

    #[inline]
    pub fn for_each_operand(&self, value: Value, mut visit: impl FnMut(Value)) {
        let mut op = self.op(value);
        if let Some(&mut list) = op.visit_operands(|&mut operand| visit(operand)) {
            self.list(list).iter().copied().for_each(visit);
        }
    }
}
