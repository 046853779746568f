//! Keeps the shadow of memory in step with it.
//!
//! Each bit of memory has a shadow bit that is 1 while the bit is unset. A read takes its mask
//! from there, a write puts its mask there, and a copy of a struct copies the shadow too.

use atomc_ir::emit::Emit;
use atomc_ir::{Op, Type, UnaryOp, Value};
use atomc_sema::tree::PlaceId;

use super::unset::{Source, Unset};
use crate::data::is_constant;
use crate::function::Lowering;
use crate::place::{Memory, Root};

impl Lowering<'_, '_> {
    pub(super) fn read_shadow(&mut self, place: PlaceId, memory: &Memory) -> Option<Unset> {
        let shadow = self.shadow(memory)?;
        let ty = self.mask_type(memory.ty);
        let mask = match memory.bits {
            Some(bits) => {
                let unit = self.load_unit(shadow, ty, bits, false);
                self.extract_bits(unit, memory.ty, bits)
            }
            None => self.load(ty, shadow),
        };
        Some(Unset::new(mask, Source::Memory(place, memory.clone())))
    }

    /// The value in this memory is used.
    pub(crate) fn check_shadow(&mut self, place: PlaceId, memory: &Memory) {
        if let Some(unset) = self.read_shadow(place, memory) {
            self.check_use(unset);
        }
    }

    pub(super) fn write_shadow(&mut self, memory: &Memory, unset: Option<Unset>) {
        let Some(shadow) = self.shadow(memory) else {
            return;
        };
        let [mask, origin] = self.mask_and_origin(unset.as_ref(), memory.ty);
        let unit = memory.bits.map_or(mask, |bits| {
            let unit = self.load_unit(shadow, self.mask_type(memory.ty), bits, false);
            self.insert_bits(unit, mask, bits)
        });
        match memory.bits {
            Some(bits) => self.store_unit(shadow, unit, bits, false),
            None => self.store(shadow, unit),
        }
        // The mask of a wide number is that of its first word, and stands for the others too.
        for offset in (8..self.types.size(memory.ty).unwrap_or(0)).step_by(8) {
            let word = self.displace(shadow, offset as i64);
            self.store(word, unit);
        }
        if unset.is_some() {
            let values = [memory.base, self.offset_of(memory), origin];
            let values = self.builder.function.new_list(&values);
            self.emit(Op::Note { mask, values }, Type::Void);
        }
    }

    pub(crate) fn track_copy(&mut self, to: &Memory, from: &Memory, size: Value) {
        let Some(target) = self.shadow(to) else {
            return;
        };
        match self.shadow(from) {
            Some(source) => self.copy_plain(target, source, size),
            None => self.fill(target, 0, size),
        }
    }

    pub(super) fn fill_shadow(&mut self, object: &Memory, is_set: bool) {
        if let Some(shadow) = self.shadow(object) {
            let size = self.size_of(object.ty);
            self.fill(shadow, if is_set { 0 } else { -1 }, size);
        }
    }

    /// The address of the shadow, unless the object is always set.
    pub(super) fn shadow(&mut self, memory: &Memory) -> Option<Value> {
        let is_always_set = match memory.root {
            _ if !self.checked => true,
            Root::Local(local) => self.unit.checks.locals[local].is_always_set,
            Root::Global(global) if self.unit.is_foreign_global(global) => true,
            Root::Global(global) => {
                let global = &self.program[global];
                is_constant(self.types, global.ty) || self.unit.sources.is_built_in(global.span)
            }
            Root::Literal | Root::Library => true,
            Root::Temporary | Root::Pointer(_) => false,
        };
        (!is_always_set).then(|| self.unary(UnaryOp::Shadow, Type::POINTER, memory.address))
    }
}
