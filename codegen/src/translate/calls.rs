//! The caller's side of the calling convention.
//!
//! Cranelift puts an argument on the stack only when the registers of its kind have run out. So
//! a call lists the arguments for registers first, then fills the integer registers that are
//! left with zeros, and then lists the words of the stack.

use atomc_ir::{GlobalId, Op, Parameter, SignatureId, Value};
use cranelift_codegen::ir::{
    self as clif, AbiParam, ArgumentPurpose, ExtFuncData, InstBuilder, types,
};
use cranelift_codegen::isa::CallConv;
use smallvec::SmallVec;

use super::memory::{Address, part_type};
use super::reference::LibraryFunction;
use super::{Reference, Translator, clif_type};
use crate::abi::{Location, Part, Plan, Shape};

/// A larger struct goes to the stack by `memcpy`, not word by word.
const LARGEST_BY_WORDS: u64 = 96;

/// Arguments in the order in which Cranelift gets them.
#[derive(Default)]
struct Arguments {
    values: SmallVec<[clif::Value; 8]>,
    descriptions: SmallVec<[AbiParam; 8]>,
}

impl Arguments {
    fn push(&mut self, value: clif::Value, description: AbiParam) {
        self.values.push(value);
        self.descriptions.push(description);
    }

    fn push_word(&mut self, word: clif::Value) {
        self.push(word, AbiParam::new(types::I64));
    }

    fn signature(&self, returns: Vec<AbiParam>) -> clif::Signature {
        let params = self.descriptions.to_vec();
        clif::Signature {
            params,
            returns,
            call_conv: CallConv::SystemV,
        }
    }
}

