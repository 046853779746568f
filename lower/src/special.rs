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
        let Some(bits) = memory.bits else {
            let pointer = self.load_from(memory);
            return self.adopt_loaded(memory, pointer);
        };
        let unit = self.load_unit(
            memory.address,
            self.machine_type(memory.ty),
            bits,
            memory.volatile,
        );
        self.extract_bits(unit, memory.ty, bits)
    }

    /// Gives what the place then holds, which for a bit-field may have fewer bits.
    pub(crate) fn write_special(&mut self, memory: &Memory, value: Value) -> Value {
        if self.types.is_wide(memory.ty) {
            self.write_wide(memory, value);
        } else if memory.ty.is_atomic() {
            self.atomic_step(AtomicOp::Exchange, memory, &[value]);
        } else if let Some(bits) = memory.bits {
            let old = self.load_unit(memory.address, self.type_of(value), bits, memory.volatile);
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
