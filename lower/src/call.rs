//! Calls: first the callee, then the arguments from left to right, then the call itself.

use atomc_ir::{Exit, Value};
use atomc_sema::tree::{self, ValueId, ValueKind};
use smallvec::SmallVec;

use crate::function::Lowering;

pub(crate) struct Call<'a> {
    pub id: ValueId,
    pub node: &'a tree::Value,
    pub callee_id: ValueId,
    pub callee: &'a tree::Value,
    pub arguments: &'a [ValueId],
    /// Set for a direct call.
    pub function: Option<tree::FunctionId>,
    /// The name of a function that is defined elsewhere, or nothing.
    pub import: &'a str,
}

impl<'a> Lowering<'a, '_> {
    /// Gives a scalar result, or the address of a struct or a wide number.
    pub(crate) fn call(&mut self, id: ValueId, uses_result: bool) -> Value {
        let call = self.describe_call(id);
        self.track_recursion(&call);
        let target = match call.function {
            Some(id) if self.may_store_count(&call) => {
                let id = self.unit.function_with_any_effects(id);
                self.function_address(id)
            }
            Some(id) if self.passes_only_numbers(&call) => {
                let id = self.unit.function_without_adapter(id);
                self.function_address(id)
            }
            _ => self.scalar(call.callee_id),
        };
        let gives_record =
            self.types.record(call.node.ty).is_some() || self.types.is_wide(call.node.ty);
        let result_address = gives_record.then(|| self.new_temporary(call.node.ty).address);
        let mut values = SmallVec::<[Value; 8]>::from_iter(result_address);
        self.push_arguments(&call, &mut values);

        let statement = self.builder.position;
        self.at(call.node.span);
        let result = self.transfer(&call, target, &values);
        if uses_result {
            self.check_result(&call, target);
            self.show_result(&call, result);
        }
        if let Some(address) = result_address {
            self.track_passed(address, call.node.ty, self.unit.convention());
        }
        self.builder.position = statement;
        result_address.unwrap_or(result)
    }

    pub(crate) fn describe_call(&self, id: ValueId) -> Call<'a> {
        let program = self.program;
        let ValueKind::Call { callee, arguments } = program[id].kind else {
            unreachable!("a call");
        };
        let function = match program[callee].kind {
            ValueKind::Function(function) => Some(function),
            _ => None,
        };
        Call {
            id,
            node: &program[id],
            callee_id: callee,
            callee: &program[callee],
            arguments: &program[arguments],
            function,
            import: function
                .and_then(|id| self.unit.import_name(id))
                .unwrap_or(""),
        }
    }

    fn transfer(&mut self, call: &Call, target: Value, values: &[Value]) -> Value {
        self.check_call(call, target, values);
        if let Some(result) = self.call_returning_twice(call, values) {
            return result;
        }
        let signature = self.signature_of(call);
        let inline = self.intrinsic(call.import, target, signature, values);
        if let Some(result) = inline.or_else(|| self.part_of_complex(call, values)) {
            return result;
        }
        self.track_arguments(call, target);
        let result = match self.is_foreign_call(call) {
            true => self.call_foreign(call, target, values),
            false => self.push_call(target, signature, values),
        };
        self.track_result(call, target);
        if call.function.is_some_and(|id| self.program[id].is_noreturn) {
            self.builder.exit(Exit::Unreachable, []);
            self.start_unreachable();
        } else {
            self.check_output(call, values);
        }
        result
    }
}
