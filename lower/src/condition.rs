//! Conditions become branches.
//!
//! `a && b` has no instruction: it branches on `a`, and only then on `b`. Where a condition
//! decides a branch anyway, its value 0 or 1 is never computed at all.

use atomc_sema::tree::{BinaryOperator, Conversion, UnaryOperator, ValueId, ValueKind};
use smallvec::SmallVec;

use crate::function::Lowering;
use atomc_ir::emit::Emit;
use atomc_ir::{Block, Condition, Edge, Exit, Type, Value};

impl Lowering<'_, '_> {
    /// Ends the current block, going to `then` if the scalar is not zero.
    pub(crate) fn branch(&mut self, mut id: ValueId, mut then: Block, mut otherwise: Block) {
        let mut second_operands = SmallVec::<[_; 4]>::new();
        loop {
            match self.program[id].kind {
                ValueKind::Binary(
                    operator @ (BinaryOperator::And | BinaryOperator::Or),
                    first,
                    second,
                ) => {
                    let undecided = self.new_block();
                    second_operands.push((undecided, second, then, otherwise));
                    match operator {
                        BinaryOperator::And => then = undecided,
                        _ => otherwise = undecided,
                    }
                    id = first;
                }
                ValueKind::Unary(UnaryOperator::Not, operand) => {
                    (id, then, otherwise) = (operand, otherwise, then);
                }
                ValueKind::Convert(Conversion::ToBool, operand) => id = operand,
                _ => break,
            }
        }
        let truth = self.truth(id);
        match self.as_int(truth) {
            Some(0) => self.builder.jump(otherwise),
            Some(_) => self.builder.jump(then),
            None => self.builder.branch(truth, then, otherwise),
        }
        for (block, second, then, otherwise) in second_operands.into_iter().rev() {
            self.builder.switch_to(block);
            self.conditionally(|this| this.branch(second, then, otherwise));
        }
    }

    /// `a && b` or `a || b` as an `int`.
    pub(crate) fn logical_value(&mut self, id: ValueId) -> Value {
        let chosen = self.choose(id, Type::I32, |this, holds| {
            Some(this.int(Type::I32, holds.into()))
        });
        chosen.expect("an `int`")
    }

    /// The scalar `condition ? arms[0] : arms[1]`.
    pub(crate) fn conditional(
        &mut self,
        id: ValueId,
        condition: ValueId,
        arms: [ValueId; 2],
    ) -> Value {
        let ty = self.machine_type(self.program[id].ty);
        let chosen = self.choose(condition, ty, |this, holds| {
            let value = this.copied(arms[usize::from(!holds)]);
            this.track_arm();
            Some(value)
        });
        self.track_choice(id, arms);
        chosen.expect("a scalar")
    }

    /// Runs `arm` in one of two blocks, as the condition says. Unless `ty` is `Void`, each arm
    /// gives a value, and the result is that of the arm which ran.
    pub(crate) fn choose(
        &mut self,
        condition: ValueId,
        ty: Type,
        arm: impl Fn(&mut Self, bool) -> Option<Value>,
    ) -> Option<Value> {
        let [then, otherwise, end] = [(); 3].map(|()| self.new_block());
        self.branch(condition, then, otherwise);
        for (block, holds) in [(then, true), (otherwise, false)] {
            self.builder.switch_to(block);
            self.conditionally(|this| {
                let value = arm(this, holds);
                this.builder.exit(Exit::Jump, [Edge::with(end, value)]);
            });
        }
        self.builder.switch_to(end);
        (ty != Type::Void).then(|| self.builder.function.add_parameter(end, ty))
    }

    /// Compares a scalar with zero, giving a truth value.
    pub(crate) fn is_zero(&mut self, value: Value, wanted: bool) -> Value {
        let ty = self.type_of(value);
        let condition = match (ty.is_float(), wanted) {
            (true, true) => Condition::FloatEqual,
            (true, false) => Condition::FloatNotEqual,
            (false, true) => Condition::Equal,
            (false, false) => Condition::NotEqual,
        };
        let zero = self.builder.function.zero(ty);
        self.compare(condition, value, zero)
    }

    /// An integer of any width that is zero exactly when the scalar is.
    fn truth(&mut self, id: ValueId) -> Value {
        if let ValueKind::Binary(operator, first, second) = self.program[id].kind
            && operator.is_comparison()
        {
            let (left, right) = (self.scalar(first), self.scalar(second));
            return self.comparison(operator, self.program[first].ty, left, right);
        }
        let value = self.scalar(id);
        let ty = self.program[id].ty;
        match self.type_of(value).is_float() {
            _ if self.types.is_wide(ty) => {
                self.compare_with_zero(BinaryOperator::NotEqual, value, ty)
            }
            true => self.is_zero(value, false),
            false => value,
        }
    }

    /// Lowers code that may be skipped, so that nothing learnt or computed in it is used later.
    pub(crate) fn conditionally(&mut self, lower: impl FnOnce(&mut Self)) {
        let fork = self.track_fork();
        lower(self);
        self.track_join(fork);
    }
}
