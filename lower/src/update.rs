//! `place += operand` and the other compound assignments, `++` and `--`.

use atomc_ir::{Access, Value};
use atomc_sema::tree::{Conversion, UpdateId, ValueId};
use atomc_sema::types::TypeId;

use crate::arithmetic::Operation;
use crate::function::Lowering;

impl Lowering<'_, '_> {
    pub(crate) fn update(&mut self, node: ValueId, update: UpdateId) -> Value {
        let update = self.program[update];
        let (ty, computation) = (self.program[update.place].ty, update.computation);
        let operation = Operation {
            node,
            operator: update.operator,
            ty: computation,
            second: update.operand,
        };
        if ty.is_atomic() {
            return self.atomic_update(update, &operation);
        }
        let location = self.locate(update.place);
        let right = self.second_operand(&operation);
        let location = self.reach(location, Access::Write);
        let old = self.read(&location);
        self.track_read(node, update.place, &location, old);
        self.check_first_operand(&operation, node);
        let left = self.convert_within(node, old, ty, computation);
        let result = self.operate(&operation, left, right);
        let result = self.convert_within(node, result, computation, ty);
        self.track_update(node, &location);
        let new = self.write(&location, result);
        if update.yields_old { old } else { new }
    }

    /// One of the conversions that an update implies.
    pub(crate) fn convert_within(
        &mut self,
        update: ValueId,
        value: Value,
        from: TypeId,
        to: TypeId,
    ) -> Value {
        if from.unqualified() == to.unqualified() {
            return value;
        }
        self.track_conversion(update, update, from, to);
        self.convert(Conversion::between(self.types, from, to), value, from, to)
    }
}
