//! Calls of foreign functions, and callbacks from them.

use atomc_contract::library::{NO_ARGUMENT, Shape};
use atomc_ir::emit::Emit;
use atomc_ir::{BinaryOp, Type, Value};
use atomc_sema::tree::{self, PlaceKind, ValueKind};
use atomc_sema::types::TypeId;
use smallvec::SmallVec;

use super::needs::{self, Buffer, Need};
use super::{ALL, helper, is_const, without_casts};
use crate::call::Call;
use crate::function::Lowering;
use crate::place::{Memory, Root};
use crate::signature::Convention;
use crate::symbols::Helper;

const NEED_BYTES: Helper = helper("__atomc_need_bytes", 4, false);
const NEED_OBJECT: Helper = helper("__atomc_need_object", 4, false);
const NEED_STRING: Helper = helper("__atomc_need_string", 3, false);
const NEED_STRINGS: Helper = helper("__atomc_need_strings", 2, false);
const NEED_VECTORS: Helper = helper("__atomc_need_vectors", 4, false);
const LEND_STRUCT: Helper = helper("__atomc_lend_struct", 3, true);
const LEND_WORDS: Helper = helper("__atomc_lend_words", 2, false);
const LEND_ARGUMENTS: Helper = helper("__atomc_lend_arguments", 2, false);
const TAKE_BACK_LIST: Helper = helper("__atomc_take_back_list", 5, false);

/// The room that `__atomc_lend_arguments` needs.
const SPARE_BYTES: u64 = 512;

/// An argument that is a pointer to an object.
struct Argument {
    position: usize,
    pointer: Value,
    pointee: TypeId,
    /// Whether it is written as `&variable` or `&field`, and so points to no array.
    is_single: bool,
}

impl Lowering<'_, '_> {
    pub(crate) fn is_foreign_call(&self, call: &Call) -> bool {
        let foreign = &self.unit.checks.foreign;
        if let Some(function) = call.function {
            return foreign.functions.contains(&function);
        }
        // The callee may be the program's after all. It can use plain addresses, but not
        // a struct that is passed in the platform's way.
        let mut values = call.arguments.iter().chain([&call.id]);
        let is_foreign = match self.program[without_casts(self.program, call.callee_id)].kind {
            ValueKind::Load(place) if self.is_foreign_place(place) => true,
            _ => foreign.loads_functions,
        };
        is_foreign && values.all(|&id| self.types.record(self.program[id].ty).is_none())
    }

    /// `values` are the arguments, after the address for the result if that is a struct.
    pub(crate) fn call_foreign(&mut self, call: &Call, target: Value, values: &[Value]) -> Value {
        let (result_address, given) = values.split_at(values.len() - call.arguments.len());
        let mut passed = SmallVec::<[Value; 8]>::from_slice(result_address);
        for position in 0..given.len() {
            let plain = self.lend_argument(call, given, position);
            passed.push(plain);
        }
        let ty = self.types.pointee(call.callee.ty).expect("a function");
        let types = call.arguments.iter().map(|&id| self.program[id].ty);
        let signature = self.unit.call_signature(ty, types, Convention::Platform);
        let target = call.function.map_or(target, |id| {
            let id = self.unit.foreign_function(id, signature);
            self.function_address(id)
        });
        let result = self.push_call(target, signature, &passed);

        for (position, &plain) in passed[result_address.len()..].iter().enumerate() {
            if let Some(argument) = self.pointer_argument(call, given, position) {
                self.after_call(call, &argument, plain, result);
            }
        }
        if let &[address] = result_address {
            self.track_passed(address, call.node.ty, Convention::Platform);
        }
        match call.import {
            // It is usually that of a function, which has no tag.
            "dlsym" => result,
            _ => self.adopt(result, call.node.ty),
        }
    }

    /// A struct that was not passed by address has come without its shadow, and counts as set.
    pub(crate) fn track_passed(&mut self, address: Value, ty: TypeId, convention: Convention) {
        if self.types.record(ty).is_some() && !self.unit.is_by_address(ty, convention) {
            self.fill_shadow(&Memory::new(ty, Root::Temporary, address), true);
        }
    }

