//! A function's frame, and the callee's side of the calling convention.

use atomc_ir::{Function, Parameter, Position, Signature, Slot, Value};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::{
    self as clif, AbiParam, InstBuilder, StackSlotData, StackSlotKind, types,
};
use cranelift_codegen::isa::CallConv;
use smallvec::SmallVec;

use super::calls::{result_address_parameter, results, scalar_parameter};
use super::memory::{Address, part_type};
use super::{LibraryFunction, Translator, clif_type};
use crate::abi::{Location, Plan, STACK_ALIGNMENT, Shape};

/// The frame pointer points to the caller's and the return address. The arguments lie above.
pub(crate) const FRAME_RECORD: u64 = 16;

impl<'a> Translator<'a> {
    pub(super) fn own_signature(&self) -> (&'a Signature, &'a Plan) {
        let declarations = &self.unit.module.declarations;
        let id = declarations.functions[self.id].signature;
        (&declarations.signatures[id], &self.unit.plans[id])
    }

    /// Only the arguments in registers are in the signature that Cranelift sees.
    pub(super) fn receive_parameters(&mut self) {
        let (signature, plan) = self.own_signature();
        let offset = self.unit.module.declarations.functions[self.id].offset;
        self.set_position(Position {
            offset,
            ..Position::default()
        });
        self.cursor.func.signature.call_conv = CallConv::SystemV;
        self.cursor.func.signature.returns = results(signature.result.as_ref(), plan);

        let values = &self.source.blocks[Function::ENTRY].parameters;
        let (result_address, values) = values.split_at(signature.returns_aggregate().into());
        if let Some(Parameter::Aggregate(aggregate)) = &signature.result {
            let address = if plan.result.is_some() {
                let slot = self.new_slot(aggregate.size, aggregate.align);
                self.result_slot = Some(slot);
                self.aligned_address(slot, STACK_ALIGNMENT)
            } else {
                self.receive_register(result_address_parameter())
            };
            self.values[result_address[0]] = address.into();
        }
        for ((parameter, (shape, location)), &value) in
            signature.parameters.iter().zip(&plan.arguments).zip(values)
        {
            self.values[value] = self.receive(parameter, shape, location).into();
        }
        if signature.fixed.is_some() {
            self.save_argument_registers();
        }
    }

    fn receive(
        &mut self,
        parameter: &Parameter,
        shape: &Shape,
        location: &Location,
    ) -> clif::Value {
        match *location {
            Location::Stack(offset) => {
                let address = self.stack_argument(offset);
                if shape.is_split(parameter) {
                    return address;
                }
                self.load(clif_type(parameter.value_type()), Address::at(address))
            }
            Location::Registers { .. } if !shape.is_split(parameter) => {
                self.receive_register(scalar_parameter(parameter))
            }
            Location::Registers { skips_one } => {
                if skips_one {
                    self.receive_register(AbiParam::new(types::I64));
                }
                let slot = self.new_slot(shape.size, STACK_ALIGNMENT);
                let address = self.aligned_address(slot, STACK_ALIGNMENT);
                // A slot has room for whole words.
                for &part in shape.parts.iter().flatten() {
                    let value = self.receive_register(AbiParam::new(part_type(part)));
                    self.store(Address::at(address).plus(part.offset), value);
                }
                address
            }
        }
    }

    pub(super) fn receive_register(&mut self, description: AbiParam) -> clif::Value {
        let entry = self
            .cursor
            .current_block()
            .expect("we are in the entry block");
        self.cursor.func.signature.params.push(description);
        self.cursor
            .func
            .dfg
            .append_block_param(entry, description.value_type)
    }

    /// The address of an argument on the stack.
    pub(super) fn stack_argument(&mut self, offset: u64) -> clif::Value {
        let frame = self.ins().get_frame_pointer(types::I64);
        self.add_constant(frame, (FRAME_RECORD + offset).cast_signed())
    }

    pub(super) fn return_from_function(&mut self, value: Option<Value>) {
        let (signature, plan) = self.own_signature();
        let mut results = SmallVec::<[clif::Value; 4]>::new();
        if let Some(slot) = self.result_slot {
            for index in (0..plan.x87_results).rev() {
                let from =
                    Address::at(self.aligned_address(slot, STACK_ALIGNMENT)).plus(16 * index);
                let from = self.pointer(from);
                self.call_library(LibraryFunction::PushX87, &[from]);
            }
            for &part in plan.result.iter().flatten() {
                let address = self.aligned_address(slot, STACK_ALIGNMENT);
                results.push(self.load_part(Address::at(address), part));
            }
        } else if !self.cursor.func.signature.returns.is_empty() {
            results.push(match value {
                Some(value) => self.value(value),
                None => self.zero(clif_type(signature.result_type())),
            });
        }
        self.ins().return_(&results);
    }

    pub(super) fn slot_address(&mut self, slot: Slot) -> clif::Value {
        let made = self.stack_slot(slot);
        self.aligned_address(made, self.source.slots[slot].align)
    }

    /// A slot takes room only once something asks for it.
    pub(super) fn stack_slot(&mut self, slot: Slot) -> clif::StackSlot {
        let (data, known) = (
            self.source.slots[slot],
            self.translation.slots[slot].expand(),
        );
        let made = known.unwrap_or_else(|| self.new_slot(data.size, data.align));
        self.translation.slots[slot] = made.into();
        made
    }

    /// A slot that needs more alignment than the stack has is made larger, and
    /// [`Self::aligned_address`] finds a place inside it.
    pub(super) fn new_slot(&mut self, size: u64, align: u32) -> clif::StackSlot {
        let slack = align.saturating_sub(STACK_ALIGNMENT);
        let size = size.clamp(1, u32::MAX.into()).next_multiple_of(8) + u64::from(slack);
        self.frame_size = self.frame_size.saturating_add(size);
        let shift = align.clamp(1, STACK_ALIGNMENT).ilog2() as u8;
        let data = StackSlotData::new(StackSlotKind::ExplicitSlot, size as u32, shift);
        self.cursor.func.create_sized_stack_slot(data)
    }

    pub(super) fn aligned_address(&mut self, slot: clif::StackSlot, align: u32) -> clif::Value {
        let start = self.ins().stack_addr(types::I64, slot, 0);
        if align <= STACK_ALIGNMENT {
            start
        } else {
            self.round_up(start, align)
        }
    }

    pub(super) fn round_up(&mut self, value: clif::Value, align: u32) -> clif::Value {
        let beyond = self.add_constant(value, i64::from(align) - 1);
        let mask = self.integer(self.type_of(value), -i64::from(align));
        self.ins().band(beyond, mask)
    }
}
