//! Loads, stores, and the copying and filling of blocks of memory.

use atomc_ir::site::SiteId;
use atomc_ir::{AtomicOp, Op, Position, Type, UnaryOp, Value};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::{self as clif, AtomicRmwOp, InstBuilder, MemFlagsData, types};

use super::reference::LibraryFunction;
use super::{TAGGED_ACCESS, Translator, clif_type, folding};
use crate::abi::Part;

/// Up to this many bytes, moves in line are quicker than a call.
const LARGEST_INLINE: u64 = 128;
const LARGEST_BY_WORDS: u64 = 64;
/// No pass of Cranelift's needs to know that an access can fault.
const PLAIN: MemFlagsData = MemFlagsData::new().with_notrap();

/// An address as a base and an offset, with the block in which it was made.
pub(super) type Key = (Value, i32, Option<clif::Block>);

#[derive(Clone, Copy)]
pub(super) struct Address {
    pub base: clif::Value,
    pub offset: i32,
    has_tag: bool,
}

impl Address {
    pub fn at(base: clif::Value) -> Address {
        Address {
            base,
            offset: 0,
            has_tag: false,
        }
    }

    pub fn plus(self, bytes: u32) -> Address {
        Address {
            offset: self.offset + bytes as i32,
            ..self
        }
    }

    fn flags(self, volatile: bool) -> MemFlagsData {
        match self.has_tag {
            true => MemFlagsData::new().with_trap_code(Some(TAGGED_ACCESS)),
            false => flags(volatile),
        }
    }
}