    fn lend_argument(&mut self, call: &Call, given: &[Value], position: usize) -> Value {
        let (value, ty) = (given[position], self.program[call.arguments[position]].ty);
        if self.types.record(ty).is_some() {
            let words = self.long(self.types.size(ty).unwrap_or(0) as i64 / 8);
            if self.types.align(ty) >= 8 {
                self.call_helper(&LEND_WORDS, &[value, words]);
            }
        }
        let Some(argument) = self.pointer_argument(call, given, position) else {
            return value;
        };
        let limit = if argument.is_single { 1 } else { ALL };
        match needs::of(call.import, position) {
            Some(need) => self.check_need(need, call, given, &argument),
            None if let Some(size) = self.size_of_one_struct(call, &argument) => {
                let [position, size] = [position as i64, size as i64].map(|it| self.long(it));
                return self.call_helper(&LEND_STRUCT, &[value, position, size]);
            }
            None => self.check_by_type(call, &argument),
        }
        let plain = self.lend(value, ty, position as u32, limit);
        if argument.pointee.unqualified() == TypeId::VA_STATE {
            let spare = self.builder.new_slot(SPARE_BYTES, 16);
            self.call_helper(&LEND_ARGUMENTS, &[plain, spare]);
        }
        plain
    }

    fn pointer_argument(&self, call: &Call, given: &[Value], position: usize) -> Option<Argument> {
        let node = &self.program[call.arguments[position]];
        let pointee = self.tagged_pointee(node.ty)?;
        let source = &self.program[without_casts(self.program, call.arguments[position])];
        let is_single = matches!(source.kind, ValueKind::Address(place)
            if self.program[place].ty.unqualified() == pointee.unqualified()
                && matches!(
                    self.program[place].kind,
                    PlaceKind::Local(_) | PlaceKind::Global(_) | PlaceKind::Member { .. }
                )
        );
        let is_null = self.as_int(given[position]).is_some();
        (!is_null || needs::of(call.import, position).is_some()).then_some(Argument {
            position,
            pointer: given[position],
            pointee,
            is_single,
        })
    }

    /// For a struct that the function may change, and to which it returns no pointer. One that is
    /// opaque, such as a mutex, is never the first of an array.
    fn size_of_one_struct(&self, call: &Call, argument: &Argument) -> Option<u64> {
        let pointee = argument.pointee;
        let is_one = self.types.record(pointee).is_some()
            && (argument.is_single || self.unit.shape(pointee) == Shape::Opaque)
            && pointee.unqualified() != TypeId::VA_STATE;
        let applies = is_one && !is_const(pointee) && !self.types.is_pointer(call.node.ty);
        self.types.size(pointee).filter(|_| applies)
    }

    /// A `const char *` is a string, unless a length stands beside it. A pointer to a struct or
    /// a number needs room for one, unless it was cast from that to another struct.
    fn check_by_type(&mut self, call: &Call, argument: &Argument) {
        let &Argument {
            position,
            pointer,
            pointee,
            ..
        } = argument;
        let type_at = |position: usize| Some(self.program[*call.arguments.get(position)?].ty);
        let has_length = type_at(position + 1).is_some_and(|ty| self.types.is_integer(ty))
            || position > 0 && type_at(position - 1) == Some(TypeId::UNSIGNED_LONG);
        let source = without_casts(self.program, call.arguments[position]);
        let source = self
            .types
            .pointee(self.program[source].ty)
            .unwrap_or(pointee);
        let is_cast =
            self.types.record(source).is_some() && source.unqualified() != pointee.unqualified();
        let (size, is_write) = (self.types.size(pointee).unwrap_or(0), !is_const(pointee));

        let [position, size_value, writes, yes] =
            [position as i64, size as i64, is_write.into(), 1].map(|it| self.long(it));
        if pointee.unqualified() == TypeId::CHAR && !is_write && !has_length {
            self.call_helper(&NEED_STRING, &[pointer, position, yes]);
        } else if size > 1 && !is_cast {
            self.call_helper(&NEED_OBJECT, &[pointer, position, size_value, writes]);
        }
        if is_write && !self.is_tagged(pointee) {
            // A number may be the first of several fields that are filled together.
            let is_exact = argument.is_single && self.types.record(pointee).is_some();
            let written = if is_exact { size_value } else { self.long(ALL) };
            self.count_as_set(pointer, written);
        }
    }

