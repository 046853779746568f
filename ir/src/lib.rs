//! SSA form and the optimiser. Internal to atomc: no stable interface.
//!
//! A [`Module`] is one translation unit, or several that [`merge`] has joined, and knows no C.
//! [`optimise`] rewrites it, pass by pass, and leaves only the plain instructions that a back end
//! needs to know.

pub mod analysis;

pub mod debug;
mod duplicate;
mod edit;
pub mod emit;
mod function;
mod merge;
mod module;
mod op;
pub mod parallel;
#[cfg(test)]
mod parse;
mod passes;
mod pipeline;
mod preheaders;
mod print;
mod program;
mod query;
mod runtime;
pub mod site;
mod stored;
mod types;
mod verify;

pub use atomc_contract::memory_map;
pub use function::{
    Block, BlockData, Edge, Exit, Function, InlinedCall, InlinedCallData, Node, Position, Slot,
    SlotData, Value, ValueList, Variable,
};
pub use merge::{HERE, merge};
pub use module::{
    Declarations, Effects, FunctionDeclaration, FunctionId, Global, GlobalId, Inlining, Linkage,
    Module, Piece, Relocation, Role, SignatureId, Target,
};
pub use op::{Access, AtomicOp, BinaryOp, Condition, Op, Passing, UnaryOp};
use pipeline::Context;
pub use pipeline::{Level, Options, Registers, optimise, optimise_for_interpreter};
pub use stored::StoredModule;
pub use types::{Aggregate, Parameter, Signature, Type};
