//! Spells out the early instructions that seldom have anything to do: each becomes a test, and a
//! cold block that comes back. `memory_map` describes the memory that they use.

use smallvec::SmallVec;

use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::memory_map::{
    MAILBOX_COUNT, MAILBOXES, NULL_RECORD, ORIGIN_COUNT, RECORD_SIZE, RECORD_START, SENT,
    SENT_RESULT, STACK_PIECE,
};
use crate::{
    BinaryOp, Block, Condition, Context, Edge, Exit, Function, Op, Passing, Type, UnaryOp, Value,
};

const TO_INTEGER: &str = "__atomc_to_integer";
const FROM_INTEGER: &str = "__atomc_from_integer";

/// Expands `Receive`, `Widen` and casts. `fault_paths` finds the place for `Send` and `Note`.
pub(crate) fn run(function: &mut Function, context: Context) {
    let mut replaced = false;
    for block in Cfg::of(function).order {
        // From the end, so that splitting the block leaves the earlier instructions in place.
        let mut end = function.blocks[block].body.len();
        while end > 0 {
            let body = &function.blocks[block].body[..end];
            let is_receive = |&&value: &&Value| matches!(function.op(value), Op::Receive { .. });
            let count = body.iter().rev().take_while(is_receive).count();
            end -= count.max(1);
            if count > 0 {
                receive(function, context, block, end, count);
                replaced = true;
            } else if matches!(function.op(body[end]), Op::Widen { .. }) {
                widen(function, context, block, end);
            } else if let Some((name, &[operand])) = context.library_call(function, body[end])
                && matches!(name, TO_INTEGER | FROM_INTEGER)
            {
                cast(function, block, end, operand, name == TO_INTEGER);
            }
        }
    }
    if replaced {
        function.resolve_all(&Cfg::of(function).order);
    }
}

fn widen(function: &mut Function, context: Context, block: Block, at: usize) {
    let value = function.blocks[block].body[at];
    let Op::Widen { pointer, needed } = function.op(value) else {
        unreachable!("a `Widen`");
    };
    let after = function.split_around(block, at);
    let (usual, tests) = (Edge::with(after, [pointer]), function.alternatives(needed));
    let mut cold = branch_off(function, block, value, &tests, usual);
    let (wide, cold) = (
        context.runtime.widen.call(&mut cold, &[pointer]),
        cold.block,
    );
    function.jump(cold, Edge::with(after, [wide]));
    make_parameter(function, after, value);
}

/// A cast between a pointer and an integer needs the runtime only if the upper half is not 0, and
/// is not the tag of a small block either, whose record stands just before it.
fn cast(function: &mut Function, block: Block, at: usize, operand: Value, is_to_integer: bool) {
    let call = function.blocks[block].body[at];
    let after = function.split_around(block, at);
    let mut cursor = function.cursor(block, function.nodes[call].position);
    let tag = cursor.binary_with(BinaryOp::UnsignedShiftRight, operand, 32);
    let (mut needed, mut result) = (tag, operand);
    if is_to_integer {
        let field = cursor.binary_with(
            BinaryOp::PointerAdd,
            tag,
            (NULL_RECORD + RECORD_START).into(),
        );
        let start = cursor.load(Type::I32, field);
        let start = cursor.unary(UnaryOp::ZeroExtend, Type::I64, start);
        let behind = cursor.binary_with(BinaryOp::Add, tag, (NULL_RECORD + RECORD_SIZE).into());
        let difference = cursor.binary(BinaryOp::Xor, start, behind);
        needed = cursor.emit(Op::Select(tag, difference, tag), Type::I64);
        let lower = cursor.unary(UnaryOp::Truncate, Type::I32, operand);
        result = cursor.unary(UnaryOp::ZeroExtend, Type::I64, lower);
    }
    let cold = branch_off(
        function,
        block,
        call,
        &[needed],
        Edge::with(after, [result]),
    )
    .block;
    let slow = function.copy_instruction(call, cold, |it| it);
    function.jump(cold, Edge::with(after, [slow]));
    make_parameter(function, after, call);
}

