//! `va_start`, `va_arg` and `va_copy`. The back end knows how a `va_list` works.

use atomc_ir::emit::Emit;
use atomc_ir::{Op, Signature, Type, Value};
use atomc_sema::tree::ValueId;
use atomc_sema::types::TypeId;

use crate::function::Lowering;

impl Lowering<'_, '_> {
    pub(crate) fn start_arguments(&mut self, list: ValueId) {
        let list = self.argument_list(list);
        self.emit(Op::VaStart(list), Type::Void);
    }

    pub(crate) fn copy_arguments(&mut self, to: ValueId, from: ValueId) {
        let [to, from] = [to, from].map(|list| self.argument_list(list));
        let size = self.size_of(TypeId::VA_STATE);
        self.copy_plain(to, from, size);
    }

    /// The next variadic argument, or for a struct its address.
    pub(crate) fn next_argument(&mut self, list: ValueId, ty: TypeId) -> Value {
        let list = self.argument_list(list);
        let signature = Signature {
            result: Some(self.unit.parameter(ty, self.unit.convention())),
            ..Signature::default()
        };
        let (result_type, is_aggregate) = (signature.result_type(), signature.returns_aggregate());
        let signature = self.unit.module.declarations.intern_signature(signature);
        let to = match is_aggregate {
            true => self.new_temporary(ty).address,
            false => self.long(0),
        };
        let value = self.emit(
            Op::VaArg {
                list,
                signature,
                to,
            },
            result_type,
        );
        self.track_passed(to, ty, self.unit.convention());
        if is_aggregate { to } else { value }
    }

    fn argument_list(&mut self, pointer: ValueId) -> Value {
        let pointer = self.scalar(pointer);
        self.untag(pointer)
    }
}
