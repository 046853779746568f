//! Finds where the record of a local is first needed.
//!
//! Its life starts with its scope, but many paths through a function never take its address.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use super::ssa;
use crate::analysis::{Cfg, Dominators, Loops};
use crate::edit::Outcome;
use crate::emit::Emit;
use crate::{Block, Edge, Exit, Function, Op, Type, Value};

/// A limit for each local keeps the time linear.
const MOST_STEPS: usize = 64;

/// An `Open` that can move from its block to the start of a later one.
pub(super) struct Move {
    pub open: Value,
    from: Block,
    to: Block,
}

pub(super) fn find(function: &Function, cfg: &Cfg, opens: &FxHashSet<Value>) -> Vec<Move> {
    let dominators = Dominators::of(function, cfg);
    let (loops, homes) = (Loops::of(cfg, &dominators), function.homes(&cfg.order));
    let up = |block| {
        std::iter::successors(Some(block), |&it| Some(dominators.parent(it))).take(MOST_STEPS)
    };
    let (mut meetings, mut closes) = (
        SecondaryMap::<Value, Option<Block>>::new(),
        FxHashSet::default(),
    );
    for &block in &cfg.order {
        let mut note = |open: Value| {
            if matches!(function.op(open), Op::Open { .. }) {
                let common =
                    up(meetings[open].unwrap_or(block)).find(|&it| dominators.dominates(it, block));
                meetings[open] = common.or(Some(homes[open]));
            }
        };
        for &value in &function.blocks[block].body {
            match function.op(value) {
                Op::Close(open) => _ = closes.insert((open, block)),
                _ => function.for_each_operand(value, &mut note),
            }
        }
        function.blocks[block].exit_operands().for_each(note);
    }
    let plan = |(open, meeting): (Value, &Option<Block>)| {
        let from = homes[open];
        let to = up((*meeting)?).find(|&it| loops.around(it) == loops.around(from))?;
        let is_closed = |block| closes.contains(&(open, block));
        (opens.contains(&open) && from != to && runs_once_before(cfg, from, to, is_closed))
            .then_some(Move { open, from, to })
    };
    Vec::from_iter(meetings.iter().filter_map(plan))
}

/// Whether every way back from `to` leads to `from`, through no block that `is_closed` and not
/// through `to` itself.
fn runs_once_before(cfg: &Cfg, from: Block, to: Block, is_closed: impl Fn(Block) -> bool) -> bool {
    let (mut seen, mut next) = (vec![to], 0);
    while let Some(&block) = seen.get(next) {
        next += 1;
        for earlier in cfg.predecessors(block).filter(|_| block != from) {
            if earlier == to || is_closed(earlier) || seen.len() > MOST_STEPS {
                return false;
            }
            if !seen.contains(&earlier) {
                seen.push(earlier);
            }
        }
    }
    true
}

impl Move {
    /// Puts `instead` where the `Open` was. The `Close`s are left to the caller.
    pub fn make(&self, function: &mut Function, instead: Option<Value>) {
        let body = &mut function.blocks[self.from].body;
        let at = body
            .iter()
            .position(|&it| it == self.open)
            .expect("it is in its block");
        body.splice(at..=at, instead);
        function.blocks[self.to].body.insert(0, self.open);
    }
}

/// Makes moves of locals that have their records in the pool. Each is closed only if it was opened.
pub(super) fn move_pooled(function: &mut Function, moves: &[Move]) {
    let mut variables = SecondaryMap::new();
    for it in moves {
        let (variable, null) = (
            function.variables.push(Type::POINTER),
            function.zero(Type::POINTER),
        );
        let position = function.nodes[it.open].position;
        let [clear, set] = [null, it.open]
            .map(|it| function.new_node(Op::Set(variable, it), Type::Void, position));
        function.blocks[it.to].body.insert(0, set);
        it.make(function, Some(clear));
        variables[it.open] = Some(variable);
    }
    let (order, mut guarded) = (Cfg::of(function).order, FxHashSet::default());
    function.rewrite(&order, |cursor, close| {
        if let Op::Close(open) = cursor.function.op(close)
            && let Some(variable) = variables[open]
        {
            cursor.function.nodes[close].op = Op::Close(cursor.get(variable));
            guarded.insert(close);
        }
        Outcome::Keep
    });
    ssa::construct(function);
    for block in order {
        // From the end, so that splitting the block leaves the earlier instructions in place.
        for at in (0..function.blocks[block].body.len()).rev() {
            let close = function.blocks[block].body[at];
            if let (Op::Close(pointer), true) = (function.op(close), guarded.contains(&close)) {
                let (after, closing) = (function.split_around(block, at), function.new_block());
                function.blocks[closing].body.push(close);
                function.blocks[closing].cold = function.blocks[block].cold;
                function.jump(closing, Edge::to(after));
                function.blocks[block]
                    .set_exit(Exit::Branch(pointer), [Edge::to(closing), Edge::to(after)]);
            }
        }
    }
}