    fn check_need(&mut self, need: Need, call: &Call, given: &[Value], argument: &Argument) {
        let (pointer, position) = (argument.pointer, self.long(argument.position as i64));
        match need {
            Need::String => {
                let no = self.long(0);
                self.call_helper(&NEED_STRING, &[pointer, position, no]);
            }
            Need::Handle => {
                let [one, no] = [1, 0].map(|it| self.long(it));
                self.call_helper(&NEED_BYTES, &[pointer, position, one, no]);
            }
            Need::Room(size) => {
                let [size, yes] = [size, 1].map(|it| self.long(it));
                self.call_helper(&NEED_BYTES, &[pointer, position, size, yes]);
                self.count_as_set(pointer, size);
            }
            Need::Strings => _ = self.call_helper(&NEED_STRINGS, &[pointer, position]),
            Need::Vectors { is_write } => {
                if let Some(count) = self.count(call, given, argument.position + 1) {
                    let is_write = self.long(is_write.into());
                    self.call_helper(&NEED_VECTORS, &[pointer, position, count, is_write]);
                }
            }
            Need::Buffer(buffer) => {
                let Some(count) = self.count(call, given, buffer.count) else {
                    return;
                };
                let size = self.size_of_buffer(buffer, argument, count);
                let is_write = self.long(buffer.is_write.into());
                let needed = self.unless_null(buffer, pointer, size);
                self.call_helper(&NEED_BYTES, &[pointer, position, needed, is_write]);
                if buffer.is_write && !buffer.result_counts {
                    self.count_as_set(pointer, size);
                }
            }
        }
    }

    fn after_call(&mut self, call: &Call, argument: &Argument, plain: Value, result: Value) {
        let &Argument {
            pointer, pointee, ..
        } = argument;
        if let Some(item) = self.tagged_pointee(pointee) {
            let limit = match argument.is_single {
                true => 1,
                false if is_const(pointee) => ALL,
                false => 0,
            };
            let (limit, [shape, size]) = (self.long(limit), self.shape_and_size(item));
            self.call_helper(&TAKE_BACK_LIST, &[pointer, plain, limit, shape, size]);
        } else if let Some(Need::Buffer(buffer)) = needs::of(call.import, argument.position)
            && buffer.result_counts
            && self.types.is_integer(call.node.ty)
        {
            let (count, zero) = (self.resize(result, Type::I64, true), self.long(0));
            let count = self.binary(BinaryOp::SignedMaximum, count, zero);
            let size = self.size_of_buffer(buffer, argument, count);
            self.count_as_set(pointer, size);
        }
    }

    /// `None` if the program has declared the function in another way than POSIX does.
    fn count(&mut self, call: &Call, given: &[Value], position: usize) -> Option<Value> {
        let ty = self.program[*call.arguments.get(position)?].ty;
        let is_signed = self.types.is_signed(ty);
        (self.types.is_integer(ty)).then(|| self.resize(given[position], Type::I64, is_signed))
    }

    fn size_of_buffer(&mut self, buffer: Buffer, argument: &Argument, count: Value) -> Value {
        let size = self
            .types
            .size(argument.pointee)
            .filter(|_| buffer.has_elements);
        let size = self.long(size.unwrap_or(1) as i64);
        let size = self.multiply(count, size);
        self.binary_with(BinaryOp::Add, size, buffer.header)
    }

    /// 0 for a null pointer, if that is allowed.
    fn unless_null(&mut self, buffer: Buffer, pointer: Value, size: Value) -> Value {
        if !buffer.may_be_null {
            return size;
        }
        let zero = self.long(0);
        self.emit(atomc_ir::Op::Select(pointer, size, zero), Type::I64)
    }
}

/// The side of a function that foreign code may call.
impl Lowering<'_, '_> {
    pub(crate) fn adopt_parameter(&mut self, value: Value, ty: TypeId) -> Value {
        self.track_passed(value, ty, self.unit.convention());
        match self.checks.is_callback {
            true => self.adopt(value, ty),
            false => value,
        }
    }

    pub(crate) fn lend_result(&mut self, value: Value, ty: TypeId) -> Value {
        match self.checks.is_callback {
            true => self.lend(value, ty, NO_ARGUMENT, ALL),
            false => value,
        }
    }
}

impl crate::Unit<'_> {
    pub(crate) fn is_callback(&self, id: tree::FunctionId) -> bool {
        self.checks.foreign.callbacks.contains(&id)
    }
}