/// The `count` instructions from `at` on receive the masks and origins of one call.
fn receive(function: &mut Function, context: Context, block: Block, at: usize, count: usize) {
    let after = function.split_off_exit(block);
    function.blocks[after].body = function.blocks[block].body.split_off(at + count);
    let received = function.blocks[block].body.split_off(at);
    let (mut masks, mut origins) = (SmallVec::<[_; 4]>::new(), SmallVec::<[_; 4]>::new());
    let mut channel = None;
    for &value in &received {
        let Op::Receive {
            callee,
            passing,
            index,
        } = function.op(value)
        else {
            unreachable!("a `Receive`");
        };
        channel = Some((callee, passing));
        if index % 2 == 0 {
            masks.push((value, usize::from(index / 2)));
        } else {
            let mut cursor = function.cursor(block, function.nodes[value].position);
            let key = key_of(&mut cursor, callee, passing, usize::from(index / 2));
            function.replace(value, key);
            origins.push((value, usize::from(index)));
        }
    }
    let (callee, passing) = channel.expect("a `Receive`");
    let mut cursor = function.cursor(block, function.nodes[received[0]].position);
    let common = common_mailbox(&mut cursor, passing);
    let has_mail = cursor.load(Type::POINTER, common);
    let zeros = Vec::from_iter(masks.iter().map(|&(mask, _)| cursor.zero_like(mask)));

    let mut cold = branch_off(
        function,
        block,
        received[0],
        &[has_mail],
        Edge::with(after, zeros.clone()),
    );
    let mailbox = own_mailbox(&mut cold, common);
    let addressee = cold.load(Type::POINTER, mailbox);
    let nobody = cold.int(Type::POINTER, 0);
    cold.store(mailbox, nobody);
    let is_ours = cold.compare(Condition::Equal, addressee, callee);
    let mut loaded = Vec::new();
    for (&(mask, position), &zero) in masks.iter().zip(&zeros) {
        let (ty, address) = (
            cold.function.type_of(mask),
            slot(&mut cold, mailbox, 2 * position),
        );
        let sent = cold.load(ty, address);
        loaded.push(cold.emit(Op::Select(is_ours, sent, zero), ty));
    }
    // There are more calls than functions, so it is the function that notes an origin.
    for &(_, index) in origins.iter().filter(|_| passing == Passing::Arguments) {
        let key = key_of(&mut cold, callee, passing, index / 2);
        let address = slot(&mut cold, mailbox, index);
        let origin = cold.load(Type::POINTER, address);
        // A recursion that passes its parameter on must not lose the first origin.
        let is_new = cold.compare(Condition::NotEqual, origin, key);
        let is_new = cold.binary(BinaryOp::And, is_new, is_ours);
        let key = cold.emit(Op::Select(is_new, key, nobody), Type::POINTER);
        note(&mut cold, context, key, origin);
    }
    let cold = cold.block;

    // A check that is sure to follow can be made in the cold block, and the mask is then dead.
    let mut is_sure = true;
    let mut body = std::mem::take(&mut function.blocks[after].body);
    body.retain(|&value| {
        let op = function.op(value);
        if is_sure
            && let Op::Check {
                failed,
                site,
                values,
            } = op
            && let Some(index) = masks.iter().position(|&(mask, _)| mask == failed)
            && (function.list(values).iter()).all(|it| {
                origins.iter().any(|origin| origin.0 == *it) || function.op(*it).is_constant()
            })
        {
            function.nodes[value].op = Op::Check {
                failed: loaded[index],
                site,
                values,
            };
            function.blocks[cold].body.push(value);
            return false;
        }
        is_sure &= !matches!(op, Op::Call { .. } | Op::Store { volatile: true, .. });
        true
    });
    function.blocks[after].body = body;
    function.jump(cold, Edge::with(after, loaded));
    masks
        .iter()
        .for_each(|&(mask, _)| make_parameter(function, after, mask));
}

