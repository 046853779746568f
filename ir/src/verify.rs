//! Checks that a function is well formed. Debug builds do so after every pass.

use cranelift_entity::SecondaryMap;

use crate::analysis::{Cfg, Dominators};
use crate::{BinaryOp, Block, Declarations, Exit, Function, Op, Type, UnaryOp, Value};

pub(crate) fn verify(function: &Function, declarations: &Declarations) -> Result<(), String> {
    let cfg = Cfg::of(function);
    let dominators = Dominators::of(function, &cfg);
    let mut homes = SecondaryMap::<Value, Option<Block>>::new();
    if !cfg.incoming(Function::ENTRY).is_empty() {
        return Err("an edge leads to the entry".to_owned());
    }
    for &block in &dominators.preorder {
        let data = &function.blocks[block];
        let is_defined =
            |homes: &SecondaryMap<Value, Option<Block>>, value: Value| match function.op(value) {
                Op::Alias(_) => false,
                op => {
                    op.is_constant()
                        || homes[value].is_some_and(|home| dominators.dominates(home, block))
                }
            };
        for &value in data.parameters.iter().chain(&data.body) {
            let mut defined = true;
            function.for_each_operand(value, |operand| defined &= is_defined(&homes, operand));
            let problem = if !defined {
                "uses a value that is not defined above it"
            } else if homes[value].replace(block).is_some() {
                "is defined twice"
            } else if !is_well_typed(function, declarations, block, value) {
                "has the wrong types"
            } else {
                continue;
            };
            let mut types = Vec::new();
            function.for_each_operand(value, |operand| types.push(function.type_of(operand)));
            return Err(format!(
                "{value} {problem}: {:?} on {types:?}",
                function.nodes[value]
            ));
        }
        if !data.exit_operands().all(|value| is_defined(&homes, value)) {
            return Err(format!(
                "the exit of {block} uses a value that is not defined above it"
            ));
        }
        if !edges_fit(function, block) {
            return Err(format!(
                "the edges of {block} do not fit its exit or their targets"
            ));
        }
    }
    Ok(())
}

fn is_well_typed(
    function: &Function,
    declarations: &Declarations,
    block: Block,
    value: Value,
) -> bool {
    let ty = function.type_of(value);
    let of = |value| function.type_of(value);
    let are_words = |values: &[Value]| values.iter().all(|&value| of(value) == Type::I64);
    match function.op(value) {
        Op::Parameter(home) => home == block,
        Op::Get(variable) => ty == function.variables[variable],
        Op::Set(variable, new) => of(new) == function.variables[variable],
        Op::Unary(op, operand) => converts(op, of(operand), ty),
        Op::Binary(
            BinaryOp::ShiftLeft | BinaryOp::SignedShiftRight | BinaryOp::UnsignedShiftRight,
            left,
            count,
        ) => of(left) == ty && of(count).is_integer(),
        Op::Binary(_, left, right) => of(left) == ty && of(right) == ty,
        Op::Compare(_, left, right) => {
            of(left) == of(right) && (ty == Type::BOOL || ty.is_vector())
        }
        Op::Select(condition, then, otherwise) => {
            !of(condition).is_float() && of(then) == ty && of(otherwise) == ty
        }
        Op::Load { address, .. } | Op::Store { address, .. } | Op::VaStart(address) => {
            are_words(&[address])
        }
        Op::Copy { to, from, size } => are_words(&[to, from, size]),
        Op::Fill { to, byte, size } => are_words(&[to, size]) && of(byte) == Type::I8,
        Op::Call {
            signature,
            arguments,
            ..
        } => {
            let signature = &declarations.signatures[signature];
            let arguments = function
                .list(arguments)
                .iter()
                .map(|&argument| of(argument));
            ty == signature.result_type() && arguments.eq(signature.argument_types())
        }
        Op::Atomic(_, operands) => match *function.list(operands) {
            [] => ty == Type::Void,
            [address, ref rest @ ..] => {
                are_words(&[address]) && ty.is_integer() && rest.iter().all(|&it| of(it) == ty)
            }
        },
        Op::VaArg { list, .. } => are_words(&[list]),
        Op::Check { failed, .. } | Op::Note { mask: failed, .. } => of(failed).is_integer(),
        Op::Keep { value, .. } => !of(value).is_vector(),
        Op::Send { callee, .. } | Op::Receive { callee, .. } => are_words(&[callee]),
        Op::Widen { pointer, .. } => are_words(&[pointer, value]),
        Op::Outside {
            pointer, offset, ..
        } => are_words(&[pointer, offset]) && ty == Type::BOOL,
        Op::Open { address, size, .. } => are_words(&[address, size, value]),
        Op::ObjectSize(pointer, _) | Op::Narrow { pointer, .. } => are_words(&[pointer, value]),
        Op::Close(pointer) => are_words(&[pointer]),
        Op::Int(_)
        | Op::Float(_)
        | Op::Global(_)
        | Op::Function(_)
        | Op::Slot(_)
        | Op::Site(_)
        | Op::Frame
        | Op::Alias(_) => false,
    }
}

fn converts(op: UnaryOp, from: Type, to: Type) -> bool {
    use UnaryOp::*;
    match op {
        Duplicate | Negate | Not | FloatNegate | FloatAbsolute | SquareRoot | Untag | Shadow
        | ObjectOffset => from == to,
        SignExtend | ZeroExtend => from.is_integer() && to.is_integer() && from.bits() <= to.bits(),
        Truncate => from.is_integer() && to.is_integer() && from.bits() >= to.bits(),
        Index => (from, to) == (Type::I32, Type::I64),
        SignedToFloat | UnsignedToFloat => from.is_integer() && to.is_float(),
        FloatToSigned | FloatToUnsigned => from.is_float() && to.is_integer(),
        FloatResize => from.is_float() && to.is_float(),
        Reinterpret => from.bits() == to.bits(),
        Splat => !from.is_vector() && to.is_vector(),
        AnyBit => from.is_vector() && to == Type::BOOL,
        Lane(_) => from.is_vector() && !to.is_vector(),
    }
}

fn edges_fit(function: &Function, block: Block) -> bool {
    let data = &function.blocks[block];
    let count = match &data.exit {
        Exit::Unreachable | Exit::Return(_) => 0,
        Exit::Jump => 1,
        Exit::Branch(_) => 2,
        Exit::Switch(_, cases) => cases.len() + 1,
    };
    let type_of = |&value: &Value| function.type_of(value);
    data.edges.len() == count
        && data.edges.iter().all(|edge| {
            edge.arguments
                .iter()
                .map(type_of)
                .eq(function.blocks[edge.to].parameters.iter().map(type_of))
        })
}
