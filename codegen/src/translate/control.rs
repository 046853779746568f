//! The exits of blocks.
//!
//! A `switch` becomes a binary search over its sorted cases. The search stops early at a range
//! that is dense enough for a table of jumps, short enough to try case by case, or has so few
//! destinations that a word of bits can say which cases lead to each.

use atomc_ir::{BlockData, Edge, Exit, Op, Value};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self as clif, BlockArg, BlockCall, InstBuilder, JumpTableData, TrapCode, types,
};
use smallvec::SmallVec;

use super::Translator;

const UNREACHABLE: TrapCode = TrapCode::unwrap_user(1);
const FEWEST_FOR_TABLE: usize = 5;
/// A test of bits must stand for this many cases, and there may be this many such tests.
const FEWEST_FOR_BITS: usize = 3;
const MOST_BIT_TESTS: usize = 3;
/// A table may have this many entries for each case.
const SPARSEST_TABLE: u64 = 6;
/// Cranelift takes quadratic time for the entries of one table that share a destination.
const LONGEST_TABLE: u64 = 4096;

type Arguments = SmallVec<[BlockArg; 4]>;
/// An edge, translated.
type Destination = (clif::Block, Arguments);
type Case<'a> = (i64, &'a Edge);

impl Translator<'_> {
    pub(super) fn exit(&mut self, block: &BlockData) {
        match &block.exit {
            Exit::Unreachable => {
                self.ins().trap(UNREACHABLE);
            }
            Exit::Return(value) => self.return_from_function(*value),
            Exit::Jump => self.jump(&block.edges[0]),
            Exit::Branch(test) => self.branch(*test, &block.edges[0], &block.edges[1]),
            Exit::Switch(value, numbers) => {
                let mut cases: Vec<Case> = numbers.iter().copied().zip(&block.edges[1..]).collect();
                cases.sort_unstable_by_key(|&(number, _)| number);
                let value = self.value(*value);
                self.search(value, &cases, &block.edges[0]);
            }
        }
    }

    fn destination(&mut self, edge: &Edge) -> Destination {
        let arguments = edge
            .arguments
            .iter()
            .map(|&argument| self.value(argument).into());
        let arguments = arguments.collect();
        (self.block(edge.to), arguments)
    }

    fn jump(&mut self, edge: &Edge) {
        let (block, arguments) = self.destination(edge);
        self.ins().jump(block, &arguments);
    }

    fn branch(&mut self, test: Value, then: &Edge, otherwise: &Edge) {
        let negated = self.should_follow(then, otherwise) && self.can_negate(test);
        let (taken, following) = if negated {
            (otherwise, then)
        } else {
            (then, otherwise)
        };
        let (taken, following) = (self.destination(taken), self.destination(following));
        let test = self.test(test, negated);
        self.branch_to(test, taken, following);
    }

    /// Computes `result`, and takes the first edge of `block` if it has overflowed.
    pub(super) fn branch_on_overflow(&mut self, result: Value, block: &BlockData) {
        let Op::Binary(op, left, right) = self.source.op(result) else {
            unreachable!("{result} cannot overflow")
        };
        let (left, right) = (self.value(left), self.value(right));
        let (made, overflowed) = self.with_overflow(op, left, right);
        self.values[result] = made.into();
        let [then, otherwise] = [0, 1].map(|index| self.destination(&block.edges[index]));
        self.branch_to(overflowed, then, otherwise);
    }

    /// Cranelift orders the blocks by itself, and puts the second successor of a branch before
    /// the first. So the second should be the one that comes next in our layout.
    fn should_follow(&self, edge: &Edge, other: &Edge) -> bool {
        let rank = |edge: &Edge| {
            let block = self.block(edge.to);
            (self.cursor.func.layout.is_block_inserted(block), block)
        };
        rank(edge) < rank(other)
    }

    fn branch_to(&mut self, test: clif::Value, then: Destination, otherwise: Destination) {
        self.ins()
            .brif(test, then.0, &then.1, otherwise.0, &otherwise.1);
    }

    fn search(&mut self, value: clif::Value, cases: &[Case], default: &Edge) {
        if let Some(masks) = masks(cases) {
            return self.test_bits(value, cases, &masks, default);
        }
        if cases.len() < FEWEST_FOR_TABLE {
            for &(number, edge) in cases {
                let then = self.destination(edge);
                let is_equal = self.compare_with(IntCC::Equal, value, number);
                self.leave_if(is_equal, then);
            }
            return self.jump(default);
        }
        let span = cases[cases.len() - 1].0.abs_diff(cases[0].0);
        if span < LONGEST_TABLE.min(SPARSEST_TABLE * cases.len() as u64) {
            return self.jump_through_table(value, cases, span, default);
        }
        // Cutting off a far case first may leave the others close enough together.
        let is_far = |&at: &usize| cases[at].0.abs_diff(cases[at - 1].0) > span / 2;
        let middle = (1..cases.len()).find(is_far).filter(|_| cases.len() <= 64);
        let (lower, upper) = cases.split_at(middle.unwrap_or(cases.len() / 2));
        let is_upper = self.compare_with(IntCC::SignedGreaterThanOrEqual, value, upper[0].0);
        let (upper_block, cold) = (self.cursor.func.dfg.make_block(), self.is_in_cold_block());
        self.leave_if(is_upper, (upper_block, Arguments::default()));
        self.search(value, lower, default);
        self.begin_block(upper_block, cold);
        self.search(value, upper, default);
    }

    fn test_bits(
        &mut self,
        value: clif::Value,
        cases: &[Case],
        masks: &[(u64, &Edge)],
        default: &Edge,
    ) {
        let (lowest, highest) = (cases[0].0, cases[cases.len() - 1].0);
        let index = self.add_constant(value, lowest.wrapping_neg());
        let outside = self.destination(default);
        let is_outside = self.compare_with(IntCC::UnsignedGreaterThan, index, highest - lowest);
        self.leave_if(is_outside, outside);
        let index = self.resize(index, types::I64, false);
        let mut left = u64::MAX >> (63 - (highest - lowest));
        for &(mask, edge) in masks {
            left &= !mask;
            if left == 0 {
                return self.jump(edge);
            }
            let then = self.destination(edge);
            let [one, mask] = [1, mask.cast_signed()].map(|it| self.integer(types::I64, it));
            let bit = self.ins().ishl(one, index);
            let is_case = self.ins().band(mask, bit);
            self.leave_if(is_case, then);
        }
        self.jump(default);
    }

    fn jump_through_table(
        &mut self,
        value: clif::Value,
        cases: &[Case],
        span: u64,
        default: &Edge,
    ) {
        let lowest = cases[0].0;
        let index = self.add_constant(value, lowest.wrapping_neg());
        // The instruction checks its index, but that has only 32 bits.
        if self.type_of(index) == types::I64 {
            let outside = self.destination(default);
            let is_outside = self.compare_with(IntCC::UnsignedGreaterThan, index, span as i64);
            self.leave_if(is_outside, outside);
        }
        let index = self.resize(index, types::I32, false);
        let mut edges = vec![default; span as usize + 1];
        for &(number, edge) in cases {
            edges[number.abs_diff(lowest) as usize] = edge;
        }
        let entries: Vec<BlockCall> = edges
            .into_iter()
            .map(|edge| self.table_entry(edge))
            .collect();
        let table = JumpTableData::new(self.table_entry(default), &entries);
        let table = self.cursor.func.create_jump_table(table);
        self.ins().br_table(index, table);
    }

    fn table_entry(&mut self, edge: &Edge) -> BlockCall {
        let (block, arguments) = self.destination(edge);
        self.cursor.func.dfg.block_call(block, &arguments)
    }

    /// Branches away if `test` holds, and otherwise goes on in a new block.
    fn leave_if(&mut self, test: clif::Value, then: Destination) {
        let (next, cold) = (self.cursor.func.dfg.make_block(), self.is_in_cold_block());
        self.branch_to(test, then, (next, Arguments::default()));
        self.begin_block(next, cold);
    }

    fn is_in_cold_block(&self) -> bool {
        self.cursor
            .current_block()
            .is_some_and(|block| self.cursor.func.layout.is_cold(block))
    }
}

/// For each destination, its cases as bits that count from the lowest case, if testing those pays.
fn masks<'a>(cases: &[Case<'a>]) -> Option<Vec<(u64, &'a Edge)>> {
    let lowest = cases.first()?.0;
    let mut masks = Vec::<(u64, &Edge)>::new();
    for &(number, edge) in cases {
        let bit = 1u64.checked_shl(number.abs_diff(lowest).try_into().ok()?)?;
        match masks.iter_mut().find(|it| it.1 == edge) {
            Some((mask, _)) => *mask |= bit,
            None => masks.push((bit, edge)),
        }
    }
    (masks.len() <= MOST_BIT_TESTS && masks.len() * FEWEST_FOR_BITS <= cases.len()).then_some(masks)
}
