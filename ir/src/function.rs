//! The body of a function: a graph of blocks in static single assignment form.
//!
//! Each value is computed in one place, so an instruction and its result share one name. Where
//! paths join, a block takes *parameters*, and each edge into it passes arguments for them.

mod access;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityList, ListPool, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::{FunctionId, Op, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Value(u32);
entity_impl!(Value, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Block(u32);
entity_impl!(Block, "block");

/// Memory in the function's stack frame.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Slot(u32);
entity_impl!(Slot, "slot");

/// A name that is assigned many times, until SSA construction turns it into values.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Variable(u32);
entity_impl!(Variable, "var");

/// A call that the optimiser has replaced by the body of its callee.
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
    pub(crate) constants: FxHashMap<(Op, Type), Value>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Node {
    pub op: Op,
    pub ty: Type,
    pub position: Position,
}

/// Where in the source an instruction comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Position {
    /// The start of a span, or 0 for nowhere.
    pub offset: u32,
    /// The call that brought the instruction into this function, if any.
    #[serde(skip)]
    pub inlined: PackedOption<InlinedCall>,
}

#[derive(Clone, Copy, Debug)]
pub struct InlinedCallData {
    pub callee: FunctionId,
    pub position: Position,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct SlotData {
    pub size: u64,
    pub align: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct BlockData {
    pub parameters: Vec<Value>,
    pub body: Vec<Value>,
    pub exit: Exit,
    pub exit_position: Position,
    #[serde(with = "crate::stored::small")]
    pub edges: SmallVec<[Edge; 2]>,
    /// Whether the block so seldom runs that it belongs out of line.
    pub cold: bool,
    /// Whether it heads a loop whose work a quicker copy does, so that it is not worth tuning.
    pub leftover: bool,
}

/// How a block chooses among its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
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

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edge {
    pub to: Block,
    #[serde(with = "crate::stored::small")]
    pub arguments: SmallVec<[Value; 4]>,
}
