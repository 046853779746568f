//! Habits of the whole unit that change how single expressions are lowered.
//!
//! The tree is searched only when one of these questions first comes up.

use atomc_sema::tree::{BinaryOperator, Conversion, ValueKind};
use atomc_sema::types::TypeId;

use crate::Unit;

#[derive(Default)]
pub(crate) struct Survey {
    pub uses_long_double: bool,
    /// Whether it looks at other objects as bytes, as a home-made `memcpy` or `swap` does.
    /// Those rightly move padding and other bytes that were never set.
    pub views_bytes: bool,
    /// Whether it steps back by bytes from a pointer, as from a field to the struct around it.
    pub steps_back: bool,
    /// Whether it turns other pointers into pointers to structs, as from a first field.
    pub views_structs: bool,
    pub sets_locale: bool,
}

impl Unit<'_> {
    pub(crate) fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| {
            let mut survey = Survey::default();
            let (program, types) = (self.program, &self.program.types);
            for value in program.all_values() {
                let ty = types.pointee(value.ty).unwrap_or(value.ty);
                survey.uses_long_double |= ty.unqualified() == TypeId::LONG_DOUBLE;
                match value.kind {
                    // A null pointer, or what `malloc` gives, is no other object.
                    ValueKind::Convert(Conversion::Pointer, source)
                        if !matches!(
                            program[source].kind,
                            ValueKind::Call { .. } | ValueKind::Integer(_)
                        ) =>
                    {
                        let from = types.pointee(program[source].ty).unwrap_or(ty);
                        let is_byte = |ty| types.size(ty) == Some(1);
                        let is_struct = |ty| types.record(ty).is_some();
                        survey.views_bytes |= is_byte(ty) && !is_byte(from);
                        survey.views_structs |= is_struct(ty) && !is_struct(from);
                    }
                    ValueKind::Binary(BinaryOperator::PointerSubtract, pointer, _) => {
                        survey.steps_back |= types.size(ty).unwrap_or(1) == 1
                            && matches!(program[pointer].kind, ValueKind::Convert(..));
                    }
                    ValueKind::Function(id) => {
                        survey.sets_locale |= self.import_name(id) == Some("setlocale");
                    }
                    _ => {}
                }
            }
            survey
        })
    }
}
