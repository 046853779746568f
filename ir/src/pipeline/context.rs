//! What a pass can know beyond the function that it changes.

use crate::analysis::Loop;
use crate::memory_map::CHECKED_PREFIX;
use crate::program::{Argument, Facts};
use crate::runtime::Runtime;
use crate::{Declarations, Effects, Function, FunctionId, Linkage, Op, Registers, Value};

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub id: FunctionId,
    /// Whether the function may run many times.
    pub is_hot: bool,
    pub declarations: &'a Declarations,
    pub facts: &'a Facts,
    pub runtime: &'a Runtime,
    pub registers: Registers,
}

impl<'a> Context<'a> {
    /// Whether a loop may be started many times. If not, no copy of it repays its build time.
    pub fn repeats(&self, the_loop: &Loop) -> bool {
        self.is_hot || the_loop.parent.is_some()
    }

    /// The name and arguments of a call, if it is to a library function with modest effects.
    pub fn library_call<'f>(
        &self,
        function: &'f Function,
        call: Value,
    ) -> Option<(&'a str, &'f [Value])> {
        let Op::Call {
            callee,
            signature,
            arguments,
        } = function.op(call)
        else {
            return None;
        };
        let callee =
            &self.declarations.functions[self.declarations.callee(function, callee, signature)?];
        let name = callee.name.trim_start_matches(CHECKED_PREFIX);
        (callee.linkage == Linkage::Import && callee.effects <= Effects::WritesArguments)
            .then(|| (name, function.list(arguments)))
    }

    /// What is known of `value` if it is one of the function's parameters.
    pub fn argument(&self, function: &Function, value: Value) -> Argument {
        function
            .parameter_index(value)
            .map_or(Argument::UNKNOWN, |index| {
                self.facts.argument(self.id, index)
            })
    }
}
