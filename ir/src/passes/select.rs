//! Replaces a branch whose arms only compute a little by computing both and choosing.
//!
//! A branch that depends on data is often mispredicted, which costs as much as dozens of
//! instructions.

use smallvec::SmallVec;

use crate::analysis::Cfg;
use crate::emit::{Cursor, Emit};
use crate::{Block, Condition, Context, Edge, Exit, Function, Op, Type, Value};

/// In instructions that have a cost.
const LONGEST_ARM: usize = 3;
const MOST_CHOICES: usize = 2;
/// How many instructions an address is followed back to find its index.
const DEEPEST_ADDRESS: u32 = 4;

pub(crate) fn run(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    // Backwards, so that an inner `if` is already flat when the outer one is tried.
    for &block in cfg.order.iter().rev() {
        if let Exit::Branch(condition) = function.blocks[block].exit {
            flatten(function, &cfg, block, condition);
        }
    }
}

/// For arms that have lost their masks. A branch round an earlier choice stays: like the test
/// before a number is clamped, it mostly goes one way.
pub(crate) fn again(function: &mut Function, _: Context) {
    let cfg = Cfg::of(function);
    for &block in cfg.order.iter().rev() {
        let data = &function.blocks[block];
        let arms = data.successors().filter(|&to| cfg.incoming(to).len() == 1);
        if let Exit::Branch(condition) = data.exit
            && !(arms.flat_map(|to| &function.blocks[to].body))
                .any(|&value| matches!(function.op(value), Op::Select(..)))
        {
            flatten(function, &cfg, block, condition);
        }
    }
}

/// One way out of a branch: the block on it, if any, and the edge that goes on from there.
struct Arm {
    block: Option<Block>,
    edge: Edge,
}

fn flatten(function: &mut Function, cfg: &Cfg, block: Block, condition: Value) {
    let arms = [0, 1].map(|index| arm(function, cfg, &function.blocks[block].edges[index]));
    if arms[0].edge.to != arms[1].edge.to {
        return;
    }
    let pairs = arms[0]
        .edge
        .arguments
        .iter()
        .copied()
        .zip(arms[1].edge.arguments.iter().copied());
    let choices: SmallVec<[(Value, Value); 4]> = pairs.clone().filter(|(a, b)| a != b).collect();
    let is_quick = |&choice: &(Value, Value)| is_quick_choice(function, condition, choice);
    if choices.len() > MOST_CHOICES
        || !choices.iter().all(is_quick)
        || updates_own_index(function, condition, &choices)
    {
        return;
    }
    let mut bodies = arms.each_ref().map(|arm| {
        arm.block
            .map_or(Vec::new(), |block| function.blocks[block].body.clone())
    });
    let loads = sibling_loads(function, &bodies).filter(|&loads| choices[..] == [loads]);
    for body in &mut bodies {
        body.truncate(body.len() - usize::from(loads.is_some()));
    }
    let may_move = |&value: &Value| is_cheap(function, value) || is_overflow_check(function, value);
    if !bodies.iter().flatten().all(may_move) {
        return;
    }
    for (body, holds) in bodies.iter().zip([Condition::NotEqual, Condition::Equal]) {
        let mut cursor = function.cursor(block, function.blocks[block].exit_position);
        (body.iter()).for_each(|&value| speculate(&mut cursor, value, holds, condition));
    }
    let mut cursor = function.cursor(block, function.blocks[block].exit_position);
    let choose = |(a, b): (Value, Value)| match (cursor.function.op(a), cursor.function.op(b)) {
        _ if a == b => a,
        (
            Op::Load { address: then, .. },
            Op::Load {
                address: otherwise, ..
            },
        ) if loads.is_some() => {
            let address = cursor.emit(Op::Select(condition, then, otherwise), Type::POINTER);
            cursor.load(cursor.function.type_of(a), address)
        }
        _ => cursor.emit(Op::Select(condition, a, b), cursor.function.type_of(a)),
    };
    let edge = Edge::with(arms[0].edge.to, pairs.map(choose));
    function.jump(block, edge);
}

