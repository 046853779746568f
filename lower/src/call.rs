//! Calls: the arguments from left to right, the call, and the check that a result came back.

use atomc_sema::tree::{self, Conversion, PlaceKind, StringId, ValueId, ValueKind};
use atomc_sema::types::TypeId;
use smallvec::SmallVec;

use crate::function::Lowering;
use crate::{flow, library};
use atomc_ir::emit::Emit;
use atomc_ir::site::{Site, SiteKind};
use atomc_ir::{Condition, Exit, SignatureId, Type, Value};

pub(crate) struct Call<'a> {
    pub node: &'a tree::Value,
    pub callee: &'a tree::Value,
    pub arguments: &'a [ValueId],
    /// Set for a direct call.
    function: Option<tree::FunctionId>,
    /// The name of a function that is defined elsewhere, or nothing.
    pub import: &'a str,
}

impl Lowering<'_, '_> {
    /// Gives a scalar result, or the address of a struct.
    pub(crate) fn call(&mut self, id: ValueId, uses_result: bool) -> Value {
        let program = self.program;
        let ValueKind::Call { callee, arguments } = program[id].kind else {
            unreachable!("a call");
        };
        let function = match program[callee].kind {
            ValueKind::Function(function) => Some(function),
            _ => None,
        };
        let call = Call {
            node: &program[id],
            callee: &program[callee],
            arguments: &program[arguments],
            function,
            import: function
                .and_then(|id| self.unit.import_name(id))
                .unwrap_or(""),
        };
        let target = match function {
            Some(id) if self.may_store_count(&call) => {
                let id = self.unit.function_with_any_effects(id);
                self.function_address(id)
            }
            _ => self.scalar(callee),
        };
        let result_address = self
            .types
            .record(call.node.ty)
            .map(|_| self.new_temporary(call.node.ty).address);
        let mut values = SmallVec::<[Value; 8]>::from_iter(result_address);
        self.push_arguments(&call, &mut values);

        let statement = self.builder.position;
        self.at(call.node.span);
        let result = self.transfer(&call, target, &values);
        if self.checked && uses_result {
            self.check_result(&call, target);
        }
        self.builder.position = statement;
        result_address.unwrap_or(result)
    }

    fn transfer(&mut self, call: &Call, target: Value, values: &[Value]) -> Value {
        if self.checked && call.function.is_none() {
            let failed = self.compare_with(Condition::Equal, target, 0);
            self.check(
                failed,
                Site::new(SiteKind::NullCall, call.node.span, call.callee.span),
                &[],
            );
        }
        if self.checked {
            self.check_format(call);
        }
        if let ("abs" | "labs" | "llabs", &[number]) = (call.import, values)
            && self.type_of(number).is_integer()
        {
            self.check_negation(number, call.node);
        }
        let signature = self.signature_of(call);
        if let Some(result) = self.intrinsic(call.import, target, signature, values) {
            return result;
        }
        let result = self.push_call(target, signature, values);
        if call.function.is_some_and(|id| self.program[id].is_noreturn) {
            self.builder.exit(Exit::Unreachable, []);
            self.start_unreachable();
        }
        result
    }

    fn signature_of(&mut self, call: &Call) -> SignatureId {
        let program = self.program;
        let ty = self
            .types
            .pointee(call.callee.ty)
            .expect("a pointer to a function");
        let declared = self.types.signature(ty).expect("a function type");
        if declared.parameters.len() == call.arguments.len() {
            return match call.function.filter(|&id| program[id].ty == ty) {
                Some(id) => {
                    let id = self.unit.function(id);
                    self.unit.module.declarations.functions[id].signature
                }
                None => self.unit.declared_signature(ty),
            };
        }
        let arguments = call.arguments.iter().map(|&argument| program[argument].ty);
        let id = self.unit.call_signature(ty, arguments);
        if declared.has_prototype || library::format_position(call.import).is_none() {
            return id;
        }
        // `int printf();` hides that the function is variadic.
        let declarations = &mut self.unit.module.declarations;
        let mut signature = declarations.signatures[id].clone();
        signature.fixed = Some(1);
        declarations.intern_signature(signature)
    }

    fn push_arguments(&mut self, call: &Call, values: &mut SmallVec<[Value; 8]>) {
        let last_effect = call
            .arguments
            .iter()
            .rposition(|&id| !self.is_plainly_pure(id));
        for (position, &id) in call.arguments.iter().enumerate() {
            let value = if self.types.record(self.program[id].ty).is_none() {
                self.scalar_argument(call, position)
            } else if self.checked || last_effect > Some(position) || self.is_volatile_read(id) {
                self.record_in_temporary(id).address
            } else {
                self.record(id).address
            };
            values.push(value);
        }
    }

    fn is_volatile_read(&self, id: ValueId) -> bool {
        matches!(self.program[id].kind, ValueKind::Load(place)
            if self.types.has_volatile_part(self.program[place].ty))
    }

    /// Whether computing an argument cannot change a struct that was passed before it.
    fn is_plainly_pure(&self, id: ValueId) -> bool {
        match self.program[id].kind {
            ValueKind::Load(place) => matches!(
                self.program[place].kind,
                PlaceKind::Local(_) | PlaceKind::Global(_)
            ),
            kind => matches!(kind, ValueKind::Integer(_) | ValueKind::Float(_)),
        }
    }

    fn scalar_argument(&mut self, call: &Call, position: usize) -> Value {
        let id = call.arguments[position];
        if !self.types.is_pointer(self.program[id].ty) {
            return self.scalar(id);
        }
        if !self.checked && library::format_position(call.import) == Some(position) {
            return self.unchecked_format(id);
        }
        let builtin = call.function.and_then(|id| self.program[id].builtin);
        let is_put_s = builtin == Some(tree::Builtin::PutString);
        if let Some(literal) = self.literal_in(id)
            && (is_put_s || library::only_reads_string(call.import, position))
        {
            let literal = self.unit.string(literal);
            return self.global_address(literal);
        }
        let is_get_s = builtin == Some(tree::Builtin::GetString);
        match is_get_s || library::stores_one_item(call.import, position) {
            true => self.destination_argument(id),
            false => self.scalar(id),
        }
    }

    /// The literal of `char`s that an argument is.
    pub(crate) fn literal_in(&self, mut id: ValueId) -> Option<StringId> {
        while let ValueKind::Convert(Conversion::Pointer, operand) = self.program[id].kind {
            id = operand;
        }
        let ValueKind::Decay(place) = self.program[id].kind else {
            return None;
        };
        let (element, _) = self.types.array(self.program[place].ty)?;
        match self.program[place].kind {
            PlaceKind::String(literal) if element.unqualified() == TypeId::CHAR => Some(literal),
            _ => None,
        }
    }

    /// See `flow` for how a function tells that it returned no value.
    fn check_result(&mut self, call: &Call, target: Value) {
        let body = call.function.and_then(|id| self.program[id].body.as_ref());
        let may_lack_result = match call.function {
            None => self.unit.any_can_fall_off(),
            Some(id) if call.import.is_empty() => self.unit.can_fall_off(id),
            Some(_) => library::effects(call.import).is_none(),
        };
        if may_lack_result {
            let word = self.unit.helper_global(flow::NO_RESULT);
            let word = self.global_address(word);
            let without_result = self.load(Type::POINTER, word);
            let failed = self.compare(Condition::Equal, without_result, target);
            let mut site = Site::new(SiteKind::NoResult, call.node.span, call.callee.span);
            site.declared = body.map(|body| body.end).unwrap_or_default();
            self.check(failed, site, &[]);
        }
    }
}
