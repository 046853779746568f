//! A `switch` is one exit with many edges. A `case` for a range of values is tested before that.

use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Condition, Edge, Exit, Value};
use atomc_sema::tree::{Case, LabelId, StatementId, ValueId};

use crate::function::Lowering;

impl Lowering<'_, '_> {
    pub(crate) fn switch(
        &mut self,
        value: ValueId,
        cases: &[Case],
        default: Option<LabelId>,
        body: StatementId,
    ) {
        let value = self.scalar(value);
        let end = self.new_block();
        let cases = self.test_ranges(value, cases);
        let mut edges = Vec::from_iter(default.is_none().then(|| Edge::to(end)));
        for label in default
            .into_iter()
            .chain(cases.iter().map(|case| case.label))
        {
            self.track_case(label);
            edges.push(Edge::to(self.way_to(label)));
        }
        let ty = self.type_of(value);
        let cases = cases.iter().map(|case| ty.signed(case.value)).collect();
        self.builder.exit(Exit::Switch(value, cases), edges);
        self.start_unreachable();

        let outer = self.break_to;
        self.break_to = self.destination(end);
        self.conditionally(|this| this.statement(body));
        self.break_to = outer;
        self.continue_in(end);
    }

    /// Jumps away if `value` is in a range. Returns the cases that have a single value.
    fn test_ranges(&mut self, value: Value, cases: &[Case]) -> Vec<Case> {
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