/// Moves an instruction out of the arm that runs if `condition` compares with 0 as `holds` says.
fn speculate(cursor: &mut Cursor, value: Value, holds: Condition, condition: Value) {
    let mut op = cursor.function.op(value);
    if let Op::Check { failed, .. } = &mut op {
        let is_taken = cursor.compare_with(holds, condition, 0);
        let no = cursor.int(Type::BOOL, 0);
        *failed = cursor.emit(Op::Select(*failed, is_taken, no), Type::BOOL);
        cursor.function.nodes[value].op = op;
    }
    cursor.function.blocks[cursor.block].body.push(value);
}

/// Such a test seldom holds, even where the program would not have made it.
fn is_overflow_check(function: &Function, value: Value) -> bool {
    matches!(function.op(value), Op::Check { failed, .. } if function.overflow_test(failed).is_some())
}

/// A processor chooses between floating-point numbers by branching anyway, unless it is for the
/// lesser or the greater.
fn is_quick_choice(function: &Function, condition: Value, (a, b): (Value, Value)) -> bool {
    let is_extreme = |(x, y)| function.op(condition) == Op::Compare(Condition::FloatLess, x, y);
    function.type_of(a).is_integer() || is_extreme((a, b)) || is_extreme((b, a))
}

/// In `if (a[j] < a[best]) best = j`, a choice would make each iteration wait for the last one's
/// load, while the branch seldom changes its way and so is well predicted.
fn updates_own_index(function: &Function, condition: Value, choices: &[(Value, Value)]) -> bool {
    let (Op::Compare(_, left, right), &[(a, b)]) = (function.op(condition), choices) else {
        return false;
    };
    let is_index = |kept: Value| {
        matches!(function.op(kept), Op::Parameter(_))
            && [left, right].iter().any(|&side| {
                matches!(function.op(side), Op::Load { address, .. }
                    if depends_on(function, address, kept, DEEPEST_ADDRESS))
            })
    };
    is_index(a) || is_index(b)
}

fn depends_on(function: &Function, value: Value, source: Value, depth: u32) -> bool {
    let mut found = value == source;
    if depth > 0 && function.op(value).is_pure() {
        function.for_each_operand(value, |operand| {
            found |= depends_on(function, operand, source, depth - 1)
        });
    }
    found
}

fn arm(function: &Function, cfg: &Cfg, edge: &Edge) -> Arm {
    let data = &function.blocks[edge.to];
    let costly = data.body.iter().filter(|&&it| function.has_cost(it));
    let is_short = data.exit == Exit::Jump
        && data.parameters.is_empty()
        && data.body.len() <= 4 * LONGEST_ARM
        && costly.count() <= LONGEST_ARM
        && !data.cold;
    match is_short && cfg.incoming(edge.to).len() == 1 {
        true => Arm {
            block: Some(edge.to),
            edge: data.edges[0].clone(),
        },
        false => Arm {
            block: None,
            edge: edge.clone(),
        },
    }
}

fn is_cheap(function: &Function, value: Value) -> bool {
    let is_shift = |divisor| {
        function
            .as_int(divisor)
            .is_some_and(|it| it.count_ones() == 1)
    };
    let is_division = matches!(function.op(value), Op::Binary(op, _, divisor)
        if op.is_division() && !is_shift(divisor));
    function.is_speculable(value) && function.type_of(value).is_integer() && !is_division
}

/// The loads that end both arms, if they are of fields of one struct, as in
/// `c ? p->left : p->right`. Choosing the address first leaves one load, which is always done.
fn sibling_loads(function: &Function, bodies: &[Vec<Value>; 2]) -> Option<(Value, Value)> {
    let base = |load: Value| match function.op(load) {
        Op::Load {
            address,
            volatile: false,
        } => Some(function.split_offset(address).0),
        _ => None,
    };
    let (&a, &b) = (bodies[0].last()?, bodies[1].last()?);
    (base(a)? == base(b)?).then_some((a, b))
}
