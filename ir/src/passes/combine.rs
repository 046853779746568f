//! Makes one test for the bounds of several neighbouring accesses.
//!
//! Of the fields of a struct, as of `a[i]` to `a[i + 3]`, only the first and the last need a test.
//! The bits of one mask share a test too.
//! If that fails, a cold block makes the checks one by one, to find which to report.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::expand::is_start_of_record;
use crate::BinaryOp::{Add, And, Subtract};
use crate::Condition::*;
use crate::UnaryOp::ZeroExtend;
use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::{Block, Context, Edge, Exit, Function, Op, Type, Value};

/// How many instructions deep a value may be computed early.
const DEEPEST_COPY: u32 = 3;
/// Addends are so small that no index between two valid ones can have wrapped round.
const LARGEST_ADDEND: u64 = 1 << 30;

/// What the checks of a group have in common. They differ in their [`Ends`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test {
    /// `position < -low`, or `left < high`, where `left` is the object's size less the position.
    Field { position: Value },
    /// `limit <= index + low`, without signs, and the same with `high`. Such a limit is never
    /// above 2³².
    Element { limit: Value, index: Value },
    /// `mask & bits` is not 0.
    Bits { mask: Value },
}

/// A check of a field lacks an end that an earlier check has covered.
#[derive(Clone, Copy, Default)]
struct Ends {
    low: Option<i64>,
    high: Option<i64>,
    left: Option<Value>,
    bits: i64,
}

struct Group {
    test: Test,
    checks: Vec<(Value, Ends)>,
    ends: Ends,
    /// If no other check needs what is left of the object.
    own: Option<Own>,
}

/// What a group makes one comparison of, which tests both ends.
#[derive(Clone, Copy)]
enum Own {
    Size {
        position: Value,
        size: Value,
    },
    /// No other check needs the position either. A plain address, and those of two words in its
    /// object's record.
    Record {
        address: Value,
        start: Value,
        size: Value,
    },
}

/// For the values of the block at hand, their places in it.
type Places = SecondaryMap<Value, Option<(Block, usize)>>;

pub(crate) fn run(function: &mut Function, _: Context) {
    let (order, mut places) = (Cfg::of(function).order, Places::new());
    let mut counts = SecondaryMap::<Value, usize>::new();
    for &value in order.iter().flat_map(|&it| &function.blocks[it].body) {
        if let Some((Test::Field { position }, ends)) = test_of(function, value) {
            [Some(position), ends.left]
                .into_iter()
                .flatten()
                .for_each(|it| counts[it] += 1);
        }
    }
    for block in order {
        for (index, &value) in function.blocks[block].body.iter().enumerate() {
            places[value] = Some((block, index));
        }
        let mut groups = find_groups(function, &places, block);
        groups.retain_mut(|group| match group.test {
            Test::Field { .. } => {
                group.own = own(function, &places, &counts, &group.checks);
                group.checks.len() > 1 || group.own.is_some()
            }
            Test::Element { .. } => group.checks.len() > 2,
            Test::Bits { .. } => group.checks.len() > 1,
        });
        if !groups.is_empty() {
            write_groups(function, &places, block, groups);
        }
    }
}

fn test_of(function: &Function, check: Value) -> Option<(Test, Ends)> {
    let Op::Check { failed, .. } = function.op(check) else {
        return None;
    };
    if let Some((mask, bits)) = function.with_constant(And, failed) {
        return Some((
            Test::Bits { mask },
            Ends {
                bits,
                ..Ends::default()
            },
        ));
    }
    if let Op::Compare(UnsignedLessOrEqual, limit, last) = function.op(failed) {
        let (index, addend) = function.split_addend(last);
        let (low, high) = (Some(addend), Some(addend));
        return (function.type_of(last) == Type::I64 && addend.unsigned_abs() < LARGEST_ADDEND)
            .then_some((
                Test::Element { limit, index },
                Ends {
                    low,
                    high,
                    ..Ends::default()
                },
            ));
    }
    let (mut test, mut ends) = (None, Ends::default());
    for part in function.alternatives(failed) {
        let Op::Compare(SignedLess, number, constant) = function.op(part) else {
            return None;
        };
        let constant = function.as_int(constant)?;
        let (position, end) = match function.op(number) {
            _ if start_of(function, number).is_some() => {
                let low = Some(-constant);
                (
                    number,
                    Ends {
                        low,
                        ..Ends::default()
                    },
                )
            }
            op => {
                let (high, left) = (Some(constant), Some(number));
                let position = match op {
                    Op::Binary(Subtract, _, it) if start_of(function, it).is_some() => it,
                    _ => number,
                };
                (
                    position,
                    Ends {
                        high,
                        left,
                        ..Ends::default()
                    },
                )
            }
        };
        ends = ends
            .join(end)
            .filter(|_| *test.get_or_insert(position) == position)?;
    }
    Some((Test::Field { position: test? }, ends))
}

/// If this is a pointer's place in its object: the plain address, and where the start was read.
fn start_of(function: &Function, position: Value) -> Option<(Value, Value)> {
    let Op::Binary(Subtract, address, start) = function.op(position) else {
        return None;
    };
    match function.op(start) {
        Op::Load { address: start, .. } if is_start_of_record(function, start) => {
            Some((address, start))
        }
        _ => None,
    }
}