/// What a `Send` does when one of its masks is not 0.
pub(crate) fn send(
    cursor: &mut Cursor,
    context: Context,
    callee: Value,
    passing: Passing,
    values: &[Value],
) {
    let common = common_mailbox(cursor, passing);
    let mailbox = own_mailbox(cursor, common);
    for (position, pair) in values.chunks(2).enumerate() {
        let address = slot(cursor, mailbox, 2 * position);
        cursor.store(address, pair[0]);
        if passing == Passing::Result {
            // A recursion that passes a result on must not lose the first origin.
            let key = key_of(cursor, callee, passing, position);
            if cursor.function.op(key) != cursor.function.op(pair[1]) {
                note(cursor, context, key, pair[1]);
            }
        } else if cursor.function.as_int(pair[0]) != Some(0) {
            let address = slot(cursor, mailbox, 2 * position + 1);
            cursor.store(address, pair[1]);
        }
    }
    cursor.store(common, callee);
    cursor.store(mailbox, callee);
}

/// Enters an origin in the table.
pub(crate) fn note(cursor: &mut Cursor, context: Context, key: Value, origin: Value) {
    let table = cursor.address(Op::Global(context.runtime.origins));
    let index = cursor.binary_with(BinaryOp::And, key, i64::from(ORIGIN_COUNT) - 1);
    let offset = cursor.binary_with(BinaryOp::ShiftLeft, index, 3);
    let entry = cursor.binary(BinaryOp::PointerAdd, table, offset);
    for (offset, word) in [(0, key), (4, origin)] {
        let address = cursor.binary_with(BinaryOp::PointerAdd, entry, offset);
        let word = cursor.unary(UnaryOp::Truncate, Type::I32, word);
        cursor.store(address, word);
    }
}

/// No object lies among the first bytes of a function, so they serve as the keys of its values.
fn key_of(cursor: &mut Cursor, callee: Value, passing: Passing, position: usize) -> Value {
    let offset = match passing {
        Passing::Arguments => 2 + position as i64,
        Passing::Result => 1,
    };
    cursor.binary_with(BinaryOp::PointerAdd, callee, offset)
}

/// Without threads, this is the common one.
fn own_mailbox(cursor: &mut Cursor, common: Value) -> Value {
    let frame = cursor.address(Op::Frame);
    let piece = cursor.binary_with(
        BinaryOp::UnsignedShiftRight,
        frame,
        STACK_PIECE.ilog2().into(),
    );
    let index = cursor.binary_with(BinaryOp::And, piece, i64::from(MAILBOX_COUNT) - 1);
    let offset = cursor.binary_with(BinaryOp::ShiftLeft, index, 2);
    let entry = cursor.binary_with(BinaryOp::PointerAdd, offset, MAILBOXES.into());
    let distance = cursor.load(Type::I32, entry);
    let distance = cursor.unary(UnaryOp::SignExtend, Type::I64, distance);
    cursor.binary(BinaryOp::PointerAdd, distance, common)
}

fn common_mailbox(cursor: &mut Cursor, passing: Passing) -> Value {
    let offset = if passing == Passing::Result {
        SENT_RESULT
    } else {
        0
    };
    cursor.int(Type::POINTER, (SENT + offset).into())
}

/// Where the value with this index in a `Send` goes.
fn slot(cursor: &mut Cursor, mailbox: Value, index: usize) -> Value {
    cursor.binary_with(BinaryOp::PointerAdd, mailbox, 8 + 8 * index as i64)
}

/// Ends `block` with a branch for each condition to a new cold block, for the instruction `value`.
fn branch_off<'a>(
    function: &'a mut Function,
    mut block: Block,
    value: Value,
    conditions: &[Value],
    usual: Edge,
) -> Cursor<'a> {
    let (cold, position) = (function.new_block(), function.nodes[value].position);
    function.blocks[cold].cold = true;
    for &condition in conditions {
        let rest = function.split_off_exit(block);
        function.blocks[block].set_exit(Exit::Branch(condition), [Edge::to(cold), Edge::to(rest)]);
        function.blocks[block].exit_position = position;
        block = rest;
    }
    function.jump(block, usual);
    function.cursor(cold, position)
}

fn make_parameter(function: &mut Function, block: Block, value: Value) {
    function.nodes[value].op = Op::Parameter(block);
    function.blocks[block].parameters.push(value);
}
