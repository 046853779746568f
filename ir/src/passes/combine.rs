//! Makes one test for the bounds of several neighbouring accesses.
//!
//! Of the fields of a struct, only the last needs a test; of `a[i]` to `a[i + 3]`, the first and
//! the last. If that fails, a cold block makes the checks one by one, to find which to report.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use crate::BinaryOp::Add;
use crate::Condition::*;
use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::{Block, Context, Edge, Exit, Function, Op, Type, Value};

/// How many instructions deep a value may be computed early.
const DEEPEST_COPY: u32 = 3;
/// Addends are so small that no index between two valid ones can have wrapped round.
const LARGEST_ADDEND: u64 = 1 << 30;

/// What the checks of a group have in common. They differ in a constant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test {
    /// `left < constant`.
    Field { left: Value },
    /// `limit <= index + constant`, without signs. Such a limit is never above 2³².
    Element { limit: Value, index: Value },
}

struct Group {
    test: Test,
    /// Each check, with its constant.
    checks: Vec<(Value, i64)>,
}

/// For the values of the block at hand, their places in it.
type Places = SecondaryMap<Value, Option<(Block, usize)>>;

pub(crate) fn run(function: &mut Function, _: Context) {
    let mut places = Places::new();
    for block in Cfg::of(function).order {
        for (index, &value) in function.blocks[block].body.iter().enumerate() {
            places[value] = Some((block, index));
        }
        let groups = find_groups(function, &places, block);
        if !groups.is_empty() {
            write_groups(function, &places, block, groups);
        }
    }
}

fn test_of(function: &Function, check: Value) -> Option<(Test, i64)> {
    let Op::Check { failed, .. } = function.op(check) else {
        return None;
    };
    match function.op(failed) {
        Op::Compare(SignedLess, left, end) if function.type_of(left) == Type::I64 => {
            Some((Test::Field { left }, function.as_int(end)?))
        }
        Op::Compare(UnsignedLessOrEqual, limit, last) if function.type_of(last) == Type::I64 => {
            let (index, addend) = function.split_addend(last);
            (addend.unsigned_abs() < LARGEST_ADDEND)
                .then_some((Test::Element { limit, index }, addend))
        }
        _ => None,
    }
}

/// In the order of their first checks.
fn find_groups(function: &Function, places: &Places, block: Block) -> Vec<Group> {
    let mut groups = Vec::<Group>::new();
    let mut open = FxHashMap::<Test, usize>::default();
    for &value in &function.blocks[block].body {
        if let Some((test, constant)) = test_of(function, value) {
            let may_join = |&&group: &&usize| {
                let (first, mut is_ready) = (groups[group].checks[0].0, true);
                function.for_each_operand(value, |operand| {
                    is_ready &= can_compute(function, places, first, operand, DEEPEST_COPY)
                });
                is_ready
            };
            if let Some(&group) = open.get(&test).filter(may_join) {
                groups[group].checks.push((value, constant));
            } else {
                open.insert(test, groups.len());
                let checks = vec![(value, constant)];
                groups.push(Group { test, checks });
            }
        } else if is_visible(function.op(value)) {
            open.clear();
        }
    }
    groups.retain(|group| match group.test {
        Test::Field { .. } => group.checks.len() > 1,
        Test::Element { .. } => group.checks.len() > 2,
    });
    groups
}

/// Whether a fault must not be reported before this instruction, if it comes after it.
fn is_visible(op: Op) -> bool {
    match op {
        Op::Store { volatile, .. } => volatile,
        Op::Check { .. }
        | Op::Note { .. }
        | Op::Keep { .. }
        | Op::Copy { .. }
        | Op::Fill { .. } => false,
        op => op.has_effect(),
    }
}

fn comes_after(places: &Places, first: Value, value: Value) -> bool {
    (places[first].zip(places[value])).is_some_and(|(a, b)| a.0 == b.0 && a.1 < b.1)
}

/// Whether `value` can be had at the instruction `first`.
fn can_compute(
    function: &Function,
    places: &Places,
    first: Value,
    value: Value,
    depth: u32,
) -> bool {
    if !comes_after(places, first, value) {
        return true;
    }
    let mut can = depth > 0 && function.is_speculable(value);
    function.for_each_operand(value, |operand| {
        can = can && can_compute(function, places, first, operand, depth - 1)
    });
    can
}

fn compute(cursor: &mut Cursor, places: &Places, first: Value, value: Value) -> Value {
    let mut operands = Vec::new();
    (cursor.function).for_each_operand(value, |operand| operands.push(operand));
    for operand in &mut operands {
        if comes_after(places, first, *operand) {
            *operand = compute(cursor, places, first, *operand);
        }
    }
    let mut operands = operands.into_iter();
    (cursor.function).copy_instruction(value, cursor.block, |old| operands.next().unwrap_or(old))
}

fn write_groups(function: &mut Function, places: &Places, mut block: Block, groups: Vec<Group>) {
    let members = groups.iter().flat_map(|group| &group.checks);
    let mut members = Vec::from_iter(members.map(|&(check, _)| check));
    members.sort_unstable();
    let mut groups = groups.into_iter().peekable();
    for value in std::mem::take(&mut function.blocks[block].body) {
        if let Some(group) = groups.next_if(|group| group.checks[0].0 == value) {
            block = write_group(function, places, block, &group);
        } else if members.binary_search(&value).is_err() {
            function.blocks[block].body.push(value);
        }
    }
}

/// Gives the block in which the code goes on.
fn write_group(function: &mut Function, places: &Places, mut block: Block, group: &Group) -> Block {
    let (first, cold) = (group.checks[0].0, function.new_block());
    let position = function.nodes[first].position;
    function.blocks[cold].cold = true;
    for &(check, _) in &group.checks {
        let copy = compute(&mut function.cursor(cold, position), places, first, check);
        // One of them must fail, so the last needs no test.
        let yes = function.int(Type::BOOL, 1);
        if let Op::Check { failed, .. } = &mut function.nodes[copy].op
            && group.checks.last().is_some_and(|last| last.0 == check)
        {
            *failed = yes;
        }
    }
    let constants = group.checks.iter().map(|&(_, constant)| constant);
    let ends = match group.test {
        Test::Field { .. } => [None, constants.max()],
        Test::Element { .. } => [constants.clone().min(), constants.max()],
    };
    for constant in ends.into_iter().flatten() {
        let mut cursor = function.cursor(block, position);
        let failed = match group.test {
            Test::Field { left } => cursor.compare_with(SignedLess, left, constant),
            Test::Element { limit, index } if constant == 0 => {
                cursor.compare(UnsignedLessOrEqual, limit, index)
            }
            Test::Element { limit, index } => {
                let last = cursor.binary_with(Add, index, constant);
                cursor.compare(UnsignedLessOrEqual, limit, last)
            }
        };
        let rest = function.split_off_exit(block);
        function.blocks[block].set_exit(Exit::Branch(failed), [Edge::to(cold), Edge::to(rest)]);
        function.blocks[block].exit_position = position;
        block = rest;
    }
    block
}