impl Translator<'_> {
    pub(super) fn call(
        &mut self,
        callee: Value,
        id: SignatureId,
        values: &[Value],
    ) -> Option<clif::Value> {
        let unit = self.unit;
        let (signature, plan) = (&unit.module.declarations.signatures[id], &unit.plans[id]);
        let (result_address, values) = values.split_at(signature.returns_aggregate().into());
        let reference = self.choose_entry(callee, id);
        let passes_callee = matches!(reference, Some(Reference::IndirectStub(_)));

        let mut arguments = Arguments::default();
        if plan.result.is_none() {
            arguments.push(self.value(result_address[0]), result_address_parameter());
        }
        self.pass_in_registers(&signature.parameters, plan, values, &mut arguments);
        if plan.usage.stack > 0 || passes_callee {
            self.pass_on_stack(&signature.parameters, plan, values, &mut arguments);
        }
        if passes_callee {
            arguments.push_word(self.value(callee));
        }

        let describe = || arguments.signature(results(signature.result.as_ref(), plan));
        let call = match reference {
            Some(reference) => {
                let function = self.callee(reference, Some(id), describe);
                self.ins().call(function, &arguments.values)
            }
            None => {
                let (callee, description) = (
                    self.value(callee),
                    self.cursor.func.import_signature(describe()),
                );
                self.ins()
                    .call_indirect(description, callee, &arguments.values)
            }
        };
        self.take_result(call, plan, result_address.first().copied())
    }

    pub(super) fn call_library(&mut self, function: LibraryFunction, words: &[clif::Value]) {
        let mut arguments = Arguments::default();
        words.iter().for_each(|&word| arguments.push_word(word));
        let callee = self.callee(Reference::Library(function), None, || {
            arguments.signature(Vec::new())
        });
        self.ins().call(callee, words);
    }

    pub(super) fn thread_local_address(&mut self, global: GlobalId) -> clif::Value {
        let describe = || Arguments::default().signature(vec![AbiParam::new(types::I64)]);
        let stub = self.callee(Reference::ThreadLocal(global), None, describe);
        let call = self.ins().call(stub, &[]);
        self.cursor.func.dfg.first_result(call)
    }

    /// Where the call instruction leads; `None` if through a register.
    fn choose_entry(&self, callee: Value, id: SignatureId) -> Option<Reference> {
        let module = self.unit.module;
        let is_variadic = module.declarations.signatures[id].fixed.is_some();
        let needs_stub = is_variadic && self.unit.machine.variadic_stub.is_some();
        match self.source.op(callee) {
            // Our own variadic functions save all the registers, without being told how many.
            Op::Function(function) if needs_stub && module.bodies[function].is_none() => {
                Some(Reference::VariadicStub(function))
            }
            Op::Function(function) => Some(Reference::Call(function)),
            _ => {
                needs_stub.then(|| Reference::IndirectStub(self.unit.plans[id].usage.stack as u32))
            }
        }
    }

    fn callee(
        &mut self,
        reference: Reference,
        id: Option<SignatureId>,
        describe: impl FnOnce() -> clif::Signature,
    ) -> clif::FuncRef {
        if let Some(&known) = self.callees.get(&(reference, id)) {
            return known;
        }
        let (name, signature) = (
            self.name(reference),
            self.cursor.func.import_signature(describe()),
        );
        let data = ExtFuncData {
            name,
            signature,
            colocated: true,
            patchable: false,
        };
        let function = self.cursor.func.import_function(data);
        self.callees.insert((reference, id), function);
        function
    }

    fn pass_in_registers(
        &mut self,
        parameters: &[Parameter],
        plan: &Plan,
        values: &[Value],
        arguments: &mut Arguments,
    ) {
        for ((parameter, (shape, location)), &value) in
            parameters.iter().zip(&plan.arguments).zip(values)
        {
            let Location::Registers { skips_one } = *location else {
                continue;
            };
            if skips_one {
                arguments.push_word(self.zero(types::I64));
            }
            let value = self.argument(parameter, shape, value);
            if !shape.is_split(parameter) {
                arguments.push(value, scalar_parameter(parameter));
                continue;
            }
            for &part in shape.parts.iter().flatten() {
                arguments.push(
                    self.load_part(Address::at(value), part),
                    AbiParam::new(part_type(part)),
                );
            }
        }
    }

    fn pass_on_stack(
        &mut self,
        parameters: &[Parameter],
        plan: &Plan,
        values: &[Value],
        arguments: &mut Arguments,
    ) {
        let taken = self.registers_in(&arguments.descriptions, false);
        for _ in taken..self.unit.machine.integer_registers {
            arguments.push_word(self.zero(types::I64));
        }
        let mut end = 0;
        for ((parameter, (shape, location)), &value) in
            parameters.iter().zip(&plan.arguments).zip(values)
        {
            let Location::Stack(offset) = *location else {
                continue;
            };
            for _ in (end..offset).step_by(8) {
                arguments.push_word(self.zero(types::I64));
            }
            end = offset + shape.stack_size();
            let value = self.argument(parameter, shape, value);
            if shape.is_split(parameter) {
                self.push_aggregate(value, shape, arguments);
            } else {
                let bits = self.reinterpret(value, self.type_of(value).as_int());
                let signed = matches!(parameter, Parameter::Signed(_));
                arguments.push_word(self.resize(bits, types::I64, signed));
            }
        }
    }

    /// How many argument registers of one kind Cranelift gives to these parameters.
    pub(super) fn registers_in(&self, parameters: &[AbiParam], float: bool) -> u32 {
        let counts = |parameter: &&AbiParam| {
            let is_argument = parameter.purpose == ArgumentPurpose::Normal
                || self.unit.machine.result_address_is_argument;
            is_argument && parameter.value_type.is_int() != float
        };
        parameters.iter().filter(counts).count() as u32
    }

    fn push_aggregate(&mut self, address: clif::Value, shape: &Shape, arguments: &mut Arguments) {
        let (size, whole_words) = (shape.size, shape.stack_size());
        if size > LARGEST_BY_WORDS {
            // Cranelift copies whole words, and must not read beyond the original.
            let source = if size == whole_words {
                address
            } else {
                self.temporary_copy(address, size, 8)
            };
            self.frame_size = self.frame_size.saturating_add(whole_words);
            let purpose = ArgumentPurpose::StructArgument(whole_words as u32);
            return arguments.push(source, AbiParam::special(types::I64, purpose));
        }
        for part in Part::words(size as u32) {
            arguments.push_word(self.load_part(Address::at(address), part));
        }
    }

    fn argument(&mut self, parameter: &Parameter, shape: &Shape, value: Value) -> clif::Value {
        let value = self.value(value);
        match parameter {
            Parameter::Aggregate(aggregate) if shape.by_reference => {
                self.temporary_copy(value, aggregate.size, aggregate.align)
            }
            _ => value,
        }
    }

    fn temporary_copy(&mut self, original: clif::Value, size: u64, align: u32) -> clif::Value {
        let slot = self.new_slot(size, align);
        let copy = self.aligned_address(slot, align);
        self.copy_bytes(Address::at(copy), Address::at(original), size);
        copy
    }

    fn take_result(
        &mut self,
        call: clif::Inst,
        plan: &Plan,
        address: Option<Value>,
    ) -> Option<clif::Value> {
        let results = self.cursor.func.dfg.inst_results(call);
        let Some(address) = address else {
            return results.first().copied();
        };
        let results = SmallVec::<[clif::Value; 4]>::from_slice(results);
        for (&part, value) in plan.result.iter().flatten().zip(results) {
            let to = Address::at(self.value(address));
            self.store_part(to, part, value);
        }
        for index in 0..plan.x87_results {
            let to = Address::at(self.value(address)).plus(16 * index);
            let to = self.pointer(to);
            self.call_library(LibraryFunction::PopX87, &[to]);
        }
        None
    }
}

pub(super) fn result_address_parameter() -> AbiParam {
    AbiParam::special(types::I64, ArgumentPurpose::StructReturn)
}

pub(super) fn scalar_parameter(parameter: &Parameter) -> AbiParam {
    let plain = AbiParam::new(clif_type(parameter.value_type()));
    match parameter {
        Parameter::Signed(_) => plain.sext(),
        Parameter::Unsigned(_) => plain.uext(),
        Parameter::Scalar(_) | Parameter::Aggregate(_) => plain,
    }
}

/// The registers that hold a function's result.
pub(super) fn results(result: Option<&Parameter>, plan: &Plan) -> Vec<AbiParam> {
    match result {
        None | Some(Parameter::Aggregate(_)) => plan
            .result
            .iter()
            .flatten()
            .map(|&part| AbiParam::new(part_type(part)))
            .collect(),
        Some(scalar) => vec![scalar_parameter(scalar)],
    }
}
