//! Reads and writes the scalars that take more than one plain load or store: wide numbers,
//! atomic objects, bit-fields, and the pointers of a library.

use atomc_ir::{AtomicOp, Value};

use crate::function::Lowering;
use crate::place::Memory;

impl Lowering<'_, '_> {
    pub(crate) fn is_special(&self, memory: &Memory) -> bool {
        self.types.is_wide(memory.ty)
            || memory.ty.is_atomic()
            || memory.bits.is_some()
            || memory.is_foreign
    }

    pub(crate) fn read_special(&mut self, memory: &Memory) -> Value {
        if self.types.is_wide(memory.ty) {
            return self.read_wide(memory);
        }
        if memory.ty.is_atomic() {
            return self.atomic_step(AtomicOp::Load, memory, &[]);
        }
        let unit = self.load_from(memory);
        match memory.bits {
            Some(bits) => self.extract_bits(unit, memory.ty, bits),
            None => self.adopt_loaded(memory, unit),
        }
    }

    /// Gives what the place then holds, which for a bit-field may have fewer bits.
    pub(crate) fn write_special(&mut self, memory: &Memory, value: Value) -> Value {
        if self.types.is_wide(memory.ty) {
            self.write_wide(memory, value);
        } else if memory.ty.is_atomic() {
            self.atomic_step(AtomicOp::Exchange, memory, &[value]);
        } else if let Some(bits) = memory.bits {
            let old = self.load_from(memory);
            let unit = self.insert_bits(old, value, bits);
            self.store_unit(memory.address, unit, bits, memory.volatile);
            self.track_store(memory);
            return self.extract_bits(unit, memory.ty, bits);
        } else {
            let plain = self.lend_stored(memory, value);
            self.store_to(memory, plain);
        }
        value
    }
}