impl Translator<'_> {
    pub(super) fn load_value(&mut self, ty: Type, address: Value, volatile: bool) -> clif::Value {
        let at = self.address(address);
        self.ins()
            .load(clif_type(ty), at.flags(volatile), at.base, at.offset)
    }

    /// Defines both `load` and `wide`, its extension, by one instruction.
    pub(super) fn load_and_widen(&mut self, load: Value, wide: Value) {
        let (Op::Load { address, .. }, Op::Unary(op, _)) =
            (self.source.op(load), self.source.op(wide))
        else {
            unreachable!("{wide} is no extension of a load")
        };
        let at = self.address(address);
        let (flags, base, offset) = (at.flags(false), at.base, at.offset);
        let [narrow, ty] = [load, wide].map(|value| clif_type(self.source.type_of(value)));
        let ins = self.ins();
        let loaded = match (narrow, op == UnaryOp::SignExtend) {
            (types::I8, true) => ins.sload8(ty, flags, base, offset),
            (types::I8, false) => ins.uload8(ty, flags, base, offset),
            (types::I16, true) => ins.sload16(ty, flags, base, offset),
            (types::I16, false) => ins.uload16(ty, flags, base, offset),
            (_, true) => ins.sload32(flags, base, offset),
            (_, false) => ins.uload32(flags, base, offset),
        };
        self.values[wide] = loaded.into();
        self.values[load] = self.ins().ireduce(narrow, loaded).into();
    }

    pub(super) fn store_value(&mut self, address: Value, value: Value, volatile: bool) {
        let value = match self.known_bits(value) {
            // The bits of a float need not pass through a float register.
            Some(bits) => self.integer(
                clif_type(self.source.type_of(value)).as_int(),
                bits.cast_signed(),
            ),
            None => self.value(value),
        };
        let at = self.address(address);
        self.ins()
            .store(at.flags(volatile), value, at.base, at.offset);
    }

    pub(super) fn keep(&mut self, site: SiteId, position: Position, index: u8, value: Value) {
        let key = (site, position.inlined.expand());
        let count = self.unit.module.declarations.sites[site].variables.len();
        let known = self.translation.kept.get(&key).copied();
        let slot = known.unwrap_or_else(|| self.new_slot(8 * count as u64, 8));
        self.translation.kept.insert(key, slot);
        let (value, cells) = (self.value(value), self.aligned_address(slot, 8));
        self.ins().store(PLAIN, value, cells, 8 * i32::from(index));
    }

    pub(super) fn atomic(
        &mut self,
        op: AtomicOp,
        ty: Type,
        operands: &[Value],
    ) -> Option<clif::Value> {
        let operands = Vec::from_iter(operands.iter().map(|&operand| self.value(operand)));
        let (ins, ty, flags) = (self.ins(), clif_type(ty), flags(true));
        Some(match (op, &operands[..]) {
            (AtomicOp::Load, &[at]) => ins.atomic_load(ty, flags, at),
            (AtomicOp::Exchange, &[at, new]) => {
                ins.atomic_rmw(ty, flags, AtomicRmwOp::Xchg, at, new)
            }
            (AtomicOp::Add, &[at, more]) => ins.atomic_rmw(ty, flags, AtomicRmwOp::Add, at, more),
            (AtomicOp::CompareExchange, &[at, expected, new]) => {
                ins.atomic_cas(flags, at, expected, new)
            }
            (AtomicOp::Fence, []) => {
                ins.fence();
                return None;
            }
            _ => unreachable!("{op:?} has the wrong number of operands"),
        })
    }

    pub(super) fn copy(&mut self, to: Value, from: Value, size: Value) {
        let (to, from) = (self.address(to), self.address(from));
        match self.known_bits(size) {
            Some(size) => self.copy_bytes(to, from, size),
            None => {
                let arguments = [self.pointer(to), self.pointer(from), self.value(size)];
                self.call_library(LibraryFunction::Memmove, &arguments);
            }
        }
    }

    pub(super) fn copy_bytes(&mut self, to: Address, from: Address, size: u64) {
        if size > LARGEST_INLINE {
            let size = self.integer(types::I64, size.cast_signed());
            let arguments = [self.pointer(to), self.pointer(from), size];
            return self.call_library(LibraryFunction::Memmove, &arguments);
        }
        // A small struct was most likely just written field by field, and a load that spans two
        // recent stores must wait for both to reach the cache.
        let widest = if size <= LARGEST_BY_WORDS { 8 } else { 16 };
        for (offset, ty) in chunks(size as u32, widest) {
            let chunk = self.load(ty, from.plus(offset));
            self.store(to.plus(offset), chunk);
        }
    }

    pub(super) fn fill(&mut self, to: Value, byte: Value, size: Value) {
        let to = self.address(to);
        let inline_size = self.known_bits(size).filter(|&size| size <= LARGEST_INLINE);
        let (Some(size), Some(byte)) = (inline_size, self.known_bits(byte)) else {
            let byte = self.value(byte);
            let arguments = [
                self.pointer(to),
                self.resize(byte, types::I64, false),
                self.value(size),
            ];
            return self.call_library(LibraryFunction::Memset, &arguments);
        };
        let pattern = u64::from_le_bytes([byte as u8; 8]);
        let mut vector = None;
        for (offset, ty) in chunks(size as u32, 16) {
            let chunk = match ty.is_vector() {
                true => *vector.get_or_insert_with(|| self.constant_vector(ty, pattern)),
                false => self.integer(ty, pattern.cast_signed()),
            };
            self.store(to.plus(offset), chunk);
        }
    }

    /// Reads what one register holds of a struct, and not a byte beyond it.
    pub(super) fn load_part(&mut self, from: Address, part: Part) -> clif::Value {
        let from = from.plus(part.offset);
        if part.float {
            return self.load(part_type(part), from);
        }
        let mut word = None;
        for (offset, ty) in chunks(part.size, 8) {
            let chunk = self.load(ty, from.plus(offset));
            let chunk = self.resize(chunk, types::I64, false);
            word = Some(word.map_or(chunk, |lower| {
                let upper = self.ins().ishl_imm_u(chunk, i64::from(8 * offset));
                self.ins().bor(lower, upper)
            }));
        }
        word.expect("a part is not empty")
    }

    pub(super) fn store_part(&mut self, to: Address, part: Part, value: clif::Value) {
        let to = to.plus(part.offset);
        if part.float {
            return self.store(to, value);
        }
        for (offset, ty) in chunks(part.size, 8) {
            let shifted = match offset {
                0 => value,
                _ => self.ins().ushr_imm_u(value, i64::from(8 * offset)),
            };
            let chunk = self.resize(shifted, ty, false);
            self.store(to.plus(offset), chunk);
        }
    }

    pub(super) fn load(&mut self, ty: clif::Type, from: Address) -> clif::Value {
        self.ins()
            .load(ty, from.flags(false), from.base, from.offset)
    }

    pub(super) fn store(&mut self, to: Address, value: clif::Value) {
        self.ins().store(to.flags(false), value, to.base, to.offset);
    }

    pub(super) fn pointer(&mut self, address: Address) -> clif::Value {
        let sum = self.add_constant(address.base, address.offset.into());
        if !address.has_tag {
            return sum;
        }
        let lower = self.resize(sum, types::I32, false);
        self.resize(lower, types::I64, false)
    }

    fn address(&mut self, address: Value) -> Address {
        // Only with the very same address does Cranelift make one instruction of `a[i] += 1`.
        let (base, offset) = folding::split_address(self.source, address);
        let key = (base, offset, self.cursor.current_block());
        if let Some((_, made)) = self.last_address.filter(|&(last, _)| last == key) {
            return made;
        }
        let made = self
            .address_in_global(base, offset)
            .unwrap_or_else(|| Address {
                base: self.tagged[base]
                    .expand()
                    .unwrap_or_else(|| self.value(base)),
                offset,
                has_tag: self.tagged[base].is_some(),
            });
        self.last_address = Some((key, made));
        made
    }

    /// Puts a global's fixed address into the instruction itself.
    fn address_in_global(&mut self, base: Value, offset: i32) -> Option<Address> {
        let (global, index) = folding::split_global(self.unit, self.source, base)?;
        let offset = i64::from(global) + i64::from(offset);
        let fitting = i32::try_from(offset)
            .ok()
            .filter(|&offset| offset < folding::LARGEST_OFFSET as i32);
        let is_scaled = index.is_none_or(|index| folding::is_scaled(self.source, index));
        let start = match (fitting, index) {
            (Some(offset), _) if is_scaled && let Some(base) = self.zero_base() => Address {
                offset,
                ..Address::at(base)
            },
            (Some(offset), Some(index)) => {
                return Some(Address {
                    offset,
                    ..Address::at(self.value(index))
                });
            }
            _ => Address::at(self.integer(types::I64, offset)),
        };
        let Some(index) = index else {
            return Some(start);
        };
        let index = self.value(index);
        Some(Address {
            base: self.ins().iadd(start.base, index),
            ..start
        })
    }
}

fn flags(volatile: bool) -> MemFlagsData {
    if volatile { MemFlagsData::new() } else { PLAIN }
}

pub(super) fn part_type(part: Part) -> clif::Type {
    match (part.float, part.size) {
        (true, 4) => types::F32,
        (true, 8) => types::F64,
        (true, _) => types::I64X2,
        (false, _) => types::I64,
    }
}

/// Covers `size` bytes with the widest moves that fit. None overlap, which would stop the
/// processor from handing a recent store straight to a load.
fn chunks(size: u32, widest: u32) -> impl Iterator<Item = (u32, clif::Type)> {
    const WIDEST_FIRST: [clif::Type; 5] =
        [types::I64X2, types::I64, types::I32, types::I16, types::I8];
    let mut done = 0;
    std::iter::from_fn(move || {
        let ty = WIDEST_FIRST
            .into_iter()
            .find(|ty| ty.bytes() <= widest.min(size - done))?;
        done += ty.bytes();
        Some((done - ty.bytes(), ty))
    })
}
