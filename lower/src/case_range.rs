//! A `case` for a range of values is tested on its own, before the others.

use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Value};
use atomc_sema::tree::Case;

use crate::function::Lowering;

impl Lowering<'_, '_> {
    /// Jumps away if `value` is in a range. Returns the cases that have a single value.
    pub(crate) fn test_ranges(&mut self, value: Value, cases: &[Case]) -> Vec<Case> {
        let (singles, ranges): (Vec<Case>, Vec<Case>) =
            cases.iter().partition(|it| it.value == it.last);
        for range in ranges {
            self.track_case(range.label);
            let above_first = self.binary_with(BinaryOp::Subtract, value, range.value);
            let width = self.int(self.type_of(value), range.last.wrapping_sub(range.value));
            let is_inside = self.compare(Condition::UnsignedLessOrEqual, above_first, width);
            let (way, next) = (self.way_to(range.label), self.new_block());
            self.builder.branch(is_inside, way, next);
            self.builder.switch_to(next);
        }
        singles
    }
}