/// `counts` says how many checks use each value. What was computed before a loop stays as it is.
fn own(
    function: &Function,
    places: &Places,
    counts: &SecondaryMap<Value, usize>,
    checks: &[(Value, Ends)],
) -> Option<Own> {
    let (first, ends) = checks[0];
    let left = ends.low.and(ends.left)?;
    let Op::Binary(Subtract, size, position) = function.op(left) else {
        return None;
    };
    let (address, start) = start_of(function, position)?;
    let users = checks.iter().filter(|it| it.1.left.is_some()).count();
    (counts[left] == users && comes_after(places, left, first)).then_some(())?;
    Some(match function.op(size) {
        Op::Load { address: word, .. }
            if counts[position] == checks.len() && comes_after(places, size, first) =>
        {
            Own::Record {
                address,
                start,
                size: word,
            }
        }
        _ => Own::Size { position, size },
    })
}

impl Ends {
    fn join(self, other: Ends) -> Option<Ends> {
        let agree = self.left.zip(other.left).is_none_or(|(a, b)| a == b);
        agree.then(|| Ends {
            low: self.low.into_iter().chain(other.low).min(),
            high: self.high.max(other.high),
            left: self.left.or(other.left),
            bits: self.bits | other.bits,
        })
    }
}

/// In the order of their first checks.
fn find_groups(function: &Function, places: &Places, block: Block) -> Vec<Group> {
    let mut groups = Vec::<Group>::new();
    let mut open = FxHashMap::<Test, usize>::default();
    for &value in &function.blocks[block].body {
        let Some((test, ends)) = test_of(function, value) else {
            if is_visible(function.op(value)) {
                open.clear();
            }
            continue;
        };
        let is_ready = |group: &Group| {
            let (first, mut is_ready) = (group.checks[0].0, true);
            function.for_each_operand(value, |operand| {
                is_ready &= can_compute(function, places, first, operand, DEEPEST_COPY)
            });
            is_ready && ends.left.is_none_or(|it| !comes_after(places, first, it))
        };
        if let Some(group) = open
            .get(&test)
            .map(|&it| &mut groups[it])
            .filter(|it| is_ready(it))
            && let Some(joined) = group.ends.join(ends)
        {
            group.checks.push((value, ends));
            group.ends = joined;
        } else {
            open.insert(test, groups.len());
            let (checks, own) = (vec![(value, ends)], None);
            groups.push(Group {
                test,
                checks,
                ends,
                own,
            });
        }
    }
    groups
}

/// Whether a fault must not be reported before this instruction, if it comes after it.
pub(super) fn is_visible(op: Op) -> bool {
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
    let first = group.checks[0].0;
    let position = function.nodes[first].position;
    let tests = write_tests(&mut function.cursor(block, position), group, group.ends);
    if group.checks.len() == 1 {
        function.set_failed(first, tests[0]);
        function.blocks[block].body.push(first);
        return block;
    }
    let cold = function.new_block();
    function.blocks[cold].cold = true;
    for (index, &(check, ends)) in group.checks.iter().enumerate() {
        let mut cursor = function.cursor(cold, position);
        if index + 1 == group.checks.len() {
            // One of them must fail, so the last needs no test.
            let yes = cursor.int(Type::BOOL, 1);
            cursor.function.set_failed(check, yes);
        } else if group.own.is_some() {
            let failed = write_tests(&mut cursor, group, ends)[0];
            cursor.function.set_failed(check, failed);
        }
        compute(&mut cursor, places, first, check);
    }
    for failed in tests {
        let rest = function.split_off_exit(block);
        function.blocks[block].set_exit(Exit::Branch(failed), [Edge::to(cold), Edge::to(rest)]);
        function.blocks[block].exit_position = position;
        block = rest;
    }
    block
}

fn write_tests(cursor: &mut Cursor, group: &Group, ends: Ends) -> SmallVec<[Value; 2]> {
    let mut tests = SmallVec::new();
    match (group.test, group.own) {
        (_, Some(own)) => tests.push(own.test(cursor, ends)),
        (Test::Field { position }, _) => {
            for (number, least) in [
                (Some(position), ends.low.map(|it| -it)),
                (ends.left, ends.high),
            ] {
                tests.extend(
                    (number.zip(least)).map(|(a, b)| cursor.compare_with(SignedLess, a, b)),
                );
            }
        }
        (Test::Bits { mask }, _) => tests.push(cursor.binary_with(And, mask, ends.bits)),
        (Test::Element { limit, index }, _) => {
            for addend in ends.low.into_iter().chain(ends.high) {
                let last = add(cursor, index, addend);
                tests.push(cursor.compare(UnsignedLessOrEqual, limit, last));
            }
        }
    }
    tests
}

impl Own {
    /// A place before the object is a huge one without its sign.
    fn test(self, cursor: &mut Cursor, ends: Ends) -> Value {
        let low = ends.low.or(ends.high.map(|it| it - 1)).expect("an end");
        let span = ends.high.map_or(1, |high| high - low);
        let (position, size) = match self {
            Own::Size { position, size } => (add(cursor, position, low), size),
            Own::Record {
                address,
                start,
                size,
            } => {
                let first = add(cursor, address, low);
                let start = cursor.load(Type::I32, start);
                (
                    cursor.binary(Subtract, first, start),
                    cursor.load(Type::I32, size),
                )
            }
        };
        if span == 1 {
            return cursor.compare(UnsignedLessOrEqual, size, position);
        }
        let [position, size] = [position, size].map(|it| cursor.unary(ZeroExtend, Type::I64, it));
        let end = add(cursor, position, span);
        cursor.compare(UnsignedLess, size, end)
    }
}

fn add(cursor: &mut Cursor, value: Value, addend: i64) -> Value {
    match addend {
        0 => value,
        _ => cursor.binary_with(Add, value, addend),
    }
}
