//! Defining variadic functions.
//!
//! The extra arguments arrive like any others: first in registers, then on the stack. On entry
//! the function saves all the argument registers that its named parameters leave over. A
//! `va_list` then has three cursors: for saved integers, for saved floats, and for the stack.

use atomc_ir::{Parameter, SignatureId, Value};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, types};

use super::memory::Address;
use super::{Translator, clif_type};
use crate::abi::{Bank, Part, Shape};

const INTEGER_STRIDE: u32 = 8;
const FLOAT_STRIDE: u32 = 16;

/// One kind of argument register, as a variadic function saves it.
struct Saved {
    bank: &'static Bank,
    ty: clif::Type,
    stride: u32,
    count: u32,
    /// How many hold named parameters.
    named: u32,
    /// Where in the save area they start.
    start: u32,
}

impl Translator<'_> {
    fn saved_kinds(&self) -> [Saved; 2] {
        let (machine, usage) = (self.unit.machine, self.own_signature().1.usage);
        let integers = Saved {
            bank: &machine.va_list.integers,
            ty: types::I64,
            stride: INTEGER_STRIDE,
            count: machine.integer_registers,
            named: usage.integers,
            start: 0,
        };
        let floats = Saved {
            bank: &machine.va_list.floats,
            ty: types::I64X2,
            stride: FLOAT_STRIDE,
            count: machine.float_registers,
            named: usage.floats,
            start: integers.end(),
        };
        [integers, floats]
    }

    pub(super) fn save_argument_registers(&mut self) {
        let kinds = self.saved_kinds();
        let slot = self.new_slot(kinds[1].end().into(), 16);
        self.saved_registers = Some(slot);
        let area = Address::at(self.aligned_address(slot, 16));
        for kind in kinds {
            let received =
                self.registers_in(&self.cursor.func.signature.params, kind.ty.is_vector());
            for register in received..kind.count {
                let value = self.receive_register(AbiParam::new(kind.ty));
                self.store(area.plus(kind.start + register * kind.stride), value);
            }
        }
    }

    pub(super) fn va_start(&mut self, list: Value) {
        let list = self.value(list);
        let slot = self
            .saved_registers
            .expect("only a variadic function has `va_start`");
        let stack = self.stack_argument(self.own_signature().1.usage.stack);
        self.store(field(list, self.unit.machine.va_list.stack_field), stack);
        for kind in self.saved_kinds() {
            let area = self.aligned_address(slot, 16);
            let base = self.add_constant(area, i64::from(kind.end()) - i64::from(kind.bank.end));
            self.store(field(list, kind.bank.base_field), base);
            let left = (kind.count - kind.named) * kind.stride;
            let offset = self.integer(types::I32, i64::from(kind.bank.end) - i64::from(left));
            self.store(field(list, kind.bank.offset_field), offset);
        }
    }

    pub(super) fn va_arg(
        &mut self,
        list: Value,
        id: SignatureId,
        to: Value,
    ) -> Option<clif::Value> {
        let wanted = self.unit.module.declarations.signatures[id]
            .result
            .as_ref()?;
        let shape = Shape::of(wanted, self.unit.machine);
        let list = self.value(list);
        let pieces = self.next_argument(list, &shape);
        let Parameter::Aggregate(aggregate) = wanted else {
            return Some(self.load(clif_type(wanted.value_type()), Address::at(pieces[0].from)));
        };
        let to = Address::at(self.value(to));
        if shape.by_reference {
            let original = self.load(types::I64, Address::at(pieces[0].from));
            self.copy_bytes(to, Address::at(original), aggregate.size);
        } else {
            for piece in pieces {
                self.copy_bytes(to.plus(piece.offset), Address::at(piece.from), piece.size);
            }
        }
        None
    }

    /// Moves the list on by one argument, and says where its bytes are. There is no branch: both
    /// places are computed, and one is selected.
    fn next_argument(&mut self, list: clif::Value, shape: &Shape) -> Vec<Piece> {
        let machine = self.unit.machine;
        let stack_field = field(list, machine.va_list.stack_field);
        let old_stack = self.load(types::I64, stack_field);
        let stack = match shape.unnamed_alignment() {
            8 => old_stack,
            align => self.round_up(old_stack, align),
        };
        let new_stack = self.add_constant(stack, shape.stack_size().cast_signed());
        let Some((integers, floats)) = shape.registers() else {
            self.store(stack_field, new_stack);
            return vec![Piece {
                from: stack,
                offset: 0,
                size: shape.size,
            }];
        };

        let paired = shape.starts_in_even_register(machine);
        let banks = &machine.va_list;
        let mut cursors = [
            self.bank_cursor(list, &banks.integers, integers * INTEGER_STRIDE, paired),
            self.bank_cursor(list, &banks.floats, floats * FLOAT_STRIDE, false),
        ];
        let tests = cursors.iter().flatten().map(|cursor| cursor.fits);
        let Some(fits) = tests.reduce(|a, b| self.ins().band(a, b)) else {
            return Vec::new();
        };
        let next_stack = self.ins().select(fits, old_stack, new_stack);
        self.store(stack_field, next_stack);
        for cursor in cursors.iter().flatten() {
            self.advance(cursor, fits);
        }
        let parts = shape.parts.iter().flatten();
        Vec::from_iter(parts.map(|part| {
            let cursor = cursors[usize::from(part.float)].as_mut();
            self.next_piece(part, cursor.expect("the part was counted"), fits, stack)
        }))
    }

    /// `fits` says whether all of the argument came in registers.
    fn advance(&mut self, cursor: &BankCursor, fits: clif::Value) {
        let (old, new) = (cursor.old_offset, cursor.new_offset);
        let offset = match self.unit.machine.overflow_closes_registers {
            true => new,
            false => self.ins().select(fits, new, old),
        };
        self.store(cursor.offset_field, offset);
    }

    /// The next register of the bank, or else the part's place in the argument at `stack`.
    fn next_piece(
        &mut self,
        part: &Part,
        cursor: &mut BankCursor,
        fits: clif::Value,
        stack: clif::Value,
    ) -> Piece {
        let saved = self.pointer(cursor.next);
        let stride = match part.float {
            true => FLOAT_STRIDE,
            false => INTEGER_STRIDE,
        };
        cursor.next = cursor.next.plus(stride);
        let on_stack = self.add_constant(stack, part.offset.into());
        Piece {
            from: self.ins().select(fits, saved, on_stack),
            offset: part.offset,
            size: part.size.into(),
        }
    }

    /// `None` if the argument takes no bytes from this bank.
    fn bank_cursor(
        &mut self,
        list: clif::Value,
        bank: &Bank,
        bytes: u32,
        paired: bool,
    ) -> Option<BankCursor> {
        if bytes == 0 {
            return None;
        }
        let offset_field = field(list, bank.offset_field);
        let old_offset = self.load(types::I32, offset_field);
        let offset = if paired {
            self.round_up(old_offset, 16)
        } else {
            old_offset
        };
        let new_offset = self.add_constant(offset, bytes.into());
        let fits = self.compare_with(IntCC::SignedLessThanOrEqual, new_offset, bank.end.into());
        let base = self.load(types::I64, field(list, bank.base_field));
        let offset = self.resize(offset, types::I64, true);
        let next = Address::at(self.ins().iadd(base, offset));
        Some(BankCursor {
            offset_field,
            old_offset,
            new_offset,
            fits,
            next,
        })
    }
}

impl Saved {
    fn end(&self) -> u32 {
        self.start + self.count * self.stride
    }
}

/// Some bytes of an argument, and their offset in it.
struct Piece {
    from: clif::Value,
    offset: u32,
    size: u64,
}

struct BankCursor {
    offset_field: Address,
    old_offset: clif::Value,
    new_offset: clif::Value,
    /// Whether the bank has enough left for the argument.
    fits: clif::Value,
    next: Address,
}

fn field(list: clif::Value, offset: i32) -> Address {
    Address::at(list).plus(offset as u32)
}
