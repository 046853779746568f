//! Makes constants and addresses.
//!
//! A constant stands in no block of our IR. It is made anew at each use, where Cranelift can
//! turn it into an immediate operand, and so it never ties up a register. In a loop, those
//! that cannot be immediates are left to [`super::hoisting`].

use atomc_ir::{Op, Role, Target, Type, Value};
use cranelift_codegen::ir::immediates::{Ieee32, Ieee64};
use cranelift_codegen::ir::{self as clif, GlobalValueData, InstBuilder, MemFlagsData, types};

use super::hoisting::Hoistable;
use super::{Reference, Translator, clif_type};

impl Translator<'_> {
    pub(super) fn constant(&mut self, value: Value) -> clif::Value {
        let make = |this: &mut Self| this.make_constant(value);
        let hoisted = self
            .is_costly(value)
            .then(|| self.hoist(Hoistable::Constant(value), make));
        hoisted.flatten().unwrap_or_else(|| make(self))
    }

    fn is_costly(&self, value: Value) -> bool {
        let fits = |number: i64| number.unsigned_abs() < 1 << self.unit.machine.immediate_bits;
        match self.source.op(value) {
            Op::Int(number) => !fits(number),
            Op::Float(_) => true,
            Op::Global(id) => !self
                .unit
                .data
                .address(id)
                .is_some_and(|address| fits(address.into())),
            _ => false,
        }
    }

    /// An address on x86-64 is `base + index * scale + constant`, and Cranelift never leaves out
    /// the base. In a loop, one register that holds 0 is the base for all the globals.
    pub(super) fn zero_base(&mut self) -> Option<clif::Value> {
        self.hoist(Hoistable::Zero, |this| {
            let zero = this.zero(types::I64);
            this.ins().bxor(zero, zero)
        })
    }

    fn make_constant(&mut self, value: Value) -> clif::Value {
        let ty = self.source.type_of(value);
        match self.source.op(value) {
            Op::Int(number) => self.integer(clif_type(ty), number),
            Op::Float(bits) if ty == Type::F32 => self
                .ins()
                .f32const(Ieee32::with_float(f64::from_bits(bits) as f32)),
            Op::Float(bits) => self.ins().f64const(Ieee64::with_bits(bits)),
            Op::Global(id)
                if self.unit.module.declarations.globals[id].role == Role::ThreadLocal =>
            {
                self.thread_local_address(id)
            }
            Op::Global(id) => match self.unit.data.address(id) {
                Some(address) => self.integer(types::I64, address.into()),
                None => self.address_of(Target::Global(id), self.unit.data.places[id].is_some()),
            },
            Op::Function(id) => {
                self.address_of(Target::Function(id), self.unit.module.bodies[id].is_some())
            }
            Op::Site(id) => self.address_of(Target::Site(id), true),
            Op::Slot(slot) => self.slot_address(slot),
            Op::Frame => self.ins().get_frame_pointer(types::I64),
            other => unreachable!("{value} = {other:?} is used before it is defined"),
        }
    }

    /// Cranelift wants the bits above the type's to be 0.
    pub(super) fn integer(&mut self, ty: clif::Type, number: i64) -> clif::Value {
        let mask = u64::MAX >> (64 - ty.bits());
        self.ins().iconst(ty, number & mask.cast_signed())
    }

    pub(super) fn zero(&mut self, ty: clif::Type) -> clif::Value {
        match ty {
            types::F32 => self.ins().f32const(0.0),
            types::F64 => self.ins().f64const(0.0),
            _ => self.integer(ty, 0),
        }
    }

    /// A vector with these bits in every lane.
    pub(super) fn constant_vector(&mut self, ty: clif::Type, lane: u64) -> clif::Value {
        let make = |this: &mut Self| this.make_vector(ty, lane);
        self.hoist(Hoistable::Vector(ty, lane), make)
            .unwrap_or_else(|| make(self))
    }

    fn make_vector(&mut self, ty: clif::Type, lane: u64) -> clif::Value {
        let lane = &lane.to_le_bytes()[..ty.lane_type().bytes() as usize];
        let bytes = lane.repeat(ty.lane_count() as usize);
        let constant = self.cursor.func.dfg.constants.insert(bytes.into());
        self.ins().vconst(ty, constant)
    }

    /// The bits of a number that is known now.
    pub(super) fn known_bits(&self, value: Value) -> Option<u64> {
        match self.source.op(value) {
            Op::Int(number) => Some(number.cast_unsigned()),
            Op::Float(bits) if self.source.type_of(value) == Type::F32 => {
                Some((f64::from_bits(bits) as f32).to_bits().into())
            }
            Op::Float(bits) => Some(bits),
            _ => None,
        }
    }

    /// An import may be in a library, too far for an instruction to reach.
    fn address_of(&mut self, target: Target, is_defined_here: bool) -> clif::Value {
        if is_defined_here {
            return self.symbol(Reference::Address(target));
        }
        let pointer = self.symbol(Reference::Pointer(target));
        let flags = MemFlagsData::trusted().with_readonly().with_can_move();
        self.ins().load(types::I64, flags, pointer, 0)
    }

    fn symbol(&mut self, reference: Reference) -> clif::Value {
        let name = self.name(reference);
        let data = GlobalValueData::Symbol {
            name,
            offset: 0.into(),
            colocated: true,
            tls: false,
        };
        let symbol = self.cursor.func.create_global_value(data);
        self.ins().symbol_value(types::I64, symbol)
    }
}
