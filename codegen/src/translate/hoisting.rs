//! Keeps constants that cost an instruction or more out of loops.
//!
//! Such a constant is made once before the loop, and then holds a register while the loop runs.
//! That pays only if the loop calls nothing, since a call would push it out to memory.
//!
//! A sum must stay where the optimiser put it, too. Cranelift looks through one while it builds
//! an address, and adds the parts up again: in every iteration if the sum was before the loop, and
//! from a counter's old value if it was the step. Such sums are made *opaque*.

use atomc_ir::BinaryOp::{Add, PointerAdd};
use atomc_ir::UnaryOp::Duplicate;
use atomc_ir::analysis::{Cfg, Dominators, Loops};
use atomc_ir::{Block, Function, Op, Value};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

use super::Translator;
use super::folding::split_address;

/// How many registers the constants of one loop may take.
const MOST_FOR_A_LOOP: u8 = 6;
/// Into how many addresses one sum is folded.
const MOST_FOLDS: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Hoistable {
    Constant(Value),
    Vector(clif::Type, u64),
    /// A 0 that Cranelift does not recognise: see [`Translator::zero_base`].
    Zero,
}

#[derive(Default)]
pub(super) struct Hoisting {
    /// For each block of a loop that is worth it, a block that runs before the loop.
    homes: SecondaryMap<Block, Option<Block>>,
    /// The home for the block that is being translated.
    home: Option<Block>,
    made: FxHashMap<(Block, Hoistable), clif::Value>,
    counts: SecondaryMap<Block, u8>,
    /// The values that an inner loop uses but does not make, and those that go round any loop.
    opaque: SecondaryMap<Value, bool>,
}

impl Hoisting {
    pub fn plan(function: &Function) -> Hoisting {
        let mut hoisting = Hoisting::default();
        hoisting.share_sums(function);
        let cfg = Cfg::of(function);
        if !cfg.has_cycle() {
            return hoisting;
        }
        let dominators = Dominators::of(function, &cfg);
        let homes = function.homes(&cfg.order);
        for &header in cfg.order.iter().filter(|&&block| cfg.starts_cycle(block)) {
            let arguments = cfg
                .incoming(header)
                .iter()
                .flat_map(|&it| &function.edge(it).arguments);
            arguments.for_each(|&value| hoisting.opaque[value] = true);
        }
        for inner in Loops::of(&cfg, &dominators)
            .all
            .values()
            .filter(|it| it.is_innermost())
        {
            for value in inner.instructions(function) {
                function.for_each_operand(value, |operand| {
                    hoisting.opaque[operand] |= !dominators.dominates(inner.header, homes[operand]);
                });
            }
            let is_hot = |&&block: &&Block| !function.blocks[block].cold;
            let is_call = |&value: &Value| matches!(function.op(value), Op::Call { .. });
            let mut blocks = inner.blocks.iter().filter(is_hot);
            if !blocks
                .clone()
                .any(|&block| function.blocks[block].body.iter().any(is_call))
            {
                let preheader = Some(dominators.parent(inner.header));
                blocks
                    .by_ref()
                    .for_each(|&block| hoisting.homes[block] = preheader);
            }
        }
        hoisting
    }

    /// A sum that many accesses use, or one after a call, should hold one register, and not its parts two.
    fn share_sums(&mut self, function: &Function) {
        let mut uses = SecondaryMap::<Value, u32>::with_capacity(function.nodes.len());
        // How many calls come before each value.
        let (mut calls, mut calls_before) = (0, uses.clone());
        let blocks = function.layout.iter().map(|&block| &function.blocks[block]);
        for data in blocks.filter(|it| !it.edges.is_empty() || !it.cold) {
            for &value in &data.body {
                calls += u32::from(matches!(function.op(value), Op::Call { .. }));
                calls_before[value] = calls;
                if let Op::Load { address, .. } | Op::Store { address, .. } = function.op(value) {
                    let (base, _) = split_address(function, address);
                    uses[base] += u32::from(!data.cold);
                    self.opaque[base] |= uses[base] > MOST_FOLDS || calls_before[base] < calls;
                }
            }
        }
    }

    pub fn enter(&mut self, block: Block) {
        self.home = self.homes[block];
    }
}

impl Translator<'_> {
    /// `made`, the CLIF for `value`, made opaque if it should be.
    pub(super) fn hide_if_needed(&mut self, value: Value, made: clif::Value) -> clif::Value {
        let is_sum = matches!(
            self.source.op(value),
            Op::Binary(Add | PointerAdd, ..) | Op::Unary(Duplicate, _)
        );
        match is_sum && self.hoisting.opaque[value] && self.type_of(made).is_int() {
            true => self.make_opaque(made),
            false => made,
        }
    }

    /// A conversion that makes no code, but that no pattern looks through.
    pub(super) fn make_opaque(&mut self, value: clif::Value) -> clif::Value {
        let ty = self.type_of(value);
        self.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    /// `None` outside a loop, or if the loop has had its share.
    pub(super) fn hoist(
        &mut self,
        what: Hoistable,
        make: impl FnOnce(&mut Self) -> clif::Value,
    ) -> Option<clif::Value> {
        let home = self.hoisting.home?;
        if let Some(&made) = self.hoisting.made.get(&(home, what)) {
            return Some(made);
        }
        if self.hoisting.counts[home] == MOST_FOR_A_LOOP {
            return None;
        }
        let exit = self.cursor.func.layout.last_inst(self.block(home))?;
        let here = self.cursor.position();
        self.cursor.goto_inst(exit);
        let made = make(self);
        self.cursor.set_position(here);
        self.hoisting.counts[home] += 1;
        self.hoisting.made.insert((home, what), made);
        Some(made)
    }
}
